"""`galerkin`: momwire solves every wire, on a mesh fine enough that no finer one differs."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

from foldipole_physics.antenna.geometry import (
    end_length,
    end_radius,
    feed_gap,
    half_widths,
    straight_length,
    strap_distance,
)
from foldipole_physics.antenna.insulation import as_charged, sheath_in_vacuum
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Complexes, Reals, reciprocal
from foldipole_physics.constants import SLACK
from foldipole_physics.engines.galerkin.engine import MOMWIRE
from foldipole_physics.engines.galerkin.mesh import cut, element_runs, longest_step
from foldipole_physics.errors import InputError, size_text
from foldipole_physics.methods.interface import USE_AUTO, Version
from foldipole_physics.methods.method import Method
from foldipole_physics.methods.responses import pattern_of, sample_of
from foldipole_physics.methods.two_mode.error import Weights, estimate_error
from foldipole_physics.methods.whole_wire.loop import (
    LoopMesh,
    assemble_loop,
    loop_mesh,
    loop_wires,
    mesh_of_loop,
)
from foldipole_physics.methods.whole_wire.thick_tube import feed_capacitance, lengthening
from foldipole_physics.model import Model
from foldipole_physics.solution import Sample, WorkedPoint
from foldipole_physics.steps import Step, measure, real_text, step, term
from foldipole_physics.wires.mesh import Mesh, Run
from foldipole_physics.wires.structure import Structure, Wire, between

# A thicker tube stops this many thin radii short of a square end's bar, so that the two can join.
_SHOULDER_RADII = 1.5
_THINNEST_NECK_SPACINGS = 0.004  # a shorter neck changes nothing, and its ends would be joined
# momwire's exact kernel is for straight runs alone, so the sides of a bend must not be short.
_RADII_PER_SIDE = 2
_SIDES = (3, 16)
_CLOSEST_STRAP_SPACINGS = 0.1


class Galerkin(Method):
    name = "galerkin"
    engine = MOMWIRE
    version = Version(number=1, wires=1, impedance=1)
    deck = "loop"
    refuses = ("line_permittivity",)
    weights = Weights(
        floor=0.005,
        ends=0.000841,
        bars=0.0152,
        extra_bars=0.0632,
        tips=0.0251,
        crowding=1.46,
        feed_segment=0.000306,
        feed_gap=0.647,
        spacing=0.00801,
        imbalance=0.00817,
        elements=0.002,
        fold=0.00617,
        mast=0.0883,
        ground=0.0036,
        insulation=0.00274,
        stepped_ends=0.00755,
    )

    def check_mesh(self, model: Model, longest: float, shortest: float) -> None:
        antenna = model.antenna
        self.engine.check(antenna, self.mesh(model), longest, shortest)
        straps = strap_distance(antenna)
        if 2 * feed_gap(antenna) > (straps or straight_length(antenna)):
            raise InputError.at(
                "antenna.feed_gap",
                f"is {size_text(feed_gap(antenna))} by default, over half of the straight wire "
                "that it is cut in. Give a narrower one.",
            )
        if straps is None:
            return
        least = max(2 * min(half_widths(antenna)), _CLOSEST_STRAP_SPACINGS * antenna.spacing)
        if (straight_length(antenna) - straps) / 2 * SLACK < least:
            raise InputError.at(
                "method",
                f"galerkin cannot model straps (antenna.short_distance) within {size_text(least)} "
                f"of the straight wires' ends. {USE_AUTO}",
            )

    def mesh(self, model: Model) -> Mesh:
        return _mesh(model)

    def structure(self, model: Model) -> Structure:
        return _structure(model)

    def sample(self, model: Model, frequency: float, *, pattern: bool = False) -> Sample:
        response = self.engine.solve(self.structure_at(model, frequency), frequency)
        return replace(sample_of(response), pattern=pattern_of(response) if pattern else None)

    def impedance(
        self, antenna: Antenna, frequencies: Reals, admittance: Complexes
    ) -> tuple[Complexes, None]:
        susceptance = 2 * math.pi * feed_capacitance(antenna) * frequencies
        return reciprocal(admittance + 1j * susceptance), None

    def model_error(self, antenna: Antenna, frequencies: Reals, y_in: Complexes) -> Reals:
        return estimate_error(self.weights, antenna, frequencies, y_in)

    def mesh_doubt(self, mesh: Mesh, default: Mesh) -> str | None:
        pairs = zip((mesh.fed, *mesh.elements), (default.fed, *default.elements), strict=True)
        is_coarser = any(run.segments < usual.segments for run, usual in pairs)
        return "a mesh coarser than the default" if is_coarser else None

    def steps(self, point: WorkedPoint) -> Iterator[Step]:
        antenna = point.antenna
        extra, capacitance = lengthening(antenna), feed_capacitance(antenna)
        wires = point.y_in - 2j * math.pi * point.frequency * capacitance
        yield step(
            "Length of the wire loop, with the fitted correction for its thickness",
            "lw = l + Δl",
            f"{real_text(antenna.length)} + {real_text(extra)}",
            f"{real_text(antenna.length + extra)} m",
        )
        subject = f"the whole loop, fed across a gap of {size_text(feed_gap(antenna))}"
        solve = self.describe_solve(point, subject, "segments, more finely cut at gaps and ends")
        yield step("Admittance of the wire loop", f"Yw = {solve}", "", measure(wires, "S"))
        yield step(
            "Input admittance, with the fitted capacitance C at the feed",
            "Yin = Yw + j 2π f C",
            f"{term(wires)} + j × 2 × π × {real_text(point.frequency)} × {term(capacitance)}",
            measure(point.y_in, "S"),
        )
        yield step(
            "Input impedance", "Zin = 1 / Yin", f"1 / {term(point.y_in)}", measure(point.z_in, "Ω")
        )


def _loop_mesh(antenna: Antenna, fed: Run) -> LoopMesh:
    mesh = loop_mesh(antenna, fed)
    if antenna.ends == "square":
        return mesh
    charged = as_charged(antenna)
    fitting = (
        end_length(antenna)
        / _RADII_PER_SIDE
        / max(min(charged.radius, charged.other_radius), end_radius(antenna))
    )
    return mesh._replace(end=min(max(int(fitting * SLACK), _SIDES[0]), _SIDES[1]))


@lru_cache(maxsize=256)
def _mesh(model: Model) -> Mesh:
    antenna = model.antenna
    radius = max(antenna.radius, antenna.other_radius)
    fed = cut(
        straight_length(antenna), radius, longest_step(antenna, antenna.spacing), model.segments
    )
    elements = element_runs(antenna, model.element_segments)
    return mesh_of_loop(antenna, fed, _loop_mesh(antenna, fed), elements)


@lru_cache(maxsize=256)
def _structure(model: Model) -> Structure:
    antenna, mesh = model.antenna, _mesh(model)
    length = antenna.length + lengthening(antenna)
    longer = replace(antenna, length=length, short_distance=strap_distance(antenna))
    wires = loop_wires(longer, _loop_mesh(antenna, mesh.fed))
    thin = min(wire.radius for wire in wires)
    if antenna.ends == "square" and thin > _THINNEST_NECK_SPACINGS * antenna.spacing:
        wires = _with_shoulders(wires, length / 2, thin)
    sheathed = [replace(wire, insulation=sheath_in_vacuum(antenna)) for wire in wires]
    apex = max(feed_gap(antenna), _RADII_PER_SIDE * mesh.fed.radius)
    structure = assemble_loop(antenna, sheathed, mesh, apex=apex, extended_kernel=True)
    return replace(structure, feed_gap=feed_gap(antenna))


def _with_shoulders(wires: list[Wire], tip: float, thin: float) -> list[Wire]:
    """The same wires, with the thin one running on round each corner to meet the thicker."""
    kept, necks = [], []
    for wire in wires:
        ends = [wire.start, wire.end]
        share = _SHOULDER_RADII * thin / math.dist(*ends)
        for side, (end, far) in enumerate(((wire.start, wire.end), (wire.end, wire.start))):
            if wire.radius > thin * SLACK and math.isclose(abs(end[1]), tip):
                ends[side] = between(end, far, share)
                necks.append(Wire(ends[side], end, thin, 1, wire.conductivity))
        kept.append(replace(wire, start=ends[0], end=ends[1]))
    return kept + necks
