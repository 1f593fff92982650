"""What all views share."""

import base64
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

from engine import InputError
from explorer.payloads.records import Download, Payload, Post
from explorer.workspace.jobs import PATIENCE, Job
from explorer.workspace.state import State

WHOLE = ("page", "embedded")


class Outlet(Protocol):
    def refresh(self, *views: "View") -> None: ...

    def post(self, message: Post) -> None: ...


@dataclass
class Later:
    """A value that is being computed in the background."""

    key: Hashable
    value: Any = None
    error: str = ""
    awaited: bool = False


class View:
    """A payload made from the state, and `on_…` methods for the actions that the browser may send."""

    sends: ClassVar[type[Payload]]
    watches: ClassVar[tuple[str, ...]] = ()
    modes: ClassVar[tuple[str, ...] | None] = None  # the surfaces that need it; None for all
    in_tab: ClassVar[bool] = False  # if so, it costs nothing until the tab named like its channel is open

    def __init__(self, state: State, outlet: Outlet) -> None:
        self.state, self.outlet = state, outlet
        self._later: dict[str, Later] = {}

    @property
    def channel(self) -> str:
        return self.sends.channel()

    def payload(self) -> Payload | None:
        """What to draw, or None to leave the browser as it is."""
        raise NotImplementedError

    def later(self, name: str, key: Hashable, work: Callable[[], Any], patience: float = PATIENCE) -> Later:
        """Run `work` in the background once for each `key`, and refresh this view when it is done."""
        slot = self._later.get(name)
        if slot is not None and slot.key == key:
            return slot
        fresh = self._later[name] = Later(key)

        def settle(value: Any = None, error: InputError | str = "") -> None:
            fresh.value, fresh.error = value, str(error)
            if fresh.awaited:
                self.outlet.refresh(self)

        job = Job(
            work,
            done=lambda value, _: settle(value),
            failed=lambda error: settle(error=error),
            cancelled=lambda: settle(error="Cancelled."),
            patience=patience,
        )
        self.state.jobs.drop((self, name))
        self.state.jobs.add((self, name), job)
        fresh.awaited = True
        return fresh

    def download(self, name: str, make: Callable[[], bytes]) -> None:
        """Make a file in the background and hand it to the browser."""
        self.deliver(lambda: Download(name, base64.b64encode(make()).decode()))

    def deliver(self, make: Callable[[], Post]) -> None:
        def done(message: Post, notes: list[str]) -> None:
            self.outlet.post(message)
            if notes:
                self.state.tell(" ".join(notes))

        self.state.jobs.add("download", Job(make, done, self.state.complain))

    def rest(self) -> None:
        """Drop unfinished work, because nobody is looking."""
        for name, slot in list(self._later.items()):
            if slot.value is None:
                self.state.jobs.drop((self, name))
                del self._later[name]
