"""The cycles behind a filtration's result, raw and tight. Each is worked out when it is first asked for."""

from engine.algorithms.filtrations.decomposition import Decomposition
from engine.algorithms.filtrations.filtration_method import Glued, decompose_filtration
from engine.algorithms.filtrations.homology import decompose_through_submodules
from engine.algorithms.tight.tightener import Tightener
from engine.base.arrays import Array, read_only
from engine.base.caching import lazy
from engine.cells import Chain
from engine.filtration import BipathFiltration
from engine.result import ChainPair, FiltrationResult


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
        raw = self.raw
        return FiltrationResult(self.f, self.p, raw.degrees, raw.regions, raw.spans, self.top_degree, self)

    @property
    def events(self) -> Array:
        return read_only(self.raw.events)

    def cycles(self, index: int, tight: bool) -> ChainPair:
        return self.tightener.tighten(index).cycles if tight else self.raw.cycles(index)

    def shortest(self, index: int) -> tuple[bool, bool]:
        """In a thinned complex, an edge that was left out may give a shorter cycle."""
        return (False, False) if self.f.thinned else self.tightener.tighten(index).shortest

    def filling(self, side: int, boundary: Chain) -> Chain:
        return self.raw.paths[side].filling(boundary)
