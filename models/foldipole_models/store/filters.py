"""Filters by geometry, for any table that has the columns of `results` that they name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from sqlalchemy import ColumnElement, FromClause, case

from foldipole_models.store.statements import Condition

Axis = Literal["length", "spacing", "radius", "frequency"]


@dataclass(frozen=True, slots=True)
class Span:
    """Both ends are included, and None is no bound."""

    low: float | None
    high: float | None

    @property
    def is_exact(self) -> bool:
        return self.low == self.high


@dataclass(frozen=True, kw_only=True, slots=True)
class Search:
    """A sweep matches a frequency that lies within its band."""

    spans: Mapping[Axis, Span] = field(default_factory=dict)
    near: Mapping[Axis, float] = field(default_factory=dict)
    method: str | None = None
    geometry_key: str | None = None
    elements: int | None = None


def matching(table: FromClause, search: Search) -> list[Condition]:
    conditions = [c for axis, span in search.spans.items() for c in within(table, axis, span)]
    for name in ("method", "geometry_key", "elements"):
        if (value := getattr(search, name)) is not None:
            conditions.append(table.c[name] == value)
    return conditions


def within(table: FromClause, axis: Axis, span: Span) -> list[Condition]:
    if axis == "frequency":
        lowest, highest = table.c.frequency_min, table.c.frequency_max
    elif span.is_exact:
        return [table.c[axis] == span.low]
    else:
        lowest = highest = table.c[axis]
    conditions: list[Condition] = []
    if span.low is not None:
        conditions.append(highest >= span.low)
    if span.high is not None:
        conditions.append(lowest <= span.high)
    return conditions


def squared_distance(table: FromClause, near: Mapping[Axis, float]) -> ColumnElement[float]:
    """Null for a row that lacks one of the dimensions."""
    gaps = [_relative_gap(table, axis, value) for axis, value in near.items()]
    return sum((gap * gap for gap in gaps[1:]), start=gaps[0] * gaps[0])


def _relative_gap(table: FromClause, axis: Axis, value: float) -> ColumnElement[float]:
    nearest: ColumnElement[float]
    if axis == "frequency":
        low, high = table.c.frequency_min, table.c.frequency_max
        nearest = case((low > value, low), (high < value, high), else_=value)
    else:
        nearest = table.c[axis]
    gap: ColumnElement[float] = (nearest - value) / value
    return gap
