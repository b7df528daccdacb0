"""The process behind `foldipole worker`: it runs the Celery pool and recovers lost work.

PyNEC holds the GIL for a whole solve, so a solving process can neither renew a lease nor be asked
to stop. The warden does both from outside.
"""

import logging
import os
import secrets
import socket
import sys
import tempfile
import time
from contextlib import closing, suppress

import psutil

from foldipole_models.runtime.broker import Broker
from foldipole_models.runtime.logs import configure_logging
from foldipole_models.runtime.settings import Settings
from foldipole_models.store import leases, queue, versions
from foldipole_models.store.database import Database
from foldipole_models.store.endings import Ended
from foldipole_models.store.errors import StorageUnavailableError
from foldipole_models.store.leases import Held, Loss
from foldipole_physics.errors import FoldipoleError
from foldipole_worker.board import Board
from foldipole_worker.children import Child
from foldipole_worker.signals import StopRequests

_ROUND_SECONDS = 0.5
# A cancelled group that is about to finish anyway is not worth a new process.
_CANCEL_GRACE_SECONDS = 0.5
_POOL_EXIT_SECONDS = 1.0
# After a long broker outage Celery waits up to 30 s to reconnect. A new pool is quicker.
_DEAF_SECONDS = 10.0

_POOL_ENVIRONMENT = {
    # The pool is the parallelism. Threads within each solve would only compete with it.
    "OMP_NUM_THREADS": "1",
    "OPENBLAS_NUM_THREADS": "1",
    # Celery's warning about root concerns pickled messages, which are not accepted here.
    "PYTHONWARNINGS": "ignore:You're running the worker with superuser",
}

log = logging.getLogger(__name__)


def run_worker(settings: Settings) -> None:
    configure_logging(settings)
    stop = StopRequests()
    with tempfile.TemporaryFile() as board:
        Warden(settings, board.fileno()).run(stop)


def check_worker(settings: Settings) -> None:
    """For a container's health check."""
    with closing(Database.from_settings(settings)) as database:
        if socket.gethostname() not in leases.live_hosts(database):
            raise FoldipoleError("no worker on this host holds a lease")


