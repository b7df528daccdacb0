"""A tuning's request, rewritten to name the antenna that it found."""

from contextlib import suppress
from typing import Any

from foldipole_models.results.antenna_document import antenna_from_document
from foldipole_models.results.documents import ResultHead
from foldipole_models.schema.keys import canonical, geometry_key
from foldipole_models.schema.plans import plan_job
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.errors import InputError

# How a request may spell each dimension that tuning varies. The first is also its attribute.
_SPELLINGS = (("length",), ("spacing",), ("other_radius", "other_diameter"))


def answered_request(request: dict[str, Any], result: ResultHead) -> dict[str, Any]:
    """`request` without `tune`. What tuning left alone stays as typed, where that can be."""
    untuned = {name: value for name, value in request.items() if name != "tune"}
    untuned["method"] = result["method"]
    if request.get("frequency") is None and request.get("design_frequency") is None:
        untuned["frequency"] = SPEED_OF_LIGHT
    found = antenna_from_document(result["antenna"])
    with suppress(InputError):
        start = plan_job(request).problem.model.antenna
        if isinstance(start, Antenna) and isinstance(found, Antenna):
            as_typed = untuned | {"antenna": _resized(request["antenna"], start, found)}
            if geometry_key(plan_job(as_typed).problem.model.antenna) == geometry_key(found):
                return as_typed
    # The result's antenna is between centres, and its elements are as cut.
    untuned.pop("lengthen_elements", None)
    return untuned | {"antenna": result["antenna"]}


def _resized(typed: dict[str, Any], start: Antenna, found: Antenna) -> dict[str, Any]:
    resized = dict(typed)
    for name, *others in _SPELLINGS:
        size = getattr(found, name)
        if size != getattr(start, name) or (name == "length" and typed.get(name) is None):
            resized = {key: value for key, value in resized.items() if key not in others}
            resized[name] = f"{canonical(size)!r} m"
    return resized
