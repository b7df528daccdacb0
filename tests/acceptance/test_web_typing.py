"""Typing on the web page: units beside the fields, the words of its messages, and reloading."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from playwright.sync_api import expect

from foldipole_models.schema import units
from support import browser as web
from support.browser import YAGI, control, fill, form_request, load, press
from support.fields import planned_antenna

browser, key, page = web.browser, web.key, web.page
kept_page, used_page = web.kept_page, web.used_page

_IN_WORDS = "text => import('./static/js/wording.js').then(({inWords}) => inWords(text))"
_SHOWN = "node => node.value + ' ' + node.nextElementSibling.value"


def test_an_si_number_keeps_its_meaning_and_shows_a_builders_digits(used_page):
    page = used_page

    @settings(max_examples=15)
    @given(st.floats(1e-6, 1e11).map(units.tidy), st.sampled_from([float, repr]))
    def check(value, written):
        load(page, {"antenna": {"length": written(value)}, "frequency": written(value)})
        request = form_request(page)
        assert units.parse_length(request["antenna"]["length"]).value == value
        assert units.parse_frequency(request["frequency"]) == value
        length, frequency = (
            page.locator(one).evaluate(_SHOWN) for one in ("#length", "#frequency")
        )
        assert units.parse_length(length).value == pytest.approx(value, rel=5e-4)
        assert len(re.sub(r"\D", "", length).strip("0")) <= 5
        assert units.parse_frequency(frequency) == pytest.approx(value, rel=1e-9)

    check()


def test_pasted_rows_fill_the_table_of_elements(used_page):
    page = used_page

    def paste(rows):
        page.evaluate("text => navigator.clipboard.writeText(text)", rows)
        page.get_by_label("Element 1 position").press("ControlOrMeta+v")

    page.select_option("#preset", YAGI)
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    paste(
        "Element\tPosition (cm)\tLength (mm)\tDiameter (mm)\r\n"
        "Reflector\t0\t1020\t6\r\nDriven\t40\t940\t6\r\nDirector\t75,05\t915\t6\r\n"
    )
    expect(page.locator("#file-report")).to_contain_text("gave 2 elements")
    expect(page.locator("#drawing")).to_contain_text("boom 750.5 mm")
    paste("-450\t1020\t6\n400\t915\t6\n")
    expect(page.locator("#drawing")).to_contain_text("boom 850 mm")

    page.get_by_label("Element 2 length").fill("-1")
    expect(page.get_by_label("Element 2 length")).to_have_accessible_description(
        re.compile("greater than zero")
    )
    page.get_by_label("Element 2 removal").click()
    page.get_by_label("Element 1 position").fill("-400")
    assert planned_antenna(form_request(page)).elements[0].position == -0.4


def test_messages_use_the_labels(used_page):
    page = used_page
    for message, shown in {
        "Raise antenna.ground.height.": "Raise “Height”.",
        "(tune.bounds.length)": "(“Vary length”)",
        "tune.bounds.spacing.max or solver.segments": "“Greatest spacing” or “Segments”",
        "feed[0].velocity_factor, antenna.mast.radius": "“Stage 1 velocity factor”, “Mast radius”",
        "give its velocity_factor": "give its “Velocity factor”",
        "full_wire cannot read antenna.nec": "full_wire cannot read antenna.nec",
    }.items():
        assert page.evaluate(_IN_WORDS, message) == shown


def test_a_reload_keeps_what_was_typed_but_not_for_the_next_user(page, lab):
    page.select_option("#preset", YAGI)
    fill(page, {"antenna.length": "37½ i", "label": "secret"})
    page.get_by_label("Element 2 length").fill("912.3456")
    page.locator("#design").get_by_label("Unit of spacing").select_option("cm")
    control(page, "feed.auto")
    press(page, "Add a stage")
    page.get_by_label("Stage 1 length").fill("680")
    before = form_request(page)
    page.reload()
    expect(control(page, "antenna.length")).to_have_value("37½ i")
    assert form_request(page) == before
    assert (before["antenna"]["spacing"], before["feed"][0]["length"]) == ("40 cm", "680 mm")

    press(page, "Sign out")
    page.get_by_label("API key").fill(lab.add_user())
    assert page.evaluate("sessionStorage.length") == 0
    press(page, "Sign in")
    expect(page.locator("#go")).to_have_text("Design")
    assert "label" not in form_request(page)


def test_an_answer_comes_into_view_from_far_down_the_form(used_page):
    page = used_page
    web.compute(page)
    page.evaluate("scrollTo(0, 300)")
    page.evaluate("document.getElementById('go').click()")
    web.settled(page)
    expect(page.locator("#headline")).to_be_in_viewport(ratio=1)


def test_sizes_are_typed_as_builders_write_them(used_page):
    texts = {"length": "37½ in", "spacing": "2,5 cm", "thickness": "16 SWG", "material": "Cu"}
    fill(used_page, {f"antenna.{name}": text for name, text in texts.items()})
    fill(used_page, {"frequency": "145,5", "reference_impedance": "50R"})
    web.compute(used_page)
    for words in ("at 145.5 MHz", "on 50 Ω", "952.5 mm · spacing 25 mm · ⌀ 1.626 mm · copper"):
        expect(used_page.locator("#headline")).to_contain_text(words)
