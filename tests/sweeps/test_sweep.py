"""Sweeps: each point is its single run, wherever it runs and however often it is interrupted."""

import csv
import json
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from pytest import approx

import designer
from designer.sweeps import sweeping
from designer.sweeps.axes import axes_of
from designer.sweeps.journal import JOURNAL
from tests.browser import BROWSER, chromium, opened
from tests.promises.answers import printed
from tests.reader_support import refusal, saved
from tests.support import run_cli

SPEC = """title = "<b>Plate</b>"
substrate = "4140"
part = { thickness = "20 mm", residual_stress = { "309L" = "0 MPa", "Inconel 625" = "0 MPa" } }
load = { stress_range = "200 MPa", stress_ratio = 0.1 }
crack = { initial_depth = "0.5 mm", buried_diameter = "none" }
stack = { thickness = "2 mm", step = "1 mm", max_layers = 1, materials = ["309L", "Inconel 625"] }
"""
STRESS = "part.residual_stress.Inconel 625"
COAT = "Inconel 625: 2 mm"


@pytest.fixture
def spec(tmp_path):
    return saved(tmp_path, SPEC, "spec.toml")


def answer(*arguments):
    return json.loads(printed([*map(str, arguments), "--json"]))


@pytest.mark.parametrize(
    ("text", "options", "values"),
    [
        ("k=200,250,300 MPa", {}, ("200 MPa", "250 MPa", "300 MPa")),
        ("k=0.1 mm..400 um", {"points": 4}, ("0.1 mm", "0.2 mm", "0.3 mm", "0.4 mm")),
        ("k=1..100 mm", {"points": 3, "log": True}, ("1 mm", "10 mm", "100 mm")),
        ("k=200...400 MPa", {"points": 2}, ("200 MPa", "400 MPa")),
        ("k=-1..0.5", {"points": 4}, ("-1", "-0.5", "0", "0.5")),
        ("substrate=4140,316L", {}, ("4140", "316L")),
        ('k=["a","b"],["c"]', {}, ('["a","b"]', '["c"]')),
    ],
)
def test_values(text, options, values):
    assert axes_of([text], options.get("points"), log="log" in options)[0].values == values


@pytest.mark.parametrize(
    ("vary", "points", "message"),
    [
        ("load.stres_range=1,2 MPa", None, "--vary load.stres_range: unknown key. Did you mean 'stress_range'?"),
        ("load.stress_range=100 MPa,2 mm", None, "--vary load.stress_range: 'mm' is not a unit of stress"),
        ("material.3166L.poisson=0.2,0.3", None, "--vary material.3166L.poisson: unknown material"),
        ("load.stress_range=100..200", None, "needs a unit"),
        ("material.316L.toughness=1,2 mm", None, "not a unit of stress intensity"),
        ("load.stress_range=100..100 MPa", None, "empty range"),
        ("load.stress_range=", None, "empty value"),
        ("load.stress_range=100..200 MPa", 10**9, "the limit is 10,000"),
    ],
)
def test_bad_input_is_refused_before_any_work(spec, tmp_path, vary, points, message):
    assert message in refusal(designer.sweep, spec, [vary], points=points, out=tmp_path / "out")
    assert not (tmp_path / "out").exists()


@pytest.mark.parametrize("command", [["design"], ["evaluate", "--stack", COAT]])
def test_each_point_equals_its_single_run(spec, command):
    vary = ["--vary", f"{STRESS}=-100,300 MPa", "--vary", "crack.initial_depth=0.3,0.6 mm"]
    points = answer("sweep", spec, *vary, *command[1:], "--jobs", 1)["points"]
    assert len(points) == 4
    for point in points:
        settings = [word for pair in point["set"].items() for word in ("--set", "=".join(pair))]
        assert point == answer(command[0], spec, *command[1:], *settings)


