"""What a catalogue's columns and a card's fields may stand for: what people call each, and the units that suit it."""

import re
from functools import cache
from itertools import permutations

from materials.errors import InputError
from materials.properties import PROPERTIES, Property
from materials.typed_text import spelling_key
from materials.units import Kind, paris_to_si, to_si

FLEXURAL = "flexural_strength"
"""Not a property: it fills `strength` for a ceramic, and where there is no tensile strength."""

_NAME_HEADERS: tuple[str, ...] = ("name", "material name", "material", "alloy", "grade", "designation")
_NAME_HEADERS += ("название", "наименование", "материал", "матеріал", "назва", "марка", "werkstoff", "bezeichnung")
_NAME_HEADERS += ("materials", "coating", "покрытие", "id")

_ALIASES = {
    "family": "category, class, material class, material type, material family, type, group, класс, группа",
    "description": "notes, note, comment, comments, remarks, описание, примечание",
    "density": "mass density, rho, ρ, dichte, плотность, густина",
    "modulus": "E, Young modulus, Young's, elastic modulus, modulus of elasticity, tensile modulus, E-Modul, "
    "Elastizitätsmodul, модуль упругости, модуль Юнга, модуль пружності, Е",
    "poisson": "Poisson ratio, Poisson's, Poisson coefficient, nu, ν, v, μ, Querkontraktionszahl, Poissonzahl, "
    "коэффициент Пуассона, коефіцієнт Пуассона",
    "strength": "UTS, tensile strength, ultimate strength, ultimate tensile strength, tensile ultimate strength, "
    "tensile strength ultimate, ultimate stress, Rm, Su, Ftu, σu, σв, σUTS, Zugfestigkeit, предел прочности, "
    "прочность, межа міцності",
    FLEXURAL: "bending strength, bend strength, modulus of rupture, MOR, transverse rupture strength, TRS",
    "yield_strength": "yield, yield stress, yield point, tensile yield strength, tensile strength yield, YS, Sy, "
    "Fty, σy, σт, σ0.2, Rp0.2, 0.2%, 0.2% offset, proof stress, proof strength, Streckgrenze, Dehngrenze, "
    "предел текучести, межа плинності",
    "elongation": "elongation at break, elongation at fracture, elongation to failure, strain at break, elong, "
    "failure strain, fracture strain, ultimate strain, elongation in 2 in, elongation in 50 mm, A5, "
    "Bruchdehnung, относительное удлинение, удлинение",
    "toughness": "KIc, K1c, Kc, plane strain fracture toughness, Bruchzähigkeit, трещиностойкость, вязкость разрушения",
    "paris_c": "C, Paris constant, Paris constant C, Paris law C, Paris law coefficient",
    "paris_m": "m, Paris n, Paris law m, Paris law exponent, Paris constant m",
    "paris_dk_min": "ΔK min, dK min, delta K min",
    "paris_dk_max": "ΔK max, dK max, delta K max",
    "paris_r": "R, stress ratio, R ratio, load ratio",
    "threshold": "ΔKth, dKth, delta Kth, Kth, fatigue threshold, threshold stress intensity",
    "fatigue_limit": "fatigue limit range, fatigue limit stress range, endurance limit range, "
    "endurance limit stress range",
    "walker_gamma": "Walker γ, Walker's gamma, Walker's γ, Walker's exponent, gamma Walker",
    "expansion": "CTE, CLTE, alpha, α, coefficient of thermal expansion, thermal expansion coefficient, linear, "
    "expansion coefficient, linear expansion, coefficient of linear thermal expansion, Wärmeausdehnung, "
    "Wärmeausdehnungskoeffizient, ТКЛР, КЛТР, коэффициент теплового расширения",
    "price": "cost, unit price, unit cost, Preis, цена, ціна",
    "hardness": "HV, Vickers, Vickers hardness, microhardness, Härte, твердость, твёрдость",
    "max_temperature": "max temp, maximum temperature, max service temperature, maximum service temperature, "
    "max service temp, max use temperature, maximum use temperature, T max",
    "max_treatment_temperature": "maximum treatment temperature, max treatment temp, maximum treatment temp, "
    "max heat treatment temperature, maximum heat treatment temperature, max heat treatment temp",
    "min_thickness": "minimum thickness, thickness min",
    "max_thickness": "maximum thickness, thickness max",
    "weibull_modulus": "Weibull m, Weibull shape",
    "weibull_scale": "Weibull strength, characteristic strength",
    "basquin_coefficient": "fatigue strength coefficient",
    "basquin_exponent": "fatigue strength exponent",
}
_MAKING_HEADERS = {
    "process": {"process", "processes", "depositionprocess", "coatingprocess"},
    "heat_treatment": {"heattreatment"},
}
# These qualify another alias, as in "0.2% proof stress", and name nothing alone: μ may be friction.
_QUALIFIERS = {"02", "02offset", "linear", "v", "μ"}
_ROOM_TEMPERATURE = re.compile(
    r"(?:@|\bat\b|\()\s*(?:2[0-5] ?°? ?C|RT|room temp\w*)\)?|\b2[0-5] ?[-–] ?100 ?°? ?C", re.IGNORECASE
)

NUMERIC = (*PROPERTIES, FLEXURAL)
TARGETS = ("name", "family", "description", FLEXURAL, *PROPERTIES)


@cache
def _targets() -> dict[str, str]:
    targets = dict.fromkeys(map(spelling_key, _NAME_HEADERS), "name")
    pairs: dict[str, str] = {}
    for target in TARGETS[1:]:
        label = PROPERTIES[target].label if target in PROPERTIES else target
        keys = {spelling_key(alias) for alias in (target, label, *_ALIASES.get(target, target).split(", "))}
        targets |= dict.fromkeys(keys - _QUALIFIERS, target)
        if target in NUMERIC:  # a name beside a symbol: "Young's modulus, E"
            pairs |= {a + b: target for a, b in permutations(keys, 2) if len(a + b) > 5 and {a, b} - _QUALIFIERS}
    return pairs | targets


def target_of(name: str) -> str | None:
    """The property or text field that a header, without its unit, stands for."""
    if re.search(r"[/*^²]|\bper\b", name):  # E/ρ, or E*
        return None
    if spelling_key(_ROOM_TEMPERATURE.sub("", name)) == "fatiguelimit" and name != "fatigue_limit":
        return None  # on a data sheet it is mostly an amplitude; only Coatwright's own spelling means the range
    return _targets().get(spelling_key(_ROOM_TEMPERATURE.sub("", name)))


def making_target(header: str) -> str | None:
    """Which of the columns that say how a material is made a header looks like."""
    return next((target for target, keys in _MAKING_HEADERS.items() if spelling_key(header) in keys), None)


def name_rank(header: str) -> int:
    """Of several columns that could hold the names, the lowest rank does."""
    return [*map(spelling_key, _NAME_HEADERS), spelling_key(header)].index(spelling_key(header))


def property_of(target: str) -> Property:
    return PROPERTIES["strength" if target == FLEXURAL else target]


def check_unit(unit: str, target: str) -> None:
    """Raises unless `unit` suits the property. A fraction needs one too: 0.5 may be meant as a percentage."""
    prop = property_of(target)
    if prop.kind is Kind.PARIS:
        paris_to_si(1.0, 1.0, unit)
    elif prop.kind is Kind.FRACTION and not unit:
        raise InputError(f"{prop.name} needs a unit: % for a percentage, or - for a fraction")
    else:
        to_si(1.0, unit, prop.kind)


def unit_fits(unit: str, target: str) -> bool:
    try:
        check_unit(unit, target)
    except InputError:
        return False
    return True
