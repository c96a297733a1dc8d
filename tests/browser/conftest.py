from pathlib import Path

import pytest

from browser.chromium import chromium
from helpers import cli


@pytest.fixture(scope="session")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def open_report(browser):
    """Checks files and opens their report, which must request nothing and log nothing."""
    pages, complaints = [], []

    def open_report(*arguments, width=1280, **options):
        cli("check", "--jobs=1", "--report=html=report.html", *arguments)
        address = Path("report.html").absolute().as_uri()
        page = browser.new_page(viewport={"width": width, "height": 900}, **options)
        pages.append(page)
        page.on("request", lambda sent: sent.url == address or complaints.append(sent.url))
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", lambda error: complaints.append(str(error)))
        page.goto(address)
        return page

    yield open_report
    for page in pages:
        page.close()
    assert complaints == []
