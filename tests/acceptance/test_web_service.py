"""The web page and the service: keys, jobs, searches and what goes wrong."""

import re

from playwright.sync_api import expect

from foldipole_models.store import users
from support import browser as web
from support.browser import WORKED_ANSWER, compute, control, press, settled
from support.lab import Lab

browser, key, page = web.browser, web.key, web.page

SLOW = {
    "antenna": {"length": "λ/2.1", "spacing": "0.002 wl", "diameter": "0.00002 wl"},
    "frequency": {"start": "9 MHz", "stop": "11 MHz", "points": 601},
    "design_frequency": "10 MHz",
    "solver": {"segments": 401, "sweep": "direct"},
}


def test_the_key_leaves_the_address_and_signing_out_forgets_it(browser, lab, key):
    with web.watched_page(browser, lab.url) as page:
        page.goto(f"/#key={key}")
        expect(page.locator("#design")).to_be_visible()
        assert page.url == f"{lab.url}/"
        assert key not in str(page.evaluate("navigation.entries().map((entry) => entry.url)"))
        page.reload()
        press(page, "Sign out")
        expect(page.get_by_label("API key")).to_be_visible()
        assert page.evaluate("localStorage.length") == 0

        for typed, fault in (("wrong", "wrong or revoked"), ("“quoted”", "not a key")):
            page.get_by_label("API key").fill(typed)
            press(page, "Sign in")
            expect(page.locator("#sign-in-fault")).to_contain_text(fault)

        page.goto(f"/#key={key}&jobs")
        expect(page.locator("#jobs")).to_contain_text("None yet")
        assert key not in page.url
    assert key not in lab.log_path.read_text()


def test_a_revoked_key_asks_for_another_and_keeps_the_form(page, lab):
    compute(page)
    control(page, "antenna.length").fill("13.9 m")
    expect(page.locator("#drawing")).to_contain_text("length 13.9 m")
    with lab.database() as database:
        new_key = users.rotate_key(database, page.inner_text("#user-name"))
    press(page, "Compute")
    expect(page.locator("#sign-in-fault")).to_contain_text("wrong or revoked")
    expect(page.locator("#design")).to_be_hidden()
    page.get_by_label("API key").fill(new_key)
    press(page, "Sign in")
    expect(page.locator("#stale")).to_be_visible()
    expect(control(page, "antenna.length")).to_have_value("13.9 m")
    compute(page)
    expect(page.locator("#headline")).to_contain_text("length 13.9 m")


def test_a_lost_reply_makes_one_job_and_no_error(page, lab, key):
    def lose_reply(route):
        route.fetch()
        route.abort("connectionreset")

    control(page, "label").fill("once")
    page.route("**/v1/jobs?*", lose_reply, times=2)
    press(page, "Compute")
    expect(page.locator("#connection")).to_contain_text("connection to the service is lost")
    settled(page)
    expect(page.locator("#z-in")).to_have_text(WORKED_ANSWER)
    expect(page.locator("#connection")).to_be_hidden()
    labels = [job["label"] for job in lab.client(key).get("/v1/jobs").json()["items"]]
    assert labels.count("once") == 1


def test_a_failed_job_says_why_and_the_page_outlasts_a_restart(browser, tmp_path):
    with (
        Lab(tmp_path, solve_time_limit=2, worker_processes=1) as lab,
        web.signed_in(browser, lab.url, lab.admin_key) as page,
    ):
        compute(page)
        control(page, "band").select_option("range")
        for name, value in SLOW["frequency"].items():
            control(page, f"frequency.{name}").fill(str(value))
        control(page, "antenna.spacing").fill("0.002 wl")
        control(page, "antenna.thickness").fill("0.00002 wl")
        control(page, "solver.segments").fill("401")
        compute(page)
        (failed,) = lab.client(lab.admin_key).get("/v1/jobs?status=failed").json()["items"]
        reason = failed["error"]["message"]
        expect(page.locator("#failure")).to_have_text(f"The job failed. {reason}")
        expect(page.locator("#answer")).to_be_hidden()

        lab.stop()
        page.get_by_role("link", name="My jobs").click()
        expect(page.locator("#connection")).to_be_visible()
        lab.start()
        expect(page.locator("#jobs")).to_contain_text(reason)
        expect(page.locator("#connection")).to_be_hidden()


def test_jobs_and_batches_show_progress_and_can_be_cancelled(page, lab, key):
    client, label = lab.client(key), "<script>alert(1)</script>"
    job = client.post("/v1/jobs", json=SLOW | {"label": label}).json()
    grid = {"base": SLOW, "grid": {"antenna.length": ["14 m", "14.1 m"]}, "label": "<i>two</i>"}
    batch = client.post("/v1/batches", json=grid).json()
    try:
        page.get_by_role("link", name="My jobs").click()
        expect(page.locator("#batches")).to_contain_text(re.compile(r"<i>two</i>.*\d running"))
        page.locator("#batches").get_by_role("button", name="Cancel").click()
        expect(page.locator("#batches")).to_contain_text("2 cancelled")

        page.get_by_role("link", name=label).click()
        expect(page.locator("#progress")).to_contain_text(re.compile(r"solving: \d+ solves"))
        expect(control(page, "label")).to_have_value(label)
        press(page, "Cancel")
        expect(page.locator("#failure")).to_have_text("The job was cancelled.")
        assert client.get(f"/v1/jobs/{job['id']}").json()["status"] == "cancelled"
    finally:
        client.post(f"/v1/jobs/{job['id']}/cancel")
        client.post(f"/v1/batches/{batch['id']}/cancel")


def test_a_search_finds_a_colleagues_result_by_its_geometry(page, lab):
    antenna = {"length": "2.0321 m", "spacing": "31 mm", "diameter": "5 mm"}
    grid = {"frequency": [f"70.{tenths} MHz" for tenths in range(6)]}
    lab.client().post("/v1/batches?wait=60", json={"base": {"antenna": antenna}, "grid": grid})
    page.get_by_role("link", name="Search").click()
    length = page.locator("#search [name=length]")
    length.fill("80 parsecs")
    length.press("Enter")
    expect(length).to_have_accessible_description(re.compile("unknown unit"))
    length.fill("80")
    page.locator("#search").get_by_label("Unit of length", exact=True).select_option("in")
    length.press("Enter")
    nearest = page.locator("#found tbody").first
    expect(nearest).to_contain_text("length 2.0321 m")
    expect(page.locator("#found").get_by_text("length 2.0321 m")).to_have_count(1)
    press(page, "Show all 6 results")
    expect(nearest.locator("tr")).to_have_count(7)
    nearest.get_by_role("link", name="70.2 MHz").click()
    expect(page.locator("#headline")).to_contain_text("Input impedance at 70.2 MHz")
    expect(control(page, "antenna.spacing")).to_have_value("31")

    page.get_by_role("link", name="Search").click()
    press(page, "Near the design")
    expect(nearest).to_contain_text("exact")


def test_the_api_docs_work_without_the_internet(browser, lab):
    with web.watched_page(browser, lab.url) as page:
        page.goto("/docs")
        page.get_by_text("/healthz").click()
        press(page, "Try it out")
        press(page, "Execute")
        expect(page.locator(".live-responses-table tbody")).to_contain_text("200")
