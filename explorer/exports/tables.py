"""Intervals and cycles as tables that are safe to open in a spreadsheet."""

import csv
from collections.abc import Callable, Iterator, Sequence
from itertools import starmap
from typing import Any

import numpy as np

from engine import Result
from engine.base import progress
from engine.base.arrays import Array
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
    """The lines for cycles, many at a time. Each text is made once, and a table of such pieces is then joined."""

    def __init__(self, result: FiltrationResult, line: Callable[[Sequence[Any]], str]) -> None:
        self.result, self.complex, self.line, self.comma = result, result.source.complex, line, line(["", ""])[0]
        count = self.complex.counts[0]
        self.names, self.places = np.full(count, "", object), np.full(count, "", object)
        self.known, self.plain, self.placed = np.zeros((3, count), bool)

    def _learn(self, vertices: Array) -> None:
        fresh = vertices[~self.known[vertices]]
        fresh = (fresh := np.sort(fresh))[np.diff(fresh, prepend=-1) > 0]
        self.known[fresh] = True
        names = [self.complex.names[vertex] for vertex in fresh.tolist()]
        texts = [str(name) if type(name) is int and name >= 0 else self._plain_text(name) for name in names]
        self.names[fresh], self.plain[fresh] = texts, list(map(bool, texts))
        if (points := self.complex.positions) is not None:
            fresh = fresh[~np.isnan(points[fresh, 0])]
            form = "(" + " ".join(["%.10g"] * points.shape[1]) + ")"
            self.places[fresh], self.placed[fresh] = [form % tuple(at) for at in points[fresh].tolist()], True

    def _plain_text(self, name: Vertex) -> str:
        """A name as it stands in any simplex, or nothing if it may need braces or quotes."""
        return text if (text := write_simplex([name])) == name and self.line([text])[:-1] == text else ""

    def of(self, part: Array, degree: int, pair: tuple[Columns, Columns]) -> str:
        comma, count = self.comma, len(part)
        cycles = Columns.joined(pair).take(np.arange(2 * count).reshape(2, count).T.ravel())
        self._learn((rows := self.complex.cells[degree][cycles.rows]).ravel())
        labels = self.result.labels(part)
        fields = {label: self.line([label, ""])[:-1] for label in set(labels)}
        heads = [
            f"{index}{comma}{degree}{comma}{REGIONS[region]}{comma}{fields[label]}"
            for index, region, label in zip(part.tolist(), self.result.regions[part].tolist(), labels, strict=True)
        ]
        values, which = np.unique(cycles.values, return_inverse=True)
        anywhere, owners = self.complex.positions is not None, cycles.owners
        pieces = [
            np.add.outer(np.array(heads, object), np.array([path + comma for path in PATHS], object)).ravel()[owners],
            *self._spaced(self.names, rows),
            np.array([f"{comma}{value}{comma}" + ("[" if anywhere else "\n") for value in values.tolist()], object)[
                which
            ],
            *([*self._spaced(self.places, rows), "]\n"] if anywhere else []),
        ]
        table = np.empty((len(rows), len(pieces)), object)
        for column, own in enumerate(pieces):
            table[:, column] = own
        usual = self.plain[rows] & self.placed[rows] if anywhere else self.plain[rows]
        for at in np.flatnonzero(~usual.all(axis=1)).tolist():
            where = " ".join(filter(None, self.places[rows[at]]))
            simplex = write_simplex(self.complex.vertices(degree, cycles.rows[at]))
            table[at, 1], table[at, 2:] = self.line([simplex, cycles.values[at], where and f"[{where}]"]), ""
        return "".join(table.ravel().tolist())

    @staticmethod
    def _spaced(texts: Array, rows: Array) -> list[Any]:
        return [piece for column in rows.T for piece in (" ", texts[column])][1:]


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
