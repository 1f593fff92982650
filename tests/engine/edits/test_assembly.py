import numpy as np
import pytest

import engine
from tests.examples import cells, paper


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        (([[[0]], [[0, 5]]], [[0], [1]], [[0], [1]]), r"needs its face \{5\}"),
        (([[[0], [0]]], [[0, 0]], [[0, 0]]), "listed twice"),
        (([[[0], [1]], [[0, 1], [1, 0]]], [[0, 0], [1, 1]], [[0, 0], [1, 1]]), "listed twice"),
        (([[[0]]], [[-1]], [[1]]), "out of range"),
        (([[[0]]], [[0.5]], [[1]]), "whole numbers"),
        (([[[0]]], [[1, 1]], [[1]]), r"upper\[0\] must have shape"),
    ],
)
def test_bad_arrays(arrays, message):
    with pytest.raises(engine.InputError, match=message):
        engine.BipathFiltration.from_arrays(*arrays)


def test_arrays_take_any_ids_and_are_copied():
    edges, upper = np.array([[2**40, -7]]), np.array([3], np.int32)
    f = engine.BipathFiltration.from_arrays([[[2**40], [-7]], edges], [[0, 0], upper], [[0, 0], [1]])
    edges[0, 0] = upper[0] = 1
    assert (f.upper_steps, f.lower_steps, cells(f)[frozenset([-7, 2**40])]) == (3, 1, (3, 1))


@pytest.mark.parametrize("field", [1, 4, 2.5, "2", True])
def test_a_field_that_is_not_prime(field):
    with pytest.raises(engine.InputError, match="field"):
        engine.decompose(paper(), field)
