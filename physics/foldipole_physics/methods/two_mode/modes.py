"""The two-mode decomposition: the solved antenna mode, with the line mode added by formula."""

import math
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from foldipole_physics.antenna.cross_section import (
    air_line_impedance,
    current_division,
    line_index,
    proximity_factors,
)
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.antenna.skin import internal_impedance
from foldipole_physics.arrays import POLE, Complexes, Reals, reciprocal
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.methods.two_mode.equivalent import Dipole
from foldipole_physics.solution import Modes

# A line this near a whole number of half waves is taken to be one: units rarely convert exactly.
_SNAP = 1e-9


class LineLoss(NamedTuple):
    """Each wire's internal impedance and proximity factor, and what they do to the line."""

    fed: Complexes
    other: Complexes
    crowding: tuple[float, float]
    series: Complexes
    factor: Complexes


def line_loss(antenna: Antenna, conductivity: float, frequencies: Reals) -> LineLoss:
    """Zs = Pa za + Pb zb/(N − 1) in Ω/m: out along the fed wire, and back along the others.

    It multiplies both Z0 and k by q = √(1 + Zs/(j k Z0)), which is the telegrapher's equations
    with no shunt loss.
    """
    crowding, index = proximity_factors(antenna), line_index(antenna)
    fed = internal_impedance(antenna.radius, conductivity, frequencies)
    other = internal_impedance(antenna.other_radius, conductivity, frequencies)
    series = fed * crowding[0] + other * (crowding[1] / (antenna.conductors - 1))
    impedance = air_line_impedance(antenna) / index
    reactance = frequencies * (2 * math.pi * impedance * index / SPEED_OF_LIGHT)
    return LineLoss(fed, other, crowding, series, np.sqrt(1 + series / (1j * reactance)))


def stub_impedance(antenna: Antenna, length: float, frequencies: Reals) -> Complexes:
    """Zt = j Z0 tan(kl/2) in Ω, of each of the two shorted stubs that make up `length`.

    With loss it is q Z0 tanh(j q kl/2). Balanis, section 9.6, and `line_loss`.
    """
    index = line_index(antenna)
    impedance = air_line_impedance(antenna) / index
    half_waves = frequencies * (2 * length * index / SPEED_OF_LIGHT)
    if antenna.conductivity is not None:
        slowing = line_loss(antenna, antenna.conductivity, frequencies).factor
        lossy: Complexes = impedance * slowing * np.tanh(0.5j * math.pi * half_waves * slowing)
        return lossy
    z_line = np.zeros(len(frequencies), dtype=np.complex128)
    z_line.imag = impedance * np.tan(half_waves * (math.pi / 2))
    whole = np.rint(half_waves)
    snapped = np.abs(half_waves - whole) <= _SNAP * whole
    if np.count_nonzero(snapped):
        z_line[snapped] = np.where(whole[snapped] % 2 == 1, POLE, 0)
    return z_line


def decompose(
    antenna: Antenna, dipole: Dipole, length: float, frequencies: Reals, admittance: Complexes
) -> Modes:
    """Both modes, from the equivalent dipole's admittance Ya and a line of this `length`.

    For 1 V, It = 1/(2 Zt) and Ia = Ya/(1 + α), in A (Balanis, section 9.6).
    """
    turns = 1 + current_division(antenna)
    z_line = stub_impedance(antenna, length, frequencies)
    y_line = reciprocal(z_line)
    y_antenna = admittance
    z_antenna = 1 / y_antenna
    return Modes(
        line_impedance=air_line_impedance(antenna) / line_index(antenna),
        equivalent_radius=dipole.radius,
        step_up_ratio=turns**2,
        line_length=length,
        dipole_length=dipole.length,
        z_line=z_line,
        z_antenna=z_antenna,
        z_in_approx=turns**2 * z_antenna,
        y_line=y_line,
        y_antenna=y_antenna,
        i_line=reciprocal(z_line + z_line),
        i_antenna=y_antenna / turns,
    )


def combine(modes: Modes, susceptance: Reals) -> Complexes:
    """Zin in Ω, from Yin = Yt/2 + Ya/(1 + α)² (Balanis, section 9.6), plus jB across the feed.

    The form used is exact at the line's poles and zeros.
    """
    shorted = modes.z_line == 0
    stepped_up = modes.z_in_approx
    shunt = modes.i_line + 1j * susceptance
    shunt[shorted] = 0
    z_in: Complexes = stepped_up / (1 + stepped_up * shunt)
    z_in[shorted] = 0
    return z_in


def terminate(modes: Modes, load: Complexes, susceptance: Reals) -> tuple[Complexes, Modes]:
    """Zin with an impedance in the middle of the unfed wire, and the modes with their currents.

    If the load takes the voltage r for 1 V at the feed, Ia = Ya (1 + αr)/(1 + α) and
    It = (1 − r)/(2 Zt). What they leave on the unfed wire, It − α Ia/(1 + α), is the load's current
    r/ZL. The load's gap has the same susceptance as the feed's.
    """
    turns = math.sqrt(modes.step_up_ratio)
    division, stepped = turns - 1, modes.y_antenna / modes.step_up_ratio
    load = load / (1 + 1j * susceptance * load)
    # The line's impedance as a fraction, which stays finite at its poles and its zeros.
    is_open = modes.y_line == 0
    above, below = 2 * np.where(is_open, 1, modes.z_line), np.where(is_open, 0, 1)
    current = (below - division * stepped * above) / (
        load * (below + division**2 * stepped * above) + above
    )
    i_antenna = turns * stepped * (1 + division * load * current)
    i_line = current + i_antenna * (division / turns)
    z_in = reciprocal(i_line + i_antenna / turns + 1j * susceptance)
    return z_in, replace(modes, i_line=i_line, i_antenna=i_antenna)


def antenna_mode_share(modes: Modes) -> Reals:
    """|Ia|² Re Za / Re I: the part of the input power that the line and any load leave to radiate.

    The current at the feed is I = It + Ia/(1 + α), for 1 V.
    """
    line = np.where(np.isfinite(modes.i_line), modes.i_line.real, 0)
    fed = line + modes.i_antenna.real / math.sqrt(modes.step_up_ratio)
    share: Reals = np.abs(modes.i_antenna) ** 2 * modes.z_antenna.real / fed
    return share.clip(1e-30, 1)
