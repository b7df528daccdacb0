import math
import re
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from foldipole_physics.antenna.records import Antenna, Element, Ground, Load
from foldipole_physics.errors import InputError
from foldipole_physics.feed.match import vswr
from foldipole_physics.model import Model
from foldipole_physics.problem import Problem, Tuning, Variable
from foldipole_physics.solve import solve
from foldipole_physics.tuning.bounds import check_tuning
from support.references import ONE_METRE, published, solved
from support.system import require_program

DIPOLE = Antenna(length=0.5, spacing=0.01, radius=0.001, other_radius=0.001)
YAGI = replace(
    DIPOLE,
    elements=(
        Element(position=-0.2, length=0.49, radius=0.001),
        Element(position=0.15, length=0.44, radius=0.001),
    ),
)
BAND = tuple(np.linspace(0.95, 1.05, 41) * ONE_METRE)


def problem(antenna, reference=None, frequencies=(ONE_METRE,), at=ONE_METRE, vary=None, **solver):
    """A match if there is a reference, else resonance. `vary` maps dimensions to their bounds."""
    variables = tuple(
        Variable(dimension=name, low=low, high=high)
        for name, (low, high) in ({"length": (None, None)} if vary is None else vary).items()
    )
    goal = "resonance" if reference is None else "match"
    tuning = Tuning(goal=goal, variables=variables, frequency=at, reference_impedance=reference)
    return Problem(model=Model(antenna=antenna, **solver), frequencies=frequencies, tuning=tuning)


def free(*dimensions):
    return dict.fromkeys(dimensions, (None, None))


def tuned_antenna(solution):
    return solution.analysis.model.antenna


def assert_missed(solution, phrase):
    assert not solution.tuning.reached
    assert phrase in solution.tuning.message
    assert solution.analysis.warnings[-1]["code"] == "goal_not_reached"
    assert solution.analysis.warnings[-1]["message"] == solution.tuning.message


def nec2c_impedance(antenna, folder):
    """The textbook Zin at a wavelength of 1 m, from nec2c and Balanis's formulas alone."""
    a, b, s = antenna.radius, antenna.other_radius, antenna.spacing
    log_radius = (a * a * math.log(a) + b * b * math.log(b) + 2 * a * b * math.log(s)) / (
        a + b
    ) ** 2
    wires = [(0, antenna.length, math.exp(log_radius), 31)]
    wires += [(e.position, e.length, e.radius, 21) for e in antenna.elements]
    cards = [
        f"GW {tag} {count} {x} {-size / 2:.8f} 0 {x} {size / 2:.8f} 0 {radius:.8f}"
        for tag, (x, size, radius, count) in enumerate(wires, 1)
    ]
    cards = ["CE", *cards, "GE 0", "EK", "EX 0 1 16 0 1 0", "FR 0 1 0 0 299.8 0", "XQ", "EN", ""]
    (folder / "a.nec").write_text("\n".join(cards))
    subprocess.run([require_program("nec2c"), "-ia.nec", "-oa.out"], cwd=folder, check=True)
    row = (folder / "a.out").read_text().split("ANTENNA INPUT PARAMETERS")[1].splitlines()[3]
    z_antenna = complex(*map(float, re.findall(r"\S+E\S+", row)[4:6]))
    u, v = b / a, s / a
    division = math.acosh((v * v - u * u + 1) / (2 * v)) / math.acosh(
        (v * v + u * u - 1) / (2 * u * v)
    )
    z_0 = 59.9585 * math.acosh((s * s - a * a - b * b) / (2 * a * b))
    z_line = 1j * z_0 * math.tan(math.pi * antenna.length)
    return 1 / (0.5 / z_line + 1 / z_antenna / (1 + division) ** 2)


@pytest.mark.parametrize("antenna", [DIPOLE, YAGI], ids=["alone", "Yagi"])
def test_nec2c_finds_the_tuned_antenna_resonant(antenna, tmp_path):
    solution = solve(problem(antenna, segments=31))
    tuned = tuned_antenna(solution)
    z_in = nec2c_impedance(tuned, tmp_path)
    assert solution.tuning.reached
    assert abs(z_in.imag) < 1e-3 * z_in.real
    assert solution.tuning.wire_length == pytest.approx(2 * tuned.length + 2 * tuned.spacing)


@pytest.mark.parametrize(("antenna", "reference"), [(DIPOLE, 450), (DIPOLE, 200), (YAGI, 200)])
def test_nec2c_finds_the_tuned_antenna_matched(antenna, reference, tmp_path):
    solution = solve(problem(antenna, reference, vary=free("length", "other_radius"), segments=31))
    assert solution.tuning.reached
    assert nec2c_impedance(tuned_antenna(solution), tmp_path) == pytest.approx(reference, rel=1e-3)


