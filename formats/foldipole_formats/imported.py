"""What every reader is told, and what it gives back."""

from dataclasses import dataclass
from typing import Any, Literal

from typing_extensions import TypedDict

from foldipole_models.results.documents import Complex
from foldipole_models.schema import units
from foldipole_physics.errors import InputError

_LONGEST_QUOTE = 40


@dataclass(frozen=True, slots=True)
class ReadOptions:
    """Settles what a file leaves open. `unit` is for a table's lengths that carry none.

    `as_drawn` keeps a model's wires and segments, even if they make a folded dipole.
    `sheet` names one in a workbook.
    """

    encoding: str | None = None
    decimal: Literal["point", "comma"] | None = None
    unit: str | None = None
    as_drawn: bool = False
    sheet: str | None = None

    def __post_init__(self) -> None:
        if self.decimal not in (None, "point", "comma"):
            raise InputError.at("decimal", "must be point or comma")
        if self.unit and self.unit.strip().lower() not in units.METRES | units.WAVELENGTHS:
            raise InputError.at("unit", "must be m, cm, mm, in, ft or wl")


DEFAULT_OPTIONS = ReadOptions()


class Measurement(TypedDict):
    """S11 against the file's own reference impedance. Frequencies ascend, without repeats."""

    reference_impedance_ohm: float
    frequencies_hz: list[float]
    s11: list[Complex]
    notes: list[str]


class ImportedFile(TypedDict):
    """A file's content. A request may be partial, but what it holds is valid.

    `notes` says what was assumed or passed over. `places` names where in the file each job of a
    batch, or each element, stands; it is empty if a field's own path is the best name for it.
    """

    kind: Literal["job", "batch", "elements", "measurement"]
    request: dict[str, Any] | None
    elements: list[dict[str, Any]] | None
    measurement: Measurement | None
    notes: list[str]
    places: list[str]


def imported_file(
    kind: Literal["job", "batch", "elements", "measurement"],
    *,
    request: dict[str, Any] | None = None,
    elements: list[dict[str, Any]] | None = None,
    measurement: Measurement | None = None,
    notes: list[str] | None = None,
    places: list[str] | None = None,
) -> ImportedFile:
    return {
        "kind": kind,
        "request": request,
        "elements": elements,
        "measurement": measurement,
        "notes": list(dict.fromkeys(notes or [])),
        "places": places or [],
    }


def quote(text: str) -> str:
    """A piece of the user's file, short and printable enough for a message."""
    return repr(text if len(text) <= _LONGEST_QUOTE else text[:_LONGEST_QUOTE] + "…")
