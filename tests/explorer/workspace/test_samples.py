import pytest

import engine
from explorer.workspace import samples
from tests.examples import cells, labels, paper


@pytest.mark.parametrize("name", samples.index())
@pytest.mark.slow
def test_every_sample_verifies(name):
    assert engine.verify(samples.scene(name).result)


def test_the_samples_show_what_they_promise():
    def result(name, field=None):
        return samples.scene(name, field).result

    assert cells(result("paper").source) == cells(paper())
    assert [labels(result(f"{name}-order"), 1) for name in ("same", "opposite")] == [
        ["⟨1,1′⟩", "⟨2,2′⟩"],
        ["⟨1,2′⟩", "⟨2,1′⟩"],
    ]
    assert [i.region for i in result("five-regions").in_degree(1)] == list("BLRUD")
    assert [[i.degree for i in result("projective-plane", p) if i.region == "R"] for p in (2, 3)] == [
        [1, 2],
        [],
    ]
    assert [i.degree for i in result("torus")] == [0, 1, 1, 2]
    assert len({i.point for i in result("linked-rings").in_degree(1) if i.region == "R"}) == 1
    holes = [
        {v for edge, _ in i.cycle("upper" if i.upper else "lower", True) for v in edge}
        for i in result("paper").in_degree(1)
    ]
    assert holes == list(map(set, ("abc", "ade", "acd", "ace", "ace")))
