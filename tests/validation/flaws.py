"""Prints every comparison of plates, bars and tubes, the misses too: `python -m tests.validation.flaws`."""

import numpy as np

from tests import measured_flaws as flaws
from tests.measured_coupons import flaws_of_316l, left_out_of_alsi10mg
from tests.support import SHARED

DATA = SHARED / "data" / "flaws"


def spread(ratios):
    low, high = np.quantile(ratios, [0.05, 0.95])
    ends = f"extremes {min(ratios):.3f} and {max(ratios):.3f}"
    return f"{len(ratios)} values, median {np.median(ratios):.3f}, nine in ten {low:.3f} to {high:.3f}, {ends}"


def calculations():
    print("Lives over those of the reference cases")
    every = []
    for name in flaws.FLAW_CASES:
        for row, design in flaws.reference_case(name):
            every.append(design.life / row["life_cycles"])
            print(f"  {name}, {row['stack']}: {every[-1]:.3f}, {flaws.flaw_text(design.part.flaw)} / {row['from']}")
    print(f"  {spread(every)}")
    ratios = flaws.free_fronts()
    print(f"Lives over those of a free front\n  {spread(ratios)}")
    print(f"  within 0.78 to 1.3: {np.count_nonzero((ratios >= 0.78) & (ratios <= 1.3))}")


def programs():
    print("Life and last length over easigrow's and HELPR's")
    rates = flaws.rows_of(SHARED / "data" / "growth" / "measured" / "table_7050t7451.csv")
    for row in flaws.rows_of(DATA / "peers" / "easigrow_lives.csv"):
        found = flaws.NOT_POSED.get(row["case"]) or "{:.3f}, {:.3f}".format(*flaws.easigrow(row, rates))
        print(f"  {row['case']}: {found}")
    for side in ("inside", "outside"):
        life, length = flaws.helpr(flaws.rows_of(DATA / "peers" / "helpr_histories.csv"), side)
        print(f"  pipe cracked {side}: {life:.3f}, {length:.3f}")


def tables():
    for name, (compare, groups) in flaws.TABLES.items():
        rows = flaws.rows_of(DATA / "reference" / f"{name}.csv")
        for group, belongs in groups.items():
            print(f"K over that of {name}, {group}")
            for column, ratios in compare(list(filter(belongs, rows))).items():
                print(f"  {column}: {spread(ratios)}")


def bars():
    rows = flaws.rows_of(DATA / "measured" / "bars_316l_known_flaw.csv")
    for size in ("root_area_um", "root_area_network_um"):
        ours, measured = flaws.bars_316l(rows, size)
        ratios, correlation = ours / measured, np.corrcoef(np.log([ours, measured]))[0, 1]
        print(f"Lives over those of the 316L bars, by {size}\n  {spread(ratios)}")
        print(f"  geometric mean {flaws.geometric_mean(ratios):.3f}, too long in {np.count_nonzero(ratios > 1)}")
        print(f"  correlation of the logarithms {correlation:.3f}")


def coupons():
    depths, fit = flaws_of_316l(flaws.rows_of(DATA / "measured" / "bars_316l_known_flaw.csv"))
    print("Fitted and measured flaws of the 316L bars, mm")
    print("  " + "; ".join(f"{fitted:.2f}, {measured:.2f}" for fitted, measured in sorted(depths, key=lambda x: x[1])))
    ratios = np.divide(*np.transpose(depths))
    print(f"  {spread(ratios)}, geometric mean {flaws.geometric_mean(ratios):.2f}")
    print(f"  correlation of the logarithms {np.corrcoef(np.log(depths).T)[0, 1]:.3f}", fit.figures, *fit.warnings)
    rows = flaws.rows_of(SHARED / "data" / "growth" / "measured" / "sn_alsi10mg_nickel.csv")
    for nickel in (0, 10, 20):
        found, fit = left_out_of_alsi10mg(rows, nickel)
        print(f"AlSi10Mg with {nickel} µm of nickel", fit.figures[:2], [notice.code for notice in fit.warnings])
        for coupon, life in found:
            predicted = "no fit" if life is None else f"{life:,.0f}, {life / coupon.cycles:.2f} times"
            print(f"  {coupon.load.stress_range / 2e6:.0f} MPa: measured {coupon.cycles:,.0f}, predicted {predicted}")


if __name__ == "__main__":
    calculations()
    if DATA.exists():
        programs()
        tables()
        bars()
        coupons()
    else:
        print("The rest is skipped: needs third-party data at ../shared/data/flaws")
