"""An answer as Python users want it: arrays, tables, plots and files."""

import math
import os
import warnings
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Generic, Self, TypeVar, overload

import numpy as np
from numpy.typing import NDArray

from foldipole.display import notation, report, tables
from foldipole.errors import FoldipoleWarning, InputError
from foldipole.sources import DocumentSource, source_of, swept_for_overlay
from foldipole_formats.names import ExportFormat
from foldipole_models.results.antenna_document import AntennaDocument
from foldipole_models.results.build_documents import BuildDocument
from foldipole_models.results.columns import FEED_COLUMNS, POINT_COLUMNS, PointColumn
from foldipole_models.results.documents import (
    ComparisonDocument,
    CurrentsDocument,
    ResultDocument,
    SweepDocument,
    TuningDocument,
    reference_of,
)
from foldipole_models.results.feed_documents import StageDocument, SuggestionDocument
from foldipole_models.schema import units
from foldipole_physics.method_names import Deck, MethodName
from foldipole_physics.warning import ResultWarning

if TYPE_CHECKING:
    import pandas as pd
    import skrf
    from matplotlib.figure import Figure

    from foldipole_formats.touchstone.overlay import OverlayDocument
    from foldipole_physics.steps import Step

ROWS_SHOWN = 12

FilePath = str | os.PathLike[str]
Scalar = TypeVar("Scalar", bound=np.generic)

_NO_MODE = complex(math.nan, math.nan)


class _Column(Generic[Scalar]):
    """One field of every point as a read-only array, built when it is first asked for."""

    def __init__(self, dtype: type[Scalar]) -> None:
        self._dtype = dtype

    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    @overload
    def __get__(self, result: None, owner: type) -> Self: ...
    @overload
    def __get__(self, result: "Result", owner: type) -> NDArray[Scalar]: ...
    def __get__(self, result: "Result | None", owner: type) -> Self | NDArray[Scalar]:
        if result is None:
            return self
        if self._name in FEED_COLUMNS and not result.feed:
            is_loss = self._name == "feed_loss_db"
            return np.asarray(np.zeros(len(result.z_in)) if is_loss else result.z_in, self._dtype)
        column = (POINT_COLUMNS | FEED_COLUMNS).get(self._name, PointColumn(is_complex=False))
        null = _NO_MODE if column.modal and result.step_up_ratio is None else column.null
        values = result._source.values(self._name)
        if isinstance(values, list):
            array = np.array([null if value is None else value for value in values], self._dtype)
        else:
            array = np.where(np.isfinite(values), values, null)
        array.flags.writeable = False
        vars(result)[self._name] = array
        return array


