"""An interval in words, and the chains to light for it."""

import numpy as np
from msgspec.structs import replace

from engine.base.arrays import Array
from engine.cells import CellComplex, Chain
from engine.cubical import Grid
from engine.persistence.sparse import Columns
from engine.poset import PATHS
from engine.result import FiltrationResult
from explorer.payloads import records
from explorer.plots import geometry
from explorer.workspace import words
from explorer.workspace.scene import Scene

_MOST_LIT, _MOST_LIT_CELLS = 10_000, 400_000
_MOST_TIGHTENED, _TIGHTENED_CELLS = 40, 1_000_000  # intervals, and intervals times cells


def corners(complex_: CellComplex, dim: int, cells: Array) -> Array:
    """The vertices of these cells, numbered as in the page: those of an image by their pixels."""
    rows = complex_.cells[dim][cells]
    return complex_.pixels[rows] if isinstance(complex_, Grid) else rows


def signed(coefficients: Array, p: int) -> Array:
    return np.where(2 * coefficients > p, coefficients - p, coefficients)


def chain(complex_: CellComplex, own: Chain | None, p: int) -> records.Chain | None:
    if own is None or not len(own.cells):
        return None
    rows = corners(complex_, own.dim, own.cells)
    return records.Chain(own.dim, rows.shape[1], rows, signed(own.coefficients, p))


def in_words(scene: Scene, index: int) -> records.Selected:
    """What can be said of an interval without spelling a cycle."""
    interval, of_module = scene.result[index], scene.filtration is None
    paths = [
        records.Life(
            interval.span(path), words.life_words(interval, path), interval.vectors(path) if of_module else None
        )
        for path in PATHS
    ]
    return records.Selected(index, interval.label, interval.region, interval.degree, paths)


def with_chains(scene: Scene, index: int, tight: bool) -> records.Selected:
    """The same, with each path's cycle and filling, and for R the chain that joins the two cycles."""
    selected, result = in_words(scene, index), scene.result
    if not isinstance(result, FiltrationResult):
        return selected
    complex_, p, cycles = result.source.complex, result.field, result.chains(index, tight)
    paths = [
        life
        if cycle is None
        else replace(
            life,
            cycle=chain(complex_, cycle, p),
            filling=chain(complex_, result.filling(index, side, cycles), p),
            text=words.chain_words(complex_, cycle, p),
            shortest=tight and result.representatives.shortest(index)[side],
        )
        for side, (life, cycle) in enumerate(zip(selected.paths, cycles, strict=True))
    ]
    joining = result.joining(index, cycles)
    text = words.chain_words(complex_, joining, p) if joining is not None and len(joining.cells) else ""
    return replace(selected, paths=paths, joining=chain(complex_, joining, p), joining_text=text)


def group(scene: Scene, indices: Array, tight: bool) -> records.Group:
    """The cycles of the longest of these intervals, as far as there is room. A few are tightened."""
    result = scene.result
    if not isinstance(result, FiltrationResult):
        return records.Group(scene.serial, indices, remark="A module has no cycles to light.")
    lit, degree = geometry.longest(result, indices, _MOST_LIT), int(result.degrees[indices[0]])
    pairs = [
        pair
        for *_, pair in result.batches(
            lit, tight and len(lit) * len(result.source) <= _TIGHTENED_CELLS and len(lit) <= _MOST_TIGHTENED
        )
    ]
    paths = [Columns.joined(own) for own in zip(*pairs, strict=True)]
    sizes = np.diff(paths[0].start) + np.diff(paths[1].start)
    fitting = np.sort(np.argsort(sizes)[np.sort(sizes).cumsum() <= _MOST_LIT_CELLS])
    cycles = []
    for own in (columns.take(fitting) for columns in paths):
        rows = corners(result.source.complex, degree, own.rows)
        cycles.append(records.Cycles(rows.shape[1], rows, own.start))
    remark = f"Only {len(fitting):,} of them are lit. The exports have all." * (len(fitting) < len(indices))
    return records.Group(scene.serial, indices, lit[fitting], cycles, remark)
