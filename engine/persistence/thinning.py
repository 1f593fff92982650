"""Removing dominated edges, which changes the homology of a clique complex at no step.

An edge ab is dominated at a step if some common neighbour of a and b is joined to all the others. One that is dominated
at every step where it is present, on every path, can go. After Boissonnat and Pritam's edge collapses, and Alonso,
Kerber and Pritam's filtration-domination.

The kernels work on a dense table. `table[path, a, block, k]` is the step at which vertex a is joined to vertex number
`block * _BLOCK + k`, or `never`, the largest number of the table's type. A vertex is joined to itself from the start.
"""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import heavy_kernel, inlined, interpreted_as, kernel

_BLOCK = 128  # entries of a row that are compared at once
_TABLE_VERTICES = 4_000  # a larger graph is thinned piece by piece
_LARGEST_TABLE = 12_000
_ROUNDS = 8
_BATCH = 100_000
# Another round pays only if the last one kept less than this share of the edges. In a dense graph it costs more.
_KEPT_SHARE = 0.98
_KEPT_SHARE_IF_DENSE = 0.85
_DENSE_EDGES_PER_VERTEX = 50


def needed_edges(edges: Array, vertex_count: int, steps: Sequence[Array]) -> Array:
    """Which edges stay. `steps` has each one's step on each path."""
    last_step = max(int(path_steps.max(initial=0)) for path_steps in steps)
    levels = np.stack(steps).astype(np.min_scalar_type(last_step + 1))
    sum_type = np.min_scalar_type(2 * int(np.iinfo(levels.dtype).max))  # small integers are sorted fastest
    order = np.argsort(levels.sum(axis=0, dtype=sum_type), kind="stable")[::-1]  # the latest edges are tried first
    needed = np.ones(len(edges), bool)
    for round_number in range(_ROUNDS):
        for piece in _pieces(edges, vertex_count, order):
            _thin_piece(piece, edges, vertex_count, levels, needed, shows_fraction=round_number == 0)
        count_before = len(order)
        order = order[needed[order]]
        is_dense = len(order) > _DENSE_EDGES_PER_VERTEX * vertex_count
        if len(order) >= (_KEPT_SHARE_IF_DENSE if is_dense else _KEPT_SHARE) * count_before:
            break
    return needed


class _Piece(NamedTuple):
    """A part of the graph that is small enough for a table."""

    vertices: Array
    edges: Array  # all those among the vertices
    tested: Array  # the edges whose common neighbours all lie in the piece, in the order in which they are tried


def _pieces(edges: Array, vertex_count: int, order: Array) -> Iterator[_Piece]:
    """Cover the edges in `order`. Each piece is a core of nearby vertices together with their neighbours."""
    if vertex_count <= _TABLE_VERTICES:
        yield _Piece(np.arange(vertex_count), order, order)
        return
    from scipy.sparse import csgraph, csr_array

    # An entry is the edge's place in the order, counted from 1.
    upper = csr_array((np.arange(1, len(order) + 1), tuple(edges[order].T)), shape=(vertex_count, vertex_count))
    graph = upper + upper.T
    nearby_together = csgraph.reverse_cuthill_mckee(graph, symmetric_mode=True)
    start, core_size = 0, _TABLE_VERTICES // 8
    while start < vertex_count:
        core = nearby_together[start : start + core_size]
        vertices = np.union1d(core, graph[core].indices)
        if len(vertices) > _TABLE_VERTICES and core_size > _TABLE_VERTICES // 64:
            core_size //= 2
            continue
        if len(vertices) <= _LARGEST_TABLE:
            yield _Piece(vertices, order[upper[vertices][:, vertices].data - 1], order[np.sort(upper[core].data) - 1])
        start += core_size
        if len(vertices) < _TABLE_VERTICES // 3:
            core_size *= 2


def _thin_piece(
    piece: _Piece, edges: Array, vertex_count: int, levels: Array, needed: Array, shows_fraction: bool
) -> None:
    """Clear `needed` for the dominated edges of one piece."""
    size = len(piece.vertices)
    number_in_piece = np.zeros(vertex_count, np.int32)
    number_in_piece[piece.vertices] = np.arange(size)
    never = np.array([np.iinfo(levels.dtype).max], levels.dtype)  # an array, so that the kernel sees its small type
    table = np.full((len(levels), size, math.ceil(size / _BLOCK), _BLOCK), never[0])
    present = piece.edges[needed[piece.edges]]
    _fill(table, number_in_piece[edges[present]], levels[:, present])
    hints = np.zeros((len(levels), size), np.int64)
    for start in range(0, len(piece.tested), _BATCH):
        progress.report("Removing edges that make no difference", start / len(piece.tested) if shows_fraction else None)
        batch = piece.tested[start : start + _BATCH]
        needed[batch] = _sweep(table, number_in_piece[edges[batch]], hints, never)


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
    """The first step from `level` on at which a common neighbour of a and b is not joined to v.

    If that is `level` itself, also return such a neighbour, and else -1.
    """
    first = never
    for block in range(table.shape[1]):
        least = never
        for k in range(_BLOCK):  # without branches, so that it is vectorised
            common_from = max(max(table[a, block, k], table[b, block, k]), level)
            least = min(least, common_from if table[v, block, k] > common_from else never)
        if least == level:
            for k in range(_BLOCK):
                if max(table[a, block, k], table[b, block, k]) <= level < table[v, block, k]:
                    return level, block * _BLOCK + k
        first = min(first, least)
    return first, -1


