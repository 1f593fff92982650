"""Read-only arrays, and the base of the immutable classes that hold them."""

import base64
import io
from dataclasses import fields
from typing import Any

import numpy as np
import numpy.typing as npt

from engine.base.errors import InputError

Array = npt.NDArray[Any]


def read_only(value: Any) -> Any:
    """A read-only view of an array, or of each array in a tuple of arrays."""
    if isinstance(value, np.ndarray):
        view = value.view()
        view.flags.writeable = False
        return view
    if type(value) is tuple and any(isinstance(item, np.ndarray | tuple) for item in value[:1]):
        return tuple(read_only(item) for item in value)
    return value


class Frozen:
    """For frozen dataclasses: arrays stay read-only, and caches stay out of pickles."""

    def __post_init__(self) -> None:
        self.__setstate__(self.__getstate__())

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({name: read_only(value) for name, value in state.items()})


def real_array(values: Any, what: str, dimensions: int) -> Array:
    """A float64 copy of `values`, which must be finite and have this many axes."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError
        if array.dtype in (np.float16, np.float32):
            # Widen by way of the shortest decimal, so that a stored 0.3 lies on the step 0.3.
            distinct, inverse = np.unique(array, return_inverse=True)
            array = distinct.astype(str).astype(float)[inverse].reshape(array.shape)
        array = array.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be real numbers, in rows of equal length.") from None
    if array.ndim != dimensions:
        raise InputError(f"{what} must be an array with {dimensions} axes, not one of shape {array.shape}.")
    bad = np.argwhere(~np.isfinite(array))
    if len(bad):
        raise InputError(f"{what}: row {bad[0][0] + 1} holds {array[tuple(bad[0])]}. Give a finite number.")
    return array


def png_text(picture: Array) -> str:
    """A picture as a PNG file in base 64."""
    from PIL import Image

    out = io.BytesIO()
    Image.fromarray(picture).save(out, "PNG")
    return base64.b64encode(out.getvalue()).decode()
