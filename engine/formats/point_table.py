"""Tables of numbers: a point in each row, or a distance matrix, with or without a header and names."""

import io
import re
from collections import Counter
from dataclasses import replace
from itertools import islice

import numpy as np

from engine.base import progress
from engine.base.arrays import Array
from engine.base.errors import InputError, counted, quote
from engine.base.limits import check_cells
from engine.bifiltration import Bifiltration
from engine.builders.metrics import mirrored
from engine.builders.points import from_distances, from_points
from engine.edits.assembly import at_place
from engine.formats.pictures import bifiltration_of
from engine.formats.reader import Content, Reader
from engine.formats.text.decoding import Numbers
from engine.formats.text.simplices import vertex_of
from engine.formats.text.tables import DELIMITERS, Line, column_key, least_rows, lines

_NUMBER = re.compile(r"[-+−–]?(\d[\d'’\u00a0\u202f]*[.,]?\d*|[.,]\d+|\d{1,3}([., ]\d{3})+([.,]\d+)?)([eE][-+]?\d+)?")
_MISSING = ("", "nan", "na", "n/a", "#n/a", "null", "none", "inf", "-inf")
_COMMENT = re.compile(r"#(?![A-Z/0]+[!?]$|N/A$|#+$)")  # but not a spreadsheet's #DIV/0!
_NAME_KEYS = ("", "name", "id", "label", "index", "vertex", "point", "unnamed:_0")


def looks_like_distances(array: Array) -> bool:
    """Square, and by and large a zero diagonal with positive entries mirrored around it or on one side only.
    A few wrong entries are then reported as such, and not taken for a sign of points or pixels."""
    if array.shape[0] != array.shape[1] or len(array) < 2 or not np.isfinite(array).all():
        return False
    matrix, slack = mirrored(array), 1e-6 * abs(array.astype(float)).max()
    zeros, above = (abs(np.diag(matrix)) <= slack).mean(), matrix[np.triu_indices(len(array), 1)]
    symmetric = np.isclose(matrix, matrix.T, rtol=0.05).mean()
    return bool(zeros > 0.7 and symmetric > 0.8 and (above > 0).mean() > 0.6)


def _numeric(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell))


def holds_numbers(rows: list[Line], at: int) -> bool:
    """Whether a column is meant to be numbers, so that a cell which is not one is an error."""
    cells = [line.cells[at] for line in rows[:200]]
    return any(cells) and 2 * sum(_numeric(cell) or cell.lower() in _MISSING for cell in cells) >= len(cells)


def _delimiter(text: str) -> str | None:
    """The delimiter that cuts the first rows into the most numbers and the fewest other things."""
    head = "".join(row[:2000] for row in islice(io.StringIO(text), 80))
    scores = {}
    for delimiter in DELIMITERS:
        rows = [line.cells for line in lines(head, delimiter)]
        width = Counter(map(len, rows)).most_common(1)[0][0] if rows else 0
        cells = [cell for row in rows if len(row) == width for cell in row if cell]
        share = sum(map(_numeric, cells)) / max(1, len(cells))
        if share > 0.2:
            scores[delimiter] = (width > 1 and (share > 0.45 or delimiter != " "), round(share, 1))
    return max(scores, key=lambda delimiter: scores[delimiter], default=None)


