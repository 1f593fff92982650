"""Files and links, in and out, and the record that the browser keeps. A browser only ever sends content:
no action names a path on the server."""

import base64
import json
import re
import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from engine import InputError
from engine.base.progress import check_cancelled
from engine.formats.loading import File, file_content
from explorer.lessons.format import read_lesson
from explorer.views.base import WHOLE, Outlet, Payload, View
from explorer.workspace import keeping, links
from explorer.workspace.jobs import PATIENCE, Job
from explorer.workspace.scene import Origin, opened
from explorer.workspace.state import Message, State

MAX_UPLOAD_BYTES = 200_000_000
# The record of a larger filtration waits a moment, so that writing it does not hold up the repaint.
_QUICK_CELLS, _RECORD_DELAY = 2_000, 0.25


def download(view: View, name: str | None, make: Callable[[], bytes | str]) -> None:
    """Make a file in the background and hand it to the browser; without a name, to its clipboard."""

    def done(content: bytes | str, notes: list[str]) -> None:
        data = content.encode("utf-8-sig" if name else "utf-8") if isinstance(content, str) else content
        view.outlet.post(name=name, content=base64.b64encode(data).decode())
        if notes:
            view.state.tell(" ".join(notes))

    view.state.jobs.add("download", Job(make, done, view.state.complain))


class FilesView(View):
    channel = "kept"
    watches = ("scene",)
    modes = WHOLE

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._parts: dict[int, bytearray] = {}
        self._refused: Origin | None = None
        self._keeping = False
        self._first = state.scene

    def payload(self) -> Payload | None:
        scene = self.state.scene
        if not self._keeping or (scene is self._first and not self.state.future):
            return None  # an untouched page must not overwrite what the browser has kept
        quick = len(scene.filtration or ()) < _QUICK_CELLS or scene.origin is not None

        def record() -> str:
            time.sleep(0 if quick else _RECORD_DELAY)
            check_cancelled()
            return json.dumps(keeping.record(scene))

        key = id(scene.origin or scene.source), scene.lineage if scene.origin else scene.serial
        slot = self.later("record", key, record, PATIENCE if quick else 0)
        return slot.value and {"record": slot.value, "edited": scene.origin is None, "lineage": scene.lineage}

    def on_keep(self) -> None:
        self._keeping = True

    def on_part(self, number: int, first: bool, content: str) -> None:
        """Files arrive in parts, because one message has a limited size."""
        if first:
            self._parts = {**(self._parts if number else {}), number: bytearray()}
        self._parts[number] += base64.b64decode(content)
        if sum(map(len, self._parts.values())) > MAX_UPLOAD_BYTES:
            self._parts = {}
            raise InputError(
                f"An upload is at most {MAX_UPLOAD_BYTES // 10**6} MB. Open the file with bipath serve FILE."
            )

    def _received(self) -> list[bytes]:
        parts, self._parts = self._parts, {}
        return [bytes(parts[number]) for number in sorted(parts)]

    def on_open(self, names: list[str]) -> None:
        files = tuple(map(File, map(str, names), self._received()))
        if files[0].name.lower().endswith(".toml"):
            self.state.lesson = read_lesson(files[0])
        else:
            self._open(Origin(files))

    def on_reread(self, options: dict[str, Any], refused: bool) -> None:
        origin = self._refused if refused else self.state.scene.origin
        if origin is None:
            raise InputError("These settings are for an opened file. Open the file again first.")
        self._open(Origin(origin.files, keeping.options_from_browser(options)))

    def _open(self, origin: Origin) -> None:
        def failed(error: InputError) -> None:
            self._refused, offer = origin, None
            if getattr(error, "repairable", False):
                mended = replace(origin, options=replace(origin.options, repair=True))
                offer = "Repair and open", lambda: self._open(mended)
            self.state.message = Message(str(error), True, offer, about_file="--" in str(error))

        self.state.open(lambda: opened(origin), failed)

    def on_restore(self, view: dict[str, Any]) -> None:
        (data,) = self._received()
        self.state.open(lambda: keeping.restore(data, view))

    def on_follow(self, fragment: str) -> None:
        self.state.open(lambda: links.restore(fragment))

    def on_link(self) -> None:
        self.outlet.post(link=links.fragment(self.state.snapshot()))

    def _name(self, ending: str) -> str:
        title = re.sub(r"\.\w{2,4}$", "", self.state.scene.source.title).lower()
        return (re.sub(r"\W+", "-", title).strip("-")[:60] or "bipath") + ending

    def on_save(self, suffix: str) -> None:
        scene = self.state.scene
        download(
            self,
            self._name(".csv" if suffix == ".csv" else ".json"),
            lambda: file_content(scene.source, suffix),
        )

    def on_export(self, what: str, suffix: str, by_value: bool) -> None:
        from explorer.exports.files import Request, render

        request = Request(self.state.snapshot(), self.state.tight, by_value)
        download(self, self._name(f"-{what}{suffix}"), lambda: render(request, what, suffix))
