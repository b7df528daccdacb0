"""On a worker's PYTHONPATH, this makes each solve wait instead of compute.

Sixteen processes can then run on two cores, and what remains is the cost of the queue.
"""

import sys
import time

if "foldipole_worker.pool" in sys.orig_argv:
    import foldipole_physics.solve
    from benchmarks.harness import dipole
    from benchmarks.scaling import waiting_seconds
    from foldipole_models.schema.plans import plan_job

    solution = foldipole_physics.solve.solve(plan_job(dipole()).problem)

    def solve(problem):
        time.sleep(waiting_seconds(problem))
        yield
        return solution

    foldipole_physics.solve.solve_in_steps = solve
