// "Start here": an invitation on a first visit, and a tour of three things to do. It is a strip under the top bar,
// so it covers nothing and blocks nothing.

import { selectRow } from "../core/catalogue.js";
import { button, h, icon, iconButton, range, redraw, served } from "../core/dom.js";
import { chooseFiles } from "../core/files.js";
import { goTo } from "../core/stepping.js";
import { term } from "../core/terms.js";

const SAMPLE = "paper";
const REMEMBERED_AS = "bipath welcomed";

/** Each task is done once `isDone(state, edges)` holds. `edges` is what `edgesOf` gave when the task began.
 *  @type {{name: string, words: () => unknown[], isDone: (state: State, edges: number) => boolean}[]} */
const TASKS = [
  {
    name: "slide",
    words: () => [
      h("b", null, "Drag the blue slider to the right."),
      " The shape under it is built step by step. Watch its edges close up into loops.",
    ],
    isDone: ({ at }) => at.some((step) => step > 0),
  },
  {
    name: "click",
    words: () => [
      "Each empty loop is a ",
      term("hole"),
      ". The orange slider builds the same shape in another order, and the diagram records the holes of both. ",
      h("b", null, "Click a point in the diagram."),
    ],
    isDone: ({ selectedRow }) => selectedRow >= 0,
  },
  {
    name: "draw",
    words: () => [
      "That point is one hole, now shown in pink. Its place in the diagram tells at which steps the hole exists. ",
      h("b", null, "Add an edge: press Draw, click b, and then click e."),
    ],
    isDone: (state, edges) => edgesOf(state) > edges,
  },
];

/** A number that grows when an edge is added or enters earlier: for how many steps the edges are there, in all.
 *  @param {State} state */
function edgesOf({ cells, poset }) {
  const lifetimes = (steps, side) => steps.reduce((sum, step) => sum + poset.paths[side].end + 1 - step, 0);
  const [upper = 0, lower = 0] = cells.layers[1]?.entries.map(lifetimes) ?? [];
  return upper + lower;
}

function wasWelcomed() {
  try {
    return localStorage.getItem(REMEMBERED_AS) !== null;
  } catch {
    return false;
  }
}

function rememberWelcome() {
  try {
    localStorage.setItem(REMEMBERED_AS, "yes");
  } catch {
    // Storage is forbidden, so the invitation stays away for this visit only.
  }
}

/** The tour begins when its sample has arrived.
 *  @param {Store} store */
export function startTour(store) {
  rememberWelcome();
  store.set({ welcome: "starting", tab: "barcode", presenting: false, withTabs: true, enlarged: "", playing: null });
  const { python, shell } = store.state;
  if (python !== "starting" || shell.sample !== SAMPLE) return store.send("sample", { name: SAMPLE });
  // The static site's first screen is that sample, and the first two tasks need not wait for Python.
  store.send("degree", { degree: 1 });
  selectRow(store, -1);
  beginTasks(store);
}

/** @param {Store} store */
function beginTasks(store) {
  goTo(store, [0, 0]);
  store.set({ welcome: TASKS[0].name });
}

/** @param {Store} store */
function closeWelcome(store) {
  rememberWelcome();
  store.set({ welcome: "closed" });
}

/** @param {Store} store */
export function welcome(store) {
  const { root, config } = store;
  const words = h("div", { class: "welcome-words", "aria-live": "polite" });
  const close = iconButton("close", "Close “Start here”", () => closeWelcome(store));
  const element = h("section", { class: "welcome", "aria-label": "Start here", hidden: true }, words, close);

  // A link is for looking at one particular view.
  const invited = config.mode === "page" && !location.hash.slice(1) && !wasWelcomed();
  store.set({ welcome: invited ? "invitation" : "closed" });
  store.listen(window, "hashchange", () => store.set({ welcome: "closed" }));
  followTour(store);

  store.watch(["welcome", "presenting", "tab", "enlarged"], ({ welcome: stage, presenting, tab, enlarged }) => {
    element.hidden = stage === "closed" || presenting || tab === "lessons" || Boolean(enlarged);
    root.dataset.welcome = element.hidden ? "" : stage;
  });
  store.watch(["welcome"], ({ welcome: stage }) => {
    const at = TASKS.findIndex(({ name }) => name === stage);
    if (at < 0) return redraw(words, stage === "finished" ? farewell(store) : invitation(store));
    redraw(words, progress(at), h("p", null, TASKS[at].words()));
    // On a phone the page scrolls, and the slider and Draw are at its top.
    if (stage !== "click") root.querySelector(".top").scrollIntoView({ block: "nearest" });
  });
  return element;
}

/** Move on whenever the visitor has done the task. Opening anything else ends the tour.
 *  @param {Store} store */
function followTour(store) {
  let lineage = null;
  let edges = 0;
  store.watch(["shell", "at", "selectedRow"], (state) => {
    const { welcome: stage, shell } = state;
    const openedAnother = shell.lineage !== lineage;
    lineage = shell.lineage;
    const at = TASKS.findIndex(({ name }) => name === stage);
    if (stage === "starting" && openedAnother && shell.sample === SAMPLE) beginTasks(store);
    else if (openedAnother && stage !== "invitation") store.set({ welcome: "closed" });
    else if (at >= 0 && TASKS[at].isDone(state, edges)) {
      edges = edgesOf(state);
      store.set({ welcome: TASKS[at + 1]?.name ?? "finished" });
    }
  });
}

/** A numbered dot for each task, with a tick on those that are done. */
function progress(done) {
  const dot = (at) =>
    h("span", { class: at < done ? "past" : at === done && "current" }, at < done ? icon("tick") : at + 1);
  const label = `${done} of ${TASKS.length} done`;
  return h("span", { class: "welcome-progress", role: "img", "aria-label": label }, range(TASKS.length).map(dot));
}

/** @param {Store} store */
function invitation(store) {
  return [
    served(button("Start here", () => startTour(store), { class: "start", "data-key": "start" })),
    h("p", null, h("b", null, "New to this?"), " Build a shape in two ways and follow its holes, in one minute."),
  ];
}

/** @param {Store} store */
function farewell(store) {
  const closeAnd = (action) => () => {
    closeWelcome(store);
    action();
  };
  const learn = () => store.send("lesson", { name: "balls" });
  return [
    progress(TASKS.length),
    h("p", null, h("b", null, "That is the idea."), " You changed the shape, and the diagram changed with it."),
    served(
      h(
        "span",
        { class: "row" },
        button("Take the first lesson", closeAnd(learn), { class: "start" }),
        button(
          "Open your own data",
          closeAnd(() => chooseFiles(store)),
        ),
      ),
    ),
  ];
}
