"""Filling in the cliques of a graph, counting them before any memory is spent."""

from collections.abc import Iterator

import numpy as np

from engine.base import progress
from engine.base.arrays import BLOCK, Array
from engine.base.kernels import heavy_kernel, interpreted_as


def cliques(edges: Array, vertex_count: int, dimension: int, budget: int) -> Iterator[Array | int]:
    """Yield the triangles, tetrahedra, … of a graph whose edges are sorted pairs in sorted order.

    Once the complex would pass `budget` cells, yield the count reached instead, and stop.
    """
    # The later neighbours of vertex v are `later[start[v]:start[v + 1]]`, in order.
    start = np.searchsorted(edges[:, 0], np.arange(vertex_count + 1))
    later = np.ascontiguousarray(edges[:, 1])
    smaller = edges
    total = vertex_count + len(edges)
    for dim in range(2, dimension + 1):
        no_output = np.empty((0, dim + 1), np.int32)
        count = _extend(smaller, start, later, no_output, budget - total, progress.stop_flag())
        progress.check_cancelled()
        total += count
        if total > budget:
            yield total
            return
        larger = np.empty((count, dim + 1), np.int32)
        _extend(smaller, start, later, larger, count, progress.stop_flag())
        progress.check_cancelled()
        yield larger
        smaller = larger


def _extend_with_numpy(smaller: Array, start: Array, later: Array, larger: Array, room: int, _stop: Array) -> int:
    vertex_count = len(start) - 1
    degrees = np.diff(start)
    edge_keys = np.repeat(np.arange(vertex_count, dtype=np.int64), degrees) * vertex_count + later
    count = 0
    for part in progress.batches(smaller, max(1, BLOCK // max(1, degrees.max(initial=0)))):
        # Each clique is paired with each later neighbour of its last vertex, which must be joined to the others too.
        sizes = degrees[part[:, -1]]
        slots = np.arange(sizes.sum()) + np.repeat(start[part[:, -1] + 1] - sizes.cumsum(), sizes)
        rows = np.column_stack([np.repeat(part, sizes, axis=0), later[slots]])
        for column in range(part.shape[1] - 1):
            keys = rows[:, column].astype(np.int64) * vertex_count + rows[:, -1]
            rows = rows[edge_keys.take(edge_keys.searchsorted(keys), mode="clip") == keys]
        if len(larger):
            larger[count : count + len(rows)] = rows
        count += len(rows)
        if count > room:
            break
    return count


@heavy_kernel
@interpreted_as(_extend_with_numpy)
def _extend(smaller: Array, start: Array, later: Array, larger: Array, room: int, stop: Array) -> int:
    """Count the ways to add a later vertex to these cliques, and write them into `larger` if that has any rows.

    The counting stops once it is past `room`.
    """
    neighbour_of = np.full(len(start), -1, np.int32)  # marks the neighbours of the current first vertex
    size = smaller.shape[1]
    count = 0
    for row in range(len(smaller)):
        if count > room or stop[0]:
            break
        first, last = smaller[row, 0], smaller[row, size - 1]
        if row == 0 or smaller[row - 1, 0] != first:
            for slot in range(start[first], start[first + 1]):
                neighbour_of[later[slot]] = first
        for slot in range(start[last], start[last + 1]):
            vertex = later[slot]
            joined = neighbour_of[vertex] == first
            for column in range(1, size - 1):
                if joined:  # a binary search among the neighbours of each inner vertex
                    low, end = start[smaller[row, column]], start[smaller[row, column] + 1]
                    high = end
                    while low < high:
                        middle = (low + high) // 2
                        if later[middle] < vertex:
                            low = middle + 1
                        else:
                            high = middle
                    joined = low < end and later[low] == vertex
            if joined:
                if len(larger):
                    for column in range(size):
                        larger[count, column] = smaller[row, column]
                    larger[count, size] = vertex
                count += 1
    return count
