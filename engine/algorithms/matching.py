"""Bottleneck matching of two sets of points in the plane, where a pair costs the larger of its two differences.

Each point also has a cost of staying alone, which may be infinite. A point is *needy* at a limit if that cost is above
the limit. We search for the least limit at which every needy point can have a mate within the limit. It is enough to
cover the needy points of one side and then those of the other (Mendelsohn and Dulmage). Whether that can be done is
decided by push-relabel, in which a k-d tree takes the place of the edges.
"""

from contextlib import suppress
from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.kernels import heavy_kernel, inlined
from engine.base.libraries import has_library

Mates = tuple[Array, Array]  # for each point of each side, its mate on the other side, or -1

_LEAF = 8  # points in a leaf of the tree
_STACK_SIZE = 99  # more than the depth of any tree
_OUT_OF_PLAY = 2**30  # a label
_FEW_PAIRS = 90_000  # up to this many, all costs are tabulated, and their sum is made least too
_NEAR_OVERFLOW = 1e300
# The search raises a limit that fails by this factor, and to at least this share of the largest limit that can matter.
_GROWTH = 1.5
_LEAST_SHARE = 1 / 1024
_PLAIN_BISECTIONS = 5


class PointTree(NamedTuple):
    """Points in the order of a k-d tree, padded to a power of two. Node k has the children 2k and 2k + 1."""

    points: Array
    boxes: Array  # of each node: least x and y, greatest x and y
    alone: Array  # what it costs to stay unmatched; -1 for padding
    given: Array  # the row in which each point was given

    @classmethod
    def of(cls, points: Array, alone: Array) -> "PointTree":
        size = max(_LEAF, 1 << (len(points) - 1).bit_length())
        padded = np.minimum(np.arange(size), len(points) - 1)  # the padding repeats the last point
        order = _tree_order(points[padded])
        given = padded[order]
        return cls(
            points[given], _bounding_boxes(points[given]), np.where(order < len(points), alone[given], -1), given
        )


def _tree_order(points: Array) -> Array:
    """Halve each node across its longer side, a whole level at a time."""
    nodes = np.arange(len(points))[None]  # a row of point numbers for each node of the level
    while nodes.shape[1] > _LEAF:
        xs, ys = points[nodes, 0], points[nodes, 1]
        is_wide = np.ptp(xs, axis=1) >= np.ptp(ys, axis=1)
        keys = np.where(is_wide[:, None], xs, ys)
        half = nodes.shape[1] // 2
        nodes = np.take_along_axis(nodes, keys.argpartition(half, axis=1), axis=1).reshape(-1, half)
    return nodes.ravel()


def _bounding_boxes(points: Array) -> Array:
    """The box of each node. The root is node 1, and the unused node 0 repeats it."""
    leaves = points.reshape(-1, _LEAF, 2)
    levels = [np.hstack([leaves.min(axis=1), leaves.max(axis=1)])]
    while len(levels[0]) > 1:
        siblings = levels[0].reshape(-1, 2, 4)
        levels.insert(0, np.hstack([siblings[..., :2].min(axis=1), siblings[..., 2:].max(axis=1)]))
    return np.concatenate([levels[0], *levels])


def match(first: Array, second: Array, first_alone: Array, second_alone: Array) -> tuple[Array, Array]:
    """The rows of the two sides that are paired in a matching whose largest cost is least.

    Neither side may be empty, and some matching must have a finite cost.
    """
    if max(abs(first).max(), abs(second).max()) > _NEAR_OVERFLOW:
        return match(first / 1024, second / 1024, first_alone / 1024, second_alone / 1024)
    one, other = PointTree.of(first, first_alone), PointTree.of(second, second_alone)
    gaps, nearest = _nearest(one, other)
    other_gaps, _ = _nearest(other, one)
    # No point can do better than to take its nearest neighbour or to stay alone.
    limit = float(max(0.0, np.minimum(gaps, one.alone).max(), np.minimum(other_gaps, other.alone).max()))
    mates = _greedy_mates(one, other, gaps, nearest, limit)
    limit, (one_mates, other_mates) = _least_limit(one, other, mates, limit)
    limit, (other_mates, one_mates) = _least_limit(other, one, (other_mates, one_mates), limit)
    if len(first) * len(second) <= _FEW_PAIRS:
        with suppress(ImportError):  # without SciPy the distance is the same, but the pairs may be less close
            return _closest_matching(first, second, first_alone, second_alone, limit)
    paired = one_mates >= 0
    return one.given[paired], other.given[one_mates[paired]]


def _all_costs(first: Array, second: Array) -> Array:
    return np.maximum(abs(first[:, :1] - second[:, 0]), abs(first[:, 1:] - second[:, 1]))


