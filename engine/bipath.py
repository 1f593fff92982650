"""A bipath drawn in a parameter plane: the order embedding of the paper's Example 2.9."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from engine.base.arrays import Array, real_array
from engine.base.errors import InputError, whole_number
from engine.base.limits import MAX_CUT_STEPS
from engine.poset import PATHS, Point


@dataclass(frozen=True)
class Bipath:
    """Two monotone staircases with shared ends, by their waypoints. Each leg is cut into `steps` steps.

    >>> Bipath.rectangle((0, 0), (4, 2), steps=2).points(0).tolist()
    [[0.0, 0.0], [0.0, 1.0], [0.0, 2.0], [2.0, 2.0], [4.0, 2.0]]
    """

    upper: Sequence[Point]
    lower: Sequence[Point]
    steps: int = 1

    def __post_init__(self) -> None:
        for path in PATHS:
            points = real_array(getattr(self, path), f"The {path} waypoints", 2)
            if len(points) < 2 or points.shape[1] != 2:
                raise InputError(f"The {path} path needs at least two waypoints, each a pair x, y.")
            object.__setattr__(self, path, tuple(map(tuple, points.tolist())))
        if self.upper[0] != self.lower[0] or self.upper[-1] != self.lower[-1]:
            raise InputError("The two paths must share their first waypoint and their last.")
        legs = max(len(self.upper), len(self.lower)) - 1
        most = max(1, 2 * MAX_CUT_STEPS // legs)
        object.__setattr__(self, "steps", whole_number(self.steps, "The number of steps", 1, most))

    @classmethod
    def rectangle(cls, start: Point, end: Point, steps: int = 10) -> "Bipath":
        """The upper path moves along y first and the lower along x first, so n = m = 2·steps − 1."""
        corners = real_array([start, end], "The corners", 2)
        if corners.shape != (2, 2):
            raise InputError("Each corner of the rectangle is a pair x, y.")
        return cls((start, (start[0], end[1]), end), (start, (end[0], start[1]), end), steps)

    def with_given(self, start: Point | None, end: Point | None, steps: int | None) -> "Bipath":
        """The rectangle that takes from this bipath whatever is left out."""
        corners = self.start if start is None else start, self.end if end is None else end
        return Bipath.rectangle(*corners, self.steps if steps is None else steps)

    @property
    def start(self) -> Point:
        return self.upper[0]

    @property
    def end(self) -> Point:
        return self.upper[-1]

    def points(self, side: int) -> Array:
        """The point of every step of one path, from 0̂ to 1̂, rounded so that 0.1 + 0.2 reads 0.3."""
        legs = []
        for a, b in pairwise((self.upper, self.lower)[side]):
            leg = np.array([float(f"{x:.15g}") for x in np.linspace(a, b, self.steps + 1)[1:-1].ravel()])
            legs += [np.clip(leg.reshape(-1, 2), np.minimum(a, b), np.maximum(a, b)), [b]]
        return np.concatenate([[self.start], *legs])
