"""The one place where a request becomes SI, and is checked as a whole."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, Any, Literal

from foldipole_models.schema import limits, units
from foldipole_models.schema.bare_numbers import bare_number_warnings, blame_bare_numbers
from foldipole_models.schema.conversion import (
    LENGTH_TO_TUNE,
    LengthConverter,
    RecordConverter,
    is_drawn,
)
from foldipole_models.schema.feed_conversion import convert_feed, parse_impedance
from foldipole_models.schema.validation import validate_job
from foldipole_models.schema.views import DEFAULT_REFERENCE_IMPEDANCE, RADIO_IMPEDANCE, View
from foldipole_physics.antenna import geometry
from foldipole_physics.antenna.boom import boom_correction
from foldipole_physics.antenna.drawn import AnyAntenna, DrawnAntenna
from foldipole_physics.antenna.kinds import DIAMETER, LENGTH, RADIUS
from foldipole_physics.antenna.ordering import canonical_drawing
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.errors import Fault, InputError
from foldipole_physics.methods.checks import check_problem
from foldipole_physics.methods.choice import choose_method
from foldipole_physics.model import Model, is_loop
from foldipole_physics.problem import AnyProblem, Dimension, Problem, Tuning, Variable, tunable
from foldipole_physics.tuning.bounds import check_tuning

if TYPE_CHECKING:
    from foldipole_models.schema.feed_request import StageRequest
    from foldipole_models.schema.requests import JobRequest, TuneRequest

# With no length to check it against, a frequency below this is taken for a slip of units.
_LOWEST_LIKELY_HZ = 1e4


@dataclass(frozen=True, kw_only=True, slots=True)
class Plan:
    """A request that passed every check."""

    problem: AnyProblem
    view: View
    label: str | None


def plan_job(data: object) -> Plan:
    """Validate a job request, given as parsed JSON or as a JobRequest. Raises InputError."""
    given = dump(exclude_unset=True) if (dump := getattr(data, "model_dump", None)) else data
    try:
        plan = _plan(data)
    except InputError as error:
        raise blame_bare_numbers(error, given, _plan) from None
    if isinstance(given, dict) and (
        doubts := bare_number_warnings(given, plan.problem.frequencies[0])
    ):
        return replace(plan, view=replace(plan.view, typing_warnings=doubts))
    return plan


def _plan(data: object) -> Plan:
    request = validate_job(data)
    asked = _frequencies(request)
    frequencies = _ascending(asked)
    lengths, frequency = _scale(request, frequencies)
    if request.pattern and len(asked) > limits.MAX_PATTERN_POINTS:
        raise InputError.at(
            "pattern",
            f"needs a solve at every frequency, so it takes at most {limits.MAX_PATTERN_POINTS:,}",
        )
    view = view_of(request.reference_impedance, request.feed, lengths, frequency)
    records = RecordConverter(lengths)
    model = Model(
        antenna=_any_antenna(request, records, frequency),
        segments=request.solver.segments,
        element_segments=request.solver.element_segments,
    )
    tuning = _tuning(request.tune, lengths, frequency, view) if request.tune else None
    if tuning and is_loop(model) and request.antenna.dimensions == "outside":
        tuning = _with_bounds_between_centres(tuning, model.antenna)
    # Without a method of its own, a request gets one that can model its antenna.
    asked_method = request.method if "method" in request.model_fields_set else None
    problem = Problem(
        model=choose_method(model, asked_method, frequencies[0], frequencies[-1]),
        frequencies=frequencies,
        pattern=request.pattern,
        gain=request.gain and not request.pattern,
        adaptive=request.solver.sweep == "adaptive",
        compare=request.compare,
        currents=request.currents,
        tuning=tuning,
    )
    try:
        check_problem(problem)
    except InputError as error:
        # The physics knows each field by one name, and the user may have given it by another.
        faults = (Fault(records.spelt.get(f.field, f.field), f.message) for f in error.faults)
        raise InputError(*faults) from None
    if problem.tuning:
        check_tuning(tunable(problem))
    if len(asked) > 1:
        order = _order(asked, frequencies)
        view = replace(view, order=order, design_frequency=lengths.design_frequency)
    if (ordered := _in_order(model.antenna)) is not model.antenna:
        problem = replace(problem, model=replace(problem.model, antenna=ordered))
    return Plan(problem=problem, view=view, label=request.label)


def view_of(
    reference_impedance: float | str | None,
    feed: Literal["auto"] | list[StageRequest] | None,
    lengths: LengthConverter,
    frequency: float,
) -> View:
    """A validated reference impedance and feed, in SI. `frequency` is the design's."""
    usual = RADIO_IMPEDANCE if feed else DEFAULT_REFERENCE_IMPEDANCE
    reference = parse_impedance(usual if reference_impedance is None else reference_impedance)
    return View(
        reference_impedance=reference.real,
        reference_reactance=reference.imag,
        feed=feed if feed == "auto" else convert_feed(feed or (), lengths, frequency),
    )


