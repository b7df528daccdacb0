"""Running the API under uvicorn. `python -m foldipole_api.server FD` serves an open socket."""

import logging
import signal
import socket
import sys

import uvicorn

from foldipole_api.app import create_app
from foldipole_api.service import Service
from foldipole_models.runtime.logs import configure_logging
from foldipole_models.runtime.memory import settle_garbage_collection
from foldipole_models.runtime.settings import Settings, load_settings
from foldipole_models.store import versions
from foldipole_models.store.errors import StorageUnavailableError

_SHUTDOWN_SECONDS = 10
# Longer than clients and proxies keep an idle connection, so that it is they who close it.
_KEEP_ALIVE_SECONDS = 75
# A request needs the GIL back after each query, and waits this long while a batch is planned.
_SWITCH_SECONDS = 0.0005

log = logging.getLogger("foldipole_api.server")


class _Server(uvicorn.Server):
    def __init__(self, config: uvicorn.Config, service: Service) -> None:
        super().__init__(config)
        self._service = service

    async def shutdown(self, sockets: list[socket.socket] | None = None) -> None:
        # Long waits answer with the job as it stands, instead of holding up the stop.
        self._service.waiters.close()
        await super().shutdown(sockets)


def run_api(settings: Settings, listener: socket.socket) -> None:
    configure_logging(settings)
    service = Service(settings)
    try:
        # /readyz and each request report a database that is behind; a newer one is never right.
        versions.require_state(versions.read_state(service.database), "empty", "older")
    except StorageUnavailableError as error:
        log.warning("database_unavailable", extra={"cause": str(error)})
    config = uvicorn.Config(
        create_app(service),
        log_config=None,
        access_log=False,
        server_header=False,
        ws="none",
        timeout_keep_alive=_KEEP_ALIVE_SECONDS,
        timeout_graceful_shutdown=_SHUTDOWN_SECONDS,
    )
    server = _Server(config, service)
    # Uvicorn raises the signal again once it has drained. Handling that one gives exit code 0.
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, server.handle_exit)
    settle_garbage_collection()
    sys.setswitchinterval(_SWITCH_SECONDS)
    log.info("api_started", extra={"port": listener.getsockname()[1]})
    server.run([listener])


if __name__ == "__main__":
    run_api(load_settings(), socket.socket(fileno=int(sys.argv[1])))
