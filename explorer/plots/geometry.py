"""The layout of the diagram and the barcode, shared by the app, the notebook plots and the exports."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from engine import Interval, Result
from engine.base.arrays import Array
from engine.poset import Steps, diagram_points, number_text

AXIS_TITLES = ("upper: born at    /    lower: last alive at", "upper: last alive at    /    lower: born at")
MOST_BARS = 60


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


def step_at(steps: Sequence[Steps], coordinate: int) -> tuple[Steps, int]:
    """The step that a coordinate of either axis stands for."""
    if coordinate <= steps[0].end:
        return steps[0], coordinate
    return steps[1], steps[0].end + steps[1].end - coordinate


def tick_value(steps: Steps, step: int) -> str:
    """A step's real value, kept short. On a cut it is the parameter that has just moved."""
    if not 0 < step < steps.end:
        return ""
    if steps.grades:
        (x0, y0), (x, y) = steps.grades[step - 1 : step + 1]
        return f"x={x:.3g}" if y == y0 else f"y={y:.3g}" if x == x0 else f"{x:.3g},{y:.3g}"
    return number_text(float(f"{steps.values[step - 1]:.4g}")) if steps.values else ""


def ticks(steps: Sequence[Steps], at: Array, axis: str, most: int = 12) -> list[tuple[float, Steps, int]]:
    """Ticks that do not crowd: the ends, and steps in between where there is room."""
    total = len(at) - 1
    chosen = [steps[0].end, total if axis == "x" else 0]
    room = total / (most + 2 if total > most else total + 2)
    for coordinate in range(1, total, max(1, total // 500)):
        if all(abs(at[coordinate] - at[other]) >= room for other in chosen):
            chosen.append(coordinate)
    return [(float(at[coordinate]), *step_at(steps, coordinate)) for coordinate in sorted(chosen)]


def dots(result: Result, degree: int | None, at: Array) -> list[Dot]:
    """The distinct points of a diagram."""
    indices = result.indices(degree)
    points = diagram_points(result.regions[indices], result.spans[indices], result.steps)
    distinct, first, counts = np.unique(points, axis=0, return_index=True, return_counts=True)
    return [
        Dot(float(at[x]), float(at[y]), count, result[index])
        for (x, y), index, count in zip(distinct.tolist(), indices[first].tolist(), counts.tolist(), strict=True)
    ]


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
