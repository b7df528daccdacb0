"""Quantities as people type them. Text is matched against patterns and never evaluated.

Each parser raises ValueError with the cause and the way out; the caller knows the field.
"""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from foldipole_models.schema.typed_text import AmbiguousTextError, echoed, plain_text
from foldipole_models.schema.wire_sizes import gauge_diameter


def _spellings(table: Mapping[str, float]) -> dict[str, float]:
    return {name: size for names, size in table.items() for name in names.split()}


_INCH, _FOOT = 0.0254, 0.3048
METRES = _spellings(
    {
        "m metre metres meter meters": 1.0,
        "cm centimetre centimetres centimeter centimeters": 1e-2,
        "mm millimetre millimetres millimeter millimeters": 1e-3,
        "um µm μm micron microns": 1e-6,
        "km": 1e3,
        "thou": 2.54e-5,
        'in ins inch inches " ″ ”': _INCH,
        "ft foot feet ' ′ ’": _FOOT,
        "yd yard yards": 3 * _FOOT,
    }
)
WAVELENGTHS = _spellings({"wl λ lambda wavelength wavelengths": 1.0})
HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
OHMS = _spellings({"ohm ohms ω": 1.0})  # lower-casing turns either Ω into ω
DEGREES = _spellings({"° º deg degree degrees": 1.0})
SIEMENS_PER_METRE = {"s/m": 1.0}

# Case is ignored, but for a capital M that means mega. That is spelt meg before the case goes.
_MEGA = re.compile(r"(?<![A-Za-z])M(?=$|[0-9]| ?(?:[ΩΩ]|[Oo]hm|OHM|[Ss]/))")
_FREQUENCIES = HERTZ | _spellings(
    {"hertz": 1.0, "k kc kilohertz": 1e3, "m meg mc megahertz": 1e6, "g gigahertz": 1e9}
)
_RESISTANCES = OHMS | _spellings(
    {"r": 1.0, "mω": 1e-3, "k kohm kohms kω": 1e3, "meg megohm megohms megω": 1e6}
)
_CONDUCTIVITIES = SIEMENS_PER_METRE | {"ms/m": 1e-3, "ks/m": 1e3, "megs/m": 1e6, "%iacs": 5.8e5}
_PREFIXES = {"m": 1e-3, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "n": 1e-9, "p": 1e-12}
_PREFIXED = {
    unit: _PREFIXES | {name + unit.lower(): size for name, size in (_PREFIXES | {"": 1}).items()}
    for unit in ("H", "F")
}
_CROSS_SECTIONS = ("mm²", "sqmm", "qmm")
# The amateur bands that go by a wavelength in metres.
_BANDS = (1.25, 2, 4, 6, 10, 11, 12, 15, 17, 20, 30, 40, 60, 75, 80, 160, 630, 2200)

_DECIMAL = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_QUANTITY = re.compile(
    rf"(?P<sign>[+-]?) ?"
    rf"(?:(?:(?P<whole>[0-9]+)(?:[ -]| - ))?(?P<top>{_DECIMAL}) ?/ ?(?P<bottom>{_DECIMAL})"
    rf"|(?P<number>{_DECIMAL}))?"
    rf" ?[*×]? ?(?P<unit>[a-z]*s/m|[^0-9 /.,*+-]*)(?: ?/ ?(?P<divisor>{_DECIMAL}))?"
)
_FEET_AND_INCHES = re.compile(
    r"([+-]?) ?([0-9]+) ?(?:ft\.?|foot|feet|'),? ?(?:[-+] ?|and )?([0-9][^a-z]*(?:in[a-z]*)?)"
)
_REWRITES = [
    (re.compile(pattern), plain)
    for pattern, plain in (
        (r" ?\([^()]*λ\)$", ""),  # as reports show a length
        (r"(?<=[a-z])\.$", ""),
        (r"(?<=[a-z]c)/s$", ""),  # Mc/s
        (r"(?<=[0-9])-(?=[a-z]{2})", " "),
        (r" ?[x×*·] ?10\^([+-]?[0-9]+)", r"e\1"),
        (r"(?:mm ?\^?2|sq\.? ?mm|mm ?sq|square mm)$", "mm²"),
        (r"% iacs$", "%iacs"),
        (r"\b(k|meg) (?=ohm|ω)|(?<=[0-9])(k|meg) (?=ohm|ω)", r"\1\2"),
        # As on components: 4k7 is 4.7k.
        (r"^([0-9]+)(meg|[rkgunpµμ])([0-9]+) ?(ohms?|ω|hz|h|f)?$", r"\1.\3\2\4"),
    )
]


class Length(NamedTuple):
    """Metres, or free-space wavelengths that still need a frequency."""

    value: float
    in_wavelengths: bool = False


def tidy(value: float) -> float:
    """Drop the last bits of float noise, so that 3/8 in and 9.525 mm are the same number."""
    return float(f"{value:.13e}")


def parse_length(value: object) -> Length:
    """A length of either sign: ``0.5``, ``"3/8 in"``, ``"16 ft 5 in"``, ``"λ/2.2"``."""
    if isinstance(value, str) and _gauge(value) is not None:
        raise ValueError("a wire gauge gives only a diameter or a radius; use m, mm, in or wl")
    number, unit = _split(value, "0.5 m, 3/8 in or λ/2.2")
    if unit in WAVELENGTHS:
        return Length(number, in_wavelengths=True)
    if unit in _CROSS_SECTIONS:
        raise ValueError("a cross-section gives only a diameter or a radius; use m, mm, in or wl")
    return Length(_scale(value, number, unit, METRES, "m, cm, mm, in, ft or wl"))


