"""A finite cell complex as arrays: its cells, its boundary matrices, and where its vertices lie."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, Frozen
from engine.base.caching import lazy
from engine.base.errors import CellError, InputError, quote
from engine.base.lookup import are_in_strict_order, distinct_rows, find_faces, index_rows, sort_within_rows

Vertex = str | int
Simplex = tuple[Vertex, ...]


class Chain(NamedTuple):
    """A sum of cells of one dimension: distinct indices, with coefficients in `1..p-1`."""

    dim: int
    cells: Array
    coefficients: Array

    @classmethod
    def summing(cls, dim: int, cells: Any, coefficients: Any, p: int) -> "Chain":
        """Collect terms, in which a cell may repeat."""
        distinct, where = np.unique(np.asarray(cells, np.int32), return_inverse=True)
        totals = np.zeros(len(distinct), np.int64)
        np.add.at(totals, where, np.asarray(coefficients, np.int64))
        totals %= p
        return cls(dim, distinct[totals > 0], totals[totals > 0])

    def plus(self, other: "Chain", scalar: int, p: int) -> "Chain":
        """`self + scalar * other`."""
        coefficients = np.concatenate([self.coefficients, other.coefficients * int(scalar)])
        return Chain.summing(self.dim, np.concatenate([self.cells, other.cells]), coefficients, p)

    def times(self, scalar: int, p: int) -> "Chain":
        """`scalar * self`, for a scalar that is not zero modulo p."""
        return Chain(self.dim, self.cells, self.coefficients * int(scalar) % p)


def checked_vertex(vertex: object) -> Vertex:
    """A vertex as a plain int or str. A name must not be blank, and must be text that can be saved."""
    if type(vertex) is int:
        return vertex
    if isinstance(vertex, Integral) and not isinstance(vertex, bool):
        return int(vertex)
    if isinstance(vertex, str) and vertex.strip() and vertex == vertex.encode(errors="replace").decode():
        return str(vertex)
    raise InputError(f"A vertex is a whole number or a name that is not blank; {quote(vertex)} is neither.")


def vertex_order(vertex: Vertex) -> tuple[bool, Vertex]:
    """Sort key: numbers first, then names."""
    return isinstance(vertex, str), vertex


def simplex_text(vertices: Iterable[Vertex]) -> str:
    """A simplex as messages write it: `{a, b}`."""
    return "{" + ", ".join(map(str, vertices)) + "}"


@dataclass(frozen=True, eq=False, repr=False)
class CellComplex(Frozen):
    """Cells by dimension.

    `cells[d][i]` lists a cell's vertices as indices into `names`: ascending for a simplex, around the
    rim for a square. `faces[d][i]` is its column of the boundary matrix: indices into `cells[d-1]`,
    with the signs +, −, +, … . `positions` has a row for each vertex, NaN where it has no place yet.
    A cubical complex has the `picture` whose pixels are its vertices, each named by its place in the flat array.
    """

    names: tuple[Vertex, ...]
    cells: tuple[Array, ...]
    faces: tuple[Array, ...]
    positions: Array | None = None
    picture: Array | None = None

    @classmethod
    def simplicial(
        cls, names: Sequence[Vertex], higher: Sequence[Array], positions: Array | None = None
    ) -> "CellComplex":
        """The complex on these vertices whose edges, triangles, … are the rows of `higher`."""
        cells = [np.arange(len(names), dtype=np.int32)[:, None]]
        cells += [np.array(rows, np.int32, order="C") for rows in higher]
        while len(cells) > 1 and not len(cells[-1]):
            cells.pop()
        faces = [np.empty((len(names), 0), np.int32)]
        start = table = np.empty(0, np.int32)  # the index of the cells of the dimension below

        def text(row: Array) -> str:
            return simplex_text(names[vertex] for vertex in row)

        for dim, rows in enumerate(cells[1:], 1):
            progress.check_cancelled()
            degenerate = sort_within_rows(rows)
            if degenerate >= 0:
                raise CellError(f"{text(rows[degenerate])} repeats a vertex. List each vertex once.", (dim, degenerate))
            found = rows[:, ::-1].copy() if dim == 1 else find_faces(start, table, cells[dim - 1], rows)
            if dim < len(cells) - 1 or not are_in_strict_order(rows):  # the top cells are indexed only to find repeats
                start, table, repeated = index_rows(rows, len(names))
                if repeated >= 0:
                    raise CellError(f"{text(rows[repeated])} is listed twice. Remove one of the two.", (dim, repeated))
            if found.size and found.min() < 0:
                cell, omitted = np.argwhere(found < 0)[0]
                raise missing_face(text(rows[cell]), text(np.delete(rows[cell], omitted)), (dim, int(cell)))
            faces.append(found)
        return cls(tuple(names), tuple(cells), tuple(faces), positions)

    @classmethod
    def generated(cls, names: Sequence[Vertex], simplices: Sequence[Array], positions: Array | None) -> "CellComplex":
        """The complex of these simplices and all their faces. Each array holds simplices of one dimension."""
        higher: list[Array] = []
        largest = max((rows.shape[1] for rows in simplices), default=1)
        for size in range(largest, 1, -1):
            parts = [np.sort(rows, axis=1) for rows in simplices if rows.shape[1] == size]
            if higher:
                cofaces = higher[0]
                parts += [np.delete(cofaces, omitted, axis=1) for omitted in range(size + 1)]
            higher.insert(0, distinct_rows(np.concatenate(parts).astype(np.int32), len(names)))
        return cls.simplicial(names, higher, positions)

    def __len__(self) -> int:
        return sum(self.counts)

    @property
    def counts(self) -> tuple[int, ...]:
        """The number of cells of each dimension."""
        return tuple(len(rows) for rows in self.cells)

    @property
    def dimension(self) -> int:
        return len(self.counts) - 1

    @property
    def edges(self) -> Array:
        return self.cells[1] if self.dimension else np.empty((0, 2), np.int32)

    @property
    def cubical(self) -> bool:
        return self.picture is not None

    @lazy
    def vertex_index(self) -> dict[Vertex, int]:
        return {name: index for index, name in enumerate(self.names)}

    @property
    def placed(self) -> dict[Vertex, tuple[float, ...]]:
        """The coordinates of each vertex that has any."""
        if self.positions is None:
            return {}
        pairs = zip(self.names, self.positions.tolist(), strict=True)
        return {name: tuple(point) for name, point in pairs if not math.isnan(point[0])}

    def vertices(self, dim: int, index: int) -> Simplex:
        """The names of the vertices of one cell."""
        return tuple(self.names[vertex] for vertex in self.cells[dim][index].tolist())

    def text(self, dim: int, index: int) -> str:
        return simplex_text(self.vertices(dim, index))

    def spell(self, chain: Chain) -> list[tuple[Simplex, int]]:
        """A chain as `(vertices, coefficient)` terms, each oriented by the order of its vertices."""
        if not len(chain.cells):
            return []
        terms = zip(self.cells[chain.dim][chain.cells].tolist(), chain.coefficients.tolist(), strict=True)
        return [(tuple([self.names[vertex] for vertex in row]), coefficient) for row, coefficient in terms]

    def find(self, vertices: Iterable[Vertex]) -> tuple[int, int] | None:
        """The dimension and index of the cell on these vertices, if the complex has it."""
        row = sorted(map(self._index_of, vertices))
        for dim, rows in enumerate(self.cells):
            if rows.shape[1] == len(row):
                candidates = np.flatnonzero(rows[:, 0] == row[0])
                matches = candidates[(np.sort(rows[candidates], axis=1) == row).all(axis=1)]
                return (dim, int(matches[0])) if len(matches) else None
        return None

    def _index_of(self, vertex: Vertex) -> int:
        """The index of a vertex, or -1 if there is no such vertex."""
        return self.vertex_index.get(vertex, -1)

    def boundary(self, chain: Chain, p: int) -> Chain:
        """The boundary of a chain over GF(p)."""
        faces = self.faces[chain.dim][chain.cells]
        signs = (-1) ** np.arange(faces.shape[1])
        return Chain.summing(chain.dim - 1, faces.ravel(), np.outer(chain.coefficients, signs).ravel(), p)

    def latest_face(self, dim: int, below: Array) -> Array:
        """For each cell of this dimension, the largest of `below` over its faces."""
        faces = self.faces[dim]
        latest = below[faces[:, 0]]
        for column in range(1, faces.shape[1]):
            np.maximum(latest, below[faces[:, column]], out=latest)
        return latest

    def pushed_up(self, values: Sequence[Array | None]) -> list[Array]:
        """Raise each cell's value to that of its faces. A dimension without values takes its faces'."""
        raised = [np.asarray(values[0])]
        for dim in range(1, len(self.cells)):
            latest = self.latest_face(dim, raised[-1])
            given = values[dim] if dim < len(values) else None
            raised.append(latest if given is None else np.maximum(latest, given))
        return raised

    def entered(self, steps: Sequence[Sequence[Array | None]], end: int) -> tuple["CellComplex", list[list[Array]]]:
        """The subcomplex that is there by the step `end`, and its cells' steps on each path, pushed up."""
        entries = [self.pushed_up(on_path) for on_path in steps]
        keep = [cell_steps <= end for cell_steps in entries[0]]  # the paths end in the same complex
        complex_ = self.restricted(keep)
        return complex_, [[on_path[dim][keep[dim]] for dim in range(len(complex_.cells))] for on_path in entries]

    def restricted(self, keep: Sequence[Array]) -> "CellComplex":
        """The subcomplex of the cells that these masks keep. They must keep the faces of those cells."""
        renumber = [np.cumsum(mask, dtype=np.int32) - 1 for mask in keep]
        dims = [dim for dim, mask in enumerate(keep) if dim == 0 or mask.any()]
        return replace(
            self,
            names=tuple([self.names[vertex] for vertex in np.flatnonzero(keep[0]).tolist()]),
            cells=tuple(renumber[0][self.cells[dim][keep[dim]]] for dim in dims),
            faces=tuple(renumber[max(dim - 1, 0)][self.faces[dim][keep[dim]]] for dim in dims),
            positions=None if self.positions is None else self.positions[keep[0]],
        )


def missing_face(simplex: str, face: str, cell: tuple[int, int]) -> CellError:
    """The error for a simplex, given by its dimension and index as `cell`, that lacks a face."""
    return CellError(f"{simplex} needs its face {face}, which is missing. Add that face.", cell, repairable=True)
