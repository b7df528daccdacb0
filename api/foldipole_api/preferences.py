"""The `Prefer` header, with which a client chooses the form of a result's points."""

from typing import Annotated

from fastapi import Header

from foldipole_models.results.points import PREFER_COLUMNS
from foldipole_models.results.rendering import render_columns, render_result
from foldipole_models.store.jobs import Render

Prefer = Annotated[str, Header(description=f"`{PREFER_COLUMNS}` gives the points as columns.")]


def preferred_render(prefer: str) -> Render:
    return render_columns if PREFER_COLUMNS in prefer.lower() else render_result
