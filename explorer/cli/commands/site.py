"""`bipath site`: the whole explorer as a folder for any static web host."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from engine.for_app import File, checked_path
from explorer.cli.arguments import Command
from explorer.cli.filenames import SeveralFiles
from explorer.cli.inputs import is_lesson
from explorer.cli.terminal import Display


def _add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", metavar="FOLDER", help="where to write it; an earlier site there is replaced")
    add("files", action=SeveralFiles, optional=True, metavar="FILE", help="your own examples, and lessons (.toml)")


def _run(given: Namespace, _display: Display) -> str:
    from explorer.static_site.building import build

    examples = [File.at(path) for path in given.files if not is_lesson(path)]
    lessons = [File.at(path) for path in given.files if is_lesson(path)]
    size = build(Path(checked_path(given.folder)), examples, lessons)
    return (
        f"Wrote the site to {given.folder} ({size / 10**6:.0f} MB). Copy that folder to any static web host.\n"
        "To try it here, run python -m http.server in the folder, and open http://localhost:8000/\n"
    )


COMMAND = Command("site", "write the whole app as a static site that needs no server", _add_arguments, _run)
