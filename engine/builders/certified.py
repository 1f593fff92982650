"""Qhull's Delaunay triangulation, where it can be proved right. A medium-sized cloud then waits for no compiler.

Cells that lie on opposite sides of each inner facet, and whose other facets are the convex hull's, triangulate it.
If each inner facet is strictly Delaunay too, no other triangulation is (Mehlhorn and others, "Checking geometric
programs"). A sign counts only where it is far beyond rounding.
"""

import numpy as np

from engine.base.arrays import Array
from engine.base.libraries import has_library

_MOST_POINTS = 6_000
_MOST_HULL_TESTS = 5_000_000  # each facet of the hull is tested against each point
_CLEARLY = 1e-12  # a determinant whose entries are at most 3 in size errs by far less


def by_qhull(points: Array) -> Array | None:
    """The top simplices, or None if there are too many points, SciPy is missing or the answer cannot be proved."""
    if len(points) > _MOST_POINTS or not has_library("scipy"):
        return None
    from scipy.spatial import Delaunay, QhullError

    try:
        cells = Delaunay(_in_unit_box(points)).simplices
    except QhullError:
        return None
    return cells if is_delaunay(points, cells) else None


def _in_unit_box(points: Array) -> Array:
    return (points - points.min(axis=0)) / np.ptp(points, axis=0).max()


def is_delaunay(points: Array, cells: Array) -> bool:
    """True is a proof. False may also mean that some points are too nearly on one sphere or plane to tell."""
    count, dimension = points.shape
    cells = np.sort(cells, axis=1)
    if not np.array_equal(np.unique(cells), np.arange(count)):
        return False
    facets = np.concatenate([np.delete(cells, corner, axis=1) for corner in range(dimension + 1)])
    order = np.lexsort(facets.T)
    facets = facets[order]
    apexes = cells.T.ravel()[order]  # the corner that each facet leaves out
    # An inner facet is now listed twice in a row, and an outer one once.
    inner = np.flatnonzero((facets[1:] == facets[:-1]).all(axis=1))
    outer = np.delete(facets, np.append(inner, inner + 1), axis=0)
    in_three_cells = (np.diff(inner) == 1).any()
    if in_three_cells or not 0 < len(outer) * count <= _MOST_HULL_TESTS:
        return False
    offsets = points[np.column_stack([facets[inner], apexes[inner]])] - points[apexes[inner + 1], None]
    return _are_delaunay_facets(offsets) and _are_hull_facets(_in_unit_box(points), outer)


def _are_delaunay_facets(offsets: Array) -> bool:
    """Whether, at each inner facet, the second apex lies across the facet and outside the first cell's sphere.

    `offsets` has each facet's corners and then its first apex, all relative to the second apex.
    """
    offsets = offsets / abs(offsets).max(axis=(1, 2), keepdims=True)

    def determinant_with(last_column: Array) -> Array:
        return np.linalg.det(np.concatenate([offsets, last_column[..., None]], axis=2))

    orientation = determinant_with(np.ones(offsets.shape[:2]))
    in_sphere = determinant_with((offsets**2).sum(axis=2))
    on_same_side = np.linalg.det(offsets[:, :-1])
    return bool((np.stack([orientation, -in_sphere, -on_same_side]) * np.sign(orientation) > _CLEARLY).all())


def _are_hull_facets(points: Array, facets: Array) -> bool:
    """Whether each facet has all the other points clearly on one side."""
    sides = points[facets[:, 1:]] - points[facets[:, :1]]
    normals = np.cross(sides[:, 0], sides[:, 1]) if points.shape[1] == 3 else sides[:, 0, ::-1] * (1, -1)
    heights = normals @ points.T - (normals * points[facets[:, 0]]).sum(axis=1, keepdims=True)
    on_one_side = np.maximum((heights > _CLEARLY).sum(axis=1), (heights < -_CLEARLY).sum(axis=1))
    return bool((on_one_side == len(points) - points.shape[1]).all())
