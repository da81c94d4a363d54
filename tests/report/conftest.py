import os
import sys
from datetime import date
from functools import cache
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright
from support import edit, example, store, study

from riskloom.report.page import write_report
from riskloom.store.results import Results

sys.path.insert(0, str(Path(__file__).parent))
import awkward
import chromium


@pytest.fixture(scope="module")
def browser():
    """Playwright keeps an event loop running in this thread, so it must be gone before other tests start."""
    if not chromium.installed():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("there is no Chromium on PATH")
    with sync_playwright() as playwright:
        yield chromium.launch(playwright)


@cache
def report_of(folder, version):
    with Results(folder) as results:
        return write_report(results.version(version))


@pytest.fixture
def opened(browser):
    """Opens a study's report. The test fails if the page logs anything, opens a dialog or asks for any address."""
    complaints, pages = [], []

    def open_report(folder, version=None, **options):
        address = report_of(folder, version).as_uri()
        page = browser.new_page(viewport={"width": 1300, "height": 900}, **options)
        page.set_default_timeout(30_000)
        pages.append(page)
        for event in ("console", "pageerror"):
            page.on(event, lambda message: complaints.append(str(message)))
        page.on("dialog", lambda dialog: (complaints.append(dialog.message), dialog.dismiss()))
        page.on("request", lambda request: request.url == address or complaints.append(request.url))
        page.goto(address)
        return page

    yield open_report
    for page in pages:
        page.close()
    assert complaints == []


@pytest.fixture(scope="session")
def dosing_unit(tmp_path_factory):
    """Two versions: the second is later, and has two more relays."""
    folder = example("dosing-unit", tmp_path_factory.mktemp("report"))
    store(folder, date(2026, 2, 20))
    edit(folder / "parts.csv", "Power,Relay,3", "Power,Relay,5")
    store(folder)
    return folder


@pytest.fixture(scope="session")
def awkward_study(tmp_path_factory):
    folder = study(tmp_path_factory.mktemp("awkward"), awkward.TOML, **awkward.sheets())
    store(folder)
    return folder
