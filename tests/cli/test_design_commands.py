"""The commands on a spec, run as users run them."""

import json
import shutil
import signal
import subprocess
import sys
from contextlib import chdir

import pytest

from tests.promises.answers import printed
from tests.support import CASES, EXAMPLES, ROOT, run_cli

PLAIN = CASES / "plain" / "spec.toml"
COATING = EXAMPLES / "coating-only.toml"
STIFF_ON_SOFT = """
substrate = "Al 7075-T6"
load = { stress_range = "110 MPa", stress_ratio = 0.1 }
stack = { step = "0.1 mm", thickness = { min = "2 mm", max = "3 mm" }, max_layers = 3, surface = "WC-Co" }
limits = { min_life = 90000 }
[crack]
initial_depth = "0.4 mm"
"""
FIGURES = ["life_cycles", "variance_cycles2", "specific_strength_knm_per_kg", "mass_kg_per_m2", "cost_per_m2"]
FIGURES += ["force_n_per_mm", "delamination", "layers", "life_1_percent_cycles"]


def document(*args, cwd="."):
    with chdir(cwd):
        return json.loads(printed([*map(str, args), "--json"]))


def figures(design):
    return {key: design[key] for key in FIGURES}


@pytest.fixture(scope="module")
def front(tmp_path_factory):
    """A saved front, and what the terminal showed of it."""
    folder = tmp_path_factory.mktemp("front")
    done = run_cli("pareto", PLAIN, "--out", folder, "--rank", "markov", "p=1e-6")
    assert done.returncode == 0, done.stderr
    return folder / "result.json", done.stdout


def test_init_replaces_no_file(tmp_path):
    assert "coatwright init" in run_cli("design", cwd=tmp_path).stderr
    (tmp_path / "spec.toml").write_text("mine")
    assert run_cli("init", cwd=tmp_path).returncode == 2
    assert (tmp_path / "spec.toml").read_text() == "mine"


@pytest.mark.parametrize("example", sorted(EXAMPLES.glob("*.toml")), ids=lambda path: path.stem)
def test_an_example_gives_three_designs_and_a_recipe_that_evaluates_alike_elsewhere(example, tmp_path):
    found = document("design", example, "--out", tmp_path / "out")
    assert [design["objective"] for design in found["designs"]] == ["life", "variance", "specific-strength"]
    assert all(design["life_cycles"] > 0 for design in found["designs"])
    (tmp_path / "empty").mkdir()
    shutil.copy(tmp_path / "out" / "recommended.json", tmp_path / "empty" / "recipe.json")
    (again,) = json.loads(run_cli("evaluate", "recipe.json", "--json", cwd=tmp_path / "empty").stdout)["designs"]
    assert figures(again) == figures(found["recommendation"]["design"])


def test_both_solvers_prove_the_papers_problem():
    by_dp, by_milp = (document("design", COATING, "--solver", solver)["designs"] for solver in ("dp", "milp"))
    assert [(design["solver"], design["status"]) for design in by_dp] == [("dp", "optimal")] * 3
    assert [(design["solver"], design["status"]) for design in by_milp] == [("milp", "optimal")] * 3
    assert list(map(figures, by_dp)) == list(map(figures, by_milp))


def test_json_is_the_same_for_the_same_input():
    first, second = (run_cli("pareto", PLAIN, "--objectives", "life,cost", "--json").stdout for _ in range(2))
    assert first == second
    assert str(CASES) not in first
    assert (json.loads(first)["complete"], len(json.loads(first)["designs"])) == (True, 16)


def test_design_gives_its_gain_over_the_best_single_layer(tmp_path):
    spec = COATING.read_text().replace("surface =", "# surface =")
    (tmp_path / "spec.toml").write_text(spec)
    (design,) = document("design", "--objective", "life", cwd=tmp_path)["designs"]
    gain = design["life_cycles"] / design["single_layer"]["life_cycles"]
    assert design["gain_over_single_layer"] == pytest.approx(gain)
    shown = run_cli("design", "--objective", "life", "--verbose", cwd=tmp_path).stdout
    assert f"life +{100 * (gain - 1):.2g} %" in shown


def test_a_front_shows_ten_designs_and_is_ranked_by_a_model(front):
    path, shown = front
    designs = json.loads(path.read_text())["designs"]
    winner = max(designs, key=lambda design: design["models"]["markov"]["mean"])
    assert "best by markov" in winner["labels"]
    assert "181 designs, complete" in shown
    assert all(label in shown for label in ("longest life", "balanced", "best 1 % life", "ranking 181 designs"))


def test_ids_of_a_saved_front_work_in_compare_and_evaluate(front):
    path, _ = front
    saved = {design["id"]: figures(design) for design in json.loads(path.read_text())["designs"]}
    compared = document("compare", path, "--stack", "P77", "--stack", "p3", "--stack", "M04: 1 mm")["designs"]
    assert [design["id"] for design in compared] == ["P77", "P3", "S3"]
    assert [figures(design) for design in compared[:2]] == [saved["P77"], saved["P3"]]
    for arguments in ((PLAIN, "--stack", f"{path}#P77"), (f"{path}#P77",)):
        assert [figures(design) for design in document("evaluate", *arguments)["designs"]] == [saved["P77"]]


