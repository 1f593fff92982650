"""Everything that Python sends to the page. `python -m explorer.payloads.declarations` tells the scripts."""

from typing import Any, Literal

from engine.for_app import Path, Point, Span
from explorer.payloads.wire import Floats, Ints, Record, Typed

Mode = Literal["page", "embedded", "static", "diagram", "complexes", "barcode"]
Cell = tuple[int, int]  # its dimension and its index
Route = tuple[list[Point], list[Point], Typed]  # a bipath: its upper waypoints, its lower ones, and steps per segment
Matrix = list[list[int]]
Question = Literal["", "click", "upper", "lower", "other"]  # a path stands for "predict β there"


class Payload(Record, frozen=True):
    """What one view draws. It travels on the channel named like its class, and stays until it is replaced."""

    @classmethod
    def channel(cls) -> str:
        return cls.__name__.lower()


class Config(Record, frozen=True):
    mode: Mode
    shelf: str = ""  # the browser keeps work apart for each
    full_version: str = ""  # on the static site, the address of the wheel that has what the site lacks


class Settings(Record, frozen=True):
    """The reading options that a browser may set. The limit on cells is the server's alone."""

    kind: str | None = None
    function: str | None = None
    descending: bool = False
    construction: str | None = None
    max_scale: float | None = None
    max_degree: Typed = None
    channels: tuple[Typed, Typed] | None = None
    downsample: Typed = None
    repair: bool = False
    columns: tuple[str, ...] | None = None
    roles: tuple[tuple[str, str], ...] | None = None
    encoding: str | None = None
    decimal: str | None = None


class TableColumn(Record, frozen=True):
    title: str
    key: str  # by which `Settings.roles` names it
    role: str
    reason: str  # why it is not used
    choices: tuple[str, ...]  # the roles that it can be given
    cells: list[str]  # of the first rows


class TableAccount(Record, frozen=True):
    """How a table was read."""

    form: str  # a sentence about its text and its rows
    columns: list[TableColumn]
    more: int  # columns that are not listed
    is_text: bool  # and not a workbook


class OtherReading(Record, frozen=True):
    name: str
    options: Settings


class Comparing(Record, frozen=True):
    """The choices for a comparison that a browser may make."""

    descending: bool | None = None
    paired: bool | None = None
    ranks: bool = False
    tolerance: float = 0
    by: str | None = None
    groups: tuple[str, ...] | None = None


class Pairing(Record, frozen=True):
    """An offer to compare what is open in this way. Without `choices`, it is an offer to stop comparing."""

    label: str
    choices: Comparing | None


class Sample(Record, frozen=True):
    name: str
    title: str
    group: str


class Shell(Payload, frozen=True):
    serial: int
    lineage: int
    title: str
    description: str
    found: str  # by the suggestion that is on show
    sample: str | None
    options: Settings | None
    read_as: str  # how an opened file was read
    others: list[OtherReading]
    module: bool
    bipath: Route | None
    window: tuple[Point, Point] | None  # of the plane, where a suggestion has chosen one
    locked: str  # why the cells cannot be edited, if they cannot
    field: int
    degree: int
    counts: list[int]  # of the intervals in each degree
    names: tuple[str, ...] | None  # of two compared data sets
    level_name: str  # what the level of their comparison measures
    pairings: list[Pairing]
    samples: tuple[Sample, ...] = ()
    feature_degree: int | None = None  # of a suggested cut, whose intervals of R and B are the features
    extension: str = ""  # the label of the button that extends that cut, if it can be extended
    can_undo: bool = False
    can_redo: bool = False
    lesson: str | None = None
    table: TableAccount | None = None


class Busy(Payload, frozen=True):
    text: str = ""
    fraction: float | None = None


class Notice(Payload, frozen=True):
    text: str = ""
    error: bool = False
    offer: str | None = None
    about_file: bool = False
    serial: int = -1  # so that the same words are news a second time
    options: Settings | None = None  # with which a file was refused
    table: TableAccount | None = None  # as far as that file was read


class PosetPath(Record, frozen=True):
    end: int
    values: Floats | None
    grades: Floats | None
    names: tuple[str, ...] | None
    betti: Ints
    frames: list[int]  # the inner steps that the filmstrip shows


