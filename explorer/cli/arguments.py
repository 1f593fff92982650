"""The commands and their options."""

import argparse
import math
from typing import Any, NoReturn

from engine.algorithms.decompose import METHODS
from engine.base.limits import MAX_CELLS
from engine.builders.points import CONSTRUCTIONS
from engine.formats.options import KINDS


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
    add("--suggest", action="store_true", help="cut through the most prominent features of --degree, or of degree 1")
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


def parser() -> argparse.ArgumentParser:
    whole = _Parser(prog="bipath", description="Bipath persistent homology. Start with: bipath serve")
    commands = whole.add_subparsers(title="commands", required=True, metavar="COMMAND")

    def command(name: str, about: str) -> Any:
        own = commands.add_parser(name, parents=[_common()], help=about, description=about)
        own.set_defaults(command=name)
        return own.add_argument

    add = command("serve", "open the app in a browser")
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

    add = command("diagram", "print the intervals")
    add("files", nargs="+", metavar="FILE", help="several files get one cut, and give one table in CSV")
    add("--jobs", type=int, metavar="N", help="work on this many files at once; -1 for one on each processor")
    add("-o", "--output", metavar="OUT", help="write that table to a file")
    add("--json", action="store_true", help="print JSON instead of a table; for several files, a line for each")
    add("--cycles", action="store_true", help="add each interval's cycles, or a module's basis vectors")
    add("--tight", action="store_true", help="add cycles that hug their holes")
    add("--degree", type=int, metavar="Q", help="the degree in which --suggest looks (default 1)")
    add("--method", choices=METHODS, default="matrix", help="the paper's Section 4 (default) or Section 3")

    add = command("export", "write a live HTML page, a picture, TikZ or a table")
    add("file", metavar="FILE", help="data, or a lesson")
    add(
        "-o",
        "--output",
        required=True,
        metavar="OUT",
        help="ending in .html .svg .png .pdf .tex .tikz .csv .json .tif or .npy",
    )
    add(
        "--what",
        choices=("diagram", "barcode", "complexes", "filmstrip", "intervals", "cycles", "labels"),
        help="default: diagram or intervals",
    )
    add("--degree", type=int, metavar="Q", help="the degree to draw (default 1 if it has intervals)")
    add("--select", metavar="INTERVAL", help="the interval to light, by its label or its number")
    add("--raw", action="store_true", help="do not tighten the cycles")
    add("--by-value", action="store_true", help="space the diagram by the steps' real values")

    add = command("distance", "print the bottleneck distance between two diagrams")
    add("files", nargs=2, metavar="FILE")
    add("--degree", type=int, metavar="Q", help="default: the largest distance over all degrees")
    add("--json", action="store_true", help="print JSON, with the whole matching")
    return whole
