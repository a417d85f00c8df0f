"""Lives in service, and the interval between inspections."""

import json
import shutil

import pytest
from pytest import approx

import designer
from designer.evaluation.notices.gathering import all_notices
from designer.models.registry import run_model
from designer.storage.document import result_document
from tests.load_records import life_under, problem_under
from tests.reader_support import refusal, saved
from tests.support import EXAMPLES

LOAD = {"stress_range": "200 MPa", "stress_ratio": 0.1}
PLATE = {"shape": "plate", "thickness": "20 mm"}


def evaluated(load=LOAD, stack="bare", **tables):
    result = designer.evaluate(problem_under(load, **tables), stack)
    serious = {notice.code for notice in all_notices(result) if notice.severity == "serious"}
    return result_document(result)["designs"][0], serious


def test_a_block_of_loads_represents_some_service():
    design, _ = evaluated([LOAD | {"cycles": 3, "represents": "1 flight"}, {"stress_range": "50 MPa", "cycles": 97}])
    assert design["life_in_service"] == {"value": approx(design["life_cycles"] / 100), "unit": "flight"}


@pytest.mark.parametrize(
    ("represents", "wanted", "cycles"),
    [
        ("2.5 m", "100 km", 40_000),
        ("1 km", "10 miles", 16.09344),
        ("30 min", "1 day", 48),
        ("1 flight", "9 flights", 9),
        ("1 duty", "2 duties", 2),
        ("1 pass", "3 passes", 3),
    ],
)
def test_the_least_life_may_be_given_in_service(represents, wanted, cycles):
    problem = problem_under(LOAD | {"represents": represents}, limits={"min_life": wanted})
    assert problem.limits.min_life == approx(cycles)


def test_service_that_cannot_be_counted_is_refused():
    limits = {"min_life": "9 h"}
    assert "cannot be converted" in refusal(problem_under, LOAD | {"represents": "1 km"}, limits=limits)
    assert "must be a distance" in refusal(problem_under, LOAD | {"represents": "2 h 30 min"})
    assert "say what the load represents" in refusal(problem_under, LOAD, limits=limits)
    assert "load[2].represents" in refusal(problem_under, [LOAD | {"represents": x} for x in ("1 km", "2 km")])


def test_the_interval_is_half_the_low_life_from_the_detectable_depth():
    coated, bare = (evaluated(stack=x, inspection={"detectable_depth": "3 mm"})[0] for x in ("316L: 2 mm", "bare"))
    for design, stack in ((coated, "316L: 2 mm"), (bare, "bare")):
        from_there, _ = evaluated(stack=stack, crack={"initial_depth": "3 mm"})
        assert design["inspection_interval_cycles"] == approx(from_there["life_1_percent_cycles"] / 2)
    assert coated["bare_inspection_interval_cycles"] == bare["inspection_interval_cycles"]


def test_a_crack_that_has_grown_long_gets_a_shorter_interval_than_half_a_circle():
    design, _ = evaluated(part=PLATE, inspection={"detectable_depth": "4 mm"})
    lows = [
        evaluated(part=PLATE, crack={"initial_depth": "4 mm", "initial_length": length})[0]["life_1_percent_cycles"]
        for length in ("12 mm", "8 mm")
    ]
    assert lows[0] < 2 * design["inspection_interval_cycles"] < lows[1]


def test_a_part_that_breaks_before_the_crack_can_be_seen():
    design, serious = evaluated({"stress_range": "450 MPa"}, inspection={"detectable_depth": "9 mm"})
    assert design["inspection_interval_cycles"] == 0 and "breaks-unseen" in serious


def test_a_buried_flaw_that_ends_the_life_is_named():
    crack = {"initial_depth": "0.1 mm", "buried_diameter": "3 mm"}
    tables = {"stack": "316L: 2 mm", "part": PLATE, "inspection": {"detectable_depth": "1 mm"}}
    (design, serious), (without, _) = evaluated(crack=crack, **tables), evaluated(**tables)
    assert "unseen-flaw" in serious
    assert design["inspection_interval_cycles"] < without["inspection_interval_cycles"]


def test_miner_on_a_part_gives_the_life_of_the_same_spectrum_in_the_spec(tmp_path):
    spectrum = saved(tmp_path, "min [MPa],max [MPa],cycles\n-50,200,10\n150,220,500")
    (design,) = designer.evaluate(problem_under(LOAD), "bare").designs
    found = run_model("miner", {"spectrum": spectrum, "mean_correction": "walker"}, design)
    assert found.mean == approx(life_under({"spectrum": spectrum}))


def test_a_recipe_opens_without_the_record_and_its_sheet_gives_the_interval(tmp_path):
    for name in ("axle.toml", "axle-gauge.csv"):
        shutil.copy(EXAMPLES / name, tmp_path)
    result = designer.evaluate(designer.read_spec(tmp_path / "axle.toml"), "316L: 2 mm")
    designer.export(result, tmp_path / "recipe.json")
    (tmp_path / "axle-gauge.csv").unlink()
    again = designer.read_saved(tmp_path / "recipe.json")
    saved_design = json.loads((tmp_path / "recipe.json").read_text(encoding="utf-8"))["designs"][0]
    for key in ("life_in_service", "inspection_interval_cycles"):
        assert result_document(again)["designs"][0][key] == saved_design[key]
    designer.export(again, tmp_path / "sheet.html")
    assert "Inspection interval, in service" in (tmp_path / "sheet.html").read_text(encoding="utf-8")


def test_a_least_life_that_the_deepest_flaw_would_meet():
    design, _ = evaluated(part=PLATE, limits={"min_life": 1})
    assert design["allowable_load_multiple"] > 1
