"""A program that reads a workbook on standard input, and prints its visible sheets as JSON.

It runs in a process of its own, because a small archive can unpack to any size.
"""

import io
import json
import re
import resource
import sys
import warnings
from collections.abc import Iterator
from datetime import date, time, timedelta
from itertools import islice
from typing import Any, NamedTuple

_MEMORY_BYTES = 280 << 20
TOO_LARGE = 3

_LITERAL = re.compile(r'"([^"]*)"|\\(.)')
_SHOWN = re.compile(r"([-−]?[0-9][0-9.,\s]*)(\D+)")


class Cell(NamedTuple):
    """Counted from 0. `suffix` is what a number's format shows after it, which may be a unit."""

    row: int
    column: int
    value: str | float
    suffix: str = ""


def _excel_sheets(content: bytes) -> Iterator[tuple[str, Iterator[Cell]]]:
    from openpyxl import load_workbook

    saved, written = (
        load_workbook(io.BytesIO(content), read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    for values, formulas in zip(saved.worksheets, written.worksheets, strict=True):
        if values.sheet_state == "visible":
            yield values.title, _excel_cells(values, formulas)


def _excel_cells(values: Any, formulas: Any) -> Iterator[Cell]:
    # Some programs write a size that leaves cells out.
    values.reset_dimensions()
    formulas.reset_dimensions()
    for row, pair in enumerate(zip(values.iter_rows(), formulas.iter_rows(), strict=True)):
        for column, (cell, source) in enumerate(zip(*pair, strict=True)):
            if type(cell.value) in (int, float):
                yield Cell(row, column, float(cell.value), _format_suffix(cell.number_format))
            elif cell.value is not None:
                yield Cell(row, column, _text(cell.value))
            elif source.data_type == "f" and cell.data_type == "n":  # never worked out
                yield Cell(row, column, source.value if isinstance(source.value, str) else "=…")


def _format_suffix(number_format: str) -> str:
    positive = number_format.partition(";")[0]
    # A comma after the digits, or a per cent sign, shows the number on another scale.
    if re.search(r"[0#?],+(?![0#?])|%", _LITERAL.sub(" ", positive)):
        return ""
    return "".join(quoted + escaped for quoted, escaped in _LITERAL.findall(positive))


def _text(value: object) -> str:
    if isinstance(value, date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    return str(value).lower() if isinstance(value, bool | time | timedelta) else str(value)


def _opendocument_sheets(content: bytes) -> Iterator[tuple[str, Iterator[Cell]]]:
    from odfdo import Document

    document = Document(io.BytesIO(content))
    hiding = "//style:style[style:table-properties/@table:display='false']"
    hidden = {s.get_attribute("style:name") for s in document.content.get_elements(hiding)}
    for table in document.content.get_elements("//office:spreadsheet/table:table"):
        if table.get_attribute("table:style-name") not in hidden:
            yield table.get_attribute_string("table:name") or "", _opendocument_cells(table)


def _opendocument_cells(table: Any) -> Iterator[Cell]:
    # Equal rows and cells are written once with a count, which is a million for the empty ones.
    top = 0
    for row in table.xpath("descendant::table:table-row[not(ancestor::table:table-cell)]"):
        filled, left = [], 0
        for cell in row.xpath("table:table-cell|table:covered-table-cell"):
            width = int(cell.get_attribute_string("table:number-columns-repeated") or 1)
            if (content := _opendocument_value(cell))[0] != "":
                filled.append((range(left, left + width), content))
            left += width
        height = int(row.get_attribute_string("table:number-rows-repeated") or 1)
        for number in range(top, top + height) if filled else ():
            for columns, content in filled:
                yield from (Cell(number, column, *content) for column in columns)
        top += height


def _opendocument_value(cell: Any) -> tuple[str | float, str]:
    kind = cell.get_attribute_string("office:value-type")
    shown = "\n".join(paragraph.inner_text for paragraph in cell.xpath("text:p"))
    if kind in ("float", "percentage", "currency") and not shown.startswith(("#", "Err:")):
        number = float(cell.get_attribute_string("office:value"))
        return number, _shown_suffix(number, shown)
    if kind in ("date", "boolean"):
        return _text(cell.value), ""
    if kind is None and not shown and (formula := cell.get_attribute_string("table:formula")):
        return "=" + formula.partition("=")[2], ""
    return shown or cell.get_attribute_string("office:string-value") or "", ""


def _shown_suffix(number: float, shown: str) -> str:
    """Unless the format shows the number on another scale."""
    if (found := _SHOWN.fullmatch(shown)) is None:
        return ""
    digits = re.sub(r"[-−\s]", "", found[1])
    whole = re.sub(r"[.,][0-9]*$", "", digits)
    readings = (int(re.sub("[.,]", "", text)) for text in (whole, digits))
    return found[2] if any(abs(abs(number) - reading) < 1 for reading in readings) else ""


def main(kind: str, most_cells: int) -> None:
    """Each sheet is cut short after `most_cells`."""
    resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))
    warnings.simplefilter("ignore")
    read = _opendocument_sheets if kind == "ods" else _excel_sheets
    try:
        sheets = read(sys.stdin.buffer.read())
        json.dump([(name, list(islice(cells, most_cells))) for name, cells in sheets], sys.stdout)
    except MemoryError:
        sys.exit(TOO_LARGE)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