def _nearest(one: PointTree, other: PointTree) -> tuple[Array, Array]:
    """For each point of `one`, the distance to the nearest point of `other`, and that point."""
    real = np.flatnonzero(other.alone >= 0)
    if len(one.points) * len(real) <= _FEW_PAIRS or not has_library("scipy"):
        parts = progress.batches(one.points, max(1, _FEW_PAIRS // len(real)))
        nearest = real[np.concatenate([_all_costs(part, other.points[real]).argmin(axis=1) for part in parts])]
        return abs(one.points - other.points[nearest]).max(axis=1), nearest
    from scipy.spatial import KDTree

    # Repeated points make SciPy's tree slow. They are found fastest as complex numbers.
    _, firsts = np.unique(other.points[real] @ (1, 1j), return_index=True)
    distinct = real[firsts]
    gaps, nearest = KDTree(other.points[distinct]).query(one.points, p=np.inf)
    return gaps, distinct[nearest]


def _greedy_mates(one: PointTree, other: PointTree, gaps: Array, nearest: Array, limit: float) -> Mates:
    """A matching to start from: each point of `other` takes the closest of the points that are nearest to it."""
    with np.errstate(over="ignore"):
        both_alone = one.alone + other.alone[nearest]
    close = np.flatnonzero((one.alone >= 0) & (gaps <= limit) & (gaps <= both_alone))
    close = close[np.argsort(gaps[close], kind="stable")]
    _, firsts = np.unique(nearest[close], return_index=True)
    close = close[firsts]
    one_mates = np.full(len(one.alone), -1)
    other_mates = np.full(len(other.alone), -1)
    one_mates[close] = nearest[close]
    other_mates[nearest[close]] = close
    return one_mates, other_mates


def _least_limit(one: PointTree, other: PointTree, mates: Mates, floor: float) -> tuple[float, Mates]:
    """The least limit from `floor` on at which the needy points of `one` can be covered, and a matching that does so.

    A point of `other` that has a mate keeps one. The answer lies from `low` to `high`, and every turn narrows that.
    """
    ceiling = _largest_finite_cost(one, other)
    low = limit = floor
    high = np.inf
    best = mates
    bisections = 0
    while True:
        trial = _try_limit(one, other, mates, limit)
        if trial.covers:
            high = max(floor, _largest_cost(one, other, trial.mates))
            best = trial.mates
        elif limit >= ceiling:
            raise ValueError("No matching has a finite cost.")
        else:
            low = float(np.nextafter(limit, np.inf))
            mates = trial.mates  # what was matched so far holds for every larger limit
        if low >= high:
            return high, best
        if high == np.inf:
            limit = max(low, _GROWTH * limit, _LEAST_SHARE * ceiling)
            continue
        # The answer is one of the costs. So once the range is narrow, every other turn tries just below the best.
        bisections += 1
        limit = float(np.nextafter(high, 0))
        if bisections <= _PLAIN_BISECTIONS or bisections % 2 == 0:
            limit = min(limit, (low + high) / 2)


def _largest_finite_cost(one: PointTree, other: PointTree) -> float:
    """A bound on the cost of every pair, and of staying alone where that is allowed. No higher limit allows more."""
    corners = np.concatenate([one.boxes[0], other.boxes[0]]).reshape(-1, 2)
    return float(one.alone[np.isfinite(one.alone)].max(initial=np.ptp(corners, axis=0).max()))


def _largest_cost(one: PointTree, other: PointTree, mates: Mates) -> float:
    """The cost of a matching, leaving out the lone points of `other`."""
    one_mates, _ = mates
    paired = one_mates >= 0
    differences = abs(one.points[paired] - other.points[one_mates[paired]])
    return float(max(differences.max(initial=0), one.alone[~paired].max(initial=0)))


class _Trial(NamedTuple):
    covers: bool
    mates: Mates


def _try_limit(one: PointTree, other: PointTree, mates: Mates, limit: float) -> _Trial:
    one_mates, other_mates = (side.copy() for side in mates)
    sources = one.points, one.boxes, one.alone, one_mates
    targets = other.points, other.boxes, other.alone, other_mates
    covers = _cover(*sources, *targets, limit, progress.stop_flag())
    progress.check_cancelled()
    return _Trial(covers, (one_mates, other_mates))


def _closest_matching(
    first: Array, second: Array, first_alone: Array, second_alone: Array, limit: float
) -> tuple[Array, Array]:
    """Among the matchings within the limit, one whose sum of costs is least."""
    from scipy.optimize import linear_sum_assignment

    costs = _all_costs(first, second)
    forbidden = 2.0 * sum(costs.shape)  # more than all permitted costs together

    def scaled(cost: Array) -> Array:
        """Permitted costs then lie from 0 to 1."""
        return np.where(cost > limit, forbidden, np.minimum(cost, limit) / (limit or 1.0))

    # What a pair costs more than leaving both of its points alone. A tie goes to the pair.
    extra = scaled(costs) - scaled(first_alone)[:, None] - scaled(second_alone) - 1e-9
    extra = np.where(costs <= limit, np.minimum(extra, 0), 0)
    rows, columns = linear_sum_assignment(extra)
    paired = extra[rows, columns] < 0
    return rows[paired], columns[paired]


@inlined
def _relabel(labels: Array, least: Array, point: int, label: int) -> None:
    """Set a point's label, and update `least`, which has the least label under each node."""
    labels[point] = label
    leaf = point // _LEAF
    smallest = _OUT_OF_PLAY
    for i in range(leaf * _LEAF, (leaf + 1) * _LEAF):
        smallest = min(smallest, labels[i])
    node = len(least) // 2 + leaf
    while node > 0 and least[node] != smallest:
        least[node] = smallest
        smallest = min(smallest, least[node ^ 1])  # the sibling
        node //= 2


@inlined
def _lowest_within(
    points: Array, boxes: Array, labels: Array, least: Array, x: float, y: float, limit: float, stack: Array
) -> int:
    """The point within `limit` of (x, y) whose label is least, or -1 if all of those are out of play."""
    found = -1
    found_label = _OUT_OF_PLAY
    first_leaf = len(least) // 2
    stack[0] = 1
    depth = 1
    while depth:
        depth -= 1
        node = stack[depth]
        gap = max(max(boxes[node, 0] - x, x - boxes[node, 2]), max(boxes[node, 1] - y, y - boxes[node, 3]))
        if least[node] >= found_label or gap > limit:
            continue
        if node < first_leaf:
            better_child = 2 * node + 1 if least[2 * node + 1] < least[2 * node] else 2 * node
            stack[depth] = better_child ^ 1
            stack[depth + 1] = better_child
            depth += 2
            continue
        leaf = node - first_leaf
        for i in range(leaf * _LEAF, (leaf + 1) * _LEAF):
            if labels[i] < found_label and abs(points[i, 0] - x) <= limit and abs(points[i, 1] - y) <= limit:
                found = i
                found_label = labels[i]
    return found


@heavy_kernel
def _cover(
    sources: Array,
    source_boxes: Array,
    source_alone: Array,
    source_mate: Array,
    targets: Array,
    target_boxes: Array,
    target_alone: Array,
    target_mate: Array,
    limit: float,
    stop: Array,
) -> bool:
    """Change the matching in place until every needy source has a mate. Return whether that could be done.

    The label of a target says how many pairs must change, at least, before it is free. A source has the label 0 in
    `unseen` until the search that finds those labels has reached it.
    """
    labels = np.zeros(len(targets), np.int64)
    least = np.zeros(len(target_boxes), np.int64)
    unseen = np.zeros(len(sources), np.int64)
    least_unseen = np.zeros(len(source_boxes), np.int64)
    waiting = np.zeros(len(sources), np.int64)  # a circular queue of the needy sources that have no mate
    queue = np.zeros(len(targets), np.int64)
    stack = np.zeros(_STACK_SIZE, np.int64)
    while not stop[0]:
        waiting_count = 0
        for i in range(len(sources)):
            needy = source_alone[i] > limit
            _relabel(unseen, least_unseen, i, 0 if needy else _OUT_OF_PLAY)
            if needy and source_mate[i] < 0:
                waiting[waiting_count] = i
                waiting_count += 1
        if waiting_count == 0:
            return True

        # Label exactly, by a breadth-first search from the targets that have no mate or whose mates are not needy.
        tail = 0
        for i in range(len(targets)):
            free = target_alone[i] >= 0 and (target_mate[i] < 0 or source_alone[target_mate[i]] <= limit)
            _relabel(labels, least, i, 0 if free else _OUT_OF_PLAY)
            if free:
                queue[tail] = i
                tail += 1
        head = waiting_reached = 0
        while head < tail:
            target = queue[head]
            x, y = targets[target, 0], targets[target, 1]
            source = _lowest_within(sources, source_boxes, unseen, least_unseen, x, y, limit, stack)
            if source < 0:
                head += 1
                continue
            _relabel(unseen, least_unseen, source, _OUT_OF_PLAY)
            if source_mate[source] < 0:
                waiting_reached += 1
            else:
                _relabel(labels, least, int(source_mate[source]), labels[target] + 1)
                queue[tail] = source_mate[source]
                tail += 1
        if waiting_reached < waiting_count:
            return False

        # Push: each waiting source takes the target with the least label, and a needy mate that it evicts waits.
        head = pushes = 0
        while waiting_count and pushes < 2 * len(sources):
            source = waiting[head]
            head = (head + 1) % len(sources)
            waiting_count -= 1
            pushes += 1
            x, y = sources[source, 0], sources[source, 1]
            target = _lowest_within(targets, target_boxes, labels, least, x, y, limit, stack)
            if target < 0:
                return False
            evicted = target_mate[target]
            source_mate[source] = target
            target_mate[target] = source
            _relabel(labels, least, target, labels[target] + 1)
            if evicted >= 0:
                source_mate[evicted] = -1
                if source_alone[evicted] > limit:
                    waiting[(head + waiting_count) % len(sources)] = evicted
                    waiting_count += 1
    return False
