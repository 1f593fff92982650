// The entry for the static site. The first screen comes from stored payloads, which also answer the first clicks.
// Every action goes to Python as well, so Python catches up as soon as it has started, and takes over.

import { mount } from "./app.js";
import { h } from "./core/dom.js";
import { Store } from "./core/store.js";
import { embedFigures } from "./drawing/embedding.js";
import { browserHistory } from "./shell/history.js";
import { keeping } from "./shell/keeping.js";
import { Python } from "./shell/python.js";
import { StoredAnswers } from "./shell/stored.js";
import { updater } from "./shell/updates.js";

const STORED = ["degree", "select", "gather", "pin"];
const UNSEEN = ["steps", "tab", "keep", "look", "browse", "part", "recall"]; // nobody is waiting for their answer
const OPENING = ["sample", "blank", "random", "open", "follow", "resume", "restore", "lesson"];
const STAGE_AFTER = { resume: "resuming", recall: "resuming", follow: "following" };
const NOT_STORED = "Its cycle needs Python, which has not started yet.";

/** @type {Py.Site} */
const site = JSON.parse(document.getElementById("bipath-data").textContent);
const fullVersion = new URL(`${site.paths.content}/${site.paths.wheel}`, location.href).href;
// Sites on one host share the browser's storage, so each has a shelf named after its folder.
const shelf = new URL(".", location.href).pathname;
const store = new Store({ mode: "page", shelf, fullVersion }, transmit);
const answers = new StoredAnswers(store, site.example, NOT_STORED);
const apply = updater(store);

function transmit(action) {
  python.send(action);
  if (store.state.python === "ready") return;
  const name = action.action;
  const playsTalk = name === "recall" && action.at !== null;
  if (STORED.includes(name)) answers[name](action);
  else if (playsTalk || !UNSEEN.includes(name)) store.set({ python: STAGE_AFTER[name] ?? "awaited" });
  if (playsTalk || OPENING.includes(name)) fadeScene(!store.state.offline);
}

/** A scene that is about to be replaced takes no clicks, because they would be lost. */
function fadeScene(isFaded) {
  store.root.classList.toggle("about-to-open", isFaded);
}

function onUpdates(updates, isSettled) {
  const { python: stage, at, cells } = store.state;
  for (const update of updates) apply(update);
  const isSameScene = store.state.cells.serial === cells.serial;
  if (isSettled || !isSameScene) fadeScene(false);
  if (stage === "ready") return;
  store.set({ python: "ready" });
  // Python has replayed the clicks, but its steps are those of the last click, and the sliders may have moved since.
  if (isSameScene) store.set({ steps: { at } });
}

function onFailure(words) {
  fadeScene(false);
  store.set({ offline: words, busy: {}, sketch: null });
}

const shadow = document.getElementById("bipath").attachShadow({ mode: "open" });
const figures = await embedFigures(site.figures);
shadow.append(h("style", null, site.style), mount(store, figures));
const kept = keeping(store);
store.set({ python: "starting" });
apply(site.opening);
const python = new Python(site.paths, onUpdates, onFailure);
setTimeout(kept.resume);
browserHistory(store);
