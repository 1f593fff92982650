// Placing labels, arrows and outlines.

/** Put each label on a free side of its vertex, outwards if it can be. One with no free side is left out. */
export function apart(labels, pixel, radius) {
  const boxes = labels.map(({ x, y }) => [x / pixel, -y / pixel, radius, radius]);
  const middle = [0, 1].map((axis) => boxes.reduce((sum, box) => sum + box[axis], 0) / boxes.length);
  return labels.flatMap((label, k) => {
    const [[x, y], size] = [boxes[k], parseInt(label.font, 10)];
    const [across, up] = [0.31 * size * label.text.length, 0.5 * size];
    const [right, down] = [
      (across + radius + 4) * Math.sign(x - middle[0] || 1),
      (up + radius + 4) * Math.sign(y - middle[1] || 1),
    ];
    for (const [dx, dy] of [
      [0, down],
      [0, -down],
      [right, 0],
      [-right, 0],
    ]) {
      if (boxes.some((box) => Math.abs(box[0] - x - dx) < box[2] + across && Math.abs(box[1] - y - dy) < box[3] + up))
        continue;
      boxes.push([x + dx, y + dy, across, up]);
      return [{ ...label, dx, dy }];
    }
    return [];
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
