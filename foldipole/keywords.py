"""A request as Python users write it, turned into the plain JSON that the service takes."""

import inspect
import json
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from numbers import Integral, Real
from typing import TYPE_CHECKING, Any, TypeVar, Union

from foldipole.feed_text import read_feed
from foldipole_physics.antenna.drawn import DrawnAntenna
from foldipole_physics.antenna.fields import inputs_by_keyword, inputs_of
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.errors import InputError

if TYPE_CHECKING:
    from foldipole_models.schema.requests import JobRequest

Function = TypeVar("Function", bound=Callable[..., Any])
Request = Union[Mapping[str, Any], "JobRequest"]

_SECTIONS = {one.path[0]: "antenna" for one in (*inputs_of(Antenna), *inputs_of(DrawnAntenna))}
_SECTIONS |= dict.fromkeys(("segments", "element_segments", "sweep"), "solver")
_REPLACES = {one.path[0]: one.replaces for one in inputs_of(Antenna) if len(one.path) == 1}
# Such as `height`, which is the ground's.
PART_KEYWORDS = {name: one for name, one in inputs_by_keyword(Antenna).items() if one.path[1:]}
_TUNING_KEYWORDS = ("tune", "vary", "bounds")
_KEYWORDS_ONLY = frozenset((*_SECTIONS, *PART_KEYWORDS, "vary", "bounds"))
_BATCH_ADVICE = (
    "is a batch, and this takes one antenna. Call Client().run_batch({}), or "
    "foldipole.analyze on each job"
)
_JSON_SCALARS = (float, int, str, bool, type(None))
_DEEPEST = 12


def listing(fields: type) -> Callable[[Function], Function]:
    """Show `help()` and notebooks the keywords that a function takes as `**Unpack[fields]`."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        *named, rest = signature.parameters.values()
        keywords = (
            inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=...)
            for name in fields.__annotations__
            if name not in signature.parameters
        )
        vars(function)["__signature__"] = signature.replace(parameters=[*named, *keywords, rest])
        function.__doc__ = f"{inspect.getdoc(function)}\n\n{inspect.getdoc(fields)}"
        return function

    return decorate


def build_request(request: Request | None, fields: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of `request` with `fields` laid over it. A field of None goes back to its default."""
    built = {} if request is None else plain(request)
    _check_is_one(built, fields)
    given = {name: plain(value, _path(name)) for name, value in fields.items()}
    # `ground` is the whole ground, or like its flag just the name of a soil.
    parts = {
        name: given.pop(name)
        for name in given.keys() & PART_KEYWORDS.keys()
        if name not in _SECTIONS or isinstance(given[name], str)
    }
    tuning = {name: given.pop(name) for name in _TUNING_KEYWORDS if name in given}
    _lay_fields(built, _spelt_out(given))
    _lay_parts(built, parts)
    _lay_tuning(built, tuning)
    return built


def _check_is_one(request: object, fields: Mapping[str, Any]) -> None:
    if isinstance(request, list) and request and isinstance(request[0], dict):
        raise InputError.at("request", _BATCH_ADVICE.format("jobs"))
    if not isinstance(request, dict):
        raise InputError.at(
            "request", "must be a dict or a JobRequest; foldipole.read_request() reads a file"
        )
    if (request.keys() | fields.keys()) & {"jobs", "base", "grid"}:
        raise InputError.at("request", _BATCH_ADVICE.format("**request"))


def _path(keyword: str) -> str:
    if keyword in _SECTIONS:
        return f"{_SECTIONS[keyword]}.{keyword}"
    return ".".join(("antenna", *one.path)) if (one := PART_KEYWORDS.get(keyword)) else keyword


def _spelt_out(given: dict[str, Any]) -> dict[str, Any]:
    """With a band or a feed that is written as for its flag in the request's own form."""
    if isinstance(band := given.get("sweep"), list) and len(band) == 3:
        if given.get("frequency") is not None:
            raise InputError.at("sweep", "replaces frequency; did you mean design_frequency?")
        del given["sweep"]
        given["frequency"] = dict(zip(("start", "stop", "points"), band, strict=True))
    stages = [feed] if isinstance(feed := given.get("feed"), str) else feed
    if isinstance(stages, list) and any(isinstance(stage, str) for stage in stages):
        texts = [stage if isinstance(stage, str) else json.dumps(stage) for stage in stages]
        given["feed"] = read_feed(texts, "feed")
    return given


def _lay_fields(request: dict[str, Any], given: dict[str, Any]) -> None:
    # Whole sections first, so that `antenna=…, length=…` works in either order.
    for name in sorted(given, key=lambda name: name in _SECTIONS):
        target = _section(request, _SECTIONS[name]) if name in _SECTIONS else request
        _lay(target, name, given[name], set(_REPLACES.get(name, ())) - given.keys())


