"""The cycles behind a filtration's result, raw and tight. Each is worked out when it is first asked for."""

import numpy as np

from engine.algorithms.filtrations import pixels
from engine.algorithms.filtrations.decomposition import Decomposition, as_columns
from engine.algorithms.filtrations.filtration_method import Glued, decompose_filtration
from engine.algorithms.filtrations.homology import decompose_through_submodules
from engine.algorithms.tight.tightener import Tightener
from engine.base import progress
from engine.base.arrays import Array, read_only
from engine.base.caching import lazy
from engine.cells import Chain
from engine.cubical import Grid
from engine.filtration import BipathFiltration
from engine.persistence.sparse import Columns
from engine.result import ChainPair, FiltrationResult, interval_order

_FEW_CELLS = 2_000


class Cycles:
    """The `Representatives` of a result. It needs only its arguments, so a pickle holds no more than those."""

    def __init__(self, f: BipathFiltration, p: int, top_degree: int, method: str) -> None:
        self.f, self.p, self.top_degree, self.method = f, p, top_degree, method

    @lazy
    def raw(self) -> Decomposition:
        find = decompose_filtration if self.method == "matrix" else decompose_through_submodules
        return find(self.f, self.p, self.top_degree)

    @lazy
    def tightener(self) -> Tightener:
        # The permitted moves are stated in Algorithm 3's basis, which lists the same intervals.
        raw = self.raw
        return Tightener(raw if isinstance(raw, Glued) else decompose_filtration(self.f, self.p, self.top_degree))

    def result(self) -> FiltrationResult:
        grid = self.f.complex
        if (
            not isinstance(grid, Grid)
            or self.method != "matrix"
            or len(grid) < _FEW_CELLS
            or min(grid.present.shape) < 2
        ):
            raw = self.raw
            return FiltrationResult(self.f, self.p, raw.degrees, raw.regions, raw.spans, self.top_degree, self)
        parts = [(0, *pixels.intervals(self.f, grid, dual=False))]
        if (dimension := grid.present.ndim) == 3 and self.top_degree > 0:
            raw = self.raw if self.top_degree == 1 else decompose_filtration(self.f, self.p, 1)
            parts.append((1, raw.regions[raw.degrees == 1], raw.spans[raw.degrees == 1]))
        if self.top_degree >= dimension - 1:
            parts.append((dimension - 1, *pixels.intervals(self.f, grid, dual=True)))
        degrees = np.concatenate([np.full(len(regions), degree, np.int32) for degree, regions, _ in parts])
        regions, spans = (np.concatenate([part[k] for part in parts]).astype(np.int32) for k in (1, 2))
        order = interval_order(degrees, regions, spans)
        return FiltrationResult(self.f, self.p, degrees[order], regions[order], spans[order], self.top_degree, self)

    @property
    def events(self) -> Array:
        return read_only(self.raw.events)

    def cycles(self, index: int, tight: bool) -> ChainPair:
        return self.tightener.tighten(index).cycles if tight else self.raw.cycles(index)

    def many(self, indices: Array, tight: bool) -> tuple[Columns, Columns]:
        if tight:
            return as_columns([self.cycles(index, True) for index in progress.watched(indices.tolist())])
        return self.raw.many(indices)

    def shortest(self, index: int) -> tuple[bool, bool]:
        """In a thinned complex, an edge that was left out may give a shorter cycle."""
        return (False, False) if self.f.thinned else self.tightener.tighten(index).shortest

    def filling(self, side: int, boundary: Chain) -> Chain:
        return self.raw.paths[side].filling(boundary)
