"""The points behind a Rips bifiltration: the grades of their edges and vertices, at any scale."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, Frozen
from engine.base.caching import lazy
from engine.builders.metrics import Coordinates, Matrix, Metric, neighbour_scales
from engine.cells import CellComplex, Vertex
from engine.graded import Grades


def degree_grades(edges: Array, lengths: Array, count: int, alone: float = 0.0) -> Grades:
    """A vertex has degree k from the scale of its k-th shortest edge on, and degree 0 from `alone`."""
    scales, start = neighbour_scales(edges, lengths, count, alone)
    return Grades(np.stack([np.arange(len(scales)) - np.repeat(start[:-1], np.diff(start)), scales], axis=1), start)


def rips_grades(edges: Array, lengths: Array, count: int, values: Array | None, descending: bool) -> tuple[Grades, ...]:
    """Of the vertices, by their `values` or else by their degrees; and of the edges, if there are any."""
    vertices = (
        degree_grades(edges, lengths, count) if values is None else Grades(np.stack([values, np.zeros(count)], 1))
    )
    always = np.full(len(lengths), np.inf if descending else -np.inf)
    return (vertices, Grades(np.stack([always, lengths], axis=1)))[: 1 + bool(len(edges))]


@dataclass(frozen=True, eq=False, repr=False)
class Points(Frozen):
    """The `Cloud` of a bifiltration. `data` has their coordinates, or else their distances."""

    data: Array
    are_coordinates: bool
    names: Sequence[Vertex]
    values: Array | None
    descending: bool
    max_scale: float | None

    @lazy
    def _metric(self) -> Metric:
        return Coordinates(self.data) if self.are_coordinates else Matrix(self.data)

    def graph(self, scale: float, max_cells: int) -> tuple[CellComplex, tuple[Grades, ...]]:
        progress.report("Finding the longer edges")
        edges, _ = self._metric.edges(scale, max_cells, "End the bipath at a smaller scale (--to)")
        grades = rips_grades(edges, self._metric.lengths(edges), len(self.data), self.values, self.descending)
        return CellComplex.simplicial(self.names, [edges], self._metric.points), grades

    def sample(self, count: int) -> tuple[CellComplex, tuple[Grades, ...]]:
        total = len(self.data)
        chosen = self._metric.ranking()[np.random.default_rng(0).permutation(total)[:count]]
        degrees = (
            np.unique(np.append(np.geomspace(1, total, 120).round(), np.arange(min(30, total)) + 1)).astype(int) - 1
        )
        among, scales = [], []
        for part in progress.batches(chosen, max(1, 2_000_000 // total)):
            among.append((rows := self._metric.rows(part))[:, chosen])
            scales += [np.sort(rows)[:, degrees]] if self.values is None else []
        distances = np.concatenate(among)
        edges = np.argwhere(np.triu(np.isfinite(distances) & (distances <= (self.max_scale or np.inf)), 1))
        values = np.zeros(len(chosen)) if self.values is None else self.values[chosen]
        vertices, *rest = rips_grades(edges, distances[tuple(edges.T)], len(chosen), values, self.descending)
        if self.values is None:
            points = np.stack([np.tile(degrees, len(chosen)), np.concatenate(scales).ravel()], axis=1)
            vertices = Grades(points, len(degrees) * np.arange(len(chosen) + 1))
        return CellComplex.simplicial(range(len(chosen)), [edges]), (vertices, *rest)

    def scale_with(self, edges: int) -> float:
        return min(self._metric.scale_with(edges), self.max_scale or np.inf)
