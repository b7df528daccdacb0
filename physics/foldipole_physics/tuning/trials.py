"""The antennas that a search tries: each is checked, solved once and counted."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from foldipole_physics.arrays import Complexes
from foldipole_physics.errors import SolveError, size_text
from foldipole_physics.methods.analysis import input_impedance
from foldipole_physics.methods.registry import method_of
from foldipole_physics.model import Model
from foldipole_physics.problem import Problem, Tuning
from foldipole_physics.progress import count_solve
from foldipole_physics.solution import Sample, Samples
from foldipole_physics.sweep.sampling import sample_band
from foldipole_physics.tuning.bounds import (
    Values,
    objection,
    resized,
    spans_of,
    starting_values,
    tuning_wavelength,
)

# Sizes are tried as they will be reported, so that one copied by hand gets the same mesh.
_DIGITS = 7
# A size this near a limit, relatively, is said to be held by it.
_AT_LIMIT = 1e-3
_SLOW_SECONDS = 2e-3


@dataclass(frozen=True, slots=True)
class Finding:
    """The best sizes that a search found, and what to tell the user about them."""

    values: Values
    reached: bool
    message: str


class Trials:
    def __init__(self, problem: Problem, tuning: Tuning) -> None:
        self.problem = problem
        self.tuning = tuning
        self.spans = spans_of(problem, tuning)
        self.wavelength = tuning_wavelength(problem, tuning)
        self.start = starting_values(problem, tuning, self.spans)
        self.nec_solves = 0
        self._objections: dict[Values, str | None] = {}
        self._failures: list[str] = []
        self.swept: dict[Values, Samples] = {}
        self._samples: dict[Values, dict[float, Sample]] = defaultdict(dict)
        self._impedances: dict[tuple[Values, float], complex] = {}

    def snap(self, values: Values) -> Values:
        """The sizes that are really tried for `values`: rounded, and within bounds."""
        pairs = zip(self.spans, values, strict=True)
        return tuple(span.clip(float(f"{value:.{_DIGITS}g}")) for span, value in pairs)

    def model(self, values: Values) -> Model:
        return resized(self.problem.model, self.spans, self.snap(values))

    def objection(self, values: Values) -> str | None:
        """Why these sizes cannot be used: the checks refuse them, or a solve has failed on them."""
        values = self.snap(values)
        if values not in self._objections:
            error = objection(self.problem, self.tuning, self.model(values))
            self._objections[values] = None if error is None else str(error)
        return self._objections[values]

    def impedances(self, values: Values, frequencies: tuple[float, ...]) -> Complexes | None:
        """The input impedances by direct solves, or None if the sizes cannot be used."""
        values = self.snap(values)
        if self.objection(values):
            return None
        try:
            return np.array([self._impedance(values, frequency) for frequency in frequencies])
        except SolveError as error:
            self._objections[values] = error.message
            self._failures.append(error.message)
            return None

    def sweep(self, values: Values) -> Complexes:
        """The input impedances at all of the problem's frequencies."""
        model, problem = self.model(values), self.problem
        if values not in self.swept:
            known = self._samples[values]
            samples = self.swept[values] = sample_band(
                model,
                problem.frequencies,
                adaptive=problem.adaptive,
                pattern=False,
                gain=problem.gain,
                known=known,
            )
            solved = samples.frequencies[~samples.interpolated]
            self.nec_solves += len(set(solved.tolist()) - known.keys())
        samples = self.swept[values]
        return input_impedance(model, samples.frequencies, samples.admittance)

    def failure(self) -> SolveError:
        """The error for a search in which nothing could be solved."""
        reason = next(filter(None, reversed(self._objections.values())), "no reason was given")
        return SolveError("tuning_failed", f"No antenna within the bounds was solved: {reason}")

    def limits(self, values: Values) -> list[str]:
        """A sentence for each bound or obstacle that `values` stand against, and on failures."""
        sentences = []
        for axis, (span, value) in enumerate(zip(self.spans, values, strict=True)):
            name = span.dimension.replace("_", " ")
            for side, way, bound, beyond in (
                ("lower", "shrink", span.low, value * (1 - _AT_LIMIT)),
                ("upper", "grow", span.high, value * (1 + _AT_LIMIT)),
            ):
                if span.clip(beyond) != beyond:
                    sentences.append(
                        f"The {name} is at its {side} bound of {size_text(bound)} "
                        f"(tune.bounds.{span.dimension})."
                    )
                elif reason := self.objection(with_value(values, axis, beyond)):
                    sentences.append(f"The {name} cannot {way} further ({reason.rstrip('.')}).")
        if self._failures:
            sentences.append(
                f"{len(self._failures)} of the sizes tried failed. {self._failures[0]}"
            )
        return sentences

    def reach(self, values: Values, axis: int, target: float) -> float:
        """How far one of the usable `values` can move towards `target`, by the checks alone."""
        usable, refused = values[axis], self.spans[axis].clip(target)
        if not self.objection(with_value(values, axis, refused)):
            return refused
        while abs(refused / usable - 1) > _AT_LIMIT / 10:
            middle = (usable * refused) ** 0.5
            if self.objection(with_value(values, axis, middle)):
                refused = middle
            else:
                usable = middle
        return usable

    def _impedance(self, values: Values, frequency: float) -> complex:
        if (values, frequency) not in self._impedances:
            model = self.model(values)
            self.nec_solves += 1
            sample = method_of(model).sample(model, frequency)
            if is_slow(model):
                self._samples[values][frequency] = sample.detached(with_beam=self.problem.gain)
            admittance = np.array([sample.admittance])
            z_in = input_impedance(model, np.array([frequency]), admittance)
            self._impedances[values, frequency] = complex(z_in[0])
            count_solve()
        return self._impedances[values, frequency]


def is_slow(model: Model) -> bool:
    """Whether a solve takes long enough to be worth sparing. This does not depend on the clock."""
    return method_of(model).solve_seconds(model) > _SLOW_SECONDS


def with_value(values: Values, axis: int, value: float) -> Values:
    return (*values[:axis], value, *values[axis + 1 :])