def test_the_result_is_the_same_wherever_it_runs(spec):
    from distributed import LocalCluster

    command = ["sweep", spec, "--vary", f"{STRESS}=-100..400 MPa", "--points", 3, "--json"]
    alone, two = (json.loads(run_cli(*command, "--jobs", jobs).stdout) for jobs in (1, 2))
    with LocalCluster(n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        # The workers are not in the spec's folder, so they cannot read it.
        on_dask = run_cli("sweep", spec.name, *command[2:], "--scheduler", cluster.scheduler_address, cwd=spec.parent)
    with ThreadPoolExecutor(2) as threads:
        on_threads = designer.sweep(spec, {STRESS: "-100..400 MPa"}, points=3, executor=threads).as_json()
    assert alone == two == json.loads(on_dask.stdout) == json.loads(json.dumps(on_threads))


def test_what_is_learned(spec):
    found = designer.sweep(spec, {STRESS: "-100..500 MPa"}, points=4)
    assert [x.stack for x in found.stretches] == [COAT, "309L: 2 mm"]
    lives = {
        stack: [
            designer.evaluate(designer.read_spec(spec, x["set"]), stack).designs[0].cautious.life for x in found.points
        ]
        for stack in (COAT, "309L: 2 mm")
    }
    best = list(map(max, *lives.values()))
    losses = {stack: max(1 - life / top for life, top in zip(own, best, strict=True)) for stack, own in lives.items()}
    assert found.least_loss[:2] == (min(losses, key=losses.get), approx(min(losses.values())))

    roots = designer.sweep(spec, {STRESS: "-100..500 MPa"}, points=3, stacks=[COAT]).break_even
    assert roots
    for root in roots:
        (design,) = designer.evaluate(designer.read_spec(spec, {STRESS: root.value}), COAT).designs
        assert getattr(design, root.gain) == approx(1, abs=2e-3) and not root.better_above


def test_given_stacks_are_compared_in_both_cases_and_keep_their_own_notices(spec, tmp_path):
    stacks, settings = [COAT, "Stellite 6: 2 mm"], {"part.residual_stress.Stellite 6": "0 MPa"}
    found = designer.sweep(spec, {STRESS: "0,500 MPa"}, stacks=stacks, settings=settings, out=tmp_path)
    gains = [[design["cautious_over_bare"] for design in point["designs"]] for point in found.points]
    losses = [max(1 - row[n] / max(row) for row in gains) for n in (0, 1)]
    assert found.least_cautious_loss[:2] == (stacks[losses.index(min(losses))], approx(min(losses)))
    assert any('in "Stellite 6: 2 mm", ' in text for text in found.warnings)
    assert not any("S1" in text or "S2" in text for text in found.warnings)
    with (tmp_path / "sweep.csv").open(encoding="utf-8-sig") as file:
        assert ["Stellite" in row["serious notices"] for row in csv.DictReader(file)] == [False, True] * 2


def test_a_point_where_nothing_fits_says_why(spec):
    found = designer.sweep(spec, {"limits.min_life": [1e3, 1e12], "crack.initial_depth": ["0.5 mm", "30 mm"]})
    causes = [point.get("error", "") for point in found.points]
    assert not causes[0] and "must be less than" in causes[1] and "limits.min_life" in causes[2]
    assert "3 of 4 points have no answer" in found.findings[-1]


@pytest.mark.skipif(os.name != "posix", reason="sends signals")
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_a_sweep_that_is_killed_goes_on_to_the_unbroken_result(spec, tmp_path, how):
    command = ["sweep", spec, "--vary", "load.stress_range=200..300 MPa", "--points", 24, "--stack", COAT]
    command += ["--jobs", 2, "--json"]
    journal, out = tmp_path / "out" / JOURNAL, ["--out", tmp_path / "out"]
    process = subprocess.Popen([sys.executable, "-m", "designer", *map(str, command + out)], stdout=subprocess.PIPE)
    while not (journal.exists() and journal.read_bytes().count(b"\n") > 3) and process.poll() is None:
        time.sleep(0.005)
    process.send_signal(getattr(signal, how))
    assert process.communicate()[0] == b""  # which ends only once the workers have gone too
    journal.write_bytes(kept := journal.read_bytes()[:-30])
    assert run_cli(*command, *out).stdout == run_cli(*command).stdout
    assert journal.read_bytes().startswith(kept) and journal.read_bytes().count(b"\n") == 25


def test_changed_inputs_are_never_mixed_with_old_points(spec, tmp_path, monkeypatch):
    ran, run_point = [], sweeping.run_point
    monkeypatch.setattr(sweeping, "run_point", lambda job: ran.append(job) or run_point(job))

    def points_run(**options):
        ran.clear()
        settings = {"catalogue": "builtin,own.csv"}
        designer.sweep(spec, {STRESS: "0,9 MPa"}, settings=settings, out=tmp_path, **{"stacks": [COAT], **options})
        return len(ran)

    saved(tmp_path, "name,poisson\n4140,0.3\n", "own.csv")
    assert (points_run(), points_run(), points_run(stacks=["bare"])) == (2, 0, 2)
    saved(tmp_path, "name,poisson\n4140,0.2\n", "own.csv")
    assert points_run() == 2
    saved(tmp_path, SPEC.replace("200 MPa", "260 MPa"), "spec.toml")
    assert points_run() == 2


@pytest.mark.skipif(not BROWSER, reason="needs Chromium")
def test_the_table_and_the_page_for_one_key_and_for_two(spec, tmp_path):
    one = designer.sweep(spec, {STRESS: "-100..300 MPa"}, points=3, stacks=[COAT], out=tmp_path / "one")
    designer.sweep(spec, {STRESS: "-100,500 MPa", "load.stress_range": "190,200 MPa"}, out=tmp_path / "two")
    with (tmp_path / "one" / "sweep.csv").open(encoding="utf-8-sig") as file:
        rows = [(float(row[f"{STRESS} [MPa]"]), float(row["life_cycles"])) for row in csv.DictReader(file)]
    lives = [point["designs"][0]["life_cycles"] for point in one.points]
    assert rows == list(zip((-100, 100, 300), lives, strict=True))
    with chromium() as browser:
        with opened(browser, tmp_path / "one" / "sweep.html") as page:
            assert page.inner_text("h1") == "<b>Plate</b>"
            assert page.evaluate("byId('life').data[0].y") == approx(lives, rel=1e-4)
        with opened(browser, tmp_path / "two" / "sweep.html") as page:
            assert page.locator("#best .legendtext").all_text_contents() == ["Inconel 625", "309L"]
            assert page.evaluate("byId('best').data[0].z") == [[0, 1], [0, 1]]
            assert page.locator("#best .xtick text").all_text_contents() == ["-100", "500"]
