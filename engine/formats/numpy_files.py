"""NumPy's .npy and .npz files. Nothing in them is ever unpickled."""

import io
import math
import zipfile
import zlib
from tokenize import TokenError
from typing import IO

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.errors import InputError
from engine.base.limits import MAX_FILE_BYTES
from engine.bifiltration import Bifiltration
from engine.builders.images import from_masks
from engine.builders.points import from_distances, from_points
from engine.filtration import BipathFiltration
from engine.formats.options import Options
from engine.formats.pictures import bifiltration_of
from engine.formats.point_table import looks_like_distances
from engine.formats.reader import Reader

NPY, ZIP = b"\x93NUMPY", b"PK\x03\x04"
# A plain 2D array with more columns than this is taken for an image, not for points.
_POINT_COLUMNS = 15
_DAMAGED = (
    ValueError,
    EOFError,
    OSError,
    SyntaxError,
    TokenError,
    RuntimeError,
    zipfile.BadZipFile,
    zlib.error,
)


def read_array(stream: IO[bytes]) -> Array:
    formats = np.lib.format
    try:
        modern = formats.read_magic(stream) > (1, 0)
        shape, _, dtype = (formats.read_array_header_2_0 if modern else formats.read_array_header_1_0)(stream)
        if dtype.kind not in "biuf":
            raise InputError(f"The array holds {dtype} items, which are never loaded. Save an array of numbers.")
        if math.prod(shape) * dtype.itemsize > MAX_FILE_BYTES:
            raise InputError(f"The array of shape {shape} is past the limit of 1 GB. Save a smaller one.")
        stream.seek(0)
        return formats.read_array(stream, allow_pickle=False)
    except InputError:
        raise
    except _DAMAGED:
        raise InputError("The NumPy file is damaged or cut short. Save it again with numpy.save.") from None


def read_npy(data: bytes, options: Options) -> Bifiltration | BipathFiltration:
    return _one_array(read_array(io.BytesIO(data)), options)


def read_npz(data: bytes, options: Options) -> Bifiltration | BipathFiltration:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        members = [member for member in archive.infolist() if member.filename.endswith(".npy")]
        if not members:
            raise InputError("This is a workbook or an archive, which is not read. Save the sheet as CSV.")
        if sum(member.file_size for member in members) > MAX_FILE_BYTES:
            raise InputError("The arrays unpack to more than the limit of 1 GB. Save smaller ones.")
        arrays = {member.filename[:-4]: read_array(archive.open(member)) for member in members}
    except InputError:
        raise
    except _DAMAGED:
        raise InputError("The NumPy archive is damaged or cut short. Save it again with numpy.savez.") from None
    if {"upper", "lower"} <= arrays.keys() and arrays["upper"].ndim != 2:
        return from_masks(arrays["upper"], arrays["lower"], picture=arrays.get("picture"), max_cells=options.max_cells)
    for key, build in (("points", from_points), ("distances", from_distances)):
        if key in arrays:
            name = options.function or "function"
            return build(arrays[key], arrays.get(name, options.function), **options.for_cloud())
    if len(arrays) == 1:
        return _one_array(arrays.popitem()[1], options)
    if len(arrays) == 2 and all(array.ndim == 2 for array in arrays.values()):
        return bifiltration_of(list(arrays.values()), list(arrays), options)
    raise InputError(
        f"The archive holds {', '.join(list(arrays)[:8])}. Name the arrays upper and lower (masks), or points or "
        "distances (with an optional function), or save exactly two images."
    )


def _one_array(array: Array, options: Options) -> Bifiltration | BipathFiltration:
    if array.ndim == 3 and array.shape[2] == 1:
        return bifiltration_of([array[:, :, 0]], (), options)
    if array.ndim == 4 and len(array) == 2:
        return from_masks(array[0], array[1], max_cells=options.max_cells)
    if array.ndim == 3 and len(array) == 2:
        return bifiltration_of(list(array), ("first image", "second image"), options)
    if array.ndim == 3 and 2 <= array.shape[2] <= 4:
        return bifiltration_of([array], (), options)
    if array.ndim != 2:
        raise InputError(
            f"An array of shape {array.shape} is not points (count, coordinates), distances, an image (height, "
            "width[, channels]), two images (2, height, width) or masks (2, steps, height, width)."
        )
    kind = options.kind
    if kind is None:
        kind = "distances" if looks_like_distances(array) else "image" if array.shape[1] > _POINT_COLUMNS else "points"
        if kind == "image":
            progress.note(
                "The array was read as a grey image. If it holds points or distances, set its kind: --kind, "
                "or Plane → Data… in the app."
            )
    if kind == "graph":
        raise InputError(
            "A graph is read from a table. Save it as CSV with the columns source, target and two weights."
        )
    if kind == "image":
        return bifiltration_of([array], (), options)
    return (from_distances if kind == "distances" else from_points)(array, options.function, **options.for_cloud())


READER = Reader(
    "NumPy arrays",
    lambda content: content.data.startswith((NPY, ZIP)),
    lambda content: (read_npy if content.data.startswith(NPY) else read_npz)(content.data, content.options),
)
