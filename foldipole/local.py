"""Computing in this process, with no service."""

from functools import cached_property
from typing import Any

from foldipole.keywords import Request, build_request
from foldipole.result import Result, announce_warnings
from foldipole_models.documents import ResultDocument
from foldipole_models.keys import result_key
from foldipole_models.plans import Plan, View, plan_job
from foldipole_models.records import Record, decode_record, encode_record
from foldipole_models.rendering import point_columns, render_outline, render_result, rows_of
from foldipole_physics.solve import solve


def analyze(request: Request | None = None, /, **fields: Any) -> Result:
    """Compute one antenna here and now.

    Give a request as a dict or a JobRequest, or its fields as keywords, or both::

        analyze(length="λ/2.2", spacing="0.00615 wl", diameter="0.001 wl", frequency="10 MHz")

    Raises InputError or SolveError. Each of the result's warnings is also a FoldipoleWarning.
    """
    return announce_warnings(compute(plan_job(build_request(request, fields))))


def compute(plan: Plan) -> Result:
    # By way of the stored form, so that the answer is the service's to the last bit.
    record = decode_record(encode_record(result_key(plan.problem), solve(plan.problem)))
    return _StoredResult(record, plan.view, plan.label)


class _StoredResult(Result):
    """Gives arrays from a record's columns. A sweep's JSON takes a third as long as its solves."""

    def __init__(self, record: Record, view: View, label: str | None) -> None:
        super().__init__(render_outline(record, view), label=label)
        self._record, self._view = record, view

    @cached_property
    def document(self) -> ResultDocument:
        return render_result(self._record, self._view)

    def _values(self, name: str) -> list[Any]:
        record, rows = self._record, rows_of(self._record, self._view)
        columns = point_columns(record, self._view.reference_impedance)
        column = record["frequencies"] if name == "frequency_hz" else columns.get(name)
        if column is None:
            return super()._values(name)
        if len(column) == len(record["frequencies"]):
            return [column[row] for row in rows]
        parts = ((column[2 * row], column[2 * row + 1]) for row in rows)
        return [None if re is None or im is None else complex(re, im) for re, im in parts]
