"""Fill a sweep from few solves.

Each new solve first tests the fit made without it, and then joins the next fit. A stretch of the
band is done after a run of passed tests, once no gap is left where trouble is known to hide. One
that will not settle is split, and a short one is solved outright.
"""

from itertools import pairwise

import numpy as np

from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Flags, Reals
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.methods.registry import method_of
from foldipole_physics.sweep.beams import changes_of_sky
from foldipole_physics.sweep.estimate import Estimate, Values, estimate
from foldipole_physics.sweep.points import SweepPoints

ERROR_BOUND = 1e-4
FEWEST_POINTS = 9  # any fewer take as many solves to fit and test as to solve

# The limits below are relative errors in Zin, well inside the bound since tests are only samples.
_PASS = 2e-5
_CLEAR_PASS = 2e-6  # counts twice
_PASSES_NEEDED = 6
_AGREEMENT = 3e-5  # between the last two fits, at every point
_LARGEST_STEP = 2e-4  # a fit never spans a larger step of the engine's
_LARGEST_UNSEEN_STEP = 1e-4  # the sizes are estimates, and mostly several times too large
_STEP_MARGIN = 1.2  # but at a sharp resonance they may be too small
_LARGEST_UNSEEN_REMNANT = 5e-5  # what a jump leaves of its step may be twice the estimate
_LARGEST_BEND = 2e-4  # of a fit by its largest step, which is seldom the one nearby

# Elements of about this many wavelengths (or whole ones more) trap sharp resonances between them,
# which may reach the feed too faintly to be noticed from further off than this share of frequency.
_RINGING_LENGTHS = (0.39, 0.52)
_RINGING_REACH = 0.007
# Elsewhere. A short loop's resistance changes severalfold within a few points of a wide band.
_REACH = 0.3

_FEWEST_FOR_JUMPS = 30  # points; working them out over soil costs a few solves
_SLOW_SECONDS = 0.01  # for one solve
_ROUGH_FIT = 3e-2  # from this error on, its currents tell which steps are large

_PATCH_REACH = 1.3  # times the way to the nearest solve

_SEEDS = 5
_FREE_TESTS = 2  # the last tests go where the fit is most in doubt, not where gaps demand
_MOST_SAMPLES = 40
# Failures without progress, once they are small enough to be the engine's noise.
_MOST_STALLED_TESTS = 6
_NOISE = 1e-3


