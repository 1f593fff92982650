// The diagram's axes. Both run along the upper path to 1̂, and then back along the lower path.

import { symbol, tickValue } from "../core/notation.js";
import { AXIS_TITLES } from "../generated/constants.js";

/** Put as many ticks as fit on each axis, and return the grid lines through them. */
export function setAxes(figure, /** @type {State} */ { poset, look }, place, view) {
  const [n1, total] = [poset.paths[0].end, poset.paths[0].end + poset.paths[1].end];
  const valued = poset.paths.some(({ values }) => values?.length);
  const stepAt = (coordinate) => (coordinate <= n1 ? [0, coordinate] : [1, total - coordinate]);
  const grid = [];
  [figure.model.below[0], figure.model.left[0]].forEach((axis, vertical) => {
    const [low, high, pixels] = vertical
      ? [view.y0, view.y1, figure.frame.height]
      : [view.x0, view.x1, figure.frame.width];
    const wanted = vertical ? 19 : valued ? 54 : 14 + 8 * String(total).length;
    const room = (wanted * look.boost * (high - low)) / pixels;
    const inView = (coordinate) => place(coordinate) >= low && place(coordinate) <= high;
    const ends = [n1, vertical ? 0 : total].filter(inView);
    const ticks = [...ends];
    let last = -Infinity;
    for (let coordinate = 1; coordinate < total; coordinate++) {
      const at = place(coordinate);
      if (at - last < room || !inView(coordinate) || ends.some((end) => Math.abs(place(end) - at) < room)) continue;
      ticks.push(coordinate);
      last = at;
    }
    const text = (coordinate) => {
      const [side, step] = stepAt(coordinate);
      const parts = [symbol(poset, side, step), tickValue(poset, side, step)].filter(Boolean);
      return vertical ? parts.reverse().join("  ") : parts.join("\n");
    };
    axis.ticker.setv({ ticks: ticks.map(place) });
    axis.setv({
      major_label_overrides: new Map(ticks.map((coordinate) => [place(coordinate), text(coordinate)])),
      major_label_text_font_size: `${(valued ? 10.5 : 13) * look.boost}px`,
      major_label_text_color: look.ink,
      major_tick_line_color: look.faint,
      axis_line_color: look.faint,
      axis_label: AXIS_TITLES[vertical],
      axis_label_standoff: 3,
      axis_label_text_font: axis.major_label_text_font,
      axis_label_text_font_style: "normal",
      axis_label_text_font_size: `${11 * look.boost}px`,
      axis_label_text_color: look.muted,
    });
    for (const at of ticks.map(place)) {
      const line = vertical
        ? { x0: view.x0, x1: view.x1, y0: at, y1: at }
        : { x0: at, x1: at, y0: view.y0, y1: view.y1 };
      grid.push({ ...line, color: look.faint, alpha: 0.35 });
    }
  });
  return grid;
}
