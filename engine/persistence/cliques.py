"""Filling in the cliques of a graph, counting them before any memory is spent."""

from collections.abc import Iterator

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import heavy_kernel


def cliques(edges: Array, vertex_count: int, dimension: int, budget: int) -> Iterator[Array | int]:
    """Yield the triangles, tetrahedra, … of a graph whose edges are sorted pairs in sorted order.

    Once the complex would pass `budget` cells, yield the count reached instead, and stop.
    """
    start = np.searchsorted(edges[:, 0], np.arange(vertex_count + 1))
    later = np.ascontiguousarray(edges[:, 1])
    rows, total = edges, vertex_count + len(edges)
    for dim in range(2, dimension + 1):
        count = _extend(rows, start, later, np.empty((0, dim + 1), np.int32), budget - total, progress.stop_flag())
        progress.check_cancelled()
        total += count
        if total > budget:
            yield total
            return
        larger = np.empty((count, dim + 1), np.int32)
        _extend(rows, start, later, larger, count, progress.stop_flag())
        progress.check_cancelled()
        yield (rows := larger)


@heavy_kernel
def _extend(rows: Array, start: Array, later: Array, out: Array, room: int, stop: Array) -> int:
    """Count the ways to add a later vertex to these cliques, and write them if `out` has any rows."""
    beside = np.full(len(start), -1, np.int32)  # marks the neighbours of the current first vertex
    size, count = rows.shape[1], 0
    for row in range(len(rows)):
        if count > room or stop[0]:
            break
        first, last = rows[row, 0], rows[row, size - 1]
        if row == 0 or rows[row - 1, 0] != first:
            for at in range(start[first], start[first + 1]):
                beside[later[at]] = first
        for at in range(start[last], start[last + 1]):
            vertex = later[at]
            joined = beside[vertex] == first
            for column in range(1, size - 1):
                if joined:
                    low, high = start[rows[row, column]], start[rows[row, column] + 1]
                    end = high
                    while low < high:
                        middle = (low + high) // 2
                        low, high = (middle + 1, high) if later[middle] < vertex else (low, middle)
                    joined = low < end and later[low] == vertex
            if joined:
                if len(out):
                    for column in range(size):
                        out[count, column] = rows[row, column]
                    out[count, size] = vertex
                count += 1
    return count
