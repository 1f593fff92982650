"""Some kernels have a form in NumPy for where they are not compiled. It must give what the kernel's loops give."""

import numpy as np
import pytest

import engine
from engine.base import kernels, lookup
from engine.cells import CellComplex
from engine.persistence import boundaries, cliques, thinning

SEEDS = range(8)
NOT_STOPPED = np.zeros(1, np.uint8)


def agreed(kernel, *arguments):
    """Run both forms on copies of the arguments. Check their results and what they wrote, and return those."""
    loops = kernel.__wrapped__
    outcomes = []
    for form in (loops, kernels.NUMPY_FORMS[loops]):
        copies = [argument.copy() if isinstance(argument, np.ndarray) else argument for argument in arguments]
        outcomes.append((form(*copies), copies))
    (expected, _), (found, _) = outcomes
    for one, other in zip(*(part if isinstance(part, tuple) else [part] for part in (expected, found)), strict=True):
        np.testing.assert_array_equal(one, other, strict=isinstance(one, np.ndarray))
    return outcomes


def random_graph(seed, count=14):
    random = np.random.default_rng(seed)
    joined = np.triu(random.random((count, count)) < random.uniform(0.1, 0.9), 1)
    return np.argwhere(joined).astype(np.int32), count


def clique_complex(seed):
    edges, count = random_graph(seed)
    return CellComplex.simplicial(range(count), [edges, *cliques.cliques(edges, count, 3, 10**6)])


def test_each_form_is_tested_here():
    tested = {"_sweep", "_extend", "find_faces", "sort_within_rows", "filtration_order", "coboundary_columns"}
    assert {kernel.__name__ for kernel in kernels.NUMPY_FORMS} == tested


@pytest.mark.parametrize("seed", SEEDS)
def test_extending_cliques(seed):
    edges, count = random_graph(seed)
    start, later = np.searchsorted(edges[:, 0], np.arange(count + 1)), edges[:, 1].copy()
    smaller = edges
    for size in (3, 4, 5):
        none = np.empty((0, size), np.int32)
        (found, _), _ = agreed(cliques._extend, smaller, start, later, none, 10**6, NOT_STOPPED)
        room = np.zeros((found, size), np.int32)
        (_, by_loops), (_, by_numpy) = agreed(cliques._extend, smaller, start, later, room, found, NOT_STOPPED)
        smaller = by_loops[3]
        assert np.array_equal(smaller, by_numpy[3])


def test_counting_cliques_stops_past_the_budget():
    edges = np.column_stack(np.triu_indices(30, 1)).astype(np.int32)
    (reached,) = cliques.cliques(edges, 30, 2, budget=1_000)
    assert 1_000 < reached <= 30 + 435 + 4_060


@pytest.mark.parametrize("seed", SEEDS)
def test_thinning(seed):
    random = np.random.default_rng(seed)
    points = random.random((25, 2))
    ends = np.column_stack(np.triu_indices(25, 1))
    lengths = np.linalg.norm(points[ends[:, 0]] - points[ends[:, 1]], axis=1)
    levels = np.stack([12 * lengths, 6 * lengths + random.integers(0, 2, len(ends))]).astype(np.uint8)
    table = np.full((2, 25, 1, thinning._BLOCK), 255, np.uint8)
    thinning._fill(table, ends, levels)
    latest_first = ends[np.argsort(-lengths)]
    hints, never = np.zeros((2, 25), np.int64), np.array([255], np.uint8)
    (needed, by_loops), (_, by_numpy) = agreed(thinning._sweep, table, latest_first, hints, never)
    assert 0 < needed.sum() < len(ends)
    assert np.array_equal(by_loops[0], by_numpy[0])


@pytest.mark.parametrize("seed", SEEDS)
def test_finding_faces_of_which_some_are_missing(seed):
    random = np.random.default_rng(seed)
    complex_ = clique_complex(seed)
    for known, rows in zip(complex_.cells[1:], complex_.cells[2:], strict=False):
        known = random.permutation(known)[: random.integers(len(known) + 1)]
        start, table, _ = lookup.index_rows(known, complex_.counts[0])
        agreed(lookup.find_faces, start, table, known, rows)


@pytest.mark.parametrize("seed", SEEDS)
def test_sorting_within_rows_and_finding_a_repeat(seed):
    rows = np.random.default_rng(seed).integers(0, 40, (6, 4)).astype(np.int32)
    (repeat, by_loops), (_, by_numpy) = agreed(lookup.sort_within_rows, rows)
    done = len(rows) if repeat < 0 else repeat
    assert np.array_equal(by_loops[0][:done], by_numpy[0][:done])


@pytest.mark.parametrize("seed", SEEDS)
def test_the_order_of_cells_and_their_coboundaries(seed):
    random = np.random.default_rng(seed)
    complex_ = clique_complex(seed)
    face_rank = np.empty(0, np.int32)
    for faces in complex_.faces:
        entries = random.integers(0, 4, len(faces)).astype(np.int32)
        ((_, rank), _), _ = agreed(boundaries.filtration_order, entries, 4, faces, face_rank)
        height = len(face_rank) // 2
        row_of = np.where(face_rank < height, face_rank, -1).astype(np.int32)
        agreed(boundaries.coboundary_columns, faces, rank, row_of, height, 5)
        face_rank = rank


@pytest.mark.parametrize("triangles", [[[0, 1, 2], [0, 1, 2]], [[0, 1, 2], [0, 1, 3], [2, 1, 0]]])
def test_a_repeated_top_cell_is_refused_in_any_order(triangles):
    edges = np.column_stack(np.triu_indices(4, 1))
    with pytest.raises(engine.InputError, match="listed twice"):
        CellComplex.simplicial(range(4), [edges, np.array(triangles)])
