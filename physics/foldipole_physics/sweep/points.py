"""A sweep's points, filled in by solves and by fits."""

from collections.abc import Mapping, Sequence
from functools import cached_property

import numpy as np

from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.engines.engine import Jumps
from foldipole_physics.methods.analysis import input_impedance
from foldipole_physics.methods.registry import method_of
from foldipole_physics.model import AnyModel
from foldipole_physics.progress import count_solve
from foldipole_physics.solution import Gains, Sample, Samples
from foldipole_physics.sweep.beams import Beams
from foldipole_physics.wires.pattern import FLOOR_DBI, Pattern

_PROBES: Complexes = np.array([1e-3, 5e-3 + 5e-3j, 5e-3 - 5e-3j])  # siemens


class SweepPoints:
    """Only the requested frequencies are solved, each once, so none costs more than direct."""

    def __init__(
        self,
        model: AnyModel,
        frequencies: Sequence[float] | Reals,
        pattern: bool,
        gain: bool,
        known: Mapping[float, Sample],
    ) -> None:
        count = len(frequencies)
        self.model = model
        self.frequencies = np.array(frequencies, dtype=np.float64)
        self.admittance = np.zeros(count, dtype=np.complex128)
        self.loss_conductance = np.zeros(count)
        others = 0 if isinstance(model.antenna, Antenna) else len(model.antenna.sources) - 1
        self.other_admittances = np.zeros((others, count), dtype=np.complex128)
        self.beams = Beams(self.frequencies) if gain else None
        self.jumps: Jumps | None = None
        self.currents: dict[int, Complexes] = {}  # only kept to work the jumps out
        self.average_gain = np.full(count, np.nan)
        self.solved = np.zeros(count, dtype=np.bool_)
        self._known = known
        self._patterns: dict[int, Pattern] | None = {} if pattern else None

    def solve(self, index: int, fraction: float | None = None) -> None:
        """`fraction` is how much of the sweep is then done, if that is known."""
        if self.solved[index]:
            return
        frequency = float(self.frequencies[index])
        sample = self._known.get(frequency) or method_of(self.model).sample(
            self.model, frequency, pattern=self._patterns is not None
        )
        self.admittance[index] = sample.admittance
        self.loss_conductance[index] = sample.loss_conductance
        self.other_admittances[:, index] = sample.other_admittances
        if self.beams:
            self.beams.add(index, sample)
        if self.jumps:
            self.currents[index] = sample.currents()
        if sample.average_gain is not None:
            self.average_gain[index] = sample.average_gain
        if self._patterns is not None and sample.pattern is not None:
            self._patterns[index] = sample.pattern
        self.solved[index] = True
        count_solve(fraction)

    def sensitivity(self, at: slice | list[int], admittance: Complexes) -> Reals:
        """The relative change in Zin for one in the admittance, and at least 1.

        It is large near an antiresonance, where the line mode cancels most of the admittance.
        """
        first, constant, slope = self._circuit[:, at]
        with np.errstate(all="ignore"):
            change = admittance - _PROBES[0]
            below = constant + slope * change
            ratio = admittance * constant / (below * (first * below + change))
        sensitivity: Reals = np.fmax(np.abs(ratio), 1.0)
        return sensitivity

    @cached_property
    def _circuit(self) -> Complexes:
        """Y1, p and q at each frequency, in Yin = Y1 + d/(p + q d) with d = Y − the first probe.

        A method puts a linear circuit round the engine's admittance Y, so three probes fix it.
        """
        frequencies, changes = self.frequencies, (_PROBES[1:] - _PROBES[0])[:, None]
        with np.errstate(all="ignore"):
            probes = _PROBES.repeat(frequencies.size)
            y_in = 1 / input_impedance(self.model, np.tile(frequencies, 3), probes).reshape(3, -1)
            below = changes / (y_in[1:] - y_in[0])
            slope = (below[1] - below[0]) / (changes[1] - changes[0])
            return np.array([y_in[0], below[0] - slope * changes[0], slope])

    def samples(self, error_bound: float) -> Samples:
        patterns, solves = self._patterns, int(np.count_nonzero(self.solved))
        return Samples(
            engine=method_of(self.model).engine.release,
            frequencies=self.frequencies,
            admittance=self.admittance,
            loss_conductance=self.loss_conductance,
            average_gain=self.average_gain,
            interpolated=~self.solved,
            patterns=None if patterns is None else tuple(patterns[i] for i in sorted(patterns)),
            gains=self._gains(self.beams) if self.beams else None,
            other_admittances=tuple(self.other_admittances),
            nec_solves=solves,
            error_bound=error_bound if solves < self.solved.size else 0.0,
        )

    def _gains(self, beams: Beams) -> Gains:
        method, antenna = method_of(self.model), self.model.antenna
        with np.errstate(divide="ignore"):
            solved = 10 * np.log10(beams.intensities / np.abs(self.admittance.real))
        gains = solved - method.outside_loss_db(antenna, self.frequencies, self.admittance)
        front, back = gains.clip(min=FLOOR_DBI)
        ratio = np.where(np.minimum(front, back) > FLOOR_DBI, (front - back).round(9) + 0.0, np.nan)
        return Gains(front, ratio)
