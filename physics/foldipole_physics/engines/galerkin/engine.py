"""momwire as an engine: its version, its limits and its cost."""

from collections.abc import Iterator

import numpy as np

from foldipole_physics.antenna.checks import parasitic_name
from foldipole_physics.antenna.geometry import depth_below_centre
from foldipole_physics.antenna.records import Antenna, Ground
from foldipole_physics.arrays import Reals
from foldipole_physics.constants import SLACK, SPEED_OF_LIGHT
from foldipole_physics.engines.engine import Engine, Response
from foldipole_physics.engines.galerkin.mesh import coarsest_step, graded_total, halvings
from foldipole_physics.engines.limits import MOST_SEGMENTS, check_is_soil, check_is_wire
from foldipole_physics.errors import InputError, size_text
from foldipole_physics.warning import ResultWarning
from foldipole_physics.wires.mesh import Mesh
from foldipole_physics.wires.structure import Structure

LOWEST_WL = 0.002  # over soil: the lowest that has been compared with another solver
_THICK_WL = 0.025

# Seconds, fitted to timings of one x86-64 core.
_PER_SEGMENT = 7e-4
_FILL_PER_PAIR = 2e-6
_SOMMERFELD_TABLE = 0.2
_PATTERN_PER_SEGMENT = 5e-5


class Momwire(Engine):
    title = "momwire"
    package = "momwire"

    def version(self, ground: Ground | None) -> str:
        return "momwire 0.84.3"

    def check(self, antenna: Antenna, mesh: Mesh, longest: float, shortest: float) -> None:
        check_is_wire(mesh.fed, mesh.fed_name, "antenna", longest, shortest)
        for index, run in enumerate(mesh.elements):
            name = parasitic_name(antenna, index)
            check_is_wire(run, name, f"antenna.{name}", longest, shortest)
        total = graded_total(mesh, halvings(coarsest_step(mesh), shortest))
        if total > MOST_SEGMENTS:
            on_loop = 2 * mesh.loop_segments > mesh.total_segments
            raise InputError.at(
                "antenna.spacing" if on_loop else "antenna.elements",
                f"galerkin needs about {total:,} segments for wires this close or this many, or "
                f"for the counts in solver, and the limit is {MOST_SEGMENTS:,} in all. Use fewer, "
                'or the method "auto".',
            )

    def check_ground(self, antenna: Antenna, ground: Ground, longest: float) -> None:
        check_is_soil(ground, longest)
        least = depth_below_centre(antenna, ground.polarization) + LOWEST_WL * longest
        if ground.height * SLACK < least:
            raise InputError.at(
                "antenna.ground.height",
                f"galerkin takes no wire lower than {LOWEST_WL:g} λ. At the lowest frequency the "
                f"loop's centre must be over {size_text(least)} high.",
            )

    def warnings(self, antenna: Antenna, mesh: Mesh, shortest: float) -> Iterator[ResultWarning]:
        thickest = max(run.radius for run in (mesh.fed, *mesh.elements)) / shortest
        if thickest > _THICK_WL * SLACK:
            yield ResultWarning(
                code="thick_wire",
                message=f"A wire's radius is {thickest:.3g} λ, and the current is even round a "
                f"tube only up to {_THICK_WL:g} λ. Treat the answer as rough.",
            )

    def solve(self, structure: Structure, frequency: float) -> Response:
        from foldipole_physics.engines.galerkin.run import GalerkinResponse

        return GalerkinResponse(structure, frequency)

    def solve_seconds(self, mesh: Mesh, ground: Ground | None) -> float:
        segments = graded_total(mesh)
        seconds = _PER_SEGMENT * segments + _FILL_PER_PAIR * segments**2
        if ground is None:
            return seconds
        return 2 * seconds + _SOMMERFELD_TABLE if ground.is_real else 1.3 * seconds

    def pattern_seconds(self, mesh: Mesh, ground: Ground | None) -> float:
        return _PATTERN_PER_SEGMENT * graded_total(mesh) * (1 if ground is None else 3)

    def discontinuities(self, structure: Structure, frequencies: Reals) -> Reals:
        # The answer is smooth, except where the steps are halved.
        wavelengths = SPEED_OF_LIGHT / structure.refractive_index / frequencies
        step = structure.longest_step
        counts = np.array([halvings(step, wavelength) for wavelength in wavelengths])
        return np.where(np.diff(counts, prepend=counts[0]), np.inf, 0.0)

    def count_discontinuities(
        self, antenna: Antenna, mesh: Mesh, longest: float, shortest: float
    ) -> float:
        step = coarsest_step(mesh)
        return halvings(step, shortest) - halvings(step, longest)


MOMWIRE = Momwire()
