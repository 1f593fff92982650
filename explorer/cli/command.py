"""The `bipath` command. Bad input exits with 2 and one message on standard error."""

import argparse
import math
import os
import sys
from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, NoReturn

import engine
from engine import InputError
from engine.algorithms.decompose import METHODS
from engine.base.limits import MAX_CELLS
from engine.base.progress import Monitor, note
from engine.builders.points import CONSTRUCTIONS
from engine.formats import json_files
from engine.formats.files import File
from engine.formats.loading import as_asked, read
from engine.formats.options import KINDS, Options, flag
from engine.formats.reader import Reading, Source
from engine.formats.saving import write_whole
from explorer.cli import terminal


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}. See {self.prog} --help.\n")


def _pair(text: str) -> tuple[float, float]:
    try:
        x, y = map(float, text.strip("() ").split(","))
    except ValueError:
        x = y = math.nan
    if not math.isfinite(x + y):
        raise argparse.ArgumentTypeError(f"{text!r} is not two numbers such as 0.5,2")
    return x, y


def _common() -> _Parser:
    parser = _Parser(add_help=False)
    add = parser.add_argument
    add("--field", type=int, metavar="P", help="a prime (default 2); a module has its own field")
    add(
        "--max-degree",
        type=int,
        metavar="Q",
        help="the highest degree (default: all, or 1 for Rips and cliques)",
    )
    add("--repair", action="store_true", help="add missing faces and pull late faces earlier")
    add = parser.add_argument_group("cutting a bifiltration, in the file's own units").add_argument
    add(
        "--from",
        dest="start",
        type=_pair,
        metavar="X,Y",
        help="the corner 0̂ (write --from=-1,0 for a minus sign)",
    )
    add("--to", dest="end", type=_pair, metavar="X,Y", help="the corner 1̂")
    add("--steps", type=int, metavar="K", help="steps along each side, so n = m = 2K-1")
    add = parser.add_argument_group("reading points, images, graphs and meshes").add_argument
    add("--kind", choices=KINDS, metavar="KIND", help=f"what a plain table or array holds: {', '.join(KINDS)}")
    add(
        "--columns",
        metavar="A,B,…",
        help="by name, number or range: the coordinates of points, the weights of a graph, or the sweeps of a mesh",
    )
    add("--construction", choices=CONSTRUCTIONS, help="the complex to build on points")
    add(
        "--function",
        metavar="NAME",
        help="a column, or density, balldensity[r], gaussian[σ], eccentricity[p]; for a grey image, blur or distance",
    )
    add("--descending", action="store_true", help="high values enter first")
    add("--max-scale", type=float, metavar="R", help="leave out edges longer than this")
    add("--second", metavar="IMAGE", help="the second of two images or volumes")
    add("--channels", type=_pair, metavar="I,J", help="two channels of an image, counted from 0")
    add("--downsample", type=int, default=1, metavar="F", help="shrink an image by this factor")
    add(
        "--max-cells",
        type=int,
        default=MAX_CELLS,
        metavar="N",
        help=f"refuse larger complexes (default {MAX_CELLS})",
    )
    return parser


def _parser() -> argparse.ArgumentParser:
    parser = _Parser(prog="bipath", description="Bipath persistent homology. Start with: bipath serve")
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")

    def command(name: str, run: Any, about: str) -> Any:
        own = commands.add_parser(name, parents=[_common()], help=about, description=about)
        own.set_defaults(run=run)
        return own.add_argument

    add = command("serve", _serve, "open the app in a browser")
    add("file", nargs="?", metavar="FILE", help="data or a lesson to open with")
    add("--port", type=int, default=5006, metavar="N", help="default 5006")
    add("--address", default="127.0.0.1", help="the address to listen on (default: this computer only)")
    add(
        "--allow-origin",
        action="append",
        default=[],
        metavar="HOST",
        help="a name by which others reach this server",
    )
    add("--no-browser", action="store_true", help="do not open a browser")

    add = command("diagram", _diagram, "print the intervals")
    add("file", metavar="FILE")
    add("--json", action="store_true", help="print JSON instead of a table")
    add("--cycles", action="store_true", help="add each interval's cycles, or a module's basis vectors")
    add("--tight", action="store_true", help="add cycles that hug their holes")
    add("--method", choices=METHODS, default="matrix", help="the paper's Section 4 (default) or Section 3")

    add = command("export", _export, "write a live HTML page, a picture, TikZ or a table")
    add("file", metavar="FILE", help="data, or a lesson")
    add(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="ending in .html .svg .png .pdf .tex .tikz .csv or .json",
    )
    add(
        "--what",
        choices=("diagram", "barcode", "complexes", "filmstrip", "intervals", "cycles"),
        help="default: diagram or intervals",
    )
    add("--degree", type=int, metavar="Q", help="the degree to draw (default 1 if it has intervals)")
    add("--select", metavar="INTERVAL", help="the interval to light, by its label or its number")
    add("--raw", action="store_true", help="do not tighten the cycles")
    add("--by-value", action="store_true", help="space the diagram by the steps' real values")

    add = command("distance", _distance, "print the bottleneck distance between two diagrams")
    add("files", nargs=2, metavar="FILE")
    add("--degree", type=int, metavar="Q", help="default: the largest distance over all degrees")
    add("--json", action="store_true", help="print JSON, with the whole matching")
    return parser


