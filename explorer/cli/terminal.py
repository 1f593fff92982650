"""What the `bipath` command prints: tables, and a line of progress."""

import re
import sys
import unicodedata
from collections.abc import Sequence
from itertools import groupby

from engine import Bottleneck, Interval, Result
from engine.base.errors import counted
from engine.base.progress import Monitor
from engine.bifiltration import THINNED
from engine.poset import PATHS, Path, Point, number_text, side
from engine.result import FiltrationResult
from explorer.workspace import words

_MOST_MATCHES = 40


class ProgressLine:
    """Shows a monitor's progress on standard error if that is a terminal, and its notes in any case."""

    def __init__(self, monitor: Monitor) -> None:
        self.monitor, self.shown = monitor, False
        if sys.stderr.isatty():
            monitor.on_progress = self._show

    def _show(self, text: str, fraction: float | None) -> None:
        bar = "" if fraction is None else f"[{'#' * round(20 * fraction):20}] "
        print(f"\r\033[K{bar}{printable(text)}…", end="", file=sys.stderr, flush=True)
        self.shown = True

    def clear(self) -> None:
        if self.shown:
            print("\r\033[K", end="", file=sys.stderr, flush=True)
        self.shown = False

    def tell(self, text: str) -> None:
        self.clear()
        print(printable(text), file=sys.stderr)

    def finish(self) -> None:
        self.clear()
        self.monitor.on_progress = None
        while self.monitor.notes:
            print(f"note: {self.monitor.notes.pop(0)}", file=sys.stderr)


def printable(text: str) -> str:
    """Users' text with its control characters made harmless."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", "?", text)


def _width(text: str) -> int:
    return len(text) if text.isascii() else sum(not unicodedata.combining(letter) for letter in text)


def _table(rows: Sequence[Sequence[str]]) -> str:
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    lines = (
        "  ".join(cell + " " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)) for row in rows
    )
    return "".join(printable(line.rstrip()) + "\n" for line in lines)


def _span(interval: Interval, path: Path) -> str:
    span, steps = interval.span(path), interval.result.steps[side(path)]
    captions = [steps.caption(step) for step in span or ()]
    if not span or not any(captions):
        return interval.span_text(path)
    first, last = (caption or steps.symbol(step) for caption, step in zip(captions, span, strict=True))
    return f"{interval.span_text(path)} = {first} … {last}"


def _representatives(interval: Interval, tight: bool) -> list[str]:
    result = interval.result
    if not isinstance(result, FiltrationResult):
        return [
            " → ".join(str(tuple(v)).replace(",)", ")") for v in interval.vectors(path) or ()) or "–" for path in PATHS
        ]
    chains = result.chains(interval.index, tight)
    return [words.chain_words(result.source.complex, c, result.field, whole=True) if c else "–" for c in chains]


def cut_options(start: Point, end: Point, steps: int) -> str:
    first, last = (",".join(f"{value:.15g}" for value in corner) for corner in (start, end))
    return f"--from={first} --to={last} --steps {steps}"


def result_table(result: Result, cycles: bool, tight: bool) -> str:
    n, m = (steps.count for steps in result.steps)
    head = f"{counted(len(result), 'interval')} over GF({result.field}), with {n} upper and {m} lower steps\n"
    if bipath := getattr(result.source, "bipath", None):
        head += printable(result.source.description) + "\n" * bool(result.source.description)
        head += f"{THINNED}\n" * result.source.thinned  # type: ignore[union-attr]
        x, y = (axis.label for axis in result.source.bifiltration.axes)  # type: ignore[union-attr]
        head += printable(f"x = {x}, y = {y}; cut {cut_options(bipath.start, bipath.end, bipath.steps)}") + "\n"
    if not len(result):
        return head
    noun = "cycle" if isinstance(result, FiltrationResult) else "vectors"
    rows = [
        [
            "degree",
            "region",
            "interval",
            *PATHS,
            *([f"{path} {noun}" for path in PATHS] if cycles else ["count"]),
        ]
    ]
    for _, group in groupby(result, lambda i: i.index if cycles else (i.degree, i.upper, i.lower)):
        i, *twins = group
        extra = _representatives(i, tight) if cycles else [str(1 + len(twins))]
        rows.append(
            [
                "–" if i.degree is None else str(i.degree),
                i.region,
                i.label,
                *(_span(i, p) for p in PATHS),
                *extra,
            ]
        )
    return f"{head}\n{_table(rows)}\nSpans are closed: a class dies at the step after its span.\n"


def matching_table(found: Bottleneck) -> str:
    head = f"distance {found.distance:.10g}\n" + (f"{found.reason}\n" if found.reason else "")
    rows = [["degree", "region", "first", "second", "cost"]]
    for match in sorted(found.matching, key=lambda match: -match.cost)[:_MOST_MATCHES]:
        either = match.first or match.second
        assert either is not None
        labels = [i.label if i else "unmatched" for i in (match.first, match.second)]
        rows.append(
            [
                "–" if either.degree is None else str(either.degree),
                either.region,
                *labels,
                number_text(match.cost),
            ]
        )
    rest = len(found.matching) - _MOST_MATCHES
    return (
        head
        + (f"\n{_table(rows)}" if found.matching else "")
        + (f"… and {rest:,} cheaper; --json has all.\n" * (rest > 0))
    )
