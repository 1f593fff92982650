"""What is on show: a filtration or module, its decomposition, where its vertices are drawn, and its origin."""

from dataclasses import dataclass, field, replace
from itertools import count
from typing import TYPE_CHECKING, Any

import numpy as np

import engine
from engine import Bifiltration, Bipath, BipathFiltration, BipathModule, InputError, Result
from engine.base import progress
from engine.base.arrays import Array
from engine.formats.files import File
from engine.formats.loading import read
from engine.formats.options import Options
from engine.formats.reader import Reading, Source
from engine.poset import PATHS, Point
from explorer.workspace import placement
from explorer.workspace.limits import MAX_EDITED_CELLS

if TYPE_CHECKING:
    from explorer.payloads.records import Camera

_serial = count(1)
_LARGE = 100_000
# A clique complex of more cells is thinned: for good, and while its bipath is being dragged.
_THIN_ABOVE, _THIN_ROUGHLY_ABOVE = 300_000, 8_000


@dataclass(frozen=True)
class Origin:
    """The files that were opened, kept so that they can be read again with other settings."""

    files: tuple[File, ...]
    options: Options = field(default_factory=Options)
    sample: str | None = None
    reading: Reading | None = None


@dataclass(frozen=True, eq=False)
class Scene:
    result: Result
    points: Array  # two or three coordinates for each vertex
    frame: Array  # the same for every vertex that another cut could bring in
    degree: int  # the degree to open on
    origin: Origin | None = None  # None once edited
    lineage: int = field(default_factory=_serial.__next__)  # shared by all edits of one opened thing
    serial: int = field(default_factory=_serial.__next__)
    steps: tuple[int, ...] | None = None  # to open on
    camera: "Camera | None" = None  # to open with
    window: tuple[Point, Point] | None = None  # of the plane, where a suggestion has chosen one
    found: str = ""  # what the suggestion found, until the cut is moved

    def __post_init__(self) -> None:
        getattr(self.result, "events", None)  # an image's cycles are prepared on first use, which must not be a click

    @property
    def source(self) -> Source:
        return self.result.source

    @property
    def filtration(self) -> BipathFiltration | None:
        return self.source if isinstance(self.source, BipathFiltration) else None

    @property
    def bifiltration(self) -> Bifiltration | None:
        return self.filtration.bifiltration if self.filtration is not None else None

    @property
    def bipath(self) -> Bipath | None:
        return self.filtration.bipath if self.filtration is not None else None

    @property
    def is_large(self) -> bool:
        """Whether describing it takes long enough to be done in the background."""
        return len(self.filtration or ()) + sum(steps.end for steps in self.source.steps) > _LARGE

    @property
    def degrees(self) -> range:
        """The degrees on offer. Low ones stay on offer while empty, because drawing can fill them."""
        f = self.filtration
        if f is None:
            return range(1)
        return range(1 + (max(2, f.top_degree) if f.max_degree is None else f.max_degree))

    @property
    def why_not_editable(self) -> str:
        f = self.filtration
        if f is None:
            return "A module has no complex to draw on. Edit its matrices in the Edit tab."
        if f.complex.cubical:
            return "The cells of an image cannot be edited one by one."
        if len(f) > MAX_EDITED_CELLS:
            return f"Drawing takes at most {MAX_EDITED_CELLS:,} simplices, and this has {len(f):,}."
        return ""

    def editable(self) -> BipathFiltration:
        """The filtration with its vertices fixed where they are drawn, so that an edit moves none."""
        f = self.filtration
        if f is None or self.why_not_editable:
            raise InputError(self.why_not_editable)
        given = f.complex.positions
        if len(f) and (given is None or given.shape[1] < 2):
            return replace(f, complex=replace(f.complex, positions=self.points.round(4)))
        return f

    def again(self) -> "Scene":
        """The same, as if newly opened."""
        return replace(self, lineage=next(_serial), serial=next(_serial))

    def over(self, field_order: int) -> "Scene":
        return replace(self, result=engine.decompose(self.source, field_order), serial=next(_serial))

    def changed(self, source: Source) -> "Scene":
        """This scene after an edit or another cut."""
        result = engine.decompose(source, None if isinstance(source, BipathModule) else self.result.field)
        cut_from = getattr(source, "bifiltration", None)
        if cut_from is not None and cut_from is self.bifiltration:
            points = _points_of_cut(source, self.frame)
            return Scene(result, points, self.frame, self.degree, self.origin, self.lineage, window=self.window)
        unmoved = self.filtration is not None and getattr(source, "complex", None) is self.filtration.complex
        points, frame = (self.points, self.frame) if unmoved else _placed(source)
        return Scene(result, points, frame, self.degree, None, self.lineage)


