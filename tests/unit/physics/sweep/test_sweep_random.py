"""Adaptive sweeps of random antennas against a direct solve of every point.

One of each family runs by default. Set FOLDIPOLE_RANDOM_SWEEPS to how many of each, and pass -s
to see the worst errors.
"""

import math
import os
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from foldipole_physics.antenna.drawn import DrawnAntenna, DrawnGround, DrawnWire, Source
from foldipole_physics.antenna.records import Antenna, Boom, Element, Ground, Load
from foldipole_physics.errors import InputError
from foldipole_physics.methods.analysis import analyse
from foldipole_physics.methods.checks import check_model
from foldipole_physics.model import Model
from foldipole_physics.sweep.sampling import sample_band
from support.references import ONE_METRE, solved

pytestmark = pytest.mark.slow

SWEEPS = int(os.environ.get("FOLDIPOLE_RANDOM_SWEEPS", "1"))
LENGTH = 0.46


def log_uniform(random, low, high):
    return math.exp(random.uniform(math.log(low), math.log(high)))


def around_resonance(random, widest):
    half = log_uniform(random, 0.02, widest)
    return 1 - half, 1 + half


def lone(random, loop):
    return loop, around_resonance(random, 0.5), 401


def wide(random, loop):
    highest = random.uniform(0.7, 2.999)
    return loop, (log_uniform(random, 0.0101, highest / 1.3) / LENGTH, highest / LENGTH), 601


def with_directors(random, loop, directors):
    pitch, jitter = random.uniform(0.1, 0.35), random.choice([0, 0.1])
    places = [(-random.uniform(0.12, 0.25), 0.49)] + [
        (pitch * (n + jitter * random.random()), random.uniform(0.42, 0.45) - 0.002 * n)
        for n in range(1, directors + 1)
    ]
    elements = tuple(Element(position=x, length=size, radius=loop.radius) for x, size in places)
    return replace(loop, elements=elements, fold=str(random.choice(["across", "fed_forward"])))


def short_yagi(random, loop):
    edges = around_resonance(random, 0.3) if random.random() < 0.7 else (0.5, 3.2)
    return with_directors(random, loop, random.integers(1, 5)), edges, 301


def long_yagi(random, loop):
    return with_directors(random, loop, random.integers(8, 18)), around_resonance(random, 0.2), 201


def sharp(random, loop):
    first = Element(
        position=random.uniform(0.06, 1.5), length=random.uniform(0.43, 0.5), radius=loop.radius
    )
    twin = replace(
        first,
        position=first.position + log_uniform(random, 0.004, 0.04),
        length=first.length * random.uniform(0.99, 1.01),
    )
    return replace(loop, elements=(first, twin)), around_resonance(random, 0.3), 601


def over_perfect_ground(random, loop):
    polarization = str(random.choice(["horizontal", "vertical"]))
    ground = Ground(height=log_uniform(random, 0.15, 2), polarization=polarization)
    return replace(loop, ground=ground), around_resonance(random, 0.35), 201


def over_real_ground(random, loop):
    antenna, edges, _ = over_perfect_ground(random, loop)
    soil = {"permittivity": random.uniform(3, 30), "conductivity": log_uniform(random, 1e-3, 0.1)}
    return replace(antenna, ground=replace(antenna.ground, **soil)), edges, 121


def wire_over_soil(random, loop):
    """An HF wire from near the ground up, through several of its resonances."""
    antenna, _, _ = over_real_ground(random, loop)
    ground = replace(antenna.ground, height=LENGTH * log_uniform(random, 0.08, 1))
    load = Load(resistance=random.uniform(200, 900)) if random.random() < 0.4 else None
    highest = random.uniform(1, 2.9) / LENGTH
    return replace(antenna, ground=ground, load=load), (highest / 10, highest), 201


def yagi_over_ground(random, loop):
    over = over_real_ground if random.random() < 0.6 else over_perfect_ground
    antenna, _, _ = over(random, with_directors(random, loop, random.integers(1, 4)))
    return antenna, around_resonance(random, 0.15), 121


def on_a_boom(random, loop):
    boom = Boom(radius=log_uniform(random, 0.004, 0.02), mounting="bonded")
    antenna = with_directors(random, replace(loop, boom=boom), random.integers(3, 9))
    return antenna, around_resonance(random, 0.1), 151


def converged(random, loop):
    antenna = with_directors(random, loop, random.integers(0, 2))
    return replace(antenna, radius=0.002, other_radius=0.002), around_resonance(random, 0.1), 41


