"""Bipath persistence modules, given by matrices (the paper's Section 2.2.2)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any

import numpy as np

from engine.base.arrays import Array, Frozen
from engine.base.errors import InputError, listed, of_kind, quote, whole_number
from engine.base.fields import finite_field, identity
from engine.base.limits import MAX_MODULE_DIMENSION, MAX_MODULE_ENTRIES
from engine.poset import PATHS, Span, Steps


@dataclass(frozen=True, eq=False, repr=False)
class BipathModule(Frozen):
    """A vector space at each point of the bipath and a matrix on each arrow, the two composites equal.

    >>> BipathModule.interval(1, 1, upper=(0, 1), lower=(0, 0)) + BipathModule.interval(1, 1, upper=(1, 1))
    <BipathModule over GF(2): upper dimensions 1 2 0, lower 1 0 0>
    """

    field: int
    maps: tuple[tuple[Array, ...], ...]  # maps[side][step] leads from that step to the next
    steps: tuple[Steps, ...]
    title: str = ""
    description: str = ""

    @classmethod
    def from_matrices(
        cls,
        upper_dims: Sequence[int],
        lower_dims: Sequence[int],
        upper_maps: Sequence[Any],
        lower_maps: Sequence[Any],
        *,
        field: int = 2,
        title: str = "",
    ) -> BipathModule:
        """Dimensions run from 0̂ to 1̂. Each map has a row for each dimension of its target."""
        order = finite_field(field).order
        dims = [checked_dims(upper_dims, "upper"), checked_dims(lower_dims, "lower")]
        for at, end in ((0, "0̂"), (-1, "1̂")):
            if dims[0][at] != dims[1][at]:
                raise InputError(
                    f"The paths share {end}, but upper_dims gives it dimension {dims[0][at]} and lower_dims "
                    f"{dims[1][at]}. Make the two equal."
                )
        steps = tuple(Steps(path, len(sizes) - 2) for path, sizes in zip(PATHS, dims, strict=True))
        maps = tuple(map(_checked_maps, (upper_maps, lower_maps), dims, steps, (order, order)))
        module = cls(order, maps, steps, title)
        upper, lower = module.composites(0)[0], module.composites(1)[0]
        for row, column in np.argwhere(upper != lower)[:1]:
            raise InputError(
                f"The module does not commute: from 0̂ to 1̂, the product of upper_maps has {upper[row, column]} "
                f"in row {row + 1}, column {column + 1}, where that of lower_maps has {lower[row, column]}. "
                "Change a map so that the two products are equal."
            )
        return module

    @classmethod
    def interval(
        cls,
        upper_steps: int,
        lower_steps: int,
        *,
        upper: Span | None = None,
        lower: Span | None = None,
        field: int = 2,
    ) -> BipathModule:
        """The interval module (Definition 2.2) with these closed spans on the two paths."""
        dims = []
        for path, count, span in zip(PATHS, (upper_steps, lower_steps), (upper, lower), strict=True):
            sizes = [0] * (Steps(path, count).end + 1)
            if span is not None:
                listed(span, f"The {path} span", 2)
                first = whole_number(span[0], f"The first {path} step", 0, count + 1)
                last = whole_number(span[1], f"The last {path} step", first, count + 1)
                sizes[first : last + 1] = [1] * (last + 1 - first)
            dims.append(sizes)
        top, bottom = dims
        meets = top[0] or top[-1]
        if (
            (top[0], top[-1]) != (bottom[0], bottom[-1])
            or (upper is None and lower is None)
            or (upper is not None and lower is not None and not meets)
        ):
            raise InputError(f"The spans {upper} and {lower} do not make an interval of kind B, L, R, U or D.")
        upper_maps, lower_maps = ([np.ones((b, a), int) for a, b in pairwise(sizes)] for sizes in dims)
        return cls.from_matrices(top, bottom, upper_maps, lower_maps, field=field)

    def direct_sum(self, *others: BipathModule) -> BipathModule:
        """Also written `a + b`."""
        from scipy.linalg import block_diag

        for other in others:
            if (of_kind(other, BipathModule, "a module").field, other.upper_steps, other.lower_steps) != (
                self.field,
                self.upper_steps,
                self.lower_steps,
            ):
                raise InputError("The modules of a direct sum need the same field and the same numbers of steps.")
        maps = tuple(
            tuple(block_diag(*blocks) for blocks in zip(*(m.maps[side] for m in (self, *others)), strict=True))
            for side in (0, 1)
        )
        return replace(self, maps=maps, title="", description="")

    def __add__(self, other: BipathModule) -> BipathModule:
        return self.direct_sum(other)

    @property
    def upper_steps(self) -> int:
        return self.steps[0].count

    @property
    def lower_steps(self) -> int:
        return self.steps[1].count

    @property
    def dims(self) -> tuple[tuple[int, ...], ...]:
        """The dimensions from 0̂ to 1̂, on the upper path and on the lower."""
        return tuple((maps[0].shape[1], *(len(matrix) for matrix in maps)) for maps in self.maps)

    def composites(self, side: int) -> list[Array]:
        """The map from each step of one path to 1̂."""
        onward = [identity(len(self.maps[side][-1]))]
        for matrix in reversed(self.maps[side]):
            onward.append(finite_field(self.field).product(onward[-1], matrix))
        return onward[::-1]

    def to_dict(self) -> dict[str, Any]:
        """The lossless JSON form."""
        texts = {key: text for key in ("title", "description") if (text := getattr(self, key))}
        return {
            "format": "bipath-module",
            "version": 1,
            **texts,
            "field": self.field,
            **{f"{path}_dims": list(dims) for path, dims in zip(PATHS, self.dims, strict=True)},
            **{f"{path}_maps": [m.tolist() for m in maps] for path, maps in zip(PATHS, self.maps, strict=True)},
        }

    def __eq__(self, other: object) -> bool:
        return self.to_dict() == other.to_dict() if isinstance(other, BipathModule) else NotImplemented

    def __hash__(self) -> int:
        return hash((self.field, self.dims))

    def __repr__(self) -> str:
        upper, lower = (" ".join(map(str, dims[:12])) + " …" * (len(dims) > 12) for dims in self.dims)
        title = f" {self.title!r}" if self.title else ""
        return f"<BipathModule{title} over GF({self.field}): upper dimensions {upper}, lower {lower}>"


def _is_list(value: object) -> bool:
    return isinstance(value, list | tuple) or (isinstance(value, np.ndarray) and value.ndim > 0)


def checked_dims(dims: Any, path: str) -> list[int]:
    if not _is_list(dims) or len(dims) < 2:
        raise InputError(f"{path}_dims must list the dimensions from 0̂ to 1̂, so at least two.")
    sizes = [whole_number(d, f"{path}_dims[{at}]", 0, MAX_MODULE_DIMENSION) for at, d in enumerate(dims)]
    if sum(size * size for size in sizes) > MAX_MODULE_ENTRIES:
        raise InputError(
            f"The squares of {path}_dims add up to more than the limit of {MAX_MODULE_ENTRIES:,}. Use fewer steps."
        )
    return sizes


def _checked_maps(maps: Any, dims: Sequence[int], steps: Steps, order: int) -> tuple[Array, ...]:
    if not _is_list(maps) or len(maps) != len(dims) - 1:
        raise InputError(f"{steps.path}_maps must list {len(dims) - 1} matrices, one for each arrow of the path.")
    checked = []
    for at, (given, (width, height)) in enumerate(zip(maps, pairwise(dims), strict=True)):
        name = f"{steps.path}_maps[{at}], the map {steps.symbol(at)} → {steps.symbol(at + 1)},"
        rows = given.tolist() if isinstance(given, np.ndarray) else given
        if _is_list(rows) and width == 0 and len(rows) == 0:
            rows = [[]] * height
        if not _is_list(rows) or len(rows) != height or any(not _is_list(r) or len(r) != width for r in rows):
            raise InputError(f"{name} must be a {height} × {width} matrix: a row for each dimension of its target.")
        for number, row in enumerate(rows, 1):
            for entry in row:
                if type(entry) is not int or not 0 <= entry < order:
                    what = f"{name} has {quote(entry)} in row {number}. An element of GF({order})"
                    whole_number(entry, what, 0, order - 1)
        checked.append(np.array(rows, np.int64).reshape(height, width))
    return tuple(checked)
