"""Bifiltrations of point clouds and distance matrices: function-Rips, degree-Rips and Delaunay."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, by_runs, real_array
from engine.base.errors import InputError, counted, listed, quote, real_number
from engine.base.limits import MAX_CELLS, check_cells, check_numbers, check_points
from engine.base.wording import option
from engine.bifiltration import Axis, Bifiltration
from engine.bipath import Bipath
from engine.builders.clouds import Points, checked_max_degree, rips_grades
from engine.builders.columns import is_frame
from engine.builders.delaunay import triangulate
from engine.builders.estimates import estimate
from engine.builders.frames import points_of_frame
from engine.builders.metrics import Coordinates, Matrix, Metric, of_distances
from engine.builders.roles import LabelColumns
from engine.builders.windows import whole_range, within_budget
from engine.cells import CellComplex, Vertex, checked_vertex
from engine.drawing import Labels
from engine.survey.rounding import tidy

_TITLES = {"function-rips": "function-Rips", "degree-rips": "degree-Rips", "delaunay": "Delaunay"}
CONSTRUCTIONS = tuple(_TITLES)
# A cloud in the plane or in space with more points than this gets a Delaunay complex by default.
_LARGE_CLOUD = 2_000
# A Delaunay complex has at least about this many cells for each point.
_CELLS_PER_POINT_IN_PLANE = 5
_CELLS_PER_POINT_IN_SPACE = 25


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
    """Build a bifiltration of a point cloud, with a function along x and the edge length along y.

    Parameters
    ----------
    points : array_like or DataFrame
        A row of coordinates for each point.
    function : array_like or str, optional
        A value for each point, the title of a DataFrame's column, or the name of an estimate: `"density"`,
        `"balldensity[r]"`, `"gaussian[σ]"` or `"eccentricity[p]"`.
    construction : {"function-rips", "degree-rips", "delaunay"}, optional
        The default is function-Rips if there is a function and degree-Rips if there is none, but Delaunay for more
        than 2,000 points with 2 or 3 coordinates.
    descending : bool
        Whether high values of the function enter first.
    max_scale : float, optional
        The length of the longest edge to include.
    max_degree : int
        The largest degree of homology for which a Rips complex is built.
    names : sequence or str, optional
        A name for each point, or the title of a DataFrame's column. By default, the points are numbered from 0.
    columns : sequence of str, optional
        The columns of a DataFrame that hold the coordinates. The default is all the other columns of numbers,
        except those that name the rows, such as `cell_id`, or classify them, such as `cluster`.
    max_cells : int
        The number of cells beyond which a complex is refused.

    Returns
    -------
    Bifiltration
        Its `cut` method gives a bipath filtration.

    Examples
    --------
    The corners of a square form a loop at scale 1. Here its last corner enters where the function reaches 2.

    >>> import engine
    >>> square = engine.from_points([(0, 0), (1, 0), (1, 1), (0, 1)], [0, 0, 0, 2])
    >>> filtration = square.cut((0, 0), (2, 1.2), steps=2)
    >>> len(engine.decompose(filtration).in_degree(1))
    1
    """
    labels: LabelColumns = ()
    if is_frame(points):
        points, function, names, labels = points_of_frame(points, function, names, columns)
    elif columns is not None:
        raise InputError("Only a DataFrame has columns to choose. Slice the array instead.")
    if len(getattr(points, "shape", ())) == 2:
        check_cloud(points.shape, construction, max_cells)
    metric = Coordinates(real_array(points, "The points", 2))
    built = _build(metric, function, construction, descending, max_scale, max_degree, names, max_cells)
    return with_labels(built, names, labels)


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
    """Build a Rips bifiltration from distances, with a function along x and the edge length along y.

    Parameters
    ----------
    distances : array_like or sparse matrix
        A square matrix, symmetric or with one triangle all zero, in which `inf` means no edge; a condensed vector,
        as from SciPy's `pdist`; or a SciPy sparse matrix, in which an absent entry means no edge.
    function : array_like or str, optional
        A value for each point, or the name of an estimate, as in `from_points`.
    construction : {"function-rips", "degree-rips"}, optional
        The default is function-Rips if there is a function, and degree-Rips if there is none.
    descending : bool
        Whether high values of the function enter first.
    max_scale : float, optional
        The length of the longest edge to include.
    max_degree : int
        The largest degree of homology for which the complex is built.
    names : sequence, optional
        A name for each point. By default, the points are numbered from 0.
    max_cells : int
        The number of cells beyond which a complex is refused.

    Returns
    -------
    Bifiltration
        Its `cut` method gives a bipath filtration.

    Examples
    --------
    >>> from_distances([[0, 1, 2], [1, 0, 1], [2, 1, 0]], names=["a", "b", "c"])
    <Bifiltration by degree and scale: 6 cells and their cliques>
    """
    metric = of_distances(distances, max_cells)
    return _build(metric, function, construction, descending, max_scale, max_degree, names, max_cells)


def check_cloud(shape: Sequence[int], construction: str | None, max_cells: int) -> None:
    """Refuse too many points by the shape of their array alone."""
    count, dimension = shape[0], shape[1]
    check_points(count)
    cells_per_point = 1
    if construction == "delaunay" or (construction is None and _is_large(shape)):
        cells_per_point = _CELLS_PER_POINT_IN_PLANE if dimension == 2 else _CELLS_PER_POINT_IN_SPACE
    check_cells(count * cells_per_point, max_cells, "Use fewer points")
    check_numbers(count * dimension)


def _is_large(shape: Sequence[int]) -> bool:
    return shape[0] > _LARGE_CLOUD and shape[1] in (2, 3)


def with_labels(built: Bifiltration, names: Sequence[Vertex] | None, columns: LabelColumns) -> Bifiltration:
    """Give each vertex the labels of its row. A Delaunay complex has no vertex for a row that repeats a point."""
    if not columns:
        return built
    _, first_column = columns[0]
    row_of = {name: row for row, name in enumerate(range(len(first_column)) if names is None else names)}
    rows = [row_of[name] for name in built.complex.names]
    return replace(built, labels=tuple(Labels(title, tuple(cells[row] for row in rows)) for title, cells in columns))


class _Request(NamedTuple):
    """The arguments of `from_points` or `from_distances`, checked and with their defaults filled in."""

    construction: str
    function: Array | str | None
    label: str
    descending: bool
    max_scale: float | None
    max_degree: int
    names: Sequence[Vertex]
    max_cells: int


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
    check_points(metric.count)
    check_cells(metric.count, max_cells, "Use fewer points")
    series_name = getattr(function, "name", None)
    request = _Request(
        names=_checked_names(names, metric.count),
        max_scale=_checked_max_scale(max_scale),
        max_degree=checked_max_degree(max_degree),
        construction=_checked_construction(construction, metric, function),
        function=_checked_function(function, metric.count),
        label=series_name if isinstance(series_name, str) else "function",
        descending=bool(descending),
        max_cells=max_cells,
    )
    progress.report("Finding the edges")
    return _delaunay(metric, request) if request.construction == "delaunay" else _rips(metric, request)


def _checked_names(names: Sequence[Vertex] | None, count: int) -> Sequence[Vertex]:
    if names is None:
        return range(count)
    checked = [checked_vertex(name) for name in listed(names, "The names")]
    if len(set(checked)) != count or len(checked) != count:
        raise InputError(f"The {count:,} points need as many different names.")
    return checked


def _checked_max_scale(max_scale: object) -> float | None:
    return None if max_scale is None else real_number(max_scale, f"The maximum scale ({option('max_scale')})", 0)


def _checked_construction(construction: object, metric: Metric, function: object) -> str:
    if construction is None:
        if metric.points is not None and _is_large(metric.points.shape):
            return "delaunay"
        return "degree-rips" if function is None else "function-rips"
    if not isinstance(construction, str) or construction not in CONSTRUCTIONS:
        raise InputError(f"The construction is one of {', '.join(CONSTRUCTIONS)}, not {quote(construction)}.")
    return construction


def _checked_function(function: Any, count: int) -> Array | str | None:
    if function is None or isinstance(function, str):
        return function
    values = real_array(function, "The function", 1)
    if len(values) != count:
        raise InputError(f"The function has {len(values):,} values for {count:,} points. Give one for each.")
    return values


def _first_parameter(metric: Metric, request: _Request) -> tuple[Array | None, Axis]:
    """The points' values and their axis. In degree-Rips there are no values, because a degree depends on the scale."""
    if request.construction == "degree-rips":
        if request.function is not None or request.descending:
            unused = "The function" if request.function is not None else option("descending", True)
            progress.note(
                f"{unused} plays no part in degree-Rips. It does with {option('construction', 'function-rips')}."
            )
        return None, Axis("degree", reversed=True)
    if isinstance(request.function, np.ndarray):
        return request.function, Axis(request.label, request.descending)
    values, axis = estimate(metric, request.function or "density")
    return values, axis._replace(reversed=axis.reversed or request.descending)


