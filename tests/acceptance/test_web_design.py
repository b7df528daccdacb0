"""Designing on the web page: the form, the answer and the links to it."""

import json
import re
from typing import get_args

import pytest
from playwright.sync_api import expect

from foldipole import analyze
from foldipole_models.schema.designs import complete_design
from foldipole_physics.method_names import MethodName
from support import browser as web
from support.browser import (
    WORKED_ANSWER,
    WORKED_EXAMPLE,
    YAGI,
    compute,
    control,
    drop,
    fill,
    form_request,
    load,
    plotted,
    press,
    settled,
)

browser, key, page = web.browser, web.key, web.page
kept_page, used_page = web.kept_page, web.used_page

LOOP = {"length": "940 mm", "spacing": "40 mm", "diameter": "6 mm"}


def z_in(page):
    real, sign, imaginary = re.match(r"(\S+) (.) j(\S+)", page.inner_text("#z-in")).groups()
    return complex(float(real), float(imaginary) * (1 if sign == "+" else -1))


def stored(client, request):
    response = client.post("/v1/results/lookup", json=request)
    assert response.status_code == 200, response.text
    return response.json()


def test_one_click_gives_the_worked_example_with_its_plots(used_page):
    page = used_page
    page.select_option("#preset", index=0)
    compute(page, "Show the worked example")
    expect(page.locator("#drawing")).to_contain_text("length 13.627 m = 0.4545 λ")
    expect(page.locator("#z-in")).to_have_text(WORKED_ANSWER)
    expect(page.locator("#vswr")).to_have_text("1.38")
    expect(page.locator("#model-error")).to_have_text(re.compile(r"± [\d.]+ %"))
    expect(page.locator("#derivation")).to_contain_text("j2087.54 Ω")
    expect(page.locator("#plots")).to_contain_text("Under 2: ")

    resistance, reactance = plotted(page, "impedance")[:2]
    at = resistance["x"].index(10)
    assert (resistance["x"][0], resistance["x"][-1]) == (8.5, 11.5)
    assert (resistance["y"][at], reactance["y"][at]) == pytest.approx((269.61, -87.18), abs=0.05)
    dot = plotted(page, "smith")[-1]
    assert dot["real"] + dot["imag"] == pytest.approx([269.61 / 300, -87.18 / 300], abs=1e-4)
    assert [cut["name"] for cut in plotted(page, "pattern")] == ["E plane", "H plane"]
    expect(page.locator(".plot:visible")).to_have_count(4)
    for plot in page.locator(".plot:visible").all():
        plot.hover()

    compute(page)
    expect(page.locator("#origin")).to_have_text("cached")


def test_an_edit_marks_the_answer_and_a_fault_stands_by_its_field(used_page):
    page = used_page
    compute(page)
    spacing = control(page, "antenna.spacing")
    spacing.fill("3 furlongs")
    expect(page.locator("#stale")).to_be_visible()
    expect(spacing).to_have_accessible_description(re.compile("unknown unit 'furlongs'"))
    spacing.fill("0.00615 wl")
    expect(page.locator("#stale")).to_be_hidden()
    expect(spacing).not_to_have_attribute("aria-invalid", "true")

    control(page, "solver.segments").fill("many")
    page.click("#advanced summary")
    compute(page)
    expect(control(page, "solver.segments")).to_be_focused()


def test_an_answer_that_arrives_after_an_edit_is_marked(used_page):
    page = used_page
    held = []
    page.route("**/v1/jobs?*", lambda route: held.append(route))
    with page.expect_request("**/v1/jobs?*"):
        press(page, "Tune to resonance")
    control(page, "antenna.length").fill("14 m")
    expect(page.locator("#drawing")).to_contain_text("length 14 m")
    held[0].continue_()
    page.unroute("**/v1/jobs?*")
    expect(page.locator("#stale")).to_be_visible()
    expect(control(page, "antenna.length")).to_have_value("14 m")


def test_tuning_changes_the_form_and_comparing_gives_every_method(used_page):
    page = used_page
    compute(page, "Tune to resonance")
    tuned = z_in(page)
    assert abs(tuned.imag) < 0.02
    length = control(page, "antenna.length").input_value()
    assert re.fullmatch(r"1[34]\.\d{1,3}", length)
    expect(page.locator("#stale")).to_be_hidden()

    compute(page, "Compare methods")
    assert z_in(page) == pytest.approx(tuned, abs=0.02)
    expect(page.locator("#comparison b")).to_have_text(list(get_args(MethodName)))
    assert len(plotted(page, "vswr")) == len(get_args(MethodName)) + 1

    page.select_option("#preset", WORKED_EXAMPLE)
    compute(page)
    page.go_back()
    expect(page.locator("#comparison")).to_be_visible()
    expect(control(page, "antenna.length")).to_have_value(length)


