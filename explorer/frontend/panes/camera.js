// The one camera that both complexes share.

import { extentOf, Scenery } from "../drawing/scenery.js";

/** Derives `scenery` and the `extent` to show. Edits keep the camera; only something newly opened resets it.
 *  @param {Store} store */
export function camera(store) {
  let lineage = null;
  store.watch(["cells", "turn", "moved"], (state, changed) => {
    const moved = changed.has("cells") ? null : state.moved;
    const scenery = new Scenery(state.cells, state.turn, moved);
    const fresh = state.cells.lineage !== lineage;
    lineage = state.cells.lineage;
    store.set({ scenery, moved, ...(fresh && { extent: { ...extentOf(scenery), margin: true } }) });
  });
}

/** @param {Store} store */
export function fit(store) {
  store.set({ extent: { ...extentOf(store.state.scenery), margin: true } });
}
