"""The diagram's axes. Both run along the upper path to 1̂, and then back along the lower path."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine.base.arrays import Array
from engine.formats.reader import Source
from engine.poset import Steps
from explorer.plots.geometry import printable

AXIS_TITLES = ("upper: born at    /    lower: last alive at", "upper: last alive at    /    lower: born at")
_MOST_STRETCHES = 12


class Stretch(NamedTuple):
    """Coordinates of an axis along which one parameter changes."""

    side: int
    first: int
    last: int
    label: str


class Scale(NamedTuple):
    values: Array  # for each coordinate, NaN where it has none
    stretches: list[Stretch]


class Tick(NamedTuple):
    place: float
    text: str
    is_symbol: bool  # the paper's name of a step, and not a value


def step_at(steps: Sequence[Steps], coordinate: int) -> tuple[Steps, int]:
    """The step that a coordinate of either axis stands for."""
    if coordinate <= steps[0].end:
        return steps[0], coordinate
    return steps[1], steps[0].end + steps[1].end - coordinate


def parameters(source: Source) -> tuple[str, ...] | None:
    drawing = getattr(source, "drawing", None)
    return drawing.parameters if drawing else None


def scale(source: Source) -> Scale:
    """On a cut, a step's value is that of the parameter which has just moved."""
    total, names = sum(steps.end for steps in source.steps), parameters(source)
    values, stretches = np.full(total + 1, np.nan), []
    for side, steps in enumerate(source.steps):
        coordinates = np.arange(1, steps.end) if side == 0 else total - np.arange(1, steps.end)
        if steps.grades and steps.count:
            grades, labels = np.array(steps.grades), names or ("first parameter", "second parameter")
            moves = np.diff(grades, axis=0)[:-1] != 0
            latest = np.maximum.accumulate(np.where(moves.any(axis=1), np.arange(steps.count), 0))
            which = moves[latest, 1].astype(int)
            values[coordinates] = grades[np.arange(1, steps.end), which]
        elif steps.values:
            which, labels = np.full(steps.count, side), names or ("upper value", "lower value")
            values[coordinates] = steps.values
        else:
            continue
        turns = [0, *(np.flatnonzero(np.diff(which)) + 1).tolist(), steps.count]
        if len(turns) > _MOST_STRETCHES:  # too many stairs to label
            values[coordinates] = np.nan
            continue
        for start, stop in pairwise(turns):
            first, last = sorted(coordinates[[start, stop - 1]].tolist())
            stretches.append(Stretch(side, first, last, labels[which[start]]))
    return Scale(values, stretches)


def plain(values: Sequence[float]) -> list[str]:
    """With as few digits as tell each value from the next, and at least three."""
    for digits in range(3, 13):
        rounded = [float(f"{value:.{digits}g}") for value in values]
        if np.count_nonzero(np.diff(rounded)) == np.count_nonzero(np.diff(values)):
            break
    return [f"{value + 0.0:.12g}".replace("-", "−") for value in rounded]


def ticks(source: Source, at: Array, axis: str, room: float) -> list[Tick]:
    """The ends, and as many steps as fit between. `room` is the width of a digit, or for y the height of a line."""
    total, values = len(at) - 1, scale(source).values
    some = [own for own in range(1, total, max(1, total // 500)) if own != source.steps[0].end]

    def labelled(coordinates: list[int]) -> list[Tick]:
        texts = iter(plain([values[own] for own in coordinates if values[own] == values[own]]))
        named = ((own, step_at(source.steps, own), bool(np.isnan(values[own]))) for own in coordinates)
        return [Tick(float(at[own]), s.symbol(step) if bare else next(texts), bare) for own, (s, step), bare in named]

    if axis == "x":
        room *= 1.5 + max((len(tick.text) for tick in labelled(some[:: max(1, len(some) // 12)])), default=1)
    chosen = [source.steps[0].end, total if axis == "x" else 0]
    for coordinate in some:
        if all(abs(at[coordinate] - at[other]) >= room for other in chosen):
            chosen.append(coordinate)
    return labelled(sorted(chosen))


def extent(stretch: Stretch, at: Array) -> tuple[float, float]:
    """Where a stretch is drawn: nearly half way to its neighbours."""
    first, last = stretch.first, stretch.last
    return float(0.65 * at[first] + 0.35 * at[first - 1]), float(0.65 * at[last] + 0.35 * at[last + 1])


def step_values(source: Source, side: int, steps: Sequence[int]) -> list[str]:
    """The plain value of each of these steps of one path, or nothing."""
    values = scale(source).values[:: -1 if side else 1][list(steps)]
    texts = iter(plain(values[~np.isnan(values)].tolist()))
    return ["" if np.isnan(value) else next(texts) for value in values]


def step_caption(source: Source, side: int, step: int, letters: int) -> str:
    """What a step stands for, in the data's own words, on lines of about this length."""
    steps, names = source.steps[side], parameters(source)
    if not steps.grades or (steps.names and 0 < step < steps.end and steps.names[step - 1]):
        return printable(steps.caption(step), letters + 8)
    values = [plain([value])[0] for value in steps.grades[step]]
    if not names:
        return f"({', '.join(values)})"
    parts = [f"{printable(name, letters)} = {value}" for name, value in zip(names, values, strict=True)]
    return (", " if sum(map(len, parts)) < letters + 8 else "\n").join(parts)
