"""The parameter plane of a bifiltration, shaded by Betti number, on which the bipath is dragged."""

from collections.abc import Hashable
from typing import Any

from engine import InputError
from explorer.views.base import WHOLE, Payload, View
from explorer.workspace import links
from explorer.workspace.scene import Scene


class PlaneView(View):
    channel = "plane"
    watches = ("scene", "degree")
    modes = WHOLE
    in_tab = True

    def payload(self) -> Payload:
        scene, degree = self.state.scene, self.state.degree
        b, field = scene.bifiltration, scene.result.field
        if b is None:
            return {}
        shading = self.later("shading", (b, degree, field), lambda: b.betti_grid(degree, field)[2].tolist())
        return {
            "axes": [axis.label for axis in b.axes],
            "window": b.window,
            "degree": degree,
            "betti": shading.value,
            "error": shading.error,
        }

    def on_cut(self, bipath: list[Any], gesture: Hashable) -> None:
        route = links.bipath_from_list(bipath)

        def work(scene: Scene) -> tuple[Scene, str]:
            if scene.bifiltration is None:
                raise InputError("This is no longer a cut of a bifiltration. Undo the edits, or open it again.")
            return scene.changed(scene.bifiltration.cut(route)), ""

        self.state.change(work, gesture=("cut", gesture))
