"""The initial flaw that explains S-N coupons."""

import json
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

import designer
from designer.core.stack import Stack
from designer.fitting.censored_normal import fit_normal, mean_bounds
from designer.fitting.equivalent_flaw import fit_coupons
from designer.storage.document import result_document
from tests.load_records import life_under, problem_under
from tests.reader_support import refusal, saved
from tests.simulated_coupons import PROBLEM, TRUE_DEPTH, coupons
from tests.support import EXAMPLES, run_cli

BAR = {"shape": "bar", "diameter": "10 mm"}


def serious(found):
    return {notice.code for notice in found.warnings if notice.severity == "serious"}


@pytest.mark.parametrize("stack", ["bare", "316L: 1 mm"])
def test_lives_from_one_flaw_give_that_flaw(tmp_path, stack):
    options = {"part": BAR, "crack": {"initial_depth": "0.3 mm"}}
    lives = {
        s: life_under({"stress_range": f"{s} MPa", "stress_ratio": 0.1}, stack, **options) for s in (250, 280, 310)
    }
    table = saved(tmp_path, "range [MPa],R,cycles\n" + "".join(f"{s},0.1,{life}\n" for s, life in lives.items()))
    found = designer.fit_flaw(problem_under({"stress_range": "1 MPa"}, part=BAR), table, stack)
    assert found.initial_depth == approx(0.3e-3, rel=0.01)


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("amplitude_mpa,Nf,run-out", "150,90000,no 125,170000,no 100,300000,no 75,600000,yes"),
        ("Max stress (MPa);R;Cycles to failure", "300;0;90000 250;0;170000 200;0;300000 150;0;>600000"),
        ("Specimen,Smax [MPa],kcycles,status", "A,300,90,F B,250,170,F C,200,300,F D,150,600,S"),
        ("min [MPa],max [MPa],reversals,failed", "0,300,180000,1 0,250,340000,1 0,200,600000,1 0,150,1200000,0"),
    ],
)
def test_forms_of_one_table(tmp_path, header, rows):
    found = designer.fit_flaw(
        problem_under({"stress_range": "1 MPa"}), saved(tmp_path, "\n".join([header, *rows.split()]))
    )
    read = [(x.coupon.load.stress_range / 1e6, x.coupon.cycles, x.coupon.failed) for x in found.flaws]
    assert read == [(300, 9e4, True), (250, 17e4, True), (200, 3e5, True), (150, 6e5, False)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("stress [MPa],cycles\n300,1e5\n250,2e5\n200,3e5", "says which stress it holds"),
        ("range [MPa],cycles\n300,1e5\n,2e5\n200,3e5", "row 3, column 'range [MPa]': is empty"),
        ("range [MPa],cycles,failed\n300,1e5,1\n250,2e5,1\n200,3e5,0", "too few failures: 2"),
        ("range [MPa],cycles\n300,1e15\n250,2e15\n200,3e15", "no flaw can give these lives: row 2"),
    ],
)
def test_bad_tables(tmp_path, text, message):
    assert message in refusal(designer.fit_flaw, problem_under({"stress_range": "1 MPa"}), saved(tmp_path, text))


def test_the_fit_is_scipy_s_and_without_run_outs_the_bounds_are_student_s():
    values = np.random.default_rng(1).normal(size=12)
    exact, ones = values > -0.3, np.ones((12, 1))
    found = fit_normal(np.maximum(values, -0.3), exact, ones)
    theirs = stats.norm.fit(stats.CensoredData(values[exact], left=np.full((~exact).sum(), -0.3)))
    assert (found.terms[0], found.spread) == approx(theirs, abs=1e-3)
    every = np.ones(12, dtype=bool)
    bounds = mean_bounds(values, every, fit_normal(values, every, ones), 0.95)
    assert bounds == approx(stats.t.interval(0.95, 11, values.mean(), stats.sem(values)), abs=1e-4)


def test_the_bounds_cover_the_true_flaw_about_as_often_as_they_claim():
    fits = [fit_coupons(PROBLEM, Stack(()), coupons(seed), 0.8) for seed in range(40)]
    covered = sum(found.bounds[0] < TRUE_DEPTH < found.bounds[1] for found in fits)
    assert 27 <= covered <= 37  # the central 95 % of the binomial
    assert sum("flaw-trend" in serious(x) for x in fits) <= 3


def test_each_reason_not_to_trust_a_fit_is_named():
    def doubts(given):
        return serious(fit_coupons(PROBLEM, Stack(()), given)) - {"no-shape"}

    sound = coupons(1, scatter=0.1)
    assert not doubts(sound)
    assert "short-crack" in doubts(coupons(1, depth=5e-6))
    slower = [x._replace(cycles=x.cycles * (400e6 / x.load.stress_range) ** 1.5) for x in sound if x.failed]
    assert "flaw-trend" in doubts(slower)
    assert "no-flaw-fits" in doubts([*sound, sound[0]._replace(cycles=1e15)])
    soft = replace(PROBLEM, substrate=replace(PROBLEM.substrate, yield_strength=350e6))
    assert "yield" in serious(fit_coupons(soft, Stack(()), sound))


def test_the_bare_part_may_have_its_own_flaw(tmp_path):
    load, crack = {"stress_range": "250 MPa"}, {"initial_depth": "0.4 mm", "bare_initial_depth": "0.1 mm"}
    result = designer.evaluate(problem_under(load, part=BAR, crack=crack), "316L: 2 mm", "bare")
    coated, bare = result.designs
    assert bare.life == approx(life_under(load, part=BAR, crack={"initial_depth": "0.1 mm"}))
    assert coated.life == approx(life_under(load, "316L: 2 mm", part=BAR, crack={"initial_depth": "0.4 mm"}))
    assert coated.life_over_bare == approx(coated.life / bare.life)
    again = designer.read_saved(designer.save(result, tmp_path).paths[0])
    assert again.problem.crack == result.problem.crack
    assert result_document(again)["designs"] == result_document(result)["designs"]


def test_the_command_gives_a_line_for_a_spec_and_a_page(tmp_path):
    folder = EXAMPLES / "coupons"
    done = run_cli("fit-flaw", folder / "coupon.toml", folder / "bare.csv", "--json", "--out", tmp_path)
    found = json.loads(done.stdout)
    assert found["initial_depth_bounds_mm"][0] < 0.06 < found["initial_depth_bounds_mm"][1] and found["run_outs"]
    assert found["spec_line"] in (tmp_path / "flaw-fit.html").read_text(encoding="utf-8").replace("&#34;", '"')