class Stretch(Record, frozen=True):
    """Coordinates of the diagram's axes along which one parameter changes."""

    side: int
    first: int
    last: int
    label: str
    ends: tuple[str, str] | None = None  # in a cut, the values from and to which the path moves the parameter


class Poset(Payload, frozen=True):
    serial: int
    paths: list[PosetPath]
    scale: Floats  # the value at each coordinate of the diagram's axes, or NaN
    stretches: list[Stretch]


class Steps(Payload, frozen=True):
    at: tuple[int, ...]
    sent: int = 0  # so that the same steps are news a second time


class Layer(Record, frozen=True):
    """Every `stride`-th cell of one dimension: the places of its vertices, and its step on each path."""

    rows: Ints | None
    entries: list[Ints]
    stride: int
    cells: Ints | None = None  # where cells are drawn more than once, which cell each row is


class Image(Record, frozen=True):
    depth: int
    height: int
    width: int
    shades: Ints  # one for each pixel, or three


class Backdrop(Record, frozen=True):
    image: Image
    box: tuple[float, ...]
    colour: str


class Seam(Record, frozen=True):
    places: list[int]
    arrows: int


class Camera(Record, frozen=True):
    turn: tuple[float, float] | None = None  # about the vertical, and away from it
    pivot: tuple[float, float, float] | None = None
    extent: tuple[float, float, float, float] | None = None  # left, right, bottom and top; None to fit the complex
    slice: int | None = None
    balls: bool | None = None  # whether the balls round the points are drawn; None for the example's usual way


class Balls(Record, frozen=True):
    """At a step, the ball round vertex v has the radius `radii[side][step][groups[v]]`."""

    groups: Ints
    radii: list[list[list[float]]]
    shown_at_first: bool


class Spaces(Record, frozen=True):
    field: int
    dims: tuple[tuple[int, ...], ...]
    maps: list[list[Matrix]] | None  # None if they are too large to show


class Lower(Record, frozen=True):
    """What the lower path shows in place of the upper one's, where each has a data set of its own."""

    points: Floats | None = None
    picture: Image | None = None
    dimming: float = 0


class Labels(Record, frozen=True):
    """A column that colours the points."""

    title: str
    values: list[str]
    of_vertices: Ints  # indices into `values`


class Cells(Payload, frozen=True):
    serial: int
    lineage: int
    layers: list[Layer]
    module: Spaces | None = None
    count: int | None = None
    points: Floats | None = None
    axes: int = 2
    bounds: list[list[float]] | None = None
    names: list[str] | None = None
    seams: tuple[Seam, ...] = ()
    backdrop: Backdrop | None = None
    picture: Image | None = None
    dimming: float = 0  # how much of the picture shows where its pixels are absent
    thinned: bool = False
    camera: Camera | None = None  # to open with
    balls: Balls | None = None
    labels: Labels | None = None
    lower: Lower | None = None
    foreseen: int | None = None  # if given, the cells of later steps are not drawn faintly before they enter


class Outline(Record, frozen=True):
    name: str
    outline: list[Point]
    anchor: Point


class NumberPlace(Record, frozen=True):
    """Where the multiplicity of a repeated point is written. See `explorer.plots.numbering`."""

    row: int  # the first of the point's intervals
    offset: Point  # to the right and up, in type sizes
    largest_size: float  # of the type, in the diagram's units


class Spacing(Record, frozen=True):
    places: Floats | None  # None where they are even
    regions: list[Outline]
    numbers: list[NumberPlace]


class Verdicts(Record, frozen=True):
    """Of a comparison, in one degree."""

    numbers: Ints  # for each interval, its verdict's place in `phrases`, or -1
    phrases: list[str]
    nouns: str


class Intervals(Payload, frozen=True):
    """Those of one degree, a row for each."""

    serial: int
    lineage: int
    indices: Ints
    regions: Ints
    spans: Ints
    points: Ints
    by_step: Spacing
    by_value: Spacing | None
    marks: list[tuple[Span | None, Span | None]]  # the old and new place of each point that the last edit changed
    verdicts: Verdicts | None = None


class Example(Record, frozen=True):
    title: str
    cells: Cells
    poset: Poset
    intervals: Intervals


class Beside(Payload, frozen=True):
    """A second example, drawn beside the first."""

    example: Example | None = None


class Chain(Record, frozen=True):
    """By the vertices or pixels of its cells, so that it is exact however the complex is thinned."""

    dim: int
    width: int
    rows: Ints
    coefficients: Ints


