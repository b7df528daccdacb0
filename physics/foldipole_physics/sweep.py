"""NEC's answers over a band."""

from collections.abc import Sequence

import numpy as np

from foldipole_physics.nec import solve_sample
from foldipole_physics.records import Model
from foldipole_physics.solution import Reals, Samples


def sample_band(
    model: Model, frequencies: Sequence[float] | Reals, *, adaptive: bool, pattern: bool
) -> Samples:
    """A sample at each of the ascending `frequencies`."""
    solved = [solve_sample(model, float(f), pattern=pattern) for f in frequencies]
    return Samples(
        frequencies=np.array(frequencies, dtype=np.float64),
        admittance=np.array([s.admittance for s in solved], dtype=np.complex128),
        loss_conductance=np.array([s.loss_conductance for s in solved], dtype=np.float64),
        average_gain=np.array([s.average_gain for s in solved], dtype=np.float64),
        interpolated=np.zeros(len(solved), dtype=np.bool_),
        patterns=tuple(s.pattern for s in solved if s.pattern) if pattern else None,
        nec_solves=len(solved),
    )
