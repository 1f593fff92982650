"""numba's cache of compiled code, made to survive damage. Whatever is wrong with it, the kernel is compiled again."""

import contextlib
import os
import pickle
import zlib
from collections.abc import Callable
from typing import Any

from numba.core.serialize import dumps

_BYTES_A_SECOND = 100


class _CheckedFile:
    """Keeps a checksum with each entry, because damaged machine code may still load, and then crash or miscount."""

    def __init__(self, file: Any) -> None:
        self.file = file
        self.flush = file.flush

    def has_entries(self) -> bool:
        try:
            return bool(self.file._load_index())
        except Exception:
            return False

    def load(self, key: Any) -> Any:
        try:
            checksum, code = self.file.load(key)
            return pickle.loads(code) if checksum == zlib.crc32(str(key[0]).encode() + code) else None
        except Exception:
            return None

    def save(self, key: Any, data: Any) -> None:
        code = dumps(data)
        entry = zlib.crc32(str(key[0]).encode() + code), code
        try:
            self.file.save(key, entry)
        except Exception:  # the index is damaged, or the folder takes no file
            self.file.flush()
            self.file.save(key, entry)


class Rent:
    """The time that all processes have spent interpreting a kernel which the cache lacks. It is kept as the length of a
    file, which neither damage nor a second writer can make unreadable."""

    def __init__(self, path: str | None, is_cached: Callable[[], bool]) -> None:
        self._path, self.is_cached, self.seconds = path, is_cached, 0.0
        with contextlib.suppress(OSError):
            self.seconds = os.path.getsize(path) / _BYTES_A_SECOND if path else 0.0

    def pay(self, seconds: float) -> None:
        self.seconds += seconds
        if self._path:
            with contextlib.suppress(OSError), open(self._path, "ab") as file:
                file.write(bytes(round(seconds * _BYTES_A_SECOND)))


def enable(dispatcher: Any) -> Rent:
    try:
        dispatcher.enable_caching()
    except (RuntimeError, OSError):  # no folder can take the cache
        return Rent(None, lambda: False)
    cache = dispatcher._cache
    cache._cache_file, save = _CheckedFile(cache._cache_file), cache.save_overload

    def save_if_possible(*entry: Any) -> None:
        with contextlib.suppress(Exception):
            save(*entry)

    cache.save_overload = save_if_possible
    return Rent(cache._cache_file.file._index_path + ".rent", cache._cache_file.has_entries)
