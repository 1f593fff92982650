"""Intervals and cycles as tables that are safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Callable, Iterator, Sequence
from functools import reduce
from itertools import starmap
from typing import Any

import numpy as np

from engine import Result
from engine.for_app import (
    PATHS,
    REGIONS,
    Array,
    Columns,
    FiltrationResult,
    Texts,
    Vertex,
    distinct,
    progress,
    verdicts,
    write_simplex,
)

_ROWS_AT_ONCE = 10_000


def intervals_csv(result: Result, indices: Array | None = None, columns: Sequence[str] | None = None) -> str:
    """A spreadsheet would run `-inf` as a formula. `-1e999` is none, and programs read it as the same number."""
    table = verdicts.columns_of(result)
    titles = list(columns or table)
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(titles)
    for rows in progress.batches(result.indices() if indices is None else indices, _ROWS_AT_ONCE):
        entries = [_entries(table[title][rows]) if title in table else [None] * len(rows) for title in titles]
        writer.writerows(zip(*entries, strict=True))
    return text.getvalue().replace(",-inf", ",-1e999")


def _entries(column: Array) -> list[Any]:
    """A column's entries, with None for each that is missing."""
    if column.dtype.kind == "f":
        column = np.ma.masked_array(column, np.isnan(column))
    return list(column.tolist())


def _vector_rows(result: Result, indices: Array) -> Iterator[Sequence[Any]]:
    for index in progress.watched(indices.tolist()):
        interval = result[index]
        for path in PATHS:
            first_step, _ = interval.span(path) or (0, 0)
            for step, vector in enumerate(interval.vectors(path) or (), first_step):
                yield index, interval.degree, interval.region, interval.label, path, step, " ".join(map(str, vector))


class _CellRows:
    """The lines for cycles, many at a time.

    Each piece of text, such as a vertex's name, is written once and gets a number in `texts`. A line is then a row of
    such numbers. The number 0 marks a name that needs quotes or a missing place; such a line is written by itself.
    """

    def __init__(self, result: FiltrationResult, line: Callable[[Sequence[Any]], str], delimiter: str) -> None:
        self.result = result
        self.complex = result.source.complex
        self.line = line
        self.delimiter = delimiter
        self.texts = Texts()
        self.paths = self.texts.add([path + delimiter for path in PATHS])
        self.space, self.closing = self.texts.add([" ", "]\n"])
        vertex_count = self.complex.counts[0]
        self.known = np.zeros(vertex_count, bool)
        self.names = np.zeros(vertex_count, np.int32)
        self.places = np.zeros(vertex_count, np.int32)

    def of(self, indices: Array, degree: int, pair: tuple[Columns, Columns]) -> str:
        """The lines for these intervals, whose cycles on the two paths are the `pair`."""
        cycles = Columns.interleaved(*pair)
        owners = cycles.owners
        interval_of_line = owners >> 1
        side_of_line = owners & 1
        numbers = self.texts.add([str(index) for index in indices.tolist()])
        descriptions = self._descriptions(indices, degree)
        starts = [numbers[interval_of_line], descriptions[interval_of_line], self.paths[side_of_line]]
        table = Texts.table([*starts, *self._cell_pieces(degree, cycles)])
        return self.texts.joined(table).decode(errors="surrogatepass")

    def _descriptions(self, indices: Array, degree: int) -> Array:
        """For each interval, the piece with its degree, region and label."""
        kinds, kind_of_interval = self.result.alike(indices)
        named = zip(self.result.regions[kinds].tolist(), self.result.labels(kinds), strict=True)
        texts = [self.line(["", degree, REGIONS[region], label, ""]).removesuffix("\n") for region, label in named]
        return self.texts.add(texts)[kind_of_interval]

    def _cell_pieces(self, degree: int, cycles: Columns) -> list[Array]:
        """The columns of pieces for each cell's vertices, coefficient and positions."""
        vertices = self.complex.cells[degree].take(cycles.rows, axis=0)
        self._learn(vertices)
        has_places = self.complex.positions is not None
        ending = "[" if has_places else "\n"
        values = distinct(cycles.values)
        coefficients = self.texts.add([f"{self.delimiter}{value}{self.delimiter}{ending}" for value in values.tolist()])
        pieces = [*self._spaced(self.names, vertices), coefficients[np.searchsorted(values, cycles.values)]]
        if has_places:
            pieces += [*self._spaced(self.places, vertices), self.closing]
        awkward = np.flatnonzero(reduce(np.minimum, pieces) == 0)
        if len(awkward):
            pieces = [np.array(column) for column in np.broadcast_arrays(*pieces)]
            for column in pieces:
                column[awkward] = 0
            whole_cells = [self._whole_cell(degree, cycles.rows[at], cycles.values[at]) for at in awkward]
            pieces[0][awkward] = self.texts.add(whole_cells)
        return pieces

    def _learn(self, vertices: Array) -> None:
        """Write the names and places of those vertices that have not been met before."""
        fresh = distinct(vertices[~self.known[vertices]])
        self.known[fresh] = True
        texts = [self._plain_text(self.complex.names[vertex]) for vertex in fresh.tolist()]
        self.names[fresh] = np.where(np.fromiter(map(bool, texts), bool), self.texts.add(texts), 0)
        if self.complex.positions is not None:
            placed = fresh[~np.isnan(self.complex.positions[fresh, 0])]
            self.places[placed] = self.texts.add(self._place_texts(placed))

    def _place_texts(self, vertices: Array) -> list[str]:
        positions = self.complex.positions
        if positions is None:
            return []
        form = "(" + " ".join(["%.10g"] * positions.shape[1]) + ")"
        return [form % tuple(position) for position in positions[vertices].tolist()]

    def _plain_text(self, name: Vertex) -> str:
        """A name as it stands in any simplex, or nothing if it may need braces or quotes."""
        if type(name) is int and name >= 0:
            return str(name)
        text = write_simplex([name])
        return text if text == name and self.line([text]) == text + "\n" else ""

    def _whole_cell(self, degree: int, cell: int, value: int) -> str:
        vertices = self.complex.cells[degree][cell]
        where = " ".join(self._place_texts(vertices[self.places[vertices] > 0]))
        return self.line([write_simplex(self.complex.vertices(degree, cell)), value, f"[{where}]" if where else ""])

    def _spaced(self, piece_of_vertex: Array, vertices: Array) -> list[Array]:
        return [piece for column in vertices.T for piece in (self.space, piece_of_vertex[column])][1:]


class _Echo:
    """A file for `csv.writer`, which then returns each line."""

    write = str


def cycles_csv(result: Result, indices: Array, tight: bool, delimiter: str = ",") -> str:
    """A row for each cell of each cycle; for a module, for each basis vector."""
    line = csv.writer(_Echo(), delimiter=delimiter, lineterminator="\n").writerow
    titles = ["interval", "degree", "region", "label", "path"]
    if not isinstance(result, FiltrationResult):
        return "".join(map(line, [[*titles, "step", "vector"], *_vector_rows(result, indices)]))
    parts = starmap(_CellRows(result, line, delimiter).of, result.batches(indices, tight))
    return "".join([line([*titles, "vertices", "coefficient", "positions"]), *parts])
