"""The shortest valid cycle of a small filtration over GF(2), by trying every cycle."""

from itertools import product

import numpy as np

from tests import oracle


def length(f, terms):
    where = f.positions
    return sum(np.linalg.norm(np.subtract(where[a], where[b])) if where else 1 for (a, b), _ in terms)


def shortest_swap(result, interval, side):
    """The least length of a 1-cycle that could stand for the interval on one path, the others staying raw."""
    f, path = result.source, ("upper", "lower")[side]
    edges = [frozenset(v) for v, *_ in f if len(v) == 2]
    (down, steps), (up, coface_steps) = oracle.boundary_matrix(f, 1), oracle.boundary_matrix(f, 2)

    def column(terms):
        return np.isin(np.arange(len(edges)), [edges.index(frozenset(v)) for v, _ in terms]).astype(int)[:, None]

    def no_later(other):
        pairs = [(other.span(p), interval.span(p)) for p in ("upper", "lower") if interval.span(p)]
        return all(a and a[0] <= b[0] and a[1] <= b[1] for a, b in pairs)

    last = [interval.span(p) or (0, 10**6) for p in ("upper", "lower")]
    free = [up[:, coface_steps[:, side] <= (0 if interval.region == "L" else last[side][1])]]
    free += [column(i.cycle(path)) for i in result.in_degree(1) if i != interval and no_later(i)]
    present = steps[:, side] <= interval.span(path)[0]
    basis = np.eye(len(edges), dtype=int)[:, present] @ oracle.null_space(down[:, present], 2)
    cycles = np.array(list(product((0, 1), repeat=basis.shape[1]))) @ basis.T % 2
    tests = oracle.null_space(np.hstack(free).T, 2)
    valid = ~((cycles + column(interval.cycle(path)).T) @ tests % 2).any(axis=1)
    return (cycles[valid] @ [length(f, [(tuple(edge), 1)]) for edge in edges]).min()
