"""`--set`: any key of a spec, changed from the command line."""

import json

import pytest

import designer
from tests.promises.answers import printed
from tests.reader_support import refusal, saved
from tests.support import EXAMPLES

SPEC = """substrate = "4140"
part = { thickness = "20 mm" }
crack = { initial_depth = "0.5 mm" }
stack = { thickness = "2 mm" }
[[load]]
stress_range = "200 MPa"
[[load]]
stress_range = "100 MPa"
"""


@pytest.mark.parametrize(
    ("setting", "value", "expected"),
    [
        ("load[2].stress_range=80 MPa", lambda x: [load.stress_range for load in x.loads], [200e6, 80e6]),
        ("load[*].scale=2", lambda x: [load.stress_range for load in x.loads], [400e6, 200e6]),
        ("stack.thickness.max=3 mm", lambda x: (x.rules.thickness.min, x.rules.thickness.max), (2e-3, 3e-3)),
        ("stack.materials=316L, Inconel 625", lambda x: x.rules.materials, ("316L", "Inconel 625")),
        ('part.residual_stress."stellite 6"=-90 MPa', lambda x: x.part.residual_stress, {"Stellite 6": -90e6}),
        (
            "material.4140.toughness=33 MPa√m",
            lambda x: (x.substrate.toughness, x.catalogue["4140"].toughness),
            (33e6,) * 2,
        ),
        ("materials.4140.paris_c=1e-11", lambda x: "paris_c" in x.substrate.provenance, False),
        ("limits.min_life=1e5", lambda x: x.limits.min_life, 1e5),
        ("substrate=316L", lambda x: x.substrate.name, "316L"),
    ],
)
def test_each_kind_of_key_is_reached(tmp_path, setting, value, expected):
    assert value(designer.read_spec(saved(tmp_path, SPEC, "spec.toml"), [setting])) == expected


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("crack.initial_dept=1 mm", "--set crack.initial_dept: unknown key. Did you mean 'initial_depth'?"),
        ("crack.initial_depth=1 MPa", "--set crack.initial_depth: 'MPa' is not a unit of length"),
        ("crack.initial_depth=30 mm", "--set crack.initial_depth: must be less than"),
        ("load.stress_range=1 MPa", "the spec has 2 loads"),
        ("load[3].cycles=1", "the spec has 2 loads"),
        ("material.4140.toughnes=1", "Did you mean 'toughness'?"),
        ("material.4141.poisson=0.3", "Did you mean '4140'?"),
        ("substrate.name=x", "no table"),
        ("substrate", "is not KEY=VALUE"),
    ],
)
def test_a_bad_setting_is_named(tmp_path, setting, message):
    assert message in refusal(designer.read_spec, saved(tmp_path, SPEC, "spec.toml"), [setting])


def test_results_record_what_was_set(tmp_path):
    command = ["evaluate", str(EXAMPLES / "shaft.toml"), "--stack", "bare", "--set", "load.stress_range=280 MPa"]
    assert json.loads(printed([*command, "--json", "--out", str(tmp_path)]))["set"] == {"load.stress_range": "280 MPa"}
    assert designer.read_saved(tmp_path / "S1.json").problem.settings == (("load.stress_range", "280 MPa"),)
