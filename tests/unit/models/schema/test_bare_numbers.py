import re

import pytest

from foldipole_formats.reading import read_file
from foldipole_models.schema.designs import complete_design
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.plans import plan_job
from foldipole_physics.errors import InputError
from support.files import sample

LOOP = {"length": "950 mm", "spacing": "40 mm", "diameter": "8 mm"}


def job(antenna=None, **fields):
    return {"antenna": LOOP | (antenna or {}), "frequency": "146 MHz"} | fields


def yagi(*positions, length="900 mm", diameter="6 mm"):
    return {
        "elements": [{"position": p, "length": length, "diameter": diameter} for p in positions]
    }


@pytest.mark.parametrize(
    ("request_", "field", "meant"),
    [
        (job({"length": 950}), "antenna.length", "950 mm"),
        (job({"length": "37"}), "antenna.length", "37 in"),
        (job({"diameter": 8}), "antenna.diameter", "8 mm"),
        (job({"spacing": 40}), "antenna.spacing", "40 mm"),
        (job(frequency=146), "frequency", "146 MHz"),
        (job({"length": 950, "spacing": 40, "diameter": 8}, frequency=146), "frequency", "146 MHz"),
        (
            job({"boom": {"diameter": 25, "mounting": "bonded"}} | yagi(0.4)),
            "antenna.boom.diameter",
            "25 mm",
        ),
        (
            job({"insulation": {"thickness": 1, "material": "pvc"}}),
            "antenna.insulation.thickness",
            "1 mm",
        ),
        (job(feed=[{"type": "series", "inductance": 100}]), "feed[0].inductance", "100 nH"),
        (job(tune={"bounds": {"length": {"min": 900}}}), "tune.bounds.length.min", "900 mm"),
    ],
)
def test_a_refusal_blames_the_bare_number(request_, field, meant):
    with pytest.raises(InputError) as caught:
        plan_job(request_)
    assert caught.value.faults[0].field == field
    assert "read as" in caught.value.faults[0].message
    assert f'"{meant}"' in caught.value.faults[0].message


def test_a_design_blames_it_too():
    with pytest.raises(InputError, match=r'antenna.diameter: .* 8 metres: did you mean "8 mm"'):
        complete_design({"antenna": {"diameter": 8}, "frequency": "145 MHz"})


@pytest.mark.parametrize(
    ("request_", "words"),
    [
        (job(yagi(-450, 400, 900)), r'elements\[0\].position .* -450 metres.*"-450 mm"'),
        (job({"length": 3.1, "spacing": "1 in"}), '"3.1 ft"'),
        (job({"ground": {"height": 3, "permittivity": 13, "conductivity": 5}}), '"5 mS/m"'),
        (job({"material": "7075"}), "7075 S/m.* alloy"),
        (job({"load": {"capacitance": 47}}), '"47 pF"'),
        (job({"ground": {"type": "perfect", "height": 1500}}), '"1500 mm"'),
    ],
)
def test_an_unlikely_number_is_warned_of(request_, words):
    (warning,) = plan_job(request_).view.typing_warnings
    assert warning["code"] == "bare_number"
    assert re.search(words, warning["message"])


@pytest.mark.parametrize("scale", [0.06, 0.3, 1, 5, 40, 80])
def test_an_ordinary_request_in_si_is_not(scale):
    antenna = {"length": 0.95 * scale, "spacing": 0.04 * scale, "diameter": 0.002}
    antenna |= yagi(*(scale * x for x in (-0.4, 0.3, 9)), length=0.9 * scale, diameter=0.002)
    antenna["ground"] = {"type": "perfect", "height": 30}
    assert not plan_job(job(antenna, frequency=146e6 / scale)).view.typing_warnings
    assert not plan_job(job(yagi(-0.45, 0.4, 9))).view.typing_warnings


@pytest.mark.parametrize(("positions", "last"), [((310, 525), "215 mm"), ((0.25, 0.5), 0.25)])
def test_positions_in_a_table_borrow_a_unit_only_if_metres_are_absurd(positions, last):
    table = sample("field/positions_without_unit.csv").decode()
    table = table.replace("310", "{}").replace("525", "{}")
    assert read_file(table.format(*positions).encode())["elements"][-1]["position"] == last


def test_feet_and_inches_in_a_table():
    table = sample("field/feet_and_inches.csv").decode() + '"16 ft, 5 in",3 in,16 SWG,28.4M'
    jobs = read_file(table.encode())["request"]["jobs"]
    assert [plan_job(one).problem.model.antenna.length for one in jobs] == [5.0038] * 2


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"a": 1,\n// b\n}', "a comment at line 2"),
        ('{\n"a": [1,\n]}', "a trailing comma at line 2"),
        ("{'a': 1}", "single quotes at line 1"),
    ],
)
def test_json_is_told_its_mistake(text, cause):
    with pytest.raises(InputError, match=cause):
        load_json(text)
    with pytest.raises(InputError, match=cause):
        read_file(text.encode())
