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
from engine.base.frames import PlainColumns, data_frame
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
_BATCH = 4_096  # intervals at a time
_TIGHT_BATCH = 32
_CACHED_TERMS = 1_024  # lists are made this many at a time, so that they stay in the processor's cache


class Representatives(Protocol):
    """What a filtration's result is handed, to spell its cycles with."""

    method: str

    @property
    def events(self) -> Array:
        """`events[i, side]` is the creating cell and the killing cell of interval i on a path, or -1."""

    def cycles(self, index: int, tight: bool) -> ChainPair:
        """The upper and the lower cycle of one interval."""

    def many(self, indices: Array, tight: bool) -> tuple[Columns, Columns]:
        """The upper and the lower cycles of some intervals of one degree, as columns."""

    def shortest(self, index: int) -> tuple[bool, bool]:
        """Whether each of its two tight cycles is proven shortest."""

    def filling(self, side: int, boundary: Chain) -> Chain:
        """A chain that has this boundary on one path."""


def require_result(*given: object) -> None:
    """Refuse anything that is not a `Result`."""
    for item in given:
        if not isinstance(item, Result):
            raise InputError(
                f"This needs a result, not a {type(item).__name__}. Pass it through engine.decompose first."
            )


def interval_order(degrees: Array, regions: Array, spans: Array) -> Array:
    """The standard order of intervals: by degree, by region, then by their spans."""
    keys = [degrees * len(REGIONS) + regions, *spans.reshape(-1, 4).T]
    # Pack each interval's keys and its index into one integer if they fit, because that sorts several times faster.
    fields = [*keys, np.arange(len(regions))]
    widths = [(int(field.max(initial=0)) + len(REGIONS)).bit_length() for field in fields]  # with room for -1
    if sum(widths) > 63:
        return np.lexsort(keys[::-1])
    packed = np.zeros(len(regions), np.int64)
    for field, width in zip(fields, widths, strict=True):
        packed <<= width
        packed += field
    packed.sort()
    index_mask = (1 << widths[-1]) - 1
    return packed & index_mask


