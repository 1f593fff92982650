"""Tables with two real numbers in each row: the edges of a graph, or the simplices of any complex."""

from engine.base.errors import InputError
from engine.base.limits import check_cells
from engine.bifiltration import Axis, Bifiltration
from engine.builders.functions import GradedSimplex, from_graded_rows, with_all_faces
from engine.builders.graphs import graph_at_places
from engine.edits.assembly import at_place, checked_simplex
from engine.formats.filtration_table import SIMPLEX_KEYS
from engine.formats.options import Options
from engine.formats.point_table import holds_numbers
from engine.formats.text.decoding import Numbers
from engine.formats.text.simplices import parse_simplex, vertex_of
from engine.formats.text.tables import DELIMITERS, Line, Table, find_table, least_rows, lines

_END_KEYS = (("source", "target"), ("from", "to"), ("u", "v"), ("node1", "node2"), ("node_1", "node_2"))


def find_graph(text: str, insist: bool) -> Table | None:
    """The table whose header names the two ends of an edge. If we `insist`, any four columns will do."""
    table = find_table(text, lambda keys: len(keys) > 2 and any(set(pair) <= set(keys) for pair in _END_KEYS))
    if table or not insist:
        return table
    for delimiter in DELIMITERS:
        first = next(lines(text, delimiter), None)
        if first and len(first.cells) == 4:
            if Numbers(first.cells, delimiter).parse(first.cells[-1]) is None:
                return Table(text, delimiter, Line(first.number, [*_END_KEYS[0], *first.cells[2:]]))
            return Table(text, delimiter, Line(0, [*_END_KEYS[0], "first weight", "second weight"]))
    raise InputError("A graph is a table with four columns: source, target and two weights.")


def find_functions(text: str) -> Table | None:
    return find_table(text, lambda keys: len(keys) > 1 and bool(set(keys) & set(SIMPLEX_KEYS)))


def _value_columns(table: Table, body: list[Line], taken: list[int], mend: str) -> list[int]:
    """The two columns of numbers. Any further ones must hold text, such as remarks."""
    others = [at for at, key in enumerate(table.keys) if at not in taken and key]
    if len(others) > 2:
        others = [at for at in others if holds_numbers(body, at)]
    if len(others) != 2:
        verb = "Add" if len(others) < 2 else "Remove"
        raise InputError(f"{table.header.place}: {mend}, but the table has {len(others)}. {verb} a column.")
    return others


def read_graph(table: Table, options: Options) -> Bifiltration:
    check_cells(least_rows(table.text), options.max_cells, "List fewer edges")
    keys = table.keys
    ends = next([keys.index(key) for key in pair] for pair in _END_KEYS if set(pair) <= set(keys))
    body = list(table.rows())
    weights = _value_columns(table, body, ends, "a graph needs exactly two columns of weights")
    numbers = Numbers((line.cells[at] for line in body for at in weights), table.delimiter)
    edges, places, isolated = [], [], []
    for line in body:
        with at_place(line.place):
            if not any(line.cells[at] for at in (ends[1], *weights)):
                isolated.append(vertex_of(line.cells[ends[0]]))
                continue
            values = [numbers.finite(line.cells[at], table.header.cells[at]) for at in weights]
            edges.append([*(vertex_of(line.cells[at]) for at in ends), *values])
            places.append(line.place)
    labels = table.header.cells[weights[0]], table.header.cells[weights[1]]
    return graph_at_places(edges, places, isolated, labels, None, options.clique_degree, options.max_cells)


def read_functions(table: Table, options: Options) -> Bifiltration:
    """A simplex with its two cells empty, or a face that is not listed, appears with its own faces."""
    check_cells(least_rows(table.text), options.max_cells, "List fewer simplices")
    simplex_at = table.column(SIMPLEX_KEYS) or 0
    if set(table.keys) & {"upper", "lower", "upper_value", "lower_value"}:
        raise InputError(
            f"{table.header.place}: a filtration needs both the columns upper and lower. Add or rename one."
        )
    body = list(table.rows(wide=simplex_at))
    columns = _value_columns(table, body, [simplex_at], "beside simplex, give upper and lower, or two functions")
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
