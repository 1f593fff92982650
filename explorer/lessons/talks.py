"""A talk is a lesson whose steps were recorded from the views, and which is written back as a lesson file."""

import json
from dataclasses import asdict, replace
from typing import Any

import msgspec
import tomli_w

from engine import InputError
from engine.poset import PATHS
from explorer.lessons.format import EXAMPLE_KEYS, MOST_BYTES, MOST_STEPS, VERSION, Lesson, Step
from explorer.payloads.records import Camera, Question
from explorer.workspace import keeping, links
from explorer.workspace.scene import Scene
from explorer.workspace.state import Snapshot

EMPTY = Lesson("My talk", "", ())


def _data(scene: Scene) -> str:
    record = keeping.record(scene)
    if record is None:
        raise InputError("This example is too large for a talk. Open a smaller one, or export its page alone.")
    return json.dumps(record, separators=(",", ":"))


def recorded(shot: Snapshot, camera: Camera) -> Step:
    scene, other = shot.scene, shot.beside
    sample, beside = scene.origin.sample if scene.origin else None, None
    if other is not None:
        plain = other.origin and other.bipath is None and other.origin.sample
        beside = plain or _data(replace(other, origin=None))
    return Step(
        sample=sample,
        data=None if sample else _data(scene),
        cut=links.bipath_to_list(scene.bipath) if scene.origin else None,
        degree=None if scene.filtration is None else shot.degree,
        field=scene.result.field,
        upper=shot.steps[0],
        lower=shot.steps[1],
        select=shot.selection,
        label=None if shot.selection is None else scene.result[shot.selection].label,
        pins=list(shot.pinned) or None,
        group=list(shot.group) or None,
        camera={key: value for key, value in msgspec.structs.asdict(camera).items() if value is not None},
        beside=beside,
    )


class _Titled(msgspec.Struct):
    title: str = ""


class _Names(msgspec.Struct):
    """What a record says of its name. The rest, which may be large, is passed over."""

    files: list[tuple[str, msgspec.Raw]] = []
    source: _Titled = msgspec.field(default_factory=_Titled)


def name_of(data: str | None) -> str:
    """The files or the title of a step's own example."""
    try:
        names = msgspec.json.decode(data or "{}", type=_Names)
    except msgspec.DecodeError:  # playing the step will say what is wrong
        names = _Names()
    return " and ".join(name for name, _ in names.files) or names.source.title or "Your own example"


def question_of(step: Step) -> Question:
    if step.ask == "betti" and step.path and step.at == getattr(step, step.path):
        return "upper" if step.path == PATHS[0] else "lower"
    return "" if step.ask is None else "click" if step.ask == "click" and step.select is not None else "other"


def asking(step: Step, question: Question) -> Step:
    """The step as a plain view, as "click this one", or as "predict β" on the path that is named."""
    if question in ("other", question_of(step)):
        return step
    plain = replace(step, ask=None, path=None, at=None, predict=False)
    if question == "click" and step.select is None:
        raise InputError("This step has no interval to click. Select one, and add the view again.")
    if question in PATHS:
        return replace(plain, ask="betti", path=question, at=getattr(step, question) or 0, predict=True)
    return replace(plain, ask=question or None)


def with_steps(talk: Lesson, steps: list[Step]) -> Lesson:
    size = sum(len(step.beside or "") + 9 * len(step.group or ()) for step in steps)
    size += sum(len(step.data or "") for k, step in enumerate(steps) if not k or step.data != steps[k - 1].data)
    if len(steps) > MOST_STEPS or 1.25 * size > MOST_BYTES:
        raise InputError(f"A talk has at most {MOST_STEPS} steps and {MOST_BYTES // 10**6} MB. Delete a step first.")
    return replace(talk, steps=tuple(steps))


def to_toml(lesson: Lesson) -> str:
    """A step leaves out its example where the step before has the same."""
    parts, before = [tomli_w.dumps({"version": VERSION, "title": lesson.title, "summary": lesson.summary})], None
    for step in lesson.steps:
        given: dict[str, Any] = {key: own for key, own in asdict(step).items() if own != getattr(Step, key)}
        example = [getattr(step, key) for key in EXAMPLE_KEYS]
        if example == before and step.degree is not None and step.field is not None:
            given = {key: own for key, own in given.items() if key not in EXAMPLE_KEYS}
        before, camera = example, given.pop("camera", {})
        lines = "".join(f"camera.{key} = {json.dumps(own)}\n" for key, own in camera.items())
        lines += "".join(f"{key} = {json.dumps(given.pop(key))}\n" for key in ("cut", "group") if key in given)
        parts.append(f"[[step]]\n{tomli_w.dumps(given)}{lines}")
    return "\n".join(parts)
