"""The antenna, as frozen records in metres and siemens. Each field is declared here, once.

The wires lie along y, the boom along x (forward is +x), and the loop's centre is the origin.
"""

from dataclasses import dataclass
from typing import Annotated, ClassVar, Literal

from foldipole_physics.antenna.fields import Declared, Equivalent, Presets, Spelling, thickness
from foldipole_physics.antenna.kinds import (
    APEX_ANGLE,
    CAPACITANCE,
    INDUCTANCE,
    LENGTH,
    METAL,
    PERMITTIVITY,
    POSITION,
    RESISTANCE,
    SOIL_CONDUCTIVITY,
    SWITCH,
    VELOCITY_FACTOR,
    Scaling,
    choice,
    count,
    part,
)
from foldipole_physics.antenna.materials import INSULATIONS, SOILS, TWIN_LEADS

MAX_ELEMENTS = 64
MAX_CONDUCTORS = 8

Fold = Literal["across", "fed_forward", "fed_back"]
Ends = Literal["square", "round"]
Arrangement = Literal["cage", "flat"]
Polarization = Literal["horizontal", "vertical"]
Mounting = Literal["bonded", "insulated", "clear"]
Dimensions = Literal["centres", "outside"]
TwinLead = Literal["300_ohm", "450_ohm"]

# A flat strip holds the same charge as a tube whose radius is a quarter of its width (Balanis,
# Antenna Theory, 4th ed., section 9.4).
_STRIP = Declared(
    LENGTH,
    "Of a flat strip, in place of `diameter`.",
    label="Strip's width",
    equivalent=Equivalent("radius", 1 / 4),
)
_VELOCITY_FACTOR = Spelling(
    "velocity_factor",
    VELOCITY_FACTOR,
    "Of the line between the wires, in place of `line_permittivity`.",
    lambda factor: factor**-2,
    label="Velocity factor",
)


@dataclass(frozen=True, kw_only=True, slots=True)
class Element:
    """A parasitic element of a Yagi-Uda, centred on the boom."""

    position: Annotated[
        float, Declared(POSITION, "Along the boom from the loop; reflectors negative.")
    ]
    length: Annotated[float, Declared(LENGTH, "From tip to tip.")]
    radius: Annotated[float, thickness("Of the element.")]
    width: Annotated[float | None, _STRIP] = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Insulation:
    """A lossless sheath on the loop's wires, by `material` or by `permittivity`."""

    PRESETS: ClassVar[Presets] = Presets(
        "material", "What the sheath is made of.", ("permittivity",), INSULATIONS
    )

    thickness: Annotated[float, Declared(LENGTH, "Of the sheath's wall.")]
    permittivity: Annotated[float, Declared(PERMITTIVITY, "Of the sheath.")]


@dataclass(frozen=True, kw_only=True, slots=True)
class Load:
    """A resistor, a coil and a capacitor in series, or some of them."""

    resistance: Annotated[float | None, Declared(RESISTANCE, "Of the load, in Ω.", lossy=True)] = (
        None
    )
    inductance: Annotated[float | None, Declared(INDUCTANCE, "Of the load: H, or as `2.2 µH`.")] = (
        None
    )
    capacitance: Annotated[
        float | None, Declared(CAPACITANCE, "Of the load: F, or as `47 pF`.")
    ] = None


@dataclass(frozen=True, kw_only=True, slots=True)
class Mast:
    """An open tube, parallel to the loop and centred behind it."""

    distance: Annotated[float, Declared(LENGTH, "From the loop's centre to the mast's.")]
    length: Annotated[float, Declared(LENGTH, "Of the mast.")]
    radius: Annotated[float, thickness("Of the mast.")]


@dataclass(frozen=True, kw_only=True, slots=True)
class Boom:
    """A metal boom that holds the elements, whose lengths are then as cut."""

    radius: Annotated[float, thickness("Of the boom.")]
    mounting: Annotated[
        Mounting,
        Declared(choice(Mounting), "Whether the elements touch it, pass through, or stand clear."),
    ]


@dataclass(frozen=True, kw_only=True, slots=True)
class Ground:
    """Flat ground, by `type` or by `permittivity` and `conductivity`."""

    PRESETS: ClassVar[Presets] = Presets(
        "type", "The kind of ground.", ("permittivity", "conductivity"), SOILS, flag="ground"
    )

    height: Annotated[
        float,
        Declared(LENGTH, "Of the loop's centre, or a V's apex, above the ground.", flag="height"),
    ]
    polarization: Annotated[
        Polarization,
        Declared(
            choice(Polarization), "How the wires lie.", flag="polarization", always_shown=True
        ),
    ] = "horizontal"
    # Without these two, the ground conducts perfectly.
    permittivity: Annotated[float | None, Declared(PERMITTIVITY, "Of the soil.")] = None
    conductivity: Annotated[float | None, Declared(SOIL_CONDUCTIVITY, "Of the soil, in S/m.")] = (
        None
    )

    @property
    def is_real(self) -> bool:
        return self.permittivity is not None


