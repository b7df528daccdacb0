"""A stand-in for slow solves, which agrees with each of those that were made.

The loop itself is worked out by formulas. What the elements, the ground and the formulas' own
error add to it changes slowly with its sizes, and is interpolated between the solves by a Gaussian
process. So the elements' part of a solve serves for every trial near it.
"""

import math
from functools import cache

import numpy as np

from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.methods.rough import RoughLoop
from foldipole_physics.tuning.bounds import Values
from foldipole_physics.tuning.trials import Trials

# How far each logarithm must move for the coupling to be quite another.
_REACH = {"length": 0.5, "spacing": 3.0, "other_radius": 3.0}
_NOISE = 1e-11


class Surrogate:
    """At a few ascending frequencies. It must `learn` before it is asked anything."""

    def __init__(self, trials: Trials, frequencies: tuple[float, ...]) -> None:
        self._trials, self._frequencies = trials, frequencies
        self._reaches = np.array([_REACH[span.dimension] for span in trials.spans])
        self._couplings: dict[Values, Complexes] = {}
        self._rough = cache(lambda values: RoughLoop(trials.model(values), np.array(frequencies)))

    def learn(self, values: Values) -> bool:
        """Solve these sizes. False if they cannot be solved, or teach nothing."""
        z_in = self._trials.impedances(values, self._frequencies)
        if z_in is None or not np.isfinite(coupling := self._rough(values).coupling(z_in)).all():
            return False
        self._couplings[values] = coupling
        self._fit(coupling)
        return True

    def widened(self, frequencies: tuple[float, ...], values: Values) -> "Surrogate":
        """For more frequencies. It solves `values`, and keeps how the other solves differ."""
        wider = Surrogate(self._trials, frequencies)
        if values in self._couplings and wider.learn(values):
            own, coupling = self._couplings[values], wider._couplings[values]
            for known, other in self._couplings.items():
                change = np.interp(frequencies, self._frequencies, other - own)
                wider._couplings[known] = coupling + change
            wider._fit(coupling)
        return wider

    def guess_band(self, values: Values, band: Reals) -> Complexes | None:
        """Zin between its frequencies, for sizes that it has solved. It may be far out."""
        if values not in self._couplings:
            return None
        known, wanted = (np.divide(one, band[0]) - 1 for one in (self._frequencies, band))
        powers = np.linalg.solve(np.vander(known), self._couplings[values])
        coupling = np.polyval(powers, wanted).astype(np.complex128)
        return RoughLoop(self._trials.model(values), band).impedance(coupling)

    def impedances(self, values: Values) -> Complexes | None:
        """As `Trials.impedances`, with no solve."""
        values = self._trials.snap(values)
        if self._trials.objection(values):
            return None
        return self._rough(values).impedance(self._mean + self._likeness(values) @ self._weights)

    def doubt(self, values: Values) -> float:
        """The coupling's standard deviation there: 0 at a solve, and 1 far from all of them."""
        likeness = self._likeness(values)
        explained = float(likeness @ np.linalg.solve(self._covariance, likeness))
        return math.sqrt(max(1 - explained, 0))

    def _fit(self, mean: Complexes) -> None:
        self._mean = mean
        self._places = np.log(list(self._couplings)) / self._reaches
        self._covariance = np.array([self._likeness(known) for known in self._couplings])
        self._covariance += _NOISE * np.eye(len(self._places))
        changes = np.array(list(self._couplings.values())) - mean
        self._weights = np.linalg.solve(self._covariance, changes)

    def _likeness(self, values: Values) -> Reals:
        squares = ((np.log(values) / self._reaches - self._places) ** 2).sum(axis=1)
        likeness: Reals = 1 / np.sqrt(1 + squares)
        return likeness
