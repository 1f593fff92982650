"""This installation as a wheel. The site runs it, and a visitor can install it to get the full version."""

import base64
import hashlib
import io
import zipfile
from importlib import metadata
from pathlib import Path

import engine
import explorer
from engine import InputError
from explorer.workspace import samples

NAME = f"bipath_explorer-{engine.__version__}-py3-none-any.whl"
_INFO = f"bipath_explorer-{engine.__version__}.dist-info"
_ABOUT_WHEEL = "Wheel-Version: 1.0\nGenerator: bipath site\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
_CODE_ENDINGS = (".py", ".typed", ".js", ".css", ".woff", ".txt", ".toml")


def content() -> bytes:
    files = _code() | _samples() | _metadata()
    files[f"{_INFO}/RECORD"] = _record(files).encode()
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)  # dated 1980, so that builds agree
    return stream.getvalue()


def _code() -> dict[str, bytes]:
    folders = [Path(package.__path__[0]) for package in (engine, explorer)]
    return {
        path.relative_to(folder.parent).as_posix(): path.read_bytes()
        for folder in folders
        for path in sorted(folder.rglob("*"))
        if path.suffix in _CODE_ENDINGS and not path.is_relative_to(samples.FOLDER)
    }


def _samples() -> dict[str, bytes]:
    """Only the listed ones, because a user's own data may lie beside them and must not be published."""
    names = ["index.toml", "README.md"]
    for entry in samples.shipped().values():
        names += samples.file_names(entry)
    return {f"explorer/sample_data/{name}": (samples.FOLDER / name).read_bytes() for name in names}


def _metadata() -> dict[str, bytes]:
    try:
        installed = metadata.distribution("bipath-explorer")
    except metadata.PackageNotFoundError:
        raise InputError("A site is built from an installed Bipath Explorer. Install it with pip first.") from None
    texts = {name: installed.read_text(name) for name in ("METADATA", "entry_points.txt", "licenses/LICENSE")}
    return {f"{_INFO}/{name}": text.encode() for name, text in (texts | {"WHEEL": _ABOUT_WHEEL}).items() if text}


def _record(files: dict[str, bytes]) -> str:
    lines = []
    for name, data in files.items():
        checksum = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
        lines.append(f"{name},sha256={checksum},{len(data)}\n")
    return "".join([*lines, f"{_INFO}/RECORD,,\n"])
