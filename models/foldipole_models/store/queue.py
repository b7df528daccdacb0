"""The queue of solves: whose turn it is, and how a claimed group ends.

Users take turns. Each worker also has one process in reserve for quick single jobs, so that these
never wait behind long solves. Equal solves from several submissions are claimed as one.
"""

import random
import secrets
import time
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum

from pydantic import TypeAdapter
from sqlalchemy import Connection, bindparam, func, select, update

from foldipole_models.results.documents import JobError
from foldipole_models.store import cache
from foldipole_models.store.database import Database
from foldipole_models.store.endings import (
    CLAIMED_KEYS,
    IN_CLAIM,
    UPDATE_WAITING_JOBS,
    WANTED_KEYS,
    Ended,
    drop_unwanted,
    end_jobs,
    requeue,
)
from foldipole_models.store.paging import AnyRow
from foldipole_models.store.statements import Values, among, gather, gathered, unlocked
from foldipole_models.store.tables import jobs, solves, users, workers
from foldipole_physics.problem import AnyProblem

QUICK_SECONDS = 1.0
# Long enough to spread the cost of the transactions, short enough to keep turns brief.
GROUP_SECONDS = 0.08
MAX_GROUP = 200
# The end of a queue is shared among the processes, in groups no shorter than this.
_SHORTEST_SHARE_SECONDS = 0.02

_LONGEST_BACKOFF_SECONDS = 0.02


class Priority(IntEnum):
    QUICK = 0
    SINGLE = 1
    BATCH = 2


@dataclass(frozen=True, slots=True)
class Claim:
    """What one process is to solve. `needs_help`: more is queued, and a peer is idle."""

    token: str
    problems: Mapping[str, bytes]
    needs_help: bool


_PROBLEM = TypeAdapter(AnyProblem)
_IS_CLAIMED = solves.c.claim.is_not(None)

_PROCESSES = select(workers.c.processes).where(
    workers.c.id == bindparam("worker_id"), ~workers.c.draining
)
_CLAIMS = (
    select(solves.c.claim, solves.c.user_id, solves.c.worker_id, solves.c.pid)
    .where(_IS_CLAIMED)
    .distinct()
)
_QUEUED = (
    select(solves.c.id, solves.c.key, solves.c.cost, solves.c.attempts, solves.c.priority)
    .where(solves.c.claim.is_(None), solves.c.key.not_in(CLAIMED_KEYS))
    .order_by(solves.c.priority, solves.c.id)
)
_IS_ELIGIBLE = solves.c.priority <= bindparam("priority")
_WAITING_USERS = (
    select(users.c.id)
    .where(
        _QUEUED.with_only_columns(solves.c.id)
        .where(solves.c.user_id == users.c.id, _IS_ELIGIBLE)
        .limit(1)
        .scalar_subquery()
        .is_not(None)
    )
    .order_by(users.c.served_at)
)
_OF_USER = _QUEUED.where(solves.c.user_id == bindparam("user_id"))
_FIRST = _OF_USER.where(_IS_ELIGIBLE).limit(1).with_for_update(skip_locked=True, key_share=True)
_FOLLOWING = _OF_USER.where(
    solves.c.priority == bindparam("priority"), solves.c.id > bindparam("first")
).limit(bindparam("most"))
_FOLLOWING_UNLOCKED = _FOLLOWING.with_for_update(skip_locked=True, key_share=True)
_TAKE = (
    update(solves)
    # Testing `claim` here would tempt the planner to read the whole index of queued solves.
    .where(unlocked(solves, among(solves.c.key), solves.c.claimed_at.is_(None)))
    .values(
        claim=bindparam("token"),
        worker_id=bindparam("worker"),
        pid=bindparam("process"),
        claimed_at=bindparam("now"),
        attempts=solves.c.attempts + 1,
    )
    .returning(solves.c.key, solves.c.problem)
)
_START_JOBS = UPDATE_WAITING_JOBS.values(
    status="running", started_at=func.coalesce(jobs.c.started_at, bindparam("now"))
)
_START_CLAIMED_JOBS = _START_JOBS.where(jobs.c.result_key.in_(CLAIMED_KEYS))
_WORKERS_KEYS = gathered(CLAIMED_KEYS.where(solves.c.worker_id == bindparam("worker_id")))
_KEYS_OF_QUEUED_JOBS = gathered(WANTED_KEYS.where(jobs.c.status == "queued"))
_MARK_SERVED = (
    update(users)
    .where(unlocked(users, users.c.id == bindparam("user_id")))
    .values(served_at=bindparam("now"))
)
_OTHER_CLAIMS = (
    select(
        solves.c.worker_id,
        func.min(solves.c.priority).label("priority"),
        func.count().filter(among(solves.c.key)).label("shared"),
    )
    .where(_IS_CLAIMED, ~IN_CLAIM)
    .group_by(solves.c.claim, solves.c.worker_id)
)
_HELD_KEYS = gathered(select(solves.c.key).where(IN_CLAIM))


