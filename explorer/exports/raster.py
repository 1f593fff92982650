"""Triangles and edges as pixels, through a depth buffer. Unlike Matplotlib, this holds no lock and can be cancelled."""

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import heavy_kernel

_MOST_COVERINGS = 60  # where triangles cover each pixel more often than this, some are passed over
_BATCH = 20_000


class Raster:
    """Over `box`: left, right, bottom and top. A point is x, y and its nearness to the eye."""

    def __init__(self, box: Array, width: int) -> None:
        self.box, self.scale = box, width / (box[1] - box[0])
        height = max(1, round((box[3] - box[2]) * self.scale))
        self.image = np.zeros((height, width, 4), np.uint8)
        self.depths = np.full((height, width), -np.inf)

    def _pixels(self, points: Array) -> Array:
        return (points - (self.box[0], self.box[3], 0)) * (self.scale, -self.scale, self.scale)

    def _draw(self, draw: object, cells: Array, colours: Array, size: float) -> None:
        bytes_ = np.broadcast_to(np.rint(255 * colours).astype(np.uint8), (len(cells), 3))
        for part, own in zip(progress.batches(cells, _BATCH), progress.batches(bytes_, _BATCH), strict=True):
            draw(self._pixels(part), own, size, self.depths, self.image)  # type: ignore[operator]

    def triangles(self, corners: Array, colours: Array) -> None:
        u, v = (corners[:, k, :2] - corners[:, 0, :2] for k in (1, 2))
        areas = np.minimum(abs(u[:, 0] * v[:, 1] - u[:, 1] * v[:, 0]) * self.scale**2 / 2, self.depths.size)
        stride = 1 + int(areas.sum() / self.depths.size / _MOST_COVERINGS)
        self._draw(_triangles, corners[::stride], colours[::stride] if colours.ndim > 1 else colours, 0.0)

    def lines(self, ends: Array, colours: Array, width: float) -> None:
        self._draw(_lines, ends, colours, float(width))

    def sees(self, points: Array, slack: float) -> Array:
        x, y, z = self._pixels(points).T
        rows, columns = (own.astype(int).clip(0, size - 1) for own, size in zip((y, x), self.depths.shape, strict=True))
        return z + 3 + slack * self.scale >= self.depths[rows, columns]


@heavy_kernel
def _triangles(corners: Array, colours: Array, _: float, depths: Array, image: Array) -> None:
    height, width = depths.shape
    for at in range(len(corners)):
        x0, y0, z0 = corners[at, 0, 0], corners[at, 0, 1], corners[at, 0, 2]
        ux, uy, uz = corners[at, 1, 0] - x0, corners[at, 1, 1] - y0, corners[at, 1, 2] - z0
        vx, vy, vz = corners[at, 2, 0] - x0, corners[at, 2, 1] - y0, corners[at, 2, 2] - z0
        area = ux * vy - uy * vx
        if area == 0:
            continue
        # Pushed back a little, so that the edges of a face lie in front of it.
        back = 1.5 * min(6.0, (abs(uz * vy - vz * uy) + abs(vz * ux - uz * vx)) / abs(area))
        for y in range(int(max(0, y0 + min(0, uy, vy))), int(min(height, y0 + max(0, uy, vy) + 1))):
            for x in range(int(max(0, x0 + min(0, ux, vx))), int(min(width, x0 + max(0, ux, vx) + 1))):
                s = ((x + 0.5 - x0) * vy - (y + 0.5 - y0) * vx) / area
                t = ((y + 0.5 - y0) * ux - (x + 0.5 - x0) * uy) / area
                if s >= 0 and t >= 0 and s + t <= 1 and z0 + s * uz + t * vz - back >= depths[y, x]:
                    depths[y, x], image[y, x, 3] = z0 + s * uz + t * vz - back, 255
                    for channel in range(3):
                        image[y, x, channel] = colours[at, channel]


@heavy_kernel
def _lines(ends: Array, colours: Array, size: float, depths: Array, image: Array) -> None:
    height, width = depths.shape
    for at in range(len(ends)):
        dx, dy, dz = (
            ends[at, -1, 0] - ends[at, 0, 0],
            ends[at, -1, 1] - ends[at, 0, 1],
            ends[at, -1, 2] - ends[at, 0, 2],
        )
        parts = int(min(4 * width, max(abs(dx), abs(dy)))) + 1
        for k in range(parts + 1):
            left, top = ends[at, 0, 0] + dx * k / parts - size / 2, ends[at, 0, 1] + dy * k / parts - size / 2
            z = ends[at, 0, 2] + dz * k / parts
            for y in range(int(max(0, top + 0.5)), int(min(height, top + size + 0.5))):
                for x in range(int(max(0, left + 0.5)), int(min(width, left + size + 0.5))):
                    if z >= depths[y, x]:
                        depths[y, x], image[y, x, 3] = z, 255
                        for channel in range(3):
                            image[y, x, channel] = colours[at, channel]
