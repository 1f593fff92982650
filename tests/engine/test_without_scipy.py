"""Small cases use NumPy alone. They must agree with SciPy, which does the large ones."""

import numpy as np
import pytest
from scipy.sparse import csgraph, csr_array
from scipy.spatial.distance import cdist, pdist

import engine
from engine.algorithms import matching
from engine.base import libraries, png_files
from engine.base.euclidean import distances_between, pair_distances
from engine.builders.metrics import Coordinates
from engine.formats.native import drawings
from engine.persistence.forests import piece_labels
from explorer.workspace.graphs import WeightedGraph


@pytest.mark.parametrize("dimension", [1, 2, 17])
def test_distances(dimension):
    random = np.random.default_rng(dimension)
    first, second = random.normal(size=(40, dimension)), random.integers(-9, 9, (7, dimension))
    assert distances_between(first, second) == pytest.approx(cdist(first, second))
    assert pair_distances(first) == pytest.approx(pdist(first))


def test_neighbours_are_those_of_a_tree(monkeypatch):
    points = np.random.default_rng(0).integers(0, 12, (90, 2)).astype(float)  # with ties and repeated points

    def neighbours():
        metric = Coordinates(points)
        return metric.neighbour_distance(5).tolist(), metric._within(2.0).tolist()

    by_numpy = neighbours()
    monkeypatch.setattr(libraries, "FEW_POINTS", 0)
    assert neighbours() == by_numpy


def test_the_limit_is_on_the_coordinates_and_not_on_the_distances():
    metric = Coordinates(np.array([[-9e149], [9e149]]))
    assert metric.neighbour_distance(1) == pytest.approx([1.8e150, 1.8e150])


@pytest.mark.parametrize("seed", range(5))
def test_components_and_shortest_paths(seed):
    random = np.random.default_rng(seed)
    count = 60
    edges = np.unique(np.sort(random.integers(0, count, (55, 2), dtype=np.int32), axis=1), axis=0)
    edges = edges[edges[:, 0] < edges[:, 1]]
    lengths = random.uniform(0.1, 3, len(edges))
    matrix = csr_array((lengths, tuple(edges.T)), shape=(count, count))
    piece_count, labels = csgraph.connected_components(matrix, directed=False)
    distances = csgraph.dijkstra(matrix, directed=False)

    ours = piece_labels(edges, count)
    assert np.array_equal(ours[:, None] == ours, labels[:, None] == labels)
    components = WeightedGraph(count, edges, lengths).components()
    assert len(components) == piece_count
    for vertices, graph in components:
        assert graph.distances_from(0) == pytest.approx(distances[vertices[0], vertices])


def test_large_diagrams_are_matched_at_the_same_cost(monkeypatch):
    first, second = np.random.default_rng(0).random((2, 400, 2))
    alone = np.full(400, np.inf)

    def cost():
        rows, columns = matching.match(first, second, alone, alone)
        return abs(first[rows] - second[columns]).max()

    with_scipy = cost()
    monkeypatch.setattr(matching, "has_library", lambda _: False)
    assert cost() == with_scipy


@pytest.mark.parametrize("write_with_pillow", [True, False])
def test_the_picture_in_our_json_needs_no_pillow(monkeypatch, write_with_pillow):
    picture = np.random.default_rng(0).integers(0, 256, (5, 7, 3), np.uint8)
    monkeypatch.setattr(png_files, "has_library", lambda _: write_with_pillow)
    monkeypatch.setattr(drawings, "has_library", lambda _: not write_with_pillow)
    text = png_files.png_text(picture)
    assert np.array_equal(drawings.backdrop_picture(text), picture)
    with pytest.raises(engine.InputError, match="damaged"):
        drawings.backdrop_picture(text[:80])