@inlined
def _next_candidate(table: Array, viable_from: Array, witness: int, level: int, never: int) -> int:
    """Strike out the vertices that are not joined to the witness at this level. Return one that is left, or -1."""
    found_block = -1
    for block in range(len(viable_from)):
        least = never
        for k in range(_BLOCK):
            step = max(viable_from[block, k], table[witness, block, k])
            viable_from[block, k] = step
            least = min(least, step)
        if least <= level:
            found_block = block
    if found_block >= 0:
        for k in range(_BLOCK):
            if viable_from[found_block, k] <= level:
                return found_block * _BLOCK + k
    return -1


@inlined
def _is_dominated(table: Array, a: int, b: int, hints: Array, viable_from: Array, never: int) -> bool:
    """Whether the edge ab has a dominator at every step of one path. `viable_from` is room for one row of the table."""
    level = table[a, b // _BLOCK, b % _BLOCK]
    while level != never:
        # A dominator serves from `level` up to `until`. A witness is a common neighbour that the last try failed on.
        until, witness = level, -1
        for v in (hints[a], hints[b]):  # each end's last dominator often serves again
            is_common = max(table[a, v // _BLOCK, v % _BLOCK], table[b, v // _BLOCK, v % _BLOCK]) <= level
            if until == level and is_common and v != a and v != b:
                until, witness = _dominates_until(table, a, b, v, level, never)
        if until == level:
            # Any common neighbour is viable at first, and each witness strikes out some.
            for block in range(len(viable_from)):
                for k in range(_BLOCK):
                    viable_from[block, k] = max(table[a, block, k], table[b, block, k])
            viable_from[a // _BLOCK, a % _BLOCK] = viable_from[b // _BLOCK, b % _BLOCK] = never
            while until == level:
                candidate = _next_candidate(table, viable_from, witness if witness >= 0 else a, level, never)
                if candidate < 0:
                    return False
                until, witness = _dominates_until(table, a, b, candidate, level, never)
                if until != level:
                    hints[a] = hints[b] = candidate
        level = until
    return True


def _is_dominated_with_numpy(steps: Array, a: int, b: int, hints: Array, never: int) -> bool:
    """`_is_dominated` by whole rows. `steps` is the table of one path, with a plain row for each vertex."""
    level = steps[a, b]
    common_from = np.maximum(steps[a], steps[b])
    common_from[a] = common_from[b] = never
    while level != never:
        common_from = np.maximum(common_from, level)
        viable = common_from == level
        candidate = hints[a] if viable[hints[a]] else hints[b]
        until = level
        while until == level:
            if not viable[candidate]:
                candidate = viable.argmax()
                if not viable[candidate]:
                    return False
            unjoined_from = np.where(steps[candidate] > common_from, common_from, never)
            witness = unjoined_from.argmin()
            until = unjoined_from[witness]
            if until == level:
                viable &= steps[witness] <= level
        hints[a] = hints[b] = candidate
        level = until
    return True


def _sweep_with_numpy(table: Array, ends: Array, hints: Array, never: Array) -> Array:
    by_path = table.reshape(*table.shape[:2], -1)
    paths = list(zip(by_path, hints, strict=True))
    needed = np.ones(len(ends), bool)
    for edge, (a, b) in enumerate(progress.watched(ends.tolist())):
        if all(_is_dominated_with_numpy(steps, a, b, path_hints, never[0]) for steps, path_hints in paths):
            needed[edge] = False
            by_path[:, a, b] = by_path[:, b, a] = never[0]
    return needed


@heavy_kernel
@interpreted_as(_sweep_with_numpy)
def _sweep(table: Array, ends: Array, hints: Array, never: Array) -> Array:
    """Remove these edges from the table in turn, where they are dominated. Return which stay."""
    needed = np.ones(len(ends), np.bool_)
    viable_from = table[0, 0].copy()
    for edge in range(len(ends)):
        a, b = ends[edge, 0], ends[edge, 1]
        path = 0
        while path < len(table) and _is_dominated(table[path], a, b, hints[path], viable_from, never[0]):
            path += 1
        if path == len(table):
            needed[edge] = False
            for path in range(len(table)):
                table[path, a, b // _BLOCK, b % _BLOCK] = table[path, b, a // _BLOCK, a % _BLOCK] = never[0]
    return needed
