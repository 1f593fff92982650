"""Lesson files, in TOML. docs/teaching.md describes them for lecturers.

A lesson or a talk has *stops*. The word *step* is kept for the steps of a filtration.
"""

import math
import re
import tomllib
import unicodedata
from collections.abc import Collection
from dataclasses import dataclass, fields, replace
from functools import cache
from pathlib import Path
from typing import Any, get_args, get_origin

import msgspec

from engine import BipathFiltration, InputError
from engine.for_app import PATHS, REGIONS, File, at_place, decode, quote, whole_number
from explorer.payloads.records import Camera
from explorer.workspace import keeping, links, prepared, samples
from explorer.workspace.limits import MOST_PINS
from explorer.workspace.scene import Origin, Scene, opened
from explorer.workspace.snapshot import Snapshot

VERSION = 2
MOST_STOPS = 100
MOST_BYTES = 30_000_000
EXAMPLE_KEYS = ("sample", "table", "data", "cut")
_INHERITED = (*EXAMPLE_KEYS, "degree", "field")
# What each kind of question needs: all the keys of one of these groups.
_NEEDS: dict[str, list[tuple[str, ...]]] = {
    "betti": [("path", "at")],
    "count": [()],
    "same": [("other", "compare")],
    "go": [("path", "simplex")],
    "click": [("region",), ("label",), ("cycle",)],
    "edit": [("label",), ("count",)],
}
_CHOICES = {
    "ask": tuple(_NEEDS),
    "path": PATHS,
    "only": PATHS,
    "chart": ("diagram", "barcode", "none"),
    "region": tuple(REGIONS),
    "compare": ("barcodes", "diagrams"),
}
_WANTED = {str: "text in quotes", int: "a whole number", bool: "true or false", list: "a list", dict: "a table"}
# Browsers have kept their place in these lessons by the position in this list, so it never changes.
_NUMBERED = ("filtration", "regions", "paper", "same-barcodes", "field")


@dataclass(frozen=True)
class Stop:
    """One page of a lesson: a text, a view, and perhaps a question. Its fields are the keys of the file."""

    text: str = ""
    # The view. A stop keeps the example, degree and field of the stop before it.
    sample: str | None = None
    table: str | None = None
    data: str | None = None  # the record that a browser keeps, as JSON
    cut: list[Any] | None = None
    degree: int | None = None
    field: int | None = None
    upper: int | None = None
    lower: int | None = None
    select: int | None = None
    pins: list[int] | None = None
    group: list[int] | None = None
    camera: dict[str, Any] | None = None
    beside: str | None = None  # a sample, or a record like `data`
    only: str | None = None  # the one path to show
    chart: str = "diagram"
    # The question.
    ask: str | None = None
    predict: bool = False
    path: str | None = None
    at: int | None = None
    region: str | None = None
    label: str | None = None
    cycle: str | None = None
    simplex: str | None = None
    count: int | None = None
    other: str | None = None
    compare: str | None = None
    hint: str = ""
    then: str = ""

    def setting(self, example: Scene | None = None) -> Snapshot:
        """The view of this stop, on its `example` if that is at hand. An interval to click is not yet selected."""
        scene = replace(example or self._example(), camera=_camera(self.camera))
        if self.ask in ("go", "edit") and not isinstance(scene.source, BipathFiltration):
            raise InputError(f'ask = "{self.ask}" needs a filtration, not a module.')
        view = {key: getattr(self, key) for key in ("degree", "select", *PATHS) if getattr(self, key) is not None}
        shot = links.viewed(scene, view)
        pins = [whole_number(pin, "A pinned interval", 0, len(scene.result) - 1) for pin in self.pins or ()]
        gathered = shot.gathering(self.group or ())
        if gathered.degree != shot.degree:
            raise InputError(f"The group has degree {gathered.degree}. Give the stop that degree.")
        return shot._replace(
            selection=None if self.ask == "click" else shot.selection,
            pinned=tuple(pins[:MOST_PINS]),
            beside=self._example_beside(scene),
            group=gathered.group,
        )

    def named_samples(self) -> dict[str, str]:
        """The samples that this stop names, by their keys."""
        is_record = self.beside is not None and self.beside.startswith("{")
        names = {"sample": self.sample, "other": self.other, "beside": None if is_record else self.beside}
        return {key: name for key, name in names.items() if name is not None}

    def _example(self) -> Scene:
        bipath = links.bipath_from_list(self.cut)
        if self.data is not None:
            return keeping.scene_of(self.data, self.field, bipath)
        if self.table is None:
            return samples.scene(self.sample or samples.FIRST, self.field, bipath)
        return opened(Origin((File("The lesson's table", self.table.encode()),)), self.field, bipath)

    def _example_beside(self, scene: Scene) -> Scene | None:
        if self.beside is None:
            return None
        field = None if scene.filtration is None else scene.result.field
        if "beside" in self.named_samples():
            return samples.scene(self.beside, field)
        return keeping.scene_of(self.beside, field)


