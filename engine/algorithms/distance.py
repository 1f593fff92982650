"""The bottleneck distance between two bipath diagrams. Where steps have real values it is Tada's (arXiv:2503.01614).
Measuring by step numbers, with a finite 1̂, is this project's own.

An interval has two free ends: birth and death for U and D, the two deaths for L, the two births for R.
A birth is measured at the first step alive and a death at the step after the last, by the step's value
(1̂ at +∞) or, on a path without values, by its number. Intervals match only within a region, at the larger
difference of their ends (∞ − ∞ is 0). U and D may stay unmatched, at half their length; L, R and B may not.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from engine.algorithms.matching import match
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
            firsts, seconds = (
                [*(Interval(r, at) for at in own.tolist()), None] for r, own in ((result, a), (other, b))
            )
            matching += [Match(firsts[i], seconds[j], cost) for i, j, cost in progress.watched(pairs)]
            where = f"Region {name}" + (f" in degree {q}" if degree is None and len(degrees) > 1 else "")
            if region in (B, L, R) and len(a) != len(b):
                counts = f"{counted(len(a), 'interval')} in the first diagram and {len(b):,} in the second"
                reasons.append(f"{where} has {counts}, and its intervals cannot stay unmatched.")
            elif any(cost == np.inf for *_, cost in pairs):
                reasons.append(f"{where} has an interval with an end at 1̂ (+∞) that has no such partner.")
    return Bottleneck(max((own.cost for own in matching), default=0.0), tuple(matching), " ".join(reasons))


def _match(a: Array, b: Array, region: int) -> list[tuple[int, int, float]]:
    if max(len(a), len(b)) > MAX_MATCHED_INTERVALS:
        raise InputError(
            f"Region {REGIONS[region]} has {max(len(a), len(b)):,} intervals, and the distance takes at most "
            f"{MAX_MATCHED_INTERVALS:,} a region. Compare smaller or smoother data."
        )
    alone_a, alone_b = ((e[:, 1] - e[:, 0]) / 2 if region in (U, D) else np.full(len(e), np.inf) for e in (a, b))
    rows, columns = [np.empty(0, int)], [np.empty(0, int)]
    for kind in range(4):  # an infinite end matches only another
        i, j = (np.flatnonzero(np.isinf(ends) @ (1, 2) == kind) for ends in (a, b))
        if len(i) and len(j):
            own_a, own_b = (np.where(np.isinf(ends), 0, ends) for ends in (a[i], b[j]))
            # Where none may stay unmatched and yet some must, the smaller side is matched as well as it can be.
            spare_a, spare_b = (np.isinf(alone_a[i[0]]) and len(one) > len(other) for one, other in ((i, j), (j, i)))
            found = match(own_a, own_b, np.where(spare_a, 0, alone_a[i]), np.where(spare_b, 0, alone_b[j]))
            rows.append(i[found[0]])
            columns.append(j[found[1]])
    i, j = np.concatenate(rows), np.concatenate(columns)
    i, j = np.sort(i), j[np.argsort(i)]
    with np.errstate(invalid="ignore"):  # ∞ − ∞, which fmax passes over
        costs = np.fmax.reduce(abs(a[i] - b[j]), axis=1, initial=0)
    pairs = list(zip(i.tolist(), j.tolist(), costs.tolist(), strict=True))
    pairs += [(k, -1, float(alone_a[k])) for k in np.setdiff1d(np.arange(len(a)), i).tolist()]
    return pairs + [(-1, k, float(alone_b[k])) for k in np.setdiff1d(np.arange(len(b)), j).tolist()]