def encode_problem(problem: AnyProblem) -> bytes:
    return _PROBLEM.dump_json(problem)


def decode_problem(content: bytes) -> AnyProblem:
    return _PROBLEM.validate_json(content)


def priority_of(cost: float, *, in_batch: bool) -> Priority:
    if in_batch:
        return Priority.BATCH
    return Priority.QUICK if cost <= QUICK_SECONDS else Priority.SINGLE


def has_queued(database: Database, *, quick_only: bool = False) -> bool:
    with database.read() as connection:
        return connection.execute(_WAITING_USERS, _eligible(quick_only)).first() is not None


def claim_group(database: Database, worker_id: str, pid: int) -> Claim | None:
    """Take the next group for this process, counting an attempt for each solve."""
    while True:
        with database.write() as connection:
            processes = connection.scalar(_PROCESSES, {"worker_id": worker_id})
            if not (taken := _take_turn(connection, worker_id, pid, processes)):
                return None
        claim, priority = taken
        with database.read() as connection:
            rivals = _OTHER_CLAIMS, {"token": claim.token, "keys": claim.problems}
            others = [] if database.is_sqlite else connection.execute(*rivals).all()
            # A result may have been stored since its solve was queued.
            stored = cache.stored_keys(connection, claim.problems)
        # Claims made at the same moment could not see each other until they were committed.
        slow = sum(one.worker_id == worker_id and one.priority > Priority.QUICK for one in others)
        took_reserve = priority > Priority.QUICK and slow >= (processes or 0)
        if not (took_reserve or any(one.shared for one in others)):
            problems = {key: text for key, text in claim.problems.items() if key not in stored}
            return Claim(claim.token, problems, claim.needs_help)
        _give_back(database, claim.token)
        time.sleep(random.uniform(0, _LONGEST_BACKOFF_SECONDS))


def start_latecomers(database: Database, worker_id: str) -> None:
    """Mark as running the jobs that were being stored while this worker claimed their solve."""
    with database.read() as connection:
        keys = gather(connection, _WORKERS_KEYS, {"worker_id": worker_id})
        late = keys and gather(connection, _KEYS_OF_QUEUED_JOBS, {"keys": keys})
    if late:
        with database.write() as connection:
            connection.execute(_START_CLAIMED_JOBS, {"keys": late, "now": time.time()})


def finish_group(
    database: Database,
    token: str,
    solved: Mapping[str, cache.ResultRow],
    failed: Mapping[str, JobError],
) -> Ended:
    """Store a group's results, and then end its jobs in one transaction.

    Nothing happens if the claim is no longer held, so a late or repeated call is harmless.
    """
    with database.autocommit() as connection:
        held = set(gather(connection, _HELD_KEYS, {"token": token}))
        cache.add_results(connection, [row for key, row in solved.items() if key in held])
    if not held:
        return Ended()
    # A solve that was queued under another model version is stored under today's key.
    names = {key: solved[key]["key"] if key in solved else key for key in held - failed.keys()}
    fresh = [row["key"] for row in solved.values()]
    with database.write() as connection:
        stored = cache.pin_results(connection, names.values())
        answered = {key: name for key, name in names.items() if name in stored}
        plain = [key for key, name in answered.items() if key == name]
        ended = end_jobs(connection, plain, solved=fresh)
        for key in answered.keys() - plain:
            ended += end_jobs(connection, [key], solved=fresh, stored_as=answered[key])
        for key in held & failed.keys():
            ended += end_jobs(connection, [key], failed[key])
        drop_unwanted(connection, held, token)
        passed_over = gather(connection, _HELD_KEYS, {"token": token})
    if passed_over:
        _give_back(database, token)
    return ended


