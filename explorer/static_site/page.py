"""The site's `index.html`, which draws the first screen and answers clicks on it while Python starts."""

from engine.for_app import progress
from explorer.exports import html_page
from explorer.frontend import bundle
from explorer.hosts.worker import first_state
from explorer.payloads import records
from explorer.session import Session

MARK = '<meta name="generator" content="bipath site">'
_STORED_INTERVALS = 50  # of each degree, the longest-lived

_PAGE = """<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
{mark}
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Bipath Explorer</title>
<link rel="icon" href="data:,">
<script src="{bokeh}"></script>
</head>
<body>
<div id="bipath"><noscript>Bipath Explorer needs JavaScript. Turn it on for this page.</noscript></div>
<script id="bipath-data" type="application/json">{data}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def index_html(paths: records.SitePaths) -> str:
    """The site's prepared values must be in use."""
    state = first_state(scheduler=lambda: None)
    opening = Session(state, send=lambda _: None).opening()
    with progress.holding_notes():
        example = html_page.example([state.snapshot()], tight=True, most=_STORED_INTERVALS)
    figures, _script = html_page.bokeh_parts()
    site = records.Site(figures, bundle.stylesheet(), opening, example, paths)
    return _PAGE.format(
        mark=MARK,
        bokeh=f"{paths.runtime}/bokeh.js",
        data=html_page.for_script_tag(site),
        script=bundle.script("site.js"),
    )
