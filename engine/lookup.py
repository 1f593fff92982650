"""Finding simplices by their vertices, with a compiled hash table."""

import numpy as np

from engine.arrays import Array
from engine.kernels import inlined, kernel


@inlined
def _slot(table: Array, known: Array, rows: Array, row: int, omit: int) -> int:
    """The slot that holds, or would hold, `rows[row]` without its column `omit`."""
    code = 0
    for column in range(rows.shape[1]):
        if column != omit:
            code = ((code + int(rows[row, column])) * 1_640_531_527) & 0x7FFFFFFF
            code ^= code >> 15
    slot = code & (len(table) - 1)
    while table[slot] >= 0:
        same = True
        for column in range(known.shape[1]):
            if known[table[slot], column] != rows[row, column + (column >= omit)]:
                same = False
                break
        if same:
            break
        slot = (slot + 1) & (len(table) - 1)
    return slot


@kernel
def index_rows(rows: Array) -> tuple[Array, int]:
    """A hash table of the rows, and the first row that repeats an earlier one (or -1)."""
    size = 2
    while size < 2 * len(rows):
        size *= 2
    table = np.full(size, -1, np.int32)
    for row in range(len(rows)):
        slot = _slot(table, rows, rows, row, rows.shape[1])
        if table[slot] >= 0:
            return table, row
        table[slot] = row
    return table, -1


@kernel
def find_faces(table: Array, known: Array, rows: Array) -> Array:
    """For each simplex and each of its vertices, the index in `known` of the face opposite (or -1)."""
    faces = np.empty(rows.shape, np.int32)
    for row in range(len(rows)):
        for omit in range(rows.shape[1]):
            faces[row, omit] = table[_slot(table, known, rows, row, omit)]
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
