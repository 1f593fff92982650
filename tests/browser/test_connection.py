"""A server that stops, a page that closes, and a proxy in between."""

import asyncio
import json
import time
import urllib.request
from concurrent.futures import ThreadPoolExecutor

import psutil
from playwright.sync_api import expect
from tornado import httpclient, websocket

import engine
import explorer
from tests.browser.driver import TIMEOUT, Server


def forgive_failed_requests(app):
    app.errors = [error for error in app.errors if "WebSocket" not in error]


def view_of(app):
    ranges = app.page.evaluate(
        "['x_range', 'y_range'].map((own) => viewOf('upper-complex').model[own]).map((own) => own.start + own.end)"
    )
    return app.steps(), app.details.locator(".label").all_inner_texts(), [round(x, 3) for x in ranges]


SLOW_CYCLES = """
import time
from explorer.payloads import chains
quick = chains.with_chains
chains.with_chains = lambda *given: time.sleep(0.3) or quick(*given)
"""


def test_the_page_comes_back_by_itself_to_the_same_view(visit, tmp_path):
    with Server.panel() as server:
        app, untouched = visit(server.url), visit(server.url)
        app.tool("Vertex")
        app.changing(lambda: app.click("upper-complex", -1.6, 1))
        for page in (app, untouched):
            page.select(engine.decompose(explorer.load_sample("paper"))[4])
            page.button("Pin").click()
            expect(page.button("Unpin")).to_be_visible()
            page.tab("Table")
            page.page.mouse.move(*page.pixel("upper-complex", 0, 0))
            page.page.mouse.wheel(0, -200)
            page.painted()
    lost = app.page.locator(".lost")
    expect(lost).to_contain_text("come back by itself")
    for control in (app.button("Draw"), app.button("Save"), app.label("Sample"), app.button("Unpin")):
        expect(control).to_be_disabled()
    work = engine.from_dict(json.loads(app.download(app.button("Download my work").click).read_text()))
    assert len(work) == len(explorer.load_sample("paper")) + 1
    app.label("Lower step").fill("3")
    app.painted()
    views = view_of(app), view_of(untouched)

    (tmp_path / "slow.py").write_text(SLOW_CYCLES)  # so that they come after the camera is back
    with Server.panel("--setup", tmp_path / "slow.py", port=server.port):
        for page, view in zip((app, untouched), views, strict=True):
            expect(page.page.locator(".lost")).to_be_hidden(timeout=TIMEOUT)
            expect(page.button("Unpin")).to_be_enabled(timeout=TIMEOUT)
            expect(page.page.get_by_role("tab", name="Table")).to_have_attribute("aria-selected", "true")
            expect(page.details.locator("footer")).to_contain_text("not unique")
            page.painted()
            assert view_of(page) == view
        assert len(app.rows("upper-complex", "marks")) == len(untouched.rows("upper-complex", "marks")) + 1
        for page in (app, untouched):
            page.close()
            forgive_failed_requests(page)


def test_the_work_of_a_closed_page_stops(server, visit, tmp_path):
    app, process = visit(server.url), psutil.Process(server.process.pid)
    (tmp_path / "a.csv").write_text(f"simplex,upper,lower\n{' '.join(map(str, range(22)))},1,1")
    idle = {thread.id for thread in process.threads()}
    app.page.locator("input[type=file]").set_input_files(tmp_path / "a.csv")
    app.button("Repair and open").click()
    expect(app.page.locator(".busy")).to_contain_text("Adding the missing faces")
    working = {thread.id for thread in process.threads()} - idle
    app.close()
    deadline = time.monotonic() + 10  # the work takes a minute, and Bokeh's own notice at least 15 s
    while working <= {thread.id for thread in process.threads()}:
        assert time.monotonic() < deadline
        time.sleep(0.05)


def test_an_allowed_origin_connects_through_a_proxy_and_no_other_does(browser):
    def connects(origin):
        page = urllib.request.urlopen(server.url).read().decode()
        token = page.split('"token":"')[1].split('"')[0]
        request = httpclient.HTTPRequest(f"ws://localhost:{server.port}/ws", headers={"Origin": origin})

        async def connect():
            try:
                (await websocket.websocket_connect(request, subprotocols=["bokeh", token])).close()
            except httpclient.HTTPClientError:
                return False
            return True

        with ThreadPoolExecutor(1) as pool:  # Playwright has this thread's event loop
            return pool.submit(asyncio.run, connect()).result()

    with Server.bipath("--allow-origin", "lab.example.org") as server:
        allowed = ["https://lab.example.org", "http://lab.example.org", f"http://lab.example.org:{server.port}"]
        assert [connects(origin) for origin in (*allowed, "https://other.example.org")] == [True] * 3 + [False]


def test_without_the_server_no_tab_speaks_of_an_earlier_sample(visit):
    with Server.panel() as server:
        app = visit(server.url)
        pane = app.page.locator(".tab-body")
        for tab, part in (("Edit", "table"), ("Algorithm", ".bars")):
            app.tab(tab)
            expect(pane.locator(part).first).to_be_visible()
        app.tab("Table")
        app.sample("torus")
    expect(app.page.locator(".lost")).to_be_visible()
    for tab in ("Edit", "Algorithm"):
        app.tab(tab)
        expect(pane).to_have_text("This tab needs Python, which is not answering.")
    app.tab("Table")
    expect(pane).to_contain_text("⟨1,1̂⟩")
    app.close()
    forgive_failed_requests(app)
