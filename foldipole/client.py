"""The Python client of a Foldipole service."""

import json
import math
import re
import time
import uuid
from collections.abc import Callable, Iterable, Mapping
from functools import partial
from typing import Any, Self, Unpack

from tqdm.auto import tqdm

from foldipole.antennas import FoundAntenna
from foldipole.discovery import find_service
from foldipole.errors import InputError, NotFoundError, WaitTimeoutError
from foldipole.fields import RequestFields, SearchFilters
from foldipole.jobs import Batch, BatchResults, Job, announce_batch, result_of
from foldipole.keywords import Request, build_design, build_entry, build_request, listing, plain
from foldipole.library import LibraryMethods
from foldipole.progress import QUIET_SECONDS, ProgressLine
from foldipole.result import Result, announce_warnings
from foldipole.transport import Transport
from foldipole_formats.names import ExportFormat
from foldipole_models.results.column_documents import PREFER_BASE64, PREFER_COLUMNS
from foldipole_models.results.documents import PENDING, Status, UserDocument
from foldipole_models.schema.designs import complete_design
from foldipole_physics.method_names import Deck
from foldipole_physics.progress import Progress

# Shorter than the idle limit of common reverse proxies.
_POLL_SECONDS = 25.0
_PROGRESS_SECONDS = 0.5
_QUICKEST_FORM = f"{PREFER_COLUMNS}, {PREFER_BASE64}"


