import os

import pytest
from playwright.sync_api import Error, sync_playwright

from tests.browser.driver import App, Server, launch


@pytest.fixture(scope="package")
def browser():
    with sync_playwright() as playwright:
        try:
            yield launch(playwright)
        except Error as error:
            if os.environ.get("CI") == "true":
                raise
            pytest.skip(f"No Chromium. Install it, or run: playwright install chromium ({str(error)[:60]})")


@pytest.fixture(scope="package")
def server(browser):
    with Server.panel() as running:
        yield running


@pytest.fixture
def visit(browser):
    """Opens pages. Each must end without a script error and without having asked another host for anything."""
    apps = []

    def visit(url, **settings):
        apps.append(App(browser, url, **settings))
        return apps[-1]

    yield visit
    for app in apps:
        app.close()
        assert [error for error in app.errors if "ERR_CONNECTION_" not in error] == []  # after a server has stopped
        assert [
            url for url in app.requests if not url.startswith(("http://localhost:", "blob:", "data:", "file:"))
        ] == []


@pytest.fixture
def app(server, visit):
    logged = len(server.output())
    yield visit(server.url)
    assert "Traceback" not in server.output()[logged:]
