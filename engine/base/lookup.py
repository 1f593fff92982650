"""Finding simplices by their vertices, with hash tables. A simplex is a row of vertex numbers in increasing order.

Each first vertex v has a small table of its own, `table[start[v]:start[v+1]]`. Neighbouring simplices then
probe neighbouring memory, which at a million cells is several times faster than one large table.
"""

from typing import Any

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import AHEAD, inlined, interpreted_as, kernel, prefetch

_HASH_MULTIPLIER = 1_327_217_885  # 2³¹ divided by the golden ratio
_HASH_BITS = 31
_HASH_MASK = (1 << _HASH_BITS) - 1


@inlined
def _first_slot(start: Array, rows: Array, row: int, omit: int) -> int:
    """The first slot to try for `rows[row]` without its column `omit`, which may lie past the last column."""
    first_vertex = rows[row, 1 if omit == 0 else 0]
    size = rows.shape[1] - 1 if omit < rows.shape[1] else rows.shape[1]
    code = 0
    for place in range(1, size):
        column = place + 1 if place >= omit else place
        code = ((code + int(rows[row, column])) * _HASH_MULTIPLIER) & _HASH_MASK
    slot_count = np.int64(start[first_vertex + 1] - start[first_vertex])
    return start[first_vertex] + ((code * slot_count) >> _HASH_BITS)


@inlined
def _probe(start: Array, table: Array, known: Array, rows: Array, row: int, omit: int, slot: Any) -> int:
    """From `slot` on, find the slot that holds `rows[row]` without its column `omit`, or else an empty slot."""
    first_vertex = rows[row, 1 if omit == 0 else 0]
    while table[slot] >= 0:
        same = True
        for place in range(1, known.shape[1]):
            column = place + 1 if place >= omit else place
            same &= known[table[slot], place] == rows[row, column]
        if same:
            break
        slot = slot + 1 if slot + 1 < start[first_vertex + 1] else np.int64(start[first_vertex])
    return slot


@kernel
def index_rows(rows: Array, vertex_count: int) -> tuple[Array, Array, int]:
    """Return `start` and `table` for these simplices, and the first row that repeats an earlier one (or -1)."""
    # A vertex gets two slots for each of its simplices and one more, so its table is never full.
    start = np.zeros(vertex_count + 1, np.int32)
    for row in range(len(rows)):
        start[rows[row, 0] + 1] += 2
    for vertex in range(vertex_count):
        start[vertex + 1] += start[vertex] + 1
    table = np.full(start[-1], -1, np.int32)
    omit_none = rows.shape[1]
    for row in range(len(rows)):
        prefetch(table, start[rows[min(row + AHEAD, len(rows) - 1), 0]])
        slot = _probe(start, table, rows, rows, row, omit_none, _first_slot(start, rows, row, omit_none))
        if table[slot] >= 0:
            return start, table, row
        table[slot] = row
    return start, table, -1


def _find_faces_with_numpy(_start: Array, _table: Array, known: Array, rows: Array) -> Array:
    """By binary search among the known rows, each taken as one string of bytes."""
    faces = np.full(rows.shape, -1, np.int32)
    if not len(known):
        return faces
    as_bytes = np.dtype((np.void, known.shape[1] * known.itemsize))
    keys = known.view(as_bytes).ravel()
    order = keys.argsort()
    for omit in range(rows.shape[1]):
        progress.check_cancelled()
        wanted = np.ascontiguousarray(np.delete(rows, omit, axis=1), known.dtype).view(as_bytes).ravel()
        found = order.take(keys.searchsorted(wanted, sorter=order), mode="clip")
        faces[:, omit] = np.where(keys[found] == wanted, found, -1)
    return faces


@kernel
@interpreted_as(_find_faces_with_numpy)
def find_faces(start: Array, table: Array, known: Array, rows: Array) -> Array:
    """For each simplex and each of its vertices, the index in `known` of the face opposite (or -1)."""
    faces = np.empty(rows.shape, np.int32)
    # Each entry first holds the slot to try, so that the second pass can prefetch it.
    for row in range(len(rows)):
        for omit in range(rows.shape[1]):
            faces[row, omit] = _first_slot(start, rows, row, omit)
    for row in range(len(rows)):
        for omit in range(rows.shape[1]):
            if row + 2 * AHEAD < len(rows):
                prefetch(table, faces[row + 2 * AHEAD, omit])
                prefetch(known, table[faces[row + AHEAD, omit]])
            faces[row, omit] = table[_probe(start, table, known, rows, row, omit, np.int64(faces[row, omit]))]
    return faces


def are_in_strict_order(rows: Array) -> bool:
    """Whether each row comes after the one before it, as cliques do. Then none is repeated."""
    is_greater = np.zeros(max(0, len(rows) - 1), bool)
    for column in rows.T[::-1]:
        is_greater = (column[1:] > column[:-1]) | ((column[1:] == column[:-1]) & is_greater)
    return bool(is_greater.all())


def _sort_with_numpy(rows: Array) -> int:
    rows.sort(axis=1)
    with_repeats = np.flatnonzero((rows[:, 1:] == rows[:, :-1]).any(axis=1))
    return int(with_repeats[0]) if len(with_repeats) else -1


@kernel
@interpreted_as(_sort_with_numpy)
def sort_within_rows(rows: Array) -> int:
    """Sort each row in place, by insertion. Return the first row with a repeated entry, or -1."""
    for row in range(len(rows)):
        for column in range(1, rows.shape[1]):
            value = rows[row, column]
            place = column
            while place > 0 and rows[row, place - 1] > value:
                rows[row, place] = rows[row, place - 1]
                place -= 1
            rows[row, place] = value
            if place > 0 and rows[row, place - 1] == value:
                return row
    return -1


def distinct_rows(rows: Array, vertex_count: int) -> Array:
    """Each of these rows once, in lexicographic order."""
    progress.check_cancelled()
    if vertex_count ** rows.shape[1] <= np.iinfo(np.intp).max:  # a row fits in one number, and numbers sort faster
        shape = (vertex_count,) * rows.shape[1]
        keys = np.sort(np.ravel_multi_index(tuple(rows.T), shape))
        keys = keys[np.diff(keys, prepend=-1) > 0]
        return np.stack(np.unravel_index(keys, shape), axis=1).astype(np.int32)
    rows = rows[np.lexsort(rows.T[::-1])]
    return rows[(np.diff(rows, axis=0, prepend=-1) != 0).any(axis=1)]
