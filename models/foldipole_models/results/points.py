"""A result's points, from the same values given as columns."""

from collections.abc import Mapping
from typing import Any, cast

import orjson

from foldipole_models.results.columns import POINT_COLUMNS
from foldipole_models.results.documents import PointDocument

# By a point's names. A complex column is {"re": […], "im": […]}, and an absent mode has none.
Columns = Mapping[str, Any]

# In a Prefer header. A service too old to know it passes over it, as it would not a query.
PREFER_COLUMNS = "points=columns"

_ALWAYS_THERE = dict.fromkeys(("frequency_hz", *POINT_COLUMNS))


def points_of(columns: Columns) -> list[PointDocument]:
    """Gathered a column at a time, which saves a call for each number."""
    if len(columns["frequency_hz"]) == 1:
        return [_only_point(columns)]
    fields = {name: values_of(column) for name, column in _every_field(columns).items()}
    points = [dict(zip(fields, one, strict=True)) for one in zip(*fields.values(), strict=True)]
    return cast(list[PointDocument], points)


def points_json(columns: Columns) -> bytes:
    """The JSON of `points_of`, in a third of the time, because no point is made on the way."""
    count, lead = len(columns["frequency_hz"]), b"{"
    # For each value of a point: what goes before it, and its text in every point.
    pieces: list[tuple[bytes, list[bytes]]] = []
    for name, column in _every_field(columns).items():
        lead += orjson.dumps(name) + b":"
        if isinstance(column, dict) and (parts := _texts_of_parts(column)):
            pieces += (lead + b'{"re":', parts[0]), (b',"im":', parts[1])
            lead = b"},"
        else:
            pieces.append((lead, _texts(values_of(column))))
            lead = b","
    point = [text for before, _ in pieces for text in (before, b"")] + [lead[:-1] + b"},"]
    whole = point * count
    for index, (_, texts) in enumerate(pieces):
        whole[2 * index + 1 :: len(point)] = texts
    whole[0], whole[-1] = b"[" + whole[0], whole[-1][:-1] + b"]"
    return b"".join(whole)


def values_of(column: Any) -> list[Any]:
    """As the points hold them."""
    if not isinstance(column, dict):
        return cast(list[Any], column)
    return [
        None if re is None or im is None else {"re": re, "im": im}
        for re, im in zip(column["re"], column["im"], strict=True)
    ]


def _every_field(columns: Columns) -> dict[str, Any]:
    return {**dict.fromkeys(_ALWAYS_THERE, [None] * len(columns["frequency_hz"])), **columns}


def _only_point(columns: Columns) -> PointDocument:
    point: Any = _ALWAYS_THERE.copy()
    for name, column in columns.items():
        if isinstance(column, dict):
            re, im = column["re"][0], column["im"][0]
            point[name] = None if re is None or im is None else {"re": re, "im": im}
        else:
            point[name] = column[0]
    return cast(PointDocument, point)


def _texts(values: list[Any]) -> list[bytes]:
    texts = orjson.dumps(values)[1:-1].split(b",")
    # There are too many if the values hold commas of their own.
    return texts if len(texts) == len(values) else list(map(orjson.dumps, values))


def _texts_of_parts(column: Mapping[str, list[Any]]) -> list[list[bytes]] | None:
    """None if a part is null, for then the whole number is."""
    arrays = [orjson.dumps(column[part]) for part in ("re", "im")]
    return None if any(b"n" in text for text in arrays) else [a[1:-1].split(b",") for a in arrays]
