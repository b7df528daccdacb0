"""The form of a result's points in a response, which a client chooses."""

from typing import Annotated

from fastapi import Header

from foldipole_models.results.points import PREFER_COLUMNS
from foldipole_models.results.rendering import render_brief, render_columns, render_for_json
from foldipole_models.store.jobs import Render

Prefer = Annotated[str, Header(description=f"`{PREFER_COLUMNS}` gives the points as columns.")]


def preferred_render(prefer: str) -> Render:
    return render_columns if PREFER_COLUMNS in prefer.lower() else render_for_json


def listed_render(*, brief: bool) -> Render:
    return render_brief if brief else render_for_json
