"""The schema. A change here needs a migration; a test compares the two.

Times are seconds since the epoch.
"""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    String,
    Table,
    Text,
    text,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
    }
)

# SQLite numbers rows by itself only for a key that is declared INTEGER, which has 64 bits there.
RowId = BigInteger().with_variant(Integer(), "sqlite")
Digest = String(32)


# Says the same as `finished_at IS NULL`. Only queries that say it this way can use the index of
# pending jobs, which a planner that last saw an idle lab would read whole for every other query.
IS_PENDING = "status IN ('queued', 'running')"


def _partial_index(name: str, *columns: str, where: str) -> Index:
    return Index(name, *columns, sqlite_where=text(where), postgresql_where=text(where))


users = Table(
    "users",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("name", String(64), nullable=False, unique=True),
    Column("key_hash", String(64), unique=True),  # null once revoked
    Column("admin", Boolean, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("served_at", Double, nullable=False),  # when a worker last took their work
)

results = Table(
    "results",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("key", Digest, nullable=False, unique=True),
    Column("geometry_key", Digest, nullable=False),
    Column("method", String(16), nullable=False),
    # These four are null for an antenna as drawn.
    Column("length", Double),
    Column("spacing", Double),
    Column("radius", Double),
    Column("elements", Integer),
    Column("is_sweep", Boolean, nullable=False),
    Column("frequency_min", Double, nullable=False),
    Column("frequency_max", Double, nullable=False),
    Column("has_pattern", Boolean, nullable=False),
    Column("weight", Integer, nullable=False),
    Column("solve_seconds", Double),  # null when it was derived from another result
    Column("created_at", Double, nullable=False),
    # These find the NEC solves that can answer other requests; null for a derived result.
    Column("shape_key", Digest),
    Column("size_min", Double),
    Column("size_max", Double),
    Column("sizes", LargeBinary),
    Column("record", LargeBinary, nullable=False),
    Index("ix_results_geometry_key", "geometry_key", "id"),
    Index("ix_results_shape", "shape_key", "size_min", "size_max"),
    # Any subset of the three dimensions leads one of these.
    Index("ix_results_length", "length", "spacing", "radius", "id"),
    Index("ix_results_spacing", "spacing", "radius", "length", "id"),
    Index("ix_results_radius", "radius", "length", "spacing", "id"),
    Index("ix_results_frequency", "is_sweep", "frequency_max", "id"),
)

batches = Table(
    "batches",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("public_id", Digest, nullable=False, unique=True),
    Column("user_id", RowId, ForeignKey("users.id"), nullable=False),
    Column("label", Text),
    Column("created_at", Double, nullable=False),
    Index("ix_batches_user", "user_id", "id"),
)

jobs = Table(
    "jobs",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("public_id", Digest, nullable=False, unique=True),
    Column("user_id", RowId, ForeignKey("users.id"), nullable=False),
    Column("batch_id", RowId, ForeignKey("batches.id")),
    Column("batch_index", Integer),
    Column("status", String(16), nullable=False),
    Column("cached", Boolean, nullable=False),
    Column("result_key", Digest, nullable=False),  # names its solve, and later its result
    Column("cost", Double, nullable=False),
    Column("weight", Integer, nullable=False),
    Column("reference_impedance", Double, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("started_at", Double),
    Column("finished_at", Double),  # null exactly while the job is queued or running
    Column("error_code", String(64)),
    Column("error_message", Text),
    Column("label", Text),
    Column("point_order", Text),
    Column("request", Text, nullable=False),
    # Null in the first release's jobs, whose view is their reference_impedance and point_order.
    Column("view", Text),
    Column("listed", Boolean, nullable=False, server_default="1"),
    Index("ix_jobs_user", "user_id", "id"),
    Index("ix_jobs_batch", "batch_id", "batch_index"),
    Index("ix_jobs_result", "result_key", "finished_at"),
    _partial_index("ix_jobs_pending", "user_id", "status", "cost", where=IS_PENDING),
)

# The queue: one row for each distinct problem of each submission that jobs are waiting for.
solves = Table(
    "solves",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("key", Digest, nullable=False),  # not unique, or submitters would wait for each other
    Column("user_id", RowId, ForeignKey("users.id"), nullable=False),  # whose turn it takes
    Column("priority", Integer, nullable=False),
    Column("cost", Double, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("claim", Digest),  # shared by the group that one process holds; null while queued
    Column("worker_id", Digest),
    Column("pid", Integer),
    Column("claimed_at", Double),
    Column("problem", LargeBinary, nullable=False),
    Index("ix_solves_key", "key"),
    _partial_index("ix_solves_queued", "user_id", "priority", "id", where="claim IS NULL"),
    _partial_index("ix_solves_claim", "claim", "key", where="claim IS NOT NULL"),
)

# A worker's heartbeat is the lease on everything that its processes have claimed.
workers = Table(
    "workers",
    metadata,
    Column("id", Digest, primary_key=True),
    Column("host", Text, nullable=False),
    Column("processes", Integer, nullable=False),
    Column("draining", Boolean, nullable=False),
    Column("lease_until", Double, nullable=False),  # by the database's clock
    Column("progress", Text),  # of its long solves, as JSON by their keys
)

# What each Idempotency-Key was used for.
receipts = Table(
    "receipts",
    metadata,
    Column("user_id", RowId, ForeignKey("users.id"), primary_key=True),
    Column("key_hash", String(64), primary_key=True),
    Column("request_hash", String(64), nullable=False),
    Column("public_id", Digest, nullable=False),
    Column("created_at", Double, nullable=False),
)

# The lab's library.
designs = Table(
    "designs",
    metadata,
    Column("id", RowId, primary_key=True),
    Column("public_id", Digest, nullable=False, unique=True),
    Column("user_id", RowId, ForeignKey("users.id"), nullable=False),
    Column("name", Text, nullable=False),
    Column("folded_name", Text, nullable=False),
    Column("revision", Integer, nullable=False),
    Column("created_at", Double, nullable=False),
    Column("updated_at", Double, nullable=False),
    Column("bytes", Integer, nullable=False),
    Column("result_key", Digest, nullable=False),  # it may be stored only later
    # These are as in `results`. The antenna's are null too while it is left to tuning.
    Column("geometry_key", Digest),
    Column("method", String(16), nullable=False),
    Column("length", Double),
    Column("spacing", Double),
    Column("radius", Double),
    Column("elements", Integer),
    Column("frequency_min", Double, nullable=False),
    Column("frequency_max", Double, nullable=False),
    # SQLite reads a row up to the column that it needs, so the longest come last.
    Column("note", Text, nullable=False),
    Column("measurement", Text),
    Column("antenna", Text),
    Column("view", Text, nullable=False),
    Column("request", Text, nullable=False),
    Column("measurement_file", LargeBinary),
    Index("ix_designs_user", "user_id", "id"),
    Index("ix_designs_result", "result_key"),
)

# Every column that names a result. A result that none of them names may be pruned. Each needs an
# index, and the transaction that writes it calls `cache.pin_results`.
RESULT_REFERRERS = (jobs.c.result_key, designs.c.result_key)
