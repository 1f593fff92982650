"""Loops that numba compiles when, and only when, the input is large enough to repay it.

Importing numba and loading a cached kernel takes about a second, and a first compilation several. A
hand-made filtration is done in milliseconds by the interpreter.
"""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import partial, wraps
from typing import Any, TypeVar, cast

import numpy as np

from engine.base import progress
from engine.base.caching import few_collections

F = TypeVar("F", bound=Callable[..., Any])

# A kernel whose arrays hold fewer entries than this in all is interpreted, until it has been compiled.
INTERPRETED_SIZE = 3_000
AHEAD = 16  # how many turns of a loop early to `prefetch`
_PATIENT_SIZE, _PATIENT_SECONDS = 200_000, 1.0

_eager = ContextVar("eager", default=False)
_lock = threading.Lock()
_unregistered: list[Callable[..., Any]] = []


def inlined(function: F) -> F:
    """Mark a helper that kernels call. Keep it in their file: numba's cache watches only that file."""
    _unregistered.append(function)
    return function


def prefetch(array: Any, index: int) -> None:
    """In a kernel, start loading `array[index]`, which a later turn of the loop needs. Any index is harmless."""


@contextmanager
def eagerly() -> Iterator[None]:
    """Compile every kernel that this thread calls, however small its input."""
    token = _eager.set(True)
    try:
        yield
    finally:
        _eager.reset(token)


def kernel(function: F, patient: bool = True, stand_in: F | None = None) -> F:
    """Compile `function` on its first large call: cached on disk, and free of the interpreter lock.

    While the cache lacks it, a `patient` one is interpreted on middling input too, until that has cost, in this run
    and earlier ones, about as much as compiling would.
    """
    compiled: Any = None
    dispatcher: Any = None
    interpreted, middling = stand_in or function, _PATIENT_SIZE * (5 if stand_in else 1)

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled, dispatcher
        if compiled is None:
            size = np.inf if _eager.get() else sum(a.size for a in arguments if isinstance(a, np.ndarray))
            if size < INTERPRETED_SIZE:
                return interpreted(*arguments)
            progress.report("Loading compiled code (slow on the very first use only)")
            dispatcher = dispatcher or _compile(function)
            rent = dispatcher.rent
            if patient and size < middling and rent.seconds < _PATIENT_SECONDS and not rent.is_cached():
                start, result = time.thread_time(), interpreted(*arguments)
                rent.pay(time.thread_time() - start)
                return result
            with few_collections():  # which spares the compiler a fifth of its time
                dispatcher.compile(tuple(map(dispatcher.typeof_pyval, map(_plain, arguments))))
            compiled = dispatcher
        return compiled(*map(_plain, arguments))

    return cast(F, call)


def heavy_kernel(function: F) -> F:
    """A kernel whose work is far more than the size of its input."""
    return kernel(function, patient=False)


def kernel_besides(stand_in: F) -> Callable[[F], F]:
    """A kernel that the interpreter need not run, because `stand_in` gives it the same result far sooner."""
    return partial(kernel, stand_in=stand_in)


def _compile(function: Callable[..., Any]) -> Any:
    import numba
    from numba.extending import register_jitable

    from engine.base import intrinsics, kernel_cache

    with _lock:
        intrinsics.give_body(prefetch)
        while _unregistered:
            register_jitable(error_model="numpy")(_unregistered.pop())
        options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
        dispatcher: Any = numba.njit(**options)(function)
        dispatcher.rent = kernel_cache.enable(dispatcher)
        return dispatcher


def _plain(argument: Any) -> Any:
    """Hide read-only flags, strides and NumPy scalars, for each of which numba would compile again."""
    if isinstance(argument, np.generic):
        return argument.item()
    if not isinstance(argument, np.ndarray):
        return argument
    view = np.ascontiguousarray(argument).view()
    try:
        view.flags.writeable = True
    except ValueError:
        return view.copy()
    return view
