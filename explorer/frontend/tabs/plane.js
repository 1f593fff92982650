// The parameter plane of a bifiltration, shaded by Betti number, with a bipath to drag.

import { button, clamp, h, range, redraw, svg, textBox } from "../core/dom.js";
import { short, subscript } from "../core/notation.js";
import { tip } from "../core/tooltip.js";
import { PATHS } from "../generated/constants.js";
import { dataSettings } from "../panes/settings.js";
import { isRectangle, rectangle, shifted, staircases, withWaypoint } from "./waypoints.js";

const MARGIN = { left: 52, right: 16, top: 14, bottom: 38 };

/** @type {Pane} */
export function planePane(store, element, watch) {
  const { state } = store;
  const [shading, drawing] = [h("canvas"), svg("svg")];
  const [plot, legend, form] = [
    h("div", { class: "plot" }, shading, drawing),
    h("div", { class: "row bar small" }),
    h("div", { class: "plane-form" }),
  ];
  element.append(legend, plot, form);
  let [bipath, drag, box, frame] = [null, null, null, null]; // bipath: [upper waypoints, lower waypoints, steps]

  const toPixels = (/** @type {number[]} */ [x, y]) => [
    box.left + (box.width * (x - frame[0][0])) / (frame[1][0] - frame[0][0]),
    box.top + box.height * (1 - (y - frame[0][1]) / (frame[1][1] - frame[0][1])),
  ];
  const direction = (axis) => Math.sign(state.plane.window[1][axis] - state.plane.window[0][axis]);
  const cut = (gesture = Math.random()) => store.send("cut", { bipath, gesture });

  function fromEvent(event) {
    const corner = plot.getBoundingClientRect();
    const shares = [
      (event.clientX - corner.left - box.left) / box.width,
      1 - (event.clientY - corner.top - box.top) / box.height,
    ];
    return shares.map((raw, axis) => {
      const [share, low, high] = [clamp(raw, 0, 1), frame[0][axis], frame[1][axis]];
      const unit = 10 ** Math.floor(Math.log10(Math.abs(high - low) / 100));
      return share === 0
        ? low
        : share === 1
          ? high
          : Number((Math.round((low + share * (high - low)) / unit) * unit).toPrecision(12));
    });
  }

  plot.addEventListener("pointerdown", (event) => {
    const handle = /** @type {SVGElement} */ (event.target).dataset.handle;
    if (!handle) return;
    const [side, at] = handle.split(" ").map(Number);
    drag = {
      side,
      at,
      whole: handle === "whole",
      from: bipath.slice(0, 2),
      origin: fromEvent(event),
      gesture: Math.random(),
      underWay: 0,
    };
    plot.setPointerCapture(event.pointerId);
  });
  plot.addEventListener("pointermove", (event) => {
    if (!box || !state.plane?.window) return;
    if (!drag) return hover(event);
    const point = fromEvent(event);
    const offsets = point.map((value, axis) => value - drag.origin[axis]);
    const paths = drag.whole
      ? shifted(drag.from, offsets, frame)
      : withWaypoint(drag.from, drag.side, drag.at, point, frame);
    bipath = [...paths, bipath[2]];
    draw();
    drag.unsent = true;
    sendIfIdle();
  });
  plot.addEventListener("pointerup", () => {
    if (drag?.unsent) cut(drag.gesture);
    drag = null;
  });
  plot.addEventListener("pointerleave", () => tip(store));

  /** Python works on one cut while the browser draws another. No more are asked for than that. */
  function sendIfIdle() {
    if (!drag?.unsent || drag.underWay >= 2) return;
    Object.assign(drag, { unsent: false, underWay: drag.underWay + 1 });
    tip(store);
    cut(drag.gesture);
  }

  function hover(event) {
    const {
      betti,
      window: [low, high],
      axes,
      degree,
    } = state.plane;
    const point = fromEvent(event);
    const [column, row] = point.map((value, axis) =>
      Math.floor(((value - low[axis]) / (high[axis] - low[axis])) * ((betti?.length ?? 1) - 1) + 0.5),
    );
    const number = betti?.[row]?.[column];
    tip(
      store,
      event,
      number !== undefined && [
        `β${subscript(degree)} = ${number} near here`,
        ...axes.map((label, axis) => `${label} ${short(point[axis])}`),
      ],
    );
  }

  function draw() {
    const { plane, poset, selection, at } = state;
    const line = (name, points) => svg("polyline", { class: name, points: points.map(toPixels).join(" ") });
    const gradeAt = (side, step) => [...poset.paths[side].grades.subarray(2 * step, 2 * step + 2)];
    const settled = String(bipath) === String(state.shell.bipath);
    const interval = (side) => {
      const span = selection.selected?.paths[side].span;
      if (!span || !settled) return null;
      const points = [span[0], ...range(span[1] - span[0] + 1).map((k) => span[0] + k)].map((step) =>
        gradeAt(side, step),
      );
      return [line("band", points), line("interval", points)];
    };
    const handle = (side, k) => {
      const [[cx, cy], last] = [toPixels(bipath[side][k]), bipath[side].length - 1];
      const name = k === 0 ? "0̂" : k === last ? "1̂" : "";
      if (name && side) return null;
      return [
        svg("circle", {
          cx,
          cy,
          r: name ? 11 : 7,
          class: `handle ${name ? "" : PATHS[side]}`,
          "data-handle": `${side} ${k}`,
        }),
        name && svg("text", { x: cx, y: cy + 1, class: "corner" }, name),
      ];
    };
    const cursor = (side) => {
      const [x, y] = toPixels(gradeAt(side, at[side]));
      return settled && svg("path", { class: `here ${PATHS[side]}`, d: `M${x - 7} ${y}l7 -7l7 7l-7 7z` });
    };
    const axisTitle = (axis) => [...new Set(["xy"[axis], plane.axes[axis]])].join(": ");
    const ticks = (axis) =>
      niceTicks(frame[0][axis], frame[1][axis]).map((value) => {
        const [x, y] = toPixels([value, value]);
        return svg(
          "text",
          axis ? { x: box.left - 6, y, class: "tick y" } : { x, y: box.top + box.height + 13, class: "tick" },
          short(value),
        );
      });
    redraw(
      drawing,
      svg("rect", { class: "frame", x: box.left, y: box.top, width: box.width, height: box.height }),
      ticks(0),
      ticks(1),
      svg("text", { x: box.left + box.width / 2, y: box.top + box.height + 30, class: "tick" }, axisTitle(0)),
      svg("text", { transform: `translate(9 ${box.top + box.height / 2}) rotate(-90)`, class: "tick" }, axisTitle(1)),
      svg("polygon", {
        class: "inside",
        "data-handle": "whole",
        points: [...bipath[0], ...bipath[1].toReversed()].map(toPixels).join(" "),
      }),
      [0, 1].map((side) => line(`arm ${PATHS[side]}`, bipath[side])),
      [0, 1].map(interval),
      [0, 1].map(cursor),
      [1, 0].map((side) => bipath[side].map((_, k) => handle(side, k))),
    );
  }

  function shade() {
    const {
      betti,
      window: [low, high],
      degree,
      error,
    } = state.plane;
    const [[left, bottom], [right, top]] = [toPixels(low), toPixels(high)];
    const size = betti?.length ?? 1;
    Object.assign(shading, { width: 2 * size - 2 || 1, height: 2 * size - 2 || 1 });
    shading.style.cssText = `left: ${left}px; top: ${top}px; width: ${right - left}px; height: ${bottom - top}px`;
    const most = Math.max(1, ...(betti ?? []).flat());
    const tone = (number) =>
      `rgba(0, 150, 125, ${number && 0.24 + (0.7 * Math.log(number)) / Math.log(Math.max(most, 4))})`;
    const context = shading.getContext("2d");
    betti?.forEach((numbers, row) =>
      numbers.forEach((number, column) => {
        context.fillStyle = tone(number);
        context.fillRect(2 * column - 1, 2 * (size - 2 - row) + 1, 2, 2);
      }),
    );
    const levels = [...new Set([0, 1, Math.min(2, most), Math.round(Math.sqrt(most)), most])].sort((a, b) => a - b);
    const swatch = (number) => h("span", { class: "swatch", style: `--tone: ${tone(number)}` }, number);
    redraw(
      legend,
      betti ? [h("b", null, `β${subscript(degree)}`), levels.map(swatch)] : error || "Shading…",
      h("span", { class: "spacer" }),
      h("span", { class: "muted" }, "Drag a corner, or the inside."),
    );
  }

  function fillForm() {
    const set = (changes) => {
      bipath = changes;
      cut();
    };
    const corner = (name, which) =>
      [0, 1].map((axis) =>
        textBox(
          { value: bipath[0].at(-which)[axis], "aria-label": `${name} ${"xy"[axis]}`, "data-key": name + axis },
          (text) => {
            const value = Number(text.replace(",", ".").replace("−", "-"));
            if (!text.trim() || !Number.isFinite(value)) return store.tell(`“${text}” is not a number.`, true);
            const corners = [bipath[0][0], bipath[0].at(-1)];
            set([...rectangle(...corners.with(which, corners[which].with(axis, value))), bipath[2]]);
          },
        ),
      );
    const stairs = () => {
      const corners = Math.floor(bipath[0].length / 2) + 1;
      set([
        ...staircases(bipath[0][0], bipath[0].at(-1), corners),
        Math.max(1, Math.round((bipath[2] * (corners - 1)) / corners)),
      ]);
    };
    redraw(
      form,
      h("div", { class: "row" }, "From", corner("From", 0), "to", corner("To", 1)),
      h(
        "div",
        { class: "row" },
        h(
          "label",
          { class: "row" },
          "Steps a leg",
          textBox({ value: bipath[2], "data-key": "steps" }, (text) => set(bipath.with(2, Number(text)))),
        ),
        button("Add a stair", stairs, { disabled: bipath[0].length > 10 }),
        !isRectangle(bipath) &&
          button("Rectangle", () => set([...rectangle(bipath[0][0], bipath[0].at(-1)), Math.max(bipath[2], 10)])),
        h("span", { class: "spacer" }),
        state.shell.options &&
          button("Data…", () => dataSettings(store, false), { title: "Read the file again with other settings" }),
      ),
    );
  }

  watch(["plane", "shell", "paneSize", "notice"], ({ plane, shell, notice }, changed) => {
    if (!plane?.window || !shell.bipath) return;
    if (drag && (changed.has("shell") || (changed.has("notice") && notice.error)))
      drag.underWay = Math.max(0, drag.underWay - 1);
    if (!drag) {
      bipath = shell.bipath;
      // The window, widened to take in a bipath that was typed outside it.
      frame = [0, 1].map((which) =>
        [0, 1].map(
          (axis) =>
            direction(axis) *
            Math[which ? "max" : "min"](
              direction(axis) * plane.window[which][axis],
              direction(axis) * bipath[0].at(-which)[axis],
            ),
        ),
      );
    }
    fillForm();
    if (!legend.firstChild) legend.append("Shading…");
    box = {
      left: MARGIN.left,
      top: MARGIN.top,
      width: Math.max(1, plot.clientWidth - MARGIN.left - MARGIN.right),
      height: Math.max(1, plot.clientHeight - MARGIN.top - MARGIN.bottom),
    };
    shade();
    sendIfIdle();
  });
  watch(
    ["plane", "shell", "paneSize", "notice", "at", "selection"],
    ({ plane, shell }) => plane?.window && shell.bipath && draw(),
  );
}

function niceTicks(a, b, most = 6) {
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (power * factor) <= most);
  return range(most + 1)
    .map((k) => (Math.ceil(low / step - 1e-9) + k) * step)
    .filter((value) => value <= high + 1e-9 * step);
}
