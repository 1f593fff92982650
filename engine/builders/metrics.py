"""Distances between points, whether given by coordinates or by a matrix, and densities made from them."""

import math
import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from engine.base.arrays import Array
from engine.base.caching import lazy
from engine.base.errors import InputError, quote
from engine.base.limits import check_cells
from engine.bifiltration import Axis

# Without a maximum scale, the shortest edges are collected until there are about this many.
_COLLECTED_EDGES = 500_000
_ALL_PAIRS_POINTS = 5_000


def mirrored(matrix: Array) -> Array:
    """A square matrix that fills only one of its triangles, with the other filled in."""
    one_sided = len(matrix) == matrix.shape[1] > 2 and not (np.tril(matrix, -1).any() and np.triu(matrix, 1).any())
    return np.maximum(matrix, matrix.T) if one_sided and matrix.min() >= 0 else matrix


@dataclass
class Metric:
    points: Array | None = None
    matrix: Array | None = None

    def __post_init__(self) -> None:
        given = self.matrix if self.points is None else self.points
        if given is None or not given.size:
            raise InputError("There are no points. Give at least one.")
        if abs(given).max() > 1e150:
            raise InputError(f"The number {abs(given).max():g} is too large to measure with. Rescale the data.")
        if (matrix := self.matrix) is None:
            return
        if matrix.shape[0] != matrix.shape[1]:
            raise InputError(f"A distance matrix must be square, not {matrix.shape[0]} × {matrix.shape[1]}.")
        slack = 1e-6 * abs(matrix).max()
        flaws = {
            "is negative. Distances are zero or more": matrix < -slack,
            "is on the diagonal. Make it zero": np.diag(np.diag(matrix) > slack),
            "differs from the one across the diagonal. Make the two equal": abs(matrix - matrix.T) > slack,
        }
        for flaw, where in flaws.items():
            for row, column in np.argwhere(where)[:1]:
                raise InputError(f"The distance {matrix[row, column]:g} in row {row + 1}, column {column + 1} {flaw}.")

    def __len__(self) -> int:
        given = self.matrix if self.points is None else self.points
        return 0 if given is None else len(given)

    @lazy
    def _tree(self) -> Any:
        from scipy.spatial import KDTree

        return KDTree(self.points)

    def rows(self, chosen: Array) -> Array:
        """The distances from these points to all."""
        from scipy.spatial.distance import cdist

        if self.matrix is not None:
            return self.matrix[chosen]
        assert self.points is not None
        return cdist(self.points[chosen], self.points)

    def lengths(self, edges: Array) -> Array:
        if self.matrix is not None:
            return np.maximum(self.matrix[edges[:, 0], edges[:, 1]], 0)
        assert self.points is not None
        return np.sqrt(sum((axis[edges[:, 0]] - axis[edges[:, 1]]) ** 2 for axis in self.points.T))

    def edges(self, max_scale: float | None, max_cells: int) -> tuple[Array, float]:
        """The pairs within `max_scale`, in order, and the length beyond which others were passed over."""
        count, reach = len(self), np.inf
        sampled = np.linspace(0, count - 1, min(count, max(4, 4_000_000 // count))).astype(int)
        sample, pairs = self.rows(sampled), count * count / 2
        wanted = min(max(_COLLECTED_EDGES, 8 * count), max_cells // 2)
        if max_scale is None and pairs > wanted:
            max_scale = reach = float(np.quantile(sample, wanted / pairs))
        limit = np.inf if max_scale is None else max_scale * (1 + 1e-12)
        mend = "Lower the maximum scale (--max-scale)"
        check_cells(round(0.8 * pairs * float((sample <= limit).mean())), max_cells, mend)
        if self.matrix is not None:
            edges = np.argwhere(np.triu(self.matrix <= limit, 1))
        else:
            edges = self._tree.query_pairs(limit, output_type="ndarray")
            edges = edges[np.lexsort(edges.T[::-1])]
        check_cells(count + len(edges), max_cells, mend)
        return edges, reach

    def neighbour_distance(self, k: int) -> Array:
        if self.matrix is not None:
            return np.partition(self.matrix, k, axis=1)[:, k]
        return self._tree.query(self.points, [k + 1])[0][:, 0]


def estimate(metric: Metric, name: str) -> tuple[Array, Axis]:
    """A function on the points by its name. The three with a parameter in brackets are RIVET's."""
    count = len(metric)
    if name.lower() in ("density", "codensity"):
        k = min(count - 1, 30, math.isqrt(count))
        return metric.neighbour_distance(k), Axis(f"distance to neighbour {k}")
    match = re.fullmatch(r"(balldensity|gaussian|eccentricity)(?:\[(\d*\.?\d*)\])?", name.lower())
    if not match or (match[2] and not match[2].strip("0.")):
        raise InputError(
            f"There is no function {quote(name)}. Name a column, or use density, balldensity[r], gaussian[σ] "
            "or eccentricity[p] with a positive number or nothing in the brackets."
        )
    if count > _ALL_PAIRS_POINTS:
        raise InputError(f"{match[1]} takes at most {_ALL_PAIRS_POINTS:,} points. Use the function density.")
    distances = metric.rows(np.arange(count))
    if match[1] == "eccentricity":
        power, longest = float(match[2] or 1), distances.max() or 1.0
        return longest * ((distances / longest) ** power).mean(axis=1) ** (1 / power), Axis("eccentricity", True)
    positive = distances[distances > 0]
    radius = float(match[2] or (np.quantile(positive, 0.2, method="lower") if len(positive) else 1))
    near = distances <= radius if match[1] == "balldensity" else np.exp(-((distances / radius) ** 2) / 2)
    return near.sum(axis=1) / near.sum(), Axis("density", True)
