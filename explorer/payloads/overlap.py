"""What two compared data sets have in common, for the live page and the exported one."""

import math
import time
from collections import Counter

import numpy as np

from engine import Comparison, Result
from engine.for_app import TooLarge, progress, verdicts
from explorer.payloads import chains, records
from explorer.plots import geometry
from explorer.workspace import samples
from explorer.workspace.scene import Scene

_MOST_MARKED = 400
_MOST_LABEL_COLUMNS = 3


def pairings(scene: Scene) -> list[records.Pairing]:
    """The other ways to take the opened files: as two data sets, or as one."""
    origin = scene.origin
    if origin is None or origin.sample in samples.shipped():
        return []
    if origin.comparing is None:
        return [records.Pairing("Compare the two", records.Comparing())] if len(origin.files) == 2 else _by_label(scene)
    if origin.comparing.by:
        return [records.Pairing("Show the whole table", None)]
    are_images = scene.comparison is not None and scene.comparison.pair_kind == "images"
    return [records.Pairing("Read as two parameters", None)] if are_images else []


def _by_label(scene: Scene) -> list[records.Pairing]:
    """For each column of labels in a table, an offer to compare its two largest groups."""
    offers = []
    for labels in scene.bifiltration.labels[:_MOST_LABEL_COLUMNS] if scene.bifiltration else ():
        largest = tuple(label for label, _ in Counter(filter(None, labels.of_vertices)).most_common(2))
        if len(largest) == 2:
            choices = records.Comparing(by=labels.title, groups=largest)
            offers.append(records.Pairing(f"Compare by {labels.title}", choices))
    return offers


def verdicts_of(result: Result, degree: int) -> records.Verdicts:
    return records.Verdicts(
        numbers=verdicts.verdict_numbers(result, result.indices(degree)),
        phrases=[verdicts.verdict_phrase(result, verdict, degree) for verdict in verdicts.VERDICTS],
        nouns=verdicts.feature_noun(degree, 2),
    )


def features(scene: Scene, degree: int) -> records.Group:
    """The cycles of the longest-lived features that have a verdict."""
    result = scene.result
    indices = result.indices(degree)
    counted = indices[verdicts.verdict_numbers(result, indices) != verdicts.NO_VERDICT]
    if not len(counted):
        return records.Group(scene.serial, counted)
    return chains.group(scene, geometry.longest(result, counted, _MOST_MARKED), tight=True)


def sweep(comparison: Comparison, degree: int, seconds: float = math.inf, known: int = 0) -> records.Sweep:
    """The counts at each level, as far as the complex stays within its limit.

    Past the `known` levels, whose counts the comparison remembers, it stops after about this many seconds.
    """
    levels = comparison.levels
    deadline = time.monotonic() + seconds
    counts: list[list[int]] = []
    for level in levels:
        progress.report("Comparing at each level", len(counts) / len(levels))
        try:
            counts.append(list(comparison.counts_at(level, degree).values()))
        except TooLarge:
            return records.Sweep(np.array(levels[: len(counts)]), counts)
        if len(counts) > known and time.monotonic() > deadline:
            break
    return records.Sweep(np.array(levels), counts)
