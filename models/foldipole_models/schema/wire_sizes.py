"""The sizes by which wire is sold: American and British gauges."""

import re

_NUMBER = r"([1-7]/0|[0-9]{1,7})"
_SYSTEM = r"(a\.?w\.?g|s\.?w\.?g|b ?& ?s|gauge|gage|ga)\.?"
_SIGN = r"(?:#|no\.?)"
_GAUGE = re.compile(rf"(?:{_SYSTEM}[ -]?)?({_SIGN} ?)?{_NUMBER}(?:[ -]?{_SYSTEM})?(?: {_SYSTEM})?")
_THINNEST = 50

# The Standard Wire Gauge from 7/0 to 50, in ten-thousandths of an inch (BS 3737).
_SWG = (
    *(5000, 4640, 4320, 4000, 3720, 3480, 3240),
    *(3000, 2760, 2520, 2320, 2120, 1920, 1760, 1600, 1440, 1280),
    *(1160, 1040, 920, 800, 720, 640, 560, 480, 400, 360),
    *(320, 280, 240, 220, 200, 180, 164, 148, 136, 124),
    *(116, 108, 100, 92, 84, 76, 68, 60, 52, 48),
    *(44, 40, 36, 32, 28, 24, 20, 16, 12, 10),
)


def awg_diameter(gauge: int) -> float:
    """In metres, by ASTM B258. Gauge 00 is −1, 000 is −2, and so on."""
    return float(0.127e-3 * 92 ** ((36 - gauge) / 39))


def gauge_diameter(text: str) -> float | None:
    """In metres, if the lower-case text names a gauge. One that names no system is AWG."""
    found = _GAUGE.fullmatch(text)
    if found is None or found[0] == found[3]:
        return None
    name = found[3]
    systems = {(found[group] or "").replace(".", "") for group in (1, 4, 5)}
    if {"swg", "awg"} <= systems:
        raise ValueError("names both AWG and SWG; keep one")
    system, most_zeros = ("SWG", 7) if "swg" in systems else ("AWG", 4)
    digits = "0" * int(name.removesuffix("/0")) if "/" in name else name
    gauge = int(digits) or 1 - len(digits)
    if not 1 - most_zeros <= gauge <= _THINNEST:
        raise ValueError(
            f"there is no {name} {system}; gauges run from {most_zeros}/0 to {_THINNEST}"
        )
    return _SWG[gauge + 6] * 2.54e-6 if system == "SWG" else awg_diameter(gauge)
