"""Lesson files, in TOML. docs/teaching.md describes them for lecturers."""

import tomllib
from dataclasses import dataclass, fields, replace
from functools import cache
from pathlib import Path
from typing import Any

from engine import BipathFiltration, InputError
from engine.base.errors import quote
from engine.edits.assembly import at_place
from engine.formats.files import File
from engine.formats.text.decoding import decode
from engine.poset import PATHS, REGIONS
from explorer.workspace import links, samples
from explorer.workspace.scene import Origin, opened
from explorer.workspace.state import Snapshot

VERSION = 1
MOST_STEPS = 100
_MOST_BYTES = 1_000_000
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
    "region": tuple(REGIONS),
    "compare": ("barcodes", "diagrams"),
}
_INHERITED = ("sample", "table", "degree", "field")


@dataclass(frozen=True)
class Step:
    text: str = ""
    # The setting. A step keeps the sample or table, degree and field of the step before it.
    sample: str | None = None
    table: str | None = None
    degree: int | None = None
    field: int | None = None
    upper: int | None = None
    lower: int | None = None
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

    def setting(self) -> Snapshot:
        if self.table is None:
            scene = samples.scene(self.sample or samples.FIRST, self.field)
        else:
            scene = opened(Origin((File("The lesson's table", self.table.encode()),)), self.field)
        view = {key: getattr(self, key) for key in ("degree", *PATHS) if getattr(self, key) is not None}
        shot = links.viewed(scene, view)
        if self.ask in ("go", "edit") and not isinstance(scene.source, BipathFiltration):
            raise InputError(f'ask = "{self.ask}" needs a filtration, not a module.')
        return shot


@dataclass(frozen=True, eq=False)
class Lesson:
    title: str
    summary: str
    steps: tuple[Step, ...]


def _step(given: Any, before: Step) -> Step:
    if not isinstance(given, dict):
        raise InputError("Each step starts with [[step]].")
    kinds = {own.name: str(own.type) for own in fields(Step)}
    for key, value in given.items():
        if key not in kinds:
            raise InputError(f"There is no key {quote(key)}. The keys are {', '.join(kinds)}.")
        if type(value) not in (str, int, bool) or type(value).__name__ not in kinds[key]:
            wanted = (
                "text in quotes" if "str" in kinds[key] else "true or false" if key == "predict" else "a whole number"
            )
            raise InputError(f"{key} must be {wanted}, not {quote(value)}.")
        choices = tuple(samples.index()) if key in ("sample", "other") else _CHOICES.get(key)
        if choices and value not in choices:
            raise InputError(f"{key} is one of {', '.join(choices)}; not {quote(value)}.")
    if not given.get("text"):
        raise InputError("It needs a text.")
    groups = _NEEDS.get(given.get("ask", ""), [()])
    if not any(given.keys() >= set(group) for group in groups):
        raise InputError(f'ask = "{given["ask"]}" needs {" or ".join(" and ".join(group) for group in groups)}.')
    fresh = given.keys() & {"sample", "table"}
    return replace(Step(**{key: getattr(before, key) for key in _INHERITED if not fresh}), **given)


def read_lesson(file: File) -> Lesson:
    with at_place(file.name):
        if len(file.data) > _MOST_BYTES:
            raise InputError("A lesson is at most 1 MB. Use a sample or a smaller table.")
        try:
            data = tomllib.loads(decode(file.data))
        except (tomllib.TOMLDecodeError, RecursionError) as error:
            raise InputError(f"The lesson is not valid TOML: {error}.") from None
        if data.get("version", VERSION) != VERSION:
            raise InputError(f"This release reads lessons of version {VERSION}, not {quote(data['version'])}.")
        listed = data.get("step")
        if not isinstance(data.get("title"), str) or not isinstance(listed, list) or not 0 < len(listed) <= MOST_STEPS:
            raise InputError(f'A lesson needs title = "…" and from 1 to {MOST_STEPS} tables named [[step]].')
        steps = [Step()]
        for number, given in enumerate(listed, 1):
            with at_place(f"Step {number}"):
                steps.append(_step(given, steps[-1]))
    return Lesson(data["title"], str(data.get("summary", "")), tuple(steps[1:]))


@cache
def built_in() -> tuple[Lesson, ...]:
    return tuple(read_lesson(File.at(path)) for path in sorted(Path(__file__).parent.glob("*.toml")))
