"""`full_wire`: NEC-2 solves every wire, and each solve takes the average-gain test."""

import math
from collections.abc import Iterator
from dataclasses import replace

from foldipole_physics.antenna.electrical_size import LONGEST_LOOP_WL, LONGEST_USUAL_WL
from foldipole_physics.antenna.geometry import has_equal_radii, has_own_ends, strap_distance
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.constants import SLACK
from foldipole_physics.engines.nec2.engine import NEC2
from foldipole_physics.engines.nec2.limits import LONGEST_SEGMENT_WL, closest_wires
from foldipole_physics.errors import InputError, size_text
from foldipole_physics.methods.average_gain import (
    AVERAGE_GAIN_COST,
    average_gain,
    average_gain_doubts,
)
from foldipole_physics.methods.interface import USE_AUTO, Doubt, Version
from foldipole_physics.methods.method import Method
from foldipole_physics.methods.responses import pattern_of, sample_of
from foldipole_physics.methods.two_mode.error import Weights, estimate_error
from foldipole_physics.methods.whole_wire.loop import loop_mesh, whole_mesh, whole_structure
from foldipole_physics.model import Model
from foldipole_physics.problem import Dimension
from foldipole_physics.solution import Sample, Samples, WorkedPoint
from foldipole_physics.steps import Step, feed_current_step, measure, step
from foldipole_physics.wires.mesh import Mesh, Run
from foldipole_physics.wires.structure import Structure

_SEGMENTS_PER_WL = 30


class FullWire(Method):
    name = "full_wire"
    engine = NEC2
    version = Version(number=2, wires=1, impedance=1)
    deck = "loop"
    refuses = ("line_permittivity", "feed_gap", "width", "insulation")
    weights = Weights(
        floor=0.005,
        ends=0.00181,
        bars=0.0372,
        extra_bars=0.0632,
        tips=0.525,
        crowding=8.27,
        feed_segment=0.00239,
        feed_gap=6.62,
        spacing=0.042,
        elements=0.00975,
        fold=0.0119,
        mast=0.0121,
        ground=0.00834,
        load_segment=0.00549,
        load_gap=10.6,
        stepped_ends=0.229,
        apex=0.01,
        row=0.114,
    )

    def for_band(self, model: Model, shortest: float) -> Model:
        size = min(model.antenna.length / shortest, LONGEST_LOOP_WL)
        if model.segments or size <= LONGEST_USUAL_WL * SLACK:
            return model
        return replace(model, segments=math.ceil(_SEGMENTS_PER_WL * size) | 1)

    def check_mesh(self, model: Model, longest: float, shortest: float) -> None:
        mesh = self.mesh(model)
        self.engine.check(model.antenna, mesh, longest, shortest)
        _check_joins(model.antenna, mesh.fed, longest, shortest)

    def tuning_refusal(self, dimension: Dimension) -> str | None:
        if dimension != "other_radius":
            return None
        return (
            'NEC-2 is unreliable for a loop of unequal radii, so "full_wire" cannot tune the '
            'other radius; use the method "auto" or "corrected"'
        )

    def mesh(self, model: Model) -> Mesh:
        return whole_mesh(model)

    def structure(self, model: Model) -> Structure:
        return whole_structure(model)

    def sample(self, model: Model, frequency: float, *, pattern: bool = False) -> Sample:
        response = self.engine.solve(self.structure_at(model, frequency), frequency)
        return replace(
            sample_of(response),
            average_gain=average_gain(self.engine, response),
            pattern=pattern_of(response) if pattern else None,
        )

    def solve_seconds(self, model: Model) -> float:
        return super().solve_seconds(model) * AVERAGE_GAIN_COST

    def impedance(
        self, antenna: Antenna, frequencies: Reals, admittance: Complexes
    ) -> tuple[Complexes, None]:
        return 1 / admittance, None

    def model_error(self, antenna: Antenna, frequencies: Reals, y_in: Complexes) -> Reals:
        return estimate_error(self.weights, antenna, frequencies, y_in)

    def uncalibrated_feature(self, model: Model) -> str | None:
        if not has_equal_radii(model.antenna):
            return "unequal radii in full_wire"
        return super().uncalibrated_feature(model)

    def warnings(self, antenna: Antenna, samples: Samples) -> Iterator[Doubt]:
        if not has_equal_radii(antenna):
            yield Doubt(
                "unequal_radii",
                "NEC-2 is unreliable for a loop of unequal radii: errors of 30 % are common.",
            )
        elif has_own_ends(antenna):
            yield Doubt(
                "stepped_radius",
                "The radius steps at the loop's ends. NEC-2 gets such a joint wrong, most of all "
                "in the reactance.",
            )
        yield from average_gain_doubts(samples)

    def steps(self, point: WorkedPoint) -> Iterator[Step]:
        solve = self.describe_solve(point, "the whole loop")
        yield step("Input impedance", f"Zin = {solve}", "", measure(point.z_in, "Ω"))
        yield feed_current_step(point.z_in, point.y_in)

    def describe_deck(self, antenna: Antenna) -> str:
        text = "This is the whole loop: NEC's impedance is z_in by the method full_wire."
        if not has_equal_radii(antenna):
            text += " NEC-2 is unreliable for close wires of unequal radii, such as these."
        return text


def _check_joins(antenna: Antenna, fed: Run, longest: float, shortest: float) -> None:
    closest = closest_wires(fed, longest)
    if antenna.spacing * SLACK < closest:
        raise InputError.at(
            "method",
            f"full_wire cannot model these wires closer than {size_text(closest)} "
            f"(antenna.spacing): NEC cannot tell them apart. {USE_AUTO}",
        )
    straps = strap_distance(antenna)
    if straps is None:
        return
    mesh = loop_mesh(antenna, fed)
    for segment in (straps / mesh.inner, (fed.length - straps) / 2 / mesh.outer):
        if not closest <= segment * SLACK <= LONGEST_SEGMENT_WL * shortest:
            raise InputError.at(
                "method",
                "full_wire cannot mesh the wire between the straps (antenna.short_distance) and "
                'the ends or the feed. Move the straps, or use the method "auto".',
            )
