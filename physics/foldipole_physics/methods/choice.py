"""Which method solves a request. Every job of a batch asks, so nothing here solves or is slow."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import cast

from foldipole_physics.antenna.geometry import parasitics, strap_distance, wavelength
from foldipole_physics.antenna.skin import skin_depth
from foldipole_physics.constants import SLACK
from foldipole_physics.errors import InputError
from foldipole_physics.method_names import DEFAULT_METHOD, MethodChoice, MethodName
from foldipole_physics.methods.calibration import THIN_SKIN_DEPTHS, WIDEST_IN_RADII
from foldipole_physics.methods.checks import check_model
from foldipole_physics.methods.interface import A
from foldipole_physics.methods.registry import DRAWN_METHODS, METHODS
from foldipole_physics.model import AnyModel, Model, is_loop

_THIN_WL = 0.0005
_NARROW_WL = 0.05
_HIGH_SPACINGS = 50


def choose_method(
    model: Model[A], asked: MethodChoice | None, lowest_hz: float, highest_hz: float
) -> Model[A]:
    """The model with its method settled. If every method refuses it, the checks will say why."""
    if asked is not None and asked != "auto":
        return with_method(model, asked, highest_hz)
    refused = None
    for name in _able(model, asked, lowest_hz, highest_hz):
        candidate = with_method(model, name, highest_hz)
        try:
            check_model(candidate, lowest_hz, highest_hz)
        except InputError:
            refused = refused or candidate
        else:
            return candidate
    return refused or model


def with_method(model: Model[A], name: MethodName, highest_hz: float) -> Model[A]:
    named = model if model.method == name else replace(model, method=name)
    if not is_loop(named):
        return named
    return cast(Model[A], METHODS[name].for_band(named, wavelength(model.antenna, highest_hz)))


def _able(
    model: AnyModel, asked: MethodChoice | None, lowest_hz: float, highest_hz: float
) -> Iterable[MethodName]:
    if not is_loop(model):
        return DRAWN_METHODS
    names = _in_order(model, asked, lowest_hz, highest_hz)
    return (name for name in names if METHODS[name].models(model.antenna))


def _in_order(
    model: Model, asked: MethodChoice | None, lowest_hz: float, highest_hz: float
) -> Iterator[MethodName]:
    """galerkin errs least wherever it applies, and corrected is some thirty times quicker."""
    if asked is None:
        yield DEFAULT_METHOD
    if _suits_two_modes(model, lowest_hz, highest_hz):
        yield "corrected"
    yield from ("galerkin", "corrected", "full_wire", "textbook")


def _suits_two_modes(model: Model, lowest_hz: float, highest_hz: float) -> bool:
    """Whether it is a plain loop of thin wire, for which the two come within about 1 %."""
    antenna = model.antenna
    if model.segments or parasitics(antenna) or antenna.insulation or antenna.feed_gap:
        return False
    if antenna.conductors > 2 or antenna.load or strap_distance(antenna):
        return False
    shortest = wavelength(antenna, highest_hz)
    thinner, thicker = sorted((antenna.radius, antenna.other_radius))
    metal, ground = antenna.conductivity, antenna.ground
    return (
        thicker <= _THIN_WL * shortest * SLACK
        and antenna.spacing <= min(_NARROW_WL * shortest, WIDEST_IN_RADII * thinner) * SLACK
        and (metal is None or thinner >= THIN_SKIN_DEPTHS * skin_depth(metal, lowest_hz))
        and (ground is None or ground.height >= _HIGH_SPACINGS * antenna.spacing)
    )
