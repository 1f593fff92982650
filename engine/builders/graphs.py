"""Clique complexes of graphs with two weights on each edge."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np

from engine.base.arrays import real_array
from engine.base.errors import InputError, whole_number
from engine.base.limits import MAX_CELLS, check_cells
from engine.bifiltration import Axis, Bifiltration, Grades
from engine.builders.windows import whole_range, within_budget
from engine.cells import Vertex
from engine.edits.assembly import at_place, checked_simplex, complex_from_simplices


def from_graph(
    edges: Iterable[Sequence[Any]],
    *,
    vertices: Iterable[Vertex] = (),
    labels: tuple[str, str] = ("first weight", "second weight"),
    positions: Mapping[Vertex, Sequence[float]] | None = None,
    max_degree: int = 1,
    max_cells: int = MAX_CELLS,
) -> Bifiltration:
    """The clique complex of the edges `(u, v, x, y)`. An edge is present once both its weights are reached.

    All vertices are there from the start; `vertices` adds isolated ones.
    """
    rows = list(edges)
    places = [f"Edge {number}" for number in range(1, len(rows) + 1)]
    return graph_at_places(rows, places, vertices, labels, positions, max_degree, max_cells)


def graph_at_places(
    rows: Sequence[Sequence[Any]],
    places: list[str],
    vertices: Iterable[Vertex],
    labels: tuple[str, str],
    positions: Mapping[Vertex, Sequence[float]] | None,
    max_degree: int,
    max_cells: int,
) -> Bifiltration:
    check_cells(len(rows), max_cells, "List fewer edges")
    pairs = []
    for row, place in zip(rows, places, strict=True):
        with at_place(place):
            if len(row) != 4:
                raise InputError("An edge is two vertices and two weights.")
            pairs.append(checked_simplex(row[:2]))
    weights = real_array([row[2:] for row in rows] or np.empty((0, 2)), "The weights", 2)
    points = list({checked_simplex([v]) for v in vertices} | {(v,) for pair in pairs for v in pair})
    graph, origins = complex_from_simplices(pairs + points, places + [""] * len(points), positions)
    grades = [Grades(np.full((len(points), 2), -np.inf)), *(Grades(weights[own]) for own in origins[1:])]
    b = replace(
        whole_range(graph, grades, (Axis(labels[0]), Axis(labels[1]))),
        clique_dimension=whole_number(max_degree, "The largest degree", 0, 20) + 1,
        max_cells=max_cells,
        description=f"The clique complex of a graph with {len(points):,} vertices and {len(rows):,} edges.",
    )
    return within_budget(b, b.window[0])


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
