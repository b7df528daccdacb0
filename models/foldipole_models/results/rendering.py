"""A stored record as the result that users read, through their feed and on their reference."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import replace
from math import isfinite
from typing import Any, TypeVar, cast

import numpy as np
import orjson

from foldipole_models.results.antenna_document import antenna_from_document
from foldipole_models.results.build_documents import build_document
from foldipole_models.results.columns import FEED_COLUMNS, PATTERN_COLUMNS, POINT_COLUMNS
from foldipole_models.results.documents import (
    BandwidthDocument,
    ComparedPoint,
    ComparisonDocument,
    Complex,
    ResultDocument,
    SweepDocument,
)
from foldipole_models.results.feed_documents import (
    feed_document,
    feed_warnings,
    suggestion_documents,
)
from foldipole_models.results.points import Columns, points_json, points_of, values_of
from foldipole_models.results.records import (
    Column,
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

T = TypeVar("T")


def render_result(record: Record, view: View) -> ResultDocument:
    return {**render_outline(record, view), "points": points_of(point_columns(record, view))}


def render_for_json(record: Record, view: View) -> ResultDocument:
    """Fit only for orjson, which writes it as it would `render_result`'s."""
    columns = point_columns(record, view)
    is_sweep = len(columns["frequency_hz"]) > 1
    points: Any = orjson.Fragment(points_json(columns)) if is_sweep else points_of(columns)
    return {**render_outline(record, view), "points": points}


def render_columns(record: Record, view: View) -> ResultDocument:
    return {**render_outline(record, view), "columns": dict(point_columns(record, view))}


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
    result = {
        **head,
        "warnings": [*view.typing_warnings, *head["warnings"], *outdated, *feed_warnings(feed)],
        "reference_impedance_ohm": reference.real,
        "model_error": None if None in errors else max(cast("list[float]", errors)),
        "outdated": bool(outdated),
        "point_count": len(rows),
        "points": [],
        "sweep": _sweep(record, feed, reference) if len(record["frequencies"]) > 1 else None,
        "comparison": comparison or None,
        "suggested_feeds": suggestion_documents(feed, z_in, frequency, reference),
        "build": build_document(antenna, frequency, z_in, errors[row], feed, reference)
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
    rows, numbers = view.order, _numbers(record, view)
    columns: dict[str, Any] = {"frequency_hz": _picked(record["frequencies"], rows)}
    for name, pick in _PICKERS.items():
        if name in numbers:
            columns[name] = pick(numbers[name], rows)
    columns["line_mode"] = [None] * len(columns["frequency_hz"])
    if stubs := columns.get("z_line"):
        columns["line_mode"] = ["open" if x is None else stub_character(x) for x in stubs["im"]]
    if is_drawn(record["head"]["antenna"]):
        others = (reciprocal(complexes(numbers[name])) for name in source_columns(numbers))
        sources = (numbers["z_in"], *(_listed(one.view(np.float64)) for one in others))
        each = (values_of(_parts(one, rows)) for one in sources)
        columns["z_sources"] = list(map(list, zip(*each, strict=True)))
    columns["interpolated"] = _picked(record["interpolated"], rows)
    columns |= {name: _picked(numbers[name], rows) for name in PATTERN_COLUMNS if name in numbers}
    if record["patterns"]:
        patterns = list(map(dict, _picked(record["patterns"], rows)))
        columns |= {name: [one.pop(name) for one in patterns] for name in PATTERN_COLUMNS}
        columns["pattern"] = patterns
    return columns


def _numbers(record: Record, view: View) -> dict[str, Column]:
    """The stored columns, with those that depend on the view."""
    stored, reference = record["columns"], view.reference
    seen, of_feed = complexes(stored["z_in"]), {}
    if feed := _feed(record, view):
        frequencies = np.array(record["frequencies"])
        of_feed["feed_loss_db"] = _listed(feed_loss_db(feed, frequencies, seen))
        seen = through_feed(feed, frequencies, seen)
        of_feed["z_feed"] = _listed(seen.view(np.float64))
    gamma = match.reflection(seen, reference)
    return (stored | of_feed) | {
        "i_in": stored["y_in"],
        "gamma": gamma.view(np.float64).tolist(),
        "vswr": _listed(match.vswr(seen, reference)),
        "return_loss_db": _listed(match.return_loss_db(gamma)),
    }


def _picked(values: list[T], rows: Sequence[int] | None) -> list[T]:
    return values if rows is None else [values[row] for row in rows]


def _parts(column: Column, rows: Sequence[int] | None) -> dict[str, Column]:
    if rows is None:
        return {"re": column[::2], "im": column[1::2]}
    return {"re": [column[2 * row] for row in rows], "im": [column[2 * row + 1] for row in rows]}


_PICKERS: dict[str, Callable[[Column, Sequence[int] | None], Any]] = {
    name: _parts if column.is_complex else _picked
    for name, column in (POINT_COLUMNS | FEED_COLUMNS).items()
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
    real, imaginary = record["columns"]["z_in"][2 * row : 2 * row + 2]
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
    if compared["z_in"]:
        seen = through_feed(feed, np.array(record["frequencies"]), complexes(compared["z_in"]))
        vswr = _listed(match.vswr(seen, reference))
        points = [
            {
                "frequency_hz": record["frequencies"][row],
                "z_in": cast(Complex, z_in),
                "vswr": vswr[row],
                "model_error": compared["model_error"][row],
            }
            for row, z_in in zip(rows, _complexes(compared["z_in"], rows), strict=True)
        ]
        if feed:
            z_feeds = _complexes(_listed(seen.view(np.float64)), rows)
            for point, z_feed in zip(points, z_feeds, strict=True):
                point["z_feed"] = z_feed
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


def _complexes(column: Column, rows: Sequence[int]) -> list[Complex | None]:
    return values_of(_parts(column, rows))


def _finite(value: float) -> float | None:
    return value if isfinite(value) else None


def _listed(values: Reals) -> Column:
    listed: list[Any] = values.tolist()
    # A sum is finite only if its terms are, and for a few points it is quicker than NumPy's test.
    return listed if isfinite(sum(listed)) else list(map(_finite, listed))