def as_drawn(random, loop):
    """A wire with two bends and a straight one beside it, each up to two wavelengths long."""
    size = random.uniform(0.15, 0.6)
    corners = np.cumsum(random.normal((0, 1, 0), 0.4, (4, 3)), axis=0) * size
    ends = [*pairwise(corners), np.add(corners[::3], (random.uniform(0.2, 1), 0, 0))]
    wires = tuple(
        DrawnWire(
            start=tuple(start.tolist()),
            end=tuple(end.tolist()),
            radius=loop.radius,
            segments=math.ceil(math.dist(start, end) * 25) | 1,
            conductivity=loop.conductivity,
        )
        for start, end in ends
    )
    soil = [{}, {"permittivity": 13.0, "conductivity": 0.05}][random.integers(2)]
    ground = DrawnGround(height=random.uniform(0.1, 0.6) - corners[:, 2].min(), **soil)
    antenna = DrawnAntenna(
        wires=wires, sources=(Source(wire=2),), ground=ground if random.random() < 0.6 else None
    )
    return antenna, around_resonance(random, 0.3), 101


FAMILIES = [
    *(lone, wide, short_yagi, over_perfect_ground, sharp, long_yagi, over_real_ground),
    *(wire_over_soil, yagi_over_ground, on_a_boom, converged, as_drawn),
]
METHODS = {converged: "galerkin", as_drawn: "full_wire"}
DRAWS = [(family, 14 * draw) for draw in range(SWEEPS) for family in FAMILIES]
AWKWARD = [
    (over_real_ground, 266),  # NEC changes its ground model in mid-band
    (sharp, 112),  # a peak of heat loss two points wide
    (wire_over_soil, 168),  # large steps of either sign, close together
    (wire_over_soil, 308),  # steps at a sharp resonance, which are larger than estimated
    (wire_over_soil, 392),  # a step in a gap where the solves hold the fit only loosely
    (wire_over_soil, 1162),  # a fit that follows what the jumps leave, beside one unsolved point
    (wire_over_soil, 1204),  # jumps that leave more than estimated
    (wide, 196),  # a short loop's resistance, at the low end of a wide band
]


def random_sweep(family, seed):
    """The first draw that the checks accept."""
    for attempt in range(100):
        random = np.random.default_rng([seed + FAMILIES.index(family), attempt])
        method = str(random.choice(["textbook", "corrected", "full_wire"]))
        radius = log_uniform(random, 2e-5, 4e-3)
        equal = method == "full_wire" or random.random() < 0.7
        loop = Antenna(
            length=LENGTH,
            spacing=log_uniform(random, 0.002, 0.05),
            radius=radius,
            other_radius=radius * (1 if equal else log_uniform(random, 0.3, 3)),
            ends="round" if random.random() < 0.2 else "square",
            conductivity=log_uniform(random, 1e6, 6e7) if random.random() < 0.4 else None,
        )
        antenna, edges, points = family(random, loop)
        grids = np.linspace(*edges, points), np.geomspace(*edges, points)
        grids += (np.sort(random.uniform(*edges, points)),)
        frequencies = grids[random.choice(3, p=[0.6, 0.2, 0.2])] * ONE_METRE
        is_loop = isinstance(antenna, Antenna)
        model = Model(
            antenna=antenna,
            method=METHODS.get(family, method),
            segments=[None, None, 15, 31][random.integers(4) * is_loop],
            element_segments=[None, 11][random.integers(2) * is_loop],
        )
        try:
            check_model(model, frequencies[0], frequencies[-1])
        except InputError:
            continue
        return model, frequencies
    raise AssertionError("The checks refused every draw.")


@pytest.fixture(scope="module")
def errors():
    found = [(0.0, 0.0)]
    yield found
    in_z, in_gain = np.max(found, axis=0)
    print(f"\nWorst errors in {len(found) - 1} sweeps: {in_z:.1e} in Zin, {in_gain:.4f} dB")


@pytest.mark.parametrize(("family", "seed"), dict.fromkeys([*DRAWS, *AWKWARD]))
def test_every_point_is_within_the_bound(family, seed, errors):
    model, frequencies = random_sweep(family, seed)
    direct = solved(model, *frequencies)
    in_z = []
    for gain in (False, True):
        samples = sample_band(model, frequencies, adaptive=True, pattern=False, gain=gain)
        swept = analyse(model, samples)
        in_z.append(np.abs(swept.z_in / direct.z_in - 1).max())
        np.testing.assert_allclose(swept.z_in.real, direct.z_in.real, rtol=2e-3)
        np.testing.assert_allclose(swept.efficiency, direct.efficiency, atol=1e-3)
    patterns = solved(model, *frequencies[3::10], pattern=True).samples.patterns
    in_gain = np.abs(samples.gains.gain_dbi[3::10] - [one.gain_dbi for one in patterns]).max()
    errors.append((max(in_z), in_gain))
    assert max(in_z) <= 1e-4
    assert in_gain <= 0.02
