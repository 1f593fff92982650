// What the static site cannot do, and how to get the version that can.

import { showDialog } from "../core/dialog.js";
import { count, h } from "../core/dom.js";
import { BROWSER_CELLS, BROWSER_POINTS, SITE_UPLOAD_BYTES } from "../generated/constants.js";

/** @param {Store} store */
export function showFullVersion(store) {
  const limits = `${count(BROWSER_POINTS)} points, ${count(BROWSER_CELLS)} cells and ${SITE_UPLOAD_BYTES / 1e6} MB`;
  showDialog(
    store,
    "The full version",
    h("p", null, `This site computes in your browser, so your data stays on your computer. It takes up to ${limits}.`),
    h(
      "p",
      null,
      "The full version is free and much faster. It also reads images, volumes and larger data, and exports pictures. With Python 3.11 or later, run:",
    ),
    h("pre", { class: "commands", tabindex: 0 }, `pip install "${store.config.fullVersion}"\nbipath serve`),
    h("p", { class: "muted" }, "The JSON and CSV files that you save here open there too."),
  );
}
