"""Starting up."""

import subprocess
import sys
import tempfile
import time
from functools import partial
from pathlib import Path
from typing import Any

from playwright.sync_api import sync_playwright

import engine
from benchmarks.timing import heading, medians, row
from explorer.workspace import samples
from tests.browser.driver import App, Server, launch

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


def run() -> None:
    with sync_playwright() as playwright:
        browser = launch(playwright)
        starting(browser)
