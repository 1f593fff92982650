"""The sizes past which input is refused. docs/data.md lists them for users."""

from engine.base.errors import InputError, whole_number
from engine.base.libraries import FULL_VERSION, IN_BROWSER
from engine.base.wording import option

# The static site has no compiler, and so has lower limits. docs/performance.md has its speed.
BROWSER_CELLS = 400_000  # with fewer, a cloud would open with another window and cut than on the server
BROWSER_POINTS = 500

MAX_CELLS = BROWSER_CELLS if IN_BROWSER else 5_000_000
MAX_VOLUME_CELLS = BROWSER_CELLS if IN_BROWSER else 20_000_000
MAX_DEGREE = 22  # no simplex of a higher dimension has few enough faces
MAX_ALL_PAIRS_POINTS = 5_000
MAX_NUMBERS = 150_000_000  # in an array of coordinates or distances
MAX_WORKBOOK_CELLS = 10_000_000
MAX_GRID_SIZE = 1_024
MAX_STEPS = 5_000_000
MAX_CUT_STEPS = 10_000
MAX_FILE_BYTES = 1 << 30
MAX_FIELD = 2**31 - 1
MAX_MODULE_DIMENSION = 2_000
MAX_MODULE_ENTRIES = 50_000_000
MAX_MATCHED_INTERVALS = 100_000


def check_cells(count: int, max_cells: int, remedy: str) -> None:
    """Refuse a complex of at least `count` cells if that is too many. The `remedy` says how to make it smaller."""
    limit = max_cells if type(max_cells) is int else checked_limit(max_cells)
    if count > limit:
        raise InputError(
            f"The complex would have at least {count:,} cells, past the limit of {max_cells:,}. "
            f"{remedy}, or raise the limit ({option('max_cells')})."
        )


def check_points(count: int) -> None:
    """In a browser, refuse a cloud, a matrix of distances or a graph with too many points."""
    if IN_BROWSER and count > BROWSER_POINTS:
        raise InputError(
            f"This site takes up to {BROWSER_POINTS:,} points or vertices, and {count:,} need {FULL_VERSION}."
        )


def checked_limit(max_cells: object) -> int:
    """A user's limit on cells. Cells are numbered with 32 bits."""
    return whole_number(max_cells, "The limit on cells", 1, 2**31 - 1)


def check_numbers(count: int) -> None:
    """Refuse an array of this many coordinates or distances if that is too many."""
    if count > MAX_NUMBERS:
        raise InputError(f"{count:,} coordinates or distances are past the limit of {MAX_NUMBERS:,}. Use fewer points.")
