"""A number without a unit is SI. This finds those whose unit was more likely left out.

A request that is refused then blames the right field, and one that is accepted gets a warning.
"""

import copy
import math
from collections.abc import Callable, Iterator
from functools import lru_cache
from typing import Any, NamedTuple

from foldipole_models.schema import units
from foldipole_models.schema.bare_conductivities import conductivity_warnings
from foldipole_models.schema.limits import MAX_REPORTED_FAULTS
from foldipole_physics.antenna.electrical_size import LONGEST_LOOP_WL, SHORTEST_LOOP_WL
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.errors import Fault, InputError
from foldipole_physics.warning import ResultWarning

Path = tuple[str | int, ...]

_USUAL_LOOP_WL = 0.47
# No bare frequency is doubted above the first. Below the second, every one is.
_DOUBTFUL_HZ, _UNLIKELY_HZ = 1e6, 1e4
_FURTHEST_FIRST_ELEMENT_WL = 1.5
_DEEPEST = 4

# Each unit's size, and how much worse (as a logarithm) another may fit and still be preferred.
_HERTZ = {"MHz": (1e6, 0.0), "GHz": (1e9, 0.3), "kHz": (1e3, 0.5)}
_UNITS = {
    "metres": {"mm": (1e-3, 0.0), "cm": (1e-2, 0.6), "in": (0.0254, 0.6), "ft": (0.3048, 0.7)},
    "henries": {"µH": (1e-6, 0.0), "nH": (1e-9, 0.0), "mH": (1e-3, 1.0)},
    "farads": {"pF": (1e-12, 0.0), "nF": (1e-9, 1.0), "µF": (1e-6, 2.0)},
}
_SYSTEMS = ({"mm", "cm"}, {"in", "ft"})


class _Sizes(NamedTuple):
    """In SI. Above `usual` a bare number is doubted if others have units; above `most`, always."""

    typical: float
    usual: float
    most: float
    base: str = "metres"


class _Slip(NamedTuple):
    path: Path
    number: float
    base: str
    unit: str
    is_certain: bool

    @property
    def field(self) -> str:
        return "".join(f"[{s}]" if isinstance(s, int) else f".{s}" for s in self.path)[1:]

    @property
    def meant(self) -> str:
        return f"{self.number:.10g} {self.unit}"

    @property
    def reading(self) -> str:
        base = self.base.replace("metres", "metre") if self.number == 1 else self.base
        return f"has no unit, so it was read as {self.number:.10g} {base}"


@lru_cache(maxsize=256)
def _sizes(wave: float) -> dict[str, _Sizes]:
    loop = _Sizes(_USUAL_LOOP_WL * wave, wave, LONGEST_LOOP_WL * wave)
    gap = _Sizes(0.015 * wave, min(0.1 * wave, 2), 0.5 * wave)
    wire = _Sizes(min(0.003 * wave, 0.004), min(0.03 * wave, 0.15), 0.1 * wave)
    pole = _Sizes(0.03, 0.2, max(0.5, 0.01 * wave))
    omega = 2 * math.pi * SPEED_OF_LIGHT / wave
    thicknesses = [p + n for p in ("", "other_", "end_") for n in ("diameter", "radius")]
    return {
        **dict.fromkeys(("length", "short_distance"), loop),
        **dict.fromkeys(("spacing", "feed_gap"), gap),
        **dict.fromkeys((*thicknesses, "width"), wire),
        **dict.fromkeys(("mast.diameter", "mast.radius", "boom.diameter", "boom.radius"), pole),
        "elements.length": loop._replace(most=3 * wave),
        "position": _Sizes(0.2 * wave, 20 * wave, 50 * wave),
        "far.position": _Sizes(0.2 * wave, _FURTHEST_FIRST_ELEMENT_WL * wave, 10 * wave),
        "thickness": _Sizes(1e-3, 0.02, max(0.05, 0.01 * wave)),
        "height": _Sizes(max(wave / 2, 3), max(150, wave), max(300, 2 * wave)),
        "distance": _Sizes(0.25 * wave, max(3 * wave, 2), max(10 * wave, 5)),
        "mast.length": _Sizes(2, max(30, wave), max(100, 2 * wave)),
        "line.length": _Sizes(5, max(300, 5 * wave), max(500, 10 * wave)),
        "feed.length": _Sizes(0.2 * wave, wave, 5 * wave),
        "lines.length": _Sizes(0.5 * wave, math.inf, math.inf),
        "inductance": _Sizes(200 / omega, 0.05, max(0.05, 1e6 / omega), "henries"),
        "capacitance": _Sizes(1 / (200 * omega), 1e-3, 1e-3, "farads"),
    }


