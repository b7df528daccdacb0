"""Keyset pages, and the opaque cursors that resume them."""

import base64
import json
import math
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from sqlalchemy import Row

from foldipole_models.schema.limits import MAX_PAGE_POINTS
from foldipole_physics.errors import InputError

T = TypeVar("T")
AnyRow = Row[*tuple[Any, ...]]
# A place in a list: numbers, and perhaps a digest.
Position = Sequence[float | str]


@dataclass(frozen=True, slots=True)
class Page(Generic[T]):
    items: list[T]
    next: str | None


def cut_page(
    rows: Sequence[AnyRow], limit: int, position: Callable[[AnyRow], Position]
) -> Page[AnyRow]:
    """A page from up to `limit + 1` rows. It ends early when their `weight` adds up."""
    kept: list[AnyRow] = []
    weight = 0
    for row in rows[:limit]:
        weight += getattr(row, "weight", 0)
        if kept and weight > MAX_PAGE_POINTS:
            break
        kept.append(row)
    if len(kept) == len(rows):
        return Page(kept, None)
    return Page(kept, write_cursor(position(kept[-1])))


def write_cursor(position: Position) -> str:
    return base64.urlsafe_b64encode(json.dumps(list(position)).encode()).decode().rstrip("=")


def read_cursor(cursor: str, *kinds: type) -> list[Any]:
    """The position in a cursor, which must have one value of each of `kinds`."""
    try:
        values = json.loads(base64.urlsafe_b64decode(cursor + "=="))
        if [type(value) for value in values] == list(kinds) and all(map(_fits_sql, values)):
            return list(values)
    except (ValueError, TypeError):
        pass
    raise InputError.at("cursor", "is not the `next` of an earlier page of this list")


def _fits_sql(value: float | str) -> bool:
    if isinstance(value, str):
        return bool(re.fullmatch("[0-9a-f]{32}", value))
    return 0 <= value < 2**63 if isinstance(value, int) else math.isfinite(value)
