"""What a result says, as the tables that people read."""

import cmath
import math
import textwrap
from collections.abc import Iterator, Mapping
from itertools import pairwise, zip_longest
from typing import TYPE_CHECKING, Any

from foldipole.display import notation
from foldipole.display.cuts import cuts_of
from foldipole.display.drawn_tables import drawn_tables
from foldipole.display.tables import Table
from foldipole_formats.result_parts import drawn_counts
from foldipole_formats.sheet.sections import sheet_sections
from foldipole_models.results.antenna_document import AntennaDocument
from foldipole_models.results.documents import (
    ComparisonDocument,
    PointDocument,
    ResultDocument,
    SweepDocument,
    reference_of,
)
from foldipole_models.results.feed_documents import SuggestionDocument, feed_from_document
from foldipole_models.schema.conversion import is_drawn
from foldipole_physics.antenna.fields import fields_of
from foldipole_physics.antenna.kinds import Kind
from foldipole_physics.antenna.records import Antenna, Ground
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.feed.wording import describe_stage

if TYPE_CHECKING:
    from foldipole_formats.touchstone.overlay import OverlayDocument

Fact = tuple[str, str]

_LONGEST_LINE = 72
_UNITS = {
    "conductivity": " S/m",
    "resistance": " Ω",
    "inductance": " H",
    "capacitance": " F",
    "angle": "°",
}


