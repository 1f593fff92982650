"""Intervals and cycles as tables that are safe to open in a spreadsheet."""

import csv
import io
from collections.abc import Iterable, Iterator
from typing import Any

from engine import BipathFiltration, Interval, Result
from engine.base import progress
from engine.formats.text.simplices import write_simplex
from engine.poset import PATHS

_ROWS_AT_ONCE = 10_000


def intervals_csv(result: Result) -> str:
    """A spreadsheet would run `-inf` as a formula. `-1e999` is none, and programs read it as the same number."""
    table, parts = result.to_pandas(), []
    for start in progress.watched(range(0, max(1, len(table)), _ROWS_AT_ONCE)):
        parts.append(table[start : start + _ROWS_AT_ONCE].to_csv(index=False, header=not start, lineterminator="\n"))
    return "".join(part.replace(",-inf", ",-1e999") for part in parts)


def _terms(interval: Interval, tight: bool) -> Iterator[list[Any]]:
    source = interval.result.source
    for path in PATHS:
        if not isinstance(source, BipathFiltration):
            for step, vector in enumerate(interval.vectors(path) or (), (interval.span(path) or (0,))[0]):
                yield [path, step, " ".join(map(str, vector))]
            continue
        for vertices, coefficient in interval.cycle(path, tight) or ():
            points = source.complex.positions
            rows = [] if points is None else points[[source.complex.vertex_index[v] for v in vertices]].tolist()
            where = " ".join("(" + " ".join(f"{x:.10g}" for x in row) + ")" for row in rows if row[0] == row[0])
            yield [path, write_simplex(vertices), coefficient, where and f"[{where}]"]


def cycles_csv(intervals: Iterable[Interval] | Result, tight: bool, delimiter: str = ",") -> str:
    """A row for each cell of each cycle; for a module, for each basis vector."""
    listed, out = list(intervals), io.StringIO()
    writer = csv.writer(out, delimiter=delimiter, lineterminator="\n")
    of_module = bool(listed) and listed[0].degree is None
    columns = ["step", "vector"] if of_module else ["vertices", "coefficient", "positions"]
    writer.writerow(["interval", "degree", "region", "label", "path", *columns])
    for i in progress.watched(listed, "Spelling out the cycles"):
        writer.writerows([i.index, i.degree, i.region, i.label, *term] for term in _terms(i, tight))
    return out.getvalue()
