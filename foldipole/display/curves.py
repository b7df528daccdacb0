"""Several results as named curves over one axis: the frequency, or else the size that varies."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from foldipole.display import notation
from foldipole.display.summaries import brief_label, varied_names
from foldipole.display.tables import inert
from foldipole_formats.result_parts import ascending_points
from foldipole_formats.table.writing import input_cells
from foldipole_models.results.documents import PointDocument, ResultDocument

_FREQUENCY = "frequency_hz"
_MOST_IN_A_NAME = 3
_LONGEST_VALUE = 20


class Entry(NamedTuple):
    """`number` is the result's place in its batch."""

    number: int
    label: str | None
    result: ResultDocument


class Curve(NamedTuple):
    name: str
    x: list[float]
    points: list[PointDocument]


class Chart(NamedTuple):
    """With no `axis`, each curve is one point, whose `x` is its number."""

    axis: str | None
    curves: list[Curve]


def chart_of(entries: Sequence[Entry]) -> Chart:
    is_swept = any(len(entry.result["points"]) > 1 for entry in entries)
    inputs = _varied([_inputs(entry.result, with_frequency=not is_swept) for entry in entries])
    if is_swept:
        size, unit = notation.frequency_unit(
            max(point["frequency_hz"] for entry in entries for point in entry.result["points"])
        )
        curves = []
        for entry, own in zip(entries, inputs, strict=True):
            points = ascending_points(entry.result)
            x = [point["frequency_hz"] / size for point in points]
            curves.append(Curve(_name(entry, own), x, points))
        return Chart(f"Frequency ({unit})", curves)
    return _along_an_input(entries, inputs) or Chart(
        None,
        [
            Curve(_name(entry, own), [entry.number], entry.result["points"])
            for entry, own in zip(entries, inputs, strict=True)
        ],
    )


def _along_an_input(entries: Sequence[Entry], inputs: list[dict[str, Any]]) -> Chart | None:
    """A grid: the number with most values is the axis, and the rest tell the curves apart."""
    numbers = [n for n in inputs[0] if all(isinstance(own[n], float | int) for own in inputs)]
    if not numbers or len({entry.label for entry in entries}) > 1:
        return None
    axis = max(numbers, key=lambda name: len({own[name] for own in inputs}))
    size, unit = _unit(axis, max(abs(own[axis]) for own in inputs))
    curves: dict[tuple[Any, ...], Curve] = {}
    for entry, own in sorted(zip(entries, inputs, strict=True), key=lambda pair: pair[1][axis]):
        others = {name: value for name, value in own.items() if name != axis}
        curve = curves.setdefault(tuple(others.values()), Curve(_described(others), [], []))
        curve.x.append(own[axis] / size)
        curve.points.append(entry.result["points"][0])
    if len(curves) == len(entries):
        return None
    return Chart(_words(axis).capitalize() + f" ({unit})" * bool(unit), list(curves.values()))


def _inputs(result: ResultDocument, *, with_frequency: bool) -> dict[str, Any]:
    """Without the sizes that tuning chose, which follow from the rest."""
    cells: dict[str, Any] = {}
    for name, value in input_cells(result).items():
        if name.endswith("radius_m") and isinstance(value, float):
            name, value = name.replace("radius_m", "diameter_m"), 2 * value
        cells[name] = value
    if result["tuning"]:
        cells.pop("length_m", None)
    if with_frequency:
        cells[_FREQUENCY] = result["points"][0]["frequency_hz"]
    return cells


def _varied(inputs: list[dict[str, Any]]) -> list[dict[str, Any]]:
    varied = varied_names(inputs)
    return [{name: own.get(name) for name in varied} for own in inputs]


def _name(entry: Entry, inputs: dict[str, Any]) -> str:
    return f"#{entry.number} {inert(brief_label(entry.label)) or _described(inputs)}".strip()


def _described(inputs: dict[str, Any]) -> str:
    def value_text(name: str, value: Any) -> str:
        if isinstance(value, str):
            return value
        size, unit = _unit(name, abs(value))
        return f"{notation.significant(value / size)} {unit}".strip()

    shown = [
        f"{_words(name)} {value_text(name, value)}"
        for name, value in inputs.items()
        if value is not None and len(str(value)) <= _LONGEST_VALUE + 4 * isinstance(value, float)
    ]
    return ", ".join(shown[:_MOST_IN_A_NAME]) + ", …" * (len(shown) > _MOST_IN_A_NAME)


def _unit(name: str, largest: float) -> tuple[float, str]:
    if name == _FREQUENCY:
        return notation.frequency_unit(largest)
    if name.endswith("_m") and not name.endswith("_s_m"):
        return (1e-3, "mm") if largest < 2 else (1.0, "m")
    return 1.0, "Ω" if name.endswith("_ohm") else ""


def _words(name: str) -> str:
    return name.removesuffix("_hz").removesuffix("_ohm").removesuffix("_m").replace("_", " ")
