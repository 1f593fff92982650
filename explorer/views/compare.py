"""The distance from a pinned baseline to the current diagram, and noise to try its stability on."""

from collections.abc import Hashable
from dataclasses import replace
from weakref import WeakKeyDictionary

import numpy as np

import engine
from engine import InputError, Result
from engine.algorithms.distance import free_ends
from engine.poset import number_text
from explorer.views.base import WHOLE, Outlet, Payload, View
from explorer.workspace.scene import Scene
from explorer.workspace.state import State


def _comparable(baseline: Result, current: Result) -> Result:
    """Noise gives the steps values, which puts 1̂ at +∞. A baseline without values is measured likewise."""
    f = baseline.source
    if isinstance(f, engine.BipathFiltration) and any(
        old.values is None and new.values is not None for old, new in zip(f.steps, current.steps, strict=True)
    ):
        return engine.decompose(engine.perturbed(f, 0), baseline.field)
    return baseline


def _comparison(baseline: Result, current: Result, degree: int) -> Payload:
    baseline = _comparable(baseline, current)
    found = engine.bottleneck(baseline, current, degree)
    indices = np.array([[-1 if i is None else i.index for i in match[:2]] for match in found.matching], int).reshape(
        -1, 2
    )
    ends, regions = np.full((len(indices), 2, 2), np.nan), np.zeros(len(indices), int)
    for which, result in enumerate((baseline, current)):
        own = indices[:, which] >= 0
        ends[own, which], regions[own] = (
            free_ends(result, indices[own, which]),
            result.regions[indices[own, which]],
        )
    costs = np.array([match.cost for match in found.matching])
    return {
        "distance": number_text(found.distance),
        "reason": found.reason,
        "regions": regions,
        "ends": ends,
        "current": indices[:, 1],
        "worst": int(costs.argmax()) if found.distance else -1,
    }


class CompareView(View):
    channel = "compare"
    watches = ("scene", "degree", "baseline")
    modes = WHOLE
    in_tab = True

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._amounts: WeakKeyDictionary[Scene, float] = WeakKeyDictionary()  # of the noise in each scene

    def payload(self) -> Payload:
        scene, degree, baseline = self.state.scene, self.state.degree, self.state.baseline
        if baseline is None:
            return {}
        key = baseline.serial, scene.serial, degree
        slot = self.later("distance", key, lambda: _comparison(baseline.result, scene.result, degree))
        spread = max(float(np.ptp(steps.measures()[1:-1])) if steps.count else 0 for steps in baseline.source.steps)
        return {
            "serial": scene.serial,
            "baseline": baseline.source.title or "Untitled",
            "noise": self._amounts.get(scene, 0),
            "mostNoise": float(f"{(spread or 2) / 2:.1g}") if baseline.filtration is not None else 0,
            "comparison": slot.value,
            "error": slot.error,
        }

    def on_baseline(self, pin: bool) -> None:
        self.state.baseline = self.state.scene if pin else None

    def on_noise(self, amount: float, seed: int, gesture: Hashable) -> None:
        baseline = self.state.baseline
        if baseline is None or (f := baseline.filtration) is None:
            raise InputError("Noise is added to the baseline, which must be a filtration. Pin one first.")

        def work(scene: Scene) -> tuple[Scene, str]:
            if scene.lineage != baseline.lineage:
                raise InputError("The baseline is of other data. Pin this diagram as the baseline to add noise to it.")
            if not amount:
                return baseline, ""
            title = f"{f.title or 'Untitled'}, with noise ±{amount:g}"
            noisy = baseline.changed(replace(engine.perturbed(f, amount, seed=seed), title=title))
            self._amounts[noisy] = amount
            return noisy, ""

        self.state.change(work, gesture=("noise", gesture))
