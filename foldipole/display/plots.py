"""A result as a figure: impedance, VSWR, Smith chart, pattern and wires."""

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import cycle
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.gridspec import SubplotSpec

from foldipole.display import notation, report
from foldipole.display.figures import (
    check_plot_name,
    new_figure,
    number_axis,
    save_figure,
    vswr_axis,
)
from foldipole.display.palette import BLUE, GREEN, GRID, INK, PINK, RED
from foldipole.display.round_plots import draw_pattern, draw_smith_grid
from foldipole.display.tables import inert
from foldipole.display.wire_plot import draw_wires
from foldipole.errors import FoldipoleError
from foldipole.sources import solve_here
from foldipole_formats.result_parts import ascending_points, drawn_counts
from foldipole_models.results.antenna_document import AntennaDocument
from foldipole_models.results.currents_document import currents_document
from foldipole_models.results.documents import (
    CurrentsDocument,
    PointDocument,
    ResultDocument,
    reference_of,
    seen_impedance,
)
from foldipole_models.results.feed_documents import feed_from_document
from foldipole_models.results.records import model_of
from foldipole_models.schema.conversion import is_drawn
from foldipole_models.schema.views import View
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.feed import match
from foldipole_physics.feed.wording import describe_feed
from foldipole_physics.methods.currents import solve_currents
from foldipole_physics.problem import Problem

if TYPE_CHECKING:
    from foldipole_formats.touchstone.overlay import OverlayDocument

_RIVAL_STYLES = ((GREEN, "-."), (PINK, ":"), ("#e69f00", (0, (7, 2))))


@dataclass(frozen=True, slots=True)
class _Trace:
    """Impedances at ascending frequencies, and how their lines look."""

    name: str
    frequencies: Reals
    z: Complexes
    colour: str
    dashes: Any = "-"

    @property
    def style(self) -> dict[str, Any]:
        return {"linestyle": self.dashes, "marker": "o" if len(self.z) < 8 else "", "markersize": 5}


def draw(
    result: ResultDocument,
    label: str | None,
    path: Path | None,
    overlay: "OverlayDocument | None",
    at: int,
    *,
    pattern: bool,
    wires: bool,
) -> Figure:
    """Save the figure to `path`; without one, leave it to pyplot, which notebooks show.

    The pattern and the wires' currents are those of the point `at`.
    """
    if path:
        check_plot_name(path)
    traces = _traces(result, overlay)
    gains = len(traces[0].z) > 1 and "gain_dbi" in result["points"][0]
    figure, places = _layout(3 + pattern + gains + wires, managed=path is None)
    impedance, vswr, smith = (figure.add_subplot(next(places)) for _ in range(3))
    reference = reference_of(result)
    if any(len(trace.z) > 1 for trace in traces):
        _draw_impedance(impedance, traces)
        _draw_vswr(vswr, traces, reference)
    else:
        _draw_bars(impedance, traces, reference)
        _draw_feeders(vswr, traces, reference)
    if "feed" in result:
        impedance.set_title(impedance.get_title().replace("Input impedance", "At the radio"))
    _draw_smith(smith, traces, reference)
    if pattern:
        with _or_why_not(figure, place := next(places), "pattern"):
            draw_pattern(figure, place, _point_with_pattern(result, at), result["antenna"])
    if gains:
        _draw_gain(figure.add_subplot(next(places)), result, traces)
    if wires:
        with _or_why_not(figure, place := next(places), "wires"):
            over_ground = "ground" in result["antenna"]
            draw_wires(figure, place, _currents(result, at), over_ground=over_ground)
    _draw_captions(figure, result, label, overlay)
    if path:
        save_figure(figure, path)
    return figure


def _layout(panels: int, *, managed: bool) -> tuple[Figure, Iterator[SubplotSpec]]:
    """Three panels stand in a row, and four in a square. Any more share a third column."""
    if panels == 3:
        figure = new_figure((13, 4.8), managed=managed)
        grid = figure.add_gridspec(1, 3)
        return figure, (grid[column] for column in range(3))
    figure = new_figure((11 if panels == 4 else 16.5, 8.6), managed=managed)
    grid = figure.add_gridspec(2, 2 + (panels > 4))
    rest = [grid[:, -1]] if panels == 5 else [grid[0, -1], grid[1, -1]]
    return figure, iter([grid[0, 0], grid[0, 1], grid[1, 0], grid[1, 1], *rest])