def _description(metric: Metric, construction: str) -> str:
    where = "given by their distances" if metric.points is None else f"in dimension {metric.points.shape[1]}"
    return f"The {_TITLES[construction]} bifiltration of {metric.count:,} points {where}."


def _rips(metric: Metric, request: _Request) -> Bifiltration:
    advice = f"Lower the maximum scale ({option('max_scale')})"
    edges, reach = metric.edges(request.max_scale, request.max_cells, advice)
    graph = CellComplex.simplicial(request.names, [edges], metric.points)
    values, axis = _first_parameter(metric, request)
    grades = rips_grades(graph.edges, metric.lengths(graph.edges), metric.count, values, axis.reversed)
    data = metric.matrix if isinstance(metric, Matrix) else metric.points
    cloud = None  # a sparse matrix has no longer edges to find later
    if data is not None:
        cloud = Points(data, isinstance(metric, Coordinates), graph.names, values, axis.reversed, request.max_scale)
    bifiltration = replace(
        whole_range(graph, grades, (axis, Axis("scale"))),
        clique_dimension=request.max_degree + 1,
        reach=reach,
        cloud=cloud,
        max_cells=request.max_cells,
        description=_description(metric, request.construction),
    )
    _, (last_x, _) = bifiltration.window
    bifiltration = within_budget(bifiltration, near=(last_x, 0.0))
    _, scale = bifiltration.default.end
    return _with_default_cut(bifiltration, scale)


