"""Removing dominated edges, which changes the homology of a clique complex at no step.

An edge ab is dominated at a step if some common neighbour of a and b is joined to all the others. One that is dominated
at every step where it is present, on every path, can go. After Boissonnat and Pritam's edge collapses, and Alonso,
Kerber and Pritam's filtration-domination.
"""

from collections.abc import Iterator, Sequence

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import heavy_kernel, inlined, kernel

_BLOCK = 128  # entries of a row that are compared at once
_TABLE_VERTICES = 4_000  # a larger graph is thinned piece by piece
_LARGEST_TABLE = 12_000
_ROUNDS = 8
_BATCH = 100_000


def needed_edges(edges: Array, vertex_count: int, steps: Sequence[Array]) -> Array:
    """Which edges stay. `steps` has each one's step on each path."""
    kind = np.min_scalar_type(max(int(own.max(initial=0)) for own in steps) + 1)
    levels, needed = np.stack(steps).astype(kind), np.ones(len(edges), bool)
    order = np.argsort(levels.sum(axis=0, dtype=np.min_scalar_type(2 * int(np.iinfo(kind).max))), kind="stable")[::-1]
    for number in range(_ROUNDS):
        for vertices, inside, tested in _pieces(edges, vertex_count, order):
            local = np.zeros(vertex_count, np.int32)
            local[vertices] = np.arange(len(vertices))
            inside = inside[needed[inside]]
            table = np.full((len(levels), len(vertices), -(-len(vertices) // _BLOCK), _BLOCK), np.iinfo(kind).max, kind)
            _fill(table, local[edges[inside]], levels[:, inside])
            hints = np.zeros((len(levels), len(vertices)), np.int64)
            for start in range(0, len(tested), _BATCH):
                progress.report("Removing edges that make no difference", None if number else start / len(tested))
                part = tested[start : start + _BATCH]
                needed[part] = _sweep(table, local[edges[part]], hints, np.array([np.iinfo(kind).max], kind))
        before, order = len(order), order[needed[order]]
        if len(order) >= (0.85 if len(order) > 50 * vertex_count else 0.98) * before:  # another round would not pay
            break
    return needed


def _pieces(edges: Array, count: int, order: Array) -> Iterator[tuple[Array, Array, Array]]:
    """Sets of vertices, the edges among each, and those of its edges whose common neighbours all lie in it."""
    if count <= _TABLE_VERTICES:
        yield np.arange(count), order, order
        return
    from scipy.sparse import csgraph, csr_array

    ends = edges[order]
    upper = csr_array((np.arange(1, len(order) + 1), tuple(ends.T)), shape=(count, count))
    graph = upper + upper.T
    sequence, start, size = csgraph.reverse_cuthill_mckee(graph, symmetric_mode=True), 0, _TABLE_VERTICES // 8
    while start < count:
        core = sequence[start : start + size]
        vertices = np.union1d(core, graph[core].indices)
        if len(vertices) > _TABLE_VERTICES and size > _TABLE_VERTICES // 64:
            size //= 2
            continue
        if len(vertices) <= _LARGEST_TABLE:
            yield vertices, order[upper[vertices][:, vertices].data - 1], order[np.sort(upper[core].data) - 1]
        start, size = start + size, size * (1 + (len(vertices) < _TABLE_VERTICES // 3))


@kernel
def _fill(table: Array, ends: Array, levels: Array) -> None:
    for path in range(len(table)):
        for vertex in range(table.shape[1]):
            table[path, vertex, vertex // _BLOCK, vertex % _BLOCK] = 0
        for edge in range(len(ends)):
            a, b = ends[edge, 0], ends[edge, 1]
            table[path, a, b // _BLOCK, b % _BLOCK] = table[path, b, a // _BLOCK, a % _BLOCK] = levels[path, edge]


@inlined
def _dominates_until(table: Array, a: int, b: int, v: int, level: int, never: int) -> tuple[int, int]:
    """The first step from `level` on at which a common neighbour is not joined to v; if that is `level`, which one."""
    first = never
    for block in range(table.shape[1]):
        least = never
        for k in range(_BLOCK):
            common = max(max(table[a, block, k], table[b, block, k]), level)
            least = min(least, common if table[v, block, k] > common else never)
        if least == level:
            for k in range(_BLOCK):
                if max(table[a, block, k], table[b, block, k]) <= level < table[v, block, k]:
                    return level, block * _BLOCK + k
        first = min(first, least)
    return first, -1


@inlined
def _candidate(table: Array, viable: Array, other: int, level: int, never: int) -> int:
    """Strike out the vertices that are not joined to `other`, and return one that is left, or -1."""
    found = -1
    for block in range(len(viable)):
        least = never
        for k in range(_BLOCK):
            own = max(viable[block, k], table[other, block, k])
            viable[block, k] = own
            least = min(least, own)
        if least <= level:
            found = block
    for k in range(_BLOCK if found >= 0 else 0):
        if viable[found, k] <= level:
            return found * _BLOCK + k
    return -1


@inlined
def _is_dominated(table: Array, a: int, b: int, hints: Array, viable: Array, never: int) -> bool:
    """`hints` has each vertex's last dominator, which often serves again."""
    level = table[a, b // _BLOCK, b % _BLOCK]
    while level != never:
        until, other = level, -1
        for v in (hints[a], hints[b]):
            common = max(table[a, v // _BLOCK, v % _BLOCK], table[b, v // _BLOCK, v % _BLOCK]) <= level
            if until == level and common and v != a and v != b:
                until, other = _dominates_until(table, a, b, v, level, never)
        if until == level:
            for block in range(len(viable)):
                for k in range(_BLOCK):
                    viable[block, k] = max(table[a, block, k], table[b, block, k])
            viable[a // _BLOCK, a % _BLOCK] = viable[b // _BLOCK, b % _BLOCK] = never
            while until == level:
                found = _candidate(table, viable, other if other >= 0 else a, level, never)
                if found < 0:
                    return False
                until, other = _dominates_until(table, a, b, found, level, never)
                if until != level:
                    hints[a] = hints[b] = found
        level = until
    return True


@heavy_kernel
def _sweep(table: Array, ends: Array, hints: Array, never: Array) -> Array:
    """Remove these edges from the table in turn, where they are dominated. Return which stay."""
    needed, viable = np.ones(len(ends), np.bool_), table[0, 0].copy()
    for edge in range(len(ends)):
        a, b = ends[edge, 0], ends[edge, 1]
        path = 0
        while path < len(table) and _is_dominated(table[path], a, b, hints[path], viable, never[0]):
            path += 1
        if path == len(table):
            needed[edge] = False
            for path in range(len(table)):
                table[path, a, b // _BLOCK, b % _BLOCK] = table[path, b, a // _BLOCK, a % _BLOCK] = never[0]
    return needed
