"""Search that gives each antenna once, with its results under it.

A cursor carries the id of the newest result when the first page was read. Later results then move
no antenna from one page to another.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlalchemy import (
    BigInteger,
    Connection,
    FromClause,
    bindparam,
    func,
    literal,
    literal_column,
    null,
    select,
    tuple_,
)

from foldipole_models.schema.limits import MAX_PAGE_POINTS
from foldipole_models.store.cache import load_records
from foldipole_models.store.database import Database
from foldipole_models.store.filters import Search, matching, squared_distance
from foldipole_models.store.paging import AnyRow, Page, Position, read_cursor, write_cursor
from foldipole_models.store.search import Found, IndexWalk, nearest_rows
from foldipole_models.store.statements import Condition
from foldipole_models.store.tables import results

T = TypeVar("T")

# Each record is reduced to one point as it is read, so this bounds only a page's time.
_MOST_POINTS = 5 * MAX_PAGE_POINTS


@dataclass(frozen=True, slots=True)
class FoundAntenna(Generic[T]):
    """`count` is of all its results that match, and `results` has the first few."""

    count: int
    results: list[T]


def search_antennas(
    database: Database,
    search: Search,
    limit: int,
    cursor: str | None,
    *,
    results_each: int,
    render: Callable[[Found], T],
) -> Page[FoundAntenna[T]]:
    """Under each antenna, the nearest results come first, and then the newest."""
    squared = squared_distance(results, search.near) if search.near else null()
    own = results.c.geometry_key == bindparam("antenna"), *_per_result(results, search)
    count_all = select(func.count()).where(*own)
    first_few = (
        select(results.c.key, results.c.weight, squared.label("squared"))
        .where(*own)
        .order_by(*(["squared"] if search.near else []), results.c.id.desc())
        .limit(results_each)
    )
    find = _nearest if search.near else _in_index_order if search.spans else _newest
    antennas: list[FoundAntenna[T]] = []
    points = 0
    with database.survey() as connection:
        places = find(connection, search, limit + 1, cursor)
        for geometry_key, _ in places[:limit]:
            antenna = {"antenna": geometry_key}
            rows = connection.execute(first_few, antenna).all()
            points += sum(row.weight for row in rows)
            if antennas and points > _MOST_POINTS:
                break
            has_all = len(rows) < results_each
            count = len(rows) if has_all else connection.execute(count_all, antenna).scalar_one()
            antennas.append(FoundAntenna(count, [render(_load(connection, row)) for row in rows]))
    is_last = len(antennas) == len(places)
    return Page(antennas, None if is_last else write_cursor(places[len(antennas) - 1][1]))


def _load(connection: Connection, row: AnyRow) -> Found:
    distance = None if row.squared is None else math.sqrt(row.squared)
    return Found(load_records(connection, [row.key])[row.key], distance)


def _newest(
    connection: Connection, search: Search, count: int, cursor: str | None
) -> list[tuple[str, Position]]:
    newest, *before = _start(connection, cursor, int)
    query = select(results.c.geometry_key, results.c.id).where(
        *matching(results, search), *_stands_for_its_antenna(search, newest)
    )
    if before:
        query = query.where(results.c.id < before[0])
    rows = connection.execute(query.order_by(results.c.id.desc()).limit(count))
    return [(row.geometry_key, [newest, row.id]) for row in rows]


def _in_index_order(
    connection: Connection, search: Search, count: int, cursor: str | None
) -> list[tuple[str, Position]]:
    walk = IndexWalk(search)
    newest, *start = _start(connection, cursor, *walk.position_kinds)
    query = select(results.c.geometry_key).where(*_stands_for_its_antenna(search, newest))
    rows = walk.rows(connection, query, count, start)
    return [(row.geometry_key, [newest, *walk.position(row)]) for row in rows]


def _nearest(
    connection: Connection, search: Search, count: int, cursor: str | None
) -> list[tuple[str, Position]]:
    newest, *after = _start(connection, cursor, float, str)
    least = func.min(squared_distance(results, search.near))
    # As an expression, it cannot tempt a planner to read the whole index of geometry keys.
    antenna = results.c.geometry_key.concat(literal_column("''"))
    query = (
        select(antenna.label("antenna"), least.label("least"))
        .where(_stored_by(results, newest))
        .group_by("antenna")
        .order_by("least", "antenna")
    )
    if after:
        query = query.having(tuple_(least, antenna) > tuple_(*after))
    rows = nearest_rows(connection, search, query, count)
    return [(row.antenna, [newest, float(row.least), row.antenna]) for row in rows]


def _start(connection: Connection, cursor: str | None, *kinds: type) -> list[Any]:
    """The id of the newest result that counts, and then any position to go on from."""
    if cursor:
        return read_cursor(cursor, int, *kinds)
    return [connection.scalar(select(func.max(results.c.id))) or 0]


def _stands_for_its_antenna(search: Search, newest: int) -> list[Condition]:
    """True of one result of each antenna: the latest that matches."""
    later = results.alias("later")
    following = (
        select(later.c.id)
        .where(later.c.geometry_key == results.c.geometry_key, later.c.id > results.c.id)
        .where(_stored_by(later, newest), *_per_result(later, search))
        .order_by(later.c.id)
        .limit(1)
    )
    return [_stored_by(results, newest), following.scalar_subquery().is_(None)]


def _stored_by(table: FromClause, newest: int) -> Condition:
    # The sum keeps planners off the primary key, which narrows nothing here.
    return table.c.id + 0 <= literal(newest, BigInteger)


def _per_result(table: FromClause, search: Search) -> list[Condition]:
    """The filters in which one antenna's results can differ."""
    band = search.spans.get("frequency")
    return matching(table, Search(spans={"frequency": band} if band else {}, method=search.method))
