"""Many materials, layers and loads. Work is counted, and the clock counts its own readings."""

import math
from dataclasses import replace
from itertools import count
from types import SimpleNamespace

import numpy as np
import pytest

import designer
from designer.core import clock
from designer.core.clock import Clock
from designer.core.objectives import LIFE
from designer.core.problem import Limits
from designer.core.stack import Stack
from designer.evaluation.tolerance import NOT_TOLERANCED, with_tolerance
from designer.graph import enumeration, neighbours
from designer.graph.arcs import PathBatch
from designer.graph.neighbours import Neighbourhood
from designer.life import life_model, quick_loads
from designer.mechanics import surface_crack
from designer.search.ranked import search
from designer.search.ranked.best_designs import RankedDesigns, _layer_counts
from designer.search.ranked.estimators import estimator_for
from designer.search.space import SearchSpace
from tests.benchmarks.large_specs import alternating_stack, large_spec
from tests.part_problems import small_part


@pytest.fixture
def large(tmp_path):
    return lambda **sizes: designer.read_spec(large_spec(1, tmp_path, **sizes))


@pytest.fixture
def ticking(monkeypatch):
    ticks = count()
    monkeypatch.setattr(clock, "time", SimpleNamespace(monotonic=lambda: float(next(ticks))))


def arcs_of(problem):
    return SearchSpace.of(problem).program.arcs


def alloy_path(arcs, layers, width):
    names = [material.name for material in arcs.materials]
    return tuple((names.index(f"A{number % 2}"), width) for number in range(layers))


@pytest.mark.parametrize(("alloys", "layers", "width"), [(30, 4, 6), (150, 4, 6), (10, 90, 1)])
def test_a_stack_has_few_neighbours_and_all_can_be_built(large, alloys, layers, width):
    arcs = arcs_of(large(alloys=alloys, layers=5 if layers < 5 else 100))
    neighbourhood, places = Neighbourhood(arcs), np.arange(len(arcs.materials), 0, -1)
    parent = PathBatch.of([alloy_path(arcs, layers, width)]).padded(arcs.max_layers)
    materials, widths = found = neighbourhood.of(parent, places)
    assert neighbourhood.is_selective and 100 < len(widths) < 5000
    assert (arcs.contact_index(materials[:, :-1], materials[:, 1:])[widths[:, 1:] > 0] >= 0).all()
    assert arcs.fits[materials, widths - arcs.widths[0] * (widths > 0)][widths > 0].all()
    assert np.isin(widths.sum(axis=1), arcs.depths).all()
    assert np.array_equal(found, neighbourhood.of(parent, places))


def test_the_preferred_materials_give_as_long_a_life_as_all_for_a_fraction_of_the_work(large, monkeypatch):
    def searched():
        found = search.RankedSearch(problem, "auto", Clock(), priced=False, seconds_for_all=0)
        return found.longest_lived(Clock()).life, len(found.pool)

    problem = large(alloys=15)
    life, ranked = searched()
    monkeypatch.setattr(neighbours, "_FEW_CONTACTS", 10**9)
    with_all, all_ranked = searched()
    assert life >= 0.995 * with_all and ranked < all_ranked / 3


@pytest.mark.parametrize("seed", range(3))
def test_stacks_are_counted_as_they_are_listed(seed):
    arcs = arcs_of(small_part(seed, 200, 300))
    listed = len(enumeration.all_paths(arcs).widths)
    assert enumeration._has_more_paths(arcs, listed - 1) and not enumeration._has_more_paths(arcs, listed)


def test_a_hundred_layers_are_neither_listed_nor_searched_count_by_count(large, monkeypatch):
    arcs = arcs_of(large(alloys=10, layers=100))
    monkeypatch.delattr(enumeration, "_can_finish")
    assert enumeration.all_paths(arcs) is None
    assert _layer_counts(arcs, 3) == [1, 2, 3, 4, 5, 6, 7, 8]
    assert _layer_counts(arcs, 30)[8:] == [12, 18, 27, 30]
    assert _layer_counts(replace(arcs, depths=range(97, 101), widths=np.array([1])), 100) == [97, 98, 99, 100]


