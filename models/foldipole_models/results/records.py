"""A result as it is stored: whole, in columns, and free of any reference impedance.

A record needs no formula to be read, so it still opens after the model has changed.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any, Final, NotRequired, TypedDict, cast

import numpy as np
import orjson

from foldipole_models.results.antenna_document import antenna_document, antenna_from_document
from foldipole_models.results.columns import MODE_COLUMNS, MODE_CONSTANTS
from foldipole_models.results.compact import dump_compact, load_compact
from foldipole_models.results.currents_document import currents_document
from foldipole_models.results.documents import JobError, ResultHead, TuningDocument
from foldipole_models.schema.keys import describe_versions, geometry_key
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.errors import InputError, SolveError
from foldipole_physics.method_names import MethodName
from foldipole_physics.methods.registry import mesh_of, method_of
from foldipole_physics.model import AnyModel, Model
from foldipole_physics.solution import Analysis, Comparison, Samples, Solution
from foldipole_physics.warning import ResultWarning
from foldipole_physics.wires.pattern import Pattern

RECORD_FORMAT: Final = 1
_SOURCE = "admittance_at_source_"

# A complex column alternates real and imaginary parts. What is not finite comes back as NaN.
StoredColumn = Reals


class Solves(TypedDict):
    """An engine's part of an answer, from which formulas give the rest."""

    engine: str
    error_bound: float
    interpolated: list[bool]
    columns: dict[str, StoredColumn]


class ComparisonRecord(TypedDict):
    method: MethodName
    z_in: StoredColumn
    model_error: StoredColumn
    warnings: list[ResultWarning]
    refusal: str | None
    solves: NotRequired[Solves]  # of another method than the result's own


class Record(TypedDict):
    format: int
    versions: str  # of the engines and methods, as in its key
    head: ResultHead
    frequencies: list[float]
    interpolated: list[bool]
    columns: dict[str, StoredColumn]
    patterns: list[dict[str, Any]] | None
    comparison: list[ComparisonRecord] | None


def encode_record(key: str, solution: Solution) -> bytes:
    """As JSON, which is the quickest to make."""
    return orjson.dumps(_record(key, solution), option=orjson.OPT_SERIALIZE_NUMPY)


def pack_record(key: str, solution: Solution) -> bytes:
    """The same record in the least room, for storing."""
    return dump_compact(_record(key, solution), len(solution.analysis.samples.frequencies))


def decode_record(content: bytes) -> Record:
    record = cast(Record, load_compact(content))
    record["frequencies"] = np.asarray(record["frequencies"]).tolist()
    _make_arrays(record["columns"], record["columns"])
    for compared in record["comparison"] or ():
        _make_arrays(compared, ("z_in", "model_error"))
        if solves := compared.get("solves"):
            _make_arrays(solves["columns"], solves["columns"])
    if "versions" not in record:
        _complete_first_format(record)
    return record


def model_of(result: ResultHead) -> AnyModel:
    """What was solved for a result, after any tuning."""
    solver = result["solver"]
    return Model(
        antenna=antenna_from_document(result["antenna"]),
        method=result["method"],
        # A client may hold a result from a service too old to say.
        segments=None if solver.get("default_segments") else solver["segments"],
        element_segments=solver["element_segments"],
    )


def complexes(column: StoredColumn) -> Complexes:
    return column.view(np.complex128)


def solves_of(record: Record) -> Solves:
    solver = record["head"]["solver"]
    return Solves(
        engine=solver["engine"],
        error_bound=solver["error_bound"],
        interpolated=record["interpolated"],
        columns=record["columns"],
    )


def samples_of(
    solves: Solves, rows: Sequence[int], frequencies: Reals, patterns: list[dict[str, Any]] | None
) -> Samples:
    """Some rows of stored solves, as samples at `frequencies`."""

    def picked(name: str, width: int = 1) -> Reals:
        return solves["columns"][name].reshape(-1, width)[list(rows)].ravel()

    interpolated = np.array([solves["interpolated"][row] for row in rows])
    return Samples(
        engine=solves["engine"],
        frequencies=frequencies,
        admittance=picked("nec_admittance", 2).view(complex),
        loss_conductance=picked("nec_loss_conductance"),
        average_gain=picked("nec_average_gain"),
        interpolated=interpolated,
        patterns=tuple(Pattern(**patterns[row]) for row in rows) if patterns else None,
        other_admittances=tuple(
            picked(name, 2).view(complex) for name in source_columns(solves["columns"])
        ),
        error_bound=solves["error_bound"] if interpolated.any() else 0.0,
    )


