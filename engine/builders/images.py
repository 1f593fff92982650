"""Images as cubical complexes: a vertex for each pixel, an edge between side neighbours, and squares."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base.arrays import Array, real_array
from engine.base.errors import InputError
from engine.base.limits import MAX_CELLS, check_cells
from engine.bifiltration import Axis, Bifiltration, Grades
from engine.bipath import Bipath
from engine.builders.windows import tidy, whole_range
from engine.cells import CellComplex
from engine.filtration import BipathFiltration
from engine.poset import PATHS, Steps


def check_size(height: int, width: int, max_cells: int) -> None:
    if not height * width:
        raise InputError("The image has no pixels.")
    check_cells((2 * height - 1) * (2 * width - 1), max_cells, "Shrink the image (--downsample)")


def grid_complex(picture: Array) -> CellComplex:
    """The full cubical complex on a picture of shape (height, width, 3)."""
    height, width = picture.shape[:2]
    pixel = np.arange(height * width, dtype=np.int32).reshape(height, width)
    across = np.arange(height * (width - 1), dtype=np.int32).reshape(height, width - 1)
    down = across.size + pixel[:-1]

    def table(*columns: Array) -> Array:
        return np.stack([column.ravel() for column in columns], axis=1)

    edges = np.concatenate([table(pixel[:, :-1], pixel[:, 1:]), table(pixel[:-1], pixel[1:])])
    cells = [table(pixel), edges, table(pixel[:-1, :-1], pixel[:-1, 1:], pixel[1:, 1:], pixel[1:, :-1])]
    faces = [
        table(pixel)[:, :0],
        edges[:, ::-1].copy(),
        table(across[:-1], across[1:], down[:, 1:], down[:, :-1]),
    ]
    count = sum(len(rows) > 0 for rows in cells)
    positions = table(pixel % width, -(pixel // width)).astype(float)
    return CellComplex(tuple(range(pixel.size)), tuple(cells[:count]), tuple(faces[:count]), positions, picture)


def as_picture(image: Array) -> Array:
    """Any grey or colour array as 8-bit colour."""
    if image.dtype != np.uint8:
        image = image.astype(float)
        image = (255 * (image - image.min()) / (np.ptp(image) or 1)).round().astype(np.uint8)
    return np.dstack([image] * 3) if image.ndim == 2 else image[:, :, :3].copy()


def from_images(
    first: Any,
    second: Any,
    *,
    labels: tuple[str, str] = ("first image", "second image"),
    picture: Any = None,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """Two grey images of one size. At (x, y), the pixels with `first` ≤ x and `second` ≤ y are present.

    `picture` is what the cycles are drawn over; by default, the mean of the two.
    """
    if np.ndim(first) == 2:
        check_size(len(first), len(first[0]) if len(first) else 0, max_cells)
    images = real_array(first, "The first image", 2), real_array(second, "The second image", 2)
    shown = as_picture(images[0]) / 2 + as_picture(images[1]) / 2 if images[0].shape == images[1].shape else None
    if shown is None or (picture is not None and np.shape(picture)[:2] != images[0].shape):
        sizes = " and ".join("{1} × {0}".format(*image.shape) for image in images)
        raise InputError(f"The images must all have one size, but the two are {sizes}.")
    complex_ = grid_complex(as_picture(shown if picture is None else np.asarray(picture)))
    values = np.stack([image.ravel() for image in images], axis=1)
    b = whole_range(complex_, [Grades(values)], (Axis(labels[0]), Axis(labels[1])))
    if (np.ptp(quartiles := np.quantile(values, [0.25, 0.75], axis=0), axis=0) > 0).all():
        scales = np.ptp(quartiles, axis=0)
        start, end = ((tidy(x, scales[0]), tidy(y, scales[1])) for x, y in quartiles.tolist())
        b = replace(b, default=Bipath.rectangle(start, end))
    height, width = images[0].shape
    description = f"{width} × {height} pixels, each present once both {labels[0]} and {labels[1]} are low enough."
    return replace(b, max_cells=max_cells, description=description)


def from_pixel_steps(picture: Array, pixel_steps: Sequence[Array], steps: Sequence[Steps]) -> BipathFiltration:
    """The filtration in which each pixel has these two steps, or -1 on both paths if it never enters."""
    full = grid_complex(picture)
    absent = pixel_steps[0].ravel() < 0
    complex_ = full.restricted([~mask for mask in full.pushed_up([absent])])
    entries = tuple(tuple(complex_.pushed_up([own.ravel()[~absent]])) for own in pixel_steps)
    return BipathFiltration(complex_, entries, tuple(steps))


def from_masks(upper: Any, lower: Any, *, picture: Any = None, max_cells: int = MAX_CELLS) -> BipathFiltration:
    """Two growing sequences of binary masks that share their first mask, 0̂, and their last, 1̂."""
    stacks = []
    for path, given in zip(PATHS, (upper, lower), strict=True):
        shapes = {np.shape(mask) for mask in given} if np.iterable(given) else set()
        if len(shapes) != 1 or len(shape := shapes.pop()) != 2 or len(given) < 2:
            raise InputError(f"The {path} path needs at least two masks, all of one height and width.")
        check_size(shape[0], shape[1], max_cells)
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
    if picture is not None and np.shape(picture)[:2] != stacks[0].shape[1:]:
        raise InputError("The picture must have the size of the masks.")
    shown = as_picture(np.where(stacks[0][-1], 130, 255).astype(np.uint8) if picture is None else np.asarray(picture))
    steps = [Steps(path, len(masks) - 2) for path, masks in zip(PATHS, stacks, strict=True)]
    return from_pixel_steps(shown, [np.where(masks[-1], masks.argmax(axis=0), -1) for masks in stacks], steps)
