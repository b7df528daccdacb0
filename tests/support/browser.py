"""Headless Chromium on the web page. A test fails if its page breaks the content security
policy, logs an error or asks another origin for anything."""

from contextlib import contextmanager

import pytest
from playwright.sync_api import expect, sync_playwright

from support.system import require_program

LAPTOP = {"viewport": {"width": 1366, "height": 768}}
PHONE = {"viewport": {"width": 360, "height": 740}, "has_touch": True, "is_mobile": True}

# Chromium takes this name for 127.0.0.1, without the trust that it gives to loopback addresses.
PLAIN_HOST = "lab.test"

WORKED_EXAMPLE, WORKED_ANSWER = "Worked example, 10 MHz", "269.61 − j87.18 Ω"
YAGI = "2 m Yagi, 4 elements"

_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP {PLAIN_HOST} 127.0.0.1, MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
]
_PATIENCE_MS = 60_000
_REPORT_VIOLATIONS = """addEventListener("securitypolicyviolation", (event) =>
    console.error(`policy violation: ${event.violatedDirective} ${event.sourceFile}`))"""
_WRITE = "request => import('./static/js/form.js').then((form) => form.writeRequest(request))"
_DROP = """([name, bytes]) => {
    const dataTransfer = new DataTransfer();
    dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
    document.body.dispatchEvent(new DragEvent("drop", {dataTransfer, bubbles: true}));
}"""


@contextmanager
def chromium():
    path = require_program("chromium", "chromium-browser", "google-chrome")
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=path, args=_FLAGS)
        try:
            yield browser
        finally:
            browser.close()


@contextmanager
def watched_page(browser, origin, device=LAPTOP):
    """A page in a browser profile of its own."""
    complaints = []

    def on_console(message):
        # Chromium logs each refusal of the API's, and each request to a service that is down.
        refused = "Failed to load resource" in message.text and "/v1/" in message.location["url"]
        if message.type == "error" and not refused and "CONNECTION_REFUSED" not in message.text:
            complaints.append(f"{message.text} at {message.location['url']}")

    def on_request(request):
        if not request.url.removeprefix("blob:").startswith((f"{origin}/", "data:")):
            complaints.append(f"request to {request.url}")

    with browser.new_context(base_url=origin, **device) as context:
        context.set_default_timeout(_PATIENCE_MS)
        context.add_init_script(_REPORT_VIOLATIONS)
        context.on("console", on_console)
        context.on("weberror", lambda error: complaints.append(error.error.stack))
        context.on("request", on_request)
        yield context.new_page()
    assert not complaints, complaints


@contextmanager
def signed_in(browser, origin, key, device=LAPTOP, preset=WORKED_EXAMPLE):
    with watched_page(browser, origin, device) as page:
        page.goto(f"/#key={key}")
        expect(page.locator("#design")).to_be_visible()
        if preset:
            page.select_option("#preset", preset)
        yield page


def form_request(page):
    """The request that the form would send."""
    return page.evaluate("import('./static/js/form.js').then((form) => form.readRequest())")


def control(page, name):
    """With its fold open."""
    found = page.locator(f'#design [name="{name}"]')
    found.evaluate("node => node.closest('details')?.setAttribute('open', '')")
    return found


def fill(page, texts):
    for name, text in texts.items():
        control(page, name).fill(text)


def load(page, request):
    page.evaluate(_WRITE, request)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def settled(page):
    """Wait for the whole answer, plots included."""
    expect(page.locator("#output")).to_have_attribute("aria-busy", "false")


def compute(page, button="Compute"):
    press(page, button)
    settled(page)


def drop(page, name, content):
    page.evaluate(_DROP, [name, list(content)])


def plotted(page, plot):
    """The traces of a plot, as Plotly holds them."""
    return page.evaluate("id => document.getElementById(id).data", f"{plot}-plot")


def scrolls_sideways(page):
    width = page.viewport_size["width"]
    return page.evaluate("document.documentElement.scrollWidth") > width


# Playwright's event loop would get in the way of other modules' tests, so it ends with each one.
@pytest.fixture(scope="module")
def browser():
    with chromium() as running:
        yield running


@pytest.fixture(scope="module")
def kept_page(browser, lab):
    with signed_in(browser, lab.url, lab.add_user()) as opened:
        yield opened


@pytest.fixture
def used_page(kept_page):
    """On the worked example, in a page that the module shares, for Plotly takes seconds to load.
    It is for tests that leave nothing behind but the form and an answer."""
    kept_page.select_option("#preset", WORKED_EXAMPLE)
    return kept_page


@pytest.fixture
def key(lab):
    return lab.add_user()


@pytest.fixture
def page(browser, lab, key):
    """Signed in as a new user, on the worked example."""
    with signed_in(browser, lab.url, key) as opened:
        yield opened
