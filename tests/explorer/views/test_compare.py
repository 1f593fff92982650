"""Comparing two data sets in the app."""

import json
import re

import numpy as np
import pytest
from PIL import Image

import engine
from explorer.exports.viewpoint import Viewpoint
from explorer.payloads import overlap as overlap_payloads
from explorer.workspace import comparing, samples
from tests.explorer.visitor import Visitor

BEFORE, AFTER = samples.FOLDER / "before.png", samples.FOLDER / "after.png"
THE_ANSWER = "2 loops are shared, 1 is only in before, and 1 only in after"


def counts(visitor):
    """The counts that the buttons show, by their words."""
    verdicts = visitor["intervals"]["verdicts"]
    numbers = verdicts["numbers"].tolist()
    return {phrase: numbers.count(place) for place, phrase in enumerate(verdicts["phrases"]) if place in numbers}


def with_sample(name):
    visitor = Visitor()
    visitor.send("sample", name=name)
    visitor.send("tab", name="compare")
    return visitor


def with_files(*paths):
    visitor = Visitor()
    visitor.open(*paths)
    visitor.send("tab", name="compare")
    return visitor


def test_the_counts_at_each_level_come_in_rounds(monkeypatch):
    comparison = samples.scene("cell-types").comparison
    whole = overlap_payloads.sweep(comparison, 1)
    part = overlap_payloads.sweep(comparison, 1, seconds=-1, known=2)
    assert part.counts == whole.counts[:3] and part.levels.tolist() == whole.levels.tolist()

    monkeypatch.setattr("explorer.views.compare._ROUND_SECONDS", -1)
    visitor = Visitor()
    visitor.send("sample", name="cell-types")
    visitor.send("tab", name="compare")
    assert visitor["compare"]["overlap"]["sweep"]["counts"] == whole.counts


def test_two_opened_images_are_compared_and_each_pane_shows_its_own():
    visitor = with_files(BEFORE, AFTER)
    assert visitor["shell"]["found"].startswith(THE_ANSWER)
    assert visitor["shell"]["names"] == ["before", "after"]
    assert counts(visitor) == {"shared": 2, "only in before": 1, "only in after": 1}
    assert [path["betti"][step] for path, step in zip(visitor["poset"]["paths"], visitor.state.steps, strict=True)] == [
        3,
        3,
    ]
    for shown, path in ((visitor["cells"], BEFORE), (visitor["cells"]["lower"], AFTER)):
        assert np.corrcoef(shown["picture"]["shades"], np.asarray(Image.open(path)).ravel())[0, 1] > 0.999
    assert len(visitor["compare"]["overlap"]["features"]["lit"]) == 4


def test_two_images_are_one_click_from_two_parameters_and_back():
    visitor = with_files(BEFORE, AFTER)
    (pairing,) = visitor["shell"]["pairings"]
    visitor.send("compare", choices=pairing["choices"])
    assert visitor["shell"]["names"] is None
    assert visitor.state.scene.bifiltration is not None
    (pairing,) = visitor["shell"]["pairings"]
    visitor.send("compare", choices=pairing["choices"])
    assert visitor["shell"]["found"].startswith(THE_ANSWER)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("before-after", {"shared": 2, "only in before": 1, "only in after": 1}),
        ("space-shadow", {"shared": 2, "in space but filled by shadow": 1}),
        ("cell-types", {"shared": 1, "only in tumour": 1, "only in immune": 1, "in tumour but filled by immune": 1}),
    ],
)
def test_the_samples_have_the_features_that_they_were_made_with(name, expected):
    visitor = with_sample(name)
    assert counts(visitor) == expected
    overlap = visitor["compare"]["overlap"]
    at_level = overlap["sweep"]["counts"][overlap["sweep"]["levels"].tolist().index(overlap["level"])]
    assert [count for count in at_level if count] == list(expected.values())
    assert overlap["chance"] == 0


def test_the_second_space_is_drawn_with_its_own_distances():
    from scipy.spatial.distance import pdist

    cells = with_sample("space-shadow")["cells"]
    for points, name in ((cells["points"], "space"), (cells["lower"]["points"], "shadow")):
        true = pdist(np.loadtxt(samples.FOLDER / f"{name}.csv", delimiter=",", skiprows=1))
        drawn = pdist(points.reshape(-1, 3))
        assert drawn / drawn.max() == pytest.approx(true / true.max(), abs=1e-5)


