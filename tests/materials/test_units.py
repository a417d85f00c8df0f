import math

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st

from materials.errors import InputError
from materials.unit_text import _CASE_COUNTS, _SYMBOLS, SYMBOLS
from materials.units import Kind, from_si, paris_to_si, parse_quantity, to_si
from tests.reader_support import SEEDED, refusal

PSI = 6894.757293168  # Pa

SPELLINGS = {
    (Kind.LENGTH, 3e-4): "0.3 mm|0,3 mm|.3mm|300 µm|300 μm|300 um|300 microns|0.3 MM|3e-4 m|3×10⁻⁴ m|3x10-4 m|０.３ mm"
    "|0.3\xa0mm|0,3 мм|300 мкм|300 000 nm",
    (Kind.LENGTH, 2.54e-4): '10 mil|10 mils|10 thou|0.01 in|0.01 in.|0.01 inch|0.01"',
    (Kind.STRESS, 1.2e9): "1200 MPa|1 200 MPa|1,200.0 MPa|1.200,0 MPa|1.200 GPa|1.2 gpa|1200 N/mm²|1200 N/mm2|1200 МПа"
    "|1200 MN m-2|1200 Nmm^-2|1200 mpa|1'200 MPa",
    (Kind.STRESS, 3e7 * PSI): "30 Msi|30000 ksi|30e6 psi|30 10^6 psi|30000 kip/in^2",
    (Kind.STRESS_INTENSITY, 5e7): "50 MPa√m|50 MPa·m^0.5|50 MPa m^1/2|50 MPa.m^(1/2)|50 MPa-m½|50 MPa*sqrt(m)"
    "|50 MPa m¹ᐟ²|50 MN/m^3/2|50 MNm-3/2|50 MPam^0.5|50 MPa m0,5|50 MPa?m|50 MPavm|50 МПа·м^0,5|50 MPa*m**0.5",
    (Kind.STRESS_INTENSITY, 1e3 * PSI * 0.0254**0.5): "1 ksi√in|1 ksi-in½|1 KSI*IN^0.5",
    (
        Kind.DENSITY,
        7850,
    ): "7.85 g/cm³|7.85 g/cc|7.85 Mg/m^3|7850 kg m-3|7850 KG/M3|7,85 kg/dm³|7.85e-9 t/mm^3|7,85 г/см3",
    (Kind.EXPANSION, 12e-6): "12 µm/m·K|12 µm/m/K|12 µm/(m K)|12 µm/m-°C|12 µm/mK|12 ppm/K|12 10⁻⁶ K⁻¹|12 x10-6/°C"
    "|12 1e-6/K|1.2e-5 /K|1.2e-5 1/°C|12 µstrain/°C|1.2e-5 m/m/K|12 µm/m°C|12 1/K x 10^-6",
    (Kind.EXPANSION, 18e-6): "10 µin/in-°F|10 1e-6/degF",
    (Kind.TEMPERATURE, 373.15): "100 °C|100°C|100 ℃|100 ºC|100 degC|100 deg C|100 C|212 °F|373.15 K|100 °С"
    "|100 degrees Celsius",
    (Kind.PRICE, 5): "5 $/kg|5 €/kg|5 USD per kg|5000 EUR/t|5 1/kg",
    (Kind.NUMBER, 2e6): "2e6|2 000 000|2,000,000|2e6 cycles|2000 kilocycles|2×10⁶",
    (Kind.FRACTION, 0.02): "0.02|2 %|2%",
    (Kind.HARDNESS, 300): "300 HV|300 HV0.3|300 kgf/mm²",
    (Kind.TIME, 7200): "2 h|2 hours|120 min",
}


@pytest.mark.parametrize(("kind", "expected", "text"), [(*k, t) for k, v in SPELLINGS.items() for t in v.split("|")])
def test_a_quantity_as_people_type_it(kind, expected, text):
    assert parse_quantity(text, kind) == pytest.approx(expected, rel=1e-12)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("0.3", "needs a unit"),
        ("0.3 MPa", "not a unit of length"),
        ("1,200 mm", "may mean 1.2 or 1200"),
        ("5-1 mm", "not a unit"),
        ("1/2 mm", "write it as a decimal"),
        ("2 3 mm", "not a unit"),
        ("2 1000 mm", "not a unit"),
        ("1.2.3 mm", "not a length"),
        ("nan mm", "not a length"),
        ("1e999 mm", "too large"),
        ("1 9**9**9**9", "not a unit"),
    ],
)
def test_a_doubtful_length_is_refused(text, cause):
    assert cause in refusal(parse_quantity, text, Kind.LENGTH)


