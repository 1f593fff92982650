"""Kernels: the inner loops of the engine, written in the part of Python that numba can compile.

A kernel is interpreted until it is first given large arrays, and runs as compiled code from then on.

Importing numba and loading a cached kernel takes about a second, and a first compilation takes several, while the
interpreter finishes a hand-made filtration in milliseconds. Where numba is missing or `NUMBA_DISABLE_JIT` is set, every
kernel is interpreted.

Both ways must give the same result. Compiled code widens small integers to 64 bits, but the interpreter keeps the type
of an array's entries. So convert an entry with `np.int64` before any product or shift that could overflow.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, wraps
from typing import Any, TypeVar, cast

import numpy as np

from engine.base import progress

Function = TypeVar("Function", bound=Callable[..., Any])

LARGE_INPUT = 10_000  # entries in all of a kernel's arrays together
LARGE_HEAVY_INPUT = 3_000  # the same for a heavy kernel
AHEAD = 16  # how many turns of a loop early to `prefetch`

NUMPY_FORMS: dict[Callable[..., Any], Callable[..., Any]] = {}  # by the kernels that they stand for

_eager = ContextVar("eager", default=False)
_helpers: list[Callable[..., Any]] = []


def kernel(function: Function) -> Function:
    """Mark a function of arrays and numbers as a kernel. Its compiled code releases the interpreter lock."""
    return _compiled_when_large(function, LARGE_INPUT)


def heavy_kernel(function: Function) -> Function:
    """Mark a kernel that does much work for each entry of its input, and so is worth compiling sooner."""
    return _compiled_when_large(function, LARGE_HEAVY_INPUT)


def interpreted_as(with_numpy: Callable[..., Any]) -> Callable[[Function], Function]:
    """Give a kernel a form in whole-array NumPy, to run wherever the kernel is not compiled. Put it below `@kernel`.

    This is for the few kernels whose loops would be too slow in a browser, which has no compiler.
    """

    def register(function: Function) -> Function:
        NUMPY_FORMS[function] = with_numpy
        return function

    return register


def inlined(function: Function) -> Function:
    """Mark a helper that kernels call. Keep it in their file, because numba's cache watches only that file."""
    _helpers.append(function)
    return function


def prefetch(array: Any, index: int) -> None:
    """In compiled code, start loading `array[index]`, which a later turn of the loop needs. Any index is harmless."""


@contextmanager
def eagerly() -> Iterator[None]:
    """Treat all input as large in this thread, so that every kernel that it calls is compiled."""
    token = _eager.set(True)
    try:
        yield
    finally:
        _eager.reset(token)


@cache
def can_compile() -> bool:
    """Whether numba is installed and switched on. This imports it."""
    try:
        import numba
    except ImportError:
        return False
    # With the JIT disabled, numba's decorator returns the function itself.
    return numba.njit(prefetch) is not prefetch


def _compiled_when_large(function: Function, large: int) -> Function:
    # Each combination of argument types has its own code, so a small call with new types is still interpreted.
    compiled: dict[tuple[Any, ...], Callable[..., Any]] = {}

    interpreted = NUMPY_FORMS.get(function, function)

    @wraps(function)
    def call(*given: Any) -> Any:
        arguments = [_plain(argument) for argument in given]
        types = tuple(map(_type_of, arguments))
        if types not in compiled:
            size = sum(argument.size for argument in arguments if isinstance(argument, np.ndarray))
            if (size < large and not _eager.get()) or not can_compile():
                return interpreted(*arguments)
            progress.report("Loading compiled code (slow on the very first use only)")
            from engine.base import compiler

            compiled[types] = compiler.compile_kernel(function, arguments, _helpers, prefetch)
        return compiled[types](*arguments)

    return cast(Function, call)


def _type_of(argument: Any) -> Any:
    return (argument.dtype, argument.ndim) if isinstance(argument, np.ndarray) else type(argument)


def _plain(argument: Any) -> Any:
    """Hide read-only flags, strides and NumPy scalars, for each of which numba would compile again."""
    if not isinstance(argument, np.ndarray):
        return argument.item() if isinstance(argument, np.generic) else argument
    if argument.flags.carray:  # contiguous, aligned and writeable
        return argument
    view = np.require(argument, requirements=["C_CONTIGUOUS", "ALIGNED"]).view()
    try:
        view.flags.writeable = True
    except ValueError:
        return view.copy()
    return view
