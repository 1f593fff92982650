"""The visitor's own talk: recording views as its stops, arranging them, and keeping it in their browser."""

from collections.abc import Callable, Hashable
from dataclasses import replace

from engine import InputError
from engine.for_app import File, counted, whole_number
from explorer.lessons import markup, pages, talks
from explorer.lessons.format import Lesson, Stop, read_lesson
from explorer.payloads import actions, records
from explorer.views.base import WHOLE, Outlet, View, file_name
from explorer.workspace.jobs import Job
from explorer.workspace.state import Message, State

Edit = Callable[[Lesson], tuple[Lesson, str]]  # gives the new talk, and a sentence that says what was done


class TalkView(View):
    sends = records.Talk
    watches = ("talk",)
    modes = WHOLE

    def __init__(self, state: State, outlet: Outlet) -> None:
        super().__init__(state, outlet)
        self._recalled: tuple[Lesson, str] | None = None  # the talk and its file as they came from the browser

    def payload(self) -> records.Talk | None:
        talk: Lesson | None = self.state.talk
        if talk is None:
            return None
        names = {example: talks.name_of(*example) for example in {(stop.sample, stop.data) for stop in talk.stops}}
        stops = [_card(stop, names[stop.sample, stop.data]) for stop in talk.stops]
        if self._recalled is not None:
            recalled, file = self._recalled
            if talk is recalled:
                return records.Talk(talk.title, stops, file, recalled=True)
            self._recalled = None
        return records.Talk(talk.title, stops, self.later("file", talk, lambda: talks.to_toml(talk)).value)

    def _change(self, edit: Edit, *, tell: bool = False, gesture: Hashable = None) -> None:
        """Edit the talk in the background. All the changes of one `gesture` are undone together."""

        def work() -> tuple[Lesson, Lesson, str]:
            before = self.state.talk or talks.EMPTY
            return before, *edit(before)

        def done(outcome: tuple[Lesson, Lesson, str], _: list[str]) -> None:
            before, after, remark = outcome
            if (after.title, after.stops) != (before.title, before.stops):
                self.state.change_talk(before, after, remark, gesture)
                if tell:
                    self.state.message = Message(remark)

        self.state.jobs.add(self, Job(work, done, self.state.complain))

    def on_capture(self, action: actions.Capture) -> None:
        shot = self.state.snapshot()

        def edit(talk: Lesson) -> tuple[Lesson, str]:
            stops = [*talk.stops, talks.recorded(shot, action.camera)]
            return talks.with_stops(talk, stops), f"Added stop {len(stops)} to your talk."

        self._change(edit, tell=True)

    def on_revise(self, action: actions.Revise) -> None:
        part = "caption" if action.question is None else "question"

        def edit(talk: Lesson) -> tuple[Lesson, str]:
            stops = _stops_including(talk, action.at)
            if action.text is not None:
                stops[action.at] = replace(stops[action.at], text=action.text)
            if action.question is not None:
                stops[action.at] = talks.asking(stops[action.at], action.question)
            return talks.with_stops(talk, stops), f"Changed the {part} of stop {action.at + 1}."

        self._change(edit, gesture=(part, action.at))

    def on_move(self, action: actions.Move) -> None:
        """Move a stop, or delete it."""

        def edit(talk: Lesson) -> tuple[Lesson, str]:
            stops = _stops_including(talk, action.at)
            stop = stops.pop(action.at)
            if action.to is None:
                return talks.with_stops(talk, stops), f"Deleted stop {action.at + 1} of your talk."
            stops.insert(action.to, stop)
            return talks.with_stops(talk, stops), f"Moved stop {action.at + 1} of your talk."

        self._change(edit, tell=action.to is None)

    def on_retitle(self, action: actions.Retitle) -> None:
        title = action.title.strip() or talks.EMPTY.title
        self._change(lambda talk: (replace(talk, title=title), "Changed the title of your talk."))

    def on_adopt(self, _: actions.Adopt) -> None:
        """An empty talk takes the lesson's title too."""
        lesson = self.state.lesson
        if lesson is None:
            return
        self.state.lesson = None

        def edit(talk: Lesson) -> tuple[Lesson, str]:
            longer = talks.with_stops(talk if talk.stops else lesson, [*talk.stops, *lesson.stops])
            return longer, f"Added {counted(len(lesson.stops), 'stop')} to your talk."

        self._change(edit, tell=True)

    def on_recall(self, action: actions.Recall) -> None:
        uploads = self.state.uploads.taken()

        def read() -> tuple[Lesson, str]:
            content = next(uploads, b"")
            # A site may have lost an example since, which must not cost the visitor the other stops.
            talk = read_lesson(File("Your talk", content), checks_samples=False) if content else replace(talks.EMPTY)
            return talk, content.decode()

        def done(recalled: tuple[Lesson, str], _: list[str]) -> None:
            self._recalled = recalled
            talk, _file = recalled
            self.state.take_up_talk(talk)
            if action.at is not None and talk.stops:
                self.state.start(talk, action.at)

        self.state.jobs.add(self, Job(read, done, self.state.complain))

    def on_take(self, action: actions.Take) -> None:
        lesson = self.state.talk if action.of_talk else self.state.lesson or self.state.talk
        if lesson is None or not lesson.stops:
            raise InputError("The talk has no stops yet. Add a view first.")
        write = pages.handout if action.suffix == ".html" else talks.to_toml
        self.download(file_name(lesson.title, action.suffix), lambda: write(lesson).encode())


def _stops_including(talk: Lesson, at: int) -> list[Stop]:
    """The stops as a list to change, or an error if the talk has none at this place."""
    whole_number(at + 1, "The stop of the talk", 1, len(talk.stops))
    return list(talk.stops)


def _card(stop: Stop, example: str) -> records.TalkStop:
    """What the editor shows of a stop."""
    about = [example]
    if stop.degree is not None:
        about.append(f"degree {stop.degree}")
    if stop.select is not None and stop.label:
        about.append(stop.label)
    runs = markup.runs(stop.text)
    preview = runs if any(run.formula for run in runs) else []
    return records.TalkStop(stop.text, preview, ", ".join(about), talks.question_of(stop), stop.select is not None)
