"""Fit and print the constants of `corrected` and `galerkin`, or the model error's weights.

Only the fitting sets are read. Paste the constants into end_effects.py and thick_tube.py, and then
the weights, which depend on them, into each method's class.
Run: python validation/fit.py constants (or weights, or forms)
"""

import sys
from collections import Counter
from collections.abc import Callable, Collection
from dataclasses import replace
from pathlib import Path

import numpy as np
from scipy.optimize import least_squares, minimize

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests"))

from foldipole_physics.antenna.boom import boom_correction
from foldipole_physics.antenna.cross_section import current_division
from foldipole_physics.antenna.records import Antenna, Boom
from foldipole_physics.arrays import Reals
from foldipole_physics.method_names import MethodName
from foldipole_physics.methods.registry import METHODS, mesh_of
from foldipole_physics.methods.two_mode import end_effects
from foldipole_physics.methods.two_mode.error import Weights, error_terms
from foldipole_physics.methods.two_mode.modes import stub_impedance
from foldipole_physics.methods.whole_wire import thick_tube
from foldipole_physics.model import Model
from support.references import (
    ONE_METRE,
    Answer,
    Reference,
    answers,
    forms,
    solved,
    surface,
    thin_wire,
)

LONE_LOOPS = ("equal", "unequal", "strip", "round", "thin", "other_lengths", "cage", "straps")
THICK_LOOPS = ("equal", "unequal", "strip", "bent_strip", "yagi")
FORM_TERMS = ("load_segment", "load_gap", "stepped_ends", "apex", "row")
LEAST_FLOOR = 0.005  # the references themselves move by 0.2 to 0.5 % on a finer mesh
LEAST_ELEMENTS = 0.002  # momwire and the surface solver differ by 0.02 radius in a tube's length
COVERAGE = 0.96  # a little over 19 in 20, so that a family of fresh cases still has 9 in 10
PULL = 3e-5
BOOM_DOUBT = 0.15  # published corrections for one boom differ by this much either way
FREQUENCIES = np.array([ONE_METRE])
OMEGA = 2 * np.pi * ONE_METRE

Curve = Callable[[float], complex]


def admittance_curve(
    antenna: Antenna, method: MethodName, extension: Callable[[Antenna], float]
) -> Curve:
    """The engine's admittance against the length that it is given, from two solves."""
    segments = mesh_of(Model(antenna=antenna, method=method)).fed.segments
    trials = [replace(antenna, length=antenna.length + k * antenna.radius / 3) for k in (0, 1)]
    models = [Model(antenna=trial, method=method, segments=segments) for trial in trials]
    first, second = (METHODS[method].sample(model, ONE_METRE).admittance for model in models)
    start, end = (trial.length + extension(trial) for trial in trials)
    return lambda length: first + (second - first) * (length - start) / (end - start)


def best_fit(
    cases: list[Reference], admittances: Callable[[Reals], list[complex]], start: list[float]
) -> list[float]:
    """A reference that moves with its own mesh, or far from resonance, counts for less."""
    z_in = np.array([case.z_in for case in cases])
    doubts = np.hypot(0.01, [2 * case.mesh_spread for case in cases])
    doubts *= [3 if case.family == "other_lengths" else 1 for case in cases]

    def residuals(values: Reals) -> Reals:
        return ((admittances(values) * z_in - 1) / doubts).view(float)

    return least_squares(residuals, start, loss="soft_l1", f_scale=1.5).x.round(3).tolist()


def fit_ends(references: list[Reference]) -> end_effects.EndConstants:
    cases = [c for c in references if c.family in LONE_LOOPS and c.antenna.conductors <= 3]
    loops = [case.antenna for case in cases]
    curves = [admittance_curve(loop, "corrected", end_effects.antenna_extension) for loop in loops]

    def admittance(loop: Antenna, curve: Curve, constants: end_effects.EndConstants) -> complex:
        dipole = curve(loop.length + end_effects.antenna_extension(loop, constants))
        line = (loop.short_distance or loop.length) + end_effects.line_extension(loop, constants)
        modes = 0.5 / stub_impedance(loop, line, FREQUENCIES)[0]
        modes += dipole / (1 + current_division(loop)) ** 2
        return modes + 1j * OMEGA * end_effects.gap_capacitance(loop, constants)

    def admittances(values: Reals) -> list[complex]:
        constants = end_effects.EndConstants(*values)
        return [admittance(*pair, constants) for pair in zip(loops, curves, strict=True)]

    return end_effects.EndConstants(*best_fit(cases, admittances, list(end_effects.FITTED)))


def fit_thickness(references: list[Reference]) -> thick_tube.ThickConstants:
    cases = [case for case in references if case.family in THICK_LOOPS]
    loops = [case.antenna for case in cases]
    curves = [admittance_curve(loop, "galerkin", thick_tube.lengthening) for loop in loops]

    def constants_of(values: Reals | list[float]) -> thick_tube.ThickConstants:
        tube, strip = (thick_tube.TubeConstants(*part) for part in (values[:4], values[4:]))
        return thick_tube.ThickConstants(tube, strip)

    def admittances(values: Reals) -> list[complex]:
        constants = constants_of(values)
        return [
            curve(loop.length + thick_tube.lengthening(loop, constants))
            + 1j * OMEGA * thick_tube.feed_capacitance(loop, constants)
            for loop, curve in zip(loops, curves, strict=True)
        ]

    tube, strip = thick_tube.FITTED
    return constants_of(best_fit(cases, admittances, [*tube, *strip]))