@dataclass(frozen=True, kw_only=True)  # no slots, because `resized` copies its dict
class Antenna:
    """A folded dipole. Lengths are metres, or text such as `3/8 in`, `λ/2.2` or `12 AWG`."""

    length: Annotated[float, Declared(LENGTH, "Overall, between wire centres.")]
    spacing: Annotated[float, Declared(LENGTH, "Between wire centres.")]
    radius: Annotated[float, thickness("Of the fed wire.")]
    other_radius: Annotated[
        float,
        thickness(
            "Of the unfed wire, if it differs.",
            prefix="other_",
            label="Unfed wire's diameter",
            follows="radius",
        ),
    ]
    # Before the elements, so that a key tells the loop's width from the last element's.
    width: Annotated[float | None, _STRIP] = None
    elements: Annotated[
        tuple[Element, ...], Declared(part(Element, most=MAX_ELEMENTS), "Parasitic elements.")
    ] = ()
    fold: Annotated[Fold, Declared(choice(Fold), "How the loop lies to the elements' plane.")] = (
        "across"
    )
    ends: Annotated[Ends, Declared(choice(Ends), "The shape of the loop's ends.")] = "square"
    conductors: Annotated[int, Declared(count(2, MAX_CONDUCTORS), "Long wires in the loop.")] = 2
    # None is a perfect conductor.
    conductivity: Annotated[
        float | None,
        Declared(METAL, "A name such as `copper`, or S/m.", name="material", lossy=True),
    ] = None
    line_permittivity: Annotated[
        float,
        Declared(PERMITTIVITY, "Between the wires, as in twin-lead.", also=(_VELOCITY_FACTOR,)),
    ] = 1.0
    medium_permittivity: Annotated[float, Declared(PERMITTIVITY, "Around the whole antenna.")] = 1.0
    # None where only the ends join the wires.
    short_distance: Annotated[
        float | None,
        Declared(
            LENGTH, "Between inboard shorting straps.", label="Between straps", follows="length"
        ),
    ] = None
    ground: Annotated[
        Ground | None, Declared(part(Ground, Scaling.NEVER), "The ground, if not in free space.")
    ] = None
    feed_gap: Annotated[
        float | None, Declared(LENGTH, "Of the gap at the feed, if not two diameters.")
    ] = None
    solid_elements: Annotated[
        bool, Declared(SWITCH, "The elements are rods or plugged tubes, not open tubes.")
    ] = False
    insulation: Annotated[
        Insulation | None, Declared(part(Insulation), "A sheath on the loop's wires.")
    ] = None
    mast: Annotated[Mast | None, Declared(part(Mast), "A metal mast behind the loop.")] = None
    boom: Annotated[Boom | None, Declared(part(Boom), "A metal boom for the elements.")] = None
    # None is the thinner long wire's.
    end_radius: Annotated[
        float | None,
        thickness(
            "Of the end wires, if not the thinner long wire's.",
            prefix="end_",
            label="End wires' diameter",
        ),
    ] = None
    load: Annotated[
        Load | None,
        Declared(part(Load), "In the middle of the unfed wire, as in a terminated loop."),
    ] = None
    apex_angle: Annotated[
        float, Declared(APEX_ANGLE, "Degrees between the arms of an inverted V.")
    ] = 180.0
    arrangement: Annotated[
        Arrangement,
        Declared(
            choice(Arrangement), "Of three or more conductors. A flat row has the middle one fed."
        ),
    ] = "cage"
    # The last two say how to read a request. Converting it leaves them at their defaults.
    dimensions: Annotated[
        Dimensions, Declared(choice(Dimensions), "How `length` and `spacing` were measured.")
    ] = "centres"
    twin_lead: Annotated[
        TwinLead | None,
        Declared(
            choice(TwinLead),
            "Fills in the spacing, diameter, insulation and velocity factor.",
            label="Twin-lead",
            fills=TWIN_LEADS,
        ),
    ] = None

    @property
    def over_real_ground(self) -> bool:
        return self.ground is not None and self.ground.is_real

    def resized(self, **sizes: float) -> "Antenna":
        """As `dataclasses.replace`, in a tenth of the time. Each result's tolerances need three."""
        copy = object.__new__(Antenna)
        vars(copy).update(vars(self), **sizes)
        return copy
