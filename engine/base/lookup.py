"""Finding simplices by their vertices, with compiled hash tables.

Each first vertex has a small table of its own, `table[start[v]:start[v+1]]`. Neighbouring simplices then
probe neighbouring memory, which at a million cells is several times faster than one large table.
"""

from itertools import combinations
from typing import Any

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import AHEAD, inlined, kernel, kernel_besides, prefetch


@inlined
def _home(start: Array, rows: Array, row: int, omit: int) -> int:
    """The first slot to try for `rows[row]` without its column `omit`."""
    first = rows[row, int(omit == 0)]
    code = 0
    for column in range(1, rows.shape[1] - (omit < rows.shape[1])):
        code = ((code + int(rows[row, column + (column >= omit)])) * 1_327_217_885) & 0x7FFFFFFF
    return start[first] + (code * np.int64(start[first + 1] - start[first]) >> 31)


@inlined
def _slot(start: Array, table: Array, known: Array, rows: Array, row: int, omit: int, slot: Any) -> int:
    """The slot that holds it, or would."""
    first = rows[row, int(omit == 0)]
    while table[slot] >= 0:
        same = True
        for column in range(1, known.shape[1]):
            same &= known[table[slot], column] == rows[row, column + (column >= omit)]
        if same:
            break
        slot = slot + 1 if slot + 1 < start[first + 1] else np.int64(start[first])
    return slot


@kernel
def index_rows(rows: Array, vertex_count: int) -> tuple[Array, Array, int]:
    """The tables of these rows, and the first row that repeats an earlier one (or -1)."""
    start = np.zeros(vertex_count + 1, np.int32)
    for row in range(len(rows)):
        start[rows[row, 0] + 1] += 2
    for vertex in range(vertex_count):
        start[vertex + 1] += start[vertex] + 1
    table = np.full(start[-1], -1, np.int32)
    for row in range(len(rows)):
        prefetch(table, start[rows[min(row + AHEAD, len(rows) - 1), 0]])
        slot = _slot(start, table, rows, rows, row, rows.shape[1], _home(start, rows, row, rows.shape[1]))
        if table[slot] >= 0:
            return start, table, row
        table[slot] = row
    return start, table, -1


def _faces_by_dictionary(start: Array, table: Array, known: Array, rows: Array) -> Array:
    index = {row: at for at, row in enumerate(map(tuple, known.tolist()))}
    faces = [index.get(face, -1) for row in rows.tolist() for face in combinations(row, len(row) - 1)]
    return np.array(faces, np.int32).reshape(rows.shape)[:, ::-1].copy()


@kernel_besides(_faces_by_dictionary)
def find_faces(start: Array, table: Array, known: Array, rows: Array) -> Array:
    """For each simplex and each of its vertices, the index in `known` of the face opposite (or -1)."""
    faces = np.empty(rows.shape, np.int32)
    for row in range(len(rows)):
        for omit in range(rows.shape[1]):
            faces[row, omit] = _home(start, rows, row, omit)
    for row in range(len(rows)):
        for omit in range(rows.shape[1]):
            if row + 2 * AHEAD < len(rows):
                prefetch(table, faces[row + 2 * AHEAD, omit])
                prefetch(known, table[faces[row + AHEAD, omit]])
            faces[row, omit] = table[_slot(start, table, known, rows, row, omit, np.int64(faces[row, omit]))]
    return faces


@kernel
def sort_within_rows(rows: Array) -> int:
    """Sort each row in place. Return the first row with a repeated entry, or -1."""
    for row in range(len(rows)):
        for column in range(1, rows.shape[1]):
            value = rows[row, column]
            at = column
            while at > 0 and rows[row, at - 1] > value:
                rows[row, at] = rows[row, at - 1]
                at -= 1
            rows[row, at] = value
            if at > 0 and rows[row, at - 1] == value:
                return row
    return -1


def distinct_rows(rows: Array, vertex_count: int) -> Array:
    """Each of these rows once, in order."""
    progress.check_cancelled()
    if vertex_count ** rows.shape[1] < 2**63:
        shape = (vertex_count,) * rows.shape[1]
        keys = np.sort(np.ravel_multi_index(tuple(rows.T), shape))
        return np.stack(np.unravel_index(keys[np.diff(keys, prepend=-1) > 0], shape), axis=1).astype(np.int32)
    rows = rows[np.lexsort(rows.T[::-1])]
    return rows[(np.diff(rows, axis=0, prepend=-1) != 0).any(axis=1)]
