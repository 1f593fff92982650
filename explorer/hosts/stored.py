"""The files in which a static site keeps its prepared values: written by `bipath site`, and read in the browser.

They are pickles, which is safe because the site's code comes from the same folder. Their format may change in any
release, because only the version that wrote them reads them.
"""

import io
import lzma
import pickle
from collections.abc import Callable, Iterator, Mapping
from typing import Any

INDEX = "stored/index.bin"
_PROTOCOL = 5  # the newest that the oldest Python on either side knows
_EFFORT = 1  # of the compression; more would take far longer and save little
_SMALL_BYTES = 20_000  # a smaller value is in the index, so that it needs no request of its own


def _blank(cls: type) -> object:
    return object.__new__(cls)


def _fill(thing: object, attributes: dict[str, Any]) -> None:
    vars(thing).update(attributes)


class _WholePickler(pickle.Pickler):
    """The engine's own pickles leave out what can be computed again, such as the cycles. These keep it."""

    def reducer_override(self, thing: Any) -> Any:
        is_from_engine = type(thing).__module__.startswith("engine.")
        if not is_from_engine or not hasattr(thing, "__dict__") or isinstance(thing, tuple):
            return NotImplemented
        return _blank, (type(thing),), vars(thing), None, None, _fill


def _packed(value: object) -> bytes:
    stream = io.BytesIO()
    _WholePickler(stream, _PROTOCOL).dump(value)
    return lzma.compress(stream.getvalue(), preset=_EFFORT)


def _unpacked(content: bytes) -> Any:
    return pickle.loads(lzma.decompress(content))


def _path_of(key: str) -> str:
    return f"stored/{key}.bin"


def files_of(values: Mapping[str, object]) -> dict[str, bytes]:
    """The content of each file, by its path. The index has each small value, and None for each large one."""
    contents = {key: _packed(value) for key, value in values.items()}
    index = {key: content if len(content) <= _SMALL_BYTES else None for key, content in contents.items()}
    large = {_path_of(key): contents[key] for key, content in index.items() if content is None}
    return {INDEX: _packed(index), **large}


class StoredValues(Mapping[str, Any]):
    """The values in such files. `fetch` takes a path, and is called when a value is first needed."""

    def __init__(self, fetch: Callable[[str], bytes]) -> None:
        self._fetch = fetch
        self._index: dict[str, bytes | None] = _unpacked(fetch(INDEX))
        self._loaded: dict[str, Any] = {}

    def __getitem__(self, key: str) -> Any:
        if key not in self._loaded:
            self._loaded[key] = _unpacked(self._index[key] or self._fetch(_path_of(key)))
        return self._loaded[key]

    def __iter__(self) -> Iterator[str]:
        return iter(self._index)

    def __len__(self) -> int:
        return len(self._index)
