"""To and from the data of other libraries: GUDHI's SimplexTree, and the Julia package Bipathposets."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from engine.base.errors import InputError, of_kind, quote, real_number, whole_number
from engine.base.limits import MAX_STEPS
from engine.builders.functions import with_values
from engine.cells import Simplex, simplex_text
from engine.edits.assembly import Row, at_place, checked_simplex, complex_from_simplices, from_rows
from engine.filtration import BipathFiltration
from engine.poset import PATHS, Steps


def from_simplex_trees(upper: Any, lower: Any, *, start: float = -np.inf) -> BipathFiltration:
    """Two GUDHI SimplexTrees as the two paths, each distinct value a step.

    0̂ holds the simplices whose value is at most `start` in both. One that a tree lacks enters it at 1̂.
    """
    for tree in (own for own in (upper, lower) if not hasattr(own, "get_simplices")):
        raise InputError(f"This needs two of GUDHI's SimplexTrees, not {quote(tree)}.")
    start = real_number(start, "The start")
    trees = [{checked_simplex(s): value for s, value in tree.get_simplices()} for tree in (upper, lower)]
    simplices = list(trees[0].keys() | trees[1].keys())
    complex_, origins = complex_from_simplices(simplices, ["The simplex trees"] * len(simplices))
    values = np.array([[tree.get(simplex, np.inf) for simplex in simplices] for tree in trees], float)
    for at in np.flatnonzero(np.isnan(values).any(axis=0))[:1]:
        raise InputError(f"{simplex_text(simplices[at])} has the value NaN. Give it a number.")
    values[:, (values <= start).all(axis=0)] = -np.inf
    return with_values(complex_, [[own[cells] for cells in origins] for own in values])


def to_simplex_trees(f: BipathFiltration) -> tuple[Any, Any]:
    """The two paths as GUDHI SimplexTrees, with 0̂ at −∞, 1̂ at +∞, and each other step at its value or
    its number. Vertices keep their names if GUDHI can hold them all, and are numbered in order if not."""
    import gudhi

    if of_kind(f, BipathFiltration, "a filtration").complex.cubical:
        raise InputError("An image is a cubical complex, which a SimplexTree cannot hold.")
    names = f.complex.names
    ids = np.array(names if all(isinstance(v, int) and 0 <= v < 2**31 for v in names) else range(len(names)), int)
    trees = gudhi.SimplexTree(), gudhi.SimplexTree()
    for tree, steps, entries in zip(trees, f.steps, f.entries, strict=True):
        measures = steps.measures()
        measures[[0, -1]] = -np.inf, np.inf
        for rows, own in zip(f.complex.cells, entries, strict=True):
            tree.insert_batch(ids[rows].T, measures[own])
    return trees


def from_bipathposets(upper: Sequence[Any], lower: Sequence[Any]) -> BipathFiltration:
    """The two lists `[[[simplex, step], …], length]` of Bipathposets, where step 1 is 0̂ and `length` is 1̂.

    >>> from_bipathposets([[[[1], 1], [[2], 1], [[1, 2], 2]], 5], [[[[1], 1], [[2], 1], [[1, 2], 3]], 4])
    <BipathFiltration: 3 simplices (2 + 1), 3 upper and 2 lower steps>
    """
    tables: list[dict[Simplex, int]] = []
    steps = []
    for path, given in zip(PATHS, (upper, lower), strict=True):
        if not _is_pair(given) or not isinstance(given[0], list | tuple):
            raise InputError(f"The {path} filtration must have the form [[[simplex, step], …], length].")
        length = whole_number(given[1], f"The length of the {path} filtration", 2, MAX_STEPS)
        steps.append(Steps(path, length - 2))
        tables.append({})
        for number, entry in enumerate(given[0], 1):
            with at_place(f"Entry {number} of the {path} filtration"):
                if not _is_pair(entry):
                    raise InputError("An entry is [simplex, step].")
                if (simplex := checked_simplex(entry[0])) in tables[-1]:
                    raise InputError(f"{simplex_text(simplex)} is listed twice. Remove one of the two.")
                tables[-1][simplex] = whole_number(entry[1], "The step", 1, length) - 1
    for simplex in tables[0].keys() ^ tables[1].keys():
        raise InputError(f"{simplex_text(simplex)} is in one filtration only, but both must end in one complex.")
    rows = [Row(s, step, tables[1][s], f"Entry {k}") for k, (s, step) in enumerate(tables[0].items(), 1)]
    return from_rows(BipathFiltration, rows, tuple(steps))


def _is_pair(value: object) -> bool:
    return isinstance(value, list | tuple) and len(value) == 2