class Result:
    """One antenna's answer. Arrays have an entry for each frequency, in the order asked.

    A pole is infinite. What does not exist is NaN: the modes of `full_wire`, the gain without
    `gain` or `pattern`, a model error outside the calibrated range. `document` is the JSON.

    `z_in` is the antenna's own. `z_feed`, Γ and the VSWR are at the radio's end of any feed.
    """

    frequency_hz = _Column(np.float64)
    z_in = _Column(np.complex128)
    y_in = _Column(np.complex128)
    i_in = _Column(np.complex128)
    z_line = _Column(np.complex128)
    z_antenna = _Column(np.complex128)
    z_in_approx = _Column(np.complex128)
    y_line = _Column(np.complex128)
    y_antenna = _Column(np.complex128)
    i_line = _Column(np.complex128)
    i_antenna = _Column(np.complex128)
    z_feed = _Column(np.complex128)
    feed_loss_db = _Column(np.float64)
    gamma = _Column(np.complex128)
    vswr = _Column(np.float64)
    return_loss_db = _Column(np.float64)
    efficiency = _Column(np.float64)
    model_error = _Column(np.float64)
    gain_dbi = _Column(np.float64)
    front_to_back_db = _Column(np.float64)
    interpolated = _Column(np.bool_)

    def __init__(
        self, document: ResultDocument | DocumentSource, *, label: str | None = None
    ) -> None:
        self._source = document if isinstance(document, DocumentSource) else source_of(document)
        self.label = label

    @property
    def document(self) -> ResultDocument:
        return self._source.document

    @property
    def z_sources(self) -> NDArray[np.complex128]:
        """The impedance at each source: a row for each frequency, whose first entry is `z_in`."""
        rows = (point.get("z_sources", [point["z_in"]]) for point in self.document["points"])
        return np.array(
            [[complex(z["re"], z["im"]) if z else math.inf for z in row] for row in rows],
            np.complex128,
        )

    @property
    def currents(self) -> CurrentsDocument | None:
        """The wires and the current in each segment, if the request asked for `currents`."""
        return self._source.outline.get("currents")

    @property
    def id(self) -> str:
        return self._source.outline["id"]

    @property
    def method(self) -> MethodName:
        return self._source.outline["method"]

    @property
    def antenna(self) -> AntennaDocument:
        """In SI, after any tuning. It is valid as a request's `antenna`."""
        return self._source.outline["antenna"]

    @property
    def reference_impedance_ohm(self) -> float:
        return self._source.outline["reference_impedance_ohm"]

    @property
    def reference_impedance(self) -> complex:
        """In Ω, with its reactance. `reference_impedance_ohm` is the real part."""
        return reference_of(self._source.outline)

    @property
    def feed(self) -> list[StageDocument]:
        """In SI, as chosen if it was `auto`. It is valid as a request's `feed`."""
        return self._source.outline.get("feed", [])

    @property
    def suggested_feeds(self) -> list[SuggestionDocument]:
        """For a mismatched antenna, feeds that would match it, the simplest first."""
        return self._source.outline.get("suggested_feeds", [])

    @property
    def build(self) -> BuildDocument | None:
        """What to cut and bend, and how closely, in SI."""
        return self._source.outline.get("build")

    @property
    def line_impedance_ohm(self) -> float | None:
        return self._source.outline["line_impedance_ohm"]

    @property
    def equivalent_radius_m(self) -> float | None:
        return self._source.outline["equivalent_radius_m"]

    @property
    def step_up_ratio(self) -> float | None:
        return self._source.outline["step_up_ratio"]

    @property
    def warnings(self) -> list[ResultWarning]:
        return self._source.outline["warnings"]

    @property
    def sweep(self) -> SweepDocument | None:
        """The resonances, best match and bandwidth, if there are several frequencies."""
        return self._source.outline["sweep"]

    @property
    def tuning(self) -> TuningDocument | None:
        return self._source.outline["tuning"]

    @property
    def comparison(self) -> list[ComparisonDocument] | None:
        return self._source.outline["comparison"]

    def steps(self, frequency: float | str | None = None) -> "list[Step]":
        """The derivation, at the point nearest to `frequency` or else at the middle one."""
        from foldipole_models.results.derivation import derive

        return derive(self.document, nearest_point(self, frequency))

    def build_sheet(self, *, imperial: bool = False) -> str:
        """The build sheet as text, in millimetres or in feet and inches."""
        sheet = report.sheet_tables(self._source.outline, imperial=imperial)
        return "\n".join(tables.as_lines(sheet))

    def to_dataframe(self) -> "pd.DataFrame":
        """A row for each frequency."""
        from foldipole.display.frames import result_frame

        return result_frame(self.document)

    def to_network(self) -> "skrf.Network":
        """A one-port on the reference impedance, with ascending frequencies and no repeats."""
        import skrf

        frequencies, rows = np.unique(self.frequency_hz, return_index=True)
        return skrf.Network(
            frequency=skrf.Frequency.from_f(frequencies, unit="Hz"),
            s=self.gamma[rows].reshape(-1, 1, 1),
            z0=self.reference_impedance,
            s_def="power",
            name=self.label or "folded dipole",
        )

    def overlay(self, measured: FilePath, *, imperial: bool = False) -> "OverlayDocument":
        """A Touchstone file, measured at the radio's end, with the shift and the length to trim."""
        from foldipole.files import read_measurement
        from foldipole_formats.touchstone.overlay import overlay

        measurement = read_measurement(measured)
        document = swept_for_overlay(self.document, measurement["frequencies_hz"])
        return overlay(document, measurement, imperial=imperial)

    def plot(
        self,
        path: FilePath | None = None,
        *,
        measured: FilePath | None = None,
        pattern: bool = True,
        wires: bool | None = None,
        frequency: float | str | None = None,
        imperial: bool = False,
    ) -> "Figure":
        """Draw R and X, the VSWR, a Smith chart and the pattern, into `path` or for pyplot.

        The pattern is that at `frequency`, chosen as for `steps`. If the result holds none, one
        solve in this process gives it; `pattern=False` leaves it out. `wires=True` adds the wires
        with their currents, which an antenna as drawn has by default.
        """
        from foldipole.display.plots import draw

        overlay = None if measured is None else self.overlay(measured, imperial=imperial)
        wires = "wires" in self.antenna if wires is None else wires
        file, at = (
            None if path is None else Path(path),
            nearest_point(self, frequency if pattern or wires else None),
        )
        return draw(self.document, self.label, file, overlay, at, pattern=pattern, wires=wires)

    def export(
        self,
        format: ExportFormat,
        *,
        deck: Deck | None = None,
        imperial: bool = False,
    ) -> bytes:
        """The content of a file. A NEC `deck` holds the equivalent dipole or the whole loop.

        `html` is the build sheet to print, which is in feet and inches if `imperial`.
        """
        from foldipole_formats.exporting import export_result

        return export_result(
            self.document, format, deck=deck, label=self.label, imperial=imperial
        ).content

    def save(self, path: FilePath, *, deck: Deck | None = None, imperial: bool = False) -> None:
        """Export to a file in the format that its name ends in."""
        from foldipole.files import export_format

        Path(path).write_bytes(self.export(export_format(Path(path)), deck=deck, imperial=imperial))

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Result) and self.document == other.document

    def __repr__(self) -> str:
        alerts = [tables.inert(f"WARNING: {warning['message']}") for warning in self.warnings]
        return "\n".join([*tables.as_lines(self._tables), *[""] * bool(alerts), *alerts])

    def _repr_html_(self) -> str:
        from html import escape

        style = "border-left:4px solid #d55e00;padding:0.4em 0.8em;background:#d55e0022"
        alerts = (
            f'<p style="{style}"><strong>Warning:</strong> {escape(warning["message"])}</p>'
            for warning in self.warnings
        )
        return "".join(alerts) + tables.as_html(self._tables)

    @property
    def _tables(self) -> list[tables.Table]:
        return report.describe(self.document, self.label, rows_shown=ROWS_SHOWN)


