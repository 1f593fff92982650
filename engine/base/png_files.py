"""The PNG pictures inside our own JSON files. A browser has no Pillow, so there the slower PyPNG takes its place."""

import base64
import io

import numpy as np

from engine.base.arrays import Array
from engine.base.libraries import has_library


def png_text(picture: Array) -> str:
    """A picture in 8-bit colour as a PNG file in base 64."""
    file = io.BytesIO()
    if has_library("PIL"):
        from PIL import Image

        Image.fromarray(picture).save(file, "PNG")
    else:
        import png

        height, width, _ = picture.shape
        png.Writer(width, height, greyscale=False).write(file, (row.tobytes() for row in picture))
    return base64.b64encode(file.getvalue()).decode()


def size_without_pillow(content: bytes) -> tuple[int, int]:
    """The height and the width of a PNG file."""
    import png

    width, height, _rows, _about = png.Reader(bytes=content).read()
    return height, width


def pixels_without_pillow(content: bytes) -> Array:
    """A PNG file in 8-bit colour. It must be opaque, as those that we write are."""
    import png

    width, height, rows, _about = png.Reader(bytes=content).asRGB8()
    return np.array(list(rows), np.uint8).reshape(height, width, 3)
