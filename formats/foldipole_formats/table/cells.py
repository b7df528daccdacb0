"""A table's cells as the values of a request, each with the unit that the table gives it."""

import math
import re
from collections.abc import Container
from functools import cached_property
from itertools import pairwise
from typing import Any

from foldipole_formats.imported import ReadOptions, quote
from foldipole_formats.table.columns import LENGTH_UNITS, Column
from foldipole_formats.table.formula_guard import unguard
from foldipole_formats.table.numbers import decimal_marks, plain_number
from foldipole_formats.table.sheet import Row, Sheet
from foldipole_models.schema import units
from foldipole_models.schema.limits import MAX_QUANTITY_LENGTH
from foldipole_physics.errors import Fault, InputError

# Below this, a frequency without a unit is far more likely to be in MHz than in Hz.
_LOWEST_BARE_HERTZ = 1e4
# No Yagi has all its elements further apart than this many of their own lengths.
_WIDEST_GAP = 3

_BARE = re.compile(r"[+-]?[0-9. /-]*[0-9.](?:[eE][+-]?[0-9]+)?")
_TRAILING_UNIT = re.compile(r"[0-9. ]([^0-9. /]+)$")
_SPELLINGS = {unit.lower(): unit for unit in ("Hz", "kHz", "MHz", "GHz", "Ω", "S/m")}
_NUMERIC_KINDS = ("length", "frequency", "number")


class CellReader:
    """Reads cells in the light of the whole table, and notes what it had to assume."""

    def __init__(self, sheet: Sheet, options: ReadOptions, notes: list[str]) -> None:
        self._sheet = sheet
        self._notes = notes
        self._unit = (options.unit or "").strip().lower()
        numeric = [i for i, column in enumerate(sheet.columns) if column.kind in _NUMERIC_KINDS]
        cells = {row.cells[index][:MAX_QUANTITY_LENGTH] for row in sheet.rows for index in numeric}
        self._marks = decimal_marks(cells - sheet.numerals, sheet.delimiter, options.decimal)
        self._examples = {index: self._first_with_unit(index) for index in numeric}
        self._unit_column = sheet.index("unit")

    def fields(self, row: Row, paths: Container[str] | None = None) -> dict[str, Any]:
        """The row's values by path, all or those of `paths`, without empty cells."""
        fields = {}
        faults = []
        for index, (path, kind, _) in enumerate(self._sheet.columns):
            wanted = kind != "passed" and path != "unit" if paths is None else path in paths
            if wanted and row.cells[index]:
                try:
                    fields[path] = self._value(row, index)
                except ValueError as error:
                    faults.append(Fault(self._sheet.place(row, index), str(error)))
        if faults:
            raise InputError(*faults)
        return fields

    def _value(self, row: Row, index: int) -> Any:
        column, cell = self._sheet.columns[index], row.cells[index]
        if column.kind == "text":
            return unguard(cell)
        if column.kind == "word":
            return re.sub(r"[\s-]+", "_", cell.lower())
        if len(cell) > MAX_QUANTITY_LENGTH:
            raise ValueError(f"is longer than {MAX_QUANTITY_LENGTH} characters")
        if cell.startswith("=") and not cell.startswith('="'):
            raise ValueError("is a formula with no saved value; open the file and save it again")
        text = self._plain(cell)
        if not _BARE.fullmatch(text):
            return text
        if column.kind == "length" and (unit := self._length_unit(row, column)):
            return f"{text} {unit}"
        if column.unit == "ms/m":  # a heading's case is lost, but no metal is like any soil
            return f"{text} {'MS/m' if column.path == 'antenna.material' else 'mS/m'}"
        if column.unit:
            return f"{text} {_SPELLINGS.get(column.unit, column.unit)}"
        number = units.parse_ratio(text)
        if column.kind == "length" and number:
            self._assume_metres(number, index)
        if column.kind == "frequency" and 0 < number < _LOWEST_BARE_HERTZ:
            raise ValueError(f"{text} has no unit; write one such as MHz here or in the heading")
        return int(number) if text.isdigit() and column.kind == "number" else number

    def _plain(self, cell: str) -> str:
        return cell if cell in self._sheet.numerals else plain_number(cell, self._marks)

    def _length_unit(self, row: Row, column: Column) -> str:
        if column.unit:
            return column.unit
        if self._unit_column is not None and (unit := row.cells[self._unit_column].lower()):
            if unit not in LENGTH_UNITS:
                raise ValueError(f"the row's unit {quote(unit)} is not m, cm, mm, in, ft or wl")
            return unit
        if not self._unit and self._sheet.unit:
            self._note(f"Lengths without a unit are in {self._sheet.unit}, as the title says.")
        return self._unit or self._sheet.unit or self._borrowed_unit(column)

    def _borrowed_unit(self, column: Column) -> str:
        if column.path != "position" or not self._position_unit:
            return ""
        self._note(
            f"The positions have no unit and are too far apart for metres, so they were taken as "
            f"{self._position_unit}, like the lengths. If they are not, set unit."
        )
        return self._position_unit

    @cached_property
    def _position_unit(self) -> str:
        """The unit of the elements' lengths, if the positions fit it and do not fit metres."""
        sheet, index = self._sheet, self._sheet.index("antenna.length")
        if index is None:
            return ""
        try:
            cells = [sheet.cell(row, "position")[:MAX_QUANTITY_LENGTH] for row in sheet.rows]
            positions = {units.parse_ratio(self._plain(c)) for c in cells}
            unit, size = self._examples[index] or (sheet.columns[index].unit, 0.0)
            lengths = (self._plain(row.cells[index]) for row in sheet.rows)
            size = size or max(units.bare_number(length) or 0.0 for length in lengths)
        except ValueError:
            return ""
        closest = min((b - a for a, b in pairwise(sorted(positions | {0.0}))), default=0.0)
        metres = size * units.METRES.get(unit, 0.0)
        return (
            unit if unit != "m" and 0 < _WIDEST_GAP * metres < closest <= _WIDEST_GAP * size else ""
        )

    def _assume_metres(self, number: float, index: int) -> None:
        """Under 950 mm, 0.96 is metres; but 960 has more likely lost its unit."""
        if example := self._examples[index]:
            unit, size = example
            gap = math.log(abs(number)) - math.log(size)
            if abs(gap) < abs(gap - math.log(units.METRES[unit])):
                raise ValueError(
                    f"{number:g} has no unit, while others in the column are in {unit}; "
                    "write its unit, or set unit"
                )
        self._note("Lengths without a unit were taken as metres; if they are not, set unit.")

    def _first_with_unit(self, index: int) -> tuple[str, float] | None:
        """The unit and the number of the first length in a column that has a unit of its own."""
        for row in self._sheet.rows:
            cell = row.cells[index][:MAX_QUANTITY_LENGTH]
            if (found := _TRAILING_UNIT.search(cell.lower())) and found[1] in units.METRES:
                try:
                    metres = units.parse_length(self._plain(cell)).value
                except ValueError:
                    continue
                if metres:
                    return found[1], abs(metres) / units.METRES[found[1]]
        return None

    def _note(self, note: str) -> None:
        if note not in self._notes:
            self._notes.append(note)
