from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from foldipole_models.schema.plans import plan_job
from foldipole_physics.antenna.records import Antenna, Element, Ground
from foldipole_physics.engines.nec2.discontinuities import step_sizes
from foldipole_physics.engines.nec2.switches import crossings
from foldipole_physics.methods.analysis import analyse, input_impedance
from foldipole_physics.methods.registry import method_of
from foldipole_physics.model import Model
from foldipole_physics.sweep.points import SweepPoints
from foldipole_physics.sweep.rational import fit_rational
from foldipole_physics.sweep.sampling import sample_band
from support.references import ONE_METRE, nbs_yagis, solved

DIPOLE = Antenna(length=0.46, spacing=0.01, radius=0.001, other_radius=0.001)
THIN = replace(DIPOLE, spacing=0.003, radius=2e-5, other_radius=2e-5)
LONG_YAGI = nbs_yagis()[1][0]
# Two nearly equal elements side by side ring sharply, and the distant feed hardly feels it.
FAINT_RINGING = replace(
    DIPOLE,
    conductivity=9e6,
    elements=(
        Element(position=1.3929, length=0.4333, radius=0.0004),
        Element(position=1.3969, length=0.4297, radius=0.0004),
    ),
)
SHARP_RINGING = replace(
    DIPOLE,
    elements=(
        Element(position=0.1, length=0.47, radius=0.0005),
        Element(position=0.11, length=0.47, radius=0.0005),
    ),
)


def band(low, high, points):
    return np.linspace(low, high, points) * ONE_METRE


def assert_agrees_with_direct_solves(model, frequencies, every=1):
    samples = sample_band(model, frequencies, adaptive=True, pattern=False)
    swept, direct = analyse(model, samples), solved(model, *frequencies[::every])
    exact = ~samples.interpolated[::every]
    assert samples.error_bound <= 1e-4
    np.testing.assert_allclose(swept.z_in[::every], direct.z_in, rtol=samples.error_bound)
    np.testing.assert_allclose(swept.z_in.real[::every], direct.z_in.real, rtol=2e-3)
    np.testing.assert_allclose(swept.efficiency[::every], direct.efficiency, atol=1e-3)
    assert (samples.admittance[::every][exact] == direct.samples.admittance[exact]).all()
    assert (samples.admittance.real > 0).all()
    assert (samples.loss_conductance <= samples.admittance.real).all()
    assert samples.nec_solves == np.count_nonzero(~samples.interpolated)
    return samples


@pytest.mark.parametrize(
    ("model", "frequencies", "most_solves"),
    [
        pytest.param(Model(antenna=DIPOLE), band(0.8, 1.2, 301), 12, id="half wave"),
        pytest.param(Model(antenna=THIN), band(0.5, 1.6, 301), 25, id="antiresonances"),
        pytest.param(Model(antenna=DIPOLE), band(0.022, 6.5, 801), 100, id="0.01 to 3 λ"),
        pytest.param(
            Model(antenna=replace(DIPOLE, conductivity=1e6), method="corrected"),
            np.geomspace(0.03, 2, 201) * ONE_METRE,
            40,
            id="lossy, on a logarithmic grid",
        ),
        pytest.param(
            Model(antenna=replace(DIPOLE, conductivity=5.8e7), method="full_wire", segments=21),
            band(0.3, 3.2, 501),
            100,
            id="whole loop, through its short",
        ),
        pytest.param(
            Model(antenna=SHARP_RINGING, segments=11, element_segments=11),
            band(0.9, 1.15, 1001),
            50,
            id="sharp resonance",
        ),
        pytest.param(
            Model(antenna=FAINT_RINGING, segments=21), band(0.76, 1.24, 301), 50, id="faint one"
        ),
        pytest.param(
            Model(antenna=LONG_YAGI, segments=11, element_segments=7),
            band(0.8, 1.2, 201),
            150,
            id="long Yagi, coarse mesh",
        ),
        pytest.param(
            Model(
                antenna=replace(
                    DIPOLE, ground=Ground(height=0.48, permittivity=13, conductivity=0.005)
                ),
                segments=15,
            ),
            band(0.9, 1.1, 61),
            25,
            id="real ground",
        ),
    ],
)
def test_every_point_agrees_with_a_direct_solve(model, frequencies, most_solves):
    assert assert_agrees_with_direct_solves(model, frequencies).nec_solves <= most_solves


def test_a_twelve_element_yagi_takes_twenty_solves_at_most():
    samples = assert_agrees_with_direct_solves(
        Model(antenna=LONG_YAGI), band(0.95, 1.05, 1001), every=37
    )
    assert samples.nec_solves <= 20


@settings(max_examples=25)
@given(
    radius=st.floats(2e-5, 2e-3),
    spacing=st.floats(0.006, 0.04),
    method=st.sampled_from(["textbook", "corrected", "full_wire"]),
    conductivity=st.sampled_from([None, 1e6]),
    lowest=st.floats(0.2, 2.5),
    gaps=st.lists(st.floats(1e-6, 0.03), min_size=1, max_size=60),
)
def test_any_ascending_list_agrees(radius, spacing, method, conductivity, lowest, gaps):
    antenna = replace(
        DIPOLE, spacing=spacing, radius=radius, other_radius=radius, conductivity=conductivity
    )
    model = Model(antenna=antenna, method=method, segments=21)
    assert_agrees_with_direct_solves(model, (lowest + np.cumsum(gaps)) * ONE_METRE)


def test_the_line_mode_stays_exact_at_its_pole_and_zero():
    model = Model(antenna=replace(DIPOLE, length=0.5))
    samples = sample_band(model, band(0.5, 2.1, 161), adaptive=True, pattern=False)
    analysis = analyse(model, samples)
    assert analysis.z_in[50] == 4 * analysis.modes.z_antenna[50]
    assert analysis.z_in[150] == 0


