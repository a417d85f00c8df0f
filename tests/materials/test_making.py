"""Processes and heat treatments: their names, their columns in a catalogue, and what shows and saves them."""

import json
from dataclasses import asdict

import pytest
from pydantic import TypeAdapter

from designer.output.terminal.materials_view import print_material, show_document
from materials.builtin import builtin_catalogue, builtin_synergy
from materials.entry import MaterialEntry
from materials.errors import InputError
from materials.importing import catalogue_csv, import_files
from materials.material import Material
from materials.processes import PROCESSES, process_named
from materials.readers.catalogue import read_catalogue
from materials.treatments import treatment_key
from tests.reader_support import saved

HEADER = "name,density [kg/m^3],modulus [GPa],poisson"


def steel(folder, headers, cells, name="steel.csv"):
    return saved(folder, f"{HEADER},{headers}\n{name[:-4].title()},7850,205,0.3,{cells}\n", name)


def test_every_figure_of_a_process_has_a_source_or_a_reason():
    for process in PROCESSES.values():
        assert 0 < process.min_thickness < process.max_thickness
        assert process.melts_beneath == (process.key == "cladding")
        assert all(p.note if p.basis == "estimate" else p.source for p in process.provenance.values())


def test_spellings():
    keys = [process_named(text).key for text in ("DED", "Laser-cladding", "hvof", "APS", "PVD", "Electroplating")]
    assert keys == ["cladding", "cladding", "hvof", "plasma-spray", "vapour-deposition", "plating"]
    with pytest.raises(InputError, match="Did you mean 'cladding'"):
        process_named("clading")
    assert [treatment_key(text) for text in ("", "Stress relieved", " Our  age ")] == ["", "stress-relief", "our-age"]


def test_a_material_holds_keys_and_old_json_opens():
    material = Material.of("A", density="8 g/cc", modulus="200 GPa", poisson=0.3, processes="DED", heat_treatment="Q&T")
    assert (material.processes, material.heat_treatment) == (("cladding",), "quench-and-temper")
    read = TypeAdapter(Material).validate_json
    assert read(json.dumps(asdict(material))) == material
    old = read('{"name": "A", "density": 8000, "modulus": 2e11, "poisson": 0.3}')
    assert (old.processes, old.heat_treatment) == ((), "")
    with pytest.raises(InputError, match="unknown process"):
        Material("A", 8000, 2e11, 0.3, processes=("forging",))


@pytest.mark.parametrize(("cell", "key"), [("None", "none"), ("as built", "none"), ("H900", "h900"), ("n/a", "")])
def test_the_columns_are_read_and_written_back(tmp_path, cell, key):
    path = steel(tmp_path, "Process,heat_treatment,max_treatment_temperature [degC]", f"HVOF; laser DED,{cell},500")
    for catalogue in map(read_catalogue, (path, saved(tmp_path, import_files([path]).csv, "again.csv"))):
        material = catalogue["Steel"]
        assert (material.processes, material.heat_treatment) == (("hvof", "cladding"), key)
        assert material.max_treatment_temperature == 773.15 and not material.extra and not catalogue.notes


def test_the_built_in_catalogue_is_written_back(tmp_path):
    path = saved(tmp_path, catalogue_csv([MaterialEntry.of(m) for m in builtin_catalogue()]))
    assert list(read_catalogue(path)) == list(builtin_catalogue())


def test_an_own_treatment_is_used_with_a_note(tmp_path):
    catalogue = read_catalogue(steel(tmp_path, "heat_treatment", "Annealed"))
    assert catalogue["Steel"].heat_treatment == "annealed" and "after it is laid" in catalogue.notes[0]


@pytest.mark.parametrize(
    ("headers", "cells", "note"),
    [
        ("process", "forged", "row 2, column 'process': unknown process 'forged'"),
        ("Process,Coating process", "HVOF,APS", "keep one"),
        ("Heat treatment", "H900", "call the column 'heat_treatment'"),
        ("max_treatment_temperature", "hot", "is not used"),
    ],
)
def test_a_doubtful_column_stays_text(tmp_path, headers, cells, note):
    catalogue = read_catalogue(steel(tmp_path, headers, cells))
    material = catalogue["Steel"]
    assert (material.processes, material.heat_treatment, material.max_treatment_temperature) == ((), "", None)
    assert material.extra == dict(zip(headers.split(","), cells.split(","), strict=True))
    assert note in " ".join(catalogue.notes)


def test_known_and_unknown_processes_of_two_files_stay_apart(tmp_path):
    paths = [steel(tmp_path, "process", "DED"), steel(tmp_path, "process", "cast", "iron.csv")]
    catalogue = read_catalogue(saved(tmp_path, import_files(paths).csv, "both.csv"))
    assert catalogue["Steel"].processes == ("cladding",) and list(catalogue["Iron"].extra.values()) == ["cast"]


@pytest.mark.parametrize("name", ["", "Steel", "Coatings"])
def test_a_row_with_only_a_process_is_still_left_out(tmp_path, name):
    catalogue = read_catalogue(steel(tmp_path, "process", f"DED\n{name},,,,HVOF"))
    assert [m.processes for m in catalogue] == [("cladding",)] and "left out" in catalogue.notes[0]


def test_an_override_changes_only_what_it_gives(tmp_path):
    path = saved(tmp_path, "name,process,heat_treatment\nInconel 625,HVOF,\n17-4PH,,h900\n")
    catalogue = read_catalogue(path, builtin_catalogue())
    sprayed, aged = catalogue["Inconel 625"], catalogue["17-4PH"]
    assert (sprayed.processes, sprayed.heat_treatment) == (("hvof",), "none") and sprayed.max_treatment_temperature
    assert (aged.processes, aged.heat_treatment, aged.max_treatment_temperature) == (("cladding",), "h900", None)


def test_show_gives_both(capsys):
    material = builtin_catalogue()["Inconel 718"]
    document = show_document(material, builtin_synergy(), [])
    assert (document["processes"], document["heat_treatment"]) == (["cladding"], "age-718")
    print_material(material, builtin_synergy(), [])
    printed = capsys.readouterr().out
    assert "Process: cladding" in printed and "Heat treatment once laid: age-718" in printed
