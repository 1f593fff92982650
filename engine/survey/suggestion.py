"""Suggesting where to cut: along the line on which features stand alone for longest, from before their births to after
their deaths. A line that leaves out less of the data wins if it does nearly as well."""

import math
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Array
from engine.base.errors import counted
from engine.bipath import Bipath
from engine.graded import Graded
from engine.poset import Point, number_text
from engine.survey.features import Find, by_degree, grades_along, survey

_NEARLY = 0.8
_ALONE_STEPS, _MOST_STEPS = 4.5, 40
_LONGEST = 20  # bars that are taken in where none stands out


class Suggestion(NamedTuple):
    bipath: Bipath
    window: tuple[Point, Point]
    sentence: str
    features: int = 0


def tidy(value: float, scale: float) -> float:
    """Round to the third digit of `scale`."""
    return round(value, 2 - math.floor(math.log10(abs(scale)))) if scale else value


def suggest(graded: Graded, degree: int, labels: tuple[str, ...], population: int, reach: float) -> Suggestion | None:
    """The arguments are those of `survey`. None if there is no bar at all."""
    finds = [find for find in survey(graded, degree, population, reach) if len(find.bars)]
    if not finds:
        return None
    ranks = np.array([sum(other.axis == find.axis and other.at > find.at for other in finds) for find in finds])
    scores = np.array([find.score for find in finds]) * (1 - 0.05 * ranks)
    chosen = int(np.where(scores >= _NEARLY * scores.max(), ranks, len(finds)).argmin())
    find = finds[chosen]
    along, high = _along(find, degree, graded.complex.counts[0] / population if population else None, reach)
    if find.axis == 0 and by_degree(graded):
        along, high = ((math.floor(first), min(0, math.ceil(last))) for first, last in (along, high))
    across, wide = _across(graded, find, finds)
    alone = find.alone[1] - find.alone[0]
    steps = int(np.clip(math.ceil(_ALONE_STEPS * (along[1] - along[0]) / alone), 10, _MOST_STEPS)) if alone else 10

    def corners(own: Point, other: Point) -> tuple[Point, Point]:
        x, y = np.array([other, own] if find.axis else [own, other]) * graded.signs[:, None] + 0.0
        return (float(x[0]), float(y[0])), (float(x[1]), float(y[1]))

    sentence = _words(find, degree, labels, graded.signs, bool(ranks[chosen]))
    return Suggestion(Bipath.rectangle(*corners(along, across), steps), corners(high, wide), sentence, find.features)


def _along(find: Find, degree: int, sampled: float | None, reach: float) -> tuple[Point, Point]:
    """The rectangle's range along the line, and the window's. On a scale, `sampled` is the share of the points."""
    bars = find.bars[:_LONGEST]
    if degree == 0 and len(bars) > 1:  # one component lives for ever
        bars = np.minimum(bars, bars[1:, 1].max())
    first, last, alone = float(bars[:, 0].min()), float(bars[:, 1].max()), find.alone[1] - find.alone[0]
    if find.features:  # or their time alone would be too few of the steps
        first, last = max(first, find.alone[0] - 3 * alone), min(last, find.alone[1] + 4 * alone)
    size = last - first or 1.0
    if sampled is None:
        start, end = tidy(first - 0.07 * size, size), tidy(last + 0.07 * size, size)
        return (start, end), (start - 0.3 * size, end + 0.3 * size)
    start = sampled * max(0.6 * first, first - size / 2)  # all the points close a loop sooner than a sample does
    end = min(last + (0.07 if sampled == 1 else 0.14) * size, find.top + size / 100, reach - size / 100)
    return (tidy(start, size), tidy(end, size)), (0.0, end + (0.05 if end > find.top else 0.3) * size)


def _across(graded: Graded, find: Find, finds: list[Find]) -> tuple[Point, Point]:
    """From the next stricter line if that shows the same, or from part of the way there; and the window's range."""
    stricter = next((own for own in finds if own.axis == find.axis and own.at == find.stricter), find)
    alike = stricter.features == find.features and stricter.score >= 0.6 * find.score
    gap = (find.at - find.stricter) * (1 if alike else 0.4) or 1.0
    if find.axis == 1 and by_degree(graded):
        whole = math.floor(find.at - gap)
        return (whole, find.at), (math.floor(2.5 * whole - 3), 0.0)
    start, end = tidy(find.at - gap, gap), find.at if float(find.at).is_integer() else tidy(find.at + gap / 150, gap)
    values = np.append(grades_along(graded, 1 - find.axis), find.at)
    return (start, end), (min(start, values.min()), max(end, min(values.max(), end + 3 * (end - values.min()))))


def _rounded(value: float) -> str:
    return number_text(tidy(value, value))


def _words(find: Find, degree: int, labels: tuple[str, ...], signs: Array, leaves_out: bool) -> str:
    nouns = (
        (("component",), ("loop",), ("void",))[degree]
        if degree < 3
        else (f"class of degree {degree}", f"classes of degree {degree}")
    )
    if not find.features:
        return f"No {nouns[0]} stands out from the rest. The cut takes in the longest ones."
    first, last = (_rounded(signs[find.axis] * value) for value in find.alone)
    verb = "stands" if find.features == 1 else "stand"
    said = f"{counted(find.features, *nouns)} {verb} out, alone from {labels[find.axis]} {first} to {last}"
    beyond = "below" if signs[1 - find.axis] < 0 else "above"
    left_out = f", with {labels[1 - find.axis]} {beyond} {_rounded(signs[1 - find.axis] * find.at)} left out"
    return f"{said}{left_out * leaves_out}."
