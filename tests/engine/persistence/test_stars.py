"""Every shape of star, against the homology of its link."""

import gudhi
import pytest

from engine.persistence.stars import Shapes


@pytest.mark.slow
@pytest.mark.parametrize("ndim", [2, 3])
def test_a_star_keeps_one_critical_cell_for_each_class_of_its_link(ndim):
    shapes = Shapes(ndim)
    assert len(shapes.stars) == {2: 47, 3: 15_935}[ndim]
    for star, critical in zip(shapes.stars[1:].tolist(), shapes.critical[1:].tolist(), strict=True):
        link = gudhi.SimplexTree()
        for cell, moves in enumerate(shapes.cells):
            if star >> cell & 1:
                link.insert(moves)
        link.compute_persistence(persistence_dim_max=True)
        betti = [*link.betti_numbers(), 0, 0][:ndim]
        betti[0] -= 1
        assert [sum(critical >> cell & 1 for cell in shapes.of_dimension(q + 1)) for q in range(ndim)] == betti
