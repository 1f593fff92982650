"""Bifiltrations of point clouds and distance matrices: function-Rips, degree-Rips and Delaunay."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, real_array
from engine.base.errors import InputError, quote, whole_number
from engine.base.limits import MAX_CELLS, check_cells
from engine.bifiltration import Axis, Bifiltration, Grades
from engine.bipath import Bipath
from engine.builders.metrics import Metric, estimate, mirrored
from engine.builders.windows import between, tidy, whole_range, within_budget
from engine.cells import CellComplex, Vertex

CONSTRUCTIONS = ("function-rips", "degree-rips", "delaunay")
# A cloud in the plane or in space with more points than this gets a Delaunay complex by default.
_LARGE_CLOUD = 2_000


def from_points(
    points: Any,
    function: Any = None,
    *,
    construction: str | None = None,
    descending: bool = False,
    max_scale: float | None = None,
    max_degree: int = 1,
    names: Sequence[Vertex] | None = None,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """A bifiltration of the rows of `points`, with a function along x and the edge length along y.

    `function` is a value for each point (`descending` if high values enter first) or the name of an
    estimate: `"density"`, `"balldensity[r]"`, `"gaussian[σ]"` or `"eccentricity[p]"`. The construction is
    `"function-rips"` if there is a function and `"degree-rips"` if not, but `"delaunay"` for over 2,000
    points in 2D or 3D. A Rips complex is built as far as `max_degree` needs.
    """
    metric = Metric(points=real_array(points, "The points", 2))
    return _build(metric, function, construction, descending, max_scale, max_degree, names, max_cells)


def from_distances(
    distances: Any,
    function: Any = None,
    *,
    construction: str | None = None,
    descending: bool = False,
    max_scale: float | None = None,
    max_degree: int = 1,
    names: Sequence[Vertex] | None = None,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """Like `from_points`, for a matrix of distances: symmetric, or with one triangle all zero."""
    metric = Metric(matrix=mirrored(real_array(distances, "The distances", 2)))
    return _build(metric, function, construction, descending, max_scale, max_degree, names, max_cells)


def _build(
    metric: Metric,
    function: Any,
    construction: str | None,
    descending: bool,
    max_scale: float | None,
    max_degree: int,
    names: Sequence[Vertex] | None,
    max_cells: int,
) -> Bifiltration:
    count = len(metric)
    check_cells(count, max_cells, "Use fewer points")
    names = range(count) if names is None else names
    if len(set(names)) != count or len(names) != count:
        raise InputError(f"The {count:,} points need as many different names.")
    if max_scale is not None and not max_scale >= 0:
        raise InputError(f"The maximum scale must be zero or more, not {max_scale}.")
    if construction is None:
        large = count > _LARGE_CLOUD and metric.points is not None and metric.points.shape[1] in (2, 3)
        construction = "delaunay" if large else "degree-rips" if function is None else "function-rips"
    if construction not in CONSTRUCTIONS:
        raise InputError(f"The construction is one of {', '.join(CONSTRUCTIONS)}, not {quote(construction)}.")

    progress.report("Finding the edges")
    reach = np.inf
    if construction == "delaunay":
        complex_ = _delaunay(metric, names, max_cells)
    else:
        edges, reach = metric.edges(max_scale, max_cells)
        complex_ = CellComplex.simplicial(names, [edges], metric.points)
    edges = complex_.cells[1] if complex_.dimension else np.empty((0, 2), np.int32)
    lengths = metric.lengths(edges)
    if construction == "delaunay" and max_scale is not None and len(edges):
        too_long = complex_.pushed_up([np.zeros(count, bool), lengths > max_scale])
        complex_, lengths = complex_.restricted([~mask for mask in too_long]), lengths[~too_long[1]]

    if construction == "degree-rips":
        axis, vertex_grades = Axis("degree", True), _degree_grades(edges, lengths, count)
    else:
        if function is None or isinstance(function, str):
            values, axis = estimate(metric, function or "density")
        else:
            values, axis = real_array(function, "The function", 1), Axis("function", descending)
        if len(values) != count:
            raise InputError(f"The function has {len(values):,} values for {count:,} points. Give one for each.")
        vertex_grades = Grades(np.stack([values, np.zeros(count)], axis=1))
    always = np.full(len(lengths), np.inf if axis.reversed else -np.inf)
    grades = [vertex_grades, Grades(np.stack([always, lengths], axis=1))][: len(complex_.cells)]
    given = "given by their distances" if metric.points is None else f"in dimension {metric.points.shape[1]}"
    b = replace(
        whole_range(complex_, grades, (axis, Axis("scale"))),
        max_cells=max_cells,
        description=f"The {construction.replace('rips', 'Rips').replace('del', 'Del')} bifiltration of "
        f"{count:,} points {given}.",
    )
    if construction == "delaunay":
        typical = min(np.quantile(lengths, 0.99), 3 * np.median(lengths)) if len(lengths) else 1.0
        return _framed(b, tidy(float(typical), float(typical)))
    b = replace(b, clique_dimension=whole_number(max_degree, "The largest degree", 0, 20) + 1, reach=reach)
    b = within_budget(b, (b.window[1][0], 0.0))
    return _framed(b, b.default.end[1])


def _framed(b: Bifiltration, scale: float) -> Bifiltration:
    """Start the default rectangle where the densest points already connect, so that 0̂ has a shape."""
    (x0, _), (x1, top) = b.window
    assert b.grades[0] is not None
    xs = b.grades[0].points[:, 0]
    if b.grades[0].start is not None:  # degree-Rips: go by the degrees that occur at that scale
        degrees = np.add.reduceat(b.grades[0].points[:, 1] <= scale, b.grades[0].start[:-1], dtype=int) - 1
        x0, x1 = max(1.0, min(x0, float(round(1.5 * degrees.max())))), 0.0
        x = max(1.0, float(round(np.quantile(degrees, 0.25))))
    else:
        x = float(np.clip(tidy(float(np.median(xs)), x1 - x0), min(x0, x1), max(x0, x1)))
        top = top if b.clique_dimension else min(top, 2.5 * scale or top)
    scale = scale or top
    start = (x, between(((0, 0), (1, scale)), 0, 0.25)[1])
    return replace(b, window=((x0, 0.0), (x1, top)), default=Bipath.rectangle(start, (x1, scale)))


def _degree_grades(edges: Array, lengths: Array, count: int) -> Grades:
    """A vertex has degree k from the scale of its k-th shortest edge on."""
    owners = np.concatenate([np.arange(count), edges[:, 0], edges[:, 1]])
    scales = np.concatenate([np.zeros(count), lengths, lengths])
    order = np.lexsort([scales, owners])
    start = np.searchsorted(owners[order], np.arange(count + 1))
    return Grades(np.stack([np.arange(len(order)) - start[owners[order]], scales[order]], axis=1), start)


def _delaunay(metric: Metric, names: Sequence[Vertex], max_cells: int) -> CellComplex:
    from scipy.spatial import Delaunay, QhullError

    points = metric.points
    if points is None or points.shape[1] not in (2, 3):
        raise InputError("A Delaunay complex needs points with 2 or 3 coordinates. Use a Rips construction.")
    check_cells(len(points) * (5 if points.shape[1] == 2 else 25), max_cells, "Use fewer points")
    try:
        mesh = Delaunay(points - points.mean(axis=0))
    except QhullError:
        raise InputError(
            "These points have no Delaunay complex: they are too few, or lie on one line or plane. "
            "Drop a coordinate, or use --construction function-rips."
        ) from None
    higher = [np.sort(mesh.simplices, axis=1)]
    while higher[0].shape[1] > 2:
        size = higher[0].shape[1]
        faces = np.concatenate([higher[0][:, list(kept)] for kept in combinations(range(size), size - 1)])
        faces = faces[np.lexsort(faces.T[::-1])]
        higher.insert(0, faces[np.append(True, (faces[1:] != faces[:-1]).any(axis=1))])
    higher[0] = np.concatenate([higher[0], mesh.coplanar[:, [0, 2]]])  # a repeated point hangs on its twin
    check_cells(len(points) + sum(map(len, higher)), max_cells, "Use fewer points")
    return CellComplex.simplicial(names, higher, points)
