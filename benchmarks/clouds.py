"""Rips bipaths over all pairs of points, beside Ripser; and finding where to cut."""

import warnings
from functools import partial

import numpy as np
from scipy.spatial.distance import cdist

import engine
from benchmarks.timing import heading, megabytes, memory, row, seconds, times
from engine.base.arrays import Array
from engine.poset import Point

_STEPS = 10


def cloud(shape: str, count: int) -> Array:
    random = np.random.default_rng(0)
    u, v = random.uniform(0, 2 * np.pi, (2, count))
    if shape == "torus":
        return np.stack([(2 + np.cos(v)) * np.cos(u), (2 + np.cos(v)) * np.sin(u), np.sin(v)], axis=1)
    if shape == "ring":
        points = np.stack([np.cos(u), np.sin(u)], axis=1) * random.normal(1, 0.07, (count, 1))
        points[: count // 6] = random.uniform(-1.4, 1.4, (count // 6, 2))
        return points
    return random.normal(size=(count, 16))


def _axes(points: Array) -> tuple[Array, Array, Array, Array]:
    """The distances, the 20th neighbour's as the function, and the grades along x and y. All pairs enter."""
    distances = cdist(points, points)
    function = np.partition(distances, 20)[:, 20]
    xs = np.linspace(np.quantile(function, 0.7), function.max(), _STEPS + 1)
    return distances, function, xs, np.linspace(0, 1.001 * distances.max(), _STEPS + 1)


def ours(points: Array) -> engine.Result:
    _, function, xs, ys = _axes(points)
    b = engine.from_points(points, function, construction="function-rips", max_scale=ys[-1])
    with warnings.catch_warnings(action="ignore"):  # that it is thinned
        return engine.decompose(b.cut((xs[0], 0), (xs[-1], ys[-1]), _STEPS))


def by_ripser(points: Array) -> None:
    """On the same steps. Each vertex's step is on the diagonal."""
    from ripser import ripser

    distances, function, xs, ys = _axes(points)
    x, y = np.searchsorted(xs, np.maximum.outer(function, function)), np.searchsorted(ys, distances)
    for steps in (np.where(x > 0, _STEPS + x, y), np.where(y > 0, _STEPS + y, x)):
        ripser(steps.astype(np.float32), distance_matrix=True, maxdim=1)


def all_pairs() -> None:
    heading("All pairs, degree 1", "Cells kept", "Ours", "Ripser, twice", "Ours ÷ Ripser", "Peak memory")
    ours(tiny := cloud("ring", 400))
    for shape, count in (("ring", 1000), ("torus", 1000), ("torus", 3000), ("normal cloud in 16 dimensions", 1000)):
        points, results = cloud(shape, count), list[engine.Result]()
        name, peer = f"{count:,} points of a {shape}", times(partial(by_ripser, points))
        try:
            mine = times(lambda points=points, results=results: results.append(ours(points)))  # type: ignore[misc]
        except engine.InputError:
            row(name, "", "refused", peer, "", "")
            continue
        peak = memory(partial(ours, tiny), partial(ours, points))
        row(name, f"{len(results[0].source):,}", mine, peer, f"{mine.cpu / peer.cpu:.2f}", megabytes(peak))  # type: ignore[arg-type]


def first_shading(b: engine.Bifiltration, window: tuple[Point, Point]) -> None:
    (b.sketch(window, 1, 2) or b.shading(window, 1, 2)).refine(0.12)


def surveying() -> None:
    heading("Rips by density", "`suggest`", "First shading", "Whole shading", "It finds")
    engine.from_points(cloud("ring", 400), "density", construction="function-rips").suggest()
    for shape, count in (("ring", 1000), ("torus", 1000), ("normal cloud in 16 dimensions", 1000), ("ring", 10_000)):
        b, found = engine.from_points(cloud(shape, count), "density", construction="function-rips"), []
        wait = times(lambda b=b, found=found: found.append(b.suggestion(1)))  # type: ignore[misc]
        first = seconds(partial(first_shading, b, found[0].window))
        rest = seconds(partial((shading := b.shading(found[0].window, 1, 2)).refine, 20))
        whole = f"{first + rest:.1f} s" if shading.is_complete else "over 20 s"
        row(
            f"{count:,} points of a {shape}",
            wait,
            f"{first:.2f} s",
            whole,
            found[0].sentence.split(",")[0].split(".")[0],
        )


def run() -> None:
    surveying()
    all_pairs()