def test_compare_shows_differences_from_the_first():
    done = run_cli("compare", PLAIN, "--stack", "M04: 1 mm", "--stack", "M04: 1.5 mm", "--model", "markov")
    assert "S1 (reference)" in done.stdout
    assert "5.81 (+50 %)" in done.stdout  # 1.5 mm at 3875 kg/m³
    assert "Model markov" in done.stdout


def test_a_stack_that_breaks_rules_is_evaluated_with_a_warning_for_each():
    stack = "M03: 0.13 mm, M03: 1.3 mm, M00: 1 mm, M01: 0.2 mm, M00: 0.2 mm"
    found = document("evaluate", CASES / "mass-and-cost" / "spec.toml", "--stack", stack)
    assert found["designs"][0]["life_cycles"] > 0
    rules = ["stack.thickness", "stack.max_layers", "stack.layer_thickness", "stack.step", "stack.surface"]
    for rule in [*rules, "the synergy table", "the rule that neighbouring layers differ", "limits.max_cost"]:
        assert any(warning.startswith(f"Breaks {rule}") for warning in found["warnings"]), rule


def test_a_model_table_in_the_spec_runs_and_the_command_line_overrides_it(tmp_path):
    (tmp_path / "spec.toml").write_text(COATING.read_text() + "[models.markov]\np = 1e-4\n")
    command = "evaluate", tmp_path / "spec.toml", "--stack", "Stellite 6: 0.6 mm, Inconel 718: 2 mm"
    (withdrawn,), (kept,) = document(*command)["designs"], document(*command, "markov.p=0")["designs"]
    assert withdrawn["models"]["markov"]["mean"] < 1e4
    assert kept["models"]["markov"]["mean"] == pytest.approx(kept["life_cycles"])


def test_verify_checks_given_stacks_and_a_search_gains_rivals():
    (checked,) = document("verify", PLAIN, "--stack", "M00: 2 mm")["designs"]
    assert checked["life_cycles_fe"] == pytest.approx(checked["life_cycles"], rel=0.02)  # no mismatch
    assert len(checked["profile"]["depth_mm"]) == len(checked["profile"]["delta_k_fe"]) > 10
    designs = document("design", COATING, "--objective", "life", "--verify")["designs"]
    assert len({tuple(layer["material"] for layer in d["layers"]) for d in designs}) == len(designs) == 8
    assert "best of those checked" in max(designs, key=lambda design: design["life_cycles_fe"])["labels"][-1]


def test_verifying_a_front_adds_nothing_to_it():
    spec = CASES / "mass-and-cost" / "spec.toml"
    found = document("pareto", spec, "--objectives", "life,specific-strength", "--verify")
    assert found["complete"]
    assert ["life_cycles_fe" in design for design in found["designs"]] == [True] * 3


def test_a_finite_element_life_under_the_limit_is_flagged_and_another_crack_gets_no_verdict(tmp_path):
    spec = STIFF_ON_SOFT
    command = "evaluate", tmp_path / "spec.toml", "--stack", "WC-Co: 0.2 mm, Al 2024-T3: 2.2 mm", "--verify"
    (tmp_path / "spec.toml").write_text(spec)
    done = run_cli(*command)
    assert "overstates" in done.stdout
    assert "misses limits.min_life" in done.stderr
    (tmp_path / "spec.toml").write_text(spec.replace("[crack]", "[crack]\ngeometry_factor = 0.73"))
    shown = run_cli(*command).stdout
    assert "for another shape" in shown
    assert "overstates" not in shown


def test_a_recipe_keeps_the_parameters_of_its_models_and_needs_none_of_their_files(tmp_path):
    (tmp_path / "loads.csv").write_text("range [MPa],count\n300,10\n200,500\n")
    stack = "--stack", "M04: 1 mm, M01: 1 mm"
    models = "--model", "markov", "p=1e-5", "--model", "miner", "spectrum=loads.csv"
    (first,) = document("evaluate", PLAIN, *stack, *models, "--out", "out", cwd=tmp_path)["designs"]
    again = document("evaluate", "S1.json", cwd=tmp_path / "out")
    assert again["designs"][0]["models"] == {"markov": first["models"]["markov"]}
    assert any("The model miner has no answer" in warning for warning in again["warnings"])


def test_a_saved_file_is_not_searched_or_replaced_by_one_design(front):
    path, _ = front
    before = path.read_bytes()
    assert "search from the spec" in run_cli("design", path.with_name("P1.json")).stderr
    assert run_cli("export", path.with_name("P1.json"), "--to", path).returncode == 2
    assert path.read_bytes() == before


def test_a_closed_pipe_loses_no_result(tmp_path):
    command = [sys.executable, "-m", "designer", "design", PLAIN, "--out", tmp_path]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        assert b"Traceback" not in process.stderr.read()
    assert (tmp_path / "report.html").exists()


