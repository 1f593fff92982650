"""Images and volumes as cubical complexes: a vertex for each pixel, joined to its neighbours along the axes."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base.arrays import Array, real_array
from engine.base.errors import InputError, two_labels
from engine.base.limits import MAX_CELLS, MAX_VOLUME_CELLS, check_cells, checked_limit
from engine.bifiltration import Axis, Bifiltration, Grades
from engine.bipath import Bipath
from engine.builders.windows import whole_range
from engine.cubical import Grid
from engine.filtration import BipathFiltration
from engine.poset import PATHS, Steps
from engine.survey.suggestion import tidy


def check_size(shape: Sequence[int], max_cells: int) -> None:
    if not math.prod(shape):
        raise InputError("The image has no pixels.")
    limit = checked_limit(max_cells)
    if len(shape) == 3 and limit >= MAX_CELLS:
        limit = max(limit, MAX_VOLUME_CELLS)
    noun = "volume" if len(shape) == 3 else "image"
    check_cells(math.prod(2 * size - 1 for size in shape), limit, f"Shrink the {noun} (--downsample)")


def size_text(shape: Sequence[int]) -> str:
    return " × ".join(map(str, reversed(shape)))


def _shades(image: Array) -> Array:
    """From 0 at the least value to 255 at the greatest. What is not a number is white."""
    low, high = image.min(), image.max()
    if not np.isfinite([low, high]).all():
        known = image[np.isfinite(image)]
        low, high = (known.min(), known.max()) if len(known) else (0, 0)
        image = np.nan_to_num(image, nan=high if high > low else low + 1, posinf=high, neginf=low)
    if max(-low, high) > 1e300:
        return _shades(image / 1e10)
    return np.rint(255 * (image - low) / (high - low or 1)).astype(np.uint8)


def as_picture(image: Any, shape: Sequence[int]) -> Array:
    """A grey or colour array of this size as 8-bit colour."""
    if getattr(image, "dtype", None) != np.uint8:
        image = real_array(image, "The picture", None, finite=False)
    if image.shape[: len(shape)] != tuple(shape) or image.shape[len(shape) :] not in ((), (3,), (4,)):
        raise InputError(f"The picture must have the size of the data, {size_text(shape)}, in grey or in colour.")
    image = np.asarray(image) if image.dtype == np.uint8 else _shades(image)
    return np.stack([image] * 3, axis=-1) if image.ndim == len(shape) else image[..., :3].copy()


def from_images(
    first: Any,
    second: Any,
    *,
    labels: tuple[str, str] = ("first image", "second image"),
    picture: Any = None,
    descending: bool = False,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """Two grey images, or two volumes, of one size. At (x, y), the pixels with `first` ≤ x and `second` ≤ y are
    present, or with ≥ if `descending`. A pixel that is NaN or masked in either never is.

    `picture` is what the cycles are drawn over; by default, the mean of the two.
    """
    for given in (first, second):
        if len(getattr(given, "shape", ())) in (2, 3):
            check_size(given.shape, max_cells)
    one, other = (real_array(own, "An image", None, finite=False) for own in (first, second))
    if one.ndim not in (2, 3):
        raise InputError(f"An image is an array with 2 axes, and a volume one with 3, not one of shape {one.shape}.")
    if one.shape != other.shape:
        sizes = f"{size_text(one.shape)} and {size_text(other.shape)}"
        raise InputError(f"The images must all have one size, but the two are {sizes}.")
    check_size(one.shape, max_cells)
    present, labels = ~(np.isnan(one) | np.isnan(other)), two_labels(labels)
    if not present.any():
        raise InputError("Every pixel is NaN or masked, so none can enter.")
    shown = as_picture(_shades(one) / 2 + _shades(other) / 2 if picture is None else picture, one.shape)
    values = np.stack([one[present], other[present]]).T
    axes = Axis(labels[0], bool(descending)), Axis(labels[1], bool(descending))
    b = whole_range(Grid(shown, present), [Grades(values)], axes)
    quartiles = np.array([_quartiles(own) for own in values.T]).T[:: -1 if descending else 1]
    if ((scales := np.ptp(quartiles, axis=0)) > 0).all():
        start, end = ((tidy(x, scales[0]), tidy(y, scales[1])) for x, y in quartiles.tolist())
        b = replace(b, default=Bipath.rectangle(start, end))
    description = (
        f"{size_text(one.shape)} {'pixels' if one.ndim == 2 else 'voxels'}, each present once both {labels[0]} and "
        f"{labels[1]} are {'high' if descending else 'low'} enough."
    )
    return replace(b, max_cells=max_cells, description=description)


def _quartiles(values: Array) -> Array:
    finite = values[np.isfinite(values)]
    return np.quantile(finite, [0.25, 0.75], overwrite_input=True) if len(finite) else np.zeros(2)


def from_pixel_steps(picture: Array, pixel_steps: Sequence[Array], steps: Sequence[Steps]) -> BipathFiltration:
    """The filtration in which each pixel has these two steps, or -1 on both paths if it never enters."""
    grid = Grid(picture, pixel_steps[0] >= 0)
    return BipathFiltration(
        grid, tuple(tuple(grid.pushed_up([own[grid.present]])) for own in pixel_steps), tuple(steps)
    )


def from_masks(upper: Any, lower: Any, *, picture: Any = None, max_cells: int = MAX_CELLS) -> BipathFiltration:
    """Two growing sequences of binary masks that share their first mask, 0̂, and their last, 1̂."""
    stacks = []
    for path, given in zip(PATHS, (upper, lower), strict=True):
        try:
            shapes = {np.shape(mask) for mask in given}
        except (TypeError, ValueError):
            shapes = set()
        if len(shapes) != 1 or len(shape := shapes.pop()) != 2 or len(given) < 2:
            raise InputError(f"The {path} path needs at least two masks, all of one height and width.")
        check_size(shape, max_cells)
        masks = np.asarray(given)
        if masks.dtype.kind not in "biuf" or len(np.unique(masks[masks != 0])) > 1 or np.isnan(masks).any():
            raise InputError(f"The {path} masks must be binary: zero, and one other value.")
        masks = masks != 0
        for step, row, column in np.argwhere(masks[:-1] & ~masks[1:])[:1]:
            raise InputError(
                f"The {path} mask {step + 2} lacks the pixel in row {row + 1}, column {column + 1}, which the "
                "mask before it has. Each mask must contain the previous one."
            )
        stacks.append(masks)
    for at, which in ((0, "first"), (-1, "last")):
        if not np.array_equal(stacks[0][at], stacks[1][at]):
            raise InputError(f"The two sequences must have the same {which} mask, but they differ.")
    plain = np.where(stacks[0][-1], 130, 255).astype(np.uint8)
    shown = as_picture(plain if picture is None else picture, plain.shape)
    steps = [Steps(path, len(masks) - 2) for path, masks in zip(PATHS, stacks, strict=True)]
    return from_pixel_steps(shown, [np.where(masks[-1], masks.argmax(axis=0), -1) for masks in stacks], steps)
