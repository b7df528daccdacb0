"""What reports and plots show: digits, the names of cuts, and several answers together."""

import re

import pytest
from click.testing import CliRunner

import foldipole
from foldipole.cli import main

LOOP = {"length": "950 mm", "spacing": "25 mm", "diameter": "6 mm", "frequency": "146 MHz"}
FLAGS = ["analyze", "-l", "950mm", "-s", "25mm", "-d", "6mm", "-f", "146MHz"]


def loop(**changes):
    return foldipole.analyze(**LOOP | changes)


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_digits_stop_at_the_accuracy():
    tuned = loop(tune="resonance")
    assert re.search(r"length of 9\d\d\.\d mm, with \d{3}\.\d Ω", tuned.tuning["message"])
    matched = repr(loop(reference_impedance=loop().z_in[0].conjugate()))
    assert re.search(r"Return loss +> 60 dB", matched)
    assert "1.00125 m" in repr(loop(length="1001.25 mm"))


@pytest.mark.parametrize(
    ("height", "name", "depth_db"),
    # A thin half-wave wire's field at θ from its axis is cos(90° cos θ) / sin θ: −14.1 dB at 14.5°.
    [("0.15 wl", "Side to side, through", None), ("1 wl", "Azimuth,\n14° up", 14.1)],
)
def test_the_cuts_over_ground_are_named_for_what_they_are(height, name, depth_db, tmp_path):
    figure = loop(height=height, ground="perfect", pattern=True).plot(tmp_path / "plot.png")
    (polar,) = (axes for axes in figure.axes if axes.name == "polar")
    first, second = polar.lines
    assert first.get_label().startswith(name)
    assert second.get_label().startswith("Elevation")
    lowest, floor = min(first.get_ydata()), polar.get_ylim()[0]
    assert lowest == pytest.approx(
        max(first.get_ydata()) - depth_db if depth_db else floor, abs=0.5
    )


def test_a_batch_has_its_gain_in_the_table_and_a_plot(tmp_path):
    yagi = ["--element", "-400mm", "1030mm", "6mm", "--gain", "--grid", "length=930mm,950mm"]
    printed = CliRunner().invoke(main, [*FLAGS, *yagi, "--plot", str(tmp_path / "batch.svg")])
    reflector = {"position": "-400 mm", "length": "1030 mm", "diameter": "6 mm"}
    alone = loop(elements=[reflector], gain=True)
    header, *_, last = printed.stdout.splitlines()
    assert re.search(r"Gain \(dBi\) +F/B \(dB\)", header)
    assert re.search(rf"{alone.gain_dbi[0]:.2f} +{alone.front_to_back_db[0]:.1f}", last)
    assert "Forward gain" in (tmp_path / "batch.svg").read_text()


def test_a_grid_is_drawn_along_the_size_that_varies_most(tmp_path):
    results = [loop(length=n, spacing=s) for n in (0.96, 0.92, 0.94) for s in (0.02, 0.03)]
    figure = foldipole.plot_together(results, tmp_path / "grid.png")
    narrow, _ = figure.axes[0].lines
    assert figure.axes[0].get_xlabel() == "Length (mm)"
    assert legend_of(figure) == ["spacing 20 mm", "spacing 30 mm"]
    assert list(narrow.get_xdata()) == pytest.approx([920, 940, 960])
    assert list(narrow.get_ydata()) == [results[n].z_in[0].real for n in (2, 4, 0)]


def test_sweeps_keep_their_labels_as_text_and_their_places(tmp_path):
    band = {"frequency": None, "sweep": ("140 MHz", "150 MHz", 5)}
    results = [loop(**band, label=r"$\\bad{$"), None, loop(**band, length=0.9, feed="4:1")]
    figure = foldipole.plot_together(results, tmp_path / "sweeps.png")
    assert legend_of(figure)[0] == r"#0 $\\bad{$"
    assert legend_of(figure)[1].startswith("#2 length 900 mm")
    assert list(figure.axes[2].lines[1].get_ydata()) == list(results[2].vswr)
