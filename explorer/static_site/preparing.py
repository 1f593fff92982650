"""Opening every sample, and the lecturer's own examples and lessons, while the full engine is at hand."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace
from itertools import chain, count
from pathlib import PurePath
from typing import Any

from engine import InputError
from engine.for_app import BROWSER_CELLS, File, Options, at_place, note, progress, worded_as
from explorer.lessons import checking
from explorer.lessons.format import Lesson, Stop, built_in, read_lesson
from explorer.payloads import chains, overlap
from explorer.plots import geometry
from explorer.views.plane import prepare_shades
from explorer.workspace import keeping, prepared, samples
from explorer.workspace.limits import SITE_UPLOAD_BYTES
from explorer.workspace.scene import Origin, Scene, opened
from explorer.workspace.setting_names import as_setting

_TIGHTENED = 12  # of the longest-lived intervals in each degree
_KEPT_BY_THE_PAGE = ("talk", "file")  # in place of a lesson's name, for the visitor's own talk or file
_GROUP = "This course"


def prepare(values: dict[str, Any], examples: Sequence[File], lessons: Sequence[File]) -> None:
    """Fill `values`, which come from `prepared.recording`. A lesson may name an example, so those come first."""
    values[prepared.EXAMPLES] = {}
    for file in examples:
        name = _unused_name(file, samples.index())
        scene = _example(file, name)
        values[samples.key_of(name)] = scene
        values[prepared.EXAMPLES][name] = {"title": scene.source.title, "group": _GROUP}
        note(f'A lesson can show {file.name} with sample = "{name}".')
    values[prepared.LESSONS] = []
    for file in lessons:
        lesson = _lesson(file, examples)
        name = _unused_name(file, [*_KEPT_BY_THE_PAGE, *(offered.name for offered in built_in())])
        values[prepared.LESSONS].append(replace(lesson, name=name))
    with progress.holding_notes():  # which would be about our own samples
        for name in samples.index():
            progress.report(f"Preparing the sample {name}")
            samples.scene(name)
        for scene in [value for value in values.values() if isinstance(value, Scene)]:
            _work_ahead(scene)


def _plain_name(file: File) -> str:
    """The name by which links and lessons know it: `My ring.csv` is "my-ring"."""
    return re.sub(r"\W+", "-", PurePath(file.name).stem.lower()).strip("-") or "example"


def _unused_name(file: File, taken: Collection[str | None]) -> str:
    plain = _plain_name(file)
    numbered = (f"{plain}-{number}" for number in count(2))
    return next(name for name in chain([plain], numbered) if name not in taken)


def _as_site_option(name: str, value: object = None) -> str:
    """`bipath site` has no options for reading. A file is saved from the app once it has been read rightly."""
    if name == "max_cells":
        return "not possible on a static site"
    return f"{as_setting(name, value)} in the app, and then Save"


def _example(file: File, name: str) -> Scene:
    """A file as the app would open it, made into a sample."""
    if file.size > SITE_UPLOAD_BYTES:
        raise InputError(f"{file.name} is past the limit of {SITE_UPLOAD_BYTES // 10**6} MB for an example on a site.")
    origin = Origin((file,), Options(max_cells=BROWSER_CELLS))
    with progress.holding_notes() as notes, worded_as(_as_site_option):
        shot = keeping.as_saved(opened(origin, suggest=True, choose_polarity=True))
    for text in notes:
        note(f"{file.name}: {text}")
    scene = shot.scene
    with at_place(file.name):
        _check_size(scene)
    origin = replace(scene.origin or origin, sample=name)
    return replace(scene, origin=origin, degree=shot.degree, steps=shot.steps, selection=shot.selection)


def _lesson(file: File, examples: Sequence[File]) -> Lesson:
    """Setting each stop up records its example, and shows a mistake to the lecturer before any student meets it."""
    lesson = read_lesson(file)
    for number, stop in enumerate(lesson.stops, 1):
        progress.report(f"Preparing {file.name}", number / len(lesson.stops))
        with at_place(file.name), at_place(f"Stop {number}"), progress.quietly():
            _check_unambiguous(stop, examples)
            shot = stop.setting()
            _check_size(shot.scene)
            checking.Answers.of(stop, shot)
    return lesson


def _check_unambiguous(stop: Stop, examples: Sequence[File]) -> None:
    """A built-in sample keeps its name, so a stop that means the lecturer's file would show the wrong data."""
    for file in examples:
        name = _plain_name(file)
        if name in samples.shipped() and name in stop.named_samples().values():
            raise InputError(f'"{name}" could mean {file.name} or the built-in sample of that name. Rename the file.')


def _check_size(scene: Scene) -> None:
    if scene.cell_count > BROWSER_CELLS:
        raise InputError(
            f"An example on a static site has at most {BROWSER_CELLS:,} cells, and this has {scene.cell_count:,}. "
            "Open it in the app, make it or its cut smaller, and save that."
        )


def _work_ahead(scene: Scene) -> None:
    """Do what the first clicks would ask for. The engine's objects remember it, and are stored whole."""
    result = scene.result
    for degree in scene.degrees:
        for index in geometry.longest(result, result.indices(degree), most=_TIGHTENED).tolist():
            chains.with_chains(scene, index, tight=True)
        if scene.sample and scene.bifiltration is not None:
            prepare_shades(scene, degree)
    if scene.comparison is not None:
        overlap.features(scene, scene.degree)
        overlap.sweep(scene.comparison, scene.degree)
