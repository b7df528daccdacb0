"""A stored record as the result that users read, against their reference impedance."""

from bisect import bisect_left
from collections.abc import Sequence
from math import isfinite
from typing import Any, Literal, cast

import numpy as np

from foldipole_models.documents import (
    BandwidthDocument,
    ComparisonDocument,
    Complex,
    Notice,
    PointDocument,
    ResultDocument,
    SolverDocument,
    SweepDocument,
)
from foldipole_models.plans import View
from foldipole_models.records import MODE_COLUMNS, Column, ComparisonRecord, Record, complexes
from foldipole_physics import match
from foldipole_physics.band import summarise_band
from foldipole_physics.solution import Reals
from foldipole_physics.version import ENGINE, MODEL_VERSION


def render_result(record: Record, view: View) -> ResultDocument:
    head, reference = record["head"], view.reference_impedance
    rows: Sequence[int] = view.order or range(len(record["frequencies"]))
    errors = record["columns"]["model_error"]
    outdated = _outdated_notice(head["solver"])
    comparison = [_comparison(record, one, rows, reference) for one in record["comparison"] or ()]
    return {
        **head,
        "warnings": head["warnings"] + outdated,
        "reference_impedance_ohm": reference,
        "model_error": None if None in errors else max(cast(list[float], errors)),
        "outdated": bool(outdated),
        "point_count": len(rows),
        "points": _points(record, rows, reference),
        "sweep": _sweep(record, reference) if len(record["frequencies"]) > 1 else None,
        "comparison": comparison or None,
    }


def render_brief(record: Record, view: View, frequency: float | None = None) -> ResultDocument:
    """The result with one point only: the nearest to `frequency`, or the middle one."""
    frequencies = record["frequencies"]
    row = len(frequencies) // 2
    if frequency is not None:
        above = min(bisect_left(frequencies, frequency), len(frequencies) - 1)
        row = min(max(above - 1, 0), above, key=lambda i: abs(frequencies[i] - frequency))
    result = render_result(record, View(reference_impedance=view.reference_impedance, order=(row,)))
    result["point_count"] = len(view.order or frequencies)
    return result


def _points(record: Record, rows: Sequence[int], reference: float) -> list[PointDocument]:
    columns = record["columns"]
    z_in = complexes(columns["z_in"])
    gamma = match.reflection(z_in, reference)
    gammas = gamma.view(np.float64).tolist()
    vswr, return_loss = _listed(match.vswr(z_in, reference)), _listed(match.return_loss_db(gamma))
    absent: Column = [None] * (2 * len(z_in))
    named = [(name, columns.get(name, absent)) for name in ("z_in", "y_in", *MODE_COLUMNS)]
    points = []
    for row in rows:
        point: dict[str, Any] = {"frequency_hz": record["frequencies"][row]}
        for name, column in named:
            point[name] = _complex(column, row)
        point["i_in"] = point["y_in"]
        point["line_mode"] = _line_mode(point["z_line"]) if "z_line" in columns else None
        point["gamma"] = _complex(gammas, row)
        point["vswr"] = vswr[row]
        point["return_loss_db"] = return_loss[row]
        point["efficiency"] = columns["efficiency"][row]
        point["model_error"] = columns["model_error"][row]
        point["interpolated"] = record["interpolated"][row]
        if record["patterns"]:
            pattern = dict(record["patterns"][row])
            point["gain_dbi"] = pattern.pop("gain_dbi")
            point["front_to_back_db"] = pattern.pop("front_to_back_db")
            point["pattern"] = pattern
        points.append(point)
    return cast(list[PointDocument], points)


def _line_mode(z_line: Complex | None) -> Literal["inductive", "capacitive", "open", "short"]:
    if z_line is None:
        return "open"
    if z_line["im"] == 0:
        return "short"
    return "inductive" if z_line["im"] > 0 else "capacitive"


def _sweep(record: Record, reference: float) -> SweepDocument:
    summary = summarise_band(
        np.array(record["frequencies"]), complexes(record["columns"]["z_in"]), reference
    )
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
    record: Record, compared: ComparisonRecord, rows: Sequence[int], reference: float
) -> ComparisonDocument:
    vswr = _listed(match.vswr(complexes(compared["z_in"]), reference))
    return {
        "method": compared["method"],
        "points": [
            {
                "frequency_hz": record["frequencies"][row],
                "z_in": cast(Complex, _complex(compared["z_in"], row)),
                "vswr": vswr[row],
                "model_error": compared["model_error"][row],
            }
            for row in (rows if vswr else ())
        ],
        "warnings": compared["warnings"],
        "refusal": compared["refusal"],
    }


def _outdated_notice(solver: SolverDocument) -> list[Notice]:
    if (solver["engine"], solver["model_version"]) == (ENGINE, MODEL_VERSION):
        return []
    message = (
        f"Computed with {solver['engine']} and model version {solver['model_version']}. This "
        f"service has {ENGINE} and version {MODEL_VERSION}: submit it again for a current answer."
    )
    return [{"code": "outdated_result", "message": message}]


def _complex(column: Column, row: int) -> Complex | None:
    real, imaginary = column[2 * row], column[2 * row + 1]
    if real is None or imaginary is None:
        return None
    # Adding zero turns −0.0 into 0.0.
    return {"re": real + 0.0, "im": imaginary + 0.0}


def _finite(value: float) -> float | None:
    return value if isfinite(value) else None


def _listed(values: Reals) -> Column:
    return [_finite(value) for value in values.tolist()]
