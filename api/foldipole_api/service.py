"""What the routes of one API process share."""

import asyncio
import logging
import time
from collections import Counter, defaultdict
from collections.abc import AsyncIterator, Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import asynccontextmanager, suppress
from typing import TypeVar

from foldipole_api.allowances import Allowance
from foldipole_api.waiting import Waiters
from foldipole_models.runtime.broker import Broker
from foldipole_models.runtime.settings import Settings
from foldipole_models.store import submissions, users, versions
from foldipole_models.store.database import Database
from foldipole_models.store.endings import Ended

T = TypeVar("T")

_THREADS = 20
_TURN_SECONDS = 0.02
_RING_SECONDS = 0.002

log = logging.getLogger(__name__)


class Service:
    def __init__(self, settings: Settings) -> None:
        self.settings = settings
        self.database = Database.from_settings(settings)
        self.broker = Broker(settings.required_broker_url())
        self.waiters = Waiters()
        self.allowances: defaultdict[int, Allowance] = defaultdict(
            lambda: Allowance(settings.requests_per_second, settings.request_burst)
        )
        self.accepted: Counter[str] = Counter()
        self._schema_checked = False
        self._threads = ThreadPoolExecutor(_THREADS, thread_name_prefix="store")
        # More threads would plan no faster, and each would compete with requests for the GIL.
        self._planner = ThreadPoolExecutor(1, thread_name_prefix="planner")
        # The broker has its own thread, so that a frozen one holds up no request.
        self._signals = ThreadPoolExecutor(1, thread_name_prefix="broker")

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        self._signals.submit(self.broker.ring)
        listener = asyncio.create_task(self.waiters.listen(self.broker.url))
        yield
        listener.cancel()
        with suppress(asyncio.CancelledError):
            await listener
        self._signals.shutdown(cancel_futures=True)
        self._planner.shutdown(cancel_futures=True)
        self._threads.shutdown()
        self.database.close()

    async def in_thread(self, work: Callable[[], T]) -> T:
        return await asyncio.get_running_loop().run_in_executor(self._threads, work)

    async def in_turns(self, work: Iterator[T]) -> list[T]:
        """All that a long computation yields. Those of all users take short turns on one thread."""
        done: list[T] = []

        def take_turn() -> bool:
            deadline = time.monotonic() + _TURN_SECONDS
            for item in work:
                done.append(item)
                if time.monotonic() > deadline:
                    return True
            return False

        while await asyncio.get_running_loop().run_in_executor(self._planner, take_turn):
            pass
        return done

    async def authenticate(self, key: str) -> users.User | None:
        if not self._schema_checked:
            versions.require_state(await self.in_thread(lambda: versions.read_state(self.database)))
            self._schema_checked = True
        if self.database.is_sqlite:
            # Reading one row never waits for a writer, and costs less than changing threads.
            return users.authenticate(self.database, key)
        return await self.in_thread(lambda: users.authenticate(self.database, key))

    def submit(self, submission: submissions.Submission) -> submissions.Accepted:
        """Commit, then ring. If the ring is lost, a warden rings again."""
        accepted = submissions.submit(self.database, submission, self.settings)
        if accepted.has_queued:
            # Otherwise the ring would wait for the GIL while this request is being answered.
            wait([self._signals.submit(self.broker.ring)], _RING_SECONDS)
        self.accepted.update(cached=accepted.cached, solved=accepted.new_solves)
        _log_accepted(accepted, submission.user, is_batch=submission.is_batch)
        return accepted

    def find_batch(
        self, user: users.User, receipt: submissions.Receipt | None
    ) -> submissions.Accepted | None:
        """The batch that an earlier request with this receipt made."""
        if earlier := submissions.find_repeated(self.database, user, receipt):
            _log_accepted(earlier, user, is_batch=True)
        return earlier

    def announce_cancelled(self, ended: Ended) -> None:
        if ended.jobs:
            self.waiters.wake(ended.ids)
            self._signals.submit(self.broker.announce, ended.ids)
            log.info("cancelled", extra={"job_ids": ended.jobs})


def _log_accepted(accepted: submissions.Accepted, user: users.User, *, is_batch: bool) -> None:
    log.info(
        "accepted" if accepted.jobs else "repeated",
        extra={
            "batch_id" if is_batch else "job_id": accepted.public_id,
            "user": user.name,
            "jobs": accepted.jobs,
            "cached": accepted.cached,
        },
    )
