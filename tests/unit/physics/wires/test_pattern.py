import math

import numpy as np
import pytest

import foldipole
from foldipole_physics.antenna.records import Ground
from foldipole_physics.model import Model
from support.antennas import elements, model
from support.references import METHODS, nbs_yagis, solved


def pattern(case):
    return solved(case, pattern=True).samples.patterns[0]


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("antenna", "measured_dbi"), nbs_yagis())
def test_yagis_come_within_half_a_decibel_of_their_measured_gain(method, antenna, measured_dbi):
    assert pattern(Model(antenna=antenna, method=method)).gain_dbi == pytest.approx(
        measured_dbi, abs=0.5
    )


def test_a_thin_half_wave_has_the_classic_pattern():
    found = pattern(model(length=0.5, spacing=0.001, radius=1e-5))
    assert found.gain_dbi == pytest.approx(2.15, abs=0.03)
    assert found.e_plane_beamwidth_deg == pytest.approx(78, abs=1)
    assert found.h_plane_beamwidth_deg is None
    assert found.front_to_back_db == 0
    assert len(found.e_plane_dbi) * found.step_deg == 360
    off_axis = math.radians(40)
    field = math.cos(math.pi / 2 * math.sin(off_axis)) / math.cos(off_axis)
    expected = 2.15 + 20 * math.log10(field)
    assert found.e_plane_dbi[round(40 / found.step_deg)] == pytest.approx(expected, abs=0.1)


def test_a_reflector_in_front_reverses_the_beam():
    forward = pattern(model(elements=elements(-0.2)))
    backward = pattern(model(elements=elements(0.2, length=0.5)))
    assert forward.front_to_back_db > 5
    assert backward.front_to_back_db == pytest.approx(-forward.front_to_back_db)
    assert backward.h_plane_dbi[90] == pytest.approx(forward.gain_dbi, abs=0.01)


@pytest.mark.parametrize("height", [0.5, 1, 3, 20])
def test_the_lowest_lobe_over_perfect_ground_is_where_the_image_puts_it(height):
    found = pattern(model(ground=Ground(height=height)))
    assert found.elevation_deg == pytest.approx(math.degrees(math.asin(0.25 / height)), rel=0.05)
    assert found.gain_dbi == pytest.approx(2.15 + 6.02, abs=0.35)
    assert max(found.h_plane_dbi[91:]) == -100


def test_an_upright_antenna_swaps_the_planes_and_soil_lifts_its_lobe():
    perfect = pattern(model(ground=Ground(height=0.3, polarization="vertical")))
    soil = Ground(height=0.3, polarization="vertical", permittivity=13, conductivity=0.1)
    real = pattern(model(ground=soil))
    assert np.ptp(perfect.h_plane_dbi) == 0
    assert perfect.elevation_deg == 0 < real.elevation_deg
    assert real.gain_dbi < perfect.gain_dbi - 3


@pytest.mark.parametrize("method", METHODS)
def test_gain_falls_by_the_efficiency(method):
    lossy = solved(model(method, conductivity=1e5), pattern=True)
    drop = lossy.samples.patterns[0].gain_dbi - pattern(model(method)).gain_dbi
    assert lossy.efficiency[0] < 0.95
    assert drop == pytest.approx(10 * math.log10(lossy.efficiency[0]), abs=0.02)


@pytest.mark.parametrize("height", [0.1, 0.25])
def test_a_lobe_at_the_zenith_is_cut_along_the_wire(height):
    """Balanis, sections 4.6 and 4.7.5: a half-wave dipole's pattern times its image's factor."""
    ground = {"type": "perfect", "height": f"{height} wl"}
    sizes = {"length": "0.48 wl", "spacing": "0.005 wl", "diameter": "0.0005 wl"}
    result = foldipole.analyze(**sizes, ground=ground, frequency="14 MHz", pattern=True)
    point = result.document["points"][0]
    pattern = point["pattern"]
    assert pattern["tilted_cut"]
    lobe = math.radians(pattern["elevation_deg"])
    for step in range(-35, 36):
        angle = math.radians(step * pattern["step_deg"])
        element = math.cos(math.pi / 2 * math.sin(angle)) / math.cos(angle)
        phase = 2 * math.pi * height * math.sin(lobe)
        expected = 20 * math.log10(element * math.sin(phase * math.cos(angle)) / math.sin(phase))
        assert pattern["e_plane_dbi"][step] - point["gain_dbi"] == pytest.approx(expected, abs=0.2)
    assert set(pattern["e_plane_dbi"][46:135]) == {-100}
    assert 50 < pattern["e_plane_beamwidth_deg"] < 80
