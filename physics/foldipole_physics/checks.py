"""Refusals: input that has no answer, or none that NEC can give."""

from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.errors import InputError
from foldipole_physics.mesh import total_segments
from foldipole_physics.records import Model, Problem


def check_problem(problem: Problem) -> None:
    check_model(problem.model, problem.frequencies[0], problem.frequencies[-1])


def check_model(model: Model, lowest_hz: float, highest_hz: float) -> None:
    antenna = model.antenna
    if antenna.spacing <= antenna.radius + antenna.other_radius:
        raise InputError.at("antenna.spacing", "The wires touch.")
    for frequency in (lowest_hz, highest_hz):
        if not 0.00999 <= antenna.length * frequency / SPEED_OF_LIGHT <= 3.00001:
            raise InputError.at("frequency", "The loop must be 0.01 to 3 λ long.")
    if total_segments(model) > 3000:
        raise InputError.at("solver.segments", "The limit is 3,000 segments in all.")