def parse_diameter(value: object) -> Length:
    """A length, or the diameter of a wire such as ``"12 AWG"`` or ``"2.5 mm²"``."""
    wire = _wire_diameter(value) if isinstance(value, str) else None
    return parse_length(value) if wire is None else Length(wire)


def parse_radius(value: object) -> Length:
    """A length, or the radius of such a wire."""
    wire = _wire_diameter(value) if isinstance(value, str) else None
    return parse_length(value) if wire is None else Length(wire / 2)


def parse_frequency(value: object) -> float:
    number, unit = _split(value, "146.3 MHz")
    if unit == "m" and number in _BANDS:
        raise AmbiguousTextError(
            f"{echoed(value)} has two readings: write {number:g} MHz, or for the {number:g} m "
            f"band a frequency in it, near {300 / number:.3g} MHz"
        )
    return _scale(value, number, unit, _FREQUENCIES, "Hz, kHz, MHz or GHz")


def parse_resistance(value: object) -> float:
    return _scale(value, *_split(value, "300 or 50 ohm"), _RESISTANCES, "ohm, kΩ or MΩ")


def parse_conductivity(value: object) -> float:
    choices = "S/m, MS/m, mS/m or % IACS"
    return _scale(value, *_split(value, "58 MS/m"), _CONDUCTIVITIES, choices)


def parse_inductance(value: object) -> float:
    return _parse_prefixed("H", value)


def parse_capacitance(value: object) -> float:
    return _parse_prefixed("F", value)


def parse_angle(value: object) -> float:
    """In degrees."""
    return _scale(value, *_split(value, "120 or 120°"), DEGREES, "degrees")


def parse_ratio(value: object) -> float:
    return _scale(value, *_split(value, "2.25"), {"%": 0.01}, "a number without a unit")


def bare_number(value: object) -> float | None:
    """The value, if it is a number without a unit."""
    try:
        number, unit = _split(value, "")
    except ValueError:
        return None
    return None if unit else number


def length_unit(value: object) -> float | None:
    """The metres in the value's unit, if it has one of length."""
    try:
        return METRES.get(_split(value, "")[1])
    except ValueError:
        return None


def _parse_prefixed(unit: str, value: object) -> float:
    choices = f"p{unit}, n{unit} or µ{unit}"
    return _scale(value, *_split(value, f"47 n{unit}"), _PREFIXED[unit], choices)


def _scale(
    typed: object, number: float, unit: str, sizes: Mapping[str, float], choices: str
) -> float:
    if not unit:
        return number
    # Only some quantities come in millions. To the others, M is m in capitals.
    size = sizes.get(unit) or (sizes.get("m") if unit == "meg" else None)
    if size is None:
        as_typed = re.search(re.escape(unit.replace("meg", "m")), str(typed), re.IGNORECASE)
        raise ValueError(f"unknown unit {as_typed[0] if as_typed else unit!r}; use {choices}")
    return _finite(tidy(number * size))


def _split(value: object, examples: str) -> tuple[float, str]:
    if isinstance(value, str):
        return _split_text(value, examples)
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise ValueError(f"must be a number in SI units, or text such as {examples}")
    try:
        return _finite(float(value)), ""
    except OverflowError:
        raise ValueError("is too large to be a number") from None


@lru_cache(maxsize=4096)
def _split_text(typed: str, examples: str) -> tuple[float, str]:
    text = _MEGA.sub("meg", plain_text(typed)).lower()
    if re.match(r"[+-]?(nan|inf(inity)?)\b", text):
        raise ValueError("must be a finite number")
    try:
        found = _number_and_unit(text) or _less_usual(text)
    except ZeroDivisionError:
        raise ValueError(f"{echoed(typed)} divides by zero") from None
    if found is None:
        raise ValueError(f"cannot read {echoed(typed)}; write a quantity such as {examples}")
    return found


def _number_and_unit(text: str) -> tuple[float, str] | None:
    match = _QUANTITY.fullmatch(text)
    if match is None or not (match["number"] or match["top"] or match["unit"] in WAVELENGTHS):
        return None
    if match["top"]:
        number = float(match["whole"] or 0) + float(match["top"]) / float(match["bottom"])
    else:
        number = float(match["number"] or 1)
    number /= float(match["divisor"] or 1)
    return _finite(-number if match["sign"] == "-" else number), match["unit"]


def _less_usual(text: str) -> tuple[float, str] | None:
    for pattern, plain in _REWRITES:
        text = pattern.sub(plain, text)
    if (feet := _FEET_AND_INCHES.fullmatch(text)) is None:
        return _number_and_unit(text)
    inches = _number_and_unit(feet[3])
    if inches is None or (METRES.get(inches[1]) != _INCH if inches[1] else inches[0] >= 12):
        return None
    return (12 * int(feet[2]) + inches[0]) * (-1 if feet[1] == "-" else 1), "in"


@lru_cache(maxsize=4096)
def _gauge(typed: str) -> float | None:
    return gauge_diameter(plain_text(typed).lower())


def _wire_diameter(typed: str) -> float | None:
    """If the text gives a gauge, a cross-section, or a length marked as a diameter."""
    if (gauge := _gauge(typed)) is not None:
        return tidy(gauge)
    if (size := typed.strip(" Øø⌀∅")) != typed.strip(" "):
        length = parse_length(size)
        return None if length.in_wavelengths else length.value
    number, unit = _split_text(typed, "6 mm, 3/8 in or 12 AWG")
    if unit not in _CROSS_SECTIONS:
        return None
    return tidy(math.copysign(2e-3 * math.sqrt(abs(number) / math.pi), number))


def _finite(number: float) -> float:
    if not math.isfinite(number):
        raise ValueError("must be a finite number")
    return number
