"""A workbook's sheet as the CSV text that saving it would give, but with every digit kept."""

import csv
import io
import json
import os
import subprocess
import sys
import zipfile
from dataclasses import replace

from foldipole_formats.imported import ImportedFile, ReadOptions, quote
from foldipole_formats.table.columns import unit_in
from foldipole_formats.table.reading import read_rows
from foldipole_formats.table.sheet import (
    MAX_COLUMNS,
    MAX_FILLED_CELLS,
    MAX_ROWS,
    NoTableError,
    Sheet,
    read_sheet,
)
from foldipole_formats.workbook import unpacking
from foldipole_formats.workbook.unpacking import Cell
from foldipole_models.schema.limits import MAX_FILE_BYTES
from foldipole_physics.errors import InputError, either

MAX_UNPACKED_BYTES = 32 << 20
_LONGEST_SECONDS = 60
_MOST_NAMES_SHOWN = 8
_AS_CSV = "save the one sheet as CSV"
_DAMAGED = f"is a damaged or password-protected workbook; open it, and {_AS_CSV}"
_TOO_LARGE = f"is too large a workbook; {_AS_CSV}"


def read_workbook(content: bytes, options: ReadOptions) -> ImportedFile:
    """The sheet that the options name, or else the first visible one that holds a table."""
    sheets = {name: cells for name, cells in _unpack(content) if cells}
    if not sheets:
        raise InputError.at("file", "is empty")
    for name in _candidates(list(sheets), options.sheet):
        notes: list[str] = []
        try:
            table = _table(sheets[name], notes)
        except NoTableError:
            continue
        if not options.sheet and (others := [other for other in sheets if other != name]):
            notes.insert(0, f"Sheet {quote(name)} was read. For {_listed(others)}, set sheet.")
        return read_rows(table, options, notes)
    raise InputError.at(
        "file",
        "has no row of headings such as length, spacing, diameter, frequency or position, length, "
        f"diameter in {quote(options.sheet) if options.sheet else 'any sheet'}",
    )


def _candidates(names: list[str], wanted: str | None) -> list[str]:
    if not wanted:
        return names
    if named := [name for name in names if name.strip().casefold() == wanted.strip().casefold()]:
        return named
    raise InputError.at("sheet", f"{quote(wanted)} is missing or empty; use {_listed(names)}")


def _listed(names: list[str]) -> str:
    shown = [quote(name) for name in names[:_MOST_NAMES_SHOWN]]
    return either(shown + ["another"] * (len(names) > len(shown)))


def _unpack(content: bytes) -> list[tuple[str, list[Cell]]]:
    command = [sys.executable, "-P", unpacking.__file__, _kind(content), str(MAX_FILLED_CELLS + 1)]
    # openpyxl imports NumPy, each of whose threads would take a share of the memory allowed.
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    try:
        done = subprocess.run(
            command, input=content, capture_output=True, env=environment, timeout=_LONGEST_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise InputError.at("file", _TOO_LARGE) from None
    if done.returncode == unpacking.TOO_LARGE or len(done.stdout) > MAX_UNPACKED_BYTES:
        raise InputError.at("file", _TOO_LARGE)
    if done.returncode:
        raise InputError.at("file", _DAMAGED)
    return [(name, [Cell(*cell) for cell in cells]) for name, cells in json.loads(done.stdout)]


def _kind(content: bytes) -> str:
    if len(content) > MAX_FILE_BYTES:
        raise InputError.at("file", f"is larger than {MAX_FILE_BYTES >> 20} MiB; {_AS_CSV}")
    try:
        members = zipfile.ZipFile(io.BytesIO(content)).infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError.at("file", _DAMAGED) from None
    if sum(member.file_size for member in members) > MAX_UNPACKED_BYTES:
        raise InputError.at("file", _TOO_LARGE)
    names = {member.filename for member in members}
    if "xl/workbook.xml" in names:
        return "xlsx"
    if {"mimetype", "content.xml"} <= names:
        return "ods"
    raise InputError.at("file", "is an archive, but not an .xlsx or .ods workbook; unpack it")


def _table(cells: list[Cell], notes: list[str]) -> Sheet:
    rows: dict[int, dict[int, str]] = {}
    for cell in cells:
        # One step past each limit is enough for the table's reader to refuse it.
        row, column = min(cell.row, MAX_ROWS), min(cell.column, MAX_COLUMNS)
        rows.setdefault(row, {})[column] = _as_text(cell)
    text = io.StringIO()
    if any(cell.column for cell in cells):
        text.write("sep=\t\n")
        csv.writer(text, delimiter="\t", lineterminator="\n").writerows(
            [row.get(column, "") for column in range(max(row, default=-1) + 1)]
            for row in (rows.get(number, {}) for number in range(max(rows) + 1))
        )
    else:  # CSV that was opened with the wrong delimiter, and saved as it lay
        text.writelines(rows.get(number, {}).get(0, "") + "\n" for number in range(max(rows) + 1))
    numerals = frozenset(_as_text(cell) for cell in cells if not isinstance(cell.value, str))
    return replace(read_sheet(text.getvalue(), notes), numerals=numerals)


def _as_text(cell: Cell) -> str:
    if isinstance(cell.value, str):
        return cell.value.replace("\r\n", "\n").replace("\r", "\n").replace("\u200b", "")
    # A spreadsheet works to 15 digits, and shows 0.1 + 0.2 as 0.3.
    suffix = cell.suffix.strip()
    return f"{cell.value:.15g}" + f" {suffix}" * bool(unit_in(suffix))
