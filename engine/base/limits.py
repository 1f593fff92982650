"""The sizes past which input is refused. docs/data.md lists them for users."""

from engine.base.errors import InputError

MAX_CELLS = 5_000_000
MAX_STEPS = 5_000_000
MAX_CUT_STEPS = 10_000
MAX_FILE_BYTES = 1 << 30
MAX_FIELD = 2**31 - 1
MAX_MODULE_DIMENSION = 2_000
MAX_MODULE_ENTRIES = 50_000_000
MAX_MATCHED_INTERVALS = 6_000


def check_cells(count: int, max_cells: int, mend: str) -> None:
    """Refuse a complex of at least `count` cells, saying which setting makes it smaller."""
    if count > max_cells:
        raise InputError(
            f"The complex would have at least {count:,} cells, past the limit of {max_cells:,}. "
            f"{mend}, or raise the limit (--max-cells)."
        )
