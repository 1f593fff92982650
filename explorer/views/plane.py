"""The parameter plane of a bifiltration: its shading, the bipath that is dragged on it, and a suggested one."""

import math
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from engine import Bifiltration, Bipath, InputError
from engine.poset import Point
from engine.survey.shading import Shading
from explorer.payloads import actions, records
from explorer.views.base import WHOLE, Outlet, View
from explorer.workspace.scene import Scene, cut_of
from explorer.workspace.state import State

_FIRST_SECONDS, _LATER_SECONDS = 0.12, 0.5  # of shading, between two payloads


class _Shaded(NamedTuple):
    bifiltration: Bifiltration
    frame: tuple[Point, Point]
    degree: int
    field: int


def _refined(key: _Shaded, shading: Shading | None, blank: bool) -> tuple[Shading | None, records.Shades]:
    """One more round of shading. A plane that is still `blank` may get a sketch first."""
    sketch = key.bifiltration.sketch(*key[1:]) if blank else None
    own = sketch or shading or key.bifiltration.shading(*key[1:])
    own.refine(_LATER_SECONDS if shading else _FIRST_SECONDS)
    shades = own.xs, own.ys, own.betti.copy(), own.prominence.copy()
    return None if sketch else own, records.Shades(*shades, own.is_complete and not sketch, bool(sketch))


def _cut_from(scene: Scene) -> Bifiltration:
    if scene.bifiltration is None:
        raise InputError("This is no longer a cut of a bifiltration. Undo the edits, or open it again.")
    return scene.bifiltration


class PlaneView(View):
    sends = records.Plane
    watches = ("scene", "degree")
    modes = WHOLE
    in_tab = True

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._looked: tuple[Bifiltration, tuple[Point, Point]] | None = None
        self._key: _Shaded | None = None
        self._shading: Shading | None = None
        self._shades: records.Shades | None = None
        self._round = 0

    def payload(self) -> records.Plane:
        scene, degree = self.state.scene, self.state.degree
        b, error = scene.bifiltration, ""
        if b is None:
            self._looked = self._key = self._shading = self._shades = None
            return records.Plane()
        if self._looked is not None and self._looked[0] is b:
            error = self._shade(b, self._looked[1], degree, scene.result.field)
        else:
            self._shades = None
        labels = tuple(axis.label for axis in b.axes)
        return records.Plane(scene.lineage, scene.window or b.window, labels, degree, self._shades, error)

    def _shade(self, b: Bifiltration, frame: tuple[Point, Point], degree: int, field: int) -> str:
        """Take the last round of shading if it is done, and start the next. Return any complaint."""
        if (key := _Shaded(b, frame, degree, field)) != self._key:
            moved = self._key is not None and self._key._replace(frame=frame) == key
            self._key, self._shading, self._shades, self._round = key, None, self._shades if moved else None, 0
        while self._shading is None or not (self._shades and self._shades.complete):
            refined = partial(_refined, key, self._shading, self._shades is None)
            slot = self.later("shading", (key, self._round), refined, 0)
            if slot.value is None:
                return slot.error
            (self._shading, self._shades), self._round = slot.value, self._round + 1
        return ""

    def on_look(self, action: actions.Look) -> None:
        b = self.state.scene.bifiltration
        if b is not None and action.lineage == self.state.scene.lineage:
            sizes = [(last - first) * sign for first, last, sign in zip(*action.frame, b.signs, strict=True)]
            if not all(0 < size < math.inf for size in sizes):
                raise InputError("That part of the plane is empty. Double-click the plane to see it whole.")
            self._looked = b, action.frame
            self.outlet.refresh(self)

    def on_cut(self, action: actions.Cut) -> None:
        route = Bipath(*action.bipath)
        self.state.change(
            lambda scene: (scene.changed(cut_of(_cut_from(scene), route, action.rough)), ""),
            gesture=("cut", action.gesture),
        )

    def on_suggest(self, _: actions.Suggest) -> None:
        degree = self.state.degree

        def work(scene: Scene) -> tuple[Scene, str]:
            bipath, window, sentence, _ = (b := _cut_from(scene)).suggestion(degree)
            return replace(scene.changed(cut_of(b, bipath)), window=window, found=sentence), sentence

        self.state.change(work, move=None)
