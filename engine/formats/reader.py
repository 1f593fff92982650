"""What a format must offer to stand in the table of `readers`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from engine.base.caching import lazy
from engine.base.errors import InputError
from engine.bifiltration import Bifiltration
from engine.filtration import BipathFiltration
from engine.formats.options import Options
from engine.formats.text.decoding import decode
from engine.module import BipathModule

Source = BipathFiltration | BipathModule


@dataclass
class Content:
    """One file's bytes, and how the user asked for them to be read."""

    data: bytes
    options: Options

    @lazy
    def text(self) -> str:
        text = decode(self.data)
        if not text.strip():
            raise InputError("The file is empty. A filtration starts with the header simplex,upper,lower.")
        return text


class Reader(NamedTuple):
    name: str  # completes "The file was read as …"
    recognises: Callable[[Content], object]
    read: Callable[[Content], Source | Bifiltration]
