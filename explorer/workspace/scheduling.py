"""How a job runs beside the loop that owns a visitor's state, and gets back to it. Each host supplies a loop."""

import asyncio
import contextlib
import contextvars
import threading
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Protocol

from engine.for_app import Monitor
from explorer.workspace.turns import Ticket

Callback = Callable[[], None]

_WATCH_EVERY = 0.25  # seconds between looks at whether the visitor is still there


@dataclass(frozen=True, eq=False)
class Task:
    """What a loop needs to know of a job."""

    run: Callback
    finish: Callback  # to be called on the loop afterwards, unless the job has been cancelled
    monitor: Monitor
    patience: float  # the seconds for which the page's next update may wait for the result
    repeatable: bool  # whether it may be abandoned, and run again from its start
    visitor: Hashable
    on_waiting: Callable[[str | None], None]  # is told why the job has to wait for its turn
    on_departure: Callback  # is called if the visitor leaves meanwhile


class EventLoop(Protocol):
    """The loop that carries out one visitor's actions."""

    def call_soon(self, callback: Callback, /) -> object:
        """A running job may call this too."""

    def call_later(self, seconds: float, callback: Callback, /) -> None: ...

    def start(self, task: Task, /) -> None:
        """A quick task may have run by the time that this returns."""


class ThreadedLoop:
    """A host's own loop, beside which each job has a thread. Any thread may call `call_soon`."""

    def __init__(
        self, call_soon: Callable[[Callback], object], visitor_has_left: Callable[[], bool] = lambda: False
    ) -> None:
        self.call_soon = call_soon
        self._visitor_has_left = visitor_has_left

    def call_later(self, seconds: float, callback: Callback) -> None:
        timer = threading.Timer(seconds, self.call_soon, [callback])
        timer.daemon = True
        timer.start()

    def start(self, task: Task) -> None:
        finished = threading.Event()

        def in_thread() -> None:
            with Ticket(task.visitor, task.monitor, task.on_waiting):
                task.run()
            finished.set()
            if not task.monitor.stop[0]:
                self.call_soon(task.finish)

        threading.Thread(target=in_thread, daemon=True).start()
        if not finished.wait(task.patience):
            self._watch_for_departure(task, finished)

    def _watch_for_departure(self, task: Task, finished: threading.Event) -> None:
        if self._visitor_has_left():
            task.on_departure()
        elif not finished.is_set():
            self.call_later(_WATCH_EVERY, partial(self._watch_for_departure, task, finished))


# A scheduler returns the loop that is running now. Where it returns None, a job runs at once, without a thread.
Scheduler = Callable[[], EventLoop | None]


def asyncio_scheduler() -> EventLoop | None:
    """Use the running asyncio loop, such as a notebook's. A plain script has none."""
    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        return None

    def call_soon(callback: Callback) -> None:
        # The empty context keeps a finished job's monitor, which is a context variable, out of the callback.
        with contextlib.suppress(RuntimeError):  # the loop has closed, so nobody is waiting
            loop.call_soon_threadsafe(callback, context=contextvars.Context())

    return ThreadedLoop(call_soon)
