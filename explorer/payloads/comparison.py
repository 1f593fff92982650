"""The matching between a pinned baseline and the current diagram."""

import numpy as np

import engine
from engine import Result
from engine.algorithms.distance import free_ends
from engine.poset import number_text
from explorer.payloads import records


def _comparable(baseline: Result, current: Result) -> Result:
    """Noise gives the steps values, which puts 1̂ at +∞. A baseline without values is measured likewise."""
    f = baseline.source
    if isinstance(f, engine.BipathFiltration) and any(
        old.values is None and new.values is not None for old, new in zip(f.steps, current.steps, strict=True)
    ):
        return engine.decompose(engine.perturbed(f, 0), baseline.field)
    return baseline


def comparison(baseline: Result, current: Result, degree: int) -> records.Comparison:
    baseline = _comparable(baseline, current)
    found = engine.bottleneck(baseline, current, degree)
    indices = np.array([[-1 if i is None else i.index for i in match[:2]] for match in found.matching], int).reshape(
        -1, 2
    )
    ends, regions = np.full((len(indices), 2, 2), np.nan), np.zeros(len(indices), int)
    for which, result in enumerate((baseline, current)):
        own = indices[:, which] >= 0
        ends[own, which], regions[own] = (
            free_ends(result, indices[own, which]),
            result.regions[indices[own, which]],
        )
    costs = np.array([match.cost for match in found.matching])
    worst = int(costs.argmax()) if found.distance else -1
    return records.Comparison(number_text(found.distance), found.reason, regions, ends, indices[:, 1], worst)
