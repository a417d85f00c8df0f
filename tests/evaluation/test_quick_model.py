import numpy as np
import pytest

from designer.core.clock import Clock
from designer.graph.arcs import Resource
from designer.graph.enumeration import all_paths
from designer.mechanics.chain import layer_states
from designer.mechanics.saddlepoint import rough_quantiles
from designer.mechanics.waits import geometric_quantiles
from designer.search.ranked.estimators import PartEstimator, logs_of
from designer.search.space import SearchSpace
from tests.part_problems import small_part


@pytest.mark.parametrize("seed", range(6))
def test_the_quick_model_is_near_the_full_one(seed):
    problem = small_part(seed, 200, 300)
    arcs = SearchSpace.of(problem).program.arcs
    paths = all_paths(arcs).take(slice(None, None, 12))
    estimator = PartEstimator(problem, arcs, Clock())
    estimates, sound = estimator.estimate(paths)
    designs = estimator.figure([paths.path(index) for index in range(len(sound))])
    full = logs_of(designs)
    grows = (full[:, 3] < 0) & (estimates[:, 3] < 0) & sound
    assert grows.any() and np.median(np.abs(estimates[grows, :3] - full[grows, :3]), axis=0).max() < 0.1
    assert np.mean(sound == [estimator.is_sound(design) for design in designs]) >= 0.9


@pytest.mark.parametrize("seed", range(3))
def test_the_arcs_around_a_stack_add_up_to_its_own_quick_life(seed):
    problem = small_part(seed, 200, 300)
    arcs = SearchSpace.of(problem).program.arcs
    paths, estimator = all_paths(arcs), PartEstimator(problem, arcs, Clock())
    estimates, sound = estimator.estimate(paths)
    indices = np.flatnonzero(sound & (estimates[:, 3] < 0))[::25]
    totals = [estimator.arcs_around(paths.path(index)).totals(paths.take([index]))[0] for index in indices]
    assert np.array(totals)[:, Resource.LIFE] == pytest.approx(np.expm1(estimates[indices, 0]), rel=1e-3)


def test_the_rough_quantile_is_within_three_per_cent_of_the_exact_one():
    rng = np.random.default_rng(1)
    means, stages = 10 ** rng.uniform(4, 7, (200, 3)), np.maximum(10 ** rng.uniform(-0.3, 2, (200, 3)), 1)
    chains = [
        [run for pair in zip(*row, strict=True) for run in layer_states(*pair)]
        for row in zip(means, stages, strict=True)
    ]
    assert rough_quantiles(means, stages, 0.01) == pytest.approx(geometric_quantiles(chains, [0.01])[:, 0], rel=0.03)
