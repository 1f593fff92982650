"""What column reduction comes to when every column is an edge: spanning forests and paths."""

from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import kernel
from engine.persistence.sparse import Columns


class Graph(NamedTuple):
    """Adjacency lists: vertex v meets the edges `edges[start[v]:start[v+1]]`, which lead to `others`."""

    start: Array
    edges: Array
    others: Array

    @classmethod
    def of(cls, ends: Array, vertex_count: int) -> "Graph":
        return cls(*_adjacency(ends.astype(np.int32, copy=False), vertex_count))


class RankedGraph(NamedTuple):
    """A graph whose edges have two ranks each. `ranks` follows the adjacency lists."""

    graph: Graph
    ranks: Array

    @classmethod
    def of(cls, ends: Array, ranks: Array, vertex_count: int) -> "RankedGraph":
        return cls(graph := Graph.of(ends, vertex_count), ranks.astype(np.int32)[graph.edges])

    def paths(self, ends: Array, bounds: Array) -> Columns:
        """For each pair of `ends`, a short path from the first to the second, among the edges whose ranks are at most
        that pair's `bounds`. Its rows are edges, and its values the vertex that each leads to."""
        start, edges, others = self.graph
        found = _paths(
            start, edges, others, ends.astype(np.int32), self.ranks, bounds.astype(np.int32), progress.stop_flag()
        )
        progress.check_cancelled()
        return Columns(*found)


@kernel
def _paths(
    start: Array, edges: Array, others: Array, ends: Array, ranks: Array, bounds: Array, stop: Array
) -> tuple[Array, Array, Array]:
    """Search from both ends, always on the side that has met fewer edges."""
    count = len(start) - 1
    mark, by_edge, parent = np.zeros(count, np.int32), np.zeros(count, np.int32), np.zeros(count, np.int32)
    queues, state = np.zeros((2, count), np.int32), np.zeros((2, 3), np.int64)  # each side's head, tail and work
    first, found, used = np.zeros(len(ends) + 1, np.int64), np.zeros((2, count), np.int32), 0
    for pair in range(len(ends)):
        if stop[0]:
            break
        for side in range(2):
            queues[side, 0] = parent[ends[pair, side]] = ends[pair, side]
            mark[ends[pair, side]], state[side, 0], state[side, 1], state[side, 2] = 2 * pair + 2 + side, 0, 1, 0
        near = far = bridge = -1
        while bridge < 0:
            costs0 = state[0, 2] + start[queues[0, state[0, 0]] + 1] - start[queues[0, state[0, 0]]]
            costs1 = state[1, 2] + start[queues[1, state[1, 0]] + 1] - start[queues[1, state[1, 0]]]
            side = int(costs1 < costs0)
            vertex = queues[side, state[side, 0]]
            state[side, 0], state[side, 2] = state[side, 0] + 1, min(costs0, costs1)
            first_bound, second_bound = bounds[pair, 0], bounds[pair, 1]
            for at in range(start[vertex], start[vertex + 1]):
                if (ranks[at, 0] > first_bound) | (ranks[at, 1] > second_bound):
                    continue
                other, edge = others[at], edges[at]
                if mark[other] == 2 * pair + 2 + side:
                    continue
                if mark[other] == 2 * pair + 3 - side:
                    near, far, bridge = other if side else vertex, vertex if side else other, edge
                    break
                mark[other], parent[other], by_edge[other] = 2 * pair + 2 + side, vertex, edge
                queues[side, state[side, 1]] = other
                state[side, 1] += 1
        if used + count > found.shape[1]:
            larger = np.zeros((2, 2 * (used + count)), np.int32)
            for at in range(used):
                larger[0, at], larger[1, at] = found[0, at], found[1, at]
            found = larger
        found[0, used], found[1, used] = bridge, far
        used += 1
        while parent[near] != near:
            found[0, used], found[1, used], near = by_edge[near], near, parent[near]
            used += 1
        while parent[far] != far:
            found[0, used], found[1, used], far = by_edge[far], parent[far], parent[far]
            used += 1
        first[pair + 1] = used
    return first, found[0, :used], found[1, :used]


