import asyncio
import gc
import threading
import weakref

import numpy as np
import panel
import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

import engine
import explorer
from engine.base import progress
from explorer.workspace import keeping, links, placement, samples
from explorer.workspace.scene import new_scene
from explorer.workspace.state import Snapshot, State
from tests.engine.edits import test_editing
from tests.examples import paper, tangled


class UndoableEdits(test_editing.Edits):
    """The engine's run of edits, made through the app's state, with loading, undoing and redoing mixed in."""

    def __init__(self):
        super().__init__()
        self.state, self.history, self.at = State(new_scene(self.f)), [self.f], 0

    def commit(self, f):
        self.state.change(lambda scene: (scene.changed(f), ""))
        self.record()

    def record(self):
        self.f = self.state.scene.source
        self.history, self.at = [*self.history[: self.at + 1], self.f], self.at + 1

    def travel(self, change):
        self.at += change
        self.f = self.state.scene.source
        assert self.f.to_dict() == self.history[self.at].to_dict()

    @rule(name=st.sampled_from(["paper", "two-cycles"]))
    def load_a_sample(self, name):
        self.state.open(lambda: samples.scene(name))
        self.record()

    @precondition(lambda self: self.at > 0)
    @rule()
    def undo(self):
        self.state.undo()
        self.travel(-1)

    @precondition(lambda self: self.at < len(self.history) - 1)
    @rule()
    def redo(self):
        self.state.redo()
        self.travel(1)


TestUndoableEdits = UndoableEdits.TestCase
TestUndoableEdits.settings = settings(max_examples=25, stateful_step_count=25)


def test_a_stale_result_never_replaces_a_newer_one():
    async def scenario():
        state, release, returned = State(samples.scene("paper")), threading.Event(), threading.Event()
        stale = samples.scene("torus")

        def slow():
            release.wait()
            returned.set()
            return stale

        state.open(slow)
        assert state.progress is not None
        state.open(lambda: samples.scene("two-cycles"))
        release.set()
        while not returned.is_set() or state.progress:
            await asyncio.sleep(0.01)
        await asyncio.sleep(0.05)
        return state

    state = asyncio.run(scenario())
    assert (state.scene.origin.sample, len(state.past)) == ("two-cycles", 1)


def test_edits_queue_behind_slow_ones_and_cancelling_stops_the_work():
    async def scenario():
        state, release, stopped = State(samples.scene("paper")), threading.Event(), threading.Event()

        def add(name):
            return lambda scene: (release.wait() and scene.changed(scene.source.with_simplex([name])), "")

        def endless():
            try:
                while True:
                    progress.report("Spinning")
            finally:
                stopped.set()

        state.change(add("x"))
        state.change(add("y"))
        release.set()
        while state.progress:
            await asyncio.sleep(0.01)
        state.open(endless)
        state.jobs.cancel()
        assert stopped.wait(10) and state.progress is None
        return state

    assert asyncio.run(scenario()).scene.source.complex.names[-2:] == ("x", "y")


def test_the_selection_follows_an_interval_that_moves():
    state = State(samples.scene("paper"))
    state.select(5)
    state.change(lambda scene: (scene.changed(scene.source.with_simplex(["c", "d"], lower=2)), ""))
    assert state.interval.label == "⟨2,2′⟩"
    state.change(lambda scene: (scene.changed(scene.source.without_simplex(["c", "d"])), ""))
    assert state.interval is None


@pytest.mark.parametrize("seed", range(8))
def test_layouts_are_repeatable_and_keep_vertices_apart(seed):
    complex_ = tangled(seed, 5 + 4 * seed, 2, keep=0.25).complex
    points = placement.place(complex_)
    gaps = np.linalg.norm(points[:, None] - points, axis=2) + np.eye(len(points))
    assert np.array_equal(points, placement.place(complex_))
    assert gaps.min() > 0.15


@pytest.mark.parametrize(
    "fragment",
    [
        "sample=../pyproject.toml&v=1",
        "sample=/etc/hostname&v=1",
        "sample=paper",
        "sample=paper&degree=x&v=1",
        "sample=paper&upper=9&v=1",
        "sample=paper&select=0&v=1",
        "sample=paper&field=4&v=1",
        "sample=paper&v=2",
        "data=AAAA&v=1",
        "data=é&v=1",
        f"data={links._packed('sample_data/paper.json')}&v=1",
        f"data={links._packed('0' * 2_000_000)}&v=1",
        f"sample=ring&cut={links._packed([1, 2, 3])}&v=1",
    ],
)
def test_damaged_links_give_a_message_and_read_no_file(fragment):
    with pytest.raises(engine.InputError, match="This link is damaged"):
        links.restore(fragment)


def test_a_link_carries_a_cut_and_refuses_what_is_too_large():
    scene = samples.scene("ring", 3, engine.Bipath.rectangle((0.4, 0.2), (1, 1), 3))
    shot = links.restore(links.fragment(Snapshot(scene, 0, (2, 5), 1)))
    assert (shot.scene.source, shot.scene.result.field, *shot[1:]) == (scene.source, 3, 0, (2, 5), 1)
    with pytest.raises(engine.InputError, match="too large for a link"):
        links.fragment(Snapshot.opening(new_scene(engine.random_filtration(600))))


@pytest.mark.parametrize("record", [b"", b"[]", b'{"version": 1, "sample": "../README.md"}', b'{"version": 1}'])
def test_a_damaged_record_gives_a_message(record):
    with pytest.raises(engine.InputError, match="could not be restored"):
        keeping.restore(record, {})


class TestExplorer:
    def test_it_is_a_viewer_with_the_named_figures(self):
        view = explorer.Explorer(paper())
        root = view.__panel__().get_root()
        assert isinstance(view, panel.viewable.Viewer)
        assert all(root.select_one({"name": name}) for name in ("diagram", "upper-complex", "lower-complex"))

    def test_a_closed_page_is_freed(self):
        surface = explorer.Explorer(paper()).__panel__()
        state = weakref.ref(surface._state)
        root = surface.get_root()
        surface._cleanup(root)
        panel.state._views.pop(root.ref["id"])
        del surface, root
        gc.collect()
        assert state() is None

    def test_reading_setting_and_watching(self):
        view, other, heard = explorer.Explorer(paper(), field=3, degree=0), explorer.Explorer(paper()), []
        view.param.watch(lambda event: heard.append(event.new), "selection")
        view.selection = "<1',0̂>"
        assert (view.selection.label, view.upper_step, view.result.field, other.selection) == (
            "⟨1′,0̂⟩",
            0,
            3,
            None,
        )
        view.selection = view.result[6]
        assert (view.degree, view.upper_step) == (1, 3)
        view.filtration = paper().without_simplex(["b"])
        assert (len(view.result.source), view.selection, view.field) == (11, None, 3)
        assert [interval and interval.label for interval in heard] == ["⟨1′,0̂⟩", "⟨3,3⟩", None]

    @pytest.mark.parametrize("change", [{"field": 4}, {"upper_step": 9}, {"selection": "⟨9,9⟩"}, {"degree": -1}])
    def test_a_bad_value_changes_nothing(self, change):
        view = explorer.Explorer()
        before = view.param.values()
        with pytest.raises(engine.InputError):
            setattr(view, *change.popitem())
        assert view.param.values() == before
