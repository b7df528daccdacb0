"""Where a Result's numbers come from: its points, or the same as columns."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from foldipole_models.results.column_documents import column_from_document
from foldipole_models.results.documents import ResultDocument, reference_of
from foldipole_models.results.feed_documents import feed_from_document
from foldipole_models.results.points import Column, points_of
from foldipole_models.results.records import Record, decode_record, encode_record, model_of
from foldipole_models.results.rendering import render_columns
from foldipole_models.schema.keys import result_key
from foldipole_models.schema.views import View
from foldipole_physics.errors import FoldipoleError
from foldipole_physics.model import is_loop
from foldipole_physics.problem import AnyProblem, Problem
from foldipole_physics.solve import solve

# How far each way a sweep for an overlay goes. A Yagi is narrow, and slow to sweep beyond that.
_REACH, _YAGI_REACH, _POINTS = 0.15, 0.06, 121


class DocumentSource:
    def __init__(self, outline: ResultDocument) -> None:
        self.outline = outline  # all but the points may be read from it

    @cached_property
    def document(self) -> ResultDocument:
        return self.outline

    def values(self, name: str) -> Column:
        """One field of every point. A list has None for null."""
        values: list[Any] = [point.get(name) for point in self.document["points"]]
        return [complex(v["re"], v["im"]) if isinstance(v, dict) else v for v in values]


class ColumnSource(DocumentSource):
    """Reads columns, because a sweep's points take a third as long to make as its solves."""

    def __init__(self, result: ResultDocument) -> None:
        outline = result.copy()
        self._columns = outline.pop("columns")
        super().__init__(outline)

    @cached_property
    def document(self) -> ResultDocument:
        columns = {name: self.values(name) for name in self._columns}
        return {**self.outline, "points": points_of(columns)}

    def values(self, name: str) -> Column:
        if name not in self._columns:
            return [None] * self.outline["point_count"]
        return column_from_document(self._columns[name])


class RecordSource(ColumnSource):
    def __init__(self, record: Record, view: View) -> None:
        super().__init__(render_columns(record, view))


def source_of(result: ResultDocument) -> DocumentSource:
    return ColumnSource(result) if "columns" in result else DocumentSource(result)


def swept_for_overlay(result: ResultDocument, measured: Sequence[float]) -> ResultDocument:
    """The result, solved here over the measured band if it has only one point."""
    if len(result["points"]) > 1:
        return result
    model, centre = model_of(result), result["points"][0]["frequency_hz"]
    reach = centre * (_REACH if is_loop(model) and not model.antenna.elements else _YAGI_REACH)
    low, high = max(measured[0], centre - reach), min(measured[-1], centre + reach)
    if low >= high:
        return result
    problem = Problem(model=model, frequencies=tuple(np.linspace(low, high, _POINTS).tolist()))
    reference = reference_of(result)
    view = View(
        reference_impedance=reference.real,
        reference_reactance=reference.imag,
        feed=feed_from_document(result.get("feed", ())),
    )
    try:
        return solve_here(problem, view).document
    except FoldipoleError:
        return result


def solve_here(problem: AnyProblem, view: View) -> RecordSource:
    # By way of the stored form, so that the answer is the service's to the last bit.
    return RecordSource(decode_record(encode_record(result_key(problem), solve(problem))), view)
