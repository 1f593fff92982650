"""Bipath filtrations (the paper's Section 2.3): one complex, and two steps for each of its cells."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np

from engine.base import progress
from engine.base.arrays import Array, Frozen
from engine.base.errors import CellError, counted, listed
from engine.base.png_files import png_text
from engine.cells import CellComplex, Simplex, Vertex
from engine.cubical import Grid
from engine.drawing import Drawing
from engine.edits import assembly, cell_edits, step_edits
from engine.edits.parts import Parts
from engine.poset import PATHS, Path, Steps

if TYPE_CHECKING:
    from engine.bifiltration import Bifiltration
    from engine.bipath import Bipath

_PLAIN = Drawing()
_CELLS_PER_BATCH = 4_096


@dataclass(frozen=True, eq=False, repr=False)
class BipathFiltration(Frozen):
    """Two filtrations of one complex that share their first step 0̂ and their last step 1̂.

    Each cell has an upper step in `0..n+1` and a lower step in `0..m+1`. No face enters after its
    coface, and a cell is at 0̂ on both paths or on neither. Make one with `engine.load`,
    `from_simplices` or `from_arrays`. It never changes: each edit returns a new, valid filtration.

    Attributes
    ----------
    title, description : str
        The texts that are shown with it.
    bifiltration : Bifiltration or None
        What it was cut from, until it is edited.
    bipath : Bipath or None
        The bipath along which it was cut, until it is edited.
    thinned : bool
        Whether it stands for a clique complex that has more edges and the same homology.
    max_degree : int or None
        The largest degree with a meaning, if the complex is only a skeleton.
    complex : CellComplex
        The cells, by dimension.
    entries : tuple
        `entries[side][dim][cell]` is the step at which a cell enters the upper path (side 0) or the lower (side 1).
    steps : (Steps, Steps)
        The steps of the two paths, with their values and names.
    drawing : Drawing
        How to draw it. This does not affect the homology.

    Examples
    --------
    >>> edge = BipathFiltration.from_simplices([(["a"], 0, 0), (["b"], 0, 0), (["a", "b"], 1, 2)])
    >>> list(edge)
    [(('a',), 0, 0), (('b',), 0, 0), (('a', 'b'), 1, 2)]
    >>> edge.with_simplex(["b", "c"], upper=1, lower=1)
    <BipathFiltration: 5 simplices (3 + 2), 1 upper and 2 lower steps>
    """

    complex: CellComplex
    entries: tuple[tuple[Array, ...], ...]
    steps: tuple[Steps, ...]
    title: str = ""
    description: str = ""
    max_degree: int | None = None
    bifiltration: Bifiltration | None = None
    bipath: Bipath | None = None
    drawing: Drawing = _PLAIN
    thinned: bool = False

    def __post_init__(self) -> None:
        for steps, entries in zip(self.steps, self.entries, strict=True):
            for dim in range(len(entries)):
                self._check_range(steps, entries[dim], dim)
                if dim > 0 and not isinstance(self.complex, Grid):  # a grid's steps follow from its pixels'
                    self._check_faces_come_first(steps, entries, dim)
        self._check_shared_start()
        narrow = tuple(tuple(array.astype(np.int32, copy=False) for array in entries) for entries in self.entries)
        object.__setattr__(self, "entries", narrow)
        super().__post_init__()

    def _check_range(self, steps: Steps, cell_steps: Array, dim: int) -> None:
        out_of_range = (cell_steps < 0) | (cell_steps > steps.end)
        if out_of_range.any():
            cell = int(out_of_range.argmax())
            raise CellError(
                f"{self.complex.text(dim, cell)} has {steps.path} step {cell_steps[cell]}, which is out of range. "
                f"Use a step from 0 (0̂) to {steps.end} (1̂).",
                (dim, cell),
            )

    def _check_faces_come_first(self, steps: Steps, entries: Sequence[Array], dim: int) -> None:
        cell_steps, face_steps = entries[dim], entries[dim - 1]
        too_early = self.complex.latest_face(dim, face_steps) > cell_steps
        if too_early.any():
            cell = int(too_early.argmax())
            face = max(self.complex.faces[dim][cell], key=lambda index: face_steps[index])
            raise CellError(
                f"{self.complex.text(dim, cell)} enters the {steps.path} path at {steps.symbol(cell_steps[cell])}, "
                f"before its face {self.complex.text(dim - 1, face)} at {steps.symbol(face_steps[face])}. "
                "Move the face earlier or the simplex later.",
                (dim, cell),
                repairable=True,
            )

    def _check_shared_start(self) -> None:
        for dim, (upper, lower) in enumerate(zip(*self.entries, strict=True)):
            on_one_path = (upper == 0) != (lower == 0)
            if on_one_path.any():
                cell = int(on_one_path.argmax())
                raise CellError(
                    f"{self.complex.text(dim, cell)} is at 0̂ on the {'lower' if upper[cell] else 'upper'} path "
                    "only, but the paths share 0̂. Give it step 0 on both paths or on neither.",
                    (dim, cell),
                )

    @classmethod
    def from_arrays(
        cls,
        simplices: Sequence[Any],
        upper: Sequence[Any],
        lower: Sequence[Any],
        *,
        upper_steps: int | None = None,
        lower_steps: int | None = None,
        positions: Any = None,
        title: str = "",
    ) -> BipathFiltration:
        """Build a filtration from integer arrays, one for each dimension. This is the fast way for a large complex.

        Parameters
        ----------
        simplices : sequence of array_like
            `simplices[dim]` has a row of `dim + 1` vertex numbers for each simplex of that dimension.
        upper, lower : sequence of array_like
            `upper[dim]` and `lower[dim]` have the step of each of those simplices on the two paths.
        upper_steps, lower_steps : int, optional
            n and m, the numbers of steps between 0̂ and 1̂. By default they are the largest steps given.
        positions : array_like, optional
            A row of coordinates for each row of `simplices[0]`.
        title : str
            The title that is shown with the filtration.

        Returns
        -------
        BipathFiltration
            Its cells keep the order in which they were given.

        Examples
        --------
        >>> BipathFiltration.from_arrays([[[0], [1]], [[0, 1]]], upper=[[0, 0], [1]], lower=[[0, 0], [2]])
        <BipathFiltration: 3 simplices (2 + 1), 1 upper and 2 lower steps>
        """
        complex_ = assembly.complex_from_arrays(simplices, positions)
        entries = (
            assembly.entries_from_arrays(complex_, upper, "upper"),
            assembly.entries_from_arrays(complex_, lower, "lower"),
        )
        return cls(complex_, entries, assembly.steps_for(entries, upper_steps, lower_steps), title)

    @classmethod
    def from_simplices(
        cls,
        simplices: Iterable[tuple[Iterable[Vertex], int, int]] = (),
        *,
        upper_steps: int | None = None,
        lower_steps: int | None = None,
        positions: Mapping[Vertex, Sequence[float]] | None = None,
        title: str = "",
        repair: bool = False,
    ) -> BipathFiltration:
        """Build a filtration from a list of simplices with their steps.

        Parameters
        ----------
        simplices : iterable of (vertices, upper step, lower step)
            The simplices, in any order. A vertex is a whole number or a name.
        upper_steps, lower_steps : int, optional
            n and m, the numbers of steps between 0̂ and 1̂. By default they are the largest steps given.
        positions : mapping, optional
            The coordinates at which each vertex is drawn.
        title : str
            The title that is shown with the filtration.
        repair : bool
            Whether to add missing faces and move late faces earlier, with a warning, instead of refusing them.

        Returns
        -------
        BipathFiltration
            Its cells are in a standard order, which does not depend on the order given.

        Examples
        --------
        >>> BipathFiltration.from_simplices([(["a"], 0, 0), (["b"], 1, 1), (["a", "b"], 1, 2)], title="Edge")
        <BipathFiltration 'Edge': 3 simplices (2 + 1), 1 upper and 2 lower steps>
        """
        rows = []
        for number, item in enumerate(listed(simplices, "The simplices"), 1):
            vertices, upper, lower = listed(item, f"Simplex {number}, with its two steps,", 3)
            rows.append(assembly.Row.checked(vertices, upper, lower, f"Simplex {number}"))
        entries = [[np.array([row.upper for row in rows])], [np.array([row.lower for row in rows])]]
        steps = assembly.steps_for(entries, upper_steps, lower_steps)
        return replace(assembly.from_rows(cls, rows, steps, positions, repair), title=title)

    @property
    def upper_steps(self) -> int:
        """n, the number of steps strictly between 0̂ and 1̂ on the upper path."""
        return self.steps[0].count

    @property
    def lower_steps(self) -> int:
        """m, the number of steps strictly between 0̂ and 1̂ on the lower path."""
        return self.steps[1].count

    @property
    def top_degree(self) -> int:
        """The highest degree in which the homology can be nonzero and means something."""
        dimension = self.complex.dimension
        return dimension if self.max_degree is None else min(dimension, self.max_degree)

    def __len__(self) -> int:
        return len(self.complex)

    def __iter__(self) -> Iterator[tuple[Simplex, int, int]]:
        """Each cell as `(vertices, upper step, lower step)`, by dimension."""
        names = self.complex.names
        for rows, upper, lower in zip(self.complex.cells, *self.entries, strict=True):
            batches = [progress.batches(array, _CELLS_PER_BATCH) for array in (rows, upper, lower)]
            for batch in zip(*batches, strict=True):
                for row, upper_step, lower_step in zip(*(array.tolist() for array in batch), strict=True):
                    yield tuple([names[vertex] for vertex in row]), upper_step, lower_step

    def __eq__(self, other: object) -> bool:
        """Equal filtrations have the same cells, steps, positions and texts, in whatever order."""
        if not isinstance(other, BipathFiltration):
            return NotImplemented
        return self is other or (hash(self) == hash(other) and self._content() == other._content())

    def __hash__(self) -> int:
        return hash((self.complex.counts, self.upper_steps, self.lower_steps))

    def _content(self) -> tuple[Any, ...]:
        cells = {frozenset(vertices): (upper, lower) for vertices, upper, lower in self}
        return (
            cells,
            self.positions,
            self.steps,
            self.title,
            self.description,
            self.max_degree,
            set(self.drawing.copies),
        )

    def __repr__(self) -> str:
        size = (
            counted(len(self), "cubical cell") if self.complex.cubical else counted(len(self), "simplex", "simplices")
        )
        counts = " + ".join(f"{count:,}" for count in self.complex.counts)
        title = f" {self.title!r}" if self.title else ""
        steps = f"{self.upper_steps:,} upper and {self.lower_steps:,} lower steps"
        return f"<BipathFiltration{title}: {size} ({counts}), {steps}>"

    @property
    def positions(self) -> dict[Vertex, tuple[float, ...]]:
        """The coordinates of each vertex that has any."""
        return self.complex.placed

    def to_dict(self) -> dict[str, Any]:
        """Convert the filtration to its JSON form, which `engine.from_dict` reads back.

        Returns
        -------
        dict
            Plain lists, numbers and texts, as `engine.save` writes them.
        """
        picture = self.complex.picture
        if picture is None:
            kind, cells = "bipath-filtration", {"simplices": self._simplex_entries()}
        else:
            kind = "bipath-image" if picture.ndim == 3 else "bipath-volume"
            cells = self._pixel_entries(picture)
        data: dict[str, Any] = {"format": kind, "version": 1}
        if self.title:
            data["title"] = self.title
        if self.description:
            data["description"] = self.description
        for steps in self.steps:
            data |= steps.to_dict()
        data |= self.drawing.to_dict()
        if self.max_degree is not None:
            data["max_degree"] = self.max_degree
        if self.thinned:
            data["thinned"] = True
        return data | cells

    def _simplex_entries(self) -> list[dict[str, Any]]:
        simplices: list[dict[str, Any]] = [
            {"vertices": list(vertices), "upper": upper, "lower": lower} for vertices, upper, lower in self
        ]
        vertex_index = self.complex.vertex_index  # the vertices come first in the list
        for name, position in self.positions.items():
            simplices[vertex_index[name]]["position"] = list(position)
        for name, position in self.drawing.copies:
            simplices[vertex_index[name]].setdefault("copies", []).append(list(position))
        return simplices

    def _pixel_entries(self, picture: Array) -> dict[str, Any]:
        """The picture, with a volume's slices one below another, and each pixel's steps, or -1 if it never enters."""
        data: dict[str, Any] = {"picture": png_text(picture.reshape(-1, *picture.shape[-2:]))}
        for path, (pixel_steps, *_) in zip(PATHS, self.entries, strict=True):
            grid = np.full(picture.shape[:-1], -1)
            grid.flat[np.array(self.complex.names, int)] = pixel_steps
            data[path] = grid.tolist()
        return data

    @property
    def parts(self) -> Parts:
        """The complex, the entries and the steps, which are what an edit works on."""
        return Parts(self.complex, self.entries, self.steps)

    def _edited(self, parts: Parts, drawing: Drawing | None = None) -> BipathFiltration:
        """The filtration on these parts, which is no longer a cut of a bifiltration or a comparison."""
        entries = tuple(map(tuple, parts.entries))
        drawing = (drawing or self.drawing)._replace(compared=None)
        return replace(
            self,
            complex=parts.complex,
            entries=entries,
            steps=parts.steps,
            bifiltration=None,
            bipath=None,
            drawing=drawing.among(parts.complex.vertex_index) if drawing.copies else drawing,
        )

    def with_simplex(
        self, vertices: Iterable[Vertex], upper: int | None = None, lower: int | None = None
    ) -> BipathFiltration:
        """Add a simplex, or move one. Missing faces are added, faces move earlier and cofaces later, as needed.

        Parameters
        ----------
        vertices : iterable
            The vertices of the simplex.
        upper, lower : int, optional
            Its steps. One that is left out is 1̂ for a new simplex and unchanged for an old one. However, 0̂ is shared:
            a simplex sent there is there on both paths, and one that leaves it takes step 1 of the other path.

        Returns
        -------
        BipathFiltration
            The edited copy.

        Examples
        --------
        >>> empty = BipathFiltration.from_simplices(upper_steps=2, lower_steps=2)
        >>> list(empty.with_simplex(["a", "b"], upper=1))
        [(('a',), 1, 3), (('b',), 1, 3), (('a', 'b'), 1, 3)]
        """
        return self._edited(cell_edits.with_simplex(self.parts, vertices, upper, lower))

    def without_simplex(self, vertices: Iterable[Vertex]) -> BipathFiltration:
        """Delete a simplex and its cofaces.

        Parameters
        ----------
        vertices : iterable
            The vertices of the simplex.

        Returns
        -------
        BipathFiltration
            The edited copy.
        """
        return self._edited(cell_edits.without_simplex(self.parts, vertices))

    def with_vertex_renamed(self, old: Vertex, new: Vertex) -> BipathFiltration:
        """Rename a vertex.

        Parameters
        ----------
        old, new : str or int
            Its present name, and a name that no other vertex has.

        Returns
        -------
        BipathFiltration
            The edited copy.
        """
        return self._edited(cell_edits.with_vertex_renamed(self.parts, old, new), self.drawing.renamed(old, new))

    def with_positions(self, positions: Mapping[Vertex, Sequence[float]]) -> BipathFiltration:
        """Place some vertices. The others stay where they are.

        Parameters
        ----------
        positions : mapping
            The new coordinates of each of these vertices.

        Returns
        -------
        BipathFiltration
            The edited copy.
        """
        return self._edited(cell_edits.with_positions(self.parts, positions))

    def with_step(self, path: Path, after: int) -> BipathFiltration:
        """Insert an empty step.

        Parameters
        ----------
        path : {"upper", "lower"}
            The path to edit.
        after : int
            The step that the new one follows, from 0 (0̂) to the last step before 1̂.

        Returns
        -------
        BipathFiltration
            The edited copy.
        """
        return self._edited(step_edits.with_step(self.parts, path, after))

    def without_step(self, path: Path, step: int) -> BipathFiltration:
        """Remove a step. Its cells enter at the next one, so no other step's complex changes.

        Parameters
        ----------
        path : {"upper", "lower"}
            The path to edit.
        step : int
            A step strictly between 0̂ and 1̂.

        Returns
        -------
        BipathFiltration
            The edited copy.
        """
        return self._edited(step_edits.without_step(self.parts, path, step))

    def with_steps_merged(self, path: Path, step: int) -> BipathFiltration:
        """Merge a step into the one before it. Cells merged into 0̂ are there on both paths.

        Parameters
        ----------
        path : {"upper", "lower"}
            The path to edit.
        step : int
            A step strictly between 0̂ and 1̂.

        Returns
        -------
        BipathFiltration
            The edited copy.
        """
        return self._edited(step_edits.with_steps_merged(self.parts, path, step))

    def with_step_name(self, path: Path, step: int, name: str) -> BipathFiltration:
        """Give a step a name, which is shown beside its number.

        Parameters
        ----------
        path : {"upper", "lower"}
            The path to edit.
        step : int
            A step strictly between 0̂ and 1̂.
        name : str
            The name. An empty one removes it.

        Returns
        -------
        BipathFiltration
            The edited copy.
        """
        return self._edited(step_edits.with_step_name(self.parts, path, step, name))

    def with_paths_swapped(self) -> BipathFiltration:
        """Exchange the upper path and the lower.

        Returns
        -------
        BipathFiltration
            The edited copy.
        """
        drawing = self.drawing
        # The parameters name the two paths' values, except in a cut, where they name the axes of the plane.
        if drawing.parameters and not self.steps[0].grades:
            drawing = drawing._replace(parameters=drawing.parameters[::-1])
        return self._edited(step_edits.with_paths_swapped(self.parts), drawing)
