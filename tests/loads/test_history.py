"""Records of stress: read, counted and merged."""

import csv
from collections import Counter
from datetime import UTC, datetime, timedelta

import numpy as np
import pytest
from pytest import approx

from designer.loads.history import count_cycles, read_history
from designer.loads.scales import Scale
from materials.readers import long_table
from tests.load_records import life_under, problem_under, record, write_record
from tests.reader_support import refusal, saved
from tests.support import shared_file

LOADS = [-20, 10, -30, 50, -10, 30, -40, 40, -20]


def tally(cycles, unit=1.0):
    found = Counter()
    for size, mean, count in zip(cycles.ranges, cycles.means, cycles.counts, strict=True):
        found[round(size / unit, 6), round(mean / unit, 6)] += count
    return found


def test_the_count_is_that_of_the_standard():
    with shared_file("data/growth/measured/rainflow_e1049.csv").open(encoding="utf-8") as file:
        rows = list(csv.DictReader(file))
    history = np.array([float(row["load"]) for row in rows if row["kind"] == "history"])
    cycles = {(float(row["range"]), float(row["mean"])): float(row["count"]) for row in rows if row["kind"] == "cycle"}
    assert tally(count_cycles(history, repeats=False)) == cycles


def test_a_record_that_repeats_has_the_cycles_that_each_further_pass_adds():
    stress = record(2, 500).round()
    twice, thrice = (tally(count_cycles(np.tile(stress, passes), repeats=False)) for passes in (2, 3))
    assert tally(count_cycles(stress)) == thrice - twice
    assert all(count % 1 == 0 for count in tally(count_cycles(stress)).values())


@pytest.mark.parametrize(
    ("header", "row", "keys"),
    [
        ("stress [MPa]", "{x}", {}),
        ("t (s);Spannung (N/mm²)", "{i},5;{x},0", {}),
        ("Sample\tStrain [µε]", "{i}\t{strain}", {}),
        ("time,microstrain", "{i},{strain}", {}),
        ("gauge [micro-strain],status", "{strain},0", {}),
        ("strain [%]", "{percent}", {}),
        ("# time[s] stress[MPa]", "{i} {x}", {}),
        ("time [s],T [°C],stress [MPa]", "{i},20,{x}", {}),
        ("", "{tenth}", {"scale": "10 MPa"}),
        ("signal [V]", "{tenth}", {"scale": "10 MPa"}),
        ("T [kN]", "{tenth}", {"scale": "10 MPa"}),
        ("stress [MPa]", "{tenth}", {"scale": 10}),
        ("A [MPa],B [MPa]", "{tenth},{x}", {"column": "b"}),
        ("A [MPa],B [MPa]", "{tenth},{x}", {"column": 2}),
    ],
)
def test_forms_of_one_record(tmp_path, header, row, keys):
    modulus = problem_under({"stress_range": "1 MPa"}).substrate.modulus / 1e6
    values = ({"i": i, "x": x, "tenth": x / 10, "strain": 1e6 * x / modulus} for i, x in enumerate(LOADS))
    lines = [row.format(**each, percent=each["strain"] / 1e4) for each in values]
    loads = problem_under({"history": saved(tmp_path, "\n".join([header, *lines])), **keys}).loads
    found = [(load.min_stress / 1e6, load.max_stress / 1e6, load.cycles) for load in loads]
    assert np.array(found) == approx(np.array([(-40, 50, 1), (-30, 40, 1), (-10, 30, 1), (-20, 10, 1)]))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("stress [MPa]\n1\n5\n\n2\n7\n", "row 4, column 'stress [MPa]': holds no number"),
        ("t [s],stress [MPa]\n0,1\n1,\n2,7\n3,2\n", "row 3, column 'stress [MPa]': is empty"),
        ("stress [MPa]\n1\n5\nNaN\n2\n", "row 4"),
        ("stress [MPa]\n1\n5\noverload\n2\n", "row 4, column 'stress [MPa]': 'overload' is not a number"),
        ("stress [MPa]\n1\n5\n9.9e37\n2\n", "row 4, column 'stress [MPa]': is far too great"),
        ("Stress range [MPa]\n100\n50\n200\n", "as load.spectrum"),
        ("t [s],stress [MPa]\n0,1\n1,9\n2,3\n3,\n4,\n", "row 5, column 'stress [MPa]': is empty"),
        ("stress [MPa]\n5\n5\n5\n", "is constant"),
        ("stress\n1\n5\n2\n", "has no unit"),
        ("force [kN]\n1\n5\n2\n", "'kN' is not a unit of stress or strain"),
        ("A [MPa],B [MPa]\n1,2\n5,1\n2,4\n", 'column = "A"'),
        (
            "t [s],s [MPa]\n" + "".join(f"{i + 9 * (i > 20)},{i % 3}\n" for i in range(40)),
            "row 23, column 't [s]': jumps",
        ),
        ("stress [Pa]\n1\n5\n2\n", "check its unit"),
    ],
)
def test_bad_records(tmp_path, text, message):
    assert message in refusal(problem_under, {"history": saved(tmp_path, text)})