def _delaunay(metric: Metric, request: _Request) -> Bifiltration:
    if metric.points is None or metric.points.shape[1] not in (2, 3):
        raise InputError("A Delaunay complex needs points with 2 or 3 coordinates. Use a Rips construction.")
    check_cloud(metric.points.shape, "delaunay", request.max_cells)
    rows = _distinct_rows(metric.points, request)
    complex_ = _delaunay_complex(metric.points, rows, request.names, request.max_cells)
    kept = np.sort(rows)
    metric = Coordinates(metric.points[kept])
    if isinstance(request.function, np.ndarray):
        request = request._replace(function=request.function[kept])
    lengths = metric.lengths(complex_.edges)
    if request.max_scale is not None and len(lengths):
        too_long = complex_.pushed_up([np.zeros(metric.count, bool), lengths > request.max_scale])
        complex_ = complex_.restricted([~mask for mask in too_long])
        lengths = lengths[lengths <= request.max_scale]
    values, axis = _first_parameter(metric, request)
    grades = rips_grades(complex_.edges, lengths, metric.count, values, axis.reversed)
    bifiltration = replace(
        whole_range(complex_, grades, (axis, Axis("scale"))),
        max_cells=request.max_cells,
        description=_description(metric, request.construction),
    )
    # The default cut stops short of the few long edges, which span the holes and the hull.
    scale = float(min(np.quantile(lengths, 0.99), 3 * np.median(lengths))) if len(lengths) else 1.0
    return _with_default_cut(bifiltration, tidy(scale, scale))


def _distinct_rows(points: Array, request: _Request) -> Array:
    """The rows of the distinct points, in lexicographic order. A repeated point keeps the row that enters first."""
    entry_order = np.zeros(len(points))
    if isinstance(request.function, np.ndarray):
        entry_order = -request.function if request.descending else request.function
    order = np.lexsort([entry_order, *points.T[::-1]])
    is_new = np.append(True, (points[order[1:]] != points[order[:-1]]).any(axis=1))
    if not is_new.all():
        subject = counted(int((~is_new).sum()), "row repeats", "rows repeat")
        progress.note(f"{subject} a point. Each point enters once, at its earliest.")
    return order[is_new]


def _delaunay_complex(points: Array, rows: Array, names: Sequence[Vertex], max_cells: int) -> CellComplex:
    """The complex on these rows, which are in lexicographic order. Its vertices keep the order of the table."""
    varying = points[rows][:, np.ptp(points, axis=0) > 0]  # a constant coordinate adds no dimension
    if varying.shape[1] > 1:
        top_cells = triangulate(varying, rows, max_cells)
    else:
        top_cells = np.stack([np.arange(len(rows) - 1), np.arange(1, len(rows))], axis=1)
    kept = np.sort(rows)
    vertex_numbers = np.searchsorted(kept, rows)
    complex_ = CellComplex.generated([names[row] for row in kept.tolist()], [vertex_numbers[top_cells]], points[kept])
    check_cells(len(complex_), max_cells, "Use fewer points")
    return complex_


def _with_default_cut(bifiltration: Bifiltration, scale: float) -> Bifiltration:
    """End the default rectangle at this scale. Start it where the densest points connect, so that 0̂ has a shape."""
    (first_x, _), (last_x, top) = bifiltration.window
    vertex_grades = bifiltration.grades[0]
    assert vertex_grades is not None
    xs, scales = vertex_grades.points.T
    if vertex_grades.start is not None:  # degree-Rips: go by the degrees that occur at that scale
        degrees = by_runs(np.add, scales <= scale, vertex_grades.start) - 1
        first_x = max(1.0, min(first_x, float(round(1.5 * degrees.max()))))
        last_x = 0.0
        start_x = max(1.0, float(round(np.quantile(degrees, 0.25))))
    else:
        median = tidy(float(np.median(xs)), last_x - first_x)
        start_x = float(np.clip(median, min(first_x, last_x), max(first_x, last_x)))
        if not bifiltration.clique_dimension and scale:  # Delaunay: leave the longest edges out of the window
            top = min(top, 2.5 * scale)
    scale = scale or top
    default = Bipath.rectangle((start_x, tidy(scale / 4, scale)), (last_x, scale))
    return replace(bifiltration, window=((first_x, 0.0), (last_x, top)), default=default)
