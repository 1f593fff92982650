"""Interval decompositions: arrays of intervals, whose cycles or basis vectors are spelled out on demand."""

from __future__ import annotations

import html
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, Frozen
from engine.base.caching import few_collections
from engine.base.errors import InputError, counted, whole_number
from engine.cells import Chain
from engine.filtration import BipathFiltration
from engine.interval import Interval
from engine.module import BipathModule
from engine.persistence.sparse import Columns
from engine.poset import BRACKETS, LABEL_ENDS, PATHS, REGIONS, Path, Steps, side

if TYPE_CHECKING:
    import pandas

ChainPair = tuple[Chain | None, Chain | None]
NO_DEGREE = -1
_SHOWN_ROWS = 20
_BATCH, _TIGHT_BATCH = 4_096, 32
_CACHED_TERMS = 1_024  # lists are made this many at a time, so that they stay in the processor's cache


class Representatives(Protocol):
    """What a filtration's result is handed, to spell its cycles with."""

    method: str

    @property
    def events(self) -> Array: ...

    def cycles(self, index: int, tight: bool) -> ChainPair: ...

    def many(self, indices: Array, tight: bool) -> tuple[Columns, Columns]: ...

    def shortest(self, index: int) -> tuple[bool, bool]: ...

    def filling(self, side: int, boundary: Chain) -> Chain: ...


def require_result(*given: object) -> None:
    for item in given:
        if not isinstance(item, Result):
            raise InputError(
                f"This needs a result, not a {type(item).__name__}. Pass it through engine.decompose first."
            )


def interval_order(degrees: Array, regions: Array, spans: Array) -> Array:
    """The standard order of intervals: by degree, by region, then by their spans."""
    keys = [degrees * len(REGIONS) + regions, *spans.reshape(-1, 4).T, np.arange(len(regions))]
    sizes = [(int(key.max(initial=0)) + len(REGIONS)).bit_length() for key in keys]
    if sum(sizes) > 63:
        return np.lexsort(keys[-2::-1])
    packed = np.zeros(len(regions), np.int64)  # which sorts several times faster
    for key, size in zip(keys, sizes, strict=True):
        packed <<= size
        packed += key
    packed.sort()
    return packed & (1 << sizes[-1]) - 1


