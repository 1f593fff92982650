// The two current steps, `at`. They change in the browser at once, and Python hears of it a moment later.

import { clamp } from "./dom.js";

const PLAY_SECONDS = 8; // a long path plays through in about this time

/** @param {Store} store */
export function goTo(store, at) {
  const { state } = store;
  store.set({ at: at.map((step, side) => clamp(step, 0, state.poset.paths[side].end)) });
  store.sendSoon("steps", () => ({ at: state.at, lineage: state.cells.lineage }));
}

/** Move one path. The other follows in proportion if the two are locked, or if asked to.
 *  @param {Store} store */
export function go(store, side, step, both = store.state.together) {
  const [at, ends] = [[...store.state.at], store.state.poset.paths.map(({ end }) => end)];
  at[side] = clamp(step, 0, ends[side]);
  if (both) at[1 - side] = Math.round((at[side] * ends[1 - side]) / ends[side]);
  goTo(store, at);
}

/** Takes the steps that Python sends, and plays one side or both for as long as `playing` says.
 *  @param {Store} store */
export function stepping(store) {
  let [lineage, timer] = [null, null];
  const end = (side) => store.state.poset.paths[side].end;

  store.watch(["steps", "poset"], (state, changed) => {
    if (state.cells.lineage !== lineage) store.set({ playing: null });
    lineage = state.cells.lineage;
    const at = changed.has("steps") ? state.steps.at : state.at;
    store.set({ at: at.map((step, side) => Math.min(step, end(side))) });
  });

  store.watch(["playing"], (state) => {
    const { playing } = state;
    clearInterval(timer);
    if (playing === null) return;
    const sides = playing === "both" ? [0, 1] : [playing];
    const longest = Math.max(...sides.map(end));
    const delay = clamp((1000 * PLAY_SECONDS) / longest, 60, 800);
    const stride = Math.ceil((longest * delay) / (1000 * PLAY_SECONDS) - 0.01);
    const moveBy = (change) => {
      const moved = state.at.map((step) => step + change);
      return playing === "both" ? goTo(store, moved) : go(store, playing, moved[playing]);
    };
    const finished = () => sides.every((side) => state.at[side] === end(side));
    moveBy(finished() ? -longest : stride);
    timer = setInterval(() => (finished() ? store.set({ playing: null }) : moveBy(stride)), delay);
  });
  store.cleanups.push(() => clearInterval(timer));
}
