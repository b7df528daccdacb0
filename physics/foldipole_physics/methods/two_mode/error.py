"""An estimate of |Z − Ztrue| / |Ztrue| that about 19 in 20 true errors fall under.

Each thing that a method gets slightly wrong acts as a small doubt about a length, an impedance or a
susceptance. Treating both modes as transmission lines tells how far such a doubt moves this
antenna's impedance, with no further solve. validation/fit.py fits the weights of these terms.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from foldipole_physics.antenna.boom import boom_correction
from foldipole_physics.antenna.cross_section import air_line_impedance, current_division, line_index
from foldipole_physics.antenna.geometry import (
    is_flat,
    is_vee,
    parasitics,
    strap_distance,
    wavelength,
)
from foldipole_physics.antenna.insulation import as_charged
from foldipole_physics.antenna.loads import load_impedances
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.constants import FREE_SPACE_IMPEDANCE
from foldipole_physics.methods.two_mode.end_effects import gap_capacitance, line_extension
from foldipole_physics.methods.two_mode.equivalent import corrected_dipole, textbook_dipole

# A correction for a boom may be 15 % out. This is how far that moves a Yagi, in any method.
BOOM_WEIGHT = 0.209


class Weights(NamedTuple):
    floor: float = 0.0
    ends: float = 0.0  # what is left of the ends' charge
    bars: float = 0.0  # and of their inductance
    extra_bars: float = 0.0  # straps, or a cage's rings
    tips: float = 0.0  # the ends of thick wires
    crowding: float = 0.0  # the uneven current round close tubes
    feed_segment: float = 0.0  # a gap as wide as a segment
    feed_gap: float = 0.0  # the capacitance of a gap in a thick tube
    spacing: float = 0.0  # what the line mode radiates
    imbalance: float = 0.0  # the coupling of the modes, where the radii differ
    elements: float = 0.0
    fold: float = 0.0  # the line mode's coupling to elements in its own plane
    mast: float = 0.0  # the uneven current round a thick mast
    boom: float = BOOM_WEIGHT  # how far the published corrections differ
    ground: float = 0.0  # the line mode's coupling to its image
    insulation: float = 0.0
    load_segment: float = 0.0  # as for the feed, at both gaps: a loaded loop's Z is high
    load_gap: float = 0.0
    stepped_ends: float = 0.0  # the joints with end wires of another radius
    apex: float = 0.0  # the level piece at the top of a V
    row: float = 0.0  # the joints of three wires in a flat row
    omission: float = 0.0  # the corrections that textbook leaves out


def estimate_error(
    weights: Weights, antenna: Antenna, frequencies: Reals, y_in: Complexes
) -> Reals:
    """√Σ (w t)² over the `error_terms`, which are taken to be independent."""
    # NumPy is several times quicker with a number than with an array of one.
    points = (frequencies[0], y_in[0]) if len(frequencies) == 1 else (frequencies, y_in)
    terms = error_terms(antenna, *points, sees_ends=not weights.omission)
    squares = sum((getattr(weights, name) * term) ** 2 for name, term in terms.items())
    return np.sqrt(squares, out=np.empty(len(frequencies)))


def fold_coupling(antenna: Antenna) -> float:
    """The spacing over the distance to the nearest element, if the fold lies in their plane."""
    if antenna.fold == "across" or not (rods := parasitics(antenna)):
        return 0.0
    return antenna.spacing / min(abs(rod.position) for rod in rods)


def error_terms(
    antenna: Antenna, frequencies: Reals, y_in: Complexes, *, sees_ends: bool
) -> dict[str, Reals | float]:
    """By the names of their weights. `sees_ends` says whether `y_in` has the ends' effect."""
    loop = _Sensitivity(antenna, frequencies, y_in, sees_ends=sees_ends)
    terms = (
        _loop_terms(antenna, loop) | _form_terms(antenna, loop) | _surrounding_terms(antenna, loop)
    )
    if not sees_ends:
        terms["omission"] = loop.omission()
    return terms


