"""Checking a student's answer. No lesson holds an answer: each is computed from the filtration."""

from collections import Counter
from typing import NamedTuple

from engine import InputError, Interval, Result
from engine.base import progress
from engine.base.errors import counted, whole_number
from engine.formats.text.simplices import parse_simplex
from engine.poset import PATHS, side
from explorer.lessons.format import Step
from explorer.workspace import samples, words
from explorer.workspace.state import Snapshot

INPUTS = {"betti": "number", "count": "number", "same": "yes-no"}
DONE_IN_THE_VIEWS = ("go", "click", "edit")
Verdict = tuple[bool, str]


def _fits(step: Step, interval: Interval) -> bool:
    if interval.label != words.typed_label(step.label or interval.label) or step.region not in (None, interval.region):
        return False
    if step.cycle is None or interval.degree is None:
        return True
    cycles = (interval.cycle(path, tight=True) or () for path in PATHS)
    return any({v for cell, _ in cycle for v in cell} == set(parse_simplex(step.cycle)) for cycle in cycles)


def _summary(result: Result, degree: int, compare: str | None) -> object:
    if compare == "diagrams":
        return Counter((i.upper, i.lower) for i in result.in_degree(degree))
    return [Counter(filter(None, (i.span(path) for i in result.in_degree(degree)))) for path in PATHS]


def expected(step: Step) -> str:
    """The answer to a typed question, about the step's own setting whatever has been edited since."""
    scene, degree, *_ = step.setting()
    result = scene.result
    if step.ask == "betti":
        numbers = result.betti_numbers(PATHS[side(step.path or "")], degree)
        return str(numbers[whole_number(step.at, "The lesson's at", 0, len(numbers) - 1)])
    if step.ask == "count":
        return str(sum(_fits(step, interval) for interval in result.in_degree(degree)))
    other = samples.scene(step.other or "", result.field).result
    return "yes" if _summary(result, degree, step.compare) == _summary(other, degree, step.compare) else "no"


def mark(step: Step, answer: str) -> Verdict:
    return (True, "Right.") if answer.strip().lower() == expected(step) else (False, f"Not quite. {step.hint}".strip())


def _goal(step: Step, shot: Snapshot) -> tuple[int, int] | None:
    f, which = shot.scene.filtration, side(step.path or "")
    cell = f.complex.find(parse_simplex(step.simplex or "")) if f else None
    return (which, int(f.entries[which][cell[0]][cell[1]])) if f and cell else None


class Answers(NamedTuple):
    """All the right answers to a step, for a page that has no Python to ask."""

    typed: str
    intervals: list[int]
    step: tuple[int, int] | None

    @classmethod
    def of(cls, step: Step, shot: Snapshot) -> "Answers":
        clickable = shot.scene.result.in_degree(step.degree) if step.ask == "click" else ()
        fitting = [interval for interval in progress.watched(clickable) if _fits(step, interval)]
        fitting.sort(key=lambda own: (own.index != step.select, own.degree != shot.degree))  # the first is revealed
        return cls(
            expected(step) if step.ask in INPUTS else "",
            [interval.index for interval in fitting],
            _goal(step, shot) if step.ask == "go" else None,
        )


def revealed(step: Step, shot: Snapshot) -> tuple[Verdict, Snapshot]:
    """The answer in words, and the views as they show it."""
    answer, intervals, goal = Answers.of(step, shot)
    if intervals:
        answer, shot = shot.scene.result[intervals[0]].label, shot.selecting(intervals[0])
    elif goal:
        which, at = goal
        answer = f"step {shot.scene.source.steps[which].symbol(at)}"
        shot = shot._replace(steps=(shot.steps[0], at) if which else (at, shot.steps[1]))
    elif not answer:
        raise InputError("This question has no answer to reveal in the example as it is now.")
    return (True, words.THE_ANSWER.format(answer=answer)), shot


def observe(step: Step, shot: Snapshot) -> Verdict | None:
    """Whether the views now show what the step asks for, or None if nothing has been tried."""
    result = shot.scene.result
    if step.ask == "click":
        if shot.selection is None:
            return None
        interval = result[shot.selection]
        if (interval.degree is None or step.degree in (None, interval.degree)) and _fits(step, interval):
            return True, f"Right: {interval.label}."
        said = words.NOT_THIS_ONE.format(label=interval.label, meaning=words.REGION_MEANINGS[interval.region])
        return False, f"{said} {words.hint_for_click(step.hint)}".strip()
    if step.ask == "go":
        goal = _goal(step, shot)
        return (True, "Right.") if goal and shot.steps[goal[0]] == goal[1] else None
    if shot.scene.origin is not None:
        return None
    found = sum(_fits(step, i) for i in result.in_degree(shot.degree if step.degree is None else step.degree))
    if found == step.count or (step.count is None and found):
        return True, "You did it."
    return False, f"The diagram has {counted(found, 'such interval')} now. {step.hint}".strip()
