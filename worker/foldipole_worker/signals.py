"""SIGTERM and Ctrl-C as a request to stop, which a supervising loop can act on in good order."""

import signal
import time
from collections.abc import Callable
from types import FrameType


class StopRequests:
    """Counts the requests, so that a second one can mean "do not wait"."""

    def __init__(self) -> None:
        self.count = 0
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, self._note)

    def sleep(self, seconds: float) -> None:
        """Sleep, but not past a new request."""
        seen, deadline = self.count, time.monotonic() + seconds
        while self.count == seen and (left := deadline - time.monotonic()) > 0:
            time.sleep(min(left, 0.05))

    def wait_until(self, done: Callable[[], bool], seconds: float, *, pause: float) -> bool:
        """Whether `done` came true before the time was up or a second request came."""
        deadline = time.monotonic() + seconds
        while not done():
            if self.count >= 2 or time.monotonic() >= deadline:
                return False
            self.sleep(pause)
        return True

    def _note(self, _number: int, _frame: FrameType | None) -> None:
        self.count += 1
