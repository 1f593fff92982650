"""Intervals and cycles as tables that are safe to open in a spreadsheet."""

import csv
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from engine import Result
from engine.base import progress
from engine.base.arrays import Array
from engine.base.caching import few_collections
from engine.formats.text.simplices import write_simplex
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


def _cell_rows(
    result: FiltrationResult, indices: Array, tight: bool, line: Callable[[Sequence[Any]], str]
) -> Iterator[str]:
    """Many lines at a time. Each vertex's texts are made once."""
    complex_, comma = result.source.complex, line(["", ""])[0]
    points = complex_.positions
    names, places = np.full(complex_.counts[0], None), np.full(complex_.counts[0], None)
    for part, degree, pair in result.batches(indices, tight):
        heads = [
            line([index, degree, REGIONS[region], label, ""])[:-1]
            for index, region, label in zip(
                part.tolist(), result.regions[part].tolist(), result.labels(part), strict=True
            )
        ]
        sides = []
        for cycles in pair:
            rows = complex_.cells[degree][cycles.rows]
            fresh = (met := np.unique(rows))[np.equal(names[met], None)]  # type: ignore[call-overload]
            own = [complex_.names[vertex] for vertex in fresh.tolist()]
            names[fresh] = [str(name) if type(name) is int and name >= 0 else "" for name in own]
            if points is not None:
                place = "(" + " ".join(["%.10g"] * points.shape[1]) + ")"
                places[fresh] = [place % tuple(at) if at[0] == at[0] else "" for at in points[fresh].tolist()]
            vertices = list(map(" ".join, names[rows].tolist()))
            for at in np.flatnonzero((names[rows] == "").any(axis=1)).tolist():  # names need care, and numbers none
                vertices[at] = line([write_simplex(complex_.vertices(degree, cycles.rows[at]))])[:-1]
            wheres = [""] * len(rows) if points is None else map(" ".join, places[rows].tolist())
            if points is not None and np.isnan(points[met]).any():
                wheres = [where.replace("  ", " ").strip() for where in wheres]
            terms = zip(vertices, cycles.values.tolist(), wheres, strict=True)
            texts = [
                f"{cell}{comma}{value}{comma}[{where}]\n" if where else f"{cell}{comma}{value}{comma}\n"
                for cell, value, where in terms
            ]
            sides.append((texts, cycles.start.tolist()))
        yield "".join(
            (head := f"{own}{path}{comma}") + head.join(texts[start[k] : start[k + 1]])
            for k, own in enumerate(heads)
            for path, (texts, start) in zip(PATHS, sides, strict=True)
            if start[k] < start[k + 1]
        )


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
    with few_collections():
        return "".join(
            [line([*titles, "vertices", "coefficient", "positions"]), *_cell_rows(result, indices, tight, line)]
        )
