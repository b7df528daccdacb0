"""Results at a line each, for lists and batches."""

import math
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import TypedDict

from foldipole.display import notation
from foldipole.display.tables import Table
from foldipole_formats.result_parts import drawn_counts
from foldipole_formats.table.writing import input_cells
from foldipole_models.results.documents import JobError, PointDocument, ResultDocument, Status
from foldipole_models.schema.conversion import is_drawn
from foldipole_physics.method_names import DEFAULT_METHOD
from foldipole_physics.warning import ResultWarning

SUMMARY_HEADER = ("Length", "Spacing", "Diameter", "Frequency", "Zin", "VSWR", "Notes")
_GAIN_HEADER = ("Gain (dBi)", "F/B (dB)")

_IN_SUMMARY = ("length_m", "spacing_m", "radius_m", "method", "wires", "geometry_key")
_MOST_EXTRA_COLUMNS = 4
_LONGEST_LABEL = 40


class Outcome(TypedDict):
    """How one job of a batch ended. A service's job says at least this."""

    label: str | None
    status: Status
    error: JobError | None
    result: ResultDocument | None


def summary(result: ResultDocument, *, gain_in_notes: bool = True) -> list[str]:
    """One row under SUMMARY_HEADER. A sweep stands by the best match among the points it holds."""
    antenna, point = result["antenna"], _best_point(result)
    notes = []
    if result["point_count"] > 1:
        which = "best" if len(result["points"]) > 1 else "one"
        notes.append(f"{which} of {result['point_count']} points")
    if count := len(antenna.get("elements", [])):
        notes.append(f"{count} parasitic")
    if gain_in_notes and (gain := point.get("gain_dbi")) is not None:
        notes.append(f"{notation.fixed(gain)} dBi")
    if "feed" in result:
        notes.append("VSWR through its feed")
    if result["method"] != DEFAULT_METHOD:
        notes.append(result["method"])
    if codes := dict.fromkeys(warning["code"] for warning in result["warnings"]):
        notes.append(f"WARNING: {', '.join(codes)}")
    if is_drawn(antenna):
        sizes = [""] * 3
        notes.insert(0, f"as drawn: {drawn_counts(antenna)}")
    else:
        # A fifth digit tells the steps of a fine grid apart.
        lengths = (antenna["length"], antenna["spacing"], 2 * antenna["radius"])
        sizes = [notation.length(length, 4 if result["tuning"] else 5) for length in lengths]
    return [
        *sizes,
        notation.frequency(point["frequency_hz"]),
        notation.impedance(point["z_in"]),
        notation.fixed(point["vswr"]),
        "; ".join(notes),
    ]


def summary_table(
    header: Sequence[str], leads: Sequence[Sequence[str]], summaries: Sequence[Sequence[str]]
) -> Table:
    """Summaries with columns of the caller's before them. Columns without any text are left out."""
    rows = [[*lead, *rest] for lead, rest in zip(leads, summaries, strict=True)]
    return _table([*header, *SUMMARY_HEADER], rows)


def _table(names: list[str], rows: list[list[str]]) -> Table:
    numbers = ("#", "Distance", *SUMMARY_HEADER[:-1], *_GAIN_HEADER)
    numeric = [column for column, name in enumerate(names) if name in numbers]
    return Table(header=names, rows=rows, numeric=numeric).trimmed()


def batch_table(jobs: Sequence[Outcome]) -> Table:
    columns = {
        "#": list(map(str, range(len(jobs)))),
        "Label": [brief_label(job["label"]) for job in jobs],
        "Status": [job["status"] for job in jobs],
        **_varied_inputs(jobs),
    }
    leads = zip(*columns.values(), strict=True)
    rows = [[*lead, *_batch_cells(job)] for lead, job in zip(leads, jobs, strict=True)]
    return _table([*columns, *SUMMARY_HEADER[:-1], *_GAIN_HEADER, SUMMARY_HEADER[-1]], rows)


def brief_label(label: str | None) -> str:
    label = label or ""
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def job_summary(result: ResultDocument | None, error: JobError | None) -> list[str]:
    if result:
        return summary(result)
    return [""] * (len(SUMMARY_HEADER) - 1) + [error["code"] if error else ""]


def _best_point(result: ResultDocument) -> PointDocument:
    return min(result["points"], key=lambda point: point["vswr"] or math.inf)


def _batch_cells(job: Outcome) -> list[str]:
    if not (result := job["result"]):
        *cells, notes = job_summary(None, job["error"])
        return [*cells, "", "", notes]
    *cells, notes = summary(result, gain_in_notes=False)
    point = _best_point(result)
    gain = notation.fixed(point.get("gain_dbi"), absent="")
    return [*cells, gain, notation.decibel_ratio(point.get("front_to_back_db"), absent=""), notes]


def varied_names(inputs: Sequence[Mapping[str, object]]) -> list[str]:
    """Of the `input_cells` of several results, those that are not the same in all."""
    names = dict.fromkeys(name for own in inputs for name in own)
    return [name for name in names if len({own.get(name) for own in inputs}) > 1]


def counted_warnings(of_each: Iterable[Iterable[ResultWarning]]) -> str:
    """As in `model_error (3), wide_spacing (1)`: how many results have each code."""
    codes = Counter(code for warnings in of_each for code in {one["code"] for one in warnings})
    return ", ".join(f"{code} ({count:,})" for code, count in sorted(codes.items()))


def _varied_inputs(jobs: Sequence[Outcome]) -> dict[str, list[str]]:
    """The columns that tell jobs apart where their summaries do not."""

    def cell(value: float | str | None) -> str:
        return notation.significant(value) if isinstance(value, float | int) else value or ""

    inputs = [job["result"] and input_cells(job["result"]) for job in jobs]
    known = [one for one in inputs if one]
    varied = [name for name in varied_names(known) if name not in _IN_SUMMARY]
    return {
        name: [cell(one.get(name) if one else None) for one in inputs]
        for name in varied[:_MOST_EXTRA_COLUMNS]
    }
