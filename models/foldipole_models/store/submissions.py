"""Accepting jobs. Once a submission has returned, its jobs are on disk and will end."""

import json
import secrets
import time
from collections.abc import Collection, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from sqlalchemy import Connection, bindparam, func, insert, select, text

from foldipole_models.runtime.settings import Settings
from foldipole_models.schema.batches import weight_of
from foldipole_models.schema.keys import result_key
from foldipole_models.schema.plans import Plan
from foldipole_models.store import cache
from foldipole_models.store.answers import find_answers, shape_of
from foldipole_models.store.database import BULK_ROWS, Database
from foldipole_models.store.errors import ConflictError, QuotaError
from foldipole_models.store.queue import encode_problem, priority_of
from foldipole_models.store.statements import among, gather, gathered, insert_rows
from foldipole_models.store.tables import IS_PENDING, batches, jobs, receipts, solves
from foldipole_models.store.users import User
from foldipole_models.store.view_text import encode_view
from foldipole_physics.cost import estimate_seconds
from foldipole_physics.errors import InputError

_QUOTA_RETRY_SECONDS = 5

_PENDING_WORK = select(func.count(), func.coalesce(func.sum(jobs.c.cost), 0.0)).where(
    jobs.c.user_id == bindparam("user_id"), text(IS_PENDING)
)
_SOLVES = select(solves.c.key).where(among(solves.c.key))
_UNDER_WAY = gathered(_SOLVES)
_RUNNING = gathered(_SOLVES.where(solves.c.claimed_at.is_not(None)))
_RECEIPT = select(receipts.c.request_hash, receipts.c.public_id).where(
    receipts.c.user_id == bindparam("user_id"), receipts.c.key_hash == bindparam("key_hash")
)


@dataclass(frozen=True, slots=True)
class Entry:
    """A job that is ready to be stored."""

    plan: Plan
    request: str
    key: str
    shape: str | None
    cost: float

    @classmethod
    def of(cls, plan: Plan, request: Any) -> "Entry":
        problem = plan.problem
        return cls(
            plan,
            json.dumps(request),
            result_key(problem),
            shape_of(problem),
            estimate_seconds(problem),
        )


@dataclass(frozen=True, slots=True)
class Receipt:
    """An Idempotency-Key and the request that it came with, both hashed."""

    key_hash: str
    request_hash: str


@dataclass(frozen=True, kw_only=True, slots=True)
class Submission:
    user: User
    entries: Sequence[Entry]
    is_batch: bool = False
    listed: bool = True
    label: str | None = None
    receipt: Receipt | None = None


@dataclass(frozen=True, slots=True)
class Accepted:
    """The job's or batch's id. The counts are zero when an earlier submission was repeated."""

    public_id: str
    jobs: int = 0
    new_solves: int = 0
    has_queued: bool = False

    @property
    def cached(self) -> int:
        return self.jobs - self.new_solves


@dataclass(frozen=True, slots=True)
class _Rows:
    """A submission as it will be stored, made ready before any lock is taken."""

    jobs: list[dict[str, Any]]
    solves: list[dict[str, Any]]


def submit(database: Database, submission: Submission, settings: Settings) -> Accepted:
    """Store every job of the submission in one transaction, or none of them."""
    user, is_bulk = submission.user, len(submission.entries) > BULK_ROWS
    problems = {entry.key: entry.plan.problem for entry in submission.entries}
    answered = find_answers(database, problems, {e.key: e.shape for e in submission.entries})
    while True:
        rows = _prepare(database, submission, answered)
        # A user's submissions go one at a time, which keeps their quota and receipts exact.
        with database.write(lock=f"user {user.id}", bulk=is_bulk) as connection:
            if earlier := _repeated(connection, user, submission.receipt):
                return earlier
            pinned = cache.pin_results(connection, answered)
            if pinned == answered:
                if waiting := [entry for entry in submission.entries if entry.key not in answered]:
                    _check_quota(connection, user, waiting, settings)
                return _store(connection, submission, rows)
        # The others have been pruned since the look above.
        answered = pinned


def find_repeated(database: Database, user: User, receipt: Receipt | None) -> Accepted | None:
    """What this request made when it was first sent, without the cost of planning it again."""
    if receipt is None:
        return None
    with database.read() as connection:
        return _repeated(connection, user, receipt)


