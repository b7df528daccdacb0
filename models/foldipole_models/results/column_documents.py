"""A result's `columns` as they are sent: as JSON's numbers, or as their bytes in base64."""

from binascii import a2b_base64, b2a_base64
from typing import Any

import numpy as np

from foldipole_models.results.points import Column

# In a Prefer header. A service too old to know one passes over it, as it would not a query.
PREFER_COLUMNS = "points=columns"
PREFER_BASE64 = "numbers=base64"

_DTYPES = {"float64": "<f8", "complex128": "<c16"}


def listed_column(column: Column) -> Any:
    """Fit only for orjson, which writes an array as a list, with null for what is not finite."""
    if isinstance(column, list):
        return column
    if column.dtype.kind == "c":
        return {"re": column.real.copy(), "im": column.imag.copy()}
    return np.ascontiguousarray(column)


def encoded_column(column: Column) -> Any:
    if isinstance(column, list):
        return column
    name = "complex128" if column.dtype.kind == "c" else "float64"
    content = column.astype(_DTYPES[name], copy=False).tobytes()
    return {"dtype": name, "base64": b2a_base64(content, newline=False).decode()}


def column_from_document(document: Any) -> Column:
    """From either form, once it has been through JSON. A `Column` stays as it is."""
    if not isinstance(document, dict):
        column: Column = document
        return column
    if "base64" in document:
        return np.frombuffer(a2b_base64(document["base64"]), _DTYPES[document["dtype"]])
    parts = np.array([document["re"], document["im"]], dtype=np.float64)
    return parts.T.copy().view(np.complex128).ravel()
