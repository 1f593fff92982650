"""The bipath, the two sliders and the two complexes. Each cell is sent once, with its two steps."""

from collections.abc import Sequence

import numpy as np

from engine import BipathFiltration, BipathModule
from engine.base.arrays import Array
from engine.base.errors import whole_number
from engine.cells import CellComplex, Chain
from engine.poset import PATHS
from engine.result import FiltrationResult
from explorer.views.base import WHOLE, Outlet, Payload, View
from explorer.workspace import words
from explorer.workspace.scene import MAX_EDITED_CELLS, Scene
from explorer.workspace.state import State

# Of the edges, triangles and tetrahedra, at most this many are sent. Cycles are sent apart, and whole.
_MOST_CELLS = (np.inf, 250_000, 150_000, 20_000)
_MOST_SHOWN_ENTRIES = 20_000
_MOST_PICKED = 500


def poset_payload(scene: Scene, degree: int) -> Payload:
    def array(items: Sequence[object] | None) -> Array | None:
        return None if items is None else np.array(items, float)

    return {
        "serial": scene.serial,
        "paths": [
            {
                "end": steps.end,
                "values": array(steps.values),
                "grades": array(steps.grades),
                "names": steps.names,
                "betti": scene.result.betti_numbers(steps.path, degree),
            }
            for steps in scene.source.steps
        ],
    }


def cells_payload(scene: Scene) -> Payload:
    common = {"serial": scene.serial, "lineage": scene.lineage}
    source = scene.source
    if isinstance(source, BipathModule):
        small = sum(matrix.size for maps in source.maps for matrix in maps) <= _MOST_SHOWN_ENTRIES
        maps = [[matrix.tolist() for matrix in own] for own in source.maps] if small else None
        return common | {"module": {"field": source.field, "dims": source.dims, "maps": maps}, "layers": []}
    complex_, frame = source.complex, scene.frame
    layers = []
    for dim, rows in enumerate(complex_.cells[: 1 if complex_.cubical else 4]):
        stride = max(1, int(np.ceil(len(rows) / _MOST_CELLS[dim])))
        entries = [own[dim][::stride] for own in source.entries]
        layers.append({"rows": rows[::stride] if dim else None, "entries": entries, "stride": stride})
    picture = complex_.picture
    return common | {
        "count": len(source),
        "points": scene.points,
        "axes": scene.points.shape[1],
        "bounds": [frame.min(axis=0).tolist(), frame.max(axis=0).tolist()] if len(frame) else None,
        "names": None if complex_.cubical or complex_.counts[0] > MAX_EDITED_CELLS else list(map(str, complex_.names)),
        "layers": layers,
        "picture": None if picture is None else {"height": len(picture), "width": picture.shape[1], "rgb": picture},
    }


def chain_payload(complex_: CellComplex, chain: Chain | None, p: int) -> Payload | None:
    """A chain by the vertices of its cells, so that it is exact however the complex is thinned."""
    if chain is None or not len(chain.cells):
        return None
    rows = complex_.cells[chain.dim][chain.cells]
    signed = np.where(2 * chain.coefficients > p, chain.coefficients - p, chain.coefficients)
    return {"dim": chain.dim, "width": rows.shape[1], "rows": rows, "coefficients": signed}


class PosetView(View):
    channel = "poset"
    watches = ("scene", "degree")

    def payload(self) -> Payload:
        return poset_payload(self.state.scene, self.state.degree)


class StepsView(View):
    channel = "steps"
    watches = ("steps",)

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._from_here, self._sent = False, 0

    def payload(self) -> Payload | None:
        if self._from_here:  # an echo would arrive late, and drag the slider back
            return None
        self._sent += 1
        return {"at": self.state.steps, "sent": self._sent}

    def on_steps(self, at: list[int], lineage: int) -> None:
        scene, self._from_here = self.state.scene, True
        try:
            if lineage == scene.lineage:
                self.state.go(*(min(step, own.end) for step, own in zip(at, scene.source.steps, strict=True)))
        finally:
            self._from_here = False


class CellsView(View):
    channel = "cells"
    watches = ("scene",)

    def payload(self) -> Payload:
        return cells_payload(self.state.scene)


class InspectionView(View):
    """The picked simplices, and the intervals that one of them creates or kills."""

    channel = "inspection"
    watches = ("scene",)
    modes = (*WHOLE, "complexes")

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._picked: list[tuple[int, int]] = []  # cells of `_scene`
        self._scene = state.scene

    def on_inspect(self, serial: int, cells: list[list[int]]) -> None:
        self._scene = self.state.scene_numbered(serial)
        counts = () if self._scene.filtration is None else self._scene.filtration.complex.counts
        self._picked = [(dim, whole_number(at, "A cell", 0, counts[dim] - 1)) for dim, at in cells[:_MOST_PICKED]]
        self.outlet.refresh(self)

    def _carry_over(self, scene: Scene) -> None:
        """Find the picked cells again after an edit: by their vertices, or by their places if renamed."""
        old, new = self._scene.filtration, scene.filtration
        if old is None or new is None or scene.lineage != self._scene.lineage:
            self._picked = []
        else:
            renamed = old.complex.counts == new.complex.counts and new.bipath is None
            found = (new.complex.find(old.complex.vertices(*cell)) or (renamed and cell) for cell in self._picked)
            self._picked = [cell for cell in found if isinstance(cell, tuple)]
        self._scene = scene

    def payload(self) -> Payload:
        scene, f = self.state.scene, self.state.scene.filtration
        self._carry_over(scene)
        if f is None or not self._picked:
            return {"cells": []}
        cells = [
            {
                "cell": cell,
                "text": words.cell_words(f.complex, f.complex.vertices(*cell)),
                "vertices": f.complex.cells[cell[0]][cell[1]].tolist(),
                "steps": [entries[cell[0]][cell[1]] for entries in f.entries],
            }
            for cell in self._picked
        ]
        events = self._events(f, self._picked[0]) if len(cells) == 1 else None
        return {"serial": scene.serial, "cells": cells, "events": events}

    def _events(self, f: BipathFiltration, cell: tuple[int, int]) -> list[Payload]:
        result = self.state.scene.result
        assert isinstance(result, FiltrationResult)
        among = {cell[0]: np.array([cell[1]])}
        if f.complex.cubical:  # a click on an image hits a pixel, which stands for the cells around it
            among = {d: np.flatnonzero((rows == cell[1]).any(axis=1)) for d, rows in enumerate(f.complex.cells)}
        return [
            {"path": path, "verb": verb, "index": index, "label": result[index].label, "degree": dim - kills}
            for side, path in enumerate(PATHS)
            for dim, cells in among.items()
            for kills, verb in enumerate(("creates", "kills"))
            for index in np.flatnonzero(
                (result.degrees == dim - kills) & np.isin(result.events[:, side, kills], cells)
            ).tolist()
        ]
