"""From a request's body to a submission that is within the lab's limits."""

import json
from collections.abc import Iterator
from typing import Annotated, Any

from fastapi import Header

from foldipole_api.callers import Caller
from foldipole_models.runtime.settings import Settings
from foldipole_models.schema.batches import check_batch, expand_batch, faults_of_entry
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.parsing import validate
from foldipole_models.schema.plans import plan_job
from foldipole_models.schema.requests import BatchRequest
from foldipole_models.store.submissions import Accepted, Entry, Receipt, Submission
from foldipole_models.store.users import hash_text
from foldipole_physics.errors import InputError
from foldipole_physics.methods.registry import mesh_of

IdempotencyKey = Annotated[
    str | None,
    Header(
        alias="Idempotency-Key",
        max_length=255,
        description="Sent again with the same body, it gives what it made the first time.",
    ),
]


def admit_job(caller: Caller, body: bytes, idempotency_key: str | None) -> Submission:
    request = load_json(body)
    entry = Entry.of(plan_job(request), request)
    check_cost(entry, caller.service.settings)
    return Submission(user=caller.user, entries=[entry], receipt=_receipt(idempotency_key, request))


async def accept_batch(caller: Caller, body: bytes, idempotency_key: str | None) -> Accepted:
    """Store a batch, unless it is a repeat. That is known before any job is planned."""
    service = caller.service
    request = await caller.run(lambda: load_json(body))
    receipt = await caller.run(lambda: _receipt(idempotency_key, request))
    if earlier := await caller.run(lambda: service.find_batch(caller.user, receipt)):
        return earlier
    batch = await caller.run(lambda: validate(BatchRequest, request))
    jobs = await caller.run(lambda: expand_batch(batch))
    entries = await service.in_turns(admit_entries(jobs, service.settings))
    submission = Submission(
        user=caller.user,
        entries=[entry for entry in entries if entry],
        is_batch=True,
        label=batch.label,
        receipt=receipt,
    )
    return await caller.run(lambda: service.submit(submission))


def admit_entries(jobs: list[Any], settings: Settings) -> Iterator[Entry | None]:
    """An entry for each job, or None once the batch is bound to be refused for a bad job."""
    seconds = 0.0
    for index, plan in enumerate(check_batch(jobs)):
        if plan is None:
            yield None
            continue
        entry = Entry.of(plan, jobs[index])
        try:
            check_cost(entry, settings)
        except InputError as error:
            raise InputError(*faults_of_entry(index, error)) from None
        seconds += entry.cost
        if seconds > settings.max_batch_seconds:
            raise InputError.at(
                "jobs",
                f"would take an estimated {_duration(seconds * len(jobs) / (index + 1))} to solve, "
                f"going by the first {index + 1:,}, which alone pass this service's limit of "
                f"{_duration(settings.max_batch_seconds)} for a batch; split the batch",
            )
        yield entry


def check_cost(entry: Entry, settings: Settings) -> None:
    if entry.cost > settings.max_job_seconds:
        problem = entry.plan.problem
        raise InputError.at(
            "solver",
            f"{mesh_of(problem.model).total_segments:,} segments at {len(problem.frequencies):,} "
            f"frequencies would take an estimated {_duration(entry.cost)}, and this service's "
            f"limit for a job is {_duration(settings.max_job_seconds)}; use fewer of either",
        )


def _duration(seconds: float) -> str:
    return f"{seconds:,.0f} s" if seconds >= 10 else f"{seconds:.2g} s"


def _receipt(key: str | None, request: Any) -> Receipt | None:
    if not key:
        return None
    return Receipt(hash_text(key), hash_text(_sorted_json(request, depth=2)))


def _sorted_json(value: Any, depth: int) -> str:
    """`json.dumps` with sorted keys, a job at a time. One call would hold the GIL throughout."""
    if depth and isinstance(value, list):
        return f"[{', '.join(_sorted_json(item, depth - 1) for item in value)}]"
    if depth and isinstance(value, dict):
        members = (f"{json.dumps(k)}: {_sorted_json(value[k], depth - 1)}" for k in sorted(value))
        return f"{{{', '.join(members)}}}"
    return json.dumps(value, sort_keys=True)
