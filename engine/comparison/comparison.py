"""The answer that `compare` returns."""

from __future__ import annotations

import html
import math
from dataclasses import dataclass, fields, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.algorithms.decompose import decompose
from engine.base import progress
from engine.base.arrays import Array, real_array
from engine.base.caching import lazy
from engine.base.errors import InputError, quote, whole_number
from engine.base.fields import checked_prime
from engine.base.frames import data_frame
from engine.base.limits import check_points
from engine.base.wording import option
from engine.comparison import chance, verdicts
from engine.comparison.choosing import Choice, caution
from engine.comparison.clouds import Clouds
from engine.comparison.data_sets import DataSet
from engine.comparison.images import Images
from engine.comparison.items import Items
from engine.comparison.levels import Range, finite_level
from engine.comparison.pair import Pair, Settings
from engine.drawing import Compared, Drawing
from engine.filtration import BipathFiltration
from engine.graded import TooLarge
from engine.interval import Interval
from engine.poset import PATHS, Steps, number_text
from engine.result import Result

if TYPE_CHECKING:
    import pandas

_PICKLE_VERSION = 1
_SWEPT_LEVELS = 21
_NO_FEATURES = dict.fromkeys(verdicts.VERDICTS, 0)  # what an image has above its dimension


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """Which features two data sets share, and which belong to only one. Make one with `engine.compare`.

    Print it for the answer in a sentence. `counts` has the numbers, and `by_level` and `by_chance` tell how far to
    rely on them.
    """

    _pair: Pair
    _range: Range
    _field: int

    @property
    def names(self) -> tuple[str, str]:
        """The names of the two data sets."""
        first, second = self._pair.data_sets
        return first.name, second.name

    @property
    def pair_kind(self) -> str:
        """What is compared: `"images"` (or volumes), the same `"items"` measured twice, or two `"clouds"` of points."""
        return self._pair.kind

    @property
    def paired(self) -> bool:
        """Whether the two data sets are the same items measured twice."""
        return self._pair.settings.paired

    @property
    def level_name(self) -> str:
        """What a level measures, such as `"grey"` or `"distance"`. It is empty for two masks or unweighted graphs."""
        return self._pair.level_name

    @property
    def descending(self) -> bool:
        """Whether high values enter first."""
        return self._pair.settings.descending

    @property
    def start(self) -> float:
        """The first level, in the data's units."""
        return self._pair.sign * self._range.start + 0.0

    @property
    def end(self) -> float:
        """The last level, in the data's units. The verdicts are given there."""
        return self._pair.sign * self._range.end + 0.0

    @property
    def degrees(self) -> range:
        """The degrees that have been computed."""
        return range(self._pair.top_degree + 1)

    @lazy
    def filtration(self) -> BipathFiltration:
        """The first data set grows along the upper path and the second along the lower. At 1̂ they are together."""
        pair, levels = self._pair, self._range.levels
        complex_, entries, thinned = pair.build(levels)
        captions = tuple(map(number_text, (-levels).tolist())) if self.descending else None
        first, second = self.names
        drawing = Drawing(
            parameters=tuple(f"{self.level_name} in {name}" if self.level_name else name for name in self.names),
            compared=Compared(self.names, self.level_name, self.descending, pair.lower_positions),
        )
        return BipathFiltration(
            complex_,
            tuple(map(tuple, entries)),
            tuple(Steps(path, len(levels), tuple(levels.tolist()), captions) for path in PATHS),
            title=f"{first} and {second}",
            description=f"A comparison of {pair.description}.",
            max_degree=None if complex_.cubical else pair.top_degree,
            drawing=drawing,
            thinned=thinned,
        )

    @lazy
    def result(self) -> Result:
        """The intervals of `filtration`, with their cycles."""
        return decompose(self.filtration, self._field)

    def _checked_degree(self, degree: int) -> int:
        degree = whole_number(degree, "The degree")
        if degree not in self.degrees and not isinstance(self._pair, Images):
            raise InputError(f"Degree {degree} was not computed. Compare again with {option('max_degree', degree)}.")
        return degree

    def counts(self, degree: int = 1) -> dict[str, int]:
        """Count the features of one degree by their verdicts.

        Parameters
        ----------
        degree : int
            0 for components, 1 for loops, 2 for voids.

        Returns
        -------
        dict
            A count for each of the seven verdicts, which `engine.compare` describes.
        """
        return verdicts.counts_of(self.result, self._checked_degree(degree))

    def _index_of(self, interval: Interval) -> int:
        """An interval of a copy of the result, or of the same filtration decomposed again, will do too."""
        if not isinstance(interval, Interval) or interval.result.steps != self.result.steps:
            raise InputError(f"This needs an interval of the comparison's result, not {quote(interval)}.")
        return interval.index

    def verdict(self, interval: Interval) -> str | None:
        """Tell whether a feature is shared, or to which data set it belongs.

        Parameters
        ----------
        interval : Interval
            One of the intervals of `result`.

        Returns
        -------
        str or None
            One of the seven verdicts, or None if the feature ended before `end`.
        """
        index = self._index_of(interval)
        return verdicts.verdict_of(interval.result, index)

    def first_levels(self, interval: Interval) -> tuple[float | None, float | None]:
        """Find the level at which each data set first has a feature, to the nearest step above.

        Parameters
        ----------
        interval : Interval
            One of the intervals of `result`.

        Returns
        -------
        tuple
            A level for each data set, or None if it does not have the feature up to `end`.
        """
        index = self._index_of(interval)
        ((first, second),) = verdicts.first_levels(interval.result, np.array([index])).tolist()
        return None if math.isnan(first) else first, None if math.isnan(second) else second

    def to_pandas(self) -> pandas.DataFrame:
        """Tabulate the intervals with their verdicts.

        Returns
        -------
        DataFrame
            Row i is `result[i]`. Beside the columns of `Result.to_pandas`, it has the `verdict`, and the levels at
            which each data set first has the feature, `born_in_first` and `born_in_second`.
        """
        return data_frame(verdicts.columns_of(self.result))

    def at(self, level: float) -> Comparison:
        """Compare the same data sets at another level, without reading or triangulating them again.

        Parameters
        ----------
        level : float
            The new `end`. If it comes before `start`, it is the new `start` too.

        Returns
        -------
        Comparison
            A new comparison. This one does not change.
        """
        return replace(self, _range=self._range.ending_at(self._pair.sign * finite_level(level, "The level")))

    def over(self, field: int) -> Comparison:
        """Compare the same data sets at the same levels with other coefficients.

        Parameters
        ----------
        field : int
            The prime p of the coefficients GF(p).

        Returns
        -------
        Comparison
            A new comparison. This one does not change.
        """
        return replace(self, _field=checked_prime(field))

    @property
    def levels(self) -> list[float]:
        """The levels that `by_level` tries: evenly spaced from `start` to well past `end`, with `end` among them."""
        levels = np.linspace(self._range.start, self._range.farthest, _SWEPT_LEVELS)
        levels[abs(levels - self._range.end).argmin()] = self._range.end
        return (self._pair.sign * np.unique(levels) + 0.0).tolist()

    def counts_at(self, level: float, degree: int = 1) -> dict[str, int]:
        """Count as `at(level).counts(degree)` does, but sooner, by leaving out the steps between the two ends.

        Parameters
        ----------
        level : float
            The level at which the verdicts are given.
        degree : int
            0 for components, 1 for loops, 2 for voids.

        Returns
        -------
        dict
            A count for each of the seven verdicts.
        """
        degree, level = self._checked_degree(degree), finite_level(level, "The level")
        if level not in self._swept:
            result = self.at(level)._coarse_result(self._pair)
            self._swept[level] = {known: verdicts.counts_of(result, known) for known in self.degrees}
        return dict(self._swept[level].get(degree, _NO_FEATURES))

    @lazy
    def _swept(self) -> dict[float, dict[int, dict[str, int]]]:
        """The counts of each degree at the levels that have been tried."""
        return {}

    def _coarse_result(self, pair: Pair) -> Result:
        """The result of a pair at these two levels alone. The counts do not depend on the steps between."""
        with progress.quietly():
            return Comparison(pair, self._range._replace(steps=1), self._field).result

    def by_level(self, degree: int = 1, levels: Any = None) -> pandas.DataFrame:
        """Show how the counts depend on the level.

        Parameters
        ----------
        degree : int
            0 for components, 1 for loops, 2 for voids.
        levels : array_like, optional
            The values of `end` to try. The default is `levels`, as far as the complex stays within its limit.

        Returns
        -------
        DataFrame
            A row for each level, which is the index, and a column for each verdict.
        """
        import pandas

        degree = self._checked_degree(degree)
        tried: Array = real_array(self.levels if levels is None else levels, option("levels"), 1)
        rows: list[dict[str, int]] = []
        for level in tried.tolist():
            progress.report("Comparing at each level", len(rows) / len(tried))
            try:
                rows.append(self.counts_at(level, degree))
            except TooLarge:
                if levels is not None:
                    raise
                progress.note(f"From level {number_text(level)} on the complex is too large, so the table ends there.")
                break
        return pandas.DataFrame(rows, pandas.Index(tried[: len(rows)], name="level"), list(verdicts.VERDICTS))

    def _trials(self, seed: int) -> list[chance.Trial]:
        return chance.trials(self._pair, self._range.end, self._coarse_result, seed)

    @lazy
    def _usual_trials(self) -> list[chance.Trial]:
        return self._trials(seed=0)

    def by_chance(self, degree: int = 1, seed: int = 0) -> dict[str, int]:
        """Count what the two data sets would give at this level if they were unrelated.

        The items of the second data set are shuffled. An image or a set of points is instead flipped and moved at
        random, wrapping round at the edges. This is done 9 times, or 3 times or once for large data. Items that have
        more than 100 neighbours on average are represented by a random sample in which they have that many.

        Parameters
        ----------
        degree : int
            0 for components, 1 for loops, 2 for voids.
        seed : int
            The same seed gives the same counts.

        Returns
        -------
        dict
            The seven counts of the trial that has the median number of shared features.
        """
        degree = self._checked_degree(degree)
        trials = self._trials(seed) if whole_number(seed, option("seed")) else self._usual_trials
        if not trials:
            raise TooLarge(
                "The complex of unrelated data is past the limit on cells. Compare at an earlier level "
                f"({option('end')}), or raise the limit ({option('max_cells')})."
            )
        return chance.typical(trials, degree) if degree in self.degrees else dict(_NO_FEATURES)

    @lazy
    def sentence(self) -> str:
        """The answer in words: for the loops and voids, and for the components where those are what stands out."""
        parts, choice = [], self._range.choice
        for degree in self._told_degrees:
            parts += [verdicts.sentence_of(self.result, degree), self._remark_on_chance(degree)]
        if choice:
            parts.append(caution(choice, self._range.end, self.result))
        return " ".join(filter(None, parts))

    @property
    def _told_degrees(self) -> list[int]:
        choice, degrees = self._range.choice, verdicts.told_degrees(self.result)
        return sorted({0, *degrees}) if choice and 0 in choice.degrees else degrees

    def _remark_on_chance(self, degree: int) -> str:
        shared = self.counts(degree)["shared"]
        if not shared:
            return ""
        if not self._usual_trials:
            return "The complex of unrelated data is too large, so the count by chance is not known."
        return chance.remark(shared, self.by_chance(degree)["shared"])

    def __str__(self) -> str:
        return self.sentence

    def __repr__(self) -> str:
        sentences = (verdicts.sentence_of(self.result, degree) for degree in self._told_degrees)
        return f"<Comparison: {' '.join(sentences)}>"

    def _repr_html_(self) -> str:
        return f"<p>{html.escape(self.sentence)}</p>"

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle holds the data and the settings as plain values. The rest is computed again when it is asked for."""
        state = {
            "data_sets": [_plain(data) for data in self._pair.data_sets],
            "settings": _plain(self._pair.settings),
            "range": self._range._asdict() | {"choice": self._range.choice and self._range.choice._asdict()},
            "field": self._field,
        }
        return restore, (_PICKLE_VERSION, state)


def pair_of(first: DataSet, second: DataSet, settings: Settings) -> Pair:
    if first.kind == "image":
        return Images(first, second, settings)
    check_points(max(first.count, second.count))
    return Items(first, second, settings) if settings.paired else Clouds(first, second, settings)


def _plain(record: DataSet | Settings) -> dict[str, Any]:
    return {field.name: getattr(record, field.name) for field in fields(record)}


def restore(version: int, state: dict[str, Any]) -> Comparison:
    """Pickles name this function, so it must keep its name and its place."""
    if version > _PICKLE_VERSION:
        raise InputError("This pickle was made by a later release. Upgrade Bipath Explorer.")
    first, second = (DataSet(**data) for data in state["data_sets"])
    choice = state["range"]["choice"]
    levels = Range(**state["range"] | {"choice": choice and Choice(**choice)})
    return Comparison(pair_of(first, second, Settings(**state["settings"])), levels, state["field"])
