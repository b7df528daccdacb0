"""JSON files: a job request, a batch request, a list of either jobs or elements, or JSON Lines."""

import json
from collections.abc import Iterable
from itertools import islice
from typing import Any

from foldipole_formats.imported import ImportedFile, imported_file
from foldipole_formats.partial import faults_of_partial_job
from foldipole_models.schema import limits
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.parsing import validate
from foldipole_models.schema.requests import BatchRequest
from foldipole_physics.errors import Fault, InputError


def read_json(text: str) -> ImportedFile:
    try:
        imported = _read(text)
    except InputError as error:
        faults = (Fault("file" if f.field == "body" else f.field, f.message) for f in error.faults)
        raise InputError(*faults) from None
    # A grid's values are checked only when it is expanded, but they must survive being sent on.
    try:
        json.dumps(imported, allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        raise InputError.at(
            "file", "holds NaN, an infinity, broken Unicode or too deep a nesting"
        ) from None
    return imported


def _read(text: str) -> ImportedFile:
    if lines := _json_lines(text):
        return _batch_of_lines(lines)
    data = load_json(text)
    if isinstance(data, list):
        if data and isinstance(data[0], dict) and "position" in data[0]:
            return _elements(data)
        data = {"jobs": data}
    if isinstance(data, dict) and data.keys() == {"elements"}:
        return _elements(data["elements"])
    if isinstance(data, dict) and data.keys() & {"jobs", "base", "grid"}:
        return _batch(data)
    _refuse(faults_of_partial_job(data))
    return imported_file("job", request=data)


def _json_lines(text: str) -> dict[str, str]:
    """The lines by place, if there are several and each looks like a whole object."""
    lines = {}
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if line.startswith("{") and line.endswith("}"):
            lines[f"line {number}"] = line
        elif line:
            return {}
        if len(lines) > limits.MAX_BATCH_JOBS:
            raise InputError.at("file", f"has more than {limits.MAX_BATCH_JOBS:,} jobs; split it")
    return lines if len(lines) > 1 else {}


def _batch_of_lines(lines: dict[str, str]) -> ImportedFile:
    jobs = []
    for place, line in lines.items():
        try:
            jobs.append(load_json(line))
        except InputError as error:
            _refuse(_under(place, error.faults, ", "))
        _refuse(_under(place, faults_of_partial_job(jobs[-1]), ", "))
    return imported_file("batch", request={"jobs": jobs}, places=list(lines))


def _batch(data: dict[str, Any]) -> ImportedFile:
    jobs = validate(BatchRequest, data).jobs or []
    places = [f"jobs[{index}]" for index in range(len(jobs))]
    _refuse(
        fault
        for place, job in zip(places, jobs, strict=True)
        for fault in _under(place, faults_of_partial_job(job), ".")
    )
    return imported_file("batch", request=data, places=places)


def _elements(elements: Any) -> ImportedFile:
    faults = faults_of_partial_job({"antenna": {"elements": elements}})
    _refuse(Fault(fault.field.removeprefix("antenna."), fault.message) for fault in faults)
    places = [f"elements[{index}]" for index in range(len(elements))]
    return imported_file("elements", elements=elements, places=places)


def _under(place: str, faults: Iterable[Fault], joint: str) -> list[Fault]:
    return [
        Fault(place if f.field == "body" else place + joint + f.field, f.message) for f in faults
    ]


def _refuse(faults: Iterable[Fault]) -> None:
    if first := list(islice(faults, limits.MAX_REPORTED_FAULTS)):
        raise InputError(*first)
