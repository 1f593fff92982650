"""The optional keys of a saved filtration that say how to draw it."""

import base64
import binascii
import math
import re
from collections.abc import Mapping
from typing import Any

from engine.base import png_files
from engine.base.arrays import Array, real_array
from engine.base.errors import InputError, listed, quote, two_labels
from engine.base.libraries import has_library
from engine.builders.images import as_picture
from engine.cells import Vertex, checked_vertex
from engine.drawing import Backdrop, Compared, Drawing, Place
from engine.formats.files import File
from engine.formats.images import pictures
from engine.formats.options import Options
from engine.formats.reader import Content, Pixels, damaged

_MOST_COPIES, _MOST_OF_ONE = 2_000, 11
_MOST_BACKDROP_PIXELS = 2_000_000


def png_pixels(text: Any, key: str) -> Pixels:
    """The picture that a key of the file holds."""
    try:
        png = base64.b64decode(text, validate=True)
    except (binascii.Error, TypeError, ValueError):
        raise InputError(f'"{key}" must be a PNG file in base 64.') from None
    if has_library("PIL"):
        return pictures.decoder(Content(File(key, png), Options()))

    def load() -> Array:
        with damaged("image"):
            return png_files.pixels_without_pillow(png)

    with damaged("image"):
        return Pixels(png_files.size_without_pillow(png), load)


def backdrop_picture(text: Any) -> Array:
    """A backdrop's picture in 8-bit colour."""
    pixels = png_pixels(text, "picture")
    if math.prod(pixels.shape) > _MOST_BACKDROP_PIXELS:
        raise InputError(f"A backdrop has at most {_MOST_BACKDROP_PIXELS:,} pixels. Shrink its picture.")
    return as_picture(pixels.load(), pixels.shape)


def copies_of(vertex: Vertex, entry: Mapping[str, Any]) -> list[Place]:
    """The further places at which a vertex is drawn."""
    points = real_array(entry["copies"], '"copies"', 2)
    if points.shape[1] != 2 or len(points) > _MOST_OF_ONE:
        raise InputError(f'"copies" is a list of at most {_MOST_OF_ONE} points, each a pair x, y.')
    if not isinstance(entry.get("position"), list | tuple) or len(entry["position"]) != 2:
        raise InputError('A vertex with "copies" needs a "position" in the plane too.')
    return [(vertex, tuple(point)) for point in points.tolist()]


def _backdrop(given: Any) -> Backdrop:
    if not isinstance(given, Mapping) or not given.keys() >= {"picture", "box"}:
        raise InputError('"backdrop" must be an object with a "picture" and a "box".')
    box = real_array(given["box"], 'The backdrop\'s "box"', 1)
    colour = given.get("colour", "#2f7fc1")
    if len(box) != 4 or (box[:2] >= box[2:]).any():
        raise InputError('The backdrop\'s "box" is its left, bottom, right and top.')
    if not isinstance(colour, str) or not re.fullmatch("#[0-9a-fA-F]{6}", colour):
        raise InputError(f'The backdrop\'s "colour" is written like "#2f7fc1", not {quote(colour)}.')
    backdrop_picture(given["picture"])
    return Backdrop(given["picture"], tuple(box.tolist()), colour)


def _compared(given: Any) -> Compared:
    if not isinstance(given, Mapping) or "names" not in given or not isinstance(given.get("level_name"), str):
        raise InputError('"compared" must be an object with two "names" and a "level_name".')
    entries = listed(given.get("lower_positions", []), '"lower_positions"')
    pairs = [listed(entry, 'Each of "lower_positions", a vertex and its position,', 2) for entry in entries]
    points = real_array([point for _, point in pairs], '"lower_positions"', 2).tolist() if pairs else []
    places = tuple((checked_vertex(vertex), tuple(point)) for (vertex, _), point in zip(pairs, points, strict=True))
    return Compared(two_labels(given["names"]), given["level_name"], given.get("descending") is True, places)


def drawing_of(data: Mapping[str, Any], copies: list[Place]) -> Drawing:
    """The drawing that a file describes, given the copies that were listed with its vertices."""
    if len(copies) > _MOST_COPIES:
        raise InputError(f"At most {_MOST_COPIES:,} copies of vertices are drawn, and this has {len(copies):,}.")
    backdrop, parameters, compared = (data.get(key) for key in ("backdrop", "parameters", "compared"))
    return Drawing(
        tuple(copies),
        None if backdrop is None else _backdrop(backdrop),
        None if parameters is None else two_labels(parameters),
        None if compared is None else _compared(compared),
    )
