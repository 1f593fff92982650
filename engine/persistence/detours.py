"""The loops behind `forests.exchanges`: for an edge that closes one, the way round from one of its ends to the other.

A search finds the shortest way, but may visit a whole disc to find its diameter. So a search that runs long gives up,
and takes the way through the spanning forest of that moment, which costs no more than its length.
"""

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.caching import lazy
from engine.base.kernels import kernel
from engine.persistence import forests
from engine.persistence.sparse import Columns

# A search may look at its share of this many edges, and at no fewer than the second number.
_ALL_LOOKS, _LEAST_LOOKS = 15_000_000, 1_000
_KEPT_STEPS = 40  # of the forest's ways, for each edge of the graph; beyond that, searches run to their end


class Detours:
    """The edges are in the order of their insertion. `evicted` is what `forests.exchanges` returns for them."""

    def __init__(self, ends: Array, weights: Array, evicted: Array, vertex_count: int) -> None:
        self.ends, self.weights, self.evicted = (own.astype(np.int32) for own in (ends, weights, evicted))
        self.graph = forests.Graph.of(self.ends, vertex_count)
        self.listed_weights = self.weights[self.graph.edges]

    def of(self, edges: Array) -> Columns:
        """For each edge, a path from its second end to its first, by earlier edges that weigh no more than the one it
        evicts. The rows are edges, in any order, with 1 where the path runs to the second end and else -1."""
        ways = self._searched(edges, max(_LEAST_LOOKS, _ALL_LOOKS // max(1, len(self.ends))))
        lost = np.diff(ways.start) == 0
        if not lost.any():
            return ways
        kept = lost & (edges < self._forest_ways.width)
        parts = [ways, self._forest_ways.take(edges[kept]), self._searched(edges[lost & ~kept], 2 * len(self.ends) + 1)]
        source = np.arange(len(edges))
        source[np.concatenate([np.flatnonzero(kept), np.flatnonzero(lost & ~kept)])] = len(edges) + np.arange(
            lost.sum()
        )
        return Columns.joined(parts).take(source)

    def through_forest(self, edges: Array) -> Columns | None:
        """The same without any search, if the forest's ways are not too long to keep."""
        return self._forest_ways.take(edges) if edges.max(initial=-1) < self._forest_ways.width else None

    def _searched(self, edges: Array, looks: int) -> Columns:
        if not len(edges):
            return Columns.units(edges)
        given = self.ends, self.listed_weights, self.evicted, edges.astype(np.int32)
        found = _search(*self.graph, *given, looks, progress.stop_flag())
        progress.check_cancelled()
        return Columns(*found)

    @lazy
    def _forest_ways(self) -> Columns:
        """An edge that joins two trees lies on no earlier loop, so all such edges can be there from the start."""
        count, joining = len(self.graph.start) - 1, self.evicted < 0
        root = np.ones(count, bool)
        vertices = np.arange(count, dtype=np.int32)
        root[forests.merges(self.ends, np.flatnonzero(joining).astype(np.int32), vertices)[:, 1]] = False
        _, by_edge, parent = forests.breadth_first(*self.graph, joining, vertices[root], -1)
        room = _KEPT_STEPS * len(self.ends) + 2 * count
        return Columns(*_replay(self.ends, self.weights, self.evicted, by_edge, parent, room))


@kernel
def _search(
    start: Array,
    edges: Array,
    others: Array,
    ends: Array,
    weights: Array,
    evicted: Array,
    wanted: Array,
    looks: int,
    stop: Array,
) -> tuple[Array, Array, Array]:
    """Search from both ends, always on the side that has met fewer edges. Giving up leaves an empty column."""
    count = len(start) - 1
    met = np.zeros((count, 3), np.int32)  # by which search and side; by which edge; from which vertex
    queues, state = np.zeros((2, count), np.int32), np.zeros((2, 3), np.int64)  # each side's head, tail and looks
    first, found, used = np.zeros(len(wanted) + 1, np.int64), np.empty((2, 2 * count), np.int32), 0
    for k in range(len(wanted)):
        own, bound, bridge = wanted[k], evicted[wanted[k]], -1
        for side in range(2):
            queues[side, 0] = vertex = ends[own, 1 - side]
            met[vertex, 0], met[vertex, 1] = 2 * k + 2 + side, -1
            state[side, 0], state[side, 1], state[side, 2] = 0, 1, 0
        while bridge < 0 and not stop[0]:
            costs0 = state[0, 2] + start[queues[0, state[0, 0]] + 1] - start[queues[0, state[0, 0]]]
            costs1 = state[1, 2] + start[queues[1, state[1, 0]] + 1] - start[queues[1, state[1, 0]]]
            side = int(costs1 < costs0)
            vertex = queues[side, state[side, 0]]
            state[side, 0], state[side, 2] = state[side, 0] + 1, min(costs0, costs1)
            if state[0, 2] + state[1, 2] > looks:
                break
            for at in range(start[vertex], start[vertex + 1]):
                if edges[at] >= own:  # the lists are in the order of the edges
                    break
                other = others[at]
                if weights[at] > bound or met[other, 0] == 2 * k + 2 + side:
                    continue
                if met[other, 0] == 2 * k + 3 - side:
                    bridge = edges[at]
                    break
                met[other, 0], met[other, 1], met[other, 2] = 2 * k + 2 + side, edges[at], vertex
                queues[side, state[side, 1]] = other
                state[side, 1] += 1
        if used + count > found.shape[1]:
            larger = np.empty((2, 2 * (used + count)), np.int32)
            for at in range(used):
                larger[0, at], larger[1, at] = found[0, at], found[1, at]
            found = larger
        if bridge >= 0:
            found[0, used], found[1, used] = bridge, 2 * (met[ends[bridge, 1], 0] & 1) - 1
            used += 1
            for end in range(2):
                vertex = ends[bridge, end]
                sign = 1 - 2 * (met[vertex, 0] & 1)
                while met[vertex, 1] >= 0:
                    found[0, used], found[1, used] = (
                        met[vertex, 1],
                        sign if ends[met[vertex, 1], 1] == vertex else -sign,
                    )
                    used += 1
                    vertex = met[vertex, 2]
        first[k + 1] = used
    return first, found[0, :used], found[1, :used]


@kernel
def _replay(
    ends: Array, weights: Array, evicted: Array, by_edge: Array, parent: Array, room: int
) -> tuple[Array, Array, Array]:
    """Make the exchanges in a rooted forest, and write down each edge's way through it while there is room."""
    first, rows, signs = np.zeros(len(ends) + 1, np.int64), np.empty(room, np.int32), np.empty(room, np.int32)
    mark, used, own = np.zeros(len(parent), np.int32), 0, 0
    while own < len(ends) and used + len(parent) <= room:
        if evicted[own] >= 0:
            # Climb from both ends in turn, until one comes to where the other has been.
            top, other, stamp = ends[own, 0], ends[own, 1], own + 1
            while mark[top] != -stamp:
                mark[top] = stamp
                top, other, stamp = other, parent[top], -stamp
            cut, side = -1, 0
            for end in range(2):
                vertex = ends[own, end]
                while vertex != top:
                    edge = rows[used] = by_edge[vertex]
                    signs[used] = 1 if (ends[edge, 1] == vertex) == (end == 0) else -1
                    used += 1
                    if weights[edge] == evicted[own]:
                        cut, side = vertex, end
                    vertex = parent[vertex]
            # What hung on the evicted edge now hangs on the new one.
            vertex, above, edge = ends[own, side], ends[own, 1 - side], own
            while cut >= 0 and above != cut:
                onward, onward_edge = parent[vertex], by_edge[vertex]
                parent[vertex], by_edge[vertex] = above, edge
                vertex, above, edge = onward, vertex, onward_edge
        own += 1
        first[own] = used
    return first[: own + 1], rows[:used], signs[:used]
