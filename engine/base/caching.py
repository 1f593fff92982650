"""An attribute that is computed on first use, and a rest for the garbage collector."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, Generic, TypeVar

T = TypeVar("T")
_MANY = 10_000


class lazy(Generic[T]):
    """`functools.cached_property` without its lock, which on Python 3.11 all instances share: one visitor's
    large complex would hold up another's small one. Two threads may therefore both compute the value."""

    def __init__(self, compute: Callable[[Any], T]) -> None:
        self.compute, self.__doc__ = compute, compute.__doc__

    def __get__(self, instance: Any, owner: type | None = None) -> T:
        if instance is None:
            return self  # type: ignore[return-value]
        value: T = vars(instance).setdefault(self.compute.__name__, self.compute(instance))
        return value


@contextmanager
def few_collections() -> Iterator[None]:
    """While millions of lists are made that hold no circle. Searching them for one takes longer than making them."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if gc.get_count()[0] > _MANY > gc.get_freeze_count():  # unless the program keeps its own objects frozen
            gc.freeze()  # and thawed, they count as old, and are not searched twice on their way there
            gc.unfreeze()
        if was_enabled:
            gc.enable()
