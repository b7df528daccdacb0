"""The commands that go through a service."""

import sys
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any

from foldipole import files
from foldipole.cli.inputs import BatchInput, read_input
from foldipole.cli.listing import geometry_query
from foldipole.cli.options import Flags
from foldipole.cli.outputs import Output, check_destination, tell_warnings, warn_of_batch
from foldipole.cli.terminal import say, say_json, say_tables, tell
from foldipole.client import Client
from foldipole.display import notation, summaries
from foldipole.display.tables import Table
from foldipole.errors import FoldipoleError, FoldipoleWarning, InputError, NotFoundError
from foldipole.jobs import Batch, BatchResults, Job
from foldipole.result import Result
from foldipole_formats.names import export_choices
from foldipole_models.results.documents import FoundResult

_SIZES = ("Length", "Spacing", "Diameter")
_NEEDS_A_RESULT = ("steps", "build", "plot", "measured", "output")


def submit(flags: Flags) -> None:
    request = read_input(flags)
    output = Output.checked(flags, batch=isinstance(request, BatchInput))
    for name in _NEEDS_A_RESULT:
        if flags[name] and not flags["wait"]:
            raise InputError.at(f"--{name}", "needs the result, so it cannot go with --no-wait")
    with connected(flags) as client:
        work = _start(client, request, flags["idempotency_key"])
        if not flags["wait"]:
            say_json(work.document) if flags["as_json"] else say(work.id)
        elif isinstance(work, Batch):
            tell(f"Batch {work.id}: {work.total:,} job{'s' * (work.total > 1)}")
            output.show_batch([job.document for job in _await_batch(client, work, flags).jobs])
        else:
            tell(f"Job {work.id}" + ", from the cache" * work.cached)
            output.show_result(_await_job(client, work, flags).result())


def lookup(flags: Flags) -> None:
    request = read_input(flags)
    if isinstance(request, BatchInput):
        raise InputError.at("FILE", "is a batch; lookup takes one antenna")
    output = Output.checked(flags, batch=False)
    with connected(flags) as client:
        result = client.lookup(request)
    if result is None:
        raise NotFoundError(
            "This request has no stored result. `foldipole submit` computes it, "
            "and `foldipole search --near` finds similar ones."
        )
    output.show_result(result)


def search(flags: Flags) -> None:
    filters = geometry_query(flags) | {"reference_impedance": flags["reference_impedance"]}
    limit = flags["limit"]
    with connected(flags) as client:
        if flags["as_json"] or flags["antenna"]:
            filters |= {"geometry_key": flags["antenna"], "brief": not flags["as_json"]}
            hits: list[Any] = [one.document for one in client.search(limit=limit, **filters)]
            groups = [(hits, len(hits))] if hits else []
        else:
            hits = [one.document for one in client.search_antennas(limit=limit, **filters)]
            groups = [(hit["results"], hit["result_count"]) for hit in hits]
    show_list(hits, _antenna_list([] if flags["as_json"] else groups), flags, "results")


def list_jobs(flags: Flags) -> None:
    mine, limit = not flags["everyone"], flags["limit"]
    if flags["batches"] and flags["status"]:
        raise InputError.at("--status", "filters jobs, so it cannot go with --batches")
    with connected(flags) as client:
        if flags["batches"]:
            batches = client.batches(mine=mine, limit=limit)
            show_list([b.document for b in batches], _batch_list(batches, mine), flags, "batches")
        else:
            brief = not flags["as_json"]
            jobs = client.jobs(status=flags["status"], mine=mine, brief=brief, limit=limit)
            show_list([job.document for job in jobs], _job_list(jobs, mine), flags, "jobs")


def show(id: str, flags: Flags) -> None:
    with connected(flags) as client:
        work = _find(id, "job or batch", client.job, client.batch)
        output = Output.checked(flags, batch=isinstance(work, Batch))
        if isinstance(work, Batch):
            results = (
                _await_batch(client, work, flags) if flags["wait"] else client.batch_jobs(work)
            )
            _show_batch(results, output)
        else:
            _show_job(_await_job(client, work, flags) if flags["wait"] else work, output, flags)


def cancel(id: str, flags: Flags) -> None:
    with connected(flags) as client:
        work = _find(id, "job or batch", client.cancel, client.cancel_batch)
    say_json(work.document) if flags["as_json"] else say(_headline(work))


def export(id: str, flags: Flags) -> None:
    path = None if flags["output"] == Path("-") else flags["output"]
    if path:
        check_destination(path)
    elif not flags["format"]:
        raise InputError.at(
            "--format", f"is required when there is no --output: {export_choices()}"
        )
    format = flags["format"] or files.export_format(flags["output"])
    with connected(flags) as client:
        work = _find(id, "job, batch or result", client.job, client.result, client.batch_jobs)
        if isinstance(work, BatchResults):
            if format != "csv":
                raise InputError.at("--format", "a batch can be saved only as csv")
            if not work.batch.ended:
                raise FoldipoleError(f"{_headline(work.batch)}. Wait for it, or cancel it.")
            jobs = [job.document for job in work.jobs]
            write_file(files.batch_csv(jobs), path)
            warn_of_batch(jobs)
        else:
            result: Result = work.result() if isinstance(work, Job) else work
            write_file(result.export(format, deck=flags["deck"], imperial=flags["imperial"]), path)
            tell_warnings(result)


