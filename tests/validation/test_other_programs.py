"""Uniform plates and bars against easigrow 2.0.1, and pipes against HELPR 2.1.0."""

import pytest
from pytest import approx

from tests.measured_flaws import EASIGROW_CASES, NOT_POSED, easigrow, helpr, rows_of
from tests.shaped_parts import PLATE, shaped
from tests.support import shared_file


@pytest.fixture(scope="module")
def runs():
    return {row["case"]: row for row in rows_of(shared_file("data/flaws/peers/easigrow_lives.csv"))}


@pytest.mark.parametrize("case", EASIGROW_CASES)
def test_a_life_is_within_6_percent_of_easigrow(runs, case):
    life, length = easigrow(runs[case], rows_of(shared_file("data/growth/measured/table_7050t7451.csv")))
    assert life == approx(1, abs=0.06)
    if case.startswith("plate"):
        assert length == approx(1, abs=0.06)


def test_no_run_of_easigrow_is_left_out_without_a_reason(runs):
    assert runs.keys() == {*EASIGROW_CASES, *NOT_POSED}


@pytest.mark.parametrize("side", ["inside", "outside"])
def test_a_pipe_is_within_10_percent_of_helpr(side):
    assert helpr(rows_of(shared_file("data/flaws/peers/helpr_histories.csv")), side) == approx((1, 1), abs=0.1)


def test_easigrow_s_sequence_is_met_as_a_history(runs, tmp_path):
    path = tmp_path / "sequence.txt"
    path.write_text("\n".join(map(str, [1, 0.1, 0.7, 0.3, 0.9, 0.2, 0.6, 0.4, 0.8, 0, 0.5, 0.25] * 10 + [1])))
    crack = {"initial_depth": "1 mm", "initial_length": "4 mm", "final_depth": "8 mm"}
    design = shaped(PLATE, {"history": path, "scale": "200 MPa"}, **crack)
    assert design.life == approx(runs["plate_walker_sequence"]["easigrow_cycles"], rel=0.03)
