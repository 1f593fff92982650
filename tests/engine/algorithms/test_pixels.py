"""Images and volumes by their critical cells, against the reduction and against GUDHI."""

import gudhi
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.ndimage import gaussian_filter

import engine
from engine.persistence import annotations, flow, gradient
from tests import oracle


def cut(shape, seed, low, high):
    first, second = np.random.default_rng(seed).random((2, *shape))
    first[np.random.default_rng(seed).random(shape) < 0.05] = np.nan
    first.flat[0] = 0
    return engine.from_images(first, second).cut((low, low), (high, high), 3)


def assert_the_reduction_agrees(result):
    assert "raw" not in vars(result.representatives)
    for name in ("degrees", "regions", "spans"):
        assert np.array_equal(getattr(result, name), getattr(result.representatives.raw, name))


@settings(max_examples=40)
@given(
    st.sampled_from([(2, 2), (2, 9), (7, 8), (2, 3, 4), (4, 4, 5)]),
    st.integers(0, 99),
    st.sampled_from([-1, 0.5, 0.8]),
    st.sampled_from([0.85, 0.96, 1]),
    st.sampled_from([None, 0, 1]),
)
def test_the_diagram_without_a_matrix_is_the_reductions(shape, seed, low, high, max_degree):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(gradient, "_FEW_CELLS", 0)
        result = engine.decompose(cut(shape, seed, low, high), 3, max_degree)
    assert_the_reduction_agrees(result)


@pytest.mark.slow
@pytest.mark.parametrize("field", [2, 3])
@pytest.mark.parametrize("seed", range(4))
def test_tunnels_are_glued_alike_among_many_steps_and_on_plateaus(seed, field):
    first, second = gaussian_filter(np.random.default_rng(seed).normal(size=(2, 18, 19, 20)), (0, *[seed / 3] * 3))
    b = engine.from_images(first / first.std(), second / second.std())
    for steps in (1, 70):
        result = engine.decompose(b.cut((0.2, 0.2), (1, 1), steps), field)
        assert {interval.region for interval in result.in_degree(1)} >= set("BLRU")
        assert_the_reduction_agrees(result)


@pytest.mark.slow
@pytest.mark.parametrize("module", [flow, annotations])
def test_a_volume_that_runs_out_of_room_gets_the_same_intervals(module, monkeypatch):
    f = cut((13, 14, 15), 1, 0.6, 0.9)
    expected = engine.decompose(f, 3)
    monkeypatch.setattr(module, "_ROOM", 0)
    result = engine.decompose(f, 3)
    assert ("raw" in vars(result.representatives)) == (module is flow)
    assert result.to_dict(False) == expected.to_dict(False)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [(60, 70), (13, 14, 15)])
def test_each_path_has_gudhis_barcode_and_the_cycles_come_later(shape):
    result = engine.decompose(f := cut(shape, 1, 0.75, 0.97))
    assert "raw" not in vars(result.representatives) and {interval.region for interval in result} >= set("LRUD")
    for side, path in enumerate(("upper", "lower")):
        peer = gudhi.CubicalComplex(vertices=f.complex.on_grid(f.entries[side][0].astype(float), np.inf))
        assert oracle.path_barcode(result, path) == oracle.gudhi_barcode(peer, f.steps[side].end)
    assert engine.verify(result)
