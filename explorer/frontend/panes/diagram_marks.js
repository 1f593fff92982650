// The points of the diagram, their multiplicities, and the letters of its regions.

import { range } from "../core/dom.js";
import { CROWD, MARKERS, REGIONS, SIDES } from "../generated/constants.js";

const MOST_MARKERS = 2500; // beyond this, one marker stands for all the points within a few pixels
const SCALES = { B: 1.45, L: 0.88, R: 1, U: 1.2, D: 1.2 }; // so that the shapes look equally large

/** The anchor, or the nearest place towards a corner that no point crowds. */
function clearPlace(/** @type {Py.Outline} */ { anchor: [x, y], outline }, shown, across, up) {
  const towards = (share) => outline.map(([a, b]) => ({ x: x + share * (a - x), y: y + share * (b - y) }));
  const clear = (at) => !shown.some((own) => Math.abs(own.x - at.x) < across && Math.abs(own.y - at.y) < up);
  return [{ x, y }, ...[0.15, 0.3, 0.45, 0.6].flatMap(towards)].find(clear) ?? { x, y };
}

/** @param {Py.Outline} region
 *  @param {Look} look
 *  @returns {object[]} */
export function regionName(region, shown, look, view, pixel, total) {
  const [{ name, outline }, [x, y]] = [region, region.anchor];
  const color = look.regions[name];
  if (name === "B") {
    const dy = y > view.y1 ? 0 : Math.max(0, 7 * look.boost - (view.y1 - y) / pixel.y); // below the top of the frame
    return [
      { x: outline[1][0], y, dx: 12 * look.boost, dy, text: "B", color, alpha: 0.8, font: `${16 * look.boost}px` },
    ];
  }
  const [xs, ys] = [0, 1].map((axis) => outline.map((point) => point[axis]));
  const [left, right, bottom, top] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
  if (Math.min((right - left) / pixel.x, (top - bottom) / pixel.y) < 22) return [];
  // Between the points of a small grid, never on one.
  const between = (value) => Math.floor(value - 0.01) + 0.5;
  const room = 14 * look.boost;
  const middle =
    total > 30 ? clearPlace(region, shown, room * pixel.x, room * pixel.y) : { x: between(x), y: between(y) };
  const roomy = right - left > 1.5 && top - bottom > 1.5;
  const at = roomy ? middle : { x: left, y: top, dx: 11 * look.boost, dy: 12 * look.boost };
  return [{ ...at, text: name, color, alpha: 0.5, font: `${(roomy ? 24 : 16) * look.boost}px` }];
}

/** How wide the ring is that marks a point of this size as selected.
 *  @param {Look} look */
export function ringSize(size, look) {
  return size + 11 * look.boost;
}

/** The points in view that get a marker. */
export function shownPoints(/** @type {State} */ { dots }, place, view, pixel) {
  const [shown, taken, grid] = [[], new Set(), dots.length > MOST_MARKERS ? 4 : 0];
  for (const dot of dots) {
    const [x, y] = [place(dot.x), place(dot.y)];
    if (x < view.x0 || x > view.x1 || y < view.y0 || y > view.y1) continue;
    const cell = grid && Math.floor((x - view.x0) / pixel.x / grid) * 4096 + Math.floor((y - view.y0) / pixel.y / grid);
    if (grid && taken.has(cell)) continue;
    taken.add(cell);
    shown.push({ x, y, row: dot.row, count: dot.count });
  }
  return shown;
}

/** A marker for each point. Where there are many, or some have no room for their numbers, multiplicity shows as size
 *  and shade, and `key` says how. `letters` are the regions' names.
 *  @param {State} state */
export function markers({ dots, intervals, look, landed, grouped }, shown, view, pixel, size, letters) {
  const texts = shown.length > CROWD ? [] : multiplicities(shown, letters, view, pixel, size, look);
  const crowd = dots.length > CROWD || texts.length < shown.filter(({ count }) => count > 1).length;
  const most = dots.reduce((sum, { count }) => Math.max(sum, count), 1);
  const heft = (count) => Math.log(count) / Math.log(Math.max(4, most));
  const largest = Math.max(1.2 * size, Math.min(1.9 * size, 1.15 / Math.max(pixel.x, pixel.y)));
  const least = most > 8 ? 0.52 : 0.7;
  const styled = (count) =>
    crowd && most > 1
      ? { size: largest * (least + (1 - least) * heft(count)), alpha: least + 0.1 + (0.9 - least) * heft(count) }
      : { size, alpha: 1 };
  const marks = shown.map(({ x, y, row, count }) => {
    const [region, style] = [REGIONS[intervals.regions[row]], styled(count)];
    const waiting = landed && !landed.includes(intervals.indices[row]);
    const outside = grouped && !grouped.subarray(row, row + count).includes(1);
    return {
      x,
      y,
      size: style.size * SCALES[region],
      marker: MARKERS[region],
      color: look.regions[region],
      alpha: waiting ? 0.12 : outside ? 0.2 : grouped ? 1 : style.alpha,
      rim: crowd ? null : look.paper,
      width: 0.8,
    };
  });
  const keyed = crowd && most > 1 ? [...new Set([1, Math.round(Math.sqrt(most)), most])] : [];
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

/** Write each multiplicity outside its point's ring, the largest first, where it covers no other text and is plainly
 *  nearest to its own point. A point in a tight cluster gets none.
 *  @param {Look} look */
function multiplicities(shown, letters, view, pixel, size, look) {
  const [font, reach] = [(size > 10 ? 13 : 9.5) * look.boost, ringSize(size, look) / 2 + 2 * look.boost];
  const onScreen = ({ x, y, dx = 0, dy = 0 }) => [(x - view.x0) / pixel.x + dx, (view.y1 - y) / pixel.y + dy];
  const [points, [width, height]] = [shown.map(onScreen), onScreen({ x: view.x1, y: view.y0 })];
  const boxes = letters.map((own) => [...onScreen(own), 0.4 * parseFloat(own.font), 0.4 * parseFloat(own.font)]);
  const repeated = range(shown.length).filter((k) => shown[k].count > 1);
  return repeated
    .sort((a, b) => shown[b].count - shown[a].count)
    .flatMap((k) => {
      const [text, others] = [String(shown[k].count), points.filter((_, other) => other !== k)];
      if (others.some(([x, y]) => Math.hypot(x - points[k][0], y - points[k][1]) < 1.3 * reach)) return [];
      const [across, up] = [0.3 * font * text.length, 0.4 * font];
      for (const [right, down] of SIDES) {
        const [dx, dy] = [right * reach + Math.sign(right) * across, down * reach + Math.sign(down) * up];
        const [x, y] = [points[k][0] + dx, points[k][1] + dy];
        const gap = ([a, b, wide = 0, high = 0]) =>
          Math.hypot(Math.max(0, Math.abs(a - x) - across - wide), Math.max(0, Math.abs(b - y) - up - high));
        if (x < across || x > width - across || y < up || y > height - up) continue;
        if (boxes.some((box) => gap(box) < 2) || others.some((point) => gap(point) < 1.4 * reach)) continue;
        boxes.push([x, y, across, up]);
        return [{ x: shown[k].x, y: shown[k].y, text, dx, dy, color: look.ink, font: `${font}px` }];
      }
      return [];
    });
}
