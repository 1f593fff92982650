import pickle

import numpy as np
import pytest
from scipy.spatial.distance import pdist

import engine
from explorer.workspace import samples
from explorer.workspace.seams import unfold
from explorer.workspace.state import Snapshot

GLUED = {"projective-plane": (1, 3 * 3**0.5 / 2 * 1.1**2), "flat-torus": (2, 12.6), "klein-bottle": (2, 12.6)}


@pytest.mark.parametrize("name", GLUED)
def test_the_triangles_tile_the_polygon_and_its_sides_pair_up(name):
    scene, (pairs, area) = samples.scene(name), GLUED[name]
    drawn = unfold(scene.source, scene.points)
    (ux, uy), (vx, vy) = np.diff(drawn.points[drawn.rows[2]], axis=1).transpose(1, 2, 0)
    assert abs(ux * vy - uy * vx).sum() / 2 == pytest.approx(area, rel=1e-3)
    assert [seam.arrows for seam in drawn.seams] == sorted(2 * list(range(1, pairs + 1)))
    for one, other in zip(drawn.seams[::2], drawn.seams[1::2], strict=True):
        assert len(one.places) == 4 and (drawn.cells[0][one.places] == drawn.cells[0][other.places]).all()


@pytest.mark.parametrize("name", ["klein-bottle", "terrain", "ring"])
def test_how_a_filtration_is_drawn_is_saved_and_pickled(name):
    f = samples.load_sample(name)
    assert (
        any(f.drawing) and engine.from_dict(f.to_dict()).drawing == pickle.loads(pickle.dumps(f)).drawing == f.drawing
    )


def test_copies_follow_their_vertex_through_edits():
    f = samples.load_sample("projective-plane").with_vertex_renamed("d", "z").without_simplex(["e"])
    assert sorted(vertex for vertex, _ in f.drawing.copies) == ["f", "z"]
    assert engine.from_dict(f.to_dict()) == f


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"simplices": [{"vertices": [1], "upper": 0, "lower": 0, "copies": [[0, 1]]}]}, "Simplex 1: .* needs a"),
        ({"simplices": [{"vertices": [1], "upper": 0, "lower": 0, "position": [0, 0], "copies": [1]}]}, "copies"),
        ({"backdrop": {"picture": "", "box": [0, 0, 0, 1]}}, "left, bottom"),
        ({"backdrop": {"picture": "", "box": [0, 0, 1, 1], "colour": "red;"}}, "colour"),
        ({"backdrop": {"picture": 7, "box": [0, 0, 1, 1]}}, "PNG"),
        ({"parameters": "xyz"}, "label"),
    ],
)
def test_a_bad_drawing_is_refused(change, said):
    with pytest.raises(engine.InputError, match=said):
        engine.from_dict(samples.load_sample("paper").to_dict() | change)


def test_a_graphs_vertices_leave_room_for_their_names():
    points = samples.scene("karate").frame
    assert pdist(points).min() > 20 / 250 * np.ptp(points[:, 1])


@pytest.mark.slow
@pytest.mark.parametrize("name", samples.index())
def test_each_sample_opens_where_something_lives_on_both_paths(name):
    scene, degree, steps, *_ = Snapshot.opening(samples.scene(name))
    assert all(scene.result.betti_numbers(path, degree)[at] for path, at in zip(("upper", "lower"), steps, strict=True))
