"""Matching the bars of the two paths at 0̂ and at 1̂: the block matrix problem of the paper's Algorithm 3.

Row operations change no pivot, so column operations alone find the permutations P_ℓ and P_r. The same
operations are applied to the cycles, which is what makes an interval's two cycles one class.

Each gluing has `upper` and `lower`, the bars that it matches, and `cycles(ks)` for some of those pairs.
"""

from typing import Protocol

import numpy as np

from engine.base.arrays import Array
from engine.base.caching import lazy
from engine.persistence import forests
from engine.persistence.detours import Detours
from engine.persistence.reduction import PathReduction
from engine.persistence.sparse import Columns, Echelon, Reduction, reduce

Paths = tuple[PathReduction, PathReduction]
_MANY_EDGES = 2_000
_MANY_LOOPS = 0.25  # of R, for each edge


class Gluing(Protocol):
    upper: Array
    lower: Array

    def cycles(self, ks: Array) -> tuple[Columns, Columns]: ...


def glue_left(paths: Paths, q: int) -> Gluing:
    return LeftByForest(paths) if q == 0 else Left(paths, q)


def glue_right(paths: Paths, q: int) -> Gluing:
    complex_ = paths[0].complex
    if q != 1 or complex_.dimension == 1:
        return RightByForest(paths) if q == 1 else Right(paths, q)
    edges, faces = complex_.counts[1], complex_.faces[2]
    few = faces.shape[1] == 3 and faces.size <= edges and edges > _MANY_EDGES
    return RightByForest(paths) if few and np.bincount(faces.ravel()).max() == 1 else Right(paths, q)


def _loops_of_the_graph(paths: Paths, edges: Array) -> Columns | None:
    """A loop that each of these edges closes on the upper path, and that enters the lower as early as can be. Without
    2-cells, their Γ would be reduced already. None if they are too long to keep."""
    top, bottom = paths
    order = np.empty_like(top.rank[1])
    order[top.rank[1]] = np.arange(len(order))
    ends, weights, count = top.complex.faces[1][order, ::-1], bottom.rank[1][order], top.complex.counts[0]
    closing = top.rank[1][edges]
    ways = Detours(ends, weights, forests.exchanges(ends, weights, count), count).through_forest(closing)
    if ways is None:
        return None
    rows, values = np.insert(ways.rows, ways.start[:-1], closing), np.insert(ways.values % top.p, ways.start[:-1], 1)
    return Columns.of(ways.start + np.arange(len(ways.start)), order[rows], values)


def _left_bars(path: PathReduction, q: int) -> Array:
    births, deaths = path.finite_spans(q)
    return np.flatnonzero((births == 0) & (deaths > 0))


def reduce_left(top: Echelon, bottom: Echelon, upper: Array, lower: Array) -> Reduction:
    """Λ, given the columns of each path whose bars are born at 0̂ and die later."""
    # The two paths number the rows of 0̂ alike, so an upper column needs no translating.
    matrix, _ = bottom.express(top.columns.take(upper))
    row_of = np.full(len(bottom.pivots), -1, np.int32)  # boundaries at 0̂ get no row
    row_of[lower] = np.arange(len(lower))
    return reduce(matrix.renumbered(row_of), len(lower), top.p)


class Left:
    """Λ: the upper cycles that are born at 0̂ and die, written in the lower basis and reduced."""

    def __init__(self, paths: Paths, q: int) -> None:
        self.path, self.q = paths[0], q
        self.upper, candidates = _left_bars(paths[0], q), _left_bars(paths[1], q)
        self.reduction = reduce_left(
            paths[0].degrees[q].boundaries, paths[1].degrees[q].boundaries, self.upper, candidates
        )
        self.lower = candidates[self.reduction.reduced.pivots]

    def cycles(self, ks: Array) -> tuple[Columns, Columns]:
        cycles = self.path.of_finite_bars(self.q, self.reduction.sources(Columns.units(ks)).renumbered(self.upper))
        return cycles, cycles


