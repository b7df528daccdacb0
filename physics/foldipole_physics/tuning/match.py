"""The sizes that make the worst VSWR over the problem's frequencies least.

A band is stood in for by a few of its frequencies: whenever a sweep of the best antenna shows a
worse one, that one joins them. Where solves are slow, the search runs on a surrogate, and only the
sizes that it proposes are solved.
"""

import math

import numpy as np

from foldipole_physics.arrays import Complexes
from foldipole_physics.feed.match import MATCHED_VSWR, reflection, vswr
from foldipole_physics.feed.network import through_feed
from foldipole_physics.feed.stages import Feed
from foldipole_physics.steps import complex_text
from foldipole_physics.tuning.bounds import Values
from foldipole_physics.tuning.descent import NEGLIGIBLE, STRIDES, Descent
from foldipole_physics.tuning.surrogate import Surrogate
from foldipole_physics.tuning.trials import Finding, Trials, is_slow, with_value

_MOST_EXCHANGES = 6
_UNSEEN = 10 * NEGLIGIBLE  # how much worse than those watched another frequency may be
_MOST_GUESSES = 101
_MOST_PROPOSALS = 16
_PROBE = 0.1  # strides
_KNOWN_SLOPE = 1e-3  # the surrogate's doubt, a probe away from a solve
# Another valley is solved too if the surrogate is unsure of it, and puts it this near in |Γ|.
_RIVAL = 0.15
_UNSURE = 0.1


def find_match(
    trials: Trials, reference: complex, feed: Feed, near: Values | None = None
) -> Finding:
    """Given sizes `near` the match, it follows their valley alone, which saves most solves."""
    band = trials.problem.frequencies
    search = _Search(trials, reference, feed, is_near=bool(near))
    values = search.run(trials.snap(near or trials.start))
    if len(band) > len(search.watched) and (suspect := search.suspect(values)):
        values = search.run(values, also=suspect)
    found: list[tuple[float, Values]] = []
    while True:
        whole = len(search.watched) == len(band)
        z_in = trials.impedances(values, band) if whole else trials.sweep(values)
        if z_in is None:
            raise trials.failure()
        z_feed = through_feed(feed, np.array(band), z_in)
        found.append((float(vswr(z_feed, reference).max()), values))
        magnitude = np.abs(reflection(z_feed, reference))
        if magnitude.max() <= search.worst(values) + _UNSEEN or len(found) == _MOST_EXCHANGES:
            break
        values = search.run(values, also=band[int(np.argmax(magnitude))])
    return _finding(
        trials, f"{complex_text(reference)} Ω{' through the feed' * bool(feed)}", *min(found)
    )


def _finding(trials: Trials, against: str, worst_vswr: float, values: Values) -> Finding:
    which = "VSWR" if len(trials.problem.frequencies) == 1 else "worst VSWR over the band"
    summary = f"The {which} is {worst_vswr:.2f} against {against}"
    limits = trials.limits(values)
    if worst_vswr <= MATCHED_VSWR:
        return Finding(values, True, " ".join([f"{summary}.", *limits]))
    summary += f" at best, above the {MATCHED_VSWR} that counts as a match."
    advice = limits or [
        "No bound is in the way: vary another dimension, or change the reference impedance, "
        "the band or the rest of the antenna."
    ]
    return Finding(values, False, " ".join([summary, *advice]))


class _Search:
    """For the least worst |Γ| at the frequencies that it watches."""

    def __init__(self, trials: Trials, reference: complex, feed: Feed, *, is_near: bool) -> None:
        band = trials.problem.frequencies
        self.watched = tuple(sorted({band[0], band[len(band) // 2], band[-1]}))
        self._trials = trials
        self._reference = reference
        self._feed = feed
        self._is_near = is_near
        self._surrogate = Surrogate(trials, self.watched)
        self._proposed: list[Values] = []

    def run(self, start: Values, also: float | None = None) -> Values:
        """`also` is one more frequency to watch, from sizes that an earlier run gave."""
        if also is not None:
            self.watched = tuple(sorted({*self.watched, also}))
            self._surrogate, self._proposed = self._surrogate.widened(self.watched, start), []
        if is_slow(self._trials.problem.model) and self._learn(start):
            has_settled = self._follow_surrogate(start)
            start = min(self._proposed, key=self.worst)
            if has_settled:
                return start
        descent = self._solved()
        return descent.descend(start) if self._is_near else descent.best(start)

    def worst(self, values: Values) -> float:
        return self._solved().worst(values)

    def suspect(self, values: Values) -> float | None:
        """A frequency that looks worse than those watched. Seeing to it first may save a sweep."""
        frequencies = self._trials.problem.frequencies
        band = np.array(frequencies[:: math.ceil(len(frequencies) / _MOST_GUESSES)])
        if (z_in := self._surrogate.guess_band(values, band)) is None:
            return None
        magnitude = np.abs(reflection(through_feed(self._feed, band, z_in), self._reference))
        is_worse = magnitude.max() > self.worst(values) + _UNSEEN
        return float(band[np.argmax(magnitude)]) if is_worse else None

    def _solved(self) -> Descent:
        trials = self._trials
        return Descent(trials, lambda values: self._gamma(trials.impedances(values, self.watched)))

    def _follow_surrogate(self, values: Values) -> bool:
        """Solve what it proposes until it has nothing more to offer. False if it misleads."""
        for count in range(_MOST_PROPOSALS):
            rough = Descent(self._trials, lambda v: self._gamma(self._surrogate.impedances(v)))
            proposal = rough.descend(values) if count or self._is_near else rough.best(values)
            height = self.worst(values)
            if height < NEGLIGIBLE:
                return True
            if rough.worst(proposal) < height - NEGLIGIBLE:
                proposals = [proposal]
            else:
                proposals = self._probes(values) or self._rivals(rough, values)
            if not proposals:
                return True
            if not all(map(self._learn, proposals)):
                return False
            values = min(self._proposed, key=self.worst)
        return False

    def _learn(self, values: Values) -> bool:
        if values in self._proposed or not self._surrogate.learn(values):
            return False
        self._proposed.append(values)
        return True

    def _probes(self, values: Values) -> list[Values]:
        """A neighbour along each dimension in which no solve has yet shown the slope."""
        trials, probes = self._trials, []
        for axis, (span, value) in enumerate(zip(trials.spans, values, strict=True)):
            ratio = math.exp(_PROBE * STRIDES[span.dimension])
            sides = (with_value(values, axis, value * r) for r in (ratio, 1 / ratio))
            usable = [side for side in map(trials.snap, sides) if not trials.objection(side)]
            probe = max(usable, key=self._surrogate.doubt, default=values)
            if self._surrogate.doubt(probe) > _KNOWN_SLOPE:
                probes.append(probe)
        return probes

    def _rivals(self, rough: Descent, values: Values) -> list[Values]:
        """The bottoms of other valleys that may be deeper."""
        if self._is_near:
            return []
        valleys = {one for axis in range(len(values)) for one in rough.valleys(values, axis)}
        height = self.worst(values)
        return [
            bottom
            for bottom in sorted({rough.descend(valley) for valley in valleys - {values}})
            if rough.worst(bottom) < height + _RIVAL * (self._surrogate.doubt(bottom) > _UNSURE)
            and abs(rough.worst(bottom) - height) > NEGLIGIBLE
        ]

    def _gamma(self, z_in: Complexes | None) -> Complexes | None:
        if z_in is None:
            return None
        z_feed = through_feed(self._feed, np.array(self.watched), z_in)
        return reflection(z_feed, self._reference)
