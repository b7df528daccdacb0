"""The lab's shared results. Nothing here starts a solve."""

from typing import Annotated

from fastapi import APIRouter, Query, Request, Response
from typing_extensions import TypedDict

from foldipole_api.bodies import read_body
from foldipole_api.callers import Caller, SignedIn, checked_id
from foldipole_api.openapi import JOB_BODY
from foldipole_api.preferences import Prefer, preferred_render
from foldipole_api.queries import (
    AntennasQuery,
    BuilderQuery,
    FoundResultsQuery,
    SearchQuery,
    StepsQuery,
    ViewQuery,
)
from foldipole_formats.sheet.drawing import draw_antenna
from foldipole_formats.sheet.sections import SheetSection, sheet_sections
from foldipole_models.results.derivation import derive
from foldipole_models.results.documents import (
    AntennaPage,
    FoundAntennaDocument,
    FoundResult,
    ResultDocument,
    ResultPage,
)
from foldipole_models.results.rendering import (
    render_brief,
    render_for_json,
    render_outline,
    render_result,
)
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.limits import MAX_JOB_BYTES
from foldipole_models.schema.plans import plan_job
from foldipole_models.schema.units import parse_frequency
from foldipole_models.store import answers, cache
from foldipole_models.store.antennas import FoundAntenna, search_antennas
from foldipole_models.store.jobs import Render
from foldipole_models.store.search import Found, search_results
from foldipole_physics.steps import Step

router = APIRouter(prefix="/v1", tags=["results"])


class Derivation(TypedDict):
    items: list[Step]


class BuildSheet(TypedDict):
    """`drawing` is SVG."""

    sections: list[SheetSection]
    drawing: str


@router.post("/results/lookup", response_model=ResultDocument, openapi_extra=JOB_BODY)
async def look_up_result(request: Request, caller: SignedIn, prefer: Prefer = "") -> Response:
    """The stored result for a job request, or 404."""
    body = await read_body(request, MAX_JOB_BYTES)

    def look_up() -> ResultDocument:
        plan = plan_job(load_json(body))
        return preferred_render(prefer)(answers.look_up(caller.database, plan.problem), plan.view)

    return await caller.reply(look_up)


@router.get("/results", response_model=ResultPage)
async def search(caller: SignedIn, query: Annotated[SearchQuery, Query()]) -> Response:
    """By any of the dimensions, exactly or by ranges, or with `near` the nearest first."""

    def page() -> ResultPage:
        found = search_results(caller.database, query.to_search(), query.limit, query.cursor)
        items = [_found_result(one, query, brief=query.brief) for one in found.items]
        return {"items": items, "next": found.next}

    return await caller.reply(page)


@router.get("/antennas", response_model=AntennaPage)
async def search_by_antenna(caller: SignedIn, query: Annotated[AntennasQuery, Query()]) -> Response:
    """The same search, with each antenna once. Without a size or a frequency, newest first."""

    def page() -> AntennaPage:
        found = search_antennas(
            caller.database,
            query.to_search(),
            query.limit,
            query.cursor,
            results_each=query.results,
            render=lambda one: _found_result(one, query, brief=True),
        )
        return {"items": list(map(_found_antenna, found.items)), "next": found.next}

    return await caller.reply(page)


@router.get("/results/{id}", response_model=ResultDocument)
async def get_result(
    caller: SignedIn, id: str, query: Annotated[ViewQuery, Query()], prefer: Prefer = ""
) -> Response:
    return await caller.reply(lambda: stored_result(caller, id, query, preferred_render(prefer)))


@router.get("/results/{id}/steps", response_model=Derivation)
async def get_steps(caller: SignedIn, id: str, query: Annotated[StepsQuery, Query()]) -> Response:
    """The derivation of one point, line by line, with the numbers filled in."""

    def steps() -> Derivation:
        record = cache.get_record(caller.database, checked_id(id, "result"))
        frequency = parse_frequency(query.frequency) if query.frequency else None
        return {"items": derive(render_brief(record, query.view(record), frequency))}

    return await caller.reply(steps)


@router.get("/results/{id}/sheet", response_model=BuildSheet)
async def get_sheet(caller: SignedIn, id: str, query: Annotated[BuilderQuery, Query()]) -> Response:
    """The build sheet in a builder's words and units. `export?format=html` gives it as a page."""

    def sheet() -> BuildSheet:
        record = cache.get_record(caller.database, checked_id(id, "result"))
        result = render_outline(record, query.view(record))
        return {
            "sections": sheet_sections(result, imperial=query.imperial),
            "drawing": draw_antenna(result, imperial=query.imperial),
        }

    return await caller.reply(sheet)


def stored_result(
    caller: Caller, id: str, query: ViewQuery, render: Render = render_result
) -> ResultDocument:
    record = cache.get_record(caller.database, checked_id(id, "result"))
    return render(record, query.view(record))


def _found_result(found: Found, query: FoundResultsQuery, *, brief: bool) -> FoundResult:
    if brief:
        frequency = parse_frequency(query.frequency) if query.frequency else None
        result = render_brief(found.record, query.view, frequency)
    else:
        result = render_for_json(found.record, query.view)
    return {**result, "distance": found.distance, "exact": not found.distance}


def _found_antenna(found: FoundAntenna[FoundResult]) -> FoundAntennaDocument:
    first = found.results[0]
    return {
        "geometry_key": first["geometry_key"],
        "antenna": first["antenna"],
        "distance": first["distance"],
        "exact": first["exact"],
        "result_count": found.count,
        "results": found.results,
    }
