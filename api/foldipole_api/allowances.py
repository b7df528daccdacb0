"""What one user may take of this API process, so that none can crowd out the others."""

import asyncio
import time

from foldipole_models.store.errors import QuotaError

_THREADS_PER_USER = 4


class Allowance:
    def __init__(self, per_second: float, burst: int) -> None:
        self.threads = asyncio.Semaphore(_THREADS_PER_USER)
        # Batches and files take much memory while they are read, so a user's go one at a time.
        self.upload = asyncio.Lock()
        self._per_second = per_second
        self._burst = burst
        self._tokens = float(burst)
        self._counted_at = time.monotonic()

    def spend_request(self) -> None:
        now = time.monotonic()
        self._tokens = min(self._burst, self._tokens + (now - self._counted_at) * self._per_second)
        self._counted_at = now
        if self._tokens < 1:
            raise QuotaError(
                f"you are past {self._per_second:g} requests a second; "
                "slow down, or send many jobs as one batch",
                retry_after=(1 - self._tokens) / self._per_second,
            )
        self._tokens -= 1