def test_the_form_and_the_drawing_hold_the_tuned_antenna_however_it_is_reached(used_page):
    page = used_page

    def check():
        settled(page)
        expect(page.locator("#stale")).to_be_hidden()
        length, spacing = re.search(
            "length (.+?) · spacing (.+?) ·", page.inner_text("#headline")
        ).groups()
        expect(page.locator("#drawing svg")).to_have_accessible_name(
            re.compile(f"length {length}, spacing {spacing}")
        )
        again = analyze(request := form_request(page))
        assert "tune" not in request
        assert again.z_in[0] == pytest.approx(z_in(page), abs=0.02)
        assert f"{again.vswr[0]:.2f}" == page.inner_text("#vswr")

    antenna = {"length": "40 in", "spacing": "40 mm", "diameter": "4 mm", "dimensions": "outside"}
    load(page, {"antenna": antenna, "frequency": "145 MHz", "reference_impedance": 400})
    control(page, "tune.vary.other").check()
    with page.expect_response("**/v1/jobs?*") as submitted:
        press(page, "Tune for a match")
    check()
    expect(page.locator("#vswr")).to_have_text("1.00")
    expect(page.locator("#return-loss")).to_have_text("> 60 dB")
    assert re.fullmatch(r"3\d\.\d{1,3}", control(page, "antenna.length").input_value())
    page.reload()
    expect(page.locator("#z-in")).to_be_visible()
    check()

    page.select_option("#preset", WORKED_EXAMPLE)
    page.goto(f"/#job={submitted.value.headers['location'].split('/')[-1]}")
    expect(control(page, "frequency")).to_have_value("145")
    check()

    fill(page, {"tune.bounds.length.max": "900"})
    press(page, "Tune to resonance")
    check()
    expect(control(page, "antenna.length")).to_have_value("35.43")
    expect(page.locator("#headline .warn").first).to_contain_text("“Vary length”")


def test_every_preset_is_a_matched_antenna(used_page):
    page = used_page
    vswr = {}
    for name in page.locator("#preset option:not([hidden])").all_text_contents():
        page.select_option("#preset", name)
        request = form_request(page)
        is_sized = "length" in request["antenna"]
        assert page.inner_text("#go") == ("Compute" if is_sized else "Design")
        vswr[name] = analyze(request if is_sized else complete_design(request)).vswr.max()
    assert vswr.pop("Terminated HF loop") < 2.5
    assert len(vswr) == 7
    assert max(vswr.values()) < 1.4
    assert max(vswr[name] for name in vswr if re.search("Yagi|twin-lead|step-up", name)) < 1.15


def test_over_ground_each_cut_is_named_for_what_it_is(used_page):
    page = used_page

    def cuts(height, polarization):
        ground = {"type": "perfect", "height": height, "polarization": polarization}
        antenna = LOOP | {"ground": ground}
        load(page, {"antenna": antenna, "frequency": "145 MHz", "pattern": True})
        compute(page)
        return {cut["name"]: cut for cut in plotted(page, "pattern")}

    # Over a perfect ground, a horizontal wire's first lobe is at asin(λ / 4h).
    upright = "elevation, front to back"
    assert list(cuts("1 wl", "horizontal")) in [
        [f"azimuth at {angle}° elevation", upright] for angle in (14, 15)
    ]
    assert len(plotted(page, "gain")[0]["y"]) == 121
    assert list(cuts("0.3 wl", "vertical")) == [upright, "azimuth at 0° elevation"]
    low = cuts("0.15 wl", "horizontal")["side to side, through the lobe at 90° elevation"]
    assert low["theta"][low["r"].index(max(low["r"]))] == pytest.approx(90, abs=4)
    expect(page.locator("#headline")).to_contain_text("Gain straight up")