def _traces(result: ResultDocument, overlay: "OverlayDocument | None") -> list[_Trace]:
    """The result's own first."""

    def trace(name: str, points: list[Any], colour: str, dashes: Any = "-") -> _Trace:
        frequencies, rows = np.unique([p["frequency_hz"] for p in points], return_index=True)
        z = [complex(z["re"], z["im"]) if z else np.nan for z in map(seen_impedance, points)]
        return _Trace(name, frequencies, np.array(z, complex)[rows], colour, dashes)

    traces = [trace(result["method"], result["points"], BLUE)]
    others = [
        c for c in result["comparison"] or [] if c["points"] and c["method"] != result["method"]
    ]
    for compared, (colour, dashes) in zip(others, cycle(_RIVAL_STYLES)):
        traces.append(trace(compared["method"], compared["points"], colour, dashes))
    if overlay:
        traces.append(trace("measured", overlay["points"], "black", "--"))
    return traces


def _frequency_axis(axes: Axes, traces: list[_Trace]) -> float:
    """Label the axis, and return the hertz in its unit."""
    size, unit = notation.frequency_unit(traces[0].frequencies[-1])
    number_axis(axes, f"Frequency ({unit})")
    return size


def _draw_impedance(axes: Axes, traces: list[_Trace]) -> None:
    size = _frequency_axis(axes, traces)
    axes.axhline(0, color=INK, linewidth=0.8)
    for trace in traces:
        name = f", {trace.name}" * (len(traces) > 1)
        for part, values, colour in (("R", trace.z.real, BLUE), ("X", trace.z.imag, RED)):
            axes.plot(
                trace.frequencies / size, values, color=colour, label=part + name, **trace.style
            )
    # A parallel resonance's peak would flatten the rest.
    limit = 10 * float(np.median(np.abs(traces[0].z)))
    low, high = axes.get_ylim()
    if limit and len(traces[0].z) > 8:
        axes.set_ylim(max(low, -limit), min(high, limit))
    axes.set(title="Input impedance", ylabel="R and X (Ω)")
    axes.legend(fontsize="small", ncols=1 + (len(traces) > 3))


def _draw_vswr(axes: Axes, traces: list[_Trace], reference: complex) -> None:
    size = _frequency_axis(axes, traces)
    for trace in traces:
        axes.plot(
            trace.frequencies / size,
            # A badly calibrated measurement can have a negative resistance, which has no VSWR.
            np.where(trace.z.real > 0, match.vswr(trace.z, reference), np.nan),
            color=trace.colour,
            label=trace.name,
            **trace.style,
        )
    best = float(match.vswr(traces[0].z, reference).min())
    vswr_axis(axes, best)
    axes.set_title(f"VSWR on {notation.reference(reference)}")
    if len(traces) > 1:
        axes.legend(fontsize="small")


def _draw_gain(axes: Axes, result: ResultDocument, traces: list[_Trace]) -> None:
    frequencies, points = (
        traces[0].frequencies / _frequency_axis(axes, traces),
        ascending_points(result),
    )
    for own, name, label, colour in (
        (axes, "gain_dbi", "Forward gain (dBi)", BLUE),
        (axes.twinx(), "front_to_back_db", "Front to back (dB)", RED),
    ):
        values = np.array([point.get(name) for point in points], dtype=float)
        own.plot(frequencies, values, color=colour, **traces[0].style)
        own.set_ylabel(label, color=colour)
        # A lone loop's front and back are equal, and its gain nearly level.
        low, high = own.get_ylim()
        margin = max(1 - (high - low), 0) / 2
        own.set_ylim(low - margin, high + margin)
    axes.set_title("Gain across the band")


def _draw_bars(axes: Axes, traces: list[_Trace], reference: complex) -> None:
    places, z = np.arange(len(traces)), np.array([trace.z[0] for trace in traces])
    for shift, part, values, colour in ((-0.2, "R", z.real, BLUE), (0.2, "X", z.imag, RED)):
        bars = axes.bar(places + shift, values, 0.36, color=colour, label=part)
        axes.bar_label(bars, [notation.fixed(value, 1) for value in values], padding=2)
    axes.axhline(0, color=INK, linewidth=0.8)
    axes.axhline(
        reference.real, color=INK, linestyle=":", label=f"Zref = {notation.reference(reference)}"
    )
    axes.set_xticks(places, [trace.name for trace in traces])
    axes.use_sticky_edges = False
    axes.margins(y=0.12)
    low, high = axes.get_ylim()
    axes.set_ylim(low, high + 0.12 * (high - low))  # room for the legend
    frequency = notation.frequency(traces[0].frequencies[0])
    axes.set(
        title=f"Input impedance at {frequency}",
        ylabel="R and X (Ω)",
        xlim=(-0.9, len(traces) - 0.1),
    )
    axes.legend(fontsize="small", ncols=3, loc="upper center")


