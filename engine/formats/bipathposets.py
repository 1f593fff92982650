"""The two lists of the Julia package Bipathposets, as JSON or as the lines typed into Julia."""

import re

from engine.base.errors import InputError
from engine.builders.peers import from_bipathposets
from engine.filtration import BipathFiltration
from engine.formats.reader import Content, Reader
from engine.formats.text.decoding import parse_json

_DRESSING = re.compile(r"#.*|julia>|\w+[ \t]*=|\bAny(?=\[)|;")
_OPENING = re.compile(r"\s*(\[\s*){3}")


def _recognises(content: Content) -> bool:
    return bool(_OPENING.match(_DRESSING.sub("", content.text[:5000])))


def _read(content: Content) -> BipathFiltration:
    lists = parse_json("[" + re.sub(r"\](\s*)\[", r"],\1[", _DRESSING.sub("", content.text)) + "]")
    if len(lists) == 1 and isinstance(lists[0][-1], list):
        lists = lists[0]
    if len(lists) != 2:
        raise InputError(f"Bipathposets takes two lists, the upper and the lower filtration, not {len(lists)}.")
    return from_bipathposets(*lists)


READER = Reader("the lists of Bipathposets", _recognises, _read)
