"""Antennas as drawn. tests/unit/formats/nec compares their impedances with nec2c's."""

import copy
import math
import random

import numpy as np
import pytest

import foldipole
from foldipole_models.schema import keys
from foldipole_models.schema.plans import plan_job

pytestmark = pytest.mark.filterwarnings("ignore::foldipole.FoldipoleWarning")

ONE_METRE = 299_792_458
BOTH = pytest.mark.parametrize("method", ["full_wire", "galerkin"])


def wire(start, end, segments=21, radius=1e-4, **more):
    return {"start": list(start), "end": list(end), "radius": radius, "segments": segments, **more}


def dipole(x=0.0, **more):
    return wire((x, -0.25, 0), (x, 0.25, 0), **more)


def solve(*wires, method="full_wire", frequency=ONE_METRE, sources=({"wire": 1},), **fields):
    return foldipole.analyze(
        wires=wires, sources=sources, method=method, frequency=frequency, **fields
    )


def codes(result):
    return {warning["code"] for warning in result.warnings} - {"uncalibrated"}


PAIR = {
    "wires": [
        dipole(),
        dipole(0.25),
        wire((0.25, 0.25, 0), (0.25, 0.25, 0.05), 2, material="brass"),
    ],
    "sources": [{"wire": 1, "segment": 9}, {"wire": 2, "voltage": 0.5, "phase": -70}],
    "loads": [
        {"wire": 1, "segment": 3, "resistance": 40},
        {"wire": 3, "segment": 1, "inductance": 1e-8},
    ],
    "lines": [{"wire": 1, "segment": 15, "to_wire": 2, "to_segment": 4, "impedance": 300}],
    "networks": [
        {
            "wire": 2,
            "segment": 18,
            "to_wire": 1,
            "to_segment": 6,
            "y11": [0.01, 0],
            "y12": [0, 0.002],
        }
    ],
}


def redrawn(antenna, rng):
    """The same antenna, with its wires in another order and some of them turned round."""
    new = copy.deepcopy(antenna)
    order = rng.sample(range(len(new["wires"])), len(new["wires"]))
    turned = [rng.random() < 0.5 for _ in order]
    for part in (*new["sources"], *new["loads"], *new["lines"], *new["networks"]):
        flips = 0
        for prefix in ("", "to_")[: 1 + ("to_wire" in part)]:
            index = part[f"{prefix}wire"] - 1
            part[f"{prefix}wire"] = order.index(index) + 1
            flips += turned[index]
            if turned[index] and f"{prefix}segment" in part:
                count = new["wires"][index]["segments"]
                part[f"{prefix}segment"] = count + 1 - part[f"{prefix}segment"]
        if flips % 2 and any(part is source for source in new["sources"]):
            part["phase"] = part.get("phase", 0) + 180
        elif flips % 2 and "impedance" in part:
            part["crossed"] = True
        elif flips % 2 and "y12" in part:
            part["y12"] = [-value for value in part["y12"]]
    for one, turn in zip(new["wires"], turned, strict=True):
        if turn:
            one["start"], one["end"] = one["end"], one["start"]
    return new | {"wires": [new["wires"][i] for i in order], "loads": new["loads"][::-1]}


def key(antenna):
    return keys.result_key(plan_job({"antenna": antenna, "frequency": ONE_METRE}).problem)


@pytest.mark.parametrize("seed", range(12))
def test_the_key_ignores_the_order_and_direction_of_the_wires(seed):
    assert key(redrawn(PAIR, random.Random(seed))) == key(PAIR)


def test_turning_a_fed_wire_alone_makes_another_antenna():
    changed = copy.deepcopy(PAIR)
    changed["wires"][1] |= {"start": [0.25, 0.25, 0], "end": [0.25, -0.25, 0]}
    assert key(changed) != key(PAIR)


def test_a_results_antenna_is_a_request_for_that_result():
    result = foldipole.analyze(antenna=PAIR, frequency=ONE_METRE)
    assert (result.method, result.build) == ("galerkin", None)
    assert key(result.antenna) == result.id


@BOTH
def test_two_half_wave_dipoles_have_the_classic_mutual_impedance(method):
    # Balanis, Antenna Theory, figure 8.21: −12.5 − j29.9 Ω at half a wave, for sine currents.
    pair = (dipole(radius=1e-7), dipole(0.5, radius=1e-7))
    even, odd = (
        solve(*pair, method=method, sources=[{"wire": 1}, {"wire": 2, "phase": phase}])
        for phase in (0, 180)
    )
    assert even.z_sources[0] == pytest.approx([even.z_in[0]] * 2)
    assert (even.z_in[0] - odd.z_in[0]) / 2 == pytest.approx(-12.5 - 29.9j, rel=0.07)


@BOTH
def test_equal_currents_a_quarter_wave_and_90_degrees_apart_make_a_cardioid(method):
    sources = [{"wire": 1, "current": 1}, {"wire": 2, "current": 1, "phase": 90}]
    result = solve(dipole(), dipole(0.25), method=method, sources=sources, pattern=True)
    assert result.gain_dbi[0] == pytest.approx(2.15 + 3.01, abs=0.1)
    assert result.front_to_back_db[0] > 20  # the two currents differ a little in shape
    assert abs(result.document["points"][0]["pattern"]["azimuth_deg"]) == pytest.approx(180, abs=3)


