"""The `antenna` of a request, made from the declarations of the antenna's fields."""

import sys
from functools import cache, partial
from typing import TYPE_CHECKING, Any

from pydantic import Field, create_model, model_validator

from foldipole_models.schema.conversion import fields_in, given_spellings
from foldipole_models.schema.field_types import Schema, annotation_of
from foldipole_models.schema.quantities import fold_case
from foldipole_physics.antenna.drawn import DrawnAntenna
from foldipole_physics.antenna.fields import (
    AntennaField,
    Spelling,
    fields_of,
    inputs_of,
    presets_of,
    stand_ins,
)
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.errors import either


@cache
def request_model(record: type) -> type[Schema]:
    """What a user may send for a record: each spelling of each field, and its presets."""
    definitions: dict[str, Any] = {}
    if presets := presets_of(record):
        annotation = annotation_of(presets.kind) | None
        definitions[presets.name] = annotation, Field(None, description=presets.help)
    for field in fields_of(record):
        for spelling in field.spellings:
            definitions[spelling.name] = _definition(field, spelling, record)
    check: Any = model_validator(mode="after")(partial(_check_alternatives, record=record))
    validators = {"check_alternatives": check}
    if shorthands := [field for field in fields_of(record) if field.declared.fills]:
        fill_in = partial(_filled_in, record=record, shorthands=shorthands)
        validators["fill_in"] = model_validator(mode="before")(fill_in)
    model: type[Schema] = create_model(
        f"{record.__name__}Request",
        __base__=Schema,
        __doc__=record.__doc__,
        __module__=__name__,
        __validators__=validators,
        **definitions,
    )
    # Pickle finds a class by its module and name.
    setattr(sys.modules[__name__], model.__name__, model)
    return model


def _definition(field: AntennaField, spelling: Spelling, record: type) -> tuple[Any, Any]:
    kind, described = spelling.kind, partial(Field, description=_help(spelling))
    annotation: Any = request_model(kind.record) if kind.record else annotation_of(kind)
    if kind.most and field.required:
        return list[annotation], described(min_length=1, max_length=kind.most)
    if kind.most:
        return list[annotation], described(default_factory=list, max_length=kind.most)
    presets = presets_of(record)
    has_preset = presets is not None and field.attribute in presets.fills
    if field.required and len(field.spellings) == 1 and not has_preset:
        return annotation, described()
    default = field.shown_default if spelling.name == field.name else None
    default = list(default) if isinstance(default, tuple) else default
    return (annotation | None if default is None else annotation), described(default)


def _help(spelling: Spelling) -> str:
    kind = spelling.kind
    if kind.record:
        names = ", ".join(request_model(kind.record).model_fields)
        return f"{spelling.help} {'Each has' if kind.most else 'It has'} `{{{names}}}`."
    return f"{spelling.help} One of {either(kind.choices)}." if kind.choices else spelling.help


def _filled_in(data: Any, *, record: type, shorthands: list[AntennaField]) -> Any:
    """`data` with what its shorthand stands for, wherever it says nothing itself."""
    if not isinstance(data, dict):
        return data
    for field in shorthands:
        name = data.get(field.name)
        if field.declared.fills and isinstance(name, str):
            fills = field.declared.fills.get(fold_case(name), {})
            rivals = {one.path[0]: one.replaces for one in inputs_of(record) if len(one.path) == 1}
            data = data | {
                key: value
                for key, value in fills.items()
                if all(data.get(other) is None for other in (key, *rivals.get(key, ())))
            }
    return data


def _check_alternatives(request: Schema, *, record: type) -> Schema:
    for field in fields_in(request, record):
        if not field.declared.also:
            continue
        given = [_with_article(spelling.name) for spelling in given_spellings(field, request)]
        if len(given) > 1:
            raise ValueError(f"has both {given[0]} and {given[1]}; give only one")
        instead = (getattr(request, other.name) for other in stand_ins(field, record))
        if field.required and not given and not any(instead):
            names = (_with_article(spelling.name) for spelling in field.spellings)
            raise ValueError(f"needs {' or '.join(names)}")
    if presets := presets_of(record):
        values = sum(getattr(request, name) is not None for name in presets.fills)
        if values != (0 if getattr(request, presets.name) else len(presets.fills)):
            both = "both " * (len(presets.fills) > 1)
            others = " and ".join(map(_with_article, presets.fills))
            raise ValueError(f"needs either {_with_article(presets.name)}, or {both}{others}")
    return request


def _with_article(name: str) -> str:
    return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


if TYPE_CHECKING:
    AntennaRequest = Any
    DrawnAntennaRequest = Any
else:
    AntennaRequest, DrawnAntennaRequest = map(request_model, (Antenna, DrawnAntenna))
