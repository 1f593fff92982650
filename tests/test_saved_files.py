"""Files that a release saved keep opening, whole. Add to tests/data; never change what is there."""

import json
from pathlib import Path

import pytest

import engine
from explorer import keeping, links
from tests.examples import cells

FOLDER = Path(__file__).parent / "data" / "version-1"


@pytest.mark.parametrize("name", ["filtration", "cut", "image", "module"])
def test_json(name):
    saved, reopened = json.loads((FOLDER / f"{name}.json").read_text("utf-8")), engine.load(FOLDER / f"{name}.json")
    again = reopened.to_dict()
    assert [key for key in saved if key not in ("picture", "simplices") and saved[key] != again[key]] == []
    assert len(saved.get("simplices", ())) == len(again.get("simplices", ()))
    assert engine.verify(engine.decompose(reopened))


def test_the_table_the_link_and_the_browsers_record():
    f, table = engine.load(FOLDER / "filtration.json"), engine.load(FOLDER / "filtration.csv")
    assert (cells(f)[frozenset(["c", "d"])], f.positions["=1+1"]) == ((2, 4), (-1.6, 0))
    assert (cells(table), table.lower_steps) == (cells(f), 3)
    shot = links.restore((FOLDER / "link.txt").read_text().strip())
    assert (shot.scene.source, shot.steps, shot.scene.result[shot.selection].label) == (f, (3, 1), "⟨3,3⟩")
    assert keeping.restore((FOLDER / "browser-record.json").read_bytes(), {}).scene.source == f
