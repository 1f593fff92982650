from dataclasses import replace

import pytest

import engine
from engine.formats.files import File
from explorer.lessons import checking, talks
from explorer.lessons.format import built_in, read_lesson
from explorer.payloads.records import Camera
from explorer.workspace import samples
from explorer.workspace.scene import Origin, new_scene, opened
from explorer.workspace.state import Snapshot


def reread(lesson):
    return read_lesson(File("talk.toml", talks.to_toml(lesson).encode()))


def views():
    square = samples.scene("square")
    yield square.changed(square.bifiltration.cut((0, 1), (3, 4), 3))
    yield square
    yield samples.scene("projective-plane", 3)
    yield new_scene(samples.load_sample("paper").with_vertex_renamed("a", 'say "\\\x01"\n'))
    yield opened(Origin((File.at(samples.FOLDER / "keys.csv"),)), 5)
    yield samples.scene("module-gf4")


def test_a_talk_keeps_each_view_through_its_file():
    camera = Camera((1.0, -0.5), None, (0.0, 1e-7, -2.0, 3e20), 0)
    shots = [Snapshot.opening(scene)._replace(pinned=(0,)).selecting(len(scene.result) - 1) for scene in views()]
    shots.append(shots[3]._replace(beside=shots[0].scene))
    shots.insert(0, Snapshot.opening(samples.scene("paper")).gathering([4, 5]))
    steps = [replace(talks.recorded(shot, camera), text=f'"""{k}\n\n\\') for k, shot in enumerate(shots)]
    talk = reread(talks.with_steps(talks.EMPTY, steps))
    assert [step.text for step in talk.steps] == [step.text for step in steps]
    for shot, step in zip(shots, talk.steps, strict=True):
        again = step.setting()
        assert again[1:5] == shot[1:5] and again.group == shot.group and again.scene.camera == camera
        assert again.scene.source == shot.scene.source
        assert again.scene.result.field == shot.scene.result.field
    assert again.beside.source == shots[1].scene.source


def test_a_recorded_view_becomes_a_question():
    shot = Snapshot.opening(samples.scene("paper")).selecting("⟨3,3⟩")
    step = talks.recorded(shot, Camera())
    click, predict = talks.asking(step, "click"), talks.asking(step, "upper")
    assert click.setting().selection is None and checking.Answers.of(click, shot).intervals == [shot.selection]
    assert checking.expected(predict) == "4" and talks.asking(predict, "") == step


@pytest.mark.parametrize("lesson", built_in(), ids=lambda lesson: lesson.title)
def test_a_lesson_is_written_back_whole(lesson):
    assert reread(lesson).steps == lesson.steps


@pytest.mark.parametrize(
    "line",
    [
        "camera.extent = [0, 0, 0, 1]",
        "camera.turn = [nan, 0]",
        "cut = [1]",
        "pins = [99]",
        'data = "[]"',
        'beside = "x"',
    ],
)
def test_a_damaged_step_is_refused(line):
    with pytest.raises(engine.InputError):
        read_lesson(File("a.toml", f'version = 2\ntitle = ""\n[[step]]\n{line}'.encode())).steps[0].setting()
