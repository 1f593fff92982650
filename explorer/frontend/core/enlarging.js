// Giving one pane the whole window.

import { icon, iconButton, redraw } from "./dom.js";

/** The button that enlarges a pane, and puts it back.
 *  @param {Store} store */
export function enlarger(store, name, what) {
  if (!["page", "embedded", "static"].includes(store.config.mode)) return null;
  const toggle = () => store.set({ enlarged: store.state.enlarged === name ? "" : name });
  const element = iconButton("enlarge", `Enlarge ${what}`, toggle, { class: "square enlarger" });
  store.watch(["enlarged"], ({ enlarged }) => {
    element.setAttribute("aria-pressed", String(enlarged === name));
    redraw(element, icon(enlarged === name ? "shrink" : "enlarge"));
  });
  return element;
}
