"""Refusals that hold for every method: wires that touch each other or the ground."""

from itertools import pairwise

from foldipole_physics.antenna.boom import THICKEST_BOOM_WL
from foldipole_physics.antenna.geometry import (
    conductor_axes,
    depth_below_centre,
    half_widths,
    has_equal_radii,
    has_own_ends,
    is_flat,
    is_vee,
    loop_width,
    parasitics,
    straight_length,
    strap_distance,
)
from foldipole_physics.antenna.records import Antenna, Boom, Element, Ground, Load
from foldipole_physics.constants import SLACK
from foldipole_physics.errors import InputError, size_text

CONTACT = 1 + 1e-6  # wires this near touch, and the line's formulas lose their digits
_THINNEST = 1e-8  # a radius, as a part of the loop's length
_MOST_UNEQUAL = 1000
_CAGE_RADII = 4  # the least spacing at which a cage's thin-wire formulas hold
_CLOSEST_END_RADII = 3  # the least length of an end wire
_FURTHEST_WL = 1000
_SHORTEST_IN_BOOMS = 3
_WIDEST_GAP = 1 / 4  # of the wire that it is cut in
_NARROWEST_GAP_RADII = 0.1


def check_loop(antenna: Antenna) -> None:
    spacing, radii = antenna.spacing, antenna.radius + antenna.other_radius
    if spacing <= radii * CONTACT:
        raise InputError.at(
            "antenna.spacing",
            f"the wires touch: their centres are {size_text(spacing)} apart, and their radii "
            f"add up to {size_text(radii)}. Give a wider spacing, between centres, or thinner "
            "wires.",
        )
    width, most = loop_width(antenna), antenna.length / (2 if antenna.ends == "round" else 1)
    if width > most * SLACK:
        raise InputError.at(
            "antenna.spacing",
            f"the loop is {size_text(width)} wide, and with {antenna.ends} ends and this length it "
            f"can be {size_text(most)} at most. Check the units: a bare number is in metres.",
        )
    _check_not_too_thin("antenna.radius", antenna.radius, antenna)
    if not 1 / _MOST_UNEQUAL <= antenna.other_radius / antenna.radius <= _MOST_UNEQUAL:
        raise InputError.at(
            "antenna.other_radius",
            f"one wire is over {_MOST_UNEQUAL} times as thick as the other. Check the units.",
        )
    if antenna.conductors > 2 and spacing * SLACK < _CAGE_RADII * antenna.radius:
        raise InputError.at(
            "antenna.spacing",
            f"more than two conductors must be at least two diameters apart, which is "
            f"{size_text(_CAGE_RADII * antenna.radius)}, or the formulas for thin wires fail.",
        )
    straps = strap_distance(antenna)
    if straps is not None and not spacing <= straps <= straight_length(antenna):
        raise InputError.at(
            "antenna.short_distance",
            f"the straps must lie on the straight wires and clear of the feed: from "
            f"{size_text(spacing)} to {size_text(straight_length(antenna))} apart, "
            f"not {size_text(straps)}.",
        )
    if antenna.conductors > 2 and not has_equal_radii(antenna):
        raise InputError.at(
            "antenna.conductors",
            "no method models more than two conductors of unequal radii. Leave out other_radius "
            "and other_diameter, or use two conductors.",
        )
    if antenna.conductors > 2 and antenna.ends == "round":
        raise InputError.at(
            "antenna.ends", "no method models round ends on more than two conductors. Use square."
        )
    if is_flat(antenna) and antenna.conductors % 2 == 0:
        raise InputError.at(
            "antenna.arrangement",
            f"a flat row is fed in its middle conductor, and {antenna.conductors} have none. "
            "Use an odd number, or give the wires as drawn.",
        )
    if antenna.end_radius is not None:
        _check_ends(antenna, antenna.end_radius)
    if antenna.load is not None:
        _check_load(antenna, antenna.load)
    if is_vee(antenna):
        _check_vee(antenna)
    if antenna.width is not None:
        _check_strip(antenna, antenna.width)
    if antenna.insulation is not None:
        _check_insulation(antenna, antenna.insulation.permittivity)
    if antenna.feed_gap is not None:
        _check_gap(antenna, antenna.feed_gap)


