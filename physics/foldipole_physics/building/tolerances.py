"""How closely a loop must be built, and how far the model's error could move its resonance."""

import math
from dataclasses import replace
from typing import Literal, NamedTuple

from foldipole_physics.antenna.geometry import half_widths, has_equal_radii, wavelength
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.building.coupling import element_slopes
from foldipole_physics.building.estimate import can_estimate, loop_modes
from foldipole_physics.feed.match import vswr_of
from foldipole_physics.feed.network import chain_of
from foldipole_physics.feed.stages import Feed, Section

Held = Literal[
    "length",
    "spacing",
    "diameter",
    "element_length",
    "element_position",
    "coax_balun",
    "line",
    "stub",
]

_PROBE = 1e-4  # relative
# The closed form's slopes may be off by a few percent, and Γ is not quite linear in them.
_MARGIN = 0.9
# The limit is this much above the design's own VSWR, and no lower than the least.
_ALLOWANCE, _LEAST_LIMIT = 1.1, 1.2
# No tolerance is wider than this, because the estimate is for small changes. The loop's are shares
# of each size, and the others of a wavelength.
_WIDEST = {"length": 0.03, "spacing": 0.2, "diameter": 0.1}
_WIDEST_ELEMENT = {"element_length": 0.002, "element_position": 0.005}
_WIDEST_SECTION = 0.02


class Tolerance(NamedTuple):
    dimension: Held
    plus_minus: float
    stage: int | None = None  # of the feed, for a cable


class Tolerances(NamedTuple):
    """Any one dimension may be off by its tolerance, and the VSWR stays under `limit`."""

    limit: float
    held: tuple[Tolerance, ...]
    length_per_error: float  # the change of length that moves the reactance by |Zin|


def tolerances_of(
    antenna: Antenna, frequency: float, z_in: complex, feed: Feed, reference: complex
) -> Tolerances | None:
    """None for a loop that is far from half a wave, or that takes no power."""
    chain = chain_of(feed, frequency)
    z_feed = complex(chain.seen(z_in))
    own_vswr = vswr_of(z_feed, reference)
    if not (can_estimate(antenna, frequency) and math.isfinite(own_vswr)):
        return None
    limit = math.ceil(10 * max(_ALLOWANCE * own_vswr, _LEAST_LIMIT)) / 10
    room = _Room(z_feed, reference, limit)
    modes, held, moves = loop_modes(antenna, frequency), [], {}
    for dimension, size, changed in _probes(antenna):
        moves[dimension] = complex(modes.moved_to(loop_modes(changed, frequency), z_in))
        share = _MARGIN * _PROBE * room.either_way(complex(chain.seen(moves[dimension])))
        held.append(Tolerance(dimension, size * min(share, _WIDEST[dimension])))
    if antenna.elements:
        probed = chain.seen(modes.z_in(modes.antenna_mode(z_in) + _PROBE))
        ohms = _MARGIN * _PROBE * room.any_way(complex(probed))
        dipole = modes.dipole * math.sqrt(antenna.medium_permittivity)
        names: tuple[Held, Held] = ("element_length", "element_position")
        for name, slope in zip(names, element_slopes(antenna, frequency, dipole), strict=True):
            widest = _WIDEST_ELEMENT[name] * wavelength(antenna, frequency)
            held.append(Tolerance(name, min(ohms / slope, widest)))
    for index, stage in enumerate(feed):
        if isinstance(stage, Section):
            wave = stage.cable.wavelength(frequency)
            longer = replace(stage, length=stage.length + _PROBE * wave)
            probed = chain_of((*feed[:index], longer, *feed[index + 1 :]), frequency).seen(z_in)
            share = _MARGIN * _PROBE * room.either_way(complex(probed))
            # A line of the radio's own impedance may have any length.
            if stage.type != "line" or stage.cable.impedance != reference or feed[index + 1 :]:
                held.append(Tolerance(stage.type, wave * min(share, _WIDEST_SECTION), index))
    # Far from resonance the reactance may turn back, and then the whole impedance is the guide.
    move = moves["length"] - z_in
    per_error = _PROBE * antenna.length * abs(z_in) / max(abs(move.imag), abs(move) / 2)
    return Tolerances(limit, tuple(held), per_error)


def _probes(antenna: Antenna) -> list[tuple[Held, float, Antenna]]:
    """Each of the loop's sizes, with the antenna in which it is a little different."""
    # Wires that nearly touch leave no room to grow.
    grown, shrunk = 1 + _PROBE, 1 - _PROBE
    # One size of tube errs all along the loop. Of two sizes, it is their ratio that tells.
    other = antenna.other_radius * (shrunk if has_equal_radii(antenna) else 1)
    thinner = antenna.resized(radius=antenna.radius * shrunk, other_radius=other)
    gap = antenna.spacing - sum(half_widths(antenna))
    probes: list[tuple[Held, float, Antenna]] = [
        ("length", antenna.length, antenna.resized(length=antenna.length * grown)),
        ("spacing", gap, antenna.resized(spacing=antenna.spacing + gap * _PROBE)),
        ("diameter", antenna.width or 2 * antenna.radius, thinner),
    ]
    return [probe for probe in probes if probe[1] > 0]


class _Room:
    """How many times a small change of the radio's load fits, before the VSWR meets the limit."""

    def __init__(self, z_feed: complex, reference: complex, limit: float) -> None:
        self._reference = reference
        self._gamma = self._reflection(z_feed)
        self._edge = (limit - 1) / (limit + 1)

    def either_way(self, probed: complex) -> float:
        """The smaller root of |Γ + x ΔΓ| = |Γ|max, for a change of known direction."""
        move = self._reflection(probed) - self._gamma
        outwards = abs((self._gamma * move.conjugate()).real)
        spare = self._edge**2 - abs(self._gamma) ** 2
        reach = outwards + math.sqrt(outwards**2 + abs(move) ** 2 * max(spare, 0.0))
        return max(spare, 0.0) / reach if reach else math.inf

    def any_way(self, probed: complex) -> float:
        move = abs(self._reflection(probed) - self._gamma)
        return max(self._edge - abs(self._gamma), 0.0) / move if move else math.inf

    def _reflection(self, impedance: complex) -> complex:
        return (impedance - self._reference.conjugate()) / (impedance + self._reference)
