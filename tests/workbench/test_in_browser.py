"""The workbench as a user meets it."""

import json
import shlex
import shutil

import pytest

from materials.wording import rounded
from tests.browser import BROWSER, chromium
from tests.support import EXAMPLES, run_cli
from tests.workbench_support import answered, on_page, served

pytestmark = pytest.mark.skipif(not BROWSER, reason="needs Chromium")

SCRIPT = "<img src=x onerror=alert(1)><script>alert(1)</script>"
UNLABELLED = """[...document.querySelectorAll("input, select, textarea, button, [role=slider]")]
    .filter((x) => x.tabIndex < 0 || !(x.labels?.length || x.ariaLabel || (x.tagName == "BUTTON" && x.textContent)))
    .map((x) => x.outerHTML)"""
CUT_OFF = """[...document.querySelectorAll("#tiles div, #layers input")]
    .filter((x) => x.scrollWidth > x.clientWidth).map((x) => x.outerHTML)"""


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


def tile(page, label):
    answered(page)
    return page.locator("#tiles div", has_text=label).first.locator("strong").inner_text()


def stack(page):
    answered(page)
    return shlex.split(page.inner_text("#command"))[-1]


def field(page, key):
    return page.locator(f'[id="field-{key}"]')


def downloaded(page, control):
    with page.expect_download() as download:
        control.click()
    return download.value.path().read_text(encoding="utf-8")


def test_from_an_empty_folder_to_a_shop_sheet(browser, tmp_path):
    with served(tmp_path) as server, on_page(browser, server) as page:
        first = tile(page, "Mean life")
        field(page, "load.stress_range").fill("280 mm")
        assert page.locator("#right.stale").count() == 1 and page.get_by_role("button", name="Shop sheet").is_disabled()
        page.wait_for_selector('[id="error-load.stress_range"]:has-text("not a unit of stress")')
        assert not page.is_visible("#tiles")
        field(page, "load.stress_range").fill("")
        page.wait_for_selector('[id="error-load.stress_range"]:has-text("is required")')
        field(page, "load.stress_range").fill("280 MPa")
        page.wait_for_selector("#tiles")
        assert tile(page, "Mean life") != first and not page.is_visible('[id="error-load.stress_range"]')

        page.click("#pareto")
        page.click("#cancel")
        page.wait_for_selector("#run-state:has-text('cancelled')")
        page.click("#design")
        page.wait_for_selector("#run-state:has-text('recommended stack')", timeout=120_000)
        recommended = stack(page)
        assert "Unknown inputs varied" in downloaded(page, page.get_by_role("button", name="Shop sheet"))

        page.get_by_label("Thickness of layer 1").fill("0.8 mm")
        changed = stack(page)
        assert changed == recommended.replace("0.6 mm", "0.8 mm", 1) != recommended
        assert not list(tmp_path.iterdir())
        page.click("#save")
        page.wait_for_selector("#saved:text-is('Saved')")
        assert 'stress_range = "280 MPa"     # greatest less' in (tmp_path / "spec.toml").read_text(encoding="utf-8")
        page.reload()
        assert (stack(page), field(page, "load.stress_range").input_value()) == (changed, "280 MPa")

        command = shlex.split(page.inner_text("#command"))[1:]
        (design,) = json.loads(run_cli(*command, "--json", cwd=tmp_path).stdout)["designs"]
        assert tile(page, "Mean life") == rounded(design["life_cycles"])
        assert tile(page, "Over the bare part") == f"×{rounded(design['life_over_bare'])}"
        assert tile(page, "Cautious gain") == f"×{rounded(design['cautious_over_bare'])}"
        sheet = downloaded(page, page.get_by_role("button", name="Shop sheet"))
        assert f"{rounded(design['life_cycles'])} cycles" in sheet and "280 MPa" in sheet
        assert not page.evaluate(UNLABELLED)


