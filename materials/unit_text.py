"""Units as people type them (`MPa√m`, `g/cm³`, `µm/m·K`, `KG/M3`, `МПа`), and the size of each symbol."""

import math
import re
from decimal import Context, Decimal, localcontext
from functools import lru_cache
from typing import NamedTuple

from materials.typed_text import plain_signs

Powers = tuple[tuple[str, float], ...]
DECIMAL = Context(prec=40, traps=[])


class _Dimension(NamedTuple):
    length: int = 0
    mass: int = 0
    time: int = 0
    temperature: int = 0


_INCH = 0.0254
_POUND = 0.45359237
_GRAVITY = 9.80665
_POUND_FORCE = _POUND * _GRAVITY
_PSI = _POUND_FORCE / _INCH**2
_DAY = 86400
_YEAR = 365.25 * _DAY

# In SI. The degrees are differences; `materials.units` places the zeros of their scales.
_SIZES: dict[_Dimension, dict[str, float]] = {
    _Dimension(): {
        **{"one": 1, "10": 10, "percent": 1e-2, "ppm": 1e-6},
        **{"cycle": 1, "kcycle": 1e3, "Mcycle": 1e6, "USD": 1, "money": 1},
    },
    _Dimension(length=1): {
        **{"km": 1e3, "m": 1, "dm": 0.1, "cm": 1e-2, "mm": 1e-3, "um": 1e-6, "nm": 1e-9},
        **{"inch": _INCH, "mil": 2.54e-5, "uinch": 2.54e-8, "foot": 0.3048, "mile": 1609.344},
    },
    _Dimension(length=3): {"liter": 1e-3, "mliter": 1e-6},
    _Dimension(mass=1): {
        "kg": 1,
        "g": 1e-3,
        "mg": 1e-6,
        "Mg": 1e3,
        "tonne": 1e3,
        "pound": _POUND,
        "ounce": _POUND / 16,
    },
    _Dimension(time=1): {
        **{"s": 1, "ms": 1e-3, "minute": 60, "hour": 3600},
        **{"day": _DAY, "week": 7 * _DAY, "month": _YEAR / 12, "year": _YEAR},
    },
    _Dimension(time=-1): {"Hz": 1, "mHz": 1e-3, "kHz": 1e3, "MHz": 1e6},
    _Dimension(temperature=1): {"K": 1, "degC": 1, "degF": 5 / 9},
    _Dimension(length=1, mass=1, time=-2): {
        **{"mN": 1e-3, "N": 1, "daN": 10, "kN": 1e3, "MN": 1e6, "GN": 1e9},
        **{"kgf": _GRAVITY, "lbf": _POUND_FORCE, "kip": 1e3 * _POUND_FORCE},
    },
    _Dimension(length=2, mass=1, time=-2): {"J": 1, "mJ": 1e-3, "kJ": 1e3},
    _Dimension(length=-1, mass=1, time=-2): {
        **{"Pa": 1, "kPa": 1e3, "MPa": 1e6, "GPa": 1e9, "TPa": 1e12},
        **{"psi": _PSI, "ksi": 1e3 * _PSI, "Mpsi": 1e6 * _PSI, "HV": 9.80665e6},
    },
}
SYMBOLS = {symbol: (size, dimension) for dimension, sizes in _SIZES.items() for symbol, size in sizes.items()}


# Each line is a symbol of `SYMBOLS`, then its other spellings. Case does not count.
_SPELLINGS = """
m meter meters metre metres м
km kilometer kilometers kilometre kilometres км
mile miles mi
cm см
dm дм
mm millimeter millimeters millimetre millimetres мм
um μm micron microns micrometer micrometers micrometre micrometres мкм
nm нм
inch in inches
uinch uin μin
mil mils thou
foot ft feet
g gm г
kg кг
tonne t tonnes т
pound lb lbs lbm
ounce oz
liter l litre
mliter ml cc
N н
daN
kN кн
MN мн
GN
kgf кгс
lbf
kip kips
J дж
kJ кдж
Pa па
kPa кпа
MPa мпа
GPa гпа
TPa
psi
ksi kpsi
Mpsi msi
s sec second seconds с сек
ms
minute min mins minutes мин
hour h hr hrs hours ч час
day days
week weeks
month months
year years yr yrs
Hz гц
kHz кгц
K kelvin °k degk к
degC °c c celsius °с
degF °f f fahrenheit
percent % pct
ppm microstrain μstrain με
HV vickers vhn
cycle cycles cyc цикл циклы циклов zyklus zyklen
kcycle kcycles kilocycle kilocycles
Mcycle mcycles megacycle megacycles
one fraction
USD $ us$
money eur € gbp £ jpy ¥ cny rmb chf cad aud inr ₹ rub ₽ руб uah ₴ грн byn pln
"""
_SYMBOLS = {word.casefold(): line.split()[0] for line in _SPELLINGS.strip().splitlines() for word in line.split()}
_CASE_COUNTS = {"Mg": "Mg", "mg": "mg", "mJ": "mJ", "mN": "mN", "MHz": "MHz", "mHz": "mHz"}
_NONE = {"-", "--", "1", "none", "unitless", "dimensionless"}

