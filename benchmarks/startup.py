"""How soon the command answers."""

import subprocess
import sys
from collections.abc import Iterator

from benchmarks.timing import at_most, side_by_side
from support.lab import BIN


def measure() -> Iterator[str]:
    times = side_by_side(
        40,
        lambda: subprocess.run([BIN / "foldipole", "--help"], check=True, capture_output=True),
        lambda: subprocess.run([sys.executable, "-c", "pass"], check=True, capture_output=True),
    )
    yield at_most("`foldipole --help`, against `python -c pass`", *times, 8)
