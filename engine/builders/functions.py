"""Filtrations and bifiltrations from real numbers on the cells of a given complex."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, real_array
from engine.base.errors import CellError, InputError, counted, listed, quote, two_labels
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
    repair: bool = False,
) -> Bifiltration:
    check_cells(len(rows), max_cells, "List fewer simplices")
    sx, sy = (-1 if axis.reversed else 1 for axis in axes)
    if repair:
        rows = _repaired(rows, (sx, sy), max_cells)
    places = [row.place for row in rows]
    complex_, origins = complex_from_simplices([row.vertices for row in rows], places, positions)
    grades = []
    for dim, own in enumerate(origins):
        graded = [rows[number] for number in own.tolist()]
        for row, faces in progress.watched(zip(graded, complex_.faces[dim].tolist(), strict=True)):
            if not dim and not row.grades:
                raise InputError(f"{row.place}: the vertex {quote(row.vertices[0])} needs its two values.")
            for face in (rows[origins[dim - 1][at]] for at in faces):
                for x, y in row.grades if face.grades else ():
                    if not any(sx * a <= sx * x and sy * b <= sy * y for a, b in face.grades):
                        raise CellError(
                            f"{row.place}: {simplex_text(row.vertices)} appears at ({x:g}, {y:g}), before its "
                            f"face {simplex_text(face.vertices)}. Mend the grade, or reverse an axis.",
                            repairable=True,
                        )
        lists = [row.grades or [(-sx * np.inf, -sy * np.inf)] for row in graded]
        points = np.array([point for own_grades in lists for point in own_grades], float).reshape(-1, 2)
        grades.append(Grades(points, np.cumsum([0, *map(len, lists)])))
    return replace(whole_range(complex_, grades, axes), max_cells=max_cells)


def _repaired(rows: Sequence[GradedSimplex], signs: tuple[int, int], max_cells: int) -> list[GradedSimplex]:
    """Add missing faces, and let each face appear wherever one of its cofaces does."""
    known = {row.vertices for row in rows}
    added = [GradedSimplex(face, (), "The repair") for face in with_all_faces(known, max_cells) - known]
    mended = [row._replace(grades=list(row.grades)) for row in (*rows, *added)]
    by_vertices, moved = {row.vertices: row for row in mended}, set()
    for row in progress.watched(sorted(mended, key=lambda row: -len(row.vertices)), "Repairing"):
        for vertices in combinations(row.vertices, len(row.vertices) - 1) if len(row.vertices) > 1 else ():
            grades: Any = by_vertices[vertices].grades
            for x, y in row.grades if grades or vertices not in known or len(vertices) == 1 else ():
                if not any(signs[0] * a <= signs[0] * x and signs[1] * b <= signs[1] * y for a, b in grades):
                    grades.append((x, y))
                    moved.add(vertices)
    if added or moved:
        progress.note(
            f"Repaired: added {counted(len(added), 'missing face')} and moved {len(moved & known):,} earlier."
        )
    return mended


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
    for number, entry in enumerate(listed(simplices, "The simplices"), 1):
        with at_place(place := f"Simplex {number}"):
            vertices, grades = listed(entry, "A simplex with its grades", 2)
            points = real_array(grades, "Its grades", 2)
            if points.shape[1] != 2:
                raise InputError("Each grade is a pair x, y.")
            rows.append(GradedSimplex(checked_simplex(vertices), points.tolist(), place))
    x, y = map(Axis, two_labels(labels), map(bool, listed(reverse, "reverse", 2)))
    return from_graded_rows(rows, (x, y), positions, max_cells)


def with_all_faces(simplices: Iterable[Simplex], max_cells: int) -> set[Simplex]:
    closed: set[Simplex] = set()
    for simplex in progress.watched(simplices):
        check_cells(max(len(closed), 2 ** len(simplex) - 1), max_cells, "List fewer or smaller simplices")
        for size in range(0 if simplex in closed else len(simplex)):
            closed.update(progress.watched(combinations(simplex, size + 1)))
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
    labels = two_labels(labels)
    closed = list(with_all_faces(map(checked_simplex, listed(simplices, "The simplices")), max_cells))
    complex_, _ = complex_from_simplices(closed, [""] * len(closed), positions)

    def values(function: Any, label: str) -> Array:
        try:
            return real_array([function[vertex] for vertex in complex_.names], f"The {label}", 1)
        except (KeyError, IndexError, TypeError):
            raise InputError(f"The {label} needs a value at every vertex.") from None

    grades = Grades(np.stack([values(first, labels[0]), values(second, labels[1])], axis=1))
    return replace(whole_range(complex_, [grades], (Axis(labels[0]), Axis(labels[1]))), max_cells=max_cells)


def swept(complex_: CellComplex, along: Sequence[int], descending: bool, max_cells: int) -> Bifiltration:
    """A mesh whose vertices enter by two of their coordinates."""
    assert complex_.positions is not None
    check_cells(len(complex_), max_cells, "Use a coarser mesh")
    x, y = (Axis("xyz"[axis] if axis < 3 else f"coordinate {axis + 1}", descending) for axis in along)
    b = whole_range(complex_, [Grades(complex_.positions[:, list(along)])], (x, y))
    triangles = counted(sum(complex_.counts[2:3]), "triangle")
    description = f"A mesh with {complex_.counts[0]:,} vertices and {triangles}, swept along {x.label} and {y.label}."
    return replace(b, max_cells=max_cells, description=description)