@dataclass(frozen=True, eq=False)
class Lesson:
    """A built-in lesson, a lesson from a file, or a talk. Only a built-in lesson has a `name`."""

    title: str
    summary: str
    stops: tuple[Stop, ...]
    name: str | None = None


def read_lesson(file: File, checks_samples: bool = True) -> Lesson:
    """Read a lesson or a talk.

    Parameters
    ----------
    file : File
        Its TOML text.
    checks_samples : bool
        Whether to refuse it if it names an unknown sample. Otherwise only that stop fails, when it is played.

    Returns
    -------
    Lesson
        The keys of its stops have been checked. Their examples are opened only when they are played.
    """
    with at_place(file.name):
        data = _parsed(file)
        stops = [Stop()]
        for number, given in enumerate(_listed_stops(data), 1):
            with at_place(f"Stop {number}"):
                stops.append(_stop(given, stops[-1], data.get("version", 1)))
                if checks_samples:
                    _check_samples(stops[-1])
    return Lesson(data["title"], str(data.get("summary", "")), tuple(stops[1:]))


def built_in() -> tuple[Lesson, ...]:
    """The lessons on offer. On a static site, the lecturer's own come first."""
    return (*prepared.find(prepared.LESSONS, ()), *_shipped())


@cache
def _shipped() -> tuple[Lesson, ...]:
    """The lessons in this folder, in order. The one in `2-regions.toml` has the name "regions"."""
    paths = sorted(Path(__file__).parent.glob("*.toml"))
    return tuple(replace(read_lesson(File.at(path)), name=path.stem.partition("-")[2]) for path in paths)


def lesson_named(name: str) -> Lesson:
    """One of the built-in lessons."""
    for lesson in built_in():
        if lesson.name == name:
            return lesson
    raise InputError(f"There is no lesson {quote(name)}. Choose one under Lessons.")


def lesson_numbered(number: int) -> Lesson:
    """The lesson that a browser has kept by its number."""
    return lesson_named(_NUMBERED[whole_number(number, "The lesson", 0, len(_NUMBERED) - 1)])


def _parsed(file: File) -> dict[str, Any]:
    if file.size > MOST_BYTES:
        raise InputError(f"A lesson is at most {MOST_BYTES // 10**6} MB. Use samples or smaller examples.")
    text = decode(file.data)
    try:
        data = tomllib.loads(text)
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"The lesson is not valid TOML: {error}.{_advice(text, str(error))}") from None
    if isinstance(data.get("version"), str):
        raise InputError(f"The version is a number without quotes, as in version = {VERSION}.")
    if data.get("version", 1) not in range(1, VERSION + 1):
        raise InputError(f"This release reads lessons up to version {VERSION}, not {quote(data['version'])}.")
    return data


