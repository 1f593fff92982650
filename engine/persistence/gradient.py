"""One path of an image or volume as a discrete gradient (Forman): all but the critical cells cancel in pairs.

Finding it runs through memory in order. Only the critical cells are then sorted by step. A cell is placed by its first
pixel, in a flat array with a rim all round.
"""

from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import BLOCK, Array
from engine.base.caching import lazy
from engine.cubical import Grid
from engine.persistence import forests, stars

_FEW_CELLS = 2_000


def suits_gradient(grid: Grid) -> bool:
    """A small grid is reduced sooner, and a flat one has no top cells."""
    return len(grid) >= _FEW_CELLS and min(grid.present.shape) > 1


class Critical(NamedTuple):
    """The critical cells of one dimension, in the order of memory."""

    steps: Array
    places: Array
    axes: Array  # the first and the last along which each extends

    @property
    def order(self) -> Array:
        return np.argsort(self.steps, kind="stable").astype(np.int32)


class Basins:
    """Degree 0, where all nodes lead `down` to a few lowest ones, and a few links join those.

    The lowest nodes are ranked by birth. `merges` has a row for each link that joins two components: its number, and
    the oldest ranks of the younger and of the elder component. `deaths` has their steps.
    """

    def __init__(self, down: Array, lowest: Array, births: Array, links: Array, steps: Array, order: Array) -> None:
        by_birth = np.argsort(births, kind="stable")
        self.down, self.nodes, self.births = down, lowest[by_birth], births[by_birth]
        self._rank = np.empty(len(down), np.int32)
        self._rank[self.nodes] = ranks = np.arange(len(lowest), dtype=np.int32)
        self.ends = self.ranks_below(links.ravel()).reshape(-1, 2)
        self.merges = forests.merges(self.ends, order, ranks)
        self.merges[:, 0] = order[self.merges[:, 0]]
        self.deaths = steps[self.merges[:, 0]]
        ranks[self.merges[:, 1]] = self.merges[:, 2]
        self.oldest = forests.roots(ranks, ranks)  # in each one's component at the end

    def ranks_below(self, nodes: Array) -> Array:
        return self._rank[forests.roots(self.down, nodes)]


class Gradient:
    """Pixels that never enter have the step `end + 1`. Within a step, pixels go by their places, so the two paths have
    one gradient on 0̂, and one on what is absent at 1̂."""

    def __init__(self, steps: Array, end: int) -> None:
        padded = np.pad(steps.astype(np.min_scalar_type(-end - 3)), 1, constant_values=end + 2)
        self.steps, self.end, self.shapes = padded.ravel(), end, stars.shapes(steps.ndim)
        self.strides = np.cumprod([1, *padded.shape[:0:-1]], dtype=np.int32)[::-1]
        self.moves = np.outer(self.strides, [-1, 1]).ravel().astype(np.int32)
        offsets = [int(self.moves[list(cell)].sum()) for cell in self.shapes.cells]
        self._backs = np.array([np.minimum(self.moves, 0)[list(cell)].sum() for cell in self.shapes.cells], np.int32)
        self._shape, rim = np.zeros(padded.size, np.int16), max(offsets)
        for first in range(rim, padded.size - rim, BLOCK):
            own = self.steps[first : (last := min(first + BLOCK, padded.size - rim))]
            own = np.where(own > end + 1, -1, own)
            others = (self.steps[first + offset : last + offset] for offset in offsets)
            earlier = [
                other < own if offset > 0 else other <= own for other, offset in zip(others, offsets, strict=True)
            ]
            self._shape[first:last] = self.shapes.numbers(earlier)
            progress.check_cancelled()

    @lazy
    def _critical(self) -> tuple[Array, Array]:
        pixels = np.flatnonzero((self.shapes.critical > 0).take(self._shape)).astype(np.int32)
        bits = np.unpackbits(self.shapes.critical.take(self._shape[pixels]).view(np.uint8), bitorder="little")
        found = np.flatnonzero(bits.view(bool))
        return pixels[found >> 5], found & 31

    def critical(self, dim: int) -> Critical:
        pixels, cells = self._critical
        kinds = self.shapes.of_dimension(dim)
        pixels, cells = pixels[own := np.flatnonzero((cells >= kinds[0]) & (cells <= kinds[-1]))], cells[own]
        axes = np.array([(cell[0] // 2, cell[-1] // 2) for cell in self.shapes.cells], np.int32)
        return Critical(self.steps[pixels], pixels + self._backs[cells], axes.take(cells, axis=0))

    def _fates(self, table: Array, cells: list[int], kinds: int) -> Array:
        """For each place, the fate of each kind of cell. Only one of a cell's pixels has it in its star."""
        fates, rim = np.zeros((kinds, len(self.steps)), np.int8), int(self.strides.sum())
        for first in range(0, len(self.steps) - rim, BLOCK):
            packed = table.take(self._shape[first : first + BLOCK + rim])
            for k, cell in enumerate(cells):
                own = packed[-self._backs[cell] :][: len(packed) - rim]
                fates[k * kinds // len(cells), first : first + len(own)] |= (own >> 4 * k).astype(np.int8) & 15
        return fates

    def edge_fates(self) -> Array:
        """By place and axis."""
        return np.stack([*self._fates(self.shapes.edge_fates, self.shapes.edges, len(self.strides))], axis=1)

    def descents(self) -> Array:
        """The pixel that each one flows to."""
        down = np.append(self.moves, np.int32(0))[self.shapes.descent].take(self._shape)
        down += np.arange(len(down), dtype=np.int32)
        return down

    @lazy
    def components(self) -> Basins:
        """The links are the critical edges."""
        lowest = np.flatnonzero((self._shape == 0) & (self.steps <= self.end + 1)).astype(np.int32)
        edges = self.critical(1)
        links = np.column_stack([edges.places + self.strides[edges.axes[:, 0]], edges.places])
        order = edges.order[: np.count_nonzero(edges.steps <= self.end)]
        return Basins(self.descents(), lowest, self.steps[lowest], links, edges.steps, order)

    @lazy
    def voids(self) -> Basins:
        """The components of the empty space, with the path reversed (Alexander duality). The nodes are the top cells,
        with the outside at the place 0, and the links are the critical cells between two."""
        ndim, fates = len(self.strides), self._fates(self.shapes.top_fates, self.shapes.tops, 1)[0]
        up = np.append(np.zeros(stars.ACROSS, np.int32), self.moves).take(fates)
        up += np.arange(len(up), dtype=np.int32)
        up *= fates > 0
        tops, walls = self.critical(ndim), self.critical(ndim - 1)
        across = 1 - walls.axes[:, 0] if ndim == 2 else 3 - walls.axes[:, 0] - walls.axes[:, 1]
        links = np.column_stack([walls.places, walls.places - self.strides[across]])
        order = walls.order[::-1][: np.count_nonzero(walls.steps)]
        births = np.append(np.zeros(1, tops.steps.dtype), self.end + 1 - tops.steps)
        return Basins(up, np.append(np.int32(0), tops.places), births, links, self.end + 1 - walls.steps, order)
