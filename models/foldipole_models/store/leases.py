"""Workers' heartbeats, and what becomes of the work of a process that is lost."""

import socket
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum

import orjson
from sqlalchemy import Connection, delete, exists, insert, select, update

from foldipole_models.results.documents import JobError, ProgressDocument
from foldipole_models.store.database import Database
from foldipole_models.store.endings import IN_CLAIM, WANTED_KEYS, Ended, end_jobs, requeue
from foldipole_models.store.statements import among, gather, gathered
from foldipole_models.store.tables import solves, workers
from foldipole_physics.progress import Progress

MAX_ATTEMPTS = 4
# A solve reports its progress only once it has taken this long.
QUIET_SECONDS = 1.0

_PROGRESS = (
    select(workers.c.progress)
    .join(solves, solves.c.worker_id == workers.c.id)
    .where(among(solves.c.key), workers.c.progress.is_not(None))
    .distinct()
)


class Loss(Enum):
    """Why a claim ends without a result."""

    CRASHED = "crashed"
    OVERRAN = "overran"
    WORKER_LOST = "worker_lost"
    CANCELLED = "cancelled"
    SHUT_DOWN = "shut_down"


_GIVING_UP = {
    Loss.CRASHED: JobError(
        code="solver_crashed",
        message=f"The solving process died in each of {MAX_ATTEMPTS} attempts. "
        "Try fewer segments, or tell whoever runs this service.",
    ),
    Loss.WORKER_LOST: JobError(
        code="worker_lost",
        message=f"The worker was lost in each of {MAX_ATTEMPTS} attempts. Submit the job again.",
    ),
    Loss.OVERRAN: JobError(
        code="time_limit",
        message="The solve ran past this service's time limit. "
        "Try fewer segments or frequencies, or ask for a higher FOLDIPOLE_SOLVE_TIME_LIMIT.",
    ),
}


@dataclass(frozen=True, slots=True)
class Held:
    """A claim in progress. `wanted` is false once all its jobs have been cancelled."""

    token: str
    pid: int
    claimed_at: float
    wanted: bool


def renew_lease(
    database: Database,
    worker_id: str,
    *,
    processes: int,
    seconds: float,
    draining: bool,
    progress: Mapping[str, Progress] | None = None,
) -> None:
    """`progress` is that of the worker's long solves, by their keys."""
    documents = {key: one._asdict() for key, one in (progress or {}).items()}
    state = {
        "draining": draining,
        "lease_until": database.clock + seconds,
        "progress": orjson.dumps(documents).decode() if documents else None,
    }
    with database.autocommit() as connection:
        renewal = update(workers).where(workers.c.id == worker_id).values(**state)
        if not connection.execute(renewal).rowcount:
            connection.execute(
                insert(workers).values(
                    id=worker_id, host=socket.gethostname(), processes=processes, **state
                )
            )


def read_progress(connection: Connection, keys: Collection[str]) -> dict[str, ProgressDocument]:
    """What the workers that hold these solves last reported, by key."""
    reports = connection.scalars(_PROGRESS, {"keys": keys})
    return {key: one for report in reports for key, one in orjson.loads(report).items()}


def live_hosts(database: Database) -> list[str]:
    """The host of each worker that holds a lease and takes work."""
    query = select(workers.c.host).where(
        workers.c.lease_until > database.clock, ~workers.c.draining
    )
    with database.read() as connection:
        return list(connection.scalars(query))


def held_claims(database: Database, worker_id: str) -> list[Held]:
    query = select(solves.c.claim, solves.c.pid, solves.c.claimed_at, solves.c.key).where(
        solves.c.claim.is_not(None), solves.c.worker_id == worker_id
    )
    with database.read() as connection:
        rows = connection.execute(query).all()
        keys = {"keys": [row.key for row in rows]}
        wanted_keys = set(gather(connection, gathered(WANTED_KEYS), keys)) if rows else set()
    wanted = {row.claim for row in rows if row.key in wanted_keys}
    claims = {(row.claim, row.pid, row.claimed_at) for row in rows}
    return [Held(token, pid, claimed_at, token in wanted) for token, pid, claimed_at in claims]


def release(connection: Connection, token: str, loss: Loss) -> Ended | None:
    """In a write transaction, requeue a claim, or fail it if it was alone and has had its tries.

    Returns None if the claim has gone, or if another transaction is changing it.
    """
    query = select(solves.c.key, solves.c.attempts).where(IN_CLAIM)
    members = connection.execute(query.with_for_update(skip_locked=True), {"token": token}).all()
    if not members or len(members) < len(connection.execute(query, {"token": token}).all()):
        return None
    keys, reason, ended = {member.key for member in members}, _GIVING_UP.get(loss), Ended()
    # Running for too long once says that it would again.
    is_hopeless = loss is Loss.OVERRAN or max(one.attempts for one in members) >= MAX_ATTEMPTS
    if reason and len(keys) == 1 and is_hopeless:
        ended = end_jobs(connection, keys, reason)
    requeue(connection, token, counts=reason is not None)
    return ended


def reclaim_lapsed(database: Database, *, sparing: str = "") -> tuple[int, Ended]:
    """Release the claims of every worker whose lease has passed. Returns how many there were.

    A warden that calls this is alive whatever its lease says, so it names itself in `sparing`.
    """
    lapsed = (workers.c.lease_until <= database.clock) & (workers.c.id != sparing)
    leased = exists().where(workers.c.id == solves.c.worker_id, ~lapsed)
    orphans = select(solves.c.claim).where(solves.c.claim.is_not(None), ~leased).distinct()
    with database.autocommit() as connection:
        tokens = connection.scalars(orphans).all()
        if connection.scalar(select(exists().where(lapsed))):
            connection.execute(delete(workers).where(lapsed))
    released = _release_all(database, tokens, Loss.WORKER_LOST)
    return len(released), sum(released, Ended())


def retire(database: Database, worker_id: str, loss: Loss) -> Ended:
    """Give back all that a worker holds, once its processes are gone."""
    tokens = [held.token for held in held_claims(database, worker_id)]
    released = _release_all(database, tokens, loss)
    with database.autocommit() as connection:
        connection.execute(delete(workers).where(workers.c.id == worker_id))
    return sum(released, Ended())


def _release_all(database: Database, tokens: Sequence[str], loss: Loss) -> list[Ended]:
    """One that is locked now has no lease either when a warden next looks."""
    if not tokens:
        return []
    with database.write() as connection:
        outcomes = [release(connection, token, loss) for token in tokens]
    return [ended for ended in outcomes if ended is not None]
