"""On a worker's PYTHONPATH, this notes each solve, and holds or crashes the marked ones.

The solves and the processes stay real. See `support.sabotage` for the other end.
"""

import os
import signal
import sys
from pathlib import Path

if "foldipole_worker.pool" in sys.orig_argv:
    import ctypes
    import resource

    import foldipole_physics.solve

    folder = Path(os.environ["SABOTAGE_FOLDER"])
    real_solve = foldipole_physics.solve.solve_in_steps
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    def solve(problem):
        name = repr(problem.model.antenna.length)
        with (folder / "solves").open("a") as notes:
            notes.write(f"{name} {os.getpid()}\n")
        if (folder / f"crash-{name}").exists():
            os.kill(os.getpid(), signal.SIGSEGV)
        while (folder / f"hold-{name}").exists():
            ctypes.PyDLL(None).usleep(20_000)  # keeps the GIL, as PyNEC does
        return real_solve(problem)

    foldipole_physics.solve.solve_in_steps = solve
