"""Reading and cancelling batches. A batch's state is only ever that of its jobs."""

from typing import cast, get_args

from sqlalchemy import Connection, bindparam, func, select

from foldipole_models.results.documents import BatchDocument, Counts, JobDocument, Status
from foldipole_models.store.database import Database
from foldipole_models.store.endings import Ended
from foldipole_models.store.jobs import (
    JOB_ROWS,
    Render,
    cancel_where,
    job_page,
    owned,
    timestamp,
    visible,
)
from foldipole_models.store.paging import AnyRow, Page, cut_page, read_cursor
from foldipole_models.store.tables import batches, jobs, users
from foldipole_models.store.users import User

_ROWS = select(batches, users.c.name.label("user")).join(users, users.c.id == batches.c.user_id)
_BATCH = _ROWS.where(batches.c.public_id == bindparam("public_id"))
_IN_BATCH = jobs.c.batch_id == bindparam("batch_id")
_COUNTS = select(jobs.c.status, func.count()).where(_IN_BATCH).group_by(jobs.c.status)
# Jobs end roughly in order, so the search from the back stops at once while the batch runs.
_LAST_PENDING = (
    select(jobs.c.id)
    .where(_IN_BATCH, jobs.c.finished_at.is_(None))
    .order_by(jobs.c.batch_index.desc())
    .limit(1)
)


def get_batch(database: Database, user: User, public_id: str) -> BatchDocument:
    with database.read() as connection:
        return _document(connection, _find(connection, user, public_id))


def batch_has_ended(database: Database, user: User, public_id: str) -> bool:
    with database.read() as connection:
        batch = _find(connection, user, public_id)
        return connection.scalar(_LAST_PENDING, {"batch_id": batch.id}) is None


def list_batches(
    database: Database, user: User, limit: int, cursor: str | None, *, mine: bool
) -> Page[BatchDocument]:
    """Newest first."""
    query = _ROWS.where(visible(batches.c.user_id, user, mine=mine))
    if cursor:
        query = query.where(batches.c.id < read_cursor(cursor, int)[0])
    with database.read() as connection:
        rows = connection.execute(query.order_by(batches.c.id.desc()).limit(limit + 1)).all()
        page = cut_page(rows, limit, lambda row: [row.id])
        return Page([_document(connection, row) for row in page.items], page.next)


def list_batch_jobs(
    database: Database, user: User, public_id: str, limit: int, cursor: str | None, render: Render
) -> Page[JobDocument]:
    """In the order sent."""
    with database.read() as connection:
        query = JOB_ROWS.where(jobs.c.batch_id == _find(connection, user, public_id).id)
        if cursor:
            last = jobs.alias()
            resume = select(last.c.batch_index).where(last.c.id == read_cursor(cursor, int)[0])
            query = query.where(jobs.c.batch_index > resume.scalar_subquery())
        return job_page(connection, query.order_by(jobs.c.batch_index), limit, render)


def cancel_batch(database: Database, user: User, public_id: str) -> Ended:
    with database.read() as connection:
        batch = _find(connection, user, public_id)
    return cancel_where(database, jobs.c.batch_id == batch.id, public_id)


def _find(connection: Connection, user: User, public_id: str) -> AnyRow:
    return owned(connection.execute(_BATCH, {"public_id": public_id}).first(), user, "batch")


def _document(connection: Connection, batch: AnyRow) -> BatchDocument:
    found = dict(connection.execute(_COUNTS, {"batch_id": batch.id}).all())
    counts = cast(Counts, {status: found.get(status, 0) for status in get_args(Status)})
    total = sum(found.values())
    return {
        "id": batch.public_id,
        "status": _status(counts, total),
        "total": total,
        "counts": counts,
        "label": batch.label,
        "user": batch.user,
        "created_at": timestamp(batch.created_at),
    }


def _status(counts: Counts, total: int) -> Status:
    if counts["queued"] == total:
        return "queued"
    if counts["queued"] or counts["running"]:
        return "running"
    if counts["failed"]:
        return "failed"
    return "cancelled" if counts["cancelled"] else "succeeded"
