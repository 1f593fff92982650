"""The Lessons tab: it sets the real views up for each step, and checks answers against them."""

from engine import InputError
from engine.base.errors import whole_number
from explorer.lessons import checking
from explorer.lessons.format import Lesson, built_in
from explorer.payloads import actions, records
from explorer.views.base import WHOLE, Outlet, View
from explorer.workspace.jobs import Job
from explorer.workspace.state import Snapshot, State


class LessonView(View):
    sends = records.Lessons
    watches = ("lesson", "scene", "selection", "steps")
    modes = WHOLE
    in_tab = True

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._lesson: Lesson | None = None
        self._at, self._ready = 0, False
        self._verdict: tuple[bool, str] | None = None

    def payload(self) -> records.Lessons:
        lesson = self.state.lesson
        if lesson is not self._lesson:
            self._lesson = lesson
            if lesson is not None:
                self._enter(0)
        if lesson is None:
            return records.Lessons([records.LessonEntry(own.title, own.summary) for own in built_in()])
        step = lesson.steps[self._at]
        if self._ready and step.ask in checking.DONE_IN_THE_VIEWS and not (self._verdict and self._verdict[0]):
            self._verdict = checking.observe(step, self.state.snapshot())
        right, feedback = self._verdict or (False, "")
        page = records.LessonPage(
            title=lesson.title,
            number=built_in().index(lesson) if lesson in built_in() else None,
            at=self._at,
            count=len(lesson.steps),
            text=step.text,
            input=checking.INPUTS.get(step.ask or ""),
            task=step.ask is not None,
            right=right,
            feedback=f"{feedback} {step.then}".strip() if right else feedback,
            covered=step.predict and not right,
        )
        return records.Lessons(page=page)

    def _enter(self, at: int) -> None:
        step = self.state.lesson.steps[at]
        self._at, self._verdict, self._ready = at, None, False

        def done(shot: Snapshot, _: list[str]) -> None:
            self.state.show(shot)
            self._ready = True
            self.outlet.refresh(self)

        self.state.jobs.drop(self)
        self.state.jobs.add(self, Job(step.setting, done, self.state.complain))

    def on_lesson(self, action: actions.Lesson) -> None:
        self._lesson = None if action.number is None else built_in()[action.number]
        self._at, self._verdict, self._ready = 0, None, False
        self.state.lesson = self._lesson
        self.on_turn(actions.Turn(action.at))

    def on_turn(self, action: actions.Turn) -> None:
        if self.state.lesson is not None:
            self._enter(whole_number(action.at, "The lesson's step", 0, len(self.state.lesson.steps) - 1))
            self.outlet.refresh(self)

    def on_answer(self, action: actions.Answer) -> None:
        if self.state.lesson is None:
            raise InputError("Start a lesson first.")
        step = self.state.lesson.steps[self._at]

        def done(verdict: tuple[bool, str], _: list[str]) -> None:
            self._verdict = verdict
            self.outlet.refresh(self)

        self.state.jobs.add(self, Job(lambda: checking.mark(step, action.answer), done, self.state.complain))
