"""Drawing a complex as a polygon with glued sides, where some vertices have several places."""

from itertools import combinations, product
from math import dist
from typing import NamedTuple

import numpy as np

from engine import BipathFiltration
from engine.base import progress
from engine.base.arrays import Array

Row = tuple[int, ...]


class Seam(NamedTuple):
    """One side of the polygon. It is glued to the other side with as many `arrows`, place by place."""

    places: list[int]
    arrows: int


class Unfolded(NamedTuple):
    """A cell may be drawn more than once. The first places are the vertices' own."""

    points: Array
    rows: list[Array]  # by dimension, the places of each drawn cell
    cells: list[Array] | None = None  # by dimension, which cell each one is; None if nothing is glued
    seams: tuple[Seam, ...] = ()


def unfold(f: BipathFiltration, points: Array) -> Unfolded:
    """A cell takes the places of its vertices that lie closest together. An edge also runs along each triangle."""
    complex_, count = f.complex, len(points)
    if not f.drawing.copies or points.shape[1] != 2:
        return Unfolded(points, list(complex_.cells[:4]))
    owners = [*range(count), *(complex_.vertex_index[vertex] for vertex, _ in f.drawing.copies)]
    points = np.concatenate([points, [point for _, point in f.drawing.copies]])
    xy, places = points.tolist(), [[vertex] for vertex in range(count)]
    for place in range(count, len(owners)):
        places[owners[place]].append(place)

    def closest(vertices: list[int]) -> list[Row]:
        choices = list(product(*(places[vertex] for vertex in vertices)))
        sizes = [sum(dist(xy[a], xy[b]) for a, b in combinations(row, 2)) for row in choices]
        least = min(sizes)
        return [row for row, size in zip(choices, sizes, strict=True) if size <= 1.001 * least]

    drawn = [[closest(row) for row in progress.watched(rows.tolist())] for rows in complex_.cells[:3]]
    for faces, (first, *_) in zip(complex_.faces[2].tolist(), drawn[2], strict=True) if len(drawn) > 2 else ():
        for omit, edge in enumerate(faces):
            if (side := first[:omit] + first[omit + 1 :]) not in drawn[1][edge]:
                drawn[1][edge].append(side)
    rows = [np.arange(len(owners))[:, None], *(np.array([row for own in cells for row in own]) for cells in drawn[1:])]
    cells = [np.array(owners), *(np.repeat(np.arange(len(own)), list(map(len, own))) for own in drawn[1:])]
    return Unfolded(points, rows, cells, _seams([own for edges in drawn[1:2] for own in edges if len(own) == 2]))


def _seams(twice: list[list[Row]]) -> tuple[Seam, ...]:
    """Join the edges that are drawn twice into sides, by walking along both copies at once."""
    onward: dict[tuple[int, int], list[tuple[int, int]]] = {}
    for (a, b), (c, d) in twice:
        for here, there in (((a, c), (b, d)), ((c, a), (d, b))) if a != c and b != d else ():
            onward.setdefault(here, []).append(there)
            onward.setdefault(there, []).append(here)
    seams: list[Seam] = []
    for start in sorted(onward, key=lambda pair: (len(onward[pair]), pair)):
        walk = [start]
        while onward[here := walk[-1]]:
            walk.append(there := onward[here][0])
            for one, other in ((here, there), (there, here), (here[::-1], there[::-1]), (there[::-1], here[::-1])):
                if other in onward[one]:
                    onward[one].remove(other)
        if len(walk) > 1:
            seams += [Seam(list(side), 1 + len(seams) // 2) for side in zip(*walk, strict=True)]
    return tuple(seams)
