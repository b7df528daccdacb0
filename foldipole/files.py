"""Files on this machine, handed to and from the formats' readers and writers."""

import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Literal

from foldipole.display.summaries import Outcome
from foldipole.errors import Fault, FoldipoleWarning, InputError
from foldipole_formats.imported import ImportedFile, Measurement, ReadOptions
from foldipole_formats.names import EXPORT_FORMATS, ExportFormat, export_choices
from foldipole_models.schema.limits import MAX_BATCH_BYTES

STANDARD_INPUT = Path("-")


def read_request(
    path: str | os.PathLike[str],
    *,
    encoding: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    unit: str | None = None,
    as_drawn: bool = False,
    sheet: str | None = None,
) -> dict[str, Any]:
    """The request in a JSON file, a table or workbook, or a NEC or MMANA model; it may be partial.

    A batch comes as `{"jobs": […]}`, and a table of elements as `{"antenna": {"elements": […]}}`.
    `as_drawn` keeps a model's wires and segments, even if they make a folded dipole.
    `sheet` names one in a workbook; by default it is the first that holds a table.
    Whatever the reader had to assume is issued as a FoldipoleWarning.
    """
    document = read_document(Path(path), ReadOptions(encoding, decimal, unit, as_drawn, sheet))
    request = request_in(document)
    for note in document["notes"]:
        warnings.warn(f"{Path(path).name}: {note}", FoldipoleWarning, stacklevel=2)
    return request


def read_document(path: Path, options: ReadOptions) -> ImportedFile:
    from foldipole_formats.reading import read_file

    content = _content(path)
    with _naming(path):
        return read_file(content, path.name, options)


def read_measurement(path: str | os.PathLike[str]) -> Measurement:
    from foldipole_formats.touchstone import overlay

    content = _content(Path(path))
    with _naming(Path(path)):
        return overlay.read_measurement(content)


def request_in(document: ImportedFile) -> dict[str, Any]:
    if document["elements"] is not None:
        return {"antenna": {"elements": document["elements"]}}
    if document["request"] is None:
        raise InputError.at(
            "file", "is a measurement, not an antenna; give it to --measured or Result.overlay()"
        )
    return document["request"]


def export_format(path: Path) -> ExportFormat:
    for name in EXPORT_FORMATS:
        if path.suffix.lower() == f".{name}":
            return name
    raise InputError.at(str(path), f"the name must end in {export_choices('.')}")


def batch_csv(jobs: Sequence[Outcome]) -> bytes:
    from foldipole_formats.exporting import export_table

    def status(job: Outcome) -> str:
        return job["status"] + (f": {job['error']['message']}" if job["error"] else "")

    return export_table((job["label"], status(job), job["result"]) for job in jobs)


def _content(path: Path) -> bytes:
    # One byte over the largest limit is enough for a reader to refuse the file by its size.
    try:
        if path == STANDARD_INPUT:
            return sys.stdin.buffer.read(MAX_BATCH_BYTES + 1)
        with path.open("rb") as file:
            return file.read(MAX_BATCH_BYTES + 1)
    except OSError as error:
        raise InputError.at(str(path), f"cannot be read: {error.strerror}") from None


@contextmanager
def _naming(path: Path) -> Iterator[None]:
    name = "standard input" if path == STANDARD_INPUT else str(path)
    try:
        yield
    except InputError as error:
        places = ("" if f.field in ("", "file", "body") else f", {f.field}" for f in error.faults)
        faults = (Fault(name + p, f.message) for p, f in zip(places, error.faults, strict=True))
        raise InputError(*faults) from None
