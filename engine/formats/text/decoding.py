"""From the bytes of a text file to its characters, however it was saved."""

import codecs
import json
import re
from collections import Counter
from typing import Any, NamedTuple

import numpy as np

from engine.base import progress
from engine.base.errors import InputError, quote
from engine.base.libraries import IN_BROWSER
from engine.base.wording import option
from engine.formats.text.encodings import encoding_name, legacy_encodings

_DEEPEST_IN_BROWSER = 200  # there a full stack raises no error, and ends Python
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_FENCE = re.compile(r"^```\w*[ \t]*$", re.MULTILINE)  # around text copied out of Markdown
_CONTROL = r"[\x00-\x08\x0e-\x19]"
_NOT_TEXT = "This is not a text file, an image or a NumPy file. Save the data as CSV or JSON."


class Decoded(NamedTuple):
    text: str  # with \n as its line end
    encoding: str  # as users know it


def decode(data: bytes) -> str:
    """Return the text of a file, in whichever encoding its bytes show."""
    return decoded(data).text


def decoded(data: bytes, encoding: str | None = None, partial: bool = False) -> Decoded:
    """Decode a file. A guessed encoding is told in a note. `partial` data may end within a character."""
    if encoding:
        text = _as_asked(data, encoding, partial)
    else:
        try:
            encoding = _evident_encoding(data)
            text = _strictly(data, encoding, partial)
        except UnicodeError:
            text, encoding = _guessed(data, partial)
    text = text.lstrip("\ufeff").rstrip("\x1a\0")
    if re.search(_CONTROL, text):
        raise InputError(_NOT_TEXT)
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return Decoded(_FENCE.sub("", text) if "```" in text else text, encoding_name(encoding))


def _strictly(data: bytes, encoding: str, partial: bool) -> str:
    return codecs.getincrementaldecoder(encoding)().decode(data, final=not partial)


def _evident_encoding(data: bytes) -> str:
    """The encoding that the first bytes show, else UTF-8."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:200]
    if head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return "iso2022_jp" if b"\x1b$B" in data[:10_000] else "utf-8"


def _as_asked(data: bytes, encoding: str, partial: bool) -> str:
    try:
        return _strictly(data, encoding, partial)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(
            f"Line {line} is not text in {encoding_name(encoding)}. Choose another encoding ({option('encoding')}), "
            "or leave it out to have it detected."
        ) from None


def _guessed(data: bytes, partial: bool) -> Decoded:
    if re.search(_CONTROL.encode(), data.rstrip(b"\0")):
        raise InputError(_NOT_TEXT)
    for encoding in legacy_encodings(data):
        try:
            text = _strictly(data, encoding, partial)
        except UnicodeError:
            continue
        example = re.search(r"[A-Za-z]{0,12}[^\x00-\x7f]\w{0,12}", text[max(0, _first_foreign(text) - 12) :])
        shown = f", as in {quote(example.group())}" if example else ""
        progress.note(
            f"The file is not UTF-8, and was read as {encoding_name(encoding)}{shown}. If names look wrong, give the "
            f"encoding ({option('encoding')})."
        )
        return Decoded(text, encoding)
    raise InputError(_NOT_TEXT)


def _first_foreign(text: str) -> int:
    found = re.search(r"[^\x00-\x7f]", text)
    return found.start() if found else 0


def _bracket_depth(text: str) -> int:
    """The most brackets that are open at once, counting those in strings too."""
    codes = np.frombuffer(text.encode(errors="replace"), np.uint8)
    brackets = codes[np.isin(codes, tuple(b"[]{}"))]
    return int(np.where(np.isin(brackets, tuple(b"[{")), 1, -1).cumsum().max(initial=0))


def parse_json(text: str) -> Any:
    """Parse JSON, refusing a repeated key and naming the place of any fault."""

    def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        progress.check_cancelled()
        found = dict(pairs)
        if len(found) < len(pairs):
            keys = [key for key, _ in pairs]
            repeated = Counter(keys).most_common(1)[0][0]
            raise InputError(f"The JSON key {quote(repeated)} appears twice in one object. Remove one.")
        return found

    if IN_BROWSER and _bracket_depth(text) > _DEEPEST_IN_BROWSER:
        raise InputError("The JSON is nested too deeply.")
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