def describe(
    result: ResultDocument,
    label: str | None = None,
    *,
    build: bool = False,
    imperial: bool = False,
    rows_shown: int | None = None,
) -> list[Table]:
    """The antenna first and the answer last, where a long sweep cannot scroll it away.

    A tuned antenna is about to be built, so it gets its build sheet even without `build`.
    """
    points, antenna = result["points"], result["antenna"]
    wavelength = SPEED_OF_LIGHT / points[0]["frequency_hz"] if len(points) == 1 else None
    title = "Wires as drawn" if is_drawn(antenna) else "Folded dipole"
    title += f"{' as tuned' * bool(result['tuning'])}, {result['method']} method"
    title += f": {label}" if label else ""
    tables = [Table(title=title, rows=list(_antenna_facts(antenna, wavelength)))]
    if is_drawn(antenna):
        tables += drawn_tables(antenna)
    if "elements" in antenna:
        tables.append(_element_table(antenna))
    if feed := feed_from_document(result.get("feed", ())):
        stages = [(str(number), describe_stage(stage)) for number, stage in enumerate(feed, 1)]
        tables.append(Table(title="Feed, from the antenna to the radio", rows=stages))
    if result["step_up_ratio"] is not None:
        tables.append(Table(title="Modes", rows=list(_mode_facts(result))))
    if len(points) == 1:
        title = f"At {notation.frequency(points[0]['frequency_hz'])}"
        tables.append(Table(title=title, rows=list(_point_facts(result, points[0]))))
    else:
        tables.append(_sweep_table(result))
    if result["comparison"]:
        tables.append(_comparison_table(result["comparison"], len(points) // 2))
    if result["sweep"]:
        tables.append(Table(title="Band", rows=list(_band_facts(result, result["sweep"]))))
    if tuning := result["tuning"]:
        title = f"Tuning for {tuning['goal']}: {'reached' if tuning['reached'] else 'NOT reached'}"
        tables.append(Table(title=title, rows=[("Outcome", tuning["message"])]))
    if suggestions := result.get("suggested_feeds"):
        tables.append(_suggestion_table(result, suggestions))
    if rows_shown:
        tables = [table.shortened(rows_shown) for table in tables]
    if build or (result["tuning"] and result.get("build")):
        tables += sheet_tables(result, imperial=imperial)
    return tables


def sheet_tables(result: ResultDocument, *, imperial: bool = False) -> list[Table]:
    return [Table(**section) for section in sheet_sections(result, imperial=imperial)]


def overlay_table(overlay: "OverlayDocument") -> Table:
    kind = "best match" if overlay["basis"] == "best_match" else "resonance"
    found = {
        f"Predicted {kind}": overlay["predicted_resonance_hz"],
        f"Measured {kind}": overlay["measured_resonance_hz"],
    }
    rows = [(name, notation.frequency(f, 6) if f else "not found") for name, f in found.items()]
    rows.append(("Shift", shift(overlay)))
    if trim := overlay.get("trim"):
        lines = textwrap.wrap(trim["message"], _LONGEST_LINE)
        rows += zip_longest(["Trim"], lines, fillvalue="")
    return Table(title="Measurement", rows=rows)


def shift(overlay: "OverlayDocument") -> str:
    hertz, percent = overlay["shift_hz"], overlay["shift_percent"]
    if hertz is None or percent is None:
        return "unknown"
    sign = "+" * (hertz > 0)
    return f"{sign}{notation.frequency(round(hertz), 4)} ({sign}{notation.fixed(percent)} %)"


def _antenna_facts(antenna: AntennaDocument, wavelength: float | None) -> Iterator[Fact]:
    """Each field that is set, apart from the elements, which have a table of their own."""
    if is_drawn(antenna):
        yield "Parts", drawn_counts(antenna)
        yield "Ground", _soil(antenna["ground"]) if "ground" in antenna else "none"
        if lift := antenna.get("ground", {}).get("height"):
            yield "Wires raised by", _size(lift, wavelength)
        return
    for field in fields_of(Antenna):
        # A strip's radius is only that of the tube that stands for it.
        is_stand_in = field.name == "radius" and "width" in antenna
        if field.name not in antenna or field.kind.most or is_stand_in:
            continue
        value = antenna[field.name]
        if field.kind.record is Ground:
            yield "Height", f"{_size(value['height'], wavelength)}, {value['polarization']}"
            yield "Ground", _soil(value)
        elif field.kind.record:
            for inner in fields_of(field.kind.record):
                if inner.name in value:
                    label = f"{field.label} {inner.label.lower()}"
                    yield label, _value_text(inner.kind, value[inner.name], wavelength)
        else:
            yield field.label, _value_text(field.kind, value, wavelength)


def _value_text(kind: Kind, value: Any, wavelength: float | None) -> str:
    """A radius is shown as the diameter, by which wire is sold."""
    if kind.is_length:
        return _size(2 * value if kind.quantity == "radius" else value, wavelength)
    if kind.quantity == "switch":
        return "yes" if value else "no"
    names = (name for name, known in kind.names.items() if known == value)
    text = f"{value:g}" if isinstance(value, float) else str(value)
    return next(names, text + _UNITS.get(kind.quantity, ""))


def _size(metres: float, wavelength: float | None) -> str:
    electrical = f" ({notation.significant(metres / wavelength, 4)} λ)" if wavelength else ""
    return notation.length(metres) + electrical


def _soil(ground: Mapping[str, Any]) -> str:
    if "type" in ground:
        return str(ground["type"])
    return f"εr = {ground['permittivity']:g}, {ground['conductivity']:g} S/m"


def _element_table(antenna: AntennaDocument) -> Table:
    def row(element: Mapping[str, Any]) -> list[str]:
        diameter = None if "width" in element else 2 * element["radius"]
        sizes = (element["position"], element["length"], diameter, element.get("width"))
        return ["" if size is None else notation.fixed(1e3 * size) for size in sizes]

    return Table(
        title="Parasitic elements",
        header=("Position (mm)", "Length (mm)", "Diameter (mm)", "Strip's width (mm)"),
        rows=list(map(row, antenna["elements"])),
        numeric=range(4),
    ).trimmed()


def _mode_facts(result: ResultDocument) -> Iterator[Fact]:
    yield "Line impedance Z0", f"{notation.fixed(result['line_impedance_ohm'])} Ω"
    yield "Equivalent radius", notation.length(result["equivalent_radius_m"] or math.nan)
    yield "Step-up ratio", notation.significant(result["step_up_ratio"] or math.nan)
    if len(result["points"]) == 1:
        point = result["points"][0]
        yield "Line mode Zt", f"{notation.impedance(point['z_line'])} ({point['line_mode']})"
        yield "Antenna mode Za", notation.impedance(point["z_antenna"])
        yield "Half-wave shortcut", notation.impedance(point["z_in_approx"])


def _point_facts(result: ResultDocument, point: PointDocument) -> Iterator[Fact]:
    size, angle = cmath.polar(complex(point["gamma"]["re"], point["gamma"]["im"]))
    yield "Input impedance Zin", notation.impedance(point["z_in"])
    for number, impedance in enumerate(point.get("z_sources", ())[1:], 2):
        yield f"At source {number}", notation.impedance(impedance)
    yield "Model error", _model_error(point["model_error"])
    if "z_feed" in point:
        yield "At the radio Zfeed", notation.impedance(point["z_feed"])
        yield "Feed loss", f"{notation.fixed(point['feed_loss_db'])} dB"
    yield f"VSWR on {_reference(result)}", notation.fixed(point["vswr"])
    # The angle of no reflection at all is noise.
    phase = f" ∠{notation.fixed(math.degrees(angle), 1)}°" * (size >= 5e-5)
    yield "Reflection Γ", f"{size:.4f}{phase}"
    yield "Return loss", f"{notation.decibel_ratio(point['return_loss_db'])} dB"
    if point["efficiency"] != 1:
        yield "Efficiency", notation.percent(point["efficiency"])
    if "gain_dbi" in point:
        yield "Forward gain", f"{_decibels(point.get('gain_dbi'))} dBi"
        yield "Front to back", f"{_front_to_back(point)} dB"
    if pattern := point.get("pattern"):
        for cut in cuts_of(pattern, result["antenna"]):
            if cut.beamwidth is not None:
                yield f"{cut.short_name} beamwidth", f"{cut.beamwidth:.1f}°"
        if pattern.get("azimuth_deg"):
            yield "Forward", f"{notation.fixed(pattern['azimuth_deg'], 1)}° from +x towards +y"
        if pattern["elevation_deg"]:
            yield "Elevation", f"{notation.fixed(pattern['elevation_deg'], 1)}°"


def _sweep_table(result: ResultDocument) -> Table:
    points = result["points"]
    size, unit = notation.frequency_unit(min(point["frequency_hz"] for point in points))
    scaled = [point["frequency_hz"] / size for point in points]
    decimals = _decimals_to_tell_apart(scaled)
    columns = {
        f"f ({unit})": [f"{value:.{decimals}f}" for value in scaled],
        "R (Ω)": [notation.resistance(point["z_in"]["re"]) for point in points],
        "X (Ω)": [notation.fixed(point["z_in"]["im"]) for point in points],
    }
    if "feed" in result:
        columns["At the radio"] = [notation.impedance(point["z_feed"]) for point in points]
        columns["Feed loss (dB)"] = [notation.fixed(point["feed_loss_db"]) for point in points]
    columns["VSWR"] = [notation.fixed(point["vswr"]) for point in points]
    columns["Return loss (dB)"] = [notation.decibel_ratio(p["return_loss_db"]) for p in points]
    if any(point["efficiency"] != 1 for point in points):
        columns["Efficiency"] = [notation.percent(point["efficiency"]) for point in points]
    if "gain_dbi" in points[0]:
        columns["Gain (dBi)"] = [_decibels(point.get("gain_dbi")) for point in points]
        columns["F/B (dB)"] = list(map(_front_to_back, points))
    columns["Model error"] = [notation.percent(point["model_error"]) for point in points]
    return Table(
        title=f"Input impedance, and match on {_reference(result)}",
        header=list(columns),
        rows=list(zip(*columns.values(), strict=True)),
        numeric=range(len(columns)),
    )


def _decimals_to_tell_apart(values: list[float]) -> int:
    """The fewest that show each value exactly, or to a hundredth of the closest step."""
    ascending = sorted(set(values))
    step = min((high - low for low, high in pairwise(ascending)), default=1e-4)
    most = max(math.ceil(-math.log10(step)) + 2, 3)
    exact = (n for n in range(most) if all(math.isclose(round(v, n), v) for v in ascending))
    return next(exact, most)


def _comparison_table(comparison: list[ComparisonDocument], index: int) -> Table:
    rows, title = [], "Methods compared"
    for compared in comparison:
        if not compared["points"]:
            rows.append([compared["method"], "", "", "", compared["refusal"] or ""])
            continue
        point = compared["points"][index]
        title = f"Methods compared at {notation.frequency(point['frequency_hz'])}"
        codes = ", ".join(warning["code"] for warning in compared["warnings"])
        rows.append(
            [
                compared["method"],
                notation.impedance(point["z_in"]),
                notation.fixed(point["vswr"]),
                notation.percent(point["model_error"]),
                f"WARNING: {codes}" if codes else "",
            ]
        )
    header = ("Method", "Zin", "VSWR", "Model error", "Notes")
    return Table(title=title, header=header, rows=rows, numeric=(1, 2, 3)).trimmed()


def _suggestion_table(result: ResultDocument, suggestions: list[SuggestionDocument]) -> Table:
    frequency = notation.frequency(suggestions[0]["frequency_hz"])
    instead = ", in place of this one" * ("feed" in result)
    return Table(
        title=f"Feeds that match {_reference(result)} at {frequency}{instead}",
        header=("VSWR", "From the antenna"),
        rows=[(notation.fixed(one["vswr"]), one["description"]) for one in suggestions],
        numeric=(0,),
    )


def _band_facts(result: ResultDocument, sweep: SweepDocument) -> Iterator[Fact]:
    for resonance in sweep["resonances"]:
        place = notation.frequency(resonance["frequency_hz"], 6)
        resistance = notation.fixed(resonance["resistance_ohm"])
        yield f"{resonance['kind'].capitalize()} resonance", f"{place}, R = {resistance} Ω"
    if not sweep["resonances"]:
        yield "Resonance", "none in this band"
    best = notation.frequency(sweep["best_vswr_frequency_hz"], 6)
    yield f"Best VSWR on {_reference(result)}", f"{notation.fixed(sweep['best_vswr'])} at {best}"
    if band := sweep["bandwidth"]:
        low, high = (notation.frequency(edge, 6) for edge in (band["low_hz"], band["high_hz"]))
        width = "at least " * band["clipped"] + notation.frequency(band["width_hz"], 4)
        yield "VSWR under 2", f"{low} to {high} ({width} wide)"
    else:
        yield "VSWR under 2", "nowhere in this band"


def _model_error(error: float | None) -> str:
    if error is None:
        return "unknown: not measured for such an antenna"
    return f"within {notation.percent(error)}, 19 times in 20"


def _reference(result: ResultDocument) -> str:
    return notation.reference(reference_of(result))


def _decibels(value: float | None) -> str:
    return notation.fixed(value, absent=notation.UNKNOWN)


def _front_to_back(point: PointDocument) -> str:
    return notation.decibel_ratio(point.get("front_to_back_db"), absent=notation.UNKNOWN)