class Life(Record, frozen=True):
    """An interval on one path."""

    span: Span | None
    life: str = ""
    vectors: Matrix | None = None
    cycle: Chain | None = None
    filling: Chain | None = None
    text: str = ""
    shortest: bool = False
    twin: int | None = None  # where it does not live: the interval that stands for the same cycle there


class Selected(Record, frozen=True):
    index: int
    label: str
    region: str
    degree: int | None
    paths: list[Life]
    joining: Chain | None = None
    joining_text: str = ""
    verdict: str = ""  # in a comparison


class Selection(Payload, frozen=True):
    serial: int
    selected: Selected | None
    pinned: list[Selected]
    tight: bool
    waiting: str


class Cycles(Record, frozen=True):
    """On one path: the k-th has the cells from `start[k]` up to `start[k + 1]`."""

    width: int
    rows: Ints
    start: Ints


class Group(Payload, frozen=True):
    serial: int
    indices: Ints
    lit: Ints | None = None  # those of them that have their `cycles` here
    cycles: list[Cycles] | None = None
    remark: str = ""


class Weights(Payload, frozen=True):
    coordinates: Ints | None = None  # of both axes
    values: Floats | None = None  # row by row


class Picked(Record, frozen=True):
    cell: Cell
    text: str
    vertices: list[int]
    steps: list[int]


class Effect(Record, frozen=True):
    """That a picked cell creates or kills an interval."""

    path: Path
    verb: str
    index: int
    label: str
    degree: int


class Inspection(Payload, frozen=True):
    serial: int
    cells: list[Picked]
    events: list[Effect] | None = None


class Thumbnail(Record, frozen=True):
    """The data of three SVG paths."""

    vertices: str
    edges: str
    triangles: str


class Drawing(Record, frozen=True):
    """How something that the visitor has edited is listed among their recent drawings."""

    id: str
    title: str
    count: int | None = None  # of simplices
    thumbnail: Thumbnail | None = None


class Kept(Payload, frozen=True):
    record: str | None  # None if the work is too large to keep
    lineage: int
    drawing: Drawing | None


class Baseline(Payload, frozen=True):
    """The pinned baseline, for the browser to keep."""

    record: str | None  # None if there is none, or if it is too large to keep
    view: dict[str, Any]
    lineage: int | None  # None if there is none


class TableRow(Record, frozen=True):
    cell: Cell
    texts: list[str]  # the simplex and its two steps


class Editor(Payload, frozen=True):
    serial: int
    applied: int  # counts the texts that were accepted
    text: str | None = None
    rows: list[TableRow] | None = None
    page: int = 0
    total: int = 0


class Shades(Record, frozen=True):
    """Cells of the plane between these borders, row by row."""

    xs: Floats
    ys: Floats
    betti: Ints  # negative where it is not computed
    prominence: Floats
    complete: bool
    sketched: bool = False  # from a part of the data, until the first true column


class Plane(Payload, frozen=True):
    lineage: int = 0
    window: tuple[Point, Point] | None = None
    axes: tuple[str, ...] = ()
    degree: int = 0
    shades: Shades | None = None
    error: str = ""


class Frame(Record, frozen=True):
    title: str
    text: str
    entries: Matrix | None = None
    axis: str | None = None
    source: int | None = None
    target: int | None = None
    about: str = ""
    lit: Life | None = None
    pivot: tuple[int, int] | None = None
    landed: list[int] | None = None
    select: int | None = None


class Walk(Record, frozen=True):
    field: int
    barcodes: list[list[Span]]
    columns: list[str]
    rows: list[str]
    blocks: list[int]
    frames: list[Frame]
    summands: dict[str, Matrix]


class Practice(Record, frozen=True):
    entries: Matrix
    moves: int
    intervals: list[str] | None  # those that it glues, once it is in normal form
    said: str
    refused: bool


class Algorithm(Payload, frozen=True):
    serial: int
    key: str
    walk: Walk | None = None
    practice: Practice | None = None
    error: str = ""


class Matching(Record, frozen=True):
    """Of two diagrams, a row for each pair."""

    distance: str
    reason: str
    regions: Ints
    ends: Floats
    current: Ints
    worst: int