def test_pins_are_compared_and_outlast_a_reload(page):
    def row(heading):
        return page.locator("#pins tr", has=page.get_by_text(heading, exact=True)).locator("td")

    compute(page)
    press(page, "Pin to compare")
    page.get_by_label("Pin 1 name").fill("<b>first</b>")
    page.select_option("#preset", YAGI)
    control(page, "method").select_option("corrected")
    compute(page)
    gain, ratio = plotted(page, "gain")[1], plotted(page, "front-to-back")[0]
    assert len(gain["y"]) == len(ratio["y"]) == 121
    assert gain["y"][60] == pytest.approx(float(page.inner_text("#gain").split()[0]), abs=0.06)
    press(page, "Pin to compare")

    page.reload()
    expect(row("Reference")).to_have_text(["300 Ω", "200 Ω"])
    settled(page)
    expect(row("Input impedance")).to_have_text([WORKED_ANSWER, page.inner_text("#z-in")])
    expect(row("Ends")).to_have_count(0)
    expect(page.locator(".key").first).to_contain_text("<b>first</b>")
    # Bands that are far apart are drawn about their own frequencies.
    bands = [trace["x"] for trace in plotted(page, "vswr") if len(trace["x"]) > 1]
    assert [band[-1] for band in bands] == pytest.approx([15, 6])

    page.locator("#pins").get_by_role("button", name="Open").first.click()
    expect(control(page, "antenna.length")).to_have_value("λ/2.2")
    expect(page.locator("#z-in")).to_have_text(WORKED_ANSWER)
    press(page, "Remove all")
    expect(page.locator("#pins")).to_be_hidden()
    expect(page.locator("#gain-plot")).to_be_hidden()


def test_a_sweeps_headline_is_at_the_design_frequency_even_between_points(used_page):
    page = used_page
    control(page, "band").select_option("range")
    for name, value in {"start": "9 MHz", "stop": "12 MHz", "points": "5"}.items():
        control(page, f"frequency.{name}").fill(value)
    compute(page)
    expect(page.locator("#z-in")).to_have_text(WORKED_ANSWER)
    assert plotted(page, "vswr")[0]["x"] == [9, 9.75, 10.5, 11.25, 12]
    page.click("#values summary")
    expect(page.locator("#value-table tbody tr")).to_have_count(5)


EVERY_FIELD = [
    {
        "antenna": {
            "length": 0.9412345678901,
            "spacing": "1 1/2 in",
            "radius": "2 mm",
            "other_radius": 0.003,
            "elements": [
                {"position": -0.4, "length": "0.49 wl", "radius": "3 mm"},
                {"position": "35 cm", "length": 0.915, "diameter": "8 AWG"},
            ],
            "fold": "Fed-Back",
            "material": 3.1e7,
            "line_permittivity": 1.3,
            "short_distance": 0.8,
            "ground": {
                "height": 3,
                "permittivity": 12,
                "conductivity": 0.004,
                "polarization": "vertical",
            },
        },
        "frequency": [146e6, "144 MHz", 144.5e6],
        "design_frequency": 145e6,
        "reference_impedance": 112.5,
        "method": "corrected",
        "solver": {"segments": 21, "element_segments": 11},
        "pattern": True,
        "compare": True,
    },
    {
        "antenna": LOOP | {"ends": "round", "ground": {"height": "2 m", "type": "perfect"}},
        "frequency": {"start": 140e6, "stop": "150 MHz", "points": 31},
        "method": "corrected",
        "solver": {"sweep": "direct"},
        "gain": True,
    },
    {
        "antenna": LOOP | {"conductors": 3, "medium_permittivity": 1.05},
        "frequency": "146 MHz",
        "design_frequency": "1 GHz",
        "currents": True,
    },
    {
        "antenna": LOOP | {"other_diameter": "8 mm"},
        "frequency": "146 MHz",
        "reference_impedance": 400,
        "tune": {
            "goal": "match",
            "vary": ["length", "other_radius"],
            "bounds": {"length": {"min": 0.85}, "other_radius": {"min": "2 mm", "max": 0.009}},
        },
    },
]


def test_requests_and_results_lose_nothing_in_the_form(used_page, lab):
    page = used_page
    client = lab.client(page.evaluate("localStorage['foldipole.key']"))
    for index, request in enumerate(EVERY_FIELD):
        response = client.post("/v1/jobs?wait=100", json=request)
        assert response.json().get("status") == "succeeded", response.text
        job = response.json()
        result = job["result"]

        drop(page, f"{index}.json", json.dumps(request).encode())
        expect(page.locator("#file-report")).to_contain_text(f"{index}.json is now in the form")
        assert stored(client, form_request(page)) == result

        zref = result["reference_impedance_ohm"]
        for link in (f"result={result['id']}&zref={zref:g}", f"job={job['id']}"):
            page.select_option("#preset", WORKED_EXAMPLE)
            page.goto(f"/#{link}")
            expect(control(page, "antenna.length")).not_to_have_value("λ/2.2")
            settled(page)
            expect(page.locator("#stale")).to_be_hidden()
            again = stored(client, form_request(page))
            assert (again["antenna"], again["reference_impedance_ohm"]) == (result["antenna"], zref)
            assert again["id"] == result["id"] or "tune" in request
            assert form_request(page).get("solver") == request.get("solver")


