"""The search for the best part, against figuring every stack in full."""

import json
from dataclasses import replace
from functools import cache
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import designer
from designer.core import clock
from designer.core.loading import Load
from designer.core.objectives import LIFE, OBJECTIVES
from designer.core.problem import Limits, Rules, Span
from designer.evaluation.notices.rules import broken_rules
from designer.graph.enumeration import all_paths
from designer.life.distribution import low_lives
from designer.search.ranked import best_designs, front, search
from designer.search.space import SearchSpace
from designer.storage.document import result_document
from designer.storage.recipe import read_saved, result_text
from materials.synergy import Contact
from tests.exhaustive import random_problem
from tests.model_support import ceramic, metal
from tests.part_problems import every_sound_design, hypervolume_kept, share_kept, small_part
from tests.part_support import STEEL, part_problem
from tests.support import CASES


@cache
def solved(seed):
    problem = small_part(seed, 200, 300)
    return problem, every_sound_design(problem)


@pytest.fixture(params=["listed", "dp", "milp"])
def solver(request, monkeypatch):
    if request.param == "listed":
        return "auto"
    monkeypatch.setattr(search, "MOST_LISTED", 0)
    return request.param


def few(*materials, surface=None, **problem):
    """A small grid on which each material may lie on any other."""
    names = [material.name for material in (*materials, STEEL)]
    contacts = [Contact(upper, lower) for upper in names for lower in names if upper < lower]
    rules = Rules(Span(1e-3, 1.5e-3), 0.5e-3, max_layers=2, surface=surface, materials=tuple(names[:-1]))
    return replace(part_problem(*materials, contacts=contacts, **problem), rules=rules)


@pytest.mark.parametrize("case", ["part-cooled", "part-limited", "part-peened", "part-two-loads"])
def test_the_best_of_each_case_is_met(case, solver):
    best = json.loads((CASES / case / "expected.json").read_text())["best"]
    (entry,) = designer.design(designer.read_spec(CASES / case / "spec.toml"), "life", solver=solver).entries
    assert entry.design.life >= 0.98 * best["life_cycles"]
    if solver == "auto":
        assert f" all {best['stacks_screened']:,}" in entry.proof.method
    assert (entry.proof.status == "optimal") == (solver == "auto" and best["stacks_screened"] < 125)


@pytest.mark.parametrize("solver", ["dp", "milp"])
def test_the_best_known_of_the_medium_case_is_met_or_beaten(solver):
    best = json.loads((CASES / "part-medium" / "expected.json").read_text())["best_known"]
    (entry,) = designer.design(designer.read_spec(CASES / "part-medium" / "spec.toml"), "life", solver=solver).entries
    assert entry.design.life >= 0.98 * best["life_cycles"] and not broken_rules(entry.design)
    assert (entry.proof.solver, entry.proof.status, entry.proof.gap) == (solver, "feasible", None)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_every_objective_keeps_98_per_cent_of_the_best(seed, solver):
    problem, designs = solved(seed)
    result = designer.design(problem, OBJECTIVES, solver=solver)
    for entry in result.entries:
        objective = entry.proof.objective
        assert 0.98 <= share_kept(entry.design, designs, objective) <= 1 + 1e-6
        assert entry.proof.status == "feasible" or not objective.of_life
        if entry.proof.status == "optimal":
            assert share_kept(entry.design, designs, objective) == pytest.approx(1, abs=1e-9)
        assert entry.design == designer.evaluate(problem, entry.design.stack).designs[0]
    counts = sorted({len(design.layers) for design in designs})
    assert [len(design.layers) for design in result.by_layer_count] == counts
    for found in result.by_layer_count:
        assert share_kept(found, [d for d in designs if len(d.layers) == len(found.layers)], LIFE) >= 0.98


@pytest.mark.parametrize(("seed", "names"), [(0, "life,variance"), (1, "reliable-life,mass,cost")])
def test_a_front_keeps_99_per_cent_of_the_hypervolume_and_is_complete_only_if_all_were_evaluated(
    seed, names, monkeypatch
):
    problem, designs = solved(seed)
    whole = designer.pareto(problem, names)
    assert whole.complete and hypervolume_kept(whole.designs, designs, whole.objectives) == pytest.approx(1, abs=1e-6)
    monkeypatch.setattr(front, "_SECONDS_FOR_ALL", 0)
    monkeypatch.setattr(search, "MOST_LISTED", 0)
    found = designer.pareto(problem, names)
    assert not found.complete and "evaluated" in found.method
    assert hypervolume_kept(found.designs, designs, found.objectives) >= 0.99


def test_a_floor_on_life_holds_by_the_full_model():
    problem, designs = solved(0)
    floor = float(np.quantile([design.life for design in designs], 0.8))
    (found,) = designer.design(replace(problem, limits=replace(problem.limits, min_life=floor)), "cost").designs
    assert found.life >= floor and found.cost <= min(d.cost for d in designs if d.life >= floor) / 0.98


