"""Sparse column reduction over GF(p). Boundaries, coboundaries, Λ and Γ all pass through it.

The column being worked on is a dense array of values beside a heap of its rows, as in PHAT's "full"
representation (Bauer, Kerber, Reininghaus and Wagner). The pivot of a column is its largest row.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import AHEAD, inlined, kernel, prefetch


class Columns(NamedTuple):
    """A matrix by columns: column j is `rows[start[j]:start[j+1]]`, in any order, with its `values`."""

    start: Array
    rows: Array
    values: Array

    @classmethod
    def of(cls, start: object, rows: object, values: object) -> "Columns":
        return cls(np.asarray(start, np.int64), np.asarray(rows, np.int32), np.asarray(values, np.int32))

    @classmethod
    def single(cls, rows: Array, values: Array) -> "Columns":
        return cls.of([0, len(rows)], rows, values)

    @classmethod
    def units(cls, rows: object) -> "Columns":
        """One column for each of these rows, with a 1 there."""
        rows = np.asarray(rows)
        return cls.of(np.arange(len(rows) + 1), rows, np.ones(len(rows)))

    @property
    def width(self) -> int:
        return len(self.start) - 1

    def column(self, j: int) -> tuple[Array, Array]:
        part = slice(self.start[j], self.start[j + 1])
        return self.rows[part], self.values[part].astype(np.int64)

    def take(self, chosen: Array) -> "Columns":
        sizes = self.start[chosen + 1] - self.start[chosen]
        start = np.concatenate([[0], np.cumsum(sizes)])
        entries = np.repeat(self.start[chosen] - start[:-1], sizes) + np.arange(start[-1])
        return Columns.of(start, self.rows[entries], self.values[entries])

    def renumbered(self, new_row: Array) -> "Columns":
        """Move each row to `new_row[row]`, dropping those sent to -1."""
        rows = new_row[self.rows]
        keep = rows >= 0
        return Columns.of(np.concatenate([[0], np.cumsum(keep)])[self.start], rows[keep], self.values[keep])

    @property
    def owners(self) -> Array:
        """The column of each entry."""
        return np.repeat(np.arange(self.width), np.diff(self.start))

    @classmethod
    def summing(cls, width: int, owners: Array, rows: Array, values: Array, p: int) -> "Columns":
        """Collect entries, among which a place may repeat. The rows of each column come out in order."""
        row_bits, value_bits = int(rows.max(initial=0)).bit_length(), p.bit_length()
        keys, values = owners.astype(np.int64) << row_bits | rows, values.astype(np.int64) % p
        if width.bit_length() + row_bits + value_bits < 64:  # sorting is far quicker than finding the order
            keys = np.sort(keys << value_bits | values)
            keys, values = keys >> value_bits, keys & (1 << value_bits) - 1
        else:
            keys, values = keys[order := np.argsort(keys)], values[order]
        firsts = np.flatnonzero(np.diff(keys, prepend=-1))
        totals = np.diff(np.append(0, np.cumsum(values))[np.append(firsts, len(keys))]) % p
        keys = keys[firsts[kept := np.flatnonzero(totals)]]
        return cls.of(np.searchsorted(keys, np.arange(width + 1) << row_bits), keys & (1 << row_bits) - 1, totals[kept])

    def times(self, other: "Columns", p: int) -> "Columns":
        terms = self.take(other.rows)
        owners = terms.owners
        values = terms.values.astype(np.int64) * other.values[owners]
        return Columns.summing(other.width, other.owners[owners], terms.rows, values, p)

    @classmethod
    def joined(cls, parts: Sequence["Columns"]) -> "Columns":
        sizes = np.concatenate([[0], *(np.diff(part.start) for part in parts)])
        return cls.of(np.cumsum(sizes), *(np.concatenate([part[k] for part in parts]) for k in (1, 2)))

    @classmethod
    def interleaved(cls, even: "Columns", odd: "Columns") -> "Columns":
        return cls.joined([even, odd]).take(np.arange(2 * even.width).reshape(2, -1).T.ravel())

    def dense(self, height: int) -> Array:
        matrix = np.zeros((height, self.width), np.int64)
        matrix[self.rows, self.owners] = self.values
        return matrix


class Echelon(NamedTuple):
    """Columns with distinct pivots. `owner[row]` is the column whose pivot that row is, or -1."""

    columns: Columns
    pivots: Array
    inverses: Array  # of each column's entry at its pivot
    owner: Array
    p: int

    @classmethod
    def of(cls, columns: Columns, pivots: Array, inverses: Array, height: int, p: int) -> "Echelon":
        owner = np.full(height, -1, np.int32)
        owner[pivots] = np.arange(len(pivots))
        return cls(columns, pivots.astype(np.int32), inverses.astype(np.int32), owner, p)

    def express(self, vectors: Columns) -> tuple[Columns, Columns]:
        """Write each vector as a combination of these columns, plus a remainder on the unowned rows."""
        parts = _express(*vectors, *self.columns, self.inverses, self.owner, self.p, progress.stop_flag())
        progress.check_cancelled()
        return Columns(*parts[:3]), Columns(*parts[3:])


class Reduction(NamedTuple):
    """R = DV. V is often far denser than its inverse, the `history` of the additions, so only that is kept."""

    reduced: Echelon
    history: Echelon

    def sources(self, combinations: Columns) -> Columns:
        """Multiply by V: from combinations of reduced columns to combinations of the original ones."""
        return self.history.express(combinations)[0]


def reduce(matrix: Columns, height: int, p: int) -> Reduction:
    """Add columns to later ones until all pivots differ. A column that vanishes has the pivot -1."""
    parts = _reduce(*matrix, height, p, progress.stop_flag())
    progress.check_cancelled()
    diagonal = np.arange(matrix.width, dtype=np.int32)
    history = Echelon(Columns(*parts[6:]), diagonal, np.ones_like(diagonal), diagonal, p)
    pivots, inverses, owner = parts[3:6]
    return Reduction(Echelon(Columns(*parts[:3]), pivots, inverses, owner, p), history)


@inlined
def _inverse(value: int, p: int) -> int:
    a, b, x, y = value, p, 1, 0
    while a > 1:
        a, b, x, y = b % a, a, y - (b // a) * x, x
    return x + p if x < 0 else x


@inlined
def _room(array: Array, needed: int) -> Array:
    larger = np.empty(2 * needed, np.int32)
    for at in range(len(array)):
        larger[at] = array[at]
    return larger


@inlined
def _add(
    work: Array,
    heap: Array,
    size: int,
    rows: Array,
    values: Array,
    first: int,
    last: int,
    scalar: int,
    p: int,
) -> int:
    """Add a multiple of a column to the working one, where `work` is -1 for a row not in the heap."""
    for entry in range(first, last):
        row = rows[entry]
        term = 1 if p == 2 else scalar * np.int64(values[entry])
        if work[row] < 0:
            at = size
            size += 1
            while at > 0 and heap[(at - 1) >> 1] < row:
                heap[at] = heap[(at - 1) >> 1]
                at = (at - 1) >> 1
            heap[at] = row
        else:
            term += work[row]
        work[row] = term & 1 if p == 2 else term % p
    return size


@inlined
def _drop_zeros(work: Array, heap: Array, size: int) -> int:
    """Pop rows until the top of the heap is the pivot."""
    while size > 0 and work[heap[0]] == 0:
        work[heap[0]] = -1
        size -= 1
        row = heap[size]
        at = 0
        while 2 * at + 1 < size:
            child = 2 * at + 1
            if child + 1 < size and heap[child + 1] > heap[child]:
                child += 1
            if heap[child] <= row:
                break
            heap[at] = heap[child]
            at = child
        heap[at] = row
    return size


@kernel
def _reduce(start: Array, rows: Array, values: Array, height: int, p: int, stop: Array) -> tuple[Array, ...]:
    width = len(start) - 1
    r_start, h_start = np.zeros(width + 1, np.int64), np.zeros(width + 1, np.int64)
    room = 2 * len(rows) + height  # what stays unused costs nothing
    r_rows, r_values = np.empty(room, np.int32), np.empty(room, np.int32)
    h_rows, h_values = np.empty(3 * width, np.int32), np.empty(3 * width, np.int32)
    pivots, inverses = np.full(width, -1, np.int32), np.full(width, 1, np.int32)
    owner, work = np.full(height, -1, np.int32), np.full(height, -1, np.int32)
    heap = np.empty(height + 1, np.int32)
    kept = logged = j = 0
    while j < width and not stop[0]:
        # The arrays grow out here, where reassigning them does not slow the loop within.
        if kept + height > len(r_rows):
            r_rows, r_values = _room(r_rows, kept + height), _room(r_values, kept + height)
        if logged + width > len(h_rows):
            h_rows, h_values = _room(h_rows, logged + width), _room(h_values, logged + width)
        while j < width and kept + height <= len(r_rows) and logged + width <= len(h_rows) and not stop[0]:
            ahead, top, size = min(j + AHEAD, width - 1), start[j], 0
            if start[ahead + 1] - start[ahead] < AHEAD:
                for entry in range(start[ahead], start[ahead + 1]):
                    prefetch(owner, rows[entry])
                    prefetch(work, rows[entry])
            for entry in range(start[j], start[j + 1]):
                top = entry if rows[entry] > rows[top] else top
            if top < start[j + 1] and owner[rows[top]] < 0:  # most columns are reduced already
                pivots[j], inverses[j], owner[rows[top]] = rows[top], _inverse(int(np.int64(values[top])), p), j
                for entry in range(start[j], start[j + 1]):
                    r_rows[kept], r_values[kept] = rows[entry], values[entry]
                    kept += 1
            else:
                size = _add(work, heap, 0, rows, values, start[j], start[j + 1], 1, p)
            while size > 0 and owner[heap[0]] >= 0:
                k = owner[heap[0]]
                scalar = 1 if p == 2 else int(np.int64(work[heap[0]]) * inverses[k] % p)
                for entry in range(r_start[k], r_start[k + 1]):
                    prefetch(work, r_rows[entry])
                    prefetch(owner, r_rows[entry])
                h_rows[logged], h_values[logged] = k, scalar
                logged += 1
                size = _add(work, heap, size, r_rows, r_values, r_start[k], r_start[k + 1], p - scalar, p)
                size = _drop_zeros(work, heap, size)
            if size > 0:
                pivots[j], inverses[j] = heap[0], _inverse(int(np.int64(work[heap[0]])), p)
                owner[heap[0]] = j
            for at in range(size):
                if work[heap[at]] > 0:
                    r_rows[kept], r_values[kept] = heap[at], work[heap[at]]
                    kept += 1
                work[heap[at]] = -1
            h_rows[logged], h_values[logged] = j, 1
            logged += 1
            j += 1
            r_start[j], h_start[j] = kept, logged
    return r_start, r_rows[:kept], r_values[:kept], pivots, inverses, owner, h_start, h_rows[:logged], h_values[:logged]


@kernel
def _express(
    start: Array,
    rows: Array,
    values: Array,
    b_start: Array,
    b_rows: Array,
    b_values: Array,
    inverses: Array,
    owner: Array,
    p: int,
    stop: Array,
) -> tuple[Array, ...]:
    width, height = len(start) - 1, len(owner)
    c_start, r_start = np.zeros(width + 1, np.int64), np.zeros(width + 1, np.int64)
    c_rows, c_values = np.empty(height, np.int32), np.empty(height, np.int32)
    r_rows, r_values = np.empty(height, np.int32), np.empty(height, np.int32)
    work, heap = np.full(height, -1, np.int32), np.empty(height + 1, np.int32)
    used = left = j = 0
    while j < width and not stop[0]:
        if used + height > len(c_rows):
            c_rows, c_values = _room(c_rows, used + height), _room(c_values, used + height)
        if left + height > len(r_rows):
            r_rows, r_values = _room(r_rows, left + height), _room(r_values, left + height)
        while j < width and used + height <= len(c_rows) and left + height <= len(r_rows) and not stop[0]:
            size = _drop_zeros(work, heap, _add(work, heap, 0, rows, values, start[j], start[j + 1], 1, p))
            while size > 0:
                row = heap[0]
                k = owner[row]
                if k < 0:
                    r_rows[left], r_values[left] = row, work[row]
                    left += 1
                    work[row] = 0
                else:
                    scalar = int(np.int64(work[row]) * inverses[k] % p)
                    c_rows[used], c_values[used] = k, scalar
                    used += 1
                    size = _add(work, heap, size, b_rows, b_values, b_start[k], b_start[k + 1], p - scalar, p)
                size = _drop_zeros(work, heap, size)
            j += 1
            c_start[j], r_start[j] = used, left
    return c_start, c_rows[:used], c_values[:used], r_start, r_rows[:left], r_values[:left]
