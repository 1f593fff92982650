"""What either method finds in a filtration: a table of intervals, and the means to spell their cycles."""

from collections.abc import Sequence
from dataclasses import dataclass

from engine.algorithms.filtrations.gluing import Paths
from engine.base.arrays import Array
from engine.persistence.sparse import Columns
from engine.result import ChainPair


@dataclass(eq=False)
class Decomposition:
    """The arrays are those of a `FiltrationResult`."""

    paths: Paths
    degrees: Array
    regions: Array
    spans: Array
    events: Array

    def cycles(self, index: int) -> ChainPair:
        raise NotImplementedError

    def many(self, indices: Array) -> tuple[Columns, Columns]:
        """On each path, a column for each of these intervals: its cycle, or nothing."""
        return as_columns([self.cycles(index) for index in indices.tolist()])


def as_columns(pairs: Sequence[ChainPair]) -> tuple[Columns, Columns]:
    upper, lower = (
        Columns.joined([Columns.single(*chain[1:]) if chain else Columns.of([0, 0], [], []) for chain in chains])
        for chains in zip(*pairs, strict=True)
    )
    return upper, lower
