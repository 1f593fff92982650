"""The paper's Algorithm 2 (Section 4): decompose each path, then solve the block matrix problem."""

from dataclasses import dataclass

import numpy as np

from engine.algorithms.modules.block_matrix import LEFT, RIGHT, BlockMatrix
from engine.algorithms.modules.summands import Summand, assemble
from engine.algorithms.modules.zigzag import Arrow, Barcode, decompose_zigzag
from engine.base import progress
from engine.base.arrays import Array
from engine.base.fields import finite_field, identity
from engine.module import BipathModule
from engine.result import ModuleResult


@dataclass(frozen=True)
class MatrixProblem:
    """M(φ, ψ), with the two barcodes φ and ψ. `bars[side]` names the bar behind each column or row."""

    barcodes: tuple[Barcode, ...]
    bars: tuple[Array, ...]
    matrix: BlockMatrix


def matrix_problem(module: BipathModule) -> MatrixProblem:
    """Definition 4.6: Λ and Γ are the changes from the upper basis to the lower, at 0̂ and at 1̂."""
    field = finite_field(module.field)
    barcodes, bars = [], []
    for side, steps in enumerate(module.steps):
        progress.report(f"Decomposing the {steps.path} path", 0.35 * side)
        barcode = decompose_zigzag(field, module.dims[side][0], [Arrow(m, True) for m in module.maps[side]])
        first, last = barcode.spans.T
        touching = np.flatnonzero((first == 0) | (last == steps.end))
        barcodes.append(barcode)
        bars.append(touching[np.argsort((first + last)[touching], kind="stable")])
    entries = np.zeros((len(bars[0]), len(bars[0])), np.int64)
    matrix = BlockMatrix(module.field, entries, barcodes[0].spans[bars[0]], barcodes[1].spans[bars[1]], module.steps)
    for point, absent in ((0, RIGHT), (-1, LEFT)):
        present = np.flatnonzero(matrix.blocks != absent)
        upper, lower = (barcodes[side].vectors(point, bars[side][present]) for side in (0, 1))
        entries[np.ix_(present, present)] = field.solve(lower, upper)
    return MatrixProblem(tuple(barcodes), tuple(bars), matrix)


def decompose_by_matrix(module: BipathModule) -> ModuleResult:
    field, problem = finite_field(module.field), matrix_problem(module)
    matrix = problem.matrix
    progress.report("Reducing the block matrix", 0.7)
    changes = {"column": identity(len(matrix.entries)), "row": identity(len(matrix.entries))}
    for _, operation in matrix.normalise():
        operation.on_basis(field, changes[operation.axis])

    # Construction 4.8: matched bars are glued, and bars that touch neither end are intervals already.
    matching = matrix.matching()
    glued = [
        [field.product(barcode.vectors(step, bars), change) for step in range(len(barcode.bases))]
        for barcode, bars, change in zip(
            problem.barcodes, problem.bars, (changes["column"], changes["row"][:, matching]), strict=True
        )
    ]
    summands = [Summand((matrix.columns, matrix.rows[matching]), (glued[0], glued[1]))]
    for side, barcode in enumerate(problem.barcodes):
        inner = np.setdiff1d(np.arange(len(barcode.spans)), problem.bars[side])
        vectors = [barcode.vectors(step, inner) for step in range(len(barcode.bases))]
        summands.append(Summand.on_one_path(side, barcode.spans[inner], vectors))
    return assemble(module, summands)
