"""One NEC-2 solve. This is the only module that imports PyNEC."""

import math
from functools import cached_property

import numpy as np
from PyNEC import nec_context

from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.engines.engine import Response
from foldipole_physics.errors import SolveError
from foldipole_physics.wires.circuit import Port
from foldipole_physics.wires.far_field import CurrentElements
from foldipole_physics.wires.pattern import Arc
from foldipole_physics.wires.power import heat_conductance
from foldipole_physics.wires.segments import segments_of
from foldipole_physics.wires.structure import Structure

# PyNEC works this out from rounded values of ε0 and μ0.
_ENGINE_SPEED_OF_LIGHT = 299.7956377e6
_NO_CURRENTS, _ALL_CURRENTS = -1, -2  # on the PT card


class Nec2Response(Response):
    solver_name = "NEC"

    def __init__(self, structure: Structure, frequency: float) -> None:
        super().__init__(structure, frequency)
        self._context = nec_context()
        self._patterns = 0
        circuit, feed = structure.circuit, Port(structure.feed_wire, structure.feed_segment)
        self._ports = circuit.ports(with_loads=False) if circuit else [feed]
        self._loads = circuit.load_impedances(frequency) if circuit else {}
        is_lossy = any(wire.conductivity is not None for wire in structure.wires)
        # Listing the currents is a twentieth of a dipole's solve, and few solves need them.
        self._is_quiet = circuit is None and not is_lossy and len(structure.wires) == 1
        try:
            admittances = self._solve()
        except RuntimeError as error:
            raise SolveError(
                "nec_failed",
                f"NEC could not solve this antenna at {frequency / 1e6:g} MHz. It does that when "
                "wires nearly touch, or segments at a corner are under a radius long: space the "
                "wires further apart, use fewer segments, or try another method.",
            ) from error
        self._drive = self.drive(admittances, with_loads=False)
        self.heat = self.power - self._drive.wire_power
        if is_lossy:
            self.heat += heat_conductance(structure, frequency, self._currents)
        for port, impedance in self._loads.items():
            self.heat += abs(self._currents[self._row(port)]) ** 2 * impedance.real

    def elements(self) -> CurrentElements:
        centres, spans, *_ = segments_of(self.structure)
        wavenumber = 2 * math.pi / self.wavelength
        return CurrentElements(centres * wavenumber, spans * wavenumber, self._currents)

    @cached_property
    def _currents(self) -> Complexes:
        currents: Complexes = self._drive.voltages @ self._unit_currents
        return currents

    @cached_property
    def _unit_currents(self) -> Complexes:
        """In every segment, for 1 V at each port in turn."""
        if self._is_quiet:
            # The matrix stays factored, so this costs little more than listing them at first.
            self._context.pt_card(_ALL_CURRENTS, 0, 0, 0)
            self._run()
        runs = map(self._context.get_structure_currents, range(len(self._ports)))
        return np.array([run.get_current() for run in runs], dtype=np.complex128)

    def _row(self, port: Port) -> int:
        return int(np.searchsorted(segments_of(self.structure).wires, port.wire)) + port.segment - 1

    def _excite(self, port: Port, voltage: complex) -> None:
        self._context.ex_card(
            0, port.wire + 1, port.segment, 0, voltage.real, voltage.imag, 0, 0, 0, 0
        )

    def gains(self, elevation: Arc, azimuth: Arc) -> Reals:
        """Power gain in dBi. NEC's θ is measured down from the zenith, and may be negative."""
        if len(self._ports) > 1 and not self._patterns:
            for port, voltage in zip(self._ports, self._drive.voltages.tolist(), strict=True):
                # NEC takes a source of nothing for one of 1 V.
                if abs(voltage) > 1e-15:
                    self._excite(port, voltage)
        counts = elevation.points, azimuth.points
        angles = 90 - elevation.start, azimuth.start, -elevation.step, azimuth.step
        self._context.rp_card(0, *counts, 0, 0, 0, 0, *angles, 0, 0)
        gains = self._context.get_radiation_pattern(self._patterns).get_gain()
        self._patterns += 1
        # NEC knows only of the power that reaches the wires.
        reaching = max(self._drive.wire_power / self.power, 1e-30)
        return np.array(gains, dtype=np.float64).ravel() + 10 * math.log10(reaching)

    def _run(self) -> None:
        for port in self._ports:
            self._excite(port, 1)
            self._context.xq_card(0)

    def _solve(self) -> Complexes:
        """The admittances between the ports."""
        # Lengths go in as wavelengths, so that NEC's absolute tolerances treat all sizes alike.
        structure, context, unit = self.structure, self._context, self.wavelength
        geometry = context.get_geometry()
        bare = [wire.bare for wire in structure.wires]
        for tag, wire in enumerate(bare, 1):
            ends = [coordinate / unit for coordinate in wire.start + wire.end]
            geometry.wire(tag, wire.segments, *ends, wire.radius / unit, 1.0, 1.0)
        ground = structure.ground
        context.geometry_complete(0 if ground is None else 1)
        context.set_extended_thin_wire_kernel(structure.extended_kernel)
        for tag, wire in enumerate(bare, 1):
            if wire.conductivity is not None:
                context.ld_card(5, tag, 0, 0, wire.conductivity * unit, 0, 0)
            if inductance := structure.wires[tag - 1].inductance:
                context.ld_card(2, tag, 0, 0, 0, inductance, 0)
        if ground is not None:
            if ground.permittivity is None or ground.conductivity is None:
                context.gn_card(1, 0, 0, 0, 0, 0, 0, 0)
            else:
                context.gn_card(2, 0, ground.permittivity, ground.conductivity * unit, 0, 0, 0, 0)
        for (index, segment), impedance in self._loads.items():
            context.ld_card(4, index + 1, segment, segment, impedance.real, impedance.imag, 0)
        context.fr_card(0, 1, _ENGINE_SPEED_OF_LIGHT / 1e6, 0)
        if self._is_quiet:
            context.pt_card(_NO_CURRENTS, 0, 0, 0)
        self._run()
        if len(self._ports) > 1:
            return self._unit_currents[:, list(map(self._row, self._ports))].T
        impedance = complex(context.get_impedance_real(0), context.get_impedance_imag(0))
        return np.array([[1 / impedance if impedance else math.nan]], dtype=np.complex128)
