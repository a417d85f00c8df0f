import json

import numpy as np
import pytest
from pytest import approx
from scipy.optimize import curve_fit

from designer.fitting.catalogue_row import write_row
from designer.fitting.rate_calibration import calibrate_rates
from designer.fitting.rates import Rates, read_rates, read_window
from materials.builtin import builtin_catalogue
from materials.readers.catalogue import read_catalogue
from materials.readers.table import read_table
from tests.reader_support import refusal, saved
from tests.support import run_cli

HEADER = "dK [MPa*m^0.5],da/dN [m/cycle],R\n"
KSI_ROOT_INCH = 1.098843


def walker(delta_k, ratio, c=1e-11, m=3.0, gamma=0.6):
    """Written out afresh. C is at R = 0, and ΔK in MPa√m."""
    peak = delta_k / (1 - np.minimum(ratio, 0.7))
    return c * np.where(ratio < 0, peak, peak ** (1 - gamma) * delta_k**gamma) ** m


def points(ratios, noise=0.0, **law):
    delta_k, ratio = (grid.ravel() for grid in np.meshgrid(np.geomspace(10, 22, 15), np.array(ratios, dtype=float)))
    scatter = np.exp(np.random.default_rng(1).normal(0, noise, ratio.size))
    return Rates(delta_k * 1e6, walker(delta_k, ratio, **law) * scatter, ratio)


def as_table(rates):
    rows = zip(rates.delta_k / 1e6, rates.rate, rates.ratio, strict=True)
    return HEADER + "".join(f"{k},{rate},{ratio}\n" for k, rate, ratio in rows)


def calibrated(folder, text, **options):
    return calibrate_rates(read_rates(read_table(saved(folder, text)), **options)[0])


@pytest.mark.parametrize("gamma", [0, 0.6, 1])
def test_gives_back_a_known_law(gamma):
    found, _ = calibrate_rates(points([-1, 0.1, 0.5, 0.8], gamma=gamma))
    assert (found.paris_r, found.law.paris_m, found.walker_gamma) == approx((0.1, 3, gamma))
    assert found.law.paris_c == approx(walker(1.0, 0.1, gamma=gamma), rel=1e-6, abs=0)


def test_the_constants_and_their_errors_are_those_of_scipy():
    rates = points([0, 0.3, 0.6], noise=0.2)

    def log_rate(_, log_c, m, gamma):
        return np.log(walker(rates.delta_k / 1e6, rates.ratio, np.exp(log_c), m, gamma))

    best, covariance = curve_fit(log_rate, None, np.log(rates.rate), p0=(-25, 2.5, 0.5))
    found, warnings = calibrate_rates(rates)
    law = found.law
    assert (np.log(law.paris_c), law.paris_m, law.gamma) == approx(best, rel=1e-5)
    assert (law.paris_m_error, law.gamma_error) == approx(np.sqrt(np.diag(covariance))[1:], rel=1e-4)
    assert not warnings


@pytest.mark.parametrize("gamma", [-0.2, 1.2])
def test_an_unusable_gamma_is_left_out_and_the_ratios_are_not_pooled(gamma):
    found, warnings = calibrate_rates(points([0.1, 0.4], gamma=gamma))
    assert found.row["walker_gamma"] is None and "no usable law" in warnings[0]
    assert found.law.paris_c == approx(walker(1.0, 0.1, gamma=gamma), rel=1e-6, abs=0)


@pytest.mark.parametrize("ratios", [(-1, 0), (0.7, 0.8), (0.1, 0.101)])
def test_some_ratios_say_nothing_of_gamma(ratios):
    found, warnings = calibrate_rates(points(ratios))
    assert found.walker is None and any("cannot give Walker's γ" in warning for warning in warnings)
    assert found.law.paris_m == approx(3)


def test_the_usual_rates_leave_out_the_bends_and_a_wider_range_is_warned_of():
    delta_k = np.geomspace(3, 70, 60)
    bend = np.minimum(delta_k / 4.6, 1) ** 8 * np.maximum(delta_k / 47, 1) ** 8
    rates = Rates(delta_k * 1e6, 1e-11 * delta_k**3 * bend, np.zeros(60))
    found, warnings = calibrate_rates(rates)
    assert found.law.paris_m == approx(3) and not warnings
    _, warnings = calibrate_rates(rates, read_window("0 mm/cycle", "1 in/cycle"))
    assert "fit is poor" in warnings[0] and "leave the line" in warnings[1]


