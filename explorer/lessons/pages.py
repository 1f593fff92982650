"""A lesson's steps as the page shows them, live or in one HTML file that checks its own answers."""

from dataclasses import replace

from msgspec import structs

from engine.base import progress
from engine.edits.assembly import at_place
from engine.poset import side
from explorer.exports import html_page
from explorer.lessons import checking
from explorer.lessons.format import EXAMPLE_KEYS, Lesson, Step, built_in
from explorer.payloads import records, scenes
from explorer.payloads.wire import encode
from explorer.workspace import words
from explorer.workspace.state import Snapshot

_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")


def page(lesson: Lesson, at: int, verdict: checking.Verdict | None = None) -> records.LessonPage:
    step, (right, feedback) = lesson.steps[at], verdict or (False, "")
    number = built_in().index(lesson) if lesson in built_in() else None
    return records.LessonPage(
        title=lesson.title,
        number=number,
        following=None if number in (None, len(built_in()) - 1) else built_in()[(number or 0) + 1].title,
        at=at,
        count=len(lesson.steps),
        text=step.text,
        input=checking.INPUTS.get(step.ask or ""),
        ask=step.ask,
        right=right,
        feedback=f"{feedback} {step.then}".strip() if right else feedback,
        covered=step.predict and not right,
    )


def asked(step: Step, shot: Snapshot) -> str:
    if step.ask != "betti":
        return ""
    steps = shot.scene.source.steps[side(step.path or "")]
    name = "Dimension" if shot.scene.filtration is None else f"β{shot.degree}".translate(_SUBSCRIPTS)
    return f"{name} at {steps.path} step {steps.symbol(step.at or 0)} ="


def handout(lesson: Lesson) -> str:
    keys = [str([getattr(step, key) for key in (*EXAMPLE_KEYS, "field")]) for step in lesson.steps]
    distinct, steps = list(dict.fromkeys(keys)), []
    shots: list[list[Snapshot]] = [[] for _ in distinct]
    for at, (step, key) in enumerate(zip(lesson.steps, keys, strict=True)):
        progress.report("Setting the steps up", at / len(keys))
        own = shots[distinct.index(key)]
        with at_place(f"Step {at + 1}"), progress.quietly():
            own.append(shot := step.setting(own[0].scene if own else None))
            answers = checking.Answers.of(step, shot)
        steps.append(
            records.ExportedStep(
                view=html_page.view(shot, distinct.index(key)),
                beside=encode(scenes.beside(shot.beside, shot.degree)),
                page=structs.replace(page(replace(lesson), at), asked=asked(step, shot)),
                answer=answers.typed,
                right=answers.intervals,
                goal=answers.step,
                wrong=words.hint_for_click(step.hint) if step.ask == "click" else f"Not quite. {step.hint}".strip(),
                then=step.then,
            )
        )
    return html_page.document(lesson.title, [html_page.example(own, True) for own in shots], steps[0].view, steps)
