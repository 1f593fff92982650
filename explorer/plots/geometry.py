"""The layout of the diagram and the barcode, shared by the app, the notebook plots and the exports."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from engine import Interval, Result
from engine.base.arrays import Array
from engine.poset import Steps, diagram_points

MOST_BARS = 60
CROWD = 40  # with more points than this, multiplicity shows as size and shade, and not as a number
SIDES = ((1, 0), (-1, 0), (0.7, 0.7), (-0.7, -0.7), (0.7, -0.7), (-0.7, 0.7), (0, 1), (0, -1))  # where a number may go
TURN = (0.2, 0.86)  # how a complex in space is first seen


class Region(NamedTuple):
    name: str
    outline: list[tuple[float, float]]
    anchor: tuple[float, float]  # where its letter goes


class Dot(NamedTuple):
    x: float
    y: float
    multiplicity: int
    interval: Interval


def places(steps: Sequence[Steps], by_value: bool) -> Array:
    """Where the coordinates 0..N lie on either axis: evenly, or each path in proportion to its values."""
    n, total = steps[0].count, steps[0].end + steps[1].end
    at = np.arange(total + 1, dtype=float)
    if not by_value:
        return at
    gap, middle = 0.06 * total, total / 2
    at[n + 1] = middle
    for own, first, last, where in (
        (steps[0], gap, middle - gap, at[1 : n + 1]),
        (steps[1], total - gap, middle + gap, at[total - 1 : n + 1 : -1]),
    ):
        values = own.measures()[1:-1]
        if len(values):
            where[:] = first + (last - first) * ((values - values[0]) / np.ptp(values) if np.ptp(values) else 0.5)
    return at


def regions(steps: Sequence[Steps], at: Array) -> list[Region]:
    """The five regions, each reaching half way to its neighbours. A path without inner steps has no triangle."""
    n, total = steps[0].count, len(at) - 1
    margin = max(0.5, total / 40)
    left, right, bottom, top = (at[0] + at[1]) / 2, total + margin, -margin, (at[-2] + at[-1]) / 2
    before, after = (at[n] + at[n + 1]) / 2, (at[n + 1] + at[n + 2]) / 2

    def box(name: str, x0: float, x1: float, y0: float, y1: float) -> Region:
        return Region(name, [(x0, y0), (x1, y0), (x1, y1), (x0, y1)], ((x0 + x1) / 2, (y0 + y1) / 2))

    def triangle(name: str, low: float, high: float) -> Region:
        slack = min(0.5, (high - low) / 2)
        outline = [(low, low), (low + slack, low), (high, high - slack), (high, high), (low, high)]
        return Region(name, outline, (0.68 * low + 0.32 * high, 0.32 * low + 0.68 * high))

    corner = (
        box("B", left - 2 * margin, left, top, top + 2 * margin)
        if left <= margin
        else box("B", -left, left, top, 2 * total - top)
    )
    found = [
        corner._replace(anchor=(left + total / 30, max(total, top + margin))),
        box("L", after, right, bottom, before),
        box("R", left, after, before, top),
    ]
    found += [triangle("U", left, before)] if steps[0].count else []
    return found + ([triangle("D", after, top)] if steps[1].count else [])


def dots(result: Result, degree: int | None, at: Array, most: int | None = None) -> list[Dot]:
    """The distinct points of a diagram. Beyond the `most`, those that print on top of each other count as one."""
    indices = result.indices(degree)
    points = diagram_points(result.regions[indices], result.spans[indices], result.steps)
    _, first, counts = np.unique(points @ np.array([len(at), 1]), return_index=True, return_counts=True)
    if most is not None and len(first) > most:
        squares = (at[points] * (side := int((2 * most) ** 0.5)) / at[-1]).astype(int)
        _, first, counts = np.unique(squares @ np.array([side + 1, 1]), return_index=True, return_counts=True)
    return [
        Dot(float(at[x]), float(at[y]), count, result[index])
        for (x, y), index, count in zip(points[first].tolist(), indices[first].tolist(), counts.tolist(), strict=True)
    ]


class Crowding(NamedTuple):
    """How large and how dark the markers are. In a crowd, both grow with the multiplicity, up to the `most`."""

    largest: float
    most: int

    @classmethod
    def of(cls, counts: Array, pitch: float, numbered: int) -> "Crowding":
        """Sizes are in typographic points, and `pitch` is that of neighbouring steps.

        It is a crowd if the points are many, or more of them repeat than are `numbered`.
        """
        if len(counts) <= CROWD and (counts > 1).sum() <= numbered:
            return cls(7.5, 1)
        most = int(counts.max())
        return cls(float(np.clip(1.15 * pitch, 5.5, 9)) if most > 1 else 4.5, most)

    @property
    def key(self) -> list[int]:
        return sorted({1, round(self.most**0.5), self.most}) if self.most > 1 else []

    def _heft(self, counts: Any) -> Any:
        least = 1 if self.most == 1 else 0.52 if self.most > 8 else 0.7
        return least + (1 - least) * np.log(counts) / np.log(max(4, self.most))

    def sizes(self, counts: Any) -> Any:
        return self.largest * self._heft(counts)

    def shades(self, counts: Any) -> Any:
        return np.minimum(1, 0.1 + self._heft(counts))


def lettered(outlined: Sequence[Region], points: Array, room: float) -> list[Region]:
    """The regions, each letter at its anchor, or at the nearest place towards a corner that no point crowds."""
    shares, moved = np.linspace(0, 0.7, 8)[:, None, None], []
    for region in outlined:
        places = (region.anchor + shares * (np.array(region.outline) - region.anchor)).reshape(-1, 2)
        gaps = abs(places[:, None] - points).max(axis=2).min(axis=1, initial=room)
        moved.append(region._replace(anchor=tuple(places[gaps.argmax()])))
    return moved


def printable(text: str, letters: int) -> str:
    """Users' text on one line of at most this length, without the characters that XML forbids."""
    line = " ".join(re.sub("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]", " ", text).split())
    return line if len(line) <= letters else line[: letters - 1] + "…"


