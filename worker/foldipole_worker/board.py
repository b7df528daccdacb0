"""Where each process of a pool shows its warden which claim it is solving, and how far it is.

The database cannot say the first: a claim that was taken away looks like one that was finished.
"""

import math
import os
import struct
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import get_args

from foldipole_physics.progress import Progress, Stage

_TOKEN_BYTES = 32
# The solve's key, when it began, its stage, the engine's solves, and the fraction or NaN.
_PROGRESS = struct.Struct("32sdBId")
_SLOT_BYTES = 128
_STAGES: tuple[Stage, ...] = get_args(Stage)


class Board:
    """A sparse file that they all have open, with a slot for each process id."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor = descriptor

    @contextmanager
    def showing(self, token: str) -> Iterator[None]:
        self._write(os.getpid(), token.encode())
        try:
            yield
        finally:
            self.clear(os.getpid())

    def progress_listener(self, key: str) -> Callable[[Progress], None]:
        """For a solve that this process begins now."""
        pid, name, began = os.getpid(), key.encode(), time.time()

        def show(progress: Progress) -> None:
            stage = _STAGES.index(progress.stage)
            fraction = math.nan if progress.fraction is None else progress.fraction
            self._write(
                pid, _PROGRESS.pack(name, began, stage, progress.solves, fraction), _TOKEN_BYTES
            )

        return show

    def token_of(self, pid: int) -> str:
        """Empty unless the process is solving."""
        return self._read(pid, _TOKEN_BYTES).strip(b"\0").decode()

    def progress_of(self, pids: list[int], *, older_than: float) -> dict[str, Progress]:
        """That of the solves which have taken so many seconds, by their keys."""
        shown, latest = {}, time.time() - older_than
        for pid in pids:
            slot = self._read(pid, _PROGRESS.size, _TOKEN_BYTES)
            key, began, stage, solves, fraction = _PROGRESS.unpack(slot)
            if 0 < began <= latest:
                known = round(fraction, 3) if 0 <= fraction <= 1 else None
                shown[key.decode()] = Progress(_STAGES[stage], solves, known)
        return shown

    def clear(self, pid: int) -> None:
        self._write(pid, bytes(_SLOT_BYTES))

    def _read(self, pid: int, size: int, offset: int = 0) -> bytes:
        return os.pread(self._descriptor, size, pid * _SLOT_BYTES + offset).ljust(size, b"\0")

    def _write(self, pid: int, content: bytes, offset: int = 0) -> None:
        # On a full disk the slot stays empty, and the solve goes ahead.
        with suppress(OSError):
            os.pwrite(self._descriptor, content, pid * _SLOT_BYTES + offset)
