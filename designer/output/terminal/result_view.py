"""A whole result in the terminal. Its warnings are left to the caller, for standard error."""

import math
from collections.abc import Iterator
from pathlib import Path

from rich.console import Group, RenderableType

from designer.core.objectives import VARIANCE
from designer.core.problem import Problem
from designer.core.result import RECOMMENDED, Recommendation, Result
from designer.evaluation.notices.caveats import how_sure, verdict
from designer.evaluation.notices.gathering import notices_beside
from designer.life import describe
from designer.life.description import INSPECTION_INTERVAL
from designer.output.decision import Alternative, alternatives, life_floor_of, rule, what_is_known
from designer.output.facts import gain_cells, life_lines, screened_by_reason
from designer.output.terminal.comparison_view import comparison_view, front_view, models_view, ranking_view
from designer.output.terminal.design_view import design_view
from designer.output.terminal.printing import NO_CERTIFICATE, plain, table
from materials.wording import listing, rounded

_NAMES_SHOWN = 40


def result_view(
    result: Result, *, rank: str | None = None, saved: Path | None = None, verbose: bool = False
) -> RenderableType:
    """`rank` names the model that orders the designs, and `saved` the folder that the result goes to."""
    return Group(*[part for block in _blocks(result, rank, saved, verbose) for part in (plain(""), block)][1:])


def _blocks(result: Result, rank: str | None, saved: Path | None, verbose: bool) -> Iterator[RenderableType]:
    yield _heading(result.problem)
    in_full = [entry for entry in result.featured if entry.proof or result.command in ("evaluate", "verify")]
    if chosen := result.recommendation:
        yield recommendation_view(result, chosen, verbose=verbose)
        if result.command == "design":
            yield alternatives_view(result, chosen)
            in_full = in_full if verbose else []
    if result.command == "pareto":
        yield front_view(result, saved)
    elif result.command == "compare":
        yield comparison_view(result.entries)
    else:
        yield from (design_view(entry, details=result.command == "evaluate") for entry in in_full)
    if not result.searched:
        yield from (plain(f"Saved with {x.id}: {' '.join(x.caveats)}") for x in result.entries if x.caveats)
    if result.command in ("pareto", "compare") and any(entry.models for entry in result.entries):
        yield models_view(result, rank)
    if sum(entry.verification is not None for entry in result.entries) > 1:
        yield ranking_view(result.entries)
    closing = [_screened(result, verbose)] if screened_by_reason(result) else []
    yield Group(*closing, plain(NO_CERTIFICATE, "dim"))


def _heading(problem: Problem) -> RenderableType:
    description = describe(problem)
    *sizes, case = description.setting
    part = ", ".join([f"On {problem.substrate.name}", *sizes, description.flaws_text])
    if cooling := problem.load.cooling:
        case += f", {abs(cooling):.4g} K {'below' if cooling > 0 else 'above'} the stress-free temperature"
    lines = [part, f"Load: {case}", *description.model_line]
    lines += [f"Set: {'; '.join(f'{key} = {value}' for key, value in problem.settings)}"] * bool(problem.settings)
    return Group(*([plain(problem.title, "bold")] if problem.title else []), plain("\n".join(lines)))


def _screened(result: Result, verbose: bool) -> RenderableType:
    by_reason = screened_by_reason(result)
    names = [name for each in by_reason.values() for name in each]
    if not verbose and len(names) == 1:
        return plain(f"Screened out: {names[0]}: {next(iter(by_reason))}.", "dim")
    if not verbose:
        return plain(f"Screened out: {listing(names) if len(names) <= 3 else f'{len(names):,} materials'}.", "dim")
    lines = [f"  {listing(each, most=_NAMES_SHOWN)}: {reason}" for reason, each in by_reason.items()]
    if len(lines) > _NAMES_SHOWN:
        lines[_NAMES_SHOWN:] = ["  and more, which --json and the report list"]
    return plain("\n".join([f"Screened out ({len(names):,}):", *lines]), "dim")


def recommendation_view(result: Result, chosen: Recommendation, *, verbose: bool) -> RenderableType:
    entry = chosen.entry
    name = "Recommended" if entry.id == RECOMMENDED else f"Recommended, {entry.id}"
    parts = [design_view(entry, title=plain(f"{name}: ", "bold") + plain(rule(result, chosen)), brief=not verbose)]
    if first := verdict(result, chosen):
        parts.insert(0, plain(first, "bold"))
    if account := how_sure(chosen):
        parts += map(plain, account)
    parts += [plain(f"! {notice}", "yellow") for notice in notices_beside(result, entry)]
    return Group(*parts)


def alternatives_view(result: Result, chosen: Recommendation) -> RenderableType:
    rows, with_bare = alternatives(result, chosen), chosen.bare is not None
    service = result.problem.service
    life = "Life\ncycles" + (f"\n{service.plural}" if service else "")
    headers = ["", "Best for", "Layers, surface first\nmm", life, "1 %\nlife"]
    headers += ["Over\nbare", "Caut.\ngain"] * with_bare
    cells, marks = [], set()
    for row in rows:
        design = row.design
        mark = "*" if row.recommended else "!" if design.layers and row.warned else ""
        marks.add(mark)
        layers = "\n".join(f"{layer.material.name}: {layer.thickness_mm:g}" for layer in design.stack.layers)
        lives = [
            life_lines(design.life, service),
            "rough" if row.low_life is None else life_lines(row.low_life, service),
        ]
        cells.append([mark, "\n".join(_names(row, result)), layers, *lives, *gain_cells(design) * with_bare])
    flaws = [describe(result.problem).ending_flaw(row.design) for row in rows]
    if any(flaws):  # under the layers, since the table has no room for another column
        for own, flaw in zip(cells, flaws, strict=True):
            own[2] = f"{own[2]}\n(flaw: {flaw})".strip()
    for own, row in zip(cells, rows, strict=True):
        if interval := describe(result.problem).cells(row.design).get(INSPECTION_INTERVAL):
            own[2] = f"{own[2]}\n(inspect: {interval})".strip()
    legend = "* recommended." + " ! has a further serious warning." * ("!" in marks)
    notes = [plain(note, "dim") for note in (legend, what_is_known(result, chosen)) if note]
    return Group(table(headers, cells, left=(0, 1, 2)), *notes)


def _names(row: Alternative, result: Result) -> Iterator[str]:
    """What a stack is best for, with the winning figure where the table has no column for it, and any proof."""
    proofs = {entry.proof.objective.best: entry.proof for entry in result.entries if entry.proof}
    for name in row.names:
        yield name.replace("highest specific", "specific")
        if proof := proofs.get(name):
            objective = proof.objective
            if not objective.of_life:
                yield f"  {rounded(objective.value(row.design) * objective.scale)} {objective.unit}"
            if objective is VARIANCE and (floor := life_floor_of(result)):
                yield "  if it stops" if floor == math.inf else f"  life ≥ {rounded(floor)}"
            if proof.status == "optimal" and not proof.method:
                yield f"  proven ({proof.solver})"
            elif proof.status != "optimal" and result.recommendation and result.recommendation.method:
                yield "  not proven"  # the line under the table speaks of the cautious search
