"""Clique complexes of graphs whose edges have two weights, one or none."""

import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import combinations
from numbers import Integral, Real
from typing import Any

import numpy as np

from engine.base import progress
from engine.base.arrays import real_array
from engine.base.errors import CellError, InputError, counted, listed, quote, two_labels, whole_number
from engine.base.limits import MAX_CELLS, check_cells
from engine.bifiltration import Axis, Bifiltration, Grades
from engine.bipath import Bipath
from engine.builders.clouds import degree_grades
from engine.builders.columns import chosen_columns, column_key, is_frame, some
from engine.builders.windows import whole_range, within_budget
from engine.cells import CellComplex, Vertex, checked_vertex, simplex_text, vertex_order
from engine.edits.assembly import position_array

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
_ROW_NUMBERS, _CATEGORIES = ("", "id", "key", "unnamed:_0"), ("label", "type", "index")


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
    """The clique complex of the edges `(u, v, x, y)`. An edge is present once both its weights are reached, from
    below or, if `descending`, from above. All vertices are there from the start; `vertices` adds isolated ones.

    With one weight, that is y, and x is the degree, reversed: a vertex is present once it has x edges. With none, all
    edges weigh 1. `edges` may be a `networkx.Graph` or a DataFrame, whose weights `columns` chooses by name.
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
    listing.positions = listing.positions if positions is None else positions
    b = clique_bifiltration(listing, bool(descending), max_degree, max_cells)
    if labels is None:
        return b
    x, y = (axis._replace(label=label) for axis, label in zip(b.axes, two_labels(labels), strict=True))
    return replace(b, axes=(x, y))


def default_labels(count: int) -> list[str]:
    return ["first weight", "second weight"] if count > 1 else ["weight"] * count


def end_columns(keys: Sequence[str]) -> list[int] | None:
    return next(([keys.index(key) for key in pair] for pair in END_KEYS if set(pair) <= set(keys)), None)


def weight_columns(titles: Sequence[Any], numeric: Iterable[int], asked: Any) -> list[int]:
    """The columns that were asked for; else those of numbers, if there are at most two."""
    if asked is not None:
        chosen = chosen_columns(titles, asked)
    else:
        keys = {at: column_key(titles[at]) for at in numeric}
        chosen = [at for at, key in keys.items() if key not in (*_ROW_NUMBERS, *_CATEGORIES)]
        if left_out := [titles[at] for at, key in keys.items() if key in _CATEGORIES]:
            progress.note(f"{some(left_out)} was taken for no weight. To make it one, name it in --columns.")
    if len(chosen) > 2:
        raise InputError(
            f"{some([titles[at] for at in chosen])} could each be a weight. Choose one or two (--columns)."
        )
    return chosen


def _edges_of_frame(frame: Any, columns: Any) -> Edges:
    titles = list(frame.columns)
    keys = list(map(column_key, titles))
    ends = end_columns(keys) or [at for at, key in enumerate(keys) if key not in ("index", "unnamed:_0")][:2]
    if len(ends) < 2:
        raise InputError("A DataFrame of edges needs the columns source and target.")
    numeric = (at for at, dtype in enumerate(frame.dtypes) if at not in ends and dtype.kind in "iuf")
    weights = weight_columns(titles, numeric, columns)
    rows = zip(*(frame.iloc[:, at].tolist() for at in (*ends, *weights)), strict=True)
    return Edges(list(rows), [str(titles[at]) for at in weights])


def edges_of_networkx(graph: Any, columns: Any, max_cells: int) -> Edges:
    check_cells(len(graph) + graph.number_of_edges() // 2, max_cells, "Use a smaller graph")
    names: dict[Any, Any] = {node: node if isinstance(node, str | Integral) else str(node) for node in graph}
    if len(set(names.values())) < len(names):
        raise InputError("Two nodes of the graph print alike. Relabel them.")
    listing = attributed([(names[u], names[v], own) for u, v, own in graph.edges(data=True)], columns)
    places = {names[node]: _position(own) for node, own in graph.nodes(data=True)}
    listing.vertices, listing.parallel = list(names.values()), graph.is_directed() or graph.is_multigraph()
    listing.positions = places if all(places.values()) and len(set(places.values())) > 1 else None
    return listing


def _position(attributes: Mapping[str, Any]) -> tuple[float, ...]:
    drawn = attributes.get("graphics")
    own = drawn if isinstance(drawn, Mapping) else attributes
    try:
        return tuple(real_array(own.get("pos", [own.get("x"), own.get("y")]), "A position", 1).tolist()[:2])
    except InputError:
        return ()


def attributed(edges: Sequence[tuple[Any, Any, Mapping[Any, Any]]], columns: Any) -> Edges:
    """Edges whose weights are among their attributes. As in networkx, an edge without a `weight` weighs 1."""
    numeric: dict[Any, bool] = {}
    for *_, own in progress.watched(edges):
        for key, value in own.items():
            plain = isinstance(value, Real) and not isinstance(value, bool)
            numeric[key] = key == "weight" or (numeric.get(key, True) and plain)
    titles = sorted(numeric, key=str)
    keys = [titles[at] for at in weight_columns(titles, (at for at, key in enumerate(titles) if numeric[key]), columns)]
    for key in keys:
        for u, v, _ in [edge for edge in edges if key not in edge[2]][:1]:
            if key != "weight":
                raise InputError(
                    f"{simplex_text([u, v])} has no {quote(key)}. Give it one, or choose the weights (--columns)."
                )
            progress.note(f"Edges without a weight, such as {simplex_text([u, v])}, were given the weight 1.")
    rows = [(u, v, *(_weight(u, v, key, own.get(key, 1)) for key in keys)) for u, v, own in edges]
    return Edges(list(rows), list(map(str, keys)))


def _weight(u: Any, v: Any, key: Any, value: Any) -> float:
    """Some formats hold numbers as text."""
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"The {quote(key)} of {simplex_text([u, v])} is {quote(value)}. Give a number.") from None


def clique_bifiltration(listing: Edges, descending: bool, max_degree: int, max_cells: int) -> Bifiltration:
    dimension, width = whole_number(max_degree, "The largest degree", 0, 20) + 1, len(listing.labels)
    graph, weights, start = _graph(listing, max_cells)
    count, sign = graph.counts[0], -1 if descending else 1
    edges = graph.edges
    if width == 2:
        axes = Axis(listing.labels[0], descending), Axis(listing.labels[1], descending)
        grades = [
            Grades(np.full((count, 2), -sign * np.inf)),
            Grades(weights, start if len(weights) > len(edges) else None),
        ]
    else:
        if descending and not width:
            progress.note("--descending needs weights, and this graph has none.")
            sign = 1
        axes = Axis("degree", True), Axis(listing.labels[0] if width else "edges", sign < 0)
        earliest = (
            np.minimum.reduceat(sign * weights[:, 0], start[:-1]) if width and len(edges) else np.ones(len(edges))
        )
        degrees = degree_grades(edges, earliest, count, -np.inf if width else 0.0)
        on_edges = np.stack([np.full(len(edges), np.inf), sign * earliest], axis=1)
        grades = [degrees._replace(points=degrees.points * (1, sign)), Grades(on_edges)]
    b = replace(
        whole_range(graph, grades[: len(graph.counts)], axes),
        clique_dimension=dimension,
        max_cells=max_cells,
        description=f"The clique complex of a graph with {count:,} vertices and {len(edges):,} edges.",
    )
    if width:
        return within_budget(b, b.window[0])
    b = within_budget(b, (b.window[0][0], 1.0))  # all the edges come at once, so the cut starts after them
    return replace(b, default=Bipath.rectangle((b.default.start[0], 1.0), b.default.end, b.default.steps))


def _graph(listing: Edges, max_cells: int) -> tuple[CellComplex, Any, Any]:
    """The graph, and its weights: edge e has the rows `start[e]:start[e+1]`."""
    rows, width = listing.rows, len(listing.labels)
    check_cells(len(rows), max_cells, "List fewer edges")
    names = {checked_vertex(vertex) for vertex in listing.vertices}
    for number, row in enumerate(progress.watched(rows, "Reading the edges")):
        try:
            if len(row) != width + 2:
                raise InputError("An edge is two vertices and at most two weights, as many as the first edge has.")
            names.update(map(checked_vertex, row[:2]))
        except InputError as error:
            raise InputError(f"{listing.place(number)}: {error}") from None
    ordered = sorted(names, key=vertex_order)
    spellings: dict[str, str] = {}
    for name in (own for own in ordered if isinstance(own, str) and len(own) > 2):
        twin = spellings.setdefault(unicodedata.normalize("NFKC", name).casefold().rstrip("."), name)
        if twin != name:
            progress.note(f"{quote(twin)} and {quote(name)} look alike, but were read as two vertices.")
            break
    index = {name: at for at, name in enumerate(ordered)}
    ends = np.sort(np.array([(index[row[0]], index[row[1]]) for row in rows], np.int32).reshape(-1, 2), axis=1)
    weights = real_array([row[2:] for row in rows] or np.empty((0, width)), "The weights", 2)
    order = np.lexsort([*weights.T, ends[:, 1], ends[:, 0]])
    if loops := int((ends[:, 0] == ends[:, 1]).sum()):
        progress.note(f"{counted(loops, 'edge joins', 'edges join')} a vertex to itself, and will be left out.")
        order = order[ends[order, 0] != ends[order, 1]]
    ends, weights = ends[order], weights[order]
    again = (np.diff(ends, axis=0, prepend=-1) == 0).all(axis=1)
    for at in np.flatnonzero(again & np.diff(weights, axis=0, prepend=0).any(axis=1))[: int(not listing.parallel)]:
        first, second = sorted(order[at - 1 : at + 1].tolist())
        raise CellError(
            f"{listing.place(second)}: {simplex_text(rows[first][:2])} is listed twice, with different weights; "
            f"the first is {listing.place(first).lower()}. Give it one entry, or let it enter at the earlier.",
            repairable=True,
        )
    if again.any():
        progress.note(
            f"{counted(int(again.sum()), 'edge repeats', 'edges repeat')} a pair, which enters once, at its earliest."
        )
    graph = CellComplex.simplicial(ordered, [ends[~again]], position_array(ordered, listing.positions))
    return graph, weights, np.append(np.flatnonzero(~again), len(ends))


def random_clique_model(
    vertices: int, *, seed: int = 0, max_degree: int = 1, max_cells: int = MAX_CELLS
) -> Bifiltration:
    """The random model of the authors' Julia package: the complete graph, with two independent weights
    on each edge that are uniform in [0, 1]."""
    count = whole_number(vertices, "The number of vertices", 1)
    check_cells(count * (count + 1) // 2, max_cells, "Use fewer vertices")
    pairs = list(combinations(range(count), 2))
    weights = np.random.default_rng(whole_number(seed, "The seed")).random((len(pairs), 2)).tolist()
    angles = 2 * np.pi * np.arange(count) / count
    return from_graph(
        [(*pair, *both) for pair, both in zip(pairs, weights, strict=True)],
        vertices=range(count),
        positions={v: (float(np.cos(angle)), float(np.sin(angle))) for v, angle in enumerate(angles)},
        max_degree=max_degree,
        max_cells=max_cells,
    )
