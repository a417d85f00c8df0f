"""DP = MILP = exhaustive search, on seeded random problems with every objective and limit."""

import os
from itertools import combinations

import pytest

import designer
from designer.solvers.dp import labels
from designer.solvers.dp import solver as dp
from designer.solvers.milp import solver as milp
from designer.solvers.pareto import solver as pareto
from tests import exhaustive
from tests.exhaustive import LIMITS, SIGN, admitted, figures_of, no_worse, random_problem
from tests.plain_milp import minimise_plainly

SEEDS = range(int(os.environ.get("COATWRIGHT_SEEDS", "66")))
TIED_FRONTS = (129, 308)  # equal points with different lives, where life is no objective
PAIRS_AND_TRIPLES = [*combinations(SIGN, 2), *combinations(SIGN, 3)]


def check_optimum(problem, stacks, objective, solver):
    allowed = admitted(stacks, problem.limits, [objective])
    if not allowed:
        with pytest.raises(designer.NoStackError):
            designer.design(problem, objective, solver=solver, time_limit=None)
        return
    (entry,) = designer.design(problem, objective, solver=solver, time_limit=None).entries
    found, wanted = figures_of(entry.design, allowed), exhaustive.best(allowed, objective)
    assert (entry.proof.status, entry.proof.gap) == ("optimal", 0)
    assert found[objective] == pytest.approx(wanted[objective], rel=2e-9, abs=0)
    assert found["life"] == pytest.approx(wanted["life"], rel=2e-9, abs=0)
    assert len(found["layers"]) == len(wanted["layers"])
    for name in ("life", "variance", "force", "mass", "cost", "toughness", "delamination"):
        assert getattr(entry.design, name) == (found[name] and pytest.approx(found[name], rel=1e-9, abs=1e-15))
    singles = [stack for stack in allowed if len(stack["layers"]) == 1]
    assert (entry.single_layer is None) == (not singles)
    if singles:
        assert no_worse(figures_of(entry.single_layer, singles), exhaustive.best(singles, objective), objective)


def check_front(problem, stacks, objectives):
    allowed = admitted(stacks, problem.limits, objectives)
    if not allowed:
        with pytest.raises(designer.NoStackError):
            designer.pareto(problem, objectives, time_limit=None)
        return
    result = designer.pareto(problem, objectives, time_limit=None)
    found, wanted = [figures_of(d, allowed) for d in result.designs], exhaustive.front(allowed, objectives)
    assert result.complete
    assert len(found) == len(wanted) == len(exhaustive.front(found, objectives))
    for point in wanted:
        ties = [s for s in allowed if all(no_worse(s, point, o) for o in objectives)]
        (match,) = [s for s in found if s in ties]
        favourite = exhaustive.best(ties, "life")
        assert no_worse(match, favourite, "life")
        assert len(match["layers"]) == len(favourite["layers"])


@pytest.mark.parametrize("seed", SEEDS)
def test_both_solvers_find_the_optimum(seed):
    problem, stacks = random_problem(seed)
    for objective in SIGN:
        for solver in ("dp", "milp"):
            check_optimum(problem, stacks, objective, solver)


@pytest.mark.parametrize("seed", SEEDS[::3])
def test_the_milp_needs_no_bounds_from_the_tables(seed, monkeypatch):
    monkeypatch.setattr(milp, "minimise", minimise_plainly)
    problem, stacks = random_problem(seed)
    for objective in SIGN:
        check_optimum(problem, stacks, objective, "milp")


@pytest.mark.parametrize("seed", sorted({*SEEDS, *TIED_FRONTS}))
def test_fronts_equal_exhaustive_search(seed):
    problem, stacks = random_problem(seed)
    for objectives in (PAIRS_AND_TRIPLES[seed % 20], PAIRS_AND_TRIPLES[(seed + 10) % 20]):
        check_front(problem, stacks, objectives)


@pytest.mark.parametrize("seed", SEEDS[1::3])
def test_narrow_beams_small_batches_and_small_cores_change_nothing(seed, monkeypatch):
    """Small problems would otherwise never reach the code that large ones depend on."""
    monkeypatch.setattr(dp, "BEAMS", (1, 3, None))
    monkeypatch.setattr(pareto, "PASSES", {size: (p[0]._replace(beam=1), *p[1:]) for size, p in pareto.PASSES.items()})
    monkeypatch.setattr(pareto, "sweep_front", lambda *_: False)
    monkeypatch.setattr(labels, "_MOST_COMPLETIONS", 2)
    monkeypatch.setattr(labels, "_batch_size", lambda *_: 30)
    monkeypatch.setattr(milp, "_FIRST_CORE", 2)
    problem, stacks = random_problem(seed)
    for objective in SIGN:
        for solver in ("dp", "milp"):
            check_optimum(problem, stacks, objective, solver)
    check_front(problem, stacks, PAIRS_AND_TRIPLES[seed % 20])


def test_the_random_problems_cover_what_they_claim():
    binding, lives, impossible = set(), [], 0
    for problem, stacks in map(random_problem, SEEDS):
        allowed = admitted(stacks, problem.limits)
        impossible += not allowed
        lives += [max(s["life"] for s in allowed)] if allowed else []
        for name, limit in problem.limits.given().items():
            if allowed and len(admitted(stacks, type(problem.limits)(**{name: limit}))) < len(stacks):
                binding.add(name)
    assert binding == set(LIMITS)
    assert min(life for life in lives if life) < 1e2 < 1e12 < max(lives)
    assert 0 < impossible < len(SEEDS) / 3
