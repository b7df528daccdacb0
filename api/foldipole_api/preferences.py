"""The form of a result's points in a response, which a client chooses."""

from functools import partial
from typing import Annotated

from fastapi import Header

from foldipole_models.results.column_documents import (
    PREFER_BASE64,
    PREFER_COLUMNS,
    encoded_column,
    listed_column,
)
from foldipole_models.results.rendering import render_brief, render_columns, render_for_json
from foldipole_models.store.jobs import Render

_DESCRIPTION = (
    f"`{PREFER_COLUMNS}` gives the points as columns. Add `{PREFER_BASE64}` for their bytes."
)
Prefer = Annotated[str, Header(description=_DESCRIPTION)]


def preferred_render(prefer: str) -> Render:
    if PREFER_COLUMNS not in prefer.lower():
        return render_for_json
    form = encoded_column if PREFER_BASE64 in prefer.lower() else listed_column
    return partial(render_columns, form=form)


def listed_render(*, brief: bool) -> Render:
    return render_brief if brief else render_for_json
