"""How long a problem will take to solve, known before solving it."""

import math
from collections.abc import Iterator

from foldipole_physics.antenna.geometry import wavelength
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.errors import InputError
from foldipole_physics.methods.checks import check_model
from foldipole_physics.methods.choice import with_method
from foldipole_physics.methods.registry import METHODS, method_of
from foldipole_physics.model import AnyModel
from foldipole_physics.problem import AnyProblem, Tuning

_FIT = 2e-4  # an adaptive sweep refits after each solve
_FIT_PER_POINT = 2e-7

_SOLVES_PER_STRETCH = 9
_RESONANCE_TRIALS = 8
_MATCH_TRIALS_PER_VARIABLE = 25


def estimate_seconds(problem: AnyProblem) -> float:
    """The expected time on one core, usually within a factor of 2 or 3."""
    seconds = _sweep_seconds(problem, problem.model, pattern=problem.pattern)
    if problem.tuning is not None:
        seconds += _tuning_seconds(problem, problem.tuning)
    if problem.currents:
        seconds += _solve_seconds(problem.model, pattern=False)
    if problem.compare:
        seconds += sum(_sweep_seconds(problem, model, pattern=False) for model in _rivals(problem))
    return seconds


def _rivals(problem: AnyProblem) -> Iterator[AnyModel]:
    """The other methods that will not be refused."""
    for method in METHODS:
        if method != problem.model.method:
            model = with_method(problem.model, method, problem.frequencies[-1])
            try:
                check_model(model, problem.frequencies[0], problem.frequencies[-1])
            except InputError:
                continue
            yield model


def _tuning_seconds(problem: AnyProblem, tuning: Tuning) -> float:
    trial = _solve_seconds(problem.model, pattern=False)
    if tuning.goal == "resonance":
        return _RESONANCE_TRIALS * trial
    # A band is searched at three of its frequencies, and then swept once or twice.
    points = len(problem.frequencies)
    search = _MATCH_TRIALS_PER_VARIABLE * len(tuning.variables) * min(points, 3) * trial
    sweep = _sweep_seconds(problem, problem.model, pattern=False) if points > 3 else 0.0
    return search + 1.5 * sweep


def _sweep_seconds(problem: AnyProblem, model: AnyModel, *, pattern: bool) -> float:
    points, solve = len(problem.frequencies), _solve_seconds(model, pattern=pattern)
    if pattern or not problem.adaptive or points < _SOLVES_PER_STRETCH:
        return points * solve
    stretches, solves = _adaptive_work(model, problem.frequencies[0], problem.frequencies[-1])
    return min(points, solves) * (solve + _FIT + _FIT_PER_POINT * points / stretches)


def _adaptive_work(model: AnyModel, lowest: float, highest: float) -> tuple[float, float]:
    """About how many stretches are fitted, and how many solves they take in all."""
    antenna = model.antenna
    shortest, longest = wavelength(antenna, highest), wavelength(antenna, lowest)
    stretches = 1 + method_of(model).count_discontinuities(model, longest, shortest)
    breadth = math.log(highest / lowest)
    solves = _SOLVES_PER_STRETCH * stretches + 3 * breadth
    if not isinstance(antenna, Antenna):
        solves += 110 * breadth
    elif antenna.elements:
        # Elements ring over the first third of an octave or so, where solves lie close.
        solves += (60 + 8 * len(antenna.elements)) * min(breadth, 0.4 + breadth / 5)
    if antenna.over_real_ground:
        solves *= 2
    return stretches, solves


def _solve_seconds(model: AnyModel, *, pattern: bool) -> float:
    method = method_of(model)
    seconds = method.solve_seconds(model)
    if pattern:
        seconds += method.engine.pattern_seconds(method.mesh(model), model.antenna.ground)
    return seconds