@pytest.mark.parametrize(
    ("header", "k_size", "rate_size", "units"),
    [
        ("Delta K [MPa*m^0.5];da/dN [mm/cycle];R", 1, 1e-3, None),
        ("∆K (ksi√in);da/dN (in/cycle);R-ratio", KSI_ROOT_INCH, 0.0254, None),
        ("dK_MPa_sqrt_m;dadn_mm_cycle;stress_ratio", 1, 1e-3, None),
        ("Stress intensity factor range, ΔK (N/mm^1.5);Crack growth rate, nm/cyc;Load ratio", 1e-3**0.5, 1e-9, None),
        ("?K (MPa?m);FCGR [mm/kcycle];R [-]", 1, 1e-6, None),
        ("delta_k;da_dn;stress_ratio", KSI_ROOT_INCH, 0.0254, "in/cycle @ ksi*in^0.5"),
    ],
)
def test_headers_and_units(tmp_path, header, k_size, rate_size, units):
    rows = [f"{k / k_size:.8e};{1e-11 * k**3 / rate_size:.8e};0.2" for k in (10, 15, 20)]
    found, _ = calibrated(tmp_path, "\n".join([header, *rows]), units=units)
    assert (found.law.paris_c * 1e11, found.law.paris_m, found.paris_r) == approx((1, 3, 0.2), rel=1e-5)


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("delta_k,da_dn\n10,1e-8\n", {}, "column 'da_dn': has no unit"),
        ("delta_k,da_dn\n10,1e-8\n", {"units": "mm"}, "--units: must name"),
        ("dK [MPa],da/dN [mm]\n10,1e-8\n", {}, "not a unit of stress intensity"),
        ("dK [MPa√m],da/dN [mm/s]\n10,1e-8\n", {}, "not a unit of growth rate"),
        ("Kmax [MPa√m],da/dN [mm]\n10,1e-8\n", {}, "is Kmax"),
        ("dK [MPa√m],da/dN [mm],da/dN [in]\n10,1,1\n", {}, "keep one"),
        (HEADER + "10,1e-8,0\n", {"units": "mm/cycle @ MPa√m"}, "--units says mm/cycle"),
        (HEADER + "10,1e-8,0\n-1,1e-8,0\n", {}, "row 3, column 'dK [MPa*m^0.5]': ΔK must be positive"),
        (HEADER + "10,1e-8,0\n12,fast,0\n", {}, "row 3, column 'da/dN [m/cycle]': 'fast' is not a number"),
        (HEADER + "10,1e-8,0\n12,2e-8,1\n", {}, "row 3, column 'R': a stress ratio must be below 1"),
        (HEADER + "10,1e-8,0\n12,2e-8,\n", {}, "row 3, column 'R': is empty"),
        (HEADER + "10,1e-8,0\n", {"stress_ratio": 0.1}, "holds 0, and --stress-ratio says 0.1"),
        (HEADER + "10,1e-8,0\n12,2e-8,0\n", {}, "at least 3 points"),
        (HEADER + "10,1e-4,0\n12,2e-4,0\n14,0,0\n", {}, "0 of its rates lie between"),
        (HEADER + "10,3e-8,0\n12,2e-8,0\n14,1e-8,0\n", {}, "does not rise"),
        (HEADER + "10,1e-8,0\n10,2e-8,0\n14,5e-8,0.5\n14,6e-8,0.5\n", {}, "hardly varies"),
    ],
)
def test_refuses_a_table(tmp_path, text, options, message):
    assert message in refusal(calibrated, tmp_path, text, **options)


@pytest.mark.parametrize(("least", "message"), [("1e-8", "with its unit"), ("1 mm/cycle", "must be below --max-rate")])
def test_refuses_a_range_of_rates(least, message):
    assert message in refusal(read_window, least, None)