@dataclass(frozen=True, eq=False, repr=False)
class Result(Frozen):
    """The intervals of a filtration or module, as `engine.decompose` returns them.

    It is a sequence of `Interval`s, in which each is repeated as often as its multiplicity.

    Attributes
    ----------
    source : BipathFiltration or BipathModule
        What was decomposed.
    field : int
        The order of the finite field of coefficients.
    degrees : ndarray
        The degree of each interval, or -1 for those of a module.
    regions : ndarray
        The region of each interval, as an index into "BLRUD".
    spans : ndarray
        `spans[i, side]` is the first and last step of interval i on the upper path (side 0) or the lower (side 1).
        It is (-1, -1) where the interval does not live.

    Examples
    --------
    >>> import engine
    >>> edge = engine.BipathFiltration.from_simplices([(["a"], 0, 0), (["b"], 0, 0), (["a", "b"], 1, 2)])
    >>> result = engine.decompose(edge)
    >>> [interval.label for interval in result.in_degree(0)]
    ['B', '⟨1′,0̂⟩']
    >>> result.betti_numbers("lower", 0).tolist()
    [2, 2, 1, 1]
    """

    source: BipathFiltration | BipathModule
    field: int
    degrees: Array
    regions: Array
    spans: Array

    @property
    def steps(self) -> tuple[Steps, ...]:
        """The steps of the upper path and of the lower."""
        return self.source.steps

    @property
    def intervals(self) -> tuple[Interval, ...]:
        """All the intervals, in order."""
        return tuple(self)

    def __len__(self) -> int:
        return len(self.regions)

    def __getitem__(self, index: int) -> Interval:
        return Interval(self, range(len(self))[index])

    def __iter__(self) -> Iterator[Interval]:
        return (Interval(self, index) for index in progress.watched(range(len(self))))

    def indices(self, degree: int | None = None) -> Array:
        """Find the intervals of one degree.

        Parameters
        ----------
        degree : int or None
            The degree of homology, or None for all degrees. A module's intervals belong to every degree.

        Returns
        -------
        ndarray
            Their numbers in this result.
        """
        if degree is None:
            return np.arange(len(self))
        degree = whole_number(degree, "The degree", NO_DEGREE)
        return np.flatnonzero((self.degrees == degree) | (self.degrees == NO_DEGREE))

    def in_degree(self, degree: int | None) -> tuple[Interval, ...]:
        """List the intervals of one degree.

        Parameters
        ----------
        degree : int or None
            The degree of homology, or None for all degrees. A module's intervals belong to every degree.

        Returns
        -------
        tuple of Interval
            The intervals, in order.
        """
        return tuple(Interval(self, index) for index in self.indices(degree).tolist())

    def betti_numbers(self, path: Path, degree: int | None = None) -> Array:
        """Count the intervals that live at each step of one path.

        Parameters
        ----------
        path : {"upper", "lower"}
            Which of the two paths.
        degree : int or None
            The degree of homology, or None for all degrees. A module's intervals belong to every degree.

        Returns
        -------
        ndarray
            A count for each step from 0̂ to 1̂.
        """
        spans = self.spans[self.indices(degree), side(path)]
        first, last = spans[spans[:, 0] >= 0].T
        step_count = self.steps[side(path)].end + 1
        births = np.bincount(first, minlength=step_count)
        deaths = np.bincount(last + 1, minlength=step_count)[:step_count]
        return np.cumsum(births - deaths)

    def alike(self, indices: Array) -> tuple[Array, Array]:
        """Group neighbouring intervals that have the same degree and spans.

        Parameters
        ----------
        indices : ndarray
            The numbers of some intervals, in order.

        Returns
        -------
        firsts : ndarray
            The first interval of each group.
        groups : ndarray
            For each interval given, the number of its group.
        """
        table = np.column_stack([self.degrees[indices], self.spans[indices].reshape(-1, 4)])
        starts_group = np.diff(table, axis=0, prepend=-2).any(axis=1)  # no entry is -2, so the first row starts one
        return indices[starts_group], np.cumsum(starts_group) - 1

    def labels(self, indices: Array) -> list[str]:
        """Write the labels of many intervals, which is faster than asking each for its `label`.

        Parameters
        ----------
        indices : ndarray
            The numbers of some intervals, in order.

        Returns
        -------
        list of str
            A label for each.
        """
        regions, spans = self.regions[indices], self.spans[indices]
        labels = np.full(len(regions), "B", object)
        forms = BRACKETS[0] + "{},", "{}" + BRACKETS[1]
        for region, ends in LABEL_ENDS.items():
            in_region = np.flatnonzero(regions == REGIONS.index(region))
            left, right = (
                _step_texts(self.steps[path_side], spans[in_region, path_side, end], form)
                for (path_side, end), form in zip(ends, forms, strict=True)
            )
            labels[in_region] = left + right
        return labels.tolist()

    def to_dict(self, cycles: bool = True, tight: bool = False) -> dict[str, Any]:
        """Convert the result to its JSON form.

        Parameters
        ----------
        cycles : bool
            Whether to include the cycles, or for a module the basis vectors.
        tight : bool
            Whether to use the tight cycles, which are shortened so that they hug their holes.

        Returns
        -------
        dict
            The field, the steps of the two paths, and under `intervals` the `to_dict` of each interval.
        """
        with few_collections():
            return self.heading() | {"intervals": list(self.entries(self.indices(), cycles, tight))}

    def heading(self) -> dict[str, Any]:
        """Make the part of the JSON form that comes before the intervals.

        Returns
        -------
        dict
            The field, and the steps of the two paths.
        """
        upper, lower = self.steps
        return {"field": self.field} | upper.to_dict() | lower.to_dict()

    def entries(self, indices: Array, cycles: bool, tight: bool) -> Iterator[dict[str, Any]]:
        """Convert some intervals to their JSON form, one at a time.

        Parameters
        ----------
        indices : ndarray
            The numbers of some intervals, in order.
        cycles : bool
            Whether to include the cycles, or for a module the basis vectors.
        tight : bool
            Whether to use the tight cycles, which are shortened so that they hug their holes.

        Returns
        -------
        iterator of dict
            The `to_dict` of each.
        """
        return (self[index].to_dict(cycles, tight) for index in progress.watched(indices.tolist()))

    def to_pandas(self) -> pandas.DataFrame:
        """Make a table with a row for each interval.

        Returns
        -------
        DataFrame
            The degree, region, label and closed spans. Where the steps have values, it also has those of the births
            and deaths, a death being the step after the last. For a cut, it has their points x, y in the plane too.

        Examples
        --------
        >>> import engine
        >>> engine.decompose(engine.random_filtration()).to_pandas().columns.tolist()
        ['degree', 'region', 'label', 'upper_first', 'upper_last', 'lower_first', 'lower_last']
        """
        return data_frame(interval_columns(self))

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
        rows = [row("th", ["degree", "region", "interval", *PATHS])]
        for interval in shown:
            degree = "–" if interval.degree is None else interval.degree
            rows.append(row("td", [degree, interval.region, interval.label, *map(interval.span_text, PATHS)]))
        rest = f"<p>… and {len(self) - len(shown):,} more</p>" if len(self) > len(shown) else ""
        return f"<p>{self._summary()}</p><table>{''.join(rows)}</table>{rest}"