def terms_of(antenna: Antenna, answer: Answer) -> Reals:
    sees_ends = not METHODS[answer.analysis.model.method].weights.omission
    terms = error_terms(antenna, FREQUENCIES[0], answer.analysis.y_in[0], sees_ends=sees_ends)
    return np.array([terms.get(name, 0.0) for name in Weights._fields])


def fit_weights(
    results: list[Answer],
    least: Weights,
    coverage: float = COVERAGE,
    free: Collection[str] = Weights._fields,
) -> Weights:
    """Quantile regression, in which every family counts alike. Only the `free` weights move."""
    cases = [answer for answer in results if np.isfinite(answer.estimate)]
    errors = np.log([answer.error for answer in cases])
    terms = np.array([terms_of(case.analysis.model.antenna, case) for case in cases]).T
    families = [(case.reference.family, case.reference.mesh_spread > 0) for case in cases]
    sizes = Counter(families)
    shares = np.array([1 / sizes[family] for family in families])
    used = terms.any(axis=1) & [name in free for name in Weights._fields]
    fixed = np.square(least)[~used] @ terms[~used] ** 2
    # A weak pull towards terms that each add about 1 % keeps one with few cases from vanishing.
    usual = np.log([0.01 / np.quantile(row[row > 0], 0.9) for row in terms[used]])

    def loss(logarithms: Reals, softness: float) -> float:
        excess = errors - np.log(fixed + np.exp(2 * logarithms) @ terms[used] ** 2) / 2
        losses = softness * np.logaddexp(0, excess / softness) - (1 - coverage) * excess
        return np.average(losses, weights=shares) + PULL * np.sum((logarithms - usual) ** 2)

    best, weights = usual, np.array(least)
    bounds = [(np.log(bound) if bound else -20, 5) for bound in np.array(least)[used]]
    for softness in (0.3, 0.1, 0.05):
        best = minimize(loss, best, args=(softness,), bounds=bounds, tol=1e-12).x
    weights[used] = np.exp(best)
    return Weights(*(float(f"{weight:.3g}") for weight in weights))


def fit_boom(references: list[Reference]) -> float:
    """From how far Yagis move when a correction of 1 % of a wavelength is wrong by BOOM_DOUBT."""
    boom, ratios = Boom(radius=0.011, mounting="bonded"), []
    for answer in answers([case for case in references if case.antenna.elements], "corrected"):
        if answer.analysis is None:
            continue
        antenna = answer.analysis.model.antenna
        doubt = BOOM_DOUBT * boom_correction(boom, 1.0)
        longer = tuple(replace(one, length=one.length + doubt) for one in antenna.elements)
        moved = solved(Model(antenna=replace(antenna, elements=longer), method="corrected"))
        term = Weights(*terms_of(replace(antenna, boom=boom), answer)).boom
        ratios.append(abs(moved.z_in[0] / answer.analysis.z_in[0] - 1) / term)
    return float(f"{np.quantile(ratios, COVERAGE):.3g}")


def fit_forms(method: MethodName) -> dict[str, float]:
    """The weights of the terms that only a load, a V, a row or other end wires have."""
    own = METHODS[method].weights
    cases = [answer for answer in answers(forms("fit"), method) if np.isfinite(answer.estimate)]
    if method == "galerkin":
        # momwire is no check on itself, and gives a point feed where the method has a gap.
        cases = [answer for answer in cases if answer.reference.family == "ends"]
    fitted = fit_weights(cases, own._replace(**dict.fromkeys(FORM_TERMS, 0.0)), free=FORM_TERMS)
    return {name: weight for name in FORM_TERMS if (weight := getattr(fitted, name))}


def main(part: str) -> None:
    if part == "forms":
        print(*((method, fit_forms(method)) for method in METHODS), sep="\n")
        return
    tubes = surface("fit") + surface("first")
    everything = tubes + thin_wire("whole_wire_fit.csv")
    if part == "constants":
        print(fit_ends(everything), fit_thickness(tubes), sep="\n")
        return
    least = Weights(floor=LEAST_FLOOR, boom=fit_boom(tubes))
    corrected = fit_weights(answers(everything, "corrected"), least)
    full_wire = fit_weights(answers(everything, "full_wire"), least)
    # momwire is no check on the method that runs it, so what the surface sets lack is borrowed.
    borrowed = least._replace(extra_bars=full_wire.extra_bars, insulation=corrected.insulation)
    borrowed = borrowed._replace(elements=LEAST_ELEMENTS)
    weights = {
        # It has all of corrected's doubts, and its one large term is known closely.
        "textbook": fit_weights(answers(everything, "textbook"), corrected, coverage=0.95),
        "corrected": corrected,
        "full_wire": full_wire,
        # People cut by this one, and its errors are small enough to afford a wider margin.
        "galerkin": fit_weights(answers(tubes, "galerkin"), borrowed, coverage=0.98),
    }
    for name, fitted in weights.items():
        print(name, {term: weight for term, weight in fitted._asdict().items() if weight})


if __name__ == "__main__":
    main(sys.argv[1])
