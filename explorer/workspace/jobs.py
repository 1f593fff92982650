"""Work that runs off the event loop, in lanes. Within a lane jobs finish in order, and a cancelled one
never delivers its result."""

import logging
import time
from collections import deque
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from engine import InputError
from engine.for_app import IN_BROWSER, Cancelled, Monitor, worded_as
from explorer.workspace.scheduling import EventLoop, Scheduler, Task
from explorer.workspace.setting_names import as_setting

Progress = tuple[str, float | None]  # what is being done, and the share of it that is done

# The event loop waits this long for a job, so that quick work shows without a flash of something interim.
PATIENCE = 0.04
_REPORT_EVERY = 0.2


@dataclass
class Job:
    work: Callable[[], Any]
    done: Callable[[Any, list[str]], None]  # receives the result and the engine's notes
    failed: Callable[[InputError], None]
    cancelled: Callable[[], None] = lambda: None
    gesture: Hashable = None  # a waiting job gives way to a later one of the same gesture
    patience: float = PATIENCE
    repeatable: bool = False  # whether `work` may be abandoned, and run again from its start
    monitor: Monitor = field(default_factory=Monitor)
    started: bool = False
    outcome: Callable[[], None] | None = None
    progress: Progress | None = None
    waiting: str | None = None  # what to say while the job waits for its turn

    @property
    def status(self) -> Progress | None:
        return (self.waiting, None) if self.waiting else self.progress


class Jobs:
    """One visitor's jobs. Without an event loop, as in a script, they run at once."""

    def __init__(self, scheduler: Scheduler, on_progress: Callable[[Progress | None], None]) -> None:
        self.scheduler = scheduler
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
        self._on_progress(next((job.status for job in running), None))

    def _advance(self, lane: Hashable) -> None:
        while queue := self._lanes.get(lane):
            job = queue[0]
            if not job.started:
                self._start(lane, job)
            if job.outcome is None:
                break
            queue.popleft()
            job.outcome()
        if not queue:  # an empty lane would keep the view that names it alive
            self._lanes.pop(lane, None)
        self._publish()

    def _start(self, lane: Hashable, job: Job) -> None:
        job.started = True
        job.progress = "Working", None
        if loop := self.scheduler():
            loop.start(self._task(lane, job, loop))
        else:
            self._run(job)

    def _task(self, lane: Hashable, job: Job, loop: EventLoop) -> Task:
        reported = time.monotonic()

        def on_progress(text: str, fraction: float | None) -> None:
            nonlocal reported
            job.progress = text, fraction
            if time.monotonic() > reported + _REPORT_EVERY:
                reported = time.monotonic()
                loop.call_soon(self._publish)

        def on_waiting(text: str | None) -> None:
            job.waiting = text
            loop.call_soon(self._publish)

        job.monitor.on_progress = on_progress
        return Task(
            run=partial(self._run, job),
            finish=partial(self._advance, lane),
            monitor=job.monitor,
            patience=job.patience,
            repeatable=job.repeatable,
            visitor=self,
            on_waiting=on_waiting,
            on_departure=self.close,
        )

    @staticmethod
    def _run(job: Job) -> None:
        try:
            with job.monitor.watching(), worded_as(as_setting):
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
    log = "browser's console" if IN_BROWSER else "server's log"
    return InputError(f"{cause} ({type(error).__name__}), and nothing was changed. The {log} has the details.")
