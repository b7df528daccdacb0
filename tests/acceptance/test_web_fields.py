"""Every field of the antenna has a control on the page."""

from typing import get_args

from foldipole_formats.names import EXPORT_FORMATS
from foldipole_models.results.antenna_document import antenna_document
from foldipole_physics.method_names import MethodChoice, MethodName
from support import browser as web
from support.browser import form_request, load
from support.fields import INPUTS, changed_request, planned_antenna

browser, kept_page, used_page = web.browser, web.kept_page, web.used_page


def test_every_field_survives_the_form(used_page):
    page = used_page
    for name in INPUTS:
        request = changed_request(name)
        antenna = planned_antenna(request)
        for given in (request["antenna"], antenna_document(antenna)):
            load(page, request | {"antenna": given})
            assert planned_antenna(form_request(page)) == antenna, name


def test_the_page_offers_every_method_and_format(used_page):
    page = used_page

    def values(selector, attribute):
        return {node.get_attribute(attribute) for node in page.locator(selector).all()}

    assert values("#method option", "value") == {"", *get_args(MethodChoice)}
    assert {"any", *get_args(MethodName)} == set(
        page.locator("#find-method option").all_text_contents()
    )
    assert values("[data-format]", "data-format") >= set(EXPORT_FORMATS)
