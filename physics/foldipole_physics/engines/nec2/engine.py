"""NEC-2 as an engine: its version, its limits and its cost."""

from collections.abc import Iterator

from foldipole_physics.antenna.records import Antenna, Ground
from foldipole_physics.arrays import Reals
from foldipole_physics.engines.engine import Engine, Jumps, Response
from foldipole_physics.engines.nec2 import limits
from foldipole_physics.engines.nec2.discontinuities import count_large_steps, step_sizes
from foldipole_physics.engines.nec2.warnings import mesh_warnings
from foldipole_physics.warning import ResultWarning
from foldipole_physics.wires.mesh import Mesh
from foldipole_physics.wires.structure import Structure

# Seconds, fitted to timings of one x86-64 core from 11 to 1,395 segments.
_PER_SOLVE = 2e-4
_FILL_PER_PAIR = 2.5e-7  # of segments
_FACTOR_PER_CUBE = 1.3e-10
_SOMMERFELD_TABLE = 0.017
_PATTERN = 1.2e-3
_PATTERN_PER_SEGMENT = 1.2e-5


class Nec2(Engine):
    title = "NEC-2"
    package = "PyNEC"

    def version(self, ground: Ground | None) -> str:
        # 2.4.1 mended Sommerfeld's ground, and left all other numbers as they were.
        return "PyNEC 2.4.1" if ground is not None and ground.is_real else "PyNEC 2.3.4"

    def check(self, antenna: Antenna, mesh: Mesh, longest: float, shortest: float) -> None:
        limits.check_mesh(antenna, mesh, longest, shortest)

    def check_ground(self, antenna: Antenna, ground: Ground, longest: float) -> None:
        limits.check_soil(antenna, ground, longest)

    def warnings(self, antenna: Antenna, mesh: Mesh, shortest: float) -> Iterator[ResultWarning]:
        return mesh_warnings(antenna, mesh, shortest)

    def solve(self, structure: Structure, frequency: float) -> Response:
        from foldipole_physics.engines.nec2.run import Nec2Response

        return Nec2Response(structure, frequency)

    def solve_seconds(self, mesh: Mesh, ground: Ground | None) -> float:
        segments = mesh.total_segments
        fill = _FILL_PER_PAIR * segments**2
        seconds = _PER_SOLVE + _FACTOR_PER_CUBE * segments**3
        if ground is None:
            return seconds + fill
        return seconds + (2.8 * fill + _SOMMERFELD_TABLE if ground.is_real else 1.5 * fill)

    def pattern_seconds(self, mesh: Mesh, ground: Ground | None) -> float:
        seconds = _PATTERN + _PATTERN_PER_SEGMENT * mesh.total_segments
        return seconds * (1 if ground is None else 2.5)

    def discontinuities(self, structure: Structure, frequencies: Reals) -> Reals:
        return step_sizes(structure, frequencies)

    def jumps(self, structure: Structure, frequencies: Reals) -> Jumps | None:
        from foldipole_physics.engines.nec2.jumps import jumps_of

        return jumps_of(structure, frequencies)

    def count_discontinuities(
        self, antenna: Antenna, mesh: Mesh, longest: float, shortest: float
    ) -> float:
        # There is one wherever two segments of the loop come to be a wavelength apart.
        crossed = max(min(longest, antenna.length) - shortest, 0) / antenna.length
        steps = mesh.fed.segments * crossed * (3 if len(mesh.axes) > 1 else 1)
        return count_large_steps(steps, mesh.total_segments)


NEC2 = Nec2()