@pytest.mark.parametrize("reference", published(), ids=lambda r: f"{r.family} {r.z_in.real}")
def test_resonant_lengths_are_cebiks(reference):
    method, tolerance = ("full_wire", 0.003) if reference.family == "NEC-2" else ("corrected", 0.01)
    start, at = replace(reference.antenna, length=4.0), reference.frequency
    solution = solve(problem(start, frequencies=(at,), at=at, method=method))
    assert tuned_antenna(solution).length == pytest.approx(reference.antenna.length, rel=tolerance)


@pytest.mark.parametrize("start", [0.05, 0.33, 0.62, 1.0, 2.9])
def test_the_starting_length_does_not_change_the_resonance(start):
    solution = solve(problem(replace(DIPOLE, length=start)))
    assert tuned_antenna(solution) == tuned_antenna(solve(problem(DIPOLE)))
    assert 250 < solution.analysis.z_in[0].real < 300


def test_wide_bounds_still_give_the_half_wave_resonance():
    solution = solve(problem(DIPOLE, vary={"length": (0.05, 2.9)}))
    assert 0.45 < tuned_antenna(solution).length < 0.48


def test_resonance_may_lie_between_the_points_of_a_sweep():
    at = 1.013 * ONE_METRE
    (z_in,) = solved(solve(problem(DIPOLE, frequencies=BAND, at=at)).analysis.model, at).z_in
    assert abs(z_in.imag) < 0.05


@pytest.mark.parametrize(
    ("bounds", "best", "side"),
    [
        ((0.3, 0.43), 0.43, "upper"),
        ((0.25, 0.38), 0.38, "upper"),  # holds the antiresonance
        ((None, 0.2), 0.2, "upper"),
        ((0.465, 0.469), 0.465, "lower"),
        ((0.49, None), 0.49, "lower"),
        ((0.8, 1.2), 0.8, "lower"),  # holds the short at a full wave
    ],
)
def test_a_resonance_out_of_bounds_names_the_bound(bounds, best, side):
    solution = solve(problem(DIPOLE, vary={"length": bounds}))
    assert tuned_antenna(solution).length == best
    assert_missed(solution, f"{side} bound of {1e3 * best:g} mm (tune.bounds.length)")


@pytest.mark.parametrize(("permittivity", "spacing"), [(4.2, 0.01), (2.6, 0.11)])
def test_the_short_of_a_slow_line_is_not_taken_for_resonance(permittivity, spacing):
    antenna = replace(DIPOLE, line_permittivity=permittivity, spacing=spacing)
    solution = solve(problem(antenna, method="corrected"))
    assert solution.analysis.z_in[0].real > 10
    assert_missed(solution, "No length within the bounds")


def test_a_reactance_that_turns_back_gives_its_closest_approach():
    solution = solve(problem(replace(DIPOLE, line_permittivity=2.0)))
    tuned = tuned_antenna(solution)
    assert_missed(solution, "turns back")
    for stretch in (0.995, 1.005):
        (z_in,) = solved(Model(antenna=replace(tuned, length=tuned.length * stretch))).z_in
        assert z_in.imag < solution.analysis.z_in[0].imag < 0


def test_the_loop_never_shrinks_inside_its_straps():
    solution = solve(problem(replace(DIPOLE, short_distance=0.49)))
    assert tuned_antenna(solution).length == pytest.approx(0.49, rel=1e-3)
    assert_missed(solution, "cannot shrink further")


def test_an_unreachable_match_gives_the_best_within_bounds():
    vary = {"length": (0.44, 0.5), "other_radius": (0.0005, 0.0012)}
    solution = solve(problem(DIPOLE, 800, vary=vary))
    assert tuned_antenna(solution).other_radius == pytest.approx(0.0012)
    assert_missed(solution, "upper bound of 1.2 mm (tune.bounds.other_radius)")


def test_wires_are_never_tuned_into_each_other():
    close = replace(DIPOLE, spacing=0.003)
    solution = solve(problem(close, 1e5, vary={"other_radius": (1e-3, 0.1)}))
    tuned = tuned_antenna(solution)
    assert 0.0015 < tuned.other_radius < tuned.spacing - tuned.radius
    assert_missed(solution, "cannot grow further")


def test_equal_bounds_hold_a_dimension_still():
    solution = solve(problem(DIPOLE, 300, vary={"length": (None, None), "spacing": (0.02, 0.02)}))
    assert tuned_antenna(solution).spacing == 0.02
    assert solution.tuning.reached


