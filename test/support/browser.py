"""A real headless Chromium, for tests of the console."""

import contextlib
import shutil

from playwright.sync_api import expect, sync_playwright
from support.tools import needs

LAPTOP = {"width": 1366, "height": 768}
PHONE = {"width": 390, "height": 844}

_PATIENCE_MS = 60_000  # only a failing test waits this long
_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-gpu",
    "--disable-quic",
    "--disable-sync",
    "--no-first-run",
]


@contextlib.contextmanager
def chromium():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None) or needs("chromium", "chromium")
    expect.set_options(timeout=_PATIENCE_MS)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=_OFFLINE)
        with contextlib.closing(browser):
            yield browser


@contextlib.contextmanager
def visit(browser, url, size=LAPTOP):
    """The page at `url`. A script error, or a request to anywhere else, fails the test."""
    errors, requests = [], []
    with contextlib.closing(browser.new_context(viewport=size)) as context:
        context.set_default_timeout(_PATIENCE_MS)
        page = context.new_page()
        page.on("pageerror", lambda error: errors.append(error))
        page.on("request", lambda request: requests.append(request.url))
        page.goto(url)
        yield page
    assert not errors
    assert all(each.removeprefix("blob:").startswith(url) for each in requests)