@BOTH
def test_a_resistor_at_the_feed_adds_to_the_impedance_and_takes_its_share(method):
    plain = solve(dipole(), method=method, pattern=True)
    loaded = solve(dipole(), method=method, pattern=True, loads=[{"wire": 1, "resistance": 50}])
    share = plain.z_in[0].real / (plain.z_in[0].real + 50)
    assert loaded.z_in == pytest.approx(plain.z_in + 50)
    assert loaded.efficiency == pytest.approx([share], rel=1e-4)
    assert loaded.gain_dbi == pytest.approx(plain.gain_dbi + 10 * math.log10(share), abs=0.01)


def test_the_engines_agree_on_insulation():
    sheathed = dipole(insulation={"thickness": 3e-4, "material": "pvc"})
    nec, galerkin = (solve(sheathed, method=m).z_in[0] for m in ("full_wire", "galerkin"))
    assert nec == pytest.approx(galerkin, rel=0.02)
    assert nec.imag > solve(dipole()).z_in[0].imag + 30


def test_a_sweep_interpolates_every_source():
    band = {"start": 0.9 * ONE_METRE, "stop": 1.1 * ONE_METRE, "points": 101}
    swept, direct = (
        foldipole.analyze(antenna=PAIR, frequency=band, method="full_wire", sweep=sweep)
        for sweep in ("adaptive", "direct")
    )
    assert swept.interpolated.sum() > 50
    np.testing.assert_allclose(swept.z_sources, direct.z_sources, rtol=2e-3)


def test_the_current_on_a_half_wave_dipole_is_nearly_a_sine():
    result = solve(dipole(radius=1e-7), currents=True)
    (found,) = result.currents["wires"]
    amperes = np.array([complex(i["re"], i["im"]) for i in found["currents"]])
    sine = np.sin(np.pi * (np.arange(21) + 0.5) / 21)
    assert amperes[10] == pytest.approx(result.y_in[0], rel=1e-4)
    assert np.abs(amperes / amperes[10]) == pytest.approx(sine, abs=0.04)


@pytest.mark.parametrize(
    ("other", "code"),
    [
        (dipole(0.02, radius=4e-4), "unequal_radii"),
        (wire((0, 0.25, 0), (0, 0.3, 0), 2, 5e-5), "stepped_radius"),
        (wire((-0.1, 0.1, 0), (0.11, 0.1, 0), 9), "unjoined_wires"),
        (dipole(0.003, segments=15), "close_wires"),
        (wire((0, 0.25, 0), (0.01, 0.15, 0), 4), "sharp_joint"),
    ],
)
def test_what_nec_gets_wrong_is_warned_of(other, code):
    assert code in codes(solve(dipole(), other))


def test_sound_wires_are_told_only_that_there_is_no_estimate():
    result = solve(dipole(), dipole(0.2))
    assert [warning["code"] for warning in result.warnings] == ["uncalibrated"]
    assert np.isnan(result.model_error).all()


def test_compare_gives_the_other_engine_and_the_steps_end_in_the_answer():
    result = solve(dipole(), compare=True)
    solved = [one["method"] for one in result.comparison if one["points"]]
    assert solved == ["full_wire", "galerkin"]
    value = next(step["value"] for step in result.steps() if "Input impedance" in step["title"])
    assert float(value.split()[0]) == pytest.approx(result.z_in[0].real, abs=1e-3)


@pytest.mark.parametrize(
    ("fields", "field", "cause"),
    [
        ({"method": "textbook"}, "method", "antenna.wires"),
        ({"sources": [{"wire": 2}]}, "antenna.sources[0].wire", "from 1 to 1"),
        ({"sources": [{"wire": 1, "segment": 22}]}, "antenna.sources[0].segment", "from 1 to 21"),
        ({"sources": [{"wire": 1}] * 2}, "antenna.sources[1]", "another source"),
        ({"ground": {"type": "perfect"}}, "antenna.wires[0]", "in the ground"),
        ({"tune": {}}, "tune", "wires as drawn"),
        ({"length": 0.5}, "antenna.length", "belongs to a folded dipole"),
        ({"segments": 31}, "solver.segments", "its own"),
        ({"frequency": 146}, "frequency", "146 MHz"),
        ({"frequency": 6e9}, "antenna.wires[0].segments", "nonsense"),
    ],
)
def test_a_refusal_names_the_field_and_the_cause(fields, field, cause):
    with pytest.raises(foldipole.InputError) as caught:
        solve(dipole(), **fields)
    assert caught.value.faults[0].field == field
    assert cause in caught.value.faults[0].message


def test_galerkin_refuses_a_wire_that_ends_on_soil_and_auto_takes_nec():
    mast, ground = wire((0, 0, 0), (0, 0, 0.25), 11), {"type": "average"}
    fields = {"ground": ground, "sources": [{"wire": 1, "segment": 1}]}
    with pytest.raises(foldipole.InputError, match=r"antenna.wires\[0\].*soil"):
        solve(mast, method="galerkin", **fields)
    result = solve(mast, method="auto", **fields)
    assert (result.method, "low_wire" in codes(result)) == ("full_wire", True)
