"""A bottleneck distance between two bipath diagrams. The definition is this project's own.

An interval has two free ends: birth and death for U and D, the two deaths for L, the two births for R.
A birth is measured at the first step alive and a death at the step after the last, by the step's value
(1̂ at +∞) or, on a path without values, by its number. Intervals match only within a region, at the larger
difference of their ends (∞ − ∞ is 0). U and D may stay unmatched, at half their length; L, R and B may not.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.errors import InputError, counted, whole_number
from engine.base.limits import MAX_MATCHED_INTERVALS
from engine.interval import Interval
from engine.poset import REGIONS, B, D, L, R, U
from engine.result import Result, require_result


class Match(NamedTuple):
    """Two matched intervals, or one and None where it stays unmatched."""

    first: Interval | None
    second: Interval | None
    cost: float


@dataclass(frozen=True, repr=False)
class Bottleneck:
    """The `distance` is the largest cost in the `matching`. If it is infinite, `reason` says why."""

    distance: float
    matching: tuple[Match, ...]
    reason: str = ""

    def __repr__(self) -> str:
        return f"<Bottleneck: distance {self.distance:g}{'. ' * bool(self.reason)}{self.reason}>"

    def to_dict(self) -> dict[str, Any]:
        """The JSON form, in which infinity is the string "inf"."""

        def number(value: float) -> float | str:
            return value if np.isfinite(value) else "inf"

        matching = [
            {"first": a and a.to_dict(False), "second": b and b.to_dict(False), "cost": number(cost)}
            for a, b, cost in self.matching
        ]
        return {"distance": number(self.distance), "reason": self.reason, "matching": matching}


def free_ends(result: Result, indices: Array) -> Array:
    """The two measured ends of each of these intervals; zeros for B, which has none."""
    regions, ends = result.regions[indices], np.zeros((len(indices), 2))
    for side, (steps, inner) in enumerate(zip(result.steps, (U, D), strict=True)):
        measures, (first, last) = np.append(steps.measures(), np.nan), result.spans[indices, side].T
        birth, death = measures[first], measures[last + 1]
        ends[:, side] = np.select([regions == L, regions == R], [death, birth], ends[:, side])
        ends[regions == inner] = np.stack([birth, death], axis=1)[regions == inner]
    return ends


def bottleneck(result: Result, other: Result, degree: int | None = None) -> Bottleneck:
    """The distance between two diagrams in one degree, or the largest over all degrees."""
    require_result(result, other)
    if degree is None:
        degrees = [q for q in np.union1d(result.degrees, other.degrees).tolist() if q >= 0] or [0]
    else:
        degrees = [whole_number(degree, "The degree")]
    matching: list[Match] = []
    reasons = []
    for q in degrees:
        for region, name in enumerate(REGIONS):
            a, b = (own[r.regions[own] == region] for r in (result, other) for own in [r.indices(q)])
            progress.report(f"Matching region {name}")
            pairs = _match(free_ends(result, a), free_ends(other, b), region)
            matching += [
                Match(None if i < 0 else result[a[i]], None if j < 0 else other[b[j]], cost) for i, j, cost in pairs
            ]
            where = f"Region {name}" + (f" in degree {q}" if degree is None and len(degrees) > 1 else "")
            if region in (B, L, R) and len(a) != len(b):
                counts = f"{counted(len(a), 'interval')} in the first diagram and {len(b):,} in the second"
                reasons.append(f"{where} has {counts}, and its intervals cannot stay unmatched.")
            elif any(np.isinf(cost) for *_, cost in pairs):
                reasons.append(f"{where} has an interval with an end at 1̂ (+∞) that has no such partner.")
    return Bottleneck(max((match.cost for match in matching), default=0.0), tuple(matching), " ".join(reasons))


def _match(a: Array, b: Array, region: int) -> list[tuple[int, int, float]]:
    if max(len(a), len(b)) > MAX_MATCHED_INTERVALS:
        raise InputError(
            f"Region {REGIONS[region]} has {max(len(a), len(b)):,} intervals, and the distance takes at most "
            f"{MAX_MATCHED_INTERVALS:,} a region. Compare smaller or smoother data."
        )
    alone_a, alone_b = ((e[:, 1] - e[:, 0]) / 2 if region in (U, D) else np.full(len(e), np.inf) for e in (a, b))
    with np.errstate(invalid="ignore"):  # ∞ − ∞, which fmax passes over
        costs = np.fmax(np.fmax(abs(a[:, :1] - b[:, 0]), abs(a[:, 1:] - b[:, 1])), 0)
    rows, columns = _assignment(costs, alone_a, alone_b) if costs.size else (np.empty(0, int), np.empty(0, int))
    pairs = list(zip(rows.tolist(), columns.tolist(), costs[rows, columns].tolist(), strict=True))
    pairs += [(i, -1, float(alone_a[i])) for i in np.setdiff1d(np.arange(len(a)), rows).tolist()]
    return pairs + [(-1, j, float(alone_b[j])) for j in np.setdiff1d(np.arange(len(b)), columns).tolist()]


def _covers(edges: Array) -> bool:
    """Whether some matching covers every row. As a flow it is much the fastest of SciPy's routines here."""
    from scipy.sparse import csgraph, csr_array

    height, width = edges.shape
    if not edges.any(axis=1).all() or not height:
        return not height
    source, sink = height + width, height + width + 1
    heads = np.concatenate([np.nonzero(edges)[1] + height, np.full(width, sink), np.arange(height)])
    start = np.cumsum(np.concatenate([[0], edges.sum(axis=1), np.ones(width, int), [height, 0]]))
    network = csr_array(
        (np.ones(len(heads), np.int32), heads.astype(np.int32), start.astype(np.int32)), shape=(sink + 1,) * 2
    )
    return bool(csgraph.maximum_flow(network, source, sink).flow_value == height)


def _assignment(costs: Array, alone_a: Array, alone_b: Array) -> tuple[Array, Array]:
    """Among the matchings whose largest cost is least, one whose pairs are close."""
    from scipy.optimize import linear_sum_assignment

    def feasible(limit: float) -> bool:
        # Covering each side's long intervals separately is enough (Mendelsohn and Dulmage).
        progress.check_cancelled()
        return _covers(costs[alone_a > limit] <= limit) and _covers(costs.T[alone_b > limit] <= limit)

    floor = max(np.minimum(costs.min(axis=1), alone_a).max(), np.minimum(costs.min(axis=0), alone_b).max())
    limits = np.concatenate([costs.ravel(), alone_a, alone_b])
    limits = np.unique(limits[np.isfinite(limits) & (limits >= floor)])
    # The answer is usually near the floor, where the graphs are sparse, so gallop before bisecting.
    low, high = 0, 0
    while high < len(limits) and not feasible(limits[high]):
        low, high = high + 1, min(4 * high + 256, len(limits))
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if feasible(limits[middle]) else (middle + 1, high)
    limit = limits[low] if low < len(limits) else np.where(np.isfinite(costs), costs, 0).max()

    scale = limit or 1.0
    # Leaving out an interval that must be matched costs more than all permitted costs together.
    penalty_a, penalty_b = (np.where(x > limit, 2.0 * sum(costs.shape), x / scale) for x in (alone_a, alone_b))
    gains = np.where(costs <= limit, np.minimum(costs / scale - penalty_a[:, None] - penalty_b - 1e-9, 0), 0)
    rows, columns = linear_sum_assignment(gains)
    paired = gains[rows, columns] < 0
    return rows[paired], columns[paired]
