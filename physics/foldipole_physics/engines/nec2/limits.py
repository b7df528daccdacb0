"""Refusals of what is too large for NEC, or makes it return nonsense without complaint."""

import math

from foldipole_physics.antenna.checks import (
    parasitic_kind,
    parasitic_name,
    position_field,
)
from foldipole_physics.antenna.geometry import depth_below_centre
from foldipole_physics.antenna.records import Antenna, Ground
from foldipole_physics.constants import SLACK
from foldipole_physics.engines.limits import (
    MOST_SEGMENTS,
    SHORTEST_SEGMENT_WL,
    check_is_soil,
    check_is_wire,
)
from foldipole_physics.engines.nec2.mesh import (
    SHORTEST_SEGMENT_RADII,
    element_gaps,
)
from foldipole_physics.errors import InputError, size_text
from foldipole_physics.wires.far_field import soil_permittivity
from foldipole_physics.wires.mesh import Mesh, Run

LONGEST_SEGMENT_WL = 0.25

# How low a level wire may hang over ground of up to each complex permittivity. NEC's table of
# Sommerfeld's integrals is too coarse for wetter ground. docs/validation.md has the measurements.
_LOWEST_WIRE_WL = ((200, 0.005), (1000, 0.03), (math.inf, 0.06))
_LOWEST_TIP_WL = 0.002
_CLOSEST_IN_RADII = 3  # PyNEC takes the bend of a closer loop for a collision
_CLOSEST_IN_SEGMENTS = 0.01  # NEC joins ends that lie within a thousandth of a segment


def check_mesh(antenna: Antenna, mesh: Mesh, longest: float, shortest: float) -> None:
    _check_run(mesh.fed, mesh.fed_name, "antenna", "solver.segments", longest, shortest)
    for index, run in enumerate(mesh.elements):
        name = parasitic_name(antenna, index)
        _check_run(run, name, f"antenna.{name}", "solver.element_segments", longest, shortest)
    if mesh.elements:
        _check_gaps(antenna, mesh)
    _check_total(mesh)


def check_soil(antenna: Antenna, ground: Ground, longest: float) -> None:
    if ground.conductivity is None:
        return
    check_is_soil(ground, longest)
    vertical = ground.polarization == "vertical"
    clearance = _LOWEST_TIP_WL if vertical else lowest_wire_wl(ground, longest)
    least = depth_below_centre(antenna, ground.polarization) + clearance * longest
    if ground.height * SLACK < least:
        raise InputError.at(
            "antenna.ground.height",
            f"NEC's model of this ground fails for a {'tip' if vertical else 'wire'} lower than "
            f"{clearance:g} λ. At the lowest frequency the loop's centre must be over "
            f"{size_text(least)} high.",
        )


def lowest_wire_wl(ground: Ground, wavelength: float) -> float:
    size = abs(soil_permittivity(ground, wavelength) or 0)
    return next(height for most, height in _LOWEST_WIRE_WL if size <= most)


def closest_wires(fed: Run, longest: float) -> float:
    """The least distance at which NEC tells apart two joined wires that are cut like `fed`."""
    closest = max(_CLOSEST_IN_SEGMENTS * fed.step, 10 * SHORTEST_SEGMENT_WL * longest)
    return max(closest, _CLOSEST_IN_RADII * fed.radius)


def _check_total(mesh: Mesh) -> None:
    total = mesh.total_segments
    if total > MOST_SEGMENTS:
        on_elements = sum(mesh.element_segments)
        raise InputError.at(
            "solver.element_segments" if 2 * on_elements > total else "solver.segments",
            f"the mesh has {total:,} segments, {mesh.fed.segments:,} of them on the fed wire and "
            f"{on_elements:,} on elements, and the limit is {MOST_SEGMENTS:,} in all. Use fewer.",
        )


def _check_run(
    run: Run, name: str, wire_field: str, count_field: str, longest: float, shortest: float
) -> None:
    """Blame the wire if no count of segments would do, and else the count."""
    check_is_wire(run, name, wire_field, longest, shortest)
    finest = max(SHORTEST_SEGMENT_RADII * run.radius, SHORTEST_SEGMENT_WL * longest)
    coarsest = LONGEST_SEGMENT_WL * shortest
    if run.step * SLACK < finest:
        raise InputError.at(
            count_field,
            f"{run.segments} segments on {name} are each shorter than half its radius or a "
            f"millionth of a wavelength, where NEC returns nonsense. Use at most "
            f"{int(run.length / finest)}, or leave it out for the default mesh.",
        )
    if run.step > coarsest * SLACK:
        raise InputError.at(
            count_field,
            f"{run.segments} segments on {name} are each {run.step / shortest:.3g} λ long, and "
            f"over {LONGEST_SEGMENT_WL:g} λ NEC returns nonsense. Use "
            f"{int(10 * run.length / shortest + 1) | 1} or more.",
        )


def _check_gaps(antenna: Antenna, mesh: Mesh) -> None:
    for gap in element_gaps(antenna, mesh):
        if gap.distance * SLACK < gap.least:
            raise InputError.at(
                position_field(antenna, gap.element),
                f"the {parasitic_kind(antenna, gap.element)} is {size_text(gap.distance)} from "
                "the next wire, and with segments this long NEC is wrong for wires closer than "
                f"{size_text(gap.least)}. Move it, or raise solver.segments and "
                "solver.element_segments.",
            )
