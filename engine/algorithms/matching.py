"""Bottleneck matching of points in the plane, under the larger of the two differences.

Whether a limit can be kept is decided by push-relabel, in which a k-d tree stands in for the edges. Covering each
side's long intervals separately is enough (Mendelsohn and Dulmage).
"""

from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import heavy_kernel, inlined

_LEAF = 8
_NONE = 2**30  # the label of a point that is out of play
_POLISHED = 90_000  # up to this many pairs, the sum of the costs is made least too


class Side(NamedTuple):
    """Points in the order of a k-d tree, padded to a power of two. Node k has the children 2k and 2k + 1."""

    points: Array
    boxes: Array  # of each node: least x and y, greatest x and y
    alone: Array  # what it costs to stay unmatched; -1 for padding
    given: Array  # the number that each point was given by

    @classmethod
    def of(cls, points: Array, alone: Array) -> "Side":
        size = max(_LEAF, 1 << (len(points) - 1).bit_length())
        index = np.minimum(np.arange(size), len(points) - 1)  # the padding repeats the last point
        slots, width = np.arange(size)[None], size
        while width > _LEAF:
            own = points[index[slots]]
            keys = np.where(
                (np.ptp(own[..., 0], axis=1) >= np.ptp(own[..., 1], axis=1))[:, None], own[..., 0], own[..., 1]
            )
            slots = np.take_along_axis(slots, keys.argpartition(width := width // 2, axis=1), axis=1).reshape(-1, width)
        slots = slots.ravel()
        ordered = points[index[slots]]
        levels = [np.hstack([(leaves := ordered.reshape(-1, _LEAF, 2)).min(axis=1), leaves.max(axis=1)])]
        while len(levels[0]) > 1:
            pairs = levels[0].reshape(-1, 2, 4)
            levels.insert(0, np.hstack([pairs[..., :2].min(axis=1), pairs[..., 2:].max(axis=1)]))
        costs = np.where(slots < len(points), alone[index[slots]], -1)
        return cls(ordered, np.concatenate([levels[0], *levels]), costs, index[slots])


def match(a: Array, b: Array, alone_a: Array, alone_b: Array) -> tuple[Array, Array]:
    """The pairs of a matching whose largest cost is least. There must be one whose cost is finite."""
    one, other = Side.of(a, alone_a), Side.of(b, alone_b)
    gaps, nearest = _nearest(one, other)
    floors = np.minimum(gaps, one.alone), np.minimum(_nearest(other, one)[0], other.alone)
    limit = max(0.0, *(float(own.max()) for own in floors))
    # Start from nearest neighbours, the closest first.
    close = np.flatnonzero((one.alone >= 0) & (gaps <= limit) & (gaps <= one.alone + other.alone[nearest]))
    close = close[np.argsort(gaps[close], kind="stable")]
    close = close[np.unique(nearest[close], return_index=True)[1]]
    mates = np.full(len(one.alone), -1), np.full(len(other.alone), -1)
    mates[0][close], mates[1][nearest[close]] = nearest[close], close
    limit, mates = _least_limit(one, other, mates, limit)
    limit, (_, mate) = _least_limit(other, one, mates[::-1], limit)
    if len(a) * len(b) <= _POLISHED:
        return _polished(a, b, alone_a, alone_b, limit)
    return one.given[mate >= 0], other.given[mate[mate >= 0]]


def _nearest(one: Side, other: Side) -> tuple[Array, Array]:
    from scipy.spatial import KDTree

    real = np.flatnonzero(other.alone >= 0)
    distinct = real[np.unique(other.points[real] @ (1, 1j), return_index=True)[1]]
    gaps, nearest = KDTree(other.points[distinct]).query(one.points, p=np.inf)
    return gaps, distinct[nearest]


def _least_limit(one: Side, other: Side, mates: tuple[Array, Array], low: float) -> tuple[float, tuple[Array, Array]]:
    """The least limit from `low` on at which `one`'s long intervals can be covered. No point of `other` is let go."""
    widest = float(np.ptp(np.concatenate([one.boxes[0], other.boxes[0]]).reshape(-1, 2), axis=0).max())
    floor, limit, high, best, tries = low, low, np.inf, mates, 0
    while True:
        progress.check_cancelled()
        trial = mates[0].copy(), mates[1].copy()
        if _cover(*one[:3], *other[:3], *trial, limit, progress.stop_flag()):
            paired = trial[0] >= 0
            costs = abs(one.points[paired] - other.points[trial[0][paired]]).max(initial=floor)
            high, best = float(max(costs, one.alone[~paired].max(initial=0))), trial
        else:  # what was matched so far holds for every larger limit
            low, mates = np.nextafter(limit, np.inf), trial
        if low >= high:
            return high, best
        if high == np.inf:
            limit = max(1.5 * limit, widest / 1024)
        else:  # the answer is the cost of some pair, so once the range is narrow, try just below the best
            tries += 1
            limit = np.nextafter(high, 0) if tries > 5 and tries % 2 else min((low + high) / 2, np.nextafter(high, 0))


def _polished(a: Array, b: Array, alone_a: Array, alone_b: Array, limit: float) -> tuple[Array, Array]:
    """Among the matchings within the limit, one whose pairs are close."""
    from scipy.optimize import linear_sum_assignment

    costs, scale = abs(a[:, None] - b).max(axis=2), limit or 1.0
    # Leaving out an interval that must be matched costs more than all permitted costs together.
    penalty_a, penalty_b = (np.where(x > limit, 2.0 * sum(costs.shape), x / scale) for x in (alone_a, alone_b))
    gains = np.where(costs <= limit, np.minimum(costs / scale - penalty_a[:, None] - penalty_b - 1e-9, 0), 0)
    rows, columns = linear_sum_assignment(gains)
    paired = gains[rows, columns] < 0
    return rows[paired], columns[paired]


@inlined
def _relabel(labels: Array, least: Array, point: int, label: int) -> None:
    """`least` has the least label under each node."""
    labels[point], leaf = label, point // _LEAF
    node, own = len(least) // 2 + leaf, _NONE
    for at in range(leaf * _LEAF, (leaf + 1) * _LEAF):
        own = min(own, labels[at])
    while node > 0 and least[node] != own:
        least[node] = own
        own, node = min(own, least[node ^ 1]), node // 2


@inlined
def _lowest(
    points: Array, boxes: Array, labels: Array, least: Array, x: float, y: float, limit: float, stack: Array
) -> int:
    """The point within `limit` of (x, y) whose label is least, or -1."""
    found, best, depth, first_leaf = -1, _NONE, 1, len(least) // 2
    stack[0] = 1
    while depth:
        depth -= 1
        node = stack[depth]
        far = max(max(boxes[node, 0] - x, x - boxes[node, 2]), max(boxes[node, 1] - y, y - boxes[node, 3]))
        if least[node] >= best or far > limit:
            continue
        if node < first_leaf:
            stack[depth + 1] = 2 * node + (least[2 * node + 1] < least[2 * node])
            stack[depth] = stack[depth + 1] ^ 1
            depth += 2
            continue
        for at in range((node - first_leaf) * _LEAF, (node - first_leaf + 1) * _LEAF):
            if labels[at] < best and abs(points[at, 0] - x) <= limit and abs(points[at, 1] - y) <= limit:
                found, best = at, labels[at]
    return found


@heavy_kernel
def _cover(
    p: Array,
    p_boxes: Array,
    p_alone: Array,
    q: Array,
    q_boxes: Array,
    q_alone: Array,
    p_mate: Array,
    q_mate: Array,
    limit: float,
    stop: Array,
) -> bool:
    """Change the matching until it covers each point of p that may not stay alone, if that can be done.

    The label of a point of q says how many pairs must change, at least, before it is free.
    """
    labels, least = np.zeros(len(q), np.int64), np.zeros(len(q_boxes), np.int64)
    unseen, least_unseen = np.zeros(len(p), np.int64), np.zeros(len(p_boxes), np.int64)
    queue, waiting, stack = np.zeros(len(q), np.int64), np.zeros(len(p), np.int64), np.zeros(99, np.int64)
    while not stop[0]:
        # Label exactly, outwards from the points of q that are free or whose mates can do without them.
        count = tail = 0
        for at in range(len(p)):
            _relabel(unseen, least_unseen, at, 0 if p_alone[at] > limit else _NONE)
            if p_alone[at] > limit and p_mate[at] < 0:
                waiting[count] = at
                count += 1
        if count == 0:
            return True
        for at in range(len(q)):
            free = q_alone[at] >= 0 and (q_mate[at] < 0 or p_alone[q_mate[at]] <= limit)
            _relabel(labels, least, at, 0 if free else _NONE)
            if free:
                queue[tail] = at
                tail += 1
        head = reached = 0
        while head < tail:
            target = queue[head]
            source = _lowest(p, p_boxes, unseen, least_unseen, q[target, 0], q[target, 1], limit, stack)
            if source < 0:
                head += 1
                continue
            _relabel(unseen, least_unseen, source, _NONE)
            if p_mate[source] < 0:
                reached += 1
            else:
                _relabel(labels, least, int(p_mate[source]), labels[target] + 1)
                queue[tail] = p_mate[source]
                tail += 1
        if reached < count:
            return False
        head, pushes = 0, 0
        while count and pushes < 2 * len(p):
            source, head, count, pushes = waiting[head], (head + 1) % len(p), count - 1, pushes + 1
            target = _lowest(q, q_boxes, labels, least, p[source, 0], p[source, 1], limit, stack)
            if target < 0:
                return False
            evicted, p_mate[source], q_mate[target] = q_mate[target], target, source
            _relabel(labels, least, target, labels[target] + 1)
            if evicted >= 0:
                p_mate[evicted] = -1
                if p_alone[evicted] > limit:
                    waiting[(head + count) % len(p)] = evicted
                    count += 1
    return False