class Right:
    """Γ: the upper essential cycles that are born after 0̂, written in the lower basis and reduced.

    Where there are very many, other `loops` with the same latest edges take the place of the path's own.
    """

    def __init__(self, paths: Paths, q: int) -> None:
        self.paths, self.q = paths, q
        births = paths[0].essential_births(q)
        self.upper = np.flatnonzero(births > 0)
        edges = paths[0].complex.counts[1] if q == 1 else 0
        many = edges > _MANY_EDGES and len(self.upper) > _MANY_LOOPS * edges
        self.loops = _loops_of_the_graph(paths, paths[0].degrees[1].essential[self.upper]) if many else None
        cycles = paths[0].essential_cycles(q, self.upper) if self.loops is None else self.loops
        # The rows of B stay: they are never pivots, but they are part of the lower cycle.
        matrix = paths[1].classes_at_end(q, cycles)
        self.reduction = reduce(matrix, len(births), paths[0].p)
        self.lower = self.reduction.reduced.pivots

    @lazy
    def basis(self) -> Echelon:
        """The upper boundaries and the `loops`, with creating cells for rows."""
        bars = self.paths[0].degrees[self.q]
        if self.loops is None:
            return bars.boundaries
        columns, pivots, inverses, owner, p = bars.boundaries
        columns = Columns.joined([columns, self.loops.renumbered(bars.row_of)])
        pivots = np.append(pivots, bars.row_of[bars.essential[self.upper]])
        return Echelon.of(columns, pivots, np.append(inverses, np.ones_like(self.upper)), len(owner), p)

    def cycles(self, ks: Array) -> tuple[Columns, Columns]:
        (top, bottom), combinations = self.paths, self.reduction.sources(Columns.units(ks))
        lower = bottom.of_essential_bars(self.q, self.reduction.reduced.columns.take(ks))
        if self.loops is not None:
            return self.loops.times(combinations, top.p), lower
        return top.of_essential_bars(self.q, combinations.renumbered(self.upper)), lower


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
        self.weights = np.concatenate([count + np.arange(count), np.arange(count)])
        self.evicted = forests.exchanges(self.links, self.weights, len(self.vertices))
        self.lasting = np.flatnonzero(paths[0].finite_spans(0)[1][bars[0]] > 0)
        self.upper, self.lower = bars[0][self.lasting], bars[1][self.evicted[count + self.lasting] - count]

    @lazy
    def _detours(self) -> Detours:
        return Detours(self.links, self.weights, self.evicted, len(self.vertices))

    def cycles(self, ks: Array) -> tuple[Columns, Columns]:
        ways = self._detours.of(self.count + self.lasting[ks])
        # The lower links of a way bound in the lower complex, and the rest of the loop in the upper.
        owners, links, signs = (own[ways.rows < self.count] for own in (ways.owners, ways.rows, ways.values))
        ends, values = self.vertices[self.links[links]].ravel(), np.outer(signs, [-1, 1]).ravel()
        cycles = Columns.summing(len(ks), np.repeat(owners, 2), ends, values, self.p)
        return cycles, cycles


class RightByForest:
    """Γ for a graph. Each edge that closes a loop on the upper path is matched with the latest lower edge
    that no such loop can avoid: again an exchange in a minimum spanning forest.

    A triangle that shares no edge with another becomes a star, whose arms enter as its corners are first joined. At
    1̂ that has the same loops, and at each step the same image there.
    """

    def __init__(self, paths: Paths) -> None:
        self.complex, self.p = complex_, _ = paths[0].complex, paths[0].p
        self.sides = complex_.faces[2] if complex_.dimension > 1 else np.empty((0, 3), np.int32)
        self.edge_ranks = np.stack([path.rank[1] for path in paths], axis=1)
        # An arm takes the place of the side opposite its corner. The first arm of each star closes no loop.
        self.ends, self.ranks = complex_.cells[1].copy(), 2 * self.edge_ranks + 1
        self.vertex_count = complex_.counts[0] + len(self.sides)
        if len(self.sides):
            self.ends[self.sides, 0] = complex_.cells[2]
            self.ends[self.sides, 1] = complex_.counts[0] + np.arange(len(self.sides))[:, None]
            own = self.ranks[self.sides]
            arms = np.minimum(np.roll(own, 1, axis=1), np.roll(own, 2, axis=1))
            self.ranks[self.sides] = arms - (np.arange(3)[:, None] == arms.argmin(axis=1)[:, None])
        link_at = np.full(2 * len(self.ends), -1, np.int32)
        link_at[self.ranks[:, 0]] = np.arange(len(self.ends), dtype=np.int32)
        self.order = order = link_at[link_at >= 0]
        self.evicted = forests.exchanges(self.ends[order], self.ranks[order, 1], self.vertex_count)
        self.upper = np.flatnonzero(paths[0].essential_births(1) > 0)
        places = np.cumsum(link_at >= 0, dtype=np.int32) - 1  # in the order
        self.closing = places[2 * self.edge_ranks[paths[0].degrees[1].essential[self.upper], 0] + 1]
        essential, bar_at = paths[1].degrees[1].essential, np.empty_like(order)
        bar_at[self.edge_ranks[essential, 1]] = np.arange(len(essential))
        self.lower = bar_at[self.evicted[self.closing] // 2]

    @lazy
    def _detours(self) -> Detours:
        return Detours(self.ends[self.order], self.ranks[self.order, 1], self.evicted, self.vertex_count)

    def cycles(self, ks: Array) -> tuple[Columns, Columns]:
        ways = self._detours.of(closing := self.closing[ks])
        links, signs = self.order[np.append(ways.rows, closing)], np.append(ways.values, np.ones(len(ks), int))
        loops = np.append(ways.owners, np.arange(len(ks))), links, signs
        upper = self._without_stars(len(ks), *loops, 0)
        return upper, self._without_stars(len(ks), *loops, 1) if len(self.sides) else upper

    def _without_stars(self, width: int, owners: Array, links: Array, signs: Array, side: int) -> Columns:
        """An arm stands for the way from its corner to the corner where the two earliest sides meet."""
        star = self.ends[links, 1] - self.complex.counts[0]
        arms, links, signs = np.flatnonzero(star >= 0), links.copy(), signs.copy()
        sides = self.sides[star[arms]]
        corner, hub = (sides == links[arms, None]).argmax(axis=1), self.edge_ranks[sides, side].argmax(axis=1)
        links[arms] = sides[np.arange(len(arms)), (3 - corner - hub) % 3]
        signs[arms] *= np.sign(hub - corner)
        return Columns.summing(width, owners, links, signs, self.p)
