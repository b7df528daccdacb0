"""The range of antennas for which the model error has been measured against references."""

from collections.abc import Iterator

import numpy as np

from foldipole_physics.antenna.geometry import (
    depth_below_centre,
    feed_gap,
    half_widths,
    loop_width,
    strap_distance,
    wavelength,
)
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.antenna.skin import skin_depth
from foldipole_physics.arrays import Flags, Reals
from foldipole_physics.constants import SLACK

THIN_SKIN_DEPTHS = 4  # the least radius at which the skin effect scales as the dipole assumes
WIDEST_IN_RADII = 2000  # the spacing up to which the ends' corrections have been compared

# The lowest and highest frequency, and what lies beyond them as a template with its number.
Limit = tuple[float, float, str, float]


def uncalibrated_feature(antenna: Antenna) -> str | None:
    """What puts this antenna outside the range at every frequency, if anything."""
    thinner, thicker = sorted((antenna.radius, antenna.other_radius))
    straps = strap_distance(antenna)
    if antenna.line_permittivity not in (1, antenna.medium_permittivity):
        return "a dielectric between the wires"
    if thicker > 5 * thinner * SLACK:
        return "one wire over 5 times as thick as the other"
    if antenna.spacing * SLACK < max(2 * sum(half_widths(antenna)), 3 * thicker):
        return "wires closer than two diameters, or strips closer than two widths"
    if antenna.conductors > 3:  # beyond that the reference itself does not settle
        return "more than 3 conductors"
    if straps is not None and straps * SLACK < 0.6 * antenna.length:
        return "straps closer together than 0.6 of the length"
    if len(antenna.elements) > 20:
        return "more than 20 elements"
    return None


def frequency_limits(antenna: Antenna) -> Iterator[Limit]:
    """The lowest and highest calibrated frequency that each size allows, and what lies beyond."""
    hertz = wavelength(antenna, 1.0)  # over a size, the frequency at which it is one wavelength

    def least(size: float, wavelengths: float, beyond: str) -> Limit:
        return wavelengths * hertz / size, np.inf, beyond, wavelengths

    def most(size: float, wavelengths: float, beyond: str) -> Limit:
        return 0.0, wavelengths * hertz / size, beyond, wavelengths

    thinner, thicker = sorted((antenna.radius, antenna.other_radius))
    yield least(antenna.length, 0.2, "a loop shorter than {:g} λ")
    yield most(antenna.length, 0.8, "a loop longer than {:g} λ")
    yield least(width := loop_width(antenna), 2e-4, "a loop narrower than {:g} λ")
    yield most(width, 0.09, "a loop wider than {:g} λ")
    yield least(2 * thinner, 2e-6, "wire thinner than {:f} λ")
    yield most(2 * thicker, 0.018, "wire thicker than {:g} λ")
    yield most(feed_gap(antenna), 0.05, "a feed gap wider than {:g} λ")
    if antenna.conductors > 2 or strap_distance(antenna):
        yield most(2 * thicker, 0.004, "straps or a third conductor with wire thicker than {:g} λ")
    if antenna.elements:
        nearest = min(abs(element.position) for element in antenna.elements)
        thickest = 2 * max(element.radius for element in antenna.elements)
        yield least(nearest, 0.05, "an element closer to the loop than {:g} λ")
        yield most(thickest, 0.018, "an element thicker than {:g} λ")
    if (mast := antenna.mast) is not None:
        yield least(mast.distance, 0.09, "a mast closer to the loop than {:g} λ")
        yield most(2 * mast.radius, 0.05, "a mast thicker than {:g} λ")
    if (ground := antenna.ground) is not None:
        clearance = ground.height - depth_below_centre(antenna, ground.polarization)
        yield least(clearance, 0.02, "a wire closer to the ground than {:g} λ")
    if antenna.conductivity is not None:
        lowest = (THIN_SKIN_DEPTHS * skin_depth(antenna.conductivity, 1.0) / thinner) ** 2
        yield lowest, np.inf, "wire whose radius is under {:g} skin depths", THIN_SKIN_DEPTHS


def calibrated(antenna: Antenna, frequencies: Reals) -> Flags:
    lows, highs, _, _ = zip(*frequency_limits(antenna), strict=True)
    inside: Flags = (frequencies >= max(lows) / SLACK) & (frequencies <= min(highs) * SLACK)
    return inside


def uncalibrated_size(antenna: Antenna, lowest_hz: float, highest_hz: float) -> str | None:
    """What puts some of a band outside the range, if anything."""
    beyond = (
        reason.format(number)
        for low, high, reason, number in frequency_limits(antenna)
        if lowest_hz < low / SLACK or highest_hz > high * SLACK
    )
    return next(beyond, None)
