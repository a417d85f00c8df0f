"""Measured rates kept as a table: smoothed, written to a catalogue, and used for a life."""

import math
from itertools import pairwise

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

import designer
from designer.evaluation.notices.gathering import all_notices
from designer.fitting.curve_calibration import calibrate_curve
from designer.fitting.rates import Rates
from materials.curves import RateTable
from materials.importing import import_files
from materials.readers.catalogue import read_catalogue
from tests.reader_support import refusal, saved

BASE = "name,density [kg/m^3],modulus [GPa],poisson,strength [MPa],toughness [MPa*m^0.5],crack_step [mm]"
BASE += "\nSteel,7850,205,0.3,1200,80,0.1\nCoat,7850,205,0.3,1200,80,0.1\n"
PARIS = "name,paris_c [m/cycle @ MPa*m^0.5],paris_m,paris_r,walker_gamma\nSteel,7e-12,3,0.1,{0}\nCoat,7e-12,3,0.1,{0}\n"
PLATE = {"shape": "plate", "thickness": "20 mm", "residual_stress": {"Coat": "80 MPa"}}


def line(k, ratio=0.1, gamma=0.7):
    return 7e-12 * (k * ((1 - ratio) / 0.9) ** (gamma - 1)) ** 3


def knee(k, ratio=0.1):
    return line(k, ratio) * np.minimum(k / 9, 1) ** 4


def tabulated(folder, law, ratios=(0.1,), delta_k=None, **options):
    delta_k = np.geomspace(3, 81, 25) if delta_k is None else delta_k
    rows = "".join(f"{ratio},{k},{law(k, ratio)}\n" for ratio in ratios for k in delta_k)
    rates = saved(folder, "R,dK [MPa*m^0.5],da/dN [m/cycle]\n" + rows, "rates.csv")
    for name in ("Steel", "Coat"):
        designer.calibrate(rates, keep_curve=True, name=name, to=folder / "row.csv", **options)
    return folder / "row.csv"


def problem_with(row, part=None, stress=150, ratio=0.1, **crack):
    table = {"catalogue": [saved(row.parent, BASE, "base.csv"), row], "substrate": "Steel"}
    table |= {"synergy": saved(row.parent, "upper,lower\nCoat,Steel\n", "contacts.csv")}
    table |= {"load": {"stress_range": f"{stress} MPa", "stress_ratio": ratio}}
    table |= {"crack": {"initial_depth": "0.3 mm", **crack}, "stack": {"thickness": "3 mm", "step": "1 mm"}}
    return designer.make_problem(table | ({"part": part} if part else {}))


def life(row, **options):
    return designer.evaluate(problem_with(row, **options), "Coat: 3 mm").designs[0].life


@pytest.mark.parametrize(
    ("ratios", "gamma", "options"),
    [
        ((0.1,), "", {}),
        ((0.1,), "", {"part": PLATE, "ratio": 0.4}),
        ((0.1, 0.5), 0.7, {"part": PLATE, "ratio": 0.2}),
        ((0.1, 0.3, 0.5), 0.7, {"part": {"thickness": "20 mm"}, "ratio": 0.65}),
        ((0.1, 0.5), 0.7, {"part": PLATE, "ratio": -1, "stress": 90}),
    ],
)
def test_a_table_from_a_paris_line_gives_that_line_s_life(tmp_path, ratios, gamma, options):
    by_line = life(saved(tmp_path, PARIS.format(gamma), "paris.csv"), **options)
    assert life(tabulated(tmp_path, line, ratios), **options) == approx(by_line, rel=0.005)


@pytest.mark.parametrize("part", [None, {"thickness": "1000 mm"}])
def test_a_knee_matches_quadrature(tmp_path, part):
    cycles = quad(lambda a: 1 / knee(1.12 * 150 * math.sqrt(math.pi * a)), 0.3e-3, 3e-3, points=[0.91e-3])[0]
    final = {"final_depth": "3 mm"} if part else {}
    assert life(tabulated(tmp_path, knee), part=part, **final) == approx(cycles, rel=0.01)


def test_each_measured_ratio_has_its_own_curve(tmp_path):
    def law(k, ratio):
        return knee(k) if ratio == 0.1 else line(k, 0.5)

    options = {"part": PLATE | {"residual_stress": {"Coat": "0 MPa"}}, "ratio": 0.5, "final_depth": "3 mm"}
    both = life(tabulated(tmp_path, law, (0.1, 0.5)), **options)
    assert both == approx(life(tabulated(tmp_path, law, (0.5,)), **options), rel=0.005)


@pytest.mark.parametrize("seed", range(5))
def test_noisy_points_give_a_rising_curve_that_is_closer_to_the_truth(seed):
    rng, delta_k = np.random.default_rng(seed), np.geomspace(4, 40, 80)
    noise = rng.normal(0, 0.25, 80)
    rates = Rates(delta_k * 1e6, knee(delta_k) * np.exp(noise), np.full(80, 0.1))
    found, _ = calibrate_curve(rates, (0, math.inf))
    assert np.std(np.log(found.table.rate(rates.delta_k) / knee(delta_k))) < noise.std() / 2
    assert found.threshold is None


