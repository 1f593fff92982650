"""The Compare tab: what two data sets share, the distance from a pinned baseline, and noise to try it on."""

from dataclasses import dataclass, replace
from functools import partial
from weakref import WeakKeyDictionary

import numpy as np

import engine
from engine import Comparison, InputError
from explorer.payloads import actions, distance, overlap, records
from explorer.views.base import WHOLE, Outlet, View
from explorer.workspace import comparing
from explorer.workspace.scene import Origin, Scene
from explorer.workspace.state import State

_ROUND_SECONDS = 1.0  # of counting at each level, between two payloads


@dataclass
class _Swept:
    key: tuple[int, ...]
    comparison: Comparison  # at the level that it had when the counting began
    sweep: records.Sweep | None = None


def _most_noise(baseline: Scene) -> float:
    """Half the range of the steps' values, to one digit. A module takes no noise."""
    if baseline.filtration is None:
        return 0
    spread = max(float(np.ptp(steps.measures()[1:-1])) if steps.count else 0 for steps in baseline.source.steps)
    return float(f"{spread / 2:.1g}") if spread else 1.0


class CompareView(View):
    sends = records.Compare
    watches = ("scene", "degree", "baseline")
    modes = WHOLE
    in_tab = True

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._amounts: WeakKeyDictionary[Scene, float] = WeakKeyDictionary()  # of the noise in each scene
        self._same_cut = True
        self._dragging = False
        self._swept: _Swept | None = None

    def payload(self) -> records.Compare:
        scene = self.state.scene
        return records.Compare(scene.serial, self._overlap(scene), self._distance(scene))

    def _overlap(self, scene: Scene) -> records.Overlap | None:
        if scene.compared is None:
            self._swept = None
            return None
        degree = self.state.degree
        features = self.later("features", (scene.serial, degree), lambda: overlap.features(scene, degree))
        comparison = scene.comparison
        if comparison is None or scene.origin is None or scene.origin.comparing is None:  # it was saved and reopened
            return records.Overlap(features.value, error=features.error)
        asked = scene.origin.comparing
        groups = tuple(asked.groups or comparison.names) if asked.by else None
        paired = None if comparison.pair_kind == "images" else comparison.paired  # either answer would make them points
        sweep, sweep_error = self._sweep(scene, comparison)
        return records.Overlap(
            features=features.value,
            kind=comparison.pair_kind,
            choices=records.Comparing(comparison.descending, paired, asked.ranks, asked.tolerance, asked.by, groups),
            labels=self._labels(scene.origin, scene.lineage),
            level=comparison.end,
            sweep=sweep,
            chance=self._shared_by_chance(scene, comparison),
            error=features.error or sweep_error,
        )

    def _sweep(self, scene: Scene, comparison: Comparison) -> tuple[records.Sweep | None, str]:
        """The counts so far, and any complaint. They come in rounds, so that the level can be moved meanwhile."""
        degree = self.state.degree
        key = scene.lineage, scene.result.field, degree  # the sweep stays as it is while the level moves along it
        if self._swept is None or self._swept.key != key:
            self._swept = _Swept(key, comparison)
        swept = self._swept
        while swept.sweep is None or len(swept.sweep.counts) < len(swept.sweep.levels):
            known = len(swept.sweep.counts) if swept.sweep else 0
            next_round = partial(overlap.sweep, swept.comparison, degree, _ROUND_SECONDS, known)
            slot = self.later("sweep", (key, known), next_round, patience=0)
            if slot.value is None:
                return swept.sweep, slot.error
            swept.sweep = slot.value
        return swept.sweep, ""

    def _labels(self, origin: Origin, lineage: int) -> list[str] | None:
        by = origin.comparing.by if origin.comparing else None
        if by is None:
            return None
        labels = self.later("labels", lineage, lambda: comparing.labels_of(origin.files[0], origin.options, by))
        return labels.value  # type: ignore[no-any-return]

    def _shared_by_chance(self, scene: Scene, comparison: Comparison) -> int | None:
        if self._dragging:
            return None
        degree = self.state.degree
        chance = self.later("chance", (scene.serial, degree), lambda: comparison.by_chance(degree), patience=0)
        return None if chance.value is None else chance.value["shared"]

    def _distance(self, scene: Scene) -> records.Distance | None:
        baseline = self.state.baseline
        if baseline is None:
            return None
        degree = self.state.degree
        can_share_cut = distance.can_share_cut(baseline, scene)
        same_cut = can_share_cut and self._same_cut
        key = baseline.serial, scene.serial, degree, same_cut
        matching = self.later("distance", key, lambda: distance.matching(baseline, scene, degree, same_cut))
        return records.Distance(
            baseline=baseline.source.title or "Untitled",
            noise=self._amounts.get(scene, 0),
            most_noise=_most_noise(baseline),
            same_cut=same_cut if can_share_cut else None,
            matching=matching.value,
            error=matching.error,
        )

    def on_level(self, action: actions.Level) -> None:
        self._dragging = action.rough
        self.state.change(
            lambda scene: (scene.at_level(action.level, action.rough), ""),
            gesture=("level", action.gesture),
            move=None,
        )

    def on_baseline(self, action: actions.Baseline) -> None:
        self.state.baseline = self.state.scene if action.pin else None

    def on_recut(self, action: actions.Recut) -> None:
        self._same_cut = action.same
        self.outlet.refresh(self)

    def on_noise(self, action: actions.Noise) -> None:
        baseline = self.state.baseline
        if baseline is None or (filtration := baseline.filtration) is None:
            raise InputError("Noise is added to the baseline, which must be a filtration. Pin one first.")

        def work(scene: Scene) -> tuple[Scene, str]:
            if scene.lineage != baseline.lineage:
                raise InputError("The baseline is of other data. Pin this diagram as the baseline to add noise to it.")
            if not action.amount:
                return baseline, ""
            title = f"{filtration.title or 'Untitled'}, with noise ±{action.amount:g}"
            noisy = engine.perturbed(filtration, action.amount, seed=action.seed)
            drawing = noisy.drawing._replace(compared=None)  # its steps are no longer levels
            changed = baseline.changed(replace(noisy, title=title, drawing=drawing))
            changed = replace(changed, drawing_id=None)  # it must not take the drawing's place in the browser
            self._amounts[changed] = action.amount
            return changed, ""

        self.state.change(work, gesture=("noise", action.gesture))
