"""The static site, built by the command and served as plain files from a subfolder. Its Python has 32 bits."""

import json
import os
import shutil
from collections import Counter

import numpy as np
import pytest
from playwright.sync_api import expect

import engine
from engine.for_app import File
from explorer import cli
from explorer.exports.tables import intervals_csv
from explorer.lessons import talks
from explorer.lessons.format import Lesson, Stop, built_in
from explorer.workspace import keeping, samples
from explorer.workspace.comparing import Comparing
from explorer.workspace.scene import Origin, opened
from tests.browser import test_screens, test_talks
from tests.browser.driver import TIMEOUT
from tests.browser.plain_host import PlainHost
from tests.browser.test_drawing import PAPER_POINTS, PLACES, saved
from tests.browser.test_exploring import cells_of, result_of
from tests.examples import KNOWN, cells, paper

SUBFOLDER = "~staff/topology%20II/"


def built(root, *files):
    if not shutil.which("npm") and os.environ.get("CI") != "true":
        pytest.skip("No npm, which fetches Pyodide. Install Node.js.")
    assert cli.main(["site", str(root / "~staff" / "topology II"), *map(str, files)]) == 0
    return root


@pytest.fixture(scope="module")
def root(browser, tmp_path_factory):
    return built(tmp_path_factory.mktemp("host"))


@pytest.fixture
def host(root):
    with PlainHost(root, SUBFOLDER) as running:
        yield running
    assert [path for path in running.paths if not path.startswith(f"/{SUBFOLDER}")] == []


def started(app):
    expect(app.page.locator(".python:not(.ready)")).to_have_count(0, timeout=TIMEOUT)
    app.painted()
    return app


@pytest.fixture
def site(host, visit):
    return started(visit(host.url))


def exported(app, label):
    app.button("Save").click()
    return app.download(app.label(label).click).read_text("utf-8-sig")


def table(path, rows, header=""):
    np.savetxt(path, rows, "%.4f", ",", header=header, comments="")
    return path


def ring(count, seed=0):
    random = np.random.default_rng(seed)
    angles = random.uniform(0, 2 * np.pi, count)
    return np.column_stack([np.cos(angles), np.sin(angles)]) + random.normal(0, 0.08, (count, 2))


