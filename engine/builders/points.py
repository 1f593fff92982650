"""Bifiltrations of point clouds and distance matrices: function-Rips, degree-Rips and Delaunay."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, real_array
from engine.base.errors import InputError, counted, listed, quote, real_number, whole_number
from engine.base.limits import MAX_CELLS, check_cells, check_numbers
from engine.bifiltration import Axis, Bifiltration
from engine.bipath import Bipath
from engine.builders.clouds import Points, rips_grades
from engine.builders.columns import NAME_KEYS, chosen_columns, column_key, is_frame, some
from engine.builders.delaunay import triangulate
from engine.builders.estimates import estimate
from engine.builders.metrics import Coordinates, Metric, of_distances
from engine.builders.windows import between, whole_range, within_budget
from engine.cells import CellComplex, Vertex, checked_vertex
from engine.survey.suggestion import tidy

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
    columns: Sequence[str] | None = None,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """A bifiltration of the rows of `points`, with a function along x and the edge length along y.

    `function` is a value for each point (`descending` if high values enter first) or the name of an
    estimate: `"density"`, `"balldensity[r]"`, `"gaussian[σ]"` or `"eccentricity[p]"`. The construction is
    `"function-rips"` if there is a function and `"degree-rips"` if not, but `"delaunay"` for over 2,000
    points in 2D or 3D. A Rips complex is built as far as `max_degree` needs.

    Of a DataFrame, `function` and `names` may each name a column. The coordinates are the `columns`, by default all
    the other columns of numbers but an `id`, `index` or `label`.
    """
    if is_frame(points):
        points, function, names = _from_frame(points, function, names, columns)
    elif columns is not None:
        raise InputError("Only a DataFrame has columns to choose. Slice the array instead.")
    if len(getattr(points, "shape", ())) == 2:
        check_cloud(points.shape, construction, max_cells)
    metric = Coordinates(real_array(points, "The points", 2))
    return _build(metric, function, construction, descending, max_scale, max_degree, names, max_cells)


def _from_frame(frame: Any, function: Any, names: Any, columns: Any) -> tuple[Any, Any, Any]:
    titles = list(frame.columns)
    taken = [own for own in (function, names) if isinstance(own, str) and own in titles]
    function, names = (frame[own] if isinstance(own, str) and own in taken else own for own in (function, names))
    function, names = (_in_order_of(frame.index, own) for own in (function, names))
    if columns is not None:
        return frame.iloc[:, chosen_columns(titles, columns)], function, names
    rest = frame.drop(columns=taken).infer_objects()
    points = rest.select_dtypes(["number", "bool"])
    points = points.drop(columns=[title for title in points.columns if column_key(title) in NAME_KEYS])
    if left_out := [title for title in rest.columns if title not in points.columns]:
        progress.note(f"{some(left_out)} will be left out of the coordinates. To choose others, give columns.")
    others = [title for title in points.columns if column_key(title) not in ("x", "y", "z")]
    if others and {"x", "y"} <= set(map(column_key, points.columns)):
        progress.note(
            f"{some(others)} will be among the coordinates, beside x and y. If not, give function or columns."
        )
    return points, function, names


def _in_order_of(index: Any, values: Any) -> Any:
    """A Series goes with the rows of a frame by its index, if that holds the same labels."""
    alike = hasattr(values, "loc") and values.index.is_unique and index.is_unique and set(values.index) == set(index)
    return values.loc[index] if alike else values


def _is_large(shape: Sequence[int]) -> bool:
    return shape[0] > _LARGE_CLOUD and shape[1] in (2, 3)


def check_cloud(shape: Sequence[int], construction: str | None, max_cells: int) -> None:
    """Refuse too many points by the shape of their array alone."""
    triangulated = construction == "delaunay" if construction is not None else _is_large(shape)
    check_cells(shape[0] * (1 if not triangulated else 5 if shape[1] == 2 else 25), max_cells, "Use fewer points")
    check_numbers(shape[0] * shape[1])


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
    """Like `from_points`, for distances: a matrix, symmetric or with one triangle all zero, in which `inf` is no edge;
    a condensed vector as from SciPy's `pdist`; or a SciPy sparse matrix, in which an absent entry is no edge."""
    metric = of_distances(distances, max_cells)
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
    count = metric.count
    check_cells(count, max_cells, "Use fewer points")
    names = range(count) if names is None else [checked_vertex(name) for name in listed(names, "The names")]
    if len(set(names)) != count or len(names) != count:
        raise InputError(f"The {count:,} points need as many different names.")
    max_scale = None if max_scale is None else real_number(max_scale, "The maximum scale", 0)
    max_degree = whole_number(max_degree, "The largest degree", 0, 20)
    if construction is None:
        large = metric.points is not None and _is_large(metric.points.shape)
        construction = "delaunay" if large else "degree-rips" if function is None else "function-rips"
    if not isinstance(construction, str) or construction not in CONSTRUCTIONS:
        raise InputError(f"The construction is one of {', '.join(CONSTRUCTIONS)}, not {quote(construction)}.")
    label, descending = getattr(function, "name", None), bool(descending)
    if function is not None and not isinstance(function, str):
        function = real_array(function, "The function", 1)
        if len(function) != count:
            raise InputError(f"The function has {len(function):,} values for {count:,} points. Give one for each.")

    progress.report("Finding the edges")
    reach = np.inf
    if construction == "delaunay":
        given = isinstance(function, np.ndarray)
        rows = _distinct(metric, function * (-1 if descending else 1) if given else np.zeros(count), max_cells)
        metric, complex_ = _delaunay(metric, rows, names, max_cells)
        function, count = function[np.sort(rows)] if given else function, len(rows)
    else:
        edges, reach = metric.edges(max_scale, max_cells)
        complex_ = CellComplex.simplicial(names, [edges], metric.points)
    edges = complex_.edges
    lengths = metric.lengths(edges)
    if construction == "delaunay" and max_scale is not None and len(edges):
        too_long = complex_.pushed_up([np.zeros(count, bool), lengths > max_scale])
        complex_, lengths = complex_.restricted([~mask for mask in too_long]), lengths[~too_long[1]]

    if construction == "degree-rips":
        axis, values = Axis("degree", True), None
        if function is not None or descending:
            unused = "The function" if function is not None else "--descending"
            progress.note(f"{unused} plays no part in degree-Rips. It does with --construction function-rips.")
    else:
        if function is None or isinstance(function, str):
            values, axis = estimate(metric, function or "density")
            axis = axis._replace(reversed=axis.reversed or descending)
        else:
            values, axis = function, Axis(label if isinstance(label, str) else "function", descending)
    grades = rips_grades(edges, lengths, count, values, axis.reversed)
    where = "given by their distances" if metric.points is None else f"in dimension {metric.points.shape[1]}"
    b = replace(
        whole_range(complex_, grades, (axis, Axis("scale"))),
        max_cells=max_cells,
        description=f"The {construction.replace('rips', 'Rips').replace('del', 'Del')} bifiltration of "
        f"{count:,} points {where}.",
    )
    if construction == "delaunay":
        typical = min(np.quantile(lengths, 0.99), 3 * np.median(lengths)) if len(lengths) else 1.0
        return _framed(b, tidy(float(typical), float(typical)))
    data = getattr(metric, "matrix", metric.points)
    cloud = (
        None if data is None else Points(data, data is metric.points, complex_.names, values, axis.reversed, max_scale)
    )
    b = replace(b, clique_dimension=max_degree + 1, reach=reach, cloud=cloud)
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