def _check_ends(antenna: Antenna, radius: float) -> None:
    _check_not_too_thin("antenna.end_radius", radius, antenna)
    if antenna.width is not None:
        raise InputError.at("antenna.end_radius", "is for round wire. A strip's ends are of strip.")
    if has_own_ends(antenna) and _CLOSEST_END_RADII * radius > antenna.spacing * SLACK:
        raise InputError.at(
            "antenna.end_radius",
            f"the ends are {size_text(2 * radius)} thick and only {size_text(antenna.spacing)} "
            "long, too stubby to solve as wires. Check the unit: a bare number is in metres.",
        )


def _check_load(antenna: Antenna, load: Load) -> None:
    if load == Load():
        raise InputError.at("antenna.load", "needs a resistance, an inductance or a capacitance")
    if antenna.conductors > 2:
        raise InputError.at(
            "antenna.load",
            "goes in the one unfed wire of two conductors. With more, give the wires as drawn.",
        )


def _check_vee(antenna: Antenna) -> None:
    others = {
        "elements or a mast": bool(parasitics(antenna)),
        "a cage": antenna.conductors > 2 and not is_flat(antenna),
        "vertical polarization": bool(antenna.ground and antenna.ground.polarization == "vertical"),
    }
    for other in filter(others.get, others):
        raise InputError.at(
            "antenna.apex_angle",
            f"an inverted V cannot have {other}. Leave one out, or give the wires as drawn.",
        )


def _check_strip(antenna: Antenna, width: float) -> None:
    if antenna.spacing <= width * CONTACT:
        raise InputError.at(
            "antenna.spacing",
            f"the strips touch: their centres are {size_text(antenna.spacing)} apart, and each is "
            f"{size_text(width)} wide. Give a wider spacing, between centres, or a narrower strip.",
        )
    if antenna.conductors > 2 or antenna.insulation or not has_equal_radii(antenna):
        raise InputError.at(
            "antenna.width",
            "a loop of strip has two bare conductors of one width. Leave out conductors, "
            "insulation, other_radius and other_diameter, or use round wire.",
        )


def _check_insulation(antenna: Antenna, permittivity: float) -> None:
    if antenna.spacing * SLACK < (least := sum(half_widths(antenna))):
        raise InputError.at(
            "antenna.insulation.thickness",
            f"the sheaths overlap: the wires' centres are {size_text(antenna.spacing)} apart, and "
            f"need {size_text(least)}. The thickness is the wall's, not the overall diameter.",
        )
    if permittivity < antenna.medium_permittivity:
        raise InputError.at(
            "antenna.insulation",
            f"no method models a sheath whose permittivity, {permittivity:g}, is below the "
            f"medium's, {antenna.medium_permittivity:g}.",
        )


def _check_gap(antenna: Antenna, gap: float) -> None:
    least = _NARROWEST_GAP_RADII * antenna.radius
    most = _WIDEST_GAP * (strap_distance(antenna) or straight_length(antenna))
    if not least / SLACK <= gap <= most * SLACK:
        raise InputError.at(
            "antenna.feed_gap",
            f"must be from {size_text(least)}, a tenth of the radius, to {size_text(most)}, a "
            f"quarter of the straight wire; not {size_text(gap)}. A bare number is in metres.",
        )


def check_parasitics(antenna: Antenna, shortest_wavelength: float) -> None:
    rods = parasitics(antenna)
    back, front = _footprint(antenna)
    for index, rod in enumerate(rods):
        name, position, reach = parasitic_name(antenna, index), rod.position, _half_width(rod)
        _check_not_too_thin(f"antenna.{name}.radius", rod.radius, antenna)
        if abs(position) > _FURTHEST_WL * shortest_wavelength:
            raise InputError.at(
                position_field(antenna, index),
                f"is over {_FURTHEST_WL} λ from the loop. Check the unit: a bare number is metres.",
            )
        if (back - reach) * CONTACT <= position <= (front + reach) * CONTACT:
            raise InputError.at(
                position_field(antenna, index),
                f"the {parasitic_kind(antenna, index)} collides with the loop, which takes up "
                f"{size_text(back)} to {size_text(front)} of the boom. Positions count from the "
                "loop's centre, and the loop itself is not one of the elements.",
            )
    along_boom = sorted(range(len(rods)), key=lambda index: rods[index].position)
    for behind, ahead in pairwise(along_boom):
        apart = rods[ahead].position - rods[behind].position
        radii = _half_width(rods[ahead]) + _half_width(rods[behind])
        if apart <= radii * CONTACT:
            earlier, later = sorted((behind, ahead))
            raise InputError.at(
                position_field(antenna, later),
                f"the {parasitic_kind(antenna, later)} collides with elements[{earlier}]: they are "
                f"{size_text(apart)} apart, and their radii add up to {size_text(radii)}. "
                "Positions count from the loop's centre, not from the element before.",
            )


