"""A document whose long arrays of floats are packed, wherever in it they stand."""

from collections.abc import Iterator
from functools import reduce
from operator import getitem
from typing import Any

import numpy as np
import orjson

from foldipole_models.results.packing import MAGIC, pack, unpack
from foldipole_physics.arrays import Reals

Path = tuple[str | int, ...]

# Below these, packing saves too little for its time.
_FEWEST_POINTS = 16
_FEWEST_BYTES = 4096


def dump_compact(document: dict[str, Any], points: int) -> bytes:
    """Takes the arrays out of `document`."""
    found = dict(_arrays(document, ())) if points >= _FEWEST_POINTS else {}
    for *parents, name in found:
        _at(document, parents)[name] = None
    text = orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY)
    if not found and len(text) < _FEWEST_BYTES:
        return text
    columns = [array.reshape(-1, 2 if len(array) == 2 * points else 1) for array in found.values()]
    return pack(columns, orjson.dumps(list(found)) + b"\n" + text)


def load_compact(content: bytes) -> Any:
    """As JSON would give it, but what was packed is an array, with NaN for null."""
    if not content.startswith(MAGIC):
        return orjson.loads(content)
    columns, note = unpack(content)
    paths, document = map(orjson.loads, note.split(b"\n"))
    for (*parents, name), column in zip(paths, columns, strict=True):
        column[~np.isfinite(column)] = np.nan
        _at(document, parents)[name] = column.ravel()
    return document


def dump_floats(values: Reals) -> bytes:
    """One array of finite floats."""
    if len(values) < _FEWEST_POINTS:
        return values.astype("<f8").tobytes()
    return pack([values.reshape(-1, 1)])


def load_floats(content: bytes) -> Reals:
    if content.startswith(MAGIC):
        return unpack(content)[0][0].ravel()
    return np.frombuffer(content, "<f8")


def _at(document: Any, path: list[str | int]) -> Any:
    return reduce(getitem, path, document)


def _arrays(node: Any, path: Path) -> Iterator[tuple[Path, Reals]]:
    if isinstance(node, np.ndarray):
        if node.dtype == np.float64 and node.ndim == 1 and len(node):
            yield path, node
    elif isinstance(node, dict):
        for name, value in node.items():
            yield from _arrays(value, (*path, name))
    elif isinstance(node, list) and node and isinstance(node[0], dict):
        for index, value in enumerate(node):
            yield from _arrays(value, (*path, index))
