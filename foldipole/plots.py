"""The released name and arguments of `foldipole.display.plots`."""

from pathlib import Path

from matplotlib.figure import Figure

from foldipole.display import plots
from foldipole.display.figures import check_plot_name
from foldipole.result import Result
from foldipole_formats.touchstone.overlay import OverlayDocument

__all__ = ["check_plot_name", "draw"]


def draw(
    result: Result, path: Path | None, overlay: OverlayDocument | None, pattern_at: int | None
) -> Figure:
    pattern = pattern_at is not None
    return plots.draw(
        result.document, result.label, path, overlay, pattern_at or 0, pattern=pattern, wires=False
    )
