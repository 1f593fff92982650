"""The Panel component that carries a `Session`'s updates to the browser, and the page's actions back."""

import json
from collections.abc import Callable
from functools import cache
from typing import Any, ClassVar

import panel as pn
import param
from panel.custom import JSComponent
from panel.io.state import set_curdoc

from explorer.frontend import bundle
from explorer.payloads import records
from explorer.payloads.wire import encode
from explorer.plots.embedding import figure_items
from explorer.session import Session
from explorer.workspace.scheduling import Callback, EventLoop, ThreadedLoop, asyncio_scheduler
from explorer.workspace.state import State

# Panel rewrites the code in `_esm` for every visitor, and turns each `?.` into a call, in loops over pixels too.
# So `_esm` only loads the app's script, which then runs as it was written.
_LOADER = """
export async function render(context) {
  const url = URL.createObjectURL(new Blob([context.model.script], { type: "text/javascript" }));
  const app = await import(url);
  await app.render(context);
}
"""


class Surface(JSComponent):
    """The whole explorer (`mode` "page" or "embedded"), or one part of it: "diagram", "complexes" or "barcode"."""

    _esm = _LOADER
    _stylesheets: ClassVar[list[str]] = [bundle.stylesheet()]

    script = param.String(doc="The app's script. As a default, it would also be sent with the class's definition.")
    config = param.String(doc="A `records.Config`.")
    figures = param.String(doc="The Bokeh figures, as JSON.")
    opening = param.String(doc="The session's first update. A saved notebook still shows it.")

    def __init__(self, state: State, mode: records.Mode, shelf: str = "") -> None:
        self._session = Session(state, self._send_msg, mode)
        super().__init__(
            script=bundle.script("live.js"),
            config=encode(records.Config(mode, shelf)),
            figures=_figures(mode),
            opening=self._session.opening(),
            sizing_mode="stretch_width",
            margin=0,
        )

    def _handle_msg(self, data: Any) -> None:
        self._session.receive(data)


@cache
def _figures(mode: records.Mode) -> str:
    return json.dumps(figure_items(mode))


def panel_scheduler() -> EventLoop | None:
    """On a server, call back while holding the lock of the visitor's document. Elsewhere, use asyncio's loop."""
    document = pn.state.curdoc
    if document is None or document.session_context is None:
        return asyncio_scheduler()

    def call_soon(callback: Callback) -> None:
        def in_document() -> None:
            with set_curdoc(document):
                callback()

        if document.session_context is not None:
            document.add_next_tick_callback(in_document)

    return ThreadedLoop(call_soon, _departure_test(document.session_context))


def _departure_test(session_context: Any) -> Callable[[], bool]:
    """Bokeh takes up to half a minute to tell of a closed page, so a job counts the connected browsers itself."""
    session = getattr(session_context, "session", None)
    if session is None or not session.connection_count:  # the page is still on its way to the browser
        return lambda: False
    return lambda: not session.connection_count
