"""The selected interval and the pinned ones: their words, and the chains to light."""

from functools import partial

from engine import InputError
from engine.poset import PATHS
from engine.result import FiltrationResult
from explorer.exports.tables import cycles_csv
from explorer.views.base import Payload, View
from explorer.views.complexes import chain_payload
from explorer.views.files import download
from explorer.workspace import words
from explorer.workspace.jobs import PATIENCE
from explorer.workspace.scene import Scene


def interval_payload(scene: Scene, index: int) -> Payload:
    """What can be said of an interval without spelling a cycle."""
    interval = scene.result[index]
    paths = [{"span": interval.span(path), "life": words.life_words(interval, path)} for path in PATHS]
    if scene.filtration is None:
        for own, path in zip(paths, PATHS, strict=True):
            own["vectors"] = interval.vectors(path)  # type: ignore[assignment]
    return {
        "index": index,
        "label": interval.label,
        "region": interval.region,
        "degree": interval.degree,
        "paths": paths,
    }


def with_chains(scene: Scene, index: int, tight: bool) -> Payload:
    """The same, with each path's cycle and filling, and for R the chain that joins the two cycles."""
    payload, result = interval_payload(scene, index), scene.result
    if not isinstance(result, FiltrationResult):
        return payload
    complex_, p, cycles = result.source.complex, result.field, result.chains(index, tight)
    for side, (own, cycle) in enumerate(zip(payload["paths"], cycles, strict=True)):
        if cycle is not None:
            own["cycle"] = chain_payload(complex_, cycle, p)
            own["filling"] = chain_payload(complex_, result.filling(index, side, cycles), p)
            own["text"] = words.chain_words(complex_, cycle, p)
            own["shortest"] = tight and result.representatives.shortest(index)[side]
    joining = result.joining(index, cycles)
    if joining is not None and len(joining.cells):
        payload["joining"] = chain_payload(complex_, joining, p)
        payload["joiningText"] = words.chain_words(complex_, joining, p)
    return payload


class SelectionView(View):
    channel = "selection"
    watches = ("scene", "selection", "pinned", "tight")

    def payload(self) -> Payload:
        """Show the words at once, then the raw cycles, then the tight ones, each as soon as it is ready."""
        state = self.state
        scene, wanted = state.scene, tuple(i for i in (state.selection, *state.pinned) if i is not None)
        shown, waiting = [interval_payload(scene, index) for index in wanted], ""
        stages = (("raw", False, "Spelling out the cycle…"), ("tight", True, "Raw cycle shown; tightening…"))
        for name, tight, meanwhile in stages[: 1 + state.tight] if wanted else ():
            work = partial(self._spell, scene, wanted, tight)
            slot = self.later(name, (scene.serial, wanted), work, PATIENCE / (1 + tight))
            if slot.value is None:
                waiting = slot.error or meanwhile
                break
            shown = slot.value
        if not wanted:
            self.rest()
        selected = shown[0] if state.selection is not None else None
        pinned = shown[len(shown) - len(state.pinned) :]
        return {
            "serial": scene.serial,
            "selected": selected,
            "pinned": pinned,
            "tight": state.tight,
            "waiting": waiting,
        }

    @staticmethod
    def _spell(scene: Scene, wanted: tuple[int, ...], tight: bool) -> list[Payload]:
        return [with_chains(scene, index, tight) for index in wanted]

    def on_select(self, serial: int, index: int | None) -> None:
        if serial == self.state.scene.serial:  # else the click was on a diagram that has since changed
            self.state.select(index)

    def on_pin(self, serial: int, index: int) -> None:
        if serial == self.state.scene.serial:
            self.state.toggle_pin(index)

    def on_tight(self, tight: bool) -> None:
        self.state.tight = bool(tight)

    def on_cycle(self, copy: bool) -> None:
        interval, tight = self.state.interval, self.state.tight
        if interval is None:
            raise InputError("Select an interval first.")
        download(self, None if copy else "cycle.csv", lambda: cycles_csv([interval], tight, "\t" if copy else ","))
