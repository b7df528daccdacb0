"""How far NEC's admittance jumps at each switch, worked out from the currents.

When the field E of segment j at segment i changes by δE, reciprocity gives the first-order change
δY = Ii Δli δE / (1 V)². A sweep takes these jumps out, and fits one curve to what is left.
"""

import math
from typing import NamedTuple

import numpy as np

from foldipole_physics.arrays import Complexes, Flags, Reals
from foldipole_physics.constants import FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT
from foldipole_physics.engines.engine import Jumps
from foldipole_physics.engines.nec2.norton import NortonJump
from foldipole_physics.engines.nec2.switches import (
    MIRROR,
    MOST_PAIRS,
    TABLE_MISMATCH,
    Crossings,
    Indices,
    crossings,
)
from foldipole_physics.wires.far_field import soil_permittivity
from foldipole_physics.wires.segments import segments_of
from foldipole_physics.wires.structure import Structure

_GAUSS_POINT = 0.5 / math.sqrt(3)  # along a segment, from its centre
# What a jump may leave, as a share of itself: several times the error seen beside direct solves.
_LEFT = {"direct": 0.4, "image": 0.4, "norton": 0.06, "table": 1.0}
_LEFT_OF_CANCELLED = 0.02  # what that is multiplied by, for terms that cancel one another


class _Terms(NamedTuple):
    """For each pair, δY = Ii (level Ij + slope I′j), with I′ the change along one segment."""

    points: Indices  # the first that has the jump
    observers: Indices
    sources: Indices
    level: Complexes
    slope: Complexes
    left: Reals
    is_known: Flags  # or else only its size is

    def at(self, rows: slice | Indices) -> "_Terms":
        return _Terms._make(column[rows] for column in self)


class Nec2Jumps(Jumps):
    def __init__(self, structure: Structure, found: list[Crossings]) -> None:
        self._index = structure.refractive_index
        norton = NortonJump(structure, [one for one in found if one.switch == "norton"])
        parts = [part for one in found for part in _with_ties(_terms(structure, one, norton), one)]
        terms = _Terms._make(map(np.concatenate, zip(*parts, strict=True)))
        order = np.argsort(terms.points, kind="stable")
        self._terms = terms.at(order)
        wires, rows = segments_of(structure).wires, np.arange(len(segments_of(structure).wires))
        self._before = np.maximum(rows - 1, np.searchsorted(wires, wires))
        self._after = np.minimum(rows + 1, np.searchsorted(wires, wires, "right") - 1)

    def within(self, stretch: slice, currents: Complexes) -> tuple[Complexes, Reals]:
        count = stretch.stop - stretch.start
        first, last = np.searchsorted(self._terms.points, (stretch.start + 1, stretch.stop))
        points, i, j, level, slope, left, is_known = self._terms.at(slice(first, last))
        points = points - stretch.start
        before, after = self._before[j], self._after[j]
        change = (currents[after, points] - currents[before, points]) / (after - before).clip(1)
        parts = self._index * currents[i, points] * (level * currents[j, points] + slope * change)

        def total(values: Complexes) -> Complexes:
            real, imag = (np.bincount(points, part, count) for part in (values.real, values.imag))
            return real + 1j * imag

        cancelled = np.bincount(points, np.abs(parts) * left, count)
        rest = np.abs(total(parts * left)) + _LEFT_OF_CANCELLED * cancelled
        rest[0] = 0
        return total(parts * is_known), rest


def jumps_of(structure: Structure, frequencies: Reals) -> Jumps | None:
    if structure.circuit and len(structure.circuit.sources) > 1:
        return None  # reciprocity would need the currents of each source alone
    wavelengths = SPEED_OF_LIGHT / structure.refractive_index / frequencies
    found, pairs = [], 0
    for one in crossings(structure, wavelengths):
        found.append(one)
        if (pairs := pairs + len(one.sources)) > MOST_PAIRS:
            return None
    return Nec2Jumps(structure, found) if found else None


def _with_ties(terms: _Terms, pairs: Crossings) -> tuple[_Terms, _Terms]:
    """Where a pair crosses at a point itself, all of its jump may be before it or after it."""
    tied = pairs.earliest != pairs.latest
    doubted = terms._replace(left=np.where(tied, 1.0, terms.left))
    later = doubted._replace(points=pairs.latest, is_known=np.zeros_like(tied))
    return doubted, later.at(np.flatnonzero(tied))


def _terms(structure: Structure, pairs: Crossings, norton: NortonJump) -> _Terms:
    switch, i, j, wavelengths, points, _ = pairs
    centres, spans, *_ = segments_of(structure)
    mirror, unit = np.ones(3) if switch == "direct" else MIRROR, wavelengths[:, None]
    offsets, observers = (centres[i] - centres[j] * mirror) / unit, spans[i] / unit
    doubt = np.full(len(i), _LEFT[switch]), np.full(len(i), switch != "table")
    if switch == "norton":
        level = norton.between(offsets, spans[j] / unit, observers, wavelengths)
        return _Terms(points, i, j, level, np.zeros_like(level), *doubt)
    sources = spans[j] * mirror / unit
    point, ahead, behind = (
        _point_field(offsets - along * sources, sources, observers)
        for along in (0, _GAUSS_POINT, -_GAUSS_POINT)
    )
    if switch == "table":
        return _Terms(points, i, j, TABLE_MISMATCH * point, np.zeros_like(point), *doubt)
    level, slope = point - (ahead + behind) / 2, _GAUSS_POINT * (behind - ahead) / 2
    if switch == "image":
        # The image is reversed, and NEC weakens it by the soil's static reflection.
        soil = soil_permittivity(structure.ground, float(np.median(wavelengths))) or 0j
        image = (1 - soil) / (1 + soil) if math.isfinite(soil.real) else -1
        level, slope = level * image, slope * image
    return _Terms(points, i, j, level, slope, *doubt)


def _point_field(offsets: Reals, sources: Reals, observers: Reals) -> Complexes:
    """The voltage along each observer from 1 A in its short source, with lengths in wavelengths.

    Balanis, Antenna Theory, 4th ed., section 4.2.
    """
    distance = np.linalg.norm(offsets, axis=1)
    phase = 2 * math.pi * distance
    near = 1 / (1j * phase) - 1 / phase**2
    radial = (offsets * sources).sum(axis=1) * (offsets * observers).sum(axis=1) / distance**2
    across = (sources * observers).sum(axis=1) - radial
    wave = -0.5j * FREE_SPACE_IMPEDANCE / distance * np.exp(-1j * phase)
    field: Complexes = wave * ((1 + near) * across - 2 * near * radial)
    return field