def test_layers_by_mouse_and_keyboard_with_pins_files_and_a_sweep(browser, tmp_path):
    with served(tmp_path) as server, on_page(browser, server) as page:
        page.click("#pin")
        page.click("#add-layer")
        answered(page)
        offered = page.locator("#material-1 optgroup").first.locator("option").all_text_contents()
        assert "Inconel 625" in offered and "AlSi10Mg" not in offered
        page.select_option("#material-1", "Inconel 625")
        answered(page)
        page.get_by_label("Lower edge of layer 1").press("ArrowUp")
        answered(page)
        page.get_by_label("Thickness of layer 2").press("ArrowUp")
        assert stack(page) == "Stellite 6: 2.9 mm, Inconel 625: 3.1 mm"
        page.get_by_label("Move layer 1 down").press("Enter")
        assert stack(page) == "Inconel 625: 3.1 mm, Stellite 6: 2.9 mm"
        page.locator("#layers .grip").nth(1).drag_to(page.locator("#layers li").first)
        assert stack(page) == "Stellite 6: 2.9 mm, Inconel 625: 3.1 mm"
        edge = page.get_by_label("Lower edge of layer 1").bounding_box()
        page.mouse.move(x := edge["x"] + 50, y := edge["y"] + edge["height"] / 2)
        page.mouse.down()
        page.mouse.move(x, y - 25, steps=3)
        page.mouse.up()
        assert 0.5 < float(stack(page).split()[2]) < 2.5
        page.get_by_label("Remove layer 2").press("Enter")
        page.get_by_label("Load Pin 1").click()
        assert stack(page) == "Stellite 6: 3 mm"
        assert json.loads(downloaded(page, page.get_by_label("Recipe of Pin 1")))["kind"] == "recipe"
        assert "S-N diagram" in downloaded(page, page.get_by_label("Report of Pin 1"))

        page.fill("#sweep-values", "250,300 MPa")
        page.click("#sweep")
        page.wait_for_selector("#found-life .main-svg", timeout=120_000)
        assert page.locator("#found tbody tr").count() == 2 and not page.is_visible("#found-is-old")

        record = (EXAMPLES / "axle-gauge.csv").read_text(encoding="utf-8")
        script = (
            "(text) => { const held = new DataTransfer(); held.items.add(new File([text], 'g.csv')); return held; }"
        )
        field(page, "load.history").dispatch_event("drop", {"dataTransfer": page.evaluate_handle(script, record)})
        page.wait_for_selector("#heading:has-text('g.csv, 700 cycles')")
        assert page.is_visible("#found-is-old") and "of other inputs" in page.inner_text("#pins")
        page.click("#show-text")
        assert 'history = "g.csv"' in page.input_value("#text") and not page.evaluate(UNLABELLED)


def test_no_figure_is_split_or_cut_off(browser, tmp_path):
    for name in ("axle.toml", "axle-gauge.csv"):
        shutil.copy(EXAMPLES / name, tmp_path)
    with served(tmp_path) as server, on_page(browser, server) as page:
        page.get_by_label("Thickness of layer 1").fill("2.875 mm")
        assert len(tile(page, "Mean life")) == len("10,000,000")
        for width in (1366, 820):
            page.set_viewport_size({"width": width, "height": 900})
            assert page.locator("#tiles strong").first.evaluate("(x) => x.getClientRects().length") == 1
            assert not page.evaluate(CUT_OFF)


def test_a_material_named_like_a_script_stays_text(browser, tmp_path):
    columns = "name,family,density [kg/m^3],modulus [GPa],poisson,strength [MPa],toughness [MPa*m^0.5],paris_m"
    row = f"{SCRIPT},steel,7850,205,0.3,900,60,3,1e-11"
    (tmp_path / "own.csv").write_text(f"{columns},paris_c [m/cycle @ MPa*m^0.5]\n{row}\n", encoding="utf-8")
    spec = f"""title = "{SCRIPT}"\ncatalogue = ["builtin", "own.csv"]\nsubstrate = "4140"
        part = {{ shape = "plate", thickness = "20 mm" }}\nload.stress_range = "200 MPa"\ncrack.initial_depth = "0.3 mm"
        stack = {{ thickness = "1 mm", max_layers = 1, materials = ["{SCRIPT}"] }}"""
    (tmp_path / "own.toml").write_text(spec, encoding="utf-8")
    with served(tmp_path) as server, on_page(browser, server) as page:
        page.click("#pin")
        page.click("#pareto")
        page.wait_for_selector("#message:not([hidden]), #found table")
        page.click("#design")
        page.wait_for_selector("#run-state:has-text('recommended stack')", timeout=120_000)
        assert stack(page) == f"{SCRIPT}: 1 mm"
        assert all(SCRIPT in page.inner_text(part) for part in ("#notices", "#pins", "#found", "#form"))
        assert (page.locator("img").count(), page.locator("script").count()) == (0, 2)
