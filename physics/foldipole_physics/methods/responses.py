"""An engine's response in vacuum, as a sample of the antenna in its medium."""

from functools import partial

import numpy as np

from foldipole_physics.arrays import Complexes
from foldipole_physics.engines.engine import Response
from foldipole_physics.solution import Sample
from foldipole_physics.wires.far_field import far_fields, soil_permittivity
from foldipole_physics.wires.pattern import Aim, Arc, Pattern, measure_pattern, sky_steps


def sample_of(response: Response) -> Sample:
    index = response.structure.refractive_index
    # With several sources, the first one's conductance takes its share of the heat.
    heat = response.heat * (response.admittance.real / response.power)
    return Sample(
        admittance=index * response.admittance,
        loss_conductance=index * heat,
        other_admittances=tuple(index * other for other in response.other_admittances),
        currents=lambda: response.elements().currents,
        beam=partial(_beam, response),
    )


def _beam(response: Response, aim: Aim) -> Complexes:
    """The far field from forward to back: those two in free space, or else the sky between them.

    There is a row for each polarization, and Σ|F|² is the gain times the first source's G. Unlike
    a gain, a field shares the admittance's poles, so the same few solves fit it.
    """
    ground, wavelength = response.structure.ground, response.wavelength
    steps = 1 if ground is None else sky_steps(ground, wavelength)
    arcs = Arc(aim.elevation, 180 / steps, steps + 1), Arc(aim.azimuth)
    # The currents give the phases, and the engine the magnitudes.
    fields = far_fields(response.elements(), soil_permittivity(ground, wavelength), *arcs)
    conductance = response.structure.refractive_index * response.admittance.real
    magnitudes = np.sqrt(10 ** (response.gains(*arcs) / 10) * abs(conductance))
    beam: Complexes = fields * magnitudes / np.linalg.norm(fields, axis=0).clip(min=1e-300)
    return beam


def pattern_of(response: Response, loss_db: float = 0.0) -> Pattern:
    """`loss_db` is what the antenna loses outside the wires that were solved."""
    return measure_pattern(
        lambda elevation, azimuth: response.gains(elevation, azimuth) - loss_db,
        response.structure.ground,
        response.wavelength,
    )
