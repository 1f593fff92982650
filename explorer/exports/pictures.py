"""The diagram, the barcode, the two complexes and the filmstrip as SVG, PNG and PDF, drawn by Matplotlib."""

import io
import textwrap
import threading
import warnings
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import Any

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import ConnectionPatch, Polygon
from matplotlib.transforms import ScaledTranslation
from msgspec import structs

from engine import InputError
from engine.base import progress
from engine.base.arrays import Array
from engine.base.errors import counted
from engine.cells import Chain
from engine.poset import REGIONS, diagram_points
from engine.result import FiltrationResult
from explorer.exports.complexes import Layer, Painter
from explorer.exports.tikz import tex_math
from explorer.payloads.records import Camera
from explorer.plots import axes as diagram_axes
from explorer.plots import geometry
from explorer.plots.palette import LIGHT
from explorer.workspace.pointing import alive_among
from explorer.workspace.state import Snapshot

_MARKERS = {"B": "*", "L": "s", "R": "o", "U": "^", "D": "v"}
_MOST_FRAMES = 6  # inner steps on each path
_MOST_TIGHTENED = 40  # of a group
_DIAGRAM_POINTS = 330  # the width of its axes
# Matplotlib draws one figure at a time. Only work of a bounded size is done under this.
_MATPLOTLIB_LOCK = threading.Lock()


class _Checkpoint(Artist):
    """A place in Matplotlib's drawing at which cancelled work stops."""

    def draw(self, renderer: Any) -> None:
        progress.check_cancelled()


def picture(shot: Snapshot, what: str, suffix: str, tight: bool, by_value: bool) -> bytes:
    out, scene = io.BytesIO(), shot.scene
    if what == "diagram":
        draw = _diagram(shot, by_value)
    elif what == "barcode":
        draw = partial(_barcode, shot)
    elif isinstance(scene.result, FiltrationResult):
        draw = (_film if what == "filmstrip" else _complexes)(shot, scene.result, tight)
    else:
        raise InputError(f"A module has no complexes, so it has no {what} to draw. Export its barcode instead.")
    about = f"GF({scene.result.field})" + ("" if scene.filtration is None else f", degree {shot.degree}")
    title = f"{geometry.printable(scene.source.title, 60)} ({about})" if scene.source.title else about
    # Journals refuse the Type 3 fonts that Matplotlib would embed.
    with _MATPLOTLIB_LOCK, progress.unwatched(), warnings.catch_warnings(), matplotlib.rc_context({"pdf.fonttype": 42}):
        warnings.filterwarnings("ignore", "Glyph .* missing")
        figure = draw()
        for axes in figure.axes:
            axes.add_artist(_Checkpoint()).set_in_layout(False)
        figure.suptitle(title, parse_math=False, size=11)
        figure.savefig(out, format=suffix[1:], dpi=200, bbox_inches="tight")
    return out.getvalue()


def _lit(shot: Snapshot) -> Array:
    """The selected interval, or else the group."""
    return np.array(shot.group if shot.selection is None else [shot.selection], int)