def test_the_row_joins_a_file_without_gamma_and_gives_back_the_rates(tmp_path):
    write_row(tmp_path / "mine.csv", "Al 2024-T3", {"paris_c": 8e-11, "paris_m": 2.9, "crack_step": 0.2})
    saved(tmp_path, as_table(points([0.1, 0.5])))
    done = run_cli("calibrate", "table.csv", "--name", "Ti-6Al-4V", "--to", "mine.csv", cwd=tmp_path)
    assert "30 of 30 points" in done.stdout and "rates give no crack step" in done.stdout
    catalogue = read_catalogue(tmp_path / "mine.csv", builtin_catalogue())
    titanium = catalogue["Ti-6Al-4V"]
    assert (titanium.walker_gamma, titanium.paris_r, titanium.paris_dk_min) == approx((0.6, 0.1, 10e6))
    assert titanium.paris_c * 15**titanium.paris_m == approx(walker(15, 0.1), rel=1e-5)
    assert catalogue["Al 2024-T3"].crack_step == approx(0.2e-3)
    assert "crack_step = 0.2 is gone" in write_row(tmp_path / "mine.csv", "Al 2024-T3", {"paris_m": 3})[0]


def test_the_command_asks_only_for_what_it_needs(tmp_path):
    rows = "".join(f"{k},{1e-11 * k**3},{1000 * k},{k * k / 50}\n" for k in (10, 12, 15, 20))
    both = saved(tmp_path, "dK [MPa√m],da/dN [m/cycle],cycles,crack [mm]\n" + rows)
    answer = json.loads(run_cli("calibrate", both, "--json").stdout)
    assert (answer["paris_m"], answer["paris_r"], answer["crack_step_mm"]) == (approx(3), None, None)
    done = run_cli("calibrate", both, "--name", "X", "--to", tmp_path / "row.csv")
    assert done.returncode == 2 and "--stress-ratio: is needed with --to" in done.stderr

    setup = ("--geometry", "constant", "--geometry-factor", 1, "--stress-range", "100 MPa")
    assert "--stress-ratio: is needed" in run_cli("calibrate", both, *setup).stderr
    from_records = json.loads(run_cli("calibrate", both, *setup, "--stress-ratio", 0, "--json").stdout)
    assert from_records["specimens"] == 1 and from_records.keys() <= answer.keys()
    assert "give --geometry" in run_cli("calibrate", saved(tmp_path, "cycles,crack [mm]\n0,1\n5,2\n")).stderr


def with_peaks(ratio, *columns):
    """A table of these columns of K, rounded as a report would print them."""
    delta_k = np.geomspace(10, 22, 15)
    values = {"dK": delta_k, "Kmax": delta_k / (1 - ratio), "Kmin": delta_k * ratio / (1 - ratio)}
    header = "".join(f"{name} [MPa√m]," for name in columns) + "da/dN [m/cycle]\n"
    rows = zip(*(values[name].round(2) for name in columns), walker(delta_k, ratio), strict=True)
    return header + "".join(",".join(map(str, row)) + "\n" for row in rows)


@pytest.mark.parametrize("ratio", [0.0, 0.1, 0.5, -1.0])
@pytest.mark.parametrize("columns", [("dK", "Kmax"), ("Kmin", "Kmax"), ("Kmax", "Kmin", "dK")])
def test_two_columns_of_k_give_the_stress_ratio(tmp_path, ratio, columns):
    rates, notes = read_rates(read_table(saved(tmp_path, with_peaks(ratio, *columns))))
    assert rates.has_ratio and set(rates.ratio) == {ratio}
    assert rates.delta_k == approx(np.geomspace(10e6, 22e6, 15), rel=2e-3)
    assert any("worked out from" in note for note in notes)


@pytest.mark.parametrize(("true", "stated", "doubts"), [(0.5, 0.1, 1), (0.0, -1.0, 1), (0.1, 0.1, 0), (-1.0, -1.0, 0)])
def test_a_stress_ratio_that_kmax_contradicts_is_doubted(tmp_path, true, stated, doubts):
    _, notes = read_rates(read_table(saved(tmp_path, with_peaks(true, "dK", "Kmax"))), stated)
    assert [f"give R = {true:.2f} in row 2" in note for note in notes if note.severity == "serious"] == [True] * doubts