def test_below_the_data_no_threshold_is_made_up_and_a_notice_says_so(tmp_path):
    row = tabulated(tmp_path, knee, delta_k=np.geomspace(7, 70, 21))
    result = designer.evaluate(problem_with(row, PLATE, stress=80), "bare")
    curve = result.problem.substrate.growth_curve
    assert curve.rate(3.5e6) == approx(knee(7) / 8, rel=0.01)
    assert any(x.code == "extrapolated" and x.severity == "serious" for x in all_notices(result))


def test_a_curve_that_plunges_gives_its_threshold(tmp_path):
    row = tabulated(tmp_path, lambda k, _: line(k) * (1 - 4 / k), delta_k=4 + np.geomspace(0.02, 40, 30))
    assert problem_with(row).substrate.threshold == approx(4e6, rel=0.01)


def test_a_curve_that_falls_or_has_too_few_points_is_refused(tmp_path):
    assert "rate falls" in refusal(tabulated, tmp_path, lambda k, _: 1e-7 / k)
    assert "rate falls" in refusal(tabulated, tmp_path, lambda k, _: line(k) * np.clip(12 / k, 0.5, 1) ** 6)
    assert "3 or more values" in refusal(tabulated, tmp_path, line, delta_k=[5, 9])
    assert not (tmp_path / "row.csv").exists()


def test_a_table_goes_through_a_search_a_recipe_the_plugins_and_an_import(tmp_path):
    row = tabulated(tmp_path, knee, (0.1, 0.5))
    assert designer.design(problem_with(row), "life").entries[0].proof.status == "optimal"
    result = designer.recommend(designer.design(problem_with(row, PLATE), "life"))
    assert not designer.save(result, tmp_path / "out").warnings
    again = designer.read_saved(tmp_path / "out" / "recommended.json")
    design = result.recommendation.entry.design
    assert again.designs[0].life == design.life and again.problem.substrate.rate_table.others
    for name in ("markov", "miner"):
        assert designer.run_model(name, {}, design).mean == approx(design.life, rel=1e-3)
    saved(tmp_path, import_files([row], {}).csv, "imported.csv")
    base = read_catalogue(tmp_path / "base.csv")
    assert read_catalogue(tmp_path / "imported.csv", base)["Coat"].rate_table == design.layers[0].material.rate_table


def test_a_faulty_cell_is_named(tmp_path):
    row = saved(tmp_path, "name,poisson,rate_table [m/cycle @ MPa*m^0.5]\nSteel,0.3,R=0.1 5:1e-9 9:1e-10\n")
    assert "row 2, column 'rate_table" in refusal(problem_with, row)
    assert "stress ratio of its own" in refusal(RateTable.of_measured, [RateTable((1, 2), (1, 2), stress_ratio=0)] * 2)


@pytest.mark.parametrize("law", [lambda k, ratio: 1000 * line(k), lambda k, ratio: line(k) / (1 + 5 * ratio)])
def test_a_slip_of_unit_or_a_slower_rate_at_a_higher_ratio_is_doubted(law):
    delta_k, ratio = np.tile(np.geomspace(4, 60, 9), 2), np.repeat([0.1, 0.7], 9)
    _, warnings = calibrate_curve(Rates(delta_k * 1e6, law(delta_k, ratio), ratio), (0, math.inf))
    assert [(notice.code, notice.severity) for notice in warnings] == [("weak-data", "serious")]


@pytest.mark.parametrize("step", [0.0, 0.02e-3])
def test_records_of_crack_length_keep_their_knee(tmp_path, step):
    """With a `step`, the cycles between two readings scatter as a gamma process."""

    def cycles(start, end, power=1):
        return quad(lambda a: knee(1.12 * 150 * math.sqrt(math.pi * a)) ** -power, start, end)[0]

    lengths, rng = np.geomspace(0.25e-3, 3.5e-3, 41), np.random.default_rng(0)
    mean, square = (np.array([cycles(*ends, power) for ends in pairwise(lengths)]) for power in (1, 2))
    spent = rng.gamma(mean**2 / (step * square), step * square / mean, (200, 40)) if step else mean[None]
    rows = [
        f"{n},{x},{a * 1e3}\n" for n, own in enumerate(spent) for x, a in zip([0, *own.cumsum()], lengths, strict=True)
    ]
    records = saved(tmp_path, "specimen,cycles,crack [mm]\n" + "".join(rows), "records.csv")
    setup = {"geometry": "constant", "geometry_factor": 1.12, "stress_range": "150 MPa", "stress_ratio": 0.1}
    found = designer.calibrate(records, keep_curve=True, name="Coat", to=tmp_path / "row.csv", **setup).as_json()
    standard_error = math.sqrt(step * cycles(0.3e-3, 3e-3, 2) / len(spent)) / cycles(0.3e-3, 3e-3)
    assert life(tmp_path / "row.csv") == approx(cycles(0.3e-3, 3e-3), rel=0.01 + 3 * standard_error)
    assert found["crack_step_mm"] == (approx(step * 1e3, rel=0.3) if step else None)