def test_missing_data_is_named_where_it_decides_the_answer(tmp_path):
    spec = 'substrate = "4140"\nload.stress_range = "200 MPa"\ncrack.initial_depth = "0.2 mm"\n'
    (tmp_path / "spec.toml").write_text(spec + 'stack = { thickness = "1 mm", surface = "Mo", step = "0.25 mm" }')
    done = run_cli("design", "--verbose", "--out", "out", cwd=tmp_path)
    assert "variance: No scatter is counted in Mo" in done.stderr
    assert "variance:" not in run_cli("export", "out/life.json", "--to", "life.csv", cwd=tmp_path).stderr
    assert "half the longest" not in (tmp_path / "life.csv").read_text(encoding="utf-8")
    (tmp_path / "spec.toml").write_text(spec + 'stack = { thickness = "0.1 mm", surface = "316L" }')
    done = run_cli("design", cwd=tmp_path)
    assert "No stack allowed has any life" in done.stdout + done.stderr
    assert "No life can be predicted. 316L: the initial crack already passes through it" in done.stdout


def test_names_stay_text(tmp_path):
    for name in ("spec.toml", "materials.csv", "synergy.csv"):
        text = (CASES / "plain" / name).read_text()
        (tmp_path / name).write_text(text.replace("M04", "[red]x").replace("M07", "<b>x</b>").replace("M03", "=1+1"))
    for command in (["design"], ["pareto", "--objectives", "life,mass"]):
        shown = run_cli(*command, cwd=tmp_path).stdout
        assert all(name in shown for name in ("[red]x", "<b>x</b>", "=1+1"))


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["design", PLAIN, "--objective", "lief"], 2, "Did you mean 'life'?"),
        (["design", PLAIN, "--solver", "cbc"], 2, "choose auto, dp or milp"),
        (["design", PLAIN, "--time-limit", "-1"], 2, "positive number of seconds"),
        (["design", PLAIN, "--out", PLAIN], 2, "--out needs a folder"),
        (["design", PLAIN, "--model", "markof"], 2, "Did you mean 'markov'?"),
        (["design", PLAIN, "p=0.1"], 2, "no chosen model takes 'p'"),
        (["pareto", PLAIN, "--objectives", "life,life"], 2, "two or three different objectives"),
        (["evaluate", PLAIN], 2, "--stack"),
        (["evaluate", PLAIN, "--stack", "M04: -1 mm"], 2, "must be positive"),
        (["evaluate", PLAIN, "--stack", "missing.json"], 2, "missing.json"),
        (["evaluate", PLAIN, "--stack", "M05: 1 mm", "--model", "weakest-link", "area=1 cm^2"], 2, "M05"),
        (["compare", PLAIN, "--stack", "M04: 1 mm"], 2, "at least twice"),
    ],
)
def test_bad_arguments(arguments, status, words):
    done = run_cli(*arguments)
    assert (done.returncode, done.stdout) == (status, "")
    assert words in done.stderr
    assert "Traceback" not in done.stderr


def test_nothing_fits_exits_3(tmp_path):
    (tmp_path / "spec.toml").write_text(COATING.read_text() + "[limits]\nmin_life = 1e9\n")
    done = run_cli("design", "--out", "out", cwd=tmp_path)
    assert (done.returncode, done.stdout) == (3, "")
    assert "limits.min_life is 1,000,000,000 cycles, but the best reachable is" in done.stderr
    assert not (tmp_path / "out").exists()


INSIDE_HIGHS = """
import sys, highspy
from designer.cli import main
from designer.solvers.milp import solver as milp
from tests.plain_milp import minimise_plainly
milp.minimise = minimise_plainly  # a solve of many minutes
solve = highspy.Highs.solve
def announced(self):
    print("solving", file=sys.stderr, flush=True)
    return solve(self)
highspy.Highs.solve = announced
main()
"""


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
def test_ctrl_c_inside_highs_stops_and_writes_nothing(tmp_path):
    arguments = ["design", CASES / "medium-limited" / "spec.toml", "--solver", "milp", "--out", tmp_path / "out"]
    with subprocess.Popen(
        [sys.executable, "-c", INSIDE_HIGHS, *arguments],
        cwd=ROOT,
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),  # background jobs inherit it ignored
    ) as process:
        assert "solving\n" in process.stderr
        process.send_signal(signal.SIGINT)
        rest = process.stderr.read()
    assert (process.returncode, list(tmp_path.iterdir())) == (130, [])
    assert "Interrupted" in rest
    assert "solving" not in rest
    assert "Traceback" not in rest


def test_help_and_a_plain_design_import_only_what_they_need():
    def imported(*arguments):
        command = [sys.executable, "-X", "importtime", "-m", "designer", *arguments]
        lines = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stderr.splitlines()
        return {line.rpartition("|")[2].strip() for line in lines}

    assert not imported("--help") & {"numpy", "networkx", "pydantic", "pint"}
    designing = imported("design", EXAMPLES / "shaft.toml")
    assert "networkx" in designing
    assert not designing & {"scipy.stats", "scipy.optimize", "pulp", "matplotlib", "plotly", "skfem"}
