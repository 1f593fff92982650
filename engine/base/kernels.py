"""Loops that numba compiles when, and only when, the input is large enough to repay it.

Importing numba and loading a cached kernel takes about a second, and a first compilation several. A
hand-made filtration is done in milliseconds by the interpreter, running the very same function.
"""

import threading
from collections.abc import Callable
from functools import wraps
from typing import Any, TypeVar, cast

import numpy as np

from engine.base import progress

F = TypeVar("F", bound=Callable[..., Any])

# A kernel whose arrays hold fewer entries than this in all is interpreted, until it has been compiled.
INTERPRETED_SIZE = 3_000

_lock = threading.Lock()
_unregistered: list[Callable[..., Any]] = []


def inlined(function: F) -> F:
    """Mark a helper that kernels call. Keep it in their file: numba's cache watches only that file."""
    _unregistered.append(function)
    return function


def kernel(function: F) -> F:
    """Compile `function` on its first large call: cached on disk, and free of the interpreter lock."""
    compiled: Any = None

    @wraps(function)
    def call(*arguments: Any) -> Any:
        nonlocal compiled
        if compiled is None:
            if sum(a.size for a in arguments if isinstance(a, np.ndarray)) < INTERPRETED_SIZE:
                return function(*arguments)
            progress.report("Loading compiled code (slow on the very first use only)")
            compiled = _compile(function)
        return compiled(*map(_plain, arguments))

    return cast(F, call)


def _compile(function: Callable[..., Any]) -> Any:
    import numba
    from numba.extending import register_jitable

    from engine.base import kernel_cache

    with _lock:
        while _unregistered:
            register_jitable(_unregistered.pop())
        dispatcher = numba.njit(nogil=True, error_model="numpy")(function)
        kernel_cache.enable(dispatcher)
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
