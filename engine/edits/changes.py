"""What differs between two filtrations."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from engine.base.arrays import Array
from engine.cells import Simplex, Vertex
from engine.edits.parts import Parts


@dataclass(frozen=True)
class Changes:
    """The simplices that differ between two filtrations. One can be both `earlier` and `later`."""

    added: tuple[Simplex, ...]
    removed: tuple[Simplex, ...]
    earlier: tuple[Simplex, ...]
    later: tuple[Simplex, ...]


def changes(before: Parts, after: Parts) -> Changes:
    """What an edit did, including all that it had to mend."""
    ids = {name: at for at, name in enumerate(dict.fromkeys(before.complex.names + after.complex.names))}
    found: list[list[Simplex]] = [[], [], [], []]
    for dim in range(max(before.complex.dimension, after.complex.dimension) + 1):
        (old_keys, old_steps), (new_keys, new_steps) = (_keyed(f, dim, ids) for f in (before, after))
        _, old, new = np.intersect1d(old_keys, new_keys, assume_unique=True, return_indices=True)
        shift = new_steps[new] - old_steps[old]
        groups = (
            (after, np.delete(np.arange(len(new_keys)), new)),
            (before, np.delete(np.arange(len(old_keys)), old)),
            (after, np.sort(new[(shift < 0).any(axis=1)])),
            (after, np.sort(new[(shift > 0).any(axis=1)])),
        )
        for simplices, (f, cells) in zip(found, groups, strict=True):
            simplices += [f.complex.vertices(dim, cell) for cell in cells]
    return Changes(*map(tuple, found))


def _keyed(f: Parts, dim: int, ids: Mapping[Vertex, int]) -> tuple[Array, Array]:
    """The simplices of one dimension as byte strings that two filtrations agree on, and their steps."""
    if dim > f.complex.dimension:
        return np.empty(0, f"V{4 * (dim + 1)}"), np.empty((0, 2), int)
    rows = np.sort(np.array([ids[name] for name in f.complex.names], np.int32)[f.complex.cells[dim]], axis=1)
    return rows.view(f"V{4 * (dim + 1)}").ravel(), np.stack([own[dim] for own in f.entries], axis=1)
