"""What a method for a folded dipole adds to the interface: its checks and its error estimate."""

import math
from abc import abstractmethod
from dataclasses import replace

import numpy as np

from foldipole_physics.antenna.fields import set_fields
from foldipole_physics.antenna.geometry import is_vee, strap_distance, wavelength
from foldipole_physics.antenna.records import Antenna
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.errors import InputError
from foldipole_physics.methods.calibration import uncalibrated_feature
from foldipole_physics.methods.interface import USE_AUTO, BaseMethod
from foldipole_physics.model import Model
from foldipole_physics.problem import Dimension
from foldipole_physics.solution import WorkedPoint
from foldipole_physics.steps import real_text
from foldipole_physics.wires.mesh import Mesh
from foldipole_physics.wires.structure import Structure, on_boom

_FEATURES = {
    "ends": "round ends",
    "line_permittivity": "the velocity_factor of a twin_lead, or any dielectric between the wires",
    "feed_gap": "the feed gap's width",
    "solid_elements": "solid elements",
    "width": "a flat strip",
    "insulation": "insulation",
    "mast": "a mast",
    "boom": "a boom",
    "end_radius": "end wires of their own size",
    "apex_angle": "an inverted V",
    "arrangement": "a flat row",
}


class Method(BaseMethod[Antenna]):
    refuses: tuple[str, ...] = ()  # the attributes that an antenna must leave at their defaults

    def models(self, antenna: Antenna) -> bool:
        return self._refused(antenna) is None

    def check_antenna(self, antenna: Antenna) -> None:
        """Raise InputError, naming the field, for what this method cannot model."""
        if path := self._refused(antenna):
            feature = _FEATURES[path.rpartition(".")[2]]
            raise InputError.at(
                "method", f"{self.name} cannot model {feature} (antenna.{path}). {USE_AUTO}"
            )

    def _refused(self, antenna: Antenna) -> str | None:
        """Where the loop or an element holds something that this method refuses, if one does."""
        for index, record in enumerate((antenna, *antenna.elements)):
            for field in set_fields(record):
                if field.attribute in self.refuses:
                    return f"elements[{index - 1}]." * bool(index) + field.attribute
        return None

    @abstractmethod
    def check_mesh(self, model: Model, longest: float, shortest: float) -> None:
        """Raise InputError unless the engine can solve the model between these wavelengths."""

    def tuning_refusal(self, dimension: Dimension) -> str | None:
        """Why tuning may not vary this dimension, if it may not."""
        return None

    def structure_at(self, model: Model, frequency: float) -> Structure:
        """What is solved at one frequency. Only a boom makes it differ from `structure`."""
        antenna = model.antenna
        return on_boom(self.structure(model), antenna, wavelength(antenna, frequency))

    def discontinuities(self, model: Model, frequencies: Reals) -> Reals:
        """As `Engine.discontinuities`, for ascending frequencies."""
        first, last = (self.structure_at(model, float(frequencies[end])) for end in (0, -1))
        steps = self.engine.discontinuities(first, frequencies)
        if first == last:
            return steps
        # The wires move with the frequency, so each step lies somewhere between its two places.
        steps = np.maximum(steps, self.engine.discontinuities(last, frequencies))
        moved = max(math.dist(a.end, b.end) for a, b in zip(first.wires, last.wires, strict=True))
        reach = 2 * moved / min(wavelength(model.antenna, frequencies[-1]), model.antenna.length)
        lows = np.searchsorted(frequencies, frequencies * (1 - reach))
        highs = np.searchsorted(frequencies, frequencies * (1 + reach)) + 1
        return np.array([steps[low:high].max() for low, high in zip(lows, highs, strict=True)])

    def count_discontinuities(self, model: Model, longest: float, shortest: float) -> float:
        return self.engine.count_discontinuities(model.antenna, self.mesh(model), longest, shortest)

    def line_length(self, antenna: Antenna) -> float:
        """The distance between the shorts, as the line mode sees it."""
        return strap_distance(antenna) or antenna.length

    @abstractmethod
    def model_error(self, antenna: Antenna, frequencies: Reals, y_in: Complexes) -> Reals:
        """The relative error in Zin that 19 in 20 fall under, within the calibrated range."""

    def uncalibrated_feature(self, model: Model) -> str | None:
        """What leaves this model without an error estimate at every frequency, if anything."""
        if feature := uncalibrated_feature(model.antenna):
            return feature
        if model.segments or model.element_segments:
            default = self.mesh(replace(model, segments=None, element_segments=None))
            return self.mesh_doubt(self.mesh(model), default)
        return None

    def mesh_doubt(self, mesh: Mesh, default: Mesh) -> str | None:
        """Why the estimate for the default mesh does not hold for this one, if it does not."""
        if mesh == default:
            return None
        # The fed segment is the gap, and a thick wire's ends drift as their segments shorten.
        return "segment counts other than the default"

    def describe_solve(self, point: WorkedPoint, subject: str, mesh: str = "segments") -> str:
        """The right side of the step whose value comes from the engine."""
        antenna = point.antenna
        details = [f"{point.segments} {mesh}"]
        if count := len(antenna.elements):
            details.append(f"with {count} parasitic element{'s' * (count > 1)}")
        if antenna.boom is not None and count:
            details.append("shortened by the boom's correction")
        if antenna.mast is not None:
            details.append("beside the mast")
        if antenna.load is not None and self.deck == "loop":
            details.append("with the load")
        if is_vee(antenna):
            details.append(f"bent to {real_text(antenna.apex_angle)}°")
        if antenna.insulation is not None:
            details.append("with the insulation")
        if antenna.conductivity is not None:
            details.append("with the metal's loss")
        if antenna.medium_permittivity != 1:
            details.append(f"in a medium of εr = {real_text(antenna.medium_permittivity)}")
        if antenna.ground is not None:
            details.append("over ground")
        if point.interpolated:
            details.append("interpolated between solves")
        return f"{self.engine.title} for {subject} ({', '.join(details)})"
