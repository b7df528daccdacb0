"""The sizes that make the worst |Γ| at a few frequencies least.

A coarse scan finds the valleys, and a trust-region descent follows each. Γ is close to linear in
the logarithms of the sizes, so each step minimises the worst |Γ| of that linear model.
"""

import math
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.optimize import NonlinearConstraint, minimize

from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.methods.registry import mesh_of
from foldipole_physics.tuning.bounds import Span, Values
from foldipole_physics.tuning.trials import Trials, with_value

# How far each logarithm moves in one step of a scan. The length acts far more sharply.
STRIDES = {"length": 0.06, "spacing": 0.6, "other_radius": 0.6}
NEGLIGIBLE = 1e-5  # of |Γ|

_MOST_SCAN_POINTS = 100
_VALLEYS = 2
_MOST_STEPS = 30
_PROBE = 2e-3  # strides
_SHORTEST_STEP = 1e-3  # strides


class Descent:
    """`gamma` gives Γ at a few frequencies, or None for sizes that cannot be used."""

    def __init__(self, trials: Trials, gamma: Callable[[Values], Complexes | None]) -> None:
        self._trials = trials
        self._gamma = cache(gamma)
        self._strides = np.array([STRIDES[span.dimension] for span in trials.spans])

    def best(self, start: Values) -> Values:
        """Descend from the valleys along each dimension in turn, through the best so far."""
        best = self._trials.snap(start)
        for axis in range(len(start)):
            for valley in self.valleys(best, axis):
                bottom = self.descend(valley)
                if self.worst(bottom) < self.worst(best):
                    best = bottom
                if self.worst(best) < NEGLIGIBLE:
                    return best
        if math.isinf(self.worst(best)):
            raise self._trials.failure()
        return best

    def worst(self, values: Values) -> float:
        gamma = self._gamma(values)
        return math.inf if gamma is None else float(np.abs(gamma).max())

    def valleys(self, through: Values, axis: int) -> list[Values]:
        sizes = sorted({through[axis], *_scan(self._trials.spans[axis])})
        line = [self._trials.snap(with_value(through, axis, size)) for size in sizes]
        heights = [math.inf, *map(self.worst, line), math.inf]
        valleys = [
            values for i, values in enumerate(line) if heights[i] > heights[i + 1] <= heights[i + 2]
        ]
        return sorted(valleys, key=self.worst)[:_VALLEYS]

    def descend(self, values: Values) -> Values:
        radius = 1.0
        for _ in range(_MOST_STEPS):
            gamma = self._gamma(values)
            if gamma is None or radius < _SHORTEST_STEP:
                break
            height = self.worst(values)
            slopes = self._slopes(values, gamma)
            step = _least_worst_step(gamma, slopes, self._room(values, radius))
            promised = height - np.abs(gamma + slopes @ step).max()
            if promised < NEGLIGIBLE / 10:
                break
            trial = self._trials.snap(tuple(np.array(values) * np.exp(step * self._strides)))
            gained = height - self.worst(trial)
            if gained > 0:
                values = trial
            if gained < promised / 4:
                radius = np.abs(step).max() / 3
            elif gained > promised * 3 / 4:
                radius = max(radius, 2 * np.abs(step).max())
        return values

    def _room(self, values: Values, radius: float) -> list[tuple[float, float]]:
        """How many strides each size can move down and up, alone, and still be usable."""

        def room(axis: int, strides: float) -> float:
            target = values[axis] * math.exp(strides * self._strides[axis])
            reached = self._trials.reach(values, axis, target)
            return float(math.log(reached / values[axis]) / self._strides[axis])

        return [(room(axis, -radius), room(axis, radius)) for axis in range(len(values))]

    def _slopes(self, values: Values, gamma: Complexes) -> Complexes:
        """∂Γ per stride, by frequency and dimension, from neighbours with the same mesh."""
        trials = self._trials
        slopes = np.zeros((gamma.size, len(values)), dtype=np.complex128)
        segments = mesh_of(trials.model(values)).total_segments
        for axis, (value, stride) in enumerate(zip(values, self._strides, strict=True)):
            for probe in (_PROBE, -_PROBE):
                near = trials.snap(with_value(values, axis, value * math.exp(probe * stride)))
                if near == values or mesh_of(trials.model(near)).total_segments != segments:
                    continue
                if (moved := self._gamma(near)) is not None:
                    slopes[:, axis] = (moved - gamma) * stride / math.log(near[axis] / value)
                    break
        return slopes


def _scan(span: Span) -> list[float]:
    strides = math.log(span.high / span.low) / STRIDES[span.dimension]
    return span.ladder(min(math.ceil(strides) + 2, _MOST_SCAN_POINTS))


def _least_worst_step(
    gamma: Complexes, slopes: Complexes, room: list[tuple[float, float]]
) -> Reals:
    """The step within `room` that minimises max |gamma + slopes·step|.

    The unknowns are the step and a ceiling on |Γ|², in units of today's worst.
    """
    height = max(float(np.abs(gamma).max()), NEGLIGIBLE)
    gamma, slopes = gamma / height, slopes / height
    # Steps in the same units keep the problem well scaled as the match becomes perfect.
    unit = min(height, 1.0)
    slopes = slopes * unit

    def headroom(unknowns: Reals) -> Reals:
        below: Reals = unknowns[-1] - np.abs(gamma + slopes @ unknowns[:-1]) ** 2
        return below

    def headroom_slopes(unknowns: Reals) -> Reals:
        moved = gamma + slopes @ unknowns[:-1]
        return np.column_stack([-2 * (moved.conj()[:, None] * slopes).real, np.ones(gamma.size)])

    def ceiling(unknowns: Reals) -> float:
        return float(unknowns[-1])

    standing_still = np.append(np.zeros(len(room)), 1.0)
    result = minimize(
        ceiling,
        standing_still,
        method="SLSQP",
        bounds=[*((down / unit, up / unit) for down, up in room), (0.0, 1.0)],
        constraints=NonlinearConstraint(headroom, 0.0, np.inf, jac=headroom_slopes),
        options={"ftol": 1e-10},
    )
    step: Reals = result.x[:-1] * unit
    return step
