"""All that the app needs of the engine beyond `engine.__all__`.

The app imports from `engine` and from here, and from no other module of the engine; `lint-imports` checks that. So
anything that is in neither list can change without a look at the app. These names are not a promise to other programs.
"""

from engine import poset
from engine.algorithms.decompose import METHODS
from engine.algorithms.distance import free_ends
from engine.algorithms.distance_advice import distance_advice
from engine.algorithms.filtrations.filtration_method import reduce_paths
from engine.algorithms.filtrations.homology import Homology
from engine.algorithms.modules.block_matrix import CENTRE, LEFT, RIGHT, BlockMatrix, Operation
from engine.algorithms.modules.matrix_method import matrix_problem
from engine.algorithms.modules.submodule_method import split
from engine.base import kernels, progress
from engine.base.arrays import Array, distinct, real_array
from engine.base.caching import lazy
from engine.base.errors import counted, listed, quote, whole_number
from engine.base.euclidean import distances_between, pair_distances
from engine.base.fields import finite_field, identity
from engine.base.kernels import heavy_kernel
from engine.base.libraries import FULL_VERSION, IN_BROWSER, is_for_scipy
from engine.base.limits import BROWSER_CELLS, BROWSER_POINTS, MAX_CELLS
from engine.base.progress import Cancelled, Monitor, check_cancelled, note, watched
from engine.base.texts import Texts
from engine.base.wording import option, worded_as
from engine.bifiltration import THINNED
from engine.builders.columns import some
from engine.builders.points import CONSTRUCTIONS
from engine.builders.roles import ROLES
from engine.cells import CellComplex, Chain, Simplex, Vertex, checked_vertex, simplex_text
from engine.comparison import verdicts
from engine.comparison.clouds import CONSTRUCTIONS as COMPARISON_CONSTRUCTIONS
from engine.comparison.verdicts import VERDICTS, feature_noun
from engine.cubical import Grid
from engine.drawing import Compared, Labels
from engine.edits.assembly import at_place, checked_simplex
from engine.edits.changes import changes
from engine.formats.account import Account
from engine.formats.clouds.labelled import labelled_points
from engine.formats.files import File, checked_path
from engine.formats.loading import as_asked, read
from engine.formats.native import filtration_table, json_files, typed_rows
from engine.formats.native.drawings import backdrop_picture
from engine.formats.native.result_json import streamed
from engine.formats.native.saving import file_content, write_whole
from engine.formats.options import KINDS, Options
from engine.formats.reader import Reading, Source
from engine.formats.text.decoding import decode, parse_json
from engine.formats.text.encodings import ENCODING_NAMES
from engine.formats.text.simplices import parse_simplex, vertex_of, write_simplex
from engine.graded import TooLarge
from engine.learning.images import DiagramWeights, checked_weights
from engine.persistence.forests import piece_labels
from engine.persistence.sparse import Columns
from engine.poset import (
    PATHS,
    REGIONS,
    B,
    L,
    Path,
    Point,
    R,
    Span,
    Steps,
    diagram_points,
    interval_label,
    number_text,
    side,
)
from engine.result import FiltrationResult, require_result
from engine.survey import sentences, shading
from engine.survey.lines import alive_counts
from engine.survey.rounding import tidy
from engine.survey.sentences import NEIGHBOURS, feature_nouns, over_field, value_words, without_cut
from engine.survey.shading import Shading
from engine.survey.suggestion import Suggestion

__all__ = [  # noqa: RUF022  (grouped by subject)
    # Arrays, errors, progress and limits
    "Array",
    "BROWSER_CELLS",
    "BROWSER_POINTS",
    "Cancelled",
    "check_cancelled",
    "counted",
    "distances_between",
    "distinct",
    "finite_field",
    "FULL_VERSION",
    "heavy_kernel",
    "identity",
    "IN_BROWSER",
    "is_for_scipy",
    "kernels",
    "lazy",
    "listed",
    "MAX_CELLS",
    "Monitor",
    "note",
    "option",
    "pair_distances",
    "piece_labels",
    "progress",
    "quote",
    "real_array",
    "Texts",
    "watched",
    "whole_number",
    "worded_as",
    # The poset, complexes and results
    "B",
    "CellComplex",
    "Chain",
    "checked_vertex",
    "Columns",
    "Compared",
    "diagram_points",
    "FiltrationResult",
    "Grid",
    "interval_label",
    "L",
    "Labels",
    "number_text",
    "Path",
    "PATHS",
    "Point",
    "poset",
    "R",
    "REGIONS",
    "require_result",
    "side",
    "Simplex",
    "simplex_text",
    "Span",
    "Steps",
    "THINNED",
    "TooLarge",
    "Vertex",
    # Editing
    "at_place",
    "changes",
    "checked_simplex",
    # Reading and writing files
    "Account",
    "as_asked",
    "backdrop_picture",
    "checked_path",
    "CONSTRUCTIONS",
    "decode",
    "ENCODING_NAMES",
    "File",
    "file_content",
    "filtration_table",
    "json_files",
    "KINDS",
    "labelled_points",
    "Options",
    "parse_json",
    "parse_simplex",
    "read",
    "Reading",
    "ROLES",
    "some",
    "Source",
    "streamed",
    "typed_rows",
    "vertex_of",
    "write_simplex",
    "write_whole",
    # Suggesting a cut, and comparing
    "alive_counts",
    "COMPARISON_CONSTRUCTIONS",
    "feature_noun",
    "feature_nouns",
    "NEIGHBOURS",
    "over_field",
    "sentences",
    "shading",
    "Shading",
    "Suggestion",
    "tidy",
    "value_words",
    "VERDICTS",
    "verdicts",
    "without_cut",
    # The algorithms' working, and weights on a diagram
    "BlockMatrix",
    "CENTRE",
    "checked_weights",
    "DiagramWeights",
    "distance_advice",
    "free_ends",
    "Homology",
    "LEFT",
    "matrix_problem",
    "METHODS",
    "Operation",
    "reduce_paths",
    "RIGHT",
    "split",
]
