"""What all views share."""

import base64
import re
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

from engine import InputError
from explorer.payloads.records import Download, Payload, Post
from explorer.workspace.jobs import PATIENCE, Job
from explorer.workspace.state import State

WHOLE = ("page", "embedded")
_PART_BYTES = 1_500_000
_LONGEST_NAME = 60


def file_name(title: str, ending: str) -> str:
    stem = re.sub(r"\.\w{2,4}$", "", title).lower()
    words = re.sub(r"\W+", "-", stem).strip("-")
    return (words[:_LONGEST_NAME] or "bipath") + ending


class Outlet(Protocol):
    """What a view needs of its session."""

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

    sends: ClassVar[type[Payload] | None] = None  # None if it only takes actions
    watches: ClassVar[tuple[str, ...]] = ()
    modes: ClassVar[tuple[str, ...] | None] = None  # the kinds of page that need it; None for all
    in_tab: ClassVar[bool] = False  # if so, it costs nothing until the tab named like its channel is open
    urgent: ClassVar[bool] = False  # if so, it does not wait for a large scene's payloads
    trailing: ClassVar[bool] = False  # if so, nothing draws it, and it follows the others a moment later

    def __init__(self, state: State, outlet: Outlet) -> None:
        self.state = state
        self.outlet = outlet
        self._later: dict[str, Later] = {}

    @property
    def channel(self) -> str:
        return self.sends.channel() if self.sends else ""

    def payload(self) -> Payload | None:
        """What to draw, or None to leave the browser as it is."""
        return None

    def later(self, name: str, key: Hashable, work: Callable[[], Any], patience: float = PATIENCE) -> Later:
        """Run `work` in the background once for each `key`, and refresh this view when it is done.

        Without threads, `work` may be abandoned and run again, so it must use nothing up.
        """
        slot = self._later.get(name)
        if slot is not None and slot.key == key:
            return slot
        fresh = self._later[name] = Later(key)

        def settle(value: Any = None, error: InputError | str = "") -> None:
            fresh.value = value
            fresh.error = str(error)
            if fresh.awaited:
                self.outlet.refresh(self)

        job = Job(
            work,
            done=lambda value, _: settle(value),
            failed=lambda error: settle(error=error),
            cancelled=lambda: settle(error="Cancelled."),
            patience=patience,
            repeatable=True,
        )
        self.state.jobs.drop((self, name))
        self.state.jobs.add((self, name), job)
        fresh.awaited = True
        return fresh

    def download(self, name: str, make: Callable[[], bytes]) -> None:
        """Make a file in the background and hand it to the browser."""

        def hand_over(content: bytes, notes: list[str], start: int = 0) -> None:
            end = start + _PART_BYTES
            self.outlet.post(Download(name, base64.b64encode(content[start:end]).decode(), start, len(content)))
            if end < len(content):  # others are served between the parts
                rest = Job(lambda: None, lambda *_: hand_over(content, notes, end), self.state.complain, patience=0)
                self.state.jobs.add(("parts", id(content)), rest)
            elif notes:
                self.state.tell(" ".join(notes))

        self.state.jobs.add("download", Job(make, hand_over, self.state.complain))

    def deliver(self, make: Callable[[], Post]) -> None:
        """Make a post in the background and send it."""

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


class BulkView(View):
    """A view whose payload follows from the scene, the degree and the scene before the last edit."""

    def payload(self) -> Payload:
        return self.bulk()()

    def bulk(self) -> Callable[[], Payload]:
        """A way to make the payload off the event loop, from the state as it is now."""
        raise NotImplementedError
