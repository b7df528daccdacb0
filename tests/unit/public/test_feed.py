"""The feed and `design`, from Python and the command line."""

import json
import re

import numpy as np
import pytest
import skrf
from click.testing import CliRunner
from hypothesis import given, reject
from hypothesis import strategies as st

from foldipole import InputError, JobRequest, analyze, design
from foldipole.cli import main
from foldipole_models.schema.keys import result_key
from foldipole_models.schema.plans import plan_job
from foldipole_models.store.queue import decode_problem, encode_problem
from foldipole_models.store.view_text import decode_view, encode_view
from support.files import SAMPLES
from support.library import TWO_METRE, WORKED, WORKED_Z_IN, flags

BALUN = {"type": "coax_balun", "cable": "RG-58"}
EVERY_STAGE = [
    {"type": "stub", "impedance": 300, "length": "40 deg"},
    {"type": "series", "resistance": 2, "inductance": "30 nH", "capacitance": "47pF"},
    BALUN,
    {"type": "shunt", "capacitance": 3e-12},
    {"type": "line", "impedance": 75, "velocity_factor": 0.8, "length": "3 ft"},
    {"type": "Transformer", "ratio": "3:2"},
]
UNSIZED = {"antenna": {"spacing": "25 mm", "diameter": "6 mm"}, "frequency": "146 MHz"}


def run(*arguments):
    return CliRunner().invoke(main, list(map(str, arguments)))


def test_the_match_is_at_the_radio_and_the_antenna_keeps_its_impedance():
    result = analyze(**WORKED, feed=[{"type": "transformer", "ratio": 4}])
    assert result.z_in[0] == pytest.approx(WORKED_Z_IN, abs=0.01)
    assert result.z_feed[0] == pytest.approx(WORKED_Z_IN / 4, abs=0.01)
    assert result.gamma[0] == pytest.approx((WORKED_Z_IN - 200) / (WORKED_Z_IN + 200), abs=1e-4)
    assert (result.reference_impedance_ohm, result.feed_loss_db[0]) == (50, 0)
    assert result.id == analyze(**WORKED).id


def test_a_feed_survives_the_result_the_store_and_the_queue():
    result = analyze(**TWO_METRE, feed=EVERY_STAGE, compare=True)
    assert analyze(**TWO_METRE, feed=result.feed, compare=True) == result
    assert result.comparison[0]["points"][0]["vswr"] == result.vswr[0]
    for feed in (EVERY_STAGE, "auto"):
        plan = plan_job(UNSIZED | {"feed": feed, "tune": {"goal": "match"}})
        assert decode_view(encode_view(plan.view)) == plan.view
        assert decode_problem(encode_problem(plan.problem)) == plan.problem


def test_only_a_match_has_the_feed_in_its_key():
    def keys(goal):
        views = [{}, {"feed": "auto"}, {"reference_impedance": "50+j5"}]
        views += [{"feed": [stage]} for stage in EVERY_STAGE]
        request = UNSIZED | {"tune": {"goal": goal}, "reference_impedance": 50}
        return {result_key(plan_job(request | view).problem) for view in views}

    assert (len(keys("resonance")), len(keys("match"))) == (1, 9)


def test_the_derivation_works_through_each_stage():
    result = analyze(**TWO_METRE, feed=EVERY_STAGE, reference_impedance=80 + 74j)
    steps = [step for step in result.steps() if step["title"].startswith(("Feed st", "Reflection"))]
    assert len(steps) == 10

    def calculate(text):
        text = text.replace("−", "-").replace("×", "*").removesuffix(" Ω").split(" = ")[0]
        return eval(re.sub(r"j([0-9.]+(?:e[+-][0-9]+)?)", r"\1j", text), {"tanh": np.tanh})

    for step in steps:
        assert calculate(step["substitution"]) == pytest.approx(calculate(step["value"]), 2e-4)
    assert calculate(steps[-2]["value"]) == pytest.approx(result.z_feed[0], 1e-5)


@pytest.mark.parametrize("reference", [50, "80+j74"])
def test_files_and_networks_hold_what_the_radio_sees(reference, tmp_path):
    fields = TWO_METRE | {"frequency": [140e6, 146e6], "reference_impedance": reference}
    result = analyze(**fields, feed=[BALUN])
    result.save(tmp_path / "radio.s1p")
    for network in (skrf.Network(tmp_path / "radio.s1p"), result.to_network()):
        assert network.z[:, 0, 0] == pytest.approx(result.z_feed)
    assert list(result.to_dataframe()["feed_resistance_ohm"]) == list(result.z_feed.real)


def test_tuning_finds_the_conjugate_of_a_complex_reference_through_the_feed():
    target = analyze(**TWO_METRE | {"length": 0.91}, feed=[BALUN]).z_feed[0]
    tune = {"goal": "match"}
    result = analyze(UNSIZED, feed=[BALUN], reference_impedance=target.conjugate(), tune=tune)
    assert result.antenna["length"] == pytest.approx(0.91, abs=1e-4)
    assert result.vswr[0] == pytest.approx(1, abs=1e-3)


