"""Boundary and coboundary matrices of a cell complex, in the order of one path.

`faces` has a row for each cell of one dimension. The face in column k has the sign (-1)ᵏ in the cell's boundary.
A matrix is returned as the three arrays of `sparse.Columns`.
"""

import numpy as np

from engine.base.arrays import Array
from engine.base.kernels import AHEAD, inlined, interpreted_as, kernel, prefetch

# A key holds what a cell is sorted by in its upper half, and the cell's number in its lower half.
_HALF_BITS = 32
_CELL_MASK = 0x7FFFFFFF
# The radix sort takes narrow digits where the keys are so few that clearing the counts would cost the most.
_WIDE_DIGIT_BITS = 10
_NARROW_DIGIT_BITS = 4
_FEW_KEYS = 200


def _order_with_numpy(entries: Array, _step_count: int, faces: Array, face_rank: Array) -> tuple[Array, Array]:
    youngest = face_rank[faces].max(axis=1, initial=0)
    order = np.lexsort((youngest, entries))
    return order.astype(np.int32), order.argsort().astype(np.int32)


@kernel
@interpreted_as(_order_with_numpy)
def filtration_order(entries: Array, step_count: int, faces: Array, face_rank: Array) -> tuple[Array, Array]:
    """The cells of one dimension by the step at which they enter, and the inverse permutation.

    Within a step, cells follow their youngest faces. That makes most pairs apparent (Bauer, Ripser), and
    gives the cells of 0̂ the same order on both paths, on which the gluing relies.
    """
    # A counting sort by step. Afterwards the keys of a step are `keys[start[step]:start[step + 1]]`.
    start = np.zeros(step_count + 2, np.int32)
    for cell in range(len(entries)):
        start[entries[cell] + 2] += 1
    largest_step = 0
    for step in range(step_count):
        largest_step = max(largest_step, start[step + 2])
        start[step + 2] += start[step + 1]
    keys = np.empty(len(entries), np.int64)
    for cell in range(len(entries)):
        youngest = 0
        for column in range(faces.shape[1]):
            youngest = max(youngest, face_rank[faces[cell, column]])
        keys[start[entries[cell] + 1]] = (np.int64(youngest) << _HALF_BITS) | cell
        start[entries[cell] + 1] += 1

    spare = np.empty(largest_step, np.int64)
    counts = np.empty(1 << _WIDE_DIGIT_BITS, np.int32)
    order = np.empty(len(entries), np.int32)
    for step in range(step_count):
        first, end = start[step], start[step + 1]
        if first < end:
            in_order = _radix_sorted(keys[first:end], spare[: end - first], counts)
            for i in range(len(in_order)):
                order[first + i] = in_order[i] & _CELL_MASK

    rank = np.empty(len(entries), np.int32)
    for i in range(len(order)):
        prefetch(rank, order[min(i + AHEAD, len(order) - 1)])
        rank[order[i]] = i
    return order, rank


@inlined
def _radix_sorted(keys: Array, spare: Array, counts: Array) -> Array:
    """A stable sort by the upper halves. The keys of one step fit in the cache, where all of them would not."""
    low = high = keys[0] >> _HALF_BITS
    for i in range(len(keys)):
        low = min(low, keys[i] >> _HALF_BITS)
        high = max(high, keys[i] >> _HALF_BITS)
    bits = _WIDE_DIGIT_BITS if len(keys) > _FEW_KEYS else _NARROW_DIGIT_BITS
    mask = (1 << bits) - 1
    shift = 0
    while (high - low) >> shift:
        for digit in range(1 << bits):
            counts[digit] = 0
        for i in range(len(keys)):
            counts[(((keys[i] >> _HALF_BITS) - low) >> shift) & mask] += 1
        total = 0
        for digit in range(1 << bits):  # each count becomes the place of the first key with that digit
            count = counts[digit]
            counts[digit] = total
            total += count
        for i in range(len(keys)):
            digit = (((keys[i] >> _HALF_BITS) - low) >> shift) & mask
            spare[counts[digit]] = keys[i]
            counts[digit] += 1
        keys, spare = spare, keys
        shift += bits
    return keys


@kernel
def boundary_columns(faces: Array, cells: Array, row_of: Array, p: int) -> tuple[Array, Array, Array]:
    """The boundaries of these cells, leaving out the faces whose row is -1."""
    face_count = faces.shape[1]
    rows = np.empty(len(cells) * face_count, np.int32)
    for j in range(len(cells)):  # a loop without branches, so that these cache misses overlap
        prefetch(faces, cells[min(j + 2 * AHEAD, len(cells) - 1)])
        for k in range(face_count):
            prefetch(row_of, faces[cells[min(j + AHEAD, len(cells) - 1)], k])
            rows[j * face_count + k] = row_of[faces[cells[j], k]]
    start = np.zeros(len(cells) + 1, np.intp)
    values = np.empty(len(rows), np.int32)
    count = 0
    for j in range(len(cells)):
        for k in range(face_count):
            row = rows[j * face_count + k]
            if row >= 0:
                rows[count] = row
                values[count] = p - 1 if k & 1 else 1
                count += 1
        start[j + 1] = count
    return start, rows[:count], values[:count]


def _coboundaries_with_numpy(faces: Array, rank: Array, row_of: Array, height: int, p: int) -> tuple[Array, ...]:
    face_rows = row_of[faces]
    cells, places = np.nonzero(face_rows >= 0)
    columns = height - 1 - face_rows[cells, places]
    order = columns.argsort(kind="stable")
    start = columns.searchsorted(np.arange(height + 1), sorter=order)
    rows = len(faces) - 1 - rank[cells[order]]
    values = np.where(places[order] & 1, p - 1, 1)
    return start, rows.astype(np.int32), values.astype(np.int32)


@kernel
@interpreted_as(_coboundaries_with_numpy)
def coboundary_columns(faces: Array, rank: Array, row_of: Array, height: int, p: int) -> tuple[Array, Array, Array]:
    """The boundary matrix of all cells, mirrored in its antidiagonal.

    It has the same persistence pairs (de Silva, Morozov and Vejdemo-Johansson). It is filled by a counting sort.
    """
    start = np.zeros(height + 2, np.intp)
    for cell in range(len(faces)):
        for k in range(faces.shape[1]):
            row = row_of[faces[cell, k]]
            if row >= 0:
                start[height + 1 - row] += 1
    for column in range(height):
        start[column + 2] += start[column + 1]
    rows = np.empty(start[-1], np.int32)
    values = np.empty(start[-1], np.int32)
    for cell in range(len(faces)):
        for k in range(faces.shape[1]):
            row = row_of[faces[cell, k]]
            if row >= 0:
                entry = start[height - row]
                rows[entry] = len(faces) - 1 - rank[cell]
                values[entry] = p - 1 if k & 1 else 1
                start[height - row] += 1
    return start[:-1], rows, values
