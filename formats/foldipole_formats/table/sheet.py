"""From delimited text to a table: its delimiter, its heading row and its rows of data."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from foldipole_formats.imported import quote
from foldipole_formats.table.columns import (
    LENGTH_UNITS,
    Column,
    nearest_heading,
    parse_heading,
    unit_in,
)
from foldipole_physics.errors import Fault, InputError

MAX_ROWS = 50_000
MAX_COLUMNS = 400
MAX_FILLED_CELLS = 400_000
MAX_CELL_LENGTH = 2_000

_DELIMITERS = ("\t", ";", ",", "|", " ")
_MOST_TITLE_ROWS = 30
_STARTS_AS_NUMBER = re.compile(r"['=\"]{0,2}[-+−–]? ?(?:[.,#]?[0-9]|λ|[¼-¾⅐-⅞]|[Øø⌀] ?[0-9])")
_TOTAL = re.compile(r"(?:(?:grand |sub-?)?totals?|sum|summe|gesamt|average|mean):?", re.I)
_TITLE_UNIT = re.compile(r"(?:\b(?:dimensions|lengths|sizes|units?)\b[^\n]{0,12}?[ :(\[])(\w+)\W*$")


class NoTableError(InputError):
    """The text holds nothing like a table, as against a table with a fault."""


class Row(NamedTuple):
    """`number` is the row's in a spreadsheet, from 1."""

    number: int
    cells: list[str]

    @property
    def place(self) -> str:
        return f"row {self.number}"


@dataclass(frozen=True, kw_only=True, slots=True)
class Sheet:
    """Every row has one cell for each column. `unit` is one that a title gives for all lengths.

    `numerals` are the cells that a workbook held as numbers, whose decimal mark is not in doubt.
    """

    delimiter: str
    headings: list[str]
    columns: list[Column]
    rows: list[Row]
    has_headings: bool = True
    unit: str = ""
    numerals: frozenset[str] = frozenset()

    def index(self, path: str) -> int | None:
        return next((i for i, column in enumerate(self.columns) if column.path == path), None)

    def cell(self, row: Row, path: str) -> str:
        index = self.index(path)
        return "" if index is None else row.cells[index]

    def place(self, row: Row, index: int | None) -> str:
        return row.place if index is None else f"{row.place}, column {self.headings[index]}"


def is_numeric(cell: str) -> bool:
    return _STARTS_AS_NUMBER.match(cell) is not None


def read_sheet(text: str, notes: list[str]) -> Sheet:
    # Excel takes the delimiter from a first line such as sep=; and does not show that line.
    hint = re.match(r'"?sep=(\t|[;,| ])"?[^\S\n]*\n', text, re.I)
    text = text[hint.end() :] if hint else text
    delimiters = (hint[1],) if hint else _DELIMITERS
    heads = {delimiter: _head(text, delimiter) for delimiter in delimiters}
    found = [(_score(row), delimiter, row) for delimiter in heads for row in heads[delimiter]]
    # Any title falls into words at its spaces, so they count only if nothing else parts headings.
    score, delimiter, heading = max(
        found, key=lambda f: (f[0] >= 2 and f[1] != " ", f[0]), default=(0, "", Row(0, []))
    )
    if score >= 2:
        return _under_headings(heading, list(_rows(text, delimiter)), delimiter, notes)
    for delimiter, rows in heads.items():
        if any(sum(map(is_numeric, row.cells)) >= 3 for row in rows):
            return _without_headings(list(_rows(text, delimiter)), delimiter, notes)
    raise NoTableError.at(
        "file",
        "is not JSON, a NEC deck or Touchstone, and has no row of headings such as "
        "length, spacing, diameter, frequency or position, length, diameter",
    )


def _head(text: str, delimiter: str) -> list[Row]:
    rows: list[Row] = []
    try:
        rows.extend(islice(_rows(text, delimiter), _MOST_TITLE_ROWS))
    except InputError:
        # If this is the file's delimiter, reading it whole reports the fault.
        return rows
    return rows


def _rows(text: str, delimiter: str) -> Iterator[Row]:
    """The rows that hold anything."""
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    number = filled = 0
    try:
        for number, cells in enumerate(reader, 1):
            if number > MAX_ROWS:
                raise InputError.at("file", f"has more than {MAX_ROWS:,} rows; split it")
            if any(cell.strip() for cell in cells[MAX_COLUMNS:]):
                raise InputError.at(f"row {number}", f"has more than {MAX_COLUMNS} columns")
            row = Row(number, [cell.strip() for cell in cells[:MAX_COLUMNS]])
            if (filled := filled + len(row.cells) - row.cells.count("")) > MAX_FILLED_CELLS:
                raise InputError.at("file", f"has more than {MAX_FILLED_CELLS:,} cells; split it")
            if any(row.cells):
                _check_cells(row, delimiter)
                yield row
    except csv.Error:
        raise InputError.at(
            f"row {number + 1}", "has a quotation mark that is not closed"
        ) from None


def _check_cells(row: Row, delimiter: str) -> None:
    for cell in row.cells:
        if len(cell) > MAX_CELL_LENGTH:
            raise InputError.at(row.place, f"has a cell of over {MAX_CELL_LENGTH:,} characters")
        # An open quotation mark swallows the rows below it, which would be lost without a word.
        if "\n" in cell and any(
            sum(map(is_numeric, map(str.strip, line.split(delimiter))))
            >= max(len(row.cells) - 1, 3)
            for line in cell.split("\n")[1:]
        ):
            raise InputError.at(row.place, "has a quotation mark that is not closed")


def _score(row: Row) -> int:
    columns = filter(None, map(parse_heading, filter(None, row.cells)))
    paths = {column.path for column in columns if column.kind != "passed"}
    return len(paths) if sum(map(is_numeric, row.cells)) < 2 else 0