def test_tuning_needs_no_length_unless_it_keeps_it():
    expected = analyze(**TWO_METRE, tune={}).antenna["length"]
    band = {"start": "140 MHz", "stop": "152 MHz", "points": 3}
    for request in (UNSIZED, UNSIZED | {"frequency": band}, JobRequest(**UNSIZED, tune={})):
        assert analyze(request, tune={}).antenna["length"] == pytest.approx(expected, 1e-5)
    for tune in (None, {"goal": "match", "vary": ["spacing"]}):
        with pytest.raises(InputError, match=r"antenna\.length: is required"):
            analyze(UNSIZED, tune=tune)


def test_bounds_are_outside_when_the_sizes_are():
    result = analyze(UNSIZED, dimensions="outside", tune={"bounds": {"length": {"max": 0.9}}})
    assert result.build["outside_length_m"] == pytest.approx(0.9)


def test_a_suggested_feed_gives_the_vswr_that_it_promises():
    result = analyze(**TWO_METRE | {"length": 1.0}, reference_impedance=50)
    assert result.suggested_feeds
    assert "Feeds that match 50 Ω" in repr(result)
    assert "pF capacitor in shunt" in repr(result)
    assert "quarter-wave section" in repr(result)
    for one in result.suggested_feeds:
        fed = analyze(**TWO_METRE | {"length": 1.0}, feed=one["feed"])
        assert fed.vswr[0] == pytest.approx(one["vswr"])
        assert fed.suggested_feeds == []


def test_a_cable_that_is_also_sold_as_foam_draws_a_warning():
    def codes(**more):
        feed = [BALUN | {"cable": "RG-6"} | more]
        return [warning["code"] for warning in analyze(**TWO_METRE, feed=feed).warnings]

    assert "cable_assumed" in codes()
    assert "cable_assumed" not in codes(velocity_factor=0.82)


@pytest.mark.parametrize(
    ("feed", "said"),
    [
        (4, "feed: must be a list of stages"),
        ("balun", "must be 'transformer', 'coax_balun'"),
        ([{"type": "balun"}], r"feed\[0\].type: must be 'transformer'"),
        ([{"type": "transformer"}], "needs its ratio"),
        ([{"type": "transformer", "ratio": "4:0"}], r"feed\[0\].ratio: must be from"),
        ([BALUN, BALUN | {"ratio": 4}], r"feed\[1\]: a coax_balun stage has no ratio"),
        ([BALUN | {"cable": "RG-999"}], "cable: must be RG-58C"),
        ([BALUN | {"impedance": 50}], "both a cable and an impedance"),
        ([{"type": "coax_balun", "impedance": 50}], "and a velocity_factor"),
        ([BALUN | {"velocity_factor": 66}], "such as 0.66"),
        ([BALUN | {"type": "line"}], "needs its length"),
        ([BALUN | {"length": -1}], "length: must be"),
        ([{"type": "shunt"}], "needs its resistance, inductance or capacitance"),
        ([{"type": "shunt", "capacitance": 10}], 'did you mean "10 pF"'),
        ([{"type": "shunt", "capacitance": "10 F"}], "write 10 pF"),
        ([{"type": "shunt", "capacitance": "10 nH"}], "pF"),
        ([{"type": "series", "inductance": float("nan")}], "finite"),
        ([BALUN | {"length": "682 m"}], "over 5 λ"),
        ([BALUN | {"type": "line", "length": "5000 m"}], "loses over 100 dB"),
        ([BALUN] * 17, "the limit is 16"),
    ],
)
def test_a_bad_feed_names_its_field_and_cause(feed, said):
    with pytest.raises(InputError, match=said):
        analyze(**TWO_METRE, feed=feed)


@pytest.mark.parametrize("reference", ["j50", "0+j50", "50+j", "50+j1e9", -5 + 1j])
def test_a_bad_reference_is_refused(reference):
    with pytest.raises(InputError, match="reference_impedance: "):
        analyze(**TWO_METRE, reference_impedance=reference)


def test_a_design_needs_a_frequency_and_a_diameter():
    result = design("145 MHz", diameter="8 mm")
    assert result.method != "textbook"
    assert result.tuning["reached"]
    assert result.vswr[0] < 1.45
    assert result.build["balun_length_m"] == pytest.approx(0.66 * 299.792458 / 145 / 2)
    assert result.build["former_diameter_m"] == pytest.approx(0.03)
    around = analyze(
        antenna=result.antenna, feed=result.feed, method=result.method, frequency=[144e6, 146e6]
    )
    assert (around.vswr > result.vswr[0]).all()


@pytest.mark.parametrize(
    ("target", "fields", "stages"),
    [
        ("7.1 MHz", {"diameter": "14 AWG"}, ["transformer"]),
        (("144 MHz", "148 MHz"), {"diameter": "3/8 in", "reference_impedance": 75}, ["coax_balun"]),
        (98e6, {"diameter": "6 mm", "reference_impedance": 300, "spacing": "30 mm"}, []),
        ("146 MHz", {"diameter": "6 mm", "feed": [BALUN, EVERY_STAGE[3]]}, ["coax_balun", "shunt"]),
    ],
)
def test_a_design_keeps_what_is_given_and_matches(target, fields, stages):
    result = design(target, method="corrected", **fields)
    assert [stage["type"] for stage in result.feed] == stages
    assert result.vswr.max() <= 1.5
    assert f"{result.vswr.max():.2f}" in result.tuning["message"]


