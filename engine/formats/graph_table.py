"""A table of the edges of a graph."""

from engine.base.errors import InputError
from engine.base.limits import check_cells
from engine.bifiltration import Bifiltration
from engine.builders.graphs import graph_at_places
from engine.edits.assembly import at_place
from engine.formats.function_table import value_columns
from engine.formats.reader import Content, Reader
from engine.formats.text.decoding import Numbers
from engine.formats.text.simplices import vertex_of
from engine.formats.text.tables import DELIMITERS, Line, Table, find_table, least_rows, lines

_END_KEYS = (("source", "target"), ("from", "to"), ("u", "v"), ("node1", "node2"), ("node_1", "node_2"))


def _find(content: Content) -> Table | None:
    """The table whose header names the two ends of an edge. If asked for a graph, any four columns will do."""
    text, insist = content.text, content.options.kind == "graph"
    if content.options.kind not in (None, "graph"):
        return None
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


def _read(content: Content) -> Bifiltration:
    table, options = _find(content), content.options
    assert table is not None
    check_cells(least_rows(table.text), options.max_cells, "List fewer edges")
    keys = table.keys
    ends = next([keys.index(key) for key in pair] for pair in _END_KEYS if set(pair) <= set(keys))
    body = list(table.rows())
    weights = value_columns(table, body, ends, "a graph needs exactly two columns of weights")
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


READER = Reader("the edges of a graph", _find, _read)
