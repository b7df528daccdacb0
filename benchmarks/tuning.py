"""Matching a Yagi in process, against the released commit."""

import json
import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

from benchmarks.harness import band, peak_megabytes, yagi
from benchmarks.timing import faster, row, side_by_side

_RELEASE = "46a3b84"
_ROOT = Path(__file__).parent.parent
# Each side is a process that lives on, so that neither is timed while it imports.
_MATCHER = """
import json, sys, foldipole
assert foldipole.__file__.startswith(sys.argv[1])
for line in sys.stdin:
    print(foldipole.analyze(json.loads(line)).vswr.max(), flush=True)
"""


def measure() -> Iterator[str]:
    archive = subprocess.run(["git", "archive", _RELEASE], cwd=_ROOT, capture_output=True)
    if archive.returncode:
        sys.exit(f"the tuning benchmark needs a git clone that holds the commit {_RELEASE}")
    with tempfile.TemporaryDirectory() as folder, ExitStack() as running:
        subprocess.run(["tar", "-x"], input=archive.stdout, cwd=folder, check=True)
        today, released = (running.enter_context(_start(root)) for root in (_ROOT, Path(folder)))
        for vary in (["length"], ["length", "spacing"]):
            tune = {"goal": "match", "vary": vary}
            request = yagi(frequency=band(0.01, 21), reference_impedance=200, tune=tune)
            found: list[float] = []
            times = side_by_side(2, *(_match(one, request, found) for one in (today, released)))
            if max(found) > 1.001 * min(found):
                raise RuntimeError(f"the two found different matches: {found}")
            work = f"Matching that Yagi by its {' and '.join(vary)}, against the release"
            yield faster(work, *times, 4)
        peak = peak_megabytes(today.pid)
        yield row("Peak memory for those", f"{peak:.0f} MB", "", "< 300 MB", peak < 300)


def _start(root: Path) -> subprocess.Popen[str]:
    folders = (root, *(root / name for name in ("formats", "models", "physics")))
    return subprocess.Popen(
        [sys.executable, "-W", "ignore", "-c", _MATCHER, str(root)],
        cwd=root,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, folders))},
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    )


def _match(side: subprocess.Popen[str], request: object, found: list[float]) -> Callable[[], None]:
    def ask() -> None:
        print(json.dumps(request), file=side.stdin, flush=True)
        found.append(float(side.stdout.readline()))

    return ask
