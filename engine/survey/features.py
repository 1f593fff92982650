"""Looking for features on a few lines across the plane, each of which leaves out another share of the data.

The features of a line are the bars that are much longer than all the rest.
"""

import math
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.cubical import Grid
from engine.graded import Graded, Grades, TooLarge
from engine.poset import Point
from engine.survey.lines import alive_counts, bars_along, line

_LEVELS = 120
_KEPT_SHARES = (1, 0.96, 0.88, 0.77, 0.63, 0.48, 0.33)
_DEGREE_SHARES = (0, 0.01, 0.025, 0.05, 0.09, 0.15)
_FEW_BARS, _MANY_BARS = 12, 200  # the most features; and where nothing is left out, and they all die
_GAPS = (1.55, 1.9)  # a feature is this many times as long as any other bar, if it is long alone and if not
_CLEAR_RATIO = 3.5
_LEAP = 100  # from one edge's length to the next, which then leads to a far outlier
_STRAY_SHARE = 2_000  # one pixel in so many
_THINNED_CELLS = 1_000_000


class Find(NamedTuple):
    """What one line shows. Its values are multiplied by the sign of their axis, so that they always grow."""

    axis: int  # along which it runs
    at: float
    stricter: float  # the next line that leaves out more
    top: float  # where it ends
    bars: Array  # the births and deaths of the features, or else of all bars; the longest first
    features: int
    alone: Point  # from where to where they stand alone
    score: float
    clutter: float  # the length that more than a few bars reach


