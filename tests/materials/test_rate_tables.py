"""A material whose growth curve is a table, in the code that mostly meets Paris constants."""

import json
from dataclasses import replace

from designer.output.terminal.materials_view import print_list, print_material, show_document
from materials.catalogue import Catalogue
from materials.curve_text import table_text
from materials.curves import RateTable
from materials.entry import MaterialEntry
from materials.importing import catalogue_csv
from materials.material import Material
from materials.plausibility import check_plausibility
from materials.properties import Provenance
from materials.readers.catalogue import read_catalogue
from materials.synergy import Synergy
from tests.reader_support import refusal, saved

TABLE = RateTable((10e6, 20e6, 40e6), (7e-9, 5.5e-8, 4.4e-7), stress_ratio=0.5)
STEEL = Material(
    "Steel",
    7850,
    205e9,
    0.3,
    strength=900e6,
    toughness=60e6,
    fatigue_limit=300e6,
    rate_table=TABLE,
    provenance={"rate_table": Provenance("fitted", "Our tests")},
)


def overridden(folder, text):
    return read_catalogue(saved(folder, text), Catalogue([STEEL]))["Steel"]


def test_a_row_keeps_the_table_unless_it_gives_a_curve(tmp_path):
    priced = overridden(tmp_path, "name,price [1/kg]\nSteel,2\n")
    assert priced == replace(STEEL, price=2.0)
    refitted = overridden(tmp_path, "name,paris_c [m/cycle @ MPa*m^0.5],paris_m\nSteel,7e-12,3\n")
    assert (refitted.rate_table, refitted.fatigue_limit, refitted.paris_m) == (None, None, 3)
    assert not refitted.provenance
    assert "keep one" in refusal(overridden, tmp_path, "name,paris_r\nSteel,0.1\n")


def test_the_checks_judge_the_table_and_use_its_stress_ratio():
    def causes(**changes):
        return [finding.cause for finding in check_plausibility(MaterialEntry.of(replace(STEEL, **changes)))]

    assert not causes()
    assert causes(rate_table=TABLE.scaled(1000))[0].startswith("the table of rates of Steel is far too high")
    assert "peaks above its strength, 900 MPa, at R = 0.5" in causes(fatigue_limit=500e6)[0]


def test_the_writer_gives_a_table_a_cell():
    assert table_text(TABLE) in catalogue_csv([MaterialEntry.of(STEEL)])


def test_the_views_show_the_table(capsys):
    document = json.loads(json.dumps(show_document(STEEL, Synergy(()), [])))
    assert document["rate_table"]["rates"] == list(TABLE.rates) and document["lacks"] == ["expansion", "price"]
    print_list(Catalogue([STEEL]), [])
    assert " table " in capsys.readouterr().out
    print_material(STEEL, Synergy(()), [])
    shown = capsys.readouterr().out
    assert "ΔK from 10.0 to 40.0" in shown and "Our tests" in shown
