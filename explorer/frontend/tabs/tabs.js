// The tabs. A pane is built when first opened, and redraws only while it is open.

import { button, emptyState, h, parts, redraw, served } from "../core/dom.js";
import { enlarger } from "../core/enlarging.js";
import { algorithmPane } from "./algorithm.js";
import { barcodePane } from "./barcode.js";
import { comparePane } from "./compare.js";
import { editorPane } from "./editor.js";
import { filmstripPane } from "./filmstrip.js";
import { lessonsPane } from "./lessons.js";
import { planePane } from "./plane.js";
import { tablePane } from "./table.js";

const NO_ANSWER = "This tab needs Python, which is not answering.";
const NOT_STARTED = "This tab opens in a moment, when Python has started.";

/** A `local` tab needs nothing from Python.
 *  @type {Record<string, {title: string, build: Pane, local?: true, offered?: (state: State, live: boolean) => unknown}>} */
const TABS = {
  plane: { title: "Plane", build: planePane, offered: ({ shell }, live) => live && shell.bipath },
  barcode: { title: "Barcode", build: barcodePane, local: true },
  table: { title: "Table", build: tablePane, local: true },
  filmstrip: { title: "Filmstrip", build: filmstripPane, local: true, offered: ({ shell }) => !shell.module },
  editor: { title: "Edit", build: editorPane, offered: (_, live) => live },
  algorithm: { title: "Algorithm", build: algorithmPane, offered: (_, live) => live },
  compare: { title: "Compare", build: comparePane },
  lessons: { title: "Lessons", build: lessonsPane, offered: ({ tab }) => tab === "lessons" /* by its own button */ },
};

/** Build a pane. Its `watch` is the store's, except that a closed pane catches up when it is next opened.
 *  @param {Pane} build
 *  @param {Store} store */
export function pane(store, name, build) {
  const element = h("div", { class: `pane ${name}-pane`, role: "tabpanel", "aria-label": TABS[name].title });
  const listeners = [];
  let drawn = null;
  // Its rows stand for other intervals until it has caught up with a new scene.
  for (const type of TABS[name].local ? ["pointermove", "click"] : [])
    element.addEventListener(type, (event) => drawn !== store.state.intervals && event.stopPropagation(), true);
  const run = (state, changed) => {
    drawn = state.intervals;
    for (const { keys, listener } of listeners) {
      if (changed.has("tab") || keys.some((key) => changed.has(key))) listener(state, changed);
    }
  };
  build(store, element, (keys, listener) => listeners.push({ keys, listener }));
  store.watchAfter(
    ["tab", "listed", ...listeners.flatMap(({ keys }) => keys)],
    TABS[name].local ? ["listed", "selectedRow"] : [],
    (state, changed) => state.tab === name && run(state, changed),
  );
  store.onResize(element, () => store.set({ paneSize: true }));
  return element;
}

/** @param {Store} store */
export function tabs(store) {
  const [strip, body] = [h("div", { role: "tablist", "aria-label": "Tabs" }), h("div", { class: "tab-body" })];
  const [panes, part] = [{}, parts()];
  const offered = (name) => !TABS[name].offered || TABS[name].offered(store.state, store.live);

  let [lineage, lesson, open] = [null, null, null];
  let wasComparison = false;
  store.watch(["shell"], ({ shell, tab, comparing }) => {
    const isNew = shell.lineage !== lineage && tab !== "lessons";
    const showedComparison = wasComparison && tab === "compare" && comparing === "sets";
    if (shell.lesson && shell.lesson !== lesson) store.set({ tab: "lessons" });
    else if (isNew && shell.names) store.set({ tab: "compare", comparing: "sets" });
    else if (isNew && offered("plane")) store.set({ tab: "plane" });
    else if (!offered(tab) || (isNew && showedComparison)) store.set({ tab: "barcode" });
    [lineage, lesson] = [shell.lineage, shell.lesson];
    wasComparison = Boolean(shell.names);
  });
  const seen = {}; // for each tab, the scene and degree that it last had from Python
  store.watch(["tab", "shell", "offline", "python"], ({ tab, shell, offline, python = "ready" }) => {
    const one = (name) =>
      button(TABS[name].title, () => store.set({ tab: name }), { role: "tab", "aria-selected": String(name === tab) });
    const names = Object.keys(TABS).filter((name) => name !== "lessons" && offered(name));
    redraw(
      strip,
      names.map((name) => part(name, name === tab, () => one(name))),
    );
    const scene = `${shell.serial} ${shell.degree}`;
    if (!offline && python === "ready") seen[tab] = scene;
    if (seen[tab] !== scene && TABS[tab].offered && !TABS[tab].offered(store.state, false)) {
      open = null;
      return redraw(body, emptyState(offline ? NO_ANSWER : NOT_STARTED));
    }
    if (tab === open) return;
    open = tab;
    panes[tab] ??= pane(store, tab, TABS[tab].build);
    redraw(body, TABS[tab].local ? panes[tab] : served(panes[tab]));
    store.set({ traced: null, landed: null, covered: false });
    store.send("tab", { name: tab });
  });
  return h(
    "section",
    { class: "card tabs", "aria-label": "Tabs" },
    h("div", { class: "row strip" }, strip, enlarger(store, "tabs", "the tab")),
    body,
  );
}
