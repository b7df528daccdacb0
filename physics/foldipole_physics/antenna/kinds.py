"""The kinds of value that an antenna's fields hold: how each is read, bounded and scaled."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal, get_args

from foldipole_physics.antenna.materials import CONDUCTORS

Quantity = Literal[
    "length",
    "diameter",
    "radius",
    "ratio",
    "conductivity",
    "resistance",
    "inductance",
    "capacitance",
    "angle",
    "count",
    "choice",
    "switch",
    "record",
]


class Scaling(Enum):
    """What a value must do when an antenna grows and its frequency falls by the same factor.

    An antenna shares its solves with its scale models, unless it holds a value that is NEVER.
    """

    CONSTANT = "stays the same, as a permittivity or a resistance does"
    WITH_SIZE = "grows by that factor, as a length, an inductance or a capacitance does"
    NEVER = "has no value that gives the same answer"


@dataclass(frozen=True, eq=False)
class Kind:
    quantity: Quantity
    scaling: Scaling
    unit: str = ""  # SI, as it ends a column's name
    signed: bool = False  # otherwise a number must be above zero
    bounds: tuple[float, float] | None = None
    advice: str = ""  # follows the refusal of a value that is out of bounds
    choices: tuple[str, ...] = ()
    names: Mapping[str, float | None] = field(default_factory=dict)  # words that stand for values
    width: int = 0  # of a value that is a list of so many numbers
    record: type | None = None
    most: int = 0  # of a list of records; 0 for a single one

    @property
    def is_length(self) -> bool:
        return self.unit == "m"


LENGTH = Kind("length", Scaling.WITH_SIZE, "m")
POSITION = Kind("length", Scaling.WITH_SIZE, "m", signed=True)
DIAMETER = Kind("diameter", Scaling.WITH_SIZE, "m")
RADIUS = Kind("radius", Scaling.WITH_SIZE, "m")
POINT = Kind("length", Scaling.WITH_SIZE, "m", signed=True, width=3)
COMPLEX = Kind("ratio", Scaling.CONSTANT, bounds=(-1e15, 1e15), width=2)
RESISTANCE = Kind("resistance", Scaling.CONSTANT, "ohm", bounds=(0, 1e20))
INDUCTANCE = Kind("inductance", Scaling.WITH_SIZE, "h", bounds=(0, 1e3))
CAPACITANCE = Kind("capacitance", Scaling.WITH_SIZE, "f", bounds=(1e-21, 1e3))
APEX_ANGLE = Kind(
    "angle",
    Scaling.CONSTANT,
    "deg",
    bounds=(30, 180),
    advice="It is in degrees, and a straight loop has 180",
)
SWITCH = Kind("switch", Scaling.CONSTANT)
PERMITTIVITY = Kind(
    "ratio",
    Scaling.CONSTANT,
    bounds=(1, 1000),
    advice="It is a relative permittivity: a line's velocity factor goes in velocity_factor",
)
VELOCITY_FACTOR = Kind(
    "ratio", Scaling.CONSTANT, bounds=(0.04, 1), advice="It is a share of the speed of light"
)
# Skin-effect loss assumes a metal. The floor also catches 58 meant as MS/m.
METAL = Kind(
    "conductivity",
    Scaling.NEVER,
    bounds=(1e3, 1e20),
    advice="It is a metal's conductivity in S/m: copper has 5.8e7, or 58 MS/m",
    names=CONDUCTORS,
)
SOIL_CONDUCTIVITY = Kind("conductivity", Scaling.NEVER, bounds=(1e-6, 1e8))


def count(least: int, most: int) -> Kind:
    return Kind("count", Scaling.CONSTANT, bounds=(least, most))


def choice(literal: object) -> Kind:
    return Kind("choice", Scaling.CONSTANT, choices=get_args(literal))


def part(record: type, scaling: Scaling = Scaling.CONSTANT, *, most: int = 0) -> Kind:
    """A record of its own, or a list of up to `most`. Its fields say how they scale."""
    return Kind("record", scaling, record=record, most=most)
