"""What users send. Unknown fields are refused, so a misspelt one cannot change an answer."""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, Discriminator, Field, Tag, model_validator

from foldipole_models.schema import limits
from foldipole_models.schema.antenna_request import AntennaRequest, DrawnAntennaRequest
from foldipole_models.schema.conversion import LENGTH_TO_TUNE, is_drawn
from foldipole_models.schema.feed_request import MAX_STAGES, Impedance, StageRequest
from foldipole_models.schema.field_types import (
    AnyCase,
    Counted,
    Frequency,
    Label,
    Schema,
    Thickness,
)
from foldipole_physics.errors import either
from foldipole_physics.method_names import DEFAULT_METHOD, MethodChoice
from foldipole_physics.problem import Goal

Tunable = Literal["length", "spacing", "other_radius", "other_diameter"]
SegmentCount = Annotated[int, Field(ge=1, le=1_000_000), Counted]

WORKED_EXAMPLE: dict[str, Any] = {
    "antenna": {"length": "λ/2.2", "spacing": "0.00615 wl", "diameter": "0.001 wl"},
    "frequency": "10 MHz",
    "reference_impedance": 300,
}


class Band(Schema):
    """Evenly spaced frequencies, both ends included."""

    start: Frequency
    stop: Frequency
    points: Annotated[int, Field(ge=1, le=limits.MAX_POINTS), Counted]


def shape_of(value: Any) -> str:
    """Pick a union's member by JSON type, so that only that member's errors are reported."""
    if isinstance(value, dict | BaseModel):
        return "<object>"
    return "<list>" if isinstance(value, list | tuple) else "<value>"


Frequencies = Annotated[
    Annotated[Frequency, Tag("<value>")]
    | Annotated[list[Frequency], Field(min_length=1, max_length=limits.MAX_POINTS), Tag("<list>")]
    | Annotated[Band, Tag("<object>")],
    Discriminator(shape_of),
]


FeedRequest = Annotated[
    Annotated[Annotated[Literal["auto"], AnyCase], Tag("<value>")]
    | Annotated[list[StageRequest], Field(max_length=MAX_STAGES), Tag("<list>")],
    Discriminator(
        lambda value: (
            shape_of(value) if isinstance(value, list | tuple) or _is_auto(value) else None
        ),
        custom_error_type="feed",
        custom_error_message='must be a list of stages, such as [{"type": "transformer", '
        '"ratio": 4}], or "auto"',
    ),
]


def _is_auto(value: Any) -> bool:
    return isinstance(value, str) and value.strip().lower() == "auto"


AnyAntennaRequest = Annotated[
    Annotated[AntennaRequest, Tag("<loop>")] | Annotated[DrawnAntennaRequest, Tag("<drawn>")],
    Discriminator(lambda antenna: "<drawn>" if is_drawn(antenna) else "<loop>"),
]


class SolverRequest(Schema):
    segments: SegmentCount | None = Field(None, description="On the fed wire; odd.")
    element_segments: SegmentCount | None = Field(None, description="On each parasitic element.")
    sweep: Annotated[Literal["adaptive", "direct"], AnyCase] = Field(
        "adaptive", description="`adaptive` interpolates; `direct` solves every frequency."
    )


class Bounds(Schema):
    min: Thickness | None = None
    max: Thickness | None = None


class TuneRequest(Schema):
    vary: list[Annotated[Tunable, AnyCase]] = Field(["length"], min_length=1, max_length=4)
    goal: Annotated[Goal, AnyCase] = "resonance"
    bounds: dict[Tunable, Bounds] = Field(default_factory=dict)


class JobRequest(Schema):
    """One antenna, at one frequency or many."""

    antenna: AnyAntennaRequest
    frequency: Frequencies | None = Field(None, description="Hz, or text such as `146.3 MHz`.")
    design_frequency: Frequency | None = Field(None, description="What `wl` refers to.")
    reference_impedance: Impedance | None = Field(
        None, description="In Ω, for Γ and the VSWR: 300, or 50 with a feed. It may be `80+j74`."
    )
    feed: FeedRequest | None = Field(
        None,
        description="Stages from the antenna to the radio, each with a `type`; or `auto` for the "
        "simplest that match.",
    )
    lengthen_elements: bool = Field(
        False, description="The elements' lengths are for free space: add the boom's correction."
    )
    method: Annotated[MethodChoice, AnyCase] = Field(
        DEFAULT_METHOD, description=f"{either(get_args(MethodChoice))}."
    )
    solver: SolverRequest = SolverRequest()
    pattern: bool = Field(False, description="Also give the gain and pattern cuts.")
    gain: bool = Field(False, description="Also give the gain alone, which a sweep does quickly.")
    compare: bool = Field(False, description="Also give each method's answer.")
    currents: bool = Field(False, description="Also give the wires and their currents, mid-band.")
    tune: TuneRequest | None = Field(None, description="Resize the loop: `{goal, vary, bounds}`.")
    label: Label | None = Field(None, description="Your own text, kept with the job.")

    @model_validator(mode="before")
    @classmethod
    def _leave_length_to_tuning(cls, data: Any) -> Any:
        if not (isinstance(data, dict) and isinstance(antenna := data.get("antenna"), dict)):
            return data
        if antenna.get("length") is not None or data.get("tune") is None or is_drawn(antenna):
            return data
        return data | {"antenna": antenna | {"length": LENGTH_TO_TUNE}}


class GridRange(Schema):
    """Evenly spaced values, both ends included."""

    start: float | str
    stop: float | str
    points: Annotated[int, Field(ge=2, le=limits.MAX_BATCH_JOBS), Counted]


GridValues = Annotated[
    Annotated[list[Any], Field(min_length=1, max_length=limits.MAX_BATCH_JOBS), Tag("<list>")]
    | Annotated[GridRange, Tag("<object>")],
    Discriminator(
        shape_of,
        custom_error_type="grid_values",
        custom_error_message="must be a list of values, or {start, stop, points}",
    ),
]


class BatchRequest(Schema):
    """Either `jobs`, or a `base` request and a `grid` of values to put into it."""

    # Entries are validated one at a time, so that a full batch is never in memory twice.
    jobs: list[Any] | None = Field(
        None,
        min_length=1,
        max_length=limits.MAX_BATCH_JOBS,
        description="Job requests, as for `POST /v1/jobs`.",
    )
    base: dict[str, Any] | None = None
    grid: dict[str, GridValues] | None = Field(
        None,
        min_length=1,
        max_length=16,
        description="Values by path, such as `antenna.length`. The last path varies fastest.",
    )
    label: Label | None = None

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        parts = (self.base is not None) + (self.grid is not None)
        if parts != (0 if self.jobs else 2):
            raise ValueError("a batch needs either jobs, or both base and grid")
        return self
