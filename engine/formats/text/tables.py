"""Splitting text into rows and cells, whichever program saved it. Every table format starts here."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.errors import InputError, counted, quote
from engine.builders.columns import column_key
from engine.formats.text.decoding import Numbers

DELIMITERS = ("\t", ";", ",", "|", " ")
_HEADER_SEARCH = 60
_REPORTED_ROWS = 5_000
_PIECE = 1 << 20
_TOTALS = ("total", "totals", "grand_total", "sum", "mean", "average")
_RULE = re.compile(r"[\s|:+=-]*[-=]{3}[\s|:+=-]*")


class Line(NamedTuple):
    number: int
    cells: list[str]

    @property
    def place(self) -> str:
        return f"Row {self.number}"


def pieces(text: str) -> Iterator[str]:
    """The text in runs of whole lines, between which cancelled work stops."""
    start = 0
    while start < len(text):
        progress.check_cancelled()
        end = text.find("\n", start + _PIECE) + 1 or len(text)
        yield text[start:end]
        start = end


def plain_numbers(text: str) -> Array:
    """All the numbers of a text that holds nothing else."""
    parts, number = [np.empty(0)], 1
    for piece in pieces(text):
        try:
            parts.append(np.array(piece.split(), float))
        except ValueError:
            for line in lines(piece, " "):
                for cell in line.cells:
                    if Numbers().parse(cell) is None:
                        raise InputError(f"Line {number + line.number - 1}: {quote(cell)} is not a number.") from None
            parts.append(np.array([Numbers().parse(cell) for line in lines(piece, " ") for cell in line.cells]))
        number += piece.count("\n")
    return np.concatenate(parts)


def is_total(name: object) -> bool:
    return isinstance(name, str) and column_key(name.rstrip(":")) in _TOTALS


def are_odd(count: int, among: int) -> bool:
    """Whether this many rows are few enough to be the ones at fault."""
    return count <= max(1, among // 50) and among > 2


def check_widths(rows: Sequence[tuple[str, int]], expected: int | None, noun: str = "cell") -> None:
    """Refuse rows, given by place and width, that are not all as wide as `expected` or as one another."""
    width = expected or Counter(own for _, own in rows).most_common(1)[0][0]
    odd = [row for row in rows if row[1] != width]
    if not odd:
        return
    place, own = odd[0]
    if odd == [rows[0]] and own == len(rows) - 1 > 1 and not expected:
        raise InputError(
            f"{place} has one number for each of the {own:,} rows below it, like the function in RIVET's files. For "
            "that, add the first line --datatype points_fn, or --datatype metric_fn above distances."
        )
    found = f"{place} has {counted(own, noun)}, but {'the header has' if expected else 'most rows have'} {width}"
    if are_odd(len(odd), len(rows)):
        raise InputError(f"{found}. Mend or remove the row.")
    low, high = min(own for _, own in rows), max(own for _, own in rows)
    if low == high:
        raise InputError(f"{found}, and so it is in every row. Give the header one title for each column.")
    raise InputError(
        f"The rows have from {low:,} to {high:,} {noun}s; {place.lower()} has {own:,}. A table needs equal rows, and a "
        "triangle of distances one more in each than in the last."
    )


def lines(text: str, delimiter: str) -> Iterator[Line]:
    """The rows that hold anything, trimmed, without their trailing empty cells, numbered as in the file."""
    plain = (row for piece in pieces(text) for row in io.StringIO(piece))
    if delimiter == " ":
        rows: Iterator[Line] = (Line(n, row.split()) for n, row in enumerate(plain, 1))
    else:
        reader = csv.reader(plain, delimiter=delimiter, skipinitialspace=True)
        rows = (Line(reader.line_num, [cell.strip() for cell in row]) for row in reader)
    number = 0
    try:
        for number, cells in rows:
            if number % _REPORTED_ROWS == 0:
                progress.report(f"Reading row {number:,}")
            while cells and not cells[-1]:
                cells.pop()
            if cells and not cells[0].startswith(("# ", "% ")) and cells[0] not in ("#", "%") and not _is_rule(cells):
                yield Line(number, cells)
    except csv.Error as error:
        raise InputError(f"Row {number + 1}: the table cannot be read ({error}). Check its quotes.") from None


def _is_rule(cells: list[str]) -> bool:
    return cells[-1].endswith(("--", "==", "-:", "-|", "-+")) and bool(_RULE.fullmatch("".join(cells)))


@dataclass
class Table:
    text: str
    delimiter: str
    header: Line

    @property
    def keys(self) -> list[str]:
        return [column_key(cell) for cell in self.header.cells]

    def column(self, names: Sequence[str]) -> int | None:
        """The place of the one column that goes by any of these names."""
        found = [at for at, key in enumerate(self.keys) if key in names]
        if len(found) > 1:
            raise InputError(f"{self.header.place}: there are two columns for {quote(names[0])}. Remove one.")
        return found[0] if found else None

    def rows(self, wide: int | None = None) -> Iterator[Line]:
        """The rows below the header, padded to its width.

        Column `wide` may hold the delimiter unquoted: between brackets, or anywhere if that is a space.
        """
        width = len(self.header.cells)
        for number, cells in lines(self.text, self.delimiter):
            if number <= self.header.number or cells == self.header.cells:
                continue
            if wide is not None and len(cells) > wide:
                last = wide + len(cells) - width if self.delimiter == " " else wide
                if cells[wide].startswith(("{", "[", "(")):
                    closing = (at for at in range(wide, len(cells)) if cells[at].endswith(("}", "]", ")")))
                    last = next(closing, last)
                if last > wide:
                    cells[wide : last + 1] = [self.delimiter.join(cells[wide : last + 1])]
            if len(cells) > width:
                raise InputError(
                    f"Row {number} has {len(cells)} cells, but the header has {width}. Remove the extra ones, or "
                    "put quotes around a cell that holds the separator."
                )
            yield Line(number, cells + [""] * (width - len(cells)))


def find_table(text: str, is_header: Callable[[list[str]], bool]) -> Table | None:
    """The table under the first row near the top whose column keys pass the test."""
    head = "\n".join(text.split("\n", _HEADER_SEARCH)[:_HEADER_SEARCH])
    for delimiter in DELIMITERS:
        try:
            for line in lines(head, delimiter):
                if is_header([column_key(cell) for cell in line.cells]):
                    return Table(text, delimiter, line)
        except InputError:
            continue
    return None