def test_the_groups_of_a_labelled_table_are_offered_and_can_be_chosen(tmp_path):
    stroma = "".join(f"{x},220,stroma\n" for x in range(0, 100, 10))
    (tmp_path / "cells.csv").write_text((samples.FOLDER / "cells.csv").read_text() + stroma)
    visitor = with_files(tmp_path / "cells.csv")
    (pairing,) = visitor["shell"]["pairings"]
    assert pairing["label"] == "Compare by cell_type"
    visitor.send("compare", choices=pairing["choices"])
    assert visitor["shell"]["names"] == ["tumour", "immune"]
    assert counts(visitor)["shared"] == 1
    overlap = visitor["compare"]["overlap"]
    assert overlap["labels"] == ["immune", "stroma", "tumour"]
    visitor.send("compare", choices=overlap["choices"] | {"groups": ["tumour", "stroma"]})
    assert counts(visitor) == {"only in tumour": 3}


def test_an_exported_picture_shows_each_data_set_on_its_own_path():
    images = Viewpoint(samples.scene("before-after"), 200, 3)
    assert np.corrcoef(images.on(1).picture[..., 0].ravel(), np.asarray(Image.open(AFTER)).ravel())[0, 1] > 0.999
    points = Viewpoint(samples.scene("space-shadow"), 200, 3)
    assert [np.linalg.matrix_rank(np.diff(points.on(side).drawn.points, axis=0)) for side in (0, 1)] == [3, 2]


def test_a_selected_feature_tells_its_verdict_and_when_each_data_set_has_it():
    visitor = with_sample("before-after")
    words = []
    for index in visitor["intervals"]["indices"].tolist():
        visitor.send_about("select", index=index)
        words.append(re.sub(r"[\d.]+\d", "N", visitor.selected["verdict"]))
    assert sorted(words) == [
        "This loop is only in after. It appears in after at grey N, to the nearest step.",
        "This loop is only in before. It appears in before at grey N, to the nearest step.",
        *["This loop is shared. It appears in before at grey N, and in after at grey N, to the nearest step."] * 2,
    ]


def test_dragging_the_level_is_one_step_of_undo_and_keeps_the_sliders_at_the_level():
    visitor = with_sample("cell-types")
    for level, rough in ((0, True), (8, True), (12, False)):
        visitor.send("level", level=level, gesture=1, rough=rough)
        assert visitor.state.steps == tuple(path["end"] - 1 for path in visitor["poset"]["paths"])
    expected = engine.compare(samples.FOLDER / "cells.csv", by="cell_type", end=12)
    assert visitor["shell"]["found"] == str(expected)
    assert visitor["shell"]["title"] == samples.index()["cell-types"]["title"]
    visitor.send("undo")
    assert visitor["compare"]["overlap"]["level"] == 26


def test_a_link_and_the_browsers_record_keep_the_level():
    visitor = with_sample("space-shadow")
    visitor.send("level", level=0.3, gesture=1)
    visitor.send("link")
    follower = Visitor()
    follower.send("follow", fragment=visitor.posts[-1]["fragment"])
    assert follower["shell"]["found"] == visitor["shell"]["found"]
    assert "at distance 0.3" in follower["shell"]["found"]

    visitor = with_files(BEFORE, AFTER)
    visitor.send("keep")
    visitor.send("level", level=150, gesture=1)
    returning = Visitor()
    returning.upload(visitor["kept"]["record"].encode())
    returning.send("restore", view={})
    assert returning["shell"]["found"] == f"{THE_ANSWER}, at grey 150 and brighter."


def test_a_saved_comparison_keeps_its_verdicts_and_cannot_be_edited(tmp_path):
    visitor = with_sample("space-shadow")
    (tmp_path / "saved.json").write_bytes(visitor.download("save", suffix=".json"))
    reopened = with_files(tmp_path / "saved.json")
    assert counts(reopened) == counts(visitor)
    assert reopened["cells"]["lower"]["points"] == pytest.approx(visitor["cells"]["lower"]["points"])
    assert "cannot be edited" in reopened["shell"]["locked"]
    reopened.send("level", level=0.3, gesture=1)
    assert "Open their files" in reopened.notice


def test_another_field_keeps_the_comparison():
    visitor = with_sample("cell-types")
    before = counts(visitor)
    visitor.send("field", field=3)
    visitor.send("level", level=27, gesture=1)
    assert (visitor["shell"]["field"], counts(visitor)) == (3, before)


def test_images_of_two_sizes_get_one_message_and_leave_the_work_on_show(tmp_path):
    Image.open(AFTER).resize((80, 50)).save(tmp_path / "small.png")
    visitor = with_files(BEFORE, tmp_path / "small.png")
    assert visitor["notice"]["error"]
    assert "168" in visitor.notice and "80" in visitor.notice
    assert visitor["shell"]["sample"] == "paper"


