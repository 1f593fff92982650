// The one tooltip, which follows the mouse over canvases and drawings.

import { h, redraw } from "../core/dom.js";

export function tooltip(store) {
  const element = h("div", { class: "tooltip", role: "tooltip", hidden: true });
  /** Show a heading and further lines beside a pointer event; with no lines, hide. */
  store.tip = (event, lines) => {
    element.hidden = !lines;
    if (!lines) return;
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
  };
  store.watch(["cells", "intervals"], () => (element.hidden = true));
  return element;
}
