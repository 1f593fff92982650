"""What all views share, and the JSON in which their payloads travel."""

import base64
import json
from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, ClassVar, Protocol

import numpy as np

from engine import InputError
from engine.base.arrays import Array
from explorer.workspace.jobs import PATIENCE, Job
from explorer.workspace.state import State

Payload = dict[str, Any]
WHOLE = ("page", "embedded")


class Outlet(Protocol):
    def refresh(self, *views: "View") -> None: ...

    def post(self, **message: Any) -> None: ...


@dataclass
class Later:
    """A value that is being computed in the background."""

    key: Hashable
    value: Any = None
    error: str = ""
    awaited: bool = False


class View:
    """A payload made from the state, and `on_…` methods for the actions that the browser may send."""

    channel: ClassVar[str]
    watches: ClassVar[tuple[str, ...]] = ()
    modes: ClassVar[tuple[str, ...] | None] = None  # the surfaces that need it; None for all
    in_tab: ClassVar[bool] = False  # if so, it costs nothing until the tab named like its channel is open

    def __init__(self, state: State, outlet: Outlet) -> None:
        self.state, self.outlet = state, outlet
        self._later: dict[str, Later] = {}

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

    def rest(self) -> None:
        """Drop unfinished work, because nobody is looking."""
        for name, slot in list(self._later.items()):
            if slot.value is None:
                self.state.jobs.drop((self, name))
                del self._later[name]


def _packed(array: Array) -> Any:
    if isinstance(array, np.generic):
        return array.item()
    kind = "f4" if array.dtype == np.float32 else "f8" if array.dtype.kind == "f" else "i4"
    if kind == "i4" and array.size and array.min() >= 0:
        kind = "u1" if array.max() < 2**8 else "u2" if array.max() < 2**16 else kind
    return {"$": kind, "bytes": base64.b64encode(array.astype("<" + kind).tobytes()).decode()}


def encode(payload: Any) -> str:
    """JSON in which each array is flattened into a typed array, as narrow as its numbers allow."""
    return json.dumps(payload, default=_packed, separators=(",", ":"), allow_nan=False)
