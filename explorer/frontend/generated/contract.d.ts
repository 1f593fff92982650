// Written by `python -m explorer.payloads.declarations`. Change the Python, not this file.

declare namespace Py {
  interface Config {
    mode: "page" | "embedded" | "static" | "diagram" | "complexes" | "barcode";
    shelf: string;
    fullVersion: string;
  }
  interface Settings {
    kind: string | null;
    function: string | null;
    descending: boolean;
    construction: string | null;
    maxScale: number | null;
    maxDegree: number;
    channels: Array<number> | null;
    downsample: number;
    repair: boolean;
    columns: Array<string> | null;
    roles: Array<Array<string>> | null;
    encoding: string | null;
    decimal: string | null;
  }
  interface TableColumn {
    title: string;
    key: string;
    role: string;
    reason: string;
    choices: Array<string>;
    cells: Array<string>;
  }
  interface TableAccount {
    form: string;
    columns: Array<TableColumn>;
    more: number;
    isText: boolean;
  }
  interface OtherReading {
    name: string;
    options: Settings;
  }
  interface Comparing {
    descending: boolean | null;
    paired: boolean | null;
    ranks: boolean;
    tolerance: number;
    by: string | null;
    groups: Array<string> | null;
  }
  interface Pairing {
    label: string;
    choices: Comparing | null;
  }
  interface Sample {
    name: string;
    title: string;
    group: string;
  }
  interface Shell {
    serial: number;
    lineage: number;
    title: string;
    description: string;
    found: string;
    sample: string | null;
    options: Settings | null;
    readAs: string;
    others: Array<OtherReading>;
    module: boolean;
    bipath: [Array<Array<number>>, Array<Array<number>>, number] | null;
    window: Array<Array<number>> | null;
    locked: string;
    field: number;
    degree: number;
    counts: Array<number>;
    names: Array<string> | null;
    levelName: string;
    pairings: Array<Pairing>;
    samples: Array<Sample>;
    featureDegree: number | null;
    extension: string;
    canUndo: boolean;
    canRedo: boolean;
    lesson: string | null;
    table: TableAccount | null;
  }
  interface Busy {
    text: string;
    fraction: number | null;
  }
  interface Notice {
    text: string;
    error: boolean;
    offer: string | null;
    aboutFile: boolean;
    serial: number;
    options: Settings | null;
    table: TableAccount | null;
  }
  interface PosetPath {
    end: number;
    values: Float32Array | Float64Array | null;
    grades: Float32Array | Float64Array | null;
    names: Array<string> | null;
    betti: Uint8Array | Uint16Array | Int32Array;
    frames: Array<number>;
  }
  interface Stretch {
    side: number;
    first: number;
    last: number;
    label: string;
    ends: Array<string> | null;
  }
  interface Poset {
    serial: number;
    paths: Array<PosetPath>;
    scale: Float32Array | Float64Array;
    stretches: Array<Stretch>;
  }
  interface Steps {
    at: Array<number>;
    sent: number;
  }
  interface Layer {
    rows: Uint8Array | Uint16Array | Int32Array | null;
    entries: Array<Uint8Array | Uint16Array | Int32Array>;
    stride: number;
    cells: Uint8Array | Uint16Array | Int32Array | null;
  }
  interface Image {
    depth: number;
    height: number;
    width: number;
    shades: Uint8Array | Uint16Array | Int32Array;
  }
  interface Backdrop {
    image: Image;
    box: Array<number>;
    colour: string;
  }
  interface Seam {
    places: Array<number>;
    arrows: number;
  }
  interface Camera {
    turn: Array<number> | null;
    pivot: Array<number> | null;
    extent: Array<number> | null;
    slice: number | null;
    balls: boolean | null;
  }
  interface Balls {
    groups: Uint8Array | Uint16Array | Int32Array;
    radii: Array<Array<Array<number>>>;
    shownAtFirst: boolean;
  }
  interface Spaces {
    field: number;
    dims: Array<Array<number>>;
    maps: Array<Array<Array<Array<number>>>> | null;
  }
  interface Lower {
    points: Float32Array | Float64Array | null;
    picture: Image | null;
    dimming: number;
  }
  interface Labels {
    title: string;
    values: Array<string>;
    ofVertices: Uint8Array | Uint16Array | Int32Array;
  }
  interface Cells {
    serial: number;
    lineage: number;
    layers: Array<Layer>;
    module: Spaces | null;
    count: number | null;
    points: Float32Array | Float64Array | null;
    axes: number;
    bounds: Array<Array<number>> | null;
    names: Array<string> | null;
    seams: Array<Seam>;
    backdrop: Backdrop | null;
    picture: Image | null;
    dimming: number;
    thinned: boolean;
    camera: Camera | null;
    balls: Balls | null;
    labels: Labels | null;
    lower: Lower | null;
    foreseen: number | null;
  }
  interface Outline {
    name: string;
    outline: Array<Array<number>>;
    anchor: Array<number>;
  }
  interface NumberPlace {
    row: number;
    offset: Array<number>;
    largestSize: number;
  }
  interface Spacing {
    places: Float32Array | Float64Array | null;
    regions: Array<Outline>;
    numbers: Array<NumberPlace>;
  }
  interface Verdicts {
    numbers: Uint8Array | Uint16Array | Int32Array;
    phrases: Array<string>;
    nouns: string;
  }
  interface Intervals {
    serial: number;
    lineage: number;
    indices: Uint8Array | Uint16Array | Int32Array;
    regions: Uint8Array | Uint16Array | Int32Array;
    spans: Uint8Array | Uint16Array | Int32Array;
    points: Uint8Array | Uint16Array | Int32Array;
    byStep: Spacing;
    byValue: Spacing | null;
    marks: Array<Array<Array<number> | null>>;
    verdicts: Verdicts | null;
  }
  interface Example {
    title: string;
    cells: Cells;
    poset: Poset;
    intervals: Intervals;
  }
  interface Beside {
    example: Example | null;
  }
  interface Chain {
    dim: number;
    width: number;
    rows: Uint8Array | Uint16Array | Int32Array;
    coefficients: Uint8Array | Uint16Array | Int32Array;
  }
  interface Life {
    span: Array<number> | null;
    life: string;
    vectors: Array<Array<number>> | null;
    cycle: Chain | null;
    filling: Chain | null;
    text: string;
    shortest: boolean;
    twin: number | null;
  }
  interface Selected {
    index: number;
    label: string;
    region: string;
    degree: number | null;
    paths: Array<Life>;
    joining: Chain | null;
    joiningText: string;
    verdict: string;
  }
  interface Selection {
    serial: number;
    selected: Selected | null;
    pinned: Array<Selected>;
    tight: boolean;
    waiting: string;
  }
  interface Cycles {
    width: number;
    rows: Uint8Array | Uint16Array | Int32Array;
    start: Uint8Array | Uint16Array | Int32Array;
  }
  interface Group {
    serial: number;
    indices: Uint8Array | Uint16Array | Int32Array;
    lit: Uint8Array | Uint16Array | Int32Array | null;
    cycles: Array<Cycles> | null;
    remark: string;
  }
  interface Weights {
    coordinates: Uint8Array | Uint16Array | Int32Array | null;
    values: Float32Array | Float64Array | null;
  }
  interface Picked {
    cell: Array<number>;
    text: string;
    vertices: Array<number>;
    steps: Array<number>;
  }
  interface Effect {
    path: "upper" | "lower";
    verb: string;
    index: number;
    label: string;
    degree: number;
  }
  interface Inspection {
    serial: number;
    cells: Array<Picked>;
    events: Array<Effect> | null;
  }
  interface Thumbnail {
    vertices: string;
    edges: string;
    triangles: string;
  }
  interface Drawing {
    id: string;
    title: string;
    count: number | null;
    thumbnail: Thumbnail | null;
  }
  interface Kept {
    record: string | null;
    lineage: number;
    drawing: Drawing | null;
  }
  interface Baseline {
    record: string | null;
    view: Record<string, any>;
    lineage: number | null;
  }
  interface TableRow {
    cell: Array<number>;
    texts: Array<string>;
  }
  interface Editor {
    serial: number;
    applied: number;
    text: string | null;
    rows: Array<TableRow> | null;
    page: number;
    total: number;
  }
  interface Shades {
    xs: Float32Array | Float64Array;
    ys: Float32Array | Float64Array;
    betti: Uint8Array | Uint16Array | Int32Array;
    prominence: Float32Array | Float64Array;
    complete: boolean;
    sketched: boolean;
  }
  interface Plane {
    lineage: number;
    window: Array<Array<number>> | null;
    axes: Array<string>;
    degree: number;
    shades: Shades | null;
    error: string;
  }
  interface Frame {
    title: string;
    text: string;
    entries: Array<Array<number>> | null;
    axis: string | null;
    source: number | null;
    target: number | null;
    about: string;
    lit: Life | null;
    pivot: Array<number> | null;
    landed: Array<number> | null;
    select: number | null;
  }
  interface Walk {
    field: number;
    barcodes: Array<Array<Array<number>>>;
    columns: Array<string>;
    rows: Array<string>;
    blocks: Array<number>;
    frames: Array<Frame>;
    summands: Record<string, Array<Array<number>>>;
  }
  interface Practice {
    entries: Array<Array<number>>;
    moves: number;
    intervals: Array<string> | null;
    said: string;
    refused: boolean;
  }
  interface Algorithm {
    serial: number;
    key: string;
    walk: Walk | null;
    practice: Practice | null;
    error: string;
  }
  interface Matching {
    distance: string;
    reason: string;
    regions: Uint8Array | Uint16Array | Int32Array;
    ends: Float32Array | Float64Array;
    current: Uint8Array | Uint16Array | Int32Array;
    worst: number;
  }
  interface Distance {
    baseline: string;
    noise: number;
    mostNoise: number;
    sameCut: boolean | null;
    matching: Matching | null;
    error: string;
  }
  interface Sweep {
    levels: Float32Array | Float64Array;
    counts: Array<Array<number>>;
  }
  interface Overlap {
    features: Group | null;
    kind: string;
    choices: Comparing | null;
    level: number;
    sweep: Sweep | null;
    chance: number | null;
    error: string;
    labels: Array<string> | null;
  }
  interface Compare {
    serial: number;
    overlap: Overlap | null;
    distance: Distance | null;
  }
  interface MathNode {
    tag: string;
    attributes: Record<string, string>;
    text: string;
    children: Array<MathNode>;
  }
  interface Run {
    text: string;
    term: string | null;
    formula: MathNode | null;
  }
  interface LessonEntry {
    name: string;
    title: string;
    summary: string;
  }
  interface LessonPage {
    title: string;
    name: string | null;
    following: LessonEntry | null;
    at: number;
    count: number;
    text: Array<Array<Run>>;
    only: string | null;
    chart: string;
    input: string | null;
    ask: string | null;
    right: boolean;
    feedback: Array<Run>;
    covered: boolean;
    asked: string;
    astray: boolean;
    changed: boolean;
    isTalk: boolean;
  }
  interface Lessons {
    menu: Array<LessonEntry> | null;
    page: LessonPage | null;
  }
  interface TalkStop {
    text: string;
    preview: Array<Run>;
    about: string;
    question: "" | "click" | "upper" | "lower" | "other";
    clickable: boolean;
  }
  interface Talk {
    title: string;
    stops: Array<TalkStop>;
    file: string | null;
    recalled: boolean;
  }
  interface Download {
    post: "download";
    name: string;
    content: string;
    start: number;
    size: number;
  }
  interface Pong {
    post: "pong";
  }
  interface Clipboard {
    post: "clipboard";
    text: string;
  }
  interface Link {
    post: "link";
    fragment: string;
  }
  interface ExportedExample {
    cells: string;
    degrees: Array<Record<string, string>>;
    selections: Record<number, string>;
  }
  interface ExportedView {
    example: number;
    degree: number;
    steps: Array<number>;
    selection: number | null;
    pinned: Array<number>;
    group: Array<number>;
    camera: Camera | null;
  }
  interface ExportedStop {
    view: ExportedView;
    beside: string;
    page: LessonPage;
    answer: string;
    right: Array<number>;
    goal: Array<number> | null;
    wrong: Array<Run>;
    then: Array<Run>;
  }
  interface Export {
    figures: Record<string, any>;
    style: string;
    examples: Array<ExportedExample>;
    view: ExportedView;
    lesson: Array<ExportedStop>;
  }
  interface SitePaths {
    runtime: string;
    content: string;
    libraries: Array<string>;
    wheel: string;
    index: string;
  }
  interface Site {
    figures: Record<string, any>;
    style: string;
    opening: string;
    example: ExportedExample;
    paths: SitePaths;
  }
  type Post = Download | Pong | Clipboard | Link;
  interface Channels {
    shell: Shell;
    busy: Busy;
    notice: Notice;
    poset: Poset;
    steps: Steps;
    cells: Cells;
    intervals: Intervals;
    beside: Beside;
    selection: Selection;
    group: Group;
    weights: Weights;
    inspection: Inspection;
    kept: Kept;
    baseline: Baseline;
    editor: Editor;
    plane: Plane;
    algorithm: Algorithm;
    compare: Compare;
    lessons: Lessons;
    talk: Talk;
  }
  interface Actions {
    sample: { name: string; };
    blank: {  };
    random: { seed: number; vertices: number; };
    degree: { degree: number; };
    field: { field: number; };
    revisit: { lineage: number; sample: string | null; };
    undo: {  };
    redo: {  };
    tab: { name: string; };
    accept: {  };
    cancel: {  };
    sync: { since: number; };
    ping: {  };
    steps: { at: Array<number>; lineage: number; };
    inspect: { serial: number; cells: Array<Array<number>>; };
    select: { serial: number; index: number | null; };
    gather: { serial: number; indices: Array<number>; };
    point: { serial: number; path: "upper" | "lower"; step: number; vertex?: number | null; at?: Array<number>; };
    pin: { serial: number; index: number; };
    tight: { tight: boolean; };
    cycle: { copy: boolean; };
    browse: { part: string; page: number; containing: string; };
    vertex: { path: "upper" | "lower"; step: number; point: Array<number>; };
    join: { serial: number; vertices: Array<number>; path: "upper" | "lower"; step: number; };
    fill: { serial: number; point: Array<number>; triangle: Array<number>; path: "upper" | "lower"; step: number; };
    place: { serial: number; vertex: number; point: Array<number>; };
    rename: { serial: number; vertex: number; name: string; };
    delete: { serial: number; cells: Array<Array<number>>; };
    send: { serial: number; cells: Array<Array<number>>; path: "upper" | "lower"; step: number; };
    row: { serial: number; cell: Array<number> | null; simplex: string; upper: string; lower: string; };
    paste: { text: string; };
    text: { text: string; repair?: boolean; };
    step: { change: "insert" | "remove" | "merge" | "name"; path: "upper" | "lower"; step: number; name?: string; };
    swap: {  };
    matrices: { field: number; dims: Array<Array<number>>; maps: Array<Array<string>>; };
    cut: { bipath: [Array<Array<number>>, Array<Array<number>>, number]; gesture: number; rough?: boolean; };
    look: { lineage: number; frame: Array<Array<number>>; };
    suggest: {  };
    extend: {  };
    rebase: {  };
    operate: { kind: "add" | "scale" | "swap"; axis: "row" | "column"; source: number; target: number; scalar: number; };
    retract: { everything: boolean; };
    compare: { choices: Comparing | null; };
    level: { level: number; gesture: number; rough?: boolean; };
    recut: { same: boolean; };
    baseline: { pin: boolean; };
    beside: { show: boolean; };
    noise: { amount: number; seed: number; gesture: number; };
    lesson: { name?: string | null; number?: number | null; at?: number; };
    turn: { at: number; };
    answer: { answer: string | null; };
    capture: { camera: Camera; };
    revise: { at: number; text?: string | null; question?: "" | "click" | "upper" | "lower" | "other" | null; };
    move: { at: number; to: number | null; };
    retitle: { title: string; };
    play: { at: number; };
    adopt: {  };
    recall: { at: number | null; };
    take: { suffix: ".toml" | ".html"; ofTalk?: boolean; };
    keep: { resuming?: boolean; };
    part: { number: number; first: boolean; content: string; };
    open: { names: Array<string>; at?: number; };
    reread: { options: Settings; refused: boolean; };
    restore: { view: Record<string, any>; };
    resume: { view: Record<string, any> | null; baseline?: Record<string, any> | null; ofBaseline?: boolean; stop?: number | null; astray?: boolean; };
    follow: { fragment: string; };
    link: {  };
    save: { suffix: string; withData?: boolean; };
    export: { what: string; suffix: string; byValue: boolean; camera?: Camera | null; ofGroup?: boolean; };
  }
}