def test_a_hardness_is_no_stress():
    assert "not a unit of stress" in refusal(parse_quantity, "300 HV", Kind.STRESS)


def test_conversions_agree_with_pint():
    peer = pint.UnitRegistry()
    for kind, units in {
        Kind.STRESS: ["ksi", "kgf/mm^2", "daN/mm^2"],
        Kind.MASS_PER_AREA: ["oz/ft^2", "lb/in^2", "mg/cm^2"],
        Kind.FORCE_PER_WIDTH: ["lbf/in", "kN/m"],
        Kind.ENERGY_PER_AREA: ["in*lbf/in^2", "kJ/m^2"],
        Kind.TEMPERATURE: ["degF"],
        Kind.TIME: ["year", "week"],
    }.items():
        for unit in units:
            assert to_si(7, unit, kind) == pytest.approx(peer.Quantity(7, unit).m_as(kind.si), rel=1e-12)


def test_every_symbol_has_the_size_and_dimension_that_pint_gives_it():
    assert {*_SYMBOLS.values(), *_CASE_COUNTS.values(), "10"} == set(SYMBOLS)
    peer = pint.UnitRegistry()
    in_pint = {"mil": "thou", "HV": "kgf/mm^2", "degC": "delta_degC", "degF": "delta_degF"}
    for symbol in SYMBOLS.keys() - {"one", "10", "cycle", "kcycle", "Mcycle", "USD", "money"}:
        size, dimension = SYMBOLS[symbol]
        base = "m^{} * kg^{} * s^{} * K^{}".format(*dimension)
        base = " * ".join(part for part in base.split(" * ") if not part.endswith("^0"))
        assert size == pytest.approx(peer.Quantity(1, in_pint.get(symbol, symbol)).m_as(base), rel=1e-12), symbol


def test_metric_units_give_the_same_float():
    assert to_si(1.8, "mm", Kind.LENGTH) == to_si(1800, "µm", Kind.LENGTH) == 0.0018
    assert from_si(293.15, "degC", Kind.TEMPERATURE) == 20


@pytest.mark.parametrize(
    "unit",
    ["mm/cycle @ MPa*mm^0.5", "mm/cycle, MPa√mm", "(mm/cycle)/(MPa√mm)^m", "da/dN in mm/cycle; ΔK in N/mm^1.5"],
)
def test_paris_coefficient_converts_with_its_exponent(unit):
    assert paris_to_si(3.16228e-13, 3, unit) == pytest.approx(1e-11, rel=1e-5, abs=0)


PIECES = st.sampled_from(
    [*"0123456789.,-+e^*/()√·% °µ²⁻x", "mm", "m", "MPa", "K", "in", "10", "**", "sqrt", "kg", "^9"]
)


@SEEDED
@given(st.text(max_size=12) | st.lists(PIECES, max_size=12).map("".join), st.sampled_from(Kind))
def test_any_text_gives_a_number_or_a_clear_error(text, kind):
    try:
        assert math.isfinite(parse_quantity("1" + text, kind))
    except InputError as error:
        assert error.cause


@SEEDED
@given(st.floats(-1e200, 1e200))
def test_a_printed_float_reads_back(value):
    assert parse_quantity(f"{value!r} m", Kind.LENGTH) == value


def test_units_that_look_like_others():
    assert parse_quantity("4 nm^2", Kind.AREA) == pytest.approx(4e-18, abs=0)
    assert parse_quantity("5 mN/m", Kind.FORCE_PER_WIDTH) == pytest.approx(5e-3)
    assert parse_quantity("5 MN/m", Kind.FORCE_PER_WIDTH) == pytest.approx(5e6)
    with pytest.raises(InputError, match="not a unit of length"):
        parse_quantity("3 mm/%", Kind.LENGTH)
