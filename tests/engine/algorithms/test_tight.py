from itertools import combinations

import numpy as np
import pytest
from hypothesis import given

import engine
from tests.engine.algorithms.brute_force import length, shortest_swap
from tests.examples import filtrations, paper, primes, tangled

PATHS = ("upper", "lower")


def vertices_of(terms):
    return {vertex for cell, _ in terms for vertex in cell}


def test_the_papers_own_holes():
    holes = {"⟨1,1′⟩": "abc", "⟨1,2′⟩": "ade", "⟨2,1̂⟩": "acd", "⟨3,3⟩": "ace", "⟨1′,1′⟩": "ace"}
    for interval in engine.decompose(paper()).in_degree(1):
        for path in filter(interval.span, PATHS):
            assert vertices_of(interval.cycle(path, tight=True)) == set(holes[interval.label])


@given(filtrations, primes)
def test_tight_cycles_verify_together_and_are_never_longer(f, p):
    result = engine.decompose(f, p)
    assert engine.verify(result, tight=True)
    for index in range(len(result)):
        for raw, tight in zip(result.chains(index), result.chains(index, tight=True), strict=True):
            assert (
                not raw
                or result.representatives.tightener.weight(tight) <= result.representatives.tightener.weight(raw) + 1e-9
            )


@pytest.mark.parametrize("p", [2, 3])
@pytest.mark.slow
def test_larger_complexes_whose_signatures_are_hashed(p):
    for f in (engine.random_filtration(150, seed=p), tangled(4, 15, 2, keep=0.5, positions=True)):
        assert engine.verify(engine.decompose(f, p), tight=True)


def test_against_brute_force():
    outcomes = []
    for seed in range(60):
        result = engine.decompose(tangled(seed, 7, 2, keep=0.6, positions=seed % 2))
        for interval in result.in_degree(1):
            for side, path in enumerate(PATHS):
                if interval.span(path):
                    ours = length(result.source, interval.cycle(path, tight=True))
                    outcomes.append(ours <= shortest_swap(result, interval, side) + 1e-9)
                    assert outcomes[-1] or not interval.is_shortest(path)
    assert len(outcomes) > 200
    assert np.mean(outcomes) > 0.9


def test_a_rings_cycle_follows_its_inner_rim():
    ring = np.ones((21, 21), bool)
    ring[7:14, 6:15] = False
    masks = [np.zeros_like(ring), ring, np.ones_like(ring)]
    for interval in engine.decompose(engine.from_masks(masks, masks), 3).in_degree(1):
        (path,) = filter(interval.span, PATHS)
        pixels = np.array([divmod(v, 21) for v in vertices_of(interval.cycle(path, tight=True))])
        assert (pixels.min(axis=0).tolist(), pixels.max(axis=0).tolist(), len(pixels)) == (
            [6, 5],
            [14, 15],
            36,
        )
        assert interval.is_shortest(path)


def test_a_voids_cycle_shrinks_to_the_void():
    from scipy.spatial import Delaunay

    points = np.random.default_rng(0).uniform(-1, 1, (150, 3))
    tetrahedra = np.sort(Delaunay(points).simplices).tolist()
    void = min(tetrahedra, key=lambda t: np.linalg.norm(points[t].mean(axis=0)))
    rows = {face: 0 for t in tetrahedra for size in (1, 2, 3, 4) for face in combinations(t, size)}
    del rows[tuple(void)]
    f = engine.BipathFiltration.from_simplices([(s, 0, 0) for s in rows], positions=dict(enumerate(points)))
    (interval,) = engine.decompose(f).in_degree(2)
    assert len(interval.cycle("upper")) > 4
    assert vertices_of(interval.cycle("upper", tight=True)) == set(void)