class _Sensitivity:
    """How far Zin moves, relatively, with each doubt. Admittances are worked in vacuum."""

    def __init__(
        self, antenna: Antenna, frequencies: Reals, y_in: Complexes, *, sees_ends: bool
    ) -> None:
        self._antenna, self._index = antenna, math.sqrt(antenna.medium_permittivity)
        self._frequencies, self._admittance = frequencies, y_in / self._index
        self.wavenumber = frequencies * (2 * math.pi / wavelength(antenna, 1.0))
        self._slowing = line_index(antenna) / self._index
        self.line_impedance = air_line_impedance(antenna) / self._slowing
        self._division = current_division(antenna)
        self._step_up = (1 + self._division) ** 2
        self._dipole = corrected_dipole(antenna)
        shorts = strap_distance(antenna) or antenna.length
        self._corrected_line = self._line_mode(shorts + line_extension(antenna))
        line = self._corrected_line if sees_ends else self._line_mode(shorts)
        self._antenna_mode = self._admittance - line
        # By reciprocity, a doubt counts as the square of the voltage that drives it.
        on_antenna: Any = 1.0
        self.on_line = self.on_gaps = on_antenna
        if antenna.load:
            self._load = load_impedances(antenna.load, frequencies) * self._index
            self._antenna_mode = self._antenna_mode_of(self._admittance, line)
            across = self._load_voltage(self._antenna_mode, line)
            on_antenna = abs(1 + self._division * across) ** 2
            self.on_line, self.on_gaps = abs(1 - across) ** 2, 1 + abs(across) ** 2
        # Lengthening a line of impedance Zc by δl moves Z by j (Zc − Z²/Zc) k δl / 2.
        self._surge = _surge_impedance(*self._dipole) * self._step_up
        self._slope = 0.5j * self.wavenumber * (self._surge - self._antenna_mode**-2 / self._surge)

        self.per_siemens: Reals = 1 / abs(self._admittance)
        self.share: Reals = abs(self._antenna_mode) * self.per_siemens * on_antenna
        self.per_ohm: Reals = self.share * abs(self._antenna_mode) * self._step_up  # of Za
        self.per_metre: Reals = abs(self._slope * self._antenna_mode) * self.share
        line_slope = (1 + abs(2 * self.line_impedance * line) ** 2) / (4 * self.line_impedance)
        self.per_metre_of_line: Reals = (
            line_slope * self.on_line * self.wavenumber * self.per_siemens
        )

    def omission(self) -> Reals:
        """How far the corrected method's terms would move a textbook answer."""
        plain = textbook_dipole(self._antenna)
        thinning = self._surge - _surge_impedance(*plain) * self._step_up
        reactance = thinning / np.tan(self.wavenumber * (plain.length / 2))
        longer = self._slope * (self._dipole.length - plain.length)
        gap = 2j * math.pi * self._frequencies * gap_capacitance(self._antenna) / self._index
        mode: Any = 1 / (1 / self._antenna_mode + longer - 1j * reactance)
        line = self._corrected_line
        mended = mode + line + gap
        if self._antenna.load:
            mended += (self._division * mode - line) * self._load_voltage(mode, line)
        moved: Reals = np.abs(self._admittance / mended - 1)
        return moved

    def _load_voltage(self, mode: Complexes, line: Complexes) -> Complexes:
        """For 1 V at the feed, given each mode's admittance there. See `modes.terminate`."""
        own = self._division**2 * mode + line
        return (line - self._division * mode) * self._load / (1 + own * self._load)

    def _antenna_mode_of(self, y_in: Complexes, line: Complexes) -> Complexes:
        """This undoes `modes.terminate`."""
        below = 1 + self._load * (self._step_up * line - self._division**2 * y_in)
        return (y_in * (1 + line * self._load) - line) / below

    def _line_mode(self, length: float) -> Complexes:
        return -0.5j / self.line_impedance / np.tan(self.wavenumber * (self._slowing * length / 2))


