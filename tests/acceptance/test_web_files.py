"""Files and code, into the web page and out of it."""

import json
import re
import subprocess
import sys

import pytest
import skrf
from playwright.sync_api import expect

from support import browser as web
from support.browser import compute, control, drop, form_request, plotted, press
from support.files import sample
from support.system import require_program

browser, key = web.browser, web.key
kept_page, used_page = web.kept_page, web.used_page

MARKUP = "<img src=x onerror=alert(1)><b id=planted>"

DECK = b"""CM A square-ended loop and a reflector, in millimetres
CE
GW 1 21 0 -470 -20 0 470 -20 3
GW 2 21 0 -470 20 0 470 20 3
GW 3 1 0 -470 -20 0 -470 20 3
GW 4 1 0 470 -20 0 470 20 3
GW 5 21 -400 -510 0 -400 510 0 2
GS 0 0 0.001
GE 0
LD 5 0 0 0 2.5e7
EX 0 1 11 0 1 0
FR 0 5 0 0 144 1
EN
"""


def download(page, button, folder):
    with page.expect_download() as started:
        press(page, button)
    path = folder / started.value.suggested_filename
    started.value.save_as(path)
    return path


def test_a_deck_fills_the_form(used_page, lab, key):
    page = used_page
    page.set_input_files("#file", {"name": "a.nec", "mimeType": "text/plain", "buffer": DECK})
    expect(page.locator("#file-report")).to_contain_text("a.nec is now in the form")
    check = lab.client(key).post("/v1/checks", json=form_request(page)).json()
    assert check["antenna"] == {
        "length": 0.94,
        "spacing": 0.04,
        "radius": 0.003,
        "material": 2.5e7,
        "elements": [{"position": -0.4, "length": 1.02, "radius": 0.002}],
    }
    compute(page)
    expect(page.locator("#headline")).to_contain_text("Input impedance at 146 MHz")
    assert plotted(page, "vswr")[0]["x"] == [144, 145, 146, 147, 148]

    before = form_request(page)
    drop(page, f"{MARKUP}.nec", DECK.replace(b"GE 0", b"SP 0 0 1 0 0 0 0 0.01\nGE 0"))
    expect(page.locator("#file-report")).to_contain_text(f"{MARKUP}.nec could not be read")
    expect(page.locator("#file-report")).to_contain_text("patch")
    assert form_request(page) == before

    page.select_option("#preset", index=0)
    for gone in ("#file-report", "#reading", "#as-drawn"):
        expect(page.locator(gone)).to_be_hidden()


def test_every_export_downloads_and_a_measurement_is_overlaid(used_page, tmp_path):
    page = used_page
    compute(page)
    network = skrf.Network(download(page, "Touchstone", tmp_path))
    assert network["10MHz"].z.item() == pytest.approx(269.61 - 87.18j, abs=0.05)
    page.select_option("#export-scope", "spot")
    assert "269.6" in download(page, "CSV", tmp_path).read_text(encoding="utf-8")
    assert json.loads(download(page, "JSON", tmp_path).read_bytes())["point_count"] == 1
    assert download(page, "NEC dipole", tmp_path).read_text().count("\nGW") == 1
    assert download(page, "NEC loop", tmp_path).read_text().count("\nGW") == 4

    reflections = (network.z.ravel() - 50) / (network.z.ravel() + 50)
    lines = [f"{0.98 * f} {s.real} {s.imag}" for f, s in zip(network.f, reflections, strict=True)]
    drop(page, f"{MARKUP}.s1p", "\n".join(["# Hz S RI R 50", *lines]).encode())
    expect(page.locator("#file-report")).to_contain_text("is a measurement")
    expect(page.locator("#measurement")).to_contain_text(f"{MARKUP}.s1p")
    expect(page.locator("#measurement")).to_contain_text("(2.00 %) below the predicted")
    assert "measured" in [trace["name"] for trace in plotted(page, "smith")]
    press(page, "Remove")
    expect(page.locator("#vswr-plot")).not_to_contain_text("measured")


def test_a_table_of_designs_becomes_a_batch(used_page):
    page = used_page
    table = (
        f"label,length,spacing,diameter,frequency\n{MARKUP},940,40,6,145 MHz\nb,950,40,6,145 MHz"
    )
    drop(page, "loops.csv", table.encode())
    expect(page.locator("#file-report")).to_contain_text("loops.csv")
    page.locator("#reading").evaluate("node => node.open = true")
    page.select_option("#read-unit", "mm")
    expect(page.locator("#file-report")).not_to_contain_text("metres")
    press(page, "Submit the batch")
    expect(page.locator("#batch")).to_contain_text("2 succeeded")
    page.get_by_role("link", name=MARKUP).click()
    expect(page.locator("#headline")).to_contain_text(f"{MARKUP} · textbook · length 940 mm")
    expect(page.locator("#planted")).to_have_count(0)


@pytest.mark.parametrize("name", ["loops.xlsx", "loops.ods"])
def test_a_workbook_with_one_design_can_go_into_the_form(used_page, name):
    drop(used_page, name, sample(f"field/{name}"))
    press(used_page, "Put it in the form")
    compute(used_page)
    expect(used_page.locator("#headline")).to_contain_text("length 941.5 mm · spacing 25 mm")


def test_copied_code_runs_even_from_a_plain_http_page(browser, lab, key, tmp_path):
    require_program("curl")
    label = 'it\'s "$(touch made)" `touch made` \\n $HOME ! true null Ω 📡'
    origin = f"http://{web.PLAIN_HOST}:{lab.port}"

    def run(button, *interpreter):
        press(page, button)
        expect(page.locator("#take-report")).to_have_text("Copied.")
        control(page, "band").select_option("list")
        control(page, "frequency.list").fill("")
        control(page, "frequency.list").press("ControlOrMeta+v")
        code = control(page, "frequency.list").input_value()
        assert key not in code
        return subprocess.run(
            [*interpreter, code.replace(origin, lab.url)],
            env=lab.env | {"FOLDIPOLE_API_KEY": key, "no_proxy": "127.0.0.1"},
            cwd=tmp_path,
            capture_output=True,
            text=True,
            check=True,
        ).stdout

    with web.signed_in(browser, origin, key) as page:
        assert page.evaluate("navigator.clipboard") is None
        control(page, "label").fill(label)
        compute(page)
        job = json.loads(run("curl", "sh", "-c"))
        assert job["result"]["points"][0]["z_in"]["re"] == pytest.approx(269.61, abs=0.01)
        assert re.search(r"269\.6", run("Python", sys.executable, "-c"))
    labels = [job["label"] for job in lab.client(key).get("/v1/jobs").json()["items"]]
    assert labels.count(label) == 3
    assert list(tmp_path.iterdir()) == []
