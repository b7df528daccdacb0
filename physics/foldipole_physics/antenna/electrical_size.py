"""Refusals of a loop that is too short or too long for its frequency: mostly a slip of units."""

from foldipole_physics.antenna.geometry import wavelength
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.constants import SLACK
from foldipole_physics.errors import InputError, size_text

SHORTEST_LOOP_WL = 0.01
LONGEST_LOOP_WL = 12.0
# Up to here the two modes hold, and NEC's default mesh is fine enough.
LONGEST_USUAL_WL = 3.0

_LENGTHS_M = (1e-9, 1e9)


def check_electrical_length(antenna: Antenna, lowest_hz: float, highest_hz: float) -> None:
    per_hertz = antenna.length / wavelength(antenna, 1.0)
    for frequency in (lowest_hz, highest_hz):
        size = per_hertz * frequency
        if not _is_loop_size(size):
            where = "" if antenna.medium_permittivity == 1 else " in its medium"
            raise InputError.at(
                "frequency",
                f"at {_hertz(frequency)} a loop of {size_text(antenna.length)} is {size:.4g} λ "
                f"long{where}, and it must be {SHORTEST_LOOP_WL:g} to {LONGEST_LOOP_WL:g} λ. "
                + _likely_slip(antenna, frequency, size),
            )
    if not _LENGTHS_M[0] <= antenna.length <= _LENGTHS_M[1]:
        raise InputError.at(
            "antenna.length", "must be from {:g} to {:g} m. Check its unit.".format(*_LENGTHS_M)
        )


def _is_loop_size(wavelengths: float, longest: float = LONGEST_LOOP_WL) -> bool:
    return SHORTEST_LOOP_WL / SLACK <= wavelengths <= longest * SLACK


def _likely_slip(antenna: Antenna, frequency: float, size: float) -> str:
    for unit, factor in (("MHz", 1e6), ("GHz", 1e9), ("kHz", 1e3)):
        # A loop of 950 "metres" at 146 "hertz" fits kHz too, but means millimetres and MHz.
        if (
            frequency < 1e5
            and antenna.length < 200
            and _is_loop_size(size * factor, LONGEST_USUAL_WL)
        ):
            return f'Bare numbers are metres and hertz: did you mean "{frequency:.10g} {unit}"?'
    half_wave_hz = wavelength(antenna, 1.0) / 2 / antenna.length
    return (
        f"It is half a wave long at {_hertz(half_wave_hz, 3)}. Check the units: bare numbers are "
        "metres and hertz."
    )


def _hertz(frequency: float, digits: int = 6) -> str:
    rounded = float(f"{frequency:.{digits}g}")
    return f"{rounded / 1e6:g} MHz" if rounded >= 1e5 else f"{rounded:g} Hz"
