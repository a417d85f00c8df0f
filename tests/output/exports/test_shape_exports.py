"""Exports of plates, bars and tubes: the size to machine to, the section, and the flaw that ends the life."""

import csv
import json
import math
import re

import openpyxl
import pytest
from defusedxml import ElementTree

from designer.core.result import Entry, Result
from designer.core.stack import Layer, Stack
from designer.life import evaluate_stack
from designer.output.exports import export_entry
from designer.storage.recipe import pick, read_saved
from tests.output.exports.test_part_exports import NO_NUMBER, words
from tests.output_support import FORMULA, SHAPES, on_part, shaped

SIZES = {  # mm, for 0.3 mm on 0.9 mm: before coating, and after each step
    "plate": ("Plate thickness", 18.8, 19.7, 20),
    "bar": ("Diameter", 37.6, 39.4, 40),
    "tube": ("Diameter", 97.6, 99.4, 100),
    "pipe": ("Bore", 82.4, 80.6, 80),
}


def exported(folder, result, suffix, id="S2"):
    export_entry(result, pick(result, id), folder / f"part{suffix}")
    return folder / f"part{suffix}"


def facts(path):
    if path.suffix == ".xlsx":
        return {row[0]: row[1] for row in openpyxl.load_workbook(path).active.values}
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row[0]: row[1] for row in csv.reader(file)}


@pytest.mark.parametrize("shape", SHAPES)
def test_every_table_and_the_recipe_give_the_size_to_machine_to(tmp_path, shape):
    name, *sizes = SIZES[shape]
    labels = [f"{name} {when}" for when in ("before coating", "after step 1", "after step 2")]
    for suffix in (".csv", ".xlsx"):
        found = facts(exported(tmp_path, shaped(shape), suffix))
        assert [float(found[label]) for label in labels] == sizes
    sheet = words(exported(tmp_path, shaped(shape), ".html"))
    assert f"of {sizes[0]} mm before coating. The coating brings it to {sizes[-1]} mm." in sheet
    assert all(f'<td class="number">{size}</td>' in sheet for size in sizes)
    recipe = json.loads(exported(tmp_path, shaped(shape), ".json").read_bytes())
    assert recipe["designs"][0]["machined_size_mm"] == sizes[0]


@pytest.mark.parametrize("shape", SHAPES)
def test_the_picture_has_the_whole_section_to_scale_and_a_detail(tmp_path, shape):
    path = exported(tmp_path, shaped(shape), ".svg")
    _, before, between, finished = SIZES[shape]
    assert re.search(rf"{before}\s+before coating", words(path)) and "Detail A" in words(path)

    def height(name):
        (group,) = (x for x in ElementTree.parse(path).iter() if x.get("id") == name)
        outline = next(x.get("d") for x in group.iter() if x.get("d"))
        levels = [float(number) for number in re.findall(r"-?[\d.]+", outline)[1::2]]
        return max(levels) - min(levels)

    expected = {"plate": (before, 0.9, 0.3), "pipe": (100, before, between)}.get(shape, (before, between, finished))
    scales = [height(name) / size for name, size in zip(("substrate", "layer-2", "layer-1"), expected, strict=True)]
    assert scales == pytest.approx([scales[0]] * 3, rel=1e-3)


@pytest.mark.parametrize(("shape", "inner", "outer"), [("bar", 37.6, 40), ("pipe", 80, 82.4)])
def test_the_mass_of_a_round_coat_is_that_of_its_ring(tmp_path, shape, inner, outer):
    mass = float(facts(exported(tmp_path, shaped(shape), ".csv"))["Mass of the coating"])
    assert mass == pytest.approx(8000 * math.pi / 4 * (outer**2 - inner**2) * 1e-6)


def test_the_life_from_each_flaw_is_listed(tmp_path):
    found, design = facts(exported(tmp_path, shaped("pipe"), ".csv", "S3")), shaped("pipe").designs[2]
    assert found["Flaw that ends the life"] == "buried at 2.00 mm, axial"
    assert found["Life from the surface flaw, across the axis"] == "the crack stops"
    assert float(found["Life from the flaw buried at 2.00 mm, along the axis"]) == pytest.approx(design.life)


@pytest.mark.parametrize("id", ["S1", "S4"])
@pytest.mark.parametrize("shape", ["plate", "bar", "pipe"])
def test_a_bare_part_and_a_long_crack_leave_no_gap(tmp_path, shape, id):
    for suffix in (".csv", ".html", ".svg"):
        text = words(exported(tmp_path, shaped(shape), suffix, id))
        assert not NO_NUMBER.search(text) and ("Machine the" in text) == (id == "S4" and suffix != ".svg")


def test_a_part_without_a_shape_gets_no_size_to_machine_to(tmp_path):
    for suffix in (".csv", ".html", ".svg", ".inp", ".json"):
        assert not re.search("before coating|machined_size", words(exported(tmp_path, on_part(), suffix)))
    assert "taken as a plate with a long crack" in words(tmp_path / "part.html")


def test_the_shell_section_says_where_it_goes_and_when_it_cannot_hold(tmp_path):
    pipe = words(exported(tmp_path, shaped("pipe"), ".inp"))
    assert "bore before coating, 82.4 mm" in pipe and "normals toward the axis" in pipe and "of that radius" not in pipe
    problem = shaped("bar").problem
    thick = Entry("S2", evaluate_stack(problem, Stack((Layer(problem.catalogue[FORMULA], 4e-3),))))
    bar = words(exported(tmp_path, Result("evaluate", problem, (thick,)), ".inp"))
    assert "normals away from the axis" in bar and "WARNING: the coating is 25 % of that radius" in bar


@pytest.mark.parametrize("suffix", [".csv", ".svg", ".inp"])
def test_a_reopened_recipe_exports_the_same(tmp_path, suffix):
    first = exported(tmp_path, shaped("pipe"), suffix).read_bytes()
    again = read_saved(exported(tmp_path, shaped("pipe"), ".json"))
    assert exported(tmp_path, again, suffix).read_bytes() == first
