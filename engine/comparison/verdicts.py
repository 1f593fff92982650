"""What the intervals of a comparison say. All of it is read from a result, so it also holds for a saved comparison."""

import numpy as np

from engine.base.arrays import Array
from engine.base.errors import InputError
from engine.base.frames import PlainColumns
from engine.drawing import Compared
from engine.poset import number_text
from engine.result import Result, interval_columns

# Whether an interval is alive in the first data set at the end, in the second, and in the two together.
_ALIVE = {
    "shared": (True, True, True),
    "only first": (True, False, True),
    "only second": (False, True, True),
    "first, filled": (True, False, False),
    "second, filled": (False, True, False),
    "both, filled": (True, True, False),
    "only together": (False, False, True),
}
VERDICTS = tuple(_ALIVE)
NO_VERDICT = -1
_MOSTLY = 3  # times as many components as loops and voids

_NOUNS = {0: "component", 1: "loop", 2: "void"}
_PHRASES = {
    "shared": "shared",
    "only first": "only in {first}",
    "only second": "only in {second}",
    "first, filled": "in {first} but {filled} by {second}",
    "second, filled": "in {second} but {filled} by {first}",
    "both, filled": "in both but {filled} by the two together",
    "only together": "only in the two together",
}


def compared_in(result: Result) -> Compared:
    """The names of the two data sets behind a result, and what its levels mean."""
    drawing = getattr(result.source, "drawing", None)
    if drawing is None or drawing.compared is None:
        raise InputError("This result is not that of a comparison. Make one with engine.compare.")
    return drawing.compared


def verdict_numbers(result: Result, indices: Array) -> Array:
    """For each of these intervals, the place of its verdict in `VERDICTS`, or `NO_VERDICT`."""
    births, lasts = result.spans[indices, :, 0], result.spans[indices, :, 1]
    last_levels = np.array([steps.count for steps in result.steps])
    in_first, in_second = ((births >= 0) & (births <= last_levels) & (lasts >= last_levels)).T
    together = lasts[:, 0] > last_levels[0]
    table = np.full((2, 2, 2), NO_VERDICT)
    for number, alive in enumerate(_ALIVE.values()):
        table[tuple(map(int, alive))] = number
    return table[in_first.astype(int), in_second.astype(int), together.astype(int)]


def verdict_of(result: Result, index: int) -> str | None:
    """The verdict of one interval, or None if it ended before the last level."""
    (number,) = verdict_numbers(result, np.array([index]))
    return None if number == NO_VERDICT else VERDICTS[number]


def counts_of(result: Result, degree: int) -> dict[str, int]:
    """How many intervals of one degree have each verdict."""
    numbers = verdict_numbers(result, result.indices(degree))
    counts = np.bincount(numbers[numbers != NO_VERDICT], minlength=len(VERDICTS))
    return dict(zip(VERDICTS, counts.tolist(), strict=True))


def features_alive(counts: dict[str, int]) -> int:
    """The features of the first data set, plus those of the second, plus those that only the two together have."""
    return sum(count * max(1, sum(_ALIVE[verdict][:2])) for verdict, count in counts.items())


def levels_of(result: Result) -> Array:
    """The level of each step between 0̂ and 1̂, in the data's units."""
    values = np.array(result.steps[0].values, float)
    return 0.0 - values if compared_in(result).descending else values


def first_levels(result: Result, indices: Array) -> Array:
    """A row for each of these intervals: the first level at which each data set has it, or NaN if it never does."""
    levels = levels_of(result)
    by_step = np.concatenate([levels[:1], levels, [np.nan]])
    births = result.spans[indices, :, 0]
    return np.where(births < 0, np.nan, by_step[births])


def columns_of(result: Result) -> PlainColumns:
    """The table of a result's intervals. That of a comparison also has the verdicts and the first levels."""
    columns, indices = interval_columns(result), result.indices()
    drawing = getattr(result.source, "drawing", None)
    if drawing is None or drawing.compared is None:
        return columns
    names = np.array([*VERDICTS, None], object)  # NO_VERDICT is the last
    born_in_first, born_in_second = first_levels(result, indices).T
    return {
        "degree": columns.pop("degree"),
        "verdict": names[verdict_numbers(result, indices)],
        "born_in_first": born_in_first,
        "born_in_second": born_in_second,
        **columns,
    }


def told_degrees(result: Result) -> list[int]:
    """The degrees worth telling of: those above 0 in which a data set has a feature at the end, else degree 0.

    Two masks or unweighted graphs have no noise, so their components are told of too if they are most of the features.
    """
    degrees = result.degrees[verdict_numbers(result, result.indices()) != NO_VERDICT]
    higher = degrees[degrees > 0]
    mostly_components = not compared_in(result).level_name and are_mostly_components(
        len(degrees) - len(higher), len(higher)
    )
    return np.unique(degrees if mostly_components else higher).tolist() or [0]


def are_mostly_components(components: int, holes: int) -> bool:
    return components > _MOSTLY * holes


def feature_noun(degree: int, count: int = 1) -> str:
    """`loop`, `loops`, or `classes of degree 3`."""
    if degree in _NOUNS:
        return _NOUNS[degree] if count == 1 else _NOUNS[degree] + "s"
    return f"{'class' if count == 1 else 'classes'} of degree {degree}"


def verdict_phrase(result: Result, verdict: str, degree: int) -> str:
    """A verdict with the names of the data sets, such as `only in before`. It completes "This loop is …"."""
    first, second = compared_in(result).names
    return _PHRASES[verdict].format(first=first, second=second, filled="filled" if degree else "joined to another")


def level_phrase(result: Result) -> str:
    """The last level in the data's words, such as `grey 120 and brighter`. It is empty for two masks."""
    compared = compared_in(result)
    if not compared.level_name:
        return ""
    phrase = f"{compared.level_name} {number_text(levels_of(result)[-1])}"
    if not compared.descending:
        return phrase
    return f"{phrase} and {'brighter' if compared.level_name == 'grey' else 'above'}"


def sentence_of(result: Result, degree: int) -> str:
    """The counts of one degree as a sentence."""
    counts, level = counts_of(result, degree), level_phrase(result)
    if not any(counts.values()):
        nothing = f"Neither data set has a {feature_noun(degree)}"
        return f"{nothing} at {level}." if level else f"{nothing}."
    shared = counts.pop("shared")
    if shared:
        clauses = [f"{shared:,} {feature_noun(degree, shared)} {_verb(shared)} shared"]
    else:
        clauses = [f"No {feature_noun(degree)} is shared"]
    for verdict, count in counts.items():
        if count:
            verb = f" {_verb(count)}" if len(clauses) == 1 else ""
            clauses.append(f"{count:,}{verb} {verdict_phrase(result, verdict, degree)}")
    if len(clauses) > 1:
        clauses[-1] = f"and {clauses[-1]}"
    return ", ".join([*clauses, f"at {level}"] if level else clauses) + "."


def _verb(count: int) -> str:
    return "is" if count == 1 else "are"
