"""The rational function of lowest degree that follows a few samples.

This is the AAA algorithm (Nakatsukasa, Sète and Trefethen, 2018) with a tolerance for each sample,
which SciPy's lacks. A sweep needs one: the admittance spans decades, and its error counts most
where the two modes cancel.
"""

from typing import NamedTuple

import numpy as np

from foldipole_physics.arrays import Complexes, Flags, Reals


class Rational(NamedTuple):
    """Σ w·v/(x − node) over Σ w/(x − node), which takes the value v at each node.

    `values` may have a row for each of several functions, which then share their poles.
    """

    nodes: Reals
    values: Complexes
    weights: Complexes

    def __call__(self, x: Reals) -> Complexes:
        """The values at `x`, which must hold none of the nodes."""
        return self.values @ self.shares(x)

    def shares(self, x: Reals) -> Complexes:
        """How much each node's value counts at each of `x`."""
        terms = self.weights[:, None] * (1 / (x - self.nodes[:, None]))
        with np.errstate(divide="ignore", invalid="ignore"):
            shares: Complexes = terms * (1 / terms.sum(axis=0))
        return shares

    def amplification(self, x: Reals, sampled: Flags, scales: Reals) -> Reals:
        """How far one function moves at each of `x`, for noise of one scale in each sample.

        This is the root of the leverage in the linearised least-squares fit, in units of `scales`.
        The ascending `x` holds the samples, and so the nodes.
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = self.shares(x)
        shares[:, np.searchsorted(x, self.nodes)] = np.eye(self.nodes.size)
        by_weights = shares * (self.values[:, None] - self.values @ shares)
        # Scaling all of the weights changes nothing, so one of them is left out.
        slopes = np.vstack([shares, by_weights[1:]]).T / scales[:, None]
        slopes /= np.linalg.norm(slopes[sampled], axis=0).clip(min=1e-300)
        moves: Reals = np.linalg.norm(slopes @ np.linalg.pinv(slopes[sampled], 1e-12), axis=1)
        return moves

    def poles(self) -> tuple[Complexes, Complexes]:
        """The poles of one function, and their residues."""
        origin = 2 * self.nodes.min() - self.nodes.max()
        nodes = self.nodes - origin
        # The eigenvalues are the zeros of the denominator, and one more at the origin.
        total = self.weights.sum() or 1e-16
        zeros = np.linalg.eigvals(np.diag(nodes) - self.weights * nodes / total)
        zeros = np.delete(zeros, np.abs(zeros).argmin())
        with np.errstate(all="ignore"):
            cauchy = 1 / (zeros[:, None] - nodes)
            residues = -(cauchy @ (self.weights * self.values)) / (cauchy**2 @ self.weights)
        return zeros + origin, residues


def fit_rational(x: Reals, y: Complexes, tolerance: Reals) -> Rational:
    """Add nodes until every sample is within its tolerance, or the samples allow no more.

    Stopping early matters: a higher degree would follow the engine's noise with spurious poles.
    `y` may have a row for each of several functions; a sample's miss is then the norm of theirs.
    """
    rows = y[None] if y.ndim == 1 else _principal_rows(y, tolerance)
    nodes: list[int] = []
    is_free = np.ones(x.size, dtype=np.bool_)
    rest, misses = np.arange(x.size), _norms(rows - rows.sum(axis=1)[:, None] / x.size) / tolerance
    # Each row is a further equation at each sample, but a few samples must be left to fit to.
    most_nodes = (x.size + 1) // 2 if len(rows) == 1 else 2 * x.size // 3
    # Each node adds a column to Cauchy's and Loewner's matrices, and takes its own row out.
    cauchy = np.empty((x.size, max(most_nodes, 1)))
    loewner = np.empty((len(rows), *cauchy.shape), dtype=np.complex128)
    weights = np.ones(1, dtype=np.complex128)
    with np.errstate(divide="ignore", invalid="ignore"):
        while True:
            node, count = int(rest[misses.argmax()]), len(nodes) + 1
            nodes.append(node)
            is_free[node] = False
            rest = is_free.nonzero()[0]
            column = cauchy[:, count - 1] = 1 / (x - x[node])
            loewner[:, :, count - 1] = (rows - rows[:, node, None]) * (column / tolerance)
            equations = loewner[:, rest, :count]
            if count > 1:
                flat = equations.reshape(-1, count)
                weights = np.linalg.svd(flat, full_matrices=len(flat) < count)[2][-1].conj()
            misses = _norms(equations @ weights) / np.abs(cauchy[rest, :count] @ weights)
            if count >= most_nodes or misses.max() <= 1:
                return Rational(x[nodes], y[..., nodes], weights)


def _norms(rows: Complexes) -> Reals:
    norms: Reals = np.abs(rows[0]) if len(rows) == 1 else np.linalg.norm(rows, axis=0)
    return norms


def _principal_rows(y: Complexes, tolerance: Reals) -> Complexes:
    """The few mixtures of the rows that hold all that matters in them."""
    _, sizes, mixtures = np.linalg.svd(y / tolerance, full_matrices=False)
    count = max(int(np.count_nonzero(sizes > 0.3)), 1)
    rows: Complexes = sizes[:count, None] * mixtures[:count] * tolerance
    return rows
