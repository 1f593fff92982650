"""Matching the bars of the two paths at 0̂ and at 1̂: the block matrix problem of the paper's Algorithm 3.

Row operations change no pivot, so column operations alone find the permutations P_ℓ and P_r. The same
operations are applied to the cycles, which is what makes an interval's two cycles one class.

Each gluing has `upper` and `lower`, the bars that it matches, and `cycles(k)` for its k-th pair.
"""

from typing import Protocol

import numpy as np

from engine.base.arrays import Array
from engine.base.caching import lazy
from engine.cells import Chain
from engine.persistence import forests
from engine.persistence.reduction import PathReduction
from engine.persistence.sparse import Columns, reduce

Paths = tuple[PathReduction, PathReduction]


class Gluing(Protocol):
    upper: Array
    lower: Array

    def cycles(self, k: int) -> tuple[Chain, Chain]: ...


def glue_left(paths: Paths, q: int) -> Gluing:
    return LeftByForest(paths) if q == 0 else Left(paths, q)


def glue_right(paths: Paths, q: int) -> Gluing:
    graph_like = q == 1 and not len(paths[0].degrees[1].killers)
    return RightByForest(paths) if graph_like else Right(paths, q)


def _left_bars(path: PathReduction, q: int) -> Array:
    births, deaths = path.finite_spans(q)
    return np.flatnonzero((births == 0) & (deaths > 0))


class Left:
    """Λ: the upper cycles that are born at 0̂ and die, written in the lower basis and reduced."""

    def __init__(self, paths: Paths, q: int) -> None:
        self.path, self.q = paths[0], q
        self.upper, candidates = _left_bars(paths[0], q), _left_bars(paths[1], q)
        top, bottom = paths[0].degrees[q].boundaries, paths[1].degrees[q].boundaries
        # The two paths number the rows of 0̂ alike, so an upper column needs no translating.
        matrix, _ = bottom.express(top.columns.take(self.upper))
        row_of = np.full(len(bottom.pivots), -1, np.int32)  # boundaries at 0̂ get no row
        row_of[candidates] = np.arange(len(candidates))
        self.reduction = reduce(matrix.renumbered(row_of), len(candidates), top.p)
        self.lower = candidates[self.reduction.reduced.pivots]

    def cycles(self, k: int) -> tuple[Chain, Chain]:
        combination = self.reduction.sources(Columns.units([k])).renumbered(self.upper)
        cycle = self.path.finite_cycle(self.q, combination)
        return cycle, cycle


class Right:
    """Γ: the upper essential cycles that are born after 0̂, written in the lower basis and reduced."""

    def __init__(self, paths: Paths, q: int) -> None:
        self.paths, self.q = paths, q
        births = paths[0].essential_births(q)
        self.upper = np.flatnonzero(births > 0)
        # The rows of B stay: they are never pivots, but they are part of the lower cycle.
        _, matrix = paths[1].coordinates(q, paths[0].essential_cycles(q, self.upper))
        self.reduction = reduce(matrix, len(births), paths[0].p)
        self.lower = self.reduction.reduced.pivots

    def cycles(self, k: int) -> tuple[Chain, Chain]:
        combination = self.reduction.sources(Columns.units([k])).renumbered(self.upper)
        coordinates = Columns.single(*self.reduction.reduced.columns.column(k))
        top, bottom = self.paths
        return top.essential_cycle(self.q, combination), bottom.essential_cycle(self.q, coordinates)


class LeftByForest:
    """Λ in degree 0, where a bar is a link between two vertices of 0̂.

    Reducing an upper link's column finds the latest lower link that is still needed to connect its ends,
    once the earlier upper links are free. That is an exchange in a minimum spanning forest.
    """

    def __init__(self, paths: Paths) -> None:
        self.vertices, self.p = paths[0].degrees[0].creators, paths[0].p
        bars = [np.flatnonzero(path.finite_spans(0)[0] == 0) for path in paths]
        top, bottom = (
            path.degrees[0].boundaries.columns.rows.reshape(-1, 2)[chosen]
            for path, chosen in zip(paths, bars, strict=True)
        )
        self.count = count = len(top)
        self.links = np.concatenate([bottom, top])
        weights = np.concatenate([count + np.arange(count), np.arange(count)])
        evicted = forests.exchanges(self.links, weights, len(self.vertices))[count:] - count
        lasting = np.flatnonzero(paths[0].finite_spans(0)[1][bars[0]] > 0)
        self.pairs = np.stack([lasting, evicted[lasting]], axis=1)
        self.upper, self.lower = bars[0][lasting], bars[1][evicted[lasting]]

    @lazy
    def _graph(self) -> forests.Graph:
        return forests.Graph.of(self.links, len(self.vertices))

    def cycles(self, k: int) -> tuple[Chain, Chain]:
        top, bottom = self.pairs[k]
        usable = np.zeros(len(self.links), bool)
        usable[: bottom + 1] = usable[self.count : self.count + top] = True
        young, elder = self.links[self.count + top].tolist()
        edges, heads = self._graph.path(elder, young, usable)
        # The lower links of the path bound in the lower complex, and the rest of the loop in the upper.
        heads, links = heads[edges < self.count], self.links[edges[edges < self.count]]
        ends = self.vertices[np.concatenate([heads, links.sum(axis=1) - heads])]
        cycle = Chain.summing(0, ends, np.repeat([1, -1], len(heads)), self.p)
        return cycle, cycle


class RightByForest:
    """Γ for a graph. Each edge that closes a loop on the upper path is matched with the latest lower edge
    that no such loop can avoid: again an exchange in a minimum spanning forest."""

    def __init__(self, paths: Paths) -> None:
        self.complex, self.p = paths[0].complex, paths[0].p
        self.ranks = paths[0].rank[1], paths[1].rank[1]
        order = np.empty_like(self.ranks[0])
        order[self.ranks[0]] = np.arange(len(order))
        evicted = forests.exchanges(self.complex.cells[1][order], self.ranks[1][order], self.complex.counts[0])
        self.upper = np.flatnonzero(paths[0].essential_births(1) > 0)
        self.edges = paths[0].degrees[1].essential[self.upper]
        self.lower_ranks = evicted[self.ranks[0][self.edges]]
        bar_at = np.empty_like(order)
        bar_at[self.ranks[1][paths[1].degrees[1].essential]] = np.arange(len(paths[1].degrees[1].essential))
        self.lower = bar_at[self.lower_ranks]

    @lazy
    def _graph(self) -> forests.Graph:
        return forests.Graph.of(self.complex.cells[1], self.complex.counts[0])

    def cycles(self, k: int) -> tuple[Chain, Chain]:
        edge, ends = self.edges[k], self.complex.cells[1]
        usable = (self.ranks[0] < self.ranks[0][edge]) & (self.ranks[1] <= self.lower_ranks[k])
        edges, heads = self._graph.path(int(ends[edge, 1]), int(ends[edge, 0]), usable)
        signs = np.where(ends[edges, 1] == heads, 1, -1)
        cycle = Chain.summing(1, np.append(edges, edge), np.append(signs, 1), self.p)
        return cycle, cycle
