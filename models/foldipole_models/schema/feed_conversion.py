"""A validated `feed`, and the reference impedance at its far end, in SI."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from foldipole_models.schema import units
from foldipole_models.schema.conversion import LengthConverter
from foldipole_models.schema.limits import MAX_QUANTITY_LENGTH
from foldipole_models.schema.typed_text import plain_text
from foldipole_physics.antenna.kinds import LENGTH
from foldipole_physics.errors import InputError, either
from foldipole_physics.feed.cables import CABLES, Cable, cable_named
from foldipole_physics.feed.network import propagation
from foldipole_physics.feed.stages import (
    Feed,
    Parts,
    Section,
    Stage,
    Transformer,
)

# Beyond these, millimetres were meant. The second is for a balun or a stub.
_LONGEST_LINE_WL, _LONGEST_LOOP_WL = 10_000, 5
_MOST_NEPERS = 11.5
_NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_COMPLEX = re.compile(rf"\(?(\+?{_NUMBER})([+-])(?:[ji]({_NUMBER})|({_NUMBER})[ji])\)?(?:ohms?|ω)?")


def parse_impedance(value: object) -> complex:
    """A resistance, or a complex impedance such as ``"80+j74"``. Raises ValueError."""
    is_short_text = isinstance(value, str) and len(value) <= MAX_QUANTITY_LENGTH
    text = "".join(plain_text(str(value)).lower().split()) if is_short_text else ""
    if found := _COMPLEX.fullmatch(text):
        impedance = complex(float(found[1]), float(found[2] + (found[3] or found[4])))
    elif "j" in text:
        raise ValueError(f"cannot read {value!r}; write a complex impedance such as 80+j74")
    else:
        impedance = complex(units.parse_resistance(value))
    if not 1e-3 <= impedance.real <= 1e6:
        part = "its real part " * bool(found)
        raise ValueError(f"{part}must be from 0.001 to 1e+06, not {value}")
    if not abs(impedance.imag) <= 1e6:
        raise ValueError(f"its reactance must be within ±1e+06, not {value}")
    return impedance


def _parse_ratio(value: object) -> float:
    """A number, or two as in ``"4:1"``."""
    if isinstance(value, str) and value.count(":") == 1:
        antenna, radio = map(units.parse_ratio, value.split(":"))
        return antenna / radio if radio else 0.0
    return units.parse_ratio(value)


def _degrees(value: object) -> float | None:
    """An electrical length such as ``"90 deg"``, if it is one."""
    is_short_text = isinstance(value, str) and len(value) <= MAX_QUANTITY_LENGTH
    found = is_short_text and re.fullmatch(r"(.*?)(°|deg|degrees)", str(value).strip().lower())
    return units.parse_ratio(found[1]) if found else None


def _parse_length(value: object) -> float:
    degrees = _degrees(value)
    return units.parse_length(value).value if degrees is None else degrees


def parse_cable(value: object) -> Cable:
    cable = cable_named(value[:MAX_QUANTITY_LENGTH]) if isinstance(value, str) else None
    if cable is None:
        raise ValueError(
            f"must be {either(CABLES)}; give any other by its impedance and velocity_factor"
        )
    return cable


STAGE_PARSERS: dict[str, Callable[[object], float]] = {
    "ratio": _parse_ratio,
    "length": _parse_length,
    "impedance": units.parse_resistance,
    "velocity_factor": units.parse_ratio,
    "resistance": units.parse_resistance,
    "inductance": units.parse_inductance,
    "capacitance": units.parse_capacitance,
}


def convert_feed(stages: Sequence[Any], lengths: LengthConverter, frequency: float) -> Feed:
    """StageRequests in SI. Half a wave, and a length in degrees, are at `frequency`."""
    return tuple(
        _stage(stage, lengths, frequency, f"feed[{index}]") for index, stage in enumerate(stages)
    )


def _stage(request: Any, lengths: LengthConverter, frequency: float, path: str) -> Stage:
    given = {
        name: STAGE_PARSERS[name](v)
        for name, v in request
        if v is not None and name in STAGE_PARSERS
    }
    if request.type == "transformer":
        return Transformer(request.type, given["ratio"])
    if request.type == "series" or request.type == "shunt":
        if lengths.wavelengths_only and given.keys() - {"resistance"}:
            raise InputError.at("frequency", f"is required, because {path} has a reactance")
        return Parts(request.type, **given)
    cable = parse_cable(request.cable) if request.cable else Cable(given["impedance"], 1.0)
    cable = replace(cable, velocity_factor=given.get("velocity_factor", cable.velocity_factor))
    degrees = 180.0 if request.length is None else _degrees(request.length)
    if degrees is None:
        length = lengths.metres(request.length, LENGTH, f"{path}.length")
    else:
        length = cable.wavelength(frequency) * degrees / 360
    most = _LONGEST_LINE_WL if request.type == "line" else _LONGEST_LOOP_WL
    if length > most * cable.wavelength(frequency):
        raise InputError.at(f"{path}.length", f"is over {most:,} λ. A bare number is in metres.")
    if propagation(cable, frequency).real * length > _MOST_NEPERS:
        raise InputError.at(f"{path}.length", "loses over 100 dB. A bare number is in metres.")
    return Section(request.type, length, cable)
