"""The matrix method as frames to step through. Each operation is one that the engine's own reduction makes."""

from typing import Any

import numpy as np

from engine import BipathModule, InputError
from engine.algorithms.filtrations.filtration_method import reduce_paths
from engine.algorithms.filtrations.homology import Homology
from engine.algorithms.modules.block_matrix import CENTRE, LEFT, RIGHT, BlockMatrix, Operation
from engine.algorithms.modules.matrix_method import matrix_problem
from engine.algorithms.modules.submodule_method import split
from engine.base.arrays import Array
from engine.base.fields import finite_field, identity
from engine.poset import PATHS, interval_label
from engine.result import FiltrationResult
from explorer.payloads import chains, records
from explorer.workspace import words
from explorer.workspace.scene import Scene

MOST_ROWS, MOST_INTERVALS, MOST_STEPS = 12, 40, 200
_ONE_WAY = (
    "OneWayReduce is Gaussian elimination in which a column is only added to the right and a row only upwards. "
    "It leaves one 1 in each row and column."
)
# Each stage's title, and what its first frame explains.
_STAGES = {
    "centre": ("Turn the central block into the identity E", "E is the paper's name for an identity matrix."),
    "clear": ("Clear the entries beside and above E", "E is the identity matrix of the bars that live from 0̂ to 1̂."),
    "left": ("OneWayReduce on the block at 0̂", _ONE_WAY),
    "right": ("OneWayReduce on the block at 1̂", _ONE_WAY),
}
_BLOCKS = {LEFT: "start at 0̂ and die", CENTRE: "live from 0̂ to 1̂", RIGHT: "are born later and reach 1̂"}


def _block_words(blocks: set[int]) -> str:
    """Only what this matrix has."""
    ends = [
        words for words, other in (("at 0̂ (the paper's Λ)", RIGHT), ("at 1̂ (the paper's Γ)", LEFT)) if blocks - {other}
    ]
    text = f"Each column writes an upper bar in terms of the lower bars, {' and '.join(ends)}."
    if len(blocks) > 1:
        text += f" The blocks hold the bars that {'; that '.join(_BLOCKS[own] for own in sorted(blocks))}."
    if {LEFT, RIGHT} <= blocks:
        text += " Hatched blocks are strongly zero: their bars share neither end, so no operation can change them."
    return text


def operation_words(operation: Operation) -> str:
    kind, axis, source, (target,), (scalar,) = operation
    if kind == "scale":
        return f"Multiply {axis} {source + 1} by {scalar}."
    if kind == "swap":
        return f"Swap {axis}s {source + 1} and {target + 1}."
    return f"Add {f'{scalar} × ' if scalar != 1 else ''}{axis} {source + 1} to {axis} {target + 1}."


def _check_size(scene: Scene, degree: int) -> None:
    result = scene.result
    regions = result.regions[result.indices(degree)]
    sizes = (
        (int((regions < 3).sum()), MOST_ROWS, "rows in its block matrix"),
        (len(regions), MOST_INTERVALS, "intervals"),
        (max(steps.count for steps in result.steps), MOST_STEPS, "steps on a path"),
    )
    for size, most, what in sizes:
        if size > most:
            raise InputError(
                f"This has {size:,} {what}, which is too many to read step by step (at most {most}). "
                "The diagram was computed all the same. Try another degree or a smaller example."
            )
    if not len(regions):
        raise InputError("There is no homology here, so there is nothing to decompose. Try another degree.")


