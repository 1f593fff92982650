"""The paper's Algorithm 3: from a bipath filtration to its intervals, by way of each path's barcode."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from engine.algorithms.filtrations.decomposition import Decomposition
from engine.algorithms.filtrations.gluing import Gluing, Paths, glue_left, glue_right
from engine.base import progress
from engine.base.arrays import Array
from engine.cells import Chain
from engine.filtration import BipathFiltration
from engine.persistence.reduction import PathReduction
from engine.persistence.sparse import Columns
from engine.poset import REGIONS, B, D, L, R, U
from engine.result import ChainPair, interval_order

# The columns of the table of intervals that is built here. A bar is (first, last, creator, killer).
_DEGREE, _REGION, _NUMBER, _BARS = 0, 1, 2, slice(3, 11)
_SPANS = [3, 4, 7, 8]


@dataclass(eq=False)
class Glued(Decomposition):
    """Algorithm 3's intervals. `numbers[i]` is interval i's place in its gluing or barcode."""

    gluings: dict[tuple[int, int], Gluing]
    numbers: Array

    def cycles(self, index: int) -> ChainPair:
        q, pair = int(self.degrees[index]), self._of_kind(np.array([index]))
        upper, lower = (Chain(q, *own.column(0)) if len(own.rows) else None for own in pair)
        return upper, lower

    def _of_kind(self, indices: Array) -> tuple[Columns, Columns]:
        """Of intervals that share their degree and region."""
        q, region, ks = int(self.degrees[indices[0]]), int(self.regions[indices[0]]), self.numbers[indices]
        if region in (L, R):
            return self.gluings[q, region].cycles(ks)
        if region == B:
            return (cycles := self.paths[0].of_essential_bars(q, Columns.units(ks))), cycles
        lone, none = (
            self.paths[region == D].of_finite_bars(q, Columns.units(ks)),
            Columns.of([0] * (len(ks) + 1), [], []),
        )
        return (lone, none) if region == U else (none, lone)

    def many(self, indices: Array) -> tuple[Columns, Columns]:
        kinds = self.degrees[indices] * len(REGIONS) + self.regions[indices]
        pairs = [self._of_kind(own) for own in np.split(indices, np.flatnonzero(np.diff(kinds)) + 1)]
        return Columns.joined([pair[0] for pair in pairs]), Columns.joined([pair[1] for pair in pairs])


def reduce_paths(f: BipathFiltration, p: int, top_degree: int) -> Paths:
    upper, lower = (
        partial(PathReduction, f.complex, entries, steps.end, p, top_degree)
        for entries, steps in zip(f.entries, f.steps, strict=True)
    )
    return progress.side_by_side(upper, lower, len(f))


def decompose_filtration(f: BipathFiltration, p: int, top_degree: int) -> Glued:
    paths = reduce_paths(f, p, top_degree)
    gluings: dict[tuple[int, int], Gluing] = {}
    blocks = []
    for q in range(top_degree + 1):
        progress.report(f"Gluing the paths in degree {q}", 0.7 + 0.3 * q / (top_degree + 1))
        gluings[q, L], gluings[q, R] = left, right = progress.side_by_side(
            partial(glue_left, paths, q), partial(glue_right, paths, q), len(f)
        )
        central = np.flatnonzero(paths[0].essential_births(q) == 0)
        blocks += [
            _block(paths, q, B, central, central),
            _block(paths, q, L, left.upper, left.lower),
            _block(paths, q, R, right.upper, right.lower),
            _block(paths, q, U, _inner_bars(paths[0], q), None),
            _block(paths, q, D, None, _inner_bars(paths[1], q)),
        ]
    table = np.concatenate(blocks)
    table = table.take(interval_order(table[:, _DEGREE], table[:, _REGION], table[:, _SPANS]), axis=0)
    bars = table[:, _BARS].reshape(-1, 2, 4)
    return Glued(
        paths, table[:, _DEGREE], table[:, _REGION], bars[:, :, :2], bars[:, :, 2:], gluings, table[:, _NUMBER]
    )


def _inner_bars(path: PathReduction, q: int) -> Array:
    births, deaths = path.finite_spans(q)
    return np.flatnonzero((births > 0) & (deaths > births))


def _block(paths: Paths, q: int, region: int, upper: Array | None, lower: Array | None) -> Array:
    """The rows of the intervals that these bars of the two paths make up (Construction 4.8)."""
    own = upper if upper is not None else lower
    assert own is not None
    block = np.full((len(own), 11), -1, np.int32)
    block[:, _DEGREE], block[:, _REGION] = q, region
    block[:, _NUMBER] = np.arange(len(own)) if region in (L, R) else own
    for path, chosen, at in zip(paths, (upper, lower), (3, 7), strict=True):
        if chosen is None or not len(chosen):
            continue
        bars = path.degrees[q]
        if region in (B, R):
            creators, block[:, at + 1] = bars.essential[chosen], path.end
        else:
            creators, killers = bars.finite[chosen], bars.killers[chosen]
            block[:, at + 1], block[:, at + 3] = path.entries[q + 1][killers] - 1, killers
        block[:, at], block[:, at + 2] = path.entries[q][creators], creators
    return block
