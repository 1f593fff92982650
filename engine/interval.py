"""One interval of a result, as Python users see it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.base.errors import InputError
from engine.cells import Chain, Simplex
from engine.poset import PATHS, REGIONS, Path, Span, diagram_points, interval_label, side

if TYPE_CHECKING:
    from engine.result import FiltrationResult, ModuleResult, Result

Terms = list[tuple[Simplex, int]]


@dataclass(frozen=True, repr=False)
class Interval:
    """The interval `result[index]`. Spans are closed: they end at the last step where the class lives.

    Chains are lists of `(vertices, coefficient)`, each cell oriented by the order of its vertices.
    """

    result: Result
    index: int

    @property
    def degree(self) -> int | None:
        degree = int(self.result.degrees[self.index])
        return None if degree < 0 else degree

    @property
    def region(self) -> str:
        return REGIONS[self.result.regions[self.index]]

    def span(self, path: Path) -> Span | None:
        first, last = self.result.spans[self.index, side(path)].tolist()
        return None if first < 0 else (first, last)

    @property
    def upper(self) -> Span | None:
        return self.span("upper")

    @property
    def lower(self) -> Span | None:
        return self.span("lower")

    @property
    def label(self) -> str:
        return interval_label(self.upper, self.lower, self.result.steps)

    @property
    def point(self) -> tuple[int, int]:
        """Its place in the diagram."""
        own = slice(self.index, self.index + 1)
        x, y = diagram_points(self.result.regions[own], self.result.spans[own], self.result.steps)[0].tolist()
        return x, y

    def span_text(self, path: Path) -> str:
        span, steps = self.span(path), self.result.steps[side(path)]
        return "–" if span is None else f"[{steps.symbol(span[0])}, {steps.symbol(span[1])}]"

    def __repr__(self) -> str:
        degree = "" if self.degree is None else f" in degree {self.degree}"
        spans = ", ".join(f"{path} {self.span_text(path)}" for path in PATHS if self.span(path))
        return f"<Interval {self.label}{degree}: {self.region}, {spans}>"

    @property
    def _of_filtration(self) -> FiltrationResult:
        if self.degree is None:
            raise InputError("A module has no cells or cycles. Ask for the interval's vectors() instead.")
        return self.result  # type: ignore[return-value]

    def _spelled(self, chain: Chain | None) -> Terms | None:
        return None if chain is None else self._of_filtration.source.complex.spell(chain)

    def cycle(self, path: Path, tight: bool = False) -> Terms | None:
        """Its representative on a path, or None if it does not live there."""
        return self._spelled(self._of_filtration.chains(self.index, tight)[side(path)])

    def filling(self, path: Path, tight: bool = False) -> Terms | None:
        """The chain that the cycle bounds when it dies on a path, or None if it does not die there."""
        result = self._of_filtration
        return self._spelled(result.filling(self.index, side(path), result.chains(self.index, tight)))

    def joining_chain(self, tight: bool = False) -> Terms | None:
        """For R, the chain of 1̂ whose boundary is the upper cycle minus the lower. Otherwise None."""
        result = self._of_filtration
        return self._spelled(result.joining(self.index, result.chains(self.index, tight)))

    def is_shortest(self, path: Path) -> bool:
        """Whether the tight cycle on a path is proven shortest among those it could be swapped for."""
        return self._of_filtration.representatives.shortest(self.index)[side(path)]

    def creator(self, path: Path) -> Simplex | None:
        """The cell whose entry creates the class on a path."""
        return self._event(path, 0)

    def killer(self, path: Path) -> Simplex | None:
        """The cell whose entry kills the class on a path."""
        return self._event(path, 1)

    def _event(self, path: Path, which: int) -> Simplex | None:
        result = self._of_filtration
        cell = result.events[self.index, side(path), which]
        return None if cell < 0 else result.source.complex.vertices(result.degrees[self.index] + which, cell)

    def vectors(self, path: Path) -> list[list[int]] | None:
        """For a module: its basis vector at each step of its span on a path."""
        if self.degree is not None:
            raise InputError("Only a module's intervals have basis vectors. Ask for cycle() instead.")
        result: ModuleResult = self.result  # type: ignore[assignment]
        span = self.span(path)
        if span is None:
            return None
        return [
            result.basis(path, step)[:, np.searchsorted(result.alive(side(path), step), self.index)].tolist()
            for step in range(span[0], span[1] + 1)
        ]

    def to_dict(self, cycles: bool = True, tight: bool = False) -> dict[str, Any]:
        entry: dict[str, Any] = {"degree": self.degree, "region": self.region, "label": self.label}
        entry |= {path: list(span) if (span := self.span(path)) else None for path in PATHS}
        if cycles and self.degree is None:
            entry |= {f"{path}_vectors": self.vectors(path) for path in PATHS}
        elif cycles:
            for path, chain in zip(PATHS, self._of_filtration.chains(self.index, tight), strict=True):
                terms = self._spelled(chain)
                entry[f"{path}_cycle"] = terms and [[list(cell), coefficient] for cell, coefficient in terms]
        return entry