def test_the_distance_between_two_cuts_uses_one_cut_unless_told_otherwise(tmp_path):
    angles = np.linspace(0, 2 * np.pi, 30, endpoint=False)
    visitor = Visitor()
    for radius in (1, 1.3):
        np.savetxt(tmp_path / "circle.csv", radius * np.c_[np.cos(angles), np.sin(angles)], delimiter=",")
        visitor.open(tmp_path / "circle.csv")
        if radius == 1:
            visitor.send("baseline", pin=True)
    visitor.send("tab", name="compare")
    scene, pinned = visitor.state.scene, visitor.state.baseline
    assert scene.bipath != pinned.bipath
    for same, baseline in ((True, pinned.bifiltration.along(scene.bipath)), (False, pinned.source)):
        distance = visitor["compare"]["distance"]
        assert distance["sameCut"] is same
        expected = engine.bottleneck(engine.decompose(baseline), scene.result, 1)
        assert float(distance["matching"]["distance"].replace("∞", "inf")) == pytest.approx(expected.distance, rel=1e-3)
        visitor.send("recut", same=False)


def test_an_exported_page_has_the_features_of_a_comparison():
    page = with_sample("cell-types").download("export", what="page", suffix=".html", byValue=False).decode()
    data = json.loads(re.search(r'id="bipath-data" type="application/json">(.*?)</script>', page, re.S)[1])
    compare = json.loads(data["examples"][0]["degrees"][1]["compare"])
    assert compare["overlap"]["features"]["cycles"]


def choose(visitor, **changes):
    visitor.send("compare", choices=visitor["compare"]["overlap"]["choices"] | changes)


def as_arrays(folder):
    for path in (BEFORE, AFTER):
        np.save(folder / f"{path.stem}.npy", np.asarray(Image.open(path)))
    return folder / "before.npy", folder / "after.npy"


def test_two_arrays_stay_images_and_keep_their_field_when_a_choice_changes(tmp_path):
    visitor = with_files(*as_arrays(tmp_path))
    visitor.send("field", field=3)
    choose(visitor, tolerance=1)
    assert visitor["shell"]["found"].startswith(THE_ANSWER)
    assert (visitor["compare"]["overlap"]["kind"], visitor["shell"]["field"]) == ("images", 3)


def test_another_kind_drops_the_choices_that_were_made_for_the_first(tmp_path):
    visitor = with_files(*as_arrays(tmp_path))
    choose(visitor, tolerance=1)
    visitor.send("reread", options={"kind": "points"}, refused=False)
    assert visitor["compare"]["overlap"]["kind"] == "clouds", visitor.notice


def test_groups_can_be_compared_after_high_values_came_first():
    visitor = with_files(samples.FOLDER / "cells.csv")
    visitor.send("reread", options={"function": "density", "descending": True}, refused=False)
    visitor.send("compare", choices=visitor["shell"]["pairings"][0]["choices"])
    assert counts(visitor)["shared"] == 1


def test_numbered_groups_can_be_changed(tmp_path):
    text = (samples.FOLDER / "cells.csv").read_text().replace("cell_type", "cluster")
    (tmp_path / "cells.csv").write_text(text.replace("tumour", "1").replace("immune", "2"))
    visitor = with_files(tmp_path / "cells.csv")
    visitor.send("compare", choices=visitor["shell"]["pairings"][0]["choices"])
    choose(visitor, groups=visitor["compare"]["overlap"]["choices"]["groups"][::-1])
    assert visitor["shell"]["names"] == ["cluster 2", "cluster 1"]


def test_a_level_that_is_too_large_names_the_control_that_moved_it():
    points = np.random.default_rng(0).random((2, 60, 2))
    comparison = engine.compare(*points, end=0.05, max_cells=1000, construction="rips", paired=False)
    with pytest.raises(engine.InputError, match="the level in the Compare tab"):
        comparing.at_level(comparison, 2)


def test_a_talk_keeps_a_comparison_of_opened_files_at_its_level(tmp_path):
    visitor = with_files(BEFORE, AFTER)
    visitor.send("level", level=150, gesture=1)
    visitor.send("capture", camera={})
    (tmp_path / "talk.toml").write_bytes(visitor.download("take", suffix=".toml"))
    listener = Visitor()
    listener.open(tmp_path / "talk.toml")
    listener.send("tab", name="lessons")
    assert listener["shell"]["found"] == f"{THE_ANSWER}, at grey 150 and brighter."
