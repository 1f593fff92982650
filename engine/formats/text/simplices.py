"""A simplex in one cell of a table: `a c e`, `{a,c,e}` or `[1, 2]`. Names go in quotes where needed."""

import json
import re
from collections.abc import Iterable

from engine.base.errors import InputError, quote
from engine.cells import Simplex, Vertex

_TOKEN = re.compile(r"""("(?:[^"\\]|\\.)*")|'([^']*)'(?![^\s,;])|([^\s,;]+)""")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,30}")
_PLAIN = re.compile(r"""[^\s,;|"'{}\[\]()\\\x00-\x1f]+""")
_BRACKETS = ("{}", "[]", "()")
# What a spreadsheet would run as a formula or turn into a number or a date, and what starts a comment.
_RISKY = re.compile(r"[=+\-@#]|\d+[/.:e-]\d|0\d")


def vertex_of(name: str) -> Vertex:
    return int(name) if _INTEGER.fullmatch(name) else name


def parse_simplex(cell: str) -> Simplex:
    text = cell.strip()
    if text[:2] in ("'=", "'+", "'-", "'@") and text.count("'") == 1:  # a spreadsheet's mark for text
        text = text[1:]
    if text[:1] + text[-1:] in _BRACKETS:
        text = text[1:-1]
    vertices: list[Vertex] = []
    for double, single, bare in _TOKEN.findall(text):
        try:
            vertices.append(json.loads(double, strict=False) if double else single or vertex_of(bare))
        except ValueError:
            raise InputError(f"The name {quote(double)} has a stray backslash. Write \\\\ for one.") from None
    return tuple(vertices)


def write_simplex(vertices: Iterable[Vertex]) -> str:
    """The text that `parse_simplex` reads back exactly, and that a spreadsheet leaves alone.

    >>> write_simplex(["a", 2]), write_simplex(["=1+1"]), write_simplex(["New York", "7"])
    ('a 2', '{=1+1}', '{"New York" "7"}')
    """
    text = " ".join(
        str(v)
        if isinstance(v, int) or (_PLAIN.fullmatch(v) and vertex_of(v) == v)
        else json.dumps(v, ensure_ascii=False)
        for v in vertices
    )
    return "{" + text + "}" if _RISKY.match(text) or '"' in text else text