def test_merged_loads_keep_the_cycles_and_the_extremes(large):
    loads = large(loads=200).loads
    merged = quick_loads.few_loads(loads)
    assert len(merged) <= 12 and quick_loads.few_loads(loads[:12]) == list(loads[:12])
    assert sum(x.cycles for x in merged) == pytest.approx(sum(x.cycles for x in loads))
    for kind in ("tension", "bending"):
        for figure in (lambda x: x.max_stress, lambda x: x.stress_range, lambda x: x.stress_range - x.max_stress):
            ours, theirs = (max(figure(x) for x in each if x.kind == kind) for each in (merged, loads))
            assert ours == theirs


@pytest.mark.parametrize("shape", [None, "plate"])
def test_merged_loads_rank_as_all_do(large, monkeypatch, shape):
    problem = large(loads=200, shape=shape)
    arcs = arcs_of(problem)
    paths = PathBatch.of([((material, 20),) for material in range(len(arcs.materials))])
    merged, sound = estimator_for(life_model(problem), arcs, Clock()).estimate(paths)
    monkeypatch.setattr(quick_loads, "FEW_LOADS", 200)
    whole, all_sound = estimator_for(life_model(problem), arcs, Clock()).estimate(paths)
    assert np.array_equal(sound, all_sound)
    assert np.quantile(np.abs(merged - whole)[:, 0], 0.9) < 0.04  # the error that the search allows an estimate


def test_a_surface_crack_has_one_life_however_its_table_is_cut(large, monkeypatch):
    problem, stack = large(alloys=2, loads=20, shape="plate", buried=True), alternating_stack(3)
    lives = []
    for size in (1, 10**9):
        monkeypatch.setattr(surface_crack, "_RATES_AT_ONCE", size)
        lives.append(designer.evaluate(problem, stack).designs[0].life)
    assert lives[0] == pytest.approx(lives[1], rel=1e-12)


def test_time_that_runs_out_leaves_the_best_so_far(large, ticking):
    result = designer.design(large(alloys=30), "life", time_limit=80)
    assert result.designs[0].life > result.designs[0].part.bare_life
    assert result.method.endswith("within the time limit")
    assert any("Time ran out before the search had finished" in warning for warning in result.warnings)


def test_a_limit_too_short_to_rank_every_stack_says_so(monkeypatch):
    monkeypatch.setattr(search, "_SECONDS_PER_ESTIMATE", 1e6)
    ranked = RankedDesigns(small_part(0, 200, 300), "auto")
    assert "stacks tried" in ranked.entry(LIFE, Clock.start(1e5)).proof.method
    assert any("too short to rank every stack" in notice for notice in ranked.closing_notices())


def test_a_tolerance_is_left_out_and_named_when_time_runs_out(large, ticking):
    result = designer.evaluate(large(alloys=2), alternating_stack(1), alternating_stack(8))
    found = with_tolerance(result, "0.01 mm", Clock.start(8))
    assert [entry.tolerance is None for entry in found.entries] == [False, True]
    assert found.notices.count(NOT_TOLERANCED) == 1


def test_once_time_is_up_the_allowances_are_not_sought_and_no_one_is_told_that_there_are_none(large):
    problem = replace(large(alloys=2), limits=Limits(min_life=1000))
    model = life_model(problem)
    late, timely = (model.completed(model.evaluate([Stack(())]), Clock(deadline))[0] for deadline in (0, math.inf))
    assert timely.part.allowable_load > 1 and late.part.allowable_load is None
    assert model.description.allowances(late)[0].startswith("Time ran out")
    assert "not sought" in model.description.cells(late).values()


def test_a_cautious_search_that_is_cut_short_says_so(large, ticking):
    result = designer.design(large(alloys=2), "life", time_limit=None)
    assert "cautious-cut-short" in {notice.code for notice in designer.recommend(result, time_limit=5).notices}
