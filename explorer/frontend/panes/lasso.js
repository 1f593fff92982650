// Dragging over the diagram: a straight drag spans a box, and one that curves is a lasso.

import { range, redraw, svg } from "../core/dom.js";

/** The handler of a drag that starts at `from`. It draws into `sheet`, and gathers the intervals inside.
 *  @param {Store} store */
export function lasso(store, sheet, from, place) {
  const trail = [from];
  let curved = false;
  const outline = () => {
    const to = trail.at(-1);
    return curved ? trail : [from, { ...from, x: to.x, px: to.px }, to, { ...from, y: to.y, py: to.py }];
  };
  return {
    move(to) {
      trail.push(to);
      const [dx, dy] = [to.px - from.px, to.py - from.py];
      const length = Math.hypot(dx, dy) || 1;
      curved ||= trail.some(
        ({ px, py }) => Math.abs((px - from.px) * dy - (py - from.py) * dx) / length > 10 + 0.25 * length,
      );
      redraw(
        sheet,
        svg("polygon", {
          points: outline()
            .map(({ px, py }) => [px, py])
            .join(" "),
        }),
      );
    },
    drop() {
      const [corners, { dots, intervals }] = [outline(), store.state];
      const inside = dots.filter((dot) => encloses(corners, place(dot.x), place(dot.y)));
      const indices = inside.flatMap(({ row, count }) => range(count).map((k) => intervals.indices[row + k]));
      store.sendAbout("gather", { indices });
      redraw(sheet);
    },
    cancel: () => redraw(sheet),
  };
}

function encloses(corners, x, y) {
  const crosses = (a, k) => {
    const b = corners.at(k - 1);
    return a.y > y !== b.y > y && x < a.x + ((y - a.y) * (b.x - a.x)) / (b.y - a.y);
  };
  return corners.filter(crosses).length % 2 === 1;
}
