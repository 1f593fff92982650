// The one tooltip, which follows the mouse over canvases and drawings.

import { clamp, h, redraw } from "./dom.js";

const KEPT_CLEAR = ".complex .pictures, .interval-details";

/** Show a heading and further lines beside a pointer event; with no lines, hide.
 *  @param {Store} store */
export function tip(store, event = null, lines = null) {
  const shown = lines && event.pointerType !== "touch";
  if (shown || store.state.tip) store.set({ tip: shown ? { event, lines } : null });
}

/** @param {Store} store */
export function tooltip(store) {
  const element = h("div", { class: "tooltip", role: "tooltip", hidden: true });
  store.watch(["cells", "intervals"], () => tip(store));
  store.watch(["tip"], (state) => {
    element.hidden = !state.tip;
    if (!state.tip) return;
    const [heading, ...rest] = state.tip.lines.filter(Boolean);
    redraw(
      element,
      h("b", null, heading),
      rest.map((line) => h("div", null, line)),
    );
    const page = store.root.getBoundingClientRect();
    const kept = [...store.root.querySelectorAll(KEPT_CLEAR)].map((own) => own.getBoundingClientRect());
    const [left, top] = placed(state.tip.event, element.offsetWidth, element.offsetHeight, page, kept);
    element.style.cssText = `left: ${left - page.left}px; top: ${top - page.top}px`;
  });
  return element;
}

/** The nearest place that covers neither the pointer nor any of the `kept` boxes; or else the one that covers least. */
function placed({ clientX: x, clientY: y }, width, height, page, kept) {
  const boxes = [{ left: x - 10, right: x + 10, top: y - 8, bottom: y + 10 }, ...kept];
  const lefts = boxes.flatMap(({ left, right }) => [right + 4, left - width - 4]);
  const tops = boxes.flatMap(({ top, bottom }) => [bottom + 4, top - height - 4]);
  const cost = (/** @type {number[]} */ [left, top]) =>
    boxes.reduce(
      (sum, box) =>
        sum +
        Math.max(0, Math.min(box.right, left + width) - Math.max(box.left, left)) *
          Math.max(0, Math.min(box.bottom, top + height) - Math.max(box.top, top)),
      Math.hypot(left + width / 2 - x - 1, top + height / 2 - y - 1) / 1000,
    );
  return lefts
    .flatMap((left) =>
      tops.map((top) => [clamp(left, page.left, page.right - width), clamp(top, 0, innerHeight - height)]),
    )
    .reduce((a, b) => (cost(b) < cost(a) ? b : a));
}