def _points_of_cut(f: Any, frame: Array) -> Array:
    if f.complex.cubical:
        return frame
    if f.complex.counts[0] == len(frame):
        return frame
    index = f.bifiltration.complex.vertex_index
    return frame[[index[name] for name in f.complex.names]]


def _placed(source: Source) -> tuple[Array, Array]:
    if isinstance(source, BipathModule):
        return np.empty((0, 2)), np.empty((0, 2))
    if source.complex.picture is not None:  # pixels need no placing
        return (none := np.empty((0, source.complex.picture.ndim - 1))), none
    if source.bifiltration is None:
        points = placement.place(source.complex)
        return points, points
    b = source.bifiltration
    lengths = None
    if b.clique_dimension and len(b.grades) > 1 and b.grades[1] and np.isinf(b.grades[1].points[:, 0]).all():
        lengths = b.grades[1].points[:, 1]  # the edges of a Rips complex are graded by their lengths alone
    frame = placement.place(b.complex, lengths)
    return _points_of_cut(source, frame), frame


def new_scene(
    source: Source | Bifiltration | Result,
    field_order: int | None = None,
    origin: Origin | None = None,
    degree: int | None = None,
) -> Scene:
    if isinstance(source, Result):
        result = source
    else:
        result = engine.decompose(source, None if isinstance(source, BipathModule) else field_order)
    shown = result.source
    progress.report("Placing the vertices")
    if degree is None:
        degrees = np.unique(result.degrees).tolist()
        degree = 0 if isinstance(shown, BipathModule) else 1 if 1 in degrees or not degrees else degrees[-1]
    scene = Scene(result, *_placed(shown), degree, origin)
    return replace(scene, degree=min(degree, scene.degrees[-1]))


def cut_of(b: Bifiltration, bipath: Bipath, rough: bool = False) -> BipathFiltration:
    return b.along(bipath, _THIN_ROUGHLY_ABOVE if rough else _THIN_ABOVE)


def suggested(b: Bifiltration, field_order: int | None, origin: Origin | None) -> Scene:
    degree = int(b.clique_dimension != 1)
    found = b.suggestion(degree)
    if not found.features and b.complex.dimension == 3 and (voids := b.suggestion(2)).features:
        degree, found = 2, voids
    scene = new_scene(cut_of(b, found.bipath), field_order, origin, degree if found.features else None)
    return replace(scene, window=found.window, found=found.sentence, steps=_showing(scene, found.features))


def _showing(scene: Scene, features: int) -> tuple[int, ...] | None:
    """On each path a step amid those where as many classes live as stand out, or as nearly so as it has."""
    counts = (scene.result.betti_numbers(path, scene.degree) for path in PATHS)
    misses = (np.where(own < features, (features - own) * (own.max() + 1), own - features) for own in counts)
    best = (np.flatnonzero(own == own.min()) for own in misses)
    return tuple(int(own[len(own) // 2]) for own in best) if features else None


def opened(
    origin: Origin, field_order: int | None = None, bipath: Bipath | None = None, suggest: bool = False
) -> Scene:
    """Without a `bipath`, a bifiltration is cut along its default one, or if asked along a suggested one."""
    source, reading = read(origin.files, origin.options)
    source, origin = replace(source, title=source.title or origin.files[0].name), replace(origin, reading=reading)
    if not isinstance(source, Bifiltration):
        return new_scene(source, field_order, origin)
    if bipath is None and suggest:
        return suggested(source, field_order, origin)
    return new_scene(cut_of(source, bipath or source.default), field_order, origin)
