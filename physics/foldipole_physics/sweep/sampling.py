"""The engine's answers over a band."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from foldipole_physics.arrays import Reals
from foldipole_physics.model import AnyModel, is_loop
from foldipole_physics.solution import Gains, Samples
from foldipole_physics.sweep.adaptive import ERROR_BOUND, FEWEST_POINTS, fill_adaptively
from foldipole_physics.sweep.points import SweepPoints


def sample_band(
    model: AnyModel,
    frequencies: Sequence[float] | Reals,
    *,
    adaptive: bool,
    pattern: bool,
    gain: bool = False,
) -> Samples:
    """A sample at each of the ascending `frequencies`. Patterns are never interpolated."""
    if gain and not has_fixed_front(model):
        samples = sample_band(model, frequencies, adaptive=False, pattern=True)
        pairs = [(one.gain_dbi, one.front_to_back_db) for one in samples.patterns or ()]
        return replace(samples, patterns=None, gains=Gains(*np.array(pairs, dtype=float).T))
    sweep = SweepPoints(model, frequencies, pattern, fields=gain)
    if adaptive and not pattern and len(frequencies) >= FEWEST_POINTS:
        fill_adaptively(sweep)
    else:
        for index in range(len(frequencies)):
            sweep.solve(index, (index + 1) / len(frequencies))
    return sweep.samples(ERROR_BOUND)


def has_fixed_front(model: AnyModel) -> bool:
    """Over ground, and for wires as drawn, forward follows a lobe, which may jump in a band."""
    return is_loop(model) and model.antenna.ground is None
