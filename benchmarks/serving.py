"""Starting up, and a class of thirty on one server."""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

import psutil
from playwright.sync_api import expect, sync_playwright

import engine
from benchmarks.timing import heading, medians, row
from explorer.workspace import samples
from tests.browser.driver import App, Server, launch

STUDENTS = 30
PAPER = engine.decompose(samples.load_sample("paper"))


def launch_to_click(browser: Any, env: dict[str, str] | None = None) -> float:
    app, start = App(browser), time.perf_counter()
    with Server.panel(env=env) as server:
        app.page.goto(server.url)
        app.ready()
        app.select(PAPER[3])
        elapsed = time.perf_counter() - start
        app.close()
    return elapsed


def starting(browser: Any) -> None:
    heading("Starting", "Ours", "Importing the library alone", "Ratio", "Target")

    def python(*arguments: Any) -> None:
        subprocess.run([sys.executable, *arguments], check=True, capture_output=True)

    command = Path(sys.executable).with_name("bipath"), "diagram", samples.FOLDER / "paper.json"
    ours, peer = medians(partial(python, *command), partial(python, "-c", "import numpy"))
    row(
        "`bipath diagram` on the paper's example",
        f"{ours:.2f} s",
        f"numpy: {peer:.2f} s",
        f"{ours / peer:.1f}",
        "≤ 1.5 s",
    )
    (peer,) = medians(partial(python, "-c", "import panel"), runs=3)
    ours = sorted(launch_to_click(browser) for _ in range(3))[1]
    row(
        "`panel serve explorer` to a lit cycle",
        f"{ours:.1f} s",
        f"panel: {peer:.1f} s",
        f"{ours / peer:.1f}",
        "≤ 6 s",
    )
    with tempfile.TemporaryDirectory() as empty:
        ours = launch_to_click(browser, {"NUMBA_CACHE_DIR": empty, "PYTHONPYCACHEPREFIX": empty})
    row("The same with no bytecode and no compiled kernels", f"{ours:.1f} s", "", "", "≤ 15 s")


def lecture(browser: Any, server: Server) -> tuple[int, int]:
    """Everyone opens the page and stays. Every third opens the terrain; each selects an interval of their own."""
    apps, wanted = [App(browser, server.url) for _ in range(STUDENTS)], []
    terrain = engine.decompose(samples.load_sample("terrain"))
    for number, app in enumerate(apps):
        if number % 3 == 0:
            app.sample("terrain")
        firsts = {i.point: i for i in reversed((PAPER if number % 3 else terrain).in_degree(1))}
        wanted.append([*firsts.values()][number % len(firsts)])
        app.select(wanted[-1])
    for app, interval in zip(apps, wanted, strict=True):
        expect(app.details.locator(".label")).to_have_text(interval.label)
    peak, errors = psutil.Process(server.process.pid).memory_info().rss, sum(len(app.errors) for app in apps)
    for app in apps:
        app.close()
    return peak, errors + server.output().count("Traceback")


def classroom(browser: Any) -> None:
    heading(
        f"{STUDENTS} connections",
        "Errors",
        "Server memory with all connected",
        "After they left",
    )
    with Server.panel("--unused-session-lifetime", "5000", "--check-unused-sessions", "1000") as server:
        process = psutil.Process(server.process.pid)
        app = App(browser, server.url)
        app.sample("terrain")
        app.select(engine.decompose(samples.load_sample("terrain")).in_degree(1)[0])
        app.close()
        time.sleep(20)
        row("After one visitor", "", "", f"{process.memory_info().rss / 1e6:.0f} MB")
        for name in ("First class", "Second class", "Third class"):
            peak, errors = lecture(browser, server)
            time.sleep(20)
            row(
                name,
                errors,
                f"{peak / 1e6:.0f} MB",
                f"{process.memory_info().rss / 1e6:.0f} MB",
            )


def run() -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        starting(browser)
        classroom(browser)
