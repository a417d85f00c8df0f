"""The models' warnings keep their codes and values, and a plugin may still give plain text."""

from dataclasses import replace

import pytest

from designer.core.model_result import ModelResult
from designer.models.registry import run_model
from materials.material import Provenance
from materials.notice import serious, worded
from tests.model_support import ceramic, design_of, metal
from tests.models.parts import CLAD, part_of
from tests.support import ROOT

RANDOM = {"frequency": "10 Hz", "correlation_time": "60 s"}
FIBRES = {"layer": "1", "fibres": 9, "gamma": 2, "reference_stress": "100 MPa", "tau0": "1 s"}
WEIBULL = {"weibull_modulus": 10.0, "weibull_scale": 3e8, "weibull_volume": 1e-8}
COATING = design_of((ceramic("Oxide", **WEIBULL), 1.5), (metal("A"), 2))
MANUAL = (ROOT / "docs" / "failure-models.md").read_text(encoding="utf-8")


def notice_of(result, code):
    (notice,) = (notice for notice in result.notices if notice.code == code)
    return notice


@pytest.mark.parametrize(
    ("name", "parameters", "codes"),
    [
        ("markov", {"toward": "surface"}, ["assumption", "no-credit"]),
        ("miner", {}, ["assumption", "no-credit"]),
        ("inspection", {"depth": "2 mm", "cycles": 1e8}, ["no-credit", "assumption", "assumption"]),
        ("weakest-link", {"area": "1 m^2"}, ["extrapolated"]),
        ("bundle", FIBRES | {"griffith_stress": "1 GPa"}, ["extrapolated", "assumption"]),
        ("bundle", FIBRES | {"griffith_stress": "1 MPa"}, ["no-life"]),
        ("random-load", RANDOM, ["no-credit", "assumption", "assumption"]),
    ],
)
def test_each_warning_has_a_code_that_the_manual_lists(name, parameters, codes):
    result = run_model(name, parameters, COATING)
    assert [notice["code"] for notice in result.as_json()["notices"]] == codes
    for notice in result.notices:
        assert f"| `{notice.code}` | {notice.severity} |" in MANUAL


def test_a_notice_keeps_its_values_in_si():
    notice = run_model("random-load", RANDOM, COATING).notices[1]
    assert notice == "The root mean square amplitude is taken to be the spec's, 50.0 MPa."
    assert notice.values == {"amplitude": 50e6}


def test_a_notice_of_the_design_keeps_its_code_under_the_spectrum():
    result = run_model("miner", {"ranges": "400 MPa", "counts": 1}, design_of((metal("A", toughness=40e6), 5)))
    notice = notice_of(result, "fracture")
    assert (notice.severity, notice.subject) == ("serious", "layer 1")
    assert notice.startswith("At the largest range, 400 MPa: A (layer 1) fractures")


def test_a_page_can_name_keys_and_layers_in_its_own_way():
    guessed = {key: Provenance("estimate", "") for key in ("weibull_modulus", "weibull_scale")}
    result = run_model("weakest-link", {"area": "1 cm^2"}, design_of((ceramic("C", **WEIBULL, provenance=guessed), 2)))
    estimates = notice_of(result, "estimates")
    assert estimates == "Estimated, not measured, for C: weibull_modulus, weibull_scale."
    assert worded(estimates, lambda name: name.value[8:]) == "Estimated, not measured, for C: modulus, scale."

    fracture = notice_of(run_model("random-load", RANDOM, part_of((replace(CLAD, toughness=12e6), 1))), "fracture")
    assert fracture.subject == "layer 1"
    assert worded(fracture, lambda name: f"step {name.value}").startswith("Clad (step 1) is fractured")


def test_plain_text_is_taken_as_it_stands():
    text = "Braces {stay}, and so do `backticks`."
    found = ModelResult(warnings=[text]).with_warnings(serious("mine", "Own.")).as_json()
    assert found["warnings"] == [text, "Own."]
    assert [(x["code"], x["severity"]) for x in found["notices"]] == [("model", "minor"), ("mine", "serious")]
