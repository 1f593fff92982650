"""Dense linear algebra over GF(p^k), on int64 arrays in galois's integer representation."""

import math
import threading
from functools import cache
from typing import Any

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.errors import InputError, whole_number
from engine.base.kernels import heavy_kernel
from engine.base.limits import MAX_FIELD

_TABULATED_ORDER = 256
# The Conway polynomial of each extension field up to that order, with its coefficients as digits in base p.
_CONWAY = {
    **{4: 7, 8: 11, 16: 19, 32: 37, 64: 91, 128: 131, 256: 285},
    **{9: 17, 27: 34, 81: 137, 243: 250, 25: 47, 125: 143, 49: 94, 121: 200, 169: 327},
}
# galois compiles through module-level state, and its parallel kernels must not overlap.
GALOIS_LOCK = threading.RLock()
_LOCKED_ENTRIES = 1 << 15  # the lock is let go after about this many operations


def characteristic(order: int) -> int:
    """The smallest prime factor."""
    return next((d for d in range(2, math.isqrt(order) + 1) if order % d == 0), order)


def checked_prime(field: object) -> int:
    p = whole_number(field, "The field", 2, MAX_FIELD)
    if characteristic(p) != p:
        raise InputError(f"The field of a filtration must be a prime, and {p} is not. Use 2, 3, 5, 7, …")
    return p


def galois_field(order: int) -> Any:
    progress.report(f"Building GF({order})")
    import galois

    try:
        with GALOIS_LOCK:
            return galois.GF(order)
    except LookupError:
        raise InputError(f"galois has no standard polynomial for GF({order}). Use a smaller field.") from None


def finite_field(order: object) -> "Field":
    return _finite_field(whole_number(order, "The field", 2, MAX_FIELD))


@cache
def _finite_field(order: int) -> "Field":
    p = characteristic(order)
    if p ** round(math.log(order, p)) != order:
        raise InputError(f"No field has {order} elements. Use a prime or a power of one: 2, 3, 4, 5, 7, 8, …")
    return (TabulatedField if order <= _TABULATED_ORDER else PrimeField if order == p else Field)(order)


class Field:
    """Arithmetic by galois, and the subspace operations built on it. A subspace is a matrix of columns."""

    def __init__(self, order: int) -> None:
        self.order = order

    def _by_galois(self, function: Any, *arrays: Any) -> Array:
        whole = np.broadcast_arrays(*arrays)
        flat, result = [own.ravel() for own in whole], np.empty(whole[0].size, np.int64)
        for start in range(0, len(result), _LOCKED_ENTRIES):
            progress.check_cancelled()
            part, element = slice(start, start + _LOCKED_ENTRIES), self._galois
            with GALOIS_LOCK:
                result[part] = function(*(element(own[part]) for own in flat))
        return result.reshape(whole[0].shape)

    @property
    def _galois(self) -> Any:
        if "_class" not in vars(self):
            self._class = galois_field(self.order)
        return self._class

    def add(self, a: Any, b: Any) -> Array:
        return self._by_galois(np.add, a, b)

    def multiply(self, a: Any, b: Any) -> Array:
        return self._by_galois(np.multiply, a, b)

    def negative(self, a: Any) -> Array:
        return self._by_galois(np.negative, a)

    def reciprocal(self, a: Any) -> Array:
        return self._by_galois(np.reciprocal, a)

    def _product(self, a: Array, b: Array) -> Array:
        total = np.zeros((len(a), b.shape[1]), np.int64)
        for column, row in zip(a.T, b, strict=True):
            used = np.flatnonzero(column)
            total[used] = self.add(total[used], self.multiply(column[used, None], row))
        return total

    def _row_reduce(self, matrix: Array) -> Array:
        rank = 0
        for column in range(matrix.shape[1]):
            progress.check_cancelled()
            for found in rank + np.flatnonzero(matrix[rank:, column])[:1]:
                row = self.multiply(matrix[found, column:], self.reciprocal(matrix[found, column]))
                matrix[found], matrix[rank] = matrix[rank], 0
                used = np.flatnonzero(matrix[:, column])
                change = self.multiply(self.negative(matrix[used, column, None]), row)
                matrix[used, column:], matrix[rank, column:] = self.add(matrix[used, column:], change), row
                rank += 1
        return matrix

    def product(self, a: Array, b: Array) -> Array:
        return self._product(a, b) if a.size and b.size else np.zeros((len(a), b.shape[1]), np.int64)

    def echelon(self, *blocks: Array) -> tuple[Array, Array]:
        """The nonzero rows of the reduced row echelon form of the blocks side by side, and their pivots."""
        progress.check_cancelled()
        matrix = np.hstack(blocks).astype(np.int64)
        if not matrix.size:
            return matrix[:0], np.empty(0, np.int64)
        rows = self._row_reduce(matrix)
        rows = rows[rows.any(axis=1)]
        return rows, (rows != 0).argmax(axis=1)

    def solve(self, a: Array, b: Array) -> Array:
        """An x with a·x = b. The columns of b must lie in the image of a."""
        rows, pivots = self.echelon(a, b)
        x = np.zeros((a.shape[1], b.shape[1]), np.int64)
        x[pivots] = rows[:, a.shape[1] :]
        return x

    def kernel(self, a: Array) -> Array:
        rows, pivots = self.echelon(a)
        free = np.setdiff1d(np.arange(a.shape[1]), pivots)
        basis = identity(a.shape[1])[:, free]
        basis[pivots] = self.negative(rows[:, free])
        return basis

    def image(self, a: Array) -> Array:
        return a[:, self.echelon(a)[1]]

    def complement(self, subspace: Array, whole: Array) -> Array:
        """Those columns of `whole` that extend `subspace` to the span of both."""
        pivots = self.echelon(subspace, whole)[1] - subspace.shape[1]
        return whole[:, pivots[pivots >= 0]]


