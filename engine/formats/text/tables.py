"""Splitting text into rows and cells, whichever program saved it. Every table format starts here."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import NamedTuple

from engine.base import progress
from engine.base.errors import InputError, quote

DELIMITERS = ("\t", ";", ",", "|", " ")
_HEADER_SEARCH = 60
_REPORTED_ROWS = 20_000
_RULE = re.compile(r"[\s|:+=-]*[-=]{3}[\s|:+=-]*")


class Line(NamedTuple):
    number: int
    cells: list[str]

    @property
    def place(self) -> str:
        return f"Row {self.number}"


def lines(text: str, delimiter: str) -> Iterator[Line]:
    """The rows that hold anything, trimmed, without their trailing empty cells, numbered as in the file."""
    if delimiter == " ":
        rows: Iterator[Line] = (Line(n, row.split()) for n, row in enumerate(io.StringIO(text), 1))
    else:
        reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
        rows = (Line(reader.line_num, [cell.strip() for cell in row]) for row in reader)
    number = 0
    try:
        for number, cells in rows:
            if number % _REPORTED_ROWS == 0:
                progress.report(f"Reading row {number:,}")
            while cells and not cells[-1]:
                cells.pop()
            if cells and not cells[0].startswith("# ") and cells[0] != "#" and not _is_rule(cells):
                yield Line(number, cells)
    except csv.Error as error:
        raise InputError(f"Row {number + 1}: the table cannot be read ({error}). Check its quotes.") from None


def least_rows(text: str) -> int:
    """A quick lower estimate of the number of rows of data, to refuse a huge table by."""
    return text.count("\n") - 2 * text.count("\n\n") - text.count("\n#") - _HEADER_SEARCH


def _is_rule(cells: list[str]) -> bool:
    return cells[-1].endswith(("--", "==", "-:", "-|", "-+")) and bool(_RULE.fullmatch("".join(cells)))


def column_key(cell: str) -> str:
    """`Upper Value ` becomes `upper_value`."""
    return re.sub(r"[\s_-]+", "_", cell.strip("\"'#\ufeff ").strip().lower())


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
    head = "".join(islice(io.StringIO(text), _HEADER_SEARCH))
    for delimiter in DELIMITERS:
        try:
            for line in lines(head, delimiter):
                if is_header([column_key(cell) for cell in line.cells]):
                    return Table(text, delimiter, line)
        except InputError:
            continue
    return None