def test_a_slow_band_waits_to_be_asked_for(used_page):
    page = used_page
    control(page, "antenna.spacing").fill("0.001 wl")
    control(page, "antenna.thickness").fill("0.00001 wl")
    control(page, "solver.segments").fill("701")
    control(page, "solver.sweep").select_option("direct")
    compute(page)
    expect(page.locator("#smith-plot")).to_be_visible()
    press(page, "Plot the band")
    press(page, "Cancel")
    expect(page.locator("#band-offer")).to_contain_text("The job was cancelled")
    expect(page.locator("#z-in")).to_be_visible()


def test_a_colleague_opens_a_result_link_through_signing_in(page, browser, lab):
    control(page, "reference_impedance").fill("200")
    control(page, "label").fill("private note")
    compute(page)
    link, vswr = page.url, page.inner_text("#vswr")
    assert re.fullmatch(rf"{lab.url}/#result=[0-9a-f]{{32}}&zref=200", link)

    page.reload()
    expect(page.locator("#z-in")).to_have_text(WORKED_ANSWER)
    expect(control(page, "antenna.length")).to_have_value("λ/2.2")

    with web.watched_page(browser, lab.url) as other:
        other.goto(link)
        other.get_by_label("API key").fill(lab.add_user())
        press(other, "Sign in")
        expect(other.locator("#z-in")).to_have_text(WORKED_ANSWER)
        expect(other.locator("#vswr")).to_have_text(vswr)
        expect(control(other, "antenna.length")).to_have_value("13.627")
        expect(control(other, "label")).to_have_value("")

        other.goto(f"/#result={'0' * 32}")
        expect(other.locator("#failure")).to_contain_text("no result with this id")
        expect(other.locator("#answer")).to_be_hidden()


def test_the_keyboard_alone_signs_in_computes_and_tunes(browser, lab, key):
    def tab_to(target, keys="Tab"):
        for _ in range(30):
            page.keyboard.press(keys)
            if target.evaluate("node => node === document.activeElement"):
                return
        pytest.fail(f"Tab never reached {target}")

    with web.watched_page(browser, lab.url) as page:
        page.goto("/")
        expect(page.get_by_label("API key")).to_be_focused()
        page.keyboard.type(f"{key}\n")
        expect(page.locator("#design")).to_be_visible()
        tab_to(page.locator("#example"))
        page.keyboard.press("Enter")
        tab_to(page.locator("#settings summary"), "Shift+Tab")
        page.keyboard.press("Enter")
        tab_to(page.locator("#reference"))
        page.keyboard.type("75 ohm\n")
        expect(page.locator("#headline")).to_contain_text("VSWR on 75 Ω")
        tab_to(page.locator("[data-goal=resonance]"))
        page.keyboard.press("Space")
        expect(page.locator("#tuned")).to_be_visible()
        unnamed = page.evaluate(
            """[...document.querySelectorAll("input:not([hidden]), select, textarea")]
               .filter((one) => !one.labels.length && !one.ariaLabel).map((one) => one.outerHTML)"""
        )
        assert unnamed == []


def test_no_view_scrolls_sideways_on_a_phone(browser, lab, key):
    with web.signed_in(browser, lab.url, key, web.PHONE) as page:
        page.select_option("#preset", YAGI)
        control(page, "label").fill("W" * 120)
        control(page, "method").select_option("corrected")
        control(page, "tune.goal").select_option("resonance")
        control(page, "compare").check()
        compute(page)
        expect(page.locator("#z-in")).to_be_in_viewport()
        press(page, "Pin to compare")
        press(page, "Save…")
        press(page, "Save")
        expect(page.locator("#saved")).to_be_visible()
        page.click("#values summary")
        assert not web.scrolls_sideways(page)
        for view, rows in (("My jobs", "#jobs"), ("Search", "#found"), ("Library", "#designs")):
            page.get_by_role("link", name=view, exact=True).click()
            expect(page.locator(f"{rows} tbody tr").first).to_be_visible()
            assert not web.scrolls_sideways(page)