def source_columns(columns: Mapping[str, StoredColumn]) -> list[str]:
    """The names of the admittances at the sources after the first, in their order."""
    count = sum(name.startswith(_SOURCE) for name in columns)
    return [f"{_SOURCE}{number + 2}" for number in range(count)]


def job_error(error: InputError | SolveError) -> JobError:
    """Why a solve left no result, as its job says it."""
    code = error.code if isinstance(error, SolveError) else "invalid_input"
    return {"code": code, "message": str(error)}


def _record(key: str, solution: Solution) -> dict[str, Any]:
    analysis, samples = solution.analysis, solution.analysis.samples
    columns: dict[str, Reals | Complexes] = {
        "z_in": analysis.z_in,
        "y_in": analysis.y_in,
        "efficiency": analysis.efficiency,
        "model_error": analysis.model_error,
        **_sample_columns(samples),
    }
    if samples.gains:
        columns |= samples.gains._asdict()
    if analysis.modes:
        columns |= {name: getattr(analysis.modes, name) for name in MODE_COLUMNS}
    comparison = [_comparison(compared, analysis) for compared in solution.comparisons]
    model = analysis.model
    return {
        "format": RECORD_FORMAT,
        "versions": describe_versions(model.method, model.antenna.ground, compare=bool(comparison)),
        "head": _head(key, solution),
        "frequencies": _flat(samples.frequencies),
        "interpolated": samples.interpolated.tolist(),
        "columns": {name: _flat(values) for name, values in columns.items()},
        "patterns": samples.patterns and [asdict(pattern) for pattern in samples.patterns],
        "comparison": comparison or None,
    }


def _head(key: str, solution: Solution) -> dict[str, Any]:
    analysis, outcome = solution.analysis, solution.tuning
    model, modes = analysis.model, analysis.modes
    tuning = None
    if outcome:
        tuning = TuningDocument(
            goal=outcome.goal,
            reached=outcome.reached,
            message=outcome.message,
            wire_length_m=outcome.wire_length,
        )
    return {
        "id": key,
        "geometry_key": geometry_key(model.antenna),
        "method": model.method,
        "antenna": antenna_document(model.antenna),
        **{key: modes and getattr(modes, name) for key, name in MODE_CONSTANTS.items()},
        **({"currents": currents_document(solution.currents)} if solution.currents else {}),
        "tuning": tuning,
        "warnings": list(analysis.warnings),
        "solver": {
            "engine": analysis.samples.engine,
            "model_version": method_of(model).version.number,
            "segments": mesh_of(model).fed.segments,
            "default_segments": _has_default_segments(model),
            "element_segments": model.element_segments,
            "nec_solves": solution.nec_solves,
            "error_bound": analysis.samples.error_bound,
        },
    }


def _comparison(compared: Comparison, main: Analysis) -> dict[str, Any]:
    analysis = compared.analysis
    stored: dict[str, Any] = {
        "method": compared.method,
        "z_in": _flat(analysis.z_in) if analysis else [],
        "model_error": _flat(analysis.model_error) if analysis else [],
        "warnings": analysis.warnings if analysis else [],
        "refusal": compared.refusal,
    }
    if analysis and compared.method != main.model.method:
        samples = analysis.samples
        stored["solves"] = {
            "engine": samples.engine,
            "error_bound": samples.error_bound,
            "interpolated": samples.interpolated.tolist(),
            "columns": {name: _flat(values) for name, values in _sample_columns(samples).items()},
        }
    return stored


def _sample_columns(samples: Samples) -> dict[str, Reals | Complexes]:
    return {
        "nec_admittance": samples.admittance,
        "nec_loss_conductance": samples.loss_conductance,
        "nec_average_gain": samples.average_gain,
        **{f"{_SOURCE}{n}": one for n, one in enumerate(samples.other_admittances, 2)},
    }


def _has_default_segments(model: AnyModel) -> bool:
    if model.segments is None:
        return True
    return model.segments == mesh_of(replace(model, segments=None)).fed.segments


def _make_arrays(holder: Any, names: Iterable[str]) -> None:
    """Short columns are stored as JSON's lists."""
    for name in names:
        holder[name] = np.asarray(holder[name], np.float64)


def _complete_first_format(record: Record) -> None:
    """Add what the first release did not store."""
    solver = record["head"]["solver"]
    record["versions"] = f"{solver['engine']};{solver['model_version']}"
    solver["default_segments"] = _has_default_segments(model_of(record["head"]))


def _flat(values: Reals | Complexes) -> Reals:
    # Adding zero turns −0.0 into 0.0.
    return (values + 0.0).view(np.float64)
