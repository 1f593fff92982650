"""One HTML file that runs the app's own scripts on payloads made in advance, with no Python and no network."""

import html

from bokeh.embed import json_item
from bokeh.resources import Resources
from msgspec.structs import replace

from engine.base import progress
from explorer.frontend import bundle
from explorer.payloads import chains, records, scenes
from explorer.payloads.wire import encode
from explorer.plots import geometry
from explorer.plots.bokeh_figures import figures_for
from explorer.workspace.state import Snapshot

MOST_INTERVALS = 3_000  # in each degree, the longest-lived
_MOST_TIGHTENED = 300
_MOST_CHAIN_BYTES = 40_000_000

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<link rel="icon" href="data:,">
<script>{bokeh}</script>
</head>
<body>
<div id="bipath"></div>
<script id="bipath-data" type="application/json">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def html_page(shot: Snapshot, tight: bool) -> str:
    scene, result = shot.scene, shot.scene.result
    degrees, selections, room, complete = [], {}, _MOST_CHAIN_BYTES, True
    for degree in scene.degrees:
        shell = replace(scenes.shell(scene, degree), options=None, read_as="", others=[])
        payloads = shell, scenes.poset(scene, degree), scenes.intervals(scene, degree)
        degrees.append({payload.channel(): encode(payload) for payload in payloads})
        every = result.indices(degree)
        kept, tightened = (geometry.longest(result, every, most).tolist() for most in (MOST_INTERVALS, _MOST_TIGHTENED))
        for number, index in enumerate(dict.fromkeys([*tightened, *kept])):
            progress.report(f"Spelling out the cycles of degree {degree}", number / len(kept))
            payload = chains.with_chains(scene, index, tight and number < len(tightened)) if room > 0 else None
            selections[index] = encode(payload or chains.in_words(scene, index))
            room -= len(selections[index])
        complete &= len(kept) == len(every) and room > 0
    if not complete:
        progress.note("The page has the cycles of the longest-lived intervals only.")
    data = records.Export(
        figures={name: json_item(figure) for name, figure in figures_for("static").items()},
        style=bundle.stylesheet(),
        cells=encode(scenes.cells(scene)),
        degrees=degrees,
        selections=selections,
        degree=shot.degree,
        steps=shot.steps,
        selection=shot.selection,
    )
    return _PAGE.format(
        title=html.escape(scene.source.title or "Bipath Explorer"),
        bokeh="\n".join(Resources("inline", components=["bokeh"]).js_raw),
        data=encode(data).replace("<", "\\u003c"),
        script=bundle.script("static.js"),
    )
