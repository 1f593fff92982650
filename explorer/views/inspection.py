"""The card about the picked simplices."""

import numpy as np

from engine import Result
from engine.base.errors import whole_number
from engine.cubical import Grid
from engine.poset import PATHS
from engine.result import FiltrationResult
from explorer.payloads import actions, chains, records
from explorer.views.base import WHOLE, Outlet, View
from explorer.workspace import words
from explorer.workspace.scene import Scene
from explorer.workspace.state import State

_MOST_PICKED = 500


class InspectionView(View):
    """The picked simplices, and the intervals that one of them creates or kills."""

    sends = records.Inspection
    watches = ("scene",)
    modes = (*WHOLE, "complexes")

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._picked: list[tuple[int, int]] = []  # cells of `_scene`
        self._scene = state.scene

    def on_inspect(self, action: actions.Inspect) -> None:
        self._scene = self.state.scene_numbered(action.serial)
        f, cells = self._scene.filtration, action.cells[:_MOST_PICKED]
        if f is not None and isinstance(f.complex, Grid):
            cells = [(0, int(np.searchsorted(f.complex.pixels, at))) for _, at in cells]
        counts = () if f is None else f.complex.counts
        self._picked = [(dim, whole_number(at, "A cell", 0, counts[dim] - 1)) for dim, at in cells]
        self.outlet.refresh(self)

    def _carry_over(self, scene: Scene) -> None:
        """Find the picked cells again after an edit: by their vertices, or by their places if renamed."""
        old, new = self._scene.filtration, scene.filtration
        if old is None or new is None or scene.lineage != self._scene.lineage:
            self._picked = []
        elif new.complex.cubical:
            self._picked = self._picked if new.complex is old.complex else []
        else:
            renamed = old.complex.counts == new.complex.counts and new.bipath is None
            found = (new.complex.find(old.complex.vertices(*cell)) or (renamed and cell) for cell in self._picked)
            self._picked = [cell for cell in found if isinstance(cell, tuple)]
        self._scene = scene

    def payload(self) -> records.Inspection:
        scene, f = self.state.scene, self.state.scene.filtration
        self._carry_over(scene)
        if f is None or not self._picked:
            return records.Inspection(scene.serial, [])
        cells = [
            records.Picked(
                cell,
                words.cell_words(f.complex, f.complex.vertices(*cell)),
                chains.corners(f.complex, cell[0], np.array(cell[1])).tolist(),
                [entries[cell[0]][cell[1]] for entries in f.entries],
            )
            for cell in self._picked
        ]
        cell = self._picked[0]
        if len(cells) > 1:
            return records.Inspection(scene.serial, cells)
        events = self.later("events", (scene.serial, cell), lambda: self._events(scene.result, cell))
        return records.Inspection(scene.serial, cells, events.value)

    @staticmethod
    def _events(result: Result, cell: tuple[int, int]) -> list[records.Effect]:
        assert isinstance(result, FiltrationResult)
        f = result.source
        among = {cell[0]: np.array([cell[1]])}
        if f.complex.cubical:  # a click on an image hits a pixel, which stands for the cells around it
            among = {d: np.flatnonzero((rows == cell[1]).any(axis=1)) for d, rows in enumerate(f.complex.cells)}
        return [
            records.Effect(path, verb, index, result[index].label, dim - kills)
            for side, path in enumerate(PATHS)
            for dim, cells in among.items()
            for kills, verb in enumerate(("creates", "kills"))
            for index in np.flatnonzero(
                (result.degrees == dim - kills) & np.isin(result.events[:, side, kills], cells)
            ).tolist()
        ]