def _distinct(metric: Metric, earliness: Array, max_cells: int) -> Array:
    """The rows of the distinct points, in lexicographic order. Of a repeated point, the one that enters first."""
    points = metric.points
    if points is None or points.shape[1] not in (2, 3):
        raise InputError("A Delaunay complex needs points with 2 or 3 coordinates. Use a Rips construction.")
    check_cloud(points.shape, "delaunay", max_cells)
    order = np.lexsort([earliness, *points.T[::-1]])
    rows = order[np.append(True, (points[order[1:]] != points[order[:-1]]).any(axis=1))]
    if repeats := len(points) - len(rows):
        progress.note(
            f"{counted(repeats, 'row repeats', 'rows repeat')} a point. Each point enters once, at its earliest."
        )
    return rows


def _delaunay(metric: Metric, rows: Array, names: Sequence[Vertex], max_cells: int) -> tuple[Metric, CellComplex]:
    assert metric.points is not None
    kept = np.sort(rows)
    spread = metric.points[rows][:, np.ptp(metric.points, axis=0) > 0]  # a constant coordinate adds no dimension
    if spread.shape[1] > 1:
        tops = triangulate(spread, rows, max_cells)
    else:
        tops = np.stack([np.arange(len(rows) - 1), np.arange(1, len(rows))], axis=1)
    points, vertex = metric.points[kept], np.searchsorted(kept, rows)
    complex_ = CellComplex.generated([names[row] for row in kept.tolist()], [vertex[tops]], points)
    check_cells(len(complex_), max_cells, "Use fewer points")
    return Coordinates(points), complex_
