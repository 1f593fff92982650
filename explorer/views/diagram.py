"""The intervals of one degree, from which the browser draws the diagram, the barcode and the table."""

import numpy as np

from engine.poset import diagram_points
from explorer.plots import geometry
from explorer.views.base import Payload, View
from explorer.workspace import tracking
from explorer.workspace.scene import Scene
from explorer.workspace.words import REGION_MEANINGS


def intervals_payload(scene: Scene, degree: int) -> Payload:
    result = scene.result
    indices, steps = result.indices(degree), result.steps
    spacings = {"step": geometry.places(steps, by_value=False)}
    if all(own.values is not None for own in steps) and any(own.count > 1 for own in steps):
        spacings["value"] = geometry.places(steps, by_value=True)
    return {
        "serial": scene.serial,
        "lineage": scene.lineage,
        "degree": degree,
        "indices": indices,
        "regions": result.regions[indices],
        "spans": result.spans[indices],
        "points": diagram_points(result.regions[indices], result.spans[indices], steps),
        "meanings": REGION_MEANINGS,
        "titles": geometry.AXIS_TITLES,
        "spacings": {
            name: {
                "places": places.astype(np.float64) if name == "value" else None,
                "regions": [region._asdict() for region in geometry.regions(steps, places)],
            }
            for name, places in spacings.items()
        },
        "marks": [],
    }


class IntervalsView(View):
    channel = "intervals"
    watches = ("scene", "degree")

    def payload(self) -> Payload:
        state = self.state
        marks = tracking.marks(state.previous.result, state.scene.result, state.degree) if state.previous else []
        return intervals_payload(state.scene, state.degree) | {"marks": marks}
