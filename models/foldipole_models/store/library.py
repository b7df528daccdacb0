"""Reading the lab's library, which everyone who is signed in may do."""

import base64
import math
from dataclasses import dataclass, field
from typing import Any

import orjson
from sqlalchemy import Connection, func, null, select, tuple_

from foldipole_models.results.library_documents import (
    DesignDocument,
    DesignSummary,
    headline_document,
)
from foldipole_models.results.records import Record
from foldipole_models.schema.library import fold_name
from foldipole_models.store.cache import load_records
from foldipole_models.store.database import Database
from foldipole_models.store.errors import MissingError
from foldipole_models.store.filters import Search, matching, squared_distance
from foldipole_models.store.jobs import timestamp
from foldipole_models.store.paging import AnyRow, Page, cut_page, read_cursor
from foldipole_models.store.statements import Condition
from foldipole_models.store.tables import designs, results, users
from foldipole_models.store.users import User
from foldipole_models.store.view_text import decode_view

# A page's weight is in points, and one takes about as much memory as this much JSON.
_BYTES_PER_POINT = 200

_SUMMARY = select(
    *(column for column in designs.c if column.name not in ("request", "measurement_file")),
    users.c.name.label("owner"),
).join(users, users.c.id == designs.c.user_id)
_WHOLE = _SUMMARY.add_columns(designs.c.request, designs.c.measurement_file)
_TEXT_BYTES = func.coalesce(func.length(designs.c.antenna), 0) + func.length(designs.c.view)
_WEIGHT = func.coalesce(results.c.weight, 0) + _TEXT_BYTES // _BYTES_PER_POINT


@dataclass(frozen=True, kw_only=True, slots=True)
class DesignFilter:
    """`name` is any part of one. A design was first saved at or after `since`, before `before`."""

    name: str | None = None
    owner: str | None = None
    mine: bool = False
    since: float | None = None
    before: float | None = None
    geometry: Search = field(default_factory=Search)


def may_change(user: User, design: AnyRow) -> bool:
    return bool(user.admin or design.user_id == user.id)


def find_design(connection: Connection, public_id: str) -> AnyRow:
    row = connection.execute(_WHOLE.where(designs.c.public_id == public_id)).first()
    if row is None:
        raise MissingError("the library has no design with this id")
    return row


def get_design(database: Database, user: User, public_id: str) -> DesignDocument:
    with database.read() as connection:
        row = find_design(connection, public_id)
        record = load_records(connection, [row.result_key]).get(row.result_key)
    summary = _summary(row, user, record, None)
    if summary["measurement"]:
        summary["measurement"]["base64"] = base64.b64encode(row.measurement_file).decode()
    return {**summary, "request": orjson.loads(row.request)}


def get_measurement(database: Database, public_id: str) -> tuple[str, bytes]:
    """The file's name and content."""
    with database.read() as connection:
        row = find_design(connection, public_id)
    if row.measurement is None:
        raise MissingError("this design has no measurement")
    return orjson.loads(row.measurement)["filename"], row.measurement_file


def list_designs(
    database: Database, user: User, only: DesignFilter, limit: int, cursor: str | None
) -> Page[DesignSummary]:
    """Newest first, or with `near` the nearest."""
    near = only.geometry.near
    squared = squared_distance(designs, near) if near else null()
    query = select(designs.c.id, _WEIGHT.label("weight"), squared.label("squared")).outerjoin(
        results, results.c.key == designs.c.result_key
    )
    if near:
        query = query.where(squared.is_not(None)).order_by("squared", designs.c.id)
        if cursor:
            after = tuple_(*read_cursor(cursor, float, int))
            query = query.where(tuple_(squared, designs.c.id) > after)
    else:
        query = query.order_by(designs.c.id.desc())
        if cursor:
            query = query.where(designs.c.id < read_cursor(cursor, int)[0])

    def position(row: AnyRow) -> list[Any]:
        return [float(row.squared), row.id] if near else [row.id]

    with database.survey() as connection:
        query = query.where(*_conditions(connection, user, only)).limit(limit + 1)
        page = cut_page(connection.execute(query).all(), limit, position)
        chosen = _SUMMARY.where(designs.c.id.in_([one.id for one in page.items]))
        rows = {row.id: row for row in connection.execute(chosen)}
        records = load_records(connection, {row.result_key for row in rows.values()})
    return Page(
        [
            _summary(rows[one.id], user, records.get(rows[one.id].result_key), one.squared)
            for one in page.items
        ],
        page.next,
    )


def _conditions(connection: Connection, user: User, only: DesignFilter) -> list[Condition]:
    conditions = matching(designs, only.geometry)
    if only.name:
        conditions.append(designs.c.folded_name.contains(fold_name(only.name), autoescape=True))
    if only.owner:
        # SQLite folds the case of ASCII alone.
        everyone, wanted = (
            connection.execute(select(users.c.id, users.c.name)),
            fold_name(only.owner),
        )
        owners = [one.id for one in everyone if fold_name(one.name) == wanted]
        conditions.append(designs.c.user_id.in_(owners))
    if only.mine:
        conditions.append(designs.c.user_id == user.id)
    if only.since is not None:
        conditions.append(designs.c.created_at >= only.since)
    if only.before is not None:
        conditions.append(designs.c.created_at < only.before)
    return conditions


def _summary(
    row: AnyRow, user: User, record: Record | None, squared: float | None
) -> DesignSummary:
    answered = record["head"]["antenna"] if record else None
    return {
        "id": row.public_id,
        "name": row.name,
        "note": row.note,
        "owner": row.owner,
        "editable": may_change(user, row),
        "revision": row.revision,
        "created_at": timestamp(row.created_at),
        "updated_at": timestamp(row.updated_at),
        "antenna": orjson.loads(row.antenna) if row.antenna else answered,
        "lowest_frequency_hz": row.frequency_min,
        "highest_frequency_hz": row.frequency_max,
        "measurement": orjson.loads(row.measurement) if row.measurement else None,
        "headline": headline_document(record, decode_view(row.view)) if record else None,
        "distance": None if squared is None else math.sqrt(squared),
    }
