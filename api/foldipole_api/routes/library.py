"""The lab's library of named designs. Everyone reads it; owners and admins change it."""

import re
from typing import Annotated
from urllib.parse import quote

from fastapi import APIRouter, Query, Request, Response

from foldipole_api.bodies import read_body
from foldipole_api.callers import SignedIn, checked_id, json_response
from foldipole_api.library_entries import design_columns
from foldipole_api.openapi import DESIGN_CHANGE_BODY, NEW_DESIGN_BODY
from foldipole_api.queries import LibraryQuery, RevisionQuery
from foldipole_models.results.library_documents import DesignDocument, DesignPage
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.library import MAX_DESIGN_BYTES, DesignChange, NewDesign
from foldipole_models.schema.parsing import validate
from foldipole_models.store import library, library_changes

router = APIRouter(prefix="/v1/library", tags=["library"])


@router.post(
    "",
    status_code=201,
    response_model=DesignDocument,
    responses={200: {"model": DesignDocument, "description": "You had saved just this before."}},
    openapi_extra=NEW_DESIGN_BODY,
)
async def save_design(request: Request, caller: SignedIn) -> Response:
    """Save a job request, or one of your jobs, under a name that none of your designs has."""
    database, user = caller.database, caller.user

    def save(body: bytes) -> Response:
        columns = design_columns(caller, validate(NewDesign, load_json(body)))
        id, is_new = library_changes.save_design(database, user, columns, caller.service.settings)
        response = json_response(library.get_design(database, user, id), 201 if is_new else 200)
        response.headers["Location"] = f"/v1/library/{id}"
        return response

    async with caller.allowance.upload:
        body = await read_body(request, MAX_DESIGN_BYTES)
        return await caller.run(lambda: save(body))


@router.get("", response_model=DesignPage)
async def list_designs(caller: SignedIn, query: Annotated[LibraryQuery, Query()]) -> Response:
    """Everyone's designs, newest first, or with `near` the nearest first."""
    return await caller.reply(
        lambda: library.list_designs(
            caller.database, caller.user, query.to_filter(), query.limit, query.cursor
        )
    )


@router.get("/{id}", response_model=DesignDocument)
async def get_design(caller: SignedIn, id: str) -> Response:
    """The design with its request and its measurement."""
    checked_id(id, "design")
    return await caller.reply(lambda: library.get_design(caller.database, caller.user, id))


@router.get(
    "/{id}/measurement",
    response_class=Response,
    responses={200: {"description": "The file.", "content": {"application/octet-stream": {}}}},
)
async def get_measurement(caller: SignedIn, id: str) -> Response:
    """The Touchstone file, as it was saved."""
    checked_id(id, "design")
    name, content = await caller.run(lambda: library.get_measurement(caller.database, id))
    plain_name = re.sub(r"[^A-Za-z0-9._-]", "_", name)
    disposition = f"attachment; filename=\"{plain_name}\"; filename*=UTF-8''{quote(name, safe='')}"
    headers = {"Content-Disposition": disposition}
    return Response(content, headers=headers, media_type="application/octet-stream")


@router.patch("/{id}", response_model=DesignDocument, openapi_extra=DESIGN_CHANGE_BODY)
async def change_design(request: Request, caller: SignedIn, id: str) -> Response:
    """For the design's owner, or an admin."""
    database, user, settings = caller.database, caller.user, caller.service.settings
    checked_id(id, "design")

    def change(body: bytes) -> DesignDocument:
        library_changes.check_may_change(database, user, id)
        given = validate(DesignChange, load_json(body))
        columns = design_columns(caller, given)
        library_changes.change_design(database, user, id, columns, given.revision, settings)
        return library.get_design(database, user, id)

    async with caller.allowance.upload:
        body = await read_body(request, MAX_DESIGN_BYTES)
        return await caller.reply(lambda: change(body))


@router.delete("/{id}", status_code=204)
async def delete_design(
    caller: SignedIn, id: str, query: Annotated[RevisionQuery, Query()]
) -> Response:
    """For the design's owner, or an admin."""
    checked_id(id, "design")
    await caller.run(
        lambda: library_changes.delete_design(caller.database, caller.user, id, query.revision)
    )
    return Response(status_code=204)
