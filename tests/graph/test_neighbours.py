import numpy as np
import pytest

from designer.graph.enumeration import all_paths
from designer.graph.neighbours import Neighbourhood
from designer.search.space import SearchSpace
from tests.part_problems import small_part


def as_set(paths):
    return {paths.path(index) for index in range(len(paths.widths))}


def is_one_change_away(path, other):
    """One layer has another material, or one step has moved between layers or to the substrate."""
    if len(path) != len(other):
        return False
    materials, widths = np.subtract(other, path).T
    if materials.any():
        return np.count_nonzero(materials) == 1 and not widths.any()
    return sorted(widths[widths != 0]) in ([-1], [1], [-1, 1])


@pytest.mark.parametrize("seed", range(4))
def test_neighbours_can_all_be_built_and_hold_every_stack_that_is_one_change_away(seed):
    arcs = SearchSpace.of(small_part(seed, 200, 300)).program.arcs
    listed, neighbourhood = all_paths(arcs), Neighbourhood(arcs)
    every, parents = as_set(listed), np.arange(0, len(listed.widths), 40)
    found = [as_set(neighbourhood.of(listed.take([parent]))) for parent in parents]
    for parent, neighbours in zip(parents, found, strict=True):
        assert {other for other in every if is_one_change_away(listed.path(parent), other)} < neighbours <= every
    assert as_set(neighbourhood.of(listed.take(parents))) == set.union(*found)
