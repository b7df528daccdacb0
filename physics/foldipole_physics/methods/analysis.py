"""From an engine's samples to the answer, by formulas alone."""

from collections.abc import Iterator

import numpy as np

from foldipole_physics.antenna.drawn import AnyAntenna
from foldipole_physics.antenna.fields import is_lossy
from foldipole_physics.antenna.geometry import wavelength
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Complexes, Reals, reciprocal
from foldipole_physics.methods.calibration import calibrated, uncalibrated_size
from foldipole_physics.methods.choice import choose_method
from foldipole_physics.methods.drawn.structure import drawn_structure
from foldipole_physics.methods.drawn.warnings import unjoined_warnings
from foldipole_physics.methods.interface import USE_AUTO, Doubt
from foldipole_physics.methods.registry import method_of
from foldipole_physics.methods.two_mode.modes import antenna_mode_share
from foldipole_physics.model import AnyModel, Model, is_loop
from foldipole_physics.solution import Analysis, Modes, Samples
from foldipole_physics.warning import ResultWarning
from foldipole_physics.wires.mesh import Mesh

_LARGE_ERROR = 0.05


def input_impedance(model: AnyModel, frequencies: Reals, admittance: Complexes) -> Complexes:
    """Zin, given the admittance at the engine's feed."""
    return method_of(model).impedance(model.antenna, frequencies, admittance)[0]


def analyse(model: AnyModel, samples: Samples) -> Analysis:
    z_in, modes = method_of(model).impedance(model.antenna, samples.frequencies, samples.admittance)
    y_in = reciprocal(z_in)
    if is_loop(model):
        error = _model_error(model, samples.frequencies, y_in)
        warnings = _warnings(model, samples, error)
    else:
        error, warnings = np.full(len(y_in), np.nan), _drawn_warnings(model, samples)
    return Analysis(
        model=model,
        samples=samples,
        z_in=z_in,
        y_in=y_in,
        modes=modes,
        efficiency=_efficiency(model.antenna, samples, modes),
        model_error=error,
        warnings=tuple(warnings),
    )


def _efficiency(antenna: AnyAntenna, samples: Samples, modes: Modes | None) -> Reals:
    """1 − Gheat/G of the solve, times the antenna mode's share of the power: from 0 to 1."""
    if not is_lossy(antenna):
        return np.ones(len(samples.frequencies))
    radiated = np.clip(1 - samples.loss_conductance / samples.admittance.real, 0, 1)
    return radiated if modes is None else radiated * antenna_mode_share(modes)


def _model_error(model: Model, frequencies: Reals, y_in: Complexes) -> Reals:
    """The estimate at each frequency; NaN outside the calibrated range."""
    method, error = method_of(model), np.full(len(frequencies), np.nan)
    if not method.uncalibrated_feature(model):
        inside = calibrated(model.antenna, frequencies)
        if np.count_nonzero(inside):
            error[inside] = method.model_error(model.antenna, frequencies[inside], y_in[inside])
    return error


def _warnings(model: Model, samples: Samples, model_error: Reals) -> Iterator[ResultWarning]:
    antenna, method = model.antenna, method_of(model)
    lowest, highest = samples.band
    doubts = [*method.warnings(antenna, samples), *_of_large_error(model, model_error)]
    advice = _advice(model, lowest, highest) if doubts else ""
    for code, message in doubts:
        yield ResultWarning(code=code, message=f"{message} {advice}")
    yield from _of_dielectric(antenna)
    yield from method.engine.warnings(antenna, method.mesh(model), wavelength(antenna, highest))
    yield from _of_mesh(model, method.mesh(model))
    if unknown := int(np.count_nonzero(np.isnan(model_error))):
        yield _uncalibrated(model, lowest, highest, everywhere=unknown == len(model_error))


def _drawn_warnings(model: AnyModel, samples: Samples) -> Iterator[ResultWarning]:
    doubts = list(method_of(model).warnings(model.antenna, samples))
    advice = _advice(model, *samples.band) if doubts else ""
    for code, message in doubts:
        yield ResultWarning(code=code, message=f"{message} {advice}")
    yield from unjoined_warnings(drawn_structure(model.antenna))
    if (samples.admittance.real <= 0).any():
        yield ResultWarning(
            code="negative_resistance",
            message="The first source takes in power from the others, so its resistance is "
            "negative, and its VSWR means nothing.",
        )
    yield ResultWarning(
        code="uncalibrated",
        message="There is no error estimate for wires as drawn. How well full_wire and galerkin "
        "agree is some guide.",
    )


def _advice(model: AnyModel, lowest_hz: float, highest_hz: float) -> str:
    """It names only auto, and only where that is another method, so it never leads in a circle."""
    if choose_method(model, "auto", lowest_hz, highest_hz).method != model.method:
        return USE_AUTO
    return "No other method does much better here, so leave room to trim the antenna."


def _of_large_error(model: Model, model_error: Reals) -> Iterator[Doubt]:
    worst = float(np.fmax.reduce(model_error))
    if worst > _LARGE_ERROR:
        verb = "reaches" if len(model_error) > 1 else "is"
        yield Doubt(
            "model_error",
            f"The estimated error of {model.method} {verb} {100 * worst:.1f} % of the impedance.",
        )


def _of_dielectric(antenna: Antenna) -> Iterator[ResultWarning]:
    line, medium = antenna.line_permittivity, antenna.medium_permittivity
    if 1 < line < medium:
        yield ResultWarning(
            code="line_permittivity",
            message=f"line_permittivity is taken as the line's whole ε_eff, medium included, yet "
            f"{line:g} is below the medium's {medium:g}. A value measured in air is too low here.",
        )
    elif line > medium and antenna.insulation is None:
        yield ResultWarning(
            code="line_mode_only",
            message="The dielectric is given for the line mode alone, but real insulation slows "
            "the antenna mode too, so the resonant length will come out long, by up to several "
            "percent. Give antenna.insulation as well, or name an antenna.twin_lead.",
        )


def _of_mesh(model: Model, mesh: Mesh) -> Iterator[ResultWarning]:
    elements = mesh.elements[: len(model.antenna.elements)]
    counts = [(model.segments, mesh.fed), *((model.element_segments, run) for run in elements)]
    for asked, run in counts:
        if asked and run.segments < asked:
            yield ResultWarning(
                code="fewer_segments",
                message=f"A wire has {run.segments} segments, not the {asked} asked for, which "
                "are too short for its radius.",
            )
            return


def _uncalibrated(
    model: Model, lowest_hz: float, highest_hz: float, *, everywhere: bool
) -> ResultWarning:
    reason = method_of(model).uncalibrated_feature(model)
    reason = reason or uncalibrated_size(model.antenna, lowest_hz, highest_hz)
    where = "" if everywhere else " at some frequencies"
    message = f"There is no error estimate{where}, because the accuracy has not been measured for "
    chosen = choose_method(model, "auto", lowest_hz, highest_hz)
    has_estimate = not (
        method_of(chosen).uncalibrated_feature(chosen)
        or uncalibrated_size(model.antenna, lowest_hz, highest_hz)
    )
    advice = f" {USE_AUTO}" if has_estimate else ""
    return ResultWarning(code="uncalibrated", message=f"{message}{reason}.{advice}")
