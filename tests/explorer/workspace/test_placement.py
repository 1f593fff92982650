import numpy as np
import pytest

from explorer.workspace import placement
from tests.examples import tangled


@pytest.mark.parametrize("seed", range(8))
def test_layouts_are_repeatable_and_keep_vertices_apart(seed):
    complex_ = tangled(seed, 5 + 4 * seed, 2, keep=0.25).complex
    points = placement.place(complex_)
    gaps = np.linalg.norm(points[:, None] - points, axis=2) + np.eye(len(points))
    assert np.array_equal(points, placement.place(complex_))
    assert gaps.min() > 0.15
