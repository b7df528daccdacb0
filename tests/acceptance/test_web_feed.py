"""From a frequency to a trim, through the service and on the page."""

import json

import pytest
from playwright.sync_api import expect

from foldipole import Client, analyze
from support import browser as web
from support.browser import compute, control, drop, form_request, plotted, press, settled
from support.files import sample
from support.library import TWO_METRE

browser, key, page = web.browser, web.key, web.page

FOUR_TO_ONE = [{"type": "transformer", "ratio": 4}]
BAND = {"start": "130 MHz", "stop": "160 MHz", "points": 31}


def test_another_feed_is_a_cache_hit_and_a_job_keeps_its_own(lab, key):
    client, fields = Client(lab.url, key), TWO_METRE | {"method": "full_wire", "frequency": BAND}
    bare = client.analyze(**fields)
    job = client.submit(**fields, feed=FOUR_TO_ONE)
    assert job.cached
    assert client.job(job).result().z_feed == pytest.approx(bare.z_in / 4)
    assert client.result(bare.id, feed=FOUR_TO_ONE) == job.result()
    assert b"3 ft 1 5/8 in" in client.export(job, "html", imperial=True)
    http = lab.client(key)
    laid = http.post(f"/v1/jobs/{job.id}/overlay", content=sample("through_balun.s1p"))
    assert laid.json()["length_change_m"] == pytest.approx(-0.015, abs=0.0005)
    refused = http.get(f"/v1/results/{bare.id}", params={"feed": json.dumps([{"type": "line"}])})
    assert refused.json()["errors"][0]["field"] == "feed[0]"
    assert http.post("/v1/designs", json={"frequency": "145 MHz"}).status_code == 422
    assert client.design("145 MHz", diameter="6 mm", method="corrected").vswr[0] < 1.5


@pytest.fixture
def first_page(browser, lab, key):
    with web.signed_in(browser, lab.url, key, preset=None) as opened:
        yield opened


def test_the_page_opens_on_designing_from_a_frequency(first_page):
    page = first_page
    expect(page.locator("#design :is(input, button):visible")).to_have_count(5)
    assert form_request(page)["method"] == "auto"
    compute(page, "Design")
    assert float(page.inner_text("#vswr")) < 1.45
    expect(page.locator("#stale")).to_be_hidden()
    expect(page.locator("#build-sheet")).to_contain_text("682 mm of RG-58C")
    assert f"{analyze(form_request(page)).vswr[0]:.2f}" == page.inner_text("#vswr")
    page.select_option("#units", label="feet and inches")
    expect(page.locator("#build-sheet")).to_contain_text("2 ft 2 7/8 in of RG-58C")
    with page.expect_download() as download:
        press(page, "Sheet to print")
    assert "2 ft 2 7/8 in" in download.value.path().read_text(encoding="utf-8")

    shown = page.inner_text("#z-feed")
    page.reload()
    expect(page.locator("#z-feed")).to_have_text(shown)
    settled(page)
    expect(page.locator("#stale")).to_be_hidden()

    control(page, "frequency").fill("435")
    expect(page.locator("#go")).to_have_text("Design")
    assert form_request(page)["antenna"] == {"diameter": "8 mm", "material": "aluminium"}
    assert "feed" not in form_request(page)
    page.get_by_role("link", name="My jobs").click()
    expect(page.locator("#jobs tbody tr")).to_have_count(1)


def test_the_page_suggests_a_feed_edits_it_and_trims_through_it(page):
    sizes = {"antenna.length": "950 mm", "antenna.spacing": "25 mm", "antenna.thickness": "6 mm"}
    for name, text in (sizes | {"frequency": "146 MHz", "reference_impedance": "50"}).items():
        control(page, name).fill(text)
    control(page, "method").select_option("full_wire")
    compute(page)
    page.locator("#suggestions button").first.click()
    expect(page.locator("#z-feed")).to_be_visible()
    settled(page)
    assert float(page.inner_text("#vswr")) <= 1.5

    page.get_by_label("Stage 1 type").select_option("transformer")
    page.get_by_label("Stage 1 ratio").fill("0")
    expect(page.locator("#feed .fault")).to_contain_text("must be from")
    page.get_by_label("Stage 1 ratio").fill("4")
    compute(page)
    drop(page, "through_balun.s1p", sample("through_balun.s1p"))
    expect(page.locator("#trim")).to_contain_text("Shorten the loop by 15 mm")
    page.wait_for_function("() => document.getElementById('vswr-plot').data.length === 3")
    assert min(plotted(page, "vswr")[1]["y"]) < 1.5
