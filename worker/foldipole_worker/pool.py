"""The Celery prefork worker, run by the warden: `python -m foldipole_worker.pool ID BOARD_FD`.

Its main process never opens the database, because a SQLite connection must not cross a fork.
"""

import logging
import os
import sys
from functools import cache

import billiard
from celery import Celery, signals

from foldipole_models.runtime.broker import QUEUE, SOCKET_TIMEOUT, WORK_TASK, Broker
from foldipole_models.runtime.logs import configure_logging
from foldipole_models.runtime.memory import settle_garbage_collection
from foldipole_models.runtime.settings import load_settings
from foldipole_models.store.database import Database
from foldipole_physics.solve import warm_up
from foldipole_worker.board import Board
from foldipole_worker.solver import Solver

RESERVE_PROCESSES = 1

log = logging.getLogger("foldipole_worker.pool")


def celery_app(broker_url: str) -> Celery:
    # Celery puts its own variables, which are meant for some other program, before any setting.
    for name in [name for name in os.environ if name.startswith("CELERY_")]:
        os.environ.pop(name, None)
    app = Celery("foldipole", broker=broker_url, set_as_current=False)
    app.conf.update(
        task_default_queue=QUEUE,
        task_ignore_result=True,
        broker_transport_options={
            "socket_timeout": SOCKET_TIMEOUT,
            "socket_connect_timeout": SOCKET_TIMEOUT,
            "max_retries": 0,
            "priority_steps": [0],
        },
        broker_connection_retry_on_startup=True,
        broker_connection_max_retries=None,
        worker_prefetch_multiplier=1,
        worker_enable_remote_control=False,
        worker_cancel_long_running_tasks_on_connection_loss=True,  # only concerns late acks
        worker_hijack_root_logger=False,
        worker_redirect_stdouts=False,
    )
    return app


def run_pool(worker_id: str, board: Board) -> None:
    settings = load_settings()
    broker_url = settings.required_broker_url()
    configure_logging(settings)
    app = celery_app(broker_url)

    @cache
    def solver() -> Solver:
        # A result lost to a power cut is solved again, so its commit need not wait for the disk.
        database = Database.from_settings(settings, survives_power_loss=False)
        return Solver(database, Broker(broker_url), board, worker_id)

    @app.task(name=WORK_TASK)
    def work() -> None:
        try:
            solver().work()
        except Exception:
            # The warden requeues what a dead process held; a live one would keep it.
            log.exception("worker_process_failed")
            os._exit(1)

    @signals.setup_logging.connect(weak=False)
    def keep_our_logging(**_: object) -> None:
        """Celery leaves logging alone when this signal has a receiver."""
        billiard.get_logger().propagate = True

    warm_up()
    settle_garbage_collection()
    app.worker_main(
        [
            "--quiet",
            "worker",
            "--pool=prefork",
            f"--concurrency={settings.worker_processes + RESERVE_PROCESSES}",
            f"--hostname={worker_id}@%h",
            "--without-gossip",
            "--without-mingle",
            "--without-heartbeat",
        ]
    )


if __name__ == "__main__":
    run_pool(sys.argv[1], Board(int(sys.argv[2])))