def _under_headings(heading: Row, rows: list[Row], delimiter: str, notes: list[str]) -> Sheet:
    titles = [row for row in rows if row.number < heading.number]
    body = [row for row in rows if row.number > heading.number and row.cells != heading.cells]
    for row in titles:
        if sum(map(is_numeric, row.cells)) >= 3:
            raise InputError.at(row.place, f"holds numbers above the headings of {heading.place}")
    _note_passed(titles, "above the headings", notes)
    width = len(heading.cells)
    body = [_fitted(row, width, delimiter) for row in _without_remarks(body, notes)]
    columns = _columns(heading, body, notes)
    if body and _is_unit_row(body[0]):
        given = body.pop(0).cells
        columns = [
            c._replace(unit=unit_in(u) or c.unit) for c, u in zip(columns, given, strict=True)
        ]
    if not body:
        raise InputError.at("file", f"has no rows below the headings of {heading.place}")
    return Sheet(
        delimiter=delimiter,
        headings=[" ".join(text.split()) or str(n) for n, text in enumerate(heading.cells, 1)],
        columns=columns,
        rows=body,
        unit=_title_unit(titles),
    )


def _columns(heading: Row, body: list[Row], notes: list[str]) -> list[Column]:
    columns: list[Column] = []
    faults = []
    for index, text in enumerate(heading.cells):
        place = f"{heading.place}, column {index + 1}"
        cells = [row.cells[index] for row in body if row.cells[index]]
        column = parse_heading(text)
        # Without a heading, a first column numbers the rows and any other may hold remarks.
        if not text and index == 0:
            column = Column("first", "passed")
        elif column is None and not (cells if text else any(map(is_numeric, cells))):
            column = Column("remark", "passed")
        if column is None:
            faults.append(Fault(place, _unknown_heading(text)))
            continue
        if column.kind != "passed" and any(column.path == other.path for other in columns):
            faults.append(Fault(place, f"{quote(text)} repeats an earlier column; keep one"))
        if column.path == "remark" and cells:
            notes.append(f"Column {quote(text) if text else index + 1} was passed over.")
        columns.append(column)
    if faults:
        raise InputError(*faults[:20])
    return columns


def _unknown_heading(text: str) -> str:
    if not text:
        return "has numbers but no heading; name the column, or head it # to pass over it"
    guess = nearest_heading(text)
    hint = (
        f"did you mean {guess!r}, with a unit such as (mm)? Otherwise" if guess else "to keep it,"
    )
    return f"{quote(text)} is an unknown heading; {hint} start it with # and it is passed over"


def _is_unit_row(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell.strip("-–[]()")]
    return bool(filled) and all(map(unit_in, filled))


def _is_remark(row: Row) -> bool:
    filled = [cell for cell in row.cells if cell]
    if _is_unit_row(row) or any(map(is_numeric, filled)):
        return False
    return len(filled) == 1 or filled[0].startswith("#")


def _is_total(row: Row) -> bool:
    return _TOTAL.fullmatch(next(filter(None, row.cells))) is not None


def _without_remarks(rows: list[Row], notes: list[str]) -> list[Row]:
    _note_passed([row for row in rows if _is_remark(row)], "without numbers", notes)
    _note_passed([row for row in rows if _is_total(row)], "of totals", notes)
    return [row for row in rows if not _is_remark(row) and not _is_total(row)]


def _note_passed(rows: list[Row], why: str, notes: list[str]) -> None:
    if rows:
        numbers = ", ".join(str(row.number) for row in rows[:10]) + (", …" if rows[10:] else "")
        notes.append(f"Rows {why} were passed over: {numbers}.")


def _fitted(row: Row, width: int, delimiter: str) -> Row:
    if any(row.cells[width:]):
        advice = "put quotation marks round a cell that holds a comma, or write decimal points"
        raise InputError.at(
            row.place,
            f"has more cells than the {width} columns; "
            + (advice if delimiter == "," else "give each column a heading"),
        )
    return Row(row.number, row.cells[:width] + [""] * (width - len(row.cells)))


def _title_unit(titles: list[Row]) -> str:
    cells = (cell.lower() for row in titles for cell in row.cells)
    named = {found[1] for cell in cells if (found := _TITLE_UNIT.search(cell))} & LENGTH_UNITS
    return named.pop() if len(named) == 1 else ""


def _without_headings(rows: list[Row], delimiter: str, notes: list[str]) -> Sheet:
    """Only elements may come without headings: perhaps a name, then position, length, diameter."""
    body = _without_remarks(rows, notes) or rows
    start = min(next(i for i, cell in enumerate(row.cells) if cell) for row in body)
    stop = max(i for row in body for i, cell in enumerate(row.cells) if cell) + 1
    body = [Row(row.number, _fitted(row, stop, delimiter).cells[start:]) for row in body]
    named = stop - start == 4 and not any(is_numeric(row.cells[0]) for row in body)
    if stop - start != 3 + named or not any(map(is_numeric, body[0].cells)):
        raise NoTableError.at(
            body[0].place,
            "is not a row of known headings, such as length, spacing, diameter, frequency. Without "
            "headings a table must be Yagi elements: a name or none, position, length, diameter",
        )
    headings = ["element"] * named + ["position", "length", "diameter"]
    notes.append(f"The table has no headings; its columns were taken as {', '.join(headings)}.")
    return Sheet(
        delimiter=delimiter,
        headings=headings,
        columns=[column for heading in headings if (column := parse_heading(heading))],
        rows=body,
        has_headings=False,
        unit=_title_unit([row for row in rows if _is_remark(row)]),
    )
