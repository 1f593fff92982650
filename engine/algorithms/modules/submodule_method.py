"""The paper's Section 3: split a module into V_B, V_L, V_R, V_U and V_D, then decompose each as a zigzag.

A submodule is given by `[side][step]`: columns that are a basis of its space there, inside V's.
"""

from itertools import accumulate, pairwise

import numpy as np

from engine.algorithms.modules.summands import Summand, assemble
from engine.algorithms.modules.zigzag import Arrow, Barcode, decompose_zigzag
from engine.base import progress
from engine.base.arrays import Array
from engine.base.fields import Field, finite_field, identity
from engine.module import BipathModule
from engine.result import ModuleResult

Submodule = list[list[Array]]


def split(module: BipathModule) -> dict[str, Submodule]:
    """The five submodules, by region. At every point, V is their direct sum."""
    field = finite_field(module.field)
    through = module.composites(0)[0]
    dying = field.kernel(through)
    lasting = field.complement(dying, identity(len(dying)))
    late = field.complement(through, identity(len(through)))

    parts: dict[str, Submodule] = {region: [] for region in "BLRUD"}
    for side, maps in enumerate(module.maps):
        progress.report(f"Splitting along the {module.steps[side].path} path", 0.3 * side)
        # Section 3.1: Y is what 0̂ sends through. Section 3.2: W′ is the image of the rest of V(0̂).
        central = list(accumulate(maps, lambda space, m: field.product(m, space), initial=lasting))
        left = list(accumulate(maps, lambda space, m: field.image(field.product(m, space)), initial=dying))
        rest = _complement_backwards(field, maps, [np.hstack(p) for p in zip(central, left, strict=True)], late)
        # Dually, Z is what vanishes before 1̂, and W″ a complement of it, chosen forwards.
        inner = [
            field.product(space, field.kernel(field.product(to_end, space)))
            for space, to_end in zip(rest, module.composites(side), strict=True)
        ]
        right = [rest[0]]
        for step, matrix in enumerate(maps, 1):
            carried = field.product(matrix, right[-1])
            right.append(np.hstack([carried, field.complement(np.hstack([carried, inner[step]]), rest[step])]))
        right[-1] = late  # the same space, in the basis that the other path uses too
        nothing = [space[:, :0] for space in rest]
        spaces = (central, left, right, nothing if side else inner, inner if side else nothing)
        for region, path in zip("BLRUD", spaces, strict=True):
            parts[region].append(path)
    return parts


def _complement_backwards(field: Field, maps: tuple[Array, ...], onto: list[Array], last: Array) -> list[Array]:
    """A submodule that complements `onto`, whose maps are all surjective (Lemma 3.2)."""
    spaces = [last]
    for step in reversed(range(len(maps))):
        guess = field.complement(onto[step], identity(len(onto[step])))
        known = np.hstack([field.product(maps[step], onto[step]), spaces[-1]])
        stray = field.solve(known, field.product(maps[step], guess))[: onto[step].shape[1]]
        spaces.append(field.add(guess, field.negative(field.product(onto[step], stray))))
    return spaces[::-1]


def _as_zigzag(module: BipathModule, part: Submodule, walk: list[tuple[int, int]]) -> Barcode:
    """Decompose a submodule along a walk of (side, step) points, with the bases written in V's."""
    field = finite_field(module.field)

    def restricted(side: int, step: int) -> Array:
        return field.solve(part[side][step + 1], field.product(module.maps[side][step], part[side][step]))

    arrows = []
    for (side, step), (next_side, next_step) in pairwise(walk):
        if side != next_side and step:  # turning the corner at 1̂, which the other path numbers differently
            step = module.steps[next_side].end
        arrows.append(Arrow(restricted(next_side, min(step, next_step)), next_step > step))
    spaces = [part[side][step] for side, step in walk]
    barcode = decompose_zigzag(field, spaces[0].shape[1], arrows)
    return barcode._replace(bases=list(map(field.product, spaces, barcode.bases)))


def decompose_by_submodules(module: BipathModule) -> ModuleResult:
    parts = split(module)
    progress.report("Decomposing the five summands", 0.6)
    ends = [steps.end for steps in module.steps]
    upper, lower = ([(side, step) for step in range(end + 1)] for side, end in enumerate(ends))

    count = parts["B"][0][0].shape[1]
    everywhere = np.tile([0, ends[0]], (count, 1)), np.tile([0, ends[1]], (count, 1))
    summands = [Summand(everywhere, (parts["B"][0], parts["B"][1]))]

    # V_L is a zigzag from the upper 1̂ back to 0̂ and on along the lower path.
    spans, vectors = _unfolded(_as_zigzag(module, parts["L"], upper[::-1] + lower[1:]))
    zero = np.zeros(len(spans), int)
    halves = np.stack([zero, ends[0] - spans[:, 0]], axis=1), np.stack([zero, spans[:, 1] - ends[0]], axis=1)
    summands.append(Summand(halves, (vectors[ends[0] :: -1], vectors[ends[0] :])))

    # V_R is a zigzag along the upper path to 1̂ and back down the lower.
    spans, vectors = _unfolded(_as_zigzag(module, parts["R"], upper + lower[-2::-1]))
    births = spans[:, 0], sum(ends) - spans[:, 1]
    top, bottom = (np.stack([born, np.full_like(born, end)], axis=1) for born, end in zip(births, ends, strict=True))
    summands.append(Summand((top, bottom), (vectors[: ends[0] + 1], vectors[ends[0] :][::-1])))

    for side, (region, walk) in enumerate((("U", upper), ("D", lower))):
        summands.append(Summand.on_one_path(side, *_unfolded(_as_zigzag(module, parts[region], walk))))
    return assemble(module, summands)


def _unfolded(barcode: Barcode) -> tuple[Array, list[Array]]:
    bars = np.arange(len(barcode.spans))
    return barcode.spans, [barcode.vectors(point, bars) for point in range(len(barcode.bases))]
