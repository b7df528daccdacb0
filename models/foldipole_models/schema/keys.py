"""Cache keys. docs/cache.md defines "the same request"; canary tests pin these hashes."""

from collections.abc import Callable, Mapping
from dataclasses import astuple
from functools import cache, lru_cache
from hashlib import sha256
from itertools import chain, product
from operator import attrgetter
from typing import Any

from foldipole_physics.antenna.drawn import AnyAntenna
from foldipole_physics.antenna.fields import (
    fields_of,
    has_scale_models,
    parts_in,
    set_fields,
)
from foldipole_physics.antenna.kinds import Scaling
from foldipole_physics.antenna.records import Antenna, Element, Ground
from foldipole_physics.method_names import MethodName
from foldipole_physics.methods.method import Method
from foldipole_physics.methods.registry import METHODS, mesh_of, method_of
from foldipole_physics.model import AnyModel
from foldipole_physics.problem import AnyProblem, Tuning

# Two numbers are the same when they agree to this many significant digits.
DIGITS = 10
_FORMAT = f".{DIGITS - 1}e"

# The fields of the first release stand in a key by position, in these groups, even at their
# defaults. Every other field stands by name, and only once it is set: adding one changes no key.
_POSITIONAL: dict[type, tuple[tuple[str, ...], ...]] = {
    Antenna: (
        ("length", "spacing", "radius", "other_radius"),
        ("fold", "ends", "conductors", "conductivity"),
        ("line_permittivity", "medium_permittivity"),
        ("short_distance",),
    ),
    Element: (("position", "length", "radius"),),
    Ground: (("height", "polarization", "permittivity", "conductivity"),),
}
# Likewise, a comparison names the versions of its other methods only once they have moved on.
_FIRST_VERSIONS = "PyNEC 2.3.4;1"

# A version number for each method that has a part in an answer.
Numbers = Mapping[MethodName, int]
# Gives one field of a record as text, with its lengths in a unit.
_Describer = Callable[[object, float], str]


def canonical(value: float) -> float:
    return float(_digits(value))


def geometry_key(antenna: AnyAntenna) -> str:
    return _hash(_describe(antenna, unit=1.0))


def result_key(problem: AnyProblem) -> str:
    """Names today's answer to exactly this problem."""
    return _result_key(problem, {})


def earlier_keys(problem: AnyProblem) -> list[str]:
    """Its keys under the earlier versions that differ only in estimates and warnings."""
    names = list(METHODS) if problem.compare else [problem.model.method]
    versions = (METHODS[name].version for name in names)
    _, *earlier = product(*(range(v.number, v.impedance - 1, -1) for v in versions))
    return [_result_key(problem, dict(zip(names, numbers, strict=True))) for numbers in earlier]


def shape_key(model: AnyModel, *, pattern: bool = False) -> str:
    """Shared by the models whose solves agree at equal `electrical_size`."""
    method = method_of(model)
    wires = {model.method: method.version.wires}
    # A stored gain counts the loss in every part.
    antenna = model.antenna if pattern else method.solved_part(model.antenna)
    return _hash(
        _describe(antenna, unit=_natural_unit(antenna)),
        _describe_solver(model, wires, tuned=False, compare=False) + _describe_cuts(model, pattern),
    )


def electrical_size(antenna: AnyAntenna, frequency: float) -> float:
    return frequency * _natural_unit(antenna)


def describe_versions(
    name: MethodName, ground: Ground | None, *, compare: bool, numbers: Numbers | None = None
) -> str:
    """The engines' and methods' versions that decide an answer: today's, or else `numbers`."""

    def of(method: Method) -> str:
        number = (numbers or {}).get(method.name, method.version.number)
        return f"{method.engine.version(ground)};{number}"

    if not compare:
        return of(METHODS[name])
    others = {other: of(method) for other, method in METHODS.items() if other != name}
    moved_on = (f"{other} {text}" for other, text in others.items() if text != _FIRST_VERSIONS)
    return ";".join([of(METHODS[name]), *moved_on])


