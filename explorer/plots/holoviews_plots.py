"""The diagram and the barcode as HoloViews plots, to combine with other plots in a notebook."""

from typing import Any

import holoviews as hv
import holoviews.plotting.bokeh  # registers the backend whose options are set here
import numpy as np
from matplotlib.colors import LinearSegmentedColormap

from engine import Result
from engine.learning.images import DiagramWeights, checked_weights
from engine.poset import PATHS
from engine.result import require_result
from explorer.plots import axes, geometry
from explorer.plots.palette import LIGHT, MARKERS

_DIAGRAM_PIXELS = 390  # the width of its axes


def _title(result: Result, degree: int) -> str:
    return f"GF({result.field})" if (result.degrees < 0).any() else f"Degree {degree}, GF({result.field})"


def diagram_plot(
    result: Result, degree: int = 1, *, by_value: bool = False, weights: DiagramWeights | None = None
) -> hv.Overlay:
    """The five regions and a point for each interval, with its multiplicity as a number, or as size and shade.

    `weights`, from `BipathVectorizer.on_diagram`, are drawn under the points.
    """
    require_result(result)
    steps, at = result.steps, geometry.places(result.steps, by_value)
    dots, point = geometry.dots(result, degree, at), at[-1] * 1.1 / _DIAGRAM_PIXELS
    table = np.array([dot[:3] for dot in dots]).reshape(-1, 3)
    regions = geometry.lettered(geometry.regions(steps, at), table[:2000, :2], 18 * point)
    numbers, stretches = geometry.numbers(dots, regions, 12 * point), axes.scale(result.source).stretches
    style = geometry.Crowding.of(table[:, 2], 0.75 / point, len(numbers))
    layers: list[Any] = []
    if weights := checked_weights(weights):
        coordinates, values = weights.grid(steps, degree)
        places, most = at[coordinates], float(np.nanmax(abs(values))) or 1.0
        borders = np.concatenate([places[:1] - 0.5, (places[1:] + places[:-1]) / 2, places[-1:] + 0.5])
        ramp = LinearSegmentedColormap.from_list("", [LIGHT.weights[0], LIGHT.paper, LIGHT.weights[1]])
        mesh = hv.QuadMesh((borders, borders, values), vdims="weight")
        layers.append(
            mesh.opts(
                backend="bokeh", cmap=ramp, clim=(-most, most), colorbar=True, clipping_colors={"NaN": (0, 0, 0, 0)}
            )
        )
    for name, outline, place in regions:
        colour = LIGHT.regions[name]
        layers += [
            hv.Polygons([outline]).opts(
                backend="bokeh",
                fill_color=colour,
                fill_alpha=0 if weights else 0.13,
                line_color=colour,
                line_alpha=0.6 if weights else 0,
            ),
            hv.Text(*place, name).opts(backend="bokeh", text_color=colour, text_alpha=0.6, text_font_size="18px"),
        ]
    for name, marker in MARKERS.items():
        rows = [(x, y, i.label, count, *map(i.span_text, PATHS)) for x, y, count, i in dots if i.region == name]
        points = hv.Points(rows, vdims=["interval", "multiplicity", *PATHS])
        size, alpha = (hv.dim("multiplicity", own) for own in (style.sizes, style.shades))
        look = {"size": 1.35 * size, "alpha": alpha, "marker": marker}
        layers += [points.opts(backend="bokeh", tools=["hover"], color=LIGHT.regions[name], **look)] if rows else []
    layers.append(hv.Labels(numbers).opts(backend="bokeh", text_font_size="12px"))
    for stretch in stretches:
        (first, last), colour = axes.extent(stretch, at), LIGHT.paths[stretch.side]
        edge, text = -0.04 * at[-1] - 0.5, geometry.printable(stretch.label, max(2, int((last - first) / point / 5.2)))
        small = {"backend": "bokeh", "text_color": colour, "text_font_size": "10px"}
        layers += [
            hv.Segments([(first, edge, last, edge), (edge, first, edge, last)]).opts(
                backend="bokeh", color=colour, line_width=2
            ),
            hv.Text((first + last) / 2, edge + 7 * point, text).opts(**small),
            hv.Text(edge + 7 * point, (first + last) / 2, text, rotation=90).opts(**small),
        ]
    x, y = (
        [tick[:2] for tick in axes.ticks(result.source, at, axis, room * point)] for axis, room in (("x", 7), ("y", 20))
    )
    return hv.Overlay(layers).opts(
        backend="bokeh",
        xticks=x,
        yticks=y,
        xlabel=axes.AXIS_TITLES[0],
        ylabel=axes.AXIS_TITLES[1],
        width=560 if weights else 480,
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
