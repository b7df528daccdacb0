"""The rational function of lowest degree that follows a few samples.

This is the AAA algorithm (Nakatsukasa, Sète and Trefethen, 2018) with a tolerance for each sample,
which SciPy's lacks. A sweep needs one: the admittance spans decades, and its error counts most
where the two modes cancel.
"""

from dataclasses import dataclass

import numpy as np

from foldipole_physics.arrays import Complexes, Reals


@dataclass(frozen=True, slots=True)
class Rational:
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
        terms = self.weights[:, None] / (x - self.nodes[:, None])
        with np.errstate(divide="ignore", invalid="ignore"):
            shares: Complexes = terms * (1 / terms.sum(axis=0))
        return shares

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
    nodes, rest = [], list(range(x.size))
    misses = np.linalg.norm(rows - rows.mean(axis=1, keepdims=True), axis=0) / tolerance
    # Each row is a further equation at each sample, but a few samples must be left to fit to.
    most_nodes = (x.size + 1) // 2 if len(rows) == 1 else 2 * x.size // 3
    while True:
        nodes.append(rest.pop(int(np.argmax(misses))))
        cauchy = 1 / (x[rest, None] - x[nodes])
        changes = rows[:, rest, None] - rows[:, None, nodes]
        loewner = changes * (cauchy / tolerance[rest, None])
        flat = loewner.reshape(-1, len(nodes))
        weights = np.linalg.svd(flat, full_matrices=len(flat) < len(nodes))[2][-1].conj()
        with np.errstate(divide="ignore", invalid="ignore"):
            misses = np.linalg.norm(loewner @ weights, axis=0) / np.abs(cauchy @ weights)
        if misses.max() <= 1 or len(nodes) >= most_nodes:
            return Rational(x[nodes], y[..., nodes], weights)


def _principal_rows(y: Complexes, tolerance: Reals) -> Complexes:
    """The few mixtures of the rows that hold all that matters in them."""
    _, sizes, mixtures = np.linalg.svd(y / tolerance, full_matrices=False)
    count = max(int(np.count_nonzero(sizes > 0.3)), 1)
    rows: Complexes = sizes[:count, None] * mixtures[:count] * tolerance
    return rows
