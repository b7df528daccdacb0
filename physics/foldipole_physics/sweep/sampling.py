"""The engine's answers over a band."""

from collections.abc import Mapping, Sequence

from foldipole_physics.arrays import Reals
from foldipole_physics.model import AnyModel
from foldipole_physics.solution import Sample, Samples
from foldipole_physics.sweep.adaptive import ERROR_BOUND, FEWEST_POINTS, fill_adaptively
from foldipole_physics.sweep.points import SweepPoints


def sample_band(
    model: AnyModel,
    frequencies: Sequence[float] | Reals,
    *,
    adaptive: bool,
    pattern: bool,
    gain: bool = False,
    known: Mapping[float, Sample] | None = None,
) -> Samples:
    """A sample at each of the ascending `frequencies`. Patterns are never interpolated.

    `known` holds solves that are already made, by frequency. They change nothing but the time.
    """
    sweep = SweepPoints(model, frequencies, pattern, gain, known or {})
    if adaptive and not pattern and len(frequencies) >= FEWEST_POINTS:
        fill_adaptively(sweep)
    else:
        for index in range(len(frequencies)):
            sweep.solve(index, (index + 1) / len(frequencies))
    return sweep.samples(ERROR_BOUND)
