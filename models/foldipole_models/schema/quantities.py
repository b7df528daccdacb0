"""One value of a request, read and checked by its kind. Each failure is a ValueError."""

from collections.abc import Callable
from typing import Any

from foldipole_models.schema import units
from foldipole_models.schema.limits import MAX_QUANTITY_LENGTH
from foldipole_models.schema.typed_text import AmbiguousTextError, echoed
from foldipole_physics.antenna.kinds import Kind, Quantity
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
        if not kind.names or isinstance(error, AmbiguousTextError):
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


def _check_positive(number: float, given: object) -> None:
    if number <= 0:
        raise ValueError(f"must be greater than zero, not {given}")


def _check_between(number: float, low: float, high: float, given: object, advice: str = "") -> None:
    if not low <= number <= high:
        refusal = f"must be from {low:g} to {high:g}, not {given}"
        raise ValueError(f"{refusal}. {advice}" if advice else refusal)


def check_frequency(value: object) -> None:
    _check_positive(units.parse_frequency(value), value)


def passing(check: Callable[[object], object]) -> Callable[[object], object]:
    """A reader that checks a value, and keeps it as the user wrote it."""

    def read(value: object) -> object:
        check(value)
        return value

    return read


def fold_case(value: Any) -> Any:
    """Let ``"Full-Wire"`` choose ``full_wire``."""
    if isinstance(value, str):
        return value.strip().lower().replace("-", "_").replace(" ", "_")
    return value


def check_storable(text: str) -> str:
    if "\0" in text:
        raise ValueError("must not hold a NUL character")
    return text