@dataclass(frozen=True, eq=False, repr=False)
class Result(Frozen):
    """The intervals of a filtration or module: a sequence of `Interval`, repeated for multiplicity."""

    source: BipathFiltration | BipathModule
    field: int
    degrees: Array  # NO_DEGREE for a module
    regions: Array  # indices into "BLRUD"
    spans: Array  # spans[i, side] is the first and last step on a path, or (-1, -1)

    @property
    def steps(self) -> tuple[Steps, ...]:
        return self.source.steps

    @property
    def intervals(self) -> tuple[Interval, ...]:
        return tuple(self)

    def __len__(self) -> int:
        return len(self.regions)

    def __getitem__(self, index: int) -> Interval:
        return Interval(self, range(len(self))[index])

    def __iter__(self) -> Iterator[Interval]:
        return (Interval(self, index) for index in progress.watched(range(len(self))))

    def indices(self, degree: int | None = None) -> Array:
        """The places of the intervals of one degree. A module's intervals belong to every degree."""
        if degree is None:
            return np.arange(len(self))
        return np.flatnonzero((self.degrees == whole_number(degree, "The degree", -1)) | (self.degrees == NO_DEGREE))

    def in_degree(self, degree: int | None) -> tuple[Interval, ...]:
        return tuple(Interval(self, index) for index in self.indices(degree).tolist())

    def betti_numbers(self, path: Path, degree: int | None = None) -> Array:
        """How many intervals live at each step of a path, from 0̂ to 1̂."""
        spans = self.spans[self.indices(degree), side(path)]
        spans, size = spans[spans[:, 0] >= 0], self.steps[side(path)].end + 2
        change = np.bincount(spans[:, 0], minlength=size) - np.bincount(spans[:, 1] + 1, minlength=size)
        return np.cumsum(change)[:-1]

    def alike(self, indices: Array) -> tuple[Array, Array]:
        """The first of each run of equal intervals among these, and for each the number of its run."""
        table = np.column_stack([self.degrees[indices], self.spans[indices].reshape(-1, 4)])
        fresh = np.diff(table, axis=0, prepend=-2).any(axis=1)
        return indices[fresh], np.cumsum(fresh) - 1

    def labels(self, indices: Array) -> list[str]:
        regions, spans = self.regions[indices], self.spans[indices]
        labels = np.full(len(regions), "B", object)
        for name, ends in LABEL_ENDS.items():
            own = np.flatnonzero(regions == REGIONS.index(name))
            halves = []
            for (which, end), form in zip(ends, (BRACKETS[0] + "{},", "{}" + BRACKETS[1]), strict=True):
                steps, at = np.unique(spans[own, which, end], return_inverse=True)
                halves.append(
                    np.array([form.format(self.steps[which].symbol(step)) for step in steps.tolist()], object)[at]
                )
            labels[own] = halves[0] + halves[1]
        return labels.tolist()

    def to_dict(self, cycles: bool = True, tight: bool = False) -> dict[str, Any]:
        """The JSON form. With `cycles`, a module's intervals carry their basis vectors instead."""
        with few_collections():
            return self.heading() | {"intervals": list(self.entries(self.indices(), cycles, tight))}

    def heading(self) -> dict[str, Any]:
        return {"field": self.field} | self.steps[0].to_dict() | self.steps[1].to_dict()

    def entries(self, indices: Array, cycles: bool, tight: bool) -> Iterator[dict[str, Any]]:
        return (self[index].to_dict(cycles, tight) for index in progress.watched(indices.tolist()))

    def to_pandas(self) -> pandas.DataFrame:
        """A row for each interval: its closed spans, and the values of its births and deaths, a death being the
        step after the last. For a cut, also their points x, y in the plane."""
        import pandas

        table = pandas.DataFrame(
            {
                "degree": pandas.Series(self.degrees, dtype="Int64").mask(self.degrees == NO_DEGREE),
                "region": np.array(list(REGIONS))[self.regions],
                "label": self.labels(self.indices()),
            }
        )
        for which, steps in enumerate(self.steps):
            first, last = self.spans[:, which].T
            table[f"{steps.path}_first"] = pandas.Series(first, dtype="Int64").mask(first < 0)
            table[f"{steps.path}_last"] = pandas.Series(last, dtype="Int64").mask(first < 0)
            measures = {} if steps.values is None else {"value": steps.measures()}
            measures |= dict(zip("xy", np.array(steps.grades or ()).T, strict=False))
            for name, own in measures.items():
                for event, step in (("birth", first), ("death", last + 1)):
                    table[f"{steps.path}_{event}_{name}"] = np.where(first < 0, np.nan, np.append(own, np.nan)[step])
        return table

    def _summary(self) -> str:
        counts = np.bincount(self.regions, minlength=len(REGIONS))
        parts = ", ".join(f"{count:,} {name}" for name, count in zip(REGIONS, counts, strict=True) if count)
        return f"{counted(len(self), 'interval')} over GF({self.field})" + (f": {parts}" if parts else "")

    def __repr__(self) -> str:
        return f"<Result: {self._summary()}>"

    def _repr_html_(self) -> str:
        def row(tag: str, cells: Sequence[object]) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(str(cell))}</{tag}>" for cell in cells) + "</tr>"

        shown = [self[index] for index in range(min(len(self), _SHOWN_ROWS))]
        rows = [row("th", ["degree", "region", "interval", *PATHS])] + [
            row("td", ["–" if i.degree is None else i.degree, i.region, i.label, *map(i.span_text, PATHS)])
            for i in shown
        ]
        rest = f"<p>… and {len(self) - len(shown):,} more</p>" if len(self) > len(shown) else ""
        return f"<p>{self._summary()}</p><table>{''.join(rows)}</table>{rest}"


