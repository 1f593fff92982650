"""Functions on points that are estimated from their distances."""

import math
import re

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.errors import InputError, counted, quote
from engine.base.limits import MAX_ALL_PAIRS_POINTS
from engine.bifiltration import Axis
from engine.builders.metrics import Metric, largest_finite


def estimate(metric: Metric, name: str) -> tuple[Array, Axis]:
    """A function on the points by its name. The three with a parameter in brackets are RIVET's."""
    count = metric.count
    if name.lower() in ("density", "codensity"):
        k = min(count - 1, 30, math.isqrt(count))
        values = metric.neighbour_distance(k)
        if lonely := int(np.isinf(values).sum()):
            progress.note(
                f"{counted(lonely, 'point has', 'points have')} fewer than {k} neighbours, and will enter last."
            )
            values[np.isinf(values)] = 2 * largest_finite(values) or 1
        return values, Axis(f"distance to neighbour {k}")
    match = re.fullmatch(
        r"(balldensity|gaussian|eccentricity)(?:\[\s*(\d*\.?\d*(?:e[-+]?\d{1,2})?)\s*\])?", name.lower()
    )
    if not match or (match[2] and not match[2].partition("e")[0].strip("0.")):
        raise InputError(
            f"There is no function {quote(name)}. Name a column of numbers, or use density, balldensity[r], "
            "gaussian[σ] or eccentricity[p] with a positive number or nothing in the brackets."
        )
    if count > MAX_ALL_PAIRS_POINTS:
        raise InputError(f"{match[1]} takes at most {MAX_ALL_PAIRS_POINTS:,} points. Use the function density.")
    distances = metric.rows(np.arange(count))
    if match[1] == "eccentricity":
        if np.isinf(distances).any():
            raise InputError("eccentricity needs all the distances, and some are missing. Use another function.")
        power, longest = float(match[2] or 1), distances.max() or 1.0
        return longest * ((distances / longest) ** power).mean(axis=1) ** (1 / power), Axis("eccentricity", True)
    positive = distances[(distances > 0) & (distances < np.inf)]
    radius = float(match[2] or (np.quantile(positive, 0.2, method="lower") if len(positive) else 1))
    near = distances <= radius if match[1] == "balldensity" else np.exp(-((distances / radius) ** 2) / 2)
    return near.sum(axis=1) / near.sum(), Axis("density", True)