class PrimeField(Field):
    """A large prime field. A product of two elements fits into 64 bits."""

    def add(self, a: Any, b: Any) -> Array:
        return np.add(a, b, dtype=np.int64) % self.order

    def multiply(self, a: Any, b: Any) -> Array:
        return np.multiply(a, b, dtype=np.int64) % self.order

    def negative(self, a: Any) -> Array:
        return np.negative(a, dtype=np.int64) % self.order

    def reciprocal(self, a: Any) -> Array:
        return np.vectorize(lambda x: pow(int(x), -1, self.order), [np.int64])(a)

    def _product(self, a: Array, b: Array) -> Array:
        # By halves of 16 bits, whose sums of products are exact as doubles.
        left, right = ([half.astype(float) for half in np.divmod(own, 1 << 16)] for own in (a, b))
        parts = left[0] @ right[0], left[0] @ right[1] + left[1] @ right[0], left[1] @ right[1]
        total = np.zeros((len(a), b.shape[1]), np.int64)
        for part in parts:
            total = ((total << 16) + part.astype(np.int64)) % self.order
        return total


class TabulatedField(Field):
    """A small field through its two tables. That is many times faster than galois's own arrays, and it is
    ready without the seconds that galois compiles for in every process."""

    def __init__(self, order: int) -> None:
        super().__init__(order)
        self.p = characteristic(order)
        elements = np.arange(order)
        self.places = self.p ** np.arange(round(math.log(order, self.p)))
        self.digits = elements[:, None] // self.places % self.p
        self.sums = (self.digits[:, None] + self.digits[None, :]) % self.p @ self.places
        shifted = [self.digits]  # the digits of xⁱb, for each b
        for _ in self.places[1:]:
            carried = shifted[-1][:, -1:] * self.digits[_CONWAY[order] - order]
            shifted.append((np.pad(shifted[-1][:, :-1], ((0, 0), (1, 0))) - carried) % self.p)
        self.products = np.tensordot(self.digits, np.stack(shifted), 1) % self.p @ self.places
        self.negatives, self.reciprocals = self.sums.argmin(axis=1), (self.products == 1).argmax(axis=1)

    def add(self, a: Any, b: Any) -> Array:
        return self.sums[a, b]

    def multiply(self, a: Any, b: Any) -> Array:
        return self.products[a, b]

    def negative(self, a: Any) -> Array:
        return self.negatives[a]

    def reciprocal(self, a: Any) -> Array:
        return self.reciprocals[a]

    def _product(self, a: Array, b: Array) -> Array:
        # With a = Σ aᵢxⁱ, the product Σ aᵢ(xⁱb) is one real matrix product on the digits.
        digits = self.digits.astype(float)
        left = digits[a].reshape(len(a), -1)
        right = digits[self.products[self.places[None, :, None], b[:, None, :]]].reshape(left.shape[1], -1)
        return (left @ right).astype(np.int64).reshape(len(a), b.shape[1], -1) % self.p @ self.places

    def _row_reduce(self, matrix: Array) -> Array:
        tables = (self.sums, self.products, self.negatives, self.reciprocals)
        reduced = _row_reduce(progress.stop_flag(), *(own.astype(np.uint8) for own in (matrix, *tables)))
        progress.check_cancelled()
        return reduced.astype(np.int64)


@heavy_kernel
def _row_reduce(
    stop: Array, matrix: Array, sums: Array, products: Array, negatives: Array, reciprocals: Array
) -> Array:
    height, width = matrix.shape
    rank = 0
    for column in range(width):
        found = rank
        while found < height and matrix[found, column] == 0:
            found += 1
        if found == height or stop[0]:
            continue
        scale = reciprocals[matrix[found, column]]
        for at in range(column, width):
            entry = matrix[found, at]
            matrix[found, at] = matrix[rank, at]
            matrix[rank, at] = products[scale, entry]
        for row in range(height):
            if row != rank and matrix[row, column]:
                factor = negatives[matrix[row, column]]
                for at in range(column, width):
                    matrix[row, at] = sums[matrix[row, at], products[factor, matrix[rank, at]]]
        rank += 1
    return matrix


def identity(size: int) -> Array:
    return np.eye(size, dtype=np.int64)
