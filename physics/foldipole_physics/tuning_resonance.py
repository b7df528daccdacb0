"""The length of the series resonance near the half wave.

As the loop grows, its reactance falls through an antiresonance, rises through the resonance that
we want, and falls through another antiresonance. So only a rising zero counts.
"""

import itertools
import math
from collections.abc import Iterator

from scipy.optimize import brentq

from foldipole_physics.tuning_bounds import LENGTH_RANGE
from foldipole_physics.tuning_trials import Finding, Trials

RESONANT_REACTANCE = 1e-3  # as a share of the resistance
_USUAL_LENGTH = 0.47  # wavelengths
_STEP = 0.0125  # wavelengths
# The stubs short the feed where the line is a wavelength long. The reactance rises through zero
# there too, but nothing radiates.
_SHORTED_RESISTANCE = 0.02  # as a share of the resistance one step away


def find_resonance(trials: Trials) -> Finding:
    lengths = _lengths(trials)
    for shorter, longer in _brackets(trials, lengths):
        length = _zero_between(trials, shorter, longer)
        z_in = _impedance(trials, length)
        around = max(_impedance(trials, shorter).real, _impedance(trials, longer).real)
        if z_in.real > _SHORTED_RESISTANCE * around:
            return _at_crossing(length, z_in)
    return _nearest_miss(trials, lengths)


def _impedance(trials: Trials, length: float) -> complex:
    """NaN for a length that cannot be used, so that it compares as neither side of zero."""
    z_in = trials.impedances((length,), (trials.tuning.frequency,))
    return complex(math.nan, math.nan) if z_in is None else complex(z_in[0])


def _lengths(trials: Trials) -> list[float]:
    """Usable lengths across the half-wave region, right up to any bound or obstacle in it."""
    low, high = (share * trials.wavelength for share in LENGTH_RANGE)
    count = round((LENGTH_RANGE[1] - LENGTH_RANGE[0]) / _STEP)
    steps = [trials.snap((low + (high - low) * i / count,))[0] for i in range(count + 1)]
    usable = {length for length in steps if not trials.objection((length,))} or {trials.start[0]}
    ends = trials.reach((min(usable),), 0, low), trials.reach((max(usable),), 0, high)
    return sorted(usable | {trials.snap((end,))[0] for end in ends})


def _brackets(trials: Trials, lengths: list[float]) -> Iterator[tuple[float, float]]:
    """Neighbouring lengths between which the reactance rises through zero, likeliest first."""
    usual = _USUAL_LENGTH * trials.wavelength
    pairs = sorted(itertools.pairwise(lengths), key=lambda pair: abs(sum(pair) / 2 - usual))
    for shorter, longer in pairs:
        if _impedance(trials, shorter).imag <= 0 <= _impedance(trials, longer).imag:
            yield shorter, longer


def _zero_between(trials: Trials, shorter: float, longer: float) -> float:
    """The tried length of least reactance, which is not zero if the mesh changes just there."""
    tried: dict[float, float] = {}

    def reactance(length: float) -> float:
        value = _impedance(trials, length).imag
        if math.isnan(value):
            raise trials.failure()
        tried[length] = abs(value)
        return value

    brentq(reactance, shorter, longer, xtol=1e-6 * shorter)
    return trials.snap((min(tried, key=tried.__getitem__),))[0]


def _is_resonant(z_in: complex) -> bool:
    return abs(z_in.imag) <= RESONANT_REACTANCE * z_in.real


def _at_crossing(length: float, z_in: complex) -> Finding:
    if _is_resonant(z_in):
        message = f"Resonant at a length of {length:.7g} m, with {z_in.real:.5g} Ω at the feed."
        return Finding((length,), True, message)
    return Finding(
        (length,),
        False,
        f"The reactance jumps across zero at a length of {length:.7g} m, where the mesh changes, "
        f"and leaves {z_in.imag:+.3g} Ω. Set solver.segments to hold the mesh still.",
    )


def _nearest_miss(trials: Trials, lengths: list[float]) -> Finding:
    solved = {length: _impedance(trials, length) for length in lengths}
    solved = {length: z_in for length, z_in in solved.items() if not math.isnan(z_in.imag)}
    if not solved:
        raise trials.failure()
    # Off the rising stretch a small reactance belongs to an antiresonance, which is no help.
    rising = [
        length
        for pair in itertools.pairwise(solved)
        if solved[pair[0]].imag < solved[pair[1]].imag < 0
        or 0 < solved[pair[0]].imag < solved[pair[1]].imag
        for length in pair
    ]
    usual = _USUAL_LENGTH * trials.wavelength
    nearest = min(solved, key=lambda length: abs(length - usual))
    if not min(solved) < usual < max(solved):
        rising = [nearest]
    length = min(rising or [nearest], key=lambda length: abs(solved[length].imag))
    z_in = solved[length]
    if _is_resonant(z_in) and abs(length / usual - 1) < 0.15:
        return _at_crossing(length, z_in)
    summary = (
        f"No length from {min(solved):.6g} m to {max(solved):.6g} m gives the series resonance "
        f"near the half wave. The best found, {length:.7g} m, leaves {z_in.imag:+.4g} Ω of "
        "reactance."
    )
    return Finding((length,), False, " ".join([summary, *trials.limits((length,))]))
