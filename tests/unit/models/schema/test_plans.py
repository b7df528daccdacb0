import json
import math

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from foldipole_models.results.antenna_document import antenna_document
from foldipole_models.schema.json_text import load_json
from foldipole_models.schema.plans import plan_job
from foldipole_models.store.queue import decode_problem, encode_problem
from foldipole_models.store.submissions import Entry
from foldipole_physics.errors import InputError

LOOP = {"length": "940 mm", "spacing": "20 mm", "diameter": "4 mm"}
IN_WAVELENGTHS = {"length": "0.47 wl", "spacing": "0.005 wl", "radius": "0.0005 wl"}
REFLECTOR = {"position": "-400 mm", "length": "1020 mm", "diameter": "4 mm"}
BAND = {"start": "140 MHz", "stop": "150 MHz", "points": 11}


def request(antenna=None, **fields):
    return {"antenna": LOOP | (antenna or {}), "frequency": "145 MHz", **fields}


@pytest.mark.parametrize(
    ("bad", "field", "cause"),
    [
        (request({"spacing": "4 mm"}), "antenna.spacing", "touch"),
        (request({"diameter": 1e-12}), "antenna.diameter", "thin"),
        (request({"length": 950}, frequency=146), "frequency", 'did you mean "146 MHz"'),
        (request({"length": 0}), "antenna.length", "greater than zero"),
        (request({"spacing": "-2 mm"}), "antenna.spacing", "greater than zero"),
        (request({"diameter": math.nan}), "antenna.diameter", "finite"),
        (request({"length": "3 parsec"}), "antenna.length", "unknown unit"),
        (request({"lenght": 1}), "antenna.lenght", "did you mean 'length'"),
        (request(material="copper"), "material", "at this level"),
        (request({"radius": "2 mm"}), "antenna", "both a diameter and a radius"),
        (request({"other_radius": 1e-3, "other_diameter": 2e-3}), "antenna", "only one"),
        (request({"material": "cheese"}), "antenna.material", "copper"),
        (request({"material": 58}), "antenna.material", "copper has 5.8e7"),
        (request({"line_permittivity": 0.66}), "antenna.line_permittivity", "from 1"),
        (request({"conductors": True}), "antenna.conductors", "whole number"),
        (request({"ground": {"height": 5}}), "antenna.ground", "type"),
        (request({"elements": [REFLECTOR] * 65}), "antenna.elements", "64"),
        (request({"elements": [REFLECTOR] * 2}), "antenna.elements[1].position", "elements[0]"),
        (
            request({"elements": [REFLECTOR, REFLECTOR | {"position": 0}]}),
            "antenna.elements[1].position",
            "loop",
        ),
        (request(frequency=145), "frequency", "145 MHz"),
        (request(frequency="1 GHz", method="textbook"), "frequency", "3 λ"),
        (request(frequency="4 GHz"), "frequency", "12 λ"),
        (request(frequency=[]), "frequency", "empty"),
        (request(frequency=[145e6, "x"]), "frequency[1]", "cannot read"),
        (request(frequency=BAND | {"points": 10_002}), "frequency.points", "10001"),
        (request(frequency=BAND | {"stop": "1 MHz"}), "frequency.stop", "above"),
        (request(frequency=BAND | {"points": 1002}, pattern=True), "pattern", "1,001"),
        (request(solver={"segments": 3001}), "solver.segments", "3,000"),
        (request(reference_impedance=0), "reference_impedance", "from"),
        (request(method="magic"), "method", "textbook"),
        (request(label="a\0b"), "label", "NUL"),
        (request(label="\ud800"), "label", "Unicode"),
        (request(tune={"bounds": {"spacing": {"min": 0.01}}}), "tune.bounds.spacing", "tune.vary"),
        ({"antenna": LOOP}, "frequency", "required"),
        ({"antenna": IN_WAVELENGTHS, "frequency": BAND}, "design_frequency", "antenna.length"),
        ([], "body", "object"),
    ],
)
def test_bad_input_names_the_field_and_the_cause(bad, field, cause):
    with pytest.raises(InputError) as refusal:
        plan_job(bad)
    assert refusal.value.faults[0].field == field
    assert cause in refusal.value.faults[0].message


def test_wavelengths_alone_need_no_frequency():
    problem = plan_job({"antenna": IN_WAVELENGTHS}).problem
    assert (problem.frequencies, problem.model.antenna.length) == ((299_792_458.0,), 0.47)


def test_wavelengths_refer_to_the_design_frequency():
    sweep = {"antenna": IN_WAVELENGTHS, "frequency": BAND, "design_frequency": "149.896229 MHz"}
    problem = plan_job(sweep).problem
    assert problem.model.antenna.length == 0.94
    assert problem.frequencies == tuple(140e6 + step * 1e6 for step in range(11))


def test_a_repeated_member_is_refused():
    with pytest.raises(InputError, match="length: is given twice"):
        load_json('{"antenna": {"length": 1, "length": 2}}')


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_json_as_editors_save_it(encoding):
    assert load_json('{"length": "λ/2"}'.encode(encoding)) == {"length": "λ/2"}


FULL = request(
    {
        "other_diameter": "8 mm",
        "elements": [REFLECTOR],
        "fold": "Fed Forward",
        "ends": "round",
        "material": "Copper",
        "line_permittivity": 1.2,
        "short_distance": "800 mm",
        "ground": {"height": "10 ft", "type": "average", "polarization": "vertical"},
    },
    method="corrected",
    solver={"segments": 21, "element_segments": 11},
    tune={"vary": ["length"], "goal": "match", "bounds": {"length": {"min": 0.85, "max": 1}}},
    frequency=BAND,
    reference_impedance="50 Ω",
)


def test_the_si_antenna_is_the_same_request_again():
    antenna = plan_job(FULL).problem.model.antenna
    assert plan_job(FULL | {"antenna": antenna_document(antenna)}).problem.model.antenna == antenna


def test_a_problem_survives_the_queue():
    problem = plan_job(FULL).problem
    assert decode_problem(encode_problem(problem)) == problem


def _numeric_places(node, path=()):
    if isinstance(node, dict | list):
        for step, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from _numeric_places(child, (*path, step))
    else:
        yield path


@settings(max_examples=600)
@given(
    st.lists(
        st.tuples(
            st.sampled_from(list(_numeric_places(FULL))),
            st.floats() | st.integers() | st.floats().map("{} wl".format) | st.none(),
        ),
        min_size=1,
        max_size=3,
    )
)
def test_any_number_anywhere_is_planned_or_refused(changes):
    changed = json.loads(json.dumps(FULL))
    for path, value in changes:
        node = changed
        for step in path[:-1]:
            node = node[step]
        node[path[-1]] = value
    try:
        entry = Entry.of(plan_job(changed), changed)
    except InputError:
        return
    assert 0 < entry.cost < math.inf
