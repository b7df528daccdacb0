"""A result's points, from the same values given as columns."""

from cmath import isfinite
from collections.abc import Mapping
from typing import Any, cast

import numpy as np
import orjson
from numpy.typing import NDArray

from foldipole_models.results.columns import POINT_COLUMNS
from foldipole_models.results.documents import PointDocument

# A value for each point. In an array, which is real or complex, what is not finite stands for null.
Column = NDArray[Any] | list[Any]
# By a point's names. An absent mode has none.
Columns = Mapping[str, Column]

_ALWAYS_THERE = dict.fromkeys(("frequency_hz", *POINT_COLUMNS))
# Until they are joined, the pieces of a point take ten times the room of its text.
_POINTS_AT_ONCE = 256


def points_of(columns: Columns) -> list[PointDocument]:
    """Gathered a column at a time, which saves a call for each number."""
    if len(columns["frequency_hz"]) == 1:
        return [_only_point(columns)]
    fields = {name: values_of(column) for name, column in _every_field(columns).items()}
    points = [dict(zip(fields, one, strict=True)) for one in zip(*fields.values(), strict=True)]
    return cast(list[PointDocument], points)


def points_json(columns: Columns) -> bytes:
    """The JSON of `points_of`, in a third of the time, because no point is made on the way."""
    blocks = (
        {name: column[start : start + _POINTS_AT_ONCE] for name, column in columns.items()}
        for start in range(0, len(columns["frequency_hz"]), _POINTS_AT_ONCE)
    )
    return b"[%b]" % b",".join(map(_joined_points, blocks))


def _joined_points(columns: Columns) -> bytes:
    count, lead = len(columns["frequency_hz"]), b"{"
    # For each value of a point: what goes before it, and its text in every point.
    pieces: list[tuple[bytes, list[bytes]]] = []
    for name, column in _every_field(columns).items():
        lead += orjson.dumps(name) + b":"
        if isinstance(column, list) or column.dtype.kind != "c":
            pieces.append((lead, _texts(column)))
            lead = b","
        elif np.isfinite(column).all():
            pieces += (lead + b'{"re":', _texts(column.real)), (b',"im":', _texts(column.imag))
            lead = b"},"
        else:
            pieces.append((lead, _texts(values_of(column))))
            lead = b","
    point = [text for before, _ in pieces for text in (before, b"")] + [lead[:-1] + b"},"]
    whole = point * count
    for index, (_, texts) in enumerate(pieces):
        whole[2 * index + 1 :: len(point)] = texts
    whole[-1] = whole[-1][:-1]
    return b"".join(whole)


def values_of(column: Column) -> list[Any]:
    """As the points hold them."""
    if isinstance(column, list):
        return column
    if column.dtype.kind == "c":
        return [{"re": z.real, "im": z.imag} if isfinite(z) else None for z in column.tolist()]
    return [x if isfinite(x) else None for x in column.tolist()]


def _every_field(columns: Columns) -> dict[str, Column]:
    return {**dict.fromkeys(_ALWAYS_THERE, [None] * len(columns["frequency_hz"])), **columns}


def _only_point(columns: Columns) -> PointDocument:
    point: Any = _ALWAYS_THERE.copy()
    for name, column in columns.items():
        if isinstance(column, list):
            point[name] = column[0]
        elif not isfinite(value := column.item()):
            point[name] = None
        else:
            point[name] = {"re": value.real, "im": value.imag} if type(value) is complex else value
    return cast(PointDocument, point)


def _texts(values: Column) -> list[bytes]:
    whole = values if isinstance(values, list) else np.ascontiguousarray(values)
    texts = orjson.dumps(whole, option=orjson.OPT_SERIALIZE_NUMPY)[1:-1].split(b",")
    # There are too many if the values hold commas of their own.
    return texts if len(texts) == len(values) else list(map(orjson.dumps, values))
