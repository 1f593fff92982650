"""The classes at 1̂ of many cycles at once.

Reducing each cycle would sweep the same boundaries again and again. Here each row's class is found once, from those of
the rows before it: the annotations of Busaryev, Cabello, Chen, Dey and Wang.
"""

import numpy as np

from engine.base.arrays import Array
from engine.base.kernels import kernel
from engine.persistence.sparse import Columns, Echelon

_ROOM = 8  # entries for each row


def classes(boundaries: Echelon, cycles: Columns) -> Columns | None:
    """Each cycle modulo the boundaries, by the unowned rows in their order. None if the annotations grow too dense."""
    basis, _, inverses, owner, p = boundaries
    room = min(_ROOM * (len(owner) + len(cycles.rows)), 2**30)
    found = Columns.of(*_annotate(*cycles, *basis, inverses, owner, p, room))
    return found if found.width == cycles.width else None


@kernel
def _annotate(
    start: Array,
    rows: Array,
    values: Array,
    b_start: Array,
    b_rows: Array,
    b_values: Array,
    inverses: Array,
    owner: Array,
    p: int,
    room: int,
) -> tuple[Array, Array, Array]:
    """The cycles count as further rows, after the last."""
    height, width = len(owner), len(start) - 1
    first, found = np.empty(height + width + 1, np.int32), np.empty((room + height, 2), np.int32)
    work, touched = np.empty(height, np.int32), np.empty(height, np.int32)
    first[0] = used = count = at = 0
    while at < height + width and used <= room:
        k = owner[at] if at < height else 0
        if k < 0:
            found[used, 0], found[used, 1], work[count] = count, 1, -1
            used += 1
            count += 1
        else:
            size = 0
            low, high = (b_start[k], b_start[k + 1]) if at < height else (start[at - height], start[at - height + 1])
            for entry in range(low, high):
                row = b_rows[entry] if at < height else rows[entry]
                if row == at or first[row] == first[row + 1]:
                    continue
                scalar = np.int64(b_values[entry]) * (p - inverses[k]) % p if at < height else np.int64(values[entry])
                for term in range(first[row], first[row + 1]):
                    own, total = found[term, 0], scalar * found[term, 1]
                    if work[own] < 0:
                        touched[size] = own
                        size += 1
                    else:
                        total += work[own]
                    work[own] = total & 1 if p == 2 else total % p
            for term in range(size):
                own = touched[term]
                if work[own] > 0:
                    found[used, 0], found[used, 1] = own, work[own]
                    used += 1
                work[own] = -1
        at += 1
        first[at] = used
    begin = first[min(at, height)]
    for k in range(height, at + 1):
        first[k] -= begin
    return first[height : at + 1], found[begin:used, 0], found[begin:used, 1]
