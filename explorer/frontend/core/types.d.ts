// What only the browser knows, and the names that the scripts' annotations use. generated/ has Python's side.

type Store = import("./store.js").Store;
type Scenery = import("../drawing/scenery.js").Scenery;
type Look = typeof import("../generated/constants.js").LIGHT & { boost: number };
type ScreenBox = { left: number; right: number; top: number; bottom: number };
type Box = { x0: number; x1: number; y0: number; y1: number };

/** A lit chain of faces that is drawn as pixels. */
type Surface = { chain: Py.Chain; color: string; closed: boolean };

/** A point of the diagram: its first row in `intervals`, and how many rows share it. */
type Dot = { row: number; count: number; x: number; y: number };

/** Addresses of blobs, which the static site's page revokes to tell its busy worker that something is waiting. */
type Flags = { action: string; cancel: string };
/** One of three things: an update of the session, the end of a turn, or the news that Python will not start. */
type FromWorker = { update?: string; isSettled?: boolean; failure?: "download" | "start" };

interface State extends Omit<Py.Channels, "notice" | "steps" | "busy"> {
  notice: Partial<Py.Notice>;
  steps: Partial<Py.Steps>;
  busy: Partial<Py.Busy>;

  // The whole page.
  offline: string; // while Python is out of reach, what to say of it
  python: "starting" | "awaited" | "resuming" | "following" | "ready"; // on the static site: see shell/notices.js
  dark: boolean;
  presenting: boolean;
  withTabs: boolean;
  enlarged: string; // the pane that has the whole window, if any
  look: Look;
  tab: string;
  covered: boolean; // a lesson is asking for a prediction
  welcome: string; // where "Start here" has got to: see shell/welcome.js
  tip: { event: MouseEvent; lines: string[]; areas: ScreenBox[]; marks: ScreenBox[] } | null;
  dialog: { title: string; content: unknown[] } | null;
  lessonFile: File; // the last one that was opened

  // The sliders.
  at: number[];
  together: boolean;
  playing: number | "both" | null;

  // The diagram, and all that lists its intervals.
  rows: number[]; // those that pass the filter
  listed: number[]; // those of the group, if there is one, and else the same
  grouped: Uint8Array | null; // for each row, whether it is in the group
  dots: Dot[];
  selectedRow: number;
  askedRows: number[]; // those chosen since, which Python has yet to answer
  shortest: number;
  spacing: "step" | "value";
  diagramView: Box | null;

  // The complexes.
  scenery: Scenery;
  extent: (Box & { margin?: boolean }) | null; // with a margin while it fits the whole complex
  turn: number[];
  pivot: number[] | null;
  slice: number;
  balls: boolean; // whether a small cloud's balls are drawn
  pickedLabel: string | null; // the only one whose points are coloured
  turning: boolean;
  wayBack: Pick<State, "extent" | "pivot"> | null; // the camera before it closed in on a cycle
  hint: string;
  editing: boolean; // the tools are out
  tool: string;
  moved: { vertex: number; point: number[] } | null;
  sketch: { side: number; vertices: number[]; to?: { x: number; y: number } } | null;
  renaming: number; // when a vertex was last double-clicked

  // The tabs.
  browsing: Py.Actions["browse"];
  planeView: number[][] | null;
  byProminence: boolean;
  comparing: string;
  makingTalk: boolean; // the Lessons tab shows the editor of the talk
  studying: object;
  traced: Partial<Py.Selected> | null;
  landed: number[] | null;

  // Set to say that something has been resized.
  size: true;
  paneSize: true;
  diagramSize: true;
  painted: true; // and that a frame is done
}

type Listener = (state: State, changed: Set<keyof State>) => void;
type Watch = (keys: (keyof State)[], listener: Listener) => unknown;

/** Fills the element of a tab. */
type Pane = (store: Store, element: HTMLElement, watch: Watch) => void;

/** The details of an action, which may be left out only if it has none. */
type Details<T> = keyof T extends never ? [] : [details: T];

declare const Bokeh: any;
declare const DIGIT_FONTS: Record<string, string>; // bundle.py supplies it