def _draw_feeders(axes: Axes, traces: list[_Trace], reference: complex) -> None:
    """One frequency has no band to show, so show how it would match other feed lines."""
    ohms = reference.real
    feeders = np.geomspace(min(ohms / 1.5, 35), max(ohms * 1.5, 900), 200)
    for trace in traces:
        ratios = [match.vswr(trace.z, complex(feeder, reference.imag))[0] for feeder in feeders]
        axes.plot(feeders, ratios, color=trace.colour, linestyle=trace.dashes, label=trace.name)
    own = float(match.vswr(traces[0].z, reference)[0])
    axes.plot(ohms, own, "o", color=BLUE)
    axes.set(
        title=f"VSWR {notation.fixed(own)} on {notation.reference(reference)}",
        xscale="log",
        xlabel="Impedance of the feed line (Ω)",
    )
    if 20 <= ohms <= 2000:
        usual = (50, 75, 100, 200, 300, 450, 600)
        axes.set_xticks(usual, map(str, usual), fontsize="small")
        axes.minorticks_off()
    axes.grid(color=GRID)
    vswr_axis(axes, own)
    if len(traces) > 1:
        axes.legend(fontsize="small")


def _draw_smith(axes: Axes, traces: list[_Trace], reference: complex) -> None:
    draw_smith_grid(axes, reference, notation.reference(reference))
    for trace in traces:
        gamma = match.reflection(trace.z, reference)
        axes.plot(gamma.real, gamma.imag, color=trace.colour, label=trace.name, **trace.style)
    own = traces[0]
    gamma = match.reflection(own.z, reference)
    for end in {0, len(gamma) - 1}:
        place = (gamma[end].real, gamma[end].imag)
        upper = gamma[end].imag >= gamma[-1 - end].imag
        axes.plot(*place, "o", color=own.colour, markersize=5)
        axes.annotate(
            notation.frequency(own.frequencies[end], 6),
            place,
            xytext=(0, 8 if upper and len(gamma) > 1 else -14),
            textcoords="offset points",
            ha="center",
            color=own.colour,
            fontsize="small",
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 1},
        )


@contextmanager
def _or_why_not(figure: Figure, place: SubplotSpec, what: str) -> Iterator[None]:
    try:
        yield
    except FoldipoleError as error:
        axes = figure.add_subplot(place)
        axes.text(0.5, 0.5, textwrap.fill(f"No {what}: {error}", 50), ha="center", va="center")
        axes.set_axis_off()


def _point_with_pattern(result: ResultDocument, index: int) -> PointDocument:
    point = result["points"][index]
    if "pattern" in point:
        return point
    problem = Problem(model=model_of(result), frequencies=(point["frequency_hz"],), pattern=True)
    return solve_here(problem, View()).document["points"][0]


def _currents(result: ResultDocument, index: int) -> CurrentsDocument:
    frequency, held = result["points"][index]["frequency_hz"], result.get("currents")
    if held and held["frequency_hz"] == frequency:
        return held
    return currents_document(solve_currents(model_of(result), frequency))


def _antenna_caption(antenna: AntennaDocument) -> str:
    if is_drawn(antenna):
        return f"As drawn: {drawn_counts(antenna)}"
    sizes = {"length": antenna["length"], "spacing": antenna["spacing"]}
    sizes |= (
        {"strip": antenna["width"]} if "width" in antenna else {"diameter": 2 * antenna["radius"]}
    )
    title = "Folded dipole: " + ", ".join(f"{k} {notation.length(v)}" for k, v in sizes.items())
    if count := len(antenna.get("elements", [])):
        title += f", {count} parasitic element{'s' * (count > 1)}"
    return title


def _draw_captions(
    figure: Figure, result: ResultDocument, label: str | None, overlay: "OverlayDocument | None"
) -> None:
    title = f"{_antenna_caption(result['antenna'])} ({result['method']})"
    if label:
        title = f"{textwrap.shorten(inert(label), 100, placeholder='…')}\n{title}"
    if "feed" in result:
        feed = describe_feed(feed_from_document(result["feed"]))
        title += f"\nFeed: {textwrap.shorten(feed, 120, placeholder='…')}"
    if overlay:
        title += f"\nShift of the measured resonance: {report.shift(overlay)}"
        if trim := overlay.get("trim"):
            title += f". {trim['message'].partition('. ')[0]}"
    figure.suptitle(title, parse_math=False, usetex=False)
    if result["warnings"]:
        lines = (textwrap.fill(f"Warning: {w['message']}", 150) for w in result["warnings"])
        figure.supxlabel("\n".join(lines), color=RED, fontsize="small", parse_math=False)
