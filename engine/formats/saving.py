"""Saving a filtration or a module."""

import os
from pathlib import Path

from engine.base.errors import InputError
from engine.formats import filtration_table, json_files
from engine.formats.reader import Source
from engine.module import BipathModule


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