def _diagram(shot: Snapshot, by_value: bool) -> Callable[[], Figure]:
    result = shot.scene.result
    at = geometry.places(result.steps, by_value)
    dots, point = geometry.dots(result, shot.degree, at, most=10_000), at[-1] * 1.1 / _DIAGRAM_POINTS
    table = np.array([(*dot[:3], REGIONS.index(dot.interval.region)) for dot in dots]).reshape(-1, 4)
    regions = geometry.lettered(geometry.regions(result.steps, at), table[:, :2], 16 * point)
    numbers = geometry.numbers(dots, regions, 9 * point)
    style = geometry.Crowding.of(table[:, 2], 1 / point, len(numbers))

    def draw() -> Figure:
        figure = Figure((5.6, 5.7), layout="constrained")
        axes: Any = figure.add_subplot(aspect="equal")
        for name, outline, anchor in regions:
            colour, own = LIGHT.regions[name], table[table[:, 3] == REGIONS.index(name)]
            axes.add_patch(Polygon(outline, color=colour, alpha=0.13, linewidth=0))
            axes.text(
                *anchor,
                name,
                color=colour,
                alpha=0.6,
                size=15,
                weight="bold",
                ha="center",
                va="center",
            )
            sizes, shades = style.sizes(own[:, 2]) ** 2 * (2 if name == "B" else 1), style.shades(own[:, 2])
            if len(own):
                axes.scatter(*own[:, :2].T, sizes, color=colour, alpha=shades, marker=_MARKERS[name], lw=0, zorder=3)
        for x, y, text in numbers:
            axes.text(x, y, text, size=9, ha="center", va="center")
        for count in style.key:
            axes.scatter(
                [], [], style.sizes(count) ** 2, color=LIGHT.ink, alpha=style.shades(count), lw=0, label=f"×{count:,}"
            )
        if style.key:
            axes.legend(
                loc="lower right",
                bbox_to_anchor=(1, 0.955),
                ncols=3,
                frameon=False,
                fontsize=8,
                handletextpad=0,
                columnspacing=0.6,
            )
        if len(lit := _lit(shot)):
            axes.scatter(
                *at[np.unique(diagram_points(result.regions[lit], result.spans[lit], result.steps), axis=0)].T,
                220 if len(lit) < 30 else 60,
                facecolors="none",
                edgecolors=LIGHT.cycle,
                lw=1.6,
                zorder=4,
            )
        _label_axes(axes, shot, at, point)
        return figure

    return draw


def _label_axes(axes: Any, shot: Snapshot, at: Array, point: float) -> None:
    source = shot.scene.source
    stretches = diagram_axes.scale(source).stretches
    size = 8 if stretches else 11
    for name, axis, title in zip("xy", (axes.xaxis, axes.yaxis), diagram_axes.AXIS_TITLES, strict=True):
        ticks = diagram_axes.ticks(source, at, name, size * point * (0.64 if name == "x" else 1.7))
        axis.set_ticks(
            [tick.place for tick in ticks], [tex_math(t.text) if t.is_symbol else t.text for t in ticks], size=size
        )
        gap = 10 + (size if name == "x" else 0.62 * size * max(len(tick.text) for tick in ticks))
        shift = ScaledTranslation(-gap / 72 * (name == "y"), -gap / 72 * (name == "x"), axes.figure.dpi_scale_trans)
        beside, lines = getattr(axes, f"get_{name}axis_transform")() + shift, 0
        for stretch in stretches:
            ends, colour = diagram_axes.extent(stretch, at), LIGHT.paths[stretch.side]
            letters = int((ends[1] - ends[0]) / point / 4.6)
            words = textwrap.wrap(geometry.printable(stretch.label, 80), max(2, letters), max_lines=2, placeholder="…")
            line, middle = (ends, (0, 0)), (sum(ends) / 2, -0.008)
            axes.plot(
                *(line if name == "x" else line[::-1]),
                color=colour,
                lw=1.5,
                transform=beside,
                clip_on=False,
                scalex=False,
                scaley=False,
            )
            turned = {"va": "top"} if name == "x" else {"va": "bottom", "rotation": 90, "rotation_mode": "anchor"}
            axes.text(
                *(middle if name == "x" else middle[::-1]),
                "\n".join(words),
                color=colour,
                size=8,
                ha="center",
                transform=beside,
                parse_math=False,
                **turned,
            )
            lines = max(lines, len(words))
        axis.set_label_text(title, size=9, color=LIGHT.muted)
        axis.labelpad = 4 + (6 + 10 * lines if stretches else 0)
    axes.spines[["top", "right"]].set_visible(False)
    axes.margins(0.01)


