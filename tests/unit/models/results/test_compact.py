import base64

import numpy as np
import orjson
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from foldipole_models.results.compact import dump_compact, load_compact
from foldipole_models.results.packing import pack, unpack
from foldipole_models.results.records import decode_record, encode_record, pack_record
from foldipole_models.schema.plans import plan_job
from foldipole_models.store.cache import result_row
from foldipole_physics.solve import solve
from support.calls import fresh

BAND = {"start": 116e6, "stop": 174e6, "points": 1001}
SHORT_BAND = BAND | {"points": 20}
REFLECTOR = {"position": -0.4, "length": 1.0, "radius": 0.001}


def text(document):
    return orjson.dumps(document, option=orjson.OPT_SERIALIZE_NUMPY)


@pytest.mark.parametrize(
    "request_",
    [
        fresh(BAND),
        fresh(BAND, solver={"sweep": "direct", "segments": 21}),
        fresh(BAND, antenna={"material": "copper", "other_radius": 0.002, "elements": [REFLECTOR]}),
    ],
    ids=["adaptive", "direct", "lossy Yagi of unequal wires"],
)
def test_a_sweep_is_stored_whole_in_under_40_kb(request_):
    solution = solve(plan_job(request_).problem)
    row = result_row("key", solution, 1.0)
    assert len(row["record"]) + len(row["sizes"]) < 40_000
    assert text(decode_record(row["record"])) == text(decode_record(encode_record("key", solution)))


@pytest.mark.parametrize(
    "request_", [fresh(), fresh(pattern=True), fresh(SHORT_BAND, pattern=True, compare=True)]
)
def test_every_part_of_a_record_comes_back(request_):
    solution = solve(plan_job(request_).problem)
    packed, plain = (decode_record(f("key", solution)) for f in (pack_record, encode_record))
    assert text(packed) == text(plain)


@given(arrays(np.int64, st.tuples(st.integers(1, 30), st.integers(1, 2))), st.floats())
def test_any_bits_come_back_whatever_is_guessed_from_them(bits, factor):
    column = bits.view(float).copy()
    column[[len(column) // 3, 2 * len(column) // 3]] = 0.7
    with np.errstate(all="ignore"):
        inverse = 1 / (column.view(complex) if column.shape[1] == 2 else column)
        columns = [column, column * factor, inverse.view(float), column]
    restored, note = unpack(pack(columns, b"a\nnote"))
    assert [one.tobytes() for one in restored] == [one.tobytes() for one in columns]
    assert note == b"a\nnote"


@given(st.dictionaries(st.text(), arrays(float, st.sampled_from([0, 1, 20, 33, 40])), max_size=4))
def test_columns_of_any_name_and_length_load_as_their_json_would(columns):
    document = {"columns": dict(columns), "parts": [{"more": dict(columns)}], "n": np.arange(3)}
    expected = text(document)
    loaded = load_compact(dump_compact(document, 20))
    assert text(loaded) == expected
    # JSON's text has null for an infinity too, so it cannot show that they became NaN.
    assert not any(np.isinf(column).any() for column in loaded["columns"].values())


def test_columns_that_were_stored_without_a_depth_open():
    content = base64.b64decode(
        "AGZkcDEA//8wAAAA2q0y8Xici46ONjTTMYrVMdbJK83JidWB8Q10og100hJzilN1jPQMYmNjufLyS1IBP9YNuHgB"
        "VMExDgFBGIbhd8dsbMiKQziCVuEMLiEqB5BMp1PraVWUG51KLwr5ZCuFThxg/THNzvOgJ8blRbfIHTAd+47Lyvex"
        "HPZ95pFIrD+YzWtJJJG4HjD+NiGSSAzmmNWlRySRmI0w39OdSCKxrTGL3Z6/+iza6uqBcRlRaAJtoQm0/TTSAWAA"
        "v+ojiQ=="
    )
    x = np.linspace(1, 2, 16)
    (column, doubled), note = unpack(content)
    np.testing.assert_array_equal(column, np.stack([x, x * x], axis=1))
    np.testing.assert_array_equal(doubled, 2 * column)
    assert note == b"note"


def test_numbers_that_come_back_changed_are_refused():
    content = bytearray(pack([np.linspace(1, 2, 50).reshape(-1, 1)]))
    content[12] ^= 1
    with pytest.raises(ValueError, match="checksum"):
        unpack(bytes(content))
