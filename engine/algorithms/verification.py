"""An independent check of a decomposition.

It reads only the JSON form of the result and the cells or matrices of the source. It has its own
boundary map and its own elimination, in plain Python for filtrations and in galois for modules.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, starmap
from operator import gt
from typing import Any

import numpy as np

from engine.base.errors import InputError, VerificationError
from engine.base.fields import GALOIS_LOCK, galois_field
from engine.filtration import BipathFiltration
from engine.module import BipathModule
from engine.result import Result

_PATHS = ("upper", "lower")
# A cube lists the rim of its bottom and then that of its top.
_SIDES_OF_A_CUBE = (
    ((0, 1, 2, 3), -1),
    ((4, 5, 6, 7), 1),
    ((0, 1, 5, 4), 1),
    ((3, 2, 6, 7), -1),
    ((0, 3, 7, 4), -1),
    ((1, 2, 6, 5), 1),
)
Vector = dict[int, int]


def verify(
    result: Result | Mapping[str, Any],
    source: BipathFiltration | BipathModule | None = None,
    *,
    tight: bool = False,
) -> bool:
    """Return True if a result is right, and raise `VerificationError` with the reason if not.

    `result` is a `Result`, or its JSON form together with the `source`. For a filtration the checks are:

    1. at every step, the cycles of the living intervals lie in the complex and are a basis of its homology;
    2. after its interval ends, a cycle is a boundary;
    3. an interval's two cycles are homologous at 0̂ (L, B) or at 1̂ (R).

    For a module, the vectors must be a basis at each point, and each map must send them to the next ones.
    """
    top_degree = getattr(result, "top_degree", None)
    if isinstance(result, Result):
        source, result = result.source if source is None else source, result.to_dict(tight=tight)
    if (
        not isinstance(source, BipathFiltration | BipathModule)
        or not isinstance(result, Mapping)
        or "intervals" not in result
    ):
        raise InputError("Pass a result; or its JSON form, and its filtration or module too.")
    ends = (source.upper_steps + 1, source.lower_steps + 1)
    for interval in result["intervals"]:
        _check_shape(interval, ends)
    if isinstance(source, BipathModule):
        with GALOIS_LOCK:
            _check_module(source, result["intervals"])
        return True
    cells = _Cells(source, result["field"])
    degrees = {interval["degree"] for interval in result["intervals"]}
    _require(degrees <= set(range(len(source.complex.counts))), "An interval has a degree in which there are no cells.")
    top = max([source.top_degree if top_degree is None else top_degree, *degrees])
    paths = [_Path(cells, side, ends[side], top) for side in (0, 1)]
    for degree in range(top + 1):
        intervals = [interval for interval in result["intervals"] if interval["degree"] == degree]
        for path in paths:
            _check_path(cells, path, degree, intervals)
    return True


def _require(condition: object, reason: str) -> None:
    if not condition:
        raise VerificationError(reason)


def _check_shape(interval: Mapping[str, Any], ends: tuple[int, int]) -> None:
    spans = [interval[path] for path in _PATHS]
    touches = [(span[0] == 0, span[1] == end) if span else None for span, end in zip(spans, ends, strict=True)]
    inner = (False, False)
    kinds = {
        "B": [(True, True)] * 2,
        "L": [(True, False)] * 2,
        "R": [(False, True)] * 2,
        "U": [inner, None],
        "D": [None, inner],
    }
    in_range = all(0 <= span[0] <= span[1] <= end for span, end in zip(spans, ends, strict=True) if span)
    _require(
        in_range and kinds.get(interval["region"]) == touches,
        f"{interval['label']} has the spans {spans}, which are not those of region {interval['region']}.",
    )


class _Span:
    """A subspace that grows, as vectors with distinct largest keys."""

    def __init__(self, p: int) -> None:
        self.p = p
        self.vectors: dict[int, Vector] = {}

    def residue(self, vector: Vector) -> Vector:
        vector, p = dict(vector), self.p
        while vector and (known := self.vectors.get(top := max(vector))):
            factor = vector[top] * pow(known[top], -1, p)
            for key, value in known.items():
                if rest := (vector.pop(key, 0) - factor * value) % p:
                    vector[key] = rest
        return vector

    def grow(self, vector: Vector) -> Vector:
        """Return what it adds, which may be nothing."""
        if rest := self.residue(vector):
            self.vectors[max(rest)] = rest
        return rest


class _Cells:
    def __init__(self, f: BipathFiltration, p: int) -> None:
        self.p, self.cubical = p, f.complex.cubical
        self.listed = list(f)
        self.number = {frozenset(cell[0]): number for number, cell in enumerate(self.listed)}

    def dimension(self, vertices: Sequence[Any]) -> int:
        return len(vertices).bit_length() - 1 if self.cubical else len(vertices) - 1

    def vector(self, terms: Iterable[tuple[Sequence[Any], int]]) -> Vector:
        total: Vector = defaultdict(int)
        for vertices, coefficient in terms:
            if (number := self.number.get(frozenset(vertices))) is None:
                raise VerificationError(f"A cycle uses {vertices}, which is not a cell.")
            own = self.listed[number][0]
            places = () if tuple(vertices) == own else map(own.index, vertices)
            total[number] += -coefficient if sum(starmap(gt, combinations(places, 2))) % 2 else coefficient
        return {number: value % self.p for number, value in total.items() if value % self.p}

    def boundary(self, chain: Vector) -> Vector:
        terms: list[tuple[Sequence[Any], int]] = []
        for number, value in chain.items():
            v = self.listed[number][0]
            if self.cubical and len(v) == 8:
                terms += [([v[at] for at in side], sign * value) for side, sign in _SIDES_OF_A_CUBE]
            elif self.cubical and len(v) == 4:
                terms += [((v[at - 1], v[at]), value) for at in range(4)]
            elif len(v) > 1:
                terms += [(v[:at] + v[at + 1 :], value * (-1) ** at) for at in range(len(v))]
        return self.vector(terms)


class _Path:
    """The cells of one path, and the boundaries that they add, by step and dimension."""

    def __init__(self, cells: _Cells, side: int, end: int, top: int) -> None:
        self.side, self.end = side, end
        self.entering: dict[tuple[int, int], list[int]] = defaultdict(list)
        self.added: dict[tuple[int, int], list[Vector]] = defaultdict(list)
        self.keys = []  # in the order of the path, which leaves the least to eliminate
        for number, (vertices, *steps) in enumerate(cells.listed):
            self.entering[steps[side], cells.dimension(vertices)].append(number)
            self.keys.append(steps[side] * len(cells.listed) + number)
        above = _Span(cells.p)
        for dim in range(top + 1, 0, -1):
            span = _Span(cells.p)
            for step in range(end + 1):
                # The last cell of a boundary adds nothing: its rim is made of those of the others.
                own = (number for number in self.entering[step, dim] if self.keys[number] not in above.vectors)
                self.added[step, dim] += filter(None, (span.grow(self.keyed(cells.boundary({n: 1}))) for n in own))
            above = span

    def keyed(self, vector: Vector) -> Vector:
        return {self.keys[number]: value for number, value in vector.items()}


def _check_path(cells: _Cells, along: _Path, degree: int, intervals: Sequence[Mapping[str, Any]]) -> None:
    side, end, path = along.side, along.end, _PATHS[along.side]
    born, dead = defaultdict(list), defaultdict(list)
    for interval in intervals:
        name, terms = f"The {path} cycle of {interval['label']} in degree {degree}", interval[f"{path}_cycle"]
        _require((terms is None) == (interval[path] is None), f"{name} must be given exactly if it lives there.")
        if terms is None:
            continue
        first, last = interval[path]
        cycle = cells.vector(terms)
        _require(all(cells.dimension(v) == degree for v, _ in terms), f"{name} has cells of another dimension.")
        _require(not cells.boundary(cycle), f"{name} is not a cycle.")
        _require(all(cells.listed[n][1 + side] <= first for n in cycle), f"{name} is not there at its birth.")
        born[first].append(along.keyed(cycle))
        dead[last + 1].append((name, born[first][-1]))

    # Dead cycles are boundaries and all cycles so far span, so the living ones span the homology.
    # There are as many as the Betti number, so they are a basis.
    boundaries, everything = _Span(cells.p), _Span(cells.p)
    cycle_rank = living = 0
    for step in range(end + 1):
        for vector in along.added[step, degree + 1]:
            boundaries.grow(vector)
            everything.grow(vector)
        for cycle in born[step]:
            everything.grow(cycle)
        for name, cycle in dead[step]:
            _require(not boundaries.residue(cycle), f"{name} is not a boundary after its interval ends.")
        cycle_rank += len(along.entering[step, degree]) - len(along.added[step, degree])
        living += len(born[step]) - len(dead[step])
        _require(
            len(everything.vectors) == cycle_rank and living == cycle_rank - len(boundaries.vectors),
            f"The living cycles of degree {degree} are not a basis of the homology at {path} step {step}.",
        )
        if side == 0 and step in (0, end):
            for interval in intervals:
                if interval["region"] in ("R" if step else "LB"):
                    lower = [(vertices, -value) for vertices, value in interval["lower_cycle"] or ()]
                    _require(
                        not boundaries.residue(along.keyed(cells.vector([*interval["upper_cycle"], *lower]))),
                        f"The two cycles of {interval['label']} in degree {degree} are not homologous "
                        f"at {'1̂' if step else '0̂'}.",
                    )


def _check_module(module: BipathModule, intervals: Sequence[Mapping[str, Any]]) -> None:
    field = galois_field(module.field)
    corners = []
    for path, dims, maps in zip(_PATHS, module.dims, module.maps, strict=True):
        tables: list[Any] = []  # at each step a column for every interval, zero where it does not live
        for step, dim in enumerate(dims):
            table, living = np.zeros((dim, len(intervals)), np.int64), []
            for number, interval in enumerate(intervals):
                if interval[path] and interval[path][0] <= step <= interval[path][1]:
                    vector = interval[f"{path}_vectors"][step - interval[path][0]]
                    _require(len(vector) == dim, f"A vector of {interval['label']} has the wrong length.")
                    table[:, number] = vector
                    living.append(number)
            _require(
                len(living) == dim and (not dim or np.linalg.matrix_rank(field(table[:, living])) == dim),
                f"The vectors at {path} step {step} are not a basis.",
            )
            if step and dim and dims[step - 1]:
                images = np.asarray(field(maps[step - 1]) @ field(tables[-1]))
                for number in np.flatnonzero((images != table).any(axis=0) & tables[-1].any(axis=0)).tolist():
                    label = intervals[number]["label"]
                    raise VerificationError(f"The map into {path} step {step} misplaces the vector of {label}.")
            tables.append(table)
        corners.append((tables[0], tables[-1]))
    for upper, lower, name in zip(corners[0], corners[1], ("0̂", "1̂"), strict=True):
        _require((upper == lower).all(), f"The two paths have different bases at {name}.")