@dataclass(frozen=True, eq=False, repr=False)
class FiltrationResult(Result):
    source: BipathFiltration
    top_degree: int
    representatives: Representatives

    @property
    def events(self) -> Array:
        """`events[i, side]` is the creating cell and the killing cell, or -1."""
        return self.representatives.events

    def chains(self, index: int, tight: bool = False) -> ChainPair:
        """An interval's upper and lower cycle."""
        return self.representatives.cycles(index, tight)

    def batches(self, indices: Array, tight: bool) -> Iterator[tuple[Array, int, tuple[Columns, Columns]]]:
        """Some intervals of one degree at a time, that degree, and their cycles on each path as columns."""
        done = 0
        for own in np.split(indices, np.flatnonzero(np.diff(self.degrees[indices])) + 1):
            for part in progress.batches(own, _TIGHT_BATCH if tight else _BATCH):
                progress.report("Spelling out the cycles", done / len(indices))
                done += len(part)
                yield part, int(self.degrees[part[0]]), self.representatives.many(part, tight)

    def entries(self, indices: Array, cycles: bool, tight: bool) -> Iterator[dict[str, Any]]:
        if not cycles:
            return chain.from_iterable(map(self._plain, progress.batches(indices, _BATCH)))
        names = np.array(self.source.complex.names, object)
        return chain.from_iterable(self._with_cycles(*batch, names) for batch in self.batches(indices, tight))

    def _listed(self, names: Array, degree: int, cycles: Columns) -> list[Any]:
        cells, terms = self.source.complex.cells[degree].take(cycles.rows, axis=0), []
        for start in range(0, len(cells), _CACHED_TERMS):
            part = slice(start, start + _CACHED_TERMS)
            pairs = zip(names.take(cells[part]).tolist(), cycles.values[part].tolist(), strict=True)
            terms += [[cell, value] for cell, value in pairs]
        return [terms[first:last] if first < last else None for first, last in pairwise(cycles.start.tolist())]

    def _fields(self, part: Array) -> list[list[Any]]:
        """The degrees, regions, labels, upper spans and lower spans."""
        spans = np.full((2, len(part)), None)
        for own, given in zip(spans, self.spans[part].swapaxes(0, 1), strict=True):
            alive = given[:, 0] >= 0
            own[alive] = np.fromiter(given[alive].tolist(), object)
        regions = np.array(list(REGIONS), object)[self.regions[part]]
        return [self.degrees[part].tolist(), regions.tolist(), self.labels(part), *spans.tolist()]

    def _plain(self, part: Array) -> list[dict[str, Any]]:
        return [
            {"degree": degree, "region": region, "label": label, "upper": upper, "lower": lower}
            for degree, region, label, upper, lower in zip(*self._fields(part), strict=True)
        ]

    def _with_cycles(
        self, part: Array, degree: int, pair: tuple[Columns, Columns], names: Array
    ) -> list[dict[str, Any]]:
        cycles = [self._listed(names, degree, own) for own in pair]
        return [
            {
                "degree": q,
                "region": region,
                "label": label,
                "upper": up,
                "lower": low,
                "upper_cycle": a,
                "lower_cycle": b,
            }
            for q, region, label, up, low, a, b in zip(*self._fields(part), *cycles, strict=True)
        ]

    def filling(self, index: int, which: int, cycles: ChainPair) -> Chain | None:
        """The chain that the cycle bounds at its death on one path, if it dies there."""
        cycle = cycles[which]
        if cycle is None or self.events[index, which, 1] < 0:
            return None
        return self.representatives.filling(which, cycle)

    def joining(self, index: int, cycles: ChainPair) -> Chain | None:
        """For R, the chain of 1̂ whose boundary is the upper cycle minus the lower."""
        upper, lower = cycles
        if REGIONS[self.regions[index]] != "R" or upper is None or lower is None:
            return None
        return self.representatives.filling(0, upper.plus(lower, -1, self.field))


@dataclass(frozen=True, eq=False, repr=False)
class ModuleResult(Result):
    source: BipathModule
    bases: tuple[tuple[Array, ...], ...]  # bases[side][step] has a column for each interval alive there

    def alive(self, which: int, step: int) -> Array:
        """The intervals that live at a step, in the order of the columns of its basis."""
        return np.flatnonzero((self.spans[:, which, 0] <= step) & (step <= self.spans[:, which, 1]))

    def basis(self, path: Path, step: int) -> Array:
        """The isomorphism at one point of the poset: a column for each living interval, in their order."""
        return self.bases[side(path)][step]
