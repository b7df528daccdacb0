"""Saving, changing and deleting the library's designs. Each is safe to repeat.

The changes to one owner's designs take turns, which keeps their names distinct and limits exact.
"""

import json
import secrets
import time
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sqlalchemy import Connection, delete, func, insert, select, update

from foldipole_models.results.antenna_document import antenna_document, antenna_from_document
from foldipole_models.results.library_documents import MeasurementDocument
from foldipole_models.runtime.settings import Settings
from foldipole_models.schema import keys
from foldipole_models.schema.library import fold_name
from foldipole_models.schema.plans import Plan
from foldipole_models.store import cache
from foldipole_models.store.answers import find_answers
from foldipole_models.store.database import Database
from foldipole_models.store.errors import ConflictError, ForbiddenError
from foldipole_models.store.library import find_design, may_change
from foldipole_models.store.paging import AnyRow
from foldipole_models.store.tables import designs
from foldipole_models.store.users import User
from foldipole_models.store.view_text import encode_view
from foldipole_physics.antenna.drawn import AnyAntenna
from foldipole_physics.antenna.records import Antenna

# Some of a design's columns, by name.
Columns = dict[str, Any]

_TYPED = ("name", "note", "request", "measurement", "measurement_file")
_LONG = (*_TYPED, "antenna", "view")
_SIZES = ("length", "spacing", "radius")


def name_columns(name: str) -> Columns:
    return {"name": name, "folded_name": fold_name(name)}


def measurement_columns(summary: MeasurementDocument | None, content: bytes | None) -> Columns:
    return {"measurement": summary and json.dumps(summary), "measurement_file": content}


def request_columns(
    database: Database, request: dict[str, Any], plan: Plan, job_result: str | None
) -> Columns:
    """`job_result` is the key of a result to show, if the request has none of its own."""
    problem, key = plan.problem, keys.result_key(plan.problem)
    if job_result is None:
        find_answers(database, {key: problem})
    with database.read() as connection:
        shown = key if cache.stored_keys(connection, [key]) else job_result or key
        tuned = cache.load_records(connection, [key]).get(key) if problem.tuning else None
    antenna: AnyAntenna | None = problem.model.antenna
    if problem.tuning:
        antenna = antenna_from_document(tuned["head"]["antenna"]) if tuned else None
    loop = antenna if isinstance(antenna, Antenna) else None
    return {
        # A label is private, and the library is not.
        "request": json.dumps({name: part for name, part in request.items() if name != "label"}),
        "view": encode_view(plan.view),
        "result_key": shown,
        "method": problem.model.method,
        "frequency_min": keys.canonical(problem.frequencies[0]),
        "frequency_max": keys.canonical(problem.frequencies[-1]),
        "antenna": antenna and json.dumps(antenna_document(antenna)),
        "geometry_key": antenna and keys.geometry_key(antenna),
        "elements": loop and len(loop.elements),
        **{name: loop and keys.canonical(getattr(loop, name)) for name in _SIZES},
    }


def save_design(
    database: Database, user: User, columns: Columns, settings: Settings
) -> tuple[str, bool]:
    """The design's id, and whether it is new. It is not if the user has saved just this before."""
    design = {"note": "", **measurement_columns(None, None), **columns}
    with database.write(lock=f"library {user.id}") as connection:
        if namesake := _namesake(connection, user.id, design):
            if _holds(find_design(connection, namesake), design):
                return namesake, False
            raise _name_taken("you have", design)
        now, public_id = time.time(), secrets.token_hex(16)
        design["bytes"] = _bytes(design)
        _check_room(connection, user.id, settings, more_designs=1, more_bytes=design["bytes"])
        cache.pin_results(connection, [design["result_key"]])
        made = {"public_id": public_id, "user_id": user.id, "created_at": now, "updated_at": now}
        connection.execute(insert(designs).values(**design, **made, revision=1))
    return public_id, True


def change_design(
    database: Database,
    user: User,
    public_id: str,
    columns: Columns,
    revision: int | None,
    settings: Settings,
) -> None:
    with _changing(database, user, public_id) as (connection, row):
        is_solved = cache.pin_results(connection, [columns.get("result_key", row.result_key)])
        if not is_solved and columns.get("request") == row.request:
            # It keeps the result that it has, from a tuning or from an earlier model.
            columns = {name: columns[name] for name in columns.keys() & {*_TYPED, "folded_name"}}
        design, chosen = row._asdict() | columns, update(designs).where(designs.c.id == row.id)
        if _holds(row, design):
            # The same request may have a newer result by now.
            connection.execute(chosen.values(columns | {"revision": row.revision}))
            return
        _check_revision(row, revision)
        if _namesake(connection, row.user_id, design) not in (None, public_id):
            raise _name_taken("you have" if row.user_id == user.id else f"{row.owner} has", design)
        size = _bytes(design)
        _check_room(connection, row.user_id, settings, more_designs=0, more_bytes=size - row.bytes)
        changed = {"bytes": size, "revision": row.revision + 1, "updated_at": time.time()}
        connection.execute(chosen.values(columns | changed))


def delete_design(database: Database, user: User, public_id: str, revision: int | None) -> None:
    with _changing(database, user, public_id) as (connection, row):
        _check_revision(row, revision)
        connection.execute(delete(designs).where(designs.c.id == row.id))


def check_may_change(database: Database, user: User, public_id: str) -> int:
    """Returns the owner's id."""
    with database.read() as connection:
        row = find_design(connection, public_id)
    if not may_change(user, row):
        raise ForbiddenError(
            f"this design is {row.owner}'s, and only its owner or an admin may change or delete "
            "it; save a copy of your own"
        )
    return int(row.user_id)


@contextmanager
def _changing(
    database: Database, user: User, public_id: str
) -> Iterator[tuple[Connection, AnyRow]]:
    owner_id = check_may_change(database, user, public_id)
    with database.write(lock=f"library {owner_id}") as connection:
        yield connection, find_design(connection, public_id)


def _holds(row: AnyRow, design: Columns) -> bool:
    return all(getattr(row, name) == design[name] for name in _TYPED)


def _bytes(design: Columns) -> int:
    return sum(len(design[name] or "") for name in _LONG)


def _namesake(connection: Connection, owner_id: int, design: Columns) -> str | None:
    same = designs.c.user_id == owner_id, designs.c.folded_name == design["folded_name"]
    public_id: str | None = connection.scalar(select(designs.c.public_id).where(*same))
    return public_id


def _name_taken(who_has: str, design: Columns) -> ConflictError:
    return ConflictError(
        f"{who_has} a design named {design['name']!r} already; choose another name, or change "
        "that design"
    )


def _check_revision(row: AnyRow, revision: int | None) -> None:
    if revision not in (None, row.revision):
        raise ConflictError(
            f"this design has changed since you read it, and is now at revision {row.revision}; "
            "open it again"
        )


def _check_room(
    connection: Connection, owner_id: int, settings: Settings, *, more_designs: int, more_bytes: int
) -> None:
    totals = select(func.count(), func.coalesce(func.sum(designs.c.bytes), 0))
    count, size = connection.execute(totals.where(designs.c.user_id == owner_id)).one()
    most, megabytes = settings.max_library_designs, settings.max_library_megabytes
    if more_designs and count + more_designs > most:
        raise ConflictError(f"one user may keep {most:,} designs in the library; delete some")
    if more_bytes > 0 and size + more_bytes > megabytes * 1e6:
        raise ConflictError(
            f"one user may keep {megabytes:g} MB in the library; delete some designs or "
            "measurements"
        )
