"""Submitting, awaiting, listing and cancelling single jobs."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Query, Request, Response

from foldipole_api.admission import IdempotencyKey, admit_job
from foldipole_api.bodies import read_body
from foldipole_api.callers import Caller, SignedIn, checked_id, json_response
from foldipole_api.openapi import DESIGN_BODY, JOB_BODY
from foldipole_api.preferences import Prefer, listed_render, preferred_render
from foldipole_api.queries import JobsQuery, SubmitQuery, WaitQuery
from foldipole_models.results.antenna_document import antenna_document
from foldipole_models.results.documents import PENDING, CheckDocument, JobDocument, JobPage
from foldipole_models.schema.designs import complete_design
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.limits import MAX_JOB_BYTES
from foldipole_models.store import jobs

router = APIRouter(prefix="/v1", tags=["jobs"])


@router.post(
    "/jobs",
    response_model=JobDocument,
    responses={202: {"model": JobDocument, "description": "Accepted, and not yet ended."}},
    openapi_extra=JOB_BODY,
)
async def submit_job(
    request: Request,
    caller: SignedIn,
    query: Annotated[SubmitQuery, Query()],
    idempotency_key: IdempotencyKey = None,
    prefer: Prefer = "",
) -> Response:
    """Answers 200 once the job has ended, or else 202."""
    body = await read_body(request, MAX_JOB_BYTES)
    accepted = await caller.run(
        lambda: caller.service.submit(
            replace(admit_job(caller, body, idempotency_key), listed=query.listed)
        )
    )
    response = await _awaited(caller, accepted.public_id, query.wait, prefer, pending_status=202)
    response.headers["Location"] = f"/v1/jobs/{accepted.public_id}"
    return response


@router.get("/jobs", response_model=JobPage)
async def list_jobs(caller: SignedIn, query: Annotated[JobsQuery, Query()]) -> Response:
    """Newest first."""
    only = jobs.JobFilter(
        status=query.status,
        batched=query.batched,
        mine=query.mine,
        include_unlisted=query.include_unlisted,
    )
    render = listed_render(brief=query.brief)
    return await caller.reply(
        lambda: jobs.list_jobs(
            caller.database, caller.user, only, query.limit, query.cursor, render
        )
    )


@router.get("/jobs/{id}", response_model=JobDocument)
async def get_job(
    caller: SignedIn, id: str, query: Annotated[WaitQuery, Query()], prefer: Prefer = ""
) -> Response:
    return await _awaited(caller, checked_id(id, "job"), query.wait, prefer, pending_status=200)


@router.post("/jobs/{id}/cancel", response_model=JobDocument)
async def cancel_job(caller: SignedIn, id: str) -> Response:
    """A job that has already ended stays as it is."""
    checked_id(id, "job")
    ended = await caller.run(lambda: jobs.cancel_job(caller.database, caller.user, id))
    caller.service.announce_cancelled(ended)
    return await caller.reply(lambda: jobs.get_job(caller.database, caller.user, id))


@router.post("/checks", response_model=CheckDocument, openapi_extra=JOB_BODY)
async def check_request(request: Request, caller: SignedIn) -> Response:
    """Validate a job request and give it back in SI, without making a job."""
    body = await read_body(request, MAX_JOB_BYTES)

    def check() -> CheckDocument:
        entry = admit_job(caller, body, None).entries[0]
        problem = entry.plan.problem
        return {
            "antenna": antenna_document(problem.model.antenna),
            "lowest_frequency_hz": problem.frequencies[0],
            "highest_frequency_hz": problem.frequencies[-1],
            "points": len(problem.frequencies),
            "estimated_seconds": entry.cost,
            "warnings": list(entry.plan.view.typing_warnings),
        }

    return await caller.reply(check)


@router.post("/designs", openapi_extra=DESIGN_BODY)
async def design(request: Request, caller: SignedIn) -> Response:
    """Complete a frequency and a conductor into a request for `POST /v1/jobs`."""
    body = await read_body(request, MAX_JOB_BYTES)
    return await caller.reply(lambda: complete_design(load_json(body)))


async def _awaited(
    caller: Caller, id: str, seconds: float, prefer: str, *, pending_status: int
) -> Response:
    render = preferred_render(prefer)

    def look() -> tuple[Response, bool]:
        job = jobs.get_job(caller.database, caller.user, id, render)
        ended = job["status"] not in PENDING
        return json_response(job, 200 if ended else pending_status), ended

    return await caller.wait(id, seconds, look)
