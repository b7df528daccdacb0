"""Jobs and batches, each as the service last described it."""

import warnings
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, overload

from foldipole.display import summaries, tables
from foldipole.errors import FoldipoleError, FoldipoleWarning, JobCancelledError, SolveError
from foldipole.result import ROWS_SHOWN, FilePath, Result, announce_warnings, plot_together
from foldipole_models.results.documents import (
    PENDING,
    BatchDocument,
    Counts,
    JobDocument,
    JobError,
    ProgressDocument,
    Status,
)

if TYPE_CHECKING:
    import pandas as pd
    from matplotlib.figure import Figure


@dataclass(frozen=True, repr=False)
class _Snapshot:
    document: JobDocument | BatchDocument

    @property
    def id(self) -> str:
        return self.document["id"]

    @property
    def status(self) -> Status:
        return self.document["status"]

    @property
    def ended(self) -> bool:
        return self.status not in PENDING

    @property
    def label(self) -> str | None:
        return self.document["label"]


@dataclass(frozen=True, repr=False)
class Job(_Snapshot):
    """A snapshot of a job. `Client.job` and `Client.wait` give newer ones."""

    document: JobDocument

    @property
    def cached(self) -> bool:
        """Whether the job cost no solve of its own."""
        return self.document["cached"]

    @property
    def error(self) -> JobError | None:
        return self.document["error"]

    @property
    def progress(self) -> ProgressDocument | None:
        """`{stage, solves, fraction}`, while its solve runs and once that has taken a second."""
        return self.document.get("progress")

    def result(self) -> Result:
        """Raises SolveError if the job failed, and JobCancelledError if it was cancelled."""
        return announce_warnings(result_of(self))

    def __repr__(self) -> str:
        label = f", label={self.label!r}" if self.label else ""
        return f"Job(id={self.id!r}, status={self.status!r}{label})"


@dataclass(frozen=True, repr=False)
class Batch(_Snapshot):
    """A snapshot of a batch. `Client.batch` gives a newer one."""

    document: BatchDocument

    @property
    def total(self) -> int:
        return self.document["total"]

    @property
    def counts(self) -> Counts:
        return self.document["counts"]

    @property
    def finished(self) -> int:
        """How many of its jobs have ended."""
        return self.total - self.counts["queued"] - self.counts["running"]

    def __repr__(self) -> str:
        return f"Batch(id={self.id!r}, status={self.status!r}, {self.finished}/{self.total} ended)"


class BatchResults(Sequence[Result | None]):
    """A batch's results in the order sent, with None where a job has none; `jobs` says why."""

    def __init__(self, batch: Batch, jobs: list[Job]) -> None:
        self.batch = batch
        self.jobs = jobs

    @property
    def failures(self) -> dict[int, Job]:
        """The jobs that failed or were cancelled, by their place in the batch."""
        return {i: job for i, job in enumerate(self.jobs) if job.ended and self[i] is None}

    def to_dataframe(self) -> "pd.DataFrame":
        """A row for each point of each job, and one without numbers for each job that has none."""
        from foldipole.display.frames import batch_frame

        return batch_frame([job.document for job in self.jobs])

    def plot(self, path: FilePath | None = None) -> "Figure":
        """Draw the results on the same plots, as `foldipole.plot_together` does."""
        return plot_together(self, path)

    def __len__(self) -> int:
        return len(self.jobs)

    def __iter__(self) -> Iterator[Result | None]:
        return iter(self._results)

    @overload
    def __getitem__(self, index: int) -> Result | None: ...
    @overload
    def __getitem__(self, index: slice) -> list[Result | None]: ...
    def __getitem__(self, index: int | slice) -> Result | list[Result | None] | None:
        return self._results[index]

    def __repr__(self) -> str:
        return "\n".join([repr(self.batch), *tables.as_lines([self._table()])])

    def _repr_html_(self) -> str:
        return tables.as_html([self._table()])

    @cached_property
    def _results(self) -> list[Result | None]:
        return [result_of(job) if job.document["result"] else None for job in self.jobs]

    def _table(self) -> tables.Table:
        return summaries.batch_table([job.document for job in self.jobs]).shortened(ROWS_SHOWN)


def result_of(job: Job) -> Result:
    if document := job.document["result"]:
        return Result(document, label=job.label)
    if job.status == "cancelled":
        raise JobCancelledError(f"Job {job.id} was cancelled; submit it again for a result.")
    if job.error:
        raise SolveError(job.error["code"], job.error["message"])
    raise FoldipoleError(f"Job {job.id} is still {job.status}; wait for it first.")


def announce_batch(results: BatchResults) -> BatchResults:
    """Warn once of a batch's failures, and once of its results' warnings."""
    total, messages = len(results), []
    if failures := results.failures:
        index, job = next(iter(failures.items()))
        reason = job.error["message"] if job.error else job.status
        messages.append(
            f"{len(failures)} of {total} jobs have no result; see `failures`. Job {index}: {reason}"
        )
    if counted := summaries.counted_warnings(result.warnings for result in results if result):
        messages.append(f"Of {total} jobs, some have warnings: {counted}. See each `warnings`.")
    for message in messages:
        warnings.warn(message, FoldipoleWarning, stacklevel=3)
    return results
