"""Image files, and the choice of the two functions in one or two images."""

import io
import warnings
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from engine.base.arrays import Array, real_array
from engine.base.errors import InputError, whole_number
from engine.bifiltration import Bifiltration
from engine.builders.images import as_picture, check_size, from_images
from engine.formats.options import Options
from engine.formats.reader import Content, Reader

SIGNATURES = (b"\x89PNG", b"\xff\xd8\xff", b"II*\0", b"MM\0*")
_COLOURS = ("red", "green", "blue")


def read_picture(data: bytes, downsample: int, max_cells: int) -> Array:
    """The pixels as (height, width) or (height, width, 3). The size is checked before they are decoded."""
    from PIL import Image, ImageOps

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Image.DecompressionBombWarning)
            image: Image.Image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "TIFF"))
        check_size(-(-image.height // downsample), -(-image.width // downsample), max_cells)
        image = ImageOps.exif_transpose(image)
        if image.has_transparency_data and not image.mode.startswith("I"):
            image = Image.alpha_composite(Image.new("RGBA", image.size, "white"), image.convert("RGBA"))
        pixels = np.asarray(image if image.mode[0] in "IF" else image.convert("RGB"))
    except InputError:
        raise
    except Image.DecompressionBombError:
        raise InputError("The image has too many pixels to decode. Shrink it in an image editor.") from None
    except (OSError, SyntaxError, ValueError):
        raise InputError("The image is damaged or cut short. Save it again as PNG.") from None
    return pixels[:, :, 0] if pixels.ndim == 3 and (pixels == pixels[:, :, :1]).all() else pixels


def _shrunk(image: Array, options: Options) -> Array:
    """The means of blocks of pixels."""
    factor = options.downsample
    check_size(-(-len(image) // factor), -(-image.shape[1] // factor), options.max_cells)
    image = real_array(image, "The image", image.ndim)
    for axis in (0, 1) if factor > 1 else ():
        starts = np.arange(0, image.shape[axis], factor)
        sizes = np.diff(starts, append=image.shape[axis]).reshape(-1, *[1] * (image.ndim - 1 - axis))
        image = np.add.reduceat(image, starts, axis) / sizes
    return image


def bifiltration_of(images: Sequence[Array], labels: Sequence[str], options: Options) -> Bifiltration:
    """Two images by their brightness, two channels of one, or a grey image against a blurred copy."""
    shrunk = [_shrunk(image, options) for image in images]
    image, picture = shrunk[0], None
    if len(shrunk) == 2:
        pair = [own if own.ndim == 2 else own[:, :, :3].mean(axis=2) for own in shrunk]
    elif image.ndim == 2:
        from scipy.ndimage import gaussian_filter

        pair, labels = (
            [image, gaussian_filter(image, max(1, min(image.shape) / 64))],
            ("grey", "blurred grey"),
        )
        picture = image
    else:
        count = image.shape[2]
        distinct = (c for c in combinations(range(count), 2) if (image[:, :, c[0]] != image[:, :, c[1]]).any())
        chosen = [whole_number(c, "A channel", 0, count - 1) for c in options.channels or next(distinct, (0, 1))]
        pair = [image[:, :, channel] for channel in chosen]
        labels = [_COLOURS[c] if count > 2 and c < 3 else f"channel {c}" for c in chosen]
        if count > 2:
            picture = as_picture(image.round().astype(np.uint8) if images[0].dtype == np.uint8 else image)
    return from_images(pair[0], pair[1], labels=(labels[0], labels[1]), picture=picture, max_cells=options.max_cells)


def _read(content: Content) -> Bifiltration:
    options = content.options
    return bifiltration_of([read_picture(content.data, options.downsample, options.max_cells)], (), options)


READER = Reader("an image", lambda content: content.data.startswith(SIGNATURES), _read)