def plot_together(results: Iterable[Result | None], path: FilePath | None = None) -> "Figure":
    """Draw several results on the same plots, into `path` or for pyplot.

    Sweeps are drawn against frequency, and a grid at one frequency against the size that it varies.
    """
    from foldipole.display.batch_plot import draw_together
    from foldipole.display.curves import Entry

    entries = [Entry(n, one.label, one.document) for n, one in enumerate(results) if one]
    return draw_together(entries, None if path is None else Path(path))


def nearest_point(result: Result, frequency: float | str | None) -> int:
    if frequency is None:
        return len(result.document["points"]) // 2
    try:
        hertz = units.parse_frequency(frequency if isinstance(frequency, str) else float(frequency))
    except ValueError as error:
        raise InputError.at("frequency", str(error)) from None
    low, high = result.frequency_hz.min(), result.frequency_hz.max()
    if not 0.999 * low <= hertz <= 1.001 * high:
        span = " to ".join(map(notation.frequency, dict.fromkeys((low, high))))
        raise InputError.at(
            "frequency", f"{notation.frequency(hertz)} is outside this result, which covers {span}"
        )
    return int(np.abs(result.frequency_hz - hertz).argmin())


def announce_warnings(result: Result) -> Result:
    """Issue the result's warnings at the line that called our caller."""
    for warning in result.warnings:
        warnings.warn(f"{warning['message']} [{warning['code']}]", FoldipoleWarning, stacklevel=3)
    return result
