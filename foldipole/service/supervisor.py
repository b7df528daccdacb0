"""`foldipole serve`: the broker, the worker and the API, each restarted if it dies."""

import logging
import os
import socket
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path

import filelock
import httpx

from foldipole.service.accounts import local_admin_key
from foldipole.service.listening import listen, local_url
from foldipole.service.valkey import valkey_server
from foldipole_models.runtime.data_folder import DataFolder, read_line, write_private_line
from foldipole_models.runtime.logs import configure_logging
from foldipole_models.runtime.settings import Settings
from foldipole_models.store.database import Database
from foldipole_models.store.versions import migrate
from foldipole_physics.errors import FoldipoleError
from foldipole_worker.children import Child
from foldipole_worker.signals import StopRequests

_START_SECONDS = 120
_STOP_MARGIN_SECONDS = 12
_RESTART_SECONDS = 1.0
# A Unix socket's whole path must fit in about 100 bytes.
_LONGEST_SOCKET_FOLDER = 60

log = logging.getLogger(__name__)


class Part:
    def __init__(self, name: str, start: Callable[[], Child]) -> None:
        self.name = name
        self._start = start
        self._started_at = time.monotonic()
        self.child = start()

    def revive(self) -> None:
        if not self.child.is_running() and time.monotonic() > self._started_at + _RESTART_SECONDS:
            log.error("part_died", extra={"part": self.name})
            self.child.kill()
            self.child, self._started_at = self._start(), time.monotonic()


def serve(
    settings: Settings,
    host: str,
    port: int,
    *,
    on_ready: Callable[[str, str | None], None],
    follow_parent: bool,
) -> None:
    """Serve until asked to stop. `on_ready` gets the URL and the local admin's key."""
    configure_logging(settings)
    stop, folder, parent = StopRequests(), settings.folder, os.getppid()
    with ExitStack() as cleanup:
        cleanup.callback(_lock(folder).release)
        listener = cleanup.enter_context(listen(host, port))
        with closing(Database.from_settings(settings)) as database:
            migrate(database)
            key = local_admin_key(database, folder)
        url = local_url(listener)
        write_private_line(folder.service_url, url)
        cleanup.callback(folder.service_url.unlink, missing_ok=True)

        parts = _start_parts(settings, listener, cleanup)
        cleanup.callback(_stop_parts, parts, stop, settings.drain_seconds + _STOP_MARGIN_SECONDS)
        if _await_ready(url, parts, stop):
            on_ready(url, key)
        while not stop.count and not (follow_parent and os.getppid() != parent):
            for part in parts:
                part.revive()
            stop.sleep(0.2)
        log.info("stopping", extra={"hint": "running solves may finish; Ctrl-C again stops them"})


def _lock(folder: DataFolder) -> filelock.BaseFileLock:
    lock = filelock.FileLock(folder.lock)
    try:
        folder.create()
        # Local clients hold it for an instant, to see whether a service is running.
        lock.acquire(timeout=0.5)
    except filelock.Timeout:
        where = read_line(folder.service_url) or "starting"
        raise FoldipoleError(
            f"the data folder {folder.path} is in use by another `foldipole serve` ({where}); "
            "stop that one, or set FOLDIPOLE_DATA_DIR"
        ) from None
    return lock


def _start_parts(settings: Settings, listener: socket.socket, cleanup: ExitStack) -> list[Part]:
    parts = []
    environment = {"FOLDIPOLE_WORKER_PROCESSES": str(settings.worker_processes)}
    if settings.broker_url is None:
        short = len(tempfile.gettempdir().encode()) <= _LONGEST_SOCKET_FOLDER
        private = tempfile.TemporaryDirectory(prefix="foldipole-", dir=None if short else "/tmp")
        socket_path = Path(cleanup.enter_context(private)) / "broker"
        environment["FOLDIPOLE_BROKER_URL"] = f"redis+socket://{socket_path}"
        parts.append(Part("broker", lambda: Child(_broker_command(socket_path), {}, quiet=True)))
    else:
        settings.required_broker_url()
    # -P keeps the current folder, and any package that it happens to hold, off the import path.
    python, descriptor = [sys.executable, "-P", "-m"], listener.fileno()
    api = [*python, "foldipole_api.server", str(descriptor)]
    parts.append(Part("worker", lambda: Child([*python, "foldipole", "worker"], environment)))
    parts.append(Part("api", lambda: Child(api, environment, descriptors=[descriptor])))
    return parts


def _broker_command(socket_path: Path) -> list[str]:
    """No TCP port, and nothing saved: all that matters is in SQL."""
    return [
        str(valkey_server()),
        *("--port", "0", "--unixsocket", str(socket_path), "--unixsocketperm", "600"),
        *("--save", "", "--dir", str(socket_path.parent)),
    ]


def _await_ready(url: str, parts: list[Part], stop: StopRequests) -> bool:
    deadline = time.monotonic() + _START_SECONDS
    with httpx.Client(timeout=1, trust_env=False, verify=False) as client:
        while not stop.count:
            for part in parts:
                if not part.child.is_running():
                    raise FoldipoleError(
                        f"the {part.name} stopped while starting; see the log above"
                    )
            try:
                response = client.get(f"{url}/readyz")
                if response.is_success:
                    return True
                state = response.text
            except httpx.TransportError:
                state = "the API does not answer"
            if time.monotonic() > deadline:
                raise FoldipoleError(f"the service was not ready in {_START_SECONDS} s: {state}")
            stop.sleep(0.05)
    return False


def _stop_parts(parts: list[Part], stop: StopRequests, seconds: float) -> None:
    """The worker drains while the API still answers. A second request stops all at once."""
    for part in sorted(parts, key=lambda part: ("worker", "api", "broker").index(part.name)):
        part.child.ask_to_stop(stop, seconds)
        part.child.kill()
