"""Many jobs, accepted together or not at all."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from foldipole_api.admission import IdempotencyKey, accept_batch
from foldipole_api.bodies import read_body
from foldipole_api.callers import Caller, SignedIn, checked_id, json_response
from foldipole_api.openapi import BATCH_BODY
from foldipole_api.preferences import listed_render
from foldipole_api.queries import BatchesQuery, ResultPageQuery, WaitQuery
from foldipole_models.results.documents import PENDING, BatchDocument, BatchPage, JobPage
from foldipole_models.schema.limits import MAX_BATCH_BYTES
from foldipole_models.store import batches

router = APIRouter(prefix="/v1/batches", tags=["batches"])


@router.post(
    "",
    response_model=BatchDocument,
    responses={202: {"model": BatchDocument, "description": "Accepted, and not yet ended."}},
    openapi_extra=BATCH_BODY,
)
async def submit_batch(
    request: Request,
    caller: SignedIn,
    query: Annotated[WaitQuery, Query()],
    idempotency_key: IdempotencyKey = None,
) -> Response:
    """Answers 200 once every job has ended, or else 202. One bad job refuses the whole batch."""
    async with caller.allowance.upload:
        body = await read_body(request, MAX_BATCH_BYTES)
        accepted = await accept_batch(caller, body, idempotency_key)
    batch = await _awaited(caller, accepted.public_id, query.wait)
    response = json_response(batch, 202 if batch["status"] in PENDING else 200)
    response.headers["Location"] = f"/v1/batches/{accepted.public_id}"
    return response


@router.get("", response_model=BatchPage)
async def list_batches(caller: SignedIn, query: Annotated[BatchesQuery, Query()]) -> Response:
    """Newest first."""
    return await caller.reply(
        lambda: batches.list_batches(
            caller.database, caller.user, query.limit, query.cursor, mine=query.mine
        )
    )


@router.get("/{id}", response_model=BatchDocument)
async def get_batch(caller: SignedIn, id: str, query: Annotated[WaitQuery, Query()]) -> Response:
    return json_response(await _awaited(caller, checked_id(id, "batch"), query.wait))


@router.get("/{id}/jobs", response_model=JobPage)
async def list_batch_jobs(
    caller: SignedIn, id: str, query: Annotated[ResultPageQuery, Query()]
) -> Response:
    """In the order sent."""
    checked_id(id, "batch")
    render = listed_render(brief=query.brief)
    return await caller.reply(
        lambda: batches.list_batch_jobs(
            caller.database, caller.user, id, query.limit, query.cursor, render
        )
    )


@router.post("/{id}/cancel", response_model=BatchDocument)
async def cancel_batch(caller: SignedIn, id: str) -> Response:
    """Jobs that have already ended keep their results."""
    checked_id(id, "batch")
    ended = await caller.run(lambda: batches.cancel_batch(caller.database, caller.user, id))
    caller.service.announce_cancelled(ended)
    return json_response(await _awaited(caller, id, 0))


async def _awaited(caller: Caller, id: str, seconds: float) -> BatchDocument:
    def look() -> tuple[None, bool]:
        return None, batches.batch_has_ended(caller.database, caller.user, id)

    # Counting a batch's jobs is too slow to repeat each time that some of them end.
    await caller.wait(id, seconds, look)
    return await caller.run(lambda: batches.get_batch(caller.database, caller.user, id))
