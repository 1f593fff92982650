"""Boundary and coboundary matrices of a cell complex, in the order of one path."""

import numpy as np

from engine.base.arrays import Array
from engine.base.kernels import AHEAD, inlined, kernel_besides, prefetch

_DIGIT_BITS = 10


def _order_by_numpy(entries: Array, step_count: int, faces: Array, face_rank: Array) -> tuple[Array, Array]:
    order = np.lexsort((face_rank[faces].max(axis=1, initial=0), entries))
    return order.astype(np.int32), np.argsort(order).astype(np.int32)


@kernel_besides(_order_by_numpy)
def filtration_order(entries: Array, step_count: int, faces: Array, face_rank: Array) -> tuple[Array, Array]:
    """The cells of one dimension by step, and the inverse permutation.

    Within a step, cells follow their youngest faces. That makes most pairs apparent (Bauer, Ripser), and
    gives the cells of 0̂ the same order on both paths, on which the gluing relies.
    """
    start = np.zeros(step_count + 2, np.int32)
    for cell in range(len(entries)):
        start[entries[cell] + 2] += 1
    largest = 0
    for step in range(step_count):
        largest = max(largest, start[step + 2])
        start[step + 2] += start[step + 1]
    keys = np.empty(len(entries), np.int64)
    for cell in range(len(entries)):
        youngest = 0
        for column in range(faces.shape[1]):
            youngest = max(youngest, face_rank[faces[cell, column]])
        keys[start[entries[cell] + 1]] = np.int64(youngest) << 32 | cell
        start[entries[cell] + 1] += 1
    spare, counts = np.empty(largest, np.int64), np.empty(1 << _DIGIT_BITS, np.int32)
    order, rank = np.empty(len(entries), np.int32), np.empty(len(entries), np.int32)
    for step in range(step_count):
        if start[step] < start[step + 1]:
            own = _sorted(keys[start[step] : start[step + 1]], spare[: start[step + 1] - start[step]], counts)
            for at in range(len(own)):
                order[start[step] + at] = own[at] & 0x7FFFFFFF
    for at in range(len(order)):
        prefetch(rank, order[min(at + AHEAD, len(order) - 1)])
        rank[order[at]] = at
    return order, rank


@inlined
def _sorted(keys: Array, spare: Array, counts: Array) -> Array:
    """A stable radix sort by the upper 32 bits. The keys of one step fit in the cache, where all of them would not."""
    low = high = keys[0] >> 32
    for at in range(len(keys)):
        low, high = min(low, keys[at] >> 32), max(high, keys[at] >> 32)
    bits, shift = _DIGIT_BITS if len(keys) > 200 else 4, 0
    while (high - low) >> shift:
        for digit in range(1 << bits):
            counts[digit] = 0
        for at in range(len(keys)):
            counts[((keys[at] >> 32) - low) >> shift & (1 << bits) - 1] += 1
        total = 0
        for digit in range(1 << bits):
            counts[digit], total = total, total + counts[digit]
        for at in range(len(keys)):
            digit = ((keys[at] >> 32) - low) >> shift & (1 << bits) - 1
            spare[counts[digit]] = keys[at]
            counts[digit] += 1
        keys, spare, shift = spare, keys, shift + bits
    return keys


def _columns_by_numpy(faces: Array, cells: Array, row_of: Array, p: int) -> tuple[Array, Array, Array]:
    rows = row_of[faces[cells]]
    kept = rows >= 0
    return np.append(0, np.cumsum(kept.sum(axis=1))), rows[kept], np.array([1, p - 1], np.int32)[kept.nonzero()[1] & 1]


@kernel_besides(_columns_by_numpy)
def boundary_columns(faces: Array, cells: Array, row_of: Array, p: int) -> tuple[Array, Array, Array]:
    """The boundaries of these cells, leaving out the faces whose row is -1."""
    start = np.zeros(len(cells) + 1, np.int64)
    rows = np.empty(len(cells) * faces.shape[1], np.int32)
    values = np.empty(len(rows), np.int32)
    for at in range(len(cells)):  # a loop without branches, so that these cache misses overlap
        prefetch(faces, cells[min(at + 2 * AHEAD, len(cells) - 1)])
        for column in range(faces.shape[1]):
            prefetch(row_of, faces[cells[min(at + AHEAD, len(cells) - 1)], column])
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


def _mirrored_by_numpy(faces: Array, rank: Array, row_of: Array, height: int, p: int) -> tuple[Array, Array, Array]:
    start, rows, values = _columns_by_numpy(faces, np.arange(len(faces)), row_of, p)
    order = np.argsort(columns := height - 1 - rows, kind="stable")
    cells = np.repeat(len(faces) - 1 - rank, np.diff(start))
    return np.searchsorted(columns[order], np.arange(height + 1)), cells[order], values[order]


@kernel_besides(_mirrored_by_numpy)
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
