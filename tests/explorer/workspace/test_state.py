import asyncio
import json
import threading

import numpy as np
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import precondition, rule

from engine.base import progress
from engine.formats.files import File
from explorer.workspace import keeping, links, samples
from explorer.workspace.scene import Origin, new_scene, opened
from explorer.workspace.state import Snapshot, State
from tests.engine.edits import test_editing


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


def test_a_hollow_ball_opens_on_its_void_and_a_reload_keeps_the_window(tmp_path):
    radii = np.linalg.norm(np.indices((15, 15, 15)) - 7, axis=0)
    np.save(tmp_path / "a.npy", abs(radii - 5) + np.random.default_rng(0).normal(0, 0.2, radii.shape))
    scene = opened(Origin((File.at(tmp_path / "a.npy"),)), suggest=True)
    assert scene.degree == 2 and scene.found.startswith("1 void stands out")
    view = {"bipath": links.bipath_to_list(scene.bipath), "window": scene.window}
    assert keeping.restore(json.dumps(keeping.record(scene)).encode(), view).scene.window == scene.window


def test_a_suggestion_opens_where_its_features_stand_alone(tmp_path):
    y, x = np.mgrid[:120, :120]
    rings = sum(np.exp(-((np.hypot(x - a, y - a) - 13) ** 2) / 12) for a in (20, 60, 100))
    np.save(tmp_path / "a.npy", np.random.default_rng(0).normal(0, 0.2, x.shape) - rings)
    shot = Snapshot.opening(opened(Origin((File.at(tmp_path / "a.npy"),)), suggest=True))
    upper, lower = (shot.scene.result.betti_numbers(path, 1) for path in ("upper", "lower"))
    assert upper[shot.steps[0]] == lower[shot.steps[1]] == 3
