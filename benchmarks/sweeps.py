"""Adaptive sweeps against solving every point of the same mesh."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import numpy as np

import foldipole
from benchmarks.harness import Connection, band, dipole, peak_megabytes, served, yagi
from benchmarks.timing import faster, row, side_by_side

_YAGIS = 12


def measure() -> Iterator[str]:
    if not shutil.which("nec2c"):
        sys.exit("the sweep benchmarks need nec2c: apt-get install nec2c")
    with served() as lab, tempfile.TemporaryDirectory() as folder:
        service, client = Connection(lab), foldipole.Client(lab.url, lab.add_user())
        over_http, by_client, in_process, nec2c = side_by_side(
            31,
            lambda: service.solve(dipole(frequency=band(0.2))),
            lambda: client.analyze(dipole(frequency=band(0.2))).z_in,
            lambda: foldipole.analyze(dipole(frequency=band(0.2))).z_in,
            nec2c_run(dipole(frequency=band(0.2)), Path(folder)),
        )
        yield faster("1,001-point dipole sweep, ±20 %, against nec2c", over_http, nec2c, 15)
        yield faster("The same through the Python client", by_client, nec2c, 25)
        yield faster("The same in process", in_process, nec2c, 30)
        # The machine's speed changes by the second, and one run of nec2c takes most of a minute.
        *in_all, nec2c = side_by_side(
            2,
            lambda: [service.solve(yagi(frequency=band(0.05))) for _ in range(_YAGIS)],
            lambda: [service.solve(yagi(frequency=band(0.05), gain=True)) for _ in range(_YAGIS)],
            nec2c_run(yagi(frequency=band(0.05)), Path(folder)),
        )
        over_http, with_gain = (seconds / _YAGIS for seconds in in_all)
        yield faster("1,001-point 12-element Yagi sweep, ±5 %, against nec2c", over_http, nec2c, 55)
        yield faster("The same with its gain", with_gain, nec2c, 30)
        work = "1,001-point sweep of a wire loop over soil, 3 to 30 MHz, against solving each"
        yield _against_each(work, service, _wire_over_soil, 8, every=4)
        work = "1,001-point `galerkin` Yagi sweep, against momwire point by point"
        yield _against_each(work, service, _galerkin_yagi, 30, every=50)
        peak = max(peak_megabytes(process.pid) for process in lab.family(lab.processes["serve"]))
        yield row(
            "Peak memory of any process, after these", f"{peak:.0f} MB", "", "< 300 MB", peak < 300
        )


def _wire_over_soil() -> dict[str, Any]:
    request = dipole(frequency={"start": 3e6, "stop": 30e6, "points": 1001})
    request["antenna"] = {
        "length": 20 + request["antenna"]["length"] - 0.47,
        "spacing": 0.15,
        "diameter": 0.002,
        "material": "copper",
        "ground": {"type": "average", "height": 10},
    }
    return request


def _galerkin_yagi() -> dict[str, Any]:
    return yagi(frequency=band(0.05), method="galerkin")


def _against_each(
    work: str, service: Connection, fresh: Callable[[], dict[str, Any]], target: float, every: int
) -> str:
    """Solving each point takes minutes, so an even sample of them is timed in process."""
    sweep = fresh()["frequency"]
    some = np.linspace(sweep["start"], sweep["stop"], sweep["points"])[::every]
    ours, sampled = side_by_side(
        2,
        lambda: service.solve(fresh()),
        lambda: foldipole.analyze(fresh(), frequency=some, solver={"sweep": "direct"}),
    )
    return faster(work, ours, sampled * sweep["points"] / len(some), target)


def nec2c_run(request: object, folder: Path) -> Callable[[], object]:
    deck = foldipole.analyze(request).export("nec").decode()
    # Printing the currents would only slow nec2c down.
    (folder / "deck.nec").write_text(deck.replace("\nFR", "\nPT -1 0 0 0\nFR", 1))
    command = ["nec2c", "-i", "deck.nec", "-o", os.devnull]
    return lambda: subprocess.run(command, cwd=folder, check=True)
