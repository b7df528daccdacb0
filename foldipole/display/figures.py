"""What every figure shares: making it, its common axes, and saving it."""

import math
import warnings
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.backend_bases import FigureCanvasBase
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.ticker import MaxNLocator

from foldipole.display.palette import GREEN, GRID
from foldipole.errors import InputError

_HIGHEST_VSWR = 10.0


def check_plot_name(path: Path) -> None:
    if path.suffix.lower().removeprefix(".") not in FigureCanvasBase.get_supported_filetypes():
        raise InputError.at(path.name, "a plot's name must end in .png, .svg or .pdf")


def new_figure(size: tuple[float, float], *, managed: bool) -> Figure:
    """One that is `managed` belongs to pyplot, which notebooks show."""
    layout = ConstrainedLayoutEngine(h_pad=0.1, w_pad=0.1)
    if not managed:
        return Figure(figsize=size, layout=layout)
    from matplotlib import pyplot

    return pyplot.figure(figsize=size, layout=layout)


def save_figure(figure: Figure, path: Path) -> None:
    with warnings.catch_warnings():
        # A label in a script that the font lacks is no reason to alarm anyone.
        warnings.filterwarnings("ignore", "Glyph .* missing from font")
        figure.savefig(path, dpi=130)


def number_axis(axes: Axes, label: str) -> None:
    axes.set_xlabel(label)
    axes.ticklabel_format(axis="x", useOffset=False)
    axes.xaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]))
    axes.margins(x=0.02)
    axes.grid(color=GRID)


def vswr_axis(axes: Axes, best: float) -> None:
    ceiling = max(_HIGHEST_VSWR, 3 * best) if math.isfinite(best) else _HIGHEST_VSWR
    axes.set_ylim(1, max(min(axes.get_ylim()[1], ceiling), 2.2))
    axes.axhspan(1, 2, color=GREEN, alpha=0.1, linewidth=0)
    axes.set_ylabel("VSWR")
