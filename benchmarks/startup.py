"""How soon the command answers."""

import subprocess
import sys
from collections.abc import Callable, Iterator

from benchmarks.timing import at_most, side_by_side
from support.lab import BIN

_DIPOLE = ("-l", "950mm", "-s", "25mm", "-d", "3mm", "-f", "146MHz")


def measure() -> Iterator[str]:
    command = str(BIN / "foldipole")
    times = side_by_side(40, _run(command, "--help"), _run(sys.executable, "-c", "pass"))
    yield at_most("`foldipole --help`, against `python -c pass`", *times, 8)
    times = side_by_side(
        20, _run(command, "analyze", *_DIPOLE), _run(sys.executable, "-c", "import numpy, PyNEC")
    )
    yield at_most("`foldipole analyze` of a dipole, against importing NumPy and PyNEC", *times, 2.5)


def _run(*command: str) -> Callable[[], object]:
    return lambda: subprocess.run(command, check=True, capture_output=True)
