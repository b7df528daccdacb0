"""From a problem to its solution: tune, sample, analyse and compare."""

from collections.abc import Generator, Sequence
from dataclasses import replace
from typing import cast

from foldipole_physics.antenna.records import Antenna
from foldipole_physics.errors import FoldipoleError, SolveError
from foldipole_physics.method_names import MethodName
from foldipole_physics.methods.analysis import analyse
from foldipole_physics.methods.checks import check_model, check_problem
from foldipole_physics.methods.choice import with_method
from foldipole_physics.methods.currents import solve_currents
from foldipole_physics.methods.registry import METHODS
from foldipole_physics.model import AnyModel, Model
from foldipole_physics.problem import AnyProblem, Problem, Tuning, Variable, tunable
from foldipole_physics.progress import begin_stage
from foldipole_physics.solution import Analysis, Comparison, Samples, Solution, TuningOutcome
from foldipole_physics.sweep.sampling import sample_band
from foldipole_physics.tuning.bounds import check_tuning
from foldipole_physics.warning import ResultWarning

# What arithmetic and the libraries raise for numbers that they cannot work with.
_NUMERICAL_FAILURES = (ArithmeticError, ValueError, RuntimeError, MemoryError)


def solve(problem: AnyProblem) -> Solution:
    """Answer `problem`, or raise InputError or SolveError."""
    steps = solve_in_steps(problem)
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return cast(Solution, end.value)


def solve_in_steps(problem: AnyProblem) -> Generator[None, None, Solution]:
    """`solve`, pausing around the engine's work, so that many problems can take each step in turn.

    Python runs several times slower just after a solve, which fills the processor's caches.
    """
    try:
        check_problem(problem)
        if problem.tuning:
            check_tuning(tunable(problem))
        yield
        model, outcome, samples = _tuned(problem)
        begin_stage("solving")
        samples = samples or _samples(problem, model)
        yield
        return _solution(problem, analyse(model, samples), outcome)
    except _NUMERICAL_FAILURES as error:
        raise _as_solve_error(error) from error


def warm_up() -> None:
    """Pay for the imports and first calls now, so that forked workers share them."""
    antenna = Antenna(length=0.46, spacing=0.01, radius=0.001, other_radius=0.001)
    tuning = Tuning(
        goal="match",
        variables=(Variable(dimension="length"),),
        frequency=3e8,
        reference_impedance=300.0,
    )
    frequencies = tuple(2.9e8 + 5e5 * step for step in range(41))
    solve(
        Problem(model=Model(antenna=antenna, segments=11), frequencies=frequencies, tuning=tuning)
    )


def _solution(problem: AnyProblem, analysis: Analysis, outcome: TuningOutcome | None) -> Solution:
    begin_stage("comparing")
    comparisons = [_comparison(problem, analysis, name) for name in METHODS if problem.compare]
    solution = conclude(analysis, outcome, comparisons)
    if not problem.currents:
        return solution
    currents = solve_currents(analysis.model, problem.frequencies[len(problem.frequencies) // 2])
    return replace(solution, currents=currents, nec_solves=solution.nec_solves + 1)


def conclude(
    analysis: Analysis, outcome: TuningOutcome | None, comparisons: Sequence[Comparison]
) -> Solution:
    """Put the parts of an answer together, and count its solves."""
    others = [c.analysis for c in comparisons if c.analysis and c.method != analysis.model.method]
    nec_solves = sum(one.samples.nec_solves for one in (analysis, *others))
    if outcome is not None:
        nec_solves += outcome.nec_solves
        if not outcome.reached:
            missed = ResultWarning(code="goal_not_reached", message=outcome.message)
            analysis = replace(analysis, warnings=(*analysis.warnings, missed))
    return Solution(
        analysis=analysis, nec_solves=nec_solves, tuning=outcome, comparisons=tuple(comparisons)
    )


def _tuned(problem: AnyProblem) -> tuple[AnyModel, TuningOutcome | None, Samples | None]:
    if problem.tuning is None:
        return problem.model, None, None
    # SciPy takes longer to import than most problems take to solve.
    from foldipole_physics.tuning.search import tune

    begin_stage("tuning")
    return tune(tunable(problem), problem.tuning)


def _samples(problem: AnyProblem, model: AnyModel) -> Samples:
    return sample_band(
        model,
        problem.frequencies,
        adaptive=problem.adaptive,
        pattern=problem.pattern,
        gain=problem.gain,
    )


def _comparison(problem: AnyProblem, main: Analysis, method: MethodName) -> Comparison:
    if method == main.model.method:
        return Comparison(method=method, analysis=main)
    model = with_method(main.model, method, problem.frequencies[-1])
    plain = replace(problem, pattern=False, gain=False)
    try:
        check_model(model, problem.frequencies[0], problem.frequencies[-1])
        return Comparison(method=method, analysis=analyse(model, _samples(plain, model)))
    except FoldipoleError as error:
        return Comparison(method=method, refusal=str(error))
    except _NUMERICAL_FAILURES as error:
        return Comparison(method=method, refusal=str(_as_solve_error(error)))


def _as_solve_error(error: Exception) -> SolveError:
    return SolveError(
        "numerical_failure",
        f"The computation broke down ({type(error).__name__}: {error}). "
        "Check the sizes and their units, or try another method or mesh.",
    )
