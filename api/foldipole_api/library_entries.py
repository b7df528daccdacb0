"""From what a user sends to the library to the columns of a design."""

import json
from dataclasses import replace
from typing import Any

from foldipole_api.admission import check_cost
from foldipole_api.callers import Caller
from foldipole_formats.touchstone.overlay import read_measurement
from foldipole_models.results.answered_request import answered_request
from foldipole_models.results.library_documents import MeasurementDocument
from foldipole_models.results.rendering import render_outline
from foldipole_models.schema.library import DesignChange, MeasurementUpload, NewDesign
from foldipole_models.schema.limits import MAX_JOB_BYTES
from foldipole_models.schema.plans import plan_job
from foldipole_models.store import jobs
from foldipole_models.store.errors import ConflictError
from foldipole_models.store.library_changes import (
    Columns,
    measurement_columns,
    name_columns,
    request_columns,
)
from foldipole_models.store.submissions import Entry
from foldipole_physics.errors import Fault, InputError


def design_columns(caller: Caller, given: NewDesign | DesignChange) -> Columns:
    """Those of the parts that are given, each checked."""
    columns = name_columns(given.name) if given.name else {}
    if "note" in given.model_fields_set:
        columns["note"] = given.note or ""
    if given.request is not None:
        columns |= _of_request(caller, given.request, None)
    elif given.job_id is not None:
        columns |= _of_job(caller, given.job_id)
    elif isinstance(given, NewDesign):
        raise InputError.at("request", "is required, unless job_id names one of your jobs")
    if given.measurement:
        columns |= _of_measurement(given.measurement)
    elif "measurement" in given.model_fields_set:
        columns |= measurement_columns(None, None)
    return columns


def _of_request(caller: Caller, request: dict[str, Any], job_result: str | None) -> Columns:
    """Its faults are named as those of a job are."""
    entry = Entry.of(plan_job(request), request)
    check_cost(entry, caller.service.settings)
    if len(json.dumps(request, separators=(",", ":"))) > MAX_JOB_BYTES:
        raise InputError.at("request", f"is over a job's limit of {MAX_JOB_BYTES >> 20} MiB")
    return request_columns(caller.database, request, entry.plan, job_result)


def _of_job(caller: Caller, job_id: str) -> Columns:
    # An admin can read anyone's job, but publishing one is for its owner.
    owner = replace(caller.user, admin=False)
    job = jobs.get_job(caller.database, owner, job_id, render_outline)
    request, result = job["request"], job["result"]
    if request.get("tune") is not None:
        if result is None:
            raise ConflictError(
                f"this job has no tuned antenna to save: its status is {job['status']}"
            )
        request = answered_request(request, result)
    return _of_request(caller, request, result["id"] if result else None)


def _of_measurement(upload: MeasurementUpload) -> Columns:
    content = upload.content()
    try:
        frequencies = read_measurement(content)["frequencies_hz"]
    except InputError as error:
        raise InputError(
            *(Fault("measurement", str(InputError(f))) for f in error.faults)
        ) from None
    summary = MeasurementDocument(
        filename=upload.filename,
        bytes=len(content),
        points=len(frequencies),
        lowest_frequency_hz=frequencies[0],
        highest_frequency_hz=frequencies[-1],
    )
    return measurement_columns(summary, content)
