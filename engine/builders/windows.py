"""Choosing the part of the parameter plane to show, and a first bipath in it."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.errors import InputError
from engine.bifiltration import Axis, Bifiltration, Grades
from engine.bipath import Bipath
from engine.cells import CellComplex
from engine.poset import Point
from engine.survey.suggestion import tidy

# A clique complex is first cut where it has this many cells, and shaded as far as it has this many.
_DEFAULT_CELLS = 30_000
_WINDOW_CELLS = 400_000
_WIDEST = 1e300


def between(window: tuple[Point, Point], x: float, y: float) -> Point:
    """The point at these fractions of a window, tidily rounded."""
    (x0, y0), (x1, y1) = window
    return tidy(x0 + x * (x1 - x0), x1 - x0), tidy(y0 + y * (y1 - y0), y1 - y0)


def whole_range(complex_: CellComplex, grades: Sequence[Grades | None], axes: tuple[Axis, Axis]) -> Bifiltration:
    """A bifiltration whose window and default rectangle take in every grade."""
    ranges, on_lattice = [], True
    for which, axis in enumerate(axes):
        values = np.concatenate([np.empty(0), *(g.points[:, which] for g in grades if g is not None)])
        values = values[np.isfinite(values)]
        on_lattice = on_lattice and all((own == own.round()).all() for own in (values[:100], values))
        first, last = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
        if last - first > _WIDEST:
            raise InputError(
                f"The values of {axis.label} run from {first:g} to {last:g}, which is too far. Rescale them."
            )
        first, last = (last, first) if axis.reversed else (first, last)
        ranges.append((first, last if last != first else first + max(1, abs(first)) * (-1) ** axis.reversed))
    (x0, x1), (y0, y1) = ranges
    steps = 10
    if on_lattice and max(abs(x1 - x0), abs(y1 - y0)) <= 16 and (whole := math.lcm(int(x1 - x0), int(y1 - y0))) <= 16:
        steps = whole  # every step then lies on the grid of grades
    window = ((x0, y0), (x1, y1))
    return Bifiltration(complex_, tuple(grades), axes, window, Bipath.rectangle(*window, steps))


def within_budget(b: Bifiltration, near: Point) -> Bifiltration:
    """Pull the last corner of a clique complex's window and default rectangle towards `near`."""
    start, vertices = b.window[0], b.complex.counts[0]
    shown = b.farthest_within(near, b.window[1], min(b.max_cells, max(_WINDOW_CELLS, 40 * vertices)))
    end = b.farthest_within(near, shown, min(b.max_cells, max(_DEFAULT_CELLS, 20 * vertices)))
    x, y = (e if e == s else tidy(e - (e - a) / 100, e - a) for e, s, a in zip(end, shown, start, strict=True))
    return replace(b, window=(start, shown), default=Bipath.rectangle(start, (x, y), b.default.steps))
