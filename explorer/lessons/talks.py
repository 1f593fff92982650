"""A talk is a lesson whose stops were recorded from the views, and which is written back as a lesson file."""

import json
from collections.abc import Sequence
from dataclasses import asdict, replace
from itertools import groupby
from typing import Any

import msgspec
import tomli_w

from engine import InputError
from engine.for_app import PATHS
from explorer.lessons.format import EXAMPLE_KEYS, MOST_BYTES, MOST_STOPS, VERSION, Lesson, Stop
from explorer.payloads.records import Camera, Question
from explorer.workspace import keeping, links, samples
from explorer.workspace.scene import Scene
from explorer.workspace.snapshot import Snapshot

EMPTY = Lesson("My talk", "", ())
_BYTES_PER_INDEX = 9  # of an interval in a group
_FILE_OVERHEAD = 1.25  # TOML escapes the quotes of a record


def recorded(shot: Snapshot, camera: Camera) -> Stop:
    """The stop that brings a view back."""
    scene = shot.scene
    sample = scene.sample if _name_is_enough(scene) else None
    upper, lower = shot.steps
    return Stop(
        sample=sample,
        data=None if sample else _record(scene),
        cut=links.bipath_to_list(scene.bipath) if scene.origin else None,
        degree=None if scene.filtration is None else shot.degree,
        field=scene.result.field,
        upper=upper,
        lower=lower,
        select=shot.selection,
        label=None if shot.selection is None else scene.result[shot.selection].label,
        pins=list(shot.pinned) or None,
        group=list(shot.group) or None,
        camera={key: value for key, value in msgspec.structs.asdict(camera).items() if value is not None},
        beside=None if shot.beside is None else _recorded_beside(shot.beside),
    )


def _name_is_enough(scene: Scene) -> bool:
    """Whether this is a sample that every installation has, at its usual level."""
    return scene.sample in samples.shipped() and not links.moved_level(scene)


def _recorded_beside(scene: Scene) -> str:
    """A stop has no key for the cut or the level of its second example, so any such example is stored as cells."""
    if scene.sample and scene.bipath is None and _name_is_enough(scene):
        return scene.sample
    return _record(replace(scene, origin=None))


def _record(scene: Scene) -> str:
    record = keeping.record(scene)
    if record is None:
        raise InputError("This example is too large for a talk. Open a smaller one, or export its page alone.")
    return json.dumps(record, separators=(",", ":"))


class _Titled(msgspec.Struct):
    title: str = ""


class _Names(msgspec.Struct):
    """What a record says of its name. The rest, which may be large, is passed over."""

    sample: str = ""
    files: list[tuple[str, msgspec.Raw]] = []
    source: _Titled = msgspec.field(default_factory=_Titled)


def name_of(sample: str | None, data: str | None) -> str:
    """The title or the files of the example that a stop has under one of these keys."""
    try:
        names = msgspec.json.decode(data or "{}", type=_Names)
    except msgspec.DecodeError:  # playing the stop will say what is wrong
        names = _Names()
    if entry := samples.index().get(sample or names.sample):
        return str(entry["title"])
    return " and ".join(name for name, _ in names.files) or names.source.title or "Your own example"


def question_of(stop: Stop) -> Question:
    """The entry of the editor's menu that stands for a stop's question."""
    if stop.ask is None:
        return ""
    if stop.ask == "click" and stop.select is not None:
        return "click"
    if stop.ask == "betti" and stop.path and stop.at == getattr(stop, stop.path):
        return "upper" if stop.path == "upper" else "lower"
    return "other"


def asking(stop: Stop, question: Question) -> Stop:
    """The stop without a question, or asking for its interval, or asking for the Betti number on one path."""
    if question in ("other", question_of(stop)):
        return stop
    if question == "click" and stop.select is None:
        raise InputError("This stop has no interval to click. Select one, and add the view again.")
    if question in PATHS:
        return replace(stop, ask="betti", path=question, at=getattr(stop, question) or 0, predict=True)
    return replace(stop, ask=question or None, path=None, at=None, predict=False)


def with_stops(talk: Lesson, stops: Sequence[Stop]) -> Lesson:
    """The talk with other stops, unless its file would then be too large to open."""
    size = sum(len(stop.beside or "") + _BYTES_PER_INDEX * len(stop.group or ()) for stop in stops)
    size += sum(len(data or "") for data, _ in groupby(stop.data for stop in stops))
    if len(stops) > MOST_STOPS or _FILE_OVERHEAD * size > MOST_BYTES:
        raise InputError(f"A talk has at most {MOST_STOPS} stops and {MOST_BYTES // 10**6} MB. Delete a stop first.")
    return replace(talk, stops=tuple(stops), name=None)


def to_toml(lesson: Lesson) -> str:
    """The text of its file. A stop leaves out its example where the stop before has the same."""
    parts = [tomli_w.dumps({"version": VERSION, "title": lesson.title, "summary": lesson.summary})]
    example_before = None
    for stop in lesson.stops:
        keys = {key: value for key, value in asdict(stop).items() if value != getattr(Stop, key)}
        example = [getattr(stop, key) for key in EXAMPLE_KEYS]
        if example == example_before and stop.degree is not None and stop.field is not None:
            keys = {key: value for key, value in keys.items() if key not in EXAMPLE_KEYS}
        example_before = example
        parts.append(_table(keys))
    return "\n".join(parts)


def _table(keys: dict[str, Any]) -> str:
    """One stop, under the name that earlier releases read. A long list stays on one line."""
    one_liners = {f"camera.{key}": value for key, value in keys.get("camera", {}).items()}
    one_liners |= {key: keys[key] for key in ("cut", "group") if key in keys}
    others = {key: value for key, value in keys.items() if key not in ("camera", "cut", "group")}
    lines = "".join(f"{key} = {json.dumps(value)}\n" for key, value in one_liners.items())
    return f"[[step]]\n{tomli_w.dumps(others)}{lines}"
