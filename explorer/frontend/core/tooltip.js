// The one tooltip, which follows the mouse over canvases and drawings.

import { h, redraw } from "./dom.js";

/** Show a heading and further lines beside a pointer event; with no lines, hide.
 *  @param {Store} store */
export function tip(store, event = null, lines = null) {
  if (lines || store.state.tip) store.set({ tip: lines ? { event, lines } : null });
}

/** @param {Store} store */
export function tooltip(store) {
  const element = h("div", { class: "tooltip", role: "tooltip", hidden: true });
  store.watch(["cells", "intervals"], () => tip(store));
  store.watch(["tip"], (state) => {
    element.hidden = !state.tip;
    if (!state.tip) return;
    const { event, lines } = state.tip;
    const [heading, ...rest] = lines.filter(Boolean);
    redraw(
      element,
      h("b", null, heading),
      rest.map((line) => h("div", null, line)),
    );
    const box = element.parentElement.getBoundingClientRect();
    const [x, y] = [event.clientX - box.left, event.clientY - box.top];
    const [width, height] = [element.offsetWidth, element.offsetHeight];
    element.style.left = `${x + width + 20 > box.width ? x - width - 14 : x + 14}px`;
    element.style.top = `${y + height + 20 > box.height ? y - height - 10 : y + 14}px`;
  });
  return element;
}
