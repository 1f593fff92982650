"""Intervals, cycles and edits in words. All of it is plain text, which the page never reads as HTML."""

from collections.abc import Sequence

import numpy as np

from engine import BipathFiltration, Interval
from engine.base.arrays import Array
from engine.base.errors import counted
from engine.cells import CellComplex, Chain, Simplex, simplex_text
from engine.edits.changes import changes
from engine.poset import Path, Steps, side

REGION_MEANINGS = {
    "B": "lives everywhere",
    "L": "starts at 0̂, dies on both paths",
    "R": "born on both paths, reaches 1̂",
    "U": "upper path only",
    "D": "lower path only",
}
THE_ANSWER = "The answer is {answer}."
NOT_THIS_ONE = "Not this one. That is {label} ({meaning})."
_CELL_NOUNS = (
    ("vertex", "vertices"),
    ("edge", "edges"),
    ("triangle", "triangles"),
    ("tetrahedron", "tetrahedra"),
)
_SPELLED_TERMS, _SPELLED_LENGTH = 12, 48


def hint_for_click(hint: str) -> str:
    return hint and f"A hint for the one you want: {hint}"


def typed_label(text: str) -> str:
    """An interval's label from what a keyboard can type: `<1, 2'>` is `⟨1,2′⟩`."""
    return text.translate(str.maketrans("<>'", "⟨⟩′", " "))


def step_words(steps: Steps, step: int) -> str:
    """`2′`, or `2′ (0.35)` where the step has a name or a value."""
    caption = steps.caption(step)
    return steps.symbol(step) + (f" {caption}" if caption.startswith("(") else f" ({caption})" if caption else "")


def cell_words(complex_: CellComplex, vertices: Simplex) -> str:
    if complex_.picture is None:
        return simplex_text(vertices)
    place = np.unravel_index(int(vertices[0]), complex_.picture.shape[:-1])
    where = ", ".join(
        f"{name} {at + 1}" for name, at in zip(("slice", "row", "column")[-len(place) :], place, strict=True)
    )
    return f"the {_grid_noun(complex_.picture, len(vertices).bit_length() - 1)} at {where}"


def _grid_noun(picture: Array, dim: int) -> str:
    return ("pixel" if picture.ndim == 3 else "voxel", "edge", "square", "cube")[dim]


def cell_count(complex_: CellComplex, dim: int, count: int) -> str:
    if complex_.picture is not None:
        return counted(count, _grid_noun(complex_.picture, dim))
    return counted(count, *(_CELL_NOUNS[dim] if dim < 4 else (f"{dim}-simplex", f"{dim}-simplices")))


def life_words(interval: Interval, path: Path) -> str:
    """Where the class is born and dies on one path, and by which cells. "Dies" names the step after the last."""
    span, source = interval.span(path), interval.result.source
    if span is None:
        return "Does not live on this path."
    steps = source.steps[side(path)]
    creator = killer = ""
    if isinstance(source, BipathFiltration):
        creator, killer = (
            cell_words(source.complex, cell) if cell else "" for cell in (interval.creator(path), interval.killer(path))
        )
    birth = "There from 0̂" if span[0] == 0 else f"Born at {step_words(steps, span[0])}{creator and f' by {creator}'}"
    if span[1] == steps.end:
        return f"{birth}; lives to 1̂."
    death = f"dies at {step_words(steps, span[1] + 1)}{killer and f' by {killer}'}"
    return f"{birth}; last alive at {steps.symbol(span[1])}, {death}."


def signed(coefficient: int, p: int) -> int:
    """The representative nearest to zero."""
    return coefficient - p if 2 * coefficient > p else coefficient


def chain_words(complex_: CellComplex, chain: Chain, p: int, whole: bool = False) -> str:
    """`ab + bc − ac`, or the number of cells if they are many and the `whole` is not asked for."""
    if not whole and (len(chain.cells) > _SPELLED_TERMS or complex_.cubical):
        return cell_count(complex_, chain.dim, len(chain.cells))
    terms = [(vertices, signed(coefficient, p)) for vertices, coefficient in complex_.spell(chain)]
    if chain.dim == 0 and len(terms) == 2 and (terms[0][1] + terms[1][1]) % p == 0:
        terms = [terms[1], (terms[0][0], -terms[1][1])]
    letters = all(isinstance(v, str) and len(v) == 1 and v.isalpha() for vertices, _ in terms for v in vertices)
    text = ""
    for vertices, coefficient in terms:
        name = "".join(map(str, vertices)) if letters else "[" + ", ".join(map(str, vertices)) + "]"
        text += f" {'−' if coefficient < 0 else '+'} {abs(coefficient) if abs(coefficient) > 1 else ''}{name}"
    if not whole and len(text) > _SPELLED_LENGTH:
        return cell_count(complex_, chain.dim, len(chain.cells))
    return text.removeprefix(" + ").strip() or "0"


def _some(simplices: Sequence[Simplex]) -> str:
    shown = ", ".join(map(simplex_text, simplices[:4]))
    return shown + (f" and {len(simplices) - 4:,} more" if len(simplices) > 4 else "")


def edit_words(before: BipathFiltration, after: BipathFiltration, asked: Sequence[Simplex] = ()) -> str:
    """What an edit did to the simplices that it was `asked` about, and what else it had to change."""
    diff, own = changes(before.parts, after.parts), set(map(frozenset, asked))
    kinds = (
        (diff.added, "Added {}.", "Also added the missing faces {}."),
        (diff.removed, "Deleted {}.", "Also deleted the cofaces {}."),
        (diff.earlier, "Moved {} earlier.", "Also pulled the faces {} earlier."),
        (diff.later, "Moved {} later.", "Also pushed the cofaces {} later."),
    )
    first, second = [], []
    for simplices, direct, knock_on in kinds:
        if meant := [s for s in simplices if not own or frozenset(s) in own]:
            first.append(direct.format(_some(meant)))
        if others := [s for s in simplices if own and frozenset(s) not in own]:
            second.append((knock_on if len(others) > 1 else knock_on.replace("faces", "face")).format(_some(others)))
    return " ".join(first + second)
