"""Edits to the simplices of a filtration. Each mends whatever it would otherwise break."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

import numpy as np

from engine.base.arrays import Array
from engine.base.errors import InputError, of_kind, quote, whole_number
from engine.base.limits import MAX_CELLS, check_cells
from engine.cells import CellComplex, Simplex, Vertex, checked_vertex, simplex_text
from engine.edits.assembly import checked_simplex, position_array
from engine.edits.parts import Parts


def _require_simplicial(f: Parts) -> None:
    if f.complex.cubical:
        raise InputError("The cells of an image cannot be edited one by one. Edit the image and open it again.")


def _locate(f: Parts, vertices: Iterable[Vertex]) -> tuple[int, int]:
    _require_simplicial(f)
    simplex = checked_simplex(vertices)
    found = f.complex.find(simplex)
    if found is None:
        raise InputError(f"The filtration has no simplex {simplex_text(simplex)}.")
    return found


def _target_steps(f: Parts, simplex: Simplex, asked: Sequence[int | None]) -> list[int]:
    given = [
        None if step is None else whole_number(step, f"The {steps.path} step", 0, steps.end)
        for step, steps in zip(asked, f.steps, strict=True)
    ]
    if 0 in given:
        if any(given):
            raise InputError(
                f"{simplex_text(simplex)} cannot be at 0̂ on one path only, because the paths share 0̂. "
                "Give it step 0 on both paths or on neither."
            )
        return [0, 0]
    found = f.complex.find(simplex)
    present = [int(e[found[0]][found[1]]) for e in f.entries] if found else [steps.end for steps in f.steps]
    return [step or max(old, int(any(given))) for step, old in zip(given, present, strict=True)]


def with_simplex(f: Parts, vertices: Iterable[Vertex], upper: int | None, lower: int | None) -> Parts:
    _require_simplicial(f)
    simplex = checked_simplex(vertices)
    check_cells(2 ** len(simplex) - 1, MAX_CELLS, "Use fewer vertices")
    target = _target_steps(f, simplex, (upper, lower))
    names = f.complex.names + tuple(v for v in simplex if v not in f.complex.vertex_index)
    row = sorted(names.index(vertex) for vertex in simplex)

    cells = list(f.complex.cells)
    entries = [list(arrays) for arrays in f.entries]
    for dim in range(len(row)):
        if dim == len(cells):
            cells.append(np.empty((0, dim + 1), np.int32))
            for arrays in entries:
                arrays.append(np.empty(0, np.int32))
        faces = np.flatnonzero(np.isin(cells[dim], row).all(axis=1))
        present = set(map(tuple, cells[dim][faces].tolist()))
        missing = [face for face in combinations(row, dim + 1) if face not in present]
        cells[dim] = np.concatenate([cells[dim], np.array(missing, np.int32).reshape(-1, dim + 1)])
        for arrays, step in zip(entries, target, strict=True):
            own = arrays[dim] = np.concatenate([arrays[dim], np.full(len(missing), step, np.int32)])
            own[faces] = step if dim == len(row) - 1 else np.minimum(own[faces], step)

    complex_ = CellComplex.simplicial(names, cells[1:], _padded(f.complex.positions, len(names)))
    return f._replace(complex=complex_, entries=[complex_.pushed_up(arrays) for arrays in entries])


def _padded(positions: Array | None, count: int) -> Array | None:
    if positions is None:
        return None
    return np.concatenate([positions, np.full((count - len(positions), positions.shape[1]), np.nan)])


def without_simplex(f: Parts, vertices: Iterable[Vertex]) -> Parts:
    dim, index = _locate(f, vertices)
    doomed = [np.zeros(count, bool) for count in f.complex.counts]
    doomed[dim][index] = True
    keep = [~mask for mask in f.complex.pushed_up(doomed)]
    complex_ = f.complex.restricted(keep)
    entries = [[arrays[d][keep[d]] for d in range(len(complex_.cells))] for arrays in f.entries]
    return f._replace(complex=complex_, entries=entries)


def with_vertex_renamed(f: Parts, old: Vertex, new: Vertex) -> Parts:
    _, index = _locate(f, [old])
    new = checked_vertex(new)
    if f.complex.vertex_index.get(new, index) != index:
        raise InputError(f"There is already a vertex named {quote(new)}. Choose another name.")
    names = f.complex.names
    return f._replace(complex=replace(f.complex, names=(*names[:index], new, *names[index + 1 :])))


def with_positions(f: Parts, positions: Mapping[Vertex, Sequence[float]]) -> Parts:
    _require_simplicial(f)
    for vertex in (
        of_kind(positions, Mapping, "a mapping from vertices to coordinates").keys() - f.complex.vertex_index.keys()
    ):
        raise InputError(f"The filtration has no vertex {quote(vertex)}.")
    placed = position_array(f.complex.names, {**f.complex.placed, **positions})
    return f._replace(complex=replace(f.complex, positions=placed))
