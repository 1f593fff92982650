"""Seeded random filtrations, and seeded noise on a given one."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import combinations
from string import ascii_lowercase

import numpy as np

from engine.base.arrays import Array
from engine.base.errors import InputError, of_kind, real_number, whole_number
from engine.base.libraries import has_library
from engine.base.limits import MAX_CELLS
from engine.builders.delaunay import triangulate
from engine.builders.functions import with_values
from engine.cells import CellComplex, Vertex
from engine.filtration import BipathFiltration
from engine.poset import Steps

_GOLDEN_ANGLE_IN_HALF_TURNS = 3 - np.sqrt(5)
_SHARE_OF_TRIANGLES = 0.6
_SHARES_AT_THE_START = (0.9, 0.5, 0.1)  # of the vertices, edges and triangles: those that may be in 0̂


def random_filtration(
    vertices: int = 10, *, upper_steps: int = 4, lower_steps: int = 4, seed: int = 0
) -> BipathFiltration:
    """Make a random filtration: part of a triangulation in the plane, whose cells enter at random steps.

    Parameters
    ----------
    vertices : int
        The number of vertices. Up to 26 are named by letters, and more by numbers.
    upper_steps, lower_steps : int
        The number of steps between 0̂ and 1̂ on each path.
    seed : int
        The same seed gives the same filtration.

    Returns
    -------
    BipathFiltration
        Its vertices have positions, so that it can be drawn.

    Examples
    --------
    >>> random_filtration(6, seed=1) == random_filtration(6, seed=1)
    True
    """
    count = whole_number(vertices, "The number of vertices", 3, 100_000)
    paths = (Steps("upper", upper_steps), Steps("lower", lower_steps))
    random = np.random.default_rng(whole_number(seed, "The seed"))
    complex_ = _random_complex(count, random)
    is_early = [random.random(size) < share for size, share in zip(complex_.counts, _SHARES_AT_THE_START, strict=False)]
    entries = []
    for steps in paths:
        drawn = [np.where(mask, 0, random.integers(1, steps.end + 1, len(mask))) for mask in is_early]
        entries.append(tuple(complex_.pushed_up(drawn)))
    return BipathFiltration(complex_, tuple(entries), paths, f"Random filtration, seed {seed}")


def _random_complex(count: int, random: np.random.Generator) -> CellComplex:
    """All the edges and some of the triangles of a Delaunay triangulation."""
    # A jittered sunflower keeps the points apart, so that the drawing is easy to read.
    radii = np.sqrt(np.arange(count) + 0.5)
    angles = np.arange(count) * np.pi * _GOLDEN_ANGLE_IN_HALF_TURNS
    points = radii[:, None] * np.stack([np.cos(angles), np.sin(angles)], axis=1)
    points = (points + random.uniform(-0.25, 0.25, points.shape)).round(3)
    triangles = np.sort(_triangles(points), axis=1)
    edges = np.unique(np.concatenate([triangles[:, pair] for pair in combinations(range(3), 2)]), axis=0)
    triangles = triangles[random.random(len(triangles)) < _SHARE_OF_TRIANGLES]
    names: Sequence[Vertex] = list(ascii_lowercase[:count]) if count <= len(ascii_lowercase) else list(range(count))
    return CellComplex.simplicial(names, [edges, triangles], points)


def _triangles(points: Array) -> Array:
    """The Delaunay triangles. Their order decides which ones a seed keeps, so it is Qhull's wherever Qhull is there."""
    if has_library("scipy"):
        from scipy.spatial import Delaunay

        return Delaunay(points).simplices
    order = np.lexsort(points.T[::-1])
    return order[triangulate(points[order], order, MAX_CELLS)]


def perturbed(f: BipathFiltration, amount: float, *, seed: int = 0) -> BipathFiltration:
    """Add noise to the values at which the cells of a filtration enter. Cells at 0̂ and at 1̂ stay there.

    Parameters
    ----------
    f : BipathFiltration
        A path without values takes the numbers of its steps as values, so compare the result with `perturbed(f, 0)`.
    amount : float
        No value moves by more than this.
    seed : int
        The same seed gives the same noise.

    Returns
    -------
    BipathFiltration
        It has a step for each distinct value.

    Examples
    --------
    >>> import engine
    >>> base = engine.perturbed(engine.random_filtration(), 0)
    >>> noisy = engine.perturbed(base, 0.3, seed=1)
    >>> engine.bottleneck(engine.decompose(base), engine.decompose(noisy), degree=1).distance <= 0.3
    True
    """
    of_kind(f, BipathFiltration, "a filtration")
    if real_number(amount, "The amount of noise", 0) == np.inf:
        raise InputError(f"The amount of noise must be finite, not {amount}.")
    random = np.random.default_rng(whole_number(seed, "The seed"))
    values = []
    for steps, entries in zip(f.steps, f.entries, strict=True):
        measures = steps.measures()
        measures[[0, -1]] = -np.inf, np.inf
        moving = entries[:1] if f.complex.cubical else entries  # an image's cells follow its pixels
        noisy = [measures[entry_steps] + amount * random.uniform(-1, 1, len(entry_steps)) for entry_steps in moving]
        values.append(f.complex.pushed_up(noisy))
    moved = with_values(f.complex, values)
    return replace(moved, title=f.title, description=f.description, max_degree=f.max_degree)
