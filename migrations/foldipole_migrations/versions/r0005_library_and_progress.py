"""The lab's library of designs, jobs that lists leave out, and each worker's progress."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"

ROW_ID = sa.BigInteger().with_variant(sa.Integer(), "sqlite")


def upgrade() -> None:
    op.add_column("jobs", sa.Column("listed", sa.Boolean(), nullable=False, server_default="1"))
    op.add_column("workers", sa.Column("progress", sa.Text()))
    op.create_table(
        "designs",
        sa.Column("id", ROW_ID, nullable=False),
        sa.Column("public_id", sa.String(length=32), nullable=False),
        sa.Column("user_id", ROW_ID, nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("folded_name", sa.Text(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.Double(), nullable=False),
        sa.Column("updated_at", sa.Double(), nullable=False),
        sa.Column("bytes", sa.Integer(), nullable=False),
        sa.Column("result_key", sa.String(length=32), nullable=False),
        sa.Column("geometry_key", sa.String(length=32)),
        sa.Column("method", sa.String(length=16), nullable=False),
        sa.Column("length", sa.Double()),
        sa.Column("spacing", sa.Double()),
        sa.Column("radius", sa.Double()),
        sa.Column("elements", sa.Integer()),
        sa.Column("frequency_min", sa.Double(), nullable=False),
        sa.Column("frequency_max", sa.Double(), nullable=False),
        sa.Column("note", sa.Text(), nullable=False),
        sa.Column("measurement", sa.Text()),
        sa.Column("antenna", sa.Text()),
        sa.Column("view", sa.Text(), nullable=False),
        sa.Column("request", sa.Text(), nullable=False),
        sa.Column("measurement_file", sa.LargeBinary()),
        sa.ForeignKeyConstraint(["user_id"], ["users.id"], name="fk_designs_user_id"),
        sa.PrimaryKeyConstraint("id", name="pk_designs"),
        sa.UniqueConstraint("public_id", name="uq_designs_public_id"),
    )
    op.create_index("ix_designs_user", "designs", ["user_id", "id"])
    op.create_index("ix_designs_result", "designs", ["result_key"])
