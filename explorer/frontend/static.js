// The entry for an exported page. It answers the few actions that need no Python from payloads made in advance.

import { mount } from "./app.js";
import { rowOf } from "./core/catalogue.js";
import { clamp, h } from "./core/dom.js";
import { labelOf, spanOf, spanText } from "./core/notation.js";
import { decode, Store } from "./core/store.js";
import { MOST_PINS, REGIONS } from "./generated/constants.js";

/** @type {Py.Export} */
const data = JSON.parse(document.getElementById("bipath-data").textContent);
const store = new Store({ mode: "static", shelf: "" }, ({ action, ...details }) => ACTIONS[action]?.(details));
const { state } = store;

/** @param {Partial<Py.Selection>} changes */
function show(changes) {
  store.set({ selection: { serial: state.cells.serial, pinned: [], ...state.selection, ...changes } });
}

/** An interval whose cycles did not fit into the file. */
function bare(index) {
  const row = rowOf(state, index);
  const path = (side, span = spanOf(state.intervals, row, side)) => ({
    span,
    life: span ? `Lives on ${spanText(state.poset, side, span)}.` : "Does not live on this path.",
  });
  return {
    index,
    label: labelOf(state, row),
    region: REGIONS[state.intervals.regions[row]],
    paths: [path(0), path(1)],
  };
}

/** @type {{[K in keyof Py.Actions]?: (details: Partial<Py.Actions[K]>) => void}} */
const ACTIONS = {
  degree({ degree }) {
    store.set(
      Object.fromEntries(Object.entries(data.degrees[degree]).map(([channel, text]) => [channel, decode(text)])),
    );
    show({ selected: null });
  },
  select({ index }) {
    if (index === null) return show({ selected: null });
    /** @type {Py.Selected} */
    const selected = data.selections[index] ? decode(data.selections[index]) : bare(index);
    if (rowOf(state, index) < 0) ACTIONS.degree({ degree: selected.degree });
    const spelled = selected.paths.some(({ cycle, vectors }) => cycle || vectors);
    show({ selected, waiting: spelled ? "" : "This page holds the cycles of the longest intervals only." });
    store.set({
      steps: {
        at: selected.paths.map(({ span }, side) =>
          span ? clamp((state.at ?? data.steps)[side], ...span) : (state.at ?? data.steps)[side],
        ),
      },
    });
  },
  pin({ index }) {
    const { pinned, selected } = state.selection;
    const others = pinned.filter((own) => own.index !== index);
    show({ pinned: others.length < pinned.length ? others : [...others, selected].slice(-MOST_PINS) });
  },
};

const shadow = document.getElementById("bipath").attachShadow({ mode: "open" });
const figures = {};
for (const [name, item] of Object.entries(data.figures)) {
  const element = document.body.appendChild(h("div", { style: "width: 100%; height: 100%" }));
  const views = await Bokeh.embed.embed_item(item, element);
  figures[name] = { model: views.roots[0].model, element };
}
shadow.append(h("style", null, data.style), mount(store, figures));
store.set({ cells: decode(data.cells), steps: { at: data.steps } });
ACTIONS.degree(data);
ACTIONS.select({ index: data.selection });
