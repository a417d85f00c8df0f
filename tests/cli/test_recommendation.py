"""The decision that `design` leads with, and how sure it says that is."""

import json
import re
import shlex
import shutil
from importlib.metadata import version

import pytest

import designer
from tests.support import EXAMPLES, ROOT, run_cli

COLUMNS = (
    "name,density [kg/m^3],modulus [GPa],poisson,strength [MPa],toughness [MPa*m^0.5],"
    "paris_c [m/cycle @ MPa*m^0.5],paris_m,paris_r,walker_gamma,crack_step [mm]"
)
SPEC = """
catalogue = "materials.csv"
synergy = "synergy.csv"
substrate = "Base"
part = { thickness = "20 mm", residual_stress = { Clad = "0 MPa" } }
load = { stress_range = "200 MPa" }
crack = { initial_depth = "0.3 mm" }
stack = { thickness = "2 mm", step = "1 mm", surface = "Clad", max_layers = 1 }
"""


def test_the_readme_shows_what_the_example_prints_and_it_fits_a_small_terminal(monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    done = run_cli("design", EXAMPLES / "shaft.toml", "--time-limit", "inf")
    progress = re.compile(r"\(\d+ s\)$")  # only on a slow machine
    lines = [line.rstrip() for line in (done.stdout + done.stderr).splitlines() if not progress.search(line)]
    assert len(lines) <= 60
    assert max(map(len, lines)) <= 80
    assert any("bare part" in line for line in lines[:25])
    shown = re.search(r"```text\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1]
    assert shown in "\n".join(lines)
    assert "Estimated values" not in done.stderr


def test_the_tutorial_runs_and_says_what_it_shows(tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")
    commands = [shlex.split(line)[1:] for line in page.splitlines() if line.startswith("coatwright ")]
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    runs = [run_cli(*command, cwd=tmp_path) for command in commands]
    assert [run.returncode for run in runs] == [0] * 8, [run.stderr for run in runs]
    spec = (EXAMPLES / "coupons" / "repair.toml").read_text(encoding="utf-8")
    assert all(run.stdout.splitlines()[-1].strip() in spec for run in runs[5:7])
    for figure in re.findall(
        r"[\d.]+ times the bare part's|cautious gain is ×[\d.]+\d", " ".join(runs[7].stdout.split())
    ):
        assert figure in " ".join(page.split())
    said = " ".join(runs[2].stdout.split())
    assert "No coat surely outlasts the bare part. This stack risks least." in said
    assert "Measure first: residual stress of Stellite 6 ([part.residual_stress]); growth rate of 4140" in said
    assert "The longest life found leans on the growth rate of Inconel 718 as-deposited." in said
    saved = json.loads((tmp_path / "out" / "result.json").read_text(encoding="utf-8"))
    one, two, three, _ = saved["recommendation"]["best_by_layer_count"]
    assert 0.22 < one["life_over_bare"] < 0.28 and two["life_over_bare"] < 1
    assert three["cautious_over_bare"] < two["cautious_over_bare"] > saved["designs"][0]["cautious_over_bare"]
    assert saved["recommendation"]["design"]["life_cycles"] == two["life_cycles"]
    sheet = (tmp_path / "sheet.html").read_text(encoding="utf-8").lower()
    assert all(words in sheet for words in ("cladding", "heat treatment", "residual stress", "55.2 mm"))
    assert (tmp_path / "out" / "report.html").exists()
    again = designer.read_saved(tmp_path / "out" / "result.json").recommendation
    assert again.entry.design.life == two["life_cycles"]
    assert list(again.sensitivity.measure) == saved["recommendation"]["sensitivity"]["measure"]


@pytest.mark.parametrize(
    ("times_slower", "words"),
    [(10, "keeps its lead over bare"), (2, "could lose its lead over bare"), (0.8, "trails bare, but could lead")],
)
def test_the_estimate_that_can_cost_the_lead_is_named(times_slower, words, tmp_path):
    """The only estimate is the cladding's growth rate, which is varied by a factor of 3."""
    rows = [f"{COLUMNS},paris_c_basis", "Base,7800,200,0.3,900,80,1e-11,3,0,0.5,0.1,printed"]
    rows.append(f"Clad,7800,200,0.3,900,80,{1e-11 / times_slower},3,0,0.5,0.1,estimate")
    (tmp_path / "materials.csv").write_text("\n".join(rows))
    (tmp_path / "synergy.csv").write_text("upper,lower,compatible\nClad,Base,yes\n")
    (tmp_path / "spec.toml").write_text(SPEC)
    shown = run_cli("design", "--nominal", cwd=tmp_path).stdout
    assert words in shown
    assert "growth rate of Clad" in " ".join(shown.partition("Measure first:")[2].partition("\n!")[0].split())
    found = json.loads(run_cli("design", "--nominal", "--json", cwd=tmp_path).stdout)["recommendation"]["sensitivity"]
    assert found["lead_over_bare"]["reversed_by"] == ([] if times_slower == 10 else ["growth rate of Clad"])
    for key, factor in (("life_cycles_min", 3), ("life_cycles_max", 1 / 3)):
        (tmp_path / "materials.csv").write_text(
            "\n".join(rows).replace(f"{1e-11 / times_slower},", f"{1e-11 / times_slower * factor},")
        )
        (edited,) = designer.evaluate(designer.read_spec(tmp_path / "spec.toml"), "Clad: 2 mm").designs
        assert found[key] == pytest.approx(edited.life, rel=1e-6)


def test_minor_notices_fold_and_verbose_has_them_all():
    spec = EXAMPLES / "peened-rod.toml"
    brief, verbose = run_cli("design", spec), run_cli("design", spec, "--verbose")
    assert "! A channel crack can run along WC-CoCr" in brief.stdout
    assert re.search(r"^\d+ more notices \(estimated values", brief.stderr, re.MULTILINE)
    for warning in json.loads(run_cli("design", spec, "--json").stdout)["warnings"]:
        assert warning in " ".join(verbose.stderr.split())


def test_version():
    assert version("coatwright") in run_cli("--version").stdout