@contextmanager
def connected(flags: Flags) -> Iterator[Client]:
    # The commands print a result's warnings themselves.
    quietly = warnings.catch_warnings(action="ignore", category=FoldipoleWarning)
    with quietly, Client(flags["url"], flags["api_key"]) as client:
        yield client


def _start(client: Client, request: dict[str, Any] | BatchInput, key: str | None) -> Job | Batch:
    if not isinstance(request, BatchInput):
        return client.submit(request, idempotency_key=key)
    with request.naming_places():
        return client.submit_batch(request.jobs, label=request.label, idempotency_key=key)


def _await_job(client: Client, job: Job, flags: Flags) -> Job:
    with _left_running(job):
        return client.wait(job, timeout=flags["timeout"])


def _await_batch(client: Client, batch: Batch, flags: Flags) -> BatchResults:
    with _left_running(batch):
        return client.wait_batch(batch, timeout=flags["timeout"], progress=sys.stderr.isatty())


@contextmanager
def _left_running(work: Job | Batch) -> Iterator[None]:
    try:
        yield
    except KeyboardInterrupt:
        tell(f"It carries on in the service. To stop it: foldipole jobs cancel {work.id}")
        raise


def _find(id: str, kinds: str, *getters: Callable[[str], Any]) -> Any:
    for get in getters:
        with suppress(NotFoundError):
            return get(id)
    raise NotFoundError(f"You have no {kinds} {id[:80]}. `foldipole jobs` lists your jobs.")


def _show_job(job: Job, output: Output, flags: Flags) -> None:
    if not output.as_json:
        say(_headline(job), *[""] * (job.status == "succeeded"))
    elif job.status != "succeeded":
        say_json(job.document)
    if job.ended or any(flags[name] for name in _NEEDS_A_RESULT):
        output.show_result(job.result(), envelope=job.document)


def _show_batch(results: BatchResults, output: Output) -> None:
    jobs = [job.document for job in results.jobs]
    if not output.as_json:
        say(_headline(results.batch), "")
    output.show_batch(jobs, envelope={**results.batch.document, "jobs": jobs})


def _headline(work: Job | Batch) -> str:
    if isinstance(work, Job):
        return f"Job {work.id}: {work.status}" + ", from the cache" * work.cached
    label = f" ({work.label})" if work.label else ""
    return f"Batch {work.id}{label}: {_tally(work)}"


def _tally(batch: Batch) -> str:
    return ", ".join(f"{count} {status}" for status, count in batch.counts.items() if count)


def _antenna_list(antennas: list[tuple[list[FoundResult], int]]) -> Table:
    """From some results of each antenna, and their count. Its number and sizes stand once."""
    leads, rows, columns = [], [], summaries.SUMMARY_HEADER
    for number, (results, count) in enumerate(antennas, start=1):
        for index, result in enumerate(results):
            distance = notation.percent(result["distance"], absent="")
            leads.append(("" if index else str(number), result["id"], distance))
            cells = zip(columns, summaries.summary(result), strict=True)
            rows.append(["" if index and name in _SIZES else cell for name, cell in cells])
        if more := count - len(results):
            leads.append(("", f"and {more:,} more", ""))
            rows.append([""] * (len(columns) - 1) + [f"--antenna {results[0]['geometry_key']}"])
    return summaries.summary_table(("#", "Result", "Distance"), leads, rows)


def _job_list(jobs: list[Job], mine: bool) -> Table:
    def row(job: Job) -> list[str]:
        *_, frequency, z_in, _, notes = summaries.job_summary(job.document["result"], job.error)
        created = local_time(job.document["created_at"])
        return [job.id, created, job.status, _name(job, mine), frequency, z_in, notes]

    header = ("Job", "Created", "Status", "Label", "Frequency", "Zin", "Notes")
    return Table(header=header, rows=list(map(row, jobs)), numeric=(4, 5)).trimmed()


def _batch_list(batches: list[Batch], mine: bool) -> Table:
    rows = [
        (b.id, local_time(b.document["created_at"]), b.status, _name(b, mine), _tally(b))
        for b in batches
    ]
    return Table(header=("Batch", "Created", "Status", "Label", "Jobs"), rows=rows).trimmed()


def _name(work: Job | Batch, mine: bool) -> str:
    label = summaries.brief_label(work.label)
    return label if mine else f"[{work.document['user']}] {label}"


def local_time(timestamp: str) -> str:
    return datetime.fromisoformat(timestamp).astimezone().strftime("%Y-%m-%d %H:%M")


def show_list(documents: list[Any], table: Table, flags: Flags, kind: str) -> None:
    if flags["as_json"]:
        say_json(documents)
    elif documents:
        say_tables(table)
    else:
        tell(f"No {kind}.")
    if len(documents) == flags["limit"]:
        tell(f"There may be more than these {len(documents)}; raise --limit to see them.")


def write_file(content: bytes, path: Path | None) -> None:
    if path:
        path.write_bytes(content)
        tell(f"Wrote {path}")
    else:
        sys.stdout.buffer.write(content)
        sys.stdout.buffer.flush()
