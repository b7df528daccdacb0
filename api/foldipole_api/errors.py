"""Every error as a document in the form of RFC 9457."""

import json
import logging
import math
from collections.abc import Mapping, Sequence
from http import HTTPStatus

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from foldipole_models.results.documents import ErrorDocument
from foldipole_models.schema.parsing import faults_of
from foldipole_models.store.errors import (
    ConflictError,
    ForbiddenError,
    MissingError,
    QuotaError,
    SchemaError,
    StorageUnavailableError,
)
from foldipole_physics.errors import Fault, FoldipoleError, InputError

ERROR_MEDIA_TYPE = "application/problem+json"

_RETRY_SOON = {"Retry-After": "2"}

log = logging.getLogger(__name__)


def install_error_handlers(app: FastAPI) -> None:
    for kind in (FoldipoleError, HTTPException, RequestValidationError, Exception):
        app.add_exception_handler(kind, _handle)


async def _handle(_: Request, error: Exception) -> Response:
    match error:
        case InputError():
            return _error_response(422, str(error), faults=error.faults)
        case RequestValidationError():
            # The first part of each location says only "query", "header" or "path".
            faults = faults_of({**one, "loc": one["loc"][1:]} for one in error.errors())
            return _error_response(422, str(InputError(*faults)), faults=faults)
        case HTTPException():
            return _error_response(error.status_code, error.detail, error.headers)
        case ForbiddenError():
            return _error_response(403, str(error))
        case MissingError():
            return _error_response(404, str(error))
        case ConflictError():
            return _error_response(409, str(error))
        case QuotaError():
            return _error_response(
                429, str(error), {"Retry-After": str(math.ceil(error.retry_after))}
            )
        case SchemaError():
            return _error_response(503, str(error), _RETRY_SOON)
        case StorageUnavailableError():
            # The cause can name hosts and paths, so it goes to the log alone.
            log.warning("database_unavailable", extra={"cause": str(error)})
            return _error_response(
                503, "the database is down, busy or full; try again", _RETRY_SOON
            )
        case _:
            return _error_response(500, "the service has a fault; its log has the details")


def _error_response(
    status: int, detail: str, headers: Mapping[str, str] | None = None, faults: Sequence[Fault] = ()
) -> Response:
    document = ErrorDocument(
        type="about:blank",
        title=HTTPStatus(status).phrase,
        status=status,
        detail=_printable(detail),
    )
    if faults:
        document["errors"] = [
            {"field": _printable(fault.field), "message": _printable(fault.message)}
            for fault in faults
        ]
    return Response(json.dumps(document, ensure_ascii=False), status, headers, ERROR_MEDIA_TYPE)


def _printable(text: str) -> str:
    """Messages can quote the input, and a lone surrogate in it has no UTF-8 form."""
    return text.encode(errors="backslashreplace").decode()
