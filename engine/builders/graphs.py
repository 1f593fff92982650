"""Clique complexes of graphs whose edges have two weights, one or none."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from numbers import Integral, Real
from typing import Any, NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, by_runs, real_array
from engine.base.errors import CellError, InputError, counted, listed, quote, two_labels, whole_number
from engine.base.limits import MAX_CELLS, check_cells, check_points
from engine.base.wording import option
from engine.bifiltration import Axis, Bifiltration, Grades
from engine.bipath import Bipath
from engine.builders.clouds import checked_max_degree, degree_grades
from engine.builders.columns import chosen_columns, column_key, is_frame, some
from engine.builders.frames import weights_of_frame
from engine.builders.windows import whole_range, within_budget
from engine.cells import CellComplex, Vertex, checked_vertex, simplex_text, vertex_order
from engine.edits.assembly import position_array

# Pairs of titles that are commonly given to the two ends of an edge.
END_KEYS = (
    ("source", "target"),
    ("from", "to"),
    ("u", "v"),
    ("node1", "node2"),
    ("node_1", "node_2"),
    ("node_a", "node_b"),
    ("src", "dst"),
    ("id1", "id2"),
    ("id_1", "id_2"),
    ("origin", "destination"),
    ("fromnodeid", "tonodeid"),
    ("level_0", "level_1"),
)
# Columns of numbers with these keys are not taken for weights. Only for a category is that worth a note.
_ROW_NUMBERS = ("", "id", "key", "unnamed:_0")
_CATEGORIES = ("label", "type", "index")

_AttributedEdge = tuple[Any, Any, Mapping[Any, Any]]


@dataclass
class Edges:
    """A graph as it was listed. Each row is two vertices and then a weight for each label."""

    rows: list[Sequence[Any]]
    labels: Sequence[str]
    vertices: list[Any] = field(default_factory=list)
    positions: Mapping[Vertex, Sequence[float]] | None = None
    places: Sequence[str] | None = None
    parallel: bool = False  # whether a pair may be listed again with other weights

    def place(self, number: int) -> str:
        """Where a row stands in the user's input, for a message."""
        return self.places[number] if self.places else f"Edge {number + 1}"


