import json
import re
import subprocess
import sys

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import TypeAdapter

from foldipole_formats.imported import ImportedFile, ReadOptions
from foldipole_models.schema.limits import MAX_FILE_BYTES
from foldipole_models.schema.plans import plan_job
from foldipole_physics.errors import InputError
from support.files import SAMPLES, assert_refused, read, refusal, sample

KINDS = {
    "request.json": "job",
    "geometries.csv": "batch",
    "geometries_units_in_cells.csv": "batch",
    "elements.csv": "elements",
    "elements_paste.tsv": "elements",
    "round_yagi.nec": "job",
    "symbols_4nec2.nec": "job",
    "field/phased_by_line.nec": "job",
    "plain_loop.maa": "job",
    "trapped.maa": "job",
    "measured.s1p": "measurement",
}
JOB = json.loads(sample("request.json"))
ELEMENT = {"position": -0.3, "length": "40 in", "diameter": "12 AWG"}
ODD_WORDS = [
    *("", "0", "-1", "1", "2", "7", "1e308", "-1e308", "1e-320", "9" * 400, "nan", "inf", "50%"),
    *("1,234", "1.234", "1/0", "#12", "λ", "(", '"', "'", "\n", ";", ",", "\t", "²", "٣", "\x1c"),
    *("GM", "GX", "GR", "GS", "GC", "LD", "GN", "FR", "SY", "EX", "position", "driven", "mm"),
    *("{}", "[]", "null", "true", '"\\ud800"', "db", "z", "[reference]"),
    *("w1b", "w2e9", "w9c", "***", "$$$", "###", "TL", "NT", "GH"),
]


@pytest.mark.parametrize("name", KINDS)
def test_the_kind_comes_from_the_content(name):
    imported = read(sample(name), name)
    assert imported["kind"] == KINDS[name]
    assert read(sample(name)) == read(sample(name), "download.txt") == imported
    assert TypeAdapter(ImportedFile).validate_json(json.dumps(imported)) == imported


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le"])
def test_a_json_request(encoding):
    assert read(sample("request.json").decode().encode(encoding))["request"] == JOB


def test_other_forms_of_json():
    grid = {"base": JOB, "grid": {"length": [13, 14]}}
    partial = {"antenna": {"length": "1 m"}}
    for text in (json.dumps([JOB, JOB]), f"{json.dumps(JOB)}\n\n{json.dumps(JOB)}\n"):
        assert read(text)["request"] == {"jobs": [JOB, JOB]}
    assert (read(json.dumps(grid))["kind"], read(json.dumps(grid))["request"]) == ("batch", grid)
    assert read(json.dumps(partial))["request"] == partial
    assert read(json.dumps([ELEMENT]))["elements"] == [ELEMENT]


@pytest.mark.parametrize(
    ("content", "place", "cause"),
    [
        ('{"antenna": {"length": 1,}}', "file", "a trailing comma at line 1, column 25"),
        ('{"antenna": {"lenght": 1}}', "antenna.lenght", "did you mean"),
        ('[{"antenna": {}}, {"frequency": "x"}]', "jobs[1].frequency", "cannot read"),
        ('{"antenna": {}}\n{"frequency": NaN}', "line 2, frequency", "finite"),
        ('{"base": {}, "grid": {"length": [NaN]}}', "file", "NaN"),
        ('[{"position": 1, "length": 1}]', "elements[0]", "diameter"),
        (b"", "file", "empty"),
        (b"PK\x03\x04", "file", "save the one sheet as CSV"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "file", "not a text file"),
        (b"Dear colleague", "file", "not JSON, a NEC deck or Touchstone"),
    ],
)
def test_refusals(content, place, cause):
    assert_refused(content, place, cause)


def test_the_size_limit():
    assert "4 MiB" in refusal(b" " * (MAX_FILE_BYTES + 1)).message


def test_bad_options_are_named():
    for encoding in ("klingon", "zip", "punycode", "undefined", "a\0"):
        assert refusal("length,spacing\n1,2", encoding=encoding).field == "encoding"
    assert "at byte 1" in refusal(b"\xe4,b", encoding="utf-8").message
    for name, value in (("unit", "ell"), ("decimal", "dot")):
        with pytest.raises(InputError, match=f"^{name}:"):
            ReadOptions(**{name: value})


def test_the_formats_load_without_nec_or_heavy_libraries():
    script = (
        "import sys, foldipole_formats.reading, foldipole_formats.exporting, "
        "foldipole_formats.touchstone.overlay; print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"PyNEC", "skrf", "pandas", "scipy"} & set(loaded)


def outcome(content, name):
    """Either a document that is strict JSON, or faults that each have a place."""
    try:
        return json.dumps(read(content, name), allow_nan=False, ensure_ascii=False).encode()
    except InputError as error:
        return str(error).encode() if all(fault.field for fault in error.faults) else None


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("name", KINDS)
@settings(max_examples=150)
@given(st.lists(st.tuples(st.integers(0, 999), st.sampled_from(ODD_WORDS)), min_size=1, max_size=4))
def test_a_damaged_file_fails_only_with_our_own_error(name, changes):
    parts = re.split(r"([\s,;:]+)", sample(name).decode())
    for place, word in changes:
        parts[place % len(parts)] = word
    assert outcome("".join(parts), name)


@given(st.binary(max_size=200) | st.text(max_size=200), st.sampled_from(["", *KINDS]))
def test_any_bytes_fail_only_with_our_own_error(content, name):
    assert outcome(content, name)


def test_the_manuals_tables_read():
    manual = (SAMPLES.parents[2] / "docs" / "files.md").read_text()
    batch, elements = map(read, re.findall(r"```csv\n(.*?)```", manual, re.S))
    assert [plan_job(job).label for job in batch["request"]["jobs"]] == ["2 m", "70 cm"]
    assert [element["position"] for element in elements["elements"]] == ["-310 mm", "215 mm"]
