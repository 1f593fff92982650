// The points of the diagram, their multiplicities, and the letters of its regions.

import { range } from "../core/dom.js";
import { CROWD, MARKERS, REGIONS } from "../generated/constants.js";

const MOST_MARKERS = 2500; // beyond this, one marker stands for all the points within a few pixels
const SCALES = { B: 1.45, L: 0.88, R: 1, U: 1.2, D: 1.2 }; // so that the shapes look equally large

/** @param {Py.Outline} region
 *  @param {Look} look
 *  @returns {object[]} */
export function regionName(region, look, pixel, total) {
  const [{ name, outline }, [x, y]] = [region, region.anchor];
  const color = look.regions[name];
  if (name === "B")
    return [{ x: outline[1][0], y, dx: 12 * look.boost, text: "B", color, alpha: 0.8, font: `${16 * look.boost}px` }];
  const [xs, ys] = [0, 1].map((axis) => outline.map((point) => point[axis]));
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  if (Math.min((right - left) / pixel.x, (top - bottom) / pixel.y) < 22) return [];
  // Between the points of a small grid, never on one.
  const between = (value) => (total > 30 ? value : Math.floor(value - 0.01) + 0.5);
  const roomy = right - left > 1.5 && top - bottom > 1.5;
  const at = roomy ? { x: between(x), y: between(y) } : { x: left, y: top, dx: 11 * look.boost, dy: 12 * look.boost };
  return [{ ...at, text: name, color, alpha: 0.5, font: `${(roomy ? 24 : 16) * look.boost}px` }];
}

/** A marker for each point. In a crowd, multiplicity shows as size and shade, and `key` says how. */
export function markers(/** @type {State} */ { dots, intervals, look, landed, grouped }, place, view, pixel, size) {
  const [marks, counts, taken] = [[], [], new Set()];
  const [grid, crowd] = [dots.length > MOST_MARKERS ? 4 : 0, dots.length > CROWD];
  const most = dots.reduce((sum, { count }) => Math.max(sum, count), 1);
  const heft = (count) => Math.log(count) / Math.log(Math.max(4, most));
  const largest = Math.max(1.2 * size, Math.min(1.9 * size, 1.15 / Math.max(pixel.x, pixel.y)));
  const least = most > 8 ? 0.52 : 0.7;
  const styled = (count) =>
    crowd && most > 1
      ? { size: largest * (least + (1 - least) * heft(count)), alpha: least + 0.1 + (0.9 - least) * heft(count) }
      : { size, alpha: 1 };
  for (const dot of dots) {
    const [x, y] = [place(dot.x), place(dot.y)];
    if (x < view.x0 || x > view.x1 || y < view.y0 || y > view.y1) continue;
    const cell = grid && Math.floor((x - view.x0) / pixel.x / grid) * 4096 + Math.floor((y - view.y0) / pixel.y / grid);
    if (grid && taken.has(cell)) continue;
    taken.add(cell);
    const [region, style] = [REGIONS[intervals.regions[dot.row]], styled(dot.count)];
    const waiting = landed && !landed.includes(intervals.indices[dot.row]);
    const outside = grouped && !grouped.subarray(dot.row, dot.row + dot.count).includes(1);
    marks.push({
      x,
      y,
      size: style.size * SCALES[region],
      marker: MARKERS[region],
      color: look.regions[region],
      alpha: waiting ? 0.12 : outside ? 0.2 : grouped ? 1 : style.alpha,
      rim: crowd ? null : look.paper,
      width: 0.8,
    });
    counts.push(dot.count);
  }
  const keyed = crowd && most > 1 ? [...new Set([1, Math.round(Math.sqrt(most)), most])] : [];
  const texts = marks.length > CROWD ? [] : multiplicities(marks, counts, pixel, size, look);
  return { marks, texts, key: keyed.map((count) => ({ count, ...styled(count) })) };
}

/** Hollow markers for the points of a second example, if its paths have the same steps. */
export function besideMarkers(/** @type {State} */ { beside, poset, look }, place, size) {
  const { intervals, poset: own } = beside?.example ?? {};
  if (!own?.paths.every(({ end }, side) => end === poset.paths[side].end)) return [];
  return range(Math.min(MOST_MARKERS, intervals.indices.length)).map((row) => {
    const [x, y, region] = [
      place(intervals.points[2 * row]),
      place(intervals.points[2 * row + 1]),
      REGIONS[intervals.regions[row]],
    ];
    const [color, marker] = [look.regions[region], MARKERS[region]];
    return { x, y, size: 1.5 * size * SCALES[region], marker, color, alpha: 0, rim: color, width: 2, role: "beside" };
  });
}

/** Write each multiplicity beside its point, the largest first, wherever that covers no point and no other number.
 *  @param {Look} look */
function multiplicities(marks, counts, pixel, size, look) {
  const font = (size > 10 ? 13 : 9.5) * look.boost;
  const boxes = marks.map(({ x, y }) => [x / pixel.x, -y / pixel.y, 0.4 * size, 0.4 * size]);
  const repeated = range(counts.length)
    .filter((k) => counts[k] > 1)
    .sort((a, b) => counts[b] - counts[a]);
  return repeated.flatMap((k) => {
    const text = String(counts[k]);
    const [across, up] = [0.3 * font * text.length, 0.4 * font];
    for (const [right, down] of [
      [1, 1],
      [-1, -1],
      [1, -1],
      [-1, 1],
      [1, 0],
      [-1, 0],
    ]) {
      const [dx, dy] = [right * (size / 2 + across + 1), down * (size / 2 + 1)];
      const [x, y] = [boxes[k][0] + dx, boxes[k][1] + dy];
      if (boxes.some((box) => Math.abs(box[0] - x) < box[2] + across && Math.abs(box[1] - y) < box[3] + up)) continue;
      boxes.push([x, y, across + 2, up]);
      return [{ x: marks[k].x, y: marks[k].y, text, dx, dy, color: look.ink, font: `${font}px` }];
    }
    return [];
  });
}
