"""What a search returns when time runs out. The clock here counts its own readings, so no test depends on speed."""

from bisect import bisect_left
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import designer
from designer.core import clock
from designer.search import pareto_front as front
from designer.solvers.milp import flow
from designer.solvers.pareto import archive
from designer.solvers.pareto import solver as pareto
from tests.solvers.test_resolution import losses, matched
from tests.support import CASES, run_cli


@pytest.fixture(autouse=True)
def ticking(monkeypatch):
    ticks = count()
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: float(next(ticks))))


@pytest.mark.parametrize("objective", ["life", "variance", "specific-strength"])
@pytest.mark.parametrize("solver", ["dp", "milp"])
def test_optimal_is_said_only_when_true_and_a_gap_always_holds(objective, solver):
    problem = designer.read_spec(CASES / "mass-and-cost" / "spec.toml")
    (optimum,) = designer.design(problem, objective, solver=solver, time_limit=None).entries
    ticks, value = int(clock.time.monotonic()), optimum.proof.objective.value

    def within(limit):
        try:
            return designer.design(problem, objective, solver=solver, time_limit=limit)
        except designer.OutOfTimeError:
            return None

    just_enough = bisect_left(range(3 * ticks), True, lo=1, key=lambda limit: within(limit) is not None)
    outcomes = set()
    for limit in (1e-4, just_enough, *np.linspace(just_enough, ticks, 10)[1:], 3 * ticks):
        if (result := within(limit)) is None:
            outcomes.add("nothing")
            continue
        (entry,) = result.entries
        outcomes.add(entry.proof.status)
        assert not [warning for warning in designer.all_warnings(result) if "Breaks" in warning]
        assert any("before it was proven" in w for w in result.warnings) == (entry.proof.status == "feasible")
        if entry.proof.gap is not None:
            assert abs(value(optimum.design) / value(entry.design) - 1) <= entry.proof.gap + 1e-9
    assert {"nothing", "optimal"} <= outcomes
    assert "feasible" in outcomes or objective == "life"


def test_highs_stopped_early_is_not_called_optimal(monkeypatch):
    """PuLP 3 reports "Optimal" for this."""
    solve = flow._Interruptible.callSolver

    def stop_at_the_first_stack(self, lp, **options):
        lp.solverModel.cbMipImprovingSolution += lambda _: lp.solverModel.cancelSolve()
        solve(self, lp, **options)

    monkeypatch.setattr(flow._Interruptible, "callSolver", stop_at_the_first_stack)
    problem = designer.read_spec(CASES / "medium-limited" / "spec.toml")
    (entry,) = designer.design(problem, "life", solver="milp", time_limit=None).entries
    assert entry.proof.status == "feasible"
    assert entry.design.life * (1 + entry.proof.gap) >= 1128667.042 * (1 - 1e-9)


def test_an_incomplete_front_says_so_and_keeps_its_extremes(monkeypatch):
    problem = designer.read_spec(CASES / "plain" / "spec.toml")
    whole = designer.pareto(problem, time_limit=None)
    monkeypatch.setattr(front, "MOST_KEPT", 25)
    result = designer.pareto(problem, time_limit=700)
    assert result.complete is False
    assert any("incomplete: time ran out" in warning for warning in result.warnings)
    assert 15 < len(result.entries) <= 25
    kept, every = losses(result), losses(whole)
    assert kept.min(axis=0) == pytest.approx(every.min(axis=0), rel=1e-9)
    assert (kept[:, None] <= kept).all(axis=2).sum() == len(kept)
    distance = np.linalg.norm((every[:, None] - kept) / np.ptp(every, axis=0), axis=2).min(axis=1)
    assert distance.max() < 0.35


@pytest.mark.parametrize("resolution", [None, 0.004])
@pytest.mark.parametrize("objectives", ["life,variance", "life,variance,specific-strength"])
def test_the_resolution_that_is_stated_when_time_runs_out_holds(objectives, resolution, monkeypatch):
    problem = designer.read_spec(CASES / "plain" / "spec.toml")
    monkeypatch.setattr(pareto, "PASSES", {size: (p[0]._replace(beam=1), *p[1:]) for size, p in pareto.PASSES.items()})
    monkeypatch.setattr(pareto, "sweep_front", lambda *_: False)
    whole = designer.pareto(problem, objectives, time_limit=None)
    monkeypatch.setattr(front, "MOST_KEPT", 25)
    stated = set()
    for limit in np.linspace(0.3, 1, 8) * clock.time.monotonic():
        result = designer.pareto(problem, objectives, resolution=resolution, time_limit=limit)
        stated.add(result.resolution)
        assert result.complete == (result.resolution == 0)
        assert any("is matched within" in warning for warning in result.warnings) == bool(result.resolution)
        assert result.resolution is None or matched(losses(result), losses(whole), result.resolution)
    assert None in stated
    assert stated - {None, 0, resolution}


def test_a_sweep_that_is_cut_short_claims_nothing():
    problem = designer.read_spec(CASES / "plain" / "spec.toml")
    whole = designer.pareto(problem, "life,variance", time_limit=None)
    limits = np.array([0.7, 1.5, 4]) * clock.time.monotonic()
    results = [designer.pareto(problem, "life,variance", time_limit=limit) for limit in limits]
    assert (results[0].complete, results[-1].complete) == (False, True)
    for result in results:
        assert result.resolution is None or matched(losses(result), losses(whole), result.resolution)


def test_a_front_too_large_to_hold_is_incomplete(monkeypatch):
    for module in (archive, front):
        monkeypatch.setattr(module, "LARGEST_FRONT", 50)
    result = designer.pareto(designer.read_spec(CASES / "plain" / "spec.toml"), time_limit=None)
    assert result.complete is False
    assert any("it has over 50 designs" in warning for warning in result.warnings)


def test_no_stack_in_time_exits_4():
    done = run_cli("design", CASES / "large" / "spec.toml", "--time-limit", "1e-9")
    assert (done.returncode, done.stdout) == (4, "")
    assert "time ran out before any stack was found" in done.stderr
