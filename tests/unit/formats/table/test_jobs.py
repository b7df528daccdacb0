import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from foldipole_models.schema import units
from foldipole_models.schema.plans import plan_job
from support.files import assert_refused, read, refusal, sample

CLEAN = sample("geometries.csv").decode()
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")
HEAD = "length (mm),spacing (mm),diameter (mm)\n"


def jobs(content, **options):
    return read(content, **options)["request"]["jobs"]


def length(cell, other="20", delimiter=";", **options):
    text = HEAD.replace(",", delimiter) + delimiter.join([f'"{cell}"', f'"{other}"', "2"])
    return units.parse_length(jobs(text, **options)[0]["antenna"]["length"]).value


def test_units_in_the_headings():
    imported = read(CLEAN)
    assert (imported["kind"], imported["notes"]) == ("batch", [])
    assert imported["places"] == ["row 2", "row 3", "row 4"]
    assert imported["request"]["jobs"][0] == {
        "label": "Müller's 2 m",
        "antenna": {
            "length": "941.5 mm",
            "spacing": "25.4 mm",
            "diameter": "3.175 mm",
            "material": "copper",
        },
        "frequency": "146.3 MHz",
    }


def test_units_in_the_cells():
    models = [plan_job(job).problem.model for job in jobs(sample("geometries_units_in_cells.csv"))]
    assert [m.antenna.length for m in models] == pytest.approx([13.62693, 0.9525, 0.95])
    assert [m.antenna.radius for m in models] == pytest.approx(
        [0.01499, 0.0047625, 0.0010263], 1e-4
    )
    assert [m.method for m in models] == ["textbook", "corrected", "full_wire"]


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        EUROPEAN,
        CLEAN + "Total,2656.25,100.9,15.175,679.8,\n",
        CLEAN.replace("(mm)", "（ｍｍ）").replace("941.5", "９４１．５"),
        "Größe\n".encode() + b"\xff\n" + CLEAN.encode(),
        "sep=;\r\n" + EUROPEAN.replace("\n", "\r\n"),
        EUROPEAN.replace(";", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",,\n,,,,,,,\n\n"),
        "Loop length and spacing, lab 3,,\n\n" + CLEAN + "\nChecked by the tutor\n",
        "".join(f",{line}\n" for line in CLEAN.splitlines()),
        CLEAN + CLEAN.splitlines()[0],
        CLEAN.replace("length (mm)", "LENGTH [MM]").replace("spacing (mm)", "Spacing_mm"),
        CLEAN.replace("length (mm)", '"Length\nin mm"').replace("diameter (mm)", "Dia./mm"),
        CLEAN.replace(" (mm)", "").replace(" (MHz)", "").replace("\n", "\n,mm,mm,mm,[MHz],\n", 1),
        "All dimensions in mm\n" + CLEAN.replace(" (mm)", ""),
        CLEAN.replace("1402.5", '"1,402.5"').replace("312.25", "312¼"),
        EUROPEAN.replace("1402,5", "1.402,5"),
        EUROPEAN.replace("1402,5", "1\u202f402,5"),
    ],
)
def test_a_table_as_people_save_it_gives_the_same_plans(content):
    assert [*map(plan_job, jobs(content))] == [*map(plan_job, jobs(CLEAN))]


@pytest.mark.parametrize(
    ("label", "encoding"),
    [("Петлевой вибратор для лаборатории", "cp1251"), ("折り返しダイポールの実験", "cp932")],
)
def test_a_code_page_is_guessed_with_a_note_or_named(label, encoding):
    content = CLEAN.replace("Müller's 2 m", label).encode(encoding)
    assert jobs(content)[0] == jobs(CLEAN)[0] | {"label": label}
    assert "set encoding" in read(content)["notes"][0]
    assert jobs(content, encoding=encoding)[0]["label"] == label


@pytest.mark.parametrize(
    ("cell", "other", "delimiter"),
    [("1,020", "20", ","), ("1,020", "20", ";"), ("1.020", "20", ";"), ("1.020", "20,5", "\t")],
)
def test_a_number_that_could_be_grouped_names_its_cell(cell, other, delimiter):
    fault = refusal(HEAD.replace(",", delimiter) + f'"{cell}"{delimiter}"{other}"{delimiter}2')
    assert fault.field == "row 2, column length (mm)"
    assert "1.020 or 1020" in fault.message


@pytest.mark.parametrize("encoding", ["cp1253", "shift_jis", "gbk", "euc_kr", "big5"])
@pytest.mark.parametrize("cell", ["λ/2.2", "0.45 λ"])
def test_a_lambda_survives_a_legacy_code_page(cell, encoding):
    text = f"spacing,length\n0.01 wl,{cell}"
    assert jobs(text.encode(encoding)) == jobs(text)


