"""What a table's headings mean: a field of a request, and perhaps a unit."""

import re
from collections.abc import Mapping
from difflib import get_close_matches
from typing import Literal, NamedTuple

from foldipole_formats.table.writing import ANSWER_COLUMNS
from foldipole_models.schema import units
from foldipole_models.schema.typed_text import NARROW_FORMS
from foldipole_physics.antenna.fields import Input, inputs_of
from foldipole_physics.antenna.records import Antenna, Element

CellKind = Literal["length", "frequency", "number", "word", "text", "passed"]

LENGTH_UNITS = {*units.METRES, *units.WAVELENGTHS, "awg", "swg", "mm²", "mm2"}
ALL_UNITS = {*LENGTH_UNITS, *units.HERTZ, *units.OHMS, *units.SIEMENS_PER_METRE, "ms/m"}
_NUMBER_UNITS = {*units.DEGREES, "h", "uh", "µh", "μh", "nh", "f", "nf", "pf"}
LONGEST_HEADING = 80


class Column(NamedTuple):
    """`path` is the field in a job request, such as ``antenna.elements.0.length``."""

    path: str
    kind: CellKind
    unit: str = ""


def _headings(table: Mapping[tuple[str, CellKind], str]) -> dict[str, Column]:
    return {name: Column(*key) for key, names in table.items() for name in names.split(", ")}


def _antenna_column(one: Input, path: str) -> Column:
    is_word = one.kind.quantity in ("choice", "switch")
    return Column(path, "length" if one.kind.is_length else "word" if is_word else "number")


# Each field of the antenna is a heading by its own name, and some also by these. A single letter
# is one only where textbooks agree on it: d may be a spacing or a diameter.
_SYNONYMS = {
    "length": "len, l, loop length, overall length, total length, element length, dipole length",
    "spacing": "s, wire spacing, separation, conductor spacing",
    "diameter": "dia, diam, ø, ⌀, 2a, wire diameter, wire dia, fed diameter, element diameter, "
    "conductor diameter",
    "radius": "a, wire radius, fed radius, element radius",
    "other_diameter": "unfed diameter",
    "other_radius": "unfed radius",
    "material": "metal",
    "ground.height": "height",
    "ground.type": "ground, soil",
    "ground.polarization": "polarization, polarisation",
}
_HEADINGS = {
    heading: _antenna_column(one, ".".join(("antenna", *one.path)))
    for one in inputs_of(Antenna)
    if not one.in_list
    for heading in (
        " ".join(one.path).replace("_", " "),
        *filter(None, _SYNONYMS.get(".".join(one.path), "").split(", ")),
    )
}
_HEADINGS |= _headings(
    {
        ("frequency", "frequency"): "frequency, freq, f",
        ("frequency.start", "frequency"): "frequency start, start frequency, start, f start",
        ("frequency.stop", "frequency"): "frequency stop, stop frequency, stop, f stop",
        ("frequency.points", "number"): "frequency points, points",
        ("design_frequency", "frequency"): "design frequency",
        ("reference_impedance", "number"): "reference impedance, reference, zref, z ref",
        ("reference_reactance", "number"): "reference reactance",
        ("feed", "text"): "feed",
        ("method", "word"): "method",
        ("pattern", "word"): "pattern",
        ("compare", "word"): "compare",
        ("solver.segments", "number"): "segments, solver segments",
        ("solver.element_segments", "number"): "element segments, solver element segments",
        ("solver.sweep", "word"): "solver sweep",
        ("label", "text"): "label, name, title, antenna, design",
        (
            "position",
            "length",
        ): "position, pos, x, boom position, element position, distance, offset",
        ("role", "text"): "element, elements, el, role, type, element name, element type",
        ("unit", "word"): "unit, units",
        ("job", "passed"): "job",
        ("status", "passed"): "status",
        ("remark", "passed"): "note, notes, comment, comments, remark, remarks, description, id, "
        "no, nr, number, index, row, date",
    }
)
_HEADINGS |= dict.fromkeys(
    ("awg", "gauge", "wire gauge"), Column("antenna.diameter", "length", "awg")
)
_HEADINGS["swg"] = Column("antenna.diameter", "length", "swg")
_UNSPACED = {name.replace(" ", ""): column for name, column in _HEADINGS.items()}
_ELEMENT_INPUTS = {one.path[0].replace("_", " "): one for one in inputs_of(Element)}
_ELEMENT = re.compile(rf"element ?([1-9][0-9]?) ({'|'.join(_ELEMENT_INPUTS)})")
_BRACKETED_UNIT = re.compile(r"(.*?)[(\[]\s*(?:in\s+)?([^()\[\]]*?)\s*[)\]]")
_TRAILING_UNIT = re.compile(r"(.+?)(?:\s+in\s+|[\s_/,.-]+)(m?s/m|[^\s_/,.-]+)\.?")


def parse_heading(heading: str) -> Column | None:
    """The column that a heading names, in any letter case; None if it names none."""
    text = " ".join(heading.translate(NARROW_FORMS).lower().split()).rstrip(":*")
    if len(text) > LONGEST_HEADING:
        return None
    if text in ANSWER_COLUMNS:
        return Column("answer", "passed")
    if column := _named(text):
        return column
    for pattern in (_BRACKETED_UNIT, _TRAILING_UNIT):
        if (found := pattern.fullmatch(text)) and (column := _named(found[1])):
            unit = found[2].rstrip(".")
            is_known = unit in ALL_UNITS or (column.kind == "number" and unit in _NUMBER_UNITS)
            if column.kind == "passed" or is_known:
                return column._replace(unit=unit)
    return Column("remark", "passed") if text.startswith("#") else None


def unit_in(cell: str) -> str | None:
    """The unit that a cell holds alone, as under a heading: ``mm`` or ``[MHz]``."""
    unit = cell.translate(NARROW_FORMS).lower().strip("()[] ")
    return unit if unit in ALL_UNITS else None


def nearest_heading(heading: str) -> str | None:
    words = re.split(r"[(\[]", heading.lower()[:LONGEST_HEADING])[0].strip()
    return next(iter(get_close_matches(words, _HEADINGS, n=1, cutoff=0.7)), None)


def _named(text: str) -> Column | None:
    name = re.sub(r"[\s_.-]+", " ", text).strip().removeprefix("antenna ")
    if element := _ELEMENT.fullmatch(name):
        one = _ELEMENT_INPUTS[element[2]]
        return _antenna_column(one, f"antenna.elements.{int(element[1]) - 1}.{one.path[0]}")
    return _UNSPACED.get(name.replace(" ", ""))