def _result_key(problem: AnyProblem, numbers: Numbers) -> str:
    # Even one frequency may be interpolated, when a stored sweep answers for it.
    interpolates = problem.adaptive and not problem.pattern
    tuned = problem.tuning is not None
    return _hash(
        _describe(problem.model.antenna, unit=1.0),
        _describe_solver(problem.model, numbers, tuned=tuned, compare=problem.compare),
        _describe_frequencies(problem.frequencies),
        f"pattern={problem.pattern} adaptive={interpolates} compare={problem.compare}"
        + " currents" * problem.currents
        + " gain" * problem.gain
        + _describe_cuts(problem.model, problem.pattern),
        _describe_tuning(problem.tuning),
    )


@lru_cache(maxsize=4)  # a script sweeps many antennas over one band
def _describe_frequencies(frequencies: tuple[float, ...]) -> str:
    return " ".join(map(_digits, frequencies))


def _natural_unit(antenna: AnyAntenna) -> float:
    """Where only proportions matter, sizes are measured in the antenna's own length."""
    return antenna.length if isinstance(antenna, Antenna) and has_scale_models(antenna) else 1.0


@lru_cache(maxsize=4)  # each result asks for the same text for two keys
def _describe(record: object, unit: float) -> str:
    kind: type = type(record)
    groups, positional = _layout(kind)
    parts = [" ".join([describe(record, unit) for describe in group]) for group in groups]
    for field in set_fields(record):
        if field.attribute in positional:
            continue
        if not field.kind.record:
            parts.append(f"{field.name}={_describer(kind, field.attribute)(record, unit)}")
            continue
        for inner in parts_in(field, record):
            text = _describe(inner, unit)
            parts.append(text if isinstance(inner, Element) else f"{field.name} {text}")
    return ";".join(parts)


@cache
def _layout(record: type) -> tuple[list[list[_Describer]], set[str]]:
    groups = _POSITIONAL.get(record, ())
    return [[_describer(record, name) for name in group] for group in groups], set(chain(*groups))


@cache
def _describer(record: type, attribute: str) -> _Describer:
    kind = next(field.kind for field in fields_of(record) if field.attribute == attribute)
    read = attrgetter(attribute)
    if kind.quantity in ("choice", "switch", "count"):
        return lambda record, _: str(read(record))
    if kind.width:
        return lambda record, _: ",".join(map(_digits, read(record)))
    if kind.scaling is Scaling.WITH_SIZE:
        return lambda record, unit: _digits((size := read(record)) and size / unit)
    return lambda record, _: _digits(read(record))


def _describe_solver(model: AnyModel, numbers: Numbers, *, tuned: bool, compare: bool) -> str:
    # Asking for the default mesh by number is the same request, unless tuning moves the default.
    if tuned:
        counts = f"asked {model.segments} {model.element_segments}"
    else:
        mesh = mesh_of(model)
        counts = f"{mesh.fed.segments} {mesh.element_segments}"
    ground = model.antenna.ground
    versions = describe_versions(model.method, ground, compare=compare, numbers=numbers)
    return f"{model.method};{counts};{versions}"


def _describe_cuts(model: AnyModel, pattern: bool) -> str:
    """The first release cut a steep lobe along a cone, so its patterns over ground do not serve."""
    return " tilted" * (pattern and model.antenna.ground is not None)


def _describe_tuning(tuning: Tuning | None) -> str:
    if tuning is None:
        return "untuned"
    variables = (f"{v.dimension} {_digits(v.low)} {_digits(v.high)}" for v in tuning.variables)
    aim = f"{tuning.goal} {_digits(tuning.frequency)} {_digits(tuning.reference_impedance)}"
    # These stand in a key only once they are set, which leaves the first release's keys alone.
    later = {"reactance": tuning.reference_reactance, "feed": tuning.feed}
    named = (f"{name} {_describe_plain(value)}" for name, value in later.items() if value)
    return ";".join([aim, *variables, *named])


def _describe_plain(value: Any) -> str:
    """A word, a number, or any nesting of them in tuples and records."""
    if isinstance(value, str):
        return value
    if value is None or isinstance(value, int | float):
        return _digits(value)
    members = value if isinstance(value, tuple) else astuple(value)
    return f"({' '.join(map(_describe_plain, members))})"


def _digits(value: float | None) -> str:
    if value is None:
        return "-"
    # The nudge keeps round decimals, which people type, off the rounding boundary.
    return format(value * (1 + 3.14159e-13), _FORMAT)


def _hash(*parts: str) -> str:
    return sha256("\n".join(parts).encode()).hexdigest()[:32]
