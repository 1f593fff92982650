"""The ordinary barcode along one line of the parameter plane."""

from dataclasses import replace

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.graded import Graded
from engine.persistence.reduction import PathReduction

_THIN_ABOVE = 20_000


def bars_along(graded: Graded, route: Array, degree: int, p: int) -> tuple[Array, int]:
    """A row for each bar, its first step and the step after its last; and the number of cells that it took."""
    lean = replace(graded, clique_dimension=min(graded.clique_dimension, degree + 1))
    with progress.quietly():
        complex_, (entries,), _ = lean.along([route], _THIN_ABOVE)
        if degree > complex_.dimension or not complex_.counts[0]:
            return np.empty((0, 2), int), len(complex_)
        path = PathReduction(complex_, tuple(entries), len(route) - 1, p, degree)
    essential = path.essential_births(degree)
    births, deaths = path.finite_spans(degree)
    bars = np.stack([np.append(births, essential), np.append(deaths, np.full(len(essential), len(route)))], axis=1)
    return bars[bars[:, 0] < bars[:, 1]], len(complex_)


def line(axis: int, at: float, values: Array) -> Array:
    """The route through these values of one axis, on which the other stays `at`."""
    route = np.full((len(values), 2), at, float)
    route[:, axis] = values
    return route


def alive_counts(bars: Array, steps: int) -> Array:
    return np.cumsum(np.bincount(bars[:, 0], minlength=steps + 1) - np.bincount(bars[:, 1], minlength=steps + 1))[:-1]
