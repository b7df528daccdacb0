"""Columns of floats in about a fifteenth of their size as JSON, and back to the last bit.

Each value's bits are stored as the error of a guess. A column that is a multiple of an earlier one,
or of its reciprocal, is guessed from that. Repeated differences then remove what is smooth. The
errors are deflated a byte at a time, the lowest first, up to the `depth` above which all are zero.
"""

import struct
import zlib
from collections.abc import Sequence
from operator import mul, truediv
from typing import Any, NamedTuple

import numpy as np
import orjson
from numpy.typing import NDArray

from foldipole_physics.arrays import Reals

Bits = NDArray[np.int64]

# Neither the start of any JSON, nor of an array of finite floats.
MAGIC = b"\0fdp1\0\xff\xff"

_START = struct.Struct(f"<{len(MAGIC)}sII")
_MOST_DIFFERENCES = 9
_RELATED = 1e-12
# Between this and its reciprocal, a guess neither overflows nor underflows on any machine.
_LARGEST = 1e60


class _Guess(NamedTuple):
    source: int
    inverted: bool
    factor: float


def pack(columns: Sequence[Reals], note: bytes = b"") -> bytes:
    """Each column has a row for each point, of one value or of a real and an imaginary part."""
    layouts, planes, checksum = [], [], 0
    # NumPy is quickest along the last axis, so the points are laid along it.
    parts = [np.ascontiguousarray(column.T) for column in columns]
    probes = [_probe(part) for part in parts]
    for index, column in enumerate(columns):
        guess = _find_guess(parts, probes, index)
        errors = parts[index].view(np.int64)
        order, errors = _smoothed(errors - _guessed(guess, parts) if guess else errors)
        # The sign goes last, so that small errors of either sign leave the high bytes zero.
        folded = ((errors << 1) ^ (errors >> 63)).astype("<i8", copy=False)
        depth = (int(folded.view("<u8").max()).bit_length() + 7) // 8
        layouts.append((column.shape, order, guess and tuple(guess), depth))
        planes.append(folded.view(np.uint8).reshape(-1, 8).T[:depth].tobytes())
        checksum = zlib.crc32(column.astype("<f8").tobytes(), checksum)
    head = zlib.compress(orjson.dumps(layouts) + b"\n" + note)
    runs = zlib.compressobj(strategy=zlib.Z_RLE)
    body = b"".join(runs.compress(plane) + runs.flush(zlib.Z_BLOCK) for plane in planes)
    return _START.pack(MAGIC, len(head), checksum) + head + body + runs.flush()


def unpack(content: bytes) -> tuple[list[Reals], bytes]:
    """The columns and the note."""
    _, head_size, expected = _START.unpack_from(content)
    body_start = _START.size + head_size
    layouts, _, note = zlib.decompress(content[_START.size : body_start]).partition(b"\n")
    body = np.frombuffer(zlib.decompress(content[body_start:]), np.uint8)
    columns: list[Reals] = []
    parts: list[Reals] = []
    checksum = 0
    for (rows, width), order, guess, *given in orjson.loads(layouts):
        depth, count = given[0] if given else 8, rows * width
        planes, body = body[: depth * count].reshape(depth, count), body[depth * count :]
        folded = _side_by_side(planes, 8).view("<u8").reshape(width, rows)
        bits = ((folded >> 1) ^ -(folded & 1)).view(np.int64)
        for _ in range(order):
            np.add.accumulate(bits, axis=1, out=bits)
        if guess:
            bits += _guessed(_Guess(*guess), parts)
        parts.append(bits.view(np.float64))
        columns.append(_side_by_side(parts[-1], width))
        checksum = zlib.crc32(columns[-1].astype("<f8", copy=False).data, checksum)
    if checksum != expected:
        raise ValueError("a stored result does not match its checksum")
    return columns, note


def _side_by_side(rows: NDArray[Any], width: int) -> NDArray[Any]:
    """A few long rows as columns, padded with zeros. NumPy would copy along the short side."""
    columns = np.zeros((rows.shape[1], width), rows.dtype)
    for index, row in enumerate(rows):
        columns[:, index] = row
    return columns


def _smoothed(errors: Bits) -> tuple[int, Bits]:
    """How many times to take differences for the fewest bits, and what that leaves."""
    best, least = (0, errors), np.inf
    for order in range(_MOST_DIFFERENCES + 1):
        cost = np.frexp(errors[:, ::4])[1].sum()
        if cost >= least:
            break
        best, least = (order, errors), cost
        if cost <= errors[:, ::4].size:  # a bit for each value: too little is left to save
            break
        errors = errors.copy()
        errors[:, 1:] -= best[1][:, :-1]
    return best


def _probe(parts: Reals) -> tuple[complex, complex] | None:
    """Two values to recognise a column by, if they are of use for that."""
    first, second = (complex(*parts[:, parts.shape[1] * n // 3].tolist()) for n in (1, 2))
    usable = all(1 / _LARGEST < abs(v.real) + abs(v.imag) < _LARGEST for v in (first, second))
    return (first, second) if usable else None


def _find_guess(
    parts: Sequence[Reals], probes: Sequence[tuple[complex, complex] | None], index: int
) -> _Guess | None:
    if not (own := probes[index]):
        return None
    for inverted, relate in ((False, truediv), (True, mul)):
        for source in reversed(range(index)):
            if not (other := probes[source]):
                continue
            first, second = relate(own[0], other[0]), relate(own[1], other[1])
            factor = first.real
            if (
                max(abs(first.imag), abs(second - factor)) <= _RELATED * abs(factor)
                and 1 / _LARGEST < abs(factor) < _LARGEST
                and parts[source].shape == parts[index].shape
            ):
                return _Guess(source, inverted, factor)
    return None


def _guessed(guess: _Guess, parts: Sequence[Reals]) -> Bits:
    """Single IEEE operations only, which every machine rounds alike. Complex division is not."""
    source = parts[guess.source]
    with np.errstate(invalid="ignore"):
        sizes = np.abs(source)
        values = np.where((sizes > 1 / _LARGEST) & (sizes < _LARGEST), source, 0.0)
    if guess.inverted:
        squares = values * values
        norm = squares[0] + squares[1] if len(values) == 2 else squares
        values /= np.where(norm > 0, norm, 1.0)
        values[1:] *= -1.0
    return (values * guess.factor + 0.0).view(np.int64)
