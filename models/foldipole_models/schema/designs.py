"""A design: a job request in which little more than the frequency and the conductor is given."""

from typing import Any

from foldipole_models.schema import units
from foldipole_models.schema.bare_numbers import blame_bare_numbers
from foldipole_models.schema.plans import plan_job, sketch_antenna
from foldipole_models.schema.validation import validate_job
from foldipole_models.schema.views import RADIO_IMPEDANCE
from foldipole_physics.antenna.geometry import half_widths, has_equal_radii, wavelength
from foldipole_physics.building.sizing import usual_ends, usual_spacing
from foldipole_physics.errors import InputError

_BAND_POINTS = 21
_THICKEST_WL = 0.05
_DEFAULTS: dict[str, Any] = {
    "method": "auto",
    "reference_impedance": RADIO_IMPEDANCE,
    "feed": "auto",
}


def complete_design(design: object) -> dict[str, Any]:
    """The job request for a design. What the design gives is kept. Raises InputError."""
    try:
        return _completed(design)
    except InputError as error:
        raise blame_bare_numbers(error, design, _completed) from None


def _completed(design: object) -> dict[str, Any]:
    if not isinstance(design, dict) or not isinstance(given := design.get("antenna", {}), dict):
        raise InputError.at("body", "must be a JSON object, as must its antenna")
    request = _DEFAULTS | _without_nulls(design)
    if "frequency" not in request:
        raise InputError.at("frequency", 'is required: a design starts from one, as in "145 MHz"')
    band = request["frequency"]
    if isinstance(band, list) and len(band) == 2:
        band = dict(zip(("start", "stop"), band, strict=True))
    if isinstance(band, dict):
        request["frequency"] = {"points": _BAND_POINTS} | band
    if isinstance(tune := request.get("tune", {}), dict):
        request["tune"] = {"goal": "match"} | tune
    request["antenna"] = _without_nulls(given)
    request["antenna"] = _shape(request) | request["antenna"]
    plan_job(request)
    return request


def _shape(request: dict[str, Any]) -> dict[str, Any]:
    """The spacing and the ends to use, unless the design has its own."""
    given = request["antenna"]
    if "twin_lead" in given:
        return {}
    # The conductor can be read only as part of a whole antenna, so any spacing stands in.
    stand_in = {"spacing": "1e6 m"} | given
    antenna, frequency = sketch_antenna(validate_job(request | {"antenna": stand_in}))
    thickness, shape = sum(half_widths(antenna)), dict[str, Any]()
    spacing, wave = antenna.spacing, wavelength(antenna, frequency)
    if thickness > _THICKEST_WL * wave:
        name = next(name for name in ("diameter", "width", "radius") if name in given)
        raise InputError.at(
            f"antenna.{name}",
            f"makes the conductor {thickness / wave:.3g} λ thick, and a design takes at most "
            f"{_THICKEST_WL} λ. Check the unit: a bare number is in metres.",
        )
    if "spacing" not in given:
        spacing = usual_spacing(thickness, wave)
        is_outside = str(given.get("dimensions")).strip().lower() == "outside"
        shape["spacing"] = f"{units.tidy(1e3 * (spacing + thickness * is_outside)):.10g} mm"
    is_plain_tube = not (antenna.width or antenna.insulation or antenna.short_distance)
    if is_plain_tube and antenna.conductors == 2 and has_equal_radii(antenna):
        shape["ends"] = usual_ends(spacing, thickness)
    return shape


def _without_nulls(members: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in members.items() if value is not None}
