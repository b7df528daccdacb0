"""Where NEC changes its formula for the field between two segments.

NEC-2 integrates that field until they are a wavelength apart, and beyond that treats the source as
a point. Over real ground it likewise changes from Sommerfeld's integrals to Norton's formulas, and
nearer in from one table of those integrals to another.
"""

import math
from collections.abc import Iterator
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from foldipole_physics.arrays import Reals
from foldipole_physics.wires.segments import segments_of
from foldipole_physics.wires.structure import Structure

MIRROR = np.array([1.0, 1.0, -1.0])
MOST_PAIRS = 300_000  # whose jumps are worked out; they take 25 MB

# A pair that crosses this near a frequency, relatively, may do so on either side of it.
_MARGIN = 1e-6
_ROWS_AT_ONCE = 128

Indices = NDArray[np.intp]
Switch = Literal["direct", "image", "norton", "table"]
# In wavelengths from the source or, for all but the first, from its image.
RANGES: dict[Switch, float] = {"direct": 1, "image": 1, "norton": math.sqrt(0.95), "table": 0.2}
TABLE_MISMATCH = 1e-3  # about how far the two tables differ, as a share of the image's field


class Crossings(NamedTuple):
    """Pairs of segments that cross one switch within a band."""

    switch: Switch
    observers: Indices
    sources: Indices
    wavelengths: Reals  # at which they cross
    # The first of the band's points that may be past the crossing, and the first that must be.
    earliest: Indices
    latest: Indices


def may_cross(structure: Structure, shortest: float) -> bool:
    """A quick test: wires in free space that fit within a wavelength have no crossings."""
    if structure.ground is not None:
        return True
    axes = list(zip(*(end for w in structure.wires for end in (w.start, w.end)), strict=True))
    thickest = max(wire.bare.radius for wire in structure.wires)
    span = math.dist(list(map(min, axes)), list(map(max, axes))) + thickest
    return span >= shortest * RANGES["direct"] * (1 - _MARGIN)


def crossings(structure: Structure, wavelengths: Reals) -> Iterator[Crossings]:
    """For descending wavelengths. They come in parts, as there may be millions."""
    segments, ground = segments_of(structure), structure.ground
    radii = np.array([wire.bare.radius for wire in structure.wires])[segments.wires]
    switches: list[Switch] = ["direct"]
    if ground is not None:
        switches += ["image", "norton", "table"] if ground.is_real else ["image"]
    shortest, longest = wavelengths[-1] * (1 - _MARGIN), wavelengths[0] * (1 + _MARGIN)
    for switch in switches:
        sources = segments.centres if switch == "direct" else segments.centres * MIRROR
        for start in range(0, len(sources), _ROWS_AT_ONCE):
            rows = slice(start, start + _ROWS_AT_ONCE)
            offsets = segments.centres[rows, None] - sources
            squares = np.einsum("ijk,ijk->ij", offsets, offsets) + radii[rows, None] ** 2
            at = np.sqrt(squares) / RANGES[switch]
            i, j = np.nonzero((at > shortest) & (at < longest))
            if i.size:
                at = at[i, j]
                earliest, latest = (
                    np.searchsorted(-wavelengths, -at * side) for side in (1 + _MARGIN, 1 - _MARGIN)
                )
                yield Crossings(switch, i + start, j, at, earliest, latest)
