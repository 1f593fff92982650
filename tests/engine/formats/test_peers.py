"""The files of RIVET and Bipathposets."""

import numpy as np
import pytest
from scipy.spatial.distance import cdist

import engine
from tests.examples import cells, labels


def test_rivets_default_function_is_the_ball_density(example):
    assert cells(example("rivet_bifil_function.txt")) == cells(example("rivet_bifil_function_expected.txt"))
    assert example("rivet_numthreads.txt").bifiltration.complex.counts[0] == 40


def test_rivets_axes(example):
    assert example("rivet_spaced_reverse.txt").bifiltration.axes[0] == ("birth", True)
    assert example("rivet_degree_label.txt").bifiltration.axes[0] == ("degree", True)


def test_rivets_grades(example):
    assert cells(example("rivet_brackets.txt"))[frozenset([0, 1])] == (1, 1)
    assert cells(example("rivet_minus_inf.txt", start=(-9, 0), end=(1, 1), steps=1))[frozenset([0])] == (0, 0)
    with pytest.raises(engine.InputError, match="needs its face"):
        example("rivet_missing_face.txt")
    f = example("rivet_missing_face.txt", repair=True)
    assert f.complex.counts == (4, 5, 2) and [cells(f)[frozenset([v])] for v in (1, 3)] == [(0, 0), (4, 4)]


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("rivet_metric_with_function.txt", "--datatype metric_fn"),
        ("rivet_points_fn_no_flags.csv", "--datatype points_fn"),
        ("triangle.scc", "scc2020"),
    ],
)
def test_a_missing_flag_or_a_foreign_format_is_named(example, name, message):
    with pytest.raises(engine.InputError, match=message):
        example(name)


POINTS = np.random.default_rng(4).random((15, 2))
D = cdist(POINTS, POINTS)
TYPICAL = np.sort(D[np.triu_indices(15, 1)])[20]  # the 20th percentile of 105 distances


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("gaussian[0.3]", np.exp(-(D**2) / 0.18).sum(axis=1) / np.exp(-(D**2) / 0.18).sum()),
        ("gaussian[]", np.exp(-((D / TYPICAL) ** 2) / 2).sum(axis=1) / np.exp(-((D / TYPICAL) ** 2) / 2).sum()),
        ("eccentricity[]", D.mean(axis=1)),
        ("eccentricity[3]", (D**3).mean(axis=1) ** (1 / 3)),
    ],
)
def test_gaussian_and_eccentricity(load, name, expected):
    b = load(f"--function {name}\n" + "\n".join(f"{x} {y}" for x, y in POINTS)).bifiltration
    assert b.axes[0].reversed and b.grades[0].points[:, 0] == pytest.approx(expected)


def test_an_estimate_can_descend():
    f = engine.from_points(POINTS, "density", descending=True).cut()
    assert cells(f) == cells(engine.from_points(POINTS, np.sort(D)[:, 3], descending=True).cut())


def test_bipathposets_in_two_steps(example, load):
    f = example("bipathposets_two_step.jl")
    assert (f.upper_steps, labels(engine.decompose(f), 0)) == (1, ["B", "⟨1′,0̂⟩"])
    script = """using Bipathposets
    second = [[[1], 1], [[2], 1], [[1, 2], 3],]  # the lower
    first = [[[1], 1], [[2], 1], [[1, 2], 2]];
    FSCb = [second, 3]; FSCa = [first, 3]
    bipath = Bipathposets.bipathpersistence(FSCa, FSCb)
    Bipathposets.plotintlist(bipath, 0)"""
    assert load(script) == f
