"""The top bar, messages and progress."""

from dataclasses import asdict

import numpy as np

import engine
from engine import BipathFiltration
from explorer.views.base import Payload, View
from explorer.workspace import links, samples
from explorer.workspace.scene import Scene, new_scene


def shell_payload(scene: Scene, degree: int) -> Payload:
    f, origin = scene.filtration, scene.origin
    counts = np.bincount(np.maximum(scene.result.degrees, 0), minlength=len(scene.degrees))
    return {
        "serial": scene.serial,
        "lineage": scene.lineage,
        "title": scene.source.title or "Untitled",
        "description": scene.source.description,
        "sample": origin and origin.sample,
        "options": origin and asdict(origin.options),
        "module": f is None,
        "bipath": links.bipath_to_list(scene.bipath),
        "locked": scene.why_not_editable,
        "field": scene.result.field,
        "degree": degree,
        "counts": counts.tolist(),
    }


class ShellView(View):
    channel = "shell"
    watches = ("scene", "degree", "lesson")

    def payload(self) -> Payload:
        state = self.state
        return shell_payload(state.scene, state.degree) | {
            "samples": [[name, entry["title"], entry["group"]] for name, entry in samples.index().items()],
            "canUndo": bool(state.past),
            "canRedo": bool(state.future),
            "lesson": state.lesson and state.lesson.title,
        }

    def on_sample(self, name: str) -> None:
        self.state.open(lambda: samples.scene(name))

    def on_blank(self) -> None:
        blank = BipathFiltration.from_simplices(upper_steps=2, lower_steps=2, title="My filtration")
        self.state.open(lambda: new_scene(blank))

    def on_random(self, seed: int, vertices: int) -> None:
        self.state.open(lambda: new_scene(engine.random_filtration(vertices, seed=seed)))

    def on_degree(self, degree: int) -> None:
        self.state.set_degree(degree)

    def on_field(self, field: int) -> None:
        self.state.change(lambda scene: (scene.over(field), ""))

    def on_undo(self) -> None:
        self.state.undo()

    def on_redo(self) -> None:
        self.state.redo()


class NoticeView(View):
    channel = "notice"
    watches = ("message",)

    def payload(self) -> Payload:
        message = self.state.message
        if message is None:
            return {}
        return {
            "serial": message.serial,
            "text": message.text,
            "error": message.error,
            "offer": message.offer and message.offer[0],
            "aboutFile": message.about_file,
        }

    def on_accept(self) -> None:
        if self.state.message and self.state.message.offer:
            self.state.message.offer[1]()


class BusyView(View):
    channel = "busy"
    watches = ("progress",)

    def payload(self) -> Payload:
        return dict(zip(("text", "fraction"), self.state.progress or (), strict=False))

    def on_cancel(self) -> None:
        self.state.jobs.cancel()
        self.state.tell("Cancelled.")