@pytest.mark.parametrize(("adaptive", "pattern"), [(False, False), (True, True)])
def test_direct_sweeps_and_patterns_solve_every_point(adaptive, pattern):
    model = Model(antenna=DIPOLE, segments=11)
    samples = sample_band(model, band(0.99, 1.01, 15), adaptive=adaptive, pattern=pattern)
    assert (samples.nec_solves, samples.error_bound) == (15, 0)
    assert not samples.interpolated.any()
    assert len(samples.patterns or ()) == 15 * pattern


def test_nec_steps_where_it_is_expected_to():
    # Segments 16 apart, of 21, are a wavelength apart here; 15 and 17 fall outside the band.
    model = Model(antenna=replace(DIPOLE, length=21 / 16), segments=21)
    frequencies = band(0.9991, 1.0011, 11)
    (expected,) = np.flatnonzero(step_sizes(method_of(model).structure(model), frequencies))
    admittance = solved(model, *frequencies).samples.admittance
    changes = np.diff(admittance)
    jolts = np.abs(changes - np.median(changes.real) - 1j * np.median(changes.imag))
    assert expected == np.argmax(jolts) + 1 == 5


@pytest.mark.parametrize("polarization", ["horizontal", "vertical"])
def test_the_jumps_that_are_worked_out_are_those_of_nec(polarization):
    ground = Ground(height=0.5, polarization=polarization, permittivity=13, conductivity=0.05)
    model = Model(antenna=replace(THIN, length=0.9, ground=ground), segments=21)
    method = method_of(model)
    parts = crossings(method.structure(model), np.array([1.4, 0.7]))
    found = {part.switch: np.unique(part.wavelengths.round(9)) for part in parts}
    for switch, tolerance in (("direct", 0.1), ("norton", 0.02)):
        misses, sizes = 0, 0
        for wavelength in found[switch][::2]:
            frequencies = ONE_METRE / wavelength * (1 + np.array([-6e-6, -2e-6, 2e-6]))
            samples = [method.sample(model, frequency) for frequency in frequencies]
            currents = np.array([sample.currents() for sample in samples]).T
            jumps, left = method.jumps(model, frequencies).within(slice(0, 3), currents)
            (measured,) = np.diff([sample.admittance for sample in samples], 2)
            noise = 1e-6 * abs(samples[2].admittance)
            assert abs(jumps[2] - measured) <= left[2] + noise
            misses, sizes = misses + abs(jumps[2] - measured), sizes + abs(measured)
        assert misses < tolerance * sizes


def test_a_wire_over_soil_takes_a_tenth_of_the_solves_from_3_to_30_megahertz():
    ground = Ground(height=10, permittivity=13, conductivity=0.005)
    wire = Antenna(length=20, spacing=0.15, radius=0.001, other_radius=0.001, ground=ground)
    frequencies = np.linspace(3e6, 30e6, 1001)
    samples = assert_agrees_with_direct_solves(Model(antenna=wire), frequencies, every=13)
    assert samples.nec_solves <= 100


def test_a_fit_recovers_a_rational_function_and_ignores_noise():
    def exact(x):
        return 1 / (x - 0.3 - 0.01j) + 2 / (x - 0.7 - 0.2j)

    x, between = np.linspace(0, 1, 21), np.linspace(0.001, 0.999, 200)
    noise = np.random.default_rng(1).normal(scale=1e-9, size=x.size)
    fit = fit_rational(x, exact(x) + noise, np.full(x.size, 1e-6))
    assert fit.nodes.size == 3
    poles, residues = fit.poles()
    assert poles[np.argsort(poles)] == pytest.approx([0.3 + 0.01j, 0.7 + 0.2j])
    assert residues[np.argsort(poles)] == pytest.approx([1, 2])
    np.testing.assert_allclose(fit(between), exact(between), rtol=1e-7)


@pytest.mark.parametrize(
    "fields",
    [{}, {"material": "copper", "load": {"resistance": 800}}, {"method": "galerkin"}],
)
def test_the_sensitivity_is_the_slope_of_the_impedance(fields):
    antenna = {"length": 1, "spacing": 0.02, "diameter": 0.004, **fields}
    request = {"antenna": antenna, "frequency": 1e8, "method": antenna.pop("method", "corrected")}
    solved, frequencies = plan_job(request).problem.model, np.linspace(1e7, 7e8, 400)
    draw = np.random.default_rng(5)
    admittance = 10 ** draw.uniform(-5, -1, 400) * np.exp(1j * draw.uniform(-1.57, 1.57, 400))
    low, high = (input_impedance(solved, frequencies, admittance * n) for n in (1, 1 + 1e-7))
    sweep = SweepPoints(solved, frequencies, False, False, {})
    expected = np.maximum(np.abs(high / low - 1) / 1e-7, 1)
    assert expected.max() > 1.5 or solved.method == "galerkin"
    assert sweep.sensitivity(slice(None), admittance) == pytest.approx(expected, rel=1e-4)


def test_a_long_yagis_fit_does_not_chase_its_small_steps():
    # Its elements are a whole wavelength apart in mid-band, and many pairs cross at a point itself.
    loop = {"length": 0.47, "spacing": 0.00615, "radius": 0.0005, "other_radius": 0.0005}
    yagi, frequencies = Model(antenna=replace(LONG_YAGI, **loop)), band(0.95, 1.05, 1001)
    samples = sample_band(yagi, frequencies, adaptive=True, pattern=False)
    assert samples.nec_solves <= 17
    near = slice(470, 531, 5)
    direct = solved(yagi, *frequencies[near]).z_in
    assert analyse(yagi, samples).z_in[near] == pytest.approx(direct, rel=1e-4)
