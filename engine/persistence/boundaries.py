"""Boundary and coboundary matrices of a cell complex, in the order of one path."""

import numpy as np

from engine.base.arrays import Array
from engine.base.kernels import inlined, kernel


@inlined
def _counting_sort(items: Array, keys: Array, key_count: int) -> Array:
    start = np.zeros(key_count + 1, np.int32)
    for item in range(len(keys)):
        start[keys[item] + 1] += 1
    for key in range(key_count):
        start[key + 1] += start[key]
    ordered = np.empty(len(items), np.int32)
    for item in items:
        ordered[start[keys[item]]] = item
        start[keys[item]] += 1
    return ordered


@kernel
def filtration_order(entries: Array, step_count: int, faces: Array, face_rank: Array) -> tuple[Array, Array]:
    """The cells of one dimension by step, and the inverse permutation.

    Within a step, cells follow their youngest faces. That makes most pairs apparent (Bauer, Ripser), and
    gives the cells of 0̂ the same order on both paths, on which the gluing relies.
    """
    youngest = np.zeros(len(entries), np.int32)
    for cell in range(len(entries)):
        for column in range(faces.shape[1]):
            youngest[cell] = max(youngest[cell], face_rank[faces[cell, column]])
    order = _counting_sort(np.arange(len(entries), dtype=np.int32), youngest, len(face_rank) + 1)
    order = _counting_sort(order, entries, step_count)
    rank = np.empty(len(entries), np.int32)
    for at in range(len(order)):
        rank[order[at]] = at
    return order, rank


@kernel
def boundary_columns(faces: Array, cells: Array, row_of: Array, p: int) -> tuple[Array, Array, Array]:
    """The boundaries of these cells, leaving out the faces whose row is -1."""
    start = np.zeros(len(cells) + 1, np.int64)
    rows = np.empty(len(cells) * faces.shape[1], np.int32)
    values = np.empty(len(rows), np.int32)
    for at in range(len(cells)):  # a loop without branches, so that these cache misses overlap
        for column in range(faces.shape[1]):
            rows[at * faces.shape[1] + column] = row_of[faces[cells[at], column]]
    count = 0
    for at in range(len(cells)):
        for column in range(faces.shape[1]):
            row = rows[at * faces.shape[1] + column]
            if row >= 0:
                rows[count], values[count] = row, p - 1 if column & 1 else 1
                count += 1
        start[at + 1] = count
    return start, rows[:count], values[:count]


@kernel
def coboundary_columns(faces: Array, rank: Array, row_of: Array, height: int, p: int) -> tuple[Array, Array, Array]:
    """The same matrix mirrored in its antidiagonal. It has the same pairs (de Silva, Morozov and
    Vejdemo-Johansson)."""
    start = np.zeros(height + 2, np.int64)
    for cell in range(len(faces)):
        for column in range(faces.shape[1]):
            row = row_of[faces[cell, column]]
            if row >= 0:
                start[height + 1 - row] += 1
    for at in range(height):
        start[at + 2] += start[at + 1]
    rows, values = np.empty(start[-1], np.int32), np.empty(start[-1], np.int32)
    for cell in range(len(faces)):
        for column in range(faces.shape[1]):
            row = row_of[faces[cell, column]]
            if row >= 0:
                at = start[height - row]
                rows[at], values[at] = len(faces) - 1 - rank[cell], p - 1 if column & 1 else 1
                start[height - row] += 1
    return start[:-1], rows, values