def _advice(text: str, problem: str) -> str:
    """How to fix a backslash, or a quote or a space from a word processor that only looks like the plain one."""
    if "'\\'" in problem:
        return " Put a text that has backslashes in single quotes."
    place = re.search(r"line (\d+), column (\d+)", problem)
    if place is None:
        return ""
    line, column = map(int, place.groups())
    character = text.split("\n")[line - 1][column - 1 : column]
    if character.isascii() or character.isalnum():
        return ""
    return f" The character there is “{unicodedata.name(character, 'unnamed').lower()}”. Type the plain one instead."


def _listed_stops(data: dict[str, Any]) -> list[Any]:
    """The tables of the stops. Earlier releases know them only by the name [[step]]."""
    if "stop" in data and "step" in data:
        raise InputError("Some tables are named [[stop]] and others [[step]]. Use one name for all of them.")
    listed = data.get("stop", data.get("step"))
    if not isinstance(data.get("title"), str) or not isinstance(listed, list) or not 0 < len(listed) <= MOST_STOPS:
        raise InputError(f'A lesson needs title = "…" and from 1 to {MOST_STOPS} tables named [[stop]].')
    return listed


def _stop(given: Any, before: Stop, version: int) -> Stop:
    if not isinstance(given, dict):
        raise InputError("Each stop starts with [[stop]].")
    for key, value in given.items():
        _check_key(key, value)
    if not given.get("text") and version == 1:
        raise InputError("It needs a text.")
    _camera(given.get("camera"))
    links.bipath_from_list(given.get("cut"))
    groups = _NEEDS.get(given.get("ask", ""), [()])
    if not any(given.keys() >= set(group) for group in groups):
        raise InputError(f'ask = "{given["ask"]}" needs {" or ".join(" and ".join(group) for group in groups)}.')
    if given.get("ask") == "go" and given.get("only", given["path"]) != given["path"]:
        raise InputError(f'The question is about the {given["path"]} path, which only = "{given["only"]}" hides.')
    has_example = given.keys() & {"sample", "table", "data"}
    inherited = {} if has_example else {key: getattr(before, key) for key in _INHERITED}
    return Stop(**inherited | given)


@cache
def _types_of_keys() -> dict[str, type]:
    """The type that each key's value has in the file: `list` for a field of type `list[int] | None`."""
    types: dict[str, Any] = {}
    for field in fields(Stop):
        without_none, *_ = get_args(field.type) or [field.type]
        types[field.name] = get_origin(without_none) or without_none
    return types


def _check_key(key: str, value: Any) -> None:
    types = _types_of_keys()
    if key not in types:
        raise InputError(f"There is no key {quote(key)}. The keys are {', '.join(types)}.")
    if type(value) is not types[key]:
        raise InputError(f"{key} must be {_WANTED[types[key]]}, not {quote(value)}.")
    if key in _CHOICES:
        _check_choice(key, value, _CHOICES[key])


def _check_samples(stop: Stop) -> None:
    for key, name in stop.named_samples().items():
        _check_choice(key, name, samples.index())


def _check_choice(key: str, value: Any, choices: Collection[str]) -> None:
    if value not in choices:
        raise InputError(f"{key} is one of {', '.join(choices)}; not {quote(value)}.")


def _camera(given: dict[str, Any] | None) -> Camera | None:
    if given is None:
        return None
    try:
        camera = msgspec.convert(given, Camera)
    except msgspec.ValidationError as error:
        raise InputError(f"The camera is not as the app writes it: {error}.") from None
    left, right, bottom, top = camera.extent or (0, 1, 0, 1)
    numbers = (*(camera.turn or ()), *(camera.pivot or ()), right - left, top - bottom)
    if not all(map(math.isfinite, numbers)) or left >= right or bottom >= top or (camera.slice or 0) < 0:
        raise InputError("The camera needs finite numbers, and an extent of left, right, bottom and top.")
    return camera
