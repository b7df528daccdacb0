"""The query strings that the API takes. As in a body, an unknown name is refused."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime, time
from typing import Annotated, Literal

from pydantic import AfterValidator, Field

from foldipole_formats.names import ExportFormat
from foldipole_models.results.documents import Status
from foldipole_models.results.records import Record
from foldipole_models.schema import limits, units
from foldipole_models.schema.conversion import LengthConverter
from foldipole_models.schema.feed_request import Impedance
from foldipole_models.schema.field_types import AnyCase, Frequency, Length, Schema, Thickness
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.keys import canonical
from foldipole_models.schema.library import MAX_NAME_LENGTH
from foldipole_models.schema.parsing import validate
from foldipole_models.schema.plans import design_scale, view_of
from foldipole_models.schema.quantities import check_storable
from foldipole_models.schema.requests import FeedRequest
from foldipole_models.schema.views import View
from foldipole_models.store.filters import Axis, Search, Span
from foldipole_models.store.library import DesignFilter
from foldipole_physics.antenna.kinds import DIAMETER, LENGTH, RADIUS
from foldipole_physics.antenna.records import MAX_ELEMENTS
from foldipole_physics.errors import InputError
from foldipole_physics.method_names import Deck, MethodName

# Outside these, a relative distance could overflow in SQL.
_SMALLEST, _LARGEST = 1e-30, 1e30
_DAY_SECONDS = 86_400


class WaitQuery(Schema):
    wait: float = Field(
        0, ge=0, le=limits.MAX_WAIT_SECONDS, description="Seconds to wait for the work to end."
    )


class SubmitQuery(WaitQuery):
    listed: bool = Field(True, description="False keeps the job out of `GET /v1/jobs`.")


class PageQuery(Schema):
    limit: int = Field(100, ge=1, le=limits.MAX_PAGE_ITEMS)
    cursor: str | None = Field(None, max_length=400, description="The `next` of the page before.")


class ResultPageQuery(PageQuery):
    brief: bool = Field(False, description="Keep only one point of each result.")


class BatchesQuery(PageQuery):
    mine: bool = Field(False, description="For admins, who otherwise see everyone's.")


class JobsQuery(ResultPageQuery, BatchesQuery):
    status: Status | None = None
    batched: bool | None = Field(None, description="Only jobs that are, or are not, in a batch.")
    include_unlisted: bool = Field(False, description="Also those made with `listed=false`.")


class ReferenceQuery(Schema):
    reference_impedance: Impedance | None = Field(None, description="300, or 50 with a feed.")


class _Feed(Schema):
    feed: FeedRequest


class ViewQuery(ReferenceQuery):
    feed: str | None = Field(None, max_length=2500, description="A job's `feed`, as JSON.")
    design_frequency: Frequency | None = Field(None, description="By default, the band's middle.")

    def view(self, record: Record) -> View:
        feed = None
        if self.feed is not None:
            try:
                given = self.feed if self.feed == "auto" else load_json(self.feed)
            except InputError as error:
                raise InputError.at("feed", error.faults[0].message) from None
            feed = validate(_Feed, {"feed": given}).feed
        named = units.parse_frequency(self.design_frequency) if self.design_frequency else None
        lengths, frequency = design_scale(named, record["frequencies"])
        view = view_of(self.reference_impedance, feed, lengths, frequency)
        return replace(view, design_frequency=named)


class UnitsQuery(Schema):
    imperial: bool = Field(False, description="Feet and inches, in the build sheet and the trim.")


class BuilderQuery(UnitsQuery, ViewQuery):
    pass


class StepsQuery(ViewQuery):
    frequency: Frequency | None = Field(None, description="Of a sweep, the point nearest to this.")


class ExportQuery(UnitsQuery):
    format: Annotated[ExportFormat, AnyCase]
    deck: Deck | None = Field(
        None, description="For `nec`. By default, what the result's method solved."
    )


class ResultExportQuery(ExportQuery, ViewQuery):
    pass


class ImportQuery(Schema):
    filename: str = Field("", max_length=255)
    encoding: str | None = Field(None, max_length=40)
    decimal: Literal["point", "comma"] | None = None
    unit: str | None = Field(None, max_length=20, description="For lengths that carry none.")
    as_drawn: bool = Field(False, description="Keep a model's own wires and segments.")
    sheet: str | None = Field(None, max_length=255, description="Of a workbook.")


class GeometryQuery(PageQuery):
    length: Length | None = None
    length_min: Length | None = None
    length_max: Length | None = None
    spacing: Length | None = None
    spacing_min: Length | None = None
    spacing_max: Length | None = None
    diameter: Thickness | None = None
    diameter_min: Thickness | None = None
    diameter_max: Thickness | None = None
    radius: Thickness | None = None
    radius_min: Thickness | None = None
    radius_max: Thickness | None = None
    frequency: Frequency | None = Field(None, description="A sweep matches anywhere in its band.")
    frequency_min: Frequency | None = None
    frequency_max: Frequency | None = None
    design_frequency: Frequency | None = Field(None, description="What `wl` refers to.")
    method: Annotated[MethodName, AnyCase] | None = None
    geometry_key: str | None = Field(None, pattern="^[0-9a-f]{32}$")
    elements: int | None = Field(None, ge=0, le=MAX_ELEMENTS, description="How many.")
    near: bool = Field(False, description="Give the nearest results, each with its `distance`.")

    def to_search(self) -> Search:
        spans: dict[Axis, Span] = {}
        near: dict[Axis, float] = {}
        axes: tuple[Axis, ...] = ("length", "spacing", "radius", "frequency")
        for axis in axes:
            value, low, high = (self._value(axis, suffix) for suffix in ("", "_min", "_max"))
            has_range = low is not None or high is not None
            if low is not None and high is not None and low > high:
                raise InputError.at(f"{axis}_min", f"is above {axis}_max")
            if has_range:
                spans[axis] = Span(low, high)
            if value is None:
                continue
            if self.near:
                near[axis] = value
            elif has_range:
                raise InputError.at(axis, "is given both exactly and as a range; keep one")
            else:
                spans[axis] = Span(value, value)
        if self.near and not near:
            raise InputError.at("near", "needs a length, spacing, diameter or frequency to be near")
        return Search(
            spans=spans,
            near=near,
            method=self.method,
            geometry_key=self.geometry_key,
            elements=self.elements,
        )

    def _value(self, axis: Axis, suffix: str) -> float | None:
        name = axis + suffix
        quantity: float | str | None = getattr(self, name)
        diameter = getattr(self, f"diameter{suffix}") if axis == "radius" else None
        if quantity is not None and diameter is not None:
            raise InputError.at(name, f"is given together with diameter{suffix}; keep one")
        reference = self.design_frequency or self.frequency
        lengths = LengthConverter(units.parse_frequency(reference) if reference else None)
        if diameter is not None:
            name, value = f"diameter{suffix}", lengths.metres(diameter, DIAMETER, "diameter") / 2
        elif quantity is None:
            return None
        elif axis == "frequency":
            value = units.parse_frequency(quantity)
        elif axis == "radius":
            value = lengths.metres(quantity, RADIUS, "radius")
        else:
            value = lengths.metres(quantity, LENGTH, name)
        if not _SMALLEST <= value <= _LARGEST:
            raise InputError.at(name, "is far outside any antenna's range")
        return canonical(value)


class FoundResultsQuery(GeometryQuery, ReferenceQuery):
    @property
    def view(self) -> View:
        return view_of(self.reference_impedance, None, LengthConverter(), 0.0)


class SearchQuery(FoundResultsQuery, ResultPageQuery):
    pass


class AntennasQuery(FoundResultsQuery):
    results: int = Field(5, ge=1, le=50, description="The most to give under each antenna.")


_Words = Annotated[str, Field(max_length=MAX_NAME_LENGTH), AfterValidator(check_storable)]


class LibraryQuery(GeometryQuery):
    name: _Words | None = Field(None, description="Any part of it, in any case.")
    owner: _Words | None = Field(None, description="A user's name.")
    mine: bool = False
    since: _Words | None = Field(None, description="First saved on or after this day or time.")
    until: _Words | None = Field(None, description="First saved on or before this day or time.")

    def to_filter(self) -> DesignFilter:
        since = _period(self.since, "since")[0] if self.since else None
        before = _period(self.until, "until")[1] if self.until else None
        if since is not None and before is not None and since >= before:
            raise InputError.at("since", "is later than until")
        return DesignFilter(
            name=self.name,
            owner=self.owner,
            mine=self.mine,
            since=since,
            before=before,
            geometry=self.to_search(),
        )


class RevisionQuery(Schema):
    revision: int | None = Field(None, ge=1, description="Refuse if the design has a later one.")


def _period(text: str, field: str) -> tuple[float, float]:
    """The start and the end of a day, or of a time's millisecond. Without a zone, it is UTC."""
    with suppress(ValueError):
        start = datetime.combine(date.fromisoformat(text.strip()), time(), UTC).timestamp()
        return start, start + _DAY_SECONDS
    try:
        moment = datetime.fromisoformat(text.strip())
    except ValueError:
        raise InputError.at(
            field, "must be a day such as 2025-03-31, or a time such as 2025-03-31T14:00+02:00"
        ) from None
    start = moment.replace(tzinfo=moment.tzinfo or UTC).timestamp()
    return start, start + 0.001