def _barcode(shot: Snapshot) -> Figure:
    result = shot.scene.result
    every = result.indices(shot.degree)
    listed = np.array(shot.group) if shot.group else every
    selected = [] if shot.selection is None else [shot.selection]
    rows = sorted({*geometry.longest(result, listed, geometry.MOST_BARS).tolist(), *selected})
    intervals = [result[index] for index in rows]
    stretches = diagram_axes.scale(result.source).stretches
    figure = Figure((6.4, 1.9 + 0.26 * max(4, len(intervals))), layout="constrained")
    axes = figure.add_subplot(xlim=(-0.02, 1.02), ylim=(max(1, len(intervals)) - 0.4, -0.6))
    for side, (steps, colour) in enumerate(zip(result.steps, LIGHT.paths, strict=True)):
        extents = ((row + 0.3 * side - 0.15, geometry.bar_extent(i, steps)) for row, i in enumerate(intervals))
        axes.add_collection(LineCollection([[(x, y) for x in own] for y, own in extents if own], color=colour, lw=3.5))
        scale: Any = axes if side else axes.secondary_xaxis("top")
        shown = geometry.spread_steps(0, steps.end, 9)
        values = dict(zip(shown, diagram_axes.step_values(result.source, side, shown), strict=True))
        labels = [values[step] or tex_math(steps.symbol(step)) for step in shown]
        scale.set_xticks([(step + 0.5) / (steps.end + 1) for step in shown], labels, size=8)
        along = ", then ".join(
            geometry.printable(own.label, 30)
            for own in sorted(stretches, key=lambda own: own.first * (1 - 2 * side))
            if own.side == side
        )
        scale.set_xlabel(f"{steps.path} path{': ' * bool(along)}{along}", color=colour, parse_math=False)
    joins = [[(x, row - 0.15), (x, row + 0.15)] for x, row in geometry.bar_joins(intervals)]
    axes.add_collection(LineCollection(joins, color=LIGHT.ink, lw=3.5, capstyle="round"))
    axes.set_yticks(range(len(intervals)), [tex_math(i.label) for i in intervals])
    for row in map(rows.index, selected):
        axes.axhspan(row - 0.5, row + 0.5, color=LIGHT.halo, alpha=0.4, lw=0, zorder=0)
    which = f"the {geometry.MOST_BARS} longest of " * (len(listed) > geometry.MOST_BARS)
    if which or shot.group:
        axes.set_ylabel(
            which + f"a group of {len(listed):,} among " * bool(shot.group) + counted(len(every), "interval")
        )
    return figure


def _living_cycles(shot: Snapshot, result: FiltrationResult, tight: bool, side: int, step: int) -> dict[str, Chain]:
    """By colour: the selected interval's cycle, or else the cells of the group's cycles in each region."""
    alive, cycles = alive_among(result, lit := _lit(shot), side, step), {}
    if shot.selection is not None:
        return {LIGHT.cycle: cycle} if len(alive) and (cycle := result.chains(shot.selection, tight)[side]) else {}
    for region in np.unique(result.regions[alive]):
        batches = result.batches(alive[result.regions[alive] == region], tight and len(lit) <= _MOST_TIGHTENED)
        cells = np.unique(np.concatenate([pair[side].rows for *_, pair in batches]))
        cycles[LIGHT.regions[REGIONS[region]]] = Chain(shot.degree, cells, np.ones_like(cells))
    return cycles


def _group_key(figure: Figure, shot: Snapshot) -> None:
    if shot.selection is None and shot.group:
        names = [REGIONS[region] for region in np.unique(shot.scene.result.regions[_lit(shot)])]
        figure.legend(
            handles=[Line2D([], [], color=LIGHT.regions[name], lw=2.5, label=name) for name in names],
            title=f"The living cycles of {counted(len(shot.group), 'interval')}, by region",
            loc="upper center",
            bbox_to_anchor=(0.5, 0.02),
            ncols=len(names),
            frameon=False,
            fontsize=9,
            title_fontsize=9,
        )


