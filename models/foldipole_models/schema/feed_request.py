"""The `feed` of a request, and the reference impedance at its far end."""

from typing import Annotated, Any, Self

from pydantic import Field, model_validator

from foldipole_models.schema.feed_conversion import STAGE_PARSERS, parse_cable, parse_impedance
from foldipole_models.schema.field_types import (
    AS_GIVEN,
    QUANTITY_SCHEMA,
    AnyCase,
    Schema,
    readable_by,
)
from foldipole_physics.errors import either
from foldipole_physics.feed.cables import CABLES
from foldipole_physics.feed.stages import (
    STAGE_FIELDS,
    StageType,
)

MAX_STAGES = 16


def _bounded(name: str, low: float, high: float, advice: str = "") -> Any:
    def check(value: object) -> None:
        if not low <= STAGE_PARSERS[name](value) <= high:
            raise ValueError(f"must be from {low:g} to {high:g}, not {value}{advice}")

    return readable_by(check)


Impedance = Annotated[float | str, readable_by(parse_impedance), QUANTITY_SCHEMA, AS_GIVEN]
_Ratio = Annotated[float | str, _bounded("ratio", 1e-3, 1e3), QUANTITY_SCHEMA, AS_GIVEN]
_Length = Annotated[float | str, _bounded("length", 1e-9, 1e6), QUANTITY_SCHEMA, AS_GIVEN]
_Ohms = Annotated[float | str, _bounded("impedance", 1, 1e4), QUANTITY_SCHEMA, AS_GIVEN]
_Resistor = Annotated[float | str, _bounded("resistance", 0, 1e9), QUANTITY_SCHEMA, AS_GIVEN]
_Share = Annotated[
    float | str,
    _bounded("velocity_factor", 0.05, 1, ". It is a share of the speed of light, such as 0.66"),
    QUANTITY_SCHEMA,
    AS_GIVEN,
]
_Coil = Annotated[
    float | str,
    _bounded("inductance", 1e-15, 0.1, ". A bare number is in henries: write 100 nH"),
    QUANTITY_SCHEMA,
    AS_GIVEN,
]
_Capacitor = Annotated[
    float | str,
    _bounded("capacitance", 1e-18, 1e-3, ". A bare number is in farads: write 10 pF"),
    QUANTITY_SCHEMA,
    AS_GIVEN,
]
_CableName = Annotated[str, readable_by(parse_cable), QUANTITY_SCHEMA, AS_GIVEN]


class StageRequest(Schema):
    """One stage of a feed. Its `type` says which of the other fields it takes."""

    type: Annotated[StageType, AnyCase]
    ratio: _Ratio | None = Field(None, description="The antenna's impedance over the radio's.")
    length: _Length | None = Field(None, description="As cut, or electrical as in `90 deg`.")
    cable: _CableName | None = Field(None, description=f"{either(CABLES)}.")
    impedance: _Ohms | None = Field(None, description="Of a lossless line, in place of `cable`.")
    velocity_factor: _Share | None = None
    resistance: _Resistor | None = None
    inductance: _Coil | None = None
    capacitance: _Capacitor | None = None

    @model_validator(mode="after")
    def _fits_its_type(self) -> Self:
        takes = STAGE_FIELDS[self.type]
        given = {name for name, value in self if value is not None} - {"type"}
        if stray := sorted(given - set(takes)):
            raise ValueError(f"a {self.type} stage has no {stray[0]}; it takes {either(takes)}")
        if "cable" not in takes:
            if not given:
                raise ValueError(f"a {self.type} stage needs its {either(takes)}")
        elif {"cable", "impedance"} <= given:
            raise ValueError("has both a cable and an impedance; give only one")
        elif "cable" not in given and not (
            # A hairpin is in air, but a guess at a cable's speed would give a wrong length to cut.
            "impedance" in given and ("velocity_factor" in given or self.type == "stub")
        ):
            raise ValueError("needs a cable such as RG-58, or an impedance and a velocity_factor")
        elif "length" not in given and self.type != "coax_balun":
            raise ValueError(f"a {self.type} stage needs its length")
        return self
