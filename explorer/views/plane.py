"""The parameter plane of a bifiltration, shaded by Betti number, on which the bipath is dragged."""

from engine import Bipath, InputError
from explorer.payloads import actions, records
from explorer.views.base import WHOLE, View
from explorer.workspace.scene import Scene


class PlaneView(View):
    sends = records.Plane
    watches = ("scene", "degree")
    modes = WHOLE
    in_tab = True

    def payload(self) -> records.Plane:
        scene, degree = self.state.scene, self.state.degree
        b, field = scene.bifiltration, scene.result.field
        if b is None:
            return records.Plane()
        shading = self.later("shading", (b, degree, field), lambda: b.betti_grid(degree, field)[2].tolist())
        return records.Plane(b.window, tuple(axis.label for axis in b.axes), degree, shading.value, shading.error)

    def on_cut(self, action: actions.Cut) -> None:
        route = Bipath(*action.bipath)

        def work(scene: Scene) -> tuple[Scene, str]:
            if scene.bifiltration is None:
                raise InputError("This is no longer a cut of a bifiltration. Undo the edits, or open it again.")
            return scene.changed(scene.bifiltration.cut(route)), ""

        self.state.change(work, gesture=("cut", action.gesture))
