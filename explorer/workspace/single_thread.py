"""An event loop for a Python that has no threads, as in a browser.

Jobs run one at a time, between the visitor's actions. No action can arrive while a job runs, but the job can find out
that one is waiting. It looks wherever it reads its stop flag. It is then abandoned, the action is carried out, and the
job starts again unless that action has cancelled it.
"""

import contextvars
import time
from collections import deque
from collections.abc import Callable
from typing import Any, NamedTuple
from weakref import WeakSet

import numpy as np

from explorer.workspace.scheduling import Callback, Task

_LOOK_EVERY = 0.06  # seconds; a look costs a millisecond or two


class _Abandoned(KeyboardInterrupt):
    """Like Ctrl+C, it passes every handler, so that the job does not take it for a failure of its own."""


class _WatchedFlag(np.ndarray):
    """A view of a monitor's stop flag, which calls `on_read` whenever it is read."""

    on_read: Callback

    def __getitem__(self, index: Any) -> Any:
        self.on_read()
        return super().__getitem__(index)


class _Timer(NamedTuple):
    due: float
    callback: Callback


class SingleThreadLoop:
    """The host calls `turn` after each action, and again after `seconds_to_wait`.

    A repeatable job gives way as soon as `action_is_waiting`, and any other only if `cancel_is_waiting`.
    """

    def __init__(self, action_is_waiting: Callable[[], bool], cancel_is_waiting: Callable[[], bool]) -> None:
        self._action_is_waiting = action_is_waiting
        self._cancel_is_waiting = cancel_is_waiting
        self._callbacks: deque[Callback] = deque()
        self._timers: list[_Timer] = []
        self._tasks: list[Task] = []
        self._abandoned: WeakSet[Task] = WeakSet()
        self._running: Task | None = None
        self._next_look = 0.0

    def call_soon(self, callback: Callback) -> None:
        self._callbacks.append(callback)

    def call_later(self, seconds: float, callback: Callback) -> None:
        self._timers.append(_Timer(time.monotonic() + seconds, callback))

    def start(self, task: Task) -> None:
        self._tasks.append(task)

    def turn(self) -> None:
        """Run the callbacks that are due, or else one job. Its result waits a turn, so that a Cancel can come first."""
        self._take_due_timers()
        if self._callbacks:
            self._run_callbacks()
        elif task := self._next_task():
            self._run(task)

    def is_settled(self) -> bool:
        """Whether all that remains is background work, for which the page should not wait."""
        return not self._callbacks and not any(task.patience for task in self._wanted_tasks())

    def seconds_to_wait(self) -> float | None:
        """The time until the next turn, or None if there is nothing to do until the next action."""
        if self._callbacks or self._wanted_tasks():
            return 0
        return max(0, min(timer.due for timer in self._timers) - time.monotonic()) if self._timers else None

    def _take_due_timers(self) -> None:
        now = time.monotonic()
        self._callbacks.extend(timer.callback for timer in self._timers if timer.due <= now)
        self._timers = [timer for timer in self._timers if timer.due > now]

    def _wanted_tasks(self) -> list[Task]:
        self._tasks = [task for task in self._tasks if not task.monitor.stop[0]]
        return self._tasks

    def _next_task(self) -> Task | None:
        return min(self._wanted_tasks(), key=self._rank, default=None)

    def _rank(self, task: Task) -> tuple[bool, bool, bool]:
        """What the visitor has asked for comes before what the views work out, and what is known to be slow last."""
        return task.repeatable, not task.patience, task in self._abandoned

    def _run_callbacks(self) -> None:
        while self._callbacks:
            # The empty context keeps a running job's monitor, which is a context variable, out of the callback.
            contextvars.Context().run(self._callbacks.popleft())

    def _run(self, task: Task) -> None:
        plain_flag = task.monitor.stop
        watched_flag = plain_flag.view(_WatchedFlag)
        watched_flag.on_read = self._look_up
        self._tasks.remove(task)
        self._running = task
        self._next_look = time.monotonic() + _LOOK_EVERY
        task.monitor.stop = watched_flag
        try:
            task.run()
            self.call_soon(task.finish)
        except _Abandoned:
            self._abandoned.add(task)
            self._tasks.append(task)
        finally:
            task.monitor.stop = plain_flag
            self._running = None

    def _look_up(self) -> None:
        """In the middle of a job, pass its progress on, and abandon it if the visitor needs the thread."""
        if self._running is None or time.monotonic() < self._next_look:
            return
        self._next_look = time.monotonic() + _LOOK_EVERY
        self._take_due_timers()
        self._run_callbacks()
        if self._must_give_way(self._running):
            raise _Abandoned

    def _must_give_way(self, running: Task) -> bool:
        """A slow job of a view also lets any untried one go first, such as that which keeps the visitor's work."""
        if not running.repeatable:
            return self._cancel_is_waiting()
        untried = (task for task in self._wanted_tasks() if task not in self._abandoned)
        return any(task.patience or not running.patience for task in untried) or self._action_is_waiting()