def numbers(shown: Sequence[Dot], letters: Sequence[Region], size: float) -> list[tuple[float, float, str]]:
    """Where to centre each multiplicity, in type of this height, outside the ring that would select its point.

    A number covers no other text, and is plainly nearest to its own point. A point in a tight cluster gets none.
    """
    if len(shown) > CROWD:
        return []
    boxes, placed = [(*region.anchor, 0.7 * size, 0.7 * size) for region in letters], []
    for dot in sorted((own for own in shown if own.multiplicity > 1), key=lambda own: -own.multiplicity):
        others = np.reshape([own[:2] for own in shown if own is not dot], (-1, 2))
        half = size * np.array([0.33 * len(text := str(dot.multiplicity)), 0.4])
        for way in SIDES if (np.hypot(*(others - dot[:2]).T) >= 1.6 * size).all() else ():
            middle = dot[:2] + size * np.array(way) + np.sign(way) * half
            clear = all((abs(middle - box[:2]) >= half + box[2:]).any() for box in boxes)
            if clear and (np.hypot(*(abs(others - middle) - half).clip(0).T) >= 1.4 * size).all():
                boxes.append((*middle, *(half + 0.15 * size)))
                placed.append((middle[0], middle[1], text))
                break
    return placed


def longest(result: Result, indices: Array, most: int) -> Array:
    """At most this many of these intervals, the longest-lived, in their own order."""
    spans = result.spans[indices]
    lengths = np.where(spans[:, :, 0] < 0, 0, spans[:, :, 1] - spans[:, :, 0] + 1).sum(axis=1)
    return np.sort(indices[np.argsort(-lengths, kind="stable")[:most]])


def bar_extent(interval: Interval, steps: Steps) -> tuple[float, float] | None:
    """A bar's ends as fractions of its path. Each step takes an equal share, so that no bar is a point."""
    span = interval.span(steps.path)
    return None if span is None else (span[0] / (steps.end + 1), (span[1] + 1) / (steps.end + 1))


def bar_joins(intervals: Sequence[Interval]) -> list[tuple[int, int]]:
    """Where an interval's two bars meet: the end of the path, 0 or 1, and the interval's row."""
    ends = ((0, "BL"), (1, "BR"))
    return [(x, row) for row, interval in enumerate(intervals) for x, kinds in ends if interval.region in kinds]


def spread_steps(first: int, last: int, most: int) -> list[int]:
    """All the steps from `first` to `last`, or `most` evenly spaced ones."""
    return np.unique(np.linspace(first, last, max(0, min(most, last - first + 1))).round().astype(int)).tolist()
