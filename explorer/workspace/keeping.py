"""The record of a visitor's work that their own browser keeps. The server stores nothing."""

import base64
from collections.abc import Sequence
from dataclasses import asdict, replace
from typing import Any

import msgspec

from engine import Bipath, InputError
from engine.for_app import File, Options, decode, parse_json, real_array
from explorer.workspace import links, prepared, samples
from explorer.workspace.cell_order import from_dict_in_order
from explorer.workspace.comparing import Comparing
from explorer.workspace.limits import MAX_KEPT_BYTES, MAX_KEPT_CELLS, MOST_PINS
from explorer.workspace.scene import Origin, Scene, new_scene, opened
from explorer.workspace.state import Snapshot

VERSION = 1


def options_from_browser(given: Any) -> Options:
    """The reading options that a browser may set. The limit on cells is the server's alone."""
    return Options.given({key: value for key, value in given.items() if key != "max_cells" and value is not None})


def record(scene: Scene) -> dict[str, Any] | None:
    """The least that brings a scene back, or None if even that is too large to keep."""
    origin = scene.origin
    kept: dict[str, Any] = {"version": VERSION}
    if origin is None:
        if scene.cell_count > MAX_KEPT_CELLS:
            return None
        return kept | {"source": scene.source.to_dict()}
    if origin.sample in samples.shipped():
        return kept | {"sample": origin.sample} | links.moved_level(scene)
    if origin.sample:  # a lecturer's example is not in every installation, so its files are kept too
        kept["example"] = origin.sample
    if sum(file.size for file in origin.files) > MAX_KEPT_BYTES:
        return None
    if origin.comparing:
        kept["comparing"] = asdict(origin.comparing)
    return kept | {"files": _encoded(origin.files), "options": asdict(origin.options)}


def scene_of(text: str, field: Any = None, bipath: Bipath | None = None) -> Scene:
    """The scene that a record stands for."""
    try:
        kept = parse_json(text)
        if kept["version"] > VERSION:
            raise InputError("It was kept by a later release.")
        if "sample" in kept:
            sample = samples.scene(kept["sample"], field, bipath)
            return sample.at_level(kept["level"]) if "level" in kept else sample
        if _is_on_this_site(kept):
            return samples.scene(kept["example"], field, bipath)
        key = prepared.key_of("record", text, field, links.bipath_to_list(bipath))
        return prepared.recall(key, lambda: _own_scene(kept, field, bipath)).again()
    except (AttributeError, IndexError, KeyError, TypeError, ValueError) as error:
        raise error if isinstance(error, InputError) else InputError("Its data is damaged.") from None


def _is_on_this_site(kept: dict[str, Any]) -> bool:
    """Whether a record is of a lecturer's example that is still here, unchanged, and so need not be read again."""
    if kept.get("example") not in samples.index():
        return False
    origin = samples.scene(kept["example"]).origin
    return origin is not None and _encoded(origin.files) == kept["files"]


def _encoded(files: Sequence[File]) -> list[list[str]]:
    return [[file.name, base64.b64encode(file.data).decode()] for file in files]


def _own_scene(kept: dict[str, Any], field: Any, bipath: Bipath | None) -> Scene:
    """The scene of a record that has its files or its filtration in it."""
    if "files" not in kept:
        return new_scene(from_dict_in_order(kept["source"]), field)
    files = tuple(File(name, base64.b64decode(content)) for name, content in kept["files"])
    choices = Comparing(**kept["comparing"]) if "comparing" in kept else None
    return opened(Origin(files, options_from_browser(kept["options"]), comparing=choices), field, bipath)


def view_of(shot: Snapshot) -> dict[str, Any]:
    """What a record leaves out. The page keeps the same keys, and they are saved with a cut and its data."""
    scene = shot.scene
    upper, lower = shot.steps
    return {
        "field": scene.result.field,
        "bipath": links.bipath_to_list(scene.bipath),
        "window": scene.window,
        "degree": shot.degree,
        "upper": upper,
        "lower": lower,
        "select": shot.selection,
        "pins": shot.pinned,
    }


def restore(data: bytes | Scene, view: dict[str, Any]) -> Snapshot:
    """A record, or a scene that needs none, in a view that was kept with it."""
    try:
        bipath = links.bipath_from_list(view.get("bipath"))
        scene = data.again() if isinstance(data, Scene) else scene_of(decode(data), view.get("field"), bipath)
    except InputError as error:
        raise InputError(f"The work kept in this browser could not be restored. {error}") from None
    if isinstance(view.get("drawing"), str) and scene.origin is None:
        scene = replace(scene, drawing_id=view["drawing"])
    return _viewed(scene, view)


class _SavedFile(msgspec.Struct):
    """The rest of the file, which may be large, is passed over."""

    view: dict[str, Any]


def as_saved(scene: Scene) -> Snapshot:
    """A newly opened scene, in the view in which it was saved if its file has one."""
    if scene.origin is None or scene.bifiltration is None:
        return Snapshot.opening(scene)
    try:
        view = msgspec.json.decode(scene.origin.files[0].data, type=_SavedFile).view
        if view.get("field", scene.result.field) != scene.result.field:
            scene = scene.over(view["field"])
    except (msgspec.DecodeError, InputError, UnicodeError, RecursionError):
        return Snapshot.opening(scene)
    return _viewed(scene, view)


def _viewed(scene: Scene, view: dict[str, Any]) -> Snapshot:
    """A view that does not fit the scene is not worth a message, so the scene then opens as usual."""
    try:
        if view.get("window") and scene.bifiltration:
            corners = real_array(view["window"], "The window", 2)
            if corners.shape == (2, 2) and ((corners[1] - corners[0]) * scene.bifiltration.signs > 0).all():
                (left, bottom), (right, top) = corners.tolist()
                scene = replace(scene, window=((left, bottom), (right, top)))
        pins = [pin for pin in view.get("pins", ()) if type(pin) is int and 0 <= pin < len(scene.result)]
        return links.viewed(scene, view)._replace(pinned=tuple(pins[:MOST_PINS]))
    except (InputError, TypeError):
        return Snapshot.opening(scene)