_REWRITES = [
    (re.compile(pattern, re.IGNORECASE), replacement)
    for pattern, replacement in (
        (r"\bper\b", "/"),
        (r"^pcf$", "lb/ft^3"),
        (r"\bcu\.? ?(in|ft)\b", r"\1^3"),
        (r"^(?:\"|′′|”)$", "in"),
        (r"\bhv ?\d+(?:[.,]\d+)?$", "HV"),  # the test load
        (r"(?:°|\bdeg(?:rees?)?\b\.?) ?(?=celsius|fahrenheit)", ""),
        (r"(?:°|\bdeg(?:rees?)?\b\.?) ?", " °"),
        # Excel saves √ as ? or v.
        (r"-?(?:√|sqrt|root|(?<=pa)[?v]|(?<=si)[?v])[ -]?(?:\(([^\W\d]+)\.?\)|([^\W\d]+))", r" \1\2^0.5"),
        (r"\bin\.(?= ?[/^)])", "in"),
        (r"(?!(?-i:nm))(pa|si|\b[mk]?n|\bk?g)(mm|cm|m|in)(?=\^|-?\d)", r"\1 \2"),  # nm is no newton metre
        (r"/ ?(\(?)(m|in)(k|c|f)\b", r"/\1\2 \3"),  # in µm/mK the m is a metre
        (r" ?(?:\*\*|\^) ?", "^"),
        (r"\^[({]([-+\d.,/]+)[)}]", r"^\1"),
        (r"(?<![^\W\d])x ?(?=1)", " "),
        (r"(?<=[^\W\d])[-.](?=[^\W\d]| ?°)|\.$", " "),
    )
]
_TOKEN = re.compile(
    r"[ *]*(?:(?P<factor>(?:1?e|10\^|10(?=-))(?P<decade>[-+]?\d\d?)|1000(?= ?cyc|$)|1(?= ?/))(?![\d.,])"
    r"|(?:(?P<word>°?(?:[^\W\d_]|[%$€£¥₹₽₴])+)|\))(?:\^?(?P<power>[-+]?(?:[13]/2|\d(?:[.,]\d)?))(?!\d))?"
    r"|(?P<sign>[/(]))",
    re.IGNORECASE,
)


@lru_cache(maxsize=4096)
def spell_out(unit: str) -> Powers | None:
    """The symbols of `unit` with their powers, "10" among them; `None` if it is no unit.

    All that follows a slash divides, as in `µm/m·K`.
    """
    text = plain_signs(unit)
    if not text or text.casefold() in _NONE:
        return ()
    if len(text) > 60:
        return None
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    text, position = text.rstrip(), 0
    groups: list[list[tuple[str, float]]] = [[]]  # one for each open bracket
    signs, after = [1], ""
    while position < len(text):
        if not (token := _TOKEN.match(text, position)):
            return None
        position = token.end()
        if token["sign"] == "/":
            signs[-1] = -1
        elif token["sign"]:
            groups.append([])
            signs.append(1)
        elif token["factor"]:
            decade = int(token["decade"] or (3 if token["factor"] == "1000" else 0))
            groups[-1].append(("10", -decade if after == "/" else decade))
        else:
            if word := token["word"]:
                if not (symbol := _CASE_COUNTS.get(word) or _SYMBOLS.get(word.casefold())):
                    return None
                parts = [(symbol, 1.0)]
            elif len(groups) > 1:
                parts = groups.pop()
                signs.pop()
            else:
                return None
            top, _, bottom = (token["power"] or "1").replace(",", ".").partition("/")
            power = signs[-1] * float(top) / float(bottom or 1)
            groups[-1] += [(symbol, inner * power) for symbol, inner in parts]
        after = token["sign"]
    return tuple(groups[0]) if len(groups) == 1 and groups[0] and after != "/" else None


def split_paris(unit: str) -> tuple[str, str] | None:
    """The units of the rate and of ΔK in `m/cycle @ MPa*m^0.5`, `mm/cycle, MPa√m` or `(m/cycle)/(MPa√m)^m`."""
    text = plain_signs(unit)
    match = re.fullmatch(r"(.+?) ?/ ?\((.+)\) ?\^ ?[mn]", text, re.IGNORECASE) or re.fullmatch(
        r"(?:da/dn )?(?:in (?=\w))?(.+?) ?(?:@|;|,(?!\d)| at | and ) ?(?:(?:δ|d|delta )k (?:in )?)?(.+)",
        text,
        re.IGNORECASE,
    )
    return (match[1], match[2]) if match else None


def is_unit(text: str) -> bool:
    """Whether `text` is a unit that Coatwright knows, of any kind."""
    return bool(text) and all(spell_out(part) is not None for part in split_paris(text) or (text,))


def size_ratio(unit: Powers, other: Powers) -> float | None:
    """How many of `other` make one `unit`, if they measure the same thing."""
    ratio = Decimal(1)
    exponents = [0.0] * len(_Dimension._fields)
    for symbol, power in (*unit, *((symbol, -power) for symbol, power in other)):
        size, dimension = SYMBOLS[symbol]
        with localcontext(DECIMAL):
            ratio *= Decimal(repr(size)) ** Decimal(repr(power))
        exponents = [total + power * own for total, own in zip(exponents, dimension, strict=True)]
    is_plain_number = all(abs(exponent) < 1e-9 for exponent in exponents)
    return float(ratio) if is_plain_number and 0 < float(ratio) < math.inf else None
