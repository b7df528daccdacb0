"""Child processes that cannot outlive their parent."""

import os
import signal
import subprocess
from collections.abc import Mapping, Sequence

from foldipole_worker.signals import StopRequests

# The guard leads the child's process group. Its input closes when the parent ends, however that
# happens, and it then kills the whole group, grandchildren included.
_GUARD = ["/bin/sh", "-c", "trap '' HUP INT TERM; read _; kill -s KILL 0"]


class Child:
    def __init__(
        self,
        command: Sequence[str],
        environment: Mapping[str, str],
        *,
        quiet: bool = False,
        descriptors: Sequence[int] = (),
    ) -> None:
        self._guard = subprocess.Popen(_GUARD, stdin=subprocess.PIPE, process_group=0)
        self._process = subprocess.Popen(
            command,
            env={**os.environ, **environment},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL if quiet else None,
            pass_fds=descriptors,
            process_group=self._guard.pid,
        )

    @property
    def pid(self) -> int:
        return self._process.pid

    def is_running(self) -> bool:
        return self._process.poll() is None

    def ask_to_stop(self, stop: StopRequests, seconds: float) -> None:
        """Send SIGTERM, and give the child this long to end."""
        self._process.send_signal(signal.SIGTERM)
        stop.wait_until(lambda: not self.is_running(), seconds, pause=0.02)

    def kill(self) -> None:
        """End the child and all that it started, now."""
        if self._guard.stdin:
            self._guard.stdin.close()
        self._process.kill()
        self._process.wait()
        self._guard.wait()
