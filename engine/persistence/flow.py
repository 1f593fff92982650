"""The loops of a volume along one path, from its critical cells alone.

Each edge flows down the gradient to some critical ones. That leaves a boundary matrix about twenty times smaller than
the whole. An edge is numbered 3 × its place + its axis.
"""

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import heavy_kernel, inlined
from engine.persistence import annotations, forests
from engine.persistence.gradient import Gradient
from engine.persistence.sparse import Columns, reduce
from engine.persistence.stars import ACROSS

_ROOM = 24  # entries for each voxel
_UNKNOWN = 2**31 - 1


class TangledError(Exception):
    """The flow needs more room than the whole boundary matrix would."""


class Flow:
    """The rows of `boundaries` are the critical edges that close a loop, with their `births`. Those of 0̂ come first,
    alike on both paths. The columns are the critical squares that fill one, with their `deaths`."""

    def __init__(self, gradient: Gradient, p: int) -> None:
        self.gradient, self.p, self.fates = gradient, p, gradient.edge_fates().ravel()
        self.room = min(_ROOM * len(gradient.steps), 2**29)
        edges, squares = gradient.critical(1), gradient.critical(2)
        self.edges, closing = 3 * edges.places + edges.axes[:, 0], edges.steps <= gradient.end
        closing[gradient.components.merges[:, 0]] = False
        self.creators = (order := edges.order)[closing[order]]

        filling = squares.steps <= gradient.end
        filling[gradient.voids.merges[:, 0]] = False
        steps, places, (x, y) = squares.steps[filling], 3 * squares.places[filling], squares.axes[filling].T
        beyond = places + 3 * gradient.strides[x] + y, places + 3 * gradient.strides[y] + x
        rims = np.column_stack([places + x, *beyond, places + y]).ravel(), np.tile([1, 1, p - 1, p - 1], len(steps))
        order = np.argsort(steps, kind="stable")
        matrix = self._rows(Columns.of(4 * np.arange(len(steps) + 1), *rims)).take(order)
        self.boundaries = reduce(matrix, len(self.creators), p).reduced
        self.births, self.deaths = edges.steps[self.creators], steps[order]

    def _rows(self, chains: Columns) -> Columns:
        given = self.fates, self.gradient.moves, self.edges[self.creators], self.p, self.room
        found = Columns.of(*_flow(chains.start, chains.rows, chains.values, *given))
        progress.check_cancelled()
        if found.width < chains.width:
            raise TangledError
        return found

    def loops(self, rows: Array) -> Columns:
        """These rows as cycles of critical edges, closed up by those that join components."""
        basins, closing = self.gradient.components, self.creators[rows]
        ends, count = basins.ends[tree := basins.merges[:, 0]], len(basins.nodes)
        roots = np.flatnonzero(basins.oldest == np.arange(count)).astype(np.int32)
        met, by_edge, parent = forests.breadth_first(
            *forests.Graph.of(ends, count), np.ones(len(tree), bool), roots, -1
        )
        row_of = np.empty(count, np.int32)
        row_of[met] = np.arange(count, dtype=np.int32)
        start, below, sides = forests.tree_paths(row_of[parent[met]], row_of[basins.ends[closing]])
        above = by_edge[met]  # a root has -1, and lies below no edge
        signs, edges = (
            np.where(np.append(ends[:, 0], -1)[above] == met, -1, 1).astype(np.int32),
            np.append(tree, -1)[above],
        )
        rows, values = np.insert(edges[below], start[:-1], closing), np.insert(sides * signs[below], start[:-1], 1)
        return Columns.of(start + np.arange(len(start)), rows, values)

    def spelled(self, critical: Array) -> Columns:
        """Each of these critical edges as a way from one lowest voxel to another."""
        strides, down = self.gradient.strides, self.gradient.descents()
        places, axes = np.divmod(edges := self.edges[critical], 3)
        start, voxels = forests.climbs(down, np.column_stack([places + strides[axes], places]).ravel(), self.room)
        if start[-1] > self.room:
            raise TangledError
        moves = down[voxels] - voxels
        ways = 3 * (voxels + np.minimum(moves, 0)) + (abs(moves) < strides[0]) + (abs(moves) == 1)
        signs = np.sign(moves) * np.repeat(np.tile([1, -1], len(edges)), np.diff(start))
        ways, signs = np.insert(ways, start[:-1:2], edges), np.insert(signs % self.p, start[:-1:2], 1)
        return Columns.of(start[::2] + np.arange(len(edges) + 1), ways, signs)

    def classes_at_end(self, other: "Flow", rows: Array) -> Columns:
        """The loops of these rows of the other path, by the rows here that nothing fills."""
        loops, used = other.loops(rows), np.zeros(len(other.edges), bool)
        used[loops.rows] = True
        chains = self._rows(other.spelled(np.flatnonzero(used)))
        classes = annotations.classes(self.boundaries, chains)
        if classes is None:
            classes = self.boundaries.express(chains)[1].renumbered(np.cumsum(self.boundaries.owner < 0) - 1)
        loops = loops.renumbered(np.where(used, np.cumsum(used) - 1, -1))
        loops = loops.renumbered(np.where(np.diff(classes.start) > 0, np.arange(classes.width), -1))
        terms = classes.take(loops.rows)
        values = terms.values * loops.values[owners := terms.owners].astype(np.int64)
        return Columns.summing(loops.width, loops.owners[owners], terms.rows, values, self.p)