class Warden:
    def __init__(self, settings: Settings, board_descriptor: int) -> None:
        self._settings = settings
        self._board_descriptor = board_descriptor
        self._board = Board(board_descriptor)
        self._broker = Broker(settings.required_broker_url())
        self._database = Database.from_settings(settings, survives_power_loss=False)
        versions.require_state(versions.read_state(self._database))
        self._in_touch_since: float | None = None
        self._renewed_at = time.monotonic()
        self._start_pool()

    def run(self, stop: StopRequests) -> None:
        try:
            while not stop.count:
                is_deaf = self._unanswered_rounds * _ROUND_SECONDS > _DEAF_SECONDS
                if is_deaf or not self._pool.is_running():
                    log.error(
                        "pool_deaf" if is_deaf else "pool_died", extra={"worker_id": self._id}
                    )
                    self._retire(Loss.CRASHED)
                    self._start_pool()
                if self._pool_is_ready():
                    self._round(draining=False)
                stop.sleep(_ROUND_SECONDS if self._pool_has_forked else 0.1)
            self._drain(stop)
        finally:
            self._retire(Loss.SHUT_DOWN)

    def _start_pool(self) -> None:
        self._id = secrets.token_hex(16)
        board = self._board_descriptor
        os.ftruncate(board, 0)
        command = [sys.executable, "-P", "-m", "foldipole_worker.pool", self._id, str(board)]
        processes = {"FOLDIPOLE_WORKER_PROCESSES": str(self._settings.worker_processes)}
        self._pool = Child(command, _POOL_ENVIRONMENT | processes, quiet=True, descriptors=[board])
        self._pool_has_forked = False
        self._unanswered_rounds = 0
        log.info("worker_started", extra={"worker_id": self._id})

    def _pool_is_ready(self) -> bool:
        """A lease tells /readyz that work will be done, so it waits for the pool's processes."""
        if not self._pool_has_forked:
            self._pool_has_forked = len(self._pool_processes()) >= self._settings.worker_processes
        return self._pool_has_forked

    def _drain(self, stop: StopRequests) -> None:
        """Take no new work, and let what is running finish unless it takes too long."""
        seconds = self._settings.drain_seconds
        if stop.wait_until(lambda: self._round(draining=True) == 0, seconds, pause=0.1):
            self._pool.ask_to_stop(stop, _POOL_EXIT_SECONDS)

    def _retire(self, loss: Loss) -> None:
        self._pool.kill()
        # If the database is away, the lease lapses and another warden does this.
        with suppress(StorageUnavailableError):
            self._announce(leases.retire(self._database, self._id, loss))
        log.info("worker_stopped", extra={"worker_id": self._id})

    def _round(self, *, draining: bool) -> int | None:
        """Renew, check the claims and ring. Returns how many the pool holds, if that is known."""
        settings = self._settings
        try:
            processes = self._pool_processes()
            self._renew(processes, draining)
            busy = self._check_claims(processes)
            if busy:
                queue.start_latecomers(self._database, self._id)
            self._reclaim_from_others()
            idle = settings.worker_processes - busy
            has_work = not draining and queue.has_queued(self._database, quick_only=idle <= 0)
            rung = has_work and self._broker.ring_unless_rung(max(idle, 1))
            self._unanswered_rounds = self._unanswered_rounds + 1 if rung and not busy else 0
        except StorageUnavailableError as error:
            if self._in_touch_since is not None:
                log.warning("database_unavailable", extra={"cause": str(error)})
            self._in_touch_since = None
            return None
        return busy

    def _renew(self, processes: list[psutil.Process], draining: bool) -> None:
        seconds, pids = self._settings.lease_seconds, [process.pid for process in processes]
        leases.renew_lease(
            self._database,
            self._id,
            processes=self._settings.worker_processes,
            seconds=seconds,
            draining=draining,
            progress=self._board.progress_of(pids, older_than=leases.QUIET_SECONDS),
        )
        earlier, self._renewed_at = self._renewed_at, time.monotonic()
        # What held this warden up may have held up the others too, so it counts as an outage.
        if self._renewed_at - earlier > _ROUND_SECONDS + seconds / 2:
            self._in_touch_since = None

    def _check_claims(self, processes: list[psutil.Process]) -> int:
        """Release what dead processes held, and kill those that overrun or are not wanted."""
        solving = {process: self._board.token_of(process.pid) for process in processes}
        claims = leases.held_claims(self._database, self._id)
        tokens = {held.token for held in claims}
        for process, token in solving.items():
            # It showed this token before the look and still does, so it has not finished with it.
            if token and token not in tokens and self._board.token_of(process.pid) == token:
                self._kill(process)
                log.warning("solve_stopped", extra={"cause": "no_claim", "solver_pid": process.pid})
        return sum(not self._release_if_lost(held) for held in claims)

    def _release_if_lost(self, held: Held) -> bool:
        process = self._pool_process(held.pid)
        loss = self._verdict(held) if process else Loss.CRASHED
        if loss is None:
            return False
        # While its claim is locked, a process cannot move on to another group before it is killed.
        with self._database.write() as connection:
            ended = leases.release(connection, held.token, loss)
            if ended is None:
                return False
            if process:
                self._kill(process)
        self._board.clear(held.pid)
        log.warning("claim_released", extra={"cause": loss.value, "solver_pid": held.pid})
        self._announce(ended)
        return True

    def _kill(self, process: psutil.Process) -> None:
        with suppress(psutil.NoSuchProcess):
            process.kill()
        self._board.clear(process.pid)

    def _verdict(self, held: Held) -> Loss | None:
        age = time.time() - held.claimed_at
        is_solving = self._board.token_of(held.pid) == held.token
        if is_solving and not held.wanted and age > _CANCEL_GRACE_SECONDS:
            return Loss.CANCELLED
        # After an outage, a process may only have been waiting to store its result.
        if age > self._settings.solve_time_limit and self._has_been_in_touch():
            return Loss.OVERRAN
        return None

    def _reclaim_from_others(self) -> None:
        # After an outage every lease looks lapsed, so the others first get time to renew theirs.
        if self._has_been_in_touch():
            count, ended = leases.reclaim_lapsed(self._database, sparing=self._id)
            if count:
                log.warning("claims_reclaimed", extra={"claims": count})
            self._announce(ended)

    def _has_been_in_touch(self) -> bool:
        if self._in_touch_since is None:
            self._in_touch_since = time.monotonic()
        return time.monotonic() - self._in_touch_since > self._settings.lease_seconds / 2

    def _pool_processes(self) -> list[psutil.Process]:
        with suppress(psutil.Error):
            return psutil.Process(self._pool.pid).children()
        return []

    def _pool_process(self, pid: int) -> psutil.Process | None:
        with suppress(psutil.Error):
            process = psutil.Process(pid)
            if process.ppid() == self._pool.pid and process.status() != psutil.STATUS_ZOMBIE:
                return process
        return None

    def _announce(self, ended: Ended) -> None:
        if ended.jobs:
            log.error("jobs_given_up", extra={"job_ids": ended.jobs})
            self._broker.announce(ended.ids)
