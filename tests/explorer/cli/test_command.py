import csv
import json
import os
import shutil
import subprocess
import sys
from xml.etree import ElementTree

import holoviews
import pytest
from PIL import Image

import engine
import explorer
from explorer import cli
from explorer.workspace import samples
from tests.examples import PAPER_LABELS, paper

PAPER, RING, MODULE = (samples.FOLDER / name for name in ("paper.json", "ring.csv", "module-gf3.json"))


@pytest.fixture
def run(capsys):
    def run(*arguments, status=0):
        try:
            code = cli.main(list(map(str, arguments)))
        except SystemExit as stop:
            code = stop.code
        out, err = capsys.readouterr()
        assert code == status
        assert not status or (out == "" and err.count("\n") == 1)
        return err if status else out

    return run


def test_the_table_and_the_json(run):
    table = run("diagram", PAPER, "--tight")
    assert all(label in table for labels in PAPER_LABELS.values() for label in labels)
    assert "ad + ae + de" in table
    plain = json.loads(run("diagram", PAPER, "--json", "--max-degree", 0))
    assert plain["intervals"][0] == {
        "degree": 0,
        "region": "B",
        "label": "B",
        "upper": [0, 4],
        "lower": [0, 3],
    }
    assert len(plain["intervals"]) == 3
    for method in ("matrix", "submodules"):
        for path, field in ((PAPER, 5), (MODULE, 3)):
            claim = json.loads(run("diagram", path, "--json", "--cycles", "--field", field, "--method", method))
            assert engine.verify(claim, engine.load(path))


def test_cutting_a_bifiltration(run):
    result = json.loads(run("diagram", RING, "--json", "--from=-1,0.25", "--to=1,1.25", "--steps", 4))
    assert (result["upper_steps"], result["lower_steps"]) == (7, 7)
    assert (result["upper_grades"][1], result["lower_grades"][1]) == ([-1, 0.5], [-0.5, 0.25])


@pytest.mark.parametrize("entry", samples.index().values(), ids=samples.index())
def test_every_sample_file_opens_with_no_options(run, entry):
    assert json.loads(run("diagram", samples.FOLDER / entry["file"], "--json"))["intervals"]


def test_distance(run):
    same, opposite = (samples.FOLDER / f"{name}-order.json" for name in ("same", "opposite"))
    assert run("distance", same, opposite).startswith("distance 1\n")
    found = json.loads(run("distance", same, PAPER, "--json", "--degree", 1))
    assert found["distance"] == "inf" and "Region R has 2 intervals" in found["reason"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("diagram", "nowhere.json"), "Cannot read nowhere.json"),
        (("diagram", samples.FOLDER), "Cannot read"),
        (("diagram", PAPER, "--field", 4), "must be a prime"),
        (("diagram", PAPER, "--field", "x"), "invalid int"),
        (("diagram", PAPER, "--max-degree", -1), "at least 0"),
        (("diagram", PAPER, "--steps", 3), "not a bifiltration"),
        (("diagram", MODULE, "--field", 2), "over GF(3)"),
        (("diagram", RING, "--from=1"), "not two numbers"),
        (("diagram", RING, "--from=1,1", "--to=0,2"), "must go up"),
        (("diagram", RING, "--steps", 10**9), "number of steps"),
        (("diagram", RING, "--function", "height"), "no function 'height'"),
        (("export", PAPER, "-o", "x.docx"), "Cannot export"),
        (("export", PAPER, "-o", PAPER), "would overwrite"),
        (("export", PAPER, "-o", "no/such/folder.csv"), "Cannot write"),
        (("export", PAPER, "-o", "x.svg", "--degree", 7), "degree must be"),
        (("export", MODULE, "-o", "x.svg", "--what", "filmstrip"), "no filmstrip"),
        (("serve", "nowhere.csv"), "Cannot read"),
        ((), "required"),
    ],
)
def test_bad_input_exits_with_two_and_one_message(run, arguments, message):
    assert message in run(*arguments, status=2)


def test_repair_is_offered_and_done(run, tmp_path):
    (tmp_path / "f.csv").write_text("simplex,upper,lower\na b,1,1")
    assert "--repair" in run("diagram", tmp_path / "f.csv", status=2)
    assert "⟨1,1′⟩" in run("diagram", tmp_path / "f.csv", "--repair")


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal_only():
    command = [sys.executable, "-c", "from explorer.cli import main; main()", "diagram", PAPER]
    ours, theirs = os.openpty()
    subprocess.run(command, stderr=theirs, stdout=subprocess.DEVNULL, check=True)
    assert b"Reducing degree 1" in os.read(ours, 10_000)
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""


@pytest.mark.parametrize("what", ["diagram", "barcode", "filmstrip"])
def test_pictures(run, tmp_path, what):
    odd = paper().with_vertex_renamed("e", r"<b>$\x$").to_dict() | {"title": r"<script>$\y$"}
    (tmp_path / "odd.json").write_text(json.dumps(odd))
    for suffix in ("svg", "png", "pdf"):
        run("export", tmp_path / "odd.json", "-o", tmp_path / f"out.{suffix}", "--what", what)
    tags = {element.tag.rpartition("}")[2] for element in ElementTree.parse(tmp_path / "out.svg").iter()}
    assert "path" in tags and not tags & {"script", "b"}
    assert len(Image.open(tmp_path / "out.png").getcolors(10**6)) > 100
    assert (tmp_path / "out.pdf").read_bytes().startswith(b"%PDF")


@pytest.mark.parametrize("name", ["paper", "ring", "projective-plane"])
def test_tikz_compiles(tmp_path, name):
    result = engine.decompose(explorer.load_sample(name))
    explorer.export(result, tmp_path / "d.tex")
    assert (tmp_path / "d.tex").read_text().count("circle") == len({i.point for i in result.in_degree(1)})
    if not shutil.which("pdflatex") and os.environ.get("CI") != "true":
        pytest.skip("No pdflatex")
    subprocess.run(["pdflatex", "-halt-on-error", "-interaction=batchmode", "d.tex"], cwd=tmp_path, check=True)


def test_tables(tmp_path):
    f = paper().with_vertex_renamed("a", "=1+1")
    for what in ("intervals", "cycles"):
        explorer.export(f, tmp_path / f"{what}.csv", what)
    intervals, cycles = (
        list(csv.DictReader((tmp_path / f"{w}.csv").read_text("utf-8-sig").splitlines()))
        for w in ("intervals", "cycles")
    )
    assert [row["label"] for row in intervals] == PAPER_LABELS[0] + PAPER_LABELS[1]
    assert {row["vertices"] for row in cycles if row["label"] == "⟨3,3⟩"} == {"{=1+1 c}", "{=1+1 e}", "c e"}
    explorer.export(f, tmp_path / "cycles.json", "cycles", field=3)
    assert engine.verify(json.loads((tmp_path / "cycles.json").read_text("utf-8")), f)


def test_holoviews_plots():
    result = engine.decompose(paper())
    diagram, barcode = explorer.diagram_plot(result), explorer.barcode_plot(result, 0)
    points = {
        tuple(row) for layer in diagram if type(layer) is holoviews.Points for row in layer.array([0, 1]).tolist()
    }
    assert points == {interval.point for interval in result.in_degree(1)}
    assert [len(layer) for layer in barcode] == [3, 3, 4]
    for plot in (diagram, barcode, explorer.diagram_plot(result, 2), explorer.barcode_plot(result, 2)):
        assert holoviews.render(plot, backend="bokeh").title.text.endswith("GF(2)")
