"""Small inputs that once gave a wrong result or a wrong refusal. Their right lives come from a separate integration."""

import json
import shlex
import shutil
from pathlib import Path

import pytest
from pytest import approx

from materials.errors import InputError
from materials.readers.catalogue import read_catalogue
from tests.promises.answers import printed

MINER = '"reference_range=200 MPa" reference_cycles=1e6 slope=3'
UNITS = '--units "m/cycle @ MPa√m"'
OF_THE_INTEGRATION = 0.03


@pytest.fixture(autouse=True)
def among_the_inputs(tmp_path, monkeypatch):
    shutil.copytree(Path(__file__).parent / "inputs", tmp_path, dirs_exist_ok=True, copy_function=shutil.copyfile)
    monkeypatch.chdir(tmp_path)


def run(command):
    return json.loads(printed([*shlex.split(command), "--json"]))


def bare(spec):
    return run(f"evaluate {spec} --stack bare")["designs"][0]


def serious(answer):
    pairs = zip(answer["warnings"], answer["notices"], strict=True)
    return " ".join(text for text, notice in pairs if notice["severity"] == "serious")


@pytest.mark.parametrize(
    ("arguments", "ratio", "gamma"),
    [
        (f"hash-rates.txt {UNITS} --stress-ratio 0.5", 0.5, None),
        ("rates-reversed.csv", 0.1, None),
        ("rates-two-materials.csv --where Material=4140", 0.1, None),
        ('rates-applied.csv --stress-ratio 0.1 --role "ΔK applied=Delta K"', 0.1, None),
        ("rates-logged-ratio.csv", 0.1, None),
        ("rates-wide.csv", 0.1, 0.6),
        (f"rates-lookup.txt {UNITS}", 0.1, 0.6),
        ("rates-kmax.csv", 0.5, None),
        ("rates-log.csv --stress-ratio 0.1", 0.1, None),
        ("rates-us.csv --stress-ratio 0.1", 0.1, None),
    ],
)
def test_rates_give_the_constants_that_they_were_made_from(arguments, ratio, gamma):
    found = run(f"calibrate {arguments}")
    assert (found["paris_c"], found["paris_m"]) == approx((7e-12, 3), rel=0.01, abs=0)
    assert (found["paris_r"], found["walker_gamma"]) == (ratio, gamma and approx(gamma, abs=0.005))


def test_two_materials_are_not_pooled():
    with pytest.raises(InputError, match='--where "Material=4140"'):
        run("calibrate rates-two-materials.csv --name 4140 --to row2.csv")


@pytest.mark.parametrize(
    ("file", "life"),
    [("hash-spectrum.txt", 27_527_473), ("spectrum-numbered.csv", 6_530_612), ("spectrum-min-max.csv", 13_648_649)],
)
def test_spectra(file, life):
    assert run(f"model miner spectrum={file} {MINER}")["mean"] == approx(life, abs=1)


def test_lives_under_a_remark_sign():
    (weibull,) = (fit for fit in run("fit hash-lives.txt")["fits"] if fit["distribution"] == "weibull")
    assert (weibull["parameters"]["shape"], weibull["parameters"]["scale"]) == approx((3.284, 225_890), rel=2e-4)


@pytest.mark.parametrize(
    ("spec", "life"),
    [("compressive-load.toml", 209_600), ("amplitude.toml", 992_900), ("inch-fraction.toml", 103_300)],
)
def test_specs_as_people_type_them(spec, life):
    assert bare(spec)["life_cycles"] == approx(life, rel=OF_THE_INTEGRATION)


def test_a_stress_for_the_substrate_is_not_dropped_in_silence():
    assert "substrate_residual_stress" in serious(run("evaluate substrate-stress.toml --stack bare"))


def test_reversed_tests_give_no_gamma():
    run("calibrate rates-reversed.csv --name Base --to row.csv")
    assert bare("reversed.toml")["life_cycles"] == approx(165_200, rel=OF_THE_INTEGRATION)


def test_measured_growth_overrules_a_built_in_threshold():
    run(
        'calibrate rates-below-threshold.csv --stress-ratio 0.1 --min-rate "1e-10 m/cycle" --name 316L --to row-316.csv'
    )
    assert bare("below-threshold.toml")["life_cycles"] == approx(2_940_000, rel=OF_THE_INTEGRATION)


def test_an_own_threshold_above_measured_growth_is_doubted():
    columns = "name,paris_dk_min [MPa*m^0.5],threshold [MPa*m^0.5],fatigue_limit [MPa]"
    Path("row-316.csv").write_text(f"{columns}\n316L,2,3.3,300\n", encoding="utf-8")
    assert "lies above growth that was measured" in serious(run("evaluate below-threshold.toml --stack bare"))


def test_a_cold_treatment_keeps_its_minus_sign():
    run("design cryo.toml --out o")
    printed(["export", "o/recommended.json", "--to", "sheet.html"])
    assert "-196 °C 24 h" in Path("sheet.html").read_text(encoding="utf-8")


def test_a_list_of_processes_keeps_a_layer_from_a_shop_without_them():
    design = run("design two-processes.toml")["recommendation"]["design"]
    assert design["layers"] == [{"material": "Clad", "thickness_mm": 1.0}]
    assert design["life_cycles"] == approx(141_300, rel=OF_THE_INTEGRATION)


def test_every_process_of_a_material_is_searched():
    (design,) = run("design plated-nickel.toml --objective mass")["designs"]
    assert design["layers"] == [{"material": "Ni", "thickness_mm": 0.1}]


def test_a_found_crack_gets_no_more_than_the_growth_from_its_depth():
    answer = run('evaluate found-crack.toml --stack bare --model inspection "depth=2 mm" cycles=4e7')
    assert answer["designs"][0]["models"]["inspection"]["mean"] == approx(601_000, rel=0.005)


def test_the_limit_of_a_treatment_is_read():
    (material,) = run("materials list treatment-limit.csv")["materials"]
    assert material["name"] == "Base" and not run("materials list treatment-limit.csv")["warnings"]
    assert read_catalogue("treatment-limit.csv")["Base"].max_treatment_temperature == approx(873.15)


def test_many_alloys_of_one_family_give_a_stack():
    assert run("design many-alloys.toml --time-limit 8 --objective life --nominal")["designs"][0]["life_cycles"] > 0
