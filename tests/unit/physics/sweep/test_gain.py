"""The gain without the cuts, against the pattern from a solve at each frequency."""

import numpy as np
import pytest

import foldipole
from foldipole_models.results.antenna_document import antenna_document
from support.references import ONE_METRE, nbs_yagis

pytestmark = pytest.mark.filterwarnings("ignore::foldipole.FoldipoleWarning")

SHORT, LONG = (antenna_document(antenna) for antenna, _ in nbs_yagis())
LOOP = {"length": 0.47, "spacing": 0.01, "radius": 0.0005}
UPRIGHT = {"height": 0.6, "type": "good", "polarization": "vertical"}
CASES = {
    "long Yagi": (LONG, "textbook", 0.07),
    "lossy Yagi": (SHORT | {"material": 1e5, "fold": "fed_back"}, "full_wire", 0.1),
    "in a medium": (SHORT | {"medium_permittivity": 1.1}, "corrected", 0.1),
    "terminated": (LOOP | {"load": {"resistance": 390}}, "corrected", 0.5),
    "V": (LOOP | {"apex_angle": 100}, "galerkin", 0.2),
    "Yagi over soil": (SHORT | {"ground": {"height": 1.2, "type": "average"}}, "textbook", 0.04),
    "upright": (LOOP | {"ground": UPRIGHT}, "corrected", 0.3),
    "two wavelengths up": (LOOP | {"ground": {"height": 2, "type": "perfect"}}, "textbook", 0.2),
}


def band(reach, points):
    return np.linspace(1 - reach, 1 + reach, points) * ONE_METRE


@pytest.mark.parametrize("name", CASES)
@pytest.mark.slow
def test_a_sweep_interpolates_the_gain_to_within_two_hundredths_of_a_decibel(name):
    antenna, method, reach = CASES[name]
    swept = foldipole.analyze(antenna=antenna, method=method, frequency=band(reach, 241), gain=True)
    rows = np.flatnonzero(swept.interpolated)[::15]
    direct = foldipole.analyze(
        antenna=antenna, method=method, frequency=swept.frequency_hz[rows], pattern=True
    )
    assert swept.document["solver"]["nec_solves"] <= 45
    assert swept.gain_dbi[rows] == pytest.approx(direct.gain_dbi, abs=0.02)
    assert swept.front_to_back_db[rows] == pytest.approx(direct.front_to_back_db, abs=0.1)
    assert swept.z_in[rows] == pytest.approx(direct.z_in, rel=1e-4)
    assert "pattern" not in swept.document["points"][0]


@pytest.mark.parametrize("ground", [None, {"type": "perfect", "height": 0.7}])
@pytest.mark.slow
def test_wires_as_drawn_are_followed_as_their_beam_turns_round(ground):
    # The second wire directs towards +y below its resonance, and reflects above it.
    wires = [
        {"start": [-0.235, y, 0], "end": [0.235, y, 0], "radius": 0.001, "segments": 9}
        for y in (0, 0.12)
    ]
    antenna = {"wires": wires, "sources": [{"wire": 1}], "ground": ground}
    request = {"antenna": antenna, "method": "full_wire", "frequency": band(0.1, 121)}
    swept = foldipole.analyze(request, gain=True)
    direct = foldipole.analyze(request, frequency=swept.frequency_hz[::3], pattern=True)
    assert {point["pattern"]["azimuth_deg"] for point in direct.document["points"]} >= {90, 270}
    assert swept.interpolated[::3].sum() >= 8
    assert swept.gain_dbi[::3] == pytest.approx(direct.gain_dbi, abs=0.02)
    assert swept.front_to_back_db[::3] == pytest.approx(direct.front_to_back_db, abs=0.1)


def test_it_is_in_the_table_the_frame_the_csv_and_the_plot(tmp_path):
    result = foldipole.analyze(antenna=SHORT, frequency=band(0.02, 5), gain=True)
    assert "Gain (dBi)" in repr(result)
    assert result.to_dataframe()["gain_dbi"].tolist() == result.gain_dbi.tolist()
    assert b"front_to_back_db" in result.export("csv")
    figure = result.plot(tmp_path / "gain.png", pattern=False)
    (line,) = next(axes for axes in figure.axes if "Gain" in axes.get_title()).lines
    assert line.get_ydata().tolist() == result.gain_dbi.tolist()
