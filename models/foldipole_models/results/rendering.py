"""A stored record as the result that users read, through their feed and on their reference."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import isfinite
from typing import Any, cast

import numpy as np
import orjson

from foldipole_models.results.antenna_document import antenna_from_document
from foldipole_models.results.build_documents import build_document
from foldipole_models.results.columns import FEED_COLUMNS, PATTERN_COLUMNS, POINT_COLUMNS
from foldipole_models.results.documents import (
    BandwidthDocument,
    ComparedPoint,
    ComparisonDocument,
    ResultDocument,
    SweepDocument,
)
from foldipole_models.results.feed_documents import (
    feed_document,
    feed_warnings,
    suggestion_documents,
)
from foldipole_models.results.points import Column, Columns, points_json, points_of, values_of
from foldipole_models.results.records import (
    ComparisonRecord,
    Record,
    complexes,
    source_columns,
)
from foldipole_models.schema.conversion import is_drawn
from foldipole_models.schema.keys import describe_versions
from foldipole_models.schema.views import View
from foldipole_physics.antenna.drawn import AnyAntenna
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Reals, reciprocal
from foldipole_physics.feed import match
from foldipole_physics.feed.band import summarise_band
from foldipole_physics.feed.network import feed_loss_db, through_feed
from foldipole_physics.feed.stages import Feed
from foldipole_physics.feed.suggestions import simplest_feed
from foldipole_physics.solution import stub_character
from foldipole_physics.warning import ResultWarning

_NUMBERS = POINT_COLUMNS | FEED_COLUMNS


def render_result(record: Record, view: View) -> ResultDocument:
    return {**render_outline(record, view), "points": points_of(point_columns(record, view))}


def render_for_json(record: Record, view: View) -> ResultDocument:
    """Fit only for orjson, which writes it as it would `render_result`'s."""
    columns = point_columns(record, view)
    is_sweep = len(columns["frequency_hz"]) > 1
    points: Any = orjson.Fragment(points_json(columns)) if is_sweep else points_of(columns)
    return {**render_outline(record, view), "points": points}


def render_columns(
    record: Record, view: View, form: Callable[[Column], Any] = lambda column: column
) -> ResultDocument:
    """`form` is one of `column_documents`, for a result that is to be sent."""
    columns = {name: form(column) for name, column in point_columns(record, view).items()}
    return {**render_outline(record, view), "columns": columns}


def render_outline(record: Record, view: View) -> ResultDocument:
    """The result with its `points` left empty."""
    head, reference, feed = record["head"], view.reference, _feed(record, view)
    rows, antenna = _rows_of(record, view), antenna_from_document(head["antenna"])
    errors = record["columns"]["model_error"]
    outdated = _outdated_warning(record, antenna)
    comparison = [
        _comparison(record, one, rows, feed, reference) for one in record["comparison"] or ()
    ]
    row, frequency, z_in = _design_point(record, view)
    error = _finite(errors.item(row))
    result = {
        **head,
        "warnings": [*view.typing_warnings, *head["warnings"], *outdated, *feed_warnings(feed)],
        "reference_impedance_ohm": reference.real,
        "model_error": _finite(errors.item(errors.argmax())),
        "outdated": bool(outdated),
        "point_count": len(rows),
        "points": [],
        "sweep": _sweep(record, feed, reference) if len(record["frequencies"]) > 1 else None,
        "comparison": comparison or None,
        "suggested_feeds": suggestion_documents(feed, z_in, frequency, reference),
        "build": build_document(antenna, frequency, z_in, error, feed, reference)
        if isinstance(antenna, Antenna)
        else None,
    }
    if reference.imag:
        result["reference_reactance_ohm"] = reference.imag
    if feed:
        result["feed"] = feed_document(feed)
    return cast(ResultDocument, result)


def render_brief(record: Record, view: View, frequency: float | None = None) -> ResultDocument:
    """The result with one point only: the nearest to `frequency`, or the middle one."""
    frequencies = record["frequencies"]
    row = len(frequencies) // 2 if frequency is None else _nearest_row(frequencies, frequency)
    result = render_result(record, replace(view, order=(row,)))
    result["point_count"] = len(view.order or frequencies)
    return result


