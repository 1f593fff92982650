"""Choosing the columns of a table or a DataFrame by name or by number."""

import re
from collections.abc import Sequence
from typing import Any

from engine.base.errors import InputError, listed, quote

NAME_KEYS = ("", "name", "id", "label", "index", "vertex", "point", "unnamed:_0")  # of columns that hold no coordinate


def is_frame(value: object) -> bool:
    return hasattr(value, "columns") and hasattr(value, "select_dtypes")


def column_key(title: object) -> str:
    """`Upper Value ` becomes `upper_value`."""
    return re.sub(r"[\s_-]+", "_", str(title).strip("\"'#\ufeff ").strip().lower())


def find_column(titles: Sequence[Any], asked: object) -> int | None:
    """The place of the column with this title, else with this number from 1."""
    keys, key = [column_key(title) for title in titles], column_key(asked)
    if asked in titles:
        return titles.index(asked)
    if key in keys:
        return keys.index(key)
    return int(key) - 1 if key.isdecimal() and len(key) < 9 and 0 < int(key) <= len(keys) else None


def chosen_columns(titles: Sequence[Any], asked: Any) -> list[int]:
    """Each is asked for by its title, by its number, or in a range of numbers such as `1-4`."""
    places: list[int] = []
    for own in asked.split(",") if isinstance(asked, str) else listed(asked, "The columns"):
        ends = [find_column(titles, own) if isinstance(own, str | int) else None]
        if ends[0] is None and isinstance(own, str) and re.fullmatch(r"\d+-\d+", own):
            ends = [find_column(titles, end) for end in own.split("-")]
        if ends[0] is None or ends[-1] is None:
            raise InputError(f"There is no column {quote(own)}. The columns are {some(titles)}.")
        places += range(ends[0], ends[-1] + 1)
    return places


def some(titles: Sequence[Any]) -> str:
    return ", ".join(map(quote, titles[:8])) + ", …" * (len(titles) > 8)
