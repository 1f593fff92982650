"""The static site's host, with a stand-in for worker.js. tests/browser/test_site.py runs the real one."""

import json
import pickle
import time

import pytest

from engine import InputError
from engine.for_app import check_cancelled, progress
from explorer.hosts import stored, worker
from explorer.workspace import samples
from explorer.workspace.jobs import Job


class Page:
    """Like a browser's, its actions wait in an inbox while a job runs."""

    def __init__(self):
        self.inbox = []
        self.payloads = {}
        self.busy_texts = []
        self.worker = worker.Worker(self)

    def send(self, update):
        self.payloads |= json.loads(update)["payloads"]
        self.busy_texts.append(self.payloads.get("busy", {}).get("text"))

    def turnEnded(self, is_settled):
        self.is_settled = is_settled

    def actionIsWaiting(self):
        return bool(self.inbox)

    def cancelIsWaiting(self):
        return {"action": "cancel"} in self.inbox

    def act(self, action, **details):
        self.inbox.append({"action": action, **details})

    def run(self):
        seconds = 0
        while seconds is not None or self.inbox:
            time.sleep(seconds or 0)
            actions, self.inbox = self.inbox, []
            seconds = self.worker.turn(*map(json.dumps, actions))

    def add(self, lane, work, results, **settings):
        job = Job(work, lambda value, _: results.append(value), results.append, **settings)
        self.worker.session.state.jobs.add(lane, job)


def work_for(seconds):
    end = time.monotonic() + seconds
    while time.monotonic() < end:
        check_cancelled()


def test_edits_and_undo_run_in_order_and_the_work_is_kept():
    page = Page()
    page.act("keep")
    for point in ([5, 5], [6, 6], [7, 7]):
        page.act("vertex", path="upper", step=0, point=point)
    page.act("undo")
    page.run()
    assert len(json.loads(page.payloads["kept"]["record"])["source"]["simplices"]) == 14 + 2
    assert page.payloads["busy"]["text"] == ""


def test_the_page_waits_for_an_edit_but_not_for_background_work():
    page = Page()
    page.add("background", lambda: None, [], patience=0)
    page.worker.turn(json.dumps({"action": "blank"}))
    assert not page.is_settled
    page.worker.turn()
    assert page.worker.turn() == 0  # the background job is still to run
    assert page.is_settled and page.payloads["shell"]["title"] == "My filtration"


@pytest.mark.parametrize("reads_only_the_flag", [False, True], ids=["checks", "kernel"])
def test_a_running_job_shows_its_progress_and_is_cancelled(reads_only_the_flag):
    page, results = Page(), []

    def endless():
        work_for(0.25)
        progress.report("Going on and on")
        page.act("cancel")
        stop, end = progress.stop_flag(), time.monotonic() + 20
        while reads_only_the_flag and not stop[0] and time.monotonic() < end:
            pass
        work_for(end - time.monotonic())
        pytest.fail("It was never stopped.")

    page.add("lane", endless, results)
    page.run()
    assert results == []
    assert "Going on and on" in page.busy_texts
    assert page.payloads["notice"]["text"] == "Cancelled."


@pytest.mark.parametrize(("repeatable", "degrees_at_starts"), [(True, [1, 0]), (False, [1])])
def test_only_repeatable_work_gives_way_to_a_click(repeatable, degrees_at_starts):
    page, results, starts = Page(), [], []

    def work():
        starts.append(page.worker.session.state.degree)
        if len(starts) == 1:
            page.act("degree", degree=0)
        work_for(0.2)
        return "done"

    page.add("lane", work, results, repeatable=repeatable)
    page.run()
    assert starts == degrees_at_starts
    assert results == ["done"]
    assert page.payloads["shell"]["degree"] == 0


def test_a_new_job_goes_ahead_of_one_that_gave_way():
    page, results = Page(), []

    def slow():
        if page.worker.session.state.degree == 1:
            page.act("degree", degree=0)
            page.add("other lane", lambda: "quick", results, repeatable=True)
        work_for(0.2)
        return "slow"

    page.add("lane", slow, results, repeatable=True)
    page.run()
    assert results == ["quick", "slow"]


def test_the_work_is_kept_without_waiting_for_a_slow_view():
    page, results = Page(), []
    page.act("keep")
    page.act("blank")
    page.add("lane", lambda: work_for(0.5) or "kept" in page.payloads, results, repeatable=True)
    page.run()
    assert results == [True]


def test_a_failure_between_jobs_is_a_message_and_the_session_goes_on():
    page = Page()
    page.worker.loop.call_soon(lambda: 1 / 0)
    page.run()
    assert "ZeroDivisionError" in page.payloads["notice"]["text"]
    page.act("blank")
    page.run()
    assert page.payloads["shell"]["title"] == "My filtration"


def test_a_job_that_ended_just_before_cancel_arrived_changes_nothing():
    page, results = Page(), []
    page.add("lane", lambda: page.act("cancel"), results)
    page.run()
    assert results == []


def test_a_missing_library_is_a_message_and_still_a_failed_import():
    with pytest.raises(InputError, match="Reading an image needs the full version") as refusal:
        worker.MissingLibraries.find_spec("PIL")
    assert isinstance(refusal.value, ImportError)
    assert worker.MissingLibraries.find_spec("numba") is None  # which is done without


def test_a_stored_scene_keeps_its_cycles_and_a_large_one_is_fetched_when_needed():
    scenes = {name: samples.scene(name) for name in ("paper", "before-after")}
    files, fetched = stored.files_of(scenes), []
    values = stored.StoredValues(lambda path: fetched.append(path) or files[path])
    assert values["paper"].result.to_dict() == scenes["paper"].result.to_dict()
    assert fetched == [stored.INDEX]
    result = values["before-after"].result
    assert fetched == [stored.INDEX, "stored/before-after.bin"]
    assert "raw" in vars(result.representatives)
    assert "raw" not in vars(pickle.loads(pickle.dumps(result)).representatives)
