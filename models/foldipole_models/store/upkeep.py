"""How large a lab is, and pruning it while the service runs."""

from dataclasses import dataclass

from sqlalchemy import Connection, Delete, delete, exists, func, select, text, tuple_

from foldipole_models.store.database import Database
from foldipole_models.store.statements import among, gather, gathered
from foldipole_models.store.tables import (
    RESULT_REFERRERS,
    batches,
    designs,
    jobs,
    receipts,
    results,
)

_ROWS_PER_TRANSACTION = 1_000
_RESULTS_PER_TRANSACTION = 200

_IS_NEEDED = [exists().where(column == results.c.key) for column in RESULT_REFERRERS]


@dataclass(frozen=True, kw_only=True, slots=True)
class Size:
    """Sizes are in bytes. A spare result is one that nothing needs."""

    database: int
    jobs: int
    designs: int
    design_bytes: int
    results: int
    result_bytes: int
    spare_results: int
    spare_bytes: int


def database_bytes(connection: Connection) -> int:
    if connection.dialect.name == "sqlite":
        query = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size"
    else:
        query = "SELECT pg_database_size(current_database())"
    return int(connection.execute(text(query)).scalar_one())


def measure_size(database: Database) -> Size:
    stored = func.length(results.c.record) + func.coalesce(func.length(results.c.sizes), 0)
    totals = select(func.count(), func.coalesce(func.sum(stored), 0))
    with database.snapshot() as connection:
        count, size = connection.execute(totals).one()
        spare, spare_size = connection.execute(totals.where(*(~one for one in _IS_NEEDED))).one()
        library = select(func.count(), func.coalesce(func.sum(designs.c.bytes), 0))
        saved, saved_size = connection.execute(library).one()
        return Size(
            database=database_bytes(connection),
            jobs=connection.execute(select(func.count()).select_from(jobs)).scalar_one(),
            designs=saved,
            design_bytes=saved_size,
            results=count,
            result_bytes=size,
            spare_results=spare,
            spare_bytes=spare_size,
        )


def prune_jobs(database: Database, before: float) -> int:
    """Delete jobs that ended before a time, and return how many. A batch goes whole or stays."""
    receipt = receipts.c.user_id, receipts.c.key_hash
    old_receipts = select(*receipt).where(receipts.c.created_at < before)
    old_singles = select(jobs.c.id).where(jobs.c.batch_id.is_(None), jobs.c.finished_at < before)
    still_needed = exists().where(
        jobs.c.batch_id == batches.c.id, func.coalesce(jobs.c.finished_at, before) >= before
    )
    some_receipts = tuple_(*receipt).in_(old_receipts.limit(_ROWS_PER_TRANSACTION))
    _delete_in_steps(database, delete(receipts).where(some_receipts))
    with database.snapshot() as connection:
        old_batches = connection.scalars(select(batches.c.id).where(~still_needed)).all()
    pruned = 0
    for batch_id in old_batches:
        with database.write(bulk=True) as connection:
            pruned += connection.execute(delete(jobs).where(jobs.c.batch_id == batch_id)).rowcount
            connection.execute(delete(batches).where(batches.c.id == batch_id))
    some_singles = jobs.c.id.in_(old_singles.limit(_ROWS_PER_TRANSACTION))
    return pruned + _delete_in_steps(database, delete(jobs).where(some_singles))


def prune_results(database: Database, before: float) -> int:
    """Delete the results that were stored before a time and that nothing needs."""
    step = select(results.c.id, results.c.key).order_by(results.c.id)
    old = select(results.c.key).where(among(results.c.key), results.c.created_at < before)
    unnamed = [results.c.key.not_in(select(one).where(among(one))) for one in RESULT_REFERRERS]
    lock = gathered(old.where(*unnamed).with_for_update(skip_locked=True))
    pruned, last = 0, -1
    while True:
        with database.write(bulk=True) as connection:
            some = step.where(results.c.id > last).limit(_RESULTS_PER_TRANSACTION)
            if not (rows := connection.execute(some).all()):
                return pruned
            last = rows[-1].id
            locked = gather(connection, lock, {"keys": [row.key for row in rows]})
            # Whoever pinned one of these has committed by now, and a second statement sees it.
            spare = delete(results).where(among(results.c.key), *unnamed)
            pruned += connection.execute(spare, {"keys": locked}).rowcount


def _delete_in_steps(database: Database, step: Delete) -> int:
    total = 0
    while True:
        with database.write(bulk=True) as connection:
            if not (deleted := connection.execute(step).rowcount):
                return total
        total += deleted