def parasitic_kind(antenna: Antenna, index: int) -> str:
    return "element" if index < len(antenna.elements) else "mast"


def parasitic_name(antenna: Antenna, index: int) -> str:
    """The path under `antenna` of one of its `parasitics`."""
    return f"elements[{index}]" if index < len(antenna.elements) else "mast"


def position_field(antenna: Antenna, index: int) -> str:
    name = parasitic_name(antenna, index)
    return f"antenna.{name}.{'distance' if name == 'mast' else 'position'}"


def check_boom(antenna: Antenna, boom: Boom, shortest_wavelength: float) -> None:
    if boom.mounting == "clear" or not antenna.elements:
        return
    size = 2 * boom.radius / shortest_wavelength
    if size > THICKEST_BOOM_WL * SLACK:
        raise InputError.at(
            "antenna.boom.radius",
            f"the boom is {size:.3g} λ in diameter, and the published correction holds up to "
            f"{THICKEST_BOOM_WL:g} λ. Check the unit: a bare number is in metres.",
        )
    for index, element in enumerate(antenna.elements):
        if element.length < _SHORTEST_IN_BOOMS * 2 * boom.radius:
            raise InputError.at(
                f"antenna.elements[{index}].length",
                f"is under {_SHORTEST_IN_BOOMS} diameters of the boom, too short for its "
                "correction to hold. Check the units.",
            )


def check_ground(antenna: Antenna, ground: Ground, shortest_wavelength: float) -> None:
    if ground.height > _FURTHEST_WL * shortest_wavelength:
        raise InputError.at(
            "antenna.ground.height",
            f"is over {_FURTHEST_WL} λ. Check the unit, or leave the ground out.",
        )
    if ground.is_real and antenna.medium_permittivity != 1:
        raise InputError.at(
            "antenna.medium_permittivity",
            "no method models a medium above real ground, because NEC-2 has air there. Leave "
            "it out.",
        )


def check_above_ground(antenna: Antenna, ground: Ground, length: float, radius: float) -> None:
    """`length` and `radius` are those of the fed wire as it is solved."""
    depth = depth_below_centre(antenna, ground.polarization)
    thickest = max([radius, *half_widths(antenna), *map(_half_width, parasitics(antenna))])
    reach = max(depth, length / 2 if ground.polarization == "vertical" else 0) + 2 * thickest
    if ground.height <= reach:
        raise InputError.at(
            "antenna.ground.height",
            "a wire is in the ground, or within a diameter of it. The height is that of the "
            f"loop's {'apex' if is_vee(antenna) else 'centre'}, and must be over "
            f"{size_text(reach)}.",
        )


def _footprint(antenna: Antenna) -> tuple[float, float]:
    """From where to where along the boom the loop's metal reaches."""
    (fed, _), *others = conductor_axes(antenna)
    fed_reach, other_reach = half_widths(antenna)
    wires = [(fed, fed_reach), *((x, other_reach) for x, _ in others)]
    return min(x - radius for x, radius in wires), max(x + radius for x, radius in wires)


def _half_width(rod: Element) -> float:
    return rod.width / 2 if rod.width else rod.radius


def _check_not_too_thin(field: str, radius: float, antenna: Antenna) -> None:
    if radius < _THINNEST * antenna.length:
        raise InputError.at(
            field,
            f"a radius of {size_text(radius)} is under {_THINNEST:g} of the loop's length, and too "
            "thin to solve. Check the unit.",
        )
