"""The wires that the two-mode methods solve: the equivalent dipole, among any elements."""

import math
from dataclasses import replace

from foldipole_physics.antenna.checks import CONTACT, parasitic_kind, position_field
from foldipole_physics.antenna.cross_section import current_division, mean_radius
from foldipole_physics.antenna.geometry import parasitics
from foldipole_physics.antenna.insulation import sheath_in_vacuum
from foldipole_physics.antenna.records import Antenna, Insulation
from foldipole_physics.engines.nec2.mesh import element_runs, fed_run
from foldipole_physics.errors import InputError, size_text
from foldipole_physics.methods.two_mode.equivalent import Dipole
from foldipole_physics.model import Model
from foldipole_physics.wires.mesh import Mesh
from foldipole_physics.wires.structure import Structure, assemble, centred_wire, metal_in_vacuum

_DIPOLE_SHEATH = 2.0  # any permittivity would do, with the thickness to suit


def dipole_mesh(model: Model, dipole: Dipole) -> Mesh:
    fed = fed_run(*dipole, model.segments)
    elements = element_runs(model.antenna, model.element_segments)
    return Mesh(fed, "the equivalent dipole", ((0.0, 0.0),), fed.segments, elements)


def dipole_structure(antenna: Antenna, mesh: Mesh) -> Structure:
    run, sheath = mesh.fed, sheath_in_vacuum(antenna)
    if sheath is not None:
        # The bare wires set the inductance, and this sheath brings the charge up to the run's.
        radius = mean_radius(antenna, current_division(antenna))
        outer = math.pow(run.radius / radius, 1 / (1 - 1 / _DIPOLE_SHEATH))
        sheath = Insulation(thickness=radius * (outer - 1), permittivity=_DIPOLE_SHEATH)
        run = run._replace(radius=radius)
    metal = metal_in_vacuum(antenna)
    if metal is not None:
        # The current flows on the real wires. Skin resistance goes as 1/(radius √σ), so this
        # conductivity gives the one thick wire their loss at every frequency.
        metal *= (_loss_radius(antenna) / run.radius) ** 2
    wire = replace(centred_wire(mesh.axes[0], run, metal), insulation=sheath)
    return assemble(antenna, [wire], mesh, extended_kernel=True)


def check_clear_of_dipole(model: Model, radius: float) -> None:
    antenna = model.antenna
    for index, rod in enumerate(parasitics(antenna)):
        if abs(rod.position) <= (radius + rod.radius) * CONTACT:
            raise InputError.at(
                position_field(antenna, index),
                f"the {parasitic_kind(antenna, index)} collides with the dipole of radius "
                f"{size_text(radius)} that {model.method} puts in the loop's place. Move it, or "
                'use the method "auto".',
            )


def _loss_radius(antenna: Antenna) -> float:
    """The radius of one wire with the skin resistance that the antenna mode meets, in metres.

    (1 + α)²/r = 1/a + α²/((N − 1) b), from adding up I²R with R in proportion to 1/radius.
    """
    division = current_division(antenna)
    unfed = division**2 / ((antenna.conductors - 1) * antenna.other_radius)
    return (1 + division) ** 2 / (1 / antenna.radius + unfed)
