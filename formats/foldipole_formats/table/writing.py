"""Results as CSV: a row for each frequency, with the geometry beside it so that it reads back."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import Any, NamedTuple

from foldipole_formats.table.formula_guard import guard
from foldipole_models.results.columns import FEED_COLUMNS, PATTERN_COLUMNS, POINT_COLUMNS
from foldipole_models.results.documents import PointDocument, ResultDocument
from foldipole_models.schema.conversion import is_drawn
from foldipole_physics.antenna.fields import fields_of
from foldipole_physics.antenna.records import Antenna

_WRITTEN = (
    *("z_in", "gamma", "vswr", "return_loss_db", "efficiency", "model_error"),
    *("z_antenna", "z_line", "z_in_approx", *FEED_COLUMNS),
)


def _headings(name: str) -> tuple[str, ...]:
    """A complex number takes two columns."""
    column = (POINT_COLUMNS | FEED_COLUMNS)[name]
    stems = (f"{name}_re", f"{name}_im") if column.is_complex else (name,)
    return tuple(_with_unit(stem, column.unit) for stem in stems)


def _with_unit(name: str, unit: str) -> str:
    return f"{name}_{unit}" if unit else name


_HEADINGS = {name: _headings(name) for name in _WRITTEN}

# The columns that hold answers. Reading a table passes over them.
ANSWER_COLUMNS = (*chain(*_HEADINGS.values()), *PATTERN_COLUMNS, "warnings")

Cells = dict[str, Any]


class TableRow(NamedTuple):
    """One job of a batch. `status` may be the job's status, or why it failed."""

    label: str | None
    status: str
    result: ResultDocument | None


def write_result_table(result: ResultDocument, label: str | None) -> bytes:
    shared = _shared_cells(result) | ({"label": label} if label else {})
    rows = [_point_cells(point) | shared for point in result["points"]]
    return _csv(list(rows[0]), rows)


def write_batch_table(rows: Iterable[TableRow]) -> bytes:
    jobs = list(rows)
    inputs = dict.fromkeys(["length_m", "spacing_m", "radius_m"])
    answers = dict.fromkeys(["frequency_hz", *_HEADINGS["z_in"]])
    for job in jobs:
        if job.result:
            inputs |= _shared_cells(job.result)
            answers |= _point_cells(job.result["points"][0])
    inputs.pop("warnings", None)
    return _csv(["job", "label", "status", *inputs, *answers, "warnings"], _batch_cells(jobs))


def _batch_cells(jobs: list[TableRow]) -> Iterator[Cells]:
    for number, (label, status, result) in enumerate(jobs):
        cells: Cells = {"job": number, "label": label, "status": status}
        if result is None:
            yield cells
        else:
            cells |= _shared_cells(result)
            yield from (cells | _point_cells(point) for point in result["points"])


def _point_cells(point: PointDocument) -> Cells:
    values: Mapping[str, Any] = point
    cells: Cells = {"frequency_hz": point["frequency_hz"]}
    for name, headings in _HEADINGS.items():
        if name not in values:
            continue
        value = values[name]
        if len(headings) == 1:
            cells[headings[0]] = value
        else:
            cells.update(
                zip(headings, (value["re"], value["im"]) if value else (None, None), strict=True)
            )
    for number, value in enumerate(point.get("z_sources", ())[1:], 2):
        parts = (value["re"], value["im"]) if value else (None, None)
        cells |= {f"z_source_{number}_re_ohm": parts[0], f"z_source_{number}_im_ohm": parts[1]}
    return cells | {name: values[name] for name in PATTERN_COLUMNS if name in values}


def _shared_cells(result: ResultDocument) -> Cells:
    codes = " ".join(warning["code"] for warning in result["warnings"])
    return input_cells(result) | {"warnings": codes}


def input_cells(result: ResultDocument) -> Cells:
    """What was asked, apart from the frequencies, by flat names such as `element_2_length_m`."""
    antenna = result["antenna"]
    if is_drawn(antenna):
        # Thousands of wires fit in no row, so these are named by their key.
        cells: Cells = {"wires": len(antenna["wires"]), "geometry_key": result["geometry_key"]}
    else:
        cells = _record_cells(Antenna, antenna, "")
    cells |= {
        "method": result["method"],
        "reference_impedance_ohm": result["reference_impedance_ohm"],
    }
    if "reference_reactance_ohm" in result:
        cells["reference_reactance_ohm"] = result["reference_reactance_ohm"]
    return cells | ({"feed": json.dumps(result["feed"])} if "feed" in result else {})


def _record_cells(record: type, document: Mapping[str, Any], prefix: str) -> Cells:
    """A record's own values come first, then its parts, and lists last."""
    kinds = {field.name: field.kind for field in fields_of(record)}
    own: Cells = {}
    parts: Cells = {}
    lists: Cells = {}
    for name, value in document.items():
        kind = kinds.get(name)
        if kind is None or kind.record is None:
            own[_with_unit(prefix + name, kind.unit if kind else "")] = value
        elif kind.most:
            for number, one in enumerate(value, 1):
                lists |= _record_cells(kind.record, one, f"{name.removesuffix('s')}_{number}_")
        else:
            parts |= _record_cells(kind.record, value, f"{prefix}{name}_")
    return own | parts | lists


def _csv(columns: list[str], rows: Iterable[Cells]) -> bytes:
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(columns)
    for cells in rows:
        values = map(cells.get, columns)
        writer.writerow(guard(value) if isinstance(value, str) else value for value in values)
    text = stream.getvalue()
    # Excel takes a file for UTF-8 only if it has a byte-order mark, which trips simpler readers.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")
