"""One HTML file that runs the app's own scripts on payloads made in advance, with no Python and no network."""

import html
from collections.abc import Sequence
from typing import Any

from msgspec.structs import replace

from engine.for_app import progress
from explorer.frontend import bundle
from explorer.payloads import chains, overlap, records, scenes
from explorer.payloads.wire import Record, encode
from explorer.plots import geometry
from explorer.workspace import prepared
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


def example(shots: Sequence[Snapshot], tight: bool, most: int | None = None) -> records.ExportedExample:
    """One scene, with the cycles of its longest intervals and of those that these views of it show.

    `most` is the number of intervals to store in each degree, if that is not `MOST_INTERVALS`.
    """
    scene, result = shots[0].scene, shots[0].scene.result
    shown = [
        index
        for shot in shots
        for index in (shot.selection, *shot.pinned, *shot.group[:_MOST_TIGHTENED])
        if index is not None
    ]
    degrees, selections, room, complete = [], {}, _MOST_CHAIN_BYTES, True
    for degree in scene.degrees:
        shell = replace(scenes.shell(scene, degree), options=None, read_as="", others=[], pairings=[])
        features = records.Overlap(overlap.features(scene, degree)) if scene.compared else None
        compare = records.Compare(scene.serial, features)
        payloads = shell, scenes.poset(scene, degree), scenes.intervals(scene, degree), compare
        degrees.append({payload.channel(): encode(payload) for payload in payloads})
        every = result.indices(degree)
        kept = geometry.longest(result, every, most or MOST_INTERVALS).tolist()
        tightened = geometry.longest(result, every, min(len(kept), _MOST_TIGHTENED)).tolist()
        tightened = list(dict.fromkeys([*(index for index in shown if index in every), *tightened]))
        for number, index in enumerate(dict.fromkeys([*tightened, *kept])):
            progress.report(f"Spelling out the cycles of degree {degree}", number / len(kept))
            fits = room > 0 or index in shown
            payload = chains.with_chains(scene, index, tight and number < len(tightened)) if fits else None
            selections[index] = encode(payload or chains.in_words(scene, index))
            room -= len(selections[index])
        complete &= len(kept) == len(every) and room > 0
    if not complete:
        progress.note("The page has the cycles of the longest-lived intervals only.")
    return records.ExportedExample(encode(scenes.cells(scene)), degrees, selections)


def view(shot: Snapshot, number: int) -> records.ExportedView:
    return records.ExportedView(
        number, shot.degree, shot.steps, shot.selection, shot.pinned, shot.group, shot.scene.camera
    )


def bokeh_parts() -> tuple[dict[str, Any], str]:
    """The figures and Bokeh's script. A static site has them prepared, because a browser's Python has no Bokeh."""

    def make() -> tuple[dict[str, Any], str]:
        from explorer.plots import embedding  # only an export needs Bokeh

        return embedding.figure_items("static"), embedding.bokeh_script()

    return prepared.recall("bokeh", make)


def for_script_tag(record: Record) -> str:
    """A record as JSON in which no text of a user can close the tag."""
    return encode(record).replace("<", "\\u003c")


def document(
    title: str, examples: list[records.ExportedExample], first: records.ExportedView, lesson: list[records.ExportedStop]
) -> str:
    figures, bokeh = bokeh_parts()
    return _PAGE.format(
        title=html.escape(title or "Bipath Explorer"),
        bokeh=bokeh,
        data=for_script_tag(records.Export(figures, bundle.stylesheet(), examples, first, lesson)),
        script=bundle.script("static.js"),
    )


def html_page(shot: Snapshot, tight: bool) -> str:
    return document(shot.scene.source.title, [example([shot], tight)], view(shot, 0), [])
