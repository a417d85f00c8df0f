"""The sweep in the plane, against exhaustive search and against labelling without bounds."""

from dataclasses import replace
from statistics import median

import pytest

import designer
from designer.core.problem import Limits
from designer.search.space import SearchSpace
from designer.solvers.pareto import solver
from designer.solvers.pareto.sweep import solver as sweep
from designer.solvers.pareto.sweep import staircase
from tests.benchmarks.plain_labelling import plain_front
from tests.benchmarks.problems import small
from tests.exhaustive import random_problem
from tests.solvers.test_against_exhaustive import SEEDS, check_front
from tests.solvers.test_resolution import losses, matched


@pytest.fixture
def no_passes(monkeypatch):
    monkeypatch.setattr(solver, "_in_passes", lambda *_: pytest.fail("the sweep gave up"))


@pytest.mark.parametrize("seed", SEEDS)
def test_fronts_equal_exhaustive_search_with_and_without_limits_on_the_objectives(seed, no_passes, monkeypatch):
    if seed % 2:
        monkeypatch.setattr(staircase, "_BINS", 4)
        monkeypatch.setattr(sweep, "_MOVES_AT_ONCE", 10)
    problem, stacks = random_problem(seed)
    for objectives in (("life", "variance"), ("mass", "life"), ("life", "cost")):
        check_front(replace(problem, limits=Limits()), stacks, objectives)
    if stacks:
        life, mass = (median(stack[name] for stack in stacks) for name in ("life", "mass"))
        check_front(
            replace(problem, limits=Limits(min_life=0.77 * life, max_mass=1.03 * mass)), stacks, ("life", "mass")
        )


@pytest.mark.parametrize("seed", range(1, 13))
def test_fronts_equal_those_of_plain_labelling(seed, no_passes):
    problem = small(seed)
    problem = replace(problem, rules=replace(problem.rules, step=0.1e-3, max_layers=5))
    ours = losses(designer.pareto(problem, "life,variance", time_limit=None))
    plain = plain_front(SearchSpace.of(problem).program.arcs, -ours[0, 0] / 2)
    assert matched(ours, plain, 1e-8) and matched(plain, ours, 1e-8)


@pytest.mark.parametrize("limit", ["MOST_LABELS", "MOST_MOVES"])
def test_the_passes_take_over_a_problem_that_is_too_large(limit, monkeypatch):
    swept, passes, in_passes = designer.pareto(small(1), "life,variance"), [], solver._in_passes
    monkeypatch.setattr(sweep, limit, 3)
    monkeypatch.setattr(solver, "_in_passes", lambda *given: passes.append(given) or in_passes(*given))
    result = designer.pareto(small(1), "life,variance")
    assert passes and result.complete
    assert losses(result) == pytest.approx(losses(swept), rel=1e-9)
