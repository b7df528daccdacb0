"""Refusals of an antenna as drawn that hold for every method."""

from foldipole_physics.antenna.drawn import DrawnAntenna, Line, Source, TwoPort, WireLoad
from foldipole_physics.antenna.ordering import segment_number
from foldipole_physics.antenna.records import Ground
from foldipole_physics.engines.limits import MOST_SEGMENTS, SHORTEST_SEGMENT_WL, check_is_soil
from foldipole_physics.errors import InputError, size_text
from foldipole_physics.methods.drawn.structure import drawn_structure, extent, place_text
from foldipole_physics.model import Model
from foldipole_physics.wires.contacts import find_contacts
from foldipole_physics.wires.structure import Structure, Wire

_EXTENTS_WL = (1e-3, 1e5)
_THICKEST_WL = 0.08
_THINNEST_WL = 1e-10


def check_drawing(model: Model[DrawnAntenna], longest: float, shortest: float) -> None:
    antenna = model.antenna
    for name in ("segments", "element_segments"):
        if getattr(model, name) is not None:
            raise InputError.at(
                f"solver.{name}", "is for a folded dipole. Each drawn wire has its own."
            )
    _check_count(antenna)
    for name in ("sources", "loads", "lines", "networks"):
        for index, part in enumerate(getattr(antenna, name)):
            _check_part(antenna, part, f"antenna.{name}[{index}]")
    for index, wire in enumerate(antenna.wires):
        if wire.start == wire.end:
            raise InputError.at(f"antenna.wires[{index}]", "starts where it ends.")
    structure = drawn_structure(antenna)
    size = extent(structure)
    if not _EXTENTS_WL[0] * longest <= size <= _EXTENTS_WL[1] * shortest:
        raise InputError.at(
            "frequency",
            f"the antenna is {size_text(size)} across, which is {size / longest:.3g} λ. Check the "
            "units: bare numbers are metres and hertz.",
        )
    for index, placed in enumerate(structure.wires):
        _check_wire(placed, structure.ground, f"antenna.wires[{index}]", longest, shortest)
    _check_sources(antenna)
    _check_not_doubled(structure)
    if antenna.ground:
        check_is_soil(antenna.ground, longest)
        if antenna.ground.polarization != "horizontal":
            raise InputError.at(
                "antenna.ground.polarization", "turns a folded dipole. Drawn wires stay as drawn."
            )


def _check_count(antenna: DrawnAntenna) -> None:
    for name in ("wires", "sources"):
        if not getattr(antenna, name):
            raise InputError.at(f"antenna.{name}", "must list at least one.")
    if (total := sum(wire.segments for wire in antenna.wires)) > MOST_SEGMENTS:
        raise InputError.at(
            "antenna.wires", f"have {total:,} segments, and the limit is {MOST_SEGMENTS:,}."
        )


def _check_part(antenna: DrawnAntenna, part: Source | WireLoad | TwoPort, field: str) -> None:
    ends = {"": (part.wire, part.segment)}
    if isinstance(part, TwoPort):
        ends["to_"] = part.to_wire, part.to_segment
    for prefix, (wire, segment) in ends.items():
        if wire > len(antenna.wires):
            raise InputError.at(
                f"{field}.{prefix}wire", f"must be from 1 to {len(antenna.wires)}, not {wire}."
            )
        segments = antenna.wires[wire - 1].segments
        if segment is None and segments % 2 == 0:
            raise InputError.at(
                f"{field}.{prefix}segment", f"is required: none of {segments} is in the middle."
            )
        if (segment or 1) > segments:
            raise InputError.at(
                f"{field}.{prefix}segment", f"must be from 1 to {segments}, not {segment}."
            )
    if isinstance(part, Line) and part.length is None and ends[""] == ends["to_"]:
        raise InputError.at(f"{field}.length", "is required, as both ends are in one place.")
    if isinstance(part, Source) and part.current is not None and part.voltage != 1:
        raise InputError.at(field, "has both a voltage and a current; give only one")


def _check_wire(
    wire: Wire, ground: Ground | None, field: str, longest: float, shortest: float
) -> None:
    if not _THINNEST_WL * longest <= wire.radius <= _THICKEST_WL * shortest:
        raise InputError.at(
            f"{field}.radius",
            f"is {wire.radius / shortest:.3g} λ, which cannot be solved as a wire. Check the unit.",
        )
    if wire.step < SHORTEST_SEGMENT_WL * longest:
        raise InputError.at(f"{field}.segments", "are each under a millionth of a wavelength long.")
    low, high = sorted((wire.start[2], wire.end[2]))
    if ground and (low < -1e-3 * wire.step or high < max(wire.radius, 1e-3 * wire.step)):
        raise InputError.at(
            field,
            "lies in the ground, the plane z = 0. Raise it, or every wire by ground.height.",
        )


def _check_sources(antenna: DrawnAntenna) -> None:
    taken: set[tuple[int, int]] = set()
    for index, source in enumerate(antenna.sources):
        place = source.wire, segment_number(source.segment, antenna.wires[source.wire - 1].segments)
        if place in taken:
            raise InputError.at(f"antenna.sources[{index}]", "is on the segment of another source.")
        taken.add(place)


def _check_not_doubled(structure: Structure) -> None:
    for pair in find_contacts(structure.wires).alongside:
        if pair.distance < structure.wires[pair.other].radius / 2:
            raise InputError.at(
                f"antenna.wires[{max(pair.one, pair.other)}]",
                f"lies on top of another wire, at {place_text(pair.point)}. Remove one.",
            )
