"""Following intervals from one version of a filtration to the next."""

from typing import NamedTuple

import numpy as np

from engine import Interval, Result
from engine.base.arrays import Array
from engine.poset import PATHS, diagram_points
from engine.result import FiltrationResult

_MOST_MARKS = 100
Point = tuple[int, int]


class Mark(NamedTuple):
    """A point that appeared (no `old`), vanished (no `new`) or moved."""

    old: Point | None
    new: Point | None


def _same_creator(old: Interval, result: Result, among: Array) -> Array:
    """Those of these intervals that the old one's creating cell creates, on the upper path if any do."""
    if isinstance(result, FiltrationResult) and old.degree is not None:
        for side, path in enumerate(PATHS):
            cell = result.source.complex.find(old.creator(path) or ())
            if cell and len(found := among[result.events[among, side, 0] == cell[1]]):
                return found
    return among[:0]


def follow(old: Interval, result: Result, nearest: bool = False) -> int | None:
    """The interval of `result` that stands for an old one: in the same place, or made by the same cell,
    or, if asked, merely the `nearest` of its region."""
    among = result.indices(old.degree)
    kin = _same_creator(old, result, among)
    unmoved = among[(result.spans[among] == old.result.spans[old.index]).all(axis=(1, 2))]
    same_steps = [s.count for s in result.steps] == [s.count for s in old.result.steps]
    for found in (np.intersect1d(kin, unmoved), unmoved if same_steps else kin, kin, unmoved):
        if len(found):
            return int(found[0])
    among = among[result.regions[among] == old.result.regions[old.index]]
    if not nearest or not len(among):
        return None
    return int(among[abs(result.spans[among] - old.result.spans[old.index]).sum(axis=(1, 2)).argmin()])


def marks(before: Result, after: Result, degree: int) -> list[Mark]:
    """How the diagram of one degree changed. Diagrams on different steps are not compared."""
    if [s.count for s in before.steps] != [s.count for s in after.steps]:
        return []
    indices = before.indices(degree), after.indices(degree)
    keys = [
        diagram_points(r.regions[own], r.spans[own], r.steps).astype(np.int64) @ (1 << 32, 1)
        for r, own in zip((before, after), indices, strict=True)
    ]
    distinct, where = np.unique(np.concatenate(keys), return_inverse=True)
    where_old, where_new = where[: len(keys[0])], where[len(keys[0]) :]
    surplus = np.bincount(where_new, minlength=len(distinct)) - np.bincount(where_old, minlength=len(distinct))
    if abs(surplus).sum() > _MOST_MARKS:
        return []
    found = []
    for index, key in zip(indices[0], where_old, strict=True):
        if surplus[key] < 0:
            for kin in _same_creator(before[index], after, indices[1][surplus[where_new] > 0])[:1]:
                surplus[key] += 1
                surplus[where_new[np.searchsorted(indices[1], kin)]] -= 1
                found.append(Mark(before[index].point, after[kin].point))
    for key in np.flatnonzero(surplus):
        point = divmod(int(distinct[key]), 1 << 32)
        found.append(Mark(point, None) if surplus[key] < 0 else Mark(None, point))
    return found
