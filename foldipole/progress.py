"""Telling someone who waits for one job how far it has come."""

import shutil
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Self

from foldipole_physics.progress import Progress, reporting_to

QUIET_SECONDS = 2.0

_TICK_SECONDS = 0.25
_LONGEST_SILENCE_SECONDS = 300.0
_STAGES = {"tuning": "Tuning", "solving": "Solving", "comparing": "Comparing the methods"}


class ProgressLine:
    """On standard error: one live line on a terminal, or else ever rarer plain lines."""

    def __init__(self, enabled: bool = True) -> None:
        self._stream = sys.stderr if enabled else None
        self._began = time.monotonic()
        self._due = QUIET_SECONDS
        self._live_width = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        if self._live_width:
            self._write(f"\r{' ' * self._live_width}\r")

    def show(self, progress: Progress | None, *, queued: bool = False) -> None:
        seconds = time.monotonic() - self._began
        if self._stream is None or seconds < self._due:
            return
        doing = "Waiting in the queue" if queued else _describe(progress)
        line = f"{doing}: {_duration(seconds)} so far"
        if self._stream.isatty():
            # A line that wraps cannot be written over.
            line = line.ljust(self._live_width)[: shutil.get_terminal_size().columns - 1]
            self._live_width = len(line)
            self._write(f"\r{line}")
        else:
            self._due = min(3 * seconds, seconds + _LONGEST_SILENCE_SECONDS)
            self._write(f"{line}\n")

    def _write(self, text: str) -> None:
        # The answer must not be lost for want of somewhere to show this.
        with suppress(OSError):
            print(text, end="", file=self._stream, flush=True)


@contextmanager
def showing_local_progress() -> Iterator[None]:
    """Of a solve in this thread. The line stands still while NEC-2 holds the GIL."""
    latest: Progress | None = None
    ended = threading.Event()

    def note(progress: Progress) -> None:
        nonlocal latest
        latest = progress

    def tick() -> None:
        while not ended.wait(_TICK_SECONDS):
            line.show(latest)

    with ProgressLine() as line, reporting_to(note):
        ticker = threading.Thread(target=tick, daemon=True)
        ticker.start()
        try:
            yield
        finally:
            ended.set()
            ticker.join()


def _describe(progress: Progress | None) -> str:
    stage, solves, fraction = progress or Progress("solving", 0, None)
    parts = [_STAGES.get(stage, "Solving")]
    if fraction is not None:
        parts.append(f"{int(100 * fraction)} %")
    if solves:
        parts.append(f"{solves:,} solve{'s' * (solves > 1)}")
    return ", ".join(parts)


def _duration(seconds: float) -> str:
    minutes, rest = divmod(int(seconds), 60)
    return f"{minutes} min {rest} s" if minutes else f"{rest} s"
