"""The two modes by formulas alone: a loop's impedance to a few percent, in no time."""

import math

import numpy as np

from foldipole_physics.antenna.geometry import wavelength
from foldipole_physics.arrays import Complexes, Reals
from foldipole_physics.methods.registry import method_of
from foldipole_physics.methods.two_mode.methods import Corrected, TwoMode
from foldipole_physics.model import Model
from foldipole_physics.wires.beam import dipole_impedance

_ANY_LOOP = Corrected()


class RoughLoop:
    """The loop alone. All else is a `coupling`, which adds Ra times itself to the antenna mode.

    Elements and ground act on the loop through its effective length, whose square Ra follows. So
    the coupling changes little as the loop is resized.
    """

    def __init__(self, model: Model, frequencies: Reals) -> None:
        method, antenna = method_of(model), model.antenna
        self._method = method if isinstance(method, TwoMode) else _ANY_LOOP
        self._antenna, self._frequencies = antenna, frequencies
        dipole = self._method.dipole(antenna)
        alone = [dipole_impedance(*dipole, wavelength(antenna, one)) for one in frequencies]
        self._alone = np.array(alone) / math.sqrt(antenna.medium_permittivity)

    def impedance(self, coupling: Complexes | complex) -> Complexes:
        admittance = 1 / (self._alone + self._alone.real * coupling)
        return self._method.impedance(self._antenna, self._frequencies, admittance)[0]

    def coupling(self, z_in: Complexes) -> Complexes:
        """The inverse. As in any linear circuit, Zin = (a·c + b)/(d·c + 1) for a coupling c."""
        b, one, two = (self.impedance(coupling) for coupling in (0, 1, 2))
        with np.errstate(all="ignore"):
            d = (2 * one - two - b) / (2 * (two - one))
            coupling: Complexes = (z_in - b) / (one * (d + 1) - b - d * z_in)
        return coupling
