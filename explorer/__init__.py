"""The Bipath Explorer app, its plots and its exports.

The names in `__all__` are the public API. They are imported on first use, so that the `bipath` command
starts without Panel.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from explorer.exports.files import export
    from explorer.hosts.notebook import Explorer
    from explorer.plots.holoviews_plots import barcode_plot, diagram_plot
    from explorer.workspace.samples import load_sample

__all__ = ["Explorer", "barcode_plot", "diagram_plot", "export", "load_sample"]

_HOMES = {
    "Explorer": "hosts.notebook",
    "barcode_plot": "plots.holoviews_plots",
    "diagram_plot": "plots.holoviews_plots",
    "export": "exports.files",
    "load_sample": "workspace.samples",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'explorer' has no attribute {name!r}")
    return getattr(import_module(f"explorer.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return list(__all__)
