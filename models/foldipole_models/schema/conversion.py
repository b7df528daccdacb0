"""A validated `antenna` as SI records."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from math import isclose
from typing import Any, TypeVar, cast

from foldipole_models.schema import units
from foldipole_models.schema.quantities import PARSERS, read_quantity
from foldipole_physics.antenna.fields import (
    AntennaField,
    Equivalent,
    Spelling,
    fields_of,
    presets_of,
)
from foldipole_physics.antenna.geometry import between_centres
from foldipole_physics.antenna.kinds import Kind
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.errors import InputError, size_text

T = TypeVar("T")

# Stands for a length that is left to tuning. Unlike any other, it needs no design frequency.
LENGTH_TO_TUNE = "47/100 lambda"


def is_drawn(antenna: Any) -> bool:
    """Of a request's or a result's `antenna`."""
    if isinstance(antenna, dict | Mapping):
        return "wires" in antenna
    return "wires" in getattr(antenna, "__dict__", ())


@dataclass(frozen=True, slots=True)
class LengthConverter:
    """Turns lengths into metres, given the frequency that `wl` refers to."""

    design_frequency: float | None = None
    wavelengths_only: bool = False

    def metres(self, quantity: object, kind: Kind, field: str) -> float:
        length = cast(units.Length, PARSERS[kind.quantity](quantity))
        if not length.in_wavelengths:
            if self.wavelengths_only and length.value:
                raise InputError.at(
                    "frequency", f"is required, because {field} is not given in wavelengths"
                )
            return length.value
        if self.design_frequency is None:
            raise InputError.at(
                "design_frequency",
                f"is required, because {field} is in wavelengths "
                "and there is no single frequency for them to refer to",
            )
        return units.tidy(length.value * SPEED_OF_LIGHT / self.design_frequency)


class RecordConverter:
    """`spelt` maps the path of each field that was given under another name to that name's."""

    def __init__(self, lengths: LengthConverter) -> None:
        self._lengths = lengths
        self.spelt: dict[str, str] = {}

    def convert(self, record: type[T], request: Any, path: str) -> T:
        values: dict[str, Any] = {}
        for field in fields_in(request, record):
            if (given := given_spellings(field, request)) and not field.declared.fills:
                values[field.attribute] = self._value(field, given[0], request, path)
                if field.declared.equivalent:
                    self._stand_in(field, field.declared.equivalent, values, path)
        for field in fields_of(record):
            follows = field.declared.follows
            if follows and isclose(values.get(field.attribute, values[follows]), values[follows]):
                values[field.attribute] = None if field.default is None else values[follows]
        if (presets := presets_of(record)) and (name := getattr(request, presets.name)):
            values.update(zip(presets.fills, presets.values[name], strict=True))
        converted = record(**values)
        if isinstance(converted, Antenna) and converted.dimensions == "outside":
            return cast(T, _from_outside(converted, request, path))
        return converted

    def _stand_in(
        self, field: AntennaField, equivalent: Equivalent, values: dict[str, Any], path: str
    ) -> None:
        """A result's antenna holds both fields, so both may be given if they agree."""
        place, value = f"{path}.{field.name}", values[field.attribute] * equivalent.share
        if not isclose(values.get(equivalent.attribute, value), value, rel_tol=1e-6):
            replaced = f"{path}.{equivalent.attribute}"
            raise InputError.at(
                place, f"stands in place of {self.spelt.get(replaced, replaced)}; give only one"
            )
        values[equivalent.attribute] = value
        self.spelt[f"{path}.{equivalent.attribute}"] = place

    def _value(self, field: AntennaField, spelling: Spelling, request: Any, path: str) -> Any:
        kind, given = spelling.kind, getattr(request, spelling.name)
        place = f"{path}.{spelling.name}"
        if spelling.name != field.name:
            self.spelt[f"{path}.{field.name}"] = place
        if kind.record and kind.most:
            return tuple(
                self.convert(kind.record, one, f"{place}[{index}]")
                for index, one in enumerate(given)
            )
        if kind.record:
            return self.convert(kind.record, given, place)
        if kind.width:
            return tuple(self._number(one, kind, place) for one in given)
        if kind.quantity not in ("choice", "switch", "count"):
            given = self._number(given, kind, place)
        return spelling.to_field(given)

    def _number(self, given: object, kind: Kind, place: str) -> Any:
        return (
            self._lengths.metres(given, kind, place)
            if kind.is_length
            else read_quantity(given, kind)
        )


def fields_in(request: Any, record: type) -> tuple[AntennaField, ...]:
    """Those that are required, or that the request names. A batch names the same few each time."""
    return _fields_named(record, frozenset(request.model_fields_set))


@lru_cache(maxsize=256)
def _fields_named(record: type, names: frozenset[str]) -> tuple[AntennaField, ...]:
    return tuple(
        field
        for field in fields_of(record)
        if field.required or any(spelling.name in names for spelling in field.spellings)
    )


def given_spellings(field: AntennaField, request: Any) -> list[Spelling]:
    """The spellings of a field for which the request holds more than their default."""
    return [
        spelling
        for spelling in field.spellings
        if getattr(request, spelling.name) not in (None, field.default)
    ]


def _from_outside(antenna: Antenna, request: Any, path: str) -> Antenna:
    if request.twin_lead is not None:
        raise InputError.at(
            f"{path}.dimensions",
            "must be centres with twin_lead, whose spacing is between centres.",
        )
    centres = between_centres(antenna)
    for name in ("length", "spacing"):
        if getattr(centres, name) <= 0:
            raise InputError.at(
                f"{path}.{name}",
                f"is {size_text(getattr(antenna, name))} outside, which the wires alone take up. "
                "Check the units: a bare number is in metres.",
            )
    return replace(centres, length=units.tidy(centres.length), spacing=units.tidy(centres.spacing))
