"""Finding stored results by geometry: exactly, by ranges, or nearest first."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from sqlalchemy import ColumnElement, Connection, Select, false, select, true, tuple_

from foldipole_models.results.records import Record
from foldipole_models.store.cache import load_records
from foldipole_models.store.database import Database
from foldipole_models.store.filters import Axis, Search, Span, matching, squared_distance, within
from foldipole_models.store.paging import AnyRow, Page, cut_page, read_cursor
from foldipole_models.store.statements import Condition
from foldipole_models.store.tables import results

Query = Select[*tuple[Any, ...]]

_INDEX_ORDERS: tuple[tuple[Axis, ...], ...] = (
    ("length", "spacing", "radius"),
    ("spacing", "radius", "length"),
    ("radius", "length", "spacing"),
)
# Nearest results are sought within each relative distance in turn, so that an index can help.
_NEAR_WINDOWS = (0.003, 0.03, 0.3, None)


@dataclass(frozen=True, slots=True)
class Found:
    record: Record
    distance: float | None


class IndexWalk:
    """The order of the index that suits the filters, in which a page costs the same in any lab."""

    def __init__(self, search: Search) -> None:
        columns, self._parts = _route(search)
        self._order = [*columns, results.c.id]
        self._filters = matching(results, search)
        self._positions: dict[int, list[float]] = {}
        self.position_kinds = (int, *[float] * len(columns), int)

    def rows(
        self, connection: Connection, query: Query, count: int, start: Sequence[float]
    ) -> list[AnyRow]:
        """The first matching rows of `query` after the position `start`, which may be empty."""
        first_part, *after = start or [0]
        order, rows = self._order, list[AnyRow]()
        for part, conditions in enumerate(self._parts):
            if part < first_part or len(rows) >= count:
                continue
            step = query.add_columns(*order).where(*self._filters, *conditions)
            if after and part == first_part:
                step = step.where(tuple_(*order) > tuple_(*after))
            found = connection.execute(step.order_by(*order).limit(count - len(rows))).all()
            self._positions |= {row.id: [part, *row[-len(order) :]] for row in found}
            rows += found
        return rows

    def position(self, row: AnyRow) -> list[float]:
        return self._positions[row.id]


def search_results(
    database: Database, search: Search, limit: int, cursor: str | None
) -> Page[Found]:
    with database.survey() as connection:
        page = (_nearest if search.near else _in_index_order)(connection, search, limit, cursor)
        records = load_records(connection, [row.key for row in page.items])
    return Page(
        [
            Found(records[row.key], math.sqrt(row.squared_distance) if search.near else None)
            for row in page.items
        ],
        page.next,
    )


def nearest_rows(connection: Connection, search: Search, query: Query, count: int) -> list[AnyRow]:
    """The first matching rows of a query that is ordered by distance."""
    squared = squared_distance(results, search.near)
    query = query.where(*matching(results, search), squared.is_not(None)).limit(count)
    for window in _NEAR_WINDOWS:
        narrowed = query
        if window:
            narrowed = query.where(squared <= window**2)
            for axis, value in search.near.items():
                span = Span(value * (1 - window), value * (1 + window))
                narrowed = narrowed.where(*within(results, axis, span))
        rows = connection.execute(narrowed).all()
        if len(rows) == count:
            break
    return list(rows)


def _in_index_order(
    connection: Connection, search: Search, limit: int, cursor: str | None
) -> Page[AnyRow]:
    walk = IndexWalk(search)
    start = read_cursor(cursor, *walk.position_kinds) if cursor else []
    rows = walk.rows(connection, select(results.c.key, results.c.weight), limit + 1, start)
    return cut_page(rows, limit, walk.position)


def _route(search: Search) -> tuple[list[ColumnElement[Any]], list[list[Condition]]]:
    """The columns to order by, and the parts of the table to read one after the other."""
    spans = search.spans
    if search.geometry_key or not spans:
        return [], [[]]
    if spans.keys() == {"frequency"}:
        high = spans["frequency"].high
        single = [results.c.is_sweep == false()]
        if high is not None:
            single.append(results.c.frequency_max <= high)
        return [results.c.frequency_max], [single, [results.c.is_sweep == true()]]

    def narrowing(order: tuple[Axis, ...]) -> list[int]:
        return [0 if axis not in spans else 1 + spans[axis].is_exact for axis in order]

    order = max(_INDEX_ORDERS, key=narrowing)
    return [results.c[axis] for axis in order if not (axis in spans and spans[axis].is_exact)], [[]]


def _nearest(
    connection: Connection, search: Search, limit: int, cursor: str | None
) -> Page[AnyRow]:
    squared = squared_distance(results, search.near)
    query = select(
        results.c.key, results.c.weight, results.c.id, squared.label("squared_distance")
    ).order_by("squared_distance", results.c.id)
    if cursor:
        query = query.where(
            tuple_(squared, results.c.id) > tuple_(*read_cursor(cursor, float, int))
        )
    rows = nearest_rows(connection, search, query, limit + 1)
    return cut_page(rows, limit, lambda row: [float(row.squared_distance), row.id])
