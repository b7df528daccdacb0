"""What every engine does. Methods know an engine only through this."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from functools import cached_property
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from foldipole_physics.antenna.records import Antenna, Ground
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.constants import SPEED_OF_LIGHT
from foldipole_physics.errors import SolveError
from foldipole_physics.warning import ResultWarning
from foldipole_physics.wires.circuit import Drive
from foldipole_physics.wires.far_field import CurrentElements
from foldipole_physics.wires.mesh import Mesh
from foldipole_physics.wires.pattern import Arc
from foldipole_physics.wires.power import radiated_conductance
from foldipole_physics.wires.structure import Structure


class Response(ABC):
    """A structure, solved in vacuum for 1 V at its feed, or as its circuit drives it."""

    solver_name: str
    admittance: complex
    other_admittances: list[complex]  # at each source after the first
    power: float  # from all sources, as a conductance: with one, the admittance's real part
    heat: float  # the part of that which the wires, loads and networks turn to heat

    def __init__(self, structure: Structure, frequency: float) -> None:
        self.structure, self.frequency = structure, frequency
        self.wavelength = SPEED_OF_LIGHT / (frequency * structure.refractive_index)

    @abstractmethod
    def gains(self, elevation: Arc, azimuth: Arc) -> Reals:
        """Power gain in dBi, as a `FarField`."""

    @abstractmethod
    def elements(self) -> CurrentElements:
        """The currents, as short dipoles."""

    def radiated(self) -> float:
        """The power in the far field, as a conductance. Not over real ground."""
        return radiated_conductance(self.elements(), over_ground=self.structure.ground is not None)

    def drive(self, admittances: Complexes, *, with_loads: bool) -> Drive:
        """Connect the structure's circuit to wires of these admittances, and check the outcome."""
        if not np.isfinite(admittances).all():
            raise self.failure("non_finite", "an impedance that is not a number")
        if (circuit := self.structure.circuit) is None:
            own = admittances[0, 0].real
            drive = Drive(np.ones(1, dtype=np.complex128), admittances[0], own, own)
        else:
            drive = circuit.drive(admittances, self.frequency, with_loads=with_loads)
        self.admittance, *self.other_admittances = drive.admittances.tolist()
        self.power = drive.power
        if not self.power > 0:
            resistance = (1 / self.admittance).real if self.admittance else math.inf
            raise self.failure("non_passive", f"a resistance of {resistance:.3g} Ω")
        return drive

    def failure(self, code: str, symptom: str) -> SolveError:
        """The error for a solve that gave nonsense."""
        return SolveError(
            code,
            f"At {self.frequency / 1e6:g} MHz {self.solver_name} gave {symptom}, which no real "
            "antenna has. Try the default segments or another method.",
        )


class Jumps(ABC):
    """An engine's discontinuities over one band, worked out closely enough to be taken out."""

    @abstractmethod
    def within(self, stretch: slice, currents: Complexes) -> tuple[Complexes, Reals]:
        """The admittance's jump since the point before, and a bound on what that leaves of it.

        Both are in siemens. `currents` are those of the `elements`, in a column for each point.
        """


class Engine(ABC):
    """Importing one must not load its solver: the API checks, keys and prices, but never solves."""

    title: str  # as a derivation names it
    package: str  # as it is imported

    @cached_property
    def release(self) -> str:
        """The package that is installed, and its version."""
        return f"{self.package} {_installed_version(self.package)}"

    @abstractmethod
    def version(self, ground: Ground | None) -> str:
        """The earliest release that gives today's numbers over this ground. It is in cache keys."""

    @abstractmethod
    def check(self, antenna: Antenna, mesh: Mesh, longest: float, shortest: float) -> None:
        """Raise InputError unless the mesh can be solved between these wavelengths."""

    @abstractmethod
    def check_ground(self, antenna: Antenna, ground: Ground, longest: float) -> None:
        """Raise InputError unless the ground can be modelled up to this wavelength."""

    @abstractmethod
    def warnings(self, antenna: Antenna, mesh: Mesh, shortest: float) -> Iterator[ResultWarning]:
        """Where the mesh strains the engine."""

    @abstractmethod
    def solve(self, structure: Structure, frequency: float) -> Response:
        """Raises SolveError rather than give nonsense."""

    @abstractmethod
    def solve_seconds(self, mesh: Mesh, ground: Ground | None) -> float:
        """The expected time of one solve on one core."""

    @abstractmethod
    def pattern_seconds(self, mesh: Mesh, ground: Ground | None) -> float:
        """What the pattern adds to that."""

    @abstractmethod
    def discontinuities(self, structure: Structure, frequencies: Reals) -> Reals:
        """For each frequency, about how far the engine's answer jumps since the one before.

        The sizes are relative. A sweep fits no curve across a large one.
        """

    def jumps(self, structure: Structure, frequencies: Reals) -> Jumps | None:
        """All of its `discontinuities`, if it can work them out."""
        return None

    @abstractmethod
    def count_discontinuities(
        self, antenna: Antenna, mesh: Mesh, longest: float, shortest: float
    ) -> float:
        """About how many large ones lie between these wavelengths. This must be quick."""


def _installed_version(package: str) -> str:
    """A wheel leaves it in a folder's name. importlib.metadata takes ten solves' time to load."""
    if (spec := find_spec(package)) and spec.origin:
        site = Path(spec.origin).parents[bool(spec.submodule_search_locations)]
        if len(found := list(site.glob(f"{package.lower()}-*.dist-info"))) == 1:
            return found[0].stem.partition("-")[2]
    from importlib.metadata import version

    return version(package)
