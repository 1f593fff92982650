"""The selected interval and the pinned ones: their words, and the chains to light."""

import time
from functools import partial

import numpy as np

from engine import InputError
from engine.base.progress import check_cancelled
from engine.cubical import Grid
from engine.poset import side
from engine.result import FiltrationResult
from explorer.exports.tables import cycles_csv
from explorer.payloads import actions, chains, records
from explorer.views.base import View
from explorer.workspace import pointing
from explorer.workspace.jobs import PATIENCE, Job
from explorer.workspace.scene import Scene

# With more cells, the raw cycle is not held back for the tight one, and has this many seconds to be drawn first.
_QUICKLY_TIGHT, _HEAD_START = 5_000, 0.06


class SelectionView(View):
    sends = records.Selection
    watches = ("scene", "selection", "pinned", "tight")

    def payload(self) -> records.Selection:
        """Show the words at once, then the raw cycles, then the tight ones, each as soon as it is ready."""
        state = self.state
        scene, wanted = state.scene, tuple(i for i in (state.selection, *state.pinned) if i is not None)
        shown, waiting = [chains.in_words(scene, index) for index in wanted], ""
        stages = (("raw", False, "Spelling out the cycle…"), ("tight", True, "Raw cycle shown; tightening…"))
        for name, tight, meanwhile in stages[: 1 + state.tight] if wanted else ():
            slow = tight and len(scene.filtration or ()) > _QUICKLY_TIGHT
            work = partial(self._spell, scene, wanted, tight, _HEAD_START * slow)
            slot = self.later(name, (scene.serial, wanted), work, 0 if slow else PATIENCE / (1 + tight))
            if slot.value is None:
                waiting = slot.error or meanwhile
                break
            shown = slot.value
        if not wanted:
            self.rest()
        selected = shown[0] if state.selection is not None else None
        pinned = shown[len(shown) - len(state.pinned) :]
        return records.Selection(scene.serial, selected, pinned, state.tight, waiting)

    @staticmethod
    def _spell(scene: Scene, wanted: tuple[int, ...], tight: bool, delay: float) -> list[records.Selected]:
        time.sleep(delay)
        check_cancelled()
        return [chains.with_chains(scene, index, tight) for index in wanted]

    def on_select(self, action: actions.Select) -> None:
        if action.serial == self.state.scene.serial:  # else the click was on a diagram that has since changed
            self.state.select(action.index)

    def on_point(self, action: actions.Point) -> None:
        scene, which = self.state.scene, side(action.path)
        result = scene.result
        if action.serial != scene.serial or not isinstance(result, FiltrationResult):
            return

        def find() -> int | None:
            complex_ = result.source.complex
            if action.vertex is None:
                return pointing.hole_at(result, scene.points, which, action.step, np.array(action.at))
            vertex = np.searchsorted(complex_.pixels, action.vertex) if isinstance(complex_, Grid) else action.vertex
            return pointing.component_at(result, which, action.step, int(vertex))

        def done(index: int | None, _: list[str]) -> None:
            if index is not None and self.state.scene is scene:
                self.state.select(index)

        self.state.jobs.drop(self)
        self.state.jobs.add(self, Job(find, done, self.state.complain))

    def on_pin(self, action: actions.Pin) -> None:
        if action.serial == self.state.scene.serial:
            self.state.toggle_pin(action.index)

    def on_tight(self, action: actions.Tight) -> None:
        self.state.tight = action.tight

    def on_cycle(self, action: actions.Cycle) -> None:
        interval, tight = self.state.interval, self.state.tight
        if interval is None:
            raise InputError("Select an interval first.")
        result, indices = interval.result, np.array([interval.index])
        if action.copy:
            self.deliver(lambda: records.Clipboard(cycles_csv(result, indices, tight, "\t")))
        else:
            self.download("cycle.csv", lambda: cycles_csv(result, indices, tight).encode("utf-8-sig"))
