"""The least that a Celery round trip can cost: an empty task, on the service's own broker."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from celery import Celery

app = Celery("noop")


@app.task(name="noop")
def noop() -> None:
    pass


@contextmanager
def round_trip(broker_url: str) -> Iterator[Callable[[], object]]:
    app.conf.update(broker_url=broker_url, result_backend=broker_url)
    options = "--concurrency 2 --without-gossip --without-mingle --without-heartbeat"
    worker = subprocess.Popen(
        [sys.executable, "-m", "celery", "-A", __name__, "worker", *options.split()],
        env=os.environ | {"CELERY_BROKER_URL": broker_url, "CELERY_RESULT_BACKEND": broker_url},
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
    )
    try:
        yield lambda: noop.delay().get(timeout=60)
    finally:
        worker.terminate()
        worker.wait()
