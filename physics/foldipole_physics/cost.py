"""How long a problem will take to solve, known before solving it."""

from dataclasses import replace
from typing import get_args

from foldipole_physics.mesh import total_segments
from foldipole_physics.records import Method, Model, Problem


def estimate_seconds(problem: Problem) -> float:
    """The expected time on one core."""
    methods = get_args(Method) if problem.compare else (problem.model.method,)
    points = len(problem.frequencies)
    solves = min(points, 20) if problem.adaptive and not problem.pattern else points
    if problem.tuning:
        solves += 10 if problem.tuning.goal == "resonance" else 100
    return solves * sum(_solve_seconds(replace(problem.model, method=m)) for m in methods)


def _solve_seconds(model: Model) -> float:
    segments = total_segments(model)
    return 2e-4 + 2.5e-7 * segments**2 + 3e-10 * segments**3
