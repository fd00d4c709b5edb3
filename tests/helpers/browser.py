"""A real browser, for the tests of the report and of the local page."""

import shutil
from contextlib import contextmanager

import pytest
from helpers.needs import program

QUIET = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
]


@contextmanager
def chromium():
    api = pytest.importorskip("playwright.sync_api")
    with api.sync_playwright() as playwright:
        # The same engine without a browser's own windows, which cost much time in each test.
        browser = shutil.which("chromium-headless-shell") or program("chromium")
        yield playwright.chromium.launch(executable_path=browser, args=QUIET)
