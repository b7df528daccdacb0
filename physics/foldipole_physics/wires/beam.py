"""Parallel wires, solved roughly and without an engine.

It is a small moment method with piecewise-sinusoidal currents. It tells front from back and guides
a search, and none of its numbers reaches an answer.
"""

import math
from collections.abc import Sequence

import numpy as np

from foldipole_physics.antenna.records import Element
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.constants import FREE_SPACE_IMPEDANCE

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
_LONGEST_WL = 3.0  # longer wires are left out
_DIPOLE_MODES = 11


def front_to_back_db(driver: Element, elements: Sequence[Element], wavelength: float) -> float:
    """The field along +x over that along −x, for `driver` fed at its middle."""
    positions, radii, centres, halves = _modes([driver, *elements], wavelength)
    impedances = np.array(
        [
            _reactions(
                np.hypot(positions - x, np.where(positions == x, a, 0)), centres - y, halves, d
            )
            for x, a, y, d in zip(positions, radii, centres, halves, strict=True)
        ]
    )
    fed = np.arange(len(centres)) == 0
    currents = np.linalg.lstsq(impedances, fed.astype(complex))[0]
    moments = currents * np.tan(halves / 2)
    front, back = (abs(moments @ np.exp(1j * sense * positions)) + 1e-30 for sense in (1, -1))
    return 20 * math.log10(front / back)


def dipole_impedance(length: float, radius: float, wavelength: float) -> complex:
    """Of a lone dipole in vacuum, in Ω. With a fixed count of modes, it is smooth in the sizes."""
    half, across = np.array([length / (_DIPOLE_MODES + 1), radius]) * (2 * math.pi / wavelength)
    places, ones = np.arange(_DIPOLE_MODES), np.ones(_DIPOLE_MODES)
    row = _reactions(across * ones, half * places, half * ones, half)
    impedances = 1j * FREE_SPACE_IMPEDANCE / (4 * math.pi) * row[np.abs(places - places[:, None])]
    return complex(1 / np.linalg.inv(impedances)[_DIPOLE_MODES // 2, _DIPOLE_MODES // 2])


def _modes(wires: Sequence[Element], wavelength: float) -> Reals:
    """Each mode's x, radius, y and half-width, in radians. A wire's middle mode comes first."""
    wavenumber, modes = 2 * math.pi / wavelength, []
    for index, wire in enumerate(wires):
        if index == 0 or wire.length <= _LONGEST_WL * wavelength:
            side = min(max(math.ceil(3 * wire.length / wavelength), 2), 10)
            half = wire.length / (2 * side + 2)
            steps = sorted(range(-side, side + 1), key=abs)
            modes += [(wire.position, wire.radius, step * half, half) for step in steps]
    columns: Reals = np.array(modes).T * wavenumber
    return columns


def _reactions(across: Reals, along: Reals, halves: Reals, own: float) -> Complexes:
    """∫ f E dy of each mode's field over one mode f of half-width `own`, up to a constant.

    E ∝ (G(y − d) + G(y + d) − 2 cos(d) G(y)) / sin d with G = exp(−jR)/R, the field beside a
    sinusoidal current. Writing y = ρ sinh t takes the peak out of G.
    """
    knots = along[:, None] + halves[:, None] * (-1, 0, 1)
    strengths = np.stack([np.ones_like(halves), -2 * np.cos(halves), np.ones_like(halves)], axis=1)
    rho, total = across[:, None], np.zeros(knots.shape, dtype=np.complex128)
    for start, stop in ((-own, 0.0), (0.0, own)):
        low, high = np.arcsinh((start - knots) / rho), np.arcsinh((stop - knots) / rho)
        t = (low + high)[..., None] / 2 + (high - low)[..., None] / 2 * _NODES
        y = knots[..., None] + rho[..., None] * np.sinh(t)
        values = np.sin(own - np.abs(y)) * np.exp(-1j * rho[..., None] * np.cosh(t))
        total += values @ _WEIGHTS * (high - low) / 2
    reactions: Complexes = (total * strengths).sum(axis=1) / np.sin(halves) / math.sin(own)
    return reactions
