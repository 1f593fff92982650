"""What the engine raises, and helpers that keep its messages short."""

from numbers import Integral


class InputError(ValueError):
    """Bad input. The message names the cause, the place and the mend."""


class CellError(InputError):
    """Bad input that one cell is to blame for, so that a reader can add the cell's row."""

    def __init__(self, message: str, cell: tuple[int, int] = (0, 0), repairable: bool = False) -> None:
        super().__init__(message)
        self.cell = cell
        self.repairable = repairable


class VerificationError(AssertionError):
    """A claimed decomposition is wrong. The message names the check that failed."""


def quote(value: object, limit: int = 40) -> str:
    """A user's value as it appears in a message: on one line, and cut if long."""
    text = repr(value)
    return text if len(text) <= limit else text[:limit] + "…"


def whole_number(value: object, what: str, low: int = 0, high: int | None = None) -> int:
    """Return `value` as an int within `low..high`, or say what is wrong with it."""
    if isinstance(value, float) and value.is_integer():
        value = int(value)
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise InputError(f"{what} must be a whole number, not {quote(value)}.")
    number = int(value)
    if number < low or (high is not None and number > high):
        allowed = f"at least {low}" if high is None else f"from {low} to {high:,}"
        raise InputError(f"{what} must be {allowed}, not {quote(number)}.")
    return number


def counted(count: int, singular: str, plural: str | None = None) -> str:
    """`3 edges`, `1 vertex`."""
    return f"{count:,} {singular if count == 1 else plural or singular + 's'}"
