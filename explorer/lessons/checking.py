"""Checking a student's answer. No lesson holds an answer: each is computed from the filtration."""

from collections import Counter

from engine import Interval, Result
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


def observe(step: Step, shot: Snapshot) -> Verdict | None:
    """Whether the views now show what the step asks for, or None if nothing has been tried."""
    result, f = shot.scene.result, shot.scene.filtration
    if step.ask == "click":
        if shot.selection is None:
            return None
        interval = result[shot.selection]
        if step.degree in (None, interval.degree) and _fits(step, interval):
            return True, f"Right: {interval.label}."
        return (
            False,
            f"That is {interval.label} ({words.REGION_MEANINGS[interval.region]}). {step.hint}".strip(),
        )
    if step.ask == "go":
        which, cell = side(step.path or ""), f and f.complex.find(parse_simplex(step.simplex or ""))
        return (True, "Right.") if f and cell and f.entries[which][cell[0]][cell[1]] == shot.steps[which] else None
    if shot.scene.origin is not None:
        return None
    found = sum(_fits(step, i) for i in result.in_degree(shot.degree if step.degree is None else step.degree))
    if found == step.count or (step.count is None and found):
        return True, "You did it."
    return False, f"The diagram has {counted(found, 'such interval')} now. {step.hint}".strip()
