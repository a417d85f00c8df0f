"""A result as JSON: the object that `--json` prints, and that saved files extend."""

from collections.abc import Sequence
from typing import Any

from designer.core.design import Design
from designer.core.objectives import OBJECTIVES, RELIABLE_LIFE, Objective
from designer.core.problem import Problem
from designer.core.result import Entry, Gap, Lead, Recommendation, Result, Sensitivity, Swing
from designer.evaluation.notices.gathering import all_notices, entry_notices
from designer.evaluation.tolerance import tolerance_notices
from designer.life import describe
from designer.life.distribution import low_lives
from materials.notice import notice_keys
from materials.wording import finite

FORMAT = 1
"""Rises only when a key changes its meaning; keys may be added within a format."""

Json = dict[str, Any]


def result_document(result: Result) -> Json:
    """The same for the same input: no times, no paths, and `None` in place of NaN."""
    document: Json = {"format": FORMAT}
    if result.complete:
        document["complete"] = True
    screened = [{"material": name, "reason": reason} for name, reason in result.screened.items()]
    return document | {
        **settings_keys(result.problem),
        "objectives": [objective.name for objective in result.objectives],
        "designs": design_documents(result.entries),
        **search_keys(result),
        "screened": screened,
        **notice_keys(all_notices(result)),
    }


def settings_keys(problem: Problem) -> Json:
    return {"set": dict(problem.settings)} if problem.settings else {}


def search_keys(result: Result) -> Json:
    """The recommendation, the best stack of each number of layers, and how they or a front were found."""
    keys: Json = {"method": result.method} if result.method else {}
    if result.command == "pareto":
        keys["resolution"] = result.resolution
    if result.recommendation:
        keys["recommendation"] = _recommendation(result.recommendation)
    if result.by_layer_count:
        keys["best_by_layer_count"] = _of_each(result.by_layer_count)
    return keys


def _of_each(designs: Sequence[Design]) -> list[Json]:
    lows = low_lives(designs).tolist() if designs else []
    return [_all_figures(*pair) for pair in zip(designs, lows, strict=True)]


def _recommendation(chosen: Recommendation) -> Json:
    bare, simpler = (x and _of_each([x])[0] for x in (chosen.bare, chosen.simpler))
    keys = {
        "objective": chosen.objective.name,
        "design": design_documents([chosen.entry])[0],
        "bare": bare,
        "simpler": simpler,
        "sensitivity": chosen.sensitivity and _sensitivity(chosen.sensitivity),
    }
    if not chosen.bare:
        return keys
    return keys | {
        "beats_bare": chosen.beats_bare,
        "cautious": chosen.cautious,
        "method": chosen.method,
        "gap": chosen.gap and _gap(chosen.gap),
        "best_by_layer_count": _of_each(chosen.by_layer_count),
    }


def _gap(gap: Gap) -> Json:
    levers, leans_on = ([lever._asdict() for lever in each] for each in (gap.levers, gap.leans_on))
    return {"levers": levers, "gain_if_known": gap.gain_if_known, "leans_on": leans_on}


def _sensitivity(found: Sensitivity) -> Json:
    def lives(varied: Sensitivity | Swing) -> Json:
        return {
            "life_cycles_min": finite(varied.life_min),
            "life_cycles_max": finite(varied.life_max),
        }

    def lead(over: Lead | None) -> Json | None:
        return over and {"ahead": over.ahead, "reversed_by": list(over.reversed_by), "level": over.level}

    return {
        **lives(found),
        "lead_over_bare": lead(found.over_bare),
        "lead_over_simpler": lead(found.over_simpler),
        "measure": list(found.measure),
        "inputs": [
            {
                "input": x.name,
                "material": x.material,
                "property": x.property,
                "basis": x.basis,
                "range": x.range,
                **lives(x),
            }
            for x in found.swings
        ],
    }


def design_documents(entries: Sequence[Entry]) -> list[Json]:
    lows = low_lives([entry.design for entry in entries]).tolist() if entries else []
    return [_design(entry, low) for entry, low in zip(entries, lows, strict=True)]


def figures(design: Design) -> dict[str, float | None]:
    """The figures of a design, under their JSON keys and in those keys' units."""
    cheap = (objective for objective in OBJECTIVES.values() if objective is not RELIABLE_LIFE)
    values = {objective.key: objective.value(design) * objective.scale for objective in cheap}
    values |= {
        "life_std_cycles": design.life_std,
        "force_n_per_mm": design.force / 1e3,
        "delamination": design.delamination,
        "toughness_mpa_sqrt_m": design.toughness / 1e6,
    }
    return {key: finite(value) for key, value in values.items()}


def gain(objective: Objective, design: Design, reference: Design) -> float | None:
    """How many times better `design` is than `reference`; `None` where that has no finite value."""
    better, worse = (design, reference) if objective.maximise else (reference, design)
    return finite(objective.value(better) / objective.value(worse)) if objective.value(worse) else None


def _layers(design: Design) -> list[Json]:
    return [{"material": layer.material.name, "thickness_mm": layer.thickness_mm} for layer in design.stack.layers]


def _all_figures(design: Design, low: Sequence[float]) -> Json:
    document: Json = {"layers": _layers(design), **figures(design)}
    document |= {"life_1_percent_cycles": finite(low[0]), "life_10_percent_cycles": finite(low[1])}
    if service := design.problem.service:
        document |= {"life_in_service": service.as_json(design.life)}
        document |= {"life_1_percent_in_service": service.as_json(low[0])}
    return document | describe(design.problem).json_keys(design)


def _design(entry: Entry, low: Sequence[float]) -> Json:
    design, proof = entry.design, entry.proof
    document = {"id": entry.id, "labels": list(entry.labels), **_all_figures(design, low)}
    if proof:
        document |= {"objective": proof.objective.name, "solver": proof.solver, "status": proof.status}
        document["gap"] = finite(proof.gap)
        document |= {"method": proof.method} if proof.method else {}
    if single := entry.single_layer:
        document["single_layer"] = {"layers": _layers(single), **figures(single)}
        document["single_layer"] |= describe(single.problem).end_figures(single)
        document["gain_over_single_layer"] = gain(proof.objective, design, single) if proof else None
    if entry.caveats:
        document["caveats"] = list(map(str, entry.caveats))
    if entry.models:
        document["models"] = {name: model.as_json() for name, model in entry.models.items()}
    if entry.verification:
        document |= entry.verification.as_json() | notice_keys(entry.verification.notices, "_fe")
    if entry.tolerance:
        document["tolerance"] = entry.tolerance.as_json()
        document["tolerance"]["warnings"] = list(map(str, tolerance_notices(design, entry.tolerance)))
    return document | {"warnings": list(map(str, entry_notices(entry)))}
