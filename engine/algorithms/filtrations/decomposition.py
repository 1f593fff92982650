"""What either method finds in a filtration: a table of intervals, and the means to spell their cycles."""

from dataclasses import dataclass

from engine.algorithms.filtrations.gluing import Paths
from engine.base.arrays import Array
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
