"""Counted spectra and typed loads, in each of their forms."""

import math

import numpy as np
import pytest
from pytest import approx

from designer.models.registry import run_model
from tests.load_records import life_under, problem_under
from tests.reader_support import refusal, saved

TUBE = {"shape": "tube", "diameter": "200 mm", "thickness": "20 mm"}


def ends(problem):
    return np.array([(load.min_stress / 1e6, load.max_stress / 1e6, load.cycles) for load in problem.loads])


@pytest.mark.parametrize(
    "text",
    [
        "range [MPa],mean [MPa],cycles\n200,100,10\n100,150,500",
        "Count;Stress amplitude (MPa);Mean stress (MPa)\n10;100;100\n500;50;150",
        "S_a [MPa],S_m [MPa],count\n100,100,10\n50,150,500",
        "Δσ [MPa],R,cycles\n200,0,10\n100,0.5,500",
        "Smax [MPa],R,cycles\n200,0,10\n200,0.5,500",
        "Min [MPa],Max [MPa],Cycles\n0,200,10\n100,200,500",
        "min [MPa],max,range,cycles\n0,200,200,10\n100,200,100,500",
        "from [MPa],to [MPa],cycles\n200,0,4\n0,200,6\n100,200,500",
        "from\\to [MPa],0,100,200\n0,,,4\n100,0,0,500\n200,6,,",
        "Stress range Δσ [MPa],Stress ratio (R),count\n200,0,10\n100,0.5,500",
        "Peak-to-peak [MPa],Mean stress σm [MPa],R-ratio,count\n200,100,0,10\n100,150,0.5,500",
        "Mean (columns) / Range (rows) [MPa],100,150,Total\n100,0,500,500\n200,10,0,10",
        "range/R [MPa],0,0.5\n100,0,500\n200,10,0",
        "Gauge 3\nrange/mean [MPa];100;150\n100;0;500\n200;10;0",
        "mean \\ amplitude (MPa),50,100\n100,,10\n150,500,",
    ],
)
def test_forms_of_one_spectrum(tmp_path, text):
    found = ends(problem_under({"spectrum": saved(tmp_path, text)}))
    assert found == approx(np.array([(0, 200, 10), (100, 200, 500)]), abs=1e-6)


@pytest.mark.parametrize(
    ("text", "keys", "message"),
    [
        ("min [MPa],max [MPa],cycles\n0,200,1\n300,200,5", {}, "row 3, column 'min [MPa]'"),
        ("min [MPa],max [MPa],range [MPa],cycles\n0,200,100,1", {}, "disagrees"),
        ("range [MPa],mean [MPa],cycles\n200,,1", {}, "row 2, column 'mean [MPa]': is empty"),
        ("range [MPa],cycles\n9,1\n8,2\n7,3\n6,4", {}, "looks like row numbers"),
        ("range [MPa],mean [MPa],R,count\n200,0,0.6,10", {}, "column 'R': disagrees"),
        ("Range [ksi] / Mean [MPa],100\n10,5", {}, "names two units"),
        ("Cumulative cycles,range [MPa]\n1,200\n50,100", {}, "differences"),
        ("stress [MPa],cycles\n200,1", {}, "says what it holds"),
        ("range [MPa],R,cycles\n200,0,1", {"stress_ratio": 0.1}, "load.stress_ratio: is not used"),
        ("range [MPa],R,cycles\n200,0,1", {"scale": "3 MPa"}, "has its own unit"),
        ("range [MPa],R,cycles\n200,0,1", {"stress_range": "3 MPa"}, "load.stress_range: cannot stand beside"),
    ],
)
def test_bad_spectra(tmp_path, text, keys, message):
    assert message in refusal(problem_under, {"spectrum": saved(tmp_path, text), **keys})


def test_a_spectrum_without_means_takes_the_spec_s_or_says_so(tmp_path):
    load = {"spectrum": saved(tmp_path, "amplitude [MPa],cycles\n100,7")}
    assert ends(problem_under(load | {"stress_ratio": -1})) == approx(np.array([(-100, 100, 7)]))
    assert [note.severity for note in problem_under(load).notes] == ["serious"]


def test_pressure_is_read_in_bar(tmp_path):
    for load in (
        {"history": saved(tmp_path, "pressure (bar)\n10\n300\n10", "a.csv")},
        {"spectrum": saved(tmp_path, "min [bar],max [bar],cycles\n10,300,1", "b.csv"), "kind": "pressure"},
        {"min_pressure": "10 bar", "max_pressure": "30 MPa"},
    ):
        problem = problem_under(load, part=TUBE)
        assert problem.load.kind == "pressure" and ends(problem) == approx(np.array([(1, 30, 1)]))


@pytest.mark.parametrize(
    "load",
    [
        {"stress_amplitude": "80 MPa", "mean_stress": "120 MPa"},
        {"min_stress": "40 MPa", "max_stress": "200 MPa"},
        {"max_stress": "200 MPa", "stress_ratio": 0.2},
        {"stress_range": "160 MPa", "mean_stress": "120 MPa"},
    ],
)
def test_forms_of_one_typed_load(load):
    assert ends(problem_under(load)) == approx(np.array([(40, 200, 1)]))


@pytest.mark.parametrize(
    ("load", "message"),
    [
        ({"stress_amplitude": "80 MPa"}, "needs a mean_stress or a stress_ratio"),
        ({"min_stress": "9 MPa", "max_stress": "1 MPa"}, "give no cycle"),
        ({"stress_range": "9 MPa", "stress_ratio": 0, "mean_stress": "1 MPa"}, "is one too many"),
        ({"stress_range": "9 MPa", "column": 2}, "only beside a history"),
    ],
)
def test_bad_typed_loads(load, message):
    assert message in refusal(problem_under, load)


@pytest.mark.parametrize("peak", [0, -20])
def test_compression_grows_a_crack_only_where_residual_tension_opens_it(peak):
    def stressed(stress):
        part = {"thickness": "200 mm", "substrate_residual_stress": [[f"{x} mm", f"{stress} MPa"] for x in (0, 3)]}
        return {"part": part, "crack": {"initial_depth": "1 mm", "final_depth": "2 mm"}}

    load = {"min_stress": f"{peak - 150} MPa", "max_stress": f"{peak} MPa"}
    assert life_under(load) == math.inf
    raised = {"min_stress": f"{peak + 50} MPa", "max_stress": f"{peak + 200} MPa"}
    assert life_under(load, **stressed(200)) == approx(life_under(raised, **stressed(0)), rel=0.03)  # the wall balances


@pytest.mark.parametrize(
    ("keys", "amplitude"),
    [
        ({"mean_correction": "goodman", "strength": "500 MPa"}, 100 / (1 - 125 / 500)),
        ({"mean_correction": "gerber", "strength": "500 MPa"}, 100 / (1 - (125 / 500) ** 2)),
        ({"mean_correction": "swt"}, math.sqrt(225 * 100)),
        ({"mean_correction": "walker", "gamma": 0.8}, 225**0.2 * 100**0.8),
        ({"mean_correction": "swt", "reference_ratio": 25 / 225}, 100),
        ({}, 100),
    ],
)
def test_miner_corrects_for_the_means_where_it_is_told_how(tmp_path, keys, amplitude):
    curve = {"reference_amplitude": "100 MPa", "reference_cycles": 1e6, "slope": 5}
    result = run_model("miner", curve | keys | {"history": saved(tmp_path, "stress [MPa]\n25\n225\n25")})
    assert result.mean == approx(1e6 * (100 / amplitude) ** 5)
    assert any("not used" in warning for warning in result.warnings) == (not keys)
