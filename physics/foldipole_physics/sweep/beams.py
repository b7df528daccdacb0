"""The gain across a band, from the far fields of its solved points."""

import numpy as np
from numpy.typing import NDArray

from foldipole_physics.antenna.records import Ground
from foldipole_physics.arrays import Complexes, Flags, Reals
from foldipole_physics.solution import Sample
from foldipole_physics.sweep.rational import Rational, fit_rational
from foldipole_physics.wires.pattern import SAME_GAIN_DB, Aim, lowest_main_lobe, sky_steps

_SKETCH_DIRECTIONS = 25
_POINTS_AT_ONCE = 256
_CLOSE_CALL_DB = 0.015  # more than a fit's error in the difference between two lobes
_HIDDEN_DIP = 10**-0.01  # a tenth of a decibel


class Beams:
    """All are taken along the aim of the first solve. Only wires as drawn ever beam elsewhere."""

    def __init__(self, frequencies: Reals) -> None:
        self._frequencies = frequencies
        self._fields: dict[int, Complexes] = {}
        self._aim: Aim | None = None
        self.intensities = np.zeros((2, frequencies.size))  # gain times G, forward and back
        self._astray = np.zeros(frequencies.size, dtype=np.bool_)
        self._close_calls = np.zeros(frequencies.size, dtype=np.bool_)

    def add(self, index: int, sample: Sample) -> None:
        aim = sample.aim()
        self._aim = self._aim or aim
        fields = self._fields[index] = sample.beam(self._aim)
        if aim != self._aim:
            self._astray[index], fields = True, sample.beam(aim)
        self._take(np.array([index]), fields[..., None])

    def sketch_of(self, index: int) -> Complexes:
        """A solved point's field in a few directions, which stand for all in tests of a fit."""
        return _sketch(self._fields[index])

    def fit(self, solved: list[int], tolerance: float) -> Rational:
        fields = np.stack([self._fields[index] for index in solved], axis=-1)
        scales = forward_scales(_sketch(fields)) * np.sqrt(fields.shape[1] / 2)
        rows = fields.reshape(-1, len(solved))
        return fit_rational(self._frequencies[solved], rows, tolerance * scales.clip(min=1e-100))

    def sketch_by(self, fit: Rational, frequencies: Reals) -> Complexes:
        values = _sketch(fit.values.reshape(2, -1, fit.nodes.size))
        return fit._replace(values=values)(frequencies)

    def fill(self, points: NDArray[np.intp], fit: Rational) -> None:
        for start in range(0, points.size, _POINTS_AT_ONCE):
            part = points[start : start + _POINTS_AT_ONCE]
            self._take(part, fit(self._frequencies[part]).reshape(2, -1, part.size))

    def in_doubt(self, solved: Flags, conductance: Reals, *, may_turn: bool) -> Flags:
        """The filled points at which a solve might take another lobe for the forward one."""
        doubtful = self._close_calls.copy()
        if may_turn:
            known, (front, back) = np.flatnonzero(solved), self.intensities / np.abs(conductance)
            after = np.searchsorted(known, np.arange(solved.size)).clip(1)
            sides = known[np.stack([after - 1, after])]
            # A lobe that takes over between two solves takes its power from the forward one.
            doubtful |= self._astray[sides].any(axis=0)
            doubtful |= front < _HIDDEN_DIP * front[sides].min(axis=0)
            doubtful |= back > front * 10 ** ((SAME_GAIN_DB - _CLOSE_CALL_DB) / 10)
        return doubtful & ~solved

    def _take(self, points: NDArray[np.intp], fields: Complexes) -> None:
        powers = (fields.real**2 + fields.imag**2).sum(axis=0)
        forward = 10 * np.log10(powers[: (len(powers) + 1) // 2].clip(min=1e-300))
        lobes, stricter, looser = (
            lowest_main_lobe(forward, SAME_GAIN_DB + side * _CLOSE_CALL_DB) for side in (0, -1, 1)
        )
        columns = np.arange(points.size)
        self.intensities[:, points] = powers[lobes, columns], powers[-1 - lobes, columns]
        self._close_calls[points] = stricter != looser


def forward_scales(sketch: Complexes) -> Reals:
    """Every field is held to a share of the strongest forward one, as it may pass a null."""
    forward = sketch.reshape(2, -1, sketch.shape[-1])[:, : (len(sketch) // 2 + 1) // 2]
    scales: Reals = np.linalg.norm(forward, axis=0).max(axis=0)
    return scales


def changes_of_sky(ground: Ground | None, wavelengths: Reals) -> Flags:
    """Where a beam is taken in other directions than at the point before."""
    if ground is None:
        return np.zeros(wavelengths.size, dtype=np.bool_)
    steps = [sky_steps(ground, wavelength) for wavelength in wavelengths.tolist()]
    return np.diff(steps, prepend=steps[0]).astype(np.bool_)


def _sketch(fields: Complexes) -> Complexes:
    stride = max((fields.shape[1] - 1) // (_SKETCH_DIRECTIONS - 1), 1)
    return fields[:, ::stride].reshape(-1, *fields.shape[2:])
