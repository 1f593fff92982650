"""What was worked out when a static site was built, because a browser has too few libraries or too little time for it.

Outside a static site nothing is prepared, and everything here does what it would do without this module.
"""

import hashlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar

T = TypeVar("T")

EXAMPLES = "examples"  # the lecturer's own entries for the index of samples, by name
LESSONS = "lessons"  # the lecturer's own lessons

_values: Mapping[str, Any] = {}
_recorded: dict[str, Any] | None = None


def key_of(*description: object) -> str:
    """A short name for a value. The `repr` of its description must be the same in every Python."""
    return hashlib.sha256(repr(description).encode()).hexdigest()[:16]


def find(key: str, default: T) -> T:
    value: T = _values.get(key, default)
    return value


def recall(key: str, make: Callable[[], T]) -> T:
    """The prepared value with this key, or else what `make` gives. A site that is being built keeps that."""
    if key in _values:
        known: T = _values[key]
        return known
    value = make()
    if _recorded is not None:
        _recorded[key] = value
    return value


@contextmanager
def recording() -> Iterator[dict[str, Any]]:
    """While a site is built, gather all that is recalled. What the builder puts in is found too."""
    global _recorded, _values
    before = _recorded, _values
    _values = _recorded = {}
    try:
        yield _recorded
    finally:
        _recorded, _values = before


def use(values: Mapping[str, Any]) -> None:
    """In the browser, take up what was recorded."""
    global _values
    _values = values
