"""A table of simplices, each with two real numbers."""

from engine.base.errors import InputError
from engine.base.limits import check_cells
from engine.bifiltration import Axis, Bifiltration
from engine.builders.functions import GradedSimplex, from_graded_rows, with_all_faces
from engine.edits.assembly import at_place, checked_simplex
from engine.formats.filtration_table import SIMPLEX_KEYS, names_simplices
from engine.formats.point_table import holds_numbers
from engine.formats.reader import Content, Reader
from engine.formats.text.decoding import Numbers
from engine.formats.text.simplices import parse_simplex
from engine.formats.text.tables import Line, Table, least_rows


def value_columns(table: Table, body: list[Line], taken: list[int], mend: str) -> list[int]:
    """The two columns of numbers. Any further ones must hold text, such as remarks."""
    others = [at for at, key in enumerate(table.keys) if at not in taken and key]
    if len(others) > 2:
        others = [at for at in others if holds_numbers(body, at)]
    if len(others) != 2:
        verb = "Add" if len(others) < 2 else "Remove"
        raise InputError(f"{table.header.place}: {mend}, but the table has {len(others)}. {verb} a column.")
    return others


def _read(content: Content) -> Bifiltration:
    """A simplex with its two cells empty, or a face that is not listed, appears with its own faces."""
    table, options = names_simplices(content.text), content.options
    assert table is not None
    check_cells(least_rows(table.text), options.max_cells, "List fewer simplices")
    simplex_at = table.column(SIMPLEX_KEYS) or 0
    if set(table.keys) & {"upper", "lower", "upper_value", "lower_value"}:
        raise InputError(
            f"{table.header.place}: a filtration needs both the columns upper and lower. Add or rename one."
        )
    body = list(table.rows(wide=simplex_at))
    columns = value_columns(table, body, [simplex_at], "beside simplex, give upper and lower, or two functions")
    numbers = Numbers((line.cells[at] for line in body for at in columns), table.delimiter)
    rows = []
    for line in body:
        with at_place(line.place):
            grades = []
            if any(line.cells[at] for at in columns):
                x, y = (numbers.finite(line.cells[at], table.header.cells[at]) for at in columns)
                grades.append((x, y))
            rows.append(GradedSimplex(checked_simplex(parse_simplex(line.cells[simplex_at])), grades, line.place))
    listed = {row.vertices for row in rows}
    rows += [GradedSimplex(face, (), "The table") for face in with_all_faces(listed, options.max_cells) - listed]
    axes = Axis(table.header.cells[columns[0]]), Axis(table.header.cells[columns[1]])
    return from_graded_rows(rows, axes, None, options.max_cells)


READER = Reader(
    "two functions on a complex", lambda content: content.options.kind is None and names_simplices(content.text), _read
)
