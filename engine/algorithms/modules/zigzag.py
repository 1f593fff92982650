"""Interval decomposition of a zigzag module, with bases, in one sweep (after Carlsson and de Silva).

The living bars are kept in an order in which a bar's vectors may be added to those of any later bar.
A bar born from a forward arrow goes last, and one born from a backward arrow first.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Array
from engine.base.fields import Field, identity


class Arrow(NamedTuple):
    matrix: Array
    forward: bool


class Barcode(NamedTuple):
    """`bases[t]` has a column for each of the bars `alive[t]`; `spans[bar]` is its first and last point."""

    spans: Array
    alive: list[Array]
    bases: list[Array]

    def vectors(self, point: int, bars: Array) -> Array:
        """A column for each of these bars: its vector at the point, or zero if it does not live there."""
        _, wanted, held = np.intersect1d(bars, self.alive[point], return_indices=True)
        columns = np.zeros((len(self.bases[point]), len(bars)), np.int64)
        columns[:, wanted] = self.bases[point][:, held]
        return columns


def decompose_zigzag(field: Field, first_dimension: int, arrows: Sequence[Arrow]) -> Barcode:
    alive, bases = [np.arange(first_dimension)], [identity(first_dimension)]
    spans = [[0, 0] for _ in range(first_dimension)]

    def add_to(targets: Array, sources: Array, scalars: Array) -> None:
        """Add combinations of the source bars to the target bars, wherever both live."""
        for bars, basis in zip(reversed(alive), reversed(bases), strict=True):
            _, target, target_at = np.intersect1d(targets, bars, return_indices=True)
            _, source, source_at = np.intersect1d(sources, bars, return_indices=True)
            if not len(target) or not len(source):
                break
            term = field.product(basis[:, source_at], scalars[np.ix_(source, target)])
            basis[:, target_at] = field.add(basis[:, target_at], term)

    for point, (matrix, forward) in enumerate(arrows, 1):
        bars, size = alive[-1], len(alive[-1])
        if forward:
            images = np.hstack([field.product(matrix, bases[-1]), identity(len(matrix))])
            rows, pivots = field.echelon(images)
            kept = pivots[pivots < size]
            dying = np.setdiff1d(np.arange(size), kept)
            add_to(bars[dying], bars[kept], field.negative(rows[: len(kept), dying]))
            basis = images[:, pivots]
            living = np.concatenate([bars[kept], len(spans) + np.arange(len(pivots) - len(kept))])
        else:
            images = field.solve(bases[-1], matrix)
            rows, pivots = field.echelon(images[::-1].T, identity(matrix.shape[1]))
            kept = pivots[pivots < size]
            dying, bars = np.setdiff1d(np.arange(size), kept), bars[::-1]
            add_to(bars[kept], bars[dying], rows[: len(kept), dying].T)
            basis = rows[::-1, size:].T.copy()
            living = np.concatenate([len(spans) + np.arange(len(pivots) - len(kept)), bars[kept][::-1]])
        spans += [[point, point] for _ in range(len(pivots) - len(kept))]
        for bar in living.tolist():
            spans[bar][1] = point
        alive.append(living)
        bases.append(basis)
    return Barcode(np.array(spans, np.int32).reshape(-1, 2), alive, bases)
