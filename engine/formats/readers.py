"""The table of formats. The first reader that recognises a file reads it."""

from engine.formats import (
    bipathposets,
    filtration_table,
    function_table,
    graph_table,
    json_files,
    numpy_files,
    pictures,
    point_table,
    rivet,
)

READERS = (
    pictures.READER,
    numpy_files.READER,
    # From here on, the file must be text.
    json_files.READER,
    bipathposets.READER,
    rivet.READER,
    graph_table.READER,
    filtration_table.READER,
    function_table.READER,
    point_table.READER,
)