def _step_texts(steps: Steps, numbers: Array, form: str) -> Array:
    """The symbol of each of these steps, put into `form`. Each different text is made only once."""
    distinct, which = np.unique(numbers, return_inverse=True)
    return np.array([form.format(steps.symbol(step)) for step in distinct.tolist()], object)[which]


def interval_columns(result: Result) -> PlainColumns:
    """The table that `Result.to_pandas` describes."""
    columns: PlainColumns = {
        "degree": np.ma.masked_equal(result.degrees, NO_DEGREE),
        "region": np.array(list(REGIONS))[result.regions],
        "label": np.array(result.labels(result.indices()), object),
    }
    for steps in result.steps:
        first, last = result.spans[:, side(steps.path)].T
        absent = first < 0
        columns[f"{steps.path}_first"] = np.ma.masked_array(first, absent)
        columns[f"{steps.path}_last"] = np.ma.masked_array(last, absent)
        for name, by_step in _step_columns(steps).items():
            by_step = np.append(by_step, np.nan)  # for the step after 1̂
            columns[f"{steps.path}_birth_{name}"] = np.where(absent, np.nan, by_step[first])
            columns[f"{steps.path}_death_{name}"] = np.where(absent, np.nan, by_step[last + 1])
    return columns


def _step_columns(steps: Steps) -> dict[str, Array]:
    """What is known of each step of a path: its value, and its point in the plane."""
    columns = {}
    if steps.values is not None:
        columns["value"] = steps.measures()
    if steps.grades:
        columns["x"], columns["y"] = np.array(steps.grades).T
    return columns