class Walkthrough:
    """A `seed` above 0 starts from other bases of the upper path, as does a matrix that is normal already."""

    def __init__(self, scene: Scene, degree: int, seed: int) -> None:
        _check_size(scene, degree)
        self.result, self.degree, self.homology = scene.result, degree, None
        if isinstance(self.result, FiltrationResult):
            f = self.result.source
            self.homology = Homology(f, reduce_paths(f, self.result.field, degree), degree)
        module = self.homology.module if self.homology else scene.source
        assert isinstance(module, BipathModule)
        self.field, self.problem = finite_field(module.field), matrix_problem(module)
        self.start, self.change = self.problem.matrix, identity(len(self.problem.matrix.entries))
        lucky = self.start.is_normal()
        if seed or lucky:
            self._rebase(seed)
        size = range(len(self.start.entries))
        self.record = records.Walk(
            field=module.field,
            barcodes=[sorted(barcode.spans.tolist()) for barcode in self.problem.barcodes],
            columns=[self.start.label("column", at) for at in size],
            rows=[self.start.label("row", at) for at in size],
            blocks=self.start.blocks.tolist(),
            frames=self._frames(lucky and not self.start.is_normal()),
            summands={
                region: [[space.shape[1] for space in path] for path in part] for region, part in split(module).items()
            },
        )

    def _rebase(self, seed: int) -> None:
        """Apply a few permissible column additions, which is to choose other cycles for the upper bars."""
        random, size = np.random.default_rng(seed), len(self.start.entries)
        done = 0
        for flat in random.permutation(size * size).tolist():
            source, target = divmod(flat, size)
            operation = Operation("add", "column", source, (target,), (int(random.integers(1, self.field.order)),))
            try:
                self.start.justify(operation)
            except InputError:
                continue
            self.start.apply(operation)
            operation.on_basis(self.field, self.change)
            done += 1
            if done >= size - 1 and not self.start.is_normal():
                return

    def labels(self, matrix: BlockMatrix) -> list[str]:
        pairs = zip(matrix.columns.tolist(), matrix.rows[matrix.matching()].tolist(), strict=True)
        return [interval_label(upper, lower, matrix.steps) for upper, lower in pairs]

    def _column(self, change: Array, column: int) -> tuple[str, records.Life | None]:
        """What a column stands for now: a cycle of the upper path, or a vector."""
        first, last = self.start.columns[column].tolist()
        vectors = self.problem.barcodes[0].vectors(first, self.problem.bars[0])
        vector = self.field.product(vectors, change[:, [column]])[:, 0]
        if self.homology is None:
            return f"Column {column + 1} is now the vector ({', '.join(map(str, vector))}).", None
        complex_, p = self.homology.paths[0].complex, self.field.order
        cycle = self.homology.cycle(0, first, vector)
        about = f"Column {column + 1} is now the cycle {words.chain_words(complex_, cycle, p)}, lit on the upper path."
        return about, records.Life((first, last), cycle=chains.chain(complex_, cycle, p))

    def _frames(self, rebased: bool) -> list[records.Frame]:
        matrix, change = self.start.copy(), self.change.copy()
        frames = [
            records.Frame(
                "Decompose each path alone",
                "Each path is an ordinary persistence module with an ordinary barcode. What is missing is "
                "which upper bar continues as which lower bar at 0̂ and at 1̂.",
            )
        ]

        def add(title: str, text: str, **extra: Any) -> None:
            frames.append(records.Frame(title, text, matrix.entries.tolist(), **extra))

        if len(matrix.entries):
            add(
                "Form the block matrix",
                _block_words(set(matrix.blocks.tolist()))
                + " The first bases found already fitted, so this starts from another valid choice." * rebased,
            )
            for stage, batch in self.start.copy().normalise():
                for operation in batch.elementary():
                    reason = matrix.justify(operation)
                    matrix.apply(operation)
                    about, lit = "", None
                    if operation.axis == "column":
                        operation.on_basis(self.field, change)
                        about, lit = self._column(change, operation.targets[0])
                    title, meaning = _STAGES[stage]
                    add(
                        title,
                        f"{meaning * (frames[-1].title != title)} {operation_words(operation)} {reason}".strip(),
                        axis=operation.axis,
                        source=operation.source,
                        target=operation.targets[0],
                        about=about,
                        lit=lit,
                    )
            add(
                "The normal form: a permutation",
                "Each row and column holds a single 1, which pairs two bars.",
                landed=[],
            )

        waiting, landed = list(self.result.in_degree(self.degree)), []
        for column, row in enumerate(matrix.matching().tolist()):
            spans = tuple(matrix.columns[column].tolist()), tuple(matrix.rows[row].tolist())
            waiting.remove(interval := next(i for i in waiting if tuple(map(i.span, PATHS)) == spans))
            landed.append(interval.index)
            text = (
                f"The upper bar {matrix.label('column', column)} and the lower bar {matrix.label('row', row)} "
                f"glue into {interval.label}, which lands in region {interval.region}."
            )
            add("Glue the paired bars", text, pivot=(row, column), landed=list(landed), select=interval.index)
        rest = ", ".join(interval.label for interval in waiting)
        text = f"Bars that touch neither end are intervals already: {rest}." if rest else "No other bar is left."
        add("The diagram is complete", text, landed=landed + [interval.index for interval in waiting])
        return frames