_NAMES = frozenset(name.rpartition(".")[2] for name in _sizes(1.0)) | {"min", "max"}


def bare_number_warnings(request: dict[str, Any], lowest_hz: float) -> tuple[ResultWarning, ...]:
    """For a request that was accepted: one for each kind of field that has doubtful numbers."""
    groups: dict[Path, list[_Slip]] = {}
    for slip in _slips(request, lowest_hz):
        if slip.is_certain:
            groups.setdefault(tuple(s for s in slip.path if isinstance(s, str)), []).append(slip)
    return (*(_warning(*slips) for slips in groups.values()), *conductivity_warnings(request))


def blame_bare_numbers(
    error: InputError, request: object, attempt: Callable[[Any], object]
) -> InputError:
    """The error to raise in place of `error`, if `attempt` does better with the likely units."""
    if not isinstance(request, dict):
        return error
    hertz = [h for _, value in _frequencies(request) if (h := _read(units.parse_frequency, value))]
    slips = _slips(request, min(hertz)) if hertz else []
    if not slips:
        return error
    try:
        attempt(_with_units(request, slips))
    except InputError as remaining:
        slips = [slip for slip in slips if slip.is_certain]
        if not slips or remaining.faults[0].field == error.faults[0].field:
            return error
    causes = {fault.field: fault.message for fault in error.faults if len(slips) == 1}
    return InputError(*(_fault(s, causes.get(s.field)) for s in slips[:MAX_REPORTED_FAULTS]))


def _fault(slip: _Slip, cause: str | None) -> Fault:
    message = f'{slip.reading}: did you mean "{slip.meant}"?'
    # A number that may well be SI still needs the reason why it was refused.
    return Fault(
        slip.field, f"{message} As read: {cause}" if cause and not slip.is_certain else message
    )


def _warning(slip: _Slip, *others: _Slip) -> ResultWarning:
    also = f" The same goes for {len(others)} more like it." * bool(others)
    return {
        "code": "bare_number",
        "message": f"{slip.field} {slip.reading}, which is unlikely here. "
        f'Did you mean "{slip.meant}"?{also} Write the unit to settle it.',
    }


def _with_units(request: dict[str, Any], slips: list[_Slip]) -> dict[str, Any]:
    mended = dict(request)
    copied: set[Path] = set()
    for slip in slips:
        node: Any = mended
        for depth, step in enumerate(slip.path[:-1], 1):
            if slip.path[:depth] not in copied:
                copied.add(slip.path[:depth])
                node[step] = copy.copy(node[step])
            node = node[step]
        node[slip.path[-1]] = slip.meant
    return mended


def _slips(request: dict[str, Any], lowest_hz: float) -> list[_Slip]:
    slips: list[_Slip] = []
    if lowest_hz < _DOUBTFUL_HZ and (slips := _frequency_slips(request)):
        lowest_hz = min(slip.number * _HERTZ[slip.unit][0] for slip in slips)
    if not 1e-9 < lowest_hz < 1e18:
        return slips
    given: list[tuple[Path, str, Any]] = []
    for section in ("antenna", "feed", "tune"):
        if section in request:
            _collect(request[section], (section,), section, given)
    bare = [(p, role, number) for p, role, v in given if (number := units.bare_number(v))]
    if bare:
        slips += _size_slips(bare, given, SPEED_OF_LIGHT / lowest_hz)
    return slips


def _collect(node: object, path: Path, part: str, found: list[tuple[Path, str, Any]]) -> None:
    """Add each value that takes a unit, with its role: the key of its usual sizes."""
    if len(path) > _DEEPEST:
        return
    if isinstance(node, list):
        for index, item in enumerate(node):
            _collect(item, (*path, index), part, found)
    elif isinstance(node, dict):
        if part == "feed" and str(node.get("type")).strip().lower() == "line":
            part = "line"
        for name, value in node.items():
            if isinstance(value, dict | list):
                _collect(value, (*path, name), name, found)
            elif name in _NAMES:
                found.append(((*path, name), _role(part, name), value))