class Client(LibraryMethods):
    """A connection to a lab's service. One client may be shared between threads.

    Without arguments it uses FOLDIPOLE_URL and FOLDIPOLE_API_KEY, or else the `foldipole serve`
    of this machine. `timeout` is the seconds of silence after which a request is sent again, up to
    `retries` times.
    """

    def __init__(
        self,
        url: str | None = None,
        api_key: str | None = None,
        *,
        timeout: float = 30.0,
        retries: int = 8,
    ) -> None:
        self._transport = Transport(find_service(url, api_key), timeout, retries)

    @property
    def url(self) -> str:
        return self._transport.url

    def close(self) -> None:
        self._transport.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"Client({self.url!r})"

    def me(self) -> UserDocument:
        """Whose key this is."""
        user: UserDocument = self._transport.document("GET", "/v1/me")
        return user

    @listing(RequestFields)
    def analyze(
        self,
        request: Request | None = None,
        /,
        *,
        timeout: float | None = None,
        progress: bool = True,
        **fields: Unpack[RequestFields],
    ) -> Result:
        """As `foldipole.analyze`, but computed by the service, or taken from its store.

        With `progress`, a job that takes over 2 s shows how far it is, on standard error.
        """
        deadline = _deadline(timeout)
        body = build_request(request, fields)
        wait = min(_poll(deadline), QUIET_SECONDS if progress else math.inf)
        with ProgressLine(progress) as line:
            created = self._create("jobs", body, None, wait, deadline, _QUICKEST_FORM)
            show = partial(_show_job, line) if progress else None
            ended = self._follow("jobs", created, deadline, show, _QUICKEST_FORM)
        return announce_warnings(result_of(Job(ended)))

    @listing(RequestFields)
    def design(
        self,
        target: Any = None,
        /,
        *,
        timeout: float | None = None,
        progress: bool = True,
        **fields: Unpack[RequestFields],
    ) -> Result:
        """As `foldipole.design`, but computed by the service, or taken from its store."""
        request = complete_design(build_design(target, fields))
        return self.analyze(request, timeout=timeout, progress=progress)

    @listing(RequestFields)
    def submit(
        self,
        request: Request | None = None,
        /,
        *,
        idempotency_key: str | None = None,
        **fields: Unpack[RequestFields],
    ) -> Job:
        """Start a job and return at once. The same `idempotency_key` again gives the same job."""
        return Job(self._create("jobs", build_request(request, fields), idempotency_key))

    def wait(self, job: Job | str, *, timeout: float | None = None, progress: bool = True) -> Job:
        """The job once it has ended, however it ended. Raises WaitTimeoutError."""
        deadline = _deadline(timeout)
        known = job.document if isinstance(job, Job) else self.job(job).document
        with ProgressLine(progress) as line:
            show = partial(_show_job, line) if progress else None
            return Job(self._follow("jobs", known, deadline, show))

    def job(self, job: Job | str) -> Job:
        """The job as it is now."""
        return Job(self._transport.document("GET", _path("jobs", job)))

    def jobs(
        self,
        *,
        status: Status | None = None,
        batched: bool | None = None,
        mine: bool = True,
        brief: bool = False,
        include_unlisted: bool = False,
        limit: int | None = 100,
    ) -> list[Job]:
        """Jobs, newest first. `brief` keeps one point of each; `mine=False` is for admins."""
        query = {"status": status, "batched": batched, "mine": mine, "brief": brief}
        query["include_unlisted"] = include_unlisted or None
        return list(map(Job, self._transport.items("/v1/jobs", query, limit)))

    def cancel(self, job: Job | str) -> Job:
        """Stop a job. One that has ended is returned unchanged."""
        return Job(self._transport.document("POST", _path("jobs", job) + "/cancel"))

    def export(
        self,
        job: Job | str,
        format: ExportFormat,
        *,
        deck: Deck | None = None,
        imperial: bool = False,
    ) -> bytes:
        """A job's result as the content of a file."""
        query = {"format": format, "deck": deck, "imperial": imperial or None}
        return self._transport.send("GET", _path("jobs", job) + "/export", query=query).content

    @listing(RequestFields)
    def lookup(
        self, request: Request | None = None, /, **fields: Unpack[RequestFields]
    ) -> Result | None:
        """The stored result of this request, or None. Never computes."""
        body = build_request(request, fields)
        try:
            document = self._transport.document("POST", "/v1/results/lookup", body=body)
        except NotFoundError:
            return None
        return announce_warnings(Result(document, label=body.get("label")))

    def result(
        self, id: str, *, reference_impedance: complex | str | None = None, feed: Any = None
    ) -> Result:
        """The stored result whose `id` this is, through any `feed`."""
        query = plain({"reference_impedance": reference_impedance})
        query["feed"] = None if feed is None else json.dumps(plain(feed, "feed"))
        document = self._transport.document("GET", _path("results", id), query=query)
        return announce_warnings(Result(document))

    @listing(SearchFilters)
    def search(self, *, limit: int | None = 100, **filters: Unpack[SearchFilters]) -> list[Result]:
        """Stored results, by the parameters of `GET /v1/results`, such as `length_min="0.9 m"`."""
        return list(map(Result, self._transport.items("/v1/results", plain(filters), limit)))

    def search_antennas(
        self, *, limit: int | None = 100, results: int = 5, **filters: Unpack[SearchFilters]
    ) -> list[FoundAntenna]:
        """As `search`, but each antenna comes once, with up to `results` of its results."""
        query = {**plain(filters), "results": results, "brief": None}
        return list(map(FoundAntenna, self._transport.items("/v1/antennas", query, limit)))

    def run_batch(
        self,
        jobs: Iterable[Request] | None = None,
        *,
        base: Request | None = None,
        grid: Mapping[str, Any] | None = None,
        label: str | None = None,
        timeout: float | None = None,
        progress: bool = True,
    ) -> BatchResults:
        """Run `jobs`, or `base` with every combination in `grid`, and return the jobs in order.

        A job that fails raises nothing here, so that the others' results are kept.
        """
        batch = self.submit_batch(jobs, base=base, grid=grid, label=label)
        return announce_batch(self._collect(batch, timeout, progress))

    def submit_batch(
        self,
        jobs: Iterable[Request] | None = None,
        *,
        base: Request | None = None,
        grid: Mapping[str, Any] | None = None,
        label: str | None = None,
        idempotency_key: str | None = None,
    ) -> Batch:
        """Start a batch and return at once. If any request is bad, no job is made."""
        body = {
            "jobs": None if jobs is None else _entries(jobs),
            "base": build_entry(base),
            "grid": plain(grid, "grid"),
            "label": plain(label, "label"),
        }
        given = {name: value for name, value in body.items() if value is not None}
        return Batch(self._create("batches", given, idempotency_key))

    def wait_batch(
        self, batch: Batch | str, *, timeout: float | None = None, progress: bool = True
    ) -> BatchResults:
        """The batch's jobs in order, once all have ended. Raises WaitTimeoutError."""
        return announce_batch(self._collect(batch, timeout, progress))

    def batch(self, batch: Batch | str) -> Batch:
        """The batch as it is now."""
        return Batch(self._transport.document("GET", _path("batches", batch)))

    def batches(self, *, mine: bool = True, limit: int | None = 100) -> list[Batch]:
        """Batches, newest first."""
        return list(map(Batch, self._transport.items("/v1/batches", {"mine": mine}, limit)))

    def batch_jobs(self, batch: Batch | str) -> BatchResults:
        """The batch's jobs in order, as they are now."""
        current = batch if isinstance(batch, Batch) and batch.ended else self.batch(batch)
        documents = self._transport.items(_path("batches", batch) + "/jobs", {}, None)
        return BatchResults(current, list(map(Job, documents)))

    def cancel_batch(self, batch: Batch | str) -> Batch:
        """Stop the batch's unfinished jobs. The finished ones keep their results."""
        return Batch(self._transport.document("POST", _path("batches", batch) + "/cancel"))

    def _create(
        self,
        kind: str,
        body: object,
        key: str | None,
        wait: float | None = None,
        deadline: float = math.inf,
        prefer: str | None = None,
    ) -> Any:
        if key is not None and not re.fullmatch(r"[!-~]+", key):
            raise InputError.at("idempotency_key", "must be ASCII text without spaces")
        return self._transport.document(
            "POST",
            f"/v1/{kind}",
            query={"wait": wait},
            deadline=deadline,
            body=body,
            idempotency_key=key or uuid.uuid4().hex,
            prefer=prefer,
        )

    def _collect(self, batch: Batch | str, timeout: float | None, progress: bool) -> BatchResults:
        deadline = _deadline(timeout)
        known = batch if isinstance(batch, Batch) else self.batch(batch)
        with tqdm(total=known.total, unit="job", disable=not progress) as bar:

            def show(document: Any) -> None:
                bar.update(Batch(document).finished - bar.n)

            ended = self._follow("batches", known.document, deadline, show if progress else None)
        return self.batch_jobs(Batch(ended))

    def _follow(
        self,
        kind: str,
        document: Any,
        deadline: float,
        show: Callable[[Any], None] | None = None,
        prefer: str | None = None,
    ) -> Any:
        """Long-poll a job or a batch until it ends."""
        path = _path(kind, document["id"])
        if show:
            show(document)
        while document["status"] in PENDING:
            wait = min(_poll(deadline), _PROGRESS_SECONDS if show else math.inf)
            document = self._transport.document(
                "GET", path, query={"wait": wait}, prefer=prefer, deadline=deadline
            )
            if show:
                show(document)
            if document["status"] in PENDING and time.monotonic() >= deadline:
                raise WaitTimeoutError(
                    f"{document['id']} is still {document['status']}. It carries on in the "
                    "service: wait for it again, or cancel it.",
                    document["id"],
                )
        return document


def _show_job(line: ProgressLine, job: Any) -> None:
    if job["status"] in PENDING:
        shown = job.get("progress")
        progress = shown and Progress(shown["stage"], shown["solves"], shown["fraction"])
        line.show(progress, queued=job["status"] == "queued")


def _entries(jobs: Iterable[Request]) -> list[Any]:
    entries = plain(jobs, "jobs")
    if not isinstance(entries, list):
        raise InputError.at("jobs", "must be a list of requests; give a grid as base= and grid=")
    return list(map(build_entry, entries))


def _path(kind: str, item: Job | Batch | str) -> str:
    id = item if isinstance(item, str) else item.id
    if not re.fullmatch(r"[A-Za-z0-9_-]{1,128}", id):
        raise NotFoundError(f"{id[:60]!r} is not an id.")
    return f"/v1/{kind}/{id}"


def _deadline(timeout: float | None) -> float:
    return math.inf if timeout is None else time.monotonic() + timeout


def _poll(deadline: float) -> float:
    return round(min(max(deadline - time.monotonic(), 0.0), _POLL_SECONDS), 3)
