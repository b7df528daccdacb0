import datetime
import io
import random
import zipfile

import pytest
from openpyxl import Workbook

from foldipole_formats.workbook.reading import MAX_UNPACKED_BYTES
from foldipole_physics.errors import InputError
from support.files import assert_refused, read, refusal, sample

HEADINGS = ["label", "length (mm)", "spacing (mm)", "diameter (mm)", "frequency (MHz)"]
LOOP = ["2 m", 941.5, 25, 6, 145.5]
AS_CSV = ",".join(HEADINGS) + "\n2 m,941.5,25,6,145.5"


def xlsx(*rows, formats=(), **sheets):
    book = Workbook()
    book.remove(book.active)
    for name, content in (sheets or {"Sheet": rows}).items():
        sheet = book.create_sheet(name)
        sheet.sheet_state = "hidden" if name == "Hidden" else "visible"
        for row in content:
            sheet.append(row)
        for place, number_format in dict(formats).items():
            sheet[place].number_format = number_format
    book.save(content := io.BytesIO())
    return content.getvalue()


def repacked(content, name, change):
    source = zipfile.ZipFile(io.BytesIO(content))
    with zipfile.ZipFile(packed := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for member in source.namelist():
            data = source.read(member)
            archive.writestr(member, change(data.decode()) if member == name else data)
    return packed.getvalue()


def ods(*rows):
    """The field's workbook, with these rows under its headings."""
    end = "</table:table-row>"

    def change(xml):
        return xml[: xml.index(end) + len(end)] + "".join(rows) + xml[xml.rindex(end) + len(end) :]

    return repacked(sample("field/loops.ods"), "content.xml", change)


def row(*cells, times=1):
    return (
        f'<table:table-row table:number-rows-repeated="{times}">{"".join(cells)}</table:table-row>'
    )


def number(value, shown, times=1):
    return (
        f'<table:table-cell office:value-type="float" office:value="{value}" '
        f'table:number-columns-repeated="{times}"><text:p>{shown}</text:p></table:table-cell>'
    )


def blank(times=1):
    return f'<table:table-cell table:number-columns-repeated="{times}"/>'


def jobs(content, **options):
    return read(content, **options)["request"]["jobs"]


@pytest.mark.parametrize("name", ["loops.xlsx", "loops.ods"])
def test_a_workbook_opens_like_its_table_in_csv(name):
    assert read(sample(f"field/{name}"), name) == read(AS_CSV)


def test_titles_blank_rows_and_a_margin_keep_the_rows_numbers():
    imported = read(xlsx(["My loops"], [], [None, *HEADINGS], [], [None, *LOOP]))
    assert imported["request"] == read(AS_CSV)["request"]
    assert imported["places"] == ["row 5"]


def test_csv_that_was_saved_in_one_column():
    assert jobs(xlsx(*([line] for line in AS_CSV.split("\n")))) == jobs(AS_CSV)


def test_a_number_keeps_its_point_beside_text_with_decimal_commas():
    content = xlsx(HEADINGS, [1.625, 941.5, "25,5", 1.625, 145.525])
    for options in ({}, {"decimal": "comma"}):
        (job,) = jobs(content, **options)
        assert job["antenna"] == {
            "length": "941.5 mm",
            "spacing": "25.5 mm",
            "diameter": "1.625 mm",
        }
        assert (job["label"], job["frequency"]) == ("1.625", "145.525 MHz")


def test_a_format_may_give_the_unit_but_does_not_round():
    formats = {"A2": '0" mm"', "B2": r"0.0\ \c\m", "C2": '0.0" in";-0.0', "D2": '0.0,," MHz"'}
    rows = (["length", "spacing", "diameter", "frequency"], [941.5, 2.5, 0.25, 145.5e6])
    (job,) = jobs(xlsx(*rows, formats=formats))
    assert job["antenna"] == {"length": "941.5 mm", "spacing": "2.5 cm", "diameter": "0.25 in"}
    assert job["frequency"] == 145.5e6


def test_opendocument_as_libreoffice_writes_it():
    note = "<office:annotation><text:p>measured twice</text:p></office:annotation>"
    length = number(94.15, "94,2 cm").replace("<text:p>", note + "<text:p>")
    loop = row(blank(), length, number(12, "12", times=2), number(145.525, "145,53"), blank(16_379))
    first, second = jobs(
        ods(loop.replace('repeated="1"', 'repeated="2"', 1), row(blank(16_384), times=1_048_573))
    )
    assert first == second
    assert first["antenna"] == {"length": "94.15 cm", "spacing": "12 mm", "diameter": "12 mm"}
    assert first["frequency"] == "145.525 MHz"


def test_the_first_visible_table_is_read_and_the_others_are_named():
    other = [HEADINGS, ["70 cm", 320, 20, 6, 435]]
    content = xlsx(Hidden=other, Notes=[["Cut long"]], Loops=[HEADINGS, LOOP], Other=other)
    imported = read(content)
    assert imported["request"]["jobs"] == jobs(AS_CSV)
    assert imported["notes"] == ["Sheet 'Loops' was read. For 'Notes' or 'Other', set sheet."]
    assert jobs(content, sheet="other")[0]["label"] == "70 cm"
    assert "'Loops'" in refusal(content, sheet="Loop").message


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("=B2/30", "formula with no saved value"),
        ("#DIV/0!", "#DIV/0!"),
        (datetime.date(2026, 3, 8), "is a date"),
        ("1,020", "could be"),
    ],
)
def test_a_cell_that_is_no_size_is_named(cell, cause):
    content = xlsx([*HEADINGS, "feed gap (mm)"], [*LOOP, cell])
    assert_refused(content, "row 2, column feed gap (mm)", cause)


def test_a_workbook_past_the_limits_is_refused():
    one = row(blank(), number(9, "9", times=4), times=10**9)
    assert_refused(ods(one), "file", "has more than")
    assert_refused(ods(row(blank(), number(9, "9", times=10**9))), "row 2", "columns")
    padded = repacked(
        sample("field/loops.ods"), "content.xml", lambda xml: xml + " " * MAX_UNPACKED_BYTES
    )
    assert_refused(padded, "file", "too large")


def test_other_archives_and_old_workbooks_are_told_what_to_do():
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("loops.csv", AS_CSV)
    assert_refused(packed.getvalue(), "file", "unpack it")
    assert_refused(b"\xd0\xcf\x11\xe0" + bytes(600), "file", "save it as plain .xlsx")
    assert_refused(xlsx(), "file", "is empty")


@pytest.mark.parametrize("name", ["loops.xlsx", "loops.ods"])
def test_a_damaged_workbook_is_refused_or_read_right(name):
    whole, draw = sample(f"field/{name}"), random.Random(7)
    assert_refused(whole[:-200], "file", "damaged")
    for _ in range(4):
        content = bytearray(whole)
        content[draw.randrange(4, len(whole))] ^= 0x55
        try:
            found = jobs(bytes(content))
        except InputError:
            continue
        assert found == jobs(AS_CSV)
