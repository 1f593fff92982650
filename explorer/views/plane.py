"""The parameter plane of a bifiltration: its shading, the bipath that is dragged on it, and a suggested one."""

import math
from functools import partial
from typing import NamedTuple

from engine import Bifiltration, Bipath, InputError
from engine.for_app import Point, Shading
from explorer.payloads import actions, records
from explorer.views.base import WHOLE, Outlet, View
from explorer.workspace import prepared
from explorer.workspace.scene import Scene, cut_of, extended, showing_features
from explorer.workspace.state import State

_FIRST_SECONDS, _LATER_SECONDS = 0.12, 0.5  # of shading, between two payloads


class _Request(NamedTuple):
    """What is to be shaded."""

    bifiltration: Bifiltration
    frame: tuple[Point, Point]
    degree: int
    field: int
    sample: str | None

    @classmethod
    def of(cls, scene: Scene, frame: tuple[Point, Point], degree: int) -> "_Request":
        return cls(_cut_from(scene), frame, degree, scene.result.field, scene.sample)

    @property
    def key(self) -> str:
        """Under this a static site may have the shades of a sample."""
        corners = [float(value) + 0.0 for corner in self.frame for value in corner]  # the page sends -0.0 as 0
        return prepared.key_of("shades", self.sample, corners, self.degree, self.field)


def _refined(request: _Request, shading: Shading | None, is_blank: bool) -> tuple[Shading | None, records.Shades]:
    """One more round of shading, and the shades so far. A blank plane may get a sketch first, which is not kept."""
    bifiltration, frame, degree, field, _sample = request
    sketch = bifiltration.sketch(frame, degree, field) if is_blank else None
    current = sketch or shading or bifiltration.shading(frame, degree, field)
    current.refine(_LATER_SECONDS if shading else _FIRST_SECONDS)
    shades = records.Shades(
        current.xs,
        current.ys,
        current.betti.copy(),
        current.prominence.copy(),
        complete=current.is_complete and sketch is None,
        sketched=sketch is not None,
    )
    return None if sketch else current, shades


def _cut_from(scene: Scene) -> Bifiltration:
    if scene.bifiltration is None:
        raise InputError("This is no longer a cut of a bifiltration. Undo the edits, or open it again.")
    return scene.bifiltration


def _window(scene: Scene) -> tuple[Point, Point]:
    return scene.window or _cut_from(scene).window


def prepare_shades(scene: Scene, degree: int) -> None:
    """For a static site, shade a sample's plane as the tab first shows it."""
    request = _Request.of(scene, _window(scene), degree)

    def complete_shades() -> records.Shades:
        shading, shades = _refined(request, None, is_blank=False)
        while not shades.complete:
            shading, shades = _refined(request, shading, is_blank=False)
        return shades

    prepared.recall(request.key, complete_shades)


class PlaneView(View):
    sends = records.Plane
    watches = ("scene", "degree")
    modes = WHOLE
    in_tab = True

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._looked_at: Bifiltration | None = None
        self._frame: tuple[Point, Point] | None = None  # the part of its plane that the page shows
        self._request: _Request | None = None
        self._shading: Shading | None = None
        self._shades: records.Shades | None = None
        self._round = 0

    def payload(self) -> records.Plane:
        scene, degree = self.state.scene, self.state.degree
        bifiltration = scene.bifiltration
        if bifiltration is None:
            self._looked_at = self._request = self._shading = self._shades = None
            return records.Plane()
        error = ""
        if self._looked_at is bifiltration and self._frame is not None:
            error = self._shade(_Request.of(scene, self._frame, degree))
        else:
            self._shades = None
        return records.Plane(scene.lineage, _window(scene), bifiltration.parameters, degree, self._shades, error)

    def _shade(self, request: _Request) -> str:
        """Take the last round of shading if it is done, and start the next. Return any complaint."""
        if request != self._request:
            self._start_afresh(request)
        if ready_made := prepared.find(request.key, None):
            self._shades = ready_made
            return ""
        while self._shading is None or not (self._shades and self._shades.complete):
            refined = partial(_refined, request, self._shading, is_blank=self._shades is None)
            slot = self.later("shading", (request, self._round), refined, patience=0)
            if slot.value is None:
                return slot.error
            self._shading, self._shades = slot.value
            self._round += 1
        return ""

    def _start_afresh(self, request: _Request) -> None:
        """After a zoom, the old shades stay on show until the first new ones come."""
        is_zoom = self._request is not None and self._request._replace(frame=request.frame) == request
        if not is_zoom:
            self._shades = None
        self._request, self._shading, self._round = request, None, 0

    def on_look(self, action: actions.Look) -> None:
        scene = self.state.scene
        if scene.bifiltration is None or action.lineage != scene.lineage:
            return
        for first, last, sign in zip(*action.frame, scene.bifiltration.signs, strict=True):
            if not 0 < (last - first) * sign < math.inf:
                raise InputError("That part of the plane is empty. Double-click the plane to see it whole.")
        self._looked_at, self._frame = scene.bifiltration, action.frame
        self.outlet.refresh(self)

    def on_cut(self, action: actions.Cut) -> None:
        bipath = Bipath(*action.bipath)

        def work(scene: Scene) -> tuple[Scene, str]:
            return scene.changed(cut_of(_cut_from(scene), bipath, action.rough)), ""

        self.state.change(work, gesture=("cut", action.gesture))

    def on_suggest(self, _: actions.Suggest) -> None:
        degree = self.state.degree

        def work(scene: Scene) -> tuple[Scene, str]:
            bifiltration = _cut_from(scene)
            suggestion = bifiltration.suggestion(degree)
            scene = showing_features(scene.changed(cut_of(bifiltration, suggestion.bipath)), degree, suggestion)
            return scene, scene.found

        self.state.change(work, move=None)

    def on_extend(self, _: actions.Extend) -> None:
        self.state.change(lambda scene: (extended(scene), "Extended the cut."), move=None)
