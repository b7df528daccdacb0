"""What every method does. Sweeps, the store and the front ends know only this."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from typing import Generic, NamedTuple, TypeVar

import numpy as np

from foldipole_physics.antenna.drawn import AnyAntenna
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.engines.engine import Engine, Jumps
from foldipole_physics.method_names import Deck, MethodName
from foldipole_physics.model import Model
from foldipole_physics.solution import Modes, Sample, Samples, WorkedPoint
from foldipole_physics.steps import Step
from foldipole_physics.wires.mesh import Mesh
from foldipole_physics.wires.structure import Structure

USE_AUTO = 'Use the method "auto".'

A = TypeVar("A", bound=AnyAntenna)


class Version(NamedTuple):
    """Raise `number` when any of a method's numbers or warnings changes.

    The other two are the number at which that part last changed. They say what is still good in
    a result that an earlier version stored.
    """

    number: int
    wires: int  # what the engine is given: unless this moves, stored solves still answer
    impedance: int  # the way from a solve to Zin: unless this moves, tuned sizes still hold


class Doubt(NamedTuple):
    """A warning that another method might not earn. What to do instead is added to it."""

    code: str
    message: str


class BaseMethod(ABC, Generic[A]):
    """One way to solve one kind of antenna."""

    name: MethodName
    engine: Engine
    version: Version
    deck: Deck

    def for_band(self, model: Model[A], shortest: float) -> Model[A]:
        """The model, with any count of segments that a band up to this wavelength calls for."""
        return model

    def solved_part(self, antenna: A) -> A:
        """The antenna without what the method adds by formula, which needs no solve of its own."""
        return antenna

    @abstractmethod
    def mesh(self, model: Model[A]) -> Mesh:
        """Every job of a batch asks for this before any is stored, so it must be quick."""

    @abstractmethod
    def structure(self, model: Model[A]) -> Structure:
        """The wires of a model that has passed its checks."""

    def structure_at(self, model: Model[A], frequency: float) -> Structure:
        """What is solved at one frequency."""
        return self.structure(model)

    def discontinuities(self, model: Model[A], frequencies: Reals) -> Reals:
        """As `Engine.discontinuities`, for ascending frequencies."""
        return self.engine.discontinuities(self.structure(model), frequencies)

    def jumps(self, model: Model[A], frequencies: Reals) -> Jumps | None:
        """As `Engine.jumps`. Those of wires that move with the frequency are not worked out."""
        first, last = (self.structure_at(model, float(frequencies[end])) for end in (0, -1))
        return self.engine.jumps(first, frequencies) if first == last else None

    @abstractmethod
    def count_discontinuities(self, model: Model[A], longest: float, shortest: float) -> float:
        """About how many large ones lie between these wavelengths. This must be quick."""

    @abstractmethod
    def sample(self, model: Model[A], frequency: float, *, pattern: bool = False) -> Sample:
        """One solve. Raises SolveError rather than give nonsense."""

    def solve_seconds(self, model: Model[A]) -> float:
        return self.engine.solve_seconds(self.mesh(model), model.antenna.ground)

    @abstractmethod
    def impedance(
        self, antenna: A, frequencies: Reals, admittance: Complexes
    ) -> tuple[Complexes, Modes | None]:
        """Zin from the admittance at the engine's feed, and the modes if it separates them."""

    def outside_loss_db(self, antenna: A, frequencies: Reals, admittance: Complexes) -> Reals:
        """What the antenna loses outside the wires that the engine solved."""
        return np.zeros(len(frequencies))

    def warnings(self, antenna: A, samples: Samples) -> Iterator[Doubt]:
        """The method's own: at most one for each code, worded for the worst frequency."""
        return iter(())

    @abstractmethod
    def steps(self, point: WorkedPoint[A]) -> Iterator[Step]:
        """The derivation, from the antenna's sizes to the current at its feed."""

    def describe_deck(self, antenna: A) -> str | None:
        """What the impedance of an exported deck means; None if NEC-2 cannot solve its wires."""
        return None
