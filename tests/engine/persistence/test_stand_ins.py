"""Small input never reaches a kernel that has a stand-in, so the two must agree to the last entry and type."""

import numpy as np
import pytest

from engine.base import kernels, lookup
from engine.cells import CellComplex
from engine.persistence import boundaries

STAND_INS = {
    lookup.find_faces: lookup._faces_by_dictionary,
    boundaries.filtration_order: boundaries._order_by_numpy,
    boundaries.boundary_columns: boundaries._columns_by_numpy,
    boundaries.coboundary_columns: boundaries._mirrored_by_numpy,
}


def agreed(kernel, *arguments):
    with kernels.eagerly():
        compiled = kernel(*arguments)
    other = STAND_INS[kernel](*arguments)
    for a, b in zip(compiled, other, strict=True):
        np.testing.assert_array_equal(a, b, strict=True)
    return compiled


@pytest.mark.parametrize("seed", range(12))
def test_each_stand_in_gives_what_its_kernel_does(seed):
    random, p = np.random.default_rng(seed), (2, 3, 7)[seed % 3]
    tops = np.array([random.choice(20, 4, replace=False) for _ in range(1 + 15 * seed)])
    complex_ = CellComplex.generated(range(20), [tops], None)
    rank = np.empty(0, np.int32)
    for dim, faces in enumerate(complex_.faces):
        entries = random.integers(0, 1 + seed % 4, len(faces)).astype(np.int32)
        order, rank = agreed(boundaries.filtration_order, entries, 5, faces, below := rank)
        if not dim:
            continue
        height = len(below) * 2 // 3
        row_of = np.where(below < height, below, -1)
        agreed(boundaries.boundary_columns, faces, order[: seed % 4 * len(order) // 3], row_of, p)
        agreed(boundaries.coboundary_columns, faces, rank, row_of, height, p)
        if dim > 1:
            known = complex_.cells[dim - 1][seed % 2 :]
            agreed(lookup.find_faces, *lookup.index_rows(known, 20)[:2], known, complex_.cells[dim])
