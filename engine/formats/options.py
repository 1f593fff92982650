"""How to read a file, where the file itself does not say."""

from dataclasses import dataclass
from typing import Any

from engine.base.errors import InputError, quote, whole_number
from engine.base.limits import MAX_CELLS

KINDS = ("points", "distances", "graph", "image")


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `engine.load`, which describes them."""

    kind: str | None = None
    function: str | None = None
    descending: bool = False
    construction: str | None = None
    max_scale: float | None = None
    max_degree: int | None = None
    channels: tuple[int, int] | None = None
    downsample: int = 1
    repair: bool = False
    max_cells: int = MAX_CELLS

    def __post_init__(self) -> None:
        if self.kind not in (None, *KINDS):
            raise InputError(f"The kind of data is one of {', '.join(KINDS)}, not {quote(self.kind)}.")
        whole_number(self.downsample, "The downsampling factor", 1)
        whole_number(self.max_cells, "The limit on cells", 1, 2**31 - 1)

    @property
    def clique_degree(self) -> int:
        return 1 if self.max_degree is None else self.max_degree

    def for_cloud(self) -> dict[str, Any]:
        """The keyword arguments that `from_points` and `from_distances` share."""
        return {
            "construction": self.construction,
            "descending": self.descending,
            "max_scale": self.max_scale,
            "max_degree": self.clique_degree,
            "max_cells": self.max_cells,
        }
