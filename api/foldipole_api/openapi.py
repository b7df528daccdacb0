"""The OpenAPI schema. Routes read their own bodies, so these are described here."""

from typing import Any

from fastapi import FastAPI
from fastapi.openapi.utils import get_openapi
from pydantic import TypeAdapter

from foldipole_api.errors import ERROR_MEDIA_TYPE
from foldipole_models.results.documents import ErrorDocument
from foldipole_models.schema.library import DesignChange, NewDesign
from foldipole_models.schema.requests import WORKED_EXAMPLE, BatchRequest, JobRequest

_REFERENCE = "#/components/schemas/{model}"

_TWO_METRE_LOOP = {"length": "940 mm", "spacing": "40 mm", "diameter": "6 mm"}
_JOB_EXAMPLES = {
    "The worked example": WORKED_EXAMPLE,
    "A Yagi-Uda with its pattern": {
        "antenna": _TWO_METRE_LOOP
        | {
            "elements": [
                {"position": "-400 mm", "length": "1020 mm", "diameter": "6 mm"},
                {"position": "350 mm", "length": "915 mm", "diameter": "6 mm"},
            ]
        },
        "frequency": "145 MHz",
        "reference_impedance": 200,
        "method": "corrected",
        "pattern": True,
    },
    "A sweep through a balun and coax, tuned to resonance": {
        "antenna": _TWO_METRE_LOOP,
        "frequency": {"start": "130 MHz", "stop": "160 MHz", "points": 31},
        "method": "corrected",
        "feed": [
            {"type": "coax_balun", "cable": "RG-58"},
            {"type": "line", "cable": "RG-213", "length": "10 m"},
        ],
        "tune": {"vary": ["length"], "goal": "resonance"},
    },
}
_BATCH_EXAMPLES = {
    "Listed": {"jobs": list(_JOB_EXAMPLES.values())},
    "A grid": {
        "base": {"antenna": _TWO_METRE_LOOP, "frequency": "145 MHz"},
        "grid": {
            "antenna.length": {"start": "900 mm", "stop": "980 mm", "points": 5},
            "antenna.spacing": ["20 mm", "40 mm"],
        },
    },
}

_NEED_A_RESULT = ("/v1/jobs/{id}/export", "/v1/jobs/{id}/overlay")
_ERRORS = {
    "401": "The key is missing, wrong or revoked.",
    "403": "This is for admins, or for the design's owner.",
    "404": "There is no such thing, or it is another user's.",
    "408": "The body did not arrive in time.",
    "409": "The Idempotency-Key was used for another request, or the job has no result. In the "
    "library: the name is taken, the design has changed, or its owner has no room left.",
    "413": "The body is too large.",
    "422": "The input is bad. `errors` names each field and cause.",
    "429": "The user is past a limit. See `Retry-After`.",
    "503": "The database is unavailable. See `Retry-After`.",
}


def _json_body(model: str, examples: dict[str, Any]) -> dict[str, Any]:
    content: dict[str, Any] = {"schema": {"$ref": _REFERENCE.format(model=model)}}
    if examples:
        content["examples"] = {name: {"value": value} for name, value in examples.items()}
    return {"requestBody": {"required": True, "content": {"application/json": content}}}


JOB_BODY = _json_body("JobRequest", _JOB_EXAMPLES)
BATCH_BODY = _json_body("BatchRequest", _BATCH_EXAMPLES)
DESIGN_BODY = _json_body("DesignRequest", {})
NEW_DESIGN_BODY = _json_body(
    "NewDesign", {"From a request": {"name": "Worked example", "request": WORKED_EXAMPLE}}
)
DESIGN_CHANGE_BODY = _json_body("DesignChange", {"A note": {"note": "Built, and on the roof."}})
FILE_BODY = {
    "requestBody": {
        "required": True,
        "content": {"application/octet-stream": {"schema": {"type": "string", "format": "binary"}}},
    }
}


def describe(app: FastAPI) -> dict[str, Any]:
    schema = get_openapi(
        title=app.title, version=app.version, description=app.description, routes=app.routes
    )
    components = schema["components"]["schemas"]
    for name in ("HTTPValidationError", "ValidationError"):
        components.pop(name, None)
    for model in (JobRequest, BatchRequest, NewDesign, DesignChange, ErrorDocument):
        described = TypeAdapter(model).json_schema(ref_template=_REFERENCE)
        components |= described.pop("$defs") | {model.__name__: described}
    job = {"$ref": _REFERENCE.format(model="JobRequest")}
    components["BatchRequest"]["properties"]["jobs"]["anyOf"][0]["items"] = job
    for name in ("NewDesign", "DesignChange"):
        components[name]["properties"]["request"]["anyOf"][0] = job
    # Tuning finds a length that is left out.
    components["AntennaRequest"]["required"].remove("length")
    components["DesignRequest"] = {
        "type": "object",
        "description": "A JobRequest that may leave out all but the frequency and the conductor.",
        "required": ["antenna", "frequency"],
        "examples": [{"antenna": {"diameter": "8 mm"}, "frequency": "145 MHz"}],
    }
    error = {ERROR_MEDIA_TYPE: {"schema": {"$ref": _REFERENCE.format(model="ErrorDocument")}}}
    for path, operations in schema["paths"].items():
        for method, operation in operations.items():
            for status in _statuses(method, path, operation):
                operation["responses"][status] = {
                    "description": _ERRORS[status],
                    "content": error,
                }
    return schema


def _statuses(method: str, path: str, operation: dict[str, Any]) -> list[str]:
    """The errors that an operation can answer with."""
    if "security" not in operation:
        return []
    parameters = {parameter["name"] for parameter in operation.get("parameters", ())}
    changes_library = path.startswith("/v1/library") and method != "get"
    applies = {
        "403": path == "/metrics" or (changes_library and "{" in path),
        "404": "{" in path or path.endswith("/lookup") or changes_library,
        "408": "requestBody" in operation,
        "409": "Idempotency-Key" in parameters or path in _NEED_A_RESULT or changes_library,
        "413": "requestBody" in operation,
    }
    return [status for status in _ERRORS if applies.get(status, True)]
