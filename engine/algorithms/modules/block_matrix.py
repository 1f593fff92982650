"""The block matrix problem (Definitions 4.5 and 4.6) and its normal form (Section 4.2)."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

import numpy as np

from engine.base.arrays import Array
from engine.base.errors import InputError, whole_number
from engine.base.fields import Field, finite_field
from engine.poset import Steps

Axis = Literal["row", "column"]
LEFT, CENTRE, RIGHT = range(3)


class Operation(NamedTuple):
    """`add` multiples of the source to the targets, `scale` the source, or `swap` it with the target."""

    kind: Literal["add", "scale", "swap"]
    axis: Axis
    source: int
    targets: tuple[int, ...]
    scalars: tuple[int, ...] = (1,)

    def elementary(self) -> Iterator["Operation"]:
        for target, scalar in zip(self.targets, self.scalars, strict=True):
            yield self._replace(targets=(target,), scalars=(scalar,))

    def on_columns(self, field: Field, matrix: Array) -> None:
        """Carry the operation out in place, on the columns of any matrix."""
        source, targets, scalars = self.source, list(self.targets), np.array(self.scalars)
        if self.kind == "swap":
            matrix[:, [source, *targets]] = matrix[:, [*targets, source]]
            return
        used = np.flatnonzero(matrix[:, source])
        if len(used):
            block, multiples = np.ix_(used, np.array(targets)), field.multiply(matrix[used, source, None], scalars)
            matrix[block] = field.add(matrix[block], multiples) if self.kind == "add" else multiples

    def on_basis(self, field: Field, basis: Array) -> None:
        """Change, in place, the basis that the operation's rows or columns stand for."""
        if self.axis == "column" or self.kind == "swap":
            self.on_columns(field, basis)
        elif self.kind == "scale":
            self._replace(scalars=(int(field.reciprocal(self.scalars[0])),)).on_columns(field, basis)
        else:  # rows are coordinates, so their basis changes by the inverse transpose
            term = field.product(basis[:, list(self.targets)], field.negative(np.array(self.scalars))[:, None])
            basis[:, self.source] = field.add(basis[:, self.source], term[:, 0])


