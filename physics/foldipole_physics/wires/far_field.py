"""The far field of known currents, in free space or over flat ground."""

import cmath
import math
from typing import NamedTuple

import numpy as np

from foldipole_physics.antenna.records import Ground
from foldipole_physics.arrays import POLE, Complexes, Reals
from foldipole_physics.constants import FREE_SPACE_IMPEDANCE
from foldipole_physics.wires.pattern import Arc

_MIRROR = np.array([1.0, 1.0, -1.0])
_DIRECTIONS_AT_ONCE = 512


class CurrentElements(NamedTuple):
    """Short dipoles that stand for a structure's currents at 1 V. Lengths are in radians."""

    centres: Reals
    spans: Reals  # from each one's start to its end
    currents: Complexes

    def image(self) -> "CurrentElements":
        """In a perfect ground at z = 0."""
        return CurrentElements(self.centres * _MIRROR, -self.spans * _MIRROR, self.currents)


def soil_permittivity(ground: Ground | None, wavelength: float) -> complex | None:
    """εc = εr − j σ λ η0/2π, from S/m and metres. It is infinite for a perfect ground."""
    if ground is None:
        return None
    if ground.permittivity is None or ground.conductivity is None:
        return POLE
    loss = ground.conductivity * wavelength * FREE_SPACE_IMPEDANCE / (2 * math.pi)
    return complex(ground.permittivity, -loss)


def far_field_gains(
    elements: CurrentElements,
    conductance: float,
    soil: complex | None,
    elevation: Arc,
    azimuth: Arc,
) -> Reals:
    """G = η |Σ I Δl exp(j r̂·r)|⊥² / (4π Gin), in dBi, as a `FarField`."""
    field = far_fields(elements, soil, elevation, azimuth)
    gain = FREE_SPACE_IMPEDANCE / (4 * math.pi * conductance) * (np.abs(field) ** 2).sum(axis=0)
    with np.errstate(divide="ignore"):
        decibels: Reals = 10 * np.log10(gain)
    return decibels


def far_fields(
    elements: CurrentElements, soil: complex | None, elevation: Arc, azimuth: Arc
) -> Complexes:
    """Σ I Δl exp(j r̂·r) along the arc, in a row for each polarization.

    Over ground, the image's field is added with Fresnel's coefficient for each polarization
    (Balanis, Antenna Theory, 4th ed., sections 3.6 and 4.8).
    """
    up, around = np.broadcast_arrays(
        *(np.radians(arc.start + arc.step * np.arange(arc.points)) for arc in (elevation, azimuth))
    )
    level = np.column_stack([np.cos(around), np.sin(around), np.zeros(len(up))])
    towards = level * np.cos(up)[:, None] + np.outer(np.sin(up), (0, 0, 1))
    horizontal = np.column_stack([-level[:, 1], level[:, 0], level[:, 2]])
    polarizations = np.stack([np.cross(towards, horizontal), horizontal])
    field = _field(elements, towards, polarizations)
    if soil is not None:
        field += _reflection(soil, np.sin(up)) * _field(elements.image(), towards, polarizations)
    return field


def _field(elements: CurrentElements, towards: Reals, polarizations: Reals) -> Complexes:
    moments = elements.spans * elements.currents[:, None]
    parts = np.array_split(towards, math.ceil(len(towards) / _DIRECTIONS_AT_ONCE))
    sums = np.vstack([np.exp(1j * (part @ elements.centres.T)) @ moments for part in parts])
    field: Complexes = np.einsum("pdk,dk->pd", polarizations, sums)
    return field


def _reflection(soil: complex, sine: Reals) -> Complexes:
    """Vertical and horizontal, relative to a perfect ground's, by the sine of the elevation."""
    if not cmath.isfinite(soil):
        return np.ones((2, len(sine)), dtype=np.complex128)
    root = np.sqrt(soil - 1 + sine**2)
    return np.stack([(soil * sine - root) / (soil * sine + root), (root - sine) / (root + sine)])
