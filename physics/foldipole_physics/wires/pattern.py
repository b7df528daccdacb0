"""Gain, front-to-back ratio, beamwidths and the principal cuts, from an engine's far field."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from foldipole_physics.antenna.records import Ground
from foldipole_physics.arrays import Reals

STEP_DEG = 2.0
SAME_GAIN_DB = 0.05
FLOOR_DBI = -100.0  # stands for a null, and for every direction under the ground

_HALF_POWER_DB = 10 * math.log10(2)
_CIRCLE = round(360 / STEP_DEG)
# The cone of azimuths closes towards the zenith, where it shows one direction as a circle.
_STEEPEST_CONE_DEG = 60.0


@dataclass(frozen=True, kw_only=True, slots=True)
class Pattern:
    """The far field at one frequency.

    Each cut holds the gain in dBi every `step_deg` from 0° (forward) up to but excluding 360°.
    The E-plane holds the wires and the boom; the H-plane holds the boom and crosses the wires.
    Over ground, the cut that is not upright is the cone of azimuths at the forward lobe's
    elevation. With `tilted_cut`, it is the plane through that lobe and the horizon to each side.
    """

    gain_dbi: float
    front_to_back_db: float | None
    e_plane_beamwidth_deg: float | None
    h_plane_beamwidth_deg: float | None
    elevation_deg: float  # of the forward lobe; 0 in free space
    step_deg: float
    e_plane_dbi: tuple[float, ...]
    h_plane_dbi: tuple[float, ...]
    azimuth_deg: float = 0.0  # of the forward lobe, from +x towards +y; 0 for a folded dipole
    tilted_cut: bool = False


class Arc(NamedTuple):
    """`points` angles in degrees, `step` apart."""

    start: float
    step: float = 0.0
    points: int = 1


class Aim(NamedTuple):
    """Where an antenna beams, in degrees. Over ground only the azimuth counts."""

    elevation: float = 0.0
    azimuth: float = 0.0


# The gains in dBi along an arc of elevation or of azimuth; the other arc is a single angle.
# Elevation runs from forward (+x) over the top (+z), and azimuth from forward towards +y.
FarField = Callable[[Arc, Arc], Reals]


def measure_pattern(far_field: FarField, ground: Ground | None, wavelength: float) -> Pattern:
    def gains(elevation: Arc, azimuth: Arc) -> Reals:
        return np.maximum(far_field(elevation, azimuth), FLOOR_DBI)

    if ground is None:
        elevation = 0.0
        upright = gains(Arc(0, STEP_DEG, _CIRCLE), Arc(0))
        upright_width = _beamwidth(upright, STEP_DEG)
    else:
        upright = _sky(gains, _CIRCLE // 2)
        steps = sky_steps(ground, wavelength)
        fine, fine_step = _sky(gains, steps), 180 / steps
        lobe = int(lowest_main_lobe(fine[: steps // 2 + 1]))
        elevation, upright_width = lobe * fine_step, _beamwidth(np.roll(fine, -lobe), fine_step)
    level = gains(Arc(elevation), Arc(0, STEP_DEG, _CIRCLE))
    front, back = float(level[0]), float(level[_CIRCLE // 2])
    if tilted := elevation > _STEEPEST_CONE_DEG:
        level = _tilted_plane(gains, elevation)
    cuts = [(level, _beamwidth(level, STEP_DEG)), (upright, upright_width)]
    if ground is not None and ground.polarization == "vertical":
        cuts.reverse()
    (e_plane, e_width), (h_plane, h_width) = cuts
    return Pattern(
        gain_dbi=front,
        front_to_back_db=round(front - back, 9) + 0.0 if min(front, back) > FLOOR_DBI else None,
        e_plane_beamwidth_deg=e_width,
        h_plane_beamwidth_deg=h_width,
        elevation_deg=elevation,
        step_deg=STEP_DEG,
        e_plane_dbi=tuple(e_plane.round(2).tolist()),
        h_plane_dbi=tuple(h_plane.round(2).tolist()),
        tilted_cut=tilted,
    )


def direction(elevation: float, azimuth: float) -> Reals:
    """The unit vector, from angles in degrees."""
    up, around = math.radians(elevation), math.radians(azimuth)
    return np.array(
        [math.cos(up) * math.cos(around), math.cos(up) * math.sin(around), math.sin(up)]
    )


def turned(far_field: FarField, frame: Reals) -> FarField:
    """The far field with forward, +y and +z along the rows of `frame`."""

    def in_frame(elevation: Arc, azimuth: Arc) -> Reals:
        ups, arounds = (
            arc.start + arc.step * np.arange(arc.points) for arc in (elevation, azimuth)
        )
        units = (direction(up, around) @ frame for up, around in product(ups, arounds))
        return np.concatenate([far_field(*_angles(unit)) for unit in units])

    return in_frame


def _angles(unit: Reals) -> tuple[Arc, Arc]:
    x, y, z = unit
    return Arc(math.degrees(math.atan2(z, math.hypot(x, y)))), Arc(math.degrees(math.atan2(y, x)))


def _tilted_plane(gains: FarField, elevation: float) -> Reals:
    """A whole circle from the lobe: its back half is under the ground."""
    frame = np.array([direction(elevation, 0), direction(0, 90), direction(elevation + 90, 0)])
    quarter = _CIRCLE // 4
    sky = turned(gains, frame)(Arc(0), Arc(-90, STEP_DEG, 2 * quarter + 1))
    return np.roll(np.concatenate([sky, np.full(2 * quarter - 1, FLOOR_DBI)]), -quarter)


def _sky(gains: FarField, steps: int) -> Reals:
    """A whole upright circle: `steps` from horizon to horizon, then as many under the ground."""
    above = gains(Arc(0, 180 / steps, steps + 1), Arc(0))
    return np.concatenate([above, np.full(steps - 1, FLOOR_DBI)])


def sky_steps(ground: Ground, wavelength: float) -> int:
    """From horizon to horizon. Lobes are about λ/2h radians apart, and a cut would miss them."""
    return 360 * math.ceil(max(ground.height / wavelength / 2, 1))


def lowest_main_lobe(gains: Reals, same_db: float = SAME_GAIN_DB) -> NDArray[np.intp]:
    """The row of the strongest lobe's peak, in each column; the lowest, of several as strong."""
    peaks = np.concatenate([gains[:-1] >= gains[1:], np.ones_like(gains[:1], dtype=np.bool_)])
    return np.asarray(np.argmax(peaks & (gains >= gains.max(axis=0) - same_db), axis=0))


def _beamwidth(circle: Reals, step: float) -> float | None:
    """The angle between the half-power points each side of the first gain, if there are any."""
    half_power = circle[0] - _HALF_POWER_DB
    if circle.min() >= half_power:
        return None
    steps = 0.0
    for side in (circle, np.roll(circle[::-1], 1)):
        beyond = int(np.argmax(side < half_power))
        steps += beyond - (half_power - side[beyond]) / (side[beyond - 1] - side[beyond])
    return float(steps * step)