class Distance(Record, frozen=True):
    """From the pinned baseline."""

    baseline: str
    noise: float
    most_noise: float
    same_cut: bool | None  # None unless both are cuts, along different bipaths
    matching: Matching | None
    error: str


class Sweep(Record, frozen=True):
    """For each level, the count of each verdict. While they are being counted, the later levels have none."""

    levels: Floats
    counts: list[list[int]]


class Overlap(Record, frozen=True):
    """Of two compared data sets. Without the data, as in an exported page, it has only the features."""

    features: Group | None
    kind: str = ""
    choices: Comparing | None = None
    level: float = 0
    sweep: Sweep | None = None
    chance: int | None = None  # the shared count of unrelated data
    error: str = ""
    labels: list[str] | None = None  # of the table whose groups are compared


class Compare(Payload, frozen=True):
    serial: int
    overlap: Overlap | None = None
    distance: Distance | None = None


class MathNode(Record, frozen=True):
    """An element of MathML."""

    tag: str
    attributes: dict[str, str]
    text: str
    children: "list[MathNode]"


class Run(Record, frozen=True):
    """A piece of a lesson's text: plain words, words that stand for a `term` of the glossary, or a `formula`."""

    text: str
    term: str | None = None
    formula: MathNode | None = None


class LessonEntry(Record, frozen=True):
    name: str
    title: str
    summary: str


class LessonPage(Record, frozen=True):
    title: str
    name: str | None  # None unless it is a built-in lesson
    following: LessonEntry | None
    at: int
    count: int
    text: list[list[Run]]  # by paragraph
    only: str | None  # the one path to show
    chart: str  # "diagram", "barcode" or "none"
    input: str | None
    ask: str | None
    right: bool
    feedback: list[Run]
    covered: bool
    asked: str = ""  # the number to type, in symbols
    astray: bool = False  # another example has been opened since
    changed: bool = False  # what is on show is no longer the example as it was set up
    is_talk: bool = False  # it is the visitor's own talk


class Lessons(Payload, frozen=True):
    menu: list[LessonEntry] | None = None
    page: LessonPage | None = None


class TalkStop(Record, frozen=True):
    text: str
    preview: list[Run]  # of a caption that has a formula
    about: str
    question: Question
    clickable: bool


class Talk(Payload, frozen=True):
    title: str
    stops: list[TalkStop]
    file: str | None  # for the browser to keep, once it is written
    recalled: bool = False  # the file came from the browser, and nothing has changed since


class Post(Record, frozen=True, tag_field="post", tag=str.lower):
    """A message that is acted on once."""


class Download(Post, frozen=True):
    """A part of a file."""

    name: str
    content: str  # in base 64
    start: int
    size: int  # of the whole


class Pong(Post, frozen=True): ...


class Clipboard(Post, frozen=True):
    text: str


class Link(Post, frozen=True):
    fragment: str


class ExportedExample(Record, frozen=True):
    """Each text is an encoded record."""

    cells: str
    degrees: list[dict[str, str]]  # by degree and channel
    selections: dict[int, str]


class ExportedView(Record, frozen=True):
    example: int
    degree: int
    steps: tuple[int, ...]
    selection: int | None
    pinned: tuple[int, ...]
    group: tuple[int, ...]
    camera: Camera | None


class ExportedStop(Record, frozen=True):
    """A stop of a lesson, with what it takes to check the answer."""

    view: ExportedView
    beside: str
    page: LessonPage
    answer: str  # to a typed question
    right: list[int]  # the intervals to click
    goal: tuple[int, int] | None  # the path and the step to slide to
    wrong: list[Run]
    then: list[Run]


class Export(Record, frozen=True):
    """All that an exported page is given."""

    figures: dict[str, object]
    style: str
    examples: list[ExportedExample]
    view: ExportedView
    lesson: list[ExportedStop]


class SitePaths(Record, frozen=True):
    """Where a static site has its files."""

    runtime: str  # the folder of Pyodide and the libraries
    content: str  # the folder of our own files
    libraries: list[str]  # the wheels in the first
    wheel: str  # the app's, in the second
    index: str  # of the prepared values, in the second


class Site(Record, frozen=True):
    """All that a static site's page is given."""

    figures: dict[str, object]
    style: str
    opening: str  # the session's first update
    example: ExportedExample  # of that first scene
    paths: SitePaths


CHANNELS = tuple(kind.channel() for kind in Payload.__subclasses__())
