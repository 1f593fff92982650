// Placing labels, arrows and outlines.

const CLEAR_OF_LIT = 5; // pixels from the middle of a lit edge

/** Whether a segment meets a box, which is given by its centre and half of its sides. */
function meets([x0, y0, x1, y1], [x, y, across, up]) {
  return (
    Math.abs(x0 + x1 - 2 * x) < Math.abs(x1 - x0) + 2 * across &&
    Math.abs(y0 + y1 - 2 * y) < Math.abs(y1 - y0) + 2 * up &&
    Math.abs((x - x0) * (y1 - y0) - (y - y0) * (x1 - x0)) <= across * Math.abs(y1 - y0) + up * Math.abs(x1 - x0)
  );
}

/** Put each label on a side of its vertex that is in view and clear of the others and of the `lit` edges, outwards if
 *  it can be. One with no such side is left out. */
export function apart(labels, lit, view, pixel, radius) {
  const onScreen = (x, y) => [(x - view.x0) / pixel, (view.y1 - y) / pixel];
  const [width, height] = onScreen(view.x1, view.y0);
  const boxes = labels.map(({ x, y }) => [...onScreen(x, y), radius, radius]);
  const edges = lit
    .map(({ x0, y0, x1, y1 }) => [...onScreen(x0, y0), ...onScreen(x1, y1)])
    .filter((edge) => meets(edge, [width / 2, height / 2, width, height]));
  const middle = [0, 1].map((axis) => boxes.reduce((sum, box) => sum + box[axis], 0) / boxes.length);
  return labels.flatMap((label, k) => {
    const [[x, y], size] = [boxes[k], parseInt(label.font, 10)];
    const [across, up] = [0.33 * size * label.text.length, 0.5 * size];
    const [right, down] = [
      (across + radius + 4) * Math.sign(x - middle[0] || 1),
      (up + radius + 4) * Math.sign(y - middle[1] || 1),
    ];
    const free = (a, b) =>
      Math.min(a, width - a) >= across &&
      Math.min(b, height - b) >= up &&
      !boxes.some((box) => Math.abs(box[0] - a) < box[2] + across && Math.abs(box[1] - b) < box[3] + up) &&
      !edges.some((edge) => meets(edge, [a, b, across + CLEAR_OF_LIT, up + CLEAR_OF_LIT]));
    const sides = [
      [0, down],
      [0, -down],
      [right, 0],
      [-right, 0],
      ...[down, -down].flatMap((dy) => [right, -right].map((dx) => [dx, dy])),
    ];
    const [dx, dy] = sides.find(([dx, dy]) => free(x + dx, y + dy)) ?? [];
    if (dx === undefined) return [];
    boxes.push([x + dx, y + dy, across, up]);
    return [{ ...label, dx, dy }];
  });
}

/** The strokes of a line that runs `gap` outside one side of a polygon, with arrowheads of this `size` at its middle. */
export function seamStrokes(points, arrows, /** @type {number[][]} */ [low, high], gap, size) {
  return points.slice(1).flatMap(([x1, y1], k) => {
    const [x0, y0] = points[k];
    const length = Math.hypot(x1 - x0, y1 - y0);
    const [ux, uy] = [(x1 - x0) / length, (y1 - y0) / length];
    const outward = Math.sign(uy * (x0 + x1 - low[0] - high[0]) - ux * (y0 + y1 - low[1] - high[1])) || 1;
    const at = (along, out = 0) => [
      x0 + along * ux + outward * (gap + out) * uy,
      y0 + along * uy - outward * (gap + out) * ux,
    ];
    const tips = Array.from(
      { length: k === (points.length - 1) >> 1 ? arrows : 0 },
      (_, j) => length / 2 + size * (1.2 * j + 1 - 0.6 * arrows),
    );
    return [
      [at(0), at(length)],
      ...tips.flatMap((tip) => [-1, 1].map((way) => [at(tip), at(tip - 1.3 * size, way * size)])),
    ];
  });
}

export function hull(points) {
  const sorted = [...points].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  const half = (ordered) => {
    const kept = [];
    for (const p of ordered) {
      while (kept.length > 1) {
        const [a, b] = kept.slice(-2);
        if ((b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0])) break;
        kept.pop();
      }
      kept.push(p);
    }
    return kept.slice(0, -1);
  };
  return [...half(sorted), ...half(sorted.reverse())];
}