@dataclass(frozen=True, eq=False, repr=False)
class FiltrationResult(Result):
    """The result for a filtration, which was computed up to `top_degree`. `Interval` gives its cycles to users."""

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
        for of_one_degree in np.split(indices, np.flatnonzero(np.diff(self.degrees[indices])) + 1):
            for batch in progress.batches(of_one_degree, _TIGHT_BATCH if tight else _BATCH):
                progress.report("Spelling out the cycles", done / len(indices))
                done += len(batch)
                yield batch, int(self.degrees[batch[0]]), self.representatives.many(batch, tight)

    def entries(self, indices: Array, cycles: bool, tight: bool) -> Iterator[dict[str, Any]]:
        """The same as `Result.entries`, but made in batches, which is many times faster."""
        if not cycles:
            return chain.from_iterable(map(self._entries_without_cycles, progress.batches(indices, _BATCH)))
        names = np.array(self.source.complex.names, object)
        return chain.from_iterable(self._entries_with_cycles(*batch, names) for batch in self.batches(indices, tight))

    def _term_lists(self, names: Array, degree: int, cycles: Columns) -> list[Any]:
        """Each column as a list of `[vertices, coefficient]`, or None if it is empty."""
        cells = self.source.complex.cells[degree].take(cycles.rows, axis=0)
        terms = []
        for start in range(0, len(cells), _CACHED_TERMS):
            part = slice(start, start + _CACHED_TERMS)
            pairs = zip(names.take(cells[part]).tolist(), cycles.values[part].tolist(), strict=True)
            terms += [[cell, value] for cell, value in pairs]
        return [terms[first:last] if first < last else None for first, last in pairwise(cycles.start.tolist())]

    def _fields(self, batch: Array) -> list[list[Any]]:
        """The degrees, regions, labels, upper spans and lower spans of these intervals."""
        regions = np.array(list(REGIONS), object)[self.regions[batch]]
        fields = [self.degrees[batch].tolist(), regions.tolist(), self.labels(batch)]
        for spans in self.spans[batch].swapaxes(0, 1):
            alive = spans[:, 0] >= 0
            lists = np.full(len(batch), None)
            lists[alive] = np.fromiter(spans[alive].tolist(), object)
            fields.append(lists.tolist())
        return fields

    def _entries_without_cycles(self, batch: Array) -> list[dict[str, Any]]:
        return [
            {"degree": degree, "region": region, "label": label, "upper": upper, "lower": lower}
            for degree, region, label, upper, lower in zip(*self._fields(batch), strict=True)
        ]

    def _entries_with_cycles(
        self, batch: Array, dim: int, cycles: tuple[Columns, Columns], names: Array
    ) -> list[dict[str, Any]]:
        term_lists = [self._term_lists(names, dim, columns) for columns in cycles]
        rows = zip(*self._fields(batch), *term_lists, strict=True)
        return [
            {
                "degree": degree,
                "region": region,
                "label": label,
                "upper": upper,
                "lower": lower,
                "upper_cycle": upper_cycle,
                "lower_cycle": lower_cycle,
            }
            for degree, region, label, upper, lower, upper_cycle, lower_cycle in rows
        ]

    def filling(self, index: int, path_side: int, cycles: ChainPair) -> Chain | None:
        """The chain that the cycle bounds at its death on one path, if it dies there."""
        cycle = cycles[path_side]
        _, killer = self.events[index, path_side]
        if cycle is None or killer < 0:
            return None
        return self.representatives.filling(path_side, cycle)

    def joining(self, index: int, cycles: ChainPair) -> Chain | None:
        """For R, the chain of 1̂ whose boundary is the upper cycle minus the lower."""
        upper, lower = cycles
        if REGIONS[self.regions[index]] != "R" or upper is None or lower is None:
            return None
        return self.representatives.filling(side("upper"), upper.plus(lower, -1, self.field))


@dataclass(frozen=True, eq=False, repr=False)
class ModuleResult(Result):
    """The result for a module, with the isomorphism from the direct sum of its intervals."""

    source: BipathModule
    bases: tuple[tuple[Array, ...], ...]  # bases[side][step] has a column for each interval alive there

    def alive(self, path_side: int, step: int) -> Array:
        """The intervals that live at a step, in the order of the columns of its basis."""
        first, last = self.spans[:, path_side].T
        return np.flatnonzero((first <= step) & (step <= last))

    def basis(self, path: Path, step: int) -> Array:
        """Give the isomorphism at one point of the poset.

        Parameters
        ----------
        path : {"upper", "lower"}
            Which of the two paths.
        step : int
            The step on that path, from 0 (0̂) to 1̂.

        Returns
        -------
        ndarray
            An invertible matrix, with a column for each interval that lives there, in their order.
        """
        return self.bases[side(path)][step]
