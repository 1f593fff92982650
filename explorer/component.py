"""`Explorer`, the app as a Panel component for notebooks and dashboards."""

from typing import Any

import panel as pn
import param

from engine import Bifiltration, BipathFiltration, BipathModule, InputError, Interval
from engine.errors import quote
from explorer import samples
from explorer.scene import new_scene
from explorer.state import Snapshot, State
from explorer.surface import Surface


def _load_extension() -> None:
    """Have a notebook load Panel's scripts from the installed package, so that it needs no network."""
    if not pn.extension._loaded:
        pn.extension(inline=True)


class _Part(pn.viewable.Viewer):
    def __init__(self, state: State, mode: str) -> None:
        super().__init__()
        self._state, self._mode = state, mode

    def __panel__(self) -> Surface:
        return Surface(self._state, self._mode)

    def _repr_mimebundle_(self, include: Any = None, exclude: Any = None) -> Any:
        _load_extension()
        return super()._repr_mimebundle_(include, exclude)


class Explorer(_Part):
    """The explorer on a filtration, a module or a bifiltration; by default, the paper's example.

    Its parameters follow the mouse, and can be read, set and watched. Setting one to a bad value raises
    `engine.InputError` and changes nothing. `diagram`, `complexes` and `barcode` are parts that can be
    shown alone and stay linked.
    """

    filtration = param.Parameter(doc="The filtration or module on show. Each edit replaces it.")
    result = param.Parameter(constant=True, doc="Its decomposition.")
    field = param.Parameter(doc="The order of the field.")
    degree = param.Parameter(doc="The degree of the diagram.")
    selection = param.Parameter(doc="The selected Interval or None. Set it to an Interval, a label or an index.")
    upper_step = param.Parameter(doc="The upper slider, from 0 to n+1.")
    lower_step = param.Parameter(doc="The lower slider, from 0 to m+1.")
    tight = param.Parameter(doc="Whether cycles are tightened.")

    _SETTABLE = ("filtration", "field", "degree", "selection", "upper_step", "lower_step", "tight")

    def __init__(self, filtration: BipathFiltration | BipathModule | Bifiltration | None = None, **settings: Any):
        field = settings.pop("field", None)
        scene = samples.scene(samples.FIRST, field) if filtration is None else new_scene(filtration, field)
        super().__init__(State(scene), "embedded")
        self._shown: dict[str, Any] = {}
        self._from_state()
        self._state.param.watch(self._from_state, ["scene", "degree", "selection", "steps", "tight"])
        # Ahead of users' watchers, which then see a consistent explorer.
        self.param._watch(self._to_state, list(self._SETTABLE), precedence=-1)
        self.param.update(**settings)

    @property
    def diagram(self) -> pn.viewable.Viewer:
        return _Part(self._state, "diagram")

    @property
    def complexes(self) -> pn.viewable.Viewer:
        return _Part(self._state, "complexes")

    @property
    def barcode(self) -> pn.viewable.Viewer:
        return _Part(self._state, "barcode")

    def __repr__(self) -> str:
        return f"<Explorer of {self.filtration!r}>"

    def _from_state(self, *_: Any) -> None:
        state = self._state
        self._shown = {
            "filtration": state.scene.source,
            "result": state.scene.result,
            "field": state.scene.result.field,
            "degree": state.degree,
            "selection": self.selection if self.selection == state.interval else state.interval,
            "upper_step": state.steps[0],
            "lower_step": state.steps[1],
            "tight": state.tight,
        }
        with param.parameterized.edit_constant(self):
            self.param.update({key: value for key, value in self._shown.items() if getattr(self, key) is not value})

    def _to_state(self, *_: Any) -> None:
        asked = {key: getattr(self, key) for key in self._SETTABLE if getattr(self, key) is not self._shown[key]}
        if not asked:
            return
        try:
            self._apply(asked)
        finally:
            self._from_state()

    def _apply(self, asked: dict[str, Any]) -> None:
        state = self._state
        if "filtration" in asked:
            kept_field = state.scene.result.field if state.scene.filtration is not None else None
            state.show(Snapshot.opening(new_scene(asked["filtration"], asked.get("field", kept_field))))
        elif asked.get("field", state.scene.result.field) != state.scene.result.field:
            state.show(Snapshot(state.scene.over(asked["field"]), state.degree, state.steps, None))
        if "degree" in asked:
            state.set_degree(asked["degree"])
        if "selection" in asked:
            state.select(self._index_of(asked["selection"]))
        state.go(asked.get("upper_step", state.steps[0]), asked.get("lower_step", state.steps[1]))
        state.tight = bool(asked.get("tight", state.tight))

    def _index_of(self, wanted: Any) -> Any:
        result = self._state.scene.result
        if isinstance(wanted, Interval):
            if wanted.result.source != result.source or wanted.result.field != result.field:
                raise InputError(f"{wanted.label} belongs to another result. Take one from this explorer's result.")
            return wanted.index
        if not isinstance(wanted, str):
            return wanted
        label = wanted.replace("'", "′").replace("<", "⟨").replace(">", "⟩").replace(" ", "")
        for interval in result.in_degree(self._state.degree):
            if interval.label == label:
                return interval.index
        raise InputError(f"Degree {self._state.degree} has no interval {quote(wanted)}.")