@dataclass
class BlockMatrix:
    """Λ and Γ overlapped on their central block. Columns are the upper bars that touch an end, rows the
    lower ones: first those that die, by death; then those that touch both ends; then the rest, by birth."""

    field: int
    entries: Array
    columns: Array  # the span of each column's bar
    rows: Array
    steps: tuple[Steps, ...]

    def copy(self) -> "BlockMatrix":
        return BlockMatrix(self.field, self.entries.copy(), self.columns, self.rows, self.steps)

    @property
    def blocks(self) -> Array:
        """LEFT, CENTRE or RIGHT for each column, and so for each row: the diagonal blocks are square."""
        return (self.columns[:, 1] == self.steps[0].end).astype(int) + (self.columns[:, 0] > 0)

    @property
    def strongly_zero(self) -> Array:
        """The two corners that belong to neither Λ nor Γ, and stay zero whatever is done."""
        return abs(self.blocks[:, None] - self.blocks[None, :]) == 2

    def label(self, axis: Axis, index: int) -> str:
        spans, steps = (self.rows, self.steps[1]) if axis == "row" else (self.columns, self.steps[0])
        return "[{},{}]".format(*map(steps.symbol, spans[index].tolist()))

    def apply(self, operation: Operation) -> None:
        lines = self.entries if operation.axis == "column" else self.entries.T
        operation.on_columns(finite_field(self.field), lines)
        self.entries[self.strongly_zero] = 0

    def justify(self, operation: Operation) -> str:
        """Why an elementary operation is permissible. A forbidden one raises InputError with the reason."""
        kind, axis, source, (target,), (scalar,) = operation
        for index in (source, target):
            whole_number(index + 1, f"The {axis}", 1, len(self.entries))
        if not 0 < scalar < self.field:
            raise InputError(f"The scalar must be a nonzero element of GF({self.field}): 1 to {self.field - 1}.")
        if kind == "scale":
            return "Scaling a bar by a nonzero number leaves it the same bar."
        if source == target:
            raise InputError(f"Choose two different {axis}s.")
        # A row operation changes the source's basis vector, and a column operation the target's.
        changed, added = (target, source) if axis == "column" else (source, target)
        spans = self.columns if axis == "column" else self.rows
        (born, last), (added_born, added_last) = spans[changed], spans[added]
        one, other = self.label(axis, changed), self.label(axis, added)
        if one == other:
            return f"Both {axis}s are labelled {one}, and bars with one label can be mixed freely."
        if kind == "swap":
            raise InputError(f"Only {axis}s with the same label can be swapped, and these are {one} and {other}.")
        path = "upper" if axis == "column" else "lower"
        effect = f"This mixes the {path} bar {other} into the bar {one}"
        direction = "Columns add only to the right" if axis == "column" else "Rows add only upwards"
        if added_last > last:
            raise InputError(f"{effect}, which would then not die on time: {other} outlives it. {direction}.")
        if added_born > born:
            raise InputError(f"{effect}, but {other} does not yet exist when {one} is born. {direction}.")
        if added_last < born:
            raise InputError(f"{effect}, but the two never live at the same step, so there is nothing to add.")
        return f"{effect}. As {other} is born no later and dies no later, {one} keeps its birth and its death."

    def is_normal(self) -> bool:
        """Whether the entries are the permutations P_ℓ and P_r around the identity E, and nothing else."""
        centre = np.flatnonzero(self.blocks == CENTRE)
        return bool(
            np.isin(self.entries, (0, 1)).all()
            and (self.entries.sum(axis=0) == 1).all()
            and (self.entries.sum(axis=1) == 1).all()
            and self.entries[centre, centre].all()
        )

    def matching(self) -> Array:
        """In the normal form, the row that each column is glued to."""
        return np.nonzero(self.entries.T)[1]

    def normalise(self) -> Iterator[tuple[str, Operation]]:
        """Reach the normal form in place, yielding each operation, with its stage, once it is done."""
        left, centre, right = (np.flatnonzero(self.blocks == block) for block in (LEFT, CENTRE, RIGHT))
        stages = (
            ("centre", self._to_identity(centre)),
            ("clear", (op for at in centre.tolist() for op in self._clear(at, at, left, right))),
            ("left", self.one_way_reduce(left)),
            ("right", self.one_way_reduce(right)),
        )
        for stage, operations in stages:
            for operation in operations:
                self.apply(operation)
                yield stage, operation

    def one_way_reduce(self, block: Array) -> Iterator[Operation]:
        """Algorithm 1, on one invertible diagonal block. Each operation must be applied before the next."""
        field = finite_field(self.field)
        for column in block.tolist():
            row = int(block[np.flatnonzero(self.entries[block, column])[-1]])
            if self.entries[row, column] != 1:
                yield Operation("scale", "row", row, (row,), (int(field.reciprocal(self.entries[row, column])),))
            yield from self._clear(row, column, block[block < row], block[block > column])

    def _clear(self, row: int, column: int, above: Array, beyond: Array) -> Iterator[Operation]:
        """Use a 1 to clear entries to its right, then entries above it."""
        lines: tuple[tuple[Axis, int, Array, Array], ...] = (
            ("column", column, beyond, self.entries[row]),
            ("row", row, above, self.entries[:, column]),
        )
        for axis, source, candidates, line in lines:
            targets = candidates[line[candidates] != 0]
            if len(targets):
                scalars = finite_field(self.field).negative(line[targets])
                yield Operation("add", axis, source, tuple(targets.tolist()), tuple(scalars.tolist()))

    def _to_identity(self, block: Array) -> Iterator[Operation]:
        yield from self.one_way_reduce(block)
        for column in block.tolist():
            row = int(block[self.entries[block, column].argmax()])
            if row != column:
                yield Operation("swap", "row", row, (column,))
