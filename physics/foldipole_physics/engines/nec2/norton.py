"""How far NEC's field over soil jumps where Norton's formulas take over from Sommerfeld's.

It is measured in NEC itself, just inside and just outside that range from a short probe's image.
"""

import math
from itertools import count

import numpy as np
from PyNEC import nec_context

from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.engines.nec2.switches import RANGES, Crossings
from foldipole_physics.wires.structure import Structure

# From the zenith, closer together towards the horizon, where the field changes quickly.
_ANGLES = np.radians(89.6 * np.sin(np.linspace(0, math.pi / 2, 32)))
_WIDEST_RATIO = 1.5  # between the wavelengths of two measurements
# In wavelengths.
_PROBE_LENGTH = 1e-3
_PROBE_HEIGHT = 3e-3
_PROBES_APART = 50.0
_MARGIN = 1e-5
_MEAN_CURRENT = 2 / 3  # on a wire of one segment, over that at its centre
_MEGAHERTZ = 299.7956377  # where PyNEC's wavelength is a metre


class NortonJump:
    def __init__(self, structure: Structure, found: list[Crossings]) -> None:
        ground = structure.ground
        if not (found and ground and ground.permittivity and ground.conductivity is not None):
            return
        shortest = min(one.wavelengths.min() for one in found)
        longest = max(one.wavelengths.max() for one in found)
        gaps = math.ceil(math.log(longest / shortest, _WIDEST_RATIO))
        self._wavelengths = np.geomspace(shortest, longest, gaps + 1)
        self._tables = [
            _measure(ground.permittivity, ground.conductivity * one) for one in self._wavelengths
        ]

    def between(
        self, offsets: Reals, sources: Reals, observers: Reals, wavelengths: Reals
    ) -> Complexes:
        """The jump in the voltage along each observer, for 1 A in its source.

        `offsets` run from the sources' images. Lengths are in wavelengths, but for the last.
        """
        along_ground = np.hypot(offsets[:, 0], offsets[:, 1])
        angles = np.arctan2(along_ground, offsets[:, 2])
        outward = offsets[:, :2] / along_ground.clip(min=1e-12)[:, None]
        source_out, observer_out = ((v[:, :2] * outward).sum(axis=1) for v in (sources, observers))
        both_out = source_out * observer_out
        projections = (
            both_out,
            (sources[:, :2] * observers[:, :2]).sum(axis=1) - both_out,
            source_out * observers[:, 2],
            sources[:, 2] * observer_out,
            sources[:, 2] * observers[:, 2],
        )
        total = np.zeros(len(offsets), dtype=np.complex128)
        for table, is_own in zip(self._tables, np.eye(len(self._tables)), strict=True):
            weights = np.interp(np.log(wavelengths), np.log(self._wavelengths), is_own)
            for jumps, projection in zip(table, projections, strict=True):
                total += weights * projection * np.interp(angles, _ANGLES, jumps)
        return total


def _measure(permittivity: float, conductivity: float) -> Complexes:
    """For a unit moment, by angle: a level source's Eρ, Eφ and Ez; an upright one's Eρ and Ez."""
    context, half, readings = nec_context(), _PROBE_LENGTH / 2, count()
    low, high, radius = _PROBE_HEIGHT - half, _PROBE_HEIGHT + half, _PROBE_LENGTH / 1000
    geometry = context.get_geometry()
    geometry.wire(1, 1, -half, 0, _PROBE_HEIGHT, half, 0, _PROBE_HEIGHT, radius, 1, 1)
    geometry.wire(2, 1, _PROBES_APART, 0, low, _PROBES_APART, 0, high, radius, 1, 1)
    context.geometry_complete(1)
    context.gn_card(2, 0, permittivity, conductivity, 0, 0, 0, 0)
    context.fr_card(0, 1, _MEGAHERTZ, 0)

    def field(probe: int, angle: float, distance: float) -> list[complex]:
        # At 45° to the level probe, one reading gives all three of its components.
        out, up = distance * math.sin(angle) / math.sqrt(2), distance * math.cos(angle)
        context.ne_card(0, 1, 1, 1, probe * _PROBES_APART + out, out, up - _PROBE_HEIGHT, 0, 0, 0)
        near = context.get_near_field_pattern(next(readings))
        return [near.get_field_x()[0], near.get_field_y()[0], near.get_field_z()[0]]

    def jumps(probe: int) -> Complexes:
        context.ex_card(0, probe + 1, 1, 0, 1, 0, 0, 0, 0, 0)
        context.xq_card(0)
        current = context.get_structure_currents(probe).get_current()[probe]
        inside, outside = (
            np.array([field(probe, angle, RANGES["norton"] + side) for angle in _ANGLES]).T
            for side in (-_MARGIN, _MARGIN)
        )
        change: Complexes = (outside - inside) / (current * _MEAN_CURRENT * _PROBE_LENGTH)
        return change

    (x, y, z), (upright_x, _, upright_z) = jumps(0), jumps(1)
    return np.array([x + y, x - y, z * math.sqrt(2), upright_x * math.sqrt(2), upright_z])
