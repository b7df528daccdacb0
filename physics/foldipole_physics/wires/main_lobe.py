"""The pattern of an antenna that has no front of its own: forward is wherever it beams most."""

import math
from dataclasses import replace

import numpy as np

from foldipole_physics.antenna.records import Ground
from foldipole_physics.arrays import Reals
from foldipole_physics.wires.pattern import (
    SAME_GAIN_DB,
    Aim,
    Arc,
    FarField,
    Pattern,
    direction,
    measure_pattern,
    turned,
)

_COARSE_DEG = 5.0


def measure_about_main_lobe(
    far_field: FarField, ground: Ground | None, wavelength: float, fed_axis: Reals
) -> Pattern:
    """The E-plane holds the main lobe and the fed wire, whose direction is `fed_axis`."""
    elevation, azimuth = aim_of(far_field, ground)
    if ground is None:
        measured = _in_free_space(far_field, direction(elevation, azimuth), fed_axis)
        return replace(measured, elevation_deg=elevation, azimuth_deg=azimuth)
    upright = abs(fed_axis[2]) > math.sqrt(0.5)
    measured = measure_pattern(
        lambda up, around: far_field(up, around._replace(start=around.start + azimuth)),
        replace(ground, polarization="vertical" if upright else "horizontal"),
        wavelength,
    )
    return replace(measured, azimuth_deg=azimuth)


def aim_of(far_field: FarField, ground: Ground | None) -> Aim:
    if ground is None:
        return Aim(*_main_lobe(far_field, lowest=-90.0))
    return Aim(azimuth=_main_lobe(far_field, lowest=0.0)[1])


def _main_lobe(far_field: FarField, lowest: float) -> tuple[float, float]:
    """Among directions as good as the best, the one nearest to +x; then the peak beside it."""
    ups = np.arange(lowest, 90 + _COARSE_DEG / 2, _COARSE_DEG)
    around = Arc(0, _COARSE_DEG, round(360 / _COARSE_DEG))
    gains = np.array([far_field(Arc(float(up)), around) for up in ups])
    rows, columns = np.nonzero(gains >= gains.max() - SAME_GAIN_DB)
    ahead = np.cos(np.radians(ups[rows])) * np.cos(np.radians(columns * _COARSE_DEG))
    best = np.lexsort((np.abs(ups[rows]), -ahead.round(9)))[0]
    elevation, azimuth = float(ups[rows[best]]), float(columns[best] * _COARSE_DEG)
    ups = np.clip(elevation + np.arange(-4.0, 5.0), lowest, 90)
    near = np.array([far_field(Arc(float(up)), Arc(azimuth - 4, 1, 9)) for up in ups])
    if near.max() <= near[4, 4] + SAME_GAIN_DB:
        return elevation, azimuth
    row, column = np.unravel_index(np.argmax(near), near.shape)
    return float(ups[row]), float(azimuth - 4 + column) % 360


def _in_free_space(far_field: FarField, forward: Reals, fed_axis: Reals) -> Pattern:
    """Measured in a frame with the main lobe along +x and the fed wire as near +y as it lies."""
    side = fed_axis - (fed_axis @ forward) * forward
    if np.linalg.norm(side) < 1e-3:
        side = np.cross(forward, np.eye(3)[np.argmin(np.abs(forward))])
    side /= np.linalg.norm(side)
    frame = np.array([forward, side, np.cross(forward, side)])
    return measure_pattern(turned(far_field, frame), None, math.nan)
