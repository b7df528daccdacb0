"""Antennas as drawn, the 3D view, and the loop's less usual forms."""

import math

import pytest
from playwright.sync_api import expect

from support import browser as web
from support.browser import compute, control, drop, form_request, press, settled
from support.fields import planned_antenna

browser, key, page = web.browser, web.key, web.page
kept_page, used_page = web.kept_page, web.used_page

# nec2c 1.3 gives 196.60 − j59.68 Ω at the first source.
STACK = b"""CE
GW 1 31 0 -0.475 -0.015 0 0.475 -0.015 0.002
GW 2 31 0 -0.475 0.015 0 0.475 0.015 0.002
GW 3 1 0 -0.475 -0.015 0 -0.475 0.015 0.002
GW 4 1 0 0.475 -0.015 0 0.475 0.015 0.002
GM 4 1 0 0 0 0 0 1.2 0
GE 0
EX 0 1 16 0 1 0
EX 0 5 16 0 1 0
FR 0 3 0 0 144 1
EN
"""
TERMINATED = b"""CE
GW 1 41 0 -7.15 -0.2 0 7.15 -0.2 0.0008
GW 2 41 0 -7.15 0.2 0 7.15 0.2 0.0008
GW 3 1 0 -7.15 -0.2 0 -7.15 0.2 0.0008
GW 4 1 0 7.15 -0.2 0 7.15 0.2 0.0008
GE 0
LD 0 2 21 21 390 2.2e-6 47e-12
EX 0 1 21 0 1 0
FR 0 1 0 0 14 0
EN
"""

_PAINTED = """async (canvas) => {
    await new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve)));
    return canvas.toDataURL();
}"""
_SPREAD = """(wires) => import("./static/js/view/spreading.js").then(({spread}) =>
    spread({wires, sources: [], loads: [], lines: []}))"""


def test_wires_as_drawn_are_solved_reopened_and_found(page, lab, key):
    drop(page, "stack.nec", STACK)
    expect(page.locator("#drawn")).to_contain_text("8 wires, 2 sources")
    for hidden in ("#length", "[data-goal=match]", "#elements"):
        expect(page.locator(hidden)).to_be_hidden()
    compute(page)
    expect(page.locator("#z-in")).to_contain_text("196.6")
    expect(page.locator("#z-source-2")).to_contain_text("195.3")
    expect(page.locator("#currents .legend")).to_contain_text("5.03 mA")
    expect(page.get_by_role("button", name="Sheet to print")).to_be_hidden()
    with page.expect_download() as started:
        press(page, "NEC deck")
    assert started.value.path().read_text().count("\nGW") == 8

    link = page.url
    press(page, "Back to a folded dipole")
    assert form_request(page)["antenna"] == {"diameter": "0.004"}
    page.get_by_role("link", name="My jobs").click()
    expect(page.locator("#jobs")).to_contain_text("full_wire · as drawn: 8 wires")
    page.goto("/#search")
    # The lab is shared with other tests, whose results would fill the first page.
    page.select_option("#search [name=method]", "full_wire")
    page.fill("#search [name=frequency]", "144.37")
    page.press("#search [name=frequency]", "Enter")
    expect(page.locator("#found")).to_contain_text("as drawn: 8 wires")

    page.goto("about:blank")
    page.goto(link)
    expect(page.locator("#z-source-2")).to_contain_text("195.3")
    settled(page)
    expect(page.locator("#stale")).to_be_hidden()
    stored = lab.client(key).post("/v1/results/lookup", json=form_request(page)).json()
    assert stored["id"] in link


def test_a_loop_can_be_kept_as_drawn_and_turned(used_page):
    page = used_page
    drop(page, "terminated.nec", TERMINATED)
    expect(page.locator("#drawing")).to_contain_text("load 390 Ω + 2.2 µH + 47 pF")
    expect(control(page, "antenna.load.inductance")).to_have_value("2.2")
    load = planned_antenna(form_request(page)).load
    assert (load.resistance, load.inductance, load.capacitance) == (390, 2.2e-6, 47e-12)

    page.check("#as-drawn")
    canvas = page.get_by_role("img", name="as drawn: 4 wires, 1 source, 1 load")
    seen = [canvas.evaluate(_PAINTED)]
    for name in ("ArrowLeft", "ArrowDown", "+"):
        canvas.press(name)
        seen.append(canvas.evaluate(_PAINTED))
    canvas.drag_to(canvas, source_position={"x": 90, "y": 90}, target_position={"x": 30, "y": 60})
    seen.append(canvas.evaluate(_PAINTED))
    assert len(set(seen)) == len(seen)
    press(page, "Reset the view")
    assert canvas.evaluate(_PAINTED) == seen[0]

    page.uncheck("#as-drawn")
    expect(control(page, "antenna.length")).to_have_value("14.3")


def test_a_loops_currents_are_solved_only_once_they_are_shown(used_page):
    page = used_page

    def jobs_for_currents():
        return [sent.post_data_json for sent in submitted if sent.post_data_json.get("currents")]

    submitted = []
    page.on("request", lambda sent: "/v1/jobs?" in sent.url and submitted.append(sent))
    control(page, "method").select_option("full_wire")
    control(page, "antenna.apex_angle").fill("123")
    expect(page.locator("#drawing")).to_contain_text("123° between arms")
    compute(page)
    assert jobs_for_currents() == []
    page.click("#currents summary")
    expect(page.get_by_role("img", name="The currents in 3D")).to_be_visible()
    assert [job["frequency"] for job in jobs_for_currents()] == [10e6]


def test_only_close_wires_are_spread(used_page):
    page = used_page

    def wire(x, z):
        return {"start": [x, -5, z], "end": [x, 5, z]}

    reflector = wire(-4, 0)
    assert page.evaluate(_SPREAD, [wire(0, 0), reflector]) is None
    spread = page.evaluate(_SPREAD, [wire(0, -0.005), wire(0, 0.005), reflector])
    fed, unfed, unmoved = spread["scene"]["wires"]
    assert math.dist(fed["end"], unfed["end"]) == pytest.approx(0.01 * spread["factor"])
    assert spread["factor"] > 50
    assert math.dist(fed["start"], fed["end"]) == pytest.approx(10)
    assert unmoved == reflector
