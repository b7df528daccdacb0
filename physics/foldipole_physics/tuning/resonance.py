"""The length of the series resonance near the half wave.

As the loop grows, its reactance falls through an antiresonance, rises through the resonance that
we want, and falls through another antiresonance. So only a rising zero counts.
"""

import math
from itertools import chain, pairwise

from scipy.optimize import brentq, minimize_scalar

from foldipole_physics.antenna.cross_section import line_index
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.errors import size_text
from foldipole_physics.methods.registry import method_of
from foldipole_physics.tuning.bounds import LENGTH_RANGE
from foldipole_physics.tuning.trials import Finding, Trials

_RESONANT_REACTANCE = 1e-3  # as a share of the resistance
_USUAL_LENGTH = 0.47  # wavelengths
_STEP = 0.0125  # wavelengths
_USUAL_SPREAD = 0.2  # relative; the antiresonances lie further out
_MOST_REACTIVE = 4.0  # |X| / R
# The stubs short the feed where the line is a wavelength long. The reactance rises through zero
# there too, but nothing radiates.
_LONGEST_LINE = 0.9  # wavelengths on the line


def find_resonance(trials: Trials) -> Finding:
    lengths = _lengths(trials)
    usual = _USUAL_LENGTH * trials.wavelength
    likeliest_first = sorted(pairwise(lengths), key=lambda pair: abs(sum(pair) / 2 - usual))
    for shorter, longer in likeliest_first:
        if _impedance(trials, shorter).imag <= 0 <= _impedance(trials, longer).imag:
            return _at_crossing(trials, _zero_between(trials, shorter, longer))
    return _nearest_miss(trials, lengths, usual)


def _impedance(trials: Trials, length: float) -> complex:
    """NaN for a length that cannot be used, so that it compares as neither side of zero."""
    z_in = trials.impedances((length,), (trials.tuning.frequency,))
    return complex(math.nan, math.nan) if z_in is None else complex(z_in[0])


def _lengths(trials: Trials) -> list[float]:
    """Usable lengths across the half-wave region, right up to any bound or obstacle in it."""
    low, high = (share * trials.wavelength for share in LENGTH_RANGE)
    model = trials.problem.model
    is_slowed = model.antenna.line_permittivity > 1 or model.antenna.insulation is not None
    if is_slowed and model.antenna.short_distance is None:
        line_wavelength = SPEED_OF_LIGHT / trials.tuning.frequency / line_index(model.antenna)
        ends = method_of(model).line_length(model.antenna) - model.antenna.length
        high = min(high, max(_LONGEST_LINE * line_wavelength - ends, line_wavelength / 2))
        low = min(low, high * LENGTH_RANGE[0] / LENGTH_RANGE[1])
    count = round((LENGTH_RANGE[1] - LENGTH_RANGE[0]) / _STEP)
    steps = [trials.snap((low + (high - low) * i / count,))[0] for i in range(count + 1)]
    usable = {length for length in steps if not trials.objection((length,))} or {trials.start[0]}
    extremes = trials.reach((min(usable),), 0, low), trials.reach((max(usable),), 0, high)
    return sorted(usable | {trials.snap((end,))[0] for end in extremes})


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


def _at_crossing(trials: Trials, length: float) -> Finding:
    z_in = _impedance(trials, length)
    if _is_resonant(z_in):
        message = (
            f"Resonant at a length of {size_text(length)}, with {z_in.real:.4g} Ω at the feed."
        )
        return Finding((length,), True, message)
    return Finding(
        (length,),
        False,
        f"The reactance jumps across zero at a length of {size_text(length)}, where the mesh "
        f"changes, and leaves {z_in.imag:+.3g} Ω. Set solver.segments to hold the mesh still.",
    )


def _nearest_miss(trials: Trials, lengths: list[float], usual: float) -> Finding:
    z_in = {length: _impedance(trials, length) for length in lengths}
    solved = [length for length in lengths if not math.isnan(z_in[length].imag)]
    if not solved:
        raise trials.failure()
    # Elsewhere a small reactance belongs to an antiresonance or the short, which are no help.
    near = [
        length
        for length in solved
        if abs(length / usual - 1) < _USUAL_SPREAD
        and abs(z_in[length].imag) < _MOST_REACTIVE * z_in[length].real
    ]
    rising = [pair for pair in pairwise(near) if z_in[pair[0]].imag < z_in[pair[1]].imag]
    nearest = min(solved, key=lambda length: abs(length - usual))
    best = min(chain(*rising), key=lambda length: abs(z_in[length].imag), default=nearest)
    if best in near and solved[0] < best < solved[-1]:
        place = solved.index(best)
        best = _closest_approach(trials, *solved[place - 1 : place + 2])
    if abs(best / usual - 1) < _USUAL_SPREAD and _is_resonant(_impedance(trials, best)):
        return _at_crossing(trials, best)
    summary = (
        "No length within the bounds gives the series resonance near the half wave. The best "
        f"found, {size_text(best)}, leaves {_impedance(trials, best).imag:+.3g} Ω of reactance."
    )
    causes = trials.limits((best,)) or [
        "No bound is in the way: the reactance turns back before it reaches zero, so change the "
        "spacing, the elements or the shorting straps."
    ]
    return Finding((best,), False, " ".join([summary, *causes]))


def _closest_approach(trials: Trials, shorter: float, length: float, longer: float) -> float:
    """Where the reactance turns back, or its rising zero if it dips across between two steps."""
    start = _impedance(trials, length).imag

    def shortfall(trial: float) -> float:
        share = _impedance(trials, trial).imag / start
        return 1.0 if math.isnan(share) else share

    turn = minimize_scalar(shortfall, bounds=(shorter, longer), options={"xatol": 1e-4 * length})
    (closest,) = trials.snap((float(turn.x),))
    low, high = (shorter, closest) if start < 0 else (closest, longer)
    if _impedance(trials, low).imag <= 0 <= _impedance(trials, high).imag:
        return _zero_between(trials, low, high)
    return closest if 0 <= shortfall(closest) < 1 else length
