"""An antenna as a result gives it: in SI, and valid as a request's `antenna`."""

from collections.abc import Mapping
from functools import cache
from typing import TYPE_CHECKING, Any, Literal, NotRequired, TypeVar, cast

# Pydantic, which turns these into the OpenAPI schema, needs this TypedDict before Python 3.12.
from typing_extensions import TypedDict

from foldipole_models.schema.conversion import is_drawn
from foldipole_physics.antenna.drawn import AnyAntenna, DrawnAntenna
from foldipole_physics.antenna.fields import fields_of, presets_of, set_fields
from foldipole_physics.antenna.kinds import Quantity
from foldipole_physics.antenna.records import Antenna

T = TypeVar("T")

_JSON_TYPES: dict[Quantity, type] = {"count": int, "switch": bool}


def antenna_document(antenna: AnyAntenna) -> "AntennaDocument":
    """Fields at their default are left out."""
    return _document(antenna)


def antenna_from_document(document: "AntennaDocument") -> AnyAntenna:
    return _record(DrawnAntenna, document) if is_drawn(document) else _record(Antenna, document)


def _document(record: object) -> dict[str, Any]:
    document: dict[str, Any] = {}
    changed = {field.attribute for field in set_fields(record)}
    for field in fields_of(type(record)):
        if not (field.attribute in changed or field.declared.always_shown):
            continue
        value = getattr(record, field.attribute)
        if field.kind.record:
            value = list(map(_document, value)) if field.kind.most else _document(value)
        document[field.name] = list(value) if field.kind.width else value
    presets = presets_of(type(record))
    if presets and not document.keys() & presets.fills:
        # A preset that no numbers express, such as perfect ground, goes by its name.
        values = tuple(getattr(record, name) for name in presets.fills)
        document[presets.name] = next(n for n, own in presets.values.items() if own == values)
    return document


def _record(record: type[T], document: Mapping[str, Any]) -> T:
    values: dict[str, Any] = {}
    for field in fields_of(record):
        if field.name in document:
            value, inner = document[field.name], field.kind.record
            if inner and field.kind.most:
                value = tuple(_record(inner, one) for one in value)
            elif inner:
                value = _record(inner, value)
            values[field.attribute] = tuple(value) if field.kind.width else value
        elif field.declared.follows and field.default is not None:
            values[field.attribute] = values[field.declared.follows]
    return record(**values)


@cache
def _document_type(record: type) -> Any:
    members: dict[str, Any] = {}
    for field in fields_of(record):
        kind = field.kind
        member: Any = _JSON_TYPES.get(kind.quantity, float)
        if kind.record:
            member = _document_type(kind.record)
        elif kind.choices:
            member = Literal[kind.choices]
        member = list[member] if kind.most or kind.width else member
        always = field.required or field.declared.always_shown
        members[field.name] = member if always else NotRequired[member]
    if presets := presets_of(record):
        members[presets.name] = NotRequired[str]
    return cast(Any, TypedDict)(f"{record.__name__}Document", members)


if TYPE_CHECKING:
    AntennaDocument = dict[str, Any]
else:
    AntennaDocument = _document_type(Antenna) | _document_type(DrawnAntenna)