def distances(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


def test_the_site_is_within_40_mb(root):
    assert 20e6 < sum(path.stat().st_size for path in root.rglob("*") if path.is_file()) <= 40e6


def test_the_known_cases_have_their_intervals_and_valid_cycles(site, tmp_path):
    assert len(KNOWN) == 32
    for number, case in enumerate([*KNOWN, KNOWN[0] | {"field": 2**31 - 1}]):
        f = engine.from_dict(case["filtration"])
        engine.save(f, tmp_path / f"{number}.json")
        site.open(tmp_path / f"{number}.json")
        if case["field"] != 2:
            site.menu("Another field")
            site.label("Prime").fill(str(case["field"]))
            site.changing(site.button("Use it").click)
        for tightness in ("Tight", "Raw"):
            site.page.keyboard.press("ArrowDown")
            site.button(tightness).click()
            expect(site.button(tightness)).to_have_attribute("aria-pressed", "true")
            answer = json.loads(exported(site, "cycles as JSON"))
            found, known = (
                Counter(str([interval[key] for key in ("degree", "upper", "lower")]) for interval in intervals)
                for intervals in (answer["intervals"], case["intervals"])
            )
            assert (answer["field"], found) == (case["field"], known), case["name"]
            assert engine.verify(answer, f), case["name"]


def test_clicks_are_answered_before_python_starts_and_it_then_takes_over(host, visit):
    host.python_may_load.clear()
    app = visit(host.url)
    expect(app.page.locator(".python")).to_have_text("Getting ready to edit…")
    app.degree(0)
    app.degree(1)
    interval = engine.decompose(paper()).in_degree(1)[1]
    app.select(interval)
    assert app.lit("lower") == cells_of(interval.cycle("lower", tight=True))
    app.button("Pin").click()
    app.go("0̂")
    app.tab("Algorithm")
    expect(app.page.locator(".tab-body")).to_contain_text("when Python has started")

    host.python_may_load.set()
    expect(app.page.locator(".python")).to_have_text("Ready to edit", timeout=TIMEOUT)
    expect(app.button("Practice")).to_be_visible()
    assert app.steps() == (0, 0)
    expect(app.button("Unpin")).to_be_visible()
    app.button("Save").click()
    app.button("Make a link").click()
    assert f"degree=1&upper=0&lower=0&select={interval.index}" in app.label("A link to this view").input_value()


def test_the_tour_begins_before_python_starts(host, visit):
    host.python_may_load.clear()
    app = visit(host.url, first_visit=True)
    words = app.page.locator(".welcome-words")
    app.button("Start here").click()
    expect(words).to_contain_text("Drag the blue slider")
    app.label("Upper step").press("ArrowRight")
    expect(words).to_contain_text("Click a point")
    app.select(engine.decompose(paper()).in_degree(1)[1])
    expect(words).to_contain_text("Add an edge")
    host.python_may_load.set()
    started(app).tool("Edge")
    app.changing(lambda: app.drag(*(app.pixel("upper-complex", *PLACES[end]) for end in "be")))
    expect(words).to_contain_text("That is the idea")


def test_an_edit_made_before_python_starts_is_not_lost(host, visit):
    host.python_may_load.clear()
    app = visit(host.url)
    app.tool("Delete")
    app.click("upper-complex", *PLACES["b"])
    expect(app.page.locator(".python")).to_contain_text("This will follow")
    app.changing(host.python_may_load.set)
    assert app.points() == PAPER_POINTS - {(1, 6)}


def test_a_scene_that_is_about_to_be_replaced_is_faded(host, visit):
    host.python_may_load.clear()
    app = visit(host.url)
    app.label("Sample").select_option("torus")
    expect(app.page.locator("main > .diagram")).to_have_css("pointer-events", "none")
    app.changing(host.python_may_load.set)
    expect(app.page.locator(".python")).to_have_count(0)
    app.select(result_of("torus").in_degree(1)[1])


def test_drawing_with_undo_is_saved_linked_and_kept(site, visit):
    site.button("New").click()
    site.changing(site.button("Blank canvas").click)
    for name in "abc":
        site.changing(lambda name=name: site.click("upper-complex", *PLACES[name]))
    site.go("1")
    site.tool("Edge")
    for edge in ("ab", "bc", "ca"):
        site.changing(lambda edge=edge: site.drag(*(site.pixel("upper-complex", *PLACES[end]) for end in edge)))
    assert site.points() == {(1, 3)}
    site.changing(site.button("Undo").click)
    assert site.points() == set()
    site.changing(site.button("Redo").click)
    drawn = cells(saved(site))
    assert len(drawn) == 6 and cells(saved(site, "CSV")) == drawn

    site.button("Save").click()
    site.button("Make a link").click()
    other = started(visit(site.label("A link to this view").input_value()))
    site.page.reload()
    for app in (site, other):
        expect(app.page.locator(".about")).to_have_text("My filtration", timeout=TIMEOUT)
        assert cells(saved(app)) == drawn


def test_every_sample_opens_with_the_servers_diagram_and_lights_a_cycle_in_every_tab(site):
    for name in samples.index():
        site.sample(name)
        scene = samples.scene(name)
        assert exported(site, "intervals as CSV") == intervals_csv(scene.result), name
        site.page.keyboard.press("ArrowDown")
        expect(site.details.locator("footer")).to_contain_text("not unique", timeout=TIMEOUT)
        for tab in site.page.get_by_role("tab").all():
            tab.click()
            expect(site.page.get_by_role("tabpanel")).not_to_be_empty()
            expect(site.page.locator(".notice.busy")).to_be_hidden(timeout=TIMEOUT)
            expect(site.page.locator(".tab-body")).not_to_contain_text("went wrong")
        expect(site.page.get_by_role("alert")).to_have_count(0)


def test_a_sample_with_a_picture_survives_an_edit_and_a_reload(site):
    site.sample("terrain")
    site.add_step("upper")
    edited = saved(site)
    site.page.wait_for_function("Object.values(sessionStorage).some((record) => record.includes('backdrop'))")
    site.page.reload()
    expect(site.page.locator(".about")).to_contain_text("One terrain", timeout=TIMEOUT)
    assert saved(site) == edited


def test_every_lesson_is_done_on_a_phone(host, visit):
    test_screens.test_every_lesson_is_done_with_a_finger_and_leads_to_the_next(host, visit)


def test_a_talk_is_recorded_and_exported(site, visit, tmp_path):
    test_talks.test_a_recorded_talk_is_exported_and_answered_on_a_phone(site, visit, tmp_path)


@pytest.mark.parametrize("kind", ["cloud", "distances", "graph", "two clouds", "two matrices"])
def test_150_points_give_what_the_server_gives(site, tmp_path, kind):
    points = ring(150)
    edges = np.argwhere(np.triu(distances(points) < 0.35, 1))
    tables = {
        "cloud": [(points, "x,y")],
        "distances": [(distances(points), "")],
        "graph": [(np.column_stack([edges, distances(points)[tuple(edges.T)]]), "source,target,weight")],
        "two clouds": [(points, "x,y"), (ring(151, seed=1), "x,y")],
        "two matrices": [(distances(points), ""), (distances(points * (1, 0.7)), "")],
    }[kind]
    paths = [table(tmp_path / f"data-{number}.csv", *content) for number, content in enumerate(tables)]
    origin = Origin(tuple(map(File.at, paths)), comparing=Comparing() if len(paths) == 2 else None)
    scene = opened(origin, suggest=True)
    site.open(*paths)
    expect(site.page.locator(".about .found")).to_have_text(scene.found)
    assert exported(site, "intervals as CSV") == intervals_csv(scene.result)
    if scene.comparison:
        site.changing(lambda: site.label("Level").press("ArrowLeft"))
    else:
        expect(site.page.locator(".swatch").first).to_be_visible(timeout=TIMEOUT)
        site.label("Steps per segment").fill("4")
        site.changing(lambda: site.page.keyboard.press("Enter"))
        expect(site.label("Upper step")).to_have_attribute("max", "8")


def test_long_work_shows_its_progress_and_is_cancelled(site, tmp_path):
    noise = np.triu(np.random.default_rng(0).random((400, 400)), 1)  # which would take many minutes
    site.page.locator("input[type=file]").set_input_files(table(tmp_path / "noise.csv", noise + noise.T))
    busy = site.page.locator(".notice.busy")
    expect(busy).to_contain_text("Looking for", timeout=TIMEOUT)
    site.label("Upper step").press("ArrowRight")
    assert site.steps() == (2, 1)
    busy.get_by_role("button", name="Cancel").click()
    expect(site.notice).to_contain_text("Cancelled")
    expect(busy).to_be_hidden()
    site.degree(0)
    expect(site.label("Sample")).to_have_value("paper")


def test_what_needs_the_full_version_is_absent_or_says_so(site, tmp_path):
    (tmp_path / "large.csv").write_bytes(bytes(10_000_001))
    (tmp_path / "graph.gml").write_text("graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 ] ]")
    (tmp_path / "deep.json").write_text('{"format": ' + "[" * 200_000)
    refusals = {
        tmp_path / "deep.json": "nested too deeply",
        samples.FOLDER / "tissue.png": "tissue.png: Reading an image needs the full version",
        tmp_path / "graph.gml": "graph.gml: A graph in this format needs the full version",
        table(tmp_path / "many.csv", ring(501), "x,y"): "up to 500 points or vertices, and 501 need the full version",
        tmp_path / "large.csv": "over 10 MB needs the full version",
    }
    for path, words in refusals.items():
        site.page.locator("input[type=file]").set_input_files(path)
        expect(site.page.get_by_role("alert")).to_contain_text(words)
    assert site.points() == PAPER_POINTS

    site.button("Save").click()
    expect(site.button("diagram as TikZ")).to_be_visible()
    expect(site.button("diagram as PNG")).to_have_count(0)
    site.page.keyboard.press("Escape")
    site.menu("The full version")
    address = site.page.locator(".commands").inner_text().split('"')[1]
    assert site.page.request.get(address).body().startswith(b"PK")


@pytest.mark.parametrize("missing", ["pyodide.asm.wasm", "numpy.whl", "worker.js"])
def test_without_python_the_page_says_so_and_can_still_be_viewed(host, visit, missing):
    host.lacks = missing
    app = visit(host.url)
    expect(app.page.locator(".notice.lost")).to_contain_text("Python could not be downloaded")
    expect(app.button("New")).to_be_disabled()
    app.select(result_of("paper").in_degree(1)[1])
    app.errors.clear()


def test_if_python_stops_the_work_can_be_downloaded_and_comes_back(site):
    site.add_step("upper")
    site.page.wait_for_function("Object.values(sessionStorage).some((record) => record.includes('simplices'))")
    site.page.workers[0].evaluate("setTimeout(() => { throw new RangeError('Out of memory'); })")
    expect(site.page.locator(".notice.lost")).to_contain_text("Python has stopped")
    assert engine.load(site.download(site.button("Download my work").click)).steps[0].count == 4
    site.page.reload()
    expect(site.label("Upper step")).to_have_attribute("max", "5", timeout=TIMEOUT)
    site.errors.clear()


def test_a_sample_that_cannot_be_downloaded_can_be_tried_again(host, site):
    host.lacks = "/stored/"
    site.label("Sample").select_option("ring")
    expect(site.page.get_by_role("alert")).to_contain_text("could not be downloaded")
    host.lacks = ""
    site.sample("ring")
    site.errors.clear()


def test_opened_as_a_file_the_page_says_what_to_do(root, visit):
    app = visit((root / "~staff" / "topology II" / "index.html").as_uri())
    expect(app.page.locator(".notice.lost")).to_contain_text("put its folder on a web server")
    app.select(result_of("paper").in_degree(1)[1])


def test_a_lecturers_image_and_talk_work_although_a_browser_cannot_read_images(browser, visit, tmp_path):
    shutil.copy(samples.FOLDER / "before.png", tmp_path / "Three rings.png")
    other = opened(Origin((File.at(samples.FOLDER / "after.png"),)), choose_polarity=True)
    stops = (
        Stop("How many?", sample="three-rings", ask="count"),
        Stop("Another image", data=json.dumps(keeping.record(other))),
    )
    (tmp_path / "week-1.toml").write_text(talks.to_toml(Lesson("Week 1", "", stops)), "utf-8")
    with PlainHost(built(tmp_path / "host", tmp_path / "week-1.toml", tmp_path / "Three rings.png"), SUBFOLDER) as host:
        app = visit(host.url)
        expect(app.page.locator(".about")).to_contain_text("3 loops stand out")
        started(app).button("Lessons").click()
        expect(app.page.locator("button.lesson")).to_have_count(1 + len(built_in()))
        app.changing(app.page.locator("button.lesson").first.click)
        expect(app.page.locator(".lesson-head")).to_contain_text("Week 1")
        app.changing(app.button("Skip").click)
        assert exported(app, "intervals as CSV") == intervals_csv(other.result)
