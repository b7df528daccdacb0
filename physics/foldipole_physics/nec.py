"""One NEC-2 solve. This is the only module that imports PyNEC."""

import cmath
from typing import Any

from PyNEC import nec_context

from foldipole_physics.errors import SolveError
from foldipole_physics.records import Model
from foldipole_physics.solution import Sample
from foldipole_physics.structure import Structure, build_structure

_ENGINE_SPEED_OF_LIGHT = 299.7956377e6


def solve_sample(model: Model, frequency: float, *, pattern: bool = False) -> Sample:
    structure = build_structure(model)
    context = _run(structure, frequency, model.antenna.length)
    impedance = complex(context.get_impedance_real(0), context.get_impedance_imag(0))
    if not cmath.isfinite(impedance) or impedance.real <= 0:
        raise SolveError("non_passive", f"NEC gave {impedance} Ω.")
    return Sample(admittance=structure.refractive_index / impedance)


def _run(structure: Structure, frequency: float, unit: float) -> Any:
    context = nec_context()
    geometry = context.get_geometry()
    for tag, wire in enumerate(structure.wires, 1):
        ends = [coordinate / unit for coordinate in wire.start + wire.end]
        geometry.wire(tag, wire.segments, *ends, wire.radius / unit, 1.0, 1.0)
    ground = structure.ground
    context.geometry_complete(0 if ground is None else 1)
    context.set_extended_thin_wire_kernel(structure.extended_kernel)
    for tag, wire in enumerate(structure.wires, 1):
        if wire.conductivity is not None:
            context.ld_card(5, tag, 0, 0, wire.conductivity * unit, 0, 0)
    if ground is not None:
        if ground.permittivity is None or ground.conductivity is None:
            context.gn_card(1, 0, 0, 0, 0, 0, 0, 0)
        else:
            context.gn_card(2, 0, ground.permittivity, ground.conductivity * unit, 0, 0, 0, 0)
    context.ex_card(0, structure.feed_wire + 1, structure.feed_segment, 0, 1.0, 0, 0, 0, 0, 0)
    megahertz = structure.engine_frequency(frequency, _ENGINE_SPEED_OF_LIGHT) * unit / 1e6
    context.fr_card(0, 1, megahertz, 0)
    context.xq_card(0)
    return context