def _repeated(connection: Connection, user: User, receipt: Receipt | None) -> Accepted | None:
    if receipt is None:
        return None
    row = connection.execute(_RECEIPT, {"user_id": user.id, "key_hash": receipt.key_hash}).first()
    if row and row.request_hash != receipt.request_hash:
        raise ConflictError("this Idempotency-Key was used for a different request; send a new key")
    return Accepted(row.public_id) if row else None


def _check_quota(
    connection: Connection, user: User, waiting: Sequence[Entry], settings: Settings
) -> None:
    most_jobs, most_seconds = settings.max_pending_jobs, settings.max_pending_seconds
    count, seconds = connection.execute(_PENDING_WORK, {"user_id": user.id}).one()
    asked = sum(entry.cost for entry in waiting)
    if count + len(waiting) <= most_jobs and seconds + asked <= most_seconds:
        return
    limit = f"one user may have {most_jobs:,} jobs and {most_seconds:,.0f} s of solving queued"
    request = f"{len(waiting):,} jobs and an estimated {asked:,.3g} s"
    if len(waiting) > most_jobs or asked > most_seconds:
        raise InputError.at("jobs", f"would queue {request}, but {limit}; send fewer at a time")
    raise QuotaError(
        f"you have {count:,} jobs and {seconds:,.3g} s queued, and this adds {request}, "
        f"but {limit}; wait for some to finish, or cancel them",
        _QUOTA_RETRY_SECONDS,
    )


def _prepare(database: Database, submission: Submission, answered: set[str]) -> _Rows:
    unsolved = {entry.key: entry for entry in submission.entries if entry.key not in answered}
    under_way, running = _solves_of_others(database, unsolved)
    now, user_id, job_rows = time.time(), submission.user.id, []
    for index, entry in enumerate(submission.entries):
        is_answered, is_running = entry.key in answered, entry.key in running
        view = entry.plan.view
        job_rows.append(
            {
                "public_id": secrets.token_hex(16),
                "user_id": user_id,
                "batch_id": None,
                "batch_index": index if submission.is_batch else None,
                "status": "succeeded" if is_answered else "running" if is_running else "queued",
                "cached": is_answered or entry.key in under_way,
                "result_key": entry.key,
                "cost": entry.cost,
                "weight": weight_of(entry.plan),
                "reference_impedance": view.reference_impedance.real,
                "created_at": now,
                "started_at": now if is_running else None,
                "finished_at": now if is_answered else None,
                "label": entry.plan.label,
                "view": encode_view(view),
                "request": entry.request,
                "listed": submission.listed,
            }
        )
        under_way.add(entry.key)
    # Even a problem that is under way gets a row, because the other may go before this commits.
    solve_rows = [
        {
            "key": key,
            "user_id": user_id,
            "priority": int(priority_of(entry.cost, in_batch=submission.is_batch)),
            "cost": entry.cost,
            "attempts": 0,
            "problem": encode_problem(entry.plan.problem),
        }
        for key, entry in unsolved.items()
    ]
    return _Rows(job_rows, solve_rows)


def _solves_of_others(database: Database, keys: Collection[str]) -> tuple[set[str], set[str]]:
    """The keys that are in the queue already, and those of them that are being solved."""
    if not keys:
        return set(), set()
    with database.read() as connection:
        under_way = gather(connection, _UNDER_WAY, {"keys": keys})
        running = under_way and gather(connection, _RUNNING, {"keys": under_way})
    return set(under_way), set(running)


def _store(connection: Connection, submission: Submission, rows: _Rows) -> Accepted:
    public_id = secrets.token_hex(16) if submission.is_batch else rows.jobs[0]["public_id"]
    made = {
        "public_id": public_id,
        "user_id": submission.user.id,
        "created_at": rows.jobs[0]["created_at"],
    }
    if submission.is_batch:
        batch = insert(batches).values(**made, label=submission.label)
        batch_id = connection.execute(batch.returning(batches.c.id)).scalar_one()
        for job in rows.jobs:
            job["batch_id"] = batch_id
    insert_rows(connection, solves, rows.solves)
    insert_rows(connection, jobs, rows.jobs)
    if submission.receipt:
        insert_rows(connection, receipts, [made | asdict(submission.receipt)])
    new_solves = sum(not job["cached"] for job in rows.jobs)
    return Accepted(public_id, len(rows.jobs), new_solves, has_queued=bool(rows.solves))
