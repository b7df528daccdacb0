"""Where tuning may look, and which tuning requests can be refused without solving anything."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from foldipole_physics.antenna import geometry
from foldipole_physics.errors import Fault, InputError, size_text
from foldipole_physics.methods.checks import check_model
from foldipole_physics.methods.registry import method_of
from foldipole_physics.model import Model
from foldipole_physics.problem import Dimension, Problem, Tuning, Variable

# In wavelengths: wide enough for any series resonance near the half wave, short of the full wave.
LENGTH_RANGE = (0.3, 0.65)
# The widest spacing and the ratios of radii for which the model error is calibrated.
_WIDEST_SPACING = 0.05
_RADIUS_RATIO = 4.0
# Centres this many times further apart than touching leave a gap that can be built.
_CLEARANCE = 1.5
# A lone bound beyond the default range opens a range of this ratio.
_OPEN_RATIO = 1.5
_PROBES_PER_SPAN = 5

# One value for each varied dimension, in the order of the spans.
Values = tuple[float, ...]


@dataclass(frozen=True, slots=True)
class Span:
    """The bounds of one varied dimension, in metres."""

    dimension: Dimension
    low: float
    high: float

    def clip(self, value: float) -> float:
        return min(max(value, self.low), self.high)

    def ladder(self, count: int) -> list[float]:
        """`count` values from bound to bound, in equal ratios."""
        ratio = (self.high / self.low) ** (1 / (count - 1))
        return [self.low * ratio**step for step in range(count - 1)] + [self.high]


def check_tuning(problem: Problem) -> None:
    """Raise InputError if the problem's tuning, when it has one, cannot even start."""
    tuning = problem.tuning
    if tuning is None:
        return
    if faults := [*_choice_faults(problem.model, tuning), *_bound_faults(tuning)]:
        raise InputError(*faults)
    starting_values(problem, tuning, spans_of(problem, tuning))


def tuning_wavelength(problem: Problem, tuning: Tuning) -> float:
    """The wavelength in the medium: at the resonance sought, or in the middle of the band."""
    middle = (problem.frequencies[0] + problem.frequencies[-1]) / 2
    frequency = tuning.frequency if tuning.goal == "resonance" else middle
    return geometry.wavelength(problem.model.antenna, frequency)


def spans_of(problem: Problem, tuning: Tuning) -> tuple[Span, ...]:
    """The bounds with defaults filled in, in an order that does not depend on the request's."""
    wavelength = tuning_wavelength(problem, tuning)
    variables = sorted(tuning.variables, key=lambda variable: variable.dimension)
    return tuple(_span(v, *_default_bounds(problem.model, v, wavelength)) for v in variables)


def resized(model: Model, spans: tuple[Span, ...], values: Values) -> Model:
    sizes = {span.dimension: value for span, value in zip(spans, values, strict=True)}
    antenna = model.antenna
    return replace(
        model,
        antenna=replace(
            antenna,
            length=sizes.get("length", antenna.length),
            spacing=sizes.get("spacing", antenna.spacing),
            other_radius=sizes.get("other_radius", antenna.other_radius),
        ),
    )


def objection(problem: Problem, tuning: Tuning, model: Model) -> InputError | None:
    """Why a trial antenna cannot be solved at every frequency involved, if it cannot."""
    lowest, highest = problem.frequencies[0], problem.frequencies[-1]
    if tuning.goal == "resonance":
        lowest, highest = min(lowest, tuning.frequency), max(highest, tuning.frequency)
    try:
        check_model(model, lowest, highest)
    except InputError as error:
        return error
    return None


def starting_values(problem: Problem, tuning: Tuning, spans: tuple[Span, ...]) -> Values:
    """The request's own sizes brought within bounds, or else any that can be solved."""
    nearest = tuple(span.clip(getattr(problem.model.antenna, span.dimension)) for span in spans)
    refusal = objection(problem, tuning, resized(problem.model, spans, nearest))
    if refusal is None:
        return nearest
    for values in itertools.product(*(span.ladder(_PROBES_PER_SPAN) for span in spans)):
        if objection(problem, tuning, resized(problem.model, spans, values)) is None:
            return values
    moved = [
        span
        for span, value in zip(spans, nearest, strict=True)
        if value != getattr(problem.model.antenna, span.dimension)
    ]
    raise InputError(*(_impossible(span, refusal) for span in moved or spans))


def _impossible(span: Span, refusal: InputError) -> Fault:
    return Fault(
        f"tune.bounds.{span.dimension}",
        f"no antenna from {size_text(span.low)} to {size_text(span.high)} can be solved, so "
        f"change the bounds. The nearest is refused for {refusal}",
    )


def _default_bounds(model: Model, variable: Variable, wavelength: float) -> tuple[float, float]:
    antenna = model.antenna
    if variable.dimension == "length":
        return LENGTH_RANGE[0] * wavelength, LENGTH_RANGE[1] * wavelength
    if variable.dimension == "spacing":
        closest = _CLEARANCE * (antenna.radius + antenna.other_radius)
        return min(closest, antenna.spacing), max(_WIDEST_SPACING * wavelength, antenna.spacing)
    thinnest, thickest = antenna.radius / _RADIUS_RATIO, antenna.radius * _RADIUS_RATIO
    return min(thinnest, antenna.other_radius), max(thickest, antenna.other_radius)


def _span(variable: Variable, default_low: float, default_high: float) -> Span:
    low, high = variable.low, variable.high
    if low is None:
        low = default_low if high is None or default_low < high else high / _OPEN_RATIO
    if high is None:
        high = default_high if low < default_high else low * _OPEN_RATIO
    return Span(variable.dimension, low, high)


def _choice_faults(model: Model, tuning: Tuning) -> Iterator[Fault]:
    varied = [variable.dimension for variable in tuning.variables]
    if not varied:
        yield Fault("tune.vary", 'name at least one dimension, such as "length"')
    elif len(set(varied)) < len(varied):
        yield Fault("tune.vary", "name each dimension once")
    elif tuning.goal == "resonance" and varied != ["length"]:
        yield Fault(
            "tune.vary",
            'the goal "resonance" varies only the length; use the goal "match" to vary more',
        )
    elif "other_radius" in varied and model.antenna.conductors != 2:
        yield Fault(
            "tune.vary",
            f"a loop of {model.antenna.conductors} conductors has equal wires, so the other "
            "radius cannot vary; use 2 conductors, or vary the length and spacing",
        )
    else:
        refusals = map(method_of(model).tuning_refusal, varied)
        yield from (Fault("tune.vary", refusal) for refusal in refusals if refusal)
    if tuning.goal == "match" and tuning.reference_impedance is None:
        yield Fault("reference_impedance", 'the goal "match" needs an impedance to match')


def _bound_faults(tuning: Tuning) -> Iterator[Fault]:
    for variable in tuning.variables:
        field, low, high = f"tune.bounds.{variable.dimension}", variable.low, variable.high
        if any(bound is not None and not 0 < bound < math.inf for bound in (low, high)):
            yield Fault(field, "a bound must be a positive, finite length")
        elif low is not None and high is not None and low > high:
            yield Fault(
                field, f"min ({size_text(low)}) is above max ({size_text(high)}); swap them"
            )
