"""`textbook` and `corrected`: one solve of an equivalent dipole, and the line by formula."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache

import numpy as np

from foldipole_physics.antenna.electrical_size import LONGEST_USUAL_WL
from foldipole_physics.antenna.fields import is_lossy
from foldipole_physics.antenna.loads import is_short, load_impedances
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.constants import SLACK
from foldipole_physics.engines.nec2.engine import NEC2
from foldipole_physics.errors import InputError
from foldipole_physics.methods.calibration import WIDEST_IN_RADII
from foldipole_physics.methods.interface import USE_AUTO, Doubt, Version
from foldipole_physics.methods.method import Method
from foldipole_physics.methods.responses import pattern_of, sample_of
from foldipole_physics.methods.two_mode.dipole import (
    check_clear_of_dipole,
    dipole_mesh,
    dipole_structure,
)
from foldipole_physics.methods.two_mode.end_effects import gap_capacitance, line_extension
from foldipole_physics.methods.two_mode.equivalent import Dipole, corrected_dipole, textbook_dipole
from foldipole_physics.methods.two_mode.error import Weights, estimate_error
from foldipole_physics.methods.two_mode.modes import (
    antenna_mode_share,
    combine,
    decompose,
    terminate,
)
from foldipole_physics.methods.two_mode.steps import TwoModeSteps
from foldipole_physics.methods.two_mode.warnings import (
    material_warnings,
    spacing_warnings,
)
from foldipole_physics.model import Model
from foldipole_physics.solution import Modes, Sample, Samples, WorkedPoint
from foldipole_physics.steps import Step
from foldipole_physics.wires.mesh import Mesh
from foldipole_physics.wires.structure import Structure


class TwoMode(Method):
    engine = NEC2
    deck = "dipole"
    refuses: tuple[str, ...] = ("end_radius", "apex_angle", "arrangement")
    widest_wl: float  # the spacing up to which it holds
    weights: Weights
    weighs_by_charge: bool  # in the equivalent radius, and not by circumference

    @abstractmethod
    def dipole(self, antenna: Antenna) -> Dipole:
        """What stands for the loop in the antenna mode."""

    def gap_capacitance(self, antenna: Antenna) -> float:
        """In farads across the feed, beyond what the two modes hold."""
        return 0.0

    def check_mesh(self, model: Model, longest: float, shortest: float) -> None:
        if (size := model.antenna.length / shortest) > LONGEST_USUAL_WL * SLACK:
            raise InputError.at(
                "frequency",
                f"makes the loop {size:.4g} λ long, and {self.name} takes up to "
                f"{LONGEST_USUAL_WL:g} λ. {USE_AUTO}",
            )
        mesh = self.mesh(model)
        check_clear_of_dipole(model, mesh.fed.radius)
        self.engine.check(model.antenna, mesh, longest, shortest)

    def solved_part(self, antenna: Antenna) -> Antenna:
        return replace(antenna, load=None) if antenna.load else antenna

    def mesh(self, model: Model) -> Mesh:
        return _mesh(self, model)

    def structure(self, model: Model) -> Structure:
        return _structure(self, model)

    def sample(self, model: Model, frequency: float, *, pattern: bool = False) -> Sample:
        response = self.engine.solve(self.structure_at(model, frequency), frequency)
        sample = sample_of(response)
        if not pattern:
            return sample
        loss_db = self.outside_loss_db(
            model.antenna, np.array([frequency]), np.array([sample.admittance])
        )
        return replace(sample, pattern=pattern_of(response, loss_db[0]))

    def outside_loss_db(self, antenna: Antenna, frequencies: Reals, admittance: Complexes) -> Reals:
        if not is_lossy(antenna):
            return super().outside_loss_db(antenna, frequencies, admittance)
        _, modes = self.impedance(antenna, frequencies, admittance)
        return -10 * np.log10(antenna_mode_share(modes))

    def impedance(
        self, antenna: Antenna, frequencies: Reals, admittance: Complexes
    ) -> tuple[Complexes, Modes]:
        dipole, length = self.dipole(antenna), self.line_length(antenna)
        modes = decompose(antenna, dipole, length, frequencies, admittance)
        susceptance = self.gap_capacitance(antenna) * 2 * math.pi * frequencies
        if antenna.load is None or is_short(antenna.load):
            return combine(modes, susceptance), modes
        return terminate(modes, load_impedances(antenna.load, frequencies), susceptance)

    def model_error(self, antenna: Antenna, frequencies: Reals, y_in: Complexes) -> Reals:
        return estimate_error(self.weights, antenna, frequencies, y_in)

    def uncalibrated_feature(self, model: Model) -> str | None:
        antenna = model.antenna
        if antenna.spacing > WIDEST_IN_RADII * min(antenna.radius, antenna.other_radius) * SLACK:
            return f"a spacing over {WIDEST_IN_RADII:,} radii in {self.name}"
        return super().uncalibrated_feature(model)

    def warnings(self, antenna: Antenna, samples: Samples) -> Iterator[Doubt]:
        lowest, highest = samples.band
        yield from spacing_warnings(antenna, self.name, self.widest_wl, highest)
        yield from material_warnings(antenna, lowest)

    def steps(self, point: WorkedPoint) -> Iterator[Step]:
        return TwoModeSteps(self, point, weighs_by_charge=self.weighs_by_charge).steps()

    def describe_deck(self, antenna: Antenna) -> str:
        text = (
            f"This is the equivalent dipole of the method {self.name}: NEC's impedance is "
            "z_antenna, not z_in."
        )
        if antenna.conductivity:
            text += " Its conductivity is an effective one, for the loss of the loop's wires."
        return text


class Textbook(TwoMode):
    """The formulas of Balanis, Antenna Theory, 4th ed., sections 9.5 and 9.6, as they stand."""

    name = "textbook"
    version = Version(number=2, wires=1, impedance=1)
    refuses = (
        *("ends", "feed_gap", "solid_elements", "width", "insulation", "mast", "boom"),
        *TwoMode.refuses,
    )
    widest_wl = 0.01
    weighs_by_charge = False
    weights = Weights(
        floor=0.005,
        ends=0.0342,
        bars=1.21,
        extra_bars=0.14,
        tips=0.246,
        crowding=1.68,
        feed_segment=0.00246,
        feed_gap=4.24,
        spacing=0.242,
        imbalance=0.0794,
        elements=0.0134,
        fold=0.806,
        ground=0.708,
        load_segment=0.00372,
        load_gap=17.7,
        omission=1.35,
    )

    def dipole(self, antenna: Antenna) -> Dipole:
        return textbook_dipole(antenna)


class Corrected(TwoMode):
    """The same two modes, each lengthened by what the loop's ends add to it."""

    name = "corrected"
    version = Version(number=2, wires=2, impedance=2)
    widest_wl = 0.08
    weighs_by_charge = True
    weights = Weights(
        floor=0.005,
        ends=0.0342,
        bars=0.218,
        extra_bars=0.14,
        tips=0.246,
        crowding=0.974,
        feed_segment=0.00246,
        feed_gap=0.964,
        spacing=0.242,
        imbalance=0.043,
        elements=0.0134,
        fold=0.806,
        mast=0.0245,
        ground=0.573,
        insulation=0.00274,
        load_segment=0.00548,
        load_gap=43.0,
    )

    def dipole(self, antenna: Antenna) -> Dipole:
        return corrected_dipole(antenna)

    def line_length(self, antenna: Antenna) -> float:
        return super().line_length(antenna) + line_extension(antenna)

    def gap_capacitance(self, antenna: Antenna) -> float:
        return gap_capacitance(antenna)


# Checks, keys, costs and each solve of a sweep all ask for the same few.
@lru_cache(maxsize=256)
def _mesh(method: TwoMode, model: Model) -> Mesh:
    return dipole_mesh(model, method.dipole(model.antenna))


@lru_cache(maxsize=256)
def _structure(method: TwoMode, model: Model) -> Structure:
    return dipole_structure(model.antenna, method.mesh(model))
