"""The intervals of an image or a volume, from the critical cells of each path.

Degree 0 is union-find on the basins. By Alexander duality, the top degree is degree 0 of the empty space with both
paths reversed, which swaps L and R. Only the tunnels of a volume need a matrix.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from engine.algorithms.filtrations.gluing import reduce_left
from engine.base import progress
from engine.base.arrays import Array
from engine.cubical import Grid
from engine.filtration import BipathFiltration
from engine.persistence import forests
from engine.persistence.flow import Flow
from engine.persistence.gradient import Basins, Gradient
from engine.persistence.sparse import reduce
from engine.poset import B, D, L, R, U

Table = tuple[Array, Array]  # regions and spans


class _Path(NamedTuple):
    components: Basins
    tunnels: Flow | None
    holes: Basins | None


def intervals(f: BipathFiltration, grid: Grid, p: int, top_degree: int) -> list[Table]:
    """Those of each degree. For a volume, this may raise `TangledError`."""
    ndim, ends = grid.present.ndim, [steps.end for steps in f.steps]

    def along(side: int) -> _Path:
        progress.report("Finding the critical cells", 0.1)
        gradient = Gradient(grid.on_grid(f.entries[side][0], ends[side] + 1), ends[side])
        progress.report("Finding the components and holes", 0.3)
        return _Path(
            gradient.components,
            Flow(gradient, p) if ndim == 3 and top_degree else None,
            gradient.voids if top_degree >= ndim - 1 else None,
        )

    top, bottom = progress.side_by_side(partial(along, 0), partial(along, 1), len(f))
    progress.report("Gluing the paths", 0.7)
    tables = [_components((top.components, bottom.components), ends)]
    if top.tunnels and bottom.tunnels:
        tables.append(_tunnels((top.tunnels, bottom.tunnels), ends))
    if top.holes and bottom.holes:
        regions, spans = _components((top.holes, bottom.holes), ends)
        spans = np.where(spans < 0, -1, np.array(ends, np.int32)[:, None] - spans[:, :, ::-1])
        tables.append((np.array([B, R, L, U, D], np.int32)[regions[1:]], spans[1:]))  # the first B is the outside
    return tables


def _block(region: int, count: int, *spans: Array | int) -> Table:
    """Given the first and last step on the upper path, and then on the lower."""
    columns = [np.broadcast_to(own, count) for own in spans]
    return np.full(count, region, np.int32), np.stack(columns, axis=1, dtype=np.int32).reshape(-1, 2, 2)


def _inner(side: int, births: Array, deaths: Array) -> Table:
    inner = (births > 0) & (deaths > births)
    span = births[inner], deaths[inner] - 1
    return _block(D, len(span[0]), -1, -1, *span) if side else _block(U, len(span[0]), *span, -1, -1)


def _joined(blocks: list[Table]) -> Table:
    regions, spans = (np.concatenate(parts) for parts in zip(*blocks, strict=True))
    return regions, spans


def _components(paths: tuple[Basins, ...], ends: list[int]) -> Table:
    top, bottom = paths
    roots = np.flatnonzero((top.oldest == np.arange(len(top.oldest))) & (top.births <= ends[0]))
    late = roots[top.births[roots] > 0]
    twins = bottom.oldest[bottom.ranks_below(top.nodes[late])]
    blocks = [
        _block(B, len(roots) - len(late), 0, ends[0], 0, ends[1]),
        _block(R, len(late), top.births[late], ends[0], bottom.births[twins], ends[1]),
    ]
    links, lasts = [], []
    for side, path in enumerate(paths):
        blocks.append(_inner(side, births := path.births[path.merges[:, 1]], path.deaths))
        links.append(path.merges[left := (births == 0) & (path.deaths > 0), 1:])
        lasts.append(path.deaths[left] - 1)
    # As in `LeftByForest`. Both paths rank the basins of 0̂ alike.
    count = len(links[0])
    weights = np.concatenate([count + np.arange(count), np.arange(count)])
    evicted = forests.exchanges(np.concatenate(links[::-1]), weights, int((top.births == 0).sum()))[count:] - count
    return _joined([*blocks, _block(L, count, 0, lasts[0], 0, lasts[1][evicted])])


def _tunnels(paths: tuple[Flow, ...], ends: list[int]) -> Table:
    (top, bottom), blocks, left = paths, [], []
    for side, path in enumerate(paths):
        blocks.append(_inner(side, births := path.births[path.boundaries.pivots], path.deaths))
        left.append(np.flatnonzero((births == 0) & (path.deaths > 0)))
    twins = left[1][reduce_left(top.boundaries, bottom.boundaries, *left).reduced.pivots]
    blocks.append(_block(L, len(twins), 0, top.deaths[left[0]] - 1, 0, bottom.deaths[twins] - 1))
    essential, births = np.flatnonzero(top.boundaries.owner < 0), bottom.births[bottom.boundaries.owner < 0]
    late = essential[top.births[essential] > 0]
    blocks.append(_block(B, len(essential) - len(late), 0, ends[0], 0, ends[1]))
    if len(late):
        twins = reduce(bottom.classes_at_end(top, late), len(births), top.p).reduced.pivots
        blocks.append(_block(R, len(late), top.births[late], ends[0], births[twins], ends[1]))
    return _joined(blocks)
