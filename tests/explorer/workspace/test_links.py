import pytest

import engine
from explorer.workspace import keeping, links, samples
from explorer.workspace.scene import new_scene
from explorer.workspace.state import Snapshot


@pytest.mark.parametrize(
    "fragment",
    [
        "sample=../pyproject.toml&v=1",
        "sample=/etc/hostname&v=1",
        "sample=paper",
        "sample=paper&degree=x&v=1",
        "sample=paper&upper=9&v=1",
        "sample=paper&select=0&v=1",
        "sample=paper&field=4&v=1",
        "sample=paper&v=2",
        "data=AAAA&v=1",
        "data=é&v=1",
        f"data={links._packed('sample_data/paper.json')}&v=1",
        f"data={links._packed('0' * 2_000_000)}&v=1",
        f"sample=ring&cut={links._packed([1, 2, 3])}&v=1",
    ],
)
def test_damaged_links_give_a_message_and_read_no_file(fragment):
    with pytest.raises(engine.InputError, match="This link is damaged"):
        links.restore(fragment)


def test_a_link_carries_a_cut_and_refuses_what_is_too_large():
    scene = samples.scene("ring", 3, engine.Bipath.rectangle((0.4, 0.2), (1, 1), 3))
    shot = links.restore(links.fragment(Snapshot(scene, 0, (2, 5), 1)))
    assert (shot.scene.source, shot.scene.result.field, *shot[1:4]) == (scene.source, 3, 0, (2, 5), 1)
    with pytest.raises(engine.InputError, match="too large for a link"):
        links.fragment(Snapshot.opening(new_scene(engine.random_filtration(600))))


@pytest.mark.parametrize("record", [b"", b"[]", b'{"version": 1, "sample": "../README.md"}', b'{"version": 1}'])
def test_a_damaged_record_gives_a_message(record):
    with pytest.raises(engine.InputError, match="could not be restored"):
        keeping.restore(record, {})
