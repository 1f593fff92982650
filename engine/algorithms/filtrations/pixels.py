"""The intervals of an image without a boundary matrix, and those of a volume in degrees 0 and 2.

Degree 0 is union-find on the pixels. By Alexander duality, the top degree is degree 0 of the absent pixels and the
outside, which also touch by their corners, with both paths reversed. That swaps L and R.
"""

from itertools import product

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import AHEAD, heavy_kernel, prefetch
from engine.cubical import Grid
from engine.filtration import BipathFiltration
from engine.persistence import forests
from engine.poset import B, D, L, R, U


def intervals(f: BipathFiltration, grid: Grid, dual: bool) -> tuple[Array, Array]:
    """The regions and spans in degree 0, or if `dual` in the degree below the grid's dimension."""
    ends = [steps.end for steps in f.steps]
    progress.report("Finding the holes" if dual else "Finding the components", 0.5 * dual)
    shape = np.add(grid.present.shape, 4)
    moves = [own for own in product((-1, 0, 1), repeat=len(shape)) if any(own) and (dual or np.abs(own).sum() == 1)]
    offsets, sweeps = np.array(moves) @ np.cumprod([1, *shape[:0:-1]])[::-1], []
    for entries, end in zip(f.entries, ends, strict=True):
        steps = grid.on_grid(end + 1 - entries[0] if dual else entries[0], 0 if dual else end + 1)
        # A rim for the outside, and round that one that never enters.
        steps = np.pad(np.pad(steps, 1, constant_values=0 if dual else end + 1), 1, constant_values=end + 1).ravel()
        sweeps.append((steps, *_sweep(steps, end, offsets)))
        progress.check_cancelled()
    regions, spans = _glued(sweeps, ends)
    if not dual:
        return regions, spans
    reversed_ = np.where(spans < 0, -1, np.array(ends)[:, None] - spans[:, :, ::-1])
    return np.array([B, R, L, U, D])[regions[1:]], reversed_[1:]  # the first B is the outside


def _glued(sweeps: list[tuple[Array, Array, Array]], ends: list[int]) -> tuple[Array, Array]:
    blocks, links = [], []

    def add(region: int, count: int, *spans: object) -> None:
        blocks.append((np.full(count, region), np.stack([np.broadcast_to(own, count) for own in spans], axis=1)))  # type: ignore[call-overload]

    (top, top_roots, _), (bottom, bottom_roots, _) = sweeps
    roots = np.flatnonzero(top_roots == np.arange(len(top), dtype=np.int32))
    add(B, int((top[roots] == 0).sum()), 0, ends[0], 0, ends[1])
    late = twins = roots[top[roots] > 0]
    while not np.array_equal(twins, further := bottom_roots[twins]):
        twins = further
    add(R, len(late), top[late], ends[0], bottom[twins], ends[1])
    for region, (steps, _, merges) in zip((U, D), sweeps, strict=True):
        births = steps[merges[:, 0]]
        span = births[births > 0], merges[births > 0, 2] - 1
        add(region, len(span[0]), *((*span, -1, -1) if region == U else (-1, -1, *span)))
        links.append(merges[births == 0])
    # As in `LeftByForest`. Both paths name a component of 0̂ by its first pixel.
    count = len(links[0])
    names, pairs = np.unique(np.concatenate([links[1][:, :2], links[0][:, :2]]), return_inverse=True)
    weights = np.concatenate([count + np.arange(count), np.arange(count)])
    evicted = forests.exchanges(pairs.reshape(-1, 2), weights, len(names))[count:] - count
    add(L, count, 0, links[0][:, 2] - 1, 0, links[1][evicted, 2] - 1)
    regions, spans = (np.concatenate(parts).astype(np.int32) for parts in zip(*blocks, strict=True))
    return regions, spans.reshape(-1, 2, 2)


@heavy_kernel
def _sweep(steps: Array, end: int, offsets: Array) -> tuple[Array, Array]:
    """Union-find under the elder rule. Return each pixel's parent, or -1; and a row for each merge that ends a bar:
    the oldest pixels of the younger and of the elder component, and the step."""
    start = np.zeros(end + 3, np.int32)
    for pixel in range(len(steps)):
        start[steps[pixel] + 1] += 1
    for step in range(end + 1):
        start[step + 1] += start[step]
    order, parent = np.zeros(len(steps), np.int32), np.zeros(len(steps), np.int32)
    for pixel in range(len(steps)):
        parent[pixel], order[start[steps[pixel]]] = -1, pixel
        start[steps[pixel]] += 1
    merges, count = np.zeros((start[end] // 2 + 1, 3), np.int32), 0
    for at in range(start[end]):
        pixel = order[at]
        for offset in offsets:
            prefetch(parent, order[min(at + AHEAD // 4, len(order) - 1)] + offset)
        own = parent[pixel] = pixel
        for offset in offsets:
            other = parent[pixel + offset]
            if other < 0:
                continue
            while parent[other] != other:
                parent[other] = parent[parent[other]]
                other = parent[other]
            if other == own:
                continue
            young = own
            if steps[other] > steps[own] or (steps[other] == steps[own] and other > own):
                young, other = other, own
            own = parent[young] = other
            if steps[young] < steps[pixel]:
                merges[count, 0], merges[count, 1], merges[count, 2] = young, own, steps[pixel]
                count += 1
    return parent, merges[:count]
