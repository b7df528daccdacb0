"""`full_wire` and `galerkin` for an antenna as drawn."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from typing import cast

import numpy as np

from foldipole_physics.antenna.drawn import DrawnAntenna
from foldipole_physics.arrays import Complexes, Reals, reciprocal
from foldipole_physics.constants import SLACK, SPEED_OF_LIGHT
from foldipole_physics.engines.galerkin import mesh as galerkin_mesh
from foldipole_physics.engines.galerkin.engine import LOWEST_WL
from foldipole_physics.engines.limits import MOST_SEGMENTS
from foldipole_physics.engines.nec2.discontinuities import count_large_steps
from foldipole_physics.engines.nec2.limits import LONGEST_SEGMENT_WL
from foldipole_physics.errors import InputError
from foldipole_physics.methods.average_gain import (
    AVERAGE_GAIN_COST,
    average_gain,
    average_gain_doubts,
)
from foldipole_physics.methods.drawn.structure import (
    drawn_mesh,
    drawn_structure,
    extent,
    parted,
    place_text,
)
from foldipole_physics.methods.drawn.warnings import nec_doubts
from foldipole_physics.methods.interface import USE_AUTO, BaseMethod, Doubt
from foldipole_physics.methods.method import Method
from foldipole_physics.methods.responses import sample_of
from foldipole_physics.model import Model
from foldipole_physics.solution import Sample, Samples, WorkedPoint
from foldipole_physics.steps import Step, feed_current_step, measure, step
from foldipole_physics.wires.contacts import Pair, find_contacts
from foldipole_physics.wires.main_lobe import aim_of, measure_about_main_lobe
from foldipole_physics.wires.mesh import Mesh
from foldipole_physics.wires.structure import Structure

DrawnModel = Model[DrawnAntenna]

_MOST_GAPS = 200
# About how many more segments momwire needs for each wire's ends, and beside each gap.
_GRADED_PER_WIRE = 4
_GRADED_PER_GAP = 6


class DrawnMethod(BaseMethod[DrawnAntenna]):
    """It has the name, the engine and the version of a method for folded dipoles."""

    deck = "loop"

    def __init__(self, namesake: Method) -> None:
        self.name, self.engine, self.version = namesake.name, namesake.engine, namesake.version

    @abstractmethod
    def check(self, antenna: DrawnAntenna, longest: float, shortest: float) -> None:
        """Raise InputError, naming the wire, unless the engine can solve the antenna."""

    def sample(self, model: DrawnModel, frequency: float, *, pattern: bool = False) -> Sample:
        response = self.engine.solve(self.structure(model), frequency)
        sample = replace(
            sample_of(response),
            average_gain=average_gain(self.engine, response),
            aim=lambda: aim_of(response.gains, response.structure.ground),
        )
        if not pattern:
            return sample
        structure = response.structure
        fed = structure.wires[structure.feed_wire]
        axis = np.subtract(fed.end, fed.start) / math.dist(fed.start, fed.end)
        measured = measure_about_main_lobe(
            response.gains, structure.ground, response.wavelength, axis
        )
        return replace(sample, pattern=measured)

    def impedance(
        self, antenna: DrawnAntenna, frequencies: Reals, admittance: Complexes
    ) -> tuple[Complexes, None]:
        return reciprocal(admittance), None

    def steps(self, point: WorkedPoint[DrawnAntenna]) -> Iterator[Step]:
        antenna = point.antenna
        counts = {
            name: len(getattr(antenna, f"{name}s"))
            for name in ("wire", "source", "load", "line", "network")
        }
        details = [f"{n} {name}{'s' * (n > 1)}" for name, n in counts.items() if n]
        details += ["over ground"] * bool(antenna.ground)
        details += ["interpolated between solves"] * point.interpolated
        yield step(
            "Input impedance, at the first source",
            f"Zin = {self.engine.title} for the wires as drawn ({', '.join(details)})",
            "",
            measure(point.z_in, "Ω"),
        )
        yield feed_current_step(point.z_in, point.y_in)

    def warnings(self, antenna: DrawnAntenna, samples: Samples) -> Iterator[Doubt]:
        return average_gain_doubts(samples)

    def solve_seconds(self, model: DrawnModel) -> float:
        return super().solve_seconds(model) * AVERAGE_GAIN_COST


class DrawnFullWire(DrawnMethod):
    """NEC-2, on the segments as they are drawn."""

    def check(self, antenna: DrawnAntenna, longest: float, shortest: float) -> None:
        structure = drawn_structure(antenna)
        for index, wire in enumerate(structure.wires):
            if wire.step > LONGEST_SEGMENT_WL * shortest * SLACK:
                raise InputError.at(
                    f"antenna.wires[{index}].segments",
                    f"are each {wire.step / shortest:.3g} λ long, and over "
                    f"{LONGEST_SEGMENT_WL:g} λ NEC returns nonsense. {USE_AUTO}",
                )
        if isinstance(overlap := parted(structure), Pair):
            raise InputError.at(
                f"antenna.wires[{overlap.one}]",
                f"has a segment inside another wire at {place_text(overlap.point)}, which "
                f"full_wire cannot solve. {USE_AUTO}",
            )

    def mesh(self, model: DrawnModel) -> Mesh:
        structure = drawn_structure(model.antenna)
        return drawn_mesh(structure, sum(wire.segments for wire in structure.wires))

    def structure(self, model: DrawnModel) -> Structure:
        return cast(Structure, parted(drawn_structure(model.antenna)))

    def count_discontinuities(self, model: DrawnModel, longest: float, shortest: float) -> float:
        # There is one wherever two segments come to be a wavelength apart.
        size = extent(drawn_structure(model.antenna))
        segments, crossed = self.mesh(model).total_segments, max(min(longest, size) - shortest, 0)
        return count_large_steps(3 * segments * crossed / size, segments)

    def warnings(self, antenna: DrawnAntenna, samples: Samples) -> Iterator[Doubt]:
        longest, shortest = (SPEED_OF_LIGHT / float(samples.frequencies[end]) for end in (0, -1))
        yield from nec_doubts(drawn_structure(antenna), longest, shortest)
        yield from super().warnings(antenna, samples)

    def describe_deck(self, antenna: DrawnAntenna) -> str:
        return "The wires as drawn: NEC's impedance at the first source is z_in by full_wire."


class DrawnGalerkin(DrawnMethod):
    """momwire, on a mesh of its own. Each source and load keeps its segment as its gap."""

    def check(self, antenna: DrawnAntenna, longest: float, shortest: float) -> None:
        structure = _refined(drawn_structure(antenna))
        for index, wire in enumerate(structure.wires if antenna.over_real_ground else ()):
            if min(wire.start[2], wire.end[2]) * SLACK < LOWEST_WL * longest:
                raise InputError.at(
                    f"antenna.wires[{index}]",
                    f"is within {LOWEST_WL:g} λ of the soil, which galerkin cannot model. "
                    f"{USE_AUTO}",
                )
        if _gap_count(structure) > _MOST_GAPS:
            raise InputError.at(
                "antenna.loads",
                f"galerkin takes loads, sources and lines on {_MOST_GAPS} segments. {USE_AUTO}",
            )
        total = _graded_total(structure) * 2 ** galerkin_mesh.halvings(
            structure.longest_step, shortest
        )
        if total > MOST_SEGMENTS:
            raise InputError.at(
                "antenna.wires",
                f"need about {total:,} segments in galerkin, and the limit is {MOST_SEGMENTS:,}. "
                f"Check the units: a bare number is in metres. Otherwise, {USE_AUTO.lower()}",
            )

    def mesh(self, model: DrawnModel) -> Mesh:
        structure = self.structure(model)
        return drawn_mesh(structure, _graded_total(structure))

    def structure(self, model: DrawnModel) -> Structure:
        return _refined(drawn_structure(model.antenna))

    def count_discontinuities(self, model: DrawnModel, longest: float, shortest: float) -> float:
        step = self.structure(model).longest_step
        return galerkin_mesh.halvings(step, shortest) - galerkin_mesh.halvings(step, longest)


@lru_cache(maxsize=16)
def _refined(structure: Structure) -> Structure:
    """With steps short enough for the quadrature between wires that run side by side."""
    wires = list(structure.wires)
    for index, _, _, distance in find_contacts(structure.wires).alongside:
        longest = galerkin_mesh.STEP_IN_DISTANCES * distance
        wires[index] = replace(wires[index], refinement=math.ceil(wires[index].step / longest))
    return replace(structure, wires=tuple(wires))


def _gap_count(structure: Structure) -> int:
    return len(structure.circuit.ports(with_loads=True)) if structure.circuit else 1


def _graded_total(structure: Structure) -> int:
    steps = sum(
        w.segments * w.refinement + _GRADED_PER_WIRE * (w.segments > 1) for w in structure.wires
    )
    return steps + _GRADED_PER_GAP * _gap_count(structure)
