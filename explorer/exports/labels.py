"""Intervals of an image or volume as a label image: at each pixel, one more than the index of its interval, or 0."""

import io
from collections.abc import Iterator
from functools import lru_cache, partial

import numpy as np

from engine import InputError, Result
from engine.base import progress
from engine.base.arrays import Array
from engine.cubical import Grid
from engine.result import FiltrationResult
from explorer.workspace.pointing import components

_MOST_TIGHTENED = 100


def _inside(grid: Grid, corners: Array, values: Array, p: int) -> Array:
    """The pixels within a cycle of the top degree: those whose cells all round have it on their left on balance."""
    places = np.stack(np.unravel_index(corners, grid.present.shape), axis=-1)
    low, across = places.min(axis=(0, 1)), np.ptp(places[..., -1], axis=1) == 0
    crossings = np.zeros(places.max(axis=(0, 1)) - low + 1, np.int64)
    np.add.at(crossings, tuple((places[across, 0] - low).T), values[across])
    inside = crossings.cumsum(axis=-1) % p > 0
    for axis in range(inside.ndim):
        inside &= np.roll(inside, 1, axis)
    return np.ravel_multi_index(tuple((np.argwhere(inside) + low).T), grid.present.shape)


def _shapes(
    result: FiltrationResult, grid: Grid, indices: Array, side: int, tight: bool
) -> Iterator[tuple[int, Array]]:
    own = indices[result.spans[indices, side, 0] >= 0]
    labelled = lru_cache(1)(partial(components, result, side))
    of_points = own[result.degrees[own] == 0]
    for index in progress.watched(of_points[np.argsort(result.spans[of_points, side, 1])].tolist()):
        labels = labelled(int(result.spans[index, side, 1]))
        yield index, grid.pixels[labels == labels[result.events[index, side, 0]]]
    for part, degree, pair in result.batches(own[result.degrees[own] > 0], tight and len(own) <= _MOST_TIGHTENED):
        for k, index in enumerate(part.tolist()):
            cells, values = pair[side].column(k)
            corners, encloses = grid.pixels[grid.cells[degree][cells]], degree == grid.present.ndim - 1
            yield index, _inside(grid, corners, values, result.field) if encloses else np.unique(corners)


def label_image(result: Result, indices: Array, tight: bool, suffix: str) -> bytes:
    """One for each path. A component is taken at its last step, and a hole at its first. A tunnel is its cycle."""
    if not isinstance(result, FiltrationResult) or not isinstance(grid := result.source.complex, Grid):
        raise InputError("Only an image or a volume has a label image. Export the cycles instead.")
    labels = np.zeros((2, *grid.present.shape), np.uint16 if len(result) < 2**16 else np.uint32)
    for side, own in enumerate(labels):
        for index, pixels in sorted(_shapes(result, grid, indices, side, tight), key=lambda shape: -len(shape[1])):
            own.flat[pixels] = index + 1  # a shape within another lies on top
    out = io.BytesIO()
    if suffix == ".npy":
        np.save(out, labels)
    else:
        import tifffile

        tifffile.imwrite(out, labels, photometric="minisblack", compression="zlib")
    return out.getvalue()
