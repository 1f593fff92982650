"""From the bytes of a text file to its characters and numbers, however they were saved or typed."""

import codecs
import json
import math
import re
from collections import Counter
from collections.abc import Iterable
from typing import Any

from engine.base import progress
from engine.base.errors import InputError, quote

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ",."}
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)  # around text copied out of Markdown
_SPACED = re.compile(r"(?<=\d)[ \u00a0\u202f\u2009'’](?=\d{3}(?!\d))")


def decode(data: bytes, partial: bool = False) -> str:
    """Text with `\\n` line ends: UTF-8, -16 or -32 as the bytes show, else Windows-1252 with a note.
    `partial` data may end within a character."""
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:200]
    if encoding == "utf-8" and head.count(0) > len(head) // 4:
        encoding = "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    try:
        text, guessed = codecs.getincrementaldecoder(encoding)().decode(data, final=not partial), False
    except UnicodeError:
        text, guessed = data.decode("cp1252", errors="replace"), True
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if re.search(r"[\x00-\x08\x0e-\x19]", text):
        raise InputError("This is not a text file, an image or a NumPy file. Save the data as CSV or JSON.")
    if guessed:
        progress.note("The file is not UTF-8, so it was read as Windows-1252. If names look wrong, save it as UTF-8.")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return _FENCE.sub("", text) if "```" in text else text


def parse_json(text: str) -> Any:
    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        progress.check_cancelled()
        found = dict(pairs)
        if len(found) < len(pairs):
            keys = [key for key, _ in pairs]
            repeated = Counter(keys).most_common(1)[0][0]
            raise InputError(f"The JSON key {quote(repeated)} appears twice in one object. Remove one.")
        return found

    try:
        return json.loads(text, object_pairs_hook=without_repeats)
    except json.JSONDecodeError as error:
        raise InputError(
            f"Line {error.lineno}, column {error.colno}: the JSON is broken ({error.msg}). Mend it there, or "
            "check that the file was not cut short."
        ) from None
    except InputError:
        raise
    except (RecursionError, ValueError):
        raise InputError("The JSON is nested too deeply or holds a number that is too long.") from None


class Numbers:
    """Reads the numbers of one table, whose cells together show whether its decimal mark is . or ,."""

    def __init__(self, cells: Iterable[str] = (), delimiter: str = ",") -> None:
        votes = set()
        for cell in progress.watched(cells):
            comma, dot = cell.rfind(","), cell.rfind(".")
            if comma == dot or not cell[-1].isdigit():
                continue
            mark = "," if comma > dot else "."
            if min(comma, dot) >= 0 or not _GROUPED[mark].fullmatch(cell):
                votes.add(mark)
        self.mark = votes.pop() if len(votes) == 1 else None
        self.delimiter = delimiter

    def parse(self, cell: str) -> float | None:
        """The number in a cell, or None if it holds something else."""
        if self.mark != "," and "_" not in cell:
            try:
                return float(cell)
            except ValueError:
                pass
        text = _SPACED.sub("", cell).replace("−", "-").replace("–", "-").replace("∞", "inf")
        text = text.replace("．", ".").replace("－", "-")
        if "," in text and "." in text:
            text = text.replace("," if text.rfind(",") < text.rfind(".") else ".", "")
        elif self.mark == "," and _GROUPED["."].fullmatch(text):
            text = text.replace(".", "")
        elif _GROUPED[","].fullmatch(text) and self.mark != ",":
            if self.mark == "." or text.count(",") > 1:
                text = text.replace(",", "")
            elif self.delimiter != ";":
                readings = f"{text.replace(',', '')} or {text.replace(',', '.')}"
                raise InputError(f"{quote(cell)} could be {readings}. Write it as one of these.")
        try:
            return None if "_" in text else float(text.replace(",", "."))
        except ValueError:
            return None

    def finite(self, cell: str, what: str = "") -> float:
        value = self.parse(cell)
        if value is None or not math.isfinite(value):
            raise InputError(f"{not_a_number(cell, what)}. Give one there.")
        return value


def not_a_number(cell: str, what: str = "") -> str:
    shown = quote(cell) if cell else "an empty cell"
    return f"{what} has {shown}, not a finite number" if what else f"{shown} is not a finite number"
