"""Refusals that hold for every engine."""

from foldipole_physics.antenna.electrical_size import LONGEST_LOOP_WL
from foldipole_physics.antenna.records import Ground
from foldipole_physics.constants import SLACK
from foldipole_physics.errors import InputError, size_text
from foldipole_physics.wires.mesh import Run

FEWEST_SEGMENTS = 3
MOST_SEGMENTS = 3000
SHORTEST_SEGMENT_WL = 1e-6

_THICKEST_WL = 0.08  # half a wavelength round
_LONGEST_WL = LONGEST_LOOP_WL * SLACK
_MOST_SOIL_CONDUCTANCE_S = 1e9  # conductivity times wavelength


def check_counts(segments: int | None, element_segments: int | None) -> None:
    for name, count in (("segments", segments), ("element_segments", element_segments)):
        if count is not None and not FEWEST_SEGMENTS <= count <= MOST_SEGMENTS:
            raise InputError.at(
                f"solver.{name}",
                f"must be at least {FEWEST_SEGMENTS}, and the limit is {MOST_SEGMENTS:,} segments "
                "in all. Leave it out for the default mesh.",
            )
    if segments is not None and segments % 2 == 0:
        raise InputError.at(
            "solver.segments",
            f"must be odd, so that one segment holds the feed: use {segments - 1} or "
            f"{segments + 1}.",
        )


def check_is_wire(run: Run, name: str, field: str, longest: float, shortest: float) -> None:
    """Refuse a wire for which no count of segments would do."""
    if run.length < FEWEST_SEGMENTS * run.radius or run.radius > _THICKEST_WL * shortest:
        raise InputError.at(
            f"{field}.radius",
            f"{name} is too thick to solve as a wire: its radius of {size_text(run.radius)} must "
            f"be under a third of its length and under {_THICKEST_WL:g} λ. Check the units: a bare "
            "number is in metres.",
        )
    if not FEWEST_SEGMENTS * SHORTEST_SEGMENT_WL * longest <= run.length <= _LONGEST_WL * shortest:
        raise InputError.at(
            f"{field}.length",
            f"{name} is {run.length / shortest:.3g} λ long, which cannot be solved. Check the "
            "unit: a bare number is in metres.",
        )


def check_is_soil(ground: Ground, longest: float) -> None:
    if (ground.conductivity or 0) * longest > _MOST_SOIL_CONDUCTANCE_S:
        raise InputError.at(
            "antenna.ground.conductivity",
            "is a metal's, and too high for a model of soil. A metal sheet is the type "
            '"perfect"; average soil has 0.005 S/m.',
        )
