"""The shapes of a pixel's lower star, and how the cells of each cancel in pairs (Robins, Wood and Sheppard).

A cell belongs to the last of its pixels, and the cells of one pixel are its star. The moves 0, 1, 2, … are back and
forth along each axis, and a cell of a star is named by the moves that span it. A volume has 15,935 shapes of star.
"""

from functools import cache
from itertools import combinations

import numpy as np

from engine.base.arrays import Array

# The fate of a cell is 0 if the star lacks it, one of these, or ACROSS plus the move across the cell that cancels it.
DESCENT, CRITICAL, ACROSS = 1, 2, 3


class Shapes:
    """The tables have an entry for each shape. `edge_fates` and `top_fates` hold four bits for each of those cells."""

    def __init__(self, ndim: int) -> None:
        spans = (own for dim in range(1, ndim + 1) for own in combinations(range(2 * ndim), dim))
        self.cells = [own for own in spans if len({move // 2 for move in own}) == len(own)]
        self.faces = [
            [self.cells.index(own[:k] + own[k + 1 :]) for k in range(len(own)) if own[1:]] for own in self.cells
        ]
        self.edges, self.squares, self.tops = (self.of_dimension(dim) for dim in (1, 2, ndim))
        stars = np.zeros(1, np.int32)
        for cell, faces in enumerate(self.faces):
            needed = sum(1 << face for face in faces)
            stars = np.append(stars, stars[stars & needed == needed] | 1 << cell)
        self.stars = stars  # a bit for each cell
        skeletons, which = np.unique(stars % (1 << self.tops[0]), return_inverse=True)
        self._skeleton, self._shape = (
            np.zeros(1 << self.tops[0], np.intp),
            np.zeros(len(skeletons) << len(self.tops), np.int16),
        )
        self._skeleton[skeletons] = np.arange(len(skeletons)) << len(self.tops)
        self._shape[which << len(self.tops) | stars >> self.tops[0]] = np.arange(len(stars))

        self._fates = np.zeros((len(self.cells), len(stars)), np.uint32)
        self._left = (stars >> np.arange(len(self.cells))[:, None] & 1).astype(bool)
        self._cancel_edges()
        if ndim == 3:
            self._cancel_cubes()
        self._fates[self._left] = CRITICAL
        self.edge_fates, self.top_fates = (
            (self._fates[own] << 4 * np.arange(len(own))[:, None]).sum(axis=0).astype(np.uint32)
            for own in (self.edges, self.tops)
        )
        self.descent = np.where(
            stars > 0, (self._fates == DESCENT).argmax(axis=0), -1
        )  # the move that cancels the pixel
        self.critical = ((1 << np.arange(len(self.cells))) @ (self._fates == CRITICAL)).astype(
            "<u4"
        )  # a bit for each cell

    def of_dimension(self, dim: int) -> list[int]:
        return [cell for cell, own in enumerate(self.cells) if len(own) == dim]

    def numbers(self, earlier: list[Array]) -> Array:
        """The shapes of many stars, given for each cell whether its farthest pixel is the earlier one. 0 is empty."""
        bits = np.zeros((4, len(earlier[0])), np.uint8)
        for cell, inside in enumerate(earlier):
            for face in self.faces[cell]:
                inside &= earlier[face]
            byte, bit = divmod(cell if cell < self.tops[0] else 24 + cell - self.tops[0], 8)
            bits[byte] |= inside.view(np.uint8) * np.uint8(1 << bit)
        skeleton = bits[0] | bits[1].astype(np.int32) << 8 | bits[2].astype(np.int32) << 16
        return self._shape.take(self._skeleton.take(skeleton) + bits[3])

    def _pair(self, cell: int, k: int, where: Array) -> None:
        """Cancel a cell against its face that lacks its k-th move."""
        face, move = self.faces[cell][k], self.cells[cell][k]
        self._fates[face, where], self._fates[cell, where] = ACROSS + move, ACROSS + (move ^ 1)
        self._left[face, where] = self._left[cell, where] = False

    def _cancel_edges(self) -> None:
        """The first edge cancels the pixel. Any edge that squares lead to from there cancels the last of them."""
        for root in self.edges:
            fresh = self._left[root].copy()
            self._fates[root, fresh], self._left[root] = (
                np.where(self._fates.any(axis=0), CRITICAL, DESCENT)[fresh],
                False,
            )
            while fresh.any():
                met, fresh = self._fates[self.edges] > 0, np.zeros_like(fresh)
                for square in self.squares:
                    for k, edge in enumerate(self.faces[square]):
                        self._pair(
                            square, k, used := self._left[square] & self._left[edge] & met[self.cells[square][k]]
                        )
                        fresh |= used

    def _cancel_cubes(self) -> None:
        """A cube cancels the only square that it has left. Where none can, the first square left is critical."""
        while (before := self._left[self.squares]).any():
            for cube in self.tops:
                sides = self._left[self.faces[cube]]
                for k, side in enumerate(sides & self._left[cube] & (sides.sum(axis=0) == 1)):
                    self._pair(cube, k, side)
            stuck = np.flatnonzero(before.any(axis=0) & (before == self._left[self.squares]).all(axis=0))
            first = self.squares[0] + before[:, stuck].argmax(axis=0)
            self._fates[first, stuck], self._left[first, stuck] = CRITICAL, False


shapes = cache(Shapes)
