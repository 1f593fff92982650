// The bipath persistence diagram.

import { describe, rowOf, selectRow, twinsOf } from "../core/catalogue.js";
import { button, count, h, range, redraw, segmented } from "../core/dom.js";
import { tip } from "../core/tooltip.js";
import { Figure } from "../drawing/figure.js";
import { panned, zoomed } from "../drawing/scenery.js";
import { MARKERS, REGIONS } from "../generated/constants.js";
import { setAxes } from "./diagram_axes.js";

const MOST_MARKERS = 2500; // beyond this, one marker stands for all the points within a few pixels
const MOST_NUMBERS = 200;
const CLICK_PIXELS = 16;

/** @param {Store} store */
export function diagram(store, bokeh) {
  const figure = new Figure(store, bokeh);
  const { state } = store;
  const message = h("p", { class: "empty" });
  figure.overlay.append(message);
  figure.element.classList.add("covered");
  const spacing = () => (state.spacing === "value" && state.intervals.byValue) || state.intervals.byStep;
  const place = (coordinate) => spacing().places?.[coordinate] ?? coordinate;
  const total = () => state.poset.paths[0].end + state.poset.paths[1].end;
  const whole = () => {
    const margin = Math.max(0.55, total() / 20);
    return { x0: -margin, x1: total() + margin, y0: -margin, y1: total() + margin };
  };
  const view = () => state.diagramView ?? whole();
  const pointOf = (row) => ({
    x: place(state.intervals.points[2 * row]),
    y: place(state.intervals.points[2 * row + 1]),
  });
  const markerSize = () =>
    state.look.boost * (state.dots.length > 400 ? 5.5 : state.dots.length > 40 || total() > 30 ? 9 : 14);

  let shape = "";
  store.watch(["intervals", "spacing"], () => {
    const now = `${state.intervals.lineage} ${total()} ${state.spacing}`;
    if (now !== shape) store.set({ diagramView: null });
    shape = now;
  });

  store.watch(["dots", "diagramView", "look", "landed", "diagramSize"], ({ look, intervals, dots, shell }) => {
    const { regions } = spacing();
    const pixel = { x: (view().x1 - view().x0) / figure.frame.width, y: (view().y1 - view().y0) / figure.frame.height };
    figure.show(view());
    figure.fill(
      "faces",
      regions.map(({ name, outline }) => ({
        xs: outline.map(([x]) => x),
        ys: outline.map(([, y]) => y),
        color: look.regions[name],
        alpha: 0.15,
      })),
    );
    figure.fill("edges", setAxes(figure, state, place, view()));
    figure.fill(
      "region-texts",
      regions.flatMap((region) => regionName(region, look, pixel, total())),
    );
    const { marks, texts } = markers(state, place, view(), pixel, markerSize());
    figure.fill("marks", marks);
    figure.fill("texts", texts);
    const nothing = shell.module ? "This module is zero." : `No intervals in degree ${shell.degree}.`;
    const elsewhere = shell.counts.flatMap((number, degree) => (number ? [degree] : []));
    const advice = elsewhere.length ? ` Try degree ${elsewhere.join(" or ")}.` : "";
    message.textContent = dots.length
      ? ""
      : intervals.indices.length
        ? "The filter hides every interval."
        : nothing + advice;
  });

  store.watch(["dots", "selection", "look", "diagramView"], ({ look, intervals, selection, selectedRow }) => {
    const size = markerSize() + 11 * look.boost;
    const ring = (point, rim, more) => ({ ...point, size, alpha: 0, color: rim, rim, width: 2 * look.boost, ...more });
    const [marks, edges, texts] = [[], [], []];
    for (const [from, to] of intervals.marks) {
      const [old, fresh] = [from, to].map((point) => point && { x: place(point[0]), y: place(point[1]) });
      const role = old && fresh ? "moved" : old ? "gone" : "new";
      if (old) marks.push(ring(old, look.muted, { role, marker: fresh ? "circle" : "x", size: 0.5 * size }));
      if (fresh) marks.push(ring(fresh, look.muted, { role, marker: "diamond", size: 1.35 * size, width: 1.2 }));
      if (old && fresh)
        edges.push({ x0: old.x, y0: old.y, x1: fresh.x, y1: fresh.y, color: look.muted, width: 1.5, dash: "dashed" });
      if (intervals.marks.length <= 8)
        texts.push({
          ...(fresh ?? old),
          text: role,
          dy: -0.95 * size,
          color: look.muted,
          font: `${11 * look.boost}px`,
        });
    }
    selection.pinned.forEach(({ index }, k) => {
      const row = rowOf(state, index);
      if (row >= 0)
        marks.push(ring(pointOf(row), look.pins[k], { role: "pinned", marker: "square", size: size + 5, width: 3 }));
    });
    if (selectedRow >= 0) {
      const { x, y } = pointOf(selectedRow);
      const guide = { x0: x, y0: y, color: look.cycle, alpha: 0.55, dash: "dotted", width: 1.5 };
      edges.push({ ...guide, x1: x, y1: view().y0 }, { ...guide, x1: view().x0, y1: y });
      marks.push(ring({ x, y }, look.cycle, { role: "selected", width: 3 * look.boost }));
    }
    // These layers are not clipped to the frame.
    const inView = (x, y) => x >= view().x0 && x <= view().x1 && y >= view().y0 && y <= view().y1;
    figure.fill(
      "lit-edges",
      edges.filter(({ x0, y0, x1, y1 }) => inView(x0, y0) && inView(x1, y1)),
    );
    figure.fill(
      "lit-marks",
      marks.filter(({ x, y }) => inView(x, y)),
    );
    figure.fill(
      "lit-texts",
      texts.filter(({ x, y }) => inView(x, y)),
    );
  });

  function nearest({ x, y, dx, dy }) {
    let [best, least] = [null, (CLICK_PIXELS * state.look.boost) ** 2];
    const { places } = spacing();
    for (const dot of state.dots) {
      const distance =
        (((places ? places[dot.x] : dot.x) - x) / dx) ** 2 + (((places ? places[dot.y] : dot.y) - y) / dy) ** 2;
      if (distance < least) [best, least] = [dot, distance];
    }
    return best;
  }

  figure.interact({
    click(at) {
      const dot = nearest(at);
      const again = dot && state.selectedRow >= 0 && twinsOf(state, state.selectedRow).row === dot.row;
      selectRow(store, !dot ? -1 : dot.row + (again ? (state.selectedRow - dot.row + 1) % dot.count : 0));
    },
    hover(at) {
      const dot = at && nearest(at);
      figure.element.style.cursor = dot ? "pointer" : "";
      tip(store, at?.event, dot && describe(state, dot.row, dot.count));
    },
    pan: (dx, dy) => state.diagramView && store.set({ diagramView: panned(view(), dx, dy) }),
    zoom(at, factor) {
      const next = zoomed(view(), at, factor);
      if (next.x1 - next.x0 > 1e-4 * Math.min(total(), 2e4))
        store.set({ diagramView: next.x1 - next.x0 < whole().x1 - whole().x0 ? next : null });
    },
    doubleClick: (at) => nearest(at) || store.set({ diagramView: null }),
  });
  store.onResize(figure.element, () => requestAnimationFrame(() => store.set({ diagramSize: true }))); // after Bokeh has laid out
  return h("section", { class: "card diagram" }, controls(store, total), figure.element);
}

