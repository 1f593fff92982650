"""Filtrations and bifiltrations from real numbers on the cells of a given complex."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from engine.base.arrays import Array, real_array
from engine.base.errors import InputError, quote
from engine.base.limits import MAX_CELLS, check_cells
from engine.bifiltration import Axis, Bifiltration, Grades
from engine.builders.windows import whole_range
from engine.cells import CellComplex, Simplex, Vertex, simplex_text
from engine.edits.assembly import at_place, checked_simplex, complex_from_simplices
from engine.filtration import BipathFiltration
from engine.poset import PATHS, Path, Point, Steps


def steps_of_values(path: Path, values: Array) -> tuple[Steps, Array]:
    """Make a step of each distinct finite value, with −∞ at 0̂ and +∞ at 1̂, and give each value its step."""
    distinct = np.unique(values[np.isfinite(values)])
    entries = np.where(values == -np.inf, 0, np.searchsorted(distinct, values) + 1)
    return Steps(path, len(distinct), tuple(distinct.tolist())), entries


def with_values(complex_: CellComplex, values: Sequence[Sequence[Array]]) -> BipathFiltration:
    """The filtration in which `values[side][dim]` are the cells' real values."""
    cuts = np.cumsum(complex_.counts)[:-1]
    parts = [steps_of_values(path, np.concatenate(own)) for path, own in zip(PATHS, values, strict=True)]
    return BipathFiltration(complex_, tuple(tuple(np.split(e, cuts)) for _, e in parts), tuple(s for s, _ in parts))


class GradedSimplex(NamedTuple):
    """A simplex and the grades at which it appears. With none, it appears with its faces."""

    vertices: Simplex
    grades: Sequence[Point]
    place: str


def from_graded_rows(
    rows: Sequence[GradedSimplex],
    axes: tuple[Axis, Axis],
    positions: Mapping[Vertex, Sequence[float]] | None = None,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    check_cells(len(rows), max_cells, "List fewer simplices")
    places = [row.place for row in rows]
    complex_, origins = complex_from_simplices([row.vertices for row in rows], places, positions)
    sx, sy = (-1 if axis.reversed else 1 for axis in axes)
    grades = []
    for dim, own in enumerate(origins):
        listed = [rows[number] for number in own.tolist()]
        for row, faces in zip(listed, complex_.faces[dim].tolist(), strict=True):
            if not dim and not row.grades:
                raise InputError(f"{row.place}: the vertex {quote(row.vertices[0])} needs its two values.")
            for face in (rows[origins[dim - 1][at]] for at in faces):
                for x, y in row.grades if face.grades else ():
                    if not any(sx * a <= sx * x and sy * b <= sy * y for a, b in face.grades):
                        raise InputError(
                            f"{row.place}: {simplex_text(row.vertices)} appears at ({x:g}, {y:g}), before its "
                            f"face {simplex_text(face.vertices)}. Mend the grade, or reverse an axis."
                        )
        lists = [row.grades or [(-sx * np.inf, -sy * np.inf)] for row in listed]
        points = np.array([point for own_grades in lists for point in own_grades], float).reshape(-1, 2)
        grades.append(Grades(points, np.cumsum([0, *map(len, lists)])))
    return replace(whole_range(complex_, grades, axes), max_cells=max_cells)


def from_grades(
    simplices: Iterable[tuple[Iterable[Vertex], Sequence[Point]]],
    *,
    labels: tuple[str, str] = ("x", "y"),
    reverse: tuple[bool, bool] = (False, False),
    positions: Mapping[Vertex, Sequence[float]] | None = None,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """A bifiltration from `(vertices, [(x, y), …])`: each simplex with all the grades at which it appears."""
    rows = []
    for number, (vertices, grades) in enumerate(simplices, 1):
        with at_place(place := f"Simplex {number}"):
            points = real_array(grades, "Its grades", 2)
            if points.shape[1] != 2:
                raise InputError("Each grade is a pair x, y.")
            rows.append(GradedSimplex(checked_simplex(vertices), points.tolist(), place))
    return from_graded_rows(rows, (Axis(labels[0], reverse[0]), Axis(labels[1], reverse[1])), positions, max_cells)


def with_all_faces(simplices: Iterable[Simplex], max_cells: int) -> set[Simplex]:
    closed: set[Simplex] = set()
    for simplex in simplices:
        check_cells(max(len(closed), 2 ** len(simplex) - 1), max_cells, "List fewer or smaller simplices")
        if simplex not in closed:
            closed.update(face for size in range(len(simplex)) for face in combinations(simplex, size + 1))
    return closed


def from_functions(
    simplices: Iterable[Iterable[Vertex]],
    first: Mapping[Vertex, float] | Sequence[float] | Array,
    second: Mapping[Vertex, float] | Sequence[float] | Array,
    *,
    labels: tuple[str, str] = ("first function", "second function"),
    positions: Mapping[Vertex, Sequence[float]] | None = None,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """Two functions on the vertices of the complex that these simplices generate, indexed by vertex.

    A simplex is present as soon as all its vertices are.
    """
    closed = list(with_all_faces(map(checked_simplex, simplices), max_cells))
    complex_, _ = complex_from_simplices(closed, [""] * len(closed), positions)

    def values(function: Any, label: str) -> Array:
        try:
            return real_array([function[vertex] for vertex in complex_.names], f"The {label}", 1)
        except (KeyError, IndexError, TypeError):
            raise InputError(f"The {label} needs a value at every vertex.") from None

    grades = Grades(np.stack([values(first, labels[0]), values(second, labels[1])], axis=1))
    return replace(whole_range(complex_, [grades], (Axis(labels[0]), Axis(labels[1]))), max_cells=max_cells)
