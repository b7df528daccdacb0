"""SIGTERM and Ctrl-C as a request to stop, which a supervising loop can act on in good order."""

import signal
import time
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

    def _note(self, _number: int, _frame: FrameType | None) -> None:
        self.count += 1
