"""Numbers as engineers write them."""

import math

from foldipole_models.results.documents import Complex
from foldipole_physics.steps import complex_text

INFINITE = "∞"
UNKNOWN = "–"
# A deeper null than this is far inside any method's error.
DEEPEST_DB = 60


def significant(value: float, digits: int = 5) -> str:
    return f"{value + 0.0:.{digits}g}".replace("-", "−")


def fixed(value: float | None, decimals: int = 2, *, absent: str = INFINITE) -> str:
    """With `decimals` places, unless that would hide a tiny value or stretch a huge one."""
    if value is None or not math.isfinite(value):
        return absent
    if abs(value) >= 1e6:
        return significant(value, 4)
    return f"{value:z.{decimals}f}".replace("-", "−")


def resistance(ohms: float) -> str:
    """A short loop's is a small fraction of an ohm, and it matters."""
    return significant(ohms, 3) if 0 < abs(ohms) < 0.1 else fixed(ohms)


def impedance(value: Complex | None) -> str:
    if value is None:
        return INFINITE
    real, imaginary = resistance(value["re"]), fixed(value["im"])
    sign = "−" if imaginary.startswith("−") else "+"
    return f"{real} {sign} j{imaginary.removeprefix('−')} Ω"


def reference(ohms: complex) -> str:
    return f"{complex_text(ohms)} Ω"


def frequency_unit(hertz: float) -> tuple[float, str]:
    for size, name in ((1e9, "GHz"), (1e6, "MHz"), (1e3, "kHz")):
        if abs(hertz) >= size:
            return size, name
    return 1.0, "Hz"


def frequency(hertz: float, digits: int = 9) -> str:
    size, name = frequency_unit(hertz)
    return f"{significant(hertz / size, digits)} {name}"


def length(metres: float, digits: int = 4) -> str:
    """A size as it was typed, or one that was worked out to `digits`, and one more from 10 m."""
    number, unit = (metres, "m") if abs(metres) >= 1 else (metres * 1e3, "mm")
    typed = 6 if unit == "m" else 5
    is_typed = significant(number, typed) == significant(number, 12)
    return f"{significant(number, typed if is_typed else digits + (abs(metres) >= 10))} {unit}"


def decibel_ratio(value: float | None, *, absent: str = f"> {DEEPEST_DB}") -> str:
    """A return loss or a front-to-back ratio."""
    if value is not None and value > DEEPEST_DB:
        return f"> {DEEPEST_DB}"
    return fixed(value, 1, absent=absent)


def percent(ratio: float | None, *, absent: str = UNKNOWN) -> str:
    return absent if ratio is None else f"{fixed(100 * ratio, 1)} %"