@pytest.mark.parametrize(
    ("antenna", "method"), [(DIPOLE, "textbook"), (DIPOLE, "full_wire"), (YAGI, "corrected")]
)
def test_no_antenna_on_a_grid_matches_a_band_better(antenna, method):
    solver = {"method": method, "segments": 15, "element_segments": 9}
    vary = {"length": (0.42, 0.5), "spacing": (0.005, 0.03)}
    solution = solve(problem(antenna, 300, BAND, vary=vary, **solver))
    rivals = [
        solved(Model(antenna=replace(antenna, length=length, spacing=s), **solver), *BAND[::10])
        for length in np.linspace(0.42, 0.5, 17)
        for s in (0.005, 0.012, 0.03)
    ]
    worst = vswr(solution.analysis.z_in, 300).max()
    assert worst <= min(vswr(rival.z_in, 300).max() for rival in rivals) * 1.0001
    assert solution.tuning.reached == (worst <= 1.5)
    assert solution.tuning.nec_solves < 300


@settings(max_examples=15)
@given(
    radius=st.floats(0.002, 0.008),  # so thick that the default mesh changes with the sizes
    reference=st.sampled_from([None, 300, 450]),
    method=st.sampled_from(["textbook", "corrected"]),
)
def test_the_tuned_antenna_gives_the_same_answer_when_sent_again(radius, reference, method):
    antenna = replace(DIPOLE, spacing=0.03, radius=radius, other_radius=radius)
    vary = None if reference is None else free("length", "spacing")
    request = problem(antenna, reference, vary=vary, method=method)
    solution = solve(request)
    model = Model(antenna=tuned_antenna(solution), method=method)
    assert solve(Problem(model=model, frequencies=(ONE_METRE,))).analysis.z_in == (
        solution.analysis.z_in
    )
    assert solve(request).tuning == solution.tuning


@pytest.mark.parametrize(
    ("request_", "field", "phrase"),
    [
        (problem(DIPOLE, vary={}), "tune.vary", "at least one"),
        (problem(DIPOLE, vary=free("length", "spacing")), "tune.vary", "only the length"),
        (
            problem(DIPOLE, 300, vary=free("other_radius"), method="full_wire"),
            "tune.vary",
            "corrected",
        ),
        (
            problem(replace(DIPOLE, conductors=3), 300, vary=free("other_radius")),
            "tune.vary",
            "3 conductors",
        ),
        (problem(DIPOLE, vary={"length": (0.5, 0.4)}), "tune.bounds.length", "swap"),
        (problem(DIPOLE, vary={"length": (0.0, 0.4)}), "tune.bounds.length", "positive"),
        (problem(DIPOLE, vary={"length": (400, 500)}), "tune.bounds.length", "no antenna"),
        (
            problem(DIPOLE, 300, vary={"length": (None, None), "spacing": (1e-4, 1e-3)}),
            "tune.bounds.spacing",
            "touch",
        ),
    ],
)
def test_hopeless_tuning_is_refused_before_any_solve(request_, field, phrase):
    with pytest.raises(InputError) as refusal:
        check_tuning(request_)
    (fault,) = refusal.value.faults
    assert fault.field == field
    assert phrase in fault.message


@pytest.mark.parametrize(
    ("changes", "method", "reference", "dimensions"),
    [
        ({}, "full_wire", 200, ("length", "spacing")),
        ({"ground": Ground(height=0.2)}, "textbook", 110, ("length", "spacing", "other_radius")),
        ({"load": Load(resistance=200), "elements": ()}, "full_wire", 450, ("length",)),
    ],
)
def test_a_surrogate_finds_as_good_a_match_in_a_third_of_the_solves(
    changes, method, reference, dimensions, monkeypatch
):
    asked = problem(
        replace(YAGI, **changes), reference, BAND[10:31], vary=free(*dimensions), method=method
    )
    guided = solve(asked)
    monkeypatch.setattr("foldipole_physics.tuning.match.is_slow", lambda model: False)
    plain = solve(asked)
    worst, best = (vswr(one.analysis.z_in, reference).max() for one in (guided, plain))
    assert worst <= best * 1.0005
    assert guided.nec_solves < plain.nec_solves / 3


def test_the_search_hands_over_the_very_sweep_that_its_antenna_gives_alone():
    asked = replace(problem(YAGI, 200, BAND, method="full_wire"), gain=True)
    tuned = solve(asked).analysis
    alone = solve(replace(asked, model=tuned.model, tuning=None)).analysis
    assert tuned.z_in.tolist() == alone.z_in.tolist()
    assert tuned.samples.gains.gain_dbi.tolist() == alone.samples.gains.gain_dbi.tolist()
