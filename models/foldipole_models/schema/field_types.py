"""Pydantic field types. A quantity is checked here, but kept as the user wrote it."""

from collections.abc import Callable
from dataclasses import replace
from typing import Annotated, Any, Literal

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    PlainSerializer,
    PlainValidator,
    WithJsonSchema,
)

from foldipole_models.schema.limits import MAX_LABEL_LENGTH, MAX_QUANTITY_LENGTH
from foldipole_models.schema.quantities import (
    check_frequency,
    check_storable,
    fold_case,
    passing,
    read_quantity,
)
from foldipole_physics.antenna.kinds import DIAMETER, LENGTH, Kind

QUANTITY_SCHEMA = WithJsonSchema(
    {"anyOf": [{"type": "number"}, {"type": "string", "maxLength": MAX_QUANTITY_LENGTH}]}
)


class Schema(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


# A whole number is kept as an int, of which the serializer of `float | str` would warn.
AS_GIVEN = PlainSerializer(lambda value: value)


def readable_by(parse: Callable[[object], object]) -> PlainValidator:
    return PlainValidator(passing(parse))


def annotation_of(kind: Kind) -> Any:
    """The type of a request's field that holds one value of this kind."""
    if kind.width:
        one: Any = annotation_of(replace(kind, width=0))
        return Annotated[list[one], Field(min_length=kind.width, max_length=kind.width)]
    if kind.quantity == "switch":
        return bool
    if kind.quantity == "choice":
        return Annotated[Literal[kind.choices], AnyCase]
    if kind.quantity == "count" and kind.bounds:
        return Annotated[int, Field(ge=kind.bounds[0], le=kind.bounds[1]), Counted]
    return Annotated[float | str, _of_kind(kind), QUANTITY_SCHEMA, AS_GIVEN]


def _of_kind(kind: Kind) -> PlainValidator:
    return readable_by(lambda value: read_quantity(value, kind))


def _refuse_truth_values(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a whole number, not true or false")
    return value


Length = Annotated[float | str, _of_kind(LENGTH), QUANTITY_SCHEMA, AS_GIVEN]
Thickness = Annotated[float | str, _of_kind(DIAMETER), QUANTITY_SCHEMA, AS_GIVEN]
Frequency = Annotated[float | str, readable_by(check_frequency), QUANTITY_SCHEMA, AS_GIVEN]
Label = Annotated[str, Field(max_length=MAX_LABEL_LENGTH), AfterValidator(check_storable)]

AnyCase = BeforeValidator(fold_case)
Counted = BeforeValidator(_refuse_truth_values)
