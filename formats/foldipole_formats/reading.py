"""Reads any file that Foldipole takes, telling its kind from its content and its name."""

from foldipole_formats.decoding import SAVE_FROM_EZNEC, decode_text
from foldipole_formats.imported import DEFAULT_OPTIONS, ImportedFile, ReadOptions
from foldipole_formats.registry import JSON, READERS, TABLE, Reader
from foldipole_formats.workbook.reading import read_workbook
from foldipole_physics.errors import InputError

_ZIP_SIGNATURE = b"PK\x03\x04"


def read_file(
    content: bytes, filename: str = "", options: ReadOptions = DEFAULT_OPTIONS
) -> ImportedFile:
    """Raises InputError, whose faults name their place: ``row 4, column spacing``."""
    suffix = filename.lower().rpartition(".")[2]
    if suffix == "ez" and b"\0" in content:
        raise InputError.at("file", f"is in EZNEC's own format. {SAVE_FROM_EZNEC}")
    if content.startswith(_ZIP_SIGNATURE):
        return read_workbook(content, options)
    text, notes = decode_text(content, options.encoding)
    return _reader(text, suffix).read(text, options, notes)


def _reader(text: str, suffix: str) -> Reader:
    """Content decides before the name does."""
    by_content = (reader for reader in READERS if reader.recognises(text, suffix))
    by_name = (reader for reader in READERS if suffix in reader.suffixes)
    fallback = JSON if text.lstrip().startswith("{") else TABLE
    return next(by_content, None) or next(by_name, fallback)
