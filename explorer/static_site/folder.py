"""Writing a site into a folder, whole or not at all.

All files but `index.html` lie in subfolders that are named after their content. A new site's subfolders are written
beside the old site's, and replacing `index.html` then switches from one to the other at once. The names also keep a
browser from mixing cached files of two versions. Anything else in the folder, such as `.git`, is left alone.
"""

import hashlib
import re
import shutil
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from engine import InputError
from engine.for_app import progress, write_whole
from explorer.static_site.page import MARK

_INDEX = "index.html"
_OUR_SUBFOLDER = re.compile(r"bipath-[a-z]+-[0-9a-f]{12}")


class Subfolder(NamedTuple):
    name: str
    files: Mapping[str, bytes]

    @classmethod
    def of(cls, purpose: str, files: Mapping[str, bytes]) -> "Subfolder":
        checksum = hashlib.sha256()
        for path, content in files.items():
            checksum.update(path.encode() + content)
        return cls(f"bipath-{purpose}-{checksum.hexdigest()[:12]}", files)


def check_destination(folder: Path) -> None:
    """Refuse a place where a site would replace something that is not a site of ours."""
    index = folder / _INDEX
    try:
        if folder.exists() and not folder.is_dir():
            raise InputError(f"{folder} is a file. Name the site's folder first, and then any examples and lessons.")
        if index.exists() and MARK.encode() not in index.read_bytes():
            raise InputError(f"{folder} already has an {_INDEX} of another kind. Choose another folder.")
    except OSError as error:
        raise _cannot_write(folder, error) from None


def write(folder: Path, index_html: str, subfolders: Sequence[Subfolder]) -> None:
    places = [*reversed(folder.parents), folder, *(folder / subfolder.name for subfolder in subfolders)]
    created: list[Path] = []
    try:
        for place in places:
            if not place.exists():
                place.mkdir()
                created.append(place)
        for name, files in subfolders:
            _write_files(folder / name, files)
        write_whole(folder / _INDEX, [index_html.encode()])
    except BaseException as error:  # Ctrl+C too
        for place in created:
            shutil.rmtree(place, ignore_errors=True)
        if isinstance(error, OSError) and not isinstance(error, InputError):
            raise _cannot_write(folder, error) from None
        raise
    _remove_earlier(folder, {subfolder.name for subfolder in subfolders})


def _write_files(folder: Path, files: Mapping[str, bytes]) -> None:
    for path, content in files.items():
        progress.report("Writing the site")
        (folder / path).parent.mkdir(exist_ok=True)
        write_whole(folder / path, [content])


def _remove_earlier(folder: Path, in_use: set[str]) -> None:
    for path in folder.iterdir():
        if _OUR_SUBFOLDER.fullmatch(path.name) and path.name not in in_use:
            with suppress(OSError):  # it is only taking up room
                shutil.rmtree(path)


def _cannot_write(folder: Path, error: OSError) -> InputError:
    return InputError(f"Cannot write {folder}: {error.strerror}. Nothing was changed; check the folder.")
