"""Where the time goes in a batch and in a client's sweep, beside what NEC-2 alone would take."""

import tempfile
import time
from collections.abc import Callable, Iterator
from datetime import datetime
from multiprocessing import Pool
from pathlib import Path
from statistics import median

import psutil

import foldipole
from benchmarks.harness import Connection, band, dipole, served
from benchmarks.service import bare_loop
from benchmarks.sweeps import nec2c_run
from benchmarks.timing import duration, row

Phases = dict[str, float]


def measure() -> Iterator[str]:
    with Pool(2) as pair, served() as lab, tempfile.TemporaryDirectory() as folder:
        service, client = Connection(lab), foldipole.Client(lab.url, lab.add_user())
        family = lab.family(lab.processes["serve"])

        def batch() -> Phases:
            split = _seconds(lambda: pair.map(bare_loop, [50] * 20, chunksize=1))
            used = _processor_seconds(family)
            return _batch_phases(service) | {
                "the service's processor time, in all": _processor_seconds(family) - used,
                "the bare loop, split over two processes": split,
            }

        yield from _rows("Batch", 7, batch, lambda: bare_loop(1000), "the bare loop")
        nec2c = nec2c_run(dipole(frequency=band(0.2)), Path(folder))
        yield from _rows("Client's sweep", 21, lambda: _sweep_phases(client), nec2c, "nec2c")


def _batch_phases(service: Connection) -> Phases:
    jobs, started = [dipole() for _ in range(1000)], time.perf_counter()
    path = f"/v1/batches/{service.call('/v1/batches', {'jobs': jobs})['id']}"
    return {
        "checking and storing the jobs": time.perf_counter() - started,
        "solving and storing the results": _seconds(lambda: service.call(f"{path}?wait=600")),
        "reading them": _seconds(lambda: service.call(f"{path}/jobs?limit=1000")),
    }


def _sweep_phases(client: foldipole.Client) -> Phases:
    sent = time.time()
    result = client.analyze(dipole(frequency=band(0.2)))
    answered, solves = time.time(), int((~result.interpolated).sum())
    job = client.jobs(limit=1, brief=True)[0].document
    started, finished = (
        datetime.fromisoformat(job[name]).timestamp() for name in ("started_at", "finished_at")
    )
    return {
        "accepting the job and waking a worker": started - sent,
        "solving, fitting and storing": finished - started,
        "reading, sending and parsing": answered - finished,
        "as many bare solves": _seconds(lambda: bare_loop(solves)),
    }


def _rows(
    work: str, rounds: int, phases: Callable[[], Phases], rival: Callable[[], object], name: str
) -> Iterator[str]:
    runs = [(phases(), _seconds(rival)) for _ in range(rounds + 1)][1:]
    for phase in runs[0][0]:
        seconds = median(own[phase] for own, _ in runs)
        share = median(own[phase] / theirs for own, theirs in runs)
        yield row(f"{work}: {phase}", duration(seconds), f"{100 * share:.3g} % of {name}")


def _processor_seconds(processes: list[psutil.Process]) -> float:
    return sum(sum(process.cpu_times()[:2]) for process in processes)


def _seconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started
