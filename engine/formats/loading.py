"""Opening any supported file. The content decides the format, never the file's name."""

import io
import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from engine.base import progress
from engine.base.errors import InputError
from engine.base.limits import MAX_FILE_BYTES
from engine.bifiltration import Bifiltration
from engine.bipath import Bipath
from engine.formats import filtration_table, json_files, numpy_files, pictures
from engine.formats.options import Options
from engine.formats.reader import Content, Source
from engine.formats.readers import READERS
from engine.module import BipathModule
from engine.poset import Point


class File(NamedTuple):
    name: str
    data: bytes

    @classmethod
    def at(cls, path: str | os.PathLike[str]) -> "File":
        try:
            with open(path, "rb") as stream:
                too_large = os.fstat(stream.fileno()).st_size > MAX_FILE_BYTES
                data = b"" if too_large else stream.read(MAX_FILE_BYTES + 1)
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}. Check the path.") from None
        if too_large or len(data) > MAX_FILE_BYTES:
            raise InputError(f"{path} is past the limit of 1 GB. Use a smaller file.")
        return cls(Path(path).name, data)


def load(
    path: str | os.PathLike[str],
    second: str | os.PathLike[str] | None = None,
    *,
    start: Bipath | Point | None = None,
    end: Point | None = None,
    steps: int | None = None,
    **options: Any,
) -> Source:
    """Read a filtration or a module from any supported file; docs/data.md describes them.

    Points, images, graphs and RIVET files give a bifiltration, which is cut from `start` to `end` in
    `steps` steps a side, or along its default rectangle. The result's `.bifiltration` can be cut again.
    `second` is the second of two images. The other options are:

    - `kind`: `"points"`, `"distances"`, `"graph"` or `"image"`, where the content leaves it open;
    - `function` (a column or an estimate), `descending`, `construction`, `max_scale`: see `from_points`;
    - `max_degree`: how far to build a Rips or clique complex;
    - `channels`, `downsample`: which two channels of an image to use, and by what factor to shrink it;
    - `repair`: add missing faces and pull late ones earlier;
    - `max_cells`: the size past which a complex is refused.
    """
    source = read([File.at(p) for p in (path, second) if p is not None], Options(**options))
    if isinstance(source, Bifiltration):
        return source.cut(start, end, steps)
    if any(given is not None for given in (start, end, steps)):
        raise InputError(
            f"{Path(path).name} is not a bifiltration, so it cannot be cut. Drop --from, --to and --steps."
        )
    return source


def read(files: Sequence[File], options: Options) -> Source | Bifiltration:
    """The content of one file, or of two images."""
    names = " and ".join(file.name for file in files)
    progress.report(f"Reading {names}")
    try:
        source = _one(files[0].data, options) if len(files) == 1 else _two_images(files, options)
    except InputError as error:
        error.args = (f"{names}: {error}",)
        raise
    return replace(source, title=source.title or names) if isinstance(source, Bifiltration) else source


def _two_images(files: Sequence[File], options: Options) -> Bifiltration:
    images = [
        numpy_files.read_array(io.BytesIO(file.data))
        if file.data.startswith(numpy_files.NPY)
        else pictures.read_picture(file.data, options.downsample, options.max_cells)
        for file in files
        if file.data.startswith((*pictures.SIGNATURES, numpy_files.NPY))
    ]
    if len(files) != 2 or len(images) != 2 or any(image.ndim not in (2, 3) for image in images):
        raise InputError("Only two images can be opened together. Open other files one at a time.")
    return pictures.bifiltration_of(images, [Path(file.name).stem for file in files], options)


def _one(data: bytes, options: Options) -> Source | Bifiltration:
    content = Content(data, options)
    return next(reader for reader in READERS if reader.recognises(content)).read(content)


def save(source: Source, path: str | os.PathLike[str]) -> None:
    """Write a filtration or module as JSON, which is lossless, or a filtration as a table if the name
    ends in `.csv`."""
    Path(path).write_bytes(file_content(source, Path(path).suffix))


def file_content(source: Source, suffix: str) -> bytes:
    if suffix.lower() != ".csv":
        return json_files.dumps(source.to_dict()).encode()
    if isinstance(source, BipathModule):
        raise InputError("A module has no table of simplices. Save it as JSON.")
    text = filtration_table.write(source)
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")  # Excel needs the mark to see UTF-8
