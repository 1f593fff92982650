"""Read-only arrays, and the base of the immutable classes that hold them."""

from dataclasses import fields
from typing import Any

import numpy as np
import numpy.typing as npt

from engine.base.errors import InputError

Array = npt.NDArray[Any]
BLOCK = 1 << 16  # entries at a time, so that the temporary arrays stay in the cache
_POWERS_OF_TEN = np.array([float(f"1e{k}") for k in range(60)])


def read_only(value: Any) -> Any:
    """A read-only view of an array, or of each array in a tuple of arrays."""
    if isinstance(value, np.ndarray):
        view = value.view()
        view.flags.writeable = False
        return view
    if type(value) is tuple and any(isinstance(item, np.ndarray | tuple) for item in value[:1]):
        return tuple(read_only(item) for item in value)
    return value


def distinct(values: Array) -> Array:
    """`np.unique` of numbers that are not negative, but several times faster."""
    values = np.sort(values)
    return values[np.diff(values, prepend=-1) > 0]


def by_runs(operation: np.ufunc, values: Array, start: Array) -> Array:
    """Combine each run `values[start[i]:start[i + 1]]`, none of which may be empty."""
    return operation.reduceat(values, start[:-1].astype(np.intp, copy=False))  # a 32-bit NumPy refuses wider places


class Frozen:
    """For frozen dataclasses: arrays stay read-only, and caches stay out of pickles."""

    def __post_init__(self) -> None:
        self.__setstate__(self.__getstate__())

    def __getstate__(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}  # type: ignore[arg-type]

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update({name: read_only(value) for name, value in state.items()})


def real_array(values: Any, what: str, dimensions: int | None, finite: bool = True) -> Array:
    """A float64 copy of `values`, which must have this many axes. Masked entries become NaN."""
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufO" or values is None:
            raise TypeError
        array = _widened(array) if array.dtype in (np.float16, np.float32) else array.astype(float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{what} must be real numbers, in rows of equal length.") from None
    if dimensions not in (None, array.ndim):
        raise InputError(f"{what} must be an array with {dimensions} axes, not one of shape {array.shape}.")
    if np.ma.is_masked(values):
        array[np.ma.getmaskarray(values)] = np.nan
    if finite and not np.isfinite(array).all():
        bad = np.unravel_index(np.isfinite(array).argmin(), array.shape)
        raise InputError(f"{what}: row {bad[0] + 1} holds {array[bad]}. Give a finite number.")
    return array


def _widened(array: Array) -> Array:
    """Each number as the shortest decimal that it stands for, so that a stored 0.3 lies on the step 0.3."""
    flat = array.ravel()
    with np.errstate(all="ignore"):
        wide = flat.astype(float)
        for start in range(0, len(flat), BLOCK):
            _round_to_shortest(wide[start : start + BLOCK], flat[start : start + BLOCK])
    return wide.reshape(array.shape)


def _round_to_shortest(wide: Array, narrow: Array) -> None:
    """Round each entry of `wide`, in place, to the fewest digits that still give its entry of `narrow`."""
    pending = np.flatnonzero(np.isfinite(wide) & (wide != 0))
    exact, stored = wide[pending], narrow[pending]
    exponents = np.floor(np.log10(abs(exact))).astype(int)
    # No two decimals of six digits round to one float32, so trying six finds any shorter one too.
    fewest_digits = 6 if narrow.dtype == np.float32 else 1
    for digits in range(fewest_digits, 10):
        shift = digits - 1 - exponents
        up = _POWERS_OF_TEN[np.maximum(shift, 0)]
        down = _POWERS_OF_TEN[np.maximum(-shift, 0)]
        decimal = np.rint(exact * up / down) * down / up
        fits = decimal.astype(narrow.dtype) == stored
        wide[pending[fits]] = decimal[fits]
        pending, exact, stored, exponents = (part[~fits] for part in (pending, exact, stored, exponents))
