import subprocess
import sys
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from foldipole_physics.antenna.records import Antenna
from foldipole_physics.errors import InputError, SolveError
from foldipole_physics.model import Model
from foldipole_physics.problem import Problem, Tuning, Variable
from foldipole_physics.progress import reporting_to
from foldipole_physics.solve import solve
from support.references import ONE_METRE

# The worked example of the two-mode model, in wavelengths.
EXAMPLE = Antenna(length=1 / 2.2, spacing=0.00615, radius=0.0005, other_radius=0.0005)
RESONANCE = Tuning(goal="resonance", variables=(Variable(dimension="length"),), frequency=ONE_METRE)


def problem(antenna=EXAMPLE, method="textbook", **options):
    return Problem(model=Model(antenna=antenna, method=method), frequencies=(ONE_METRE,), **options)


def modules_after(code):
    script = f"import sys\n{code}\nprint(*sys.modules)"
    return subprocess.check_output([sys.executable, "-c", script], text=True).split()


def test_one_frequency_takes_one_solve():
    solution = solve(problem())
    assert solution.analysis.z_in[0] == pytest.approx(269.61 - 87.18j, abs=0.01)
    assert (solution.nec_solves, solution.tuning, solution.comparisons) == (1, None, ())


def test_a_comparison_gives_each_method_for_the_tuned_antenna():
    solution = solve(problem(method="corrected", compare=True, tuning=RESONANCE))
    tuned = solution.analysis.model.antenna
    assert [c.method for c in solution.comparisons] == [
        "textbook",
        "corrected",
        "full_wire",
        "galerkin",
    ]
    assert solution.comparisons[1].analysis is solution.analysis
    for comparison in solution.comparisons:
        assert comparison.analysis.z_in == solve(problem(tuned, comparison.method)).analysis.z_in
    assert solution.nec_solves == solution.tuning.nec_solves + 4


def test_a_method_that_cannot_model_the_antenna_says_why():
    twin_lead = replace(EXAMPLE, line_permittivity=1.5)
    textbook, _, full_wire, _ = solve(problem(twin_lead, compare=True)).comparisons
    assert textbook.refusal is None
    assert full_wire.analysis is None
    assert "line_permittivity" in full_wire.refusal


def test_bad_input_is_refused_by_field():
    with pytest.raises(InputError, match=r"antenna\.spacing"):
        solve(problem(replace(EXAMPLE, spacing=0.0009)))


@given(
    spacing=st.floats(-12, 2),
    radius=st.floats(-14, 0),
    other_radius=st.floats(-14, 0),
    method=st.sampled_from(["textbook", "corrected", "full_wire"]),
    tuning=st.sampled_from([None, RESONANCE]),
)
def test_odd_proportions_give_a_passive_answer_or_our_own_error(
    spacing, radius, other_radius, method, tuning
):
    sizes = {"spacing": 10**spacing, "radius": 10**radius, "other_radius": 10**other_radius}
    model = Model(antenna=replace(EXAMPLE, **sizes), method=method, segments=5)
    try:
        solution = solve(Problem(model=model, frequencies=(ONE_METRE,), tuning=tuning))
    except (InputError, SolveError):
        return
    assert solution.analysis.z_in[0].real >= 0


def test_planning_loads_neither_pynec_nor_scipy():
    loaded = modules_after("import foldipole_physics.feed.band, foldipole_physics.solve")
    assert not {"PyNEC", "momwire", "scipy"} & set(loaded)


def test_scipy_waits_until_warm_up():
    load = "from foldipole_physics.solve import warm_up"
    assert "scipy" not in modules_after(load)
    assert {"scipy.optimize", "momwire"} & set(modules_after(f"{load}\nwarm_up()")) == {
        "scipy.optimize"
    }


def test_progress_counts_every_solve_through_each_stage():
    band = tuple(ONE_METRE * share for share in (0.98, 0.99, 1, 1.01))
    asked = replace(problem(tuning=RESONANCE, compare=True), frequencies=band)
    heard = []
    with reporting_to(heard.append):
        solution = solve(asked)
    solve(problem())
    assert [one.solves for one in heard] == list(range(1, solution.nec_solves + 1))
    assert list(dict.fromkeys(one.stage for one in heard)) == ["tuning", "solving", "comparing"]
    assert [one.fraction for one in heard if one.fraction] == [0.25, 0.5, 0.75, 1]
