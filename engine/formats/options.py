"""How to read a file, where the file itself does not say."""

from dataclasses import dataclass, fields
from typing import Any

from engine.base.errors import InputError, listed, quote, real_number, whole_number
from engine.base.limits import MAX_CELLS, checked_limit

# Each kind, and how it completes "Read it as …".
KINDS = {
    "points": "points",
    "distances": "distances",
    "lower-triangle": "a lower triangle of distances",
    "condensed": "condensed distances",
    "correlations": "correlations",
    "graph": "a graph",
    "image": "an image",
    "channels": "stored channels",
    "volume": "a volume",
}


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
    columns: tuple[str, ...] | None = None

    @classmethod
    def given(cls, options: dict[str, Any]) -> "Options":
        names = [field.name for field in fields(cls)]
        for name in options.keys() - set(names):
            raise InputError(f"There is no option {quote(name)}. The options are {', '.join(names)}.")
        return cls(**options)

    def __post_init__(self) -> None:
        for name in ("kind", "function", "construction"):
            if not isinstance(value := getattr(self, name), str | None):
                raise InputError(f"The {name} must be given by its name, not as {quote(value)}.")
        if self.kind not in (None, *KINDS):
            raise InputError(f"The kind of data is one of {', '.join(KINDS)}, not {quote(self.kind)}.")
        checked: dict[str, Any] = {
            "descending": bool(self.descending),
            "repair": bool(self.repair),
            "downsample": whole_number(self.downsample, "The downsampling factor", 1, 2**31 - 1),
            "max_cells": checked_limit(self.max_cells),
        }
        if self.max_scale is not None:
            checked["max_scale"] = real_number(self.max_scale, "The maximum scale", 0)
        if self.max_degree is not None:
            checked["max_degree"] = whole_number(self.max_degree, "The largest degree")
        if self.channels is not None:
            checked["channels"] = tuple(whole_number(c, "A channel") for c in listed(self.channels, "The channels", 2))
        if (columns := self.columns) is not None:
            names = columns.split(",") if isinstance(columns, str) else listed(columns, "The columns")
            checked["columns"] = tuple(str(name).strip() for name in names)
        vars(self).update(checked)

    @property
    def changed(self) -> list[str]:
        """The options that differ from their defaults."""
        return [field.name for field in fields(self) if getattr(self, field.name) != field.default]


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")
