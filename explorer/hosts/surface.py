"""The Panel component that carries the views to the browser and their actions back.

Each view has a channel, a string parameter that holds its payload as JSON. The scripts in `frontend`
draw the payloads, into the Bokeh figures and around them.
"""

import zlib
from functools import partial
from typing import Any, ClassVar

import panel as pn
import param
from bokeh.models import ImportedStyleSheet, LayoutDOM
from panel.custom import Child, JSComponent
from panel.io.state import set_curdoc

from engine import InputError
from explorer.frontend import bundle
from explorer.payloads import actions, records
from explorer.payloads.wire import encode
from explorer.plots.bokeh_figures import figures_for
from explorer.views import VIEWS
from explorer.views.base import BulkView, View
from explorer.workspace.jobs import Job, after, scheduler, unexpected
from explorer.workspace.state import Snapshot, State

_TRAILING_SECONDS = 0.04  # for the browser to paint in, which is often on the same machine
_Channels: Any = type("_Channels", (param.Parameterized,), {name: param.String() for name in records.CHANNELS})


class Surface(JSComponent, _Channels):
    """The whole explorer (`mode` "page" or "embedded"), or one part of it: "diagram", "complexes", "barcode"."""

    _esm = bundle.script("live.js")
    _stylesheets: ClassVar[list[str]] = [bundle.stylesheet()]

    config = param.String()
    diagram = Child()
    upper = Child()
    lower = Child()

    def __init__(self, state: State, mode: records.Mode, shelf: str = "") -> None:
        figures = {name: pn.pane.Bokeh(figure, margin=0) for name, figure in figures_for(mode).items()}
        config = encode(records.Config(mode, shelf))
        super().__init__(config=config, sizing_mode="stretch_width", margin=0, **figures)
        self._state, self._tab = state, ""
        self._watcher: Any = None
        self._stale: dict[View, None] = {}
        self._refreshing = self._making = False
        self._bulk: dict[View, str] = {}
        self._bulk_key: Any = None
        self._shown: Snapshot | None = None
        self._views: list[View] = [kind(state, self) for kind in VIEWS if kind.modes is None or mode in kind.modes]
        self._connect()

    def _connect(self) -> None:
        if self._watcher is None:
            names = sorted({name for view in self._views for name in view.watches})
            self._watcher = self._state.param.watch(self._on_state, names)
            self.refresh(*self._views)

    def _get_model(self, *arguments: Any, **named: Any) -> Any:
        self._connect()
        model: Any = super()._get_model(*arguments, **named)
        # In a notebook, Panel would fetch its own few styles from an outside host. Nothing here uses them.
        for part in model.select({"type": LayoutDOM}):
            part.stylesheets = [own for own in part.stylesheets if not isinstance(own, ImportedStyleSheet)]
        # As a bundle, the script runs as written. Panel would turn each `?.` into a call, in loops over pixels too.
        model.bundle = f"bipath-{zlib.crc32(self._esm.encode()):x}"
        # Panel looks for each changed channel on this model too, and Bokeh takes long to word each miss.
        vars(model).update(dict.fromkeys(records.CHANNELS))
        return model

    @classmethod
    def _patch_datamodel_ref(cls, props: Any, ref: str, *arguments: Any, **named: Any) -> None:
        """Panel 1.9 walks all three figures on every update, to tag data models that are tagged already."""
        if f"__ref:{ref}" not in props.tags:
            super()._patch_datamodel_ref(props, ref, *arguments, **named)

    def _process_bokeh_event(self, doc: Any, event: Any) -> None:
        """As Panel does, but for its count of busy pages: that costs 3 ms an action, and we show our own progress."""
        with set_curdoc(doc):
            self._process_event(event)

    def _cleanup(self, root: Any = None) -> None:
        super()._cleanup(root)
        if not self._models and self._watcher is not None:
            self._state.param.unwatch(self._watcher)
            self._watcher = None

    def _on_state(self, *events: Any) -> None:
        changed = {event.name for event in events}
        self.refresh(*(view for view in self._views if changed.intersection(view.watches)))

    def refresh(self, *views: View) -> None:
        """Send these views' payloads in one message. A view in a closed tab waits until that is opened."""
        self._stale |= dict.fromkeys(view for view in views if not view.in_tab or view.channel == self._tab)
        if self._refreshing:  # making one payload can finish a job that outdates another
            return
        payloads: dict[str, str] = {}
        self._refreshing = True
        try:
            while view := self._next_to_send():
                del self._stale[view]
                if view.trailing and payloads and (schedule := scheduler()):
                    schedule(partial(after, _TRAILING_SECONDS, schedule, partial(self.refresh, view)))
                elif view in self._bulk:
                    payloads[view.channel] = self._bulk.pop(view)
                elif (payload := view.payload()) is not None:
                    payloads[view.channel] = encode(payload)
        except Exception as error:
            if self._shown is None or self._shown.scene is self._state.scene:
                raise
            self._refreshing = False
            return self._go_back(unexpected(error))
        finally:
            self._refreshing = False
        if not self._stale:
            self._shown = self._state.snapshot()
        self.param.update(payloads)

    def _go_back(self, error: InputError) -> None:
        """A scene that cannot be shown must not stay, or the exports would differ from the screen."""
        if self._shown is not None and self._shown.scene is not self._state.scene:
            self._state.return_to(self._shown)
        self._state.complain(error)

    def _next_to_send(self) -> View | None:
        ready = self._has_bulk()  # starting or dropping its job can make more views stale
        return next((view for view in self._stale if ready or view.urgent), None)

    def _has_bulk(self) -> bool:
        """Whether the payloads that grow with the scene are ready. The others wait for them, to arrive together."""
        state = self._state
        shown = [scene for scene in (state.scene, state.beside) if scene]
        key = [state.degree, *(scene.serial for scene in shown)]
        needed = [own for own in self._stale if isinstance(own, BulkView)]
        if key != self._bulk_key:
            self._bulk_key, self._bulk, self._making = key, {}, False
            state.jobs.drop(self)
        if not self._models or not any(scene.is_large for scene in shown) or self._bulk.keys() >= set(needed):
            return True
        if not self._making:
            makers, self._making = {view: view.bulk() for view in needed}, True

            def done(texts: dict[View, str], *_: Any) -> None:
                self._bulk, self._making = texts, False
                self.refresh()

            def work() -> dict[View, str]:
                return {view: encode(make()) for view, make in makers.items()}

            state.jobs.add(self, Job(work, done, self._go_back, cancelled=lambda: done({})))
        return self._bulk.keys() >= set(needed)

    def post(self, message: records.Post) -> None:
        self._send_msg(encode(message))

    def on_tab(self, action: actions.Tab) -> None:
        for view in self._views:
            if view.in_tab and view.channel == self._tab:
                view.rest()
        self._tab = action.name
        self.refresh(*(view for view in self._views if view.channel == action.name))

    def on_ping(self, _: actions.Ping) -> None:
        self.post(records.Pong())

    def _handle_msg(self, data: Any) -> None:
        try:
            action = actions.decode(data)
            name = f"on_{action.called()}"
            owner = next(own for own in (self, *self._views) if hasattr(own, name))
            with pn.io.hold():
                getattr(owner, name)(action)
        except InputError as error:
            self._state.complain(error)
        except Exception as error:
            self._state.complain(unexpected(error))
