"""Validating a job request.

Pydantic and its schemas take longer to load than all the rest of a small job. So a request that is
simple, and plainly right, is passed by the same checks of its values without them. Every other goes
to JobRequest, which alone says what is wrong.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any, cast, get_args

from foldipole_models.schema import limits
from foldipole_models.schema.feed_conversion import parse_impedance
from foldipole_models.schema.quantities import check_frequency, passing, read_quantity
from foldipole_physics.antenna.fields import fields_of, inputs_of
from foldipole_physics.antenna.kinds import Kind
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.method_names import DEFAULT_METHOD, MethodChoice

if TYPE_CHECKING:
    from foldipole_models.schema.requests import JobRequest

# Gives the value to keep, or raises ValueError.
_Reader = Callable[[Any], Any]

_SWITCHES = ("lengthen_elements", "pattern", "gain", "compare", "currents")
_JOB_DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(("frequency", "design_frequency", "reference_impedance")),
    **dict.fromkeys(("feed", "tune", "label")),
    **dict.fromkeys(_SWITCHES, False),
    "method": DEFAULT_METHOD,
    "solver": SimpleNamespace(segments=None, element_segments=None, sweep="adaptive"),
}


def validate_job(data: object) -> "JobRequest":
    """Raises InputError."""
    if (simple := simple_job(data)) is not None:
        return simple
    from foldipole_models.schema.parsing import validate
    from foldipole_models.schema.requests import JobRequest

    return validate(JobRequest, data)


def simple_job(data: object) -> "JobRequest | None":
    """What JobRequest would hold, for a lone loop with no feed, tuning or mesh of its own."""
    with suppress(ValueError):
        request = _members(data, _JOB_READERS, _JOB_DEFAULTS)
        if "antenna" in request.model_fields_set:
            return cast("JobRequest", request)
    return None


def _members(data: Any, readers: dict[str, _Reader], defaults: dict[str, Any]) -> SimpleNamespace:
    _require(type(data) is dict and data.keys() <= readers.keys())
    values = {name: readers[name](value) for name, value in data.items()}
    return SimpleNamespace(**defaults | values, model_fields_set=set(data))


def _antenna(data: Any) -> SimpleNamespace:
    readers, defaults, required, rivals = _antenna_rules()
    antenna = _members(data, readers, defaults)
    _require(not any(names.isdisjoint(data) for names in required))
    _require(all(rivals[name].isdisjoint(data) for name in data))
    return antenna


@cache
def _antenna_rules() -> tuple[
    dict[str, _Reader], dict[str, Any], list[set[str]], dict[str, set[str]]
]:
    fields = fields_of(Antenna)
    shorthands = {field.name for field in fields if field.declared.fills}
    own = {one.path[0]: one for one in inputs_of(Antenna) if len(one.path) == 1}
    parts: dict[str, Any] = {f.name: [] if f.kind.most else None for f in fields if f.kind.record}
    return (
        {name: partial(_of_kind, one.kind) for name, one in own.items() if name not in shorthands},
        {name: one.default for name, one in own.items()} | parts,
        [{spelling.name for spelling in field.spellings} for field in fields if field.required],
        {name: set(one.replaces) for name, one in own.items()},
    )


def _of_kind(kind: Kind, value: Any) -> Any:
    if kind.quantity == "switch":
        return _switch(value)
    if kind.choices:
        return _one_of(kind.choices, value)
    _require(kind.quantity != "count" or type(value) is int)
    read_quantity(value, kind)
    return value


def _frequencies(value: Any) -> Any:
    if type(value) is not dict:
        return _FREQUENCY(value)
    _require(value.keys() == _BAND_READERS.keys())
    return _members(value, _BAND_READERS, {})


def _points(value: Any) -> Any:
    _require(type(value) is int and 1 <= value <= limits.MAX_POINTS)
    return value


def _label(value: Any) -> Any:
    _require(type(value) is str and len(value) <= limits.MAX_LABEL_LENGTH and value.isprintable())
    return value


def _switch(value: Any) -> Any:
    _require(type(value) is bool)
    return value


def _one_of(choices: tuple[str, ...], value: Any) -> Any:
    _require(type(value) is str and value in choices)
    return value


def _require(is_simple: bool) -> None:
    if not is_simple:
        raise ValueError


_FREQUENCY = passing(check_frequency)
_BAND_READERS: dict[str, _Reader] = {"start": _FREQUENCY, "stop": _FREQUENCY, "points": _points}
_JOB_READERS: dict[str, _Reader] = {
    "antenna": _antenna,
    "frequency": _frequencies,
    "design_frequency": _FREQUENCY,
    "reference_impedance": passing(parse_impedance),
    "method": partial(_one_of, get_args(MethodChoice)),
    "label": _label,
    **dict.fromkeys(_SWITCHES, _switch),
}
