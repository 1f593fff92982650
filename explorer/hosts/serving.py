"""The whole-window page, and the server behind `bipath serve`."""

import ctypes
import errno
import gc
import logging
import os
import platform
import re
import sys
import threading
from collections.abc import Callable, Sequence

import panel as pn
from bokeh.server.views.ws import WSHandler
from bokeh.settings import settings
from tornado.websocket import WebSocketClosedError

from engine import InputError
from engine.base.errors import quote
from explorer.hosts import warming
from explorer.hosts.surface import Surface
from explorer.lessons.format import Lesson
from explorer.workspace import samples
from explorer.workspace.scene import Scene
from explorer.workspace.state import State

TITLE = "Bipath Explorer"
_HEAD = '{% block preamble %}<meta name="viewport" content="width=device-width, initial-scale=1">{% endblock %}'
_TRIM_DELAY = 5  # seconds, by when Bokeh has collected a closed session

# The imported libraries never become garbage. Scanning them would stall every visitor for a tenth of a second.
gc.freeze()
# The event loop gives up the interpreter at every message, and would wait 5 ms each time to get it back from a job.
sys.setswitchinterval(0.001)
# Every page has the same figures, so checking each would only keep a class waiting.
settings.perform_document_validation.set_value(False)


def _open_without_delay(socket: WSHandler, open_: Callable[..., object] = WSHandler.open) -> None:
    """A Bokeh message is several small frames. TCP would hold back all but the first for 40 ms, at each click."""
    socket.set_nodelay(True)
    open_(socket)


WSHandler.open = _open_without_delay  # type: ignore[assignment, method-assign]


def _is_worth_logging(record: logging.LogRecord) -> bool:
    """Panel does not await its writes, so one to a page that has just closed would be logged as a failure."""
    return not (record.exc_info and isinstance(record.exc_info[1], WebSocketClosedError))


logging.getLogger("asyncio").addFilter(_is_worth_logging)


def _give_memory_back() -> None:
    """glibc keeps freed memory for itself until it is told otherwise."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


def page(scene: Scene | None = None, lesson: Lesson | None = None, shelf: str = "") -> Surface:
    """One visitor's page. The browser keeps their work apart for each `shelf`."""
    state = State(scene or samples.scene(samples.FIRST))
    state.lesson = lesson

    def leave(_: object) -> None:
        state.jobs.close()
        timer = threading.Timer(_TRIM_DELAY, _give_memory_back)
        timer.daemon = True
        timer.start()

    pn.state.on_session_destroyed(leave)
    if pn.state.curdoc is not None:
        pn.state.curdoc.template = _HEAD  # type: ignore[assignment]
    return Surface(state, mode="page", shelf=shelf)


def _origins(name: str, port: int) -> list[str]:
    """Where a browser may come from. A name without a port may also be that of a proxy, on port 80 or 443."""
    match = re.fullmatch(r"(?:https?://)?([\w.*-]+)(?::(\d{1,5}))?(?:/.*)?", name.strip().lower())
    if not match:
        raise InputError(f"--allow-origin takes a name such as lab.example.org or 192.168.1.20, not {quote(name)}.")
    ports = [int(match[2])] if match[2] else [port, 443]
    # A browser leaves out the usual port, and Bokeh takes a missing one for 80.
    return [f"{match[1]}:{own}" for own in (*ports, *[80] * (443 in ports))]


def serve(
    scene: Scene | None,
    lesson: Lesson | None,
    shelf: str,
    port: int,
    address: str,
    origins: Sequence[str],
    show: bool,
) -> None:
    def visit() -> Surface:
        return page(scene, lesson, shelf)

    hosts = ["localhost", "127.0.0.1", *([address] if address != "0.0.0.0" else [])]
    allowed = [f"{host}:{port}" for host in hosts] + [own for name in origins for own in _origins(name, port)]
    try:
        server = pn.serve(
            {"/": visit},
            port=port,
            address=address,
            websocket_origin=allowed,
            title=TITLE,
            show=False,
            start=False,
            verbose=False,
        )
    except OSError as error:
        mend = "Choose another with --port" if error.errno in (errno.EADDRINUSE, errno.EACCES) else "Check --address"
        reason = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise InputError(f"Cannot listen on {address}, port {port}: {reason}. {mend}.") from None
    host = (
        allowed[len(hosts)].split(":")[0]
        if origins
        else "localhost"
        if address in ("127.0.0.1", "0.0.0.0")
        else address
    )
    print(f"{TITLE} is at http://{host}:{port}/ (Ctrl+C stops it)", flush=True)
    server.start()
    warming.start()
    if show:
        server.io_loop.add_callback(server.show, "/")
    server.io_loop.start()