def test_the_same_input_gives_the_same_answer_and_is_saved_whole(monkeypatch, tmp_path):
    monkeypatch.setattr(search, "MOST_LISTED", 0)
    first, second = (designer.design(small_part(3, 200, 300)) for _ in range(2))
    assert result_document(first) == result_document(second)
    (tmp_path / "result.json").write_text(result_text(first), encoding="utf-8")
    again = read_saved(tmp_path / "result.json")
    assert [str(d.stack) for d in again.by_layer_count] == [str(d.stack) for d in first.by_layer_count]
    assert [entry.proof for entry in again.entries] == [entry.proof for entry in first.entries]


def test_of_cracks_that_stop_the_greatest_margin_wins(solver, monkeypatch):
    monkeypatch.setattr(best_designs, "_SECONDS_FOR_ALL", 0)
    problem = few(metal("A"), metal("B"), metal("C"), residual_stress={"A": -300e6, "B": -450e6})
    result = designer.design(problem, "life,variance,reliable-life", solver=solver)
    stacks = [f"{a}: {x} mm, {b}: {y} mm" for a, b in ("AB", "BA", "BC") for x, y in ((0.5, 0.5), (0.5, 1), (1, 0.5))]
    margins = [d.part.arrest_margin or 0 for d in designer.evaluate(problem, "B: 1 mm", "B: 1.5 mm", *stacks).designs]
    assert all(d.arrested and d.part.arrest_margin >= 0.995 * max(margins) for d in result.designs)
    assert "Infinity" not in json.dumps(result_document(designer.pareto(problem, "life,variance,mass")))


def test_an_overloaded_layer_is_never_used_unless_it_is_the_only_surface():
    weak, shell = metal("Weak", strength=150e6, density=1000.0), ceramic("Shell", strength=150e6)
    result = designer.design(few(weak, shell, metal("A"), surface=("Shell", "A")), "life,mass")
    assert {design.stack.sequence for design in result.designs} == {("A",)} and set(result.screened) >= {
        "Weak",
        "Shell",
    }
    forced = designer.design(few(weak, shell, metal("A"), surface=("Shell",)), "life")
    assert forced.designs[0].stack.sequence == ("Shell", "A") and forced.designs[0].life > 0
    assert any("Shell will crack" in text for text in designer.all_warnings(forced))
    with pytest.raises(designer.NoStackError, match=r"Weak \(peak stress"):
        designer.design(few(weak, metal("A"), surface=("Weak",)), "life")


def test_a_material_that_survives_only_deep_in_a_bent_wall_is_kept_there():
    slow = metal("Slow", strength=205e6, paris_c=1e-12)
    problem = few(slow, metal("A"), wall=10e-3, loads=[Load(200e6, 0.1, kind="bending")])
    assert designer.design(problem, "life").designs[0].stack.sequence == ("A", "Slow")


def test_a_life_out_of_reach_says_which_load_and_flaw_would_reach_it():
    with pytest.raises(
        designer.NoStackError, match=r"longest life reachable .* at 0.\d+ times the load, or from a flaw"
    ):
        designer.design(few(metal("A"), limits=Limits(min_life=4e5)))


def test_whenever_time_runs_out_the_answer_is_a_true_design_or_an_error(monkeypatch):
    problem, designs = solved(0)
    lives, outcomes = {str(design.stack): design.life for design in designs}, set()
    for limit in (3, 40, 80, 200, 1000):
        ticks = count()
        monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda ticks=ticks: float(next(ticks))))
        try:
            result = designer.design(problem, time_limit=limit)
        except designer.OutOfTimeError:
            outcomes.add("none")
            continue
        outcomes.add("cut short" if any(notice.code == "unproven" for notice in result.notices) else "finished")
        assert all(design.life == pytest.approx(lives[str(design.stack)], rel=1e-6) for design in result.designs)
    assert {"none", "cut short"} <= outcomes


@pytest.mark.parametrize("seed", [5, 6, 7, 8, 17, 18])
def test_the_reliable_life_of_a_coating_is_that_of_exhaustive_search(seed, solver, monkeypatch):
    problem = replace(random_problem(seed)[0], limits=Limits())
    arcs = SearchSpace.of(problem).program.arcs
    paths = all_paths(arcs)
    assert len(paths.widths) == len(random_problem(seed)[1])
    designs = designer.evaluate(problem, *(arcs.stack(paths.path(i)) for i in range(len(paths.widths)))).designs
    (entry,) = designer.design(problem, "reliable-life", solver=solver).entries
    assert (
        entry.design.reliable_life >= (1 if entry.proof.status == "optimal" else 0.98) * low_lives(designs)[:, 0].max()
    )


@pytest.mark.parametrize("seed", [13, 18])
def test_the_least_variance_is_found_where_it_only_just_reaches_the_floor(seed, monkeypatch):
    problem = small_part(seed)
    listed = designer.design(problem, "variance", time_limit=None).designs[0]
    monkeypatch.setattr(search, "MOST_LISTED", 0)
    assert 0.98 * designer.design(problem, "variance", time_limit=None).designs[0].variance <= listed.variance
