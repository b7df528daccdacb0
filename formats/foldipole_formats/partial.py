"""Checks a request that flags or a form may still complete."""

from typing import Any

from foldipole_models.schema.conversion import is_drawn
from foldipole_models.schema.parsing import validate
from foldipole_models.schema.requests import JobRequest
from foldipole_physics.antenna.fields import fields_of
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.errors import Fault, InputError


def faults_of_partial_job(job: object) -> tuple[Fault, ...]:
    """What is wrong with the fields that `job` has. Missing dimensions are not faults."""
    try:
        validate(JobRequest, _completed(job))
    except InputError as error:
        return error.faults
    return ()


def _completed(job: Any) -> Any:
    if not isinstance(job, dict) or not isinstance(antenna := job.get("antenna", {}), dict):
        return job
    if is_drawn(antenna):
        return job
    stand_ins = {
        field.name: 1
        for field in fields_of(Antenna)
        if field.required and not any(spelling.name in antenna for spelling in field.spellings)
    }
    return job | {"antenna": stand_ins | antenna}
