"""The diagram, the barcode and the filmstrip as SVG, PNG and PDF, drawn by Matplotlib."""

import io
import threading
import warnings
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.patches import ConnectionPatch, Polygon

from engine import BipathFiltration, InputError
from engine.cells import Chain
from engine.poset import Steps
from engine.result import FiltrationResult
from explorer.exports.tikz import tex_math
from explorer.plots import geometry
from explorer.plots.palette import LIGHT
from explorer.workspace.state import Snapshot

_MARKERS = {"B": "*", "L": "s", "R": "o", "U": "^", "D": "v"}
_MOST_FRAMES = 7  # inner steps on each path
_VECTOR_CELLS = 3_000
_MATPLOTLIB_LOCK = threading.Lock()  # its parser for formulas is shared by all threads


def picture(shot: Snapshot, what: str, suffix: str, tight: bool, by_value: bool) -> bytes:
    out = io.BytesIO()
    with _MATPLOTLIB_LOCK, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = (
            _diagram(shot, by_value)
            if what == "diagram"
            else _barcode(shot)
            if what == "barcode"
            else _film(shot, tight)
        )
        scene = shot.scene
        about = f"GF({scene.result.field})" + ("" if scene.filtration is None else f", degree {shot.degree}")
        figure.suptitle(f"{scene.source.title[:60]} ({about})" if scene.source.title else about, parse_math=False)
        figure.savefig(out, format=suffix[1:], dpi=200, bbox_inches="tight")
    return out.getvalue()


def _tick(steps: Steps, step: int, gap: str = "\n") -> str:
    value = geometry.tick_value(steps, step)
    return tex_math(steps.symbol(step)) + (gap + value if value else "")


def _diagram(shot: Snapshot, by_value: bool) -> Figure:
    result = shot.scene.result
    figure = Figure((5.6, 5.7), layout="constrained")
    axes, at = figure.add_subplot(aspect="equal"), geometry.places(result.steps, by_value)
    dots = geometry.dots(result, shot.degree, at)
    for name, outline, anchor in geometry.regions(result.steps, at):
        colour = LIGHT.regions[name]
        axes.add_patch(Polygon(outline, color=colour, alpha=0.13, linewidth=0))
        axes.text(*anchor, name, color=colour, alpha=0.55, size=15, weight="bold", ha="center", va="center")
        own = np.array([dot[:2] for dot in dots if dot.interval.region == name]).reshape(-1, 2)
        size = (55 if len(dots) < 100 else 14) * (2 if name == "B" else 1)
        axes.scatter(
            own[:, 0], own[:, 1], s=size, color=colour, marker=_MARKERS[name], zorder=3, rasterized=len(dots) > 20_000
        )
    for dot in [dot for dot in dots if dot.multiplicity > 1][:500]:
        axes.annotate(
            str(dot.multiplicity),
            dot[:2],
            (4, 4),
            textcoords="offset points",
            size=9 if len(dots) < 100 else 6,
        )
    valued = any(steps.values for steps in result.steps)
    for name, axis in (("x", axes.xaxis), ("y", axes.yaxis)):
        ticks = geometry.ticks(result.steps, at, name, 6 if valued else 12)
        axis.set_ticks([tick[0] for tick in ticks], [_tick(*tick[1:]) for tick in ticks], size=8 if valued else 11)
    axes.set(xlabel=geometry.AXIS_TITLES[0], ylabel=geometry.AXIS_TITLES[1])
    axes.spines[["top", "right"]].set_visible(False)
    axes.margins(0.01)
    return figure


def _barcode(shot: Snapshot) -> Figure:
    result = shot.scene.result
    every = result.indices(shot.degree)
    intervals = [result[index] for index in geometry.longest(result, every, geometry.MOST_BARS)]
    figure = Figure((6.4, 1.9 + 0.26 * max(4, len(intervals))), layout="constrained")
    axes = figure.add_subplot(xlim=(-0.02, 1.02), ylim=(max(1, len(intervals)) - 0.4, -0.6))
    for side, (steps, colour) in enumerate(zip(result.steps, LIGHT.paths, strict=True)):
        extents = ((row + 0.3 * side - 0.15, geometry.bar_extent(i, steps)) for row, i in enumerate(intervals))
        axes.add_collection(LineCollection([[(x, y) for x in own] for y, own in extents if own], color=colour, lw=3.5))
        scale: Any = axes if side else axes.secondary_xaxis("top")
        shown = geometry.spread_steps(0, steps.end, 9)
        scale.set_xticks(
            [(step + 0.5) / (steps.end + 1) for step in shown], [_tick(steps, step) for step in shown], size=8
        )
        scale.set_xlabel(f"{steps.path} path", color=colour)
    joins = [[(x, row - 0.15), (x, row + 0.15)] for x, row in geometry.bar_joins(intervals)]
    axes.add_collection(LineCollection(joins, color=LIGHT.ink, lw=3.5, capstyle="round"))
    axes.set_yticks(range(len(intervals)), [tex_math(i.label) for i in intervals])
    if len(intervals) < len(every):
        axes.set_ylabel(f"the {len(intervals)} longest of {len(every):,} intervals")
    return figure