def fill_adaptively(sweep: SweepPoints) -> None:
    """Give every point of `sweep` a solved value, or one within ERROR_BOUND of it."""
    steps, ringing = _steps(sweep), _ringing(sweep)
    if sweep.beams:
        # The first solve sets the aim, and an antenna is most itself in the middle of its band.
        sweep.solve(steps.size // 2)
    cuts = [0, *np.flatnonzero(steps > _LARGEST_STEP).tolist(), steps.size]
    pending = [slice(start, stop) for start, stop in pairwise(cuts) if start < stop]
    while pending:
        points = pending.pop()
        pending += _Stretch(sweep, points, steps[points], ringing[points]).settle()
    if sweep.beams:
        may_turn = not isinstance(sweep.model.antenna, Antenna)
        while (
            doubtful := np.flatnonzero(
                sweep.beams.in_doubt(sweep.solved, sweep.admittance.real, may_turn=may_turn)
            )
        ).size:
            # The middle of each run first, as it may clear half of the rest.
            for run in np.split(doubtful, np.flatnonzero(np.diff(doubtful) > 1) + 1):
                sweep.solve(int(run[run.size // 2]))


def _steps(sweep: SweepPoints) -> Reals:
    """The steps that no fit will take out. Where it pays, the sweep is given the engine's jumps."""
    method, frequencies, antenna = method_of(sweep.model), sweep.frequencies, sweep.model.antenna
    steps = method.discontinuities(sweep.model, frequencies)
    # A fit chases even small steps for a few more solves, which tells where these are slow.
    is_slow = method.solve_seconds(sweep.model) > _SLOW_SECONDS
    are_costly = steps.max() > _LARGEST_STEP or (is_slow and steps.sum() > _LARGEST_UNSEEN_STEP)
    if are_costly and steps.size >= _FEWEST_FOR_JUMPS:
        sweep.jumps = method.jumps(sweep.model, frequencies)
        if sweep.jumps:
            steps = np.zeros(steps.size)
    if sweep.beams:
        wavelengths = SPEED_OF_LIGHT / (
            frequencies * method.structure(sweep.model).refractive_index
        )
        steps[changes_of_sky(antenna.ground, wavelengths)] = np.inf
    return steps


def _ringing(sweep: SweepPoints) -> Flags:
    antenna = sweep.model.antenna
    if not isinstance(antenna, Antenna):
        # Wires as drawn may ring anywhere.
        return np.ones(sweep.frequencies.size, dtype=np.bool_)
    per_metre = sweep.frequencies * (antenna.medium_permittivity**0.5 / SPEED_OF_LIGHT)
    waves = np.outer(per_metre, [element.length for element in antenna.elements]) % 1
    return np.asarray(((waves > _RINGING_LENGTHS[0]) & (waves < _RINGING_LENGTHS[1])).any(axis=1))


class _Stretch:
    """Neighbouring points that one rational function may cover."""

    def __init__(self, sweep: SweepPoints, points: slice, steps: Reals, ringing: Flags) -> None:
        self._sweep = sweep
        self._points = points
        self._steps = steps
        self._frequencies = sweep.frequencies[points]
        self._reach = np.where(ringing, _RINGING_REACH, _REACH)
        self._solved = sweep.solved[points]  # a view, which follows the sweep
        # How far each point is from the nearest solved one, in hertz.
        self._gaps = np.full(self._solved.size, np.inf)
        for index in np.flatnonzero(self._solved).tolist():
            self._close_gaps(index)
        self._failures: list[float] = []
        self._last_error = np.inf
        self._passes = 0
        self._free_tests = 0

    def settle(self) -> list[slice]:
        """Fill every point, or give the parts that the stretch must be split into."""
        self._seed()
        previous = None
        while np.count_nonzero(~self._solved) > _FREE_TESTS:
            current = estimate(self._sweep, self._points, previous if self._passes else None)
            doubt = self._doubt(current, previous)
            if current.steps is not None:
                self._steps = current.steps
                if self._last_error < _ROUGH_FIT and self._steps.max() > _LARGEST_STEP:
                    return self._split_at_steps()
            risk = self._risk()
            tested = self._passes >= _PASSES_NEEDED and self._free_tests >= _FREE_TESTS
            if tested and risk.max() <= 1 and doubt.max() <= _AGREEMENT:
                risk = np.maximum(self._risk_at_patches(current), self._risk_of_noise(current))
                if risk.max() <= 1:
                    self._accept(current)
                    return []
            if self._is_stuck():
                return self._halves()
            self._test(current, self._choose(current, doubt, risk))
            previous = current
        for index in np.flatnonzero(~self._solved):
            self._solve(int(index))
        return []

    def _split_at_steps(self) -> list[slice]:
        start, stop = self._points.start, self._points.stop
        cuts = start + np.flatnonzero(self._steps > _LARGEST_STEP)
        return [slice(*ends) for ends in pairwise([start, *cuts.tolist(), stop])]

    def _halves(self) -> list[slice]:
        solved = self._points.start + np.flatnonzero(self._solved)
        middle = int(solved[solved.size // 2])
        return [slice(self._points.start, middle + 1), slice(middle, self._points.stop)]

    def _solve(self, index: int) -> None:
        self._sweep.solve(self._points.start + index)
        self._close_gaps(index)

    def _close_gaps(self, solved: int) -> None:
        distances = np.abs(self._frequencies - self._frequencies[solved])
        np.minimum(self._gaps, distances, out=self._gaps)

    def _seed(self) -> None:
        count = self._solved.size
        for index in range(count) if count < FEWEST_POINTS else (0, count - 1):
            self._solve(index)
        while np.count_nonzero(self._solved) < min(_SEEDS, count):
            self._solve(int(self._gaps.argmax()))

    def _doubt(self, current: Estimate, previous: Estimate | None) -> Reals:
        """How far the last solve moved the fit, at each point."""
        if previous is None:
            return np.zeros(self._solved.size)
        moved = current.error(previous.values)
        return np.where(self._solved, 0.0, moved)

    def _risk(self) -> Reals:
        """Above 1 where a step of the engine's or a sharp resonance could pass unseen."""
        of_ringing: Reals = self._gaps / self._frequencies / self._reach
        return np.maximum(self._risk_of_steps(), of_ringing) if self._steps.any() else of_ringing

    def _risk_of_steps(self) -> Reals:
        frequencies, solved = self._frequencies, self._solved
        steps = np.fmin(self._steps, _LARGEST_STEP)
        staircase = np.cumsum(steps)
        seen = np.interp(frequencies, frequencies[solved], staircase[solved])
        # Small steps average out along the staircase, but a large one may go either way.
        beside = _STEP_MARGIN * (steps + np.append(steps[1:], 0))
        unseen = np.where(solved, 0.0, np.maximum(np.abs(staircase - seen), beside))
        return unseen / (_LARGEST_UNSEEN_REMNANT if self._sweep.jumps else _LARGEST_UNSEEN_STEP)

    def _risk_at_patches(self, current: Estimate) -> Reals:
        """Above 1 in the gaps beside a step that the geometry did not foretell."""
        patches, gaps = current.patches(self._frequencies), self._gaps
        distances = np.abs(self._frequencies - patches[:, None]).min(axis=0, initial=np.inf)
        return np.where(distances < _PATCH_REACH * gaps, 1 + gaps / gaps.max(), 0.0)

    def _risk_of_noise(self, current: Estimate) -> Reals:
        """Above 1 where the solves hold the fit so loosely that a step could bend it."""
        noise = min(float(self._steps.max()), _LARGEST_STEP)
        if not noise:
            return np.zeros(self._solved.size)
        risk = np.maximum(noise / _LARGEST_BEND, self._risk_of_steps())
        risk *= current.amplification(self._frequencies, self._solved)
        return np.where(self._solved, 0.0, risk)

    def _choose(self, current: Estimate, doubt: Reals, risk: Reals) -> int:
        """Close the risky gaps; then take turns between the greatest doubt and the widest gap."""
        if risk.max() > 1:
            self._free_tests = 0
            return int(np.argmax(risk))
        self._free_tests += 1
        if doubt.max() > (0 if self._free_tests % 2 == 0 else _AGREEMENT):
            return int(np.argmax(doubt * self._gaps))
        return int(np.argmax(self._gaps * np.sqrt(current.sensitivity.clip(max=1 / _PASS))))

    def _test(self, current: Estimate, index: int) -> None:
        self._solve(index)
        place = self._points.start + index
        solved = Values.of(self._sweep, slice(place, place + 1))
        error = self._last_error = float(current.error(solved, slice(index, index + 1))[0])
        if error > _PASS:
            self._passes = 0
            self._failures.append(error)
        else:
            self._passes += 2 if error <= _CLEAR_PASS else 1

    def _is_stuck(self) -> bool:
        samples = int(np.count_nonzero(self._solved))
        if self._passes:
            return samples >= 2 * _MOST_SAMPLES
        earlier = min(self._failures[:-_MOST_STALLED_TESTS], default=np.inf)
        at_noise = earlier < _NOISE and min(self._failures[-_MOST_STALLED_TESTS:]) > earlier / 3
        return at_noise or samples >= _MOST_SAMPLES

    def _accept(self, current: Estimate) -> None:
        sweep, unsolved = self._sweep, np.flatnonzero(~self._solved)
        admittance, share, others, _ = current.values.at(unsolved)
        at = self._points.start + unsolved
        sweep.admittance[at], sweep.loss_conductance[at] = admittance, share * admittance.real
        sweep.other_admittances[:, at] = others
        if sweep.beams and current.beam:
            sweep.beams.fill(at, current.beam)
