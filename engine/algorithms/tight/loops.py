"""The shortest loop with a given signature, among the loops of shortest-path trees (Erickson and
Whittlesey; the signatures are the annotations of Busaryev, Cabello, Chen, Dey and Wang)."""

import heapq
from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import kernel
from engine.cells import Chain
from engine.persistence.forests import Graph

# The search gives up on further roots after looking at this many edges.
_EFFORT = 1_500_000
TOLERANCE = 1 - 1e-9


class Search(NamedTuple):
    loop: Chain | None  # None if nothing beats the bound
    floor: float  # no cycle whose lane 0 is nonzero is shorter than this


def shortest_loop(
    graph: Graph, ends: Array, lengths: Array, signature: Array, cycle: Chain, hints: Array, p: int
) -> Search:
    """Search for a loop shorter than `cycle` and with its signature. An absent edge has infinite length."""
    target = (signature[cycle.cells] * cycle.coefficients[:, None] % p).sum(axis=0) % p
    if not target.any():
        return Search(Chain.summing(1, [], [], p), 0.0)
    lane, bound = int(np.flatnonzero(target)[0]), float(lengths[cycle.cells].sum())
    present = np.isfinite(lengths)
    # A loop that is nonzero in the lane passes one of these. More roots only widen the choice.
    cover = ends[present & (signature[:, lane] != 0), 0]
    everywhere = ends[present].ravel() if lane == 0 and present.sum() < 2_000 else cover[:0]
    roots = np.concatenate([hints, cover if lane == 0 else cover[:0], ends[cycle.cells].ravel(), everywhere])
    roots = roots[np.sort(np.unique(roots, return_index=True)[1])].astype(np.int32)
    edges, signs, value, floor, done = _search(
        *graph, ends, lengths, signature, target, lane, roots, bound, p, progress.stop_flag()
    )
    progress.check_cancelled()
    floor = floor if lane == 0 and np.isin(cover, roots[:done]).all() else 0.0
    if not len(edges):
        return Search(None, floor)
    return Search(Chain.summing(1, edges, signs, p).times(int(target[lane]) * pow(int(value), -1, p) % p, p), floor)


@kernel
def _search(
    start: Array,
    edges: Array,
    others: Array,
    ends: Array,
    lengths: Array,
    signature: Array,
    target: Array,
    lane: int,
    roots: Array,
    bound: float,
    p: int,
    stop: Array,
) -> tuple[Array, Array, int, float, int]:
    count, width = len(start) - 1, signature.shape[1]
    distance, by_edge = np.zeros(count), np.zeros(count, np.int32)
    reached, settled = np.full(count, -1, np.int32), np.full(count, -1, np.int32)
    potential = np.zeros((count, width), np.int64)  # the signature of the tree's path from the root
    loop, signs = np.empty(2 * count + 1, np.int32), np.empty(2 * count + 1, np.int32)
    size = value = effort = done = 0
    floor = bound
    while done < len(roots) and effort < _EFFORT and not stop[0]:
        root = int(roots[done])
        distance[root], by_edge[root], reached[root] = 0.0, -1, done
        heap = [(0.0, root)]
        while heap:
            far, v = heapq.heappop(heap)
            if 2 * far > bound:
                break
            if settled[v] == done:
                continue
            settled[v], via = done, by_edge[v]
            if via < 0:
                potential[v, :] = 0
            else:
                parent, sign = ends[via, 0] + ends[via, 1] - v, 1 if ends[via, 1] == v else -1
                for at in range(width):
                    potential[v, at] = potential[parent, at] + sign * np.int64(signature[via, at])
            effort += start[v + 1] - start[v]
            for slot in range(start[v], start[v + 1]):
                edge, w = edges[slot], int(others[slot])
                onward = far + lengths[edge]
                if settled[w] != done:
                    if onward < (distance[w] if reached[w] == done else bound):
                        distance[w], by_edge[w], reached[w] = onward, edge, done
                        heapq.heappush(heap, (onward, w))
                    continue
                if onward + distance[w] >= bound * TOLERANCE:
                    continue
                tail, head = ends[edge, 0], ends[edge, 1]
                own = (potential[tail, lane] + signature[edge, lane] - potential[head, lane]) % p
                if own == 0:
                    continue
                floor = min(floor, onward + distance[w])
                fits = True
                for at in range(width):
                    other = (potential[tail, at] + signature[edge, at] - potential[head, at]) % p
                    if (other * target[lane] - own * target[at]) % p:
                        fits = False
                        break
                if fits:
                    bound, value, size = onward + distance[w], own, 1
                    loop[0], signs[0] = edge, 1
                    for end in range(2):
                        u = ends[edge, end]
                        while by_edge[u] >= 0:
                            step = by_edge[u]
                            loop[size], signs[size] = step, 1 if ends[step, 1 - end] == u else -1
                            size += 1
                            u = ends[step, 0] + ends[step, 1] - u
        done += 1
    return loop[:size], signs[:size], value, floor, done
