"""Numbers as spreadsheets write them, rewritten with a decimal point and no grouping."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from foldipole_formats.imported import quote
from foldipole_models.schema.typed_text import GROUPED, plain_characters

# A mark after a letter is punctuation, as in 46 ft, 10 in.
_DIGITS = re.compile(r"(?:(?<![a-zA-Z'])[.,]+)?[0-9][0-9.,]*")
_SPACED_GROUPS = re.compile(r"(?<![0-9.,/])[0-9]{1,3}(?:[ '’][0-9]{3})+(?![0-9/])")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
_DATE = re.compile(
    r"[0-9]{1,4}([/.-])[0-9]{1,2}\1[0-9]{2,4}|[0-9]{1,2}[-. ]+(?!awg)[a-z]{3}-?[0-9]*"
)
_MONTHS = re.compile("jan|feb|mar|mrz|apr|may|mai|jun|jul|aug|sep|oct|okt|nov|dec|dez")


class DecimalMarks(NamedTuple):
    """The marks that are decimal in a number such as 1,234, which could also be grouped.

    `chosen` says that the user named the mark, so that the other one groups digits.
    """

    decimal: str
    chosen: bool = False


def decimal_marks(cells: Iterable[str], delimiter: str, option: str | None) -> DecimalMarks:
    """What the user chose, or else what the table's unambiguous numbers agree on."""
    if option:
        return DecimalMarks("." if option == "point" else ",", chosen=True)
    seen = {_own_mark(digits) for cell in cells for digits in _numbers(cell)} - {None}
    if not seen and delimiter != ";":
        return DecimalMarks(".")
    return DecimalMarks(seen.pop() or "" if len(seen) == 1 else "")


def plain_number(cell: str, marks: DecimalMarks) -> str:
    """Raises ValueError if the cell could mean two things."""
    text = _normalised(cell)
    lowered = text.lower()
    if (date := _DATE.fullmatch(lowered)) and (date[1] or _MONTHS.search(lowered)):
        raise ValueError(
            f"{quote(cell)} is a date; a spreadsheet makes one of 3/8 or 1.5, so format the "
            "column as text and type it again"
        )
    return _DIGITS.sub(lambda found: _with_point(found, marks), text)


def _normalised(cell: str) -> str:
    # ="0.5" and '0.5 are how a spreadsheet is made to keep text.
    text = cell[2:-1] if cell.startswith('="') and cell.endswith('"') else cell.removeprefix("'")
    text = plain_characters(text)
    return _SPACED_GROUPS.sub(lambda found: re.sub("[ '’]", "", found[0]), text)


def _numbers(cell: str) -> list[str]:
    return _DIGITS.findall(cell) if "." in cell or "," in cell else []


def _own_mark(digits: str) -> str | None:
    """The decimal mark that a number shows by itself."""
    if _EITHER_WAY.fullmatch(digits):
        return None
    for mark, pattern in GROUPED.items():
        if pattern.fullmatch(digits):
            return mark
    marks = [character for character in digits if character in ".,"]
    return marks[0] if len(marks) == 1 else None


def _with_point(found: re.Match[str], marks: DecimalMarks) -> str:
    digits = found[0]
    if digits.isdigit():
        return digits
    mark = _own_mark(digits)
    if _EITHER_WAY.fullmatch(digits):
        # No one groups the digits before an exponent.
        exponent = re.match(r"[eE][+-]?[0-9]", found.string[found.end() :])
        if exponent or (marks.decimal and marks.decimal in digits):
            return digits.replace(",", ".")
        if not marks.chosen:
            raise ValueError(
                f"{quote(digits)} could be {digits.replace(',', '.')} or "
                f"{re.sub('[.,]', '', digits)}; set decimal to point or comma"
            )
        mark = marks.decimal
    if mark is None:
        raise ValueError(f"cannot read {quote(digits)} as a number")
    return digits.replace("," if mark == "." else ".", "").replace(",", ".")
