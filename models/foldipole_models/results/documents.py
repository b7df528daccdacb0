"""What users get back, as typed JSON. Values are SI, and an infinite one is null."""

from collections.abc import Mapping
from typing import Any, Literal, NotRequired

# Pydantic, which turns these into the OpenAPI schema, needs this TypedDict before Python 3.12.
from typing_extensions import TypedDict

from foldipole_models.results.antenna_document import AntennaDocument
from foldipole_models.results.build_documents import BuildDocument
from foldipole_models.results.feed_documents import StageDocument, SuggestionDocument
from foldipole_physics.method_names import MethodName
from foldipole_physics.problem import Goal
from foldipole_physics.progress import Stage
from foldipole_physics.solution import StubCharacter
from foldipole_physics.warning import ResultWarning

Status = Literal["queued", "running", "succeeded", "failed", "cancelled"]
PENDING: tuple[Status, ...] = ("queued", "running")


class Complex(TypedDict):
    re: float
    im: float


class JobError(TypedDict):
    """Why a job failed: a stable code for scripts, and a sentence for people."""

    code: str
    message: str


class PatternDocument(TypedDict):
    """The two principal cuts in dBi, every `step_deg` from 0° (forward) round to below 360°.

    Over ground, one cut is upright. The other is the cone of azimuths at the lobe's elevation, or
    with `tilted_cut` the plane through the lobe.
    """

    e_plane_beamwidth_deg: float | None
    h_plane_beamwidth_deg: float | None
    elevation_deg: float
    azimuth_deg: NotRequired[float]
    tilted_cut: NotRequired[bool]
    step_deg: float
    e_plane_dbi: list[float | None]
    h_plane_dbi: list[float | None]


class PointDocument(TypedDict):
    """One frequency. Currents are for 1 V. A method without modes has null for them.

    `z_in` is the antenna's own. With a feed, Γ and the VSWR are those of `z_feed`, at the radio.
    """

    frequency_hz: float
    z_in: Complex
    y_in: Complex | None
    i_in: Complex | None
    z_line: Complex | None
    z_antenna: Complex | None
    z_in_approx: Complex | None
    y_line: Complex | None
    y_antenna: Complex | None
    i_line: Complex | None
    i_antenna: Complex | None
    line_mode: StubCharacter | None
    gamma: Complex
    vswr: float | None
    return_loss_db: float | None
    efficiency: float | None
    model_error: float | None
    interpolated: bool
    z_feed: NotRequired[Complex | None]
    feed_loss_db: NotRequired[float | None]
    z_sources: NotRequired[list[Complex | None]]
    gain_dbi: NotRequired[float | None]
    front_to_back_db: NotRequired[float | None]
    pattern: NotRequired[PatternDocument]


class ResonanceDocument(TypedDict):
    frequency_hz: float
    resistance_ohm: float | None
    kind: Literal["series", "parallel"]


class BandwidthDocument(TypedDict):
    """Where the VSWR stays under 2. `clipped` says that the sweep ended before the band did."""

    low_hz: float
    high_hz: float
    width_hz: float
    clipped: bool


class SweepDocument(TypedDict):
    resonances: list[ResonanceDocument]
    best_vswr: float | None
    best_vswr_frequency_hz: float
    bandwidth: BandwidthDocument | None


class TuningDocument(TypedDict):
    goal: Goal
    reached: bool
    message: str
    wire_length_m: float


class ComparedPoint(TypedDict):
    frequency_hz: float
    z_in: Complex
    vswr: float | None
    model_error: float | None
    z_feed: NotRequired[Complex | None]


class ComparisonDocument(TypedDict):
    """One method's answer, or in `refusal` why it has none."""

    method: MethodName
    points: list[ComparedPoint]
    warnings: list[ResultWarning]
    refusal: str | None


class SolverDocument(TypedDict):
    """How the result was solved. `error_bound` is for interpolated points.

    `segments` is the fed wire's count, and `default_segments` says whether it is the default one.
    `element_segments` is null for the default.
    """

    engine: str
    model_version: int
    segments: int
    default_segments: bool
    element_segments: int | None
    nec_solves: int
    error_bound: float


class WireDocument(TypedDict):
    """`currents` has one for each segment, in amperes towards `end`, for 1 V at the feed."""

    start: list[float]
    end: list[float]
    radius: float
    currents: list[Complex]


