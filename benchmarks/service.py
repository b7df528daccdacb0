"""What the queue, the database and HTTP add, and how that grows."""

import math
from collections.abc import Iterator

import PyNEC

from benchmarks.harness import Connection, band, dipole, peak_megabytes, served
from benchmarks.noop import round_trip
from benchmarks.timing import at_most, row, side_by_side

MOST_MEGABYTES = 300


def measure() -> Iterator[str]:
    with served() as lab:
        service, stored = Connection(lab), dipole()
        service.solve(stored)
        times = side_by_side(
            2000,
            lambda: service.call("/v1/results/lookup", stored),
            lambda: service.call("/healthz"),
        )
        yield at_most("Lookup hit, against `/healthz`", *times, 4)

        with round_trip(lab.part("worker").environ()["FOLDIPOLE_BROKER_URL"]) as noop:
            times = side_by_side(300, lambda: service.solve(dipole()), noop)
        yield at_most("One uncached job, against a no-op Celery round trip", *times, 5)

        def batch(size: int) -> None:
            service.solve_batch([dipole() for _ in range(size)])

        times = side_by_side(7, lambda: batch(1000), lambda: bare_loop(1000))
        yield at_most("Batch of 1,000 dipoles, against a bare PyNEC loop", *times, 0.9)
        times = side_by_side(3, lambda: batch(10_000), lambda: batch(1000))
        yield at_most("Batch of 10,000, against 1,000", *times, 12)
        times = side_by_side(
            9,
            lambda: service.solve(dipole(frequency=band(0.2, 10_001))),
            lambda: service.solve(dipole(frequency=band(0.2, 1001))),
        )
        yield at_most("Sweep of 10,001 points, against 1,001", *times, 12)

        peak = max(peak_megabytes(process.pid) for process in lab.family(lab.processes["serve"]))
        work = "Peak memory of any process, after the above"
        yield row(work, f"{peak:.0f} MB", "", f"< {MOST_MEGABYTES} MB", peak < MOST_MEGABYTES)


def bare_loop(count: int) -> None:
    for _ in range(count):
        antenna = dipole()["antenna"]
        half, radius = antenna["length"] / 2, math.sqrt(antenna["radius"] * antenna["spacing"])
        context = PyNEC.nec_context()
        context.get_geometry().wire(1, 51, 0, -half, 0, 0, half, 0, radius, 1, 1)
        context.geometry_complete(0)
        context.set_extended_thin_wire_kernel(True)
        context.ex_card(0, 1, 26, 0, 1, 0, 0, 0, 0, 0)
        context.fr_card(0, 1, 299.8, 0)
        context.xq_card(0)
        context.get_input_parameters(0).get_impedance()
