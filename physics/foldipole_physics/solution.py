"""What the physics answers. Arrays run over the frequencies; all quantities are SI."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Generic, Literal, NamedTuple

from foldipole_physics.arrays import Complexes, Flags, Reals
from foldipole_physics.method_names import MethodName
from foldipole_physics.model import A_co, AnyModel
from foldipole_physics.problem import Goal
from foldipole_physics.warning import ResultWarning
from foldipole_physics.wires.pattern import Aim, Pattern
from foldipole_physics.wires.structure import Structure

StubCharacter = Literal["inductive", "capacitive", "open", "short"]


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Sample:
    """One solve. Both numbers are smooth in frequency, so a sweep may interpolate them."""

    admittance: complex  # at the engine's feed: the antenna mode's, or the whole loop's
    loss_conductance: float = 0.0  # the part of the admittance's real part that heats the wires
    average_gain: float | None = None  # radiated power by far field over by feed; ideally 1
    pattern: Pattern | None = None
    other_admittances: tuple[complex, ...] = ()  # at each source after the first
    # These are worked out only if they are asked for; see `responses.py`.
    currents: Callable[[], Complexes]
    aim: Callable[[], Aim] = Aim
    beam: Callable[[Aim], Complexes]

    def detached(self, *, with_beam: bool) -> "Sample":
        """A loop's sample, fit to keep: it no longer holds the engine's matrix."""
        currents = self.currents()
        beam = self.beam(Aim()) if with_beam else currents[:0]
        return replace(self, currents=lambda: currents, beam=lambda _: beam)


class Gains(NamedTuple):
    gain_dbi: Reals
    front_to_back_db: Reals  # NaN where either is a null


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Samples:
    """The engine's part of an answer. With the model, it decides the rest by formulas alone."""

    engine: str  # the release that made the solves
    frequencies: Reals  # ascending
    admittance: Complexes
    loss_conductance: Reals
    average_gain: Reals  # NaN where it was not measured
    interpolated: Flags
    patterns: tuple[Pattern, ...] | None = None
    gains: Gains | None = None  # only if they were asked for without the patterns
    other_admittances: tuple[Complexes, ...] = ()  # an array for each source after the first
    nec_solves: int = 0
    error_bound: float = 0.0  # on interpolated input impedances, relative to a direct solve

    @property
    def band(self) -> tuple[float, float]:
        """The lowest and the highest frequency."""
        return self.frequencies.item(0), self.frequencies.item(-1)


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Modes:
    """The two-mode decomposition, with currents for 1 V. A pole is a complex infinity."""

    line_impedance: float
    equivalent_radius: float
    step_up_ratio: float
    line_length: float  # as solved, with any end correction
    dipole_length: float
    z_line: Complexes
    z_antenna: Complexes
    z_in_approx: Complexes
    y_line: Complexes
    y_antenna: Complexes
    i_line: Complexes
    i_antenna: Complexes


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Analysis:
    """One method's answer for one antenna."""

    model: AnyModel
    samples: Samples
    z_in: Complexes
    y_in: Complexes
    modes: Modes | None  # None if the method does not separate them
    efficiency: Reals
    model_error: Reals  # relative, exceeded about 1 time in 20; NaN outside the calibrated range
    warnings: tuple[ResultWarning, ...]


class Comparison(NamedTuple):
    """A method's answer beside the others, or why it has none."""

    method: MethodName
    analysis: Analysis | None = None
    refusal: str | None = None


class TuningOutcome(NamedTuple):
    goal: Goal
    reached: bool
    message: str
    wire_length: float  # to cut for the loop, along the wire's centre
    nec_solves: int


class Currents(NamedTuple):
    """The wires that one method solved at one frequency, and the current in each segment."""

    method: MethodName
    frequency: float
    structure: Structure
    amperes: tuple[Complexes, ...]  # for each wire, towards its end, with 1 V at the feed


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class Solution:
    """The answer to a problem. After tuning, `analysis.model` holds the tuned antenna."""

    analysis: Analysis
    nec_solves: int
    tuning: TuningOutcome | None = None
    comparisons: tuple[Comparison, ...] = ()
    currents: Currents | None = None


@dataclass(frozen=True, kw_only=True, slots=True, eq=False)
class WorkedPoint(Generic[A_co]):
    """One frequency of a stored answer. A derivation quotes it, and so ends in that answer."""

    antenna: A_co
    frequency: float
    segments: int
    interpolated: bool
    z_in: complex
    y_in: complex
    modes: Modes | None  # with arrays of one entry


def stub_character(reactance: float) -> StubCharacter:
    """What a stub looks like from the feed. A pole has an infinite reactance."""
    if not math.isfinite(reactance):
        return "open"
    return "short" if reactance == 0 else "inductive" if reactance > 0 else "capacitive"
