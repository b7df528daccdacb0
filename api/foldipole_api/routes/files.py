"""The files that antenna people use, in and out."""

from collections.abc import Callable
from typing import Annotated, Any

from fastapi import APIRouter, Query, Request, Response

from foldipole_api.bodies import read_body
from foldipole_api.callers import Caller, SignedIn, checked_id
from foldipole_api.openapi import FILE_BODY
from foldipole_api.queries import (
    BuilderQuery,
    ExportQuery,
    ImportQuery,
    ResultExportQuery,
    UnitsQuery,
)
from foldipole_api.routes.results import stored_result
from foldipole_formats.exporting import export_result
from foldipole_formats.imported import ImportedFile, ReadOptions
from foldipole_formats.reading import read_file
from foldipole_formats.touchstone.overlay import OverlayDocument, overlay, read_measurement
from foldipole_models.results.documents import ResultDocument
from foldipole_models.schema.limits import MAX_FILE_BYTES
from foldipole_models.store import jobs
from foldipole_models.store.errors import ConflictError

router = APIRouter(prefix="/v1", tags=["files"])

_DOWNLOAD: dict[int | str, dict[str, Any]] = {
    200: {
        "description": "The file.",
        "content": {"text/plain": {}, "text/csv": {}, "text/html": {}},
    }
}


@router.get("/jobs/{id}/export", response_class=Response, responses=_DOWNLOAD)
async def export_job(caller: SignedIn, id: str, query: Annotated[ExportQuery, Query()]) -> Response:
    def export() -> Response:
        result, label = _job_result(caller, id, "export")
        return _download(result, query, label)

    return await caller.run(export)


@router.get("/results/{id}/export", response_class=Response, responses=_DOWNLOAD)
async def export_stored_result(
    caller: SignedIn, id: str, query: Annotated[ResultExportQuery, Query()]
) -> Response:
    return await caller.run(lambda: _download(stored_result(caller, id, query), query, None))


@router.post("/imports", response_model=ImportedFile, openapi_extra=FILE_BODY)
async def import_file(
    request: Request, caller: SignedIn, query: Annotated[ImportQuery, Query()]
) -> Response:
    """Read a request, a table, a workbook, a NEC or MMANA model, or a `.s1p`. None is stored."""
    options = ReadOptions(query.encoding, query.decimal, query.unit, query.as_drawn, query.sheet)
    async with caller.allowance.upload:
        content = await read_body(request, MAX_FILE_BYTES)
        return await caller.reply(lambda: read_file(content, query.filename, options))


@router.post("/results/{id}/overlay", response_model=OverlayDocument, openapi_extra=FILE_BODY)
async def overlay_measurement(
    request: Request, caller: SignedIn, id: str, query: Annotated[BuilderQuery, Query()]
) -> Response:
    """Lay a measured `.s1p` file over a result, with the shift in resonance and the trim."""
    return await _overlay(request, caller, query, lambda: stored_result(caller, id, query))


@router.post("/jobs/{id}/overlay", response_model=OverlayDocument, openapi_extra=FILE_BODY)
async def overlay_measurement_on_job(
    request: Request, caller: SignedIn, id: str, query: Annotated[UnitsQuery, Query()]
) -> Response:
    """Lay a measured `.s1p` file over a job's result, through that job's feed."""
    return await _overlay(request, caller, query, lambda: _job_result(caller, id, "compare")[0])


async def _overlay(
    request: Request, caller: Caller, query: UnitsQuery, result: Callable[[], ResultDocument]
) -> Response:
    async with caller.allowance.upload:
        content = await read_body(request, MAX_FILE_BYTES)
        return await caller.reply(
            lambda: overlay(result(), read_measurement(content), imperial=query.imperial)
        )


def _job_result(caller: Caller, id: str, purpose: str) -> tuple[ResultDocument, str | None]:
    """With the job's label."""
    job = jobs.get_job(caller.database, caller.user, checked_id(id, "job"))
    if job["result"] is None:
        raise ConflictError(f"this job has no result to {purpose}: its status is {job['status']}")
    return job["result"], job["label"]


def _download(result: ResultDocument, query: ExportQuery, label: str | None) -> Response:
    file = export_result(
        result, query.format, deck=query.deck, label=label, imperial=query.imperial
    )
    # The name is ours, so that no user's text reaches a header.
    name = f"foldipole-{result['id'][:8]}.{query.format}"
    headers = {"Content-Disposition": f'attachment; filename="{name}"'}
    return Response(file.content, headers=headers, media_type=file.media_type)
