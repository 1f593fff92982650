"""Ordinary persistent homology along one path: the first line of the paper's Algorithm 3.

A cell either creates a cycle or kills one. Only killing cells get a column, and only creating cells a
row (the compression of Bauer, Kerber and Reininghaus): a cycle is determined by its creating cells.
Whole cycles and chains are spelled out on demand.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.caching import lazy
from engine.cells import CellComplex, Chain
from engine.cubical import Grid
from engine.persistence import annotations, forests
from engine.persistence.boundaries import boundary_columns, coboundary_columns, filtration_order
from engine.persistence.sparse import Columns, Echelon, Reduction, reduce

_MANY_CYCLES = 256


@dataclass
class Degree:
    """The bars of one degree q. Finite bars are numbered by death and essential ones by birth."""

    creators: Array  # the q-cells that create a cycle, in order: the rows
    row_of: Array  # for each q-cell its row, or -1
    killers: Array  # the (q+1)-cells that kill a cycle, in order: the columns
    boundaries: Echelon  # R: a column for each finite bar, zero-length ones included
    history: Reduction | None  # None in degree 0, where union-find takes the reduction's place

    @lazy
    def finite(self) -> Array:
        """The creating cell of each finite bar."""
        return self.creators[self.boundaries.pivots]

    @lazy
    def essential(self) -> Array:
        """The creating cell of each bar that reaches 1̂."""
        return self.creators[self.boundaries.owner < 0]


class _Tree(NamedTuple):
    """The edges that kill, as a rooted forest. Each vertex has a later row than its parent."""

    row_of: Array
    vertices: Array  # by row
    parents: Array  # the row of each row's parent
    edges: Array  # above each vertex, or -1


def _closing_no_void(dual_edges: Array, order: Array) -> Array:
    """The squares of a volume that kill a loop. The others are those that join two parts of the empty space when the
    squares are taken away in reverse order."""
    absent = np.arange(len(order), len(dual_edges), dtype=np.int32)
    cubes = np.arange(dual_edges.max() + 1, dtype=np.int32)
    joining = forests.merges(dual_edges, np.concatenate([absent, order[::-1]]), cubes)[:, 0]
    return np.delete(order, len(dual_edges) - 1 - joining[joining >= len(absent)])


class PathReduction:
    """The barcode of one path up to `top_degree`, and the means to spell its cycles."""

    def __init__(self, complex_: CellComplex, entries: tuple[Array, ...], end: int, p: int, top_degree: int):
        self.complex, self.entries, self.end, self.p = complex_, entries, end, p
        self.rank: list[Array] = []
        self.degrees: list[Degree] = []
        self._spans: list[tuple[Array, Array]] = []
        creators = self._order(0)
        for q in range(top_degree + 1):
            progress.report(f"Reducing degree {q}", 0.1 + 0.6 * q / (top_degree + 1))
            order = self._order(q + 1)
            self.degrees.append(self._reduce(q, creators, order))
            bars = self.degrees[q]
            deaths = entries[q + 1][bars.killers] if len(order) else order
            self._spans.append((entries[q][bars.finite], deaths))
            if q < top_degree:
                creating = np.ones(len(order), bool)  # by cell, which is small enough for the cache
                creating[bars.killers] = False
                creators = order[creating[order]]

    def _order(self, dim: int) -> Array:
        if dim > self.complex.dimension:
            return np.empty(0, np.int32)
        below = self.rank[dim - 1] if dim else np.empty(0, np.int32)
        order, rank = filtration_order(self.entries[dim], self.end + 1, self.complex.faces[dim], below)
        self.rank.append(rank)
        return order

    def _reduce(self, q: int, creators: Array, order: Array) -> Degree:
        p, height = self.p, len(creators)
        row_of = np.full(self.complex.counts[q], -1, np.int32)
        row_of[creators] = np.arange(height, dtype=np.int32)
        faces = self.complex.faces[q + 1] if len(order) else np.empty((0, 2), np.int32)
        if q == 0:
            found = forests.merges(faces, order, row_of)
            count = len(found)
            pairs = Columns.of(2 * np.arange(count + 1), found[:, 1:].ravel(), np.tile([1, p - 1], count))
            boundaries = Echelon.of(pairs, found[:, 1], np.ones(count), height, p)
            return Degree(creators, row_of, order[found[:, 0]], boundaries, None)
        if q == 1 and len(order) and isinstance(self.complex, Grid) and self.complex.present.ndim == 3:
            order = _closing_no_void(self.complex.dual_edges, order)
        elif len(order) > height:
            # Many columns must reduce to zero, the slowest kind. Cohomology tells which to skip
            # (Čufar and Virk, involuted persistent homology).
            mirrored = Columns(*coboundary_columns(faces, self.rank[q + 1], row_of, height, p))
            order = order[reduce(mirrored, len(order), p).reduced.owner[::-1] >= 0]
        reduction = reduce(Columns(*boundary_columns(faces, order, row_of, p)), height, p)
        if (reduction.reduced.pivots < 0).any():
            order = order[reduction.reduced.pivots >= 0]
            reduction = reduce(Columns(*boundary_columns(faces, order, row_of, p)), height, p)
        return Degree(creators, row_of, order, reduction.reduced, reduction)

    def finite_spans(self, q: int) -> tuple[Array, Array]:
        """The birth step and the death step (the one after the last) of each finite bar."""
        return self._spans[q]

    def essential_births(self, q: int) -> Array:
        return self.entries[q][self.degrees[q].essential]

    def betti_numbers(self, q: int) -> Array:
        """The Betti number at each step."""
        births, deaths = self.finite_spans(q)
        born = np.bincount(np.concatenate([births, self.essential_births(q)]), minlength=self.end + 1)
        return np.cumsum(born - np.bincount(deaths, minlength=self.end + 1))

    def coordinates(self, q: int, cycles: Columns) -> tuple[Columns, Columns]:
        """Write cycles, whose rows are cells, in this path's basis: by finite and by essential bars."""
        bars = self.degrees[q]
        finite, rest = bars.boundaries.express(cycles.renumbered(bars.row_of))
        return finite, rest._replace(rows=(np.cumsum(bars.boundaries.owner < 0, dtype=np.int32) - 1)[rest.rows])

    def classes_at_end(self, q: int, cycles: Columns) -> Columns:
        """The second of the `coordinates` alone."""
        bars, found = self.degrees[q], None
        if cycles.width >= _MANY_CYCLES:
            found = annotations.classes(bars.boundaries, cycles.renumbered(bars.row_of))
            progress.check_cancelled()
        return self.coordinates(q, cycles)[1] if found is None else found

    @lazy
    def _tree(self) -> _Tree:
        bars, count = self.degrees[0], self.complex.counts[0]
        killing = np.zeros(len(self.complex.faces[1]) if len(bars.killers) else 0, bool)
        killing[bars.killers] = True
        cells = np.flatnonzero(killing).astype(np.int32)  # neighbours in the complex are then neighbours in memory
        faces = self.complex.faces[1][cells] if len(cells) else np.empty((0, 2), np.int32)
        graph = forests.Graph.of(faces, count)
        met, by_edge, parent = forests.breadth_first(*graph, np.ones(len(faces), bool), bars.essential, -1)
        row_of = np.empty(count, np.int32)
        row_of[met] = np.arange(count, dtype=np.int32)
        return _Tree(row_of, met, row_of[parent][met], np.append(cells, -1)[by_edge])

    def _signs(self, vertices: Array) -> Array:
        """The coefficient of each of these vertices in the boundary of the edge above it."""
        return np.where(self.complex.faces[1][self._tree.edges[vertices], 0] == vertices, 1, self.p - 1)

    @lazy
    def _forest(self) -> tuple[Echelon, Array]:
        """The tree's edges as a triangular matrix, and their cells."""
        tree, count = self._tree, self.complex.counts[0]
        rows = np.arange(len(self.degrees[0].essential), count)
        signs = self._signs(tree.vertices[rows]) if len(rows) else rows
        entries = (np.column_stack(own).ravel() for own in ((rows, tree.parents[rows]), (signs, self.p - signs)))
        columns = Columns.of(2 * np.arange(len(rows) + 1), *entries)
        return Echelon.of(columns, rows, signs, count, self.p), tree.edges[tree.vertices[rows]]

    def _rows_for_filling(self, q: int) -> Array:
        return self.degrees[q].row_of if q else self._tree.row_of

    def _fillings(self, q: int, boundaries: Columns) -> Columns:
        bars = self.degrees[q]
        if bars.history is None:
            tree, cells = self._forest
            chains = tree.express(boundaries)[0]
        else:
            chains, cells = bars.history.sources(bars.boundaries.express(boundaries)[0]), bars.killers
        return chains._replace(rows=cells[chains.rows])

    def filling(self, boundary: Chain) -> Chain:
        """The chain of killing cells that a boundary bounds. It is there as soon as any such chain is."""
        vector = Columns.single(boundary.cells, boundary.coefficients)
        chain = self._fillings(boundary.dim, vector.renumbered(self._rows_for_filling(boundary.dim)))
        return Chain.summing(boundary.dim + 1, *chain.column(0), self.p)

    def _boundaries(self, dim: int, chains: Columns) -> Columns:
        faces = self.complex.faces[dim][chains.rows]
        values = np.outer(chains.values, 1 - 2 * (np.arange(faces.shape[1]) % 2)).ravel()
        return Columns.summing(chains.width, np.repeat(chains.owners, faces.shape[1]), faces.ravel(), values, self.p)

    def of_finite_bars(self, q: int, combinations: Columns) -> Columns:
        """The cycle of each combination of finite bars, with cells for rows."""
        bars = self.degrees[q]
        if bars.history is None or (q == 1 and combinations.width >= _MANY_CYCLES):
            # Closing a loop along the tree costs its length, where the rim of its chain costs its area.
            creating = bars.boundaries.columns.times(combinations, self.p)
            return self._closed(q, creating._replace(rows=bars.creators[creating.rows]))
        chains = bars.history.sources(combinations)
        return self._boundaries(q + 1, chains._replace(rows=bars.killers[chains.rows]))

    def of_essential_bars(self, q: int, combinations: Columns) -> Columns:
        """The same for essential bars."""
        return self._closed(q, combinations._replace(rows=self.degrees[q].essential[combinations.rows]))

    def _closed(self, q: int, creating: Columns) -> Columns:
        """Chains of creating cells, closed up by killing cells."""
        parts = [creating]
        if q:
            closing = self._fillings(q - 1, self._boundaries(q, creating).renumbered(self._rows_for_filling(q - 1)))
            parts.append(closing._replace(values=-closing.values))
        owners, rows, values = (np.concatenate(own) for own in zip(*((c.owners, *c[1:]) for c in parts), strict=True))
        return Columns.summing(creating.width, owners, rows, values, self.p)

    def finite_cycle(self, q: int, combination: Columns) -> Chain:
        return Chain(q, *self.of_finite_bars(q, combination).column(0))

    def essential_cycle(self, q: int, combination: Columns) -> Chain:
        return Chain(q, *self.of_essential_bars(q, combination).column(0))

    def essential_cycles(self, q: int, chosen: Array) -> Columns:
        """The cycles of many essential bars at once, with cells for rows."""
        cells = self.degrees[q].essential[chosen]
        if q == 0 or not len(cells):
            return Columns.units(cells)
        if q == 1:
            tree = self._tree
            start, rows, sides = forests.tree_paths(tree.parents, tree.row_of[self.complex.faces[1][cells]])
            rows, values = tree.edges[below := tree.vertices[rows]], sides * self._signs(below) % self.p
        else:
            rims = boundary_columns(self.complex.faces[q], cells, self._rows_for_filling(q - 1), self.p)
            start, rows, values = self._fillings(q - 1, Columns(*rims))
        rows, values = np.insert(rows, start[:-1], cells), np.insert(self.p - values, start[:-1], 1)
        return Columns.of(start + np.arange(len(start)), rows, values)