def grades_along(graded: Graded, axis: int) -> Array:
    parts = [own.points[:: 1 + len(own.points) // 200_000, axis] for own in graded.grades if own is not None]
    values = graded.signs[axis] * np.concatenate([np.empty(0), *parts])
    return np.sort(values[np.isfinite(values)])


def _longest_run(flags: Array, levels: Array) -> Point:
    starts, stops = np.flatnonzero(np.diff(flags.astype(int), prepend=0, append=0)).reshape(-1, 2).T
    runs = np.stack([levels[starts], levels[np.minimum(stops, len(levels) - 1)]], axis=1)
    return tuple(runs[np.diff(runs).argmax()].tolist()) if len(runs) else (0.0, 0.0)


def _refilled(graded: Graded, at: float) -> Graded:
    """A point that is left out of a triangulation leaves a hole for ever. Here it enters at twice its distance from
    those that are kept, so that each hole dies at about its width."""
    from scipy.spatial import KDTree

    points, (vertices, *higher) = graded.complex.positions, graded.grades
    if points is None or vertices is None:
        return graded
    absent, grades = graded.signs[0] * vertices.points[:, 0] > at, vertices.points.copy()
    grades[absent, 0], grades[absent, 1] = graded.signs[0] * at, 2 * KDTree(points[~absent]).query(points[absent])[0]
    return replace(graded, grades=[Grades(grades), *higher])


def _find(graded: Graded, axis: int, ats: Point, levels: Array, degree: int, least_ratio: float, whole: bool) -> Find:
    """On a scale, a feature dies at `least_ratio` times its birth or later. Elsewhere that is 0."""
    steps = bars_along(graded, route := line(axis, ats[0], levels) * graded.signs, degree, 2)[0]
    alive = alive_counts(steps, len(levels))
    if least_ratio and degree and not graded.clique_dimension and alive[-1]:
        steps = bars_along(_refilled(graded, ats[0]), route, degree, 2)[0]
    bars = levels[np.minimum(steps, len(levels) - 1)]
    lengths = np.diff(bars)[:, 0]
    longest = np.argsort(-lengths, kind="stable")
    rankings = [(lengths, least_ratio)]
    if least_ratio and degree:  # a small ring that is finely sampled stands out by its ratio, and not by its length
        rankings.append(
            (np.log(bars[:, 1].clip(levels[1]) / bars[:, 0].clip(levels[1])), max(least_ratio, _CLEAR_RATIO))
        )
    clutter = float(lengths[longest[_FEW_BARS:]].max(initial=0))
    best = Find(axis, ats[0], ats[1], float(levels[-1]), bars[longest], 0, (0.0, 0.0), 0.0, clutter)
    most = _MANY_BARS if degree and whole and not alive[-1] else _FEW_BARS
    for measure, ratio in rankings:
        order = np.argsort(-measure, kind="stable")
        ranked = np.append(measure[order], 0)
        for count in range(1 + (degree == 0), min(len(bars), most) + 1):
            own, shortest = order[:count], lengths[order[:count]].min()
            faint = shortest <= 0.08 * lengths[longest[int(degree == 0)]] or (
                ratio and (bars[own, 1] < ratio * bars[own, 0]).any()
            )
            if faint or ranked[count - 1] < _GAPS[0] * ranked[count]:
                continue
            alone = _longest_run((alive == count) & (alive_counts(steps[own], len(levels)) == count), levels)
            if alone[1] - alone[0] <= 0.25 * shortest * (ranked[count - 1] < _GAPS[1] * ranked[count]):
                continue
            score = count * (alone[1] - alone[0]) / (levels[-1] - levels[0])
            if score > best.score * (0.7 if count > best.features else 1):
                best = best._replace(
                    bars=bars[own[np.argsort(-lengths[own])]], features=count, alone=alone, score=score
                )
    return best


def by_degree(graded: Graded) -> bool:
    return bool(graded.clique_dimension and graded.grades[0] is not None and graded.grades[0].start is not None)


def _lines(graded: Graded, axis: int, population: int) -> list[Point]:
    """Where each line lies on the other axis, loosest first, and where the next one does."""
    values = grades_along(graded, 1 - axis)
    if not len(values):
        return [(0.0, 0.0)]
    if axis == 1 and by_degree(graded):
        most = min(population, -values[0] * 3)
        places = -np.unique(np.round(np.array([*_DEGREE_SHARES, 0.2]) * max(most, min(20, -values[0] * 5)))) + 0.0
    else:
        places = np.unique(np.quantile(values, [*_KEPT_SHARES, 0.2], method="higher"))[::-1]
    return list(zip(places.tolist(), places[1:].tolist(), strict=False)) or [(float(places[0]),) * 2]


def _usual_range(values: Array) -> Point:
    """Of pixels in order, without a few that lie far from all the others. Many of one such value may be a placeholder
    or a shape, and only lose their distance."""
    few = max(1, len(values) // _STRAY_SHARE)
    for sign in (1, -1):
        own = (sign * values)[::sign]
        first = len(own) - 1 - max(few, int((own == own[-1]).sum()))
        spread = own[first:-1] - own[0]
        if 2 * first > len(own) and len(far := np.flatnonzero((np.diff(own[first:]) > spread) & (spread > 0))):
            own = own[: first + far[0] + 1]
            end = own[-1] + spread[far[0]] * (len(values) - len(own) > few)
            values = (sign * np.append(own, end))[::sign]
    return float(values[0]), float(values[-1])


def _scales(graded: Graded, degree: int, at: float, reach: float) -> Array:
    """Levels in even ratios, as far as thinning keeps the complex small."""
    lengths = grades_along(graded, 1)
    lengths = lengths[(lengths > 0) & (lengths <= reach)]
    if not len(lengths):
        return np.array([0.0, 1.0])
    edges, vertices = graded.complex.counts[1], graded.complex.counts[0]

    def levels(top: float) -> Array:
        low = max(lengths[min(len(lengths) - 1, len(lengths) * vertices // edges // 4)], top * 1e-6)
        return np.append(0, np.geomspace(min(low, top / 4), top, _LEVELS))

    if not graded.clique_dimension:
        longer = lengths[len(lengths) * 9 // 10 :]
        leaps = np.flatnonzero(longer[1:] > _LEAP * longer[:-1])
        return levels(float(longer[leaps[0] if degree and len(leaps) else -1]))
    # The share of the edges that is taken grows until the complex is too large, and is then bisected twice.
    fits, share, fails, failures = vertices / edges / 2, 6 * vertices / edges, np.inf, 0
    while fits < 1 and failures < 3 and fails > 1.3 * fits:
        try:
            top = float(np.quantile(lengths, min(1.0, share)))
            (bars, cells), fits = bars_along(graded, line(1, at, own := levels(top)) * graded.signs, degree, 2), share
            births, deaths = own[bars.clip(0, _LEVELS)].T
            quiet = (
                degree
                and by_degree(graded)
                and share > 0.15
                and not (deaths > np.maximum(0.7 * top, 1.08 * births)).any()
            )
            if cells > graded.max_cells / 2 or (quiet and top > 0.4 * lengths[-1]):
                break
            growth = 1.5 if cells > graded.max_cells / 4 else 3 if cells > graded.max_cells / 8 or share < 0.15 else 7
            share = min(math.sqrt(fits * fails), fits * growth)
        except TooLarge:
            fails, failures = min(1.0, share), failures + 1
            share = math.sqrt(fits * fails)
    return levels(float(np.quantile(lengths, min(1.0, fits))))


def survey(graded: Graded, degree: int, population: int, reach: float) -> list[Find]:
    """`population` is the number of points if y is their scale, and else 0. No scale beyond `reach` is looked at."""
    graded = replace(graded, max_cells=max(_THINNED_CELLS, 40 * graded.complex.counts[0]))
    by_scale, planned = population > 0, []
    weighted = by_degree(graded) and len(np.unique(grades_along(graded, 1))) > 2  # beside the start of all vertices
    for axis in (1,) if by_scale or weighted else (1, 0):
        lines, values = _lines(graded, axis, population or graded.complex.counts[0]), grades_along(graded, axis)
        if by_scale:
            levels = _scales(graded, degree, lines[0][0], reach)
        elif axis == 0 and by_degree(graded) and len(values) and values[-1] > values[0]:
            levels = np.unique(np.linspace(values[0], values[-1], _LEVELS).round())
        elif len(values) and values[-1] > values[0]:
            low, high = _usual_range(values) if isinstance(graded.complex, Grid) else values[[0, -1]]
            levels = np.linspace(low, high + (high - low) / _LEVELS, _LEVELS + 2)
        else:
            continue
        # Thinning noise out makes holes in it, so the more is left out, the more a feature must show.
        ratios = by_scale * (1.15 + (0.15 if by_degree(graded) else 0.6) * np.arange(len(lines)))
        planned += [(axis, ats, ratio, levels, ats == lines[0]) for ats, ratio in zip(lines, ratios, strict=True)][
            :: 1 + (len(graded.complex) > 1_000_000)
        ]
    finds: dict[int, Find] = {}
    waiting = iter([*enumerate(planned)])

    def work() -> None:
        for number, (axis, ats, ratio, levels, whole) in waiting:
            progress.report("Looking for features", number / len(planned))
            while len(levels) > 1 and number not in finds:
                with suppress(TooLarge):
                    finds[number] = _find(graded, axis, ats, levels, degree, ratio, whole)
                levels = levels[: 3 * len(levels) // 4]

    progress.side_by_side(work, work, len(graded.complex))
    found = [finds[number] for number in sorted(finds)]
    return [_unless_clutter(find, found) for find in found] if degree and isinstance(graded.complex, Grid) else found


def _unless_clutter(find: Find, finds: list[Find]) -> Find:
    """Leaving out pixels breaks the loops of noise, and the last few of them are no features."""
    looser = [own.clutter for own in finds if own.axis == find.axis and own.at > find.at]
    if find.features and np.diff(find.bars[-1])[0] < _GAPS[0] * max(looser, default=0):
        return find._replace(features=0, alone=(0.0, 0.0), score=0.0)
    return find