def point_columns(record: Record, view: View) -> Columns:
    """The values of every point, in the order asked."""
    stored, frequencies = record["columns"], np.array(record["frequencies"])
    numbers = stored | _seen_columns(record, view, frequencies) | {"i_in": stored["y_in"]}
    rows = slice(None) if view.order is None else np.array(view.order)
    columns: dict[str, Any] = {"frequency_hz": frequencies[rows]}
    for name, column in _NUMBERS.items():
        if name in numbers:
            columns[name] = (complexes(numbers[name]) if column.is_complex else numbers[name])[rows]
    columns["line_mode"] = [None] * len(columns["frequency_hz"])
    if "z_line" in columns:
        columns["line_mode"] = list(map(stub_character, columns["z_line"].imag.tolist()))
    if is_drawn(record["head"]["antenna"]):
        others = (reciprocal(complexes(stored[name]))[rows] for name in source_columns(stored))
        each = map(values_of, (columns["z_in"], *others))
        columns["z_sources"] = list(map(list, zip(*each, strict=True)))
    columns["interpolated"] = [record["interpolated"][row] for row in _rows_of(record, view)]
    columns |= {name: stored[name][rows] for name in PATTERN_COLUMNS if name in stored}
    if record["patterns"]:
        patterns = [dict(record["patterns"][row]) for row in _rows_of(record, view)]
        columns |= {name: [one.pop(name) for one in patterns] for name in PATTERN_COLUMNS}
        columns["pattern"] = patterns
    return columns


def _seen_columns(record: Record, view: View, frequencies: Reals) -> dict[str, Any]:
    """Those that depend on the view."""
    seen, columns = complexes(record["columns"]["z_in"]), {}
    if feed := _feed(record, view):
        loss, seen = feed_loss_db(feed, frequencies, seen), through_feed(feed, frequencies, seen)
        columns = {"feed_loss_db": loss, "z_feed": seen}
    gamma = match.reflection(seen, view.reference)
    return columns | {
        "gamma": gamma,
        "vswr": match.vswr(seen, view.reference),
        "return_loss_db": match.return_loss_db(gamma),
    }


def _rows_of(record: Record, view: View) -> Sequence[int]:
    return view.order or range(len(record["frequencies"]))


def _nearest_row(frequencies: Sequence[float], frequency: float) -> int:
    above = min(bisect_left(frequencies, frequency), len(frequencies) - 1)
    return min(max(above - 1, 0), above, key=lambda row: abs(frequencies[row] - frequency))


def _design_point(record: Record, view: View) -> tuple[int, float, complex]:
    """The row, frequency and Zin of the point nearest to the design frequency."""
    frequencies = record["frequencies"]
    row = _nearest_row(frequencies, view.design_frequency or (frequencies[0] + frequencies[-1]) / 2)
    real, imaginary = map(_finite, record["columns"]["z_in"][2 * row : 2 * row + 2].tolist())
    return row, frequencies[row], complex(real or 0.0, imaginary or 0.0)


def _feed(record: Record, view: View) -> Feed:
    if view.feed != "auto":
        return view.feed
    _, frequency, z_in = _design_point(record, view)
    return simplest_feed(z_in, frequency, view.reference)


def _sweep(record: Record, feed: Feed, reference: complex) -> SweepDocument:
    frequencies, z_in = np.array(record["frequencies"]), complexes(record["columns"]["z_in"])
    summary = summarise_band(frequencies, z_in, reference, through_feed(feed, frequencies, z_in))
    bandwidth = None
    if band := summary.bandwidth:
        bandwidth = BandwidthDocument(
            low_hz=band.low, high_hz=band.high, width_hz=band.high - band.low, clipped=band.clipped
        )
    return {
        "resonances": [
            {"frequency_hz": r.frequency, "resistance_ohm": _finite(r.resistance), "kind": r.kind}
            for r in summary.resonances
        ],
        "best_vswr": _finite(summary.best_vswr),
        "best_vswr_frequency_hz": summary.best_vswr_frequency,
        "bandwidth": bandwidth,
    }


def _comparison(
    record: Record, compared: ComparisonRecord, rows: Sequence[int], feed: Feed, reference: complex
) -> ComparisonDocument:
    points: list[ComparedPoint] = []
    if len(z_in := complexes(compared["z_in"])):
        frequencies = np.array(record["frequencies"])
        seen = through_feed(feed, frequencies, z_in)
        columns: dict[str, Any] = {
            "frequency_hz": frequencies,
            "z_in": z_in,
            "vswr": match.vswr(seen, reference),
            "model_error": compared["model_error"],
            **({"z_feed": seen} if feed else {}),
        }
        each = zip(*(values_of(column[list(rows)]) for column in columns.values()), strict=True)
        points = [cast(ComparedPoint, dict(zip(columns, one, strict=True))) for one in each]
    return {
        "method": compared["method"],
        "points": points,
        "warnings": compared["warnings"],
        "refusal": compared["refusal"],
    }


def _outdated_warning(record: Record, antenna: AnyAntenna) -> list[ResultWarning]:
    head = record["head"]
    ground, compare = antenna.ground, bool(record["comparison"])
    if record["versions"] == describe_versions(head["method"], ground, compare=compare):
        return []
    solver = head["solver"]
    message = (
        f"Computed with {solver['engine']} and version {solver['model_version']} of "
        f"{head['method']}. This service's model has changed since: submit it again for a "
        "current answer."
    )
    return [{"code": "outdated_result", "message": message}]


def _finite(value: float) -> float | None:
    return value if isfinite(value) else None
