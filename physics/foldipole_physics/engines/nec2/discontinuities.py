"""Where NEC's own answer steps as the frequency rises.

Each pair of segments that crosses a switch puts a small step into the admittance. No smooth fit
follows a step, and checks at a few frequencies can miss one, but the geometry tells where they all
are and roughly how large.
"""

import math

import numpy as np

from foldipole_physics.arrays import Reals
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.engines.nec2.switches import (
    MOST_PAIRS,
    RANGES,
    TABLE_MISMATCH,
    crossings,
    may_cross,
)
from foldipole_physics.wires.segments import segments_of
from foldipole_physics.wires.structure import Structure

# Norton's is generous: tests can pass by luck on so regular a staircase.
_ERRORS = {"norton": 0.2, "table": TABLE_MISMATCH}
_STILL_LARGE = 0.15  # of the steps, once their jumps are taken out


def count_large_steps(steps: float, segments: int) -> float:
    """Of so many steps on a structure of so many segments, about how many still stop a fit."""
    return steps * (_STILL_LARGE if segments**2 < MOST_PAIRS else 1)


def step_sizes(structure: Structure, frequencies: Reals) -> Reals:
    """For each frequency, about how far Zin steps since the one before, relatively.

    A step within the loop counts as infinite: it can upset the fine balance of the line mode.
    """
    wavelengths = SPEED_OF_LIGHT / structure.refractive_index / frequencies
    if not may_cross(structure, wavelengths[-1]):
        return np.zeros(frequencies.size)
    segments = segments_of(structure)
    lengths = np.linalg.norm(segments.spans, axis=1)
    moments = lengths * np.sin(math.pi * segments.along)  # for a half sine on each wire
    in_loop = segments.wires < structure.loop_wires
    sizes = np.zeros(frequencies.size + 1)
    for switch, i, j, at, *sides in crossings(structure, wavelengths):
        error = _ERRORS.get(switch, (lengths[j] / at) ** 2)
        size = moments[i] * moments[j] / at**2 * error / RANGES[switch]
        if switch == "direct" or (switch == "table" and structure.loop_wires > 1):
            size[in_loop[i] & in_loop[j]] = np.inf
        for points in sides:
            sizes += np.bincount(points, size / 2, sizes.size)
    sizes[0] = 0
    return sizes[:-1]
