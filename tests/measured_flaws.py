"""Plates, bars and tubes against handbooks, other programs and tests. Every figure is ours over theirs."""

import csv
import json
import math
from dataclasses import replace

import numpy as np

import designer
from designer.fitting.curve_calibration import calibrate_curve
from designer.fitting.rates import Rates
from designer.life import life_model
from designer.mechanics.handbook import deep_point_terms, handbook_factors, term_weights
from designer.spec.reader import parse_stack
from materials.curves import RateTable
from tests.shaped_parts import BAR, PLATE, PRESSURE, STEEL, TENSION, TUBE, shaped
from tests.support import CASES

FLAW_CASES = sorted(path.name for path in CASES.glob("flaw-*"))


def rows_of(path):
    """Numbers are floats, and a blank is NaN."""

    def cell(text):
        try:
            return float(text or "nan")
        except ValueError:
            return text

    with path.open(encoding="utf-8", newline="") as file:
        return [{key: cell(text) for key, text in row.items()} for row in csv.DictReader(file)]


def deep_y(shape, aspect, share, stress):
    """K / √(πa) at the deepest point, by the weight function, under a `stress` that is a function of x/a."""
    share, edges = max(share, 1e-6), np.linspace(0, 1, 401)
    terms = deep_point_terms(edges, np.ones(1))[:, 0] @ stress((edges[:-1] + edges[1:]) / 2)
    return float(terms @ [1, *term_weights(handbook_factors(shape, aspect, share), share)]) / math.sqrt(math.pi)


def surface_y(shape, aspect, share):
    return float(handbook_factors(shape, aspect, share).surface)


def root_q(aspect):
    return math.sqrt(1 + 1.464 * aspect**1.65)


def _influence(rows, shape, deep, surface, scale, base=lambda x: x):
    """By column, over the rows that hold it. `deep` names the columns of the powers of `base`, from the 0th."""
    found = {}
    for row in rows:
        size, theirs = (shape, row["a_c"], row["a_t"]), {key: row[key] / scale(row["a_c"]) for key in (*deep, surface)}
        if row.get("point") != "surface":
            for power, key in enumerate(deep):
                ours = deep_y(*size, lambda x, power=power: base(x) ** power)
                found.setdefault(f"deepest, power {power}", []).append(ours / theirs[key])
        if row.get("point") != "deep" and row["a_c"]:
            found.setdefault("surface, power 0", []).append(surface_y(*size) / theirs[surface])
    return {key: np.array(ratios)[np.isfinite(ratios)] for key, ratios in found.items()}


def cipolla(rows):
    return _influence(rows, "plate", ("g0", "g1", "g2", "g3"), "g0", root_q)


def shiratori(rows):
    """His stresses are powers of 1 − x/a."""
    return _influence(rows, "plate", ("g0", "g1", "g2", "g3"), "g0", root_q, lambda x: 1 - x)


def api_579(rows):
    return _influence(rows, "tube", ("g0_deep", "g1_deep"), "g0_surface", lambda r: root_q(min(r, 1 / r)))


def chapuliot(rows):
    return _influence(rows, "tube", ("f0", "f1", "f2", "f3"), "f0", lambda _: 1.0)


def raju_newman(rows):
    return _influence(rows, "tube", ("g0_deep",), "g0_surface", root_q)


def bar_bending_y(aspect, share):
    return deep_y("bar", aspect, share, lambda x: 1 - 2 * share * x)


def shin_cai(rows):
    return {"deepest, bending": np.array([bar_bending_y(row["a_c"], row["a_d"]) / row["y_deep"] for row in rows])}


def _usual(row):
    """A crack up to 0.6 of the wall deep, and 1 to 10 times as long as it is deep."""
    return row["a_t"] <= 0.6 and row["a_c"] >= 0.2


def _slenderness(row):
    """The radius of the bore over the wall."""
    return row["ri_t"] if "ri_t" in row else 1 / row["t_ri"] if row["t_ri"] else math.inf


_PLATES = {"usual": _usual, "all": lambda row: True}
_TUBES = {"usual": lambda row: _usual(row) and _slenderness(row) >= 4, "all": lambda row: True}
TABLES = {
    "plate_influence_asme": (cipolla, _PLATES),
    "plate_influence_shiratori": (shiratori, _PLATES),
    "tube_axial_api579": (api_579, _TUBES),
    "tube_circumferential_chapuliot": (chapuliot, _TUBES),
    "tube_circumferential_raju_newman": (raju_newman, _TUBES),
    "bar_bending_shin_cai": (
        shin_cai,
        {
            "usual": lambda row: row["a_d"] < 0.27,
            "to 0.4": lambda row: row["a_d"] <= 0.4,
            "all": lambda row: row["a_d"] <= 0.6,
        },
    ),
}
"""For each file, its comparison and its groups of rows. A bar's crack is never followed past 0.6 of its diameter."""


def _walker_loads(*cycles):
    """From the peak and the trough of each cycle, as shares of 200 MPa."""
    return [{"stress_range": f"{200 * (peak - low)} MPa", "stress_ratio": low / peak} for peak, low in cycles]