@lru_cache(maxsize=256)
def _role(part: str, name: str) -> str:
    if name in ("min", "max"):
        return part
    return f"{part}.{name}" if f"{part}.{name}" in _sizes(1.0) else name


def _size_slips(
    bare: list[tuple[Path, str, float]], given: list[tuple[Path, str, Any]], wave: float
) -> Iterator[_Slip]:
    table = _sizes(wave)
    positions = [abs(number) for _, role, number in bare if role == "position"]
    # A long Yagi reaches far, but its first element is always near the loop.
    are_all_bare = len(positions) == sum(role == "position" for _, role, _ in given)
    if are_all_bare and min(positions, default=0) > _FURTHEST_FIRST_ELEMENT_WL * wave:
        table = table | {"position": table["far.position"]}
    large = [one for one in bare if one[1] in table and abs(one[2]) > table[one[1]].usual]
    if not large:
        return
    named = {units.length_unit(value) for _, _, value in given}
    beside = {name for name, (size, _) in _UNITS["metres"].items() if size in named}
    kindred = {name for kin in _SYSTEMS if beside & kin for name in kin}
    for path, role, number in large:
        sizes = table[role]
        # Fields of one kind share a unit, which the smallest of them shows best.
        least = min(abs(other) for _, kind, other in large if kind == role)
        unit = _likely_unit(least / sizes.typical, _UNITS[sizes.base], beside, kindred)
        fit = _misfit(least * _UNITS[sizes.base][unit][0] / sizes.typical)
        is_certain = abs(number) > sizes.most or (
            unit in kindred and fit < _misfit(least / sizes.typical) / 2
        )
        if is_certain or abs(number) >= 1:
            yield _Slip(path, number, sizes.base, unit, is_certain)


def _misfit(ratio: float) -> float:
    return abs(math.log(ratio)) if 0 < ratio < math.inf else math.inf


def _likely_unit(
    ratio: float, choices: dict[str, tuple[float, float]], beside: set[str], kindred: set[str]
) -> str:
    """The unit that brings `ratio` nearest to 1, favouring the request's own and their kin."""

    def badness(unit: str) -> float:
        size, handicap = choices[unit]
        handicap = -0.5 if unit in beside else 0.0 if unit in kindred else handicap
        return _misfit(ratio * size) + handicap

    return min(choices, key=badness)


def _frequencies(request: dict[str, Any]) -> Iterator[tuple[Path, Any]]:
    for name in ("frequency", "design_frequency"):
        value = request.get(name)
        if isinstance(value, dict):
            yield from (((name, end), value.get(end)) for end in ("start", "stop"))
        elif isinstance(value, list):
            yield from (((name, index), one) for index, one in enumerate(value))
        else:
            yield (name,), value


def _frequency_slips(request: dict[str, Any]) -> list[_Slip]:
    numbers = ((path, units.bare_number(value)) for path, value in _frequencies(request))
    bare = [(path, number) for path, number in numbers if number and 0 < number < _DOUBTFUL_HZ]
    if not bare:
        return []
    lowest = min(number for _, number in bare)
    antenna = request.get("antenna")
    typed = antenna.get("length") if isinstance(antenna, dict) else None
    length = _read(units.parse_length, typed)
    if length is None or length.in_wavelengths or length.value <= 0:
        if lowest >= _UNLIKELY_HZ:
            return []
        unit = "MHz" if lowest < 3000 else "kHz"
    else:
        size = length.value * lowest / SPEED_OF_LIGHT
        # 950 at 146,000 fits as metres and hertz; 950 at 146 does not, and means mm and MHz.
        if size >= SHORTEST_LOOP_WL and lowest >= _UNLIKELY_HZ:
            return []
        scales = [(1.0, 0.0), *(_UNITS["metres"].values() if units.bare_number(typed) else ())]
        unit = min(
            _HERTZ,
            key=lambda name: (
                _HERTZ[name][1]
                + min(_misfit(size * _HERTZ[name][0] * s / _USUAL_LOOP_WL) + h for s, h in scales)
            ),
        )
    return [_Slip(path, number, "hertz", unit, True) for path, number in bare]


def _read(parse: Callable[[object], Any], value: object) -> Any:
    try:
        return parse(value)
    except ValueError:
        return None
