"""Writes the page's declarations, constants and colours from Python's: `python -m explorer.payloads.declarations`.

The files are committed, so that the page needs no build step. A test fails when they are stale.
"""

import json
import types
import typing
from pathlib import Path
from typing import Annotated, Any, Literal

import msgspec

from engine.for_app import (
    BROWSER_CELLS,
    BROWSER_POINTS,
    CONSTRUCTIONS,
    ENCODING_NAMES,
    FULL_VERSION,
    KINDS,
    poset,
    shading,
)
from explorer.payloads import actions, records
from explorer.payloads.wire import Record
from explorer.plots import axes, bokeh_figures, geometry, palette
from explorer.workspace import glossary, limits, thumbnails, words

FOLDER = Path(__file__).parents[1] / "frontend" / "generated"
_NOTICE = "Written by `python -m explorer.payloads.declarations`. Change the Python, not this file."
_PLAIN: dict[Any, str] = {int: "number", float: "number", str: "string", bool: "boolean", types.NoneType: "null"}


def _camel(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(map(str.title, rest))


def _constants() -> dict[str, Any]:
    groups = {
        poset: "PATHS REGIONS START END STEP_MARKS BRACKETS LABEL_ENDS",
        shading: "NOT_YET",
        words: "REGION_MEANINGS NOT_THIS_ONE THE_ANSWER",
        axes: "AXIS_TITLES",
        geometry: "CROWD TURN",
        bokeh_figures: "FONT LAYERS",
        palette: "MARKERS",
        thumbnails: "THUMBNAIL_SIZE",
        limits: "MAX_UPLOAD_BYTES SITE_UPLOAD_BYTES MAX_PASTED_CHARACTERS MAX_LINK_LENGTH MOST_PINS TABLE_PAGE",
    }
    shared = {name: getattr(module, name) for module, names in groups.items() for name in names.split()}
    for name, colours in (("LIGHT", palette.LIGHT), ("DARK", palette.DARK)):
        shared[name] = {_camel(key): value for key, value in colours._asdict().items() if key != "lettering"}
    shared |= {"BROWSER_CELLS": BROWSER_CELLS, "BROWSER_POINTS": BROWSER_POINTS, "FULL_VERSION": FULL_VERSION}
    return shared | {"KINDS": KINDS, "ENCODINGS": {"utf-8": "UTF-8"} | ENCODING_NAMES, "CONSTRUCTIONS": CONSTRUCTIONS}


def _script() -> str:
    lines = [f"// {_NOTICE}\n"]
    for name, value in _constants().items():
        text = json.dumps(value, ensure_ascii=False)
        if type(value) is tuple:
            text = f"/** @type {{const}} */ ({text})"
        lines.append(f"export const {name} = {text};")
    return "\n".join(lines) + "\n"


def _glossary() -> str:
    sections = {title: [term._asdict() for term in terms] for title, terms in glossary.SECTIONS.items()}
    return f"// {_NOTICE}\n\nexport const GLOSSARY = {json.dumps(sections, ensure_ascii=False, indent=2)};\n"


def _style() -> str:
    lines = [f"/* {_NOTICE} */"]
    for selector, theme in ((".app", palette.LIGHT), (".app.dark", palette.DARK)):
        colours = {name: getattr(theme, name) for name in ("paper", "ink", "muted", "faint", "cycle", "halo")}
        colours |= {"upper": theme.lettering["U"], "lower": theme.lettering["D"], **theme.lettering}
        lines += ["", f"{selector} {{", *(f"  --{name}: {colour};" for name, colour in colours.items()), "}"]
    return "\n".join(lines) + "\n"


def _type(hint: Any) -> str:
    origin, parts = typing.get_origin(hint), typing.get_args(hint)
    if origin is Annotated:
        return parts[1] if isinstance(parts[1], str) else _type(parts[0])
    if origin is Literal:
        return " | ".join(map(json.dumps, parts))
    if origin in (typing.Union, types.UnionType):
        return " | ".join(map(_type, parts))
    if origin is list or (origin is tuple and parts[-1] is ...):
        return f"Array<{_type(parts[0])}>"
    if origin is tuple:
        # To the checker, an array that a script has built has no fixed length.
        return f"Array<{_type(parts[0])}>" if len(set(parts)) == 1 else f"[{', '.join(map(_type, parts))}]"
    if origin is dict:
        return f"Record<{_type(parts[0])}, {_type(parts[1])}>"
    return "any" if hint in (Any, object) else _PLAIN.get(hint) or hint.__name__


def _members(kind: type[Record], sent_by_page: bool = False) -> list[str]:
    """Python always sends every field. The page may leave out those that have a default."""
    hints = typing.get_type_hints(kind, include_extras=True)
    members = [f'post: "{kind.__name__.lower()}";'] if kind in records.Post.__subclasses__() else []
    for field in msgspec.structs.fields(kind):
        optional = "?" if sent_by_page and not field.required else ""
        members.append(f"{field.encode_name}{optional}: {_type(hints[field.name])};")
    return members


def _declarations() -> str:
    def interface(name: str, members: list[str]) -> str:
        return "\n".join([f"  interface {name} {{", *(f"    {member}" for member in members), "  }"])

    posts = records.Post.__subclasses__()
    blocks = [
        interface(kind.__name__, _members(kind))
        for kind in vars(records).values()
        if isinstance(kind, type) and issubclass(kind, Record) and _members(kind)
    ]
    blocks += [
        f"  type Post = {' | '.join(kind.__name__ for kind in posts)};",
        interface("Channels", [f"{kind.channel()}: {kind.__name__};" for kind in records.Payload.__subclasses__()]),
        interface("Actions", [f"{kind.called()}: {{ {' '.join(_members(kind, True))} }};" for kind in actions.ACTIONS]),
    ]
    return f"// {_NOTICE}\n\ndeclare namespace Py {{\n" + "\n".join(blocks) + "\n}\n"


def contents() -> dict[str, str]:
    return {
        "contract.d.ts": _declarations(),
        "constants.js": _script(),
        "glossary.js": _glossary(),
        "palette.css": _style(),
    }


if __name__ == "__main__":
    for file, content in contents().items():
        (FOLDER / file).write_text(content, encoding="utf-8", newline="\n")
