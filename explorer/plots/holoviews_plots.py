"""The diagram and the barcode as HoloViews plots, to combine with other plots in a notebook."""

from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # registers the backend whose options are set here

from engine import Result
from engine.poset import PATHS
from engine.result import require_result
from explorer.plots import geometry
from explorer.plots.palette import LIGHT, MARKERS


def _title(result: Result, degree: int) -> str:
    return f"GF({result.field})" if (result.degrees < 0).any() else f"Degree {degree}, GF({result.field})"


def diagram_plot(result: Result, degree: int = 1, *, by_value: bool = False) -> hv.Overlay:
    """The five regions and a point for each interval, with multiplicities as numbers."""
    require_result(result)
    steps, at = result.steps, geometry.places(result.steps, by_value)
    layers: list[Any] = []
    for name, outline, anchor in geometry.regions(steps, at):
        colour = LIGHT.regions[name]
        layers += [
            hv.Polygons([outline]).opts(backend="bokeh", fill_color=colour, fill_alpha=0.13, line_alpha=0),
            hv.Text(*anchor, name).opts(backend="bokeh", text_color=colour, text_alpha=0.6, text_font_size="18px"),
        ]
    dots = geometry.dots(result, degree, at)
    for name, marker in MARKERS.items():
        rows = [(x, y, i.label, count, *map(i.span_text, PATHS)) for x, y, count, i in dots if i.region == name]
        points = hv.Points(rows, vdims=["interval", "multiplicity", *PATHS])
        style = {"color": LIGHT.regions[name], "marker": marker, "size": 10}
        layers += [points.opts(backend="bokeh", tools=["hover"], **style)] if rows else []
    repeated = hv.Labels([(dot.x, dot.y, f" ×{dot.multiplicity}") for dot in dots if dot.multiplicity > 1])
    layers.append(repeated.opts(backend="bokeh", text_align="left", text_baseline="bottom", text_font_size="12px"))
    x, y = (
        [(place, f"{own.symbol(step)}\n{geometry.tick_value(own, step)}".strip()) for place, own, step in marks]
        for marks in (geometry.ticks(steps, at, axis, 9) for axis in "xy")
    )
    return hv.Overlay(layers).opts(
        backend="bokeh",
        xticks=x,
        yticks=y,
        xlabel=geometry.AXIS_TITLES[0],
        ylabel=geometry.AXIS_TITLES[1],
        width=480,
        height=460,
        title=_title(result, degree),
    )


def barcode_plot(result: Result, degree: int = 1, *, most: int = geometry.MOST_BARS) -> hv.Overlay:
    """Each interval's upper and lower bar, joined where they meet at 0̂ or 1̂. Only the `most` longest show."""
    require_result(result)
    every = result.indices(degree)
    intervals = [result[index] for index in geometry.longest(result, every, most)]
    layers = []
    for steps, colour, shift in zip(result.steps, LIGHT.paths, (-0.15, 0.15), strict=True):
        rows = [
            (extent[0], row + shift, extent[1], row + shift, i.label, i.span_text(steps.path))
            for row, i in enumerate(intervals)
            if (extent := geometry.bar_extent(i, steps))
        ]
        bars = hv.Segments(rows, vdims=["interval", "span"], label=steps.path)
        layers.append(bars.opts(backend="bokeh", color=colour, line_width=4, tools=["hover"]))
    joins = [(x, row - 0.15, x, row + 0.15) for x, row in geometry.bar_joins(intervals)]
    layers.append(hv.Segments(joins).opts(backend="bokeh", color=LIGHT.ink, line_width=4))
    cut = f": the {len(intervals)} longest of {len(every):,}" if len(intervals) < len(every) else ""
    return hv.Overlay(layers).opts(
        backend="bokeh",
        xticks=[(0, "0̂"), (1, "1̂")],
        yticks=[(row, i.label) for row, i in enumerate(intervals)] or None,
        xlim=(-0.03, 1.03),
        ylim=(-0.7, max(1, len(intervals)) - 0.3),
        invert_yaxis=True,
        xlabel="",
        ylabel="",
        width=560,
        height=130 + 20 * max(4, len(intervals)),
        legend_position="right",
        title=_title(result, degree) + cut,
    )
