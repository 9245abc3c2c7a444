import os
import shutil

import pytest


def _lacking(reason):
    if os.environ.get("RELAYLINT_REQUIRE_TOOLS"):
        pytest.fail(f"{reason}, and RELAYLINT_REQUIRE_TOOLS is set")
    pytest.skip(reason)


@pytest.fixture(scope="module")
def chromium():
    try:
        from playwright.sync_api import sync_playwright
    except ImportError:
        _lacking("playwright is not installed")
    path = shutil.which("chromium") or shutil.which("chromium-browser")
    if not path:
        _lacking("chromium is not on PATH")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=path) as app:
        yield app


@pytest.fixture
def browse(chromium, tmp_path):
    """Opens HTML from a file. The test fails on any console message, script error or request."""
    complaints, pages = [], []

    def open_page(html, anchor="", **options):
        path = tmp_path / f"page{len(pages)}.html"
        path.write_bytes(html)
        page = chromium.new_page(**options)
        pages.append(page)
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on("request", lambda sent: sent.url == path.as_uri() or complaints.append(sent.url))
        page.goto(path.as_uri() + anchor)
        return page

    yield open_page
    for page in pages:
        page.close()
    assert complaints == []