def _lay_parts(request: dict[str, Any], given: dict[str, Any]) -> None:
    paths = {PART_KEYWORDS[keyword].path for keyword in given}
    for keyword in sorted(given):
        antenna, one = _section(request, "antenna"), PART_KEYWORDS[keyword]
        part, name = one.path
        members = _members(antenna.get(part))
        _lay(members, name, given[keyword], {n for n in one.replaces if (part, n) not in paths})
        _lay(antenna, part, members or None)


def _lay_tuning(request: dict[str, Any], given: dict[str, Any]) -> None:
    """A goal's name, `vary` and `bounds` each change their own part of the request's tuning."""
    held = request.get("tune")
    held, tune = {"goal": held} if isinstance(held, str) else held, given.get("tune", ...)
    if isinstance(tune, str | bool):
        tune = (_members(held) | ({} if tune is True else {"goal": tune})) if tune else None
    tune = held if tune is ... else tune
    if (vary := given.get("vary")) is not None:
        names = [name.strip() for name in vary.split(",")] if isinstance(vary, str) else vary
        tune = _members(tune) | {"vary": names}
    if (bounds := given.get("bounds")) is not None:
        if not isinstance(bounds, dict):
            raise InputError.at("bounds", 'must look like {"length": ("900 mm", "1 m")}')
        spans = _members(_members(tune).get("bounds")) | {n: _span(s) for n, s in bounds.items()}
        tune = _members(tune) | {"bounds": spans}
    _lay(request, "tune", tune)


def _span(ends: Any) -> Any:
    if not (isinstance(ends, list) and len(ends) == 2):
        return ends
    return {name: end for name, end in zip(("min", "max"), ends, strict=True) if end is not None}


def _lay(target: dict[str, Any], name: str, value: Any, replaces: Iterable[str] = ()) -> None:
    if value is None:
        target.pop(name, None)
        return
    target[name] = value
    for replaced in replaces:
        target.pop(replaced, None)


def _section(request: dict[str, Any], name: str) -> dict[str, Any]:
    section = request.setdefault(name, {})
    if not isinstance(section, dict):
        raise InputError.at(name, "must be a JSON object")
    return section


def _members(value: object) -> dict[str, Any]:
    return value if isinstance(value, dict) else {}


def build_design(request: Any, fields: Mapping[str, Any]) -> dict[str, Any]:
    """As `build_request`, but a frequency or a band may stand in the request's place."""
    if request is None or _is_model(request):
        return build_request(request, fields)
    if isinstance(request, Mapping) and not request.keys() & {"start", "stop"}:
        return build_request(request, fields)
    if fields.get("frequency") is not None:
        raise InputError.at("frequency", "is given twice; keep one")
    return build_request(None, {**fields, "frequency": request})


def build_entry(entry: Any) -> Any:
    """One job of a batch, where the antenna's fields may stand at the top as keywords do."""
    is_flat = isinstance(entry, Mapping) and (
        not _KEYWORDS_ONLY.isdisjoint(entry) or isinstance(entry.get("tune"), str)
    )
    return build_request(None, entry) if is_flat else plain(entry)


def plain(value: Any, field: str = "", depth: int = 0) -> Any:
    """A copy of `value` in JSON's types: NumPy, pandas and Pydantic values are converted."""
    if type(value) in _JSON_SCALARS:
        return value
    if depth > _DEEPEST:
        raise InputError.at(field, "is nested too deeply")
    if _is_model(value):
        value = {name: item for name, item in value if name in value.model_fields_set}
    elif hasattr(value, "columns") and hasattr(value, "to_dict"):
        value = value.to_dict("records")
    elif hasattr(value, "tolist"):
        value = value.tolist()
    return _converted(value, field, depth + 1)


def _is_model(value: object) -> bool:
    """Whether it is one of Pydantic's, which a simple request does not load."""
    return hasattr(value, "model_fields_set")


def _converted(value: Any, field: str, depth: int) -> Any:
    if value is None or isinstance(value, str | bool):
        return value
    if isinstance(value, Real | Decimal):
        return int(value) if isinstance(value, Integral) else float(value)
    if isinstance(value, complex) and "reference_impedance" in field:
        return f"{value.real!r}{value.imag:+}j"
    if isinstance(value, complex) and ".networks[" in field:
        return [value.real, value.imag]
    if isinstance(value, Mapping):
        return {
            str(name): plain(item, f"{field}.{name}".removeprefix("."), depth)
            for name, item in value.items()
        }
    if isinstance(value, Iterable) and not isinstance(value, bytes):
        return [
            item if type(item) is float else plain(item, f"{field}[{index}]", depth)
            for index, item in enumerate(value)
        ]
    raise InputError.at(
        field or "request",
        f"cannot be of type {type(value).__name__}; give a real number, text, a list or a dict",
    )
