"""What an edit takes and returns."""

from collections.abc import Sequence
from typing import NamedTuple

from engine.base.arrays import Array
from engine.cells import CellComplex
from engine.poset import Steps


class Parts(NamedTuple):
    """A filtration without its texts and its origin. `entries[side][dim][cell]` is a cell's step."""

    complex: CellComplex
    entries: Sequence[Sequence[Array]]
    steps: tuple[Steps, ...]