def sketch_antenna(request: JobRequest) -> tuple[Antenna, float]:
    """The antenna in SI, unchecked, with the frequency that it is designed for."""
    if is_drawn(request.antenna):
        raise InputError.at("antenna.wires", "cannot be designed from a frequency; analyze them")
    lengths, frequency = _scale(request, _ascending(_frequencies(request)))
    return _antenna(request, RecordConverter(lengths), frequency), frequency


def design_scale(named: float | None, ascending: Sequence[float]) -> tuple[LengthConverter, float]:
    """How lengths are read, and the design frequency: the one `named`, or the band's middle."""
    known = named or (ascending[0] if len(ascending) == 1 else None)
    return LengthConverter(known), known or units.tidy(ascending[0] / 2 + ascending[-1] / 2)


def _scale(request: JobRequest, frequencies: tuple[float, ...]) -> tuple[LengthConverter, float]:
    named = request.design_frequency
    lengths, frequency = design_scale(units.parse_frequency(named) if named else None, frequencies)
    if request.frequency is None and named is None:
        lengths = replace(lengths, wavelengths_only=True)
    return lengths, frequency


def _any_antenna(request: JobRequest, records: RecordConverter, frequency: float) -> AnyAntenna:
    if not is_drawn(request.antenna):
        return _antenna(request, records, frequency)
    if request.lengthen_elements:
        raise InputError.at("lengthen_elements", "needs a folded dipole, not wires as drawn")
    return records.convert(DrawnAntenna, request.antenna, "antenna")


def _antenna(request: JobRequest, records: RecordConverter, frequency: float) -> Antenna:
    given = request.antenna
    if request.tune and given.length == LENGTH_TO_TUNE:
        if "length" not in request.tune.vary:
            raise InputError.at("antenna.length", "is required, unless tune.vary holds the length")
        if frequency < _LOWEST_LIKELY_HZ:
            raise InputError.at(
                "frequency",
                f'is {frequency:g} Hz. Bare numbers are hertz: did you mean "{frequency:g} MHz"?',
            )
        medium = units.parse_ratio(given.medium_permittivity)
        start = units.parse_length(LENGTH_TO_TUNE).value / math.sqrt(medium)
        in_metres = request.frequency or request.design_frequency
        length = start * SPEED_OF_LIGHT / frequency if in_metres else f"{start!r} wl"
        given = given.model_copy(update={"length": length})
    antenna = records.convert(Antenna, given, "antenna")
    return _lengthened(antenna, frequency) if request.lengthen_elements else antenna


def _lengthened(antenna: Antenna, frequency: float) -> Antenna:
    if antenna.boom is None or not antenna.elements:
        raise InputError.at("lengthen_elements", "needs antenna.boom and antenna.elements")
    # The checks refuse a boom so thick that the fit turns negative, and say so better.
    extra = max(boom_correction(antenna.boom, geometry.wavelength(antenna, frequency)), 0.0)
    elements = (replace(one, length=units.tidy(one.length + extra)) for one in antenna.elements)
    return replace(antenna, elements=tuple(elements))