def _take_turn(
    connection: Connection, worker_id: str, pid: int, processes: int | None
) -> tuple[Claim, int] | None:
    """A claim on the first group of the user whose turn it is, and that group's priority."""
    claims = connection.execute(_CLAIMS).all()
    # An earlier claim was committed, but the connection failed before it said so.
    unheard = {held.claim for held in claims if (held.worker_id, held.pid) == (worker_id, pid)}
    for token in unheard:
        requeue(connection, token, counts=False)
    if processes is None:
        return None
    claims = [held for held in claims if held.claim not in unheard]
    idle = processes - len({held.claim for held in claims if held.worker_id == worker_id})
    eligible = _eligible(quick_only=idle <= 0)
    waiting = connection.scalars(_WAITING_USERS, eligible).all()
    running = Counter(held.user_id for held in claims)
    for user_id in sorted(waiting, key=running.__getitem__):
        if not (first := connection.execute(_FIRST, {"user_id": user_id, **eligible}).first()):
            continue
        token, now = secrets.token_hex(16), time.time()
        holder = {"token": token, "worker": worker_id, "process": pid, "now": now}
        problems, has_more = _take_group(connection, user_id, first, holder, processes)
        connection.execute(_START_JOBS, {"keys": problems, "now": now})
        connection.execute(_MARK_SERVED, {"user_id": user_id, "now": now})
        more_waiting = len(waiting) > 1 or has_more
        return Claim(token, problems, needs_help=more_waiting and idle > 1), first.priority
    return None


def _take_group(
    connection: Connection, user_id: int, first: AnyRow, holder: Values, processes: int
) -> tuple[dict[str, bytes], bool]:
    """The problems of the group that `first` leads, and whether more are queued behind them."""

    def take(keys: Sequence[str]) -> dict[str, bytes]:
        return {row.key: row.problem for row in connection.execute(_TAKE, {"keys": keys, **holder})}

    after = {"user_id": user_id, "priority": first.priority, "first": first.id}
    most = 1 if first.cost > GROUP_SECONDS else MAX_GROUP
    # Not locked, or other processes would pass over rows that this one then leaves.
    following = connection.execute(_FOLLOWING, {**after, "most": most}).all()
    seconds = GROUP_SECONDS
    if len(following) < most:
        share = sum(solve.cost for solve in (first, *following)) / max(processes, 1)
        seconds = min(seconds, max(share, _SHORTEST_SHARE_SECONDS))
    keys = _group(first, following, seconds)
    problems = take(keys)
    if lost := len(set(keys)) - len(problems):
        # Another process chose the same rows at the same moment.
        others = connection.execute(_FOLLOWING_UNLOCKED, {**after, "most": lost}).all()
        problems |= take(_group(first, others, seconds))
    return problems, len(following) >= len(keys)


def _give_back(database: Database, token: str) -> None:
    with database.write() as connection:
        requeue(connection, token, counts=False)


def _eligible(quick_only: bool) -> dict[str, int]:
    return {"priority": int(Priority.QUICK if quick_only else Priority.BATCH)}


def _group(first: AnyRow, following: Sequence[AnyRow], most_seconds: float) -> list[str]:
    """The first few solves. One whose attempt was lost runs alone, in case it was the cause."""
    keys, seconds = [first.key], first.cost
    for solve in following[: MAX_GROUP - 1]:
        seconds += solve.cost
        if first.attempts or solve.attempts or seconds > most_seconds:
            break
        keys.append(solve.key)
    return keys
