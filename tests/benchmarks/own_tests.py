"""The cost of tables of rates beside Paris constants, and how often a fitted flaw's bounds hold the true one."""

import sys
from dataclasses import replace
from statistics import median

import numpy as np

import designer
from designer.core.stack import Stack
from designer.fitting.equivalent_flaw import fit_coupons
from designer.mechanics.growth import ratio_factor
from materials.catalogue import Catalogue
from materials.curves import RateTable
from tests.benchmarks.measure import in_turn, ratios, row, seeds, shown
from tests.part_problems import shaped, small_part
from tests.simulated_coupons import PROBLEM, TRUE_DEPTH, coupons


def tabulated(material, count):
    """Its Paris line as 25 points, at so many stress ratios."""
    delta_k, own, gamma = np.geomspace(1e6, 100e6, 25), material.paris_r, material.walker_gamma
    curves = []
    for ratio in (own, 0.4, 0.7)[:count]:
        rates = material.growth_curve.rate(delta_k * ratio_factor(ratio, gamma) / ratio_factor(own, gamma))
        curves.append(RateTable(tuple(delta_k.tolist()), tuple(rates.tolist()), stress_ratio=ratio))
    return material.with_growth_curve(RateTable.of_measured(curves))


def designing(seed, count):
    problem = small_part(seed)
    problem = shaped(problem, seed) if seed % 3 else problem
    if count:
        catalogue = Catalogue(tabulated(material, count) for material in problem.catalogue)
        problem = replace(problem, catalogue=catalogue, substrate=catalogue[problem.substrate.name])
    return lambda: designer.recommend(designer.design(problem, time_limit=None), time_limit=None).designs[0].life


def main():
    paris, *tables = in_turn(*((designing, (count,), 3) for count in (0, 1, 3)), count=8)
    holds = []
    for name, runs in zip(("one ratio", "three ratios"), tables, strict=True):
        cost = ratios(runs, paris)
        figures = f"{median(cost):.2f} times, worst {max(cost):.2f}"
        holds.append(row(f"Tables at {name}", shown(runs), figures, holds=max(cost) <= 2))
    for count in (8, 16):
        samples = [x for x in (coupons(seed, count) for seed in seeds(300)) if sum(one.failed for one in x) >= 3]
        fits = [fit_coupons(PROBLEM, Stack(()), sample) for sample in samples]
        covered = np.mean([found.bounds[0] < TRUE_DEPTH < found.bounds[1] for found in fits])
        run_outs = np.mean([1 - found.failures / count for found in fits])
        figures = f"{run_outs:.0%} run out", f"95 % bounds hold it in {covered:.1%} of {len(fits)}"
        holds.append(row(f"{count} coupons", *figures, holds=0.91 < covered < 0.99))
    return all(holds)


if __name__ == "__main__":
    sys.exit(not main())
