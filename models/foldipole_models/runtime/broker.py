"""The broker is a doorbell: its messages carry no work, so losing or repeating one is harmless."""

import logging
import time
import uuid
from collections.abc import Callable, Iterable
from functools import cached_property

import orjson
import redis

from foldipole_models.runtime.broker_url import redis_url

WORK_TASK = "foldipole.work"
QUEUE = "foldipole"
ENDED_CHANNEL = "foldipole.ended"
SOCKET_TIMEOUT = 2.0

# After a failure the broker is left alone for this long, so a frozen one cannot slow the work.
_REST_SECONDS = 3.0

log = logging.getLogger(__name__)


class Broker:
    """Best-effort signals. Each call returns within the socket timeout and never raises."""

    def __init__(self, url: str) -> None:
        self.url = url
        self._resting_until = 0.0

    def ring(self) -> None:
        """Tell one idle worker process to look for work."""
        self._try(lambda: self._redis.lpush(QUEUE, _task_message()))

    def ring_unless_rung(self, times: int) -> bool:
        """Ring, unless earlier rings are still unanswered. Returns whether the broker is up."""
        unanswered = self._try(lambda: self._redis.llen(QUEUE))
        for _ in range(times if unanswered == 0 else 0):
            self.ring()
        return unanswered is not None

    def announce(self, public_ids: Iterable[str]) -> None:
        """Wake those who wait for these jobs or batches."""
        if message := " ".join(public_ids):
            self._try(lambda: self._redis.publish(ENDED_CHANNEL, message))

    def is_up(self) -> bool:
        self._resting_until = 0.0
        return bool(self._try(self._redis.ping))

    def _try(self, action: Callable[[], object]) -> object:
        if time.monotonic() < self._resting_until:
            return None
        try:
            return action()
        except (redis.RedisError, OSError) as error:
            log.warning("broker_unreachable", extra={"cause": type(error).__name__})
            self._resting_until = time.monotonic() + _REST_SECONDS
            return None

    @cached_property
    def _redis(self) -> redis.Redis:
        return redis.Redis.from_url(
            redis_url(self.url),
            socket_timeout=SOCKET_TIMEOUT,
            socket_connect_timeout=SOCKET_TIMEOUT,
            retry=None,
        )


def _task_message() -> bytes:
    """Version 2 of Celery's protocol, as it stands in Redis.

    Every job waits for its ring, and Celery's own sending takes as long as a dipole's solve.
    """
    task_id = str(uuid.uuid4())
    route = {"exchange": "", "routing_key": QUEUE}
    return orjson.dumps(
        {
            "body": "[[], {}, null]",
            "content-type": "application/json",
            "content-encoding": "utf-8",
            "headers": {"lang": "py", "task": WORK_TASK, "id": task_id},
            "properties": {"delivery_tag": task_id, "delivery_info": route},
        }
    )
