"""What goes into a site. The runtime is left out here, and tests/browser/test_site.py has it."""

import shutil
import subprocess
import sys

import pytest

from engine.for_app import File
from explorer.lessons import talks
from explorer.lessons.format import built_in
from explorer.payloads.records import Camera
from explorer.static_site import preparing, runtime, wheel
from explorer.workspace import prepared, samples
from explorer.workspace.snapshot import Snapshot
from tests.explorer.visitor import Visitor

LESSON = """title = "Week 1"
[[stop]]
sample = "my-ring"
text = "How many?"
ask = "count"
"""


@pytest.fixture(autouse=True)
def no_runtime(monkeypatch):
    monkeypatch.setattr(runtime, "files", dict)


@pytest.fixture
def few_samples(monkeypatch):
    built_in()  # these lessons name other samples, so they are read first
    kept = {name: samples.shipped()[name] for name in ("paper", "keys")}
    monkeypatch.setattr(samples, "shipped", lambda: kept)


def test_the_lecturers_files_come_first_and_only_in_that_site(few_samples):
    keys = File.at(samples.FOLDER / "keys.csv").data
    with prepared.recording() as values, pytest.warns(UserWarning, match="A lesson can show"):
        examples = [File("My ring.csv", keys), File("keys.csv", keys)]
        preparing.prepare(values, examples, [File(name, LESSON.encode()) for name in ("week 1.toml", "talk.toml")])
        assert list(samples.index()) == ["my-ring", "keys-2", "paper", "keys"]
        assert samples.scene("keys-2", field=3).sample == "keys-2"
        assert [lesson.name for lesson in built_in()[:3]] == ["week-1", "talk-2", "balls"]
    assert list(samples.index()) == ["paper", "keys"]


@pytest.mark.filterwarnings("ignore:A lesson can show")
def test_a_talk_on_a_lecturers_example_outlives_that_example(few_samples):
    def site_with(content):
        preparing.prepare(values, [File("Mine.csv", content)], [])

    keys, hills = (File.at(samples.FOLDER / name).data for name in ("keys.csv", "two-hills.csv"))
    with prepared.recording() as values:
        site_with(keys)
        shown = samples.scene("mine")
        stop = talks.recorded(Snapshot.opening(shown), Camera())
        assert stop.setting().scene.result is shown.result  # and so it was not read again
    with prepared.recording() as values:
        site_with(hills)
        assert stop.setting().scene.source == shown.source
    assert stop.setting().scene.source == shown.source  # as in the full version


def test_a_kept_talk_that_names_a_lost_example_keeps_its_other_stops():
    visitor = Visitor()
    visitor.upload((LESSON + '[[stop]]\nsample = "torus"\ntext = "Still here"').encode())
    visitor.send("recall", at=1)
    visitor.send("tab", name="lessons")
    assert [stop["text"] for stop in visitor["talk"]["stops"]] == ["How many?", "Still here"]
    assert visitor["shell"]["sample"] == "torus"
    visitor.send("turn", at=0)
    assert "no sample 'my-ring'" in visitor.notice


def test_a_name_that_is_both_a_file_and_a_built_in_sample_is_refused_in_a_lesson(run, tmp_path):
    (tmp_path / "week.toml").write_text(LESSON.replace("my-ring", "keys"))
    message = run("site", tmp_path / "site", samples.FOLDER / "keys.csv", tmp_path / "week.toml", status=2)
    assert 'week.toml: Stop 1: "keys" could mean keys.csv or the built-in sample' in message


def test_a_prepared_plane_is_the_one_that_would_be_computed(few_samples, monkeypatch):
    def shades():
        visitor = Visitor()
        visitor.send("sample", name="keys")
        visitor.send("tab", name="plane")
        visitor.send("look", lineage=visitor["shell"]["lineage"], frame=visitor["plane"]["window"])
        return visitor["plane"]["shades"]["betti"].tolist()

    computed = shades()
    with prepared.recording() as values:
        preparing.prepare(values, [], [])
        monkeypatch.delattr("explorer.views.plane._refined")
        assert shades() == computed


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("bad.toml", LESSON.replace("my-ring", "paper") + "upper = 99", "bad.toml: Stop 1: The upper step"),
        ("bad.toml", LESSON, "bad.toml: Stop 1: sample is one of"),
        ("bad.csv", "x,y\n1,2\n3,oops\n4,5\n", "bad.csv: "),
    ],
)
def test_a_mistake_in_a_file_is_named_and_nothing_is_written(run, tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    assert message in run("site", tmp_path / "site", tmp_path / name, status=2)
    assert not (tmp_path / "site").exists()
    assert built_in()[0].name == "balls"


def test_an_example_past_the_limit_is_refused(run, tmp_path, monkeypatch):
    monkeypatch.setattr(preparing, "BROWSER_CELLS", 1_000)
    message = run("site", tmp_path / "site", samples.FOLDER / "tissue.png", status=2)
    assert "tissue.png" in message and "1,000" in message and "--max-cells" not in message


def test_a_large_file_is_refused_before_it_is_read(run, tmp_path):
    (tmp_path / "large.csv").write_bytes(bytes(10_000_001))
    assert "large.csv is past the limit of 10 MB" in run("site", tmp_path / "site", tmp_path / "large.csv", status=2)


def test_a_title_stays_text_and_no_path_of_this_computer_is_published(run, tmp_path, few_samples):
    example = tmp_path / "example.json"
    example.write_text((samples.FOLDER / "paper.json").read_text().replace("{", '{"title": "</script><b>",', 1))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("explorer.hosts.stored.lzma.compress", lambda content, preset: content)
        run("site", tmp_path / "site", example)
    page = (tmp_path / "site" / "index.html").read_text("utf-8")
    assert "\\u003c/script>\\u003cb>" in page and "</script><b>" not in page
    for path in filter(lambda path: path.is_file(), (tmp_path / "site").rglob("*")):
        assert not any(str(private).encode() in path.read_bytes() for private in (tmp_path, samples.FOLDER))


@pytest.mark.slow
def test_the_sites_wheel_installs_the_full_version(tmp_path):
    (tmp_path / wheel.NAME).write_bytes(wheel.content())
    install = ["install", "--quiet", "--no-index", "--no-deps", "--target", "installed", wheel.NAME]
    subprocess.run([sys.executable, "-m", "pip", *install], cwd=tmp_path, check=True)
    script = "import explorer.hosts.serving, explorer; print(explorer.__file__, len(explorer.load_sample('tissue')))"
    done = subprocess.run([sys.executable, "-c", script], cwd=tmp_path / "installed", capture_output=True, text=True)
    assert done.stdout.startswith(str(tmp_path / "installed")), done.stderr
    assert shutil.which("bipath", path=tmp_path / "installed" / "bin")