class CurrentsDocument(TypedDict):
    """The wires that `method` solved, and where things are connected to them, as [x, y, z]."""

    method: MethodName
    frequency_hz: float
    wires: list[WireDocument]
    sources: list[list[float]]
    loads: list[list[float]]
    lines: list[list[list[float]]]


class ResultHead(TypedDict):
    """What a result says that does not depend on frequency or on the reference impedance."""

    id: str
    geometry_key: str
    method: MethodName
    antenna: AntennaDocument
    line_impedance_ohm: float | None
    equivalent_radius_m: float | None
    step_up_ratio: float | None
    line_length_m: float | None
    dipole_length_m: float | None
    tuning: TuningDocument | None
    warnings: list[ResultWarning]
    solver: SolverDocument
    currents: NotRequired[CurrentsDocument]


class ResultDocument(ResultHead):
    """`model_error` is the largest relative one of any point; null outside the calibrated range.

    A complex reference impedance has its imaginary part in `reference_reactance_ohm`. With
    `Prefer: points=columns`, a job's result has `columns`, and its `points` are empty.
    """

    reference_impedance_ohm: float
    reference_reactance_ohm: NotRequired[float]
    feed: NotRequired[list[StageDocument]]
    suggested_feeds: list[SuggestionDocument]
    build: BuildDocument | None
    model_error: float | None
    outdated: bool
    point_count: int
    points: list[PointDocument]
    columns: NotRequired[dict[str, Any]]
    sweep: SweepDocument | None
    comparison: list[ComparisonDocument] | None


class FoundResult(ResultDocument):
    """A search hit. `distance` is its relative distance from a `near` geometry, else null."""

    distance: float | None
    exact: bool


class FoundAntennaDocument(TypedDict):
    """An antenna, and the first of its `result_count` results that match, with one point each.

    `GET /v1/results` gives them all, for its `geometry_key` and the same filters.
    """

    geometry_key: str
    antenna: AntennaDocument
    distance: float | None
    exact: bool
    result_count: int
    results: list[FoundResult]


class ProgressDocument(TypedDict):
    """`solves` counts the engine's so far. `fraction` is of the stage, where that is known."""

    stage: Stage
    solves: int
    fraction: float | None


class JobDocument(TypedDict):
    """`cached` says that the job cost no solve of its own.

    `progress` is null unless the job is running, and its solve has taken over a second.
    """

    id: str
    status: Status
    cached: bool
    progress: NotRequired[ProgressDocument | None]
    error: JobError | None
    result: ResultDocument | None
    label: str | None
    request: dict[str, Any]
    user: str
    batch_id: str | None
    batch_index: int | None
    created_at: str
    started_at: str | None
    finished_at: str | None


class Counts(TypedDict):
    queued: int
    running: int
    succeeded: int
    failed: int
    cancelled: int


class BatchDocument(TypedDict):
    id: str
    status: Status
    total: int
    counts: Counts
    label: str | None
    user: str
    created_at: str


class JobPage(TypedDict):
    items: list[JobDocument]
    next: str | None


class BatchPage(TypedDict):
    items: list[BatchDocument]
    next: str | None


class ResultPage(TypedDict):
    items: list[FoundResult]
    next: str | None


class AntennaPage(TypedDict):
    items: list[FoundAntennaDocument]
    next: str | None


class CheckDocument(TypedDict):
    """A request as the service understands it. `warnings` are doubts about how it was typed."""

    antenna: AntennaDocument
    lowest_frequency_hz: float
    highest_frequency_hz: float
    points: int
    estimated_seconds: float
    warnings: list[ResultWarning]


class UserDocument(TypedDict):
    name: str
    admin: bool


class FaultDocument(TypedDict):
    field: str
    message: str


class ErrorDocument(TypedDict):
    """Why a request was refused, in the form of RFC 9457."""

    type: str
    title: str
    status: int
    detail: str
    errors: NotRequired[list[FaultDocument]]


def reference_of(result: ResultDocument) -> complex:
    return complex(result["reference_impedance_ohm"], result.get("reference_reactance_ohm", 0.0))


def seen_impedance(point: Mapping[str, Any]) -> Complex | None:
    """What the radio sees at a point, a compared point or a measured one."""
    seen: Complex | None = point.get("z_feed", point["z_in"])
    return seen
