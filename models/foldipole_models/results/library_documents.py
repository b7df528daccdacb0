"""A design in the lab's library, as users read it."""

from typing import Any, NotRequired

from typing_extensions import TypedDict

from foldipole_models.results.antenna_document import AntennaDocument
from foldipole_models.results.documents import Complex
from foldipole_models.results.records import Record
from foldipole_models.results.rendering import render_brief
from foldipole_models.schema.views import View
from foldipole_physics.method_names import MethodName
from foldipole_physics.warning import ResultWarning


class HeadlineDocument(TypedDict):
    """A stored result at its design frequency. The VSWR is at the radio's end of the feed."""

    result_id: str
    method: MethodName
    frequency_hz: float
    z_in: Complex
    vswr: float | None
    reference_impedance_ohm: float
    gain_dbi: float | None
    model_error: float | None
    outdated: bool
    warnings: list[ResultWarning]


class MeasurementDocument(TypedDict):
    """Only a design that is opened has the file itself, in `base64`."""

    filename: str
    bytes: int
    points: int
    lowest_frequency_hz: float
    highest_frequency_hz: float
    base64: NotRequired[str]


class DesignSummary(TypedDict):
    """`headline` is null until the request has a stored result.

    So is `antenna`, if the request leaves it to tuning. `distance` is from a `near` geometry.
    """

    id: str
    name: str
    note: str
    owner: str
    editable: bool
    revision: int
    created_at: str
    updated_at: str
    antenna: AntennaDocument | None
    lowest_frequency_hz: float
    highest_frequency_hz: float
    measurement: MeasurementDocument | None
    headline: HeadlineDocument | None
    distance: float | None


class DesignDocument(DesignSummary):
    """`request` is ready for `POST /v1/jobs`."""

    request: dict[str, Any]


class DesignPage(TypedDict):
    items: list[DesignSummary]
    next: str | None


def headline_document(record: Record, view: View) -> HeadlineDocument:
    frequencies = record["frequencies"]
    frequency = view.design_frequency or (frequencies[0] + frequencies[-1]) / 2
    result = render_brief(record, view, frequency)
    point = result["points"][0]
    return {
        "result_id": result["id"],
        "method": result["method"],
        "frequency_hz": point["frequency_hz"],
        "z_in": point["z_in"],
        "vswr": point["vswr"],
        "reference_impedance_ohm": result["reference_impedance_ohm"],
        "gain_dbi": point.get("gain_dbi"),
        "model_error": point["model_error"],
        "outdated": result["outdated"],
        "warnings": result["warnings"],
    }
