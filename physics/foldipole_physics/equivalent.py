"""The dipole and the shorted line that stand for the loop in the two-mode methods."""

from typing import NamedTuple

from foldipole_physics.cross_section import current_division, mean_radius
from foldipole_physics.geometry import strap_distance
from foldipole_physics.records import Model


class Dipole(NamedTuple):
    length: float
    radius: float


def equivalent_dipole(model: Model) -> Dipole:
    antenna = model.antenna
    if model.method == "textbook":
        return Dipole(antenna.length, mean_radius(antenna, antenna.other_radius / antenna.radius))
    return Dipole(
        antenna.length + 0.39 * antenna.spacing, mean_radius(antenna, current_division(antenna))
    )


def line_length(model: Model) -> float:
    """Both stubs together."""
    antenna = model.antenna
    length = strap_distance(antenna) or antenna.length
    return length if model.method == "textbook" else length + 0.39 * antenna.spacing
