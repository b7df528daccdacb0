"""The round panels: a Smith chart's grid, and a pattern's two cuts."""

import math
from typing import Any, cast

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec
from matplotlib.projections.polar import PolarAxes

from foldipole.display import notation
from foldipole.display.cuts import cuts_of
from foldipole.display.palette import BLUE, GREEN, GRID, INK, RED
from foldipole_models.results.antenna_document import AntennaDocument
from foldipole_models.results.documents import PointDocument
from foldipole_physics.arrays import Complexes
from foldipole_physics.feed import match

_PATTERN_RANGE_DB = 30
_SMITH_GRID = (0.2, 0.5, 1, 2, 5)


def draw_smith_grid(axes: Axes, reference: complex, against: str) -> None:
    """The empty chart, whose title names the reference as `against`."""

    def line(z: Complexes, colour: str = GRID) -> None:
        gamma = match.reflection(z, 1.0)
        axes.plot(gamma.real, gamma.imag, color=colour, linewidth=0.8)

    outwards = np.tan(np.linspace(0, math.pi / 2, 200))
    both_ways = np.concatenate([-outwards[::-1], outwards])
    small: dict[str, Any] = {"color": INK, "fontsize": "x-small", "ha": "center"}
    line(outwards + 0j)
    for value in _SMITH_GRID:
        line(value + 1j * (1 + value) * both_ways)
        axes.text(
            (value - 1) / (value + 1), 0.01, f"{value * reference.real:g}", va="bottom", **small
        )
        for sign in (1, -1):
            # A power wave's chart is centred on the reference's conjugate.
            reactance = sign * value * reference.real - reference.imag
            line(outwards + 1j * sign * value)
            rim = 1.1 * (1j * sign * value - 1) / (1j * sign * value + 1)
            axes.text(
                1.06 * rim.real,
                0.98 * rim.imag,
                f"{'−' * (reactance < 0)}j{abs(reactance):g}",
                va="center",
                **small,
            )
    line(1j * both_ways, INK)
    circle = np.exp(1j * np.linspace(0, 2 * math.pi, 100)) / 3
    axes.fill(circle.real, circle.imag, color=GREEN, alpha=0.1, linewidth=0)
    axes.set(aspect="equal", xlim=(-1.2, 1.2), ylim=(-1.15, 1.15))
    axes.set_title(f"Smith chart on {against} (green: VSWR under 2)", fontsize="medium")
    axes.set_axis_off()


def draw_pattern(
    figure: Figure, place: SubplotSpec, point: PointDocument, antenna: AntennaDocument
) -> None:
    polar, pattern = cast(PolarAxes, figure.add_subplot(place, polar=True)), point["pattern"]
    cuts = cuts_of(pattern, antenna)
    gains = np.array([cut.gains for cut in cuts], dtype=float)
    top = 5 * math.ceil((np.nanmax(gains, initial=-100) + 0.3) / 5)
    floor = top - _PATTERN_RANGE_DB
    angles = pattern["step_deg"] * np.arange(gains.shape[1] + 1)
    for cut, dbi, colour in zip(cuts, gains, (BLUE, RED), strict=True):
        radii = np.fmax(np.append(dbi, dbi[0]), floor)
        polar.plot(np.radians(cut.start + angles), radii, color=colour, label=cut.name)
    rings = range(floor + 10, top + 1, 10)
    polar.set_ylim(floor, top)
    polar.set_rgrids(rings, [f"{notation.significant(r)} dBi" for r in rings], angle=116)
    polar.tick_params(labelsize="x-small", labelcolor=INK)
    polar.grid(color=GRID)
    gain = notation.fixed(point["gain_dbi"], 1, absent=notation.UNKNOWN)
    back = notation.decibel_ratio(point["front_to_back_db"], absent=notation.UNKNOWN)
    frequency = notation.frequency(point["frequency_hz"], 6)
    lobe = f"at {pattern['elevation_deg']:.0f}° up" if pattern["elevation_deg"] else "forward (0°)"
    if pattern.get("azimuth_deg"):
        polar.set_xlabel(
            f"Forward is {pattern['azimuth_deg']:.0f}° from +x towards +y", fontsize="small"
        )
    polar.set_title(f"Pattern at {frequency}: {gain} dBi {lobe}, F/B {back} dB", fontsize="medium")
    polar.legend(fontsize="small", loc="lower left", bbox_to_anchor=(0.98, 0))
