"""Work that runs off the event loop, in lanes. Within a lane jobs finish in order, and a cancelled one
never delivers its result."""

import asyncio
import contextvars
import logging
import threading
import time
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from engine import InputError
from engine.base.progress import Cancelled, Monitor
from explorer.workspace.turns import Ticket

Scheduler = Callable[[Callable[[], None]], None]

# The event loop waits this long for a job, so that quick work shows without a flash of something interim.
PATIENCE = 0.04
_REPORT_EVERY = 0.2
_WATCH_EVERY = 0.25  # seconds between looks at whether the visitor is still there


@dataclass
class Job:
    work: Callable[[], Any]
    done: Callable[[Any, list[str]], None]  # receives the result and the engine's notes
    failed: Callable[[InputError], None]
    cancelled: Callable[[], None] = lambda: None
    gesture: Hashable = None  # a waiting job gives way to a later one of the same gesture
    patience: float = PATIENCE
    monitor: Monitor = field(default_factory=Monitor)
    started: bool = False
    outcome: Callable[[], None] | None = None
    progress: tuple[str, float | None] | None = None
    waiting: str | None = None  # for a turn


def scheduler() -> Scheduler | None:
    """A way for other threads to call back on this one, holding the lock of the visitor's document."""
    from panel.io.state import set_curdoc, state

    document = state.curdoc
    if document is not None and document.session_context is not None:

        def locked(callback: Callable[[], None]) -> None:
            with set_curdoc(document):
                callback()

        def schedule(callback: Callable[[], None]) -> None:
            if document.session_context is not None:
                document.add_next_tick_callback(partial(locked, callback))

        return schedule
    try:
        loop = asyncio.get_running_loop()
    except RuntimeError:
        return None
    return partial(loop.call_soon_threadsafe, context=contextvars.Context())  # type: ignore[return-value]


def after(seconds: float, schedule: Scheduler, callback: Callable[[], None]) -> None:
    timer = threading.Timer(seconds, schedule, [callback])
    timer.daemon = True
    timer.start()


def _connections() -> Callable[[], int] | None:
    """A way to count the browsers that are connected to the current visitor's page, if it is a served one."""
    from panel.io.state import state

    session = getattr(getattr(state.curdoc, "session_context", None), "session", None)
    return None if session is None else lambda: session.connection_count


class Jobs:
    """One visitor's jobs. Without an event loop, as in a script, they run at once."""

    def __init__(self, on_progress: Callable[[tuple[str, float | None] | None], None]) -> None:
        self._lanes: dict[Hashable, deque[Job]] = {}
        self._on_progress = on_progress
        self._closed = False

    def add(self, lane: Hashable, job: Job) -> None:
        if self._closed:
            return
        queue = self._lanes.setdefault(lane, deque())
        if len(queue) > 1 and job.gesture is not None and queue[-1].gesture == job.gesture:
            queue.pop()
        queue.append(job)
        self._advance(lane)

    def drop(self, lane: Hashable) -> deque[Job]:
        dropped = self._lanes.pop(lane, deque())
        for job in dropped:
            job.monitor.cancel()
        self._publish()
        return dropped

    def cancel(self) -> None:
        for job in [job for lane in list(self._lanes) for job in self.drop(lane)]:
            job.cancelled()

    def close(self) -> None:
        """Stop all work for good, because the page is gone."""
        self._closed = True
        for queue in self._lanes.values():
            for job in queue:
                job.monitor.cancel()
        self._lanes.clear()

    def _publish(self) -> None:
        running = (queue[0] for queue in self._lanes.values() if queue and queue[0].progress)
        self._on_progress(next(((job.waiting, None) if job.waiting else job.progress for job in running), None))

    def _watch(self, job: Job, connections: Callable[[], int], schedule: Scheduler) -> None:
        """Bokeh takes up to half a minute to tell of a closed page. Its newer releases call this off the event loop."""
        if not connections():
            self.close()
        elif job.outcome is None:
            after(_WATCH_EVERY, schedule, partial(self._watch, job, connections, schedule))

    def _advance(self, lane: Hashable) -> None:
        while queue := self._lanes.get(lane):
            job = queue[0]
            if not job.started:
                self._start(lane, job)
            if job.outcome is None:
                break
            queue.popleft()
            job.outcome()
        self._publish()

    def _start(self, lane: Hashable, job: Job) -> None:
        job.started, job.progress = True, ("Working", None)
        schedule = scheduler()
        if schedule is None:
            self._run(job)
            return
        reported = time.monotonic()

        def on_progress(text: str, fraction: float | None) -> None:
            nonlocal reported
            job.progress = text, fraction
            if time.monotonic() > reported + _REPORT_EVERY:
                reported = time.monotonic()
                schedule(self._publish)

        def on_waiting(text: str | None) -> None:
            job.waiting = text
            schedule(self._publish)

        def in_thread() -> None:
            with Ticket(self, job.monitor, on_waiting):
                self._run(job)
            finished.set()
            if not job.monitor.stop[0]:
                schedule(partial(self._advance, lane))

        finished, job.monitor.on_progress = threading.Event(), on_progress
        threading.Thread(target=in_thread, daemon=True).start()
        if not finished.wait(job.patience) and (connections := _connections()) and connections():
            self._watch(job, connections, schedule)

    @staticmethod
    def _run(job: Job) -> None:
        try:
            with job.monitor.watching():
                job.outcome = partial(job.done, job.work(), job.monitor.notes)
        except Cancelled:
            job.outcome = job.cancelled
        except InputError as error:
            job.outcome = partial(job.failed, error)
        except Exception as error:
            job.outcome = partial(job.failed, unexpected(error))


def unexpected(error: Exception) -> InputError:
    """Log a failure that is not the user's doing, and word it for them."""
    logging.getLogger("explorer").error("An action failed", exc_info=error)
    cause = "There is not enough memory" if isinstance(error, MemoryError) else "Something went wrong"
    return InputError(f"{cause} ({type(error).__name__}), and nothing was changed. The server's log has the details.")
