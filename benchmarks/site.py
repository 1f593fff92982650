"""The static site in Chromium, beside an exported page, a bare start of Pyodide with NumPy, and the server."""

import statistics
import sys
import tempfile
from pathlib import Path

import numpy as np
from playwright.sync_api import Browser, sync_playwright

import engine
import explorer
from benchmarks import workloads
from benchmarks.page import edits
from benchmarks.timing import heading, megabytes, milliseconds, row, seconds
from explorer.static_site.building import build
from tests.browser.driver import App, Server, launch

RUNS = 9
_RINGS = {
    "Opening a noisy ring of 150 points": [150],
    "Opening a noisy ring of 500 points": [500],
    "Comparing rings of 150 and 151 points": [150, 151],
}
# Note the time from the start of navigation until each selector first matches, and the frame after that is done.
_STOPWATCH = """
window.when = (selector) => new Promise((resolve) => {
  const look = () => {
    if (!document.getElementById("bipath")?.shadowRoot?.querySelector(selector)) return requestAnimationFrame(look);
    requestAnimationFrame(() => setTimeout(() => resolve(performance.now() / 1000)));
  };
  look();
});
"""
_FIRST_SCREEN = _STOPWATCH + "window.timing = when('.app[data-scene]');"
_READY = _STOPWATCH + "window.timing = when('.python.ready');"
# Pyodide as its manual starts it, compiling its WebAssembly while that streams in, with NumPy fetched meanwhile.
_BARE_WORKER = """
import { loadPyodide } from "./pyodide.js";
import createPyodideModule from "./pyodide.asm.js";
const wheel = fetch("numpy.whl").then((response) => response.arrayBuffer());
const pyodide = await loadPyodide({ indexURL: ".", createPyodideModule });
pyodide.unpackArchive(await wheel, "wheel");
postMessage(pyodide.runPython("import numpy; numpy.__version__"));
"""
_BARE_PAGE = """<!DOCTYPE html><script>
window.timing = new Promise((resolve) => {
  new Worker("bare.js", { type: "module" }).onmessage = () => resolve(performance.now() / 1000);
});
</script>"""


def first_visit(browser: Browser, url: str, script: str) -> float:
    """In a new profile, so that nothing is cached."""
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        page = context.new_page()
        page.add_init_script(script)
        page.goto(url)
        return float(page.evaluate("timing"))


def report(name: str, peer: str, ours: list[float], theirs: list[float]) -> None:
    ratio = statistics.median(ours) / statistics.median(theirs)
    row(name, milliseconds(ours), f"{peer}: {milliseconds(theirs)}", f"{ratio:.1f}")


def compare_visits(browser: Browser, name: str, peer: str, ours: tuple[str, str], theirs: tuple[str, str]) -> None:
    """The two take turns, and the first turn only warms the browser up."""
    turns = [(first_visit(browser, *ours), first_visit(browser, *theirs)) for _ in range(RUNS + 1)]
    our_times, their_times = map(list, zip(*turns[1:], strict=True))
    report(name, peer, our_times, their_times)


def edit_times(browser: Browser, url: str, file: Path) -> list[float]:
    app = App(browser, url)
    app.page.add_script_tag(path=Path(__file__).with_name("repaint.js"))
    app.open(file)
    times = edits(app)
    app.close()
    return times


def ring_file(path: Path, count: int) -> Path:
    random = np.random.default_rng(count)
    angles = random.uniform(0, 2 * np.pi, count)
    points = np.column_stack([np.cos(angles), np.sin(angles)]) + random.normal(0, 0.08, (count, 2))
    np.savetxt(path, points, delimiter=",", header="x,y", comments="")
    return path


def opening_times(browser: Browser, url: str, files: list[Path]) -> list[float]:
    """From choosing the files to their first view. The first time is left out, because a server compiles then."""
    app = App(browser, url)
    times = [seconds(lambda: app.open(*files)) for _ in range(3)]
    app.close()
    return times[1:]


def run() -> None:
    heading("The static site", "Median", "Peer", "÷ peer")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        size = build(folder)
        (runtime,) = folder.glob("bipath-runtime-*")
        (runtime / "bare.js").write_text(_BARE_WORKER)
        (runtime / "bare.html").write_text(_BARE_PAGE)
        explorer.export(explorer.load_sample("paper"), folder / "exported.html")
        f = workloads.delaunay(220).filtration(drawn=True)
        engine.save(f, folder / "data.json")

        browser = launch(playwright)
        with Server(sys.executable, "-m", "http.server", "{port}", "--bind", "127.0.0.1", cwd=folder) as host:
            exported, bare = f"{host.url}exported.html", f"{host.url}{runtime.name}/bare.html"
            compare_visits(
                browser, "First screen", "Exported page", (host.url, _FIRST_SCREEN), (exported, _FIRST_SCREEN)
            )
            compare_visits(browser, "Ready to edit", "Pyodide with NumPy", (host.url, _READY), (bare, ""))
            with Server.panel() as server:
                App(browser, server.url).page.wait_for_timeout(10_000)  # for the server to load its kernels
                ours, theirs = (edit_times(browser, url, folder / "data.json") for url in (host.url, server.url))
                report(f"Edit to repainted diagram, {len(f)} cells", "Server", ours, theirs)
                for name, counts in _RINGS.items():
                    files = [ring_file(folder / f"ring-{count}.csv", count) for count in counts]
                    ours, theirs = (opening_times(browser, url, files) for url in (host.url, server.url))
                    report(name, "Server", ours, theirs)
        row("All files", megabytes(size), "", "")
