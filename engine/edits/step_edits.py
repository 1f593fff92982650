"""Edits to the steps of a filtration."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engine.base.arrays import Array
from engine.base.errors import InputError, whole_number
from engine.edits.parts import Parts
from engine.poset import Path, Steps, side


def _inner_step(steps: Steps, step: int) -> int:
    if step in (0, steps.end):
        raise InputError(f"{steps.symbol(step)} belongs to both paths and stays. Choose a step in between.")
    return whole_number(step, f"The {steps.path} step", 1, steps.count)


def _with_path(f: Parts, steps: Steps, entries: Sequence[Array]) -> Parts:
    """Replace one path. Whatever that puts at 0̂ goes to 0̂ on the other path too."""
    which = side(steps.path)
    other = [np.where(own == 0, 0, theirs) for own, theirs in zip(entries, f.entries[1 - which], strict=True)]
    if f.complex.cubical:
        other = f.complex.pushed_up(other[:1])
    if which == 0:
        return f._replace(steps=(steps, f.steps[1]), entries=(entries, other))
    return f._replace(steps=(f.steps[0], steps), entries=(other, entries))


def _dropping(steps: Steps, step: int) -> Steps:
    def cut(items: tuple | None, at: int) -> tuple | None:
        return None if items is None else items[:at] + items[at + 1 :]

    values, names = cut(steps.values, step - 1), cut(steps.names, step - 1)
    return Steps(steps.path, steps.count - 1, values, names, cut(steps.grades, step))


def with_step(f: Parts, path: Path, after: int) -> Parts:
    steps = f.steps[side(path)]
    after = whole_number(after, "The step to insert after", 0, steps.count)
    values, names, grades = steps.values, steps.names, steps.grades
    if values is not None:
        around = (values[0] - 2, *values, values[-1] + 2) if values else (0, 2)
        values = (*values[:after], around[after] / 2 + around[after + 1] / 2, *values[after:])
    if names:
        names = (*names[:after], "", *names[after:])
    if grades:
        grades = (*grades[: after + 1], *grades[after:])
    entries = [own + (own > after) for own in f.entries[side(path)]]
    return _with_path(f, Steps(path, steps.count + 1, values, names, grades), entries)


def without_step(f: Parts, path: Path, step: int) -> Parts:
    steps = f.steps[side(path)]
    step = _inner_step(steps, step)
    return _with_path(f, _dropping(steps, step), [own - (own > step) for own in f.entries[side(path)]])


def with_steps_merged(f: Parts, path: Path, step: int) -> Parts:
    steps = f.steps[side(path)]
    step = _inner_step(steps, step)
    return _with_path(f, _dropping(steps, step), [own - (own >= step) for own in f.entries[side(path)]])


def with_step_name(f: Parts, path: Path, step: int, name: str) -> Parts:
    steps = f.steps[side(path)]
    names = list(steps.names or [""] * steps.count)
    names[_inner_step(steps, step) - 1] = str(name).strip()
    return _with_path(f, replace(steps, names=tuple(names)), f.entries[side(path)])


def with_paths_swapped(f: Parts) -> Parts:
    steps = (replace(f.steps[1], path="upper"), replace(f.steps[0], path="lower"))
    return f._replace(steps=steps, entries=f.entries[::-1])