@heavy_kernel
def _flow(
    start: Array, edges: Array, values: Array, fates: Array, moves: Array, creators: Array, p: int, room: int
) -> tuple[Array, Array, Array]:
    """An edge is worth the other three sides of the square that cancels it. Each worth is found once, and kept in the
    `pool` as a size and then its terms. `worth[edge]` is its place there, negative for minus that, or 0 for nothing.

    Fewer columns come back if the pool runs out of room.
    """
    height, width, used = len(creators), len(start) - 1, 1
    pool, worth = np.empty((room + 3 * height + 2, 2), np.int32), np.empty(len(fates), np.int32)
    for edge in range(len(fates)):
        worth[edge] = _UNKNOWN if fates[edge] >= ACROSS else 0
    work, stack = np.empty(height, np.int32), np.empty(len(fates), np.int32)
    for row in range(height):
        worth[creators[row]], pool[used, 0], pool[used + 1, 0], pool[used + 1, 1], work[row] = used, 1, row, 1, -1
        used += 2
    terms = np.empty((len(edges) + 3, 2), np.int32)
    for entry in range(len(edges)):
        stack[0], depth = edges[entry], int(worth[edges[entry]] == _UNKNOWN)
        while depth and used <= room:
            edge = stack[depth - 1]
            move, axis = fates[edge] - ACROSS, edge % 3
            opposite, near = edge + 3 * moves[move], edge - axis + 3 * min(moves[move], 0) + (move >> 1)
            far, sign = near + 3 * moves[2 * axis + 1], 2 * (move & 1) - 1
            a, b, c = worth[opposite], worth[near], worth[far]
            if a == _UNKNOWN or b == _UNKNOWN or c == _UNKNOWN:
                stack[depth], depth = opposite if a == _UNKNOWN else near if b == _UNKNOWN else far, depth + 1
                continue
            b, c, depth = sign * b, -sign * c, depth - 1
            if a == -b or b == -c or c == -a:  # at most one is left, as is usual
                worth[edge] = a + b + c
            else:
                terms[0, 0], terms[1, 0], terms[2, 0], terms[0, 1], terms[1, 1], terms[2, 1] = a, b, c, 1, 1, 1
                size = _sum(pool, used, terms, 3, work, p)
                worth[edge], used = (used, used + size + 1) if size else (0, used)
    first, found, j = np.zeros(width + 1, np.int64), np.empty((room + height, 2), np.int32), 0
    while j < width and used <= room and first[j] <= room:
        for at in range(start[j + 1] - start[j]):
            terms[at, 0], terms[at, 1] = worth[edges[start[j] + at]], values[start[j] + at]
        first[j + 1] = first[j] + _sum(pool, used, terms, start[j + 1] - start[j], work, p)
        for at in range(pool[used, 0]):
            found[first[j] + at, 0], found[first[j] + at, 1] = pool[used + 1 + at, 0], pool[used + 1 + at, 1]
        j += 1
    return first[: j + 1], found[: first[j], 0], found[: first[j], 1]


@inlined
def _sum(pool: Array, place: int, terms: Array, count: int, work: Array, p: int) -> int:
    """Write a combination of worths at this place of the pool, and return its size."""
    last = kept = place + 1
    for at in range(count):
        own, scalar = abs(terms[at, 0]), np.int64(terms[at, 1] if terms[at, 0] > 0 else p - terms[at, 1])
        for term in range(own + 1, own + 1 + pool[own, 0] if own else 0):
            row, total = pool[term, 0], scalar * pool[term, 1]
            if work[row] < 0:
                pool[last, 0], last = row, last + 1
            else:
                total += work[row]
            work[row] = total & 1 if p == 2 else total % p
    for term in range(place + 1, last):
        row = pool[term, 0]
        if work[row] > 0:
            pool[kept, 0], pool[kept, 1], kept = row, work[row], kept + 1
        work[row] = -1
    pool[place, 0] = kept - place - 1
    return kept - place - 1
