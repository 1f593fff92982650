"""Installs the project as users do, into clean environments outside the checkout, and tries each installation.

Each one serves the app and its static site to Chromium and to Firefox, and then runs the quick tests. Name one of
them to try it alone:

    python .ci/check_installs.py [lowest] [newest]
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.browser import smoke  # noqa: E402
from tests.browser.driver import Server  # noqa: E402
from tests.browser.plain_host import PlainHost  # noqa: E402

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
OLDEST_PYTHON = PROJECT["requires-python"].removeprefix(">=")
NEWEST_PYTHON = "3.15"


def run(*command: str | Path, cwd: Path = ROOT) -> None:
    subprocess.run(command, check=True, cwd=cwd)


def program(name: str, conda_package: str, scratch: Path) -> str:
    """That program from the PATH, or else from conda-forge."""
    found = shutil.which(name)
    if found and subprocess.run([found, "--version"], capture_output=True).returncode == 0:
        return found
    if not shutil.which("micromamba"):
        raise SystemExit(f"This check needs {name} on the PATH, or micromamba to install it.")
    prefix = scratch / name
    run("micromamba", "create", "-q", "-y", "-p", prefix, "--override-channels", "-c", "conda-forge", conda_package)
    return str(prefix / "bin" / name)


def environment(version: str, scratch: Path) -> Path:
    """Make a virtual environment with this version of Python, and return its folder of programs."""
    folder = scratch / f"venv-{version}"
    run(program(f"python{version}", f"python={version}", scratch), "-m", "venv", folder)
    return folder / "bin"


def install_lowest(scratch: Path) -> Path:
    """The wheel on the oldest Python, with exactly the lower bound of each requirement that has one."""
    extras = [requirement for extra in PROJECT["optional-dependencies"].values() for requirement in extra]
    bounded = [requirement for requirement in PROJECT["dependencies"] + extras if ">=" in requirement]
    programs = environment(OLDEST_PYTHON, scratch)
    constraints = programs.parent / "constraints.txt"
    constraints.write_text("".join(requirement.replace(">=", "==", 1) + "\n" for requirement in bounded))
    run(programs / "pip", "config", "-q", "--site", "set", "install.constraint", constraints)
    run(sys.executable, "-m", "build", "-q", "--wheel", "--outdir", scratch, ROOT)
    (wheel,) = scratch.glob("*.whl")
    run(programs / "pip", "install", "-q", wheel)
    return programs


def install_newest(scratch: Path) -> Path:
    """The last commit on the newest Python, with the newest libraries."""
    programs = environment(NEWEST_PYTHON, scratch)
    run(programs / "pip", "install", "-q", f"git+{ROOT.as_uri()}")
    return programs


def visit_in_each(drivers: dict, url: str, what: str) -> None:
    for start_browser, driver_path in drivers.items():
        with start_browser(driver_path) as browser:
            smoke.visit(browser, url)
        print(f"{what} passed the smoke test in {start_browser.__name__}.", flush=True)


def serve_and_visit(programs: Path, drivers: dict, scratch: Path) -> None:
    with Server(programs / "bipath", "serve", "--port", "{port}", "--no-browser", cwd=scratch) as server:
        visit_in_each(drivers, server.url, "The server")
        assert "Traceback" not in server.output(), server.output()


def build_site_and_visit(programs: Path, drivers: dict, scratch: Path) -> None:
    run(programs / "bipath", "site", "www/course", cwd=scratch)
    with PlainHost(scratch / "www", "course/") as host:
        visit_in_each(drivers, host.url, "The static site")


def run_quick_tests(programs: Path) -> None:
    run(programs / "pip", "install", "-q", *PROJECT["optional-dependencies"]["test"])
    run(programs / "pytest", "-q", "-m", "not slow", "-p", "no:cacheprovider")


INSTALLERS = {"lowest": install_lowest, "newest": install_newest}


def main(names: list[str], scratch: Path) -> None:
    os.environ["SE_OFFLINE"] = "true"  # Selenium downloads and reports nothing
    os.environ["NUMBA_CACHE_DIR"] = str(scratch / "kernels")  # another numba must not replace the checkout's cache
    drivers = {
        smoke.chromium: shutil.which("chromedriver"),
        smoke.firefox: program("geckodriver", "geckodriver", scratch),
    }
    for name in names:
        print(f"Installing the {name} versions.", flush=True)
        start = time.monotonic()
        programs = INSTALLERS[name](scratch)
        serve_and_visit(programs, drivers, scratch)
        build_site_and_visit(programs, drivers, scratch)
        run_quick_tests(programs)
        print(f"The {name} versions passed in {time.monotonic() - start:.0f} s.", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        main(sys.argv[1:] or list(INSTALLERS), Path(folder))
