"""The Python that a static site runs on: Pyodide and some wheels, pinned, fetched with npm and pip, and cached.

To move a pin, change its version and its checksum here, and run tests/browser/test_site.py. The wheels that hold
compiled code must be built for the platform of that Pyodide.
"""

import hashlib
import importlib.util
import io
import shutil
import subprocess
import sys
import tarfile
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

import platformdirs

from engine import InputError
from engine.for_app import progress, write_whole


class Pin(NamedTuple):
    name: str
    version: str
    sha256: str

    def __str__(self) -> str:
        return f"{self.name} {self.version}"


PYODIDE = Pin("pyodide", "314.0.8", "9a52704e0ae5b07aaacb8e4fed9f1658e8024694a078695ea45ac79dee4cefcb")
WHEELS = (
    Pin("numpy", "2.6.0rc1", "e716de8a724cf127b8a0accf200d13cc1f985021dfa99894085ea60c16755da8"),
    Pin("msgspec", "0.23.0", "1836f50ad87e7c56600b648a1b75c3bbcce62835cb1f489435fc5fee8d068831"),
    Pin("param", "2.5.0", "c7506c2dddb1490f27be217443d5ddc0e22d2c0636985abae70c457840b7049c"),
    Pin("tomli_w", "1.2.0", "188306098d013b691fcadc011abd66727d3c414c571bb01b1a174ba8c983cf90"),
    Pin("latex2mathml", "3.81.1", "c337668441b71c819b6733905a8058ba9a9d767bae11a0c5fdacb3aff31361bd"),
    Pin("charset_normalizer", "3.5.3", "2e7fbd98443f28a5ed8004f0b058edcc4720a3d344adf007c0b7f1adbff2f59f"),
    Pin("python_calamine", "0.11.0", "8cb9411f6507e603e0591ee763bd2fc7450e3ebd4f679bec089d89cdefad7e59"),
    Pin("pypng", "0.20220715.0", "4a43e969b8f5aaafb2a415536c1a8ec7e341cd6a3f957fd5b5f32a4cfeed902c"),
)
_PLATFORM = ("--python-version", "3.14", "--platform", "pyemscripten_2026_0_wasm32")
# Our name for each of Pyodide's files. Many hosts do not know that a file ending in .mjs is a script.
_PYODIDE_FILES = {
    "pyodide.js": "pyodide.mjs",
    "pyodide.asm.js": "pyodide.asm.mjs",
    "pyodide.asm.wasm": "pyodide.asm.wasm",
    "python_stdlib.zip": "python_stdlib.zip",
    "pyodide-lock.json": "pyodide-lock.json",
}
_NOTICE = f"""This folder holds other people's software, unchanged.

Pyodide {PYODIDE.version} is under the Mozilla Public License 2.0, and includes Python, which is under the Python
Software Foundation License. Their source is at https://github.com/pyodide/pyodide.
Each wheel (.whl) is a zip file with its own licence inside.
"""


def files() -> dict[str, bytes]:
    """The content of each file of the runtime, by its name."""
    with tarfile.open(fileobj=io.BytesIO(_content_of(PYODIDE, _npm_command))) as package:
        pyodide = {ours: _member(package, f"package/{theirs}") for ours, theirs in _PYODIDE_FILES.items()}
    wheels = {f"{pin.name}.whl": _content_of(pin, _pip_command) for pin in WHEELS}
    return pyodide | wheels | {"NOTICE.txt": _NOTICE.encode()}


def _member(package: tarfile.TarFile, name: str) -> bytes:
    stream = package.extractfile(name)
    assert stream is not None
    return stream.read()


def cache_folder() -> Path:
    return platformdirs.user_cache_path("bipath-explorer", appauthor=False) / "site"


def _is_intact(content: bytes, pin: Pin) -> bool:
    return hashlib.sha256(content).hexdigest() == pin.sha256


def _content_of(pin: Pin, command: Callable[[Pin, str], Sequence[str]]) -> bytes:
    """From the cache if it is there and intact, and else fetched by the `command` that downloads it into a folder."""
    cached = cache_folder() / f"{pin.name}-{pin.version}"
    try:
        if _is_intact(content := cached.read_bytes(), pin):
            return content
    except OSError:
        pass
    progress.report(f"Fetching {pin}")
    with tempfile.TemporaryDirectory() as folder:
        _run(command(pin, folder), pin)
        content = b"".join(path.read_bytes() for path in Path(folder).iterdir())
    if not _is_intact(content, pin):
        raise InputError(
            f"The download of {pin} does not have the expected checksum, so it was not used. "
            "Try again, and check which registry npm and pip are set to use."
        )
    try:
        cached.parent.mkdir(parents=True, exist_ok=True)
        write_whole(cached, [content])
    except OSError:
        progress.note(f"The downloads could not be kept in {cache_folder()}, so the next build fetches them again.")
    return content


def _npm_command(pin: Pin, folder: str) -> list[str]:
    npm = shutil.which("npm")
    if npm is None:
        raise InputError("npm is needed to fetch Pyodide, and was not found. Install Node.js, which includes it.")
    return [npm, "pack", f"{pin.name}@{pin.version}", "--pack-destination", folder, "--ignore-scripts"]


def _pip_command(pin: Pin, folder: str) -> list[str]:
    if importlib.util.find_spec("pip"):
        pip = [sys.executable, "-m", "pip"]
    elif found := shutil.which("pip") or shutil.which("pip3"):
        pip = [found]
    else:
        raise InputError("pip is needed to fetch the wheels, and was not found. Install it: python -m ensurepip")
    only_this_wheel = ("--no-deps", "--only-binary=:all:", "--disable-pip-version-check")
    return [*pip, "download", f"{pin.name}=={pin.version}", "--dest", folder, *_PLATFORM, *only_this_wheel]


def _run(command: Sequence[str], pin: Pin) -> None:
    tool = "npm" if pin is PYODIDE else "pip"
    try:
        ended = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, errors="replace")
    except OSError as error:
        raise InputError(f"{tool} could not be started: {error.strerror}.") from None
    if ended.returncode:
        raise InputError(
            f"{tool} could not fetch {pin}. The first build needs a network, so check the connection and "
            f"{tool}'s registry. {tool} said: {_first_error(ended.stderr) or f'exit status {ended.returncode}'}"
        )


def _first_error(output: str) -> str:
    """Both tools print warnings before the cause, and advice after it."""
    lines = [line.strip() for line in output.splitlines() if line.strip()]
    errors = [line for line in lines if line.lower().startswith(("npm err", "error"))]
    return (errors or lines[-1:] or [""])[0]
