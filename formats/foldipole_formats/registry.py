"""Each kind of file: how it is recognised, read and written."""

import re
from collections.abc import Callable
from typing import NamedTuple

from foldipole_formats.imported import ImportedFile, ReadOptions, imported_file
from foldipole_formats.json_reading import read_json
from foldipole_formats.mmana.reading import read_mmana
from foldipole_formats.mmana.sections import looks_like_mmana
from foldipole_formats.names import ExportFormat
from foldipole_formats.nec.cards import looks_like_deck
from foldipole_formats.nec.reading import read_deck
from foldipole_formats.nec.writing import write_deck
from foldipole_formats.table.reading import read_table
from foldipole_formats.table.writing import write_result_table
from foldipole_formats.touchstone.reading import looks_like_touchstone, read_touchstone
from foldipole_formats.touchstone.writing import write_touchstone
from foldipole_models.results.documents import ResultDocument
from foldipole_physics.method_names import Deck

_PLAIN_TEXT = "text/plain; charset=utf-8"


class Reader(NamedTuple):
    """`read` takes the file's text, the options, and the notes made while decoding it."""

    suffixes: tuple[str, ...]
    recognises: Callable[[str, str], bool]  # by the text and the name's suffix
    read: Callable[[str, ReadOptions, list[str]], ImportedFile]


class Writer(NamedTuple):
    """`write` takes the result, its label, and the choice of deck if there is one to make."""

    media_type: str
    write: Callable[[ResultDocument, str | None, Deck | None], bytes]
    takes_deck: bool = False


def _read_json(text: str, _: ReadOptions, notes: list[str]) -> ImportedFile:
    imported = read_json(text)
    imported["notes"] += notes
    return imported


def _read_measurement(text: str, *_: object) -> ImportedFile:
    measurement = read_touchstone(text)
    return imported_file("measurement", measurement=measurement, notes=measurement["notes"])


def _is_json(text: str, _: str) -> bool:
    return bool(re.match(r"""(?:\s|//.*\n|/\*[^*]*\*/)*+(?:\{\s*["'}/]|\[\s*[{\]])""", text))


def _is_table(text: str, suffix: str) -> bool:
    """By its name or its headings, because a table's labels may look like anything."""
    return suffix in ("csv", "tsv") or "z_in_re_ohm" in text.lstrip().partition("\n")[0]


JSON = Reader(("json", "jsonl"), _is_json, _read_json)
TABLE = Reader((), _is_table, read_table)

# The first that recognises a file reads it.
READERS = (
    JSON,
    Reader(("maa",), lambda text, _: looks_like_mmana(text), read_mmana),
    TABLE,
    Reader(
        ("nec",),
        lambda text, _: looks_like_deck(text),
        lambda text, options, _: read_deck(text, options),
    ),
    Reader(("s1p", "s2p"), lambda text, _: looks_like_touchstone(text), _read_measurement),
)

WRITERS: dict[ExportFormat, Writer] = {
    "s1p": Writer(_PLAIN_TEXT, lambda result, label, _: write_touchstone(result, label).encode()),
    "csv": Writer(
        "text/csv; charset=utf-8", lambda result, label, _: write_result_table(result, label)
    ),
    "nec": Writer(
        _PLAIN_TEXT,
        lambda result, label, deck: write_deck(result, deck, label).encode(),
        takes_deck=True,
    ),
}
