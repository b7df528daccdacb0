"""The length of the series resonance near the half wave.

As the loop grows, its reactance falls through an antiresonance, rises through the resonance that
we want, and falls through another antiresonance. So only a rising zero counts.
"""

import math
from itertools import chain, pairwise

from scipy.optimize import brentq

from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.modes import line_index
from foldipole_physics.tuning_bounds import LENGTH_RANGE
from foldipole_physics.tuning_trials import Finding, Trials

_RESONANT_REACTANCE = 1e-3  # as a share of the resistance
_USUAL_LENGTH = 0.47  # wavelengths
_STEP = 0.0125  # wavelengths
_USUAL_SPREAD = 0.2  # relative; the antiresonances lie further out
# The stubs short the feed where the line is a wavelength long. The reactance rises through zero
# there too, but nothing radiates.
_LONGEST_LINE = 0.9  # wavelengths on the line


def find_resonance(trials: Trials) -> Finding:
    lengths = _lengths(trials)
    usual = _USUAL_LENGTH * trials.wavelength
    likeliest_first = sorted(pairwise(lengths), key=lambda pair: abs(sum(pair) / 2 - usual))
    for shorter, longer in likeliest_first:
        if _impedance(trials, shorter).imag <= 0 <= _impedance(trials, longer).imag:
            length = _zero_between(trials, shorter, longer)
            return _at_crossing(length, _impedance(trials, length))
    return _nearest_miss(trials, lengths, usual)


def _impedance(trials: Trials, length: float) -> complex:
    """NaN for a length that cannot be used, so that it compares as neither side of zero."""
    z_in = trials.impedances((length,), (trials.tuning.frequency,))
    return complex(math.nan, math.nan) if z_in is None else complex(z_in[0])


def _lengths(trials: Trials) -> list[float]:
    """Usable lengths across the half-wave region, right up to any bound or obstacle in it."""
    low, high = (share * trials.wavelength for share in LENGTH_RANGE)
    antenna = trials.problem.model.antenna
    if antenna.short_distance is None:
        line_wavelength = SPEED_OF_LIGHT / trials.tuning.frequency / line_index(antenna)
        high = min(high, _LONGEST_LINE * line_wavelength)
        low = min(low, high * LENGTH_RANGE[0] / LENGTH_RANGE[1])
    count = round((LENGTH_RANGE[1] - LENGTH_RANGE[0]) / _STEP)
    steps = [trials.snap((low + (high - low) * i / count,))[0] for i in range(count + 1)]
    usable = {length for length in steps if not trials.objection((length,))} or {trials.start[0]}
    ends = trials.reach((min(usable),), 0, low), trials.reach((max(usable),), 0, high)
    return sorted(usable | {trials.snap((end,))[0] for end in ends})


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
    return abs(z_in.imag) <= _RESONANT_REACTANCE * z_in.real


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


def _nearest_miss(trials: Trials, lengths: list[float], usual: float) -> Finding:
    reactance = {length: _impedance(trials, length).imag for length in lengths}
    solved = [length for length in lengths if not math.isnan(reactance[length])]
    if not solved:
        raise trials.failure()
    # Elsewhere a small reactance belongs to an antiresonance, which is no help.
    near = [length for length in solved if abs(length / usual - 1) < _USUAL_SPREAD]
    rising = [pair for pair in pairwise(near) if reactance[pair[0]] < reactance[pair[1]]]
    nearest = min(solved, key=lambda length: abs(length - usual))
    best = min(chain(*rising), key=lambda length: abs(reactance[length]), default=nearest)
    z_in = _impedance(trials, best)
    if best in near and _is_resonant(z_in):
        return _at_crossing(best, z_in)
    summary = (
        "No length within the bounds gives the series resonance near the half wave. "
        f"The best found, {best:.7g} m, leaves {z_in.imag:+.4g} Ω of reactance."
    )
    return Finding((best,), False, " ".join([summary, *trials.limits((best,))]))
