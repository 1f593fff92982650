import gudhi
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.algorithms import matching


def cost_of(a, b):
    alone_a, alone_b = (np.diff(own)[:, 0] / 2 for own in (a, b))
    i, j = matching.match(a, b, alone_a, alone_b)
    assert len(set(i)) == len(set(j)) == len(i)
    return max(own.max(initial=0) for own in (abs(a[i] - b[j]), np.delete(alone_a, i), np.delete(alone_b, j)))


def diagram(random, count, levels):
    births = random.integers(levels, size=count)
    return np.stack([births, births + 1 + random.integers(levels, size=count)], axis=1) / levels


@given(st.integers(0, 999), st.integers(1, 30), st.integers(1, 30), st.sampled_from([2, 6, 10**6]))
def test_the_matching_costs_gudhis_exact_distance(seed, first, second, levels):
    random = np.random.default_rng(seed)
    a, b = diagram(random, first, levels), diagram(random, second, levels)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(matching, "_POLISHED", 0)
        assert cost_of(a, b) == pytest.approx(gudhi.bottleneck_distance(a, b, 0), abs=1e-12)


@pytest.mark.slow
@pytest.mark.parametrize("levels", [5, 10**6])
def test_large_diagrams_with_and_without_repeats(levels):
    random = np.random.default_rng(0)
    a, b = diagram(random, 1500, levels), diagram(random, 1300, levels)
    assert cost_of(a, b) == pytest.approx(gudhi.bottleneck_distance(a, b, 0))
    many = diagram(random, 100_000, levels) + np.array([0, 1])
    assert cost_of(many, many + 1 / 64) == pytest.approx(1 / 64)
