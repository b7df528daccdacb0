"""Pruning old jobs, and copying a whole lab from one database to another."""

from sqlalchemy import Connection, Table, delete, exists, func, insert, select

from foldipole_models.store.database import Database
from foldipole_models.store.errors import ConflictError
from foldipole_models.store.tables import batches, jobs, metadata, receipts, workers

_JOBS_PER_TRANSACTION = 5_000
# Few enough that a step of the largest sweeps fits in memory.
_ROWS_PER_COPY = 40
# Leases belong to running processes. Without them, what they held is queued again.
_COPIED = [table for table in metadata.sorted_tables if table is not workers]


def prune_jobs(database: Database, before: float) -> int:
    """Delete jobs that ended before a time, and return how many. Results stay.

    A batch goes whole or not at all. Each transaction is short, so the service can keep running.
    """
    is_old = jobs.c.finished_at < before
    old_singles = select(jobs.c.id).where(jobs.c.batch_id.is_(None), is_old)
    still_needed = exists().where(
        jobs.c.batch_id == batches.c.id, func.coalesce(jobs.c.finished_at, before) >= before
    )
    with database.write() as connection:
        connection.execute(delete(receipts).where(receipts.c.created_at < before))
    with database.read() as connection:
        old_batches = connection.scalars(select(batches.c.id).where(~still_needed)).all()
    pruned = 0
    for batch_id in old_batches:
        with database.write() as connection:
            pruned += connection.execute(delete(jobs).where(jobs.c.batch_id == batch_id)).rowcount
            connection.execute(delete(batches).where(batches.c.id == batch_id))
    while True:
        with database.write() as connection:
            some = delete(jobs).where(jobs.c.id.in_(old_singles.limit(_JOBS_PER_TRANSACTION)))
            if not (deleted := connection.execute(some).rowcount):
                return pruned
        pruned += deleted


def copy_lab(source: Database, target: Database) -> dict[str, int]:
    """Copy one moment of `source` into the empty `target`, in one transaction. Counts the rows."""
    with source.snapshot() as reader, target.write() as writer:
        if any(writer.execute(select(table).limit(1)).first() for table in _COPIED):
            raise ConflictError(
                "the database already holds a lab's data; "
                "restore into a new data folder or an empty database"
            )
        counts = {table.name: _copy_table(reader, writer, table) for table in _COPIED}
        if not target.is_sqlite:
            for table in _COPIED:
                _continue_numbering(writer, table)
    return counts


def _copy_table(reader: Connection, writer: Connection, table: Table) -> int:
    if "id" not in table.c:
        everything = [row._asdict() for row in reader.execute(select(table))]
        if everything:
            writer.execute(insert(table), everything)
        return len(everything)
    copied, last_id = 0, -1
    step = select(table).order_by(table.c.id).limit(_ROWS_PER_COPY)
    while rows := reader.execute(step.where(table.c.id > last_id)).all():
        writer.execute(insert(table), [row._asdict() for row in rows])
        copied, last_id = copied + len(rows), rows[-1].id
    return copied


def _continue_numbering(writer: Connection, table: Table) -> None:
    if "id" in table.c:
        sequence = func.pg_get_serial_sequence(table.name, "id")
        writer.execute(select(func.setval(sequence, func.coalesce(func.max(table.c.id), 1))))
