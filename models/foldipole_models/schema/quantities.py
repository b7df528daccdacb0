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

from foldipole_models.schema import units
from foldipole_models.schema.limits import MAX_LABEL_LENGTH, MAX_QUANTITY_LENGTH
from foldipole_models.schema.typed_text import echoed
from foldipole_physics.antenna.kinds import DIAMETER, LENGTH, Kind, Quantity
from foldipole_physics.antenna.materials import MAGNETIC_METALS, METALS, metal_name

PARSERS: dict[Quantity, Callable[[object], units.Length | float]] = {
    "length": units.parse_length,
    "diameter": units.parse_diameter,
    "radius": units.parse_radius,
    "ratio": units.parse_ratio,
    "count": units.parse_ratio,
    "conductivity": units.parse_conductivity,
    "resistance": units.parse_resistance,
    "inductance": units.parse_inductance,
    "capacitance": units.parse_capacitance,
    "angle": units.parse_angle,
}

QUANTITY_SCHEMA = WithJsonSchema(
    {"anyOf": [{"type": "number"}, {"type": "string", "maxLength": MAX_QUANTITY_LENGTH}]}
)


class Schema(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True)


# A whole number is kept as an int, of which the serializer of `float | str` would warn.
_AS_GIVEN = PlainSerializer(lambda value: value)


def readable_by(parse: Callable[[object], object]) -> PlainValidator:
    def check(value: object) -> object:
        parse(value)
        return value

    return PlainValidator(check)


def read_quantity(value: object, kind: Kind) -> units.Length | float | None:
    """A length, which may be in wavelengths, or an SI number. Raises ValueError with the cause."""
    # An alloy goes by its number, and no metal conducts as badly as 6061 S/m.
    is_name = isinstance(value, str) or (type(value) is int and 1000 < value < 10_000)
    name = metal_name(str(value)[:MAX_QUANTITY_LENGTH]) if kind.names and is_name else ""
    if name in METALS:
        return METALS[name]
    if name in MAGNETIC_METALS:
        raise ValueError(
            f"{echoed(value)} is magnetic, and its loss cannot be modelled; use another metal"
        )
    try:
        parsed = PARSERS[kind.quantity](value)
    except ValueError as error:
        if not kind.names or "two readings" in str(error):
            raise
        raise ValueError(
            f"must be one of {', '.join(kind.names)}, or a conductivity such as 58 MS/m"
        ) from None
    number = parsed.value if isinstance(parsed, units.Length) else parsed
    if kind.bounds:
        _check_between(number, *kind.bounds, value, kind.advice)
    elif not kind.signed:
        _check_positive(number, value)
    return parsed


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
    return Annotated[float | str, _of_kind(kind), QUANTITY_SCHEMA, _AS_GIVEN]


def _of_kind(kind: Kind) -> PlainValidator:
    return readable_by(lambda value: read_quantity(value, kind))


def _check_positive(number: float, given: object) -> None:
    if number <= 0:
        raise ValueError(f"must be greater than zero, not {given}")


def _check_between(number: float, low: float, high: float, given: object, advice: str = "") -> None:
    if not low <= number <= high:
        refusal = f"must be from {low:g} to {high:g}, not {given}"
        raise ValueError(f"{refusal}. {advice}" if advice else refusal)


def _check_frequency(value: object) -> None:
    _check_positive(units.parse_frequency(value), value)


def _check_resistance(value: object) -> None:
    _check_between(units.parse_resistance(value), 1e-3, 1e6, value)


def fold_case(value: Any) -> Any:
    """Let ``"Full-Wire"`` choose ``full_wire``."""
    if isinstance(value, str):
        return value.strip().lower().replace("-", "_").replace(" ", "_")
    return value


def _refuse_truth_values(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("must be a whole number, not true or false")
    return value


def check_storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("must not hold a NUL character")
    return text


Length = Annotated[float | str, _of_kind(LENGTH), QUANTITY_SCHEMA, _AS_GIVEN]
Thickness = Annotated[float | str, _of_kind(DIAMETER), QUANTITY_SCHEMA, _AS_GIVEN]
Frequency = Annotated[float | str, readable_by(_check_frequency), QUANTITY_SCHEMA, _AS_GIVEN]
Resistance = Annotated[float | str, readable_by(_check_resistance), QUANTITY_SCHEMA, _AS_GIVEN]
Label = Annotated[str, Field(max_length=MAX_LABEL_LENGTH), AfterValidator(check_storable)]

AnyCase = BeforeValidator(fold_case)
Counted = BeforeValidator(_refuse_truth_values)
