"""The lab's library on the web page."""

from playwright.sync_api import expect

from support import browser as web
from support.browser import compute, control, drop, load, press, settled
from support.files import sample

browser, key, page = web.browser, web.key, web.page

NAME, NOTE = "<b>Roof</b> loop", "Built of <i>rod</i>"
BUILT = {
    "antenna": {"length": "950 mm", "spacing": "25 mm", "diameter": "6 mm"},
    "frequency": "146 MHz",
    "method": "full_wire",
    "feed": [{"type": "transformer", "ratio": 4}],
}


def find(page, **texts):
    page.get_by_role("link", name="Library", exact=True).click()
    for name, text in texts.items():
        page.fill(f"#library [name={name}]", text)
    press(page, "Find")
    return page.locator("#designs tbody tr")


def test_a_saved_design_is_found_and_copied_and_only_its_owner_changes_it(page, browser, lab):
    owner = page.inner_text("#user-name")
    load(page, BUILT)
    compute(page)
    drop(page, "built.s1p", sample("through_balun.s1p"))
    expect(page.locator("#trim")).to_be_visible()
    press(page, "Save…")
    page.fill("#saving-name", NAME)
    page.fill("#saving-note", NOTE)
    press(page, "Save")
    expect(page.locator("#saved")).to_contain_text(NAME)

    with web.signed_in(browser, lab.url, lab.add_user(), preset=None) as other:
        find(other, owner=owner, until="2001-01-01")
        expect(other.locator("#designs")).to_contain_text("No design matches")
        other.click("#library summary")
        found = find(other, until="", name="roof", length_min="940", length_max="960")
        expect(found).to_contain_text(NOTE)
        expect(found.get_by_role("button")).to_have_count(0)
        found.get_by_role("link", name=NAME).click()
        expect(other.locator("#trim")).to_contain_text("Shorten the loop by 15 mm")
        settled(other)
        other.reload()
        expect(other.locator("#trim")).to_contain_text("Shorten the loop by 15 mm")
        expect(other.locator("#z-feed")).to_have_text(page.inner_text("#z-feed"))
        expect(other.locator("#original")).to_contain_text(NOTE)
        other.select_option("#preset", index=0)
        expect(other.locator("#original")).to_be_hidden()

    control(page, "antenna.length").fill("935")
    compute(page)
    press(page, "Save…")
    page.fill("#saving-name", NAME)
    press(page, "Save")
    press(page, "Replace it")
    expect(page.locator("#saved")).to_be_visible()
    found = find(page, owner=owner)
    expect(found).to_contain_text("length 935 mm")
    expect(found).to_contain_text("measured")

    press(page, "Edit")
    page.fill("#saving-name", "Trimmed")
    page.uncheck("#saving [name=keep]")
    press(page, "Save")
    expect(found).to_contain_text("Trimmed")
    expect(found).not_to_contain_text("measured")
    page.once("dialog", lambda question: question.accept())
    press(page, "Delete")
    expect(page.locator("#designs")).to_contain_text("No design matches")
