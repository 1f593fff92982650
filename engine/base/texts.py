"""Writing a long text that is made of few different pieces, without a Python object for each use of one."""

import numpy as np

from engine.base.arrays import Array
from engine.base.kernels import kernel


class Texts:
    """Pieces in UTF-8, by number. The number 0 is the empty one."""

    def __init__(self) -> None:
        self.count, self._bytes, self._start = 1, np.zeros(0, np.uint8), np.zeros(2, np.int64)

    def add(self, texts: list[str]) -> Array:
        """Return their numbers."""
        whole = "".join(texts)
        sizes = map(len, texts) if whole.isascii() else (len(own.encode(errors="surrogatepass")) for own in texts)
        start = np.cumsum([self._start[self.count], *sizes])
        self._bytes = _placed(self._bytes, start[0], np.frombuffer(whole.encode(errors="surrogatepass"), np.uint8))
        self._start = _placed(self._start, self.count, start)
        self.count += len(texts)
        return np.arange(self.count - len(texts), self.count, dtype=np.int32)

    @staticmethod
    def table(columns: list[Array]) -> Array:
        """Of the numbers of pieces. A column may be one number for all rows."""
        return np.stack(np.broadcast_arrays(*columns), axis=1, dtype=np.int32)

    def joined(self, pieces: Array) -> bytes:
        return _joined(pieces.ravel(), self._start[: self.count + 1], self._bytes[: self._start[self.count]]).tobytes()


def _placed(array: Array, at: int, part: Array) -> Array:
    if at + len(part) > len(array):
        array = np.concatenate([array, np.empty(at + len(part), array.dtype)])
    array[at : at + len(part)] = part
    return array


@kernel
def _joined(pieces: Array, start: Array, pool: Array) -> Array:
    size = 0
    for piece in pieces:
        size += start[piece + 1] - start[piece]
    text, at = np.empty(size, np.uint8), np.uint64(0)  # unsigned, which spares a check on each byte
    for piece in pieces:
        for byte in range(np.uint64(start[piece]), np.uint64(start[piece + 1])):
            text[at] = pool[byte]
            at += np.uint64(1)
    return text
