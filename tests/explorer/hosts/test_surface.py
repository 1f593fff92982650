import asyncio
import json
import threading

import pytest
from bokeh.document import Document

from explorer.hosts.surface import Surface
from explorer.payloads import scenes
from explorer.workspace import samples, scene
from explorer.workspace.state import Snapshot, State


def test_progress_shows_while_a_large_scenes_payloads_are_made_and_they_arrive_together(monkeypatch):
    state, go, cells = State(samples.scene("paper")), threading.Event(), scenes.cells
    surface = Surface(state, "page")
    surface.get_root(Document())
    before = surface.shell, surface.cells, surface.intervals
    monkeypatch.setattr(scene, "_LARGE", 0)
    monkeypatch.setattr(scenes, "cells", lambda *given: go.wait(10) and cells(*given))

    async def scenario():
        state.show(Snapshot.opening(samples.scene("torus")))
        assert (surface.shell, surface.cells, surface.intervals) == before and "Working" in surface.busy
        go.set()
        while surface.shell == before[0]:
            await asyncio.sleep(0.01)

    asyncio.run(asyncio.wait_for(scenario(), 20))
    assert {json.loads(own)["serial"] for own in (surface.shell, surface.cells, surface.intervals)} == {
        state.scene.serial
    }


@pytest.mark.parametrize("large", [0, 10**6])
def test_a_scene_that_cannot_be_shown_does_not_stay_behind_the_one_on_show(monkeypatch, large):
    state, cells = State(first := samples.scene("paper")), scenes.cells
    surface = Surface(state, "page")
    surface.get_root(Document())
    before = surface.shell
    monkeypatch.setattr(scene, "_LARGE", large)
    monkeypatch.setattr(scenes, "cells", lambda own: cells(own) if own is first else 1 / 0)
    state.show(Snapshot.opening(samples.scene("torus")))
    assert (state.scene, state.past, surface.shell) == (first, [], before) and "nothing was changed" in surface.notice
