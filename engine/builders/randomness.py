"""Seeded random filtrations, and seeded noise on a given one."""

from dataclasses import replace
from itertools import combinations

import numpy as np

from engine.base.errors import InputError, of_kind, real_number, whole_number
from engine.builders.functions import with_values
from engine.cells import CellComplex
from engine.filtration import BipathFiltration
from engine.poset import Steps


def random_filtration(
    vertices: int = 10, *, upper_steps: int = 4, lower_steps: int = 4, seed: int = 0
) -> BipathFiltration:
    """Part of a triangulation of random points in the plane, whose cells enter at random steps."""
    from scipy.spatial import Delaunay

    count = whole_number(vertices, "The number of vertices", 3, 100_000)
    steps = (Steps("upper", upper_steps), Steps("lower", lower_steps))
    random = np.random.default_rng(whole_number(seed, "The seed"))
    # A jittered sunflower keeps the points apart, so that the drawing is easy to read.
    radii, angles = np.sqrt(np.arange(count) + 0.5), np.arange(count) * np.pi * (3 - np.sqrt(5))
    points = radii[:, None] * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    points = (points + random.uniform(-0.25, 0.25, points.shape)).round(3)
    triangles = np.sort(Delaunay(points).simplices, axis=1)
    edges = np.unique(np.concatenate([triangles[:, pair] for pair in combinations(range(3), 2)]), axis=0)
    names = [chr(ord("a") + v) if count <= 26 else v for v in range(count)]
    complex_ = CellComplex.simplicial(names, [edges, triangles[random.random(len(triangles)) < 0.6]], points)
    early = [random.random(n) < share for n, share in zip(complex_.counts, (0.9, 0.5, 0.1), strict=False)]
    entries = tuple(
        tuple(complex_.pushed_up([np.where(mask, 0, random.integers(1, s.end + 1, len(mask))) for mask in early]))
        for s in steps
    )
    return BipathFiltration(complex_, entries, steps, f"Random filtration, seed {seed}")


def perturbed(f: BipathFiltration, amount: float, *, seed: int = 0) -> BipathFiltration:
    """Move every finite value by at most `amount`. Cells at 0̂ and at 1̂ stay there.

    A path without values takes its steps' numbers as values, so compare with `perturbed(f, 0)`.
    """
    of_kind(f, BipathFiltration, "a filtration")
    if real_number(amount, "The amount of noise", 0) == np.inf:
        raise InputError(f"The amount of noise must be finite, not {amount}.")
    random = np.random.default_rng(whole_number(seed, "The seed"))
    values = []
    for steps, entries in zip(f.steps, f.entries, strict=True):
        measures = steps.measures()
        measures[[0, -1]] = -np.inf, np.inf
        own = entries[:1] if f.complex.cubical else entries  # an image's cells follow its pixels
        values.append(f.complex.pushed_up([measures[e] + amount * random.uniform(-1, 1, len(e)) for e in own]))
    moved = with_values(f.complex, values)
    return replace(moved, title=f.title, description=f.description, max_degree=f.max_degree)
