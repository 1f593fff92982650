"""Putting a site together."""

from collections.abc import Sequence
from pathlib import Path

from engine.for_app import File
from explorer.exports import html_page
from explorer.frontend import bundle
from explorer.hosts import stored
from explorer.payloads import records
from explorer.static_site import folder, page, preparing, runtime, wheel
from explorer.static_site.folder import Subfolder
from explorer.workspace import prepared


def build(destination: Path, examples: Sequence[File] = (), lessons: Sequence[File] = ()) -> int:
    """Write the site, and return its size in bytes. Nothing is written until all of it has been made."""
    folder.check_destination(destination)
    python = runtime.files()
    with prepared.recording() as values:
        preparing.prepare(values, examples, lessons)
        _figures, bokeh = html_page.bokeh_parts()
        ours = {"worker.js": bundle.script("worker.js").encode(), wheel.NAME: wheel.content()}
        libraries = Subfolder.of("runtime", python | {"bokeh.js": bokeh.encode()})
        content = Subfolder.of("content", ours | stored.files_of(values))
        paths = records.SitePaths(
            runtime=libraries.name,
            content=content.name,
            libraries=[name for name in python if name.endswith(".whl")],
            wheel=wheel.NAME,
            index=stored.INDEX,
        )
        index_html = page.index_html(paths)
    folder.write(destination, index_html, [libraries, content])
    return len(index_html.encode()) + sum(map(len, [*libraries.files.values(), *content.files.values()]))