def test_free_space_elements_are_lengthened_for_a_boom():
    """G3SEK's table gives 3.47 mm for a 1 in boom on 2 m, with insulated elements."""
    reflector = {"position": -0.4, "length": 1.02, "diameter": 0.006}
    fields = TWO_METRE | {"frequency": 144e6, "method": "corrected", "elements": [reflector]}
    boom = {"diameter": "1 in", "mounting": "insulated"}
    result = analyze(**fields, boom=boom, lengthen_elements=True)
    assert result.build["elements"][0]["length_m"] == pytest.approx(1.02347, abs=5e-5)
    assert result.z_in == pytest.approx(analyze(**fields).z_in)
    with pytest.raises(InputError, match=r"lengthen_elements: needs antenna\.boom"):
        analyze(**fields, lengthen_elements=True)


def test_a_yagi_designed_for_one_frequency_is_swept_for_its_trim(tmp_path):
    reflector = {"position": -0.4, "length": 1.02, "diameter": 0.006}
    result = design("145 MHz", diameter="6 mm", elements=[reflector], method="corrected")
    built = result.antenna | {"length": result.antenna["length"] + 0.02}
    band = {"start": "135 MHz", "stop": "155 MHz", "points": 51}
    measured = analyze(antenna=built, feed=result.feed, frequency=band, method="full_wire")
    measured.save(tmp_path / "measured.s1p")
    laid = result.overlay(tmp_path / "measured.s1p")
    assert laid["length_change_m"] == pytest.approx(-0.02, abs=0.003)


def test_the_command_designs_for_a_band_and_saves_the_sheet(tmp_path):
    sheet = tmp_path / "sheet.html"
    done = run("design", "144-146MHz", "-d", "3/8in", "-m", "corrected", "--imperial", "-o", sheet)
    assert "Build sheet for 145 MHz" in done.stdout
    assert re.search(r"Balun cable +2 ft 2 7/8 in of RG-58C", done.stdout)
    assert "3/8 in diameter" in sheet.read_text(encoding="utf-8")


def test_the_feed_flags_and_the_trim():
    stages = ["coax_balun:cable=RG-58", "line cable=RG-213, length=3/8 m", "3:2"]
    done = run("analyze", *flags(TWO_METRE), "--json", *(f"--feed={stage}" for stage in stages))
    line = {"type": "line", "cable": "RG-213", "length": 0.375}
    assert (
        json.loads(done.stdout) == analyze(**TWO_METRE, feed=[BALUN, line, EVERY_STAGE[5]]).document
    )
    measured = SAMPLES / "through_balun.s1p"
    done = run("analyze", *flags(TWO_METRE), "-mfull_wire", "--feed=4:1", "--measured", measured)
    assert "Shorten the loop by 15 mm" in done.stdout


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["design"], "FREQUENCY: is required"),
        (["design", "145MHz"], "needs a diameter"),
        (["design", "145MHz", "-d8"], "antenna.diameter: has no unit"),
        (["design", "145MHz", "-d8m"], "antenna.diameter: makes the conductor"),
        (["design", "145", "-d8mm"], "145 MHz"),
        (["design", "145MHz", "-d8mm", "--feed=line:10m"], "--feed: cannot read"),
        (["design", "145MHz", "-d8mm", "--feed=auto", "--feed=4:1"], "give one alone"),
    ],
)
def test_the_command_refuses_clearly(arguments, said):
    done = run(*arguments)
    assert done.exit_code == 2
    assert said in done.stderr


@given(
    size=st.one_of(st.floats(0.3, 0.6), st.sampled_from([0.02, 0.5, 1.0, 1.5])),
    clearance=st.sampled_from([1.001, 1.1, 3, 30]),
    more=st.sampled_from(
        [{}, {"conductors": 3}, {"short_distance": 0.4}, {"other_radius": 0.0005}]
    ),
    stages=st.lists(
        st.sampled_from([*EVERY_STAGE, {"type": "shunt", "resistance": 0}]), max_size=4
    ),
    reference=st.sampled_from([0.001, 50, "15-j150", 1e6]),
)
def test_any_antenna_through_any_feed_can_be_shown(size, clearance, more, stages, reference):
    loop = {"length": size, "spacing": 0.002 * clearance, "radius": 0.001} | more
    try:
        result = analyze(**loop, frequency=299_792_458, feed=stages, reference_impedance=reference)
    except InputError:
        reject()
    json.dumps(result.document, allow_nan=False)
    assert abs(result.gamma[0]) <= 1 + 1e-9
    assert result.steps()[-1]["title"] == "Return loss"
    assert "Outside length" in result.build_sheet(imperial=True)
    assert "nan" not in re.findall(r"\w+", repr(result) + result.export("html").decode())
