"""The derivation of a two-mode answer. Whatever the answer holds is quoted from it."""

import cmath
import math
from collections.abc import Iterator

import numpy as np

from foldipole_physics.antenna.cross_section import (
    air_line_impedance,
    cage_mode_potential,
    cage_mode_terms,
    current_division,
    line_index,
)
from foldipole_physics.antenna.geometry import cage_radius, feed_gap
from foldipole_physics.antenna.insulation import as_charged, sheath_in_vacuum
from foldipole_physics.antenna.loads import is_short
from foldipole_physics.constants import FREE_SPACE_IMPEDANCE, SPEED_OF_LIGHT
from foldipole_physics.errors import size_text
from foldipole_physics.methods.method import Method
from foldipole_physics.methods.two_mode.load_steps import load_steps
from foldipole_physics.methods.two_mode.modes import line_loss
from foldipole_physics.solution import WorkedPoint, stub_character
from foldipole_physics.steps import (
    DIGITS,
    Step,
    complex_text,
    digits_to_resolve,
    measure,
    real_text,
    step,
    term,
)

_ETA = f"{FREE_SPACE_IMPEDANCE:.3f}"


class TwoModeSteps:
    """The fed wire's radius is a, the other's b."""

    def __init__(self, method: Method, point: WorkedPoint, *, weighs_by_charge: bool) -> None:
        if point.modes is None:
            raise ValueError("a two-mode derivation needs the modes")
        self.method, self.point, self.modes = method, point, point.modes
        self.antenna, self.weighs_by_charge = point.antenna, weighs_by_charge
        self.a, self.b, self.s = (
            self.antenna.radius,
            self.antenna.other_radius,
            self.antenna.spacing,
        )
        self.charged = as_charged(self.antenna)
        self.count = self.antenna.conductors
        self.plain = self.count == 2 and self.a == self.b
        self.permittivity = line_index(self.antenna) ** 2
        self.z0, self.step_up = self.modes.line_impedance, self.modes.step_up_ratio
        self.division = math.sqrt(self.step_up) - 1
        self.z_line = complex(self.modes.z_line[0])
        # What the answer holds beyond its two modes. An outdated one may hold nothing.
        two_modes = self.modes.i_line[0] + self.modes.i_antenna[0] / (1 + self.division)
        gap = (point.y_in - two_modes).imag if cmath.isfinite(two_modes) else 0.0
        self.gap = gap if abs(gap) > 1e-9 * abs(two_modes) else 0.0
        self.wavenumber = 2 * math.pi * line_index(self.antenna) * point.frequency / SPEED_OF_LIGHT

    def steps(self) -> Iterator[Step]:
        yield from self._cage()
        yield from self._sheath()
        yield self._line_impedance()
        yield from self._line_mode()
        yield from self._current_division()
        yield self._equivalent_radius()
        yield from self._antenna_mode()
        yield from self._gap()
        if (load := self.antenna.load) is None or is_short(load):
            yield from self._input()
            yield from self._currents()
        else:
            yield from load_steps(self.point, self.modes, load, self.gap)

    def _sheath(self) -> Iterator[Step]:
        sheath = sheath_in_vacuum(self.antenna)
        if sheath is None:
            return
        wires = [("a", self.a, self.charged.radius), ("b", self.b, self.charged.other_radius)]
        for name, bare, charged in wires[: 1 if self.a == self.b else 2]:
            yield step(
                f"Bare radius that holds the charge of {name} in its sheath, t thick",
                f"{name}′ = {name} (1 + t / {name})^(1 − 1/εr)",
                f"{real_text(bare)} × (1 + {real_text(sheath.thickness)} / {real_text(bare)})"
                f"^(1 − 1 / {real_text(sheath.permittivity)})",
                f"{real_text(charged)} m",
            )
        if self.antenna.line_permittivity == 1:
            bare, charged = map(air_line_impedance, (self.antenna, self.charged))
            medium = real_text(self.antenna.medium_permittivity)
            yield step(
                "The line's permittivity, from its impedances in air",
                "ε_eff = ε_medium Z0(a, b) / Z0(a′, b′)",
                f"{medium} × {real_text(bare)} / {real_text(charged)}",
                real_text(self.permittivity),
            )

    def _cage(self) -> Iterator[Step]:
        if self.count == 2:
            return
        yield step(
            f"Radius of the cage of N = {self.count} wires",
            "R = s / (2 sin(π / N))",
            f"{real_text(self.s)} / (2 × sin(π / {self.count}))",
            f"{real_text(cage_radius(self.antenna))} m",
        )
        for mode in range(1, self.count):
            terms = " + ".join(
                f"{term(round(current, 12))} × ln({real_text(distance * self.s)})"
                for current, distance in cage_mode_terms(self.antenna, mode)
            )
            yield step(
                f"Potential coefficient of line mode m = {mode}",
                f"p{mode} = −ln a − Σ cos(2π m n / N) ln(2R sin(π n / N)), n = 1 … N − 1",
                f"−ln({real_text(self.a)}) − ({terms})",
                real_text(cage_mode_potential(self.antenna, mode)),
            )

    def _line_impedance(self) -> Step:
        a, b, s = map(real_text, (self.a, self.b, self.s))
        eta, eta_number = "η0", _ETA
        if self.permittivity != 1:
            eta, eta_number = "η0 / √ε_eff", f"{_ETA} / √({real_text(self.permittivity)})"
        if self.plain:
            formula = f"({eta} / π) acosh(s / 2a)"
            numbers = f"({eta_number} / π) × acosh({s} / (2 × {a}))"
        elif self.count == 2:
            formula = f"({eta} / 2π) acosh((s² − a² − b²) / 2ab)"
            numbers = f"({eta_number} / (2 × π)) × acosh(({s}² − {a}² − {b}²) / (2 × {a} × {b}))"
        else:
            modes = " + ".join(
                f"1 / {real_text(cage_mode_potential(self.antenna, mode))}"
                for mode in range(1, self.count)
            )
            formula = f"({eta} / 2π) N / Σ (1 / pm)"
            numbers = f"({eta_number} / (2 × π)) × {self.count} / ({modes})"
        return step("Line impedance", f"Z0 = {formula}", numbers, f"{real_text(self.z0)} Ω")

    def _line_mode(self) -> Iterator[Step]:
        length = self.modes.line_length
        straps = self.antenna.short_distance
        name, built = ("l", self.antenna.length) if straps is None else ("d", straps)
        if length != built:
            yield self._corrected_length("Line length", "lt", name, built, length)
            name = "lt"
        angle = self.wavenumber * length / 2
        # Near a pole or a zero of the tangent, the angle's last digits decide the answer.
        digits = digits_to_resolve(math.sin(2 * angle) / (2 * angle))
        if stub_character(self.z_line.imag) in ("open", "short"):
            digits = DIGITS
        wavelength = real_text(SPEED_OF_LIGHT / self.point.frequency)
        root, root_number = "", ""
        if self.permittivity != 1:
            root, root_number = " √ε_eff", f" × √({real_text(self.permittivity)})"
        yield step(
            "Phase length of each stub" + ("" if straps is None else ", for straps d apart"),
            f"θ = k {name} / 2 = π {name}{root} / λ",
            f"π × {real_text(length)}{root_number} / {wavelength}",
            f"{real_text(angle, digits)} rad",
        )
        if conductivity := self.antenna.conductivity:
            yield from self._lossy_stubs(conductivity, real_text(angle, digits))
        else:
            yield self._lossless_stubs(angle, real_text(angle, digits))

    def _lossless_stubs(self, angle: float, angle_text: str) -> Step:
        mode = stub_character(self.z_line.imag)
        if mode in ("open", "short"):
            quarters = round(angle / (math.pi / 2))
            whole = quarters // 2 if mode == "short" else quarters
            angle_text = ("π" if whole == 1 else f"{whole} × π") + (" / 2" * (mode == "open"))
        return step(
            f"Line mode: two shorted stubs, each {mode}"
            + (" at the feed" * (mode in ("open", "short"))),
            "Zt = j Z0 tan θ",
            f"j × {real_text(self.z0)} × tan({angle_text})",
            measure(self.z_line, "Ω"),
        )

    def _lossy_stubs(self, conductivity: float, angle_text: str) -> Iterator[Step]:
        loss = line_loss(self.antenna, conductivity, np.array([self.point.frequency]))
        fed, other, series, slowing = loss.fed[0], loss.other[0], loss.series[0], loss.factor[0]
        fed_crowding, other_crowding = loss.crowding
        shared, shared_number = (
            (" / (N − 1)", f" / {self.count - 1}") if self.count > 2 else ("", "")
        )
        yield step(
            "The metal's impedance per metre, by skin effect (z) and proximity (P)",
            f"Zs = Pa za + Pb zb{shared}",
            f"{real_text(fed_crowding)} × {term(fed)} + "
            f"{real_text(other_crowding)} × {term(other)}{shared_number}",
            measure(series, "Ω/m"),
        )
        slowing_text = complex_text(slowing, 2 * DIGITS)
        yield step(
            "Loss factor of the line",
            "q = √(1 + Zs / (j k Z0))",
            f"√(1 + {term(series)} / (j × {real_text(self.wavenumber)} × {real_text(self.z0)}))",
            slowing_text,
        )
        yield step(
            "Line mode: two shorted, lossy stubs",
            "Zt = q Z0 tanh(j q θ)",
            f"({slowing_text}) × {real_text(self.z0)} × tanh(j × ({slowing_text}) × {angle_text})",
            measure(self.z_line, "Ω"),
        )

    def _corrected_length(
        self, title: str, symbol: str, name: str, built: float, solved: float
    ) -> Step:
        factor = (solved - built) / self.s
        return step(
            f"{title}, with the fitted end correction for these proportions",
            f"{symbol} = {name} {'−' if factor < 0 else '+'} {real_text(abs(factor))} s",
            f"{real_text(built)} + {term(factor)} × {real_text(self.s)}",
            f"{real_text(solved)} m",
        )

    def _current_division(self) -> Iterator[Step]:
        if self.plain:
            return
        if self.count > 2:
            formula, numbers = "α = N − 1", f"{self.count} − 1"
        else:
            u, v = real_text(self.b / self.a), real_text(self.s / self.a)
            formula = "α = acosh((v² − u² + 1) / 2v) / acosh((v² + u² − 1) / 2uv), u = b/a, v = s/a"
            numbers = (
                f"acosh(({v}² − {u}² + 1) / (2 × {v})) / acosh(({v}² + {u}² − 1) / (2 × {u} × {v}))"
            )
        yield step("Current division", formula, numbers, real_text(self.division))
        yield step(
            "Step-up ratio",
            "(1 + α)²",
            f"(1 + {real_text(self.division)})²",
            real_text(self.step_up),
        )

    def _equivalent_radius(self) -> Step:
        charged = self.charged
        sizes = (charged.radius, charged.other_radius, self.s, current_division(charged))
        a, b, s, alpha = map(real_text, sizes)
        if self.plain:
            formula, numbers = "√(a s)", f"√({a} × {s})"
        elif self.count > 2:
            reach = real_text(cage_radius(self.antenna))
            formula = "R (N a / R)^(1/N)"
            numbers = f"{reach} × ({self.count} × {a} / {reach})^(1 / {self.count})"
        elif not self.weighs_by_charge:
            formula = "exp((a² ln a + b² ln b + 2ab ln s) / (a + b)²)"
            numbers = (
                f"exp(({a}² × ln({a}) + {b}² × ln({b}) + 2 × {a} × {b} × ln({s})) / ({a} + {b})²)"
            )
        else:
            formula = "exp((ln a + α² ln b + 2α ln s) / (1 + α)²)"
            numbers = (
                f"exp((ln({a}) + {alpha}² × ln({b}) + 2 × {alpha} × ln({s})) / (1 + {alpha})²)"
            )
        radius = self.modes.equivalent_radius
        title = "Equivalent radius" + ", of the wires a′ and b′" * (charged is not self.antenna)
        return step(title, f"ae = {formula}", numbers, f"{real_text(radius)} m")

    def _antenna_mode(self) -> Iterator[Step]:
        name, length = "l", self.modes.dipole_length
        if length != self.antenna.length:
            name = "le"
            yield self._corrected_length("Dipole length", name, "l", self.antenna.length, length)
        solve = self.method.describe_solve(self.point, f"a dipole of length {name} and radius ae")
        yield step(
            "Antenna mode",
            f"Za = {solve}",
            "",
            measure(self.modes.z_antenna[0], "Ω"),
        )

    def _gap(self) -> Iterator[Step]:
        point = self.point
        if self.gap:
            width = size_text(feed_gap(self.antenna))
            yield step(
                f"Susceptance of a feed gap of {width}, from its fitted capacitance C",
                "B = 2π f C",
                f"2 × π × {real_text(point.frequency)} × "
                f"{term(self.gap / (2 * math.pi * point.frequency))}",
                f"{real_text(self.gap)} S",
            )

    def _input(self) -> Iterator[Step]:
        point, ratio = self.point, real_text(self.step_up)
        step_up = "4" if self.plain else "(1 + α)²"
        z_line, z_antenna = term(self.z_line), term(self.modes.z_antenna[0])
        yield step(
            "Input admittance",
            f"Yin = 1 / (2 Zt) + 1 / ({step_up} Za)" + " + j B" * bool(self.gap),
            f"1 / (2 × {z_line}) + 1 / ({ratio} × {z_antenna})" + self._gap_term(),
            measure(point.y_in, "S"),
        )
        if self.gap:
            formula, numbers = "", f"1 / {term(point.y_in)}"
        elif not cmath.isfinite(self.z_line):
            formula, numbers = f"{step_up} Za, as Zt is infinite", f"{ratio} × {z_antenna}"
        elif self.plain:
            formula = "4 Za Zt / (2 Za + Zt)"
            numbers = f"4 × {z_antenna} × {z_line} / (2 × {z_antenna} + {z_line})"
        else:
            formula = "2 (1 + α)² Za Zt / ((1 + α)² Za + 2 Zt)"
            numbers = (
                f"2 × {ratio} × {z_antenna} × {z_line} / ({ratio} × {z_antenna} + 2 × {z_line})"
            )
        formula = f"Zin = 1 / Yin = {formula}".removesuffix(" = ")
        yield step("Input impedance", formula, numbers, measure(point.z_in, "Ω"))
        yield step(
            "Half-wave shortcut, exact only where Zt is infinite",
            f"Zin ≈ {step_up} Za",
            f"{ratio} × {z_antenna}",
            measure(self.modes.z_in_approx[0], "Ω"),
        )

    def _currents(self) -> Iterator[Step]:
        point = self.point
        turns, turns_number = "2" if self.plain else "(1 + α)", real_text(1 + self.division)
        yield step(
            "Line-mode current for V = 1 V",
            "It = V / (2 Zt)",
            f"1 / (2 × {term(self.modes.z_line[0])})",
            measure(self.modes.i_line[0], "A"),
        )
        yield step(
            "Antenna-mode current",
            f"Ia = V / ({turns} Za)",
            f"1 / ({turns_number} × {term(self.modes.z_antenna[0])})",
            measure(self.modes.i_antenna[0], "A"),
        )
        yield step(
            "Feed current",
            f"I = It + Ia / {turns}" + " + j B V" * bool(self.gap),
            f"{term(self.modes.i_line[0])} + {term(self.modes.i_antenna[0])} / {turns_number}"
            + self._gap_term(),
            measure(point.y_in, "A"),
        )

    def _gap_term(self) -> str:
        return f" + j × {term(self.gap)}" if self.gap else ""