def _film(shot: Snapshot, tight: bool) -> Figure:
    result = shot.scene.result
    if not isinstance(result, FiltrationResult):
        raise InputError("A module has no complexes, so it has no filmstrip. Export its barcode instead.")
    f, points = result.source, shot.scene.points
    flat = points if points.shape[1] == 2 else points @ np.array([[0.88, 0.48, 0], [-0.39, 0.71, 0.58]]).T
    cycles = (None, None) if shot.selection is None else result.chains(shot.selection, tight)
    inner = [geometry.spread_steps(1, steps.count, _MOST_FRAMES) for steps in f.steps]
    columns = max(1, *map(len, inner)) + 2
    figure = Figure((2 * columns, 4.4))

    def frame(side: int, step: int, column: float, height: float) -> Any:
        axes = figure.add_axes(((column + 0.08) / columns, height, 0.84 / columns, 0.34), xticks=[], yticks=[])
        span = result.spans[shot.selection or 0, side] if cycles[side] else (0, -1)
        _draw_complex(axes, f, flat, side, step, cycles[side] if span[0] <= step <= span[1] else None)
        betti = result.betti_numbers(f.steps[side].path, shot.degree)[step]
        axes.set_title(f"{_tick(f.steps[side], step, '  ')}    $\\beta_{{{shot.degree}}}={betti}$", size=9, pad=3)
        return axes

    start, end = frame(0, 0, 0, 0.26), frame(0, f.steps[0].end, columns - 1, 0.26)
    for side, steps in enumerate(inner):
        spacing = (columns - 2) / max(1, len(steps))
        frames = [frame(side, step, 0.5 + (k + 0.5) * spacing, 0.5 - 0.48 * side) for k, step in enumerate(steps)]
        for a, b in pairwise([start, *frames, end]):
            style: dict[str, Any] = {"arrowstyle": "->", "color": LIGHT.paths[side]}
            figure.add_artist(ConnectionPatch((1, 0.5), (0, 0.5), a.transAxes, b.transAxes, **style))
    return figure


def _draw_complex(axes: Any, f: BipathFiltration, points: Any, side: int, step: int, cycle: Chain | None) -> None:
    complex_, entries, accent = f.complex, f.entries[side], LIGHT.paths[side]
    many = len(f) > _VECTOR_CELLS
    if complex_.picture is not None:
        shown = np.full(complex_.picture.shape[:2], 0.15)
        shown.flat[np.array(complex_.names, int)[entries[0] <= step]] = 1
        height, width = complex_.picture.shape[:2]
        axes.imshow(np.dstack([complex_.picture / 255, shown]), extent=(-0.5, width - 0.5, 0.5 - height, 0.5))
    else:
        for dim in reversed(range(min(3, len(entries)))):
            present = np.flatnonzero(entries[dim] <= step)[:: 1 + len(entries[dim]) // 100_000]
            shapes, colours = (
                points[complex_.cells[dim][present]],
                np.where(entries[dim][present] == step, accent, LIGHT.ink),
            )
            colours = colours if 0 < step < f.steps[side].end else np.array([LIGHT.ink])
            if dim == 0 and len(present):
                axes.scatter(
                    *shapes[:, 0].T,
                    s=12 if len(points) < 60 else 0.3,
                    c=colours,
                    lw=0,
                    zorder=3,
                    rasterized=many,
                )
            elif dim == 1:
                axes.add_collection(LineCollection(shapes, colors=colours, lw=0.2 if many else 1, rasterized=many))
            elif dim == 2:
                axes.add_collection(PolyCollection(shapes, facecolors=LIGHT.faint, alpha=0.7, lw=0, rasterized=many))
        for name, point in zip(complex_.names, points, strict=True) if len(points) <= 15 else ():
            axes.annotate(str(name)[:12], point, (2, 2), textcoords="offset points", size=7, parse_math=False)
        axes.update_datalim(points)
        axes.margins(0.12)
        axes.set_aspect("equal", "datalim")
    if cycle is not None:
        shapes = points[complex_.cells[cycle.dim][cycle.cells]]
        if cycle.dim == 0:
            axes.scatter(*shapes[:, 0].T, s=45, color=LIGHT.cycle, zorder=4)
        else:
            style = {"facecolors": LIGHT.cycle + "33", "edgecolors": LIGHT.cycle, "lw": 2 if cycle.dim == 1 else 0.5}
            axes.add_collection(PolyCollection(shapes, closed=cycle.dim > 1, zorder=4, **style))
    axes.spines[:].set_color(LIGHT.faint)