def _read(content: Content) -> Bifiltration:
    text, options = content.text, content.options
    delimiter = _delimiter(text)
    if delimiter is None:
        raise InputError(
            "No table was recognised. A filtration needs the header simplex,upper,lower; a graph source,target "
            "and two weights; points need a row of numbers each."
        )
    check_cells(least_rows(text), options.max_cells, "Use fewer points")
    header, body = _split([line for line in lines(text, delimiter) if not _COMMENT.match(line.cells[0])])
    width = len(header.cells) if header else Counter(len(line.cells) for line in body).most_common(1)[0][0]
    for line in body:
        if len(line.cells) != width:
            expected = f"{'the header has' if header else 'most rows have'} {width}"
            raise InputError(
                f"{line.place} has {counted(len(line.cells), 'cell')}, but {expected}. Mend or remove the row."
            )
    titles = header.cells if header else [f"column {at + 1}" for at in range(width)]
    keys = [column_key(title) for title in titles]
    used = [at for at in range(width) if keys[at] not in _NAME_KEYS and holds_numbers(body, at)]
    numbers = Numbers((line.cells[at] for line in body for at in used), delimiter)
    array = np.empty((len(body), len(used)))
    for row, line in enumerate(body):
        with at_place(line.place):
            array[row] = [numbers.finite(line.cells[at], titles[at]) for at in used]
    if options.kind == "image":
        return bifiltration_of([array], (), options)

    labels = ([vertex_of(line.cells[at]) for line in body] for at in range(width) if at not in used)
    names = next((own for own in labels if len(set(own)) == len(body) and all(v != "" for v in own)), None)
    keys, titles = [keys[at] for at in used], [titles[at] for at in used]
    if names and str(names[-1]).lower() in ("total", "sum"):
        raise InputError(f"{body[-1].place} is a total, not a point. Remove the row.")
    if names and header and (shared := set(map(vertex_of, titles)) & set(names)) and not options.kind:
        for name in {*map(vertex_of, titles), *names} - shared if 2 * len(shared) > len(names) else ():
            raise InputError(f"{quote(name)} has a row or a column of distances, but not both. Add the other.")
        if len(shared) == len(names) == len(titles):  # a matrix, whose columns may come in another order
            array = array[:, [list(map(vertex_of, titles)).index(name) for name in names]]
    if options.kind == "distances" or (options.kind is None and looks_like_distances(array)):
        return from_distances(array, options.function, names=names, **options.for_cloud())
    coordinates, function = _roles(keys, titles, options.function)
    given = options.function if function is None else array[:, function]
    b = from_points(array[:, coordinates], given, names=names, **options.for_cloud())
    if function is None or b.axes[0].label != "function":
        return b
    return replace(b, axes=(b.axes[0]._replace(label=titles[function]), b.axes[1]))


def _split(rows: list[Line]) -> tuple[Line | None, list[Line]]:
    """The header, if there is one, and the rows of data. Titles above them are dropped."""
    width = Counter(len(line.cells) for line in rows).most_common(1)[0][0] if rows else 0
    first = next(
        (
            at
            for at, line in enumerate(rows)
            if any(map(_numeric, line.cells)) and (len(line.cells) == width or all(map(_numeric, line.cells)))
        ),
        None,
    )
    if first is None:
        raise InputError("The table has no rows of numbers. Add one for each point.")
    cells = rows[first].cells
    counting = [cell for cell in cells if cell] == [str(k) for k in range(len(cells) - (not cells[0]))]
    below = rows[first + 1 : first + 2]
    # pandas numbers unnamed columns 0, 1, …, which is a header if it sits over an index or over decimals.
    if counting and below and (not cells[0] or (len(cells) > 2 and not any(c.isdigit() for c in below[0].cells))):
        progress.note(f"{rows[first].place} counts 0, 1, 2, …, so it was read as a header.")
        return rows[first], rows[first + 1 :]
    header = rows[first - 1] if first and len(rows[first - 1].cells) >= width else None
    if header and first > 1 and {"x", "y"} <= set(map(column_key, rows[first - 2].cells)):
        progress.note(f"{header.place} lies between the header and the numbers, so it was read as units.")
        header = rows[first - 2]
    if first and len(rows[first - 1].cells) == width - 1 > 1:  # R leaves out the title of its row names
        named = cells[0] == "1" or not _numeric(cells[0])
        header = Line(rows[first - 1].number, ["", *rows[first - 1].cells]) if named else None
    return header, [line for line in rows[first:] if not header or line.cells != header.cells]


def _roles(keys: list[str], titles: list[str], asked: str | None) -> tuple[list[int], int | None]:
    """The columns of the coordinates, and of the function if there is one."""
    function = None
    if asked and column_key(asked) in keys:
        function = keys.index(column_key(asked))
    elif asked and asked.isdigit() and 0 < int(asked) <= len(keys):
        function = int(asked) - 1
    rest = [at for at in range(len(keys)) if at != function]
    if not {"x", "y"} <= {keys[at] for at in rest}:
        return rest, function
    coordinates = sorted((at for at in rest if keys[at] in ("x", "y", "z")), key=keys.__getitem__)
    others = [at for at in rest if at not in coordinates]
    if not asked and len(others) > 1:
        choices = ", ".join(quote(titles[at]) for at in others[:6])
        raise InputError(f"The columns {choices} could each be the function. Choose one, or density (--function).")
    return coordinates, others[0] if others and not asked else function


READER = Reader("a table of numbers", lambda content: True, _read)