def _nasgro(delta_k, ratio=0.1):
    """NASGRO's equation with the constants of the easigrow run, and the threshold of a long crack."""
    a0, a1 = 0.345 * math.sqrt(math.cos(0.15 * math.pi)), 0.273 * 0.3
    a3 = 2 * a0 + a1 - 1
    opening = max(ratio, a0 + a1 * ratio + (1 - a0 - a1 - a3) * ratio**2 + a3 * ratio**3)
    threshold = 0.8 / ((1 - opening) / ((1 - a0) * (1 - ratio))) ** (1 + 2.2 * ratio)
    peak = delta_k / 1e6 / (1 - ratio)
    return 6.35e-10 * ((1 - opening) * peak) ** 2.5 * (1 - threshold * 1e6 / delta_k) / (1 - peak / 35.16)


_RAINFLOW = (1, 0), (0.9, 0.1), (0.8, 0.2), (0.7, 0.3), (0.6, 0.4), (0.5, 0.25)
_LIGHT = TENSION | {"stress_range": "90 MPa"}
EASIGROW_CASES = {
    "plate_walker_round": (PLATE, TENSION),
    "plate_walker_long": (PLATE, TENSION),
    "plate_walker_deep": (PLATE, TENSION),
    "plate_walker_sequence": (PLATE, _walker_loads(*_RAINFLOW)),
    "plate_nasgro": (PLATE, _LIGHT),
    "plate_table": (PLATE, _LIGHT),
    "bar_tension_walker": (BAR, TENSION),
    "bar_bending_walker": (BAR, TENSION | {"kind": "bending"}),
}
NOT_POSED = {
    "plate_nasgro_sequence": "NASGRO's closure sets the effect of the stress ratio, and only Walker's law is offered"
}


def _easigrow_metal(case, rates_of_7050):
    if case == "plate_nasgro":
        return STEEL.with_growth_curve(RateTable.of_law(_nasgro, 1.2e6, 30e6, 0.1))
    if case == "plate_table":
        delta_k, rate, ratio = np.transpose([(x["delta_k"], x["da_dn"], x["stress_ratio"]) for x in rates_of_7050])
        return STEEL.with_growth_curve(calibrate_curve(Rates(delta_k * 1e6, rate, ratio), (0, math.inf))[0].table)
    return STEEL


def easigrow(row, rates_of_7050):
    """The life, and the last length. A bar's crack has no length there, and starts as half a circle here."""
    (part, load), substrate = EASIGROW_CASES[row["case"]], _easigrow_metal(row["case"], rates_of_7050)
    crack = {"initial_depth": f"{row['a0_mm']} mm", "final_depth": f"{row['final_a_mm']} mm"}
    if part is PLATE:
        crack["initial_length"] = f"{2 * row['c0_mm']} mm"
    design = shaped(part, load, substrate=substrate, **crack)
    return design.life / row["easigrow_cycles"], design.part.end_length / (2e-3 * row["easigrow_c_mm"])


def helpr(rows, side):
    """The life, and the last length. Its Paris law takes no account of the stress ratio."""
    last = [row for row in rows if (row["surface"], row["stepping"]) == (side, "default")][-1]
    crack = {"initial_length": "4 mm", "final_depth": f"{last['a_mm']} mm"}
    design = shaped(TUBE | {"coated": side}, PRESSURE, substrate=replace(STEEL, paris_r=0.1), **crack)
    return design.life / last["cycles"], design.part.end_length / (2e-3 * last["c_mm"])


def bars_316l(rows, size="root_area_um"):
    """Predicted and measured lives, from half a circle of the flaw's area. Nothing is fitted to these bars.

    The Paris constants are those of other powder bed 316L at R = 0.1. There is no threshold, and no early fracture.
    """
    steel, lives = replace(STEEL, paris_c=6.67e-13, paris_m=3.86, paris_r=0.1), []
    for row in rows:
        load = {"stress_range": f"{row['max_stress_mpa'] * (1 - row['r'])} MPa", "stress_ratio": row["r"]}
        part, depth = BAR | {"diameter": f"{row['diameter_mm']} mm"}, row[size] * math.sqrt(2 / math.pi)
        lives.append(shaped(part, load, substrate=steel, initial_depth=f"{depth} um").life)
    return np.array(lives), np.array([row["cycles"] for row in rows])


def geometric_mean(ratios):
    return float(np.exp(np.log(ratios).mean()))


def _designs(problem, *stacks):
    """Without the bare part's life, which would double the work."""
    return life_model(problem).evaluate([parse_stack(stack, problem.catalogue) for stack in stacks])


def reference_case(name):
    """Each stack of its answers, with our design. The best stack is a test of the search."""
    rows = json.loads((CASES / name / "expected.json").read_text(encoding="utf-8"))["stacks"]
    designs = _designs(designer.read_spec(CASES / name / "spec.toml"), *(row["stack"] for row in rows))
    return list(zip(rows, designs, strict=True))


def flaw_text(flaw):
    """As the reference cases name it."""
    return f"{'surface' if flaw.origin == 'surface' else f'buried at {flaw.depth * 1e3:g} mm'}, {flaw.direction}"


def free_fronts():
    ratios = []
    for row in json.loads((CASES / "free-front.json").read_text(encoding="utf-8")):
        catalogue = designer.Catalogue(designer.Material.of(name, **x) for name, x in row["materials"].items())
        problem = designer.make_problem(row["spec"], catalogue=catalogue, synergy=designer.Synergy(()))
        ratios.append(_designs(problem, row["stack"])[0].life / row["life_cycles"])
    return np.array(ratios)
