"""Conductivities without a unit that are unlikely in S/m."""

from collections.abc import Iterator
from itertools import islice
from typing import Any

from foldipole_models.schema import units
from foldipole_models.schema.quantities import read_quantity
from foldipole_physics.antenna.kinds import METAL
from foldipole_physics.warning import ResultWarning

_POOREST_METAL = 1e5  # S/m
# Only salt water conducts as well as the first, and its permittivity is far above the second.
_BEST_SOIL, _WETTEST_SOIL = 0.5, 50


def conductivity_warnings(request: dict[str, Any]) -> Iterator[ResultWarning]:
    """For a request that was accepted."""
    antenna = request.get("antenna")
    if isinstance(antenna, dict):
        for message in (*islice(_of_metals(antenna), 1), *_of_soil(antenna.get("ground"))):
            yield {"code": "bare_number", "message": message}


def _of_metals(antenna: dict[str, Any]) -> Iterator[str]:
    """An alloy that has no name here, such as 7075, would pass for a conductivity."""
    wires = enumerate(antenna.get("wires") or ())
    for field, part in (("antenna", antenna), *((f"antenna.wires[{n}]", w) for n, w in wires)):
        typed = part.get("material") if isinstance(part, dict) else None
        number = typed and units.bare_number(typed)
        if number and number < _POOREST_METAL and read_quantity(typed, METAL) == number:
            yield (
                f"{field}.material has no unit, so it was read as {number:g} S/m, far less than "
                "any metal has. If it is an alloy's number, give that alloy's conductivity, in "
                "MS/m or % IACS. Otherwise write the unit."
            )


def _of_soil(ground: object) -> Iterator[str]:
    """Maps of soil, and some other programs, give mS/m."""
    if not isinstance(ground, dict):
        return
    number = units.bare_number(ground.get("conductivity")) or 0.0
    if number >= _BEST_SOIL and units.parse_ratio(ground["permittivity"]) < _WETTEST_SOIL:
        yield (
            f"antenna.ground.conductivity has no unit, so it was read as {number:g} S/m, which no "
            f'soil has. Did you mean "{number:g} mS/m"? Write the unit to settle it.'
        )
