"""A diagram as a vector: for each degree, a smoothed image of each of L, R, U and D, and the count of B."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Array
from engine.base.errors import InputError
from engine.poset import B, D, L, R, Steps, U
from engine.result import FiltrationResult, Result, require_result

_PATHS_OF = {L: (0, 1), R: (0, 1), U: (0, 0), D: (1, 1)}  # on which each region's two free ends are measured


def measures(steps: Steps) -> Array:
    """Each step's value, or else its number, with the ends at ∓∞."""
    return np.array([-np.inf, *(steps.values or range(1, steps.end)), np.inf, np.inf])


@dataclass(frozen=True)
class Images:
    """Each side of an image has `resolution` bins across its path's range, and one more for an end at 1̂."""

    degrees: tuple[int, ...]
    ranges: tuple[tuple[float, float], ...]
    resolution: int
    smoothing: float

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.degrees), 4 * (self.resolution + 1) ** 2 + 1

    def _bins(self, side: int, values: Array) -> Array:
        """For each value, its share in each bin."""
        (low, high), finite = self.ranges[side], np.isfinite(values)
        places = np.clip((np.where(finite, values, low) - low) / (high - low), 0, 1) * (self.resolution - 1)
        exponents = -0.5 * ((places[:, None] - np.arange(self.resolution)) / self.smoothing) ** 2
        shares = np.exp(exponents - exponents.max(axis=1, keepdims=True))
        return np.column_stack([finite[:, None] * shares / shares.sum(axis=1, keepdims=True), ~finite])

    def factors(self, steps: Sequence[Steps], region: int, spans: Array) -> tuple[Array, Array]:
        """Each interval adds the outer product of its two rows to its region's image. One of U or D counts by its
        length, since it can vanish."""
        sides, at = _PATHS_OF[region], {L: (1, 1), R: (0, 0)}.get(region, (0, 1))
        first, second = (measures(steps[side])[spans[:, side, end] + end] for side, end in zip(sides, at, strict=True))
        weights = (
            np.minimum(1, (second - first) / np.ptp(self.ranges[sides[0]])) if region in (U, D) else np.ones(len(spans))
        )
        return weights[:, None] * self._bins(sides[0], first), self._bins(sides[1], second)

    def vector(self, result: Result) -> Array:
        parts = []
        for degree in self.degrees:
            _check_degree(result, degree)
            indices = result.indices(degree)
            regions, spans = result.regions[indices], result.spans[indices]
            for region in _PATHS_OF:
                rows, columns = self.factors(result.steps, region, spans[regions == region])
                parts.append((rows.T @ columns).ravel())
            parts.append(np.array([np.count_nonzero(regions == B)]))
        return np.concatenate(parts)

    def names(self) -> list[str]:
        bins = [*range(self.resolution), "end"]
        own = [*(f"{region}_{i}_{j}" for region in "LRUD" for i in bins for j in bins), "B"]
        return [f"degree{degree}_{name}" for degree in self.degrees for name in own]


def _check_degree(result: Result, degree: int) -> None:
    if isinstance(result, FiltrationResult) and degree > result.top_degree:
        f = result.source
        if degree <= f.top_degree or (f.max_degree is not None and degree > f.max_degree):
            raise InputError(f"Degree {degree} was not computed for this input. Raise its max_degree.")


@dataclass(frozen=True, eq=False, repr=False)
class DiagramWeights:
    """A vector laid over the diagram. The weight of an interval is what it adds to the dot product with that vector."""

    images: Images
    vector: Array

    def __repr__(self) -> str:
        return f"<DiagramWeights in degree {', '.join(map(str, self.images.degrees))}>"

    def _at(self, steps: Sequence[Steps], degree: int, regions: Array, spans: Array) -> Array:
        weights, side = np.zeros(len(regions)), self.images.resolution + 1
        if degree in self.images.degrees:
            own = self.vector.reshape(self.images.shape)[self.images.degrees.index(degree)]
            weights[regions == B] = own[-1]
            for region, image in zip(_PATHS_OF, own[:-1].reshape(4, side, side), strict=True):
                rows, columns = self.images.factors(steps, region, spans[regions == region])
                weights[regions == region] = ((rows @ image) * columns).sum(axis=1)
        return weights

    def of(self, result: Result) -> Array:
        """The weight of each interval of a result, in their order."""
        require_result(result)
        weights = np.zeros(len(result))
        for degree in self.images.degrees:
            own = result.indices(degree)
            weights[own] += self._at(result.steps, degree, result.regions[own], result.spans[own])
        return weights

    def grid(self, steps: Sequence[Steps], degree: int, most: int = 120) -> tuple[Array, Array]:
        """Coordinates of the diagram's axes, and `weights[row of y, column of x]`, NaN where no interval can lie."""
        end, total = steps[0].end, steps[0].end + steps[1].end
        rims = np.clip([0, 1, end - 1, end, end + 1, total - 1, total], 0, total)
        coordinates = np.union1d(np.linspace(0, total, min(most, total + 1)).round().astype(int), rims)
        x, y = (own.ravel() for own in np.meshgrid(coordinates, coordinates))
        inner = (x > 0) & (x <= y) & (y < total)
        kinds = [
            (x == 0) & (y == total),
            (x > end) & (y < end),
            inner & (x <= end) & (y >= end),
            inner & (y < end),
            inner,
        ]
        regions, left = np.select(kinds, [B, L, R, U, D], -1), (x > end) & (y < end)
        spans = np.stack([np.where(left, 0, x), y, total - y, total - x], axis=1).reshape(-1, 2, 2)
        weights = np.where(regions < 0, np.nan, self._at(steps, degree, regions, spans))
        return coordinates, weights.reshape(len(coordinates), -1)


def checked_weights(given: object) -> DiagramWeights | None:
    if given is not None and not isinstance(given, DiagramWeights):
        raise InputError("A vector needs its vectorizer to be drawn. Pass vectorizer.on_diagram(vector).")
    return given
