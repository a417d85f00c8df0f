"""A front's stated resolution holds for every stack, by exhaustive search."""

import json
from dataclasses import replace

import numpy as np
import pytest

import designer
from designer.solvers.dp import labels
from designer.solvers.pareto import solver
from designer.solvers.pareto.resolution import thinned
from tests.exhaustive import admitted, figures_of, least_resolution, random_problem
from tests.solvers.test_against_exhaustive import PAIRS_AND_TRIPLES, SEEDS
from tests.support import CASES, run_cli


def losses(result):
    return np.array([[objective.loss(design) for objective in result.objectives] for design in result.designs])


def matched(listed, points, resolution):
    allowed = np.where(points > 0, points * (1 + resolution), points / (1 + resolution)) + 1e-9 * np.abs(points)
    return all((listed <= point).all(axis=1).any() for point in allowed)


@pytest.mark.parametrize("seed", SEEDS)
def test_every_stack_is_matched(seed, monkeypatch):
    if seed % 2:  # so that the proof, and not luck in the first pass, has to find the designs
        monkeypatch.setattr(solver, "PASSES", dict.fromkeys((2, 3), (solver.Pass(0),)))
        monkeypatch.setattr(solver, "sweep_front", lambda *_: False)
        monkeypatch.setattr(labels, "_MOST_COMPLETIONS", 1)
    problem, stacks = random_problem(seed)
    resolution = (0.01, 0.05, 0.3)[seed % 3]
    for objectives in (PAIRS_AND_TRIPLES[seed % 10], PAIRS_AND_TRIPLES[10 + seed % 10]):
        if allowed := admitted(stacks, problem.limits, objectives):
            result = designer.pareto(problem, objectives, resolution=resolution, time_limit=None)
            found = [figures_of(design, allowed) for design in result.designs]
            assert (result.resolution, result.complete) == (resolution, False)
            assert least_resolution(found, allowed, objectives) <= resolution + 2e-9


@pytest.mark.parametrize("name", ["plain", "mass-and-cost", "force-and-toughness", "life-delamination-materials"])
def test_three_objectives_are_matched_by_fewer_designs(name):
    problem = designer.read_spec(CASES / name / "spec.toml")
    whole, small = (designer.pareto(problem, resolution=share, time_limit=None) for share in (None, "5 %"))
    assert (whole.resolution, small.resolution) == (0, 0.05)
    assert len(small.entries) < len(whole.entries)
    assert matched(losses(small), losses(whole), 0.05)
    assert losses(small).min(axis=0) == pytest.approx(losses(whole).min(axis=0), rel=1e-9)


def test_a_front_with_long_flat_stretches():
    problem = designer.read_spec(CASES / "medium-hard" / "spec.toml")
    expected = json.loads((CASES / "medium-hard" / "expected.json").read_text())
    whole, small = (designer.pareto(problem, "life,variance", resolution=r, time_limit=None) for r in (0, 0.01))
    assert whole.complete
    assert len(whole.entries) == pytest.approx(expected["about_front_size"]["life,variance"], rel=0.002)  # near-ties
    assert len(small.entries) < 300
    assert matched(losses(small), losses(whole), 0.01)


@pytest.mark.parametrize("most", [5, 40, 1000])
def test_thinning_states_what_it_reaches(most):
    points = np.random.default_rng(most).uniform(1, 2, (1000, 3)) * [-1e6, 1e12, 1]
    points[::100, 1] = 0
    chosen, reached = thinned(points, 0.002, most)
    assert len(chosen) <= most
    assert matched(points[chosen], points, reached)
    assert reached <= 0.002 or not matched(points[chosen], points, 0.99 * reached)


@pytest.mark.parametrize("resolution", ["1", "1 mm", "fine", "", "-1 %", 1, float("nan")])
def test_a_resolution_is_a_share(resolution):
    with pytest.raises(designer.InputError, match='such as "1 %"'):
        designer.pareto(designer.read_spec(CASES / "plain" / "spec.toml"), resolution=resolution)


def test_the_command_gives_and_saves_the_resolution(tmp_path):
    arguments = "pareto", CASES / "plain" / "spec.toml", "--objectives", "life,mass", "--resolution", "2 %"
    document = json.loads(run_cli(*arguments, "--json", "--out", tmp_path).stdout)
    assert (document["resolution"], "complete" in document) == (0.02, False)
    assert any("matched within 2 %" in warning for warning in document["warnings"])
    assert designer.read_saved(tmp_path / "result.json").resolution == 0.02
    assert "proven to within 2 %" in run_cli(*arguments).stdout


@pytest.mark.parametrize("layers", [2, 4])
def test_a_ranked_search_proves_a_resolution_only_if_it_figured_every_stack(layers):
    problem = designer.read_spec(CASES / "plain" / "spec.toml")
    rules = replace(problem.rules, max_layers=layers, layer_thickness=replace(problem.rules.layer_thickness, max=1.0))
    problem = replace(problem, rules=rules)
    found, small = (designer.pareto(problem, "reliable-life,mass", resolution=r, time_limit=None) for r in (0, 0.3))
    assert found.complete == (layers == 2)
    assert len(small.entries) < len(found.entries)
    assert matched(losses(small), losses(found), 0.3)
    assert (found.resolution, small.resolution) == ((0, 0.3) if found.complete else (None, None))
    assert small.complete is False
    assert any("not a proof" in warning for warning in small.warnings) != found.complete
