"""Intervals and cycles as tables that are safe to open in a spreadsheet."""

import csv
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import starmap
from typing import Any

import numpy as np

from engine import Result
from engine.base import progress
from engine.base.arrays import Array, distinct
from engine.base.texts import Texts
from engine.cells import Vertex
from engine.formats.text.simplices import write_simplex
from engine.persistence.sparse import Columns
from engine.poset import PATHS, REGIONS
from engine.result import FiltrationResult

_ROWS_AT_ONCE = 10_000


def intervals_csv(result: Result, indices: Array | None = None, columns: Sequence[str] | None = None) -> str:
    """A spreadsheet would run `-inf` as a formula. `-1e999` is none, and programs read it as the same number."""
    table, parts = result.to_pandas(), []
    table = table.reindex(index=indices, columns=columns)
    for start in progress.watched(range(0, max(1, len(table)), _ROWS_AT_ONCE)):
        parts.append(table[start : start + _ROWS_AT_ONCE].to_csv(index=False, header=not start, lineterminator="\n"))
    return "".join(part.replace(",-inf", ",-1e999") for part in parts)


def _vector_rows(result: Result, indices: Array) -> Iterator[Sequence[Any]]:
    for i in (result[index] for index in progress.watched(indices.tolist())):
        for path in PATHS:
            for step, vector in enumerate(i.vectors(path) or (), (i.span(path) or (0,))[0]):
                yield i.index, i.degree, i.region, i.label, path, step, " ".join(map(str, vector))


class _CellRows:
    """The lines for cycles, many at a time. The name and place of a vertex are written once."""

    def __init__(self, result: FiltrationResult, line: Callable[[Sequence[Any]], str]) -> None:
        self.result, self.complex, self.line, self.comma = result, result.source.complex, line, line(["", ""])[0]
        self.texts, self.known = Texts(), np.zeros(self.complex.counts[0], bool)
        self.names, self.places = np.zeros((2, len(self.known)), np.int32)  # 0 if the line needs more care
        self.paths, (self.space, self.closing) = (
            self.texts.add([path + self.comma for path in PATHS]),
            self.texts.add([" ", "]\n"]),
        )

    def _learn(self, vertices: Array) -> None:
        fresh = distinct(vertices[~self.known[vertices]])
        self.known[fresh] = True
        names = [self.complex.names[vertex] for vertex in fresh.tolist()]
        texts = [str(name) if type(name) is int and name >= 0 else self._plain_text(name) for name in names]
        self.names[fresh] = self.texts.add(texts) * np.fromiter(map(bool, texts), bool)
        if (points := self.complex.positions) is not None:
            fresh = fresh[~np.isnan(points[fresh, 0])]
            self.places[fresh] = self.texts.add(self._places(fresh))

    def _places(self, vertices: Array) -> list[str]:
        if (points := self.complex.positions) is None:
            return []
        form = "(" + " ".join(["%.10g"] * points.shape[1]) + ")"
        return [form % tuple(at) for at in points[vertices].tolist()]

    def _plain_text(self, name: Vertex) -> str:
        """A name as it stands in any simplex, or nothing if it may need braces or quotes."""
        return text if (text := write_simplex([name])) == name and self.line([text])[:-1] == text else ""

    def of(self, part: Array, degree: int, pair: tuple[Columns, Columns]) -> str:
        comma, cycles, (kinds, which) = self.comma, Columns.interleaved(*pair), self.result.alike(part)
        self._learn(rows := self.complex.cells[degree].take(cycles.rows, axis=0))
        named = zip(self.result.regions[kinds].tolist(), self.result.labels(kinds), strict=True)
        heads = self.texts.add([self.line(["", degree, REGIONS[region], label, ""])[:-1] for region, label in named])
        anywhere, owners, values = self.complex.positions is not None, cycles.owners, distinct(cycles.values)
        coefficients = self.texts.add(
            [f"{comma}{value}{comma}" + ("[" if anywhere else "\n") for value in values.tolist()]
        )
        pieces = [*self._spaced(self.names, rows), coefficients[np.searchsorted(values, cycles.values)]]
        pieces += [*self._spaced(self.places, rows), self.closing] if anywhere else []
        if len(odd := np.flatnonzero(reduce(np.minimum, pieces) == 0)):
            pieces = [np.array(own) for own in np.broadcast_arrays(*pieces)]
            for own in pieces:
                own[odd] = 0
            pieces[0][odd] = self.texts.add([self._with_care(degree, cycles.rows[at], cycles.values[at]) for at in odd])
        numbers, lines = self.texts.add([*map(str, part.tolist())]), owners >> 1
        table = Texts.table([numbers[lines], heads[which][lines], self.paths[owners & 1], *pieces])
        return self.texts.joined(table).decode(errors="surrogatepass")

    def _with_care(self, degree: int, cell: int, value: int) -> str:
        vertices = self.complex.cells[degree][cell]
        where = " ".join(self._places(vertices[self.places[vertices] > 0]))
        return self.line([write_simplex(self.complex.vertices(degree, cell)), value, where and f"[{where}]"])

    def _spaced(self, texts: Array, rows: Array) -> list[Array]:
        return [piece for column in rows.T for piece in (self.space, texts[column])][1:]


class _Echo:
    """A file for `csv.writer`, which then returns each line."""

    write = str


def cycles_csv(result: Result, indices: Array, tight: bool, delimiter: str = ",") -> str:
    """A row for each cell of each cycle; for a module, for each basis vector."""
    line, titles = (
        csv.writer(_Echo(), delimiter=delimiter, lineterminator="\n").writerow,
        ["interval", "degree", "region", "label", "path"],
    )
    if not isinstance(result, FiltrationResult):
        return "".join(map(line, [[*titles, "step", "vector"], *_vector_rows(result, indices)]))
    parts = starmap(_CellRows(result, line).of, result.batches(indices, tight))
    return "".join([line([*titles, "vertices", "coefficient", "positions"]), *parts])
