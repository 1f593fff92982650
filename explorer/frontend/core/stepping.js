// The two current steps, `at`. They change in the browser at once, and Python hears of it a moment later.

import { clamp } from "./dom.js";

const REPORT_DELAY = 120;
const PLAY_SECONDS = 8; // a long path plays through in about this time

export function stepping(store) {
  let [reportTimer, playTimer] = [null, null];
  const end = (side) => store.state.poset.paths[side].end;

  function report() {
    if (reportTimer === null) return;
    clearTimeout(reportTimer);
    reportTimer = null;
    store.transmit({ action: "steps", at: store.state.at, lineage: store.state.cells.lineage });
  }

  store.beforeSending = report;
  store.goTo = (at) => {
    store.set({ at: at.map((step, side) => clamp(step, 0, end(side))) });
    reportTimer ??= setTimeout(report, REPORT_DELAY);
  };

  /** Move one path. The other follows in proportion if the two are locked, or if asked to. */
  store.go = (side, step, both = store.state.together) => {
    const at = [...store.state.at];
    at[side] = clamp(step, 0, end(side));
    if (both) at[1 - side] = Math.round((at[side] * end(1 - side)) / end(side));
    store.goTo(at);
  };

  /** Play one side, or both, or stop with null. */
  store.play = (what) => {
    clearInterval(playTimer);
    store.set({ playing: what });
    if (what === null) return;
    const sides = what === "both" ? [0, 1] : [what];
    const longest = Math.max(...sides.map(end));
    const delay = clamp((1000 * PLAY_SECONDS) / longest, 60, 800);
    const stride = Math.ceil((longest * delay) / (1000 * PLAY_SECONDS) - 0.01);
    const moveBy = (change) => {
      if (what !== "both") return store.go(what, store.state.at[what] + change);
      store.goTo(store.state.at.map((step) => step + change));
    };
    const finished = () => sides.every((side) => store.state.at[side] === end(side));
    moveBy(finished() ? -longest : stride);
    playTimer = setInterval(() => (finished() ? store.play(null) : moveBy(stride)), delay);
  };

  let lineage = null;
  store.watch(["steps", "poset"], (state, changed) => {
    if (state.cells.lineage !== lineage) store.play(null);
    lineage = state.cells.lineage;
    const at = changed.has("steps") ? state.steps.at : state.at;
    store.set({ at: at.map((step, side) => Math.min(step, end(side))) });
  });
  store.cleanups.push(() => clearInterval(playTimer));
}
