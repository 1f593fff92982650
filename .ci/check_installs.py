"""Installs the project as users do, into clean environments outside the checkout, and uses it in a browser.

The wheel goes on Python 3.11 and the git URL on 3.12, which between them resolve to the oldest and the newest Panel.
"""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

ROOT = Path(__file__).parents[1]
sys.path.insert(0, str(ROOT))

from tests.browser.driver import App, Server, launch  # noqa: E402


def interpreter(version: str) -> str:
    """That Python from the PATH or from pyenv."""
    for found in (shutil.which(f"python{version}"), *Path.home().glob(f".pyenv/versions/{version}.*/bin/python")):
        if found and subprocess.run([found, "--version"], capture_output=True).returncode == 0:
            return str(found)
    raise SystemExit(f"This check needs Python {version}, on the PATH or in pyenv.")


def check(version: str, requirement: str, folder: Path) -> None:
    programs = folder / version / "bin"
    subprocess.run([interpreter(version), "-m", "venv", programs.parent], check=True)
    subprocess.run([programs / "pip", "install", "-q", requirement], check=True, cwd=folder)
    command = programs / "bipath", "serve", "--port", "{port}", "--no-browser"
    with sync_playwright() as playwright, Server(*command, cwd=folder) as server:
        app = App(launch(playwright), server.url)
        app.click("diagram", 3, 3)
        expect(app.details).to_contain_text("ac + ae + ce")
        app.sample("terrain")
        app.button("Lessons").click()
        expect(app.page.locator("button.lesson")).to_have_count(5)
        assert app.errors == [] and "Traceback" not in server.output(), (app.errors, server.output())
        assert all(url.startswith(("http://localhost:", "blob:", "data:")) for url in app.requests)
    print(f"Python {version}: {requirement.rpartition('/')[2]} installs and serves its samples and lessons")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        subprocess.run([sys.executable, "-m", "build", "-q", "--wheel", "--outdir", scratch, ROOT], check=True)
        (wheel,) = Path(scratch).glob("*.whl")
        check("3.11", str(wheel), Path(scratch))
        check("3.12", f"git+{ROOT.as_uri()}", Path(scratch))
