"""The arrays that run over frequencies or segments."""

import math

import numpy as np
from numpy.typing import NDArray

Reals = NDArray[np.float64]
Complexes = NDArray[np.complex128]
Flags = NDArray[np.bool_]


POLE = complex(math.inf, math.inf)


def reciprocal(values: Complexes) -> Complexes:
    """1/z, with 0 and the pole each other's reciprocal."""
    # Counting is quicker than `all` for the one point of most results.
    if np.count_nonzero(values) == np.count_nonzero(np.isfinite(values)) == values.size:
        return 1 / values
    zero, ordinary = values == 0, np.isfinite(values) & (values != 0)
    result: Complexes = np.divide(1, values, out=np.where(zero, POLE, 0), where=ordinary)
    return result
