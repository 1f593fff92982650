"""The static site's host: a `Session` in a web worker, under Pyodide. `frontend/worker.js` is its other half."""

import sys
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Protocol

from engine import InputError
from engine.for_app import FULL_VERSION, progress
from explorer.hosts.stored import StoredValues
from explorer.session import Session
from explorer.workspace import prepared, samples
from explorer.workspace.jobs import unexpected
from explorer.workspace.scheduling import Scheduler
from explorer.workspace.single_thread import SingleThreadLoop
from explorer.workspace.state import State

# The page has drawn the first scene before Python starts, so both sides must give it the same serial and lineage.
_FIRST_NUMBER = 10**9  # which counting never reaches
# What needs each library that a browser lacks.
_MISSING_LIBRARIES = {
    "PIL": "Reading an image",
    "tifffile": "A TIFF file",
    "networkx": "A graph in this format",
    "trimesh": "An STL file",
    "matplotlib": "Exporting a picture",
    "galois": "A field of prime-power order above 256",
    "scipy": "This computation",
}


class Page(Protocol):
    """What worker.js lends to Python."""

    def send(self, update: str, /) -> None: ...

    def turnEnded(self, is_settled: bool, /) -> None:
        """If the session is settled, the page shows its updates at once. Otherwise it waits a moment for more."""

    def actionIsWaiting(self) -> bool: ...

    def cancelIsWaiting(self) -> bool: ...

    def fetchNow(self, path: str, /) -> Any:
        """One of the site's files as a typed array, or None if it cannot be had."""


class NeedsFullVersion(InputError, ImportError):
    """Code that has another way takes it for a failed import. Otherwise it reaches the visitor as a message."""

    def __str__(self) -> str:
        """A reader adds the file's name to `args`, which an `ImportError` would not show."""
        return str(self.args[0])


class MissingLibraries:
    """The last of Python's finders of modules, which says why a library is not there."""

    @staticmethod
    def find_spec(name: str, _path: object = None, _target: object = None) -> None:
        if name in _MISSING_LIBRARIES:
            raise NeedsFullVersion(f"{_MISSING_LIBRARIES[name]} needs {FULL_VERSION}.")


def first_state(scheduler: Scheduler) -> State:
    """What a site opens on: the first in its menu of samples."""
    first_name = next(iter(samples.index()))
    return State(replace(samples.scene(first_name), serial=_FIRST_NUMBER, lineage=_FIRST_NUMBER), scheduler)


class Worker:
    """worker.js calls `turn` whenever actions have come, and when the last turn has asked for another."""

    def __init__(self, page: Page) -> None:
        self._page = page
        self.loop = SingleThreadLoop(page.actionIsWaiting, page.cancelIsWaiting)
        self.session = Session(first_state(lambda: self.loop), page.send)

    def turn(self, *actions: str) -> float | None:
        """Carry out these actions, or else go on with the jobs. Return the seconds until the next turn, if any."""
        for action in actions:
            self.session.receive(action)
        try:
            if not actions:
                self.loop.turn()
        except Exception as error:  # it must not end Python, and the visitor's undo history with it
            self.session.state.complain(unexpected(error))
        self._page.turnEnded(self.loop.is_settled())
        return self.loop.seconds_to_wait()


def start(page: Page) -> Worker:
    """Set this Python up for the site, once."""
    sys.meta_path.append(MissingLibraries())
    prepared.use(StoredValues(_fetcher(page)))
    return Worker(page)


def _fetcher(page: Page) -> Callable[[str], bytes]:
    def fetch(path: str) -> bytes:
        progress.report("Downloading")
        content = page.fetchNow(path)
        if content is None:
            raise InputError("A part of this site could not be downloaded. Check the connection, or reload the page.")
        return bytes(content.to_bytes())

    return fetch
