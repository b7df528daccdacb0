import numpy as np
import orjson
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from foldipole import Result
from foldipole_models.results.column_documents import (
    column_from_document,
    encoded_column,
    listed_column,
)
from foldipole_models.results.columns import FEED_COLUMNS, PATTERN_COLUMNS, POINT_COLUMNS
from foldipole_models.results.points import points_json, points_of
from foldipole_models.results.records import decode_record, pack_record
from foldipole_models.results.rendering import (
    render_brief,
    render_columns,
    render_for_json,
    render_result,
)
from foldipole_models.schema.plans import plan_job
from foldipole_physics.solve import solve
from support.calls import fresh

BAND = {"start": 140e6, "stop": 150e6, "points": 21}
PAIR = {
    "wires": [
        {"start": [x, -0.5, 0], "end": [x, 0.5, 0], "radius": 0.001, "segments": 11}
        for x in (0, 0.5)
    ],
    "sources": [{"wire": 1}, {"wire": 2}],
}
# The line mode has its poles and zeros at some of these.
POLES = {
    "antenna": {"length": 0.5, "spacing": 0.006, "radius": 0.0005},
    "frequency": [299_792_458 * waves for waves in (2, 0.9, 1, 2, 1.5)],
}

values = st.none() | st.booleans() | st.text() | st.lists(st.integers(0, 9), max_size=2)


@st.composite
def any_columns(draw):
    count = draw(st.integers(1, 4))
    column = st.lists(values, min_size=count, max_size=count)
    column |= arrays(st.sampled_from([float, complex]), count)
    others = st.dictionaries(st.just("z_in") | st.text(), column, max_size=4)
    return {"frequency_hz": draw(arrays(float, count)), **draw(others)}


def sent(document):
    return orjson.loads(orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY))


@given(any_columns())
def test_any_columns_are_written_as_their_points_would_be(columns):
    assert points_json(columns) == orjson.dumps(points_of(columns))


@pytest.mark.parametrize("form", [listed_column, encoded_column])
@given(any_columns())
def test_any_columns_arrive_as_they_were_sent(form, columns):
    arrived = {name: column_from_document(sent(form(one))) for name, one in columns.items()}
    assert points_json(arrived) == points_json(columns)


@pytest.mark.parametrize(
    "request_",
    [
        fresh(BAND | {"points": 300}, gain=True, feed=[{"type": "coax_balun", "cable": "RG-58C"}]),
        fresh(BAND, pattern=True, method="full_wire"),
        {"antenna": PAIR, "frequency": BAND, "method": "full_wire"},
        POLES,
    ],
    ids=["gain and feed", "patterns", "two sources", "poles"],
)
def test_a_sweep_reads_the_same_in_every_form(request_):
    plan = plan_job(request_)
    record = decode_record(pack_record("key", solve(plan.problem)))
    result = render_result(record, plan.view)
    assert orjson.dumps(render_for_json(record, plan.view)) == orjson.dumps(result)
    for form in (listed_column, encoded_column):
        arrived, plain = Result(sent(render_columns(record, plan.view, form))), Result(result)
        assert arrived.document == result
        for name in (*POINT_COLUMNS, *FEED_COLUMNS, *PATTERN_COLUMNS, "interpolated"):
            np.testing.assert_array_equal(getattr(arrived, name), getattr(plain, name), strict=True)
    for point in result["points"]:
        assert render_brief(record, plan.view, point["frequency_hz"])["points"] == [point]
