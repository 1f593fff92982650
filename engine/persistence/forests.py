"""What column reduction comes to when every column is an edge: spanning forests and paths."""

from typing import NamedTuple

import numpy as np

from engine.base.arrays import Array
from engine.base.kernels import AHEAD, kernel, prefetch


class Graph(NamedTuple):
    """Adjacency lists: vertex v meets the edges `edges[start[v]:start[v+1]]`, which lead to `others`."""

    start: Array
    edges: Array
    others: Array

    @classmethod
    def of(cls, ends: Array, vertex_count: int) -> "Graph":
        return cls(*_adjacency(ends.astype(np.int32, copy=False), vertex_count))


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
        if head + 2 * AHEAD < tail:
            prefetch(start, queue[head + 2 * AHEAD])
            prefetch(others, start[queue[head + AHEAD]])
            prefetch(edges, start[queue[head + AHEAD]])
            prefetch(parent, queue[head + AHEAD])
        head += 1
        for at in range(start[vertex], start[vertex + 1]):
            if parent[others[at]] < 0 and usable[edges[at]]:
                parent[others[at]], by_edge[others[at]] = vertex, edges[at]
                queue[tail] = others[at]
                tail += 1
    return queue[:tail], by_edge, parent


@kernel
def tree_paths(parent: Array, ends: Array) -> tuple[Array, Array, Array]:
    """In a forest whose vertices come after their parents, the path between each pair of `ends`, as the vertices below
    its edges. Those on the side of the first end have the value 1, and the others -1."""
    first = np.zeros(len(ends) + 1, np.int64)
    below, signs = np.empty(0, np.int32), np.empty(0, np.int32)
    for writing in range(2):  # first to count
        used = 0
        for pair in range(len(ends)):
            a, b, sign = ends[pair, 0], ends[pair, 1], 1
            while a != b:
                if a < b:
                    a, b, sign = b, a, -sign
                if writing:
                    below[used], signs[used] = a, sign
                used, a = used + 1, parent[a]
            first[pair + 1] = used
        if not writing:
            below, signs = np.empty(used, np.int32), np.empty(used, np.int32)
    return first, below, signs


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
        prefetch(faces, order[min(at + 2 * AHEAD, len(order) - 1)])
        prefetch(vertex_rank, faces[order[min(at + AHEAD, len(order) - 1)], 0])
        prefetch(vertex_rank, faces[order[min(at + AHEAD, len(order) - 1)], 1])
        ends[at, 0], ends[at, 1] = vertex_rank[faces[order[at], 0]], vertex_rank[faces[order[at], 1]]
    count = 0
    for at in range(len(order)):
        for end in range(2):
            prefetch(parent, ends[min(at + 2 * AHEAD, len(order) - 1), end])
            prefetch(parent, parent[ends[min(at + AHEAD, len(order) - 1), end]])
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


@kernel
def roots(parent: Array, vertices: Array) -> Array:
    """The root above each of these vertices. This shortens the ways in `parent`."""
    found = np.empty(len(vertices), np.int32)
    for at in range(len(vertices)):
        own = vertices[at]
        while parent[own] != own:
            parent[own] = parent[parent[own]]
            own = parent[own]
        found[at] = own
    return found


@kernel
def climbs(parent: Array, vertices: Array, room: int) -> tuple[Array, Array]:
    """The way from each of these vertices up to its root, without the root. It stops once it is past its `room`."""
    first, met, used = np.zeros(len(vertices) + 1, np.int64), np.empty(room + 1, np.int32), 0
    for at in range(len(vertices)):
        own = vertices[at]
        while parent[own] != own and used <= room:
            met[used], own, used = own, parent[own], used + 1
        first[at + 1] = used
    return first, met[:used]


def piece_sizes(ends: Array, vertex_count: int) -> Array:
    """The number of vertices in each component of a graph."""
    root = np.arange(vertex_count, dtype=np.int32)
    _, young, elder = merges(ends, np.arange(len(ends), dtype=np.int32), root).T
    root[young] = elder
    sizes = np.bincount(roots(root, root))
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
