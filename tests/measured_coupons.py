"""Equivalent flaws of measured coupons: against the flaws that were seen, and as predictions of other stresses."""

import math
from dataclasses import replace

import designer
from designer.core.loading import Load
from designer.core.stack import Stack
from designer.fitting.coupons import Coupon
from designer.fitting.equivalent_flaw import FlawFinder, fit_coupons
from designer.spec.reader import parse_stack
from tests.shaped_parts import BAR, STEEL, TENSION, shaped


def flaws_of_316l(rows):
    """The fitted and the measured depth (mm) of each bar, and the fit of all. The steel is that of `bars_316l`."""
    steel, depths, coupons = replace(STEEL, paris_c=6.67e-13, paris_m=3.86, paris_r=0.1), [], []
    for number, row in enumerate(rows, 2):
        problem = shaped(BAR | {"diameter": f"{row['diameter_mm']} mm"}, TENSION, substrate=steel).problem
        load = Load(row["max_stress_mpa"] * 1e6 * (1 - row["r"]), row["r"])
        coupons.append(Coupon(load, row["cycles"], True, number))
        fitted = FlawFinder(problem, Stack(())).flaw_of(coupons[-1]).depth
        depths.append((fitted * 1e3, row["root_area_um"] * math.sqrt(2 / math.pi) / 1e3))
    return depths, fit_coupons(problem, Stack(()), coupons)


def left_out_of_alsi10mg(rows, nickel):
    """Each coupon with its life as predicted from the others; and the fit of all. The size and R are assumed."""
    table = {"substrate": "AlSi10Mg", "part": {"shape": "bar", "diameter": "6 mm", "residual_stress": {"Ni": "0 MPa"}}}
    table |= {"load": {"stress_range": "1 MPa"}, "crack": {"initial_depth": "0.1 mm"}, "stack": {"thickness": "0.1 mm"}}
    problem = designer.make_problem(table)
    stack = parse_stack(f"Ni: {nickel} um" if nickel else "bare", problem.catalogue)
    own = [row for row in rows if row["nickel_um"] == nickel]
    coupons = [
        Coupon(Load(2e6 * x["amplitude_mpa"], -1, kind="bending"), x["cycles"], True, n) for n, x in enumerate(own)
    ]
    finder, found = FlawFinder(problem, stack), []
    for coupon in coupons:
        try:
            depth = fit_coupons(problem, stack, [other for other in coupons if other is not coupon]).initial_depth
            found.append((coupon, finder.life_under(coupon.load)(max(depth, finder.least))))
        except designer.InputError:
            found.append((coupon, None))
    return found, fit_coupons(problem, stack, coupons)
