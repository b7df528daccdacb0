"""What a sweep shows at a glance: its resonances, its best match and its 2:1 bandwidth."""

from typing import Literal, NamedTuple

import numpy as np

from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.feed.match import reflection, vswr

_EDGE_VSWR = 2.0
_EDGE_REFLECTION = (_EDGE_VSWR - 1) / (_EDGE_VSWR + 1)


class Resonance(NamedTuple):
    """A zero of the reactance, which rises through a series one and falls through a parallel."""

    frequency: float
    resistance: float
    kind: Literal["series", "parallel"]


class Bandwidth(NamedTuple):
    """The 2:1 band round the best VSWR. If `clipped`, it runs on past an end of the sweep."""

    low: float
    high: float
    clipped: bool


class BandSummary(NamedTuple):
    resonances: tuple[Resonance, ...]
    best_vswr: float
    best_vswr_frequency: float
    bandwidth: Bandwidth | None  # None when no point is within 2:1


def summarise_band(
    frequencies: Reals, z_in: Complexes, reference: complex, z_feed: Complexes | None = None
) -> BandSummary:
    """The best VSWR is a point's own; resonances and band edges are placed between points.

    The resonances are the antenna's. The match is that of `z_feed`, if there is a feed.
    """
    matched = z_in if z_feed is None else z_feed
    ratios = vswr(matched, reference)
    best = int(np.argmin(ratios))
    return BandSummary(
        resonances=_resonances(frequencies, z_in),
        best_vswr=float(ratios[best]),
        best_vswr_frequency=float(frequencies[best]),
        bandwidth=_bandwidth(frequencies, np.abs(reflection(matched, reference)), best),
    )


def _resonances(frequencies: Reals, z_in: Complexes) -> tuple[Resonance, ...]:
    reactive = np.flatnonzero(z_in.imag)
    crossings = np.flatnonzero(np.diff(z_in.imag[reactive] > 0))
    # Points with no reactance at all lie between two reactive ones, so a crossing always ends
    # at the very next point.
    return tuple(_resonance(frequencies[i : i + 2], z_in[i : i + 2]) for i in reactive[crossings])


def _resonance(frequencies: Reals, z_in: Complexes) -> Resonance:
    """Between two points: Z is nearly straight through a series resonance, Y through a parallel."""
    kind: Literal["series", "parallel"] = "series" if z_in[0].imag < 0 else "parallel"
    if z_in[1].imag == 0:
        return Resonance(float(frequencies[1]), float(z_in[1].real), kind)
    straight = z_in if kind == "series" else 1 / z_in
    real = _where_zero(straight.imag, straight.real)
    resistance = real if kind == "series" else 1 / real if real else np.inf
    return Resonance(_where_zero(straight.imag, frequencies), resistance, kind)


def _bandwidth(frequencies: Reals, magnitude: Reals, best: int) -> Bandwidth | None:
    excess = magnitude - _EDGE_REFLECTION
    if excess[best] > 0:
        return None
    outside = np.flatnonzero(excess > 0)
    below, above = outside[outside < best], outside[outside > best]

    def edge_after(i: int) -> float:
        return _where_zero(excess[i : i + 2], frequencies[i : i + 2])

    return Bandwidth(
        low=edge_after(below[-1]) if below.size else float(frequencies[0]),
        high=edge_after(above[0] - 1) if above.size else float(frequencies[-1]),
        clipped=not (below.size and above.size),
    )


def _where_zero(crossing: Reals, other: Reals) -> float:
    """The value of `other` where `crossing` is zero, on the line through two points."""
    share = crossing[0] / (crossing[0] - crossing[1])
    return float(other[0] + share * (other[1] - other[0]))
