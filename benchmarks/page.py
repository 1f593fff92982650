"""The app in Chromium, from real mouse and key events to the repaint."""

import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import expect, sync_playwright

import engine
from benchmarks import workloads
from benchmarks.timing import heading, milliseconds, row
from explorer.workspace import samples
from tests.browser.driver import App, Server, launch

RUNS = 15
_LIT = "['lit-edges', 'lit-marks'].map((layer) => layerOf('upper-complex', layer).cell).join()"
_DRAWN = "[layerOf('diagram', 'marks').x.length, layerOf('diagram', 'texts').text].join()"


def timed(app: App, event: str, figure: str, shows: str, act: Callable[[], Any]) -> float:
    app.page.evaluate("(given) => timeRepaint(...given)", [event, figure, shows])
    act()
    elapsed = float(app.page.evaluate("timing"))
    app.page.wait_for_timeout(250)
    return elapsed


def ticks(app: App) -> list[float]:
    app.label("Upper step").focus()
    keys = ["ArrowRight", "ArrowLeft"] * RUNS
    return [timed(app, "keydown", "upper-complex", "true", partial(app.page.keyboard.press, key)) for key in keys]


def clicks(app: App, result: engine.Result) -> list[float]:
    """Click points that lie well apart, each time until other cells are lit."""
    on_upper = [i.point for i in result.in_degree(1) if i.region in "UR"]
    points = {(x // 25, y // 25): (x, y) for x, y in on_upper}
    times = []
    for point in [*points.values()][: RUNS + 1]:
        before = app.page.evaluate(f"window.before = {_LIT}")
        shows = f"{_LIT} !== window.before && {_LIT}.length > 1" if before else f"{_LIT}.length > 1"
        times.append(timed(app, "pointerup", "upper-complex", shows, partial(app.click, "diagram", *point)))
        expect(app.details).to_contain_text("not unique", timeout=90_000)
    return times[1:]


def edits(app: App) -> list[float]:
    """Add vertices beside the complex, in degree 0, where each adds a point to the diagram."""
    app.degree(0)
    app.button("Vertex").click()
    box = app.page.locator(".complex.upper .figure").bounding_box()
    times = []
    for k in range(RUNS):
        app.label("Upper step").fill(str(10 * k + 10))
        app.page.wait_for_timeout(250)
        app.page.evaluate(f"window.before = {_DRAWN}")
        place = box["x"] + 15 + 35 * (k % 2), box["y"] + 35 + 16 * k
        shows = f"{_DRAWN} !== window.before"
        times.append(timed(app, "pointerup", "diagram", shows, partial(app.page.mouse.click, *place)))
    return times


def dragging(app: App) -> tuple[int, float]:
    """Circle the first corner for five seconds, so that the complex keeps its size."""
    app.sample("ring")
    for label, value in (("To x", "1.636"), ("To y", "2.05")):
        app.label(label).fill(value)
        app.changing(partial(app.page.keyboard.press, "Enter"))
    expect(app.page.locator(".swatch").first).to_be_visible(timeout=90_000)
    cells = int(app.page.locator(".note").first.inner_text().split()[0].replace(",", ""))
    box = app.page.locator('[data-handle="0 0"]').bounding_box()
    x, y = box["x"] + 11, box["y"] + 11
    app.page.mouse.move(x, y)
    app.page.mouse.down()
    app.page.evaluate("countRedraws()")
    start = time.perf_counter()
    while (elapsed := time.perf_counter() - start) < 5:
        app.page.mouse.move(x + 40 + 40 * np.cos(3 * elapsed), y - 40 - 40 * np.sin(3 * elapsed))
        app.page.wait_for_timeout(15)
    app.page.mouse.up()
    return cells, app.page.evaluate("redraws") / elapsed


def run() -> None:
    heading("In the page", "Cells", "Median", "Target")
    with sync_playwright() as playwright, Server.panel() as server, tempfile.TemporaryDirectory() as folder:
        app = App(launch(playwright), server.url)
        app.page.add_script_tag(path=Path(__file__).with_name("repaint.js"))
        row(
            "Slider tick (the floor: the paper's example)",
            len(samples.scene("paper").source),
            milliseconds(ticks(app)),
            "",
        )

        def opened(load: workloads.Workload) -> engine.BipathFiltration:
            engine.save(f := load.filtration(drawn=True), Path(folder, "data.json"))
            app.open(Path(folder, "data.json"))
            return f

        for cells, target in ((10_000, 33), (100_000, 100)):
            f = opened(workloads.image(cells))
            row(
                "Click to lit cycle",
                f"{len(f):,}",
                milliseconds(clicks(app, engine.decompose(f))),
                "≤ 150 ms",
            )
            row("Slider tick, with a cycle lit", f"{len(f):,}", milliseconds(ticks(app)), f"≤ {target} ms")
        result = engine.decompose(f := opened(workloads.graph(200_000)))
        name = f"Click to lit cycle, among {len(result.in_degree(1)):,} intervals"
        row(name, f"{len(f):,}", milliseconds(clicks(app, result)), "")
        for cells, target in ((220, 150), (10_000, 500)):
            f = opened(workloads.delaunay(cells))
            row("Edit to repainted diagram", f"{len(f):,}", milliseconds(edits(app)), f"≤ {target} ms")
        cells, rate = dragging(app)
        row("Redraws while dragging a bipath", f"{cells:,}", f"{rate:.1f} a second", "≥ 5 a second")