def _frame(shot: Snapshot, result: FiltrationResult, painter: Painter, tight: bool, side: int, step: int) -> Layer:
    """A complex under the name of its step, with the selected cycles that are alive."""
    steps, oriented = result.steps[side], shot.selection is not None and result.field > 2
    layer = painter.frame_at(side, step, _living_cycles(shot, result, tight, side, step), oriented)
    betti = result.betti_numbers(steps.path, shot.degree)[step]
    roomy = painter.weight > 0.9
    caption = diagram_axes.step_caption(result.source, side, step, 40 if roomy else 20)

    def draw(axes: Any) -> None:
        progress.check_cancelled()
        layer(axes)
        colour = LIGHT.paths[side] if roomy or 0 < step < steps.end else LIGHT.ink
        name = f"{steps.path} path, step" if roomy else "step"
        detail = " (detail)" * bool(painter.camera.extent)
        axes.set_title(f"{name} {tex_math(steps.symbol(step))}{detail}", loc="left", size=9, pad=3, color=colour)
        axes.set_title(f"$\\beta_{{{shot.degree}}}={betti}$", loc="right", size=9, pad=3)
        axes.set_xlabel(caption, size=8 if roomy else 7, labelpad=2, color=LIGHT.muted, parse_math=False)

    return draw


def _complexes(shot: Snapshot, result: FiltrationResult, tight: bool) -> Callable[[], Figure]:
    painter = Painter(shot.scene, 1200, 3.2)
    frames = [_frame(shot, result, painter, tight, side, step) for side, step in enumerate(shot.steps)]

    def draw() -> Figure:
        figure = Figure((6.6, 3.2 * painter.shape + 1.05), layout="constrained")
        for frame, axes in zip(frames, figure.subplots(1, 2), strict=True):
            frame(axes)
        if shot.selection is not None:
            lit = result[shot.selection]
            figure.supxlabel(f"The cycle of {tex_math(lit.label)}, in region {lit.region}", size=9, color=LIGHT.cycle)
        _group_key(figure, shot)
        return figure

    return draw


def _film(shot: Snapshot, result: FiltrationResult, tight: bool) -> Callable[[], Figure]:
    inner = [geometry.spread_steps(1, steps.count, _MOST_FRAMES) for steps in result.steps]
    whole = structs.replace(shot.scene.camera or Camera(), extent=None, pivot=None)  # which the titles speak of
    columns, painter = max(1, *map(len, inner)) + 2, Painter(replace(shot.scene, camera=whole), 480, 1.6)
    # Each frame's column, its row from the bottom, its path and its step.
    places = [(0.0, 0.5, 0, 0), (columns - 1.0, 0.5, 0, result.steps[0].end)] + [
        (0.5 + (k + 0.5) * (columns - 2) / len(steps), 1.0 - side, side, step)
        for side, steps in enumerate(inner)
        for k, step in enumerate(steps)
    ]
    frames = [_frame(shot, result, painter, tight, *own[2:]) for own in progress.watched(places)]

    def draw() -> Figure:
        high = 1.6 * painter.shape
        figure = Figure((1.9 * columns, total := 2 * high + 1.5))
        panels = [
            figure.add_axes(
                ((column + 0.08) / columns, (0.35 + row * (high + 0.6)) / total, 0.84 / columns, high / total)
            )
            for column, row, *_ in places
        ]
        for frame, axes in zip(frames, panels, strict=True):
            frame(axes)
        for side, colour in enumerate(LIGHT.paths):
            own = [axes for axes, place in zip(panels[2:], places[2:], strict=True) if place[2] == side]
            for a, b in pairwise([panels[0], *own, panels[1]]):
                style: dict[str, Any] = {"arrowstyle": "->", "color": colour, "shrinkA": 2, "shrinkB": 2}
                figure.add_artist(ConnectionPatch((1, 0.5), (0, 0.5), a.transAxes, b.transAxes, **style))
        _group_key(figure, shot)
        return figure

    return draw
