"""S-N coupons whose lives are the model's own, from lognormal flaws."""

from functools import cache

import numpy as np

from designer.core.loading import Load
from designer.core.stack import Stack
from designer.fitting.coupons import Coupon
from designer.fitting.equivalent_flaw import FlawFinder
from tests.part_support import part_problem

TRUE_DEPTH, TRUE_SCATTER = 0.2e-3, 0.5
LOADS = [Load(stress * 1e6, 0.1) for stress in (360, 280, 220, 170)]
PROBLEM = part_problem(wall=8e-3)


@cache
def finder():
    return FlawFinder(PROBLEM, Stack(()))


def coupons(seed, count=12, depth=TRUE_DEPTH, scatter=TRUE_SCATTER):
    """Tests stop at the median life under the third load, so about a third run out."""
    rng, limit = np.random.default_rng(seed), finder().life_under(LOADS[2])(depth)
    loads = [LOADS[number % len(LOADS)] for number in range(count)]
    lives = [finder().life_under(load)(depth * rng.lognormal(0, scatter)) for load in loads]
    return [
        Coupon(x, min(life, limit), life < limit, row)
        for row, (x, life) in enumerate(zip(loads, lives, strict=True), 2)
    ]
