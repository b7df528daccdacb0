"""Reading and cancelling jobs. Every query here is confined to what its user may see."""

import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

import orjson
from sqlalchemy import ColumnElement, Connection, Select, bindparam, select, true, update

from foldipole_models.results.documents import (
    JobDocument,
    JobError,
    ProgressDocument,
    ResultDocument,
    Status,
)
from foldipole_models.results.records import Record, decode_record
from foldipole_models.results.rendering import render_result
from foldipole_models.schema.views import View
from foldipole_models.store.cache import load_records
from foldipole_models.store.database import BULK_ROWS, Database
from foldipole_models.store.endings import Ended, drop_unwanted
from foldipole_models.store.errors import MissingError
from foldipole_models.store.leases import QUIET_SECONDS, read_progress
from foldipole_models.store.paging import AnyRow, Page, cut_page, read_cursor
from foldipole_models.store.statements import gather, gathered
from foldipole_models.store.tables import batches, jobs, results, users
from foldipole_models.store.users import User
from foldipole_models.store.view_text import decode_view

Render = Callable[[Record, View], ResultDocument]
JobQuery = Select[*tuple[Any, ...]]

JOB_ROWS: JobQuery = (
    select(jobs, users.c.name.label("user"), batches.c.public_id.label("batch_public_id"))
    .join(users, users.c.id == jobs.c.user_id)
    .outerjoin(batches, batches.c.id == jobs.c.batch_id)
)
_BY_ID = jobs.c.public_id == bindparam("public_id")
_JOB = (
    JOB_ROWS.add_columns(results.c.record)
    .outerjoin(results, (results.c.key == jobs.c.result_key) & (jobs.c.status == "succeeded"))
    .where(_BY_ID)
)


@dataclass(frozen=True, kw_only=True, slots=True)
class JobFilter:
    status: Status | None = None
    batched: bool | None = None
    mine: bool = False
    include_unlisted: bool = False


def get_job(
    database: Database, user: User, public_id: str, render: Render = render_result
) -> JobDocument:
    with database.read() as connection:
        row = owned(connection.execute(_JOB, {"public_id": public_id}).first(), user, "job")
        progress = _progress(connection, [row])
    return _document(row, decode_record(row.record) if row.record else None, render, progress)


def list_jobs(
    database: Database, user: User, only: JobFilter, limit: int, cursor: str | None, render: Render
) -> Page[JobDocument]:
    """Newest first."""
    query = JOB_ROWS.where(visible(jobs.c.user_id, user, mine=only.mine))
    if not only.include_unlisted:
        query = query.where(jobs.c.listed)
    if only.status:
        query = query.where(jobs.c.status == only.status)
    if only.batched is not None:
        query = query.where(
            jobs.c.batch_id.is_not(None) if only.batched else jobs.c.batch_id.is_(None)
        )
    if cursor:
        query = query.where(jobs.c.id < read_cursor(cursor, int)[0])
    with database.read() as connection:
        return job_page(connection, query.order_by(jobs.c.id.desc()), limit, render)


def cancel_job(database: Database, user: User, public_id: str) -> Ended:
    with database.read() as connection:
        row = connection.execute(JOB_ROWS.where(_BY_ID), {"public_id": public_id}).first()
    job = owned(row, user, "job")
    return cancel_where(database, jobs.c.id == job.id, job.batch_public_id)


def cancel_where(database: Database, chosen: ColumnElement[bool], batch: str | None) -> Ended:
    """Cancel a job or all of a batch's. A solve goes on while any other job waits for it."""
    pending, now = (chosen, jobs.c.finished_at.is_(None)), time.time()
    with database.read() as connection:
        keys = gather(connection, gathered(select(jobs.c.result_key).where(*pending)), {})
    if not keys:
        return Ended()
    cancelled = select(jobs.c.public_id).where(
        chosen, jobs.c.status == "cancelled", jobs.c.finished_at == now
    )
    # This alone waits for jobs' rows, so two cancellations of one batch could deadlock.
    with database.write(lock=batch, bulk=len(keys) > BULK_ROWS) as connection:
        connection.execute(update(jobs).where(*pending).values(status="cancelled", finished_at=now))
        drop_unwanted(connection, keys)
        ids = gather(connection, gathered(cancelled), {})
    return Ended(ids, [batch] if batch and ids else [])


def job_page(
    connection: Connection, query: JobQuery, limit: int, render: Render
) -> Page[JobDocument]:
    # Sizes come first, so that only the requests and results that fit the page are loaded.
    sizes = query.with_only_columns(jobs.c.id, jobs.c.weight).limit(limit + 1)
    page = cut_page(connection.execute(sizes).all(), limit, lambda row: [row.id])
    ids = [row.id for row in page.items]
    rows = {row.id: row for row in connection.execute(JOB_ROWS.where(jobs.c.id.in_(ids)))}
    solved = {row.result_key for row in rows.values() if row.status == "succeeded"}
    records = load_records(connection, solved)
    progress = _progress(connection, rows.values())
    return Page(
        [
            _document(
                row,
                records[row.result_key] if row.status == "succeeded" else None,
                render,
                progress,
            )
            for row in map(rows.get, ids)
            # One that was pruned meanwhile is left out, perhaps with its result.
            if row and (row.status != "succeeded" or row.result_key in records)
        ],
        page.next,
    )


def owned(row: AnyRow | None, user: User, noun: str) -> AnyRow:
    """Someone else's row is refused in the same words as a missing one."""
    if row is None or not (user.admin or row.user_id == user.id):
        raise MissingError(f"you have no {noun} with this id")
    return row


def visible(owner: ColumnElement[int], user: User, *, mine: bool) -> ColumnElement[bool]:
    return true() if user.admin and not mine else owner == user.id


@lru_cache(maxsize=8)  # the jobs of a batch share their times
def timestamp(seconds: float) -> str:
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="milliseconds")[:-6] + "Z"


def _view(job: AnyRow) -> View:
    if job.view is not None:
        return decode_view(job.view)
    order = tuple(orjson.loads(job.point_order)) if job.point_order else None
    return View(reference_impedance=job.reference_impedance, order=order)


def _progress(connection: Connection, rows: Iterable[AnyRow]) -> Mapping[str, ProgressDocument]:
    """A new job has none to look for, unless it shares a solve that was under way."""
    new = time.time() - QUIET_SECONDS
    running = (row for row in rows if row.status == "running")
    keys = {row.result_key for row in running if row.cached or row.created_at < new}
    return read_progress(connection, keys) if keys else {}


def _document(
    row: AnyRow, record: Record | None, render: Render, progress: Mapping[str, ProgressDocument]
) -> JobDocument:
    job = row._mapping
    view = _view(row)
    error = None
    if job["error_code"]:
        error = JobError(code=job["error_code"], message=job["error_message"])
    return {
        "id": job["public_id"],
        "status": job["status"],
        "cached": job["cached"] and record is not None,
        "progress": progress.get(job["result_key"]) if job["status"] == "running" else None,
        "error": error,
        "result": render(record, view) if record else None,
        "label": job["label"],
        "request": orjson.loads(job["request"]),
        "user": job["user"],
        "batch_id": job["batch_public_id"],
        "batch_index": job["batch_index"],
        "created_at": timestamp(job["created_at"]),
        "started_at": timestamp(job["started_at"]) if job["started_at"] else None,
        "finished_at": timestamp(job["finished_at"]) if job["finished_at"] else None,
    }
