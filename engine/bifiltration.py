"""Bifiltrations, and their restriction to a bipath (the paper's Example 2.9)."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, Frozen
from engine.base.errors import InputError, whole_number
from engine.base.fields import checked_prime
from engine.base.limits import MAX_CELLS, MAX_GRID_SIZE, check_cells
from engine.bipath import Bipath
from engine.cells import CellComplex
from engine.filtration import BipathFiltration
from engine.persistence.cliques import cliques
from engine.persistence.reduction import PathReduction
from engine.poset import PATHS, Point, Steps, number_text


class Grades(NamedTuple):
    """Where the cells of one dimension appear. A multi-critical cell i has `points[start[i]:start[i+1]]`."""

    points: Array
    start: Array | None = None


class Axis(NamedTuple):
    label: str
    reversed: bool = False


@dataclass(frozen=True, eq=False, repr=False)
class Bifiltration(Frozen):
    """A complex that grows with two parameters. `cut` restricts it to a bipath.

    A cell is present once its faces are, and one of its own grades, if it has any, is reached; NaN never
    is. A clique complex holds only its graph; each cut fills in the cliques that it needs, up to
    `clique_dimension`. All coordinates are in the data's own units, and decrease along a reversed axis.
    """

    complex: CellComplex
    grades: tuple[Grades | None, ...]
    axes: tuple[Axis, Axis]
    window: tuple[Point, Point]  # the part of the plane worth showing, from its first corner to its last
    default: Bipath
    clique_dimension: int = 0
    reach: float = np.inf  # edges longer than this exist, but were not collected
    max_cells: int = MAX_CELLS
    title: str = ""
    description: str = ""

    def __repr__(self) -> str:
        x, y = (axis.label for axis in self.axes)
        filled = " and their cliques" if self.clique_dimension else ""
        return f"<Bifiltration by {x} and {y}: {len(self.complex):,} cells{filled}>"

    @property
    def signs(self) -> Array:
        return np.array([-1.0 if axis.reversed else 1.0 for axis in self.axes])

    def cut(
        self, start: Bipath | Point | None = None, end: Point | None = None, steps: int | None = None
    ) -> BipathFiltration:
        """Restrict to a `Bipath`, or to the rectangle from `start` to `end` with `steps` steps a side.

        Whatever is left out comes from the default bipath. Cells absent at the end are dropped. A step's
        value is how far its path has come, adding up the moves along both axes.
        """
        if isinstance(start, Bipath):
            bipath = start
        else:
            bipath = Bipath.rectangle(
                self.default.start if start is None else start,
                self.default.end if end is None else end,
                self.default.steps if steps is None else steps,
            )
        self._check_direction(bipath)
        routes = [bipath.points(side) for side in (0, 1)]
        complex_, entries = self._along(routes)
        paths = []
        for path, points in zip(PATHS, routes, strict=True):
            travelled = tuple(float(f"{x:.15g}") for x in abs(points - points[0]).sum(axis=1)[1:-1])
            paths.append(Steps(path, len(points) - 2, travelled, None, tuple(map(tuple, points.tolist()))))
        max_degree = self.clique_dimension - 1 if self.clique_dimension else None
        return BipathFiltration(
            complex_,
            tuple(map(tuple, entries)),
            tuple(paths),
            self.title,
            self.description,
            max_degree,
            self,
            bipath,
        )

    def _check_direction(self, bipath: Bipath) -> None:
        for waypoints in (bipath.upper, bipath.lower):
            for at, which in np.argwhere(np.diff(np.array(waypoints) * self.signs, axis=0) < 0)[:1]:
                axis, (a, b) = self.axes[which], (number_text(waypoints[at + k][which]) for k in (0, 1))
                way = "is reversed, so a path must go down" if axis.reversed else "grows, so a path must go up"
                raise InputError(f"The bipath goes from {a} to {b} in {axis.label}, but that axis {way} along it.")
        if bipath.end[1] > self.reach:
            raise InputError(
                f"Edges were collected up to length {number_text(self.reach)} only. End the bipath there, or "
                "read the data again with a larger maximum scale (--max-scale)."
            )

    def _first_steps(self, grades: Grades | None, points: Array, slack: Array) -> Array | None:
        """The first step of a monotone route that reaches each cell, or one past its end."""
        if grades is None:
            return None
        own, route = grades.points * self.signs, points * self.signs + slack
        steps = np.maximum(*(np.searchsorted(route[:, axis], own[:, axis]) for axis in (0, 1))).astype(np.int32)
        return steps if grades.start is None or not len(steps) else np.minimum.reduceat(steps, grades.start[:-1])

    def _present(self, routes: Sequence[Array]) -> tuple[CellComplex, list[list[Array]]]:
        # A grade on a step is present however either was rounded. The slack is the same on every route.
        slack = 1e-11 * abs(routes[0][-1] - routes[0][0]) + 1e-13 * abs(routes[0][[0, -1]]).max(axis=0)
        steps = [[self._first_steps(grades, points, slack) for grades in self.grades] for points in routes]
        return self.complex.entered(steps, len(routes[0]) - 1)

    def _cliques(self, graph: CellComplex, budget: int) -> list[Array | int]:
        if graph.dimension < 1 or not self.clique_dimension:
            return []
        return list(cliques(graph.cells[1], graph.counts[0], self.clique_dimension, budget))

    def _along(self, routes: Sequence[Array]) -> tuple[CellComplex, list[list[Array]]]:
        complex_, entries = self._present(routes)
        higher = []
        for rows in self._cliques(complex_, self.max_cells):
            if isinstance(rows, int):
                check_cells(rows, self.max_cells, "End the bipath earlier (--to), lower the degree (--max-degree)")
            else:
                higher.append(rows)
        if higher:
            complex_ = CellComplex.simplicial(complex_.names, [complex_.cells[1], *higher], complex_.positions)
            entries = [complex_.pushed_up(own) for own in entries]
        return complex_, entries

    def farthest_within(self, near: Point, far: Point, budget: int) -> Point:
        """The last point on the way from `near` to `far` at which the complex has at most `budget` cells."""

        def point(fraction: float) -> Point:
            x, y = (a + fraction * (b - a) if fraction < 1 else b for a, b in zip(near, far, strict=True))
            return x, y

        def fits(fraction: float) -> bool:
            graph = self._present([np.array([point(fraction)])])[0]
            return not any(isinstance(rows, int) for rows in self._cliques(graph, budget))

        if fits(1):
            return far
        low, high = 0.0, 1.0
        while high - low > max(0.02 * high, 1e-6):
            middle = (low + high) / 2
            low, high = (middle, high) if fits(middle) else (low, middle)
        return point(low)

    def betti_grid(self, degree: int, field: int = 2, size: int = 32) -> tuple[Array, Array, Array]:
        """The Betti number over the window: the x values, the y values, and `numbers[row of y, column of x]`."""
        degree, size = whole_number(degree, "The degree"), whole_number(size, "The size of the grid", 1, MAX_GRID_SIZE)
        p, (xs, ys) = checked_prime(field), np.linspace(*self.window, size).T
        numbers = np.zeros((size, size), int)
        lean = replace(self, clique_dimension=min(self.clique_dimension, degree + 1))
        for column, x in enumerate(xs):
            progress.report("Shading the parameter plane", column / size)
            complex_, (entries,) = lean._along([np.stack([np.full(size, x), ys], axis=1)])
            if degree <= complex_.dimension:
                with progress.quietly():
                    path = PathReduction(complex_, tuple(entries), size - 1, p, degree)
                numbers[:, column] = path.betti_numbers(degree)
        return xs, ys, numbers
