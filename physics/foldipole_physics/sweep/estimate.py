"""A guess at every point of a stretch from the solved ones, and how far two guesses differ."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from foldipole_physics.arrays import Complexes, Flags, Reals
from foldipole_physics.sweep.beams import forward_scales
from foldipole_physics.sweep.points import SweepPoints
from foldipole_physics.sweep.rational import Rational, fit_rational

_FIT_TOLERANCE = 3e-6
# The conductance and the efficiency may err this many times more than the impedance. They need a
# limit of their own: a short loop's resistance is a millionth of its reactance.
_POWER_TOLERANCE_FACTOR = 10.0
# A passed test is then within 0.004 dB in the forward gain.
_FIELD_TOLERANCE_FACTOR = 20.0
# A jump that stays in counts against the fit as if so much of it were left in the admittance.
_JUMP_IN_LOSS = 0.4
_JUMP_IN_FIELDS = 0.2
_ROUGHNESS_OF_JUMPS = 1.5  # a closer fit would follow what they leave with spurious poles
_CURRENT_TOLERANCE = 2e-3  # they only size the jumps
# A pole that changes Zin by less is harmless, and one that changes it by more is a resonance.
_PATCH_EFFECTS = (6e-5, 1e-2)
_LOSS_PEAK = 1e-3  # of the power


class Values(NamedTuple):
    """What a sweep fills in. The frequency runs along the last axis of each."""

    admittance: Complexes
    loss_share: Reals  # of the conductance
    others: Complexes  # a row of admittances for each source after the first
    fields: Complexes  # a sketch of the beam, if the gain is wanted

    @classmethod
    def of(cls, sweep: SweepPoints, at: slice) -> "Values":
        """A copy, with zeros where a point is not yet filled."""
        admittance, loss = sweep.admittance[at].copy(), sweep.loss_conductance[at]
        share = np.divide(loss, admittance.real, out=np.zeros_like(loss), where=loss != 0)
        fields = np.zeros((0, admittance.size), dtype=np.complex128)
        if sweep.beams:
            solved = np.flatnonzero(sweep.solved[at])
            sketches = np.array([sweep.beams.sketch_of(at.start + index) for index in solved]).T
            fields = np.zeros((len(sketches), admittance.size), dtype=np.complex128)
            fields[:, solved] = sketches
        return cls(admittance, share, sweep.other_admittances[:, at].copy(), fields)

    def at(self, points: slice | NDArray[np.intp]) -> "Values":
        return Values._make(values[..., points] for values in self)


class Estimate(NamedTuple):
    values: Values
    sensitivity: Reals  # the relative change in Zin for one in the admittance; at least 1
    jumps: tuple[Complexes, Reals | None]  # as `Jumps.within` gives them
    steps: Reals | None  # what is left of the engine's steps, if its jumps were taken out
    smooth: Rational  # the admittance without those jumps
    loss: Rational | None
    beam: Rational | None

    def error(self, other: Values, at: slice = slice(None)) -> Reals:
        """How far this is from other values, as a relative error in Zin. Infinite if active."""
        own, share, others, fields = self.values.at(at)
        change = other.admittance - own
        with np.errstate(all="ignore"):
            in_power = np.maximum(np.abs(change.real / own.real), np.abs(other.loss_share - share))
            error = np.maximum(
                np.abs(change / own) * self.sensitivity[at], in_power / _POWER_TOLERANCE_FACTOR
            )
            if others.size:
                error = np.maximum(error, np.abs(other.others / others - 1).max(axis=0))
            if fields.size:
                in_field = np.abs(other.fields - fields).max(axis=0) / forward_scales(fields)
                error = np.maximum(error, in_field / _FIELD_TOLERANCE_FACTOR)
        return np.where((own.real > 0) & np.isfinite(error), error, np.inf)

    def amplification(self, frequencies: Reals, solved: Flags) -> Reals:
        """The error at each point, for an error of one in the solves that the fit follows."""
        scales = _scales(self.values.admittance, self.sensitivity)
        return self.smooth.amplification(frequencies, solved, scales)

    def patches(self, frequencies: Reals) -> Complexes:
        """The poles that need a solve beside them.

        A faint one in the admittance may only patch over a step between two solves. One in the
        heat loss is a resonance that the feed hardly feels, so its height is poorly known.
        """
        scales = _scales(self.values.admittance, self.sensitivity)
        poles, effects = _pole_effects(self.smooth, frequencies, scales)
        patches: Complexes = poles[(effects > _PATCH_EFFECTS[0]) & (effects < _PATCH_EFFECTS[1])]
        if self.loss is None:
            return patches
        poles, effects = _pole_effects(self.loss, frequencies, np.ones(1))
        return np.concatenate([patches, poles[effects > _LOSS_PEAK]])


def estimate(sweep: SweepPoints, stretch: slice, passed: Estimate | None = None) -> Estimate:
    """`passed` is an estimate that the last solve bore out, so that its jumps still serve."""
    frequencies, solved = sweep.frequencies[stretch], sweep.solved[stretch]
    known, unknown = frequencies[solved], frequencies[~solved]
    indices = (stretch.start + np.flatnonzero(solved)).tolist()
    admittance, loss_share, others, fields = values = Values.of(sweep, stretch)
    samples = admittance[solved]
    tolerance = _FIT_TOLERANCE * _scales(samples, sweep.sensitivity(indices, samples))
    jumps, left = passed.jumps if passed else (np.zeros_like(admittance), None)
    if sweep.jumps and not passed:
        jumps, left = sweep.jumps.within(stretch, _currents(sweep, stretch, indices))
    staircase = np.cumsum(jumps)
    tolerance *= _ROUGHNESS_OF_JUMPS if sweep.jumps else 1
    smooth = fit_rational(known, samples - staircase[solved], tolerance)
    admittance[~solved] = smooth(unknown) + staircase[~solved]
    for row in others:
        fit = fit_rational(known, row[solved], _FIT_TOLERANCE * np.abs(row[solved]))
        row[~solved] = fit(unknown)
    loss = None
    if (shares := loss_share[solved]).any():
        tolerance = np.full(known.size, _FIT_TOLERANCE * _POWER_TOLERANCE_FACTOR)
        loss = fit_rational(known, shares.astype(np.complex128), tolerance)
        loss_share[~solved] = np.clip(loss(unknown).real, 0, 1)
    beam = None
    if sweep.beams:
        beam = sweep.beams.fit(indices, _FIT_TOLERANCE * _FIELD_TOLERANCE_FACTOR)
        fields[:, ~solved] = sweep.beams.sketch_by(beam, unknown)
    sensitivity = sweep.sensitivity(stretch, admittance)
    steps = None
    if left is not None:
        # The loss and the fields keep their jumps.
        in_loss = _JUMP_IN_LOSS * loss_share * np.abs(jumps.real / admittance.real)
        in_fields = _JUMP_IN_FIELDS * np.abs(jumps) * bool(beam)
        steps = np.fmax(np.maximum(left, in_fields) / _scales(admittance, sensitivity), in_loss)
    return Estimate(values, sensitivity, (jumps, left), steps, smooth, loss, beam)


def _pole_effects(fit: Rational, frequencies: Reals, scales: Reals) -> tuple[Complexes, Reals]:
    """Its poles, and the most that each adds to it at any point, in units of `scales`."""
    poles, residues = fit.poles()
    with np.errstate(all="ignore"):
        nearness = 1 / (np.abs(frequencies - poles[:, None]) * scales)
    return poles, np.abs(residues) * nearness.max(axis=1, initial=0)


def _scales(admittance: Complexes, sensitivity: Reals) -> Reals:
    """The change in the admittance that counts as an error of one."""
    in_power = _POWER_TOLERANCE_FACTOR * np.abs(admittance.real)
    return np.minimum(np.abs(admittance) / sensitivity, in_power)


def _currents(sweep: SweepPoints, stretch: slice, indices: list[int]) -> Complexes:
    frequencies, solved = sweep.frequencies[stretch], sweep.solved[stretch]
    samples = np.array([sweep.currents[index] for index in indices]).T
    tolerance = _CURRENT_TOLERANCE * np.linalg.norm(samples, axis=0)
    fit = fit_rational(frequencies[solved], samples, tolerance)
    # One product fills this large array, where copying columns into it would take longer.
    shares = np.zeros((len(fit.nodes), solved.size), dtype=np.complex128)
    shares[:, ~solved] = fit.shares(frequencies[~solved])
    currents = fit.values @ shares
    currents[:, solved] = samples
    return currents