def _with_bounds_between_centres(tuning: Tuning, antenna: Antenna) -> Tuning:
    margins = {
        "length": geometry.outside_length(antenna) - antenna.length,
        "spacing": geometry.outside_spacing(antenna) - antenna.spacing,
    }

    def moved(variable: Variable) -> Variable:
        margin = margins.get(variable.dimension, 0.0)
        low, high = (end and units.tidy(end - margin) for end in (variable.low, variable.high))
        return replace(variable, low=low, high=high)

    return replace(tuning, variables=tuple(map(moved, tuning.variables)))


def _frequencies(request: JobRequest) -> tuple[float, ...]:
    match request.frequency:
        case None:
            # Without any frequency, a wavelength is one metre.
            return (units.parse_frequency(request.design_frequency or SPEED_OF_LIGHT),)
        case list() as listed:
            return tuple(map(units.parse_frequency, listed))
        case band if hasattr(band, "points"):
            return _band(band)
        case single:
            return (units.parse_frequency(single),)


def _band(band: Any) -> tuple[float, ...]:
    start, stop = units.parse_frequency(band.start), units.parse_frequency(band.stop)
    if band.points == 1:
        if start != stop:
            raise InputError.at(
                "frequency.points", "must be at least 2 to reach from start to stop"
            )
        return (start,)
    if stop <= start:
        raise InputError.at("frequency.stop", "must be above frequency.start")
    return _evenly_spaced(start, stop, band.points)


@lru_cache(maxsize=4)  # a script sweeps many antennas over one band
def _evenly_spaced(start: float, stop: float, points: int) -> tuple[float, ...]:
    step = (stop - start) / (points - 1)
    return tuple(units.tidy(start + index * step) for index in range(points))


def _ascending(asked: tuple[float, ...]) -> tuple[float, ...]:
    """Without repeats. A dict keeps the order, which for a band leaves nothing to sort."""
    return tuple(sorted(dict.fromkeys(asked)))


def _order(asked: tuple[float, ...], ascending: tuple[float, ...]) -> tuple[int, ...] | None:
    if asked == ascending:
        return None
    places = {frequency: index for index, frequency in enumerate(ascending)}
    return tuple(places[frequency] for frequency in asked)


def _tuning(request: TuneRequest, lengths: LengthConverter, frequency: float, view: View) -> Tuning:
    def dimension(name: str) -> Dimension:
        return "length" if name == "length" else "spacing" if name == "spacing" else "other_radius"

    def bound(name: str, quantity: float | str | None, end: str) -> float | None:
        field = f"tune.bounds.{name}.{end}"
        if quantity is None:
            return None
        try:
            if name == "other_diameter":
                return lengths.metres(quantity, DIAMETER, f"tune.bounds.{name}") / 2
            if name == "other_radius":
                return lengths.metres(quantity, RADIUS, f"tune.bounds.{name}")
            return lengths.metres(quantity, LENGTH, field)
        except ValueError as error:
            raise InputError.at(field, str(error)) from None

    variables = {dimension(name): Variable(dimension=dimension(name)) for name in request.vary}
    if {"other_radius", "other_diameter"} <= request.bounds.keys():
        raise InputError.at(
            "tune.bounds", "has both other_diameter and other_radius; give only one"
        )
    for name, bounds in request.bounds.items():
        if dimension(name) not in variables:
            raise InputError.at(
                f"tune.bounds.{name}", "bounds a dimension that is not in tune.vary"
            )
        variables[dimension(name)] = Variable(
            dimension=dimension(name),
            low=bound(name, bounds.min, "min"),
            high=bound(name, bounds.max, "max"),
        )
    tuning = Tuning(
        goal=request.goal,
        variables=tuple(variables[name] for name in sorted(variables)),
        frequency=frequency,
    )
    if request.goal == "resonance":
        return tuning
    return replace(
        tuning,
        reference_impedance=view.reference_impedance,
        reference_reactance=view.reference_reactance,
        feed=view.feed or None,
    )


def _in_order(antenna: AnyAntenna) -> AnyAntenna:
    """The order in which its parts were listed changes no answer, so it must change no key."""
    if isinstance(antenna, DrawnAntenna):
        return canonical_drawing(antenna)
    if len(antenna.elements) < 2:
        return antenna
    return replace(antenna, elements=tuple(sorted(antenna.elements, key=lambda e: e.position)))