def _options(given: argparse.Namespace) -> Options:
    return Options(**{field.name: getattr(given, field.name) for field in fields(Options)})


def _files(path: str, given: argparse.Namespace) -> tuple[File, ...]:
    return tuple(File.at(own) for own in (path, given.second) if own is not None)


def _load(files: Sequence[File], given: argparse.Namespace, used: Sequence[str] = ()) -> tuple[Source, Reading]:
    try:
        source, reading = read(files, _options(given), used)
    except InputError as error:
        if getattr(error, "repairable", False):
            raise InputError(f"{error} Or pass --repair.") from None
        raise
    return as_asked(source, files[0].name, given.start, given.end, given.steps), reading


def _decomposed(path: str, given: argparse.Namespace) -> engine.Result:
    source = _load(_files(path, given), given, ["max_degree"])[0]
    if isinstance(source, engine.BipathModule):
        for option in (name for name in ("max_degree", "tight") if getattr(given, name, None) not in (None, False)):
            note(f"{flag(option)} does not apply to a module, and was not used.")
    return engine.decompose(source, given.field, given.max_degree, method=getattr(given, "method", "matrix"))


def _diagram(given: argparse.Namespace) -> str:
    result, cycles = _decomposed(given.file, given), given.cycles or given.tight
    if given.json:
        return json_files.dumps(result.to_dict(cycles, given.tight))
    return terminal.result_table(result, cycles, given.tight)


def _distance(given: argparse.Namespace) -> str:
    first, second = (_decomposed(path, given) for path in given.files)
    found = engine.bottleneck(first, second, given.degree)
    return json_files.dumps(found.to_dict()) if given.json else terminal.matching_table(found)


def _export(given: argparse.Namespace) -> str:
    from explorer.exports.files import chosen, export

    chosen(given.output, given.what)
    for path in filter(None, (given.file, given.second)):
        if os.path.exists(given.output) and os.path.exists(path) and os.path.samefile(given.output, path):
            raise InputError(f"The export would overwrite {path}. Choose another name after -o.")
    if given.file.lower().endswith(".toml"):
        _export_lesson(given)
    else:
        looks = {"degree": given.degree, "tight": not given.raw, "by_value": given.by_value, "select": given.select}
        export(_decomposed(given.file, given), given.output, given.what, **looks)
    return f"Wrote {given.output}\n"


def _export_lesson(given: argparse.Namespace) -> None:
    from explorer.lessons.format import read_lesson
    from explorer.lessons.pages import handout

    if not given.output.lower().endswith((".html", ".htm")):
        raise InputError("A lesson is exported as one page. End the name after -o in .html.")
    others = ("field", "start", "end", "steps", "second", "what", "degree", "select", "raw", "by_value")
    for option in (*_options(given).changed, *(name for name in others if getattr(given, name) not in (None, False))):
        note(f"{_flag(option)} does not apply to a lesson, and was not used.")
    write_whole(given.output, [handout(read_lesson(File.at(given.file))).encode()])


def _flag(option: str) -> str:
    return flag({"start": "from", "end": "to"}.get(option, option))


def _serve(given: argparse.Namespace) -> str:
    import hashlib

    from explorer.lessons.format import read_lesson
    from explorer.workspace import samples
    from explorer.workspace.scene import Origin, new_scene

    if not 0 < given.port < 2**16:
        raise InputError(f"The port must be from 1 to 65535, not {given.port}.")
    scene, lesson, shelf = None, None, ""
    if given.file and given.file.lower().endswith(".toml"):
        lesson = read_lesson(File.at(given.file))
    elif given.file:
        source, reading = _load(files := _files(given.file, given), given)
        origin = Origin(files, _options(given), reading=reading)
        scene = new_scene(replace(source, title=source.title or files[0].name), given.field, origin)
        # As the first release worded it, so that a browser finds the work that it kept then.
        options = repr(origin.options).replace(", columns=None", "")
        asked = f"({options}, {repr((given.field, given.start, given.end, given.steps))[1:]}".encode()
        shelf = hashlib.sha256(b"".join([asked, *(file.data for file in files)])).hexdigest()[:16]
    elif given.field:
        scene = samples.scene(samples.FIRST, given.field)
    if lesson or not given.file:
        cut = [
            name
            for name in ("start", "end", "steps", "second", *["field"] * bool(lesson))
            if getattr(given, name) is not None
        ]
        for option in (*_options(given).changed, *cut):
            note(f"{_flag(option)} needs a file of data, and was not used.")
    given.display.finish()

    from explorer.hosts.serving import serve

    shelf = "lesson" if lesson else shelf
    serve(scene, lesson, shelf, given.port, given.address, given.allow_origin, not given.no_browser)
    return ""


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")
    given = _parser().parse_args(arguments)
    monitor = Monitor()
    given.display = display = terminal.ProgressLine(monitor)
    try:
        with monitor.watching():
            output = given.run(given)
        display.finish()
        sys.stdout.write(output)
        sys.stdout.flush()
    except (InputError, MemoryError) as error:
        display.clear()
        print(f"bipath: {str(error) or 'There is not enough memory. Use smaller data.'}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        monitor.cancel()
        display.clear()
        return 130
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return 0
