"""numba's cache of compiled code, made to survive damage. Whatever is wrong with it, the kernel is compiled again."""

import contextlib
import pickle
import zlib
from collections.abc import Callable
from typing import Any

from numba.core.serialize import dumps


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


def enable(dispatcher: Any) -> Callable[[], bool]:
    """Return a way to ask whether the cache has the kernel."""
    try:
        dispatcher.enable_caching()
    except (RuntimeError, OSError):  # no folder can take the cache
        return lambda: False
    cache = dispatcher._cache
    cache._cache_file, save = _CheckedFile(cache._cache_file), cache.save_overload

    def save_if_possible(*entry: Any) -> None:
        with contextlib.suppress(Exception):
            save(*entry)

    cache.save_overload = save_if_possible
    return cache._cache_file.has_entries  # type: ignore[no-any-return]