def from_graph(
    edges: Any,
    *,
    vertices: Iterable[Vertex] = (),
    labels: tuple[str, str] | None = None,
    positions: Mapping[Vertex, Sequence[float]] | None = None,
    columns: Sequence[str] | None = None,
    descending: bool = False,
    max_degree: int = 1,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """Build a bifiltration of the clique complex of a graph whose edges have two weights, one or none.

    With two weights, all vertices are there from the start, and an edge is present once both its weights are reached.
    With one, y is that weight and x is the degree, reversed: a vertex is present once it has x edges. With none, all
    edges weigh 1.

    Parameters
    ----------
    edges : iterable of tuples, DataFrame or networkx.Graph
        The edges `(u, v, x, y)`, `(u, v, weight)` or `(u, v)`.
    vertices : iterable
        More vertices, which need not have any edges.
    labels : (str, str), optional
        The names of the two axes. By default they are named after the weights.
    positions : mapping, optional
        The coordinates at which each vertex is drawn.
    columns : sequence of str, optional
        The columns of a DataFrame, or the attributes of a networkx graph, that hold the weights.
    descending : bool
        Whether high weights enter first.
    max_degree : int
        The largest degree of homology for which the complex is built.
    max_cells : int
        The number of cells beyond which a complex is refused.

    Returns
    -------
    Bifiltration
        Its `cut` method gives a bipath filtration.

    Examples
    --------
    >>> from_graph([("a", "b", 1, 2), ("b", "c", 2, 1), ("a", "c", 3, 3)], labels=("cost", "time"))
    <Bifiltration by cost and time: 6 cells and their cliques>
    """
    if hasattr(edges, "is_multigraph"):
        listing = edges_of_networkx(edges, columns, max_cells)
    elif is_frame(edges):
        listing = _edges_of_frame(edges, columns)
    elif columns is not None:
        raise InputError("Only a DataFrame or a networkx graph has weights to choose by name.")
    else:
        rows: list[Any] = [row if type(row) is tuple else listed(row, "An edge") for row in listed(edges, "The edges")]
        listing = Edges(rows, default_labels(len(rows[0]) - 2 if rows else 2))
    listing.vertices += listed(vertices, "The vertices")
    if positions is not None:
        listing.positions = positions
    bifiltration = clique_bifiltration(listing, bool(descending), max_degree, max_cells)
    if labels is None:
        return bifiltration
    x, y = (axis._replace(label=label) for axis, label in zip(bifiltration.axes, two_labels(labels), strict=True))
    return replace(bifiltration, axes=(x, y))


def default_labels(count: int) -> list[str]:
    """Names for this many weights."""
    if count > 1:
        return ["first weight", "second weight"]
    return ["weight"] if count == 1 else []


def end_columns(keys: Sequence[str]) -> list[int] | None:
    """The indices of the two columns that are named as the ends of an edge, if there are such."""
    for source, target in END_KEYS:
        if source in keys and target in keys:
            return [keys.index(source), keys.index(target)]
    return None


def weight_columns(titles: Sequence[Any], numeric: Iterable[int], asked: Any) -> list[int]:
    """The indices of the columns that were asked for, or else of the `numeric` ones. There may be at most two."""
    if asked is not None:
        chosen = chosen_columns(titles, asked)
    else:
        keys = {index: column_key(titles[index]) for index in numeric}
        chosen = [index for index, key in keys.items() if key not in (*_ROW_NUMBERS, *_CATEGORIES)]
        left_out = [titles[index] for index, key in keys.items() if key in _CATEGORIES]
        if left_out:
            progress.note(f"{some(left_out)} was taken for no weight. To make it one, name it in {option('columns')}.")
    if len(chosen) > 2:
        candidates = some([titles[index] for index in chosen])
        raise InputError(f"{candidates} could each be a weight. Choose one or two ({option('columns')}).")
    return chosen


def _edges_of_frame(frame: Any, columns: Any) -> Edges:
    titles = list(frame.columns)
    keys = list(map(column_key, titles))
    ends = end_columns(keys) or [index for index, key in enumerate(keys) if key not in ("index", "unnamed:_0")][:2]
    if len(ends) < 2:
        raise InputError("A DataFrame of edges needs the columns source and target.")
    weights = weights_of_frame(frame, ends, columns)
    rows = zip(*(column.tolist() for column in (*(frame.iloc[:, index] for index in ends), *weights)), strict=True)
    return Edges(list(rows), [str(column.name) for column in weights])


def edges_of_networkx(graph: Any, columns: Any, max_cells: int) -> Edges:
    """The edges of a networkx graph, with its positions if every node has one."""
    check_cells(len(graph) + graph.number_of_edges() // 2, max_cells, "Use a smaller graph")
    names: dict[Any, Any] = {node: node if isinstance(node, str | Integral) else str(node) for node in graph}
    if len(set(names.values())) < len(names):
        raise InputError("Two nodes of the graph print alike. Relabel them.")
    listing = attributed([(names[u], names[v], attributes) for u, v, attributes in graph.edges(data=True)], columns)
    listing.vertices = list(names.values())
    listing.parallel = graph.is_directed() or graph.is_multigraph()
    positions = {names[node]: _position(attributes) for node, attributes in graph.nodes(data=True)}
    if all(positions.values()) and len(set(positions.values())) > 1:
        listing.positions = positions
    return listing


def _position(attributes: Mapping[str, Any]) -> tuple[float, ...]:
    """A node's x and y, or nothing if it has none. GML keeps them under `graphics`."""
    if isinstance(attributes.get("graphics"), Mapping):
        attributes = attributes["graphics"]
    position = attributes.get("pos", [attributes.get("x"), attributes.get("y")])
    try:
        return tuple(real_array(position, "A position", 1).tolist()[:2])
    except InputError:
        return ()


def attributed(edges: Sequence[_AttributedEdge], columns: Any) -> Edges:
    """Edges whose weights are among their attributes. As in networkx, an edge without a `weight` weighs 1."""
    is_numeric: dict[Any, bool] = {}
    for _, _, attributes in progress.watched(edges):
        for key, value in attributes.items():
            is_number = isinstance(value, Real) and not isinstance(value, bool)
            is_numeric[key] = key == "weight" or (is_numeric.get(key, True) and is_number)
    titles = sorted(is_numeric, key=str)
    numeric = [index for index, title in enumerate(titles) if is_numeric[title]]
    keys = [titles[index] for index in weight_columns(titles, numeric, columns)]
    for key in keys:
        _check_all_have(edges, key)
    rows = [(u, v, *(_weight(u, v, key, attributes.get(key, 1)) for key in keys)) for u, v, attributes in edges]
    return Edges(list(rows), list(map(str, keys)))


def _check_all_have(edges: Sequence[_AttributedEdge], key: Any) -> None:
    lacking = next((simplex_text([u, v]) for u, v, attributes in edges if key not in attributes), None)
    if lacking is None:
        return
    if key != "weight":
        raise InputError(f"{lacking} has no {quote(key)}. Give it one, or choose the weights ({option('columns')}).")
    progress.note(f"Edges without a weight, such as {lacking}, were given the weight 1.")


def _weight(u: Any, v: Any, key: Any, value: Any) -> float:
    """An attribute as a number. Some formats hold numbers as text."""
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The {quote(key)} of {simplex_text([u, v])} is {quote(value)}. Give a number.") from None


class _WeightedGraph(NamedTuple):
    """A graph in which edge e was listed with the rows of weights `weights[start[e]:start[e+1]]`."""

    complex: CellComplex
    weights: Array
    start: Array


def clique_bifiltration(listing: Edges, descending: bool, max_degree: int, max_cells: int) -> Bifiltration:
    """The bifiltration that `from_graph` describes."""
    clique_dimension = checked_max_degree(max_degree) + 1
    graph = _weighted_graph(listing, max_cells)
    check_points(graph.complex.counts[0])
    if descending and not listing.labels:
        progress.note(f"{option('descending', True)} needs weights, and this graph has none.")
        descending = False
    if len(listing.labels) == 2:
        axes = Axis(listing.labels[0], descending), Axis(listing.labels[1], descending)
        grades = _grades_by_two_weights(graph, descending)
    else:
        axes = Axis("degree", reversed=True), Axis(listing.labels[0] if listing.labels else "edges", descending)
        grades = _grades_by_degree(graph, descending)
    vertex_count, edge_count = graph.complex.counts[0], len(graph.complex.edges)
    bifiltration = replace(
        whole_range(graph.complex, grades[: len(graph.complex.counts)], axes),
        clique_dimension=clique_dimension,
        max_cells=max_cells,
        description=f"The clique complex of a graph with {vertex_count:,} vertices and {edge_count:,} edges.",
    )
    (first_x, first_y), _ = bifiltration.window
    if listing.labels:
        return within_budget(bifiltration, near=(first_x, first_y))
    # Without weights, all the edges come at once at y = 1, so the default cut starts there.
    bifiltration = within_budget(bifiltration, near=(first_x, 1.0))
    default = bifiltration.default
    return replace(bifiltration, default=Bipath.rectangle((first_x, 1.0), default.end, default.steps))


def _grades_by_two_weights(graph: _WeightedGraph, descending: bool) -> list[Grades]:
    from_the_start = np.full((graph.complex.counts[0], 2), np.inf if descending else -np.inf)
    has_repeats = len(graph.weights) > len(graph.complex.edges)
    return [Grades(from_the_start), Grades(graph.weights, graph.start if has_repeats else None)]


def _grades_by_degree(graph: _WeightedGraph, descending: bool) -> list[Grades]:
    """The grades with the degree along x, and the one weight, or else 1, along y."""
    edges = graph.complex.edges
    sign = -1 if descending else 1
    is_weighted = graph.weights.shape[1] > 0
    earliest = np.ones(len(edges))
    if is_weighted and len(edges):
        earliest = by_runs(np.minimum, sign * graph.weights[:, 0], graph.start)
    degrees = degree_grades(edges, earliest, graph.complex.counts[0], alone=-np.inf if is_weighted else 0.0)
    edge_points = np.stack([np.full(len(edges), np.inf), sign * earliest], axis=1)
    return [degrees._replace(points=degrees.points * (1, sign)), Grades(edge_points)]


def _weighted_graph(listing: Edges, max_cells: int) -> _WeightedGraph:
    """Check the listing, drop its loops, and group the rows that join the same pair."""
    rows = listing.rows
    check_cells(len(rows), max_cells, "List fewer edges")
    names = _vertex_names(listing)
    _note_lookalikes(names)
    number_of = {name: number for number, name in enumerate(names)}
    ends = np.array([(number_of[row[0]], number_of[row[1]]) for row in rows], np.int32).reshape(-1, 2)
    ends.sort(axis=1)
    weights = real_array([row[2:] for row in rows] or np.empty((0, len(listing.labels))), "The weights", 2)
    order = np.lexsort([*weights.T, ends[:, 1], ends[:, 0]])
    is_loop = ends[:, 0] == ends[:, 1]
    if is_loop.any():
        subject = counted(int(is_loop.sum()), "edge joins", "edges join")
        progress.note(f"{subject} a vertex to itself, and will be left out.")
        order = order[~is_loop[order]]
    ends, weights = ends[order], weights[order]
    is_repeat = (np.diff(ends, axis=0, prepend=-1) == 0).all(axis=1)
    conflicts = np.flatnonzero(is_repeat & np.diff(weights, axis=0, prepend=0).any(axis=1))
    if len(conflicts) and not listing.parallel:
        first, second = sorted(order[[conflicts[0] - 1, conflicts[0]]].tolist())
        raise CellError(
            f"{listing.place(second)}: {simplex_text(rows[first][:2])} is listed twice, with different weights; "
            f"the first is {listing.place(first).lower()}. Give it one entry, or let it enter at the earlier.",
            repairable=True,
        )
    if is_repeat.any():
        subject = counted(int(is_repeat.sum()), "edge repeats", "edges repeat")
        progress.note(f"{subject} a pair, which enters once, at its earliest.")
    complex_ = CellComplex.simplicial(names, [ends[~is_repeat]], position_array(names, listing.positions))
    return _WeightedGraph(complex_, weights, np.append(np.flatnonzero(~is_repeat), len(ends)))


def _vertex_names(listing: Edges) -> list[Vertex]:
    """All the vertices, in order. This checks the form of each row on the way."""
    names = {checked_vertex(vertex) for vertex in listing.vertices}
    row_length = 2 + len(listing.labels)
    for number, row in enumerate(progress.watched(listing.rows, "Reading the edges")):
        try:
            if len(row) != row_length:
                raise InputError("An edge is two vertices and at most two weights, as many as the first edge has.")
            names.update(map(checked_vertex, row[:2]))
        except InputError as error:
            raise InputError(f"{listing.place(number)}: {error}") from None
    return sorted(names, key=vertex_order)


def _note_lookalikes(names: Sequence[Vertex]) -> None:
    """Point out the first two names that may be one name spelled in two ways. Short ones, like a and A, seldom are."""
    spellings: dict[str, str] = {}
    for name in names:
        if isinstance(name, str) and len(name) > 2:
            twin = spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
            if twin != name:
                progress.note(f"{quote(twin)} and {quote(name)} look alike, but were read as two vertices.")
                return


def random_clique_model(
    vertices: int, *, seed: int = 0, max_degree: int = 1, max_cells: int = MAX_CELLS
) -> Bifiltration:
    """Build the random model of the authors' Julia package, Bipathposets.

    It is the clique complex of the complete graph, with two independent weights on each edge, uniform in [0, 1].

    Parameters
    ----------
    vertices : int
        The number of vertices.
    seed : int
        The seed of the random weights.
    max_degree : int
        The largest degree of homology for which the complex is built.
    max_cells : int
        The number of cells beyond which a complex is refused.

    Returns
    -------
    Bifiltration
        Its vertices are numbered from 0, and drawn on a circle.

    Examples
    --------
    >>> random_clique_model(4, seed=1)
    <Bifiltration by first weight and second weight: 10 cells and their cliques>
    """
    count = whole_number(vertices, "The number of vertices", 1)
    check_cells(count * (count + 1) // 2, max_cells, "Use fewer vertices")
    pairs = list(combinations(range(count), 2))
    weights = np.random.default_rng(whole_number(seed, "The seed")).random((len(pairs), 2)).tolist()
    angles = 2 * np.pi * np.arange(count) / count
    return from_graph(
        [(*pair, *both) for pair, both in zip(pairs, weights, strict=True)],
        vertices=range(count),
        positions={vertex: (float(np.cos(angle)), float(np.sin(angle))) for vertex, angle in enumerate(angles)},
        max_degree=max_degree,
        max_cells=max_cells,
    )
