"""What could change a decision goes with the design into every file."""

import json
import zipfile
from html import unescape

import pytest

from materials.wording import rounded
from tests.promises.answers import printed
from tests.support import EXAMPLES

SERIOUS = "is not given, so it is taken as 0"
CAVEAT = "Unknown inputs varied"


def text_of(path):
    if path.suffix == ".xlsx":
        return zipfile.ZipFile(path).read("xl/sharedStrings.xml").decode()
    text = unescape(path.read_text(encoding="utf-8-sig")).replace("\n**", "")
    return " ".join(text.split())


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("searched")
    printed(["design", str(EXAMPLES / "axle.toml"), "--out", str(folder), "--json"])
    return folder


@pytest.mark.parametrize("name", ["result.json", "recommended.json", "report.html"])
def test_each_saved_file_holds_them(folder, name):
    assert SERIOUS in text_of(folder / name) and CAVEAT in text_of(folder / name)


@pytest.mark.parametrize("source", ["recommended.json", "result.json"])
@pytest.mark.parametrize("extension", ["json", "csv", "xlsx", "html", "svg", "inp"])
def test_each_export_holds_them(folder, source, extension, tmp_path):
    printed(["export", str(folder / source), "--id", "recommended", "--to", str(path := tmp_path / f"x.{extension}")])
    assert SERIOUS in text_of(path) and CAVEAT in text_of(path)


def test_a_recipe_that_is_evaluated_again_keeps_them(folder):
    (design,) = json.loads(printed(["evaluate", str(folder / "recommended.json"), "--json"]))["designs"]
    assert SERIOUS in " ".join(design["warnings"]) and CAVEAT in " ".join(design["caveats"])


def test_the_least_variance_is_shown_with_its_floor_on_life(folder):
    assert "among stacks with at least half the longest life" in text_of(folder / "report.html")
    command = ["design", str(EXAMPLES / "coating-only.toml")]
    longest = json.loads(printed([*command, "--json"]))["designs"][0]["life_cycles"]
    assert f"life ≥ {rounded(longest / 2)}" in printed(command)
    assert "life ≥" not in printed([*command, "--set", "limits.min_life=9"])


def test_the_sheet_sums_up_a_record_and_says_what_its_interval_rests_on(folder, tmp_path):
    printed(["export", str(folder / "recommended.json"), "--to", str(tmp_path / "sheet.html")])
    sheet = text_of(tmp_path / "sheet.html")
    assert "700, as " in sheet and "Range of load" not in sheet and "not on the cautious case" in sheet
