"""Validation by a schema, with every failure as an InputError that names its field."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from functools import cache
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from foldipole_models.schema.antenna_request import request_model
from foldipole_models.schema.field_types import Schema
from foldipole_models.schema.limits import LONGEST_NAME_SHOWN, MAX_REPORTED_FAULTS
from foldipole_physics.antenna.fields import inputs_by_keyword
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.errors import Fault, InputError

SchemaT = TypeVar("SchemaT", bound=BaseModel)


def validate(schema: type[SchemaT], data: object) -> SchemaT:
    try:
        return schema.model_validate(data)
    except ValidationError as error:
        raise InputError(*faults_of(error.errors(include_url=False))) from None


def faults_of(errors: Iterable[Mapping[str, Any]]) -> list[Fault]:
    """Pydantic's errors in our words, unknown fields first: a typo explains a missing field."""
    ordered = sorted(errors, key=lambda error: error["type"] != "extra_forbidden")
    return [Fault(_path(e["loc"]), _cause(e)) for e in ordered[:MAX_REPORTED_FAULTS]]


def _path(location: Iterable[str | int]) -> str:
    path = ""
    for part in location:
        if isinstance(part, int):
            path += f"[{part}]"
        elif part not in ("<value>", "<list>", "<object>", "<loop>", "<drawn>", "[key]"):
            path += f".{part[:LONGEST_NAME_SHOWN]}"
    return path.removeprefix(".") or "body"


def _cause(error: Mapping[str, Any]) -> str:
    context = error.get("ctx", {})
    match error["type"]:
        case "value_error":
            return str(context["error"])
        case "missing":
            return "is required"
        case "extra_forbidden" if error["loc"][-2:-1] == ("<drawn>",) and _is_loop_field(error):
            return "belongs to a folded dipole, and this antenna is drawn as wires"
        case "extra_forbidden" if error["loc"] in (("jobs",), ("base",), ("grid",)):
            return "is an unknown field in one job; a batch goes to /v1/batches"
        case "extra_forbidden":
            return _unknown_field(str(error["loc"][-1])[:LONGEST_NAME_SHOWN], error["loc"][:-1])
        case "too_long":
            return f"has too many entries; the limit is {context['max_length']:,}"
        case "too_short":
            least = context["min_length"]
            return "must not be empty" if least == 1 else f"must have {least} entries"
        case "model_type" if error["loc"][-1:] == ("tune",):
            return 'must be a JSON object, such as {"goal": "resonance"}'
        case "model_type" | "dict_type":
            return "must be a JSON object"
        case "string_unicode":
            return "is not valid Unicode text"
        case _:
            return (
                str(error["msg"]).replace("Input should", "must").replace("String should", "must")
            )


def _is_loop_field(error: Mapping[str, Any]) -> bool:
    return error["loc"][-1] in request_model(Antenna).model_fields


def _unknown_field(name: str, parents: tuple[Any, ...]) -> str:
    if (known := inputs_by_keyword(Antenna).get(name)) and parents in ((), ("antenna", "<loop>")):
        return f"is an unknown field at this level; it belongs at antenna.{'.'.join(known.path)}"
    if name in _field_names():
        return "is an unknown field at this level; see /docs for where it belongs"
    guesses = get_close_matches(name.lower(), _field_names(), n=1)
    return "is an unknown field" + (f"; did you mean {guesses[0]!r}?" if guesses else "")


@cache
def _field_names() -> frozenset[str]:
    def names(schema: type[Schema]) -> set[str]:
        return set(schema.model_fields).union(*map(names, schema.__subclasses__()))

    return frozenset(names(Schema))
