"""HTTP with retries, and each refusal as a typed error.

Every request here is safe to repeat: it reads, cancels, or carries an idempotency key.
"""

import json
import math
import random
import time
from collections.abc import Iterator, Mapping
from email.utils import parsedate_to_datetime
from typing import Any

import httpx
import orjson

from foldipole.discovery import Address
from foldipole.errors import (
    AuthenticationError,
    Fault,
    FoldipoleError,
    InputError,
    NotFoundError,
    ServiceError,
    ServiceUnavailableError,
)
from foldipole_models.schema.limits import MAX_PAGE_ITEMS

_WORTH_RETRYING = (429, 502, 503, 504)
_FIRST_PAUSE = 0.25
_LONGEST_PAUSE = 8.0
_LONGEST_RETRY_AFTER = 120.0
# An address that has never answered is more likely wrong than restarting.
_RETRIES_BEFORE_CONTACT = 2
# The service checks every job of a batch before it answers.
_EXTRA_SECONDS = {("POST", "/v1/batches"): 120.0}


class Transport:
    def __init__(self, address: Address, timeout: float, retries: int) -> None:
        self.url = str(address.url)
        self._timeout, self._retries = timeout, retries
        self._has_answered = False
        self._http = httpx.Client(
            base_url=address.url,
            headers={"Authorization": f"Bearer {address.api_key}"},
            trust_env=not address.is_loopback,
        )

    def close(self) -> None:
        self._http.close()

    def document(self, method: str, path: str, **options: Any) -> Any:
        """The JSON that `send` gets."""
        response = self.send(method, path, **options)
        try:
            return orjson.loads(response.content)
        except orjson.JSONDecodeError:
            raise self._unexpected_response(response) from None

    def items(self, path: str, query: Mapping[str, Any], limit: int | None) -> Iterator[Any]:
        """The first `limit` items of a list, or all of them, page after page."""
        left, cursor = math.inf if limit is None else limit, None
        while left > 0:
            paging = {"limit": min(left, MAX_PAGE_ITEMS), "cursor": cursor}
            page = self.document("GET", path, query={**query, **paging})
            yield from page["items"]
            left, cursor = left - len(page["items"]), page["next"]
            if cursor is None:
                return

    def send(
        self,
        method: str,
        path: str,
        *,
        query: Mapping[str, Any] | None = None,
        body: object = None,
        idempotency_key: str | None = None,
        prefer: str | None = None,
        deadline: float = math.inf,
    ) -> httpx.Response:
        """A successful response. No retry starts after `deadline`, on the monotonic clock."""
        params = {name: value for name, value in (query or {}).items() if value is not None}
        given = {"Idempotency-Key": idempotency_key, "Prefer": prefer}
        headers = {name: value for name, value in given.items() if value}
        silence = self._timeout + params.get("wait", 0) + _EXTRA_SECONDS.get((method, path), 0)
        request = self._http.build_request(
            method,
            path,
            params=params,
            # NaN goes as it is, so that the service can name its field.
            content=None if body is None else json.dumps(body, separators=(",", ":")),
            headers=headers if body is None else {**headers, "Content-Type": "application/json"},
            timeout=httpx.Timeout(self._timeout, read=silence),
        )
        attempt = 0
        while True:
            retries, pause = self._retries, _backoff(attempt)
            try:
                response = self._http.send(request)
            except httpx.RequestError as cause:
                error: FoldipoleError = self._unreachable(cause)
                never_reached = isinstance(cause, httpx.ConnectError | httpx.ConnectTimeout)
                if never_reached and not self._has_answered:
                    retries = min(retries, _RETRIES_BEFORE_CONTACT)
            else:
                self._has_answered = True
                if response.is_success:
                    return response
                error = self._refusal(response)
                if response.status_code not in _WORTH_RETRYING:
                    raise error
                pause = max(pause, _retry_after(response))
            too_late = pause > _LONGEST_RETRY_AFTER or time.monotonic() + pause > deadline
            if attempt >= retries or too_late:
                raise error
            time.sleep(pause)
            attempt += 1

    def _unreachable(self, cause: httpx.RequestError) -> ServiceUnavailableError:
        error = ServiceUnavailableError(
            f"No answer from {self.url} ({str(cause).rstrip('.') or type(cause).__name__}). "
            "Check that the service is running, and that this is its URL."
        )
        error.__cause__ = cause
        return error

    def _refusal(self, response: httpx.Response) -> FoldipoleError:
        status, document = response.status_code, _error_document(response)
        detail = str(document.get("detail") or f"HTTP {status} {response.reason_phrase}")
        if status in _WORTH_RETRYING:
            seconds = _retry_after(response)
            advice = f"Try again in {math.ceil(seconds)} s." if seconds else "Try again later."
            return ServiceUnavailableError(
                f"{self.url} cannot take this now: {detail.rstrip('.')}. {advice}", status
            )
        if status == 413 or (document and status in (400, 422)):
            faults = [
                Fault(fault["field"], fault["message"]) for fault in document.get("errors", [])
            ]
            return InputError(*faults or [Fault("", detail)])
        if status == 403 and document:
            return AuthenticationError(detail, status)
        if status in (401, 403):
            return AuthenticationError(f"{self.url} refused the API key: {detail}", status)
        if not document and status < 500:
            return self._unexpected_response(response)
        return (NotFoundError if status == 404 else ServiceError)(detail, status)

    def _unexpected_response(self, response: httpx.Response) -> ServiceError:
        location = response.headers.get("location")
        moved = f", pointing to {location}" if location else ""
        return ServiceError(
            f"{self.url} does not answer as Foldipole does (HTTP {response.status_code}{moved}). "
            "Check the URL.",
            response.status_code,
        )


def _error_document(response: httpx.Response) -> dict[str, Any]:
    """The response's RFC 9457 document; empty if something other than the service answered."""
    if not response.headers.get("content-type", "").startswith("application/problem+json"):
        return {}
    try:
        document = orjson.loads(response.content)
    except orjson.JSONDecodeError:
        return {}
    return document if isinstance(document, dict) else {}


def _backoff(attempt: int) -> float:
    """Doubling, with jitter so that a whole class does not come back at the same instant."""
    return min(_FIRST_PAUSE * 2.0 ** min(attempt, 10), _LONGEST_PAUSE) * random.uniform(0.75, 1)


def _retry_after(response: httpx.Response) -> float:
    """The seconds that the response asks us to wait; the header holds a number or a date."""
    header = response.headers.get("retry-after", "").strip()
    if header.isdecimal():
        return float(header[:9])
    try:
        return max(parsedate_to_datetime(header).timestamp() - time.time(), 0.0)
    except ValueError:
        return 0.0
