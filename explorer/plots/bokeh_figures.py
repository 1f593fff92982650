"""The three Bokeh figures, with empty layers that the browser fills.

A layer is a renderer and its source, both named `<figure>:<layer>`. Nothing here is synchronised with the
server, so a slider tick never leaves the browser.
"""

from typing import Any

import numpy as np
from bokeh.model import Model
from bokeh.models import (
    CDSView,
    ColumnDataSource,
    FixedTicker,
    ImageRGBA,
    LinearAxis,
    Patches,
    Plot,
    Range1d,
    Scatter,
    Segment,
    Text,
)
from bokeh.plotting import figure

# The layers of a complex, from the bottom up. A vertex is a dot under what is lit, or a mark that holds its name.
LAYERS = (
    *("faces", "lit-faces", "halo-edges", "halo-marks", "edges", "dot-marks"),
    *("lit-edges", "marks", "lit-marks", "texts"),
)
FONT = "Bipath Digits, system-ui, sans-serif"
_COLUMNS: dict[str, tuple[Any, dict[str, str], dict[str, Any]]] = {
    "faces": (
        Patches,
        {"xs": "xs", "ys": "ys", "fill_color": "color", "fill_alpha": "alpha"},
        {"line_color": None},
    ),
    "edges": (
        Segment,
        {**{end: end for end in ("x0", "y0", "x1", "y1")}, "line_color": "color", "line_alpha": "alpha"}
        | {"line_width": "width", "line_dash": "dash"},
        {"line_cap": "round"},
    ),
    "marks": (
        Scatter,
        {**{name: name for name in ("x", "y", "size", "marker")}, "fill_color": "color"}
        | {"fill_alpha": "alpha", "line_color": "rim", "line_width": "width"},
        {},
    ),
    "texts": (
        Text,
        {
            **{name: name for name in ("x", "y", "text")},
            "x_offset": "dx",
            "y_offset": "dy",
            "text_color": "color",
        }
        | {"text_alpha": "alpha", "text_font_size": "font"},
        {
            "text_align": "center",
            "text_baseline": "middle",
            "text_font": {"value": FONT},
            "text_font_style": "bold",
        },
    ),
}
_HOLDING: dict[type, list[str]] = {}  # for each class, the properties that hold models


def _layer(plot: Plot, name: str, kind: str, level: str = "glyph") -> None:
    glyph, columns, fixed = _COLUMNS[kind]
    earlier: list[Any] = list(plot.renderers)  # they lend all that they can: each model takes a while to make and send
    unused = {name: getattr(earlier[0].data_source, name) for name in ("selected", "selection_policy")}
    source = ColumnDataSource({column: [] for column in columns.values()}, name=f"{plot.name}:{name}", **unused)
    drawn = next((own.glyph for own in earlier if type(own.glyph) is glyph), None) or glyph(
        **{key: {"field": column} for key, column in columns.items()}, **fixed
    )
    plot.add_glyph(source, drawn, level=level, view=CDSView(filter=earlier[0].view.filter))


def _blank(name: str) -> Plot:
    return figure(
        name=name,
        x_range=Range1d(start=0, end=1),
        y_range=Range1d(start=0, end=1),
        title=None,
        tools="",
        toolbar_location=None,
        x_axis_type=None,
        y_axis_type=None,
        sizing_mode="stretch_both",
        min_border=0,
        background_fill_color=None,
        border_fill_color=None,
        outline_line_color=None,
        lod_threshold=None,
    )


def _local(plot: Plot) -> Plot:
    """Bokeh and Panel search a new page's models many times over, asking each for every default that could be a model.
    These never change here, so they say at once where theirs are."""
    waiting: list[Model] = [plot]
    while waiting:
        model = waiting.pop()
        model.syncable = False
        held = {name: _models(getattr(model, name)) for name in _HOLDING.get(type(model), model.properties_with_refs())}
        if model is not plot:
            names = _HOLDING.setdefault(type(model), [name for name, own in held.items() if own])
            vars(model)["properties_with_refs"] = names.copy
        waiting += [part for own in held.values() for part in own if part.syncable]
    return plot


def _models(value: Any) -> list[Model]:
    return [own for own in (value if isinstance(value, list) else [value]) if isinstance(own, Model)]


def _raster(plot: Plot) -> None:
    pixels = {"image": [np.zeros((1, 1), np.uint32)], "x": [0], "y": [0], "dw": [1], "dh": [1]}
    image = ImageRGBA(image="image", x="x", y="y", dw="dw", dh="dh", origin="top_left")
    plot.add_glyph(ColumnDataSource(pixels, name=f"{plot.name}:raster"), image)


def complex_figure(name: str) -> Plot:
    _raster(plot := _blank(name))
    for layer in LAYERS:
        _layer(plot, layer, layer.rpartition("-")[2])
    return _local(plot)


def diagram_figure() -> Plot:
    _raster(plot := _blank("diagram"))
    plot.update(min_border_right=6, min_border_top=2)
    for side in ("below", "left"):
        ticker: Any = FixedTicker(ticks=[])
        axis = LinearAxis(ticker=ticker, major_label_text_font=FONT, major_tick_in=0, major_tick_out=4)
        plot.add_layout(axis, side)
    for layer in ("faces", "edges", "region-texts", "marks", "texts"):
        _layer(plot, layer, layer.rpartition("-")[2])
    for layer in ("lit-edges", "lit-marks", "lit-texts"):  # on their own canvas: a click repaints no point
        _layer(plot, layer, layer.rpartition("-")[2], "overlay")
    return _local(plot)


def figures_for(mode: str) -> dict[str, Plot]:
    """The figures that a kind of surface shows."""
    figures = {} if mode in ("complexes", "barcode") else {"diagram": diagram_figure()}
    if mode not in ("diagram", "barcode"):
        figures |= {path: complex_figure(f"{path}-complex") for path in ("upper", "lower")}
    return figures