def test_a_column_of_times_is_no_channel(tmp_path):
    path = saved(tmp_path, "time [s],A,B\n0,1,2\n1,5,1\n2,2,4\n")
    assert "holds times" in refusal(problem_under, {"history": path, "column": 1, "scale": "50 MPa"})


def test_a_lone_spike_is_kept_with_a_serious_notice(tmp_path):
    stress = record(1, 2000)
    assert not any("spike" in x for x in problem_under({"history": write_record(tmp_path / "a.csv", stress)}).notes)
    stress[700:708] = 600
    problem = problem_under({"history": write_record(tmp_path / "a.csv", stress)})
    assert [(x.severity, "row 702" in x) for x in problem.notes if "spike" in x] == [("serious", True)]
    assert max(load.max_stress for load in problem.loads) == approx(600e6)


@pytest.mark.parametrize(
    ("change", "encoding"),
    [
        (lambda text: text, "utf-8-sig"),
        (lambda text: text.replace(",", ";").replace(".", ",").replace("\n", "\r\n"), "cp1252"),
        (lambda text: text.replace(",", "\t"), "utf-16"),
        (lambda text: "Logger 7\n\n" + text.replace(",", "  ") + "\n\n", "utf-8"),
        (lambda text: text[:-5000] + text[-5000:].replace("\n", " MPa\n"), "utf-8"),
    ],
)
def test_a_long_file_is_read_in_blocks_to_the_same_cycles(tmp_path, monkeypatch, change, encoding):
    monkeypatch.setattr(long_table, "_BLOCK", 50_000)
    path = write_record(tmp_path / "long.csv", stress := record(0, 30_000).round(3))
    path.write_bytes(change(path.read_text(encoding="utf-8")).encode(encoding))
    assert tally(read_history(path, Scale()), 1e6) == tally(count_cycles(stress))


@pytest.mark.parametrize("count", [300, 12_000])
@pytest.mark.parametrize(
    "line",
    [
        "{0:%Y-%m-%d %H:%M:%S.%f},{1}",
        '"{0:%Y-%m-%dT%H:%M:%S.%f}Z",{1}',
        "{0:%H:%M:%S.%f}\t{1}",
        "{0:%H:%M:%S,%f};{2}",
    ],
)
def test_time_stamps_show_a_gap_and_midnight_is_none(tmp_path, monkeypatch, line, count):
    monkeypatch.setattr(long_table, "_BLOCK", 50_000)
    start, stress = datetime(2026, 3, 1, 23, 59, 58, tzinfo=UTC), record(0, count).round(3)
    rows = [line.format(start + timedelta(seconds=i / 50), x, str(x).replace(".", ",")) for i, x in enumerate(stress)]
    header = f"When{line[-4]}stress [MPa]"
    whole = saved(tmp_path, "\n".join([header, *rows]))
    assert tally(read_history(whole, Scale()), 1e6) == tally(count_cycles(stress))
    assert "holds times" in refusal(read_history, whole, Scale(), "When")
    broken = saved(tmp_path, "\n".join([header, *rows[:-50], *rows[-40:]]))
    assert f"row {count - 48}, column 'When': jumps by 11 times" in refusal(read_history, broken, Scale())


def test_a_fault_deep_in_a_long_file_names_its_row_and_too_long_a_file_is_refused(tmp_path, monkeypatch):
    path = write_record(tmp_path / "long.csv", record(0, 150_000))
    lines = path.read_text(encoding="utf-8").split("\n")
    lines[140_000] = "1399.99,error"
    path.write_text("\n".join(lines), encoding="utf-8")
    assert "row 140001, column 'stress [MPa]'" in refusal(read_history, path, Scale())
    monkeypatch.setattr(long_table, "MOST_ROWS", 100_000)
    assert "over 100,000 rows" in refusal(read_history, path, Scale())


@pytest.mark.parametrize("seed", range(8))
def test_merged_loads_give_the_life_of_the_cycles_typed_one_by_one_or_a_little_less(tmp_path, seed):
    stress = record(seed, 1400).round(3)
    cycles = count_cycles(stress)
    typed = [
        {"stress_range": f"{size} MPa", "mean_stress": f"{mean} MPa", "cycles": count}
        for size, mean, count in zip(cycles.ranges, cycles.means, cycles.counts, strict=True)
    ]
    load = {"history": write_record(tmp_path / "a.csv", stress)}
    part = {"thickness": "20 mm", "residual_stress": {"Inconel 625": f"{(-40, 150)[seed // 4]} MPa"}}
    for options in ({"substrate": "4140"}, {"substrate": "X65"}, {"stack": "Inconel 625: 2 mm", "part": part}):
        assert 0.99 <= life_under(load, **options) / life_under(typed, **options) <= 1
    loads = problem_under(load).loads
    assert len(loads) <= 100 and sum(load.cycles for load in loads) == approx(cycles.counts.sum())
    assert max(load.max_stress for load in loads) == approx(stress.max() * 1e6)