/** @param {Py.Outline} region
 *  @param {Look} look
 *  @returns {object[]} */
function regionName(region, look, pixel, total) {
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

function markers(/** @type {State} */ { dots, intervals, look, landed }, place, view, pixel, size) {
  const [marks, counts, taken] = [[], [], new Set()];
  const grid = dots.length > MOST_MARKERS ? 4 : 0;
  for (const dot of dots) {
    const [x, y] = [place(dot.x), place(dot.y)];
    if (x < view.x0 || x > view.x1 || y < view.y0 || y > view.y1) continue;
    const cell = grid && Math.floor((x - view.x0) / pixel.x / grid) * 4096 + Math.floor((y - view.y0) / pixel.y / grid);
    if (grid && taken.has(cell)) continue;
    taken.add(cell);
    const region = REGIONS[intervals.regions[dot.row]];
    const waiting = landed && !landed.includes(intervals.indices[dot.row]);
    const scale = { B: 1.45, L: 0.88, R: 1, U: 1.2, D: 1.2 }[region];
    marks.push({
      x,
      y,
      size: size * scale,
      marker: MARKERS[region],
      color: look.regions[region],
      alpha: waiting ? 0.12 : 1,
      rim: grid ? null : look.paper,
      width: 0.8,
    });
    counts.push(dot.count);
  }
  return { marks, texts: grid ? [] : multiplicities(marks, counts, pixel, size, look) };
}

/** Write each multiplicity beside its point, the largest first, wherever that covers no point and no other number.
 *  @param {Look} look */
function multiplicities(marks, counts, pixel, size, look) {
  const font = (size > 10 ? 13 : 9.5) * look.boost;
  const boxes = marks.map(({ x, y }) => [x / pixel.x, -y / pixel.y, 0.4 * size, 0.4 * size]);
  const repeated = range(counts.length)
    .filter((k) => counts[k] > 1)
    .sort((a, b) => counts[b] - counts[a]);
  return repeated.slice(0, MOST_NUMBERS).flatMap((k) => {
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

/** @param {Store} store */
function controls(store, total) {
  const [title, extras, shown] = [h("h2"), h("span", { class: "row" }), h("span")];
  const filter = h("input", { type: "range", min: 0, max: 100, value: 0, "aria-label": "Hide short-lived intervals" });
  // The scale is quadratic, so that it is fine where the short intervals are.
  filter.addEventListener("input", () =>
    store.set({ shortest: 1 + Math.ceil((filter.valueAsNumber / 100) ** 2 * total()) }),
  );
  const label = h(
    "label",
    { class: "filter", title: "Hide the intervals that live at fewer steps than this" },
    shown,
    filter,
  );
  store.watch(["dots", "diagramView", "spacing"], ({ intervals, rows, shortest, diagramView, spacing }) => {
    const all = intervals.indices.length;
    redraw(
      title,
      "Diagram ",
      h("span", { class: "muted covered" }, rows.length < all ? `${count(rows.length)} of ${count(all)}` : count(all)),
    );
    label.hidden = all <= 12 && shortest === 1;
    shown.textContent = `life ≥ ${count(shortest)}`;
    if (shortest === 1) filter.valueAsNumber = 0;
    const choices = [
      ["step", "Steps", "Space the axes evenly"],
      ["value", "Values", "Space the axes by the steps’ real values"],
    ];
    redraw(
      extras,
      diagramView && button("Reset", () => store.set({ diagramView: null }), { title: "Show the whole diagram" }),
      intervals.byValue && segmented(choices, spacing, (next) => store.set({ spacing: next })),
    );
  });
  return h("header", null, title, h("span", { class: "spacer" }), label, extras);
}
