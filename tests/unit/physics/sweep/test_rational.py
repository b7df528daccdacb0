import numpy as np
from scipy.optimize import least_squares

from foldipole_physics.sweep.rational import fit_rational


def test_amplification_is_the_scatter_of_fits_to_noisy_samples():
    def resonance(parts, x):
        level, residue, pole = parts.view(complex)
        return level + residue / (x - pole)

    x, true = np.linspace(0, 1, 41), np.array([0.5, 0.2j, 1.1 + 0.05j]).view(float)
    sampled, scales = np.isin(np.arange(41), [0, 2, 3, 5, 7, 9, 40]), 1 + x
    y, random, size = resonance(true, x), np.random.default_rng(1), 1e-6

    def refitted():
        noise = random.normal(0, size / np.sqrt(2), 2 * sampled.sum()).view(complex)

        def misses(parts):
            return ((resonance(parts, x) - y)[sampled] / scales[sampled] - noise).view(float) / size

        return resonance(least_squares(misses, true).x, x)

    errors = np.abs([refitted() - y for _ in range(300)]) / scales / size
    fit = fit_rational(x[sampled], y[sampled], np.full(7, 1e-9))
    expected = np.sqrt(np.mean(errors**2, axis=0))
    assert expected.max() > 5
    np.testing.assert_allclose(fit.amplification(x, sampled, scales), expected, rtol=0.1)
