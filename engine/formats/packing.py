"""Compressed files and workbooks, which open like the file or the table inside."""

import csv
import io
import re
import zipfile
from importlib import import_module
from pathlib import Path
from typing import IO, Any

from engine.base import progress
from engine.base.errors import InputError, quote
from engine.base.limits import MAX_FILE_BYTES, MAX_WORKBOOK_CELLS
from engine.formats.files import HELD_BYTES, File
from engine.formats.reader import damaged

ZIP = b"PK\x03\x04"
_COMPRESSIONS = {"gzip": rb"\x1f\x8b\x08", "bz2": rb"BZh\d1AY&SY", "lzma": rb"\xfd7zXZ\0"}
_MOST_SHEET_BYTES = 200_000_000
_CELL = re.compile(rb'\sr="([A-Z]{1,3})(\d{1,7})"')
_REPEATS = re.compile(
    rb'number-(rows|columns)-repeated="(\d{1,12})"|(<table:table-row\b)|(office:value-type=)|(<table:(?:covered-)?table-cell\b)'
)


def unpacked(file: File) -> File:
    with file.open() as stream:
        head = stream.read(16)
    for module, signature in _COMPRESSIONS.items():
        if re.match(signature, head):
            return _decompressed(file, module)
    if not head.startswith(ZIP):
        return file
    with damaged("archive or workbook"), file.open() as stream, zipfile.ZipFile(stream) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" not in names and "content.xml" not in names:
            return file
        _check_workbook(archive)
    return File(file.name, _first_sheet(file).encode())


def _decompressed(file: File, module: str) -> File:
    def opened() -> IO[bytes]:
        source = file.open()
        stream: Any = import_module(module).open(source)
        close = stream.close
        stream.close = lambda: (close(), source.close())
        return stream

    name, size, held = Path(file.name).stem if Path(file.name).suffixes[1:] else file.name, 0, []
    with damaged("compressed file", "Compress it again"):
        for chunk in File(name, opened).chunks():
            size += len(chunk)
            held += [chunk] if size <= HELD_BYTES else []
            if size > MAX_FILE_BYTES:
                raise InputError("It unpacks to more than the limit of 1 GB. Use a smaller file.")
    return File(name, b"".join(held) if size <= HELD_BYTES else opened, size)


def _check_workbook(archive: zipfile.ZipFile) -> None:
    """The reader fills in the whole rectangle of a sheet, so one far cell could take all memory."""
    if sum(member.file_size for member in archive.infolist()) > _MOST_SHEET_BYTES:
        raise InputError(f"The workbook unpacks to more than {_MOST_SHEET_BYTES // 10**6} MB. Save the sheet as CSV.")
    for name in archive.namelist():
        if name == "content.xml" or name.startswith("xl/worksheets/"):
            height, width = (_ods_extent if name == "content.xml" else _xlsx_extent)(archive.read(name))
            if height * width > MAX_WORKBOOK_CELLS:
                raise InputError(
                    f"A sheet spans {height:,} rows and {width:,} columns, past the limit of {MAX_WORKBOOK_CELLS:,} "
                    "cells. Clear any stray cell, or save the sheet as CSV."
                )


def _xlsx_extent(xml: bytes) -> tuple[int, int]:
    height, last = 0, b""
    for cell in progress.watched(_CELL.finditer(xml)):
        height, last = max(height, int(cell[2])), max(last, cell[1].rjust(3))
    return height, sum((letter - 64) * 26**place for place, letter in enumerate(last.strip()[::-1]))


def _ods_extent(xml: bytes) -> tuple[int, int]:
    """How far the cells with a value reach, each row and cell counting as often as it is repeated."""
    height = width = row = column = 0
    filled = False
    for mark in progress.watched(_REPEATS.finditer(xml)):
        axis, times, new_row, value, new_cell = mark.groups()
        filled = bool(value) or (filled and not (new_row or new_cell))
        row += bool(new_row) + (int(times) - 1 if axis == b"rows" else 0)
        column = 0 if new_row else column + bool(new_cell) + (int(times) - 1 if axis == b"columns" else 0)
        height, width = (max(height, row), max(width, column)) if filled else (height, width)
    return height, width


def _holds_data(sheet: Any) -> bool:
    """Unlike a cover sheet, which has a few lines of words."""
    top = sheet.to_python(nrows=60)
    return sum(isinstance(cell, int | float) for row in top for cell in row) > 1 or min(len(top), sheet.width + 1) > 2


def _first_sheet(file: File) -> str:
    from python_calamine import CalamineWorkbook

    with damaged("workbook"), file.open() as stream:
        book = CalamineWorkbook.from_filelike(stream)
        sheets = [sheet for sheet in map(book.get_sheet_by_name, book.sheet_names) if sheet.height]
        sheets.sort(key=lambda sheet: not _holds_data(sheet))
        rows = sheets[0].to_python(skip_empty_area=False) if sheets else []
    if len(sheets) > 1:
        progress.note(f"Of its {len(sheets)} sheets, {quote(sheets[0].name)} was read. To read another, put it first.")
    margin = (sheets[0].start or (0, 0))[1] if sheets else 0
    texts = [
        [
            str(int(cell) if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e15 else cell)
            for cell in row[margin:]
        ]
        for row in progress.watched(rows)
    ]
    if all(len(row) == 1 for row in texts):  # lines of text that were pasted into one column
        return "".join(row[0] + "\n" for row in texts)
    out = io.StringIO()
    csv.writer(out, lineterminator="\n").writerows(texts)
    return out.getvalue()