@kernel
def _adjacency(ends: Array, vertex_count: int) -> tuple[Array, Array, Array]:
    start = np.zeros(vertex_count + 2, np.int64)
    for edge in range(len(ends)):
        start[ends[edge, 0] + 2] += 1
        start[ends[edge, 1] + 2] += 1
    for vertex in range(vertex_count):
        start[vertex + 2] += start[vertex + 1]
    edges, others = np.empty(2 * len(ends), np.int32), np.empty(2 * len(ends), np.int32)
    for edge in range(len(ends)):
        for end in range(2):
            at = start[ends[edge, end] + 1]
            edges[at], others[at] = edge, ends[edge, 1 - end]
            start[ends[edge, end] + 1] += 1
    return start[:-1], edges, others


@kernel
def breadth_first(
    start: Array, edges: Array, others: Array, usable: Array, roots: Array, target: int
) -> tuple[Array, Array, Array]:
    """Search from roots in separate components until `target` is met.

    Return the vertices in the order met, and for each vertex the edge and the vertex it was reached by.
    """
    count = len(start) - 1
    queue, by_edge, parent = (
        np.empty(count, np.int32),
        np.full(count, -1, np.int32),
        np.full(count, -1, np.int32),
    )
    for at in range(len(roots)):
        queue[at] = parent[roots[at]] = roots[at]
    head, tail = 0, len(roots)
    while head < tail and queue[head] != target:
        vertex = queue[head]
        head += 1
        for at in range(start[vertex], start[vertex + 1]):
            if parent[others[at]] < 0 and usable[edges[at]]:
                parent[others[at]], by_edge[others[at]] = vertex, edges[at]
                queue[tail] = others[at]
                tail += 1
    return queue[:tail], by_edge, parent


@kernel
def merges(faces: Array, order: Array, vertex_rank: Array) -> Array:
    """Union-find under the elder rule.

    Return a row for each edge that joins two components: its place in `order`, then the ranks of the
    oldest vertices of the younger and of the elder component.
    """
    parent = np.arange(len(vertex_rank), dtype=np.int32)
    found = np.empty((len(vertex_rank), 3), np.int32)
    ends = np.empty((len(order), 2), np.int32)
    for at in range(len(order)):  # a loop of its own, so that these cache misses overlap
        ends[at, 0], ends[at, 1] = vertex_rank[faces[order[at], 0]], vertex_rank[faces[order[at], 1]]
    count = 0
    for at in range(len(order)):
        a, b = ends[at, 0], ends[at, 1]
        while parent[a] != a:
            parent[a] = parent[parent[a]]
            a = parent[a]
        while parent[b] != b:
            parent[b] = parent[parent[b]]
            b = parent[b]
        if a != b:
            parent[max(a, b)] = min(a, b)
            found[count, 0], found[count, 1], found[count, 2] = at, max(a, b), min(a, b)
            count += 1
    return found[:count]


def piece_sizes(ends: Array, vertex_count: int) -> Array:
    """The number of vertices in each component of a graph."""
    root = np.arange(vertex_count, dtype=np.int32)
    _, young, elder = merges(ends, np.arange(len(ends), dtype=np.int32), root).T
    root[young] = elder
    while not np.array_equal(root, further := root[root]):
        root = further
    sizes = np.bincount(root)
    return sizes[sizes > 0]


def exchanges(ends: Array, weights: Array, vertex_count: int) -> Array:
    """Insert edges of distinct weights one by one, keeping a minimum spanning forest.

    Return for each edge the weight of the heaviest edge on the cycle that it closes, or -1 if it closes
    none. The forest is a triplet merge tree (Smirnov and Morozov), kept shallow by shuffling the vertices.
    """
    shuffled = np.random.default_rng(0).permutation(vertex_count).astype(np.int32)
    return _exchanges(shuffled[ends], weights.astype(np.int32), vertex_count)


@kernel
def _exchanges(ends: Array, weights: Array, vertex_count: int) -> Array:
    never = 2**31 - 1
    tree = np.full((vertex_count, 2), never, np.int32)  # the weight at which a vertex meets a smaller one; which
    evicted = np.full(len(ends), -1, np.int32)
    for edge in range(len(ends)):
        a, b, weight = ends[edge, 0], ends[edge, 1], weights[edge]
        while weight != never:
            while tree[a, 0] < weight:
                a = tree[a, 1]
            while tree[b, 0] < weight:
                b = tree[b, 1]
            if a == b:
                evicted[edge] = weight
                break
            if a < b:
                a, b = b, a
            displaced, onward = tree[a, 0], tree[a, 1]
            tree[a, 0], tree[a, 1] = weight, b
            a, weight = onward, displaced
    return evicted
