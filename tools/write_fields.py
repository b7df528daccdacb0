"""Writes foldipole/fields.py from the request's schema. Editors read source, and run nothing."""

import textwrap
from collections.abc import Iterator
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic.fields import FieldInfo

from foldipole.keywords import PART_KEYWORDS
from foldipole_api.queries import SearchQuery
from foldipole_models.schema.antenna_request import AntennaRequest, DrawnAntennaRequest
from foldipole_models.schema.requests import JobRequest, SolverRequest

TARGET = Path(__file__).parents[1] / "foldipole" / "fields.py"

_HEAD = '''"""The keywords of `analyze` and `Client`. Written by `make fields`."""

from typing import Any, TypedDict
'''


def _keyword(kind: Any, description: str) -> FieldInfo:
    return FieldInfo(annotation=kind, description=description)


# These take more in Python than in a request: whatever their flags take.
_AS_FLAGS = {
    "ground": _keyword(Any, "A soil such as `average`, or the whole `{type, height, …}`."),
    "feed": _keyword(Any, "Stages to the radio, as dicts or as text such as `4:1`; or `auto`."),
    "tune": _keyword(Any, "Resize the loop: `resonance`, `match` or `{goal, vary, bounds}`."),
    "sweep": _keyword(Any, "A band as `(start, stop, points)`; or `adaptive` or `direct`."),
    "vary": _keyword(Any, "What tuning may change: length, spacing or other_diameter."),
    "bounds": _keyword(Any, "How far each may go, as `{name: (min, max)}`."),
}


def source() -> str:
    sections = (AntennaRequest, DrawnAntennaRequest, JobRequest, SolverRequest)
    request: dict[str, FieldInfo] = {}
    for model in sections:
        request |= {name: info for name, info in model.model_fields.items() if name not in request}
    for name, one in PART_KEYWORDS.items():
        kind = str if one.kind.choices else float | str
        request.setdefault(name, _keyword(kind, f"Sets `antenna.{'.'.join(one.path)}`."))
    request |= _AS_FLAGS
    filters = {n: i for n, i in SearchQuery.model_fields.items() if n not in ("limit", "cursor")}
    return _HEAD + _typed_dict("RequestFields", request) + _typed_dict("SearchFilters", filters)


def _typed_dict(name: str, fields: dict[str, FieldInfo]) -> str:
    described = (
        textwrap.fill(
            f"{field}: {info.description}", 100, initial_indent=" " * 4, subsequent_indent=" " * 8
        )
        for field, info in fields.items()
        if info.description
    )
    members = (
        f"    {field}: {'complex | ' * (field == 'reference_impedance')}{_type(info.annotation)}"
        for field, info in fields.items()
    )
    head = ["", "", f"class {name}(TypedDict, total=False):", '    """Keywords:', ""]
    return "\n".join([*head, *described, '    """', "", *members, ""])


def _type(annotation: Any) -> str:
    """Scalars are typed. Lists and records may also be arrays, frames or models."""
    names = set(_scalars(annotation))
    return "Any" if "Any" in names else " | ".join([*sorted(names), "None"])


def _scalars(annotation: Any) -> Iterator[str]:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Literal:
        yield "str"
    elif origin is Annotated:
        yield from _scalars(arguments[0])
    elif origin in (Union, UnionType):
        for member in arguments:
            yield from _scalars(member)
    elif annotation is not NoneType:
        yield annotation.__name__ if annotation in (bool, int, float, str) else "Any"


if __name__ == "__main__":
    TARGET.write_text(source(), encoding="utf-8")
