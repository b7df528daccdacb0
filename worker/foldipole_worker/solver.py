"""What a worker process does when the bell rings: claim, solve, store, until nothing is left."""

import logging
import os
import time
from collections import deque
from collections.abc import Callable, Generator
from contextvars import Context
from typing import TypeVar

from foldipole_models.results.documents import JobError
from foldipole_models.results.records import job_error
from foldipole_models.runtime.broker import Broker
from foldipole_models.schema.keys import result_key
from foldipole_models.store import queue
from foldipole_models.store.cache import ResultRow, result_row
from foldipole_models.store.database import Database
from foldipole_models.store.errors import StorageUnavailableError
from foldipole_physics.errors import InputError, SolveError
from foldipole_physics.progress import Progress, reporting_to
from foldipole_physics.solve import solve_in_steps
from foldipole_worker.board import Board

T = TypeVar("T")

_RETRY_SECONDS = 0.5

log = logging.getLogger(__name__)


class Solver:
    def __init__(self, database: Database, broker: Broker, board: Board, worker_id: str) -> None:
        self._database = database
        self._broker = broker
        self._board = board
        self._worker_id = worker_id

    def work(self) -> None:
        has_just_woken = True
        while claim := _retry_until_available(self._claim):
            # Later, a peer that looks idle is more likely between two groups. The warden rings too.
            if claim.needs_help and has_just_woken:
                self._broker.ring()
            has_just_woken = False
            self._solve_group(claim)
            if not _retry_until_available(lambda: queue.has_queued(self._database)):
                return

    def _claim(self) -> queue.Claim | None:
        return queue.claim_group(self._database, self._worker_id, os.getpid())

    def _solve_group(self, claim: queue.Claim) -> None:
        with self._board.showing(claim.token):
            solved, failed = _solve_all(claim, self._board)
        ended = _retry_until_available(
            lambda: queue.finish_group(self._database, claim.token, solved, failed)
        )
        self._broker.announce(ended.ids)
        log.info(
            "group_finished",
            extra={"solves": len(claim.problems), "failed": len(failed), "job_ids": ended.jobs},
        )


def _solve_all(
    claim: queue.Claim, board: Board
) -> tuple[dict[str, ResultRow], dict[str, JobError]]:
    """A group goes step by step, which keeps each step's code in the processor's caches."""
    solved: dict[str, ResultRow] = {}
    failed: dict[str, JobError] = {}
    seconds = dict.fromkeys(claim.problems, 0.0)
    # Each has a context of its own, in which it reports its progress.
    pending = deque(
        (key, Context(), _steps(key, encoded, board)) for key, encoded in claim.problems.items()
    )
    while pending:
        key, context, steps = turn = pending.popleft()
        started = time.perf_counter()
        try:
            context.run(next, steps)
        except StopIteration as end:
            solved[key] = end.value | {"solve_seconds": seconds[key]}
        except (InputError, SolveError) as error:
            failed[key] = job_error(error)
        except Exception:
            log.exception("solve_raised", extra={"result_id": key})
            message = f"The solver has a fault. The service's log has it under {key}."
            failed[key] = JobError(code="internal_error", message=message)
        else:
            seconds[key] += time.perf_counter() - started
            pending.append(turn)
    return solved, failed


def _steps(key: str, encoded: bytes, board: Board) -> Generator[None, None, ResultRow]:
    problem = queue.decode_problem(encoded)
    show = board.progress_listener(key)
    show(Progress("tuning" if problem.tuning else "solving", 0, None))
    with reporting_to(show):
        solution = yield from solve_in_steps(problem)
    yield
    # The key is made afresh: it may have been queued under another model version.
    return result_row(result_key(problem), solution, 0.0)


def _retry_until_available(action: Callable[[], T]) -> T:
    """Outlast a database outage, keeping whatever has been solved."""
    complained = False
    while True:
        try:
            return action()
        except StorageUnavailableError as error:
            if not complained:
                log.warning("database_unavailable", extra={"cause": str(error)})
                complained = True
            time.sleep(_RETRY_SECONDS)