def test_the_other_cells_or_the_option_settle_the_decimal_mark():
    assert length("1,020", "20,5") == length("1.020", "20.5") == 0.00102
    assert length("1,020", decimal="comma") == length("1.020", delimiter=",") == 0.00102
    assert length("1,020", decimal="point") == length("1.020", decimal="comma") == 1.02


def test_bare_lengths_are_metres_with_a_note_unless_a_unit_is_set():
    text = "length,spacing\n0.95,0.02\n"
    assert jobs(text) == [{"antenna": {"length": 0.95, "spacing": 0.02}}]
    assert "metres" in read(text)["notes"][0]
    assert jobs(text, unit="FT") == [{"antenna": {"length": "0.95 ft", "spacing": "0.02 ft"}}]
    assert jobs("length,spacing,unit\n95,2,cm")[0]["antenna"]["length"] == "95 cm"


def test_every_kind_of_column():
    text = (
        "L (in),s (in),AWG,Ends,Conductors,Height (ft),Ground,Start (MHz),Stop (MHz),Points,Zref,"
        "Method,Pattern,Segments,Notes\n"
        "37,1,12,Round,2,20,Sea water,144,148,5,200,Full-Wire,TRUE,31,first try\n"
    )
    plan = plan_job(jobs(text)[0])
    model = plan.problem.model
    assert (model.method, model.segments, model.antenna.ends) == ("full_wire", 31, "round")
    assert (model.antenna.ground.height, model.antenna.ground.permittivity) == (6.096, 81)
    assert plan.problem.frequencies == (144e6, 145e6, 146e6, 147e6, 148e6)
    assert (plan.view.reference_impedance, plan.problem.pattern) == (200, True)


@pytest.mark.parametrize(
    ("text", "place", "cause"),
    [
        (HEAD + "950,20,2\n\n950,wide,2", "row 4, column spacing (mm)", "cannot read"),
        (HEAD + "950,,2", "row 2, column spacing (mm)", "empty"),
        (HEAD + "950,-20,2", "row 2, column spacing (mm)", "greater than zero"),
        (HEAD + "950,20,#DIV/0!", "row 2, column diameter (mm)", "cannot read"),
        (HEAD + "950,20,3/8/2024", "row 2, column diameter (mm)", "date"),
        (HEAD + "950,20,08-Mar", "row 2, column diameter (mm)", "date"),
        (HEAD + "950,5,20,2", "row 2", "more cells"),
        (HEAD + '"950,20,2\n960,20,2\n970,20,2', "row 2", "quotation mark"),
        (HEAD, "file", "no rows"),
        ("length,spacing,diamter\n1,.02,.002", "row 1, column 3", "did you mean 'diameter'"),
        ("length,spacing (ell),radius\n1,2,3", "row 1, column 2", "unknown heading"),
        ("length,spacing,Length (mm)\n1,2,3", "row 1, column 3", "repeats"),
        ("length,spacing,\n1,2,3", "row 1, column 3", "no heading"),
        ("length,spacing,frequency\n1,.02,146", "row 2, column frequency", "MHz"),
        ("length,spacing\n950 mm,.02\n960,.02", "row 3, column length", "others in the column"),
        ("length,spacing,method\n1,.02,best", "row 2, column method", "textbook"),
        ("length,spacing,radius,diameter\n1,.02,.001,.002", "row 2", "only one"),
        ("length,spacing,element 2 length\n1,.02,-1", "row 2", "position"),
        ("length,spacing,f,points\n1,.02,1e8,5", "row 2", "both"),
        ("length,spacing\n" + "1,.02\n" * 10_001, "file", "10,000 jobs"),
    ],
    ids=lambda value: value[-30:],
)
def test_errors_name_their_row_and_column(text, place, cause):
    assert_refused(text, place, cause)


@given(
    rows=st.lists(
        st.tuples(st.integers(1, 10**6), st.integers(1, 10**6), st.text("aä\"',;\n 1", max_size=9)),
        min_size=1,
        max_size=5,
    ),
    style=st.sampled_from([",.", ";,", "\t.", "\t,", ",,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
def test_a_written_table_reads_back(rows, style, encoding):
    delimiter, mark = style
    stream = io.StringIO()
    writer = csv.writer(stream, delimiter=delimiter)
    writer.writerow(["Length (mm)", "Spacing (mm)", "Label"])
    for *sizes, label in rows:
        writer.writerow([*(f"{size / 100:.2f}".replace(".", mark) for size in sizes), label])
    found = jobs(stream.getvalue().encode(encoding))
    for job, (*sizes, label) in zip(found, rows, strict=True):
        metres = [units.parse_length(value).value for value in job["antenna"].values()]
        assert metres == pytest.approx([size / 1e5 for size in sizes])
        assert job.get("label", "") == label.strip()
