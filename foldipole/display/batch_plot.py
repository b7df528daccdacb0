"""Several results on the same plots."""

import textwrap
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from foldipole.display import notation
from foldipole.display.curves import Chart, Curve, Entry, chart_of
from foldipole.display.figures import (
    check_plot_name,
    new_figure,
    number_axis,
    save_figure,
    vswr_axis,
)
from foldipole.display.palette import DISTINCT, RED
from foldipole.display.round_plots import draw_smith_grid
from foldipole.display.summaries import counted_warnings
from foldipole.errors import InputError
from foldipole_models.results.documents import PointDocument, reference_of, seen_impedance

Reader = Callable[[PointDocument], float | None]

_MOST_NAMED = 12
_MOST_MARKED = 25


def draw_together(entries: Sequence[Entry], path: Path | None) -> Figure:
    """Save the figure to `path`; without one, leave it to pyplot."""
    if path:
        check_plot_name(path)
    if not entries:
        raise InputError.at("results", "holds no result to plot")
    chart, results = chart_of(entries), [entry.result for entry in entries]
    references = {reference_of(result) for result in results}
    common = references.pop() if len(references) == 1 else None
    against = "each one's own reference" if common is None else notation.reference(common)
    has_gain = any("gain_dbi" in result["points"][0] for result in results)
    figure = new_figure((16 if has_gain else 11, 8.6), managed=path is None)
    panels = figure.subplots(2, 2 + has_gain)
    where = " at the radio" * any("feed" in result for result in results)
    _draw_values(panels[0, 0], chart, f"Resistance{where}", "R (Ω)", _part("re"))
    _draw_values(panels[0, 1], chart, f"Reactance{where}", "X (Ω)", _part("im"))
    _draw_values(panels[1, 0], chart, f"VSWR on {against}", "VSWR", lambda point: point["vswr"])
    bests = (min(point["vswr"] or np.inf for point in curve.points) for curve in chart.curves)
    vswr_axis(panels[1, 0], max(bests))
    _draw_smith(panels[1, 1], chart, common, against)
    if has_gain:
        _draw_values(panels[0, 2], chart, "Forward gain", "dBi", lambda p: p.get("gain_dbi"))
        _draw_values(
            panels[1, 2], chart, "Front to back", "dB", lambda p: p.get("front_to_back_db")
        )
    _draw_legend(figure, panels[0, 0], chart)
    _draw_captions(figure, entries)
    if path:
        save_figure(figure, path)
    return figure


def _part(name: Any) -> Reader:
    def read(point: PointDocument) -> float | None:
        z: Any = seen_impedance(point)
        return z[name] if z else None

    return read


def _styled(chart: Chart) -> list[tuple[Curve, dict[str, Any]]]:
    """A few curves get colours that are easy to tell apart, and many get a scale."""
    count = len(chart.curves)
    colours = (
        DISTINCT if count <= len(DISTINCT) else colormaps["viridis"](np.linspace(0, 0.9, count))
    )
    return [
        (curve, {"color": colour, "marker": "o" * (len(curve.x) <= _MOST_MARKED), "markersize": 5})
        for curve, colour in zip(chart.curves, colours, strict=False)
    ]


def _draw_values(axes: Axes, chart: Chart, title: str, unit: str, read: Reader) -> None:
    for curve, style in _styled(chart):
        axes.plot(curve.x, np.array(list(map(read, curve.points)), float), **style)
    number_axis(axes, chart.axis or "Job")
    if chart.axis is None:
        axes.xaxis.set_major_locator(MaxNLocator(integer=True))
        axes.margins(x=0.1)
    axes.ticklabel_format(axis="y", useOffset=False)
    axes.set(title=title, ylabel=unit)


def _draw_smith(axes: Axes, chart: Chart, reference: complex | None, against: str) -> None:
    draw_smith_grid(axes, reference or 1, against)
    for curve, style in _styled(chart):
        gamma = [point["gamma"] for point in curve.points]
        axes.plot([one["re"] for one in gamma], [one["im"] for one in gamma], **style)


def _draw_legend(figure: Figure, axes: Axes, chart: Chart) -> None:
    count = len(chart.curves)
    named = np.unique(np.linspace(0, count - 1, min(count, _MOST_NAMED)).round().astype(int))
    names = [chart.curves[index].name for index in named]
    if not any(names):
        return
    title = f"{len(named)} of {count:,}" if count > len(named) else None
    lines = [axes.lines[index] for index in named]
    wrapped = [textwrap.fill(name, 28) for name in names]
    legend = figure.legend(
        lines, wrapped, loc="outside right center", fontsize="small", title=title
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def _draw_captions(figure: Figure, entries: Sequence[Entry]) -> None:
    methods = ", ".join(dict.fromkeys(entry.result["method"] for entry in entries))
    frequencies = {p["frequency_hz"] for entry in entries for p in entry.result["points"][:2]}
    at = f" at {notation.frequency(frequencies.pop())}" if len(frequencies) == 1 else ""
    figure.suptitle(f"{len(entries):,} antenna{'s' * (len(entries) > 1)}{at} ({methods})")
    if counted := counted_warnings(entry.result["warnings"] for entry in entries):
        figure.supxlabel(f"Some have warnings: {counted}", color=RED, fontsize="small")