def _loop_terms(antenna: Antenna, loop: _Sensitivity) -> dict[str, Reals | float]:
    spacing, thicker = antenna.spacing, max(antenna.radius, antenna.other_radius)
    capacitance = loop.per_siemens * loop.wavenumber / FREE_SPACE_IMPEDANCE  # per metre, over ε
    closeness = FREE_SPACE_IMPEDANCE / loop.line_impedance
    imbalance = abs(math.log(antenna.other_radius / antenna.radius)) * closeness
    swelling = math.log(as_charged(antenna).radius / antenna.radius)
    return {
        "floor": 1.0,
        "ends": loop.per_metre * spacing,
        "bars": loop.per_metre_of_line * spacing,
        "tips": loop.per_metre * thicker,
        "crowding": (loop.per_metre + loop.per_metre_of_line) * thicker**2 / spacing,
        "feed_segment": capacitance * antenna.length * math.sqrt(closeness),
        "feed_gap": capacitance * antenna.radius,
        "spacing": loop.share * (loop.wavenumber * spacing) ** 2,
        "imbalance": loop.share * loop.wavenumber * spacing * imbalance,
        "insulation": loop.per_metre * antenna.length * swelling * (1 + imbalance),
    }


def _form_terms(antenna: Antenna, loop: _Sensitivity) -> dict[str, Reals | float]:
    terms: dict[str, Reals | float] = {}
    if strap_distance(antenna) is not None or antenna.conductors > 2:
        terms["extra_bars"] = np.hypot(loop.per_metre, loop.per_metre_of_line) * antenna.spacing
    if antenna.load:
        capacitance = loop.per_siemens * loop.wavenumber * loop.on_gaps / FREE_SPACE_IMPEDANCE
        closeness = FREE_SPACE_IMPEDANCE / loop.line_impedance
        terms["load_segment"] = capacitance * antenna.length * math.sqrt(closeness)
        terms["load_gap"] = capacitance * antenna.radius
    if antenna.end_radius:
        step = abs(math.log(antenna.end_radius / min(antenna.radius, antenna.other_radius)))
        terms["stepped_ends"] = (loop.per_metre + loop.per_metre_of_line) * antenna.spacing * step
    if is_vee(antenna):
        droop = math.cos(math.radians(antenna.apex_angle / 2))
        terms["apex"] = loop.per_metre * antenna.length * droop
    if is_flat(antenna):
        terms["row"] = loop.share
    return terms


def _surrounding_terms(antenna: Antenna, loop: _Sensitivity) -> dict[str, Reals | float]:
    coupling = loop.share * (FREE_SPACE_IMPEDANCE / loop.line_impedance)
    terms: dict[str, Reals | float] = {"fold": coupling * fold_coupling(antenna)}
    if count := len(antenna.elements):
        thickest = max(element.radius for element in antenna.elements)
        terms["elements"] = loop.per_metre * math.sqrt(thickest * antenna.length * count)
        if antenna.boom is not None:
            waves = math.tau / loop.wavenumber
            corrections = np.vectorize(boom_correction, [float])(antenna.boom, waves)
            terms["boom"] = loop.per_metre * corrections * math.sqrt(count)
    if (mast := antenna.mast) is not None:
        terms["mast"] = loop.per_ohm * FREE_SPACE_IMPEDANCE * mast.radius / mast.distance
    if (ground := antenna.ground) is not None:
        terms["ground"] = coupling * antenna.spacing / ground.height
    return terms


def _surge_impedance(length: float, radius: float) -> float:
    """Zc = (η/π) (ln(l/a) − 1) in Ω: Schelkunoff's average characteristic impedance of a dipole."""
    return FREE_SPACE_IMPEDANCE / math.pi * (math.log(length / radius) - 1)
