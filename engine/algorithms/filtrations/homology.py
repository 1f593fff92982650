"""The homology module H_q(S; k) of a filtration, and the way back from its vectors to cycles."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.algorithms.filtrations.decomposition import Decomposition
from engine.algorithms.filtrations.filtration_method import reduce_paths
from engine.algorithms.filtrations.gluing import Paths
from engine.algorithms.modules.submodule_method import decompose_by_submodules
from engine.base.arrays import Array
from engine.base.errors import InputError, of_kind, whole_number
from engine.base.fields import checked_prime
from engine.cells import Chain
from engine.filtration import BipathFiltration
from engine.module import BipathModule, checked_dims
from engine.persistence.sparse import Columns
from engine.poset import PATHS
from engine.result import ChainPair


class Homology:
    """A path's own bars are the basis at its steps, and the upper path's at 0̂ and 1̂.

    A path's bars are numbered with the finite ones first.
    """

    def __init__(self, f: BipathFiltration, paths: Paths, q: int) -> None:
        self.paths, self.q = paths, q
        self._cycles: dict[tuple[int, int], Chain] = {}
        alive = []
        for path, name in zip(paths, PATHS, strict=True):
            try:
                checked_dims(path.betti_numbers(q), name)
            except InputError as error:
                raise InputError(f"The homology in degree {q} is too large to write as matrices. {error}") from None
            births, deaths = path.finite_spans(q)
            births = np.concatenate([births, path.essential_births(q)])
            deaths = np.pad(deaths, (0, len(births) - len(deaths)), constant_values=path.end + 1)
            lasting = np.flatnonzero(births < deaths)
            alive.append([lasting[(births[lasting] <= t) & (t < deaths[lasting])] for t in range(path.end + 1)])
        upper = [(0, bars) for bars in alive[0]]
        self.bases = upper, [upper[0], *((1, bars) for bars in alive[1][1:-1]), upper[-1]]
        maps = tuple(tuple(self._induced(*a, *b) for a, b in pairwise(bases)) for bases in self.bases)
        self.module = BipathModule(paths[0].p, maps, f.steps, f.title)

    def _bar_cycle(self, side: int, bar: int) -> Chain:
        if (side, bar) not in self._cycles:
            path = self.paths[side]
            essential = bar - len(path.degrees[self.q].killers)
            spell = path.finite_cycle if essential < 0 else path.essential_cycle
            self._cycles[side, bar] = spell(self.q, Columns.units([bar if essential < 0 else essential]))
        return self._cycles[side, bar]

    def _induced(self, side: int, bars: Array, next_side: int, next_bars: Array) -> Array:
        if side == next_side:
            return (next_bars[:, None] == bars[None, :]).astype(np.int64)
        matrix, path = np.zeros((len(next_bars), len(bars)), np.int64), self.paths[next_side]
        for column, bar in enumerate(bars.tolist()):
            parts = path.coordinates(self.q, Columns.single(*self._bar_cycle(side, bar)[1:]))
            for part, offset in zip(parts, (0, len(path.degrees[self.q].killers)), strict=True):
                _, rows, terms = np.intersect1d(next_bars, part.rows + offset, return_indices=True)
                matrix[rows, column] = part.values[terms]
        return matrix

    def cycle(self, side: int, step: int, vector: Array) -> Chain:
        """A cycle of that step's complex whose class is the vector."""
        owner, bars = self.bases[side][step]
        total, p = Chain.summing(self.q, [], [], 2), self.module.field
        for at in np.flatnonzero(vector):
            total = total.plus(self._bar_cycle(owner, int(bars[at])), vector[at], p)
        return total


def homology_module(f: BipathFiltration, degree: int, field: int = 2) -> BipathModule:
    """The bipath persistence module H_degree(f; GF(field)), as matrices."""
    degree, p = whole_number(degree, "The degree"), checked_prime(field)
    if degree > of_kind(f, BipathFiltration, "a filtration").complex.dimension:
        maps = tuple((np.zeros((0, 0), np.int64),) * steps.end for steps in f.steps)
        return BipathModule(p, maps, f.steps, f.title)
    return Homology(f, reduce_paths(f, p, degree), degree).module


@dataclass(eq=False)
class Listed(Decomposition):
    """Intervals whose cycles were all spelled out in advance."""

    pairs: list[ChainPair]

    def cycles(self, index: int) -> ChainPair:
        return self.pairs[index]


def decompose_through_submodules(f: BipathFiltration, p: int, top_degree: int) -> Listed:
    """Section 3's method on each homology module, with every interval's first vectors turned into cycles."""
    paths = reduce_paths(f, p, top_degree)
    parts, pairs, events = [], [], []
    for q in range(top_degree + 1):
        homology = Homology(f, paths, q)
        parts.append(decompose_by_submodules(homology.module))
        for interval in parts[-1]:
            pair: list[Chain | None] = []
            for side, name in enumerate(PATHS):
                span, vectors, path = interval.span(name), interval.vectors(name), paths[side]
                cycle = homology.cycle(side, span[0], np.array(vectors[0])) if span and vectors else None
                fill = path.filling(cycle) if cycle and span and span[1] < path.end else None
                events.append([max(c.cells, key=path.rank[c.dim].item) if c else -1 for c in (cycle, fill)])
                pair.append(cycle)
            pairs.append((pair[0], pair[1]))
    return Listed(
        paths=paths,
        degrees=np.repeat(np.arange(top_degree + 1, dtype=np.int32), [len(part) for part in parts]),
        regions=np.concatenate([part.regions for part in parts]),
        spans=np.concatenate([part.spans for part in parts]),
        events=np.array(events, np.int32).reshape(-1, 2, 2),
        pairs=pairs,
    )
