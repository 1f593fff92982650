// The parameter plane of a bifiltration, with a bipath to drag.

import { button, clamp, h, iconButton, parts, range, redraw, segmented, svg, textBox } from "../core/dom.js";
import { short, subscript } from "../core/notation.js";
import { tip } from "../core/tooltip.js";
import { gestures } from "../drawing/gestures.js";
import { PATHS } from "../generated/constants.js";
import { dataSettings } from "../panes/settings.js";
import { paintShades, wordsAt } from "./shades.js";
import { isRectangle, rectangle, shifted, staircases, withWaypoint } from "./waypoints.js";

const MARGIN = { left: 52, right: 16, top: 14, bottom: 38 };

/** @type {Pane} */
export function planePane(store, element, watch) {
  const { state } = store;
  const [shading, drawing] = [h("canvas"), svg("svg")];
  const [plot, legend, form] = [
    h(
      "div",
      { class: "plot", role: "img", "aria-label": "The parameter plane. The boxes below move its bipath." },
      shading,
      drawing,
    ),
    h("div", { class: "row bar small plane-legend" }),
    h("div", { class: "plane-form" }),
  ];
  element.append(legend, plot, form);
  let [bipath, drag, box, frame] = [null, null, null, null]; // bipath: [upper waypoints, lower waypoints, steps]
  const part = parts();
  let [pressed, home, asked, timer] = [null, "", "", null];
  let passed = null; // from a drop until its cut arrives: the bipaths on the way there, whose cuts may come first

  const toPixels = (/** @type {number[]} */ [x, y]) => [
    box.left + (box.width * (x - frame[0][0])) / (frame[1][0] - frame[0][0]),
    box.top + box.height * (1 - (y - frame[0][1]) / (frame[1][1] - frame[0][1])),
  ];
  const direction = (axis) => Math.sign(state.plane.window[1][axis] - state.plane.window[0][axis]);
  const cut = (gesture = Math.random(), rough = false) => store.send("cut", { bipath, gesture, rough });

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

  function locate(event) {
    const corner = plot.getBoundingClientRect();
    const [px, py] = [event.clientX - corner.left, event.clientY - corner.top];
    const [dx, dy] = [box.width, box.height].map((size, axis) => (frame[1][axis] - frame[0][axis]) / size);
    return { x: frame[0][0] + (px - box.left) * dx, y: frame[1][1] - (py - box.top) * dy, px, py, dx, dy, event };
  }

  function grab({ event }) {
    const handle = pressed;
    if (!handle) return null;
    const [[side, at], from, origin] = [handle.split(" ").map(Number), bipath.slice(0, 2), fromEvent(event)];
    drag = { gesture: Math.random(), underWay: 0, unsent: false, sent: new Set() };
    const move = (to) => {
      const point = fromEvent(to.event);
      const offsets = point.map((value, axis) => value - origin[axis]);
      const room = widened(frame, from);
      bipath = [
        ...(handle === "whole" ? shifted(from, offsets, room) : withWaypoint(from, side, at, point, room)),
        bipath[2],
      ];
      draw();
      drag.unsent = true;
      sendIfIdle();
    };
    const drop = () => {
      cut(drag.gesture);
      drag.sent.delete(String(bipath));
      [passed, drag] = [drag.sent, null];
    };
    return { move, drop, cancel: drop };
  }

  function shift(at, factor, dx, dy) {
    const [centre, offsets] = [
      [at.x, at.y],
      [dx, dy],
    ];
    const next = frame.map((corner) =>
      corner.map((own, axis) => centre[axis] + (own - centre[axis]) * factor + offsets[axis]),
    );
    const size = (next[1][0] - next[0][0]) / (state.plane.window[1][0] - state.plane.window[0][0]);
    if (size > 1e-6 && size < 1e4) store.set({ planeView: next });
  }

  // The plane may move under a pointer that is held, so what it pressed is noted at once.
  plot.addEventListener("pointerdown", ({ target }) => (pressed = /** @type {SVGElement} */ (target).dataset.handle));
  gestures(store, plot, (event) => (frame ? locate(event) : { event }), {
    click: () => {},
    hover: (at) => tip(store, at?.event, at && frame && wordsAt(state.plane, fromEvent(at.event))),
    grab,
    shift: (...change) => frame && shift(change[0], change[1], change[2], change[3]),
    doubleClick: () => store.set({ planeView: null }),
  });

  /** Python works on one cut while the browser draws another. No more are asked for than that. */
  function sendIfIdle() {
    if (!drag?.unsent || drag.underWay >= 2) return;
    Object.assign(drag, { unsent: false, underWay: drag.underWay + 1 });
    drag.sent.add(String(bipath));
    cut(drag.gesture, true);
  }

  /** A part of the plane, widened to take in these paths. */
  function widened(part, /** @type {any[]} */ [upper]) {
    const outer = (which, axis) => {
      const sign = direction(axis) * (which ? 1 : -1);
      return sign * Math.max(sign * part[which][axis], sign * upper.at(-which)[axis]);
    };
    return [0, 1].map((which) => [0, 1].map((axis) => outer(which, axis)));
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
    const ticks = (axis) =>
      niceTicks(frame[0][axis], frame[1][axis]).map((value) => {
        const [x, y] = toPixels([value, value]);
        return svg(
          "text",
          axis ? { x: box.left - 6, y, class: "tick y" } : { x, y: box.top + box.height + 13, class: "tick" },
          short(value),
        );
      });
    const axes = () => [
      svg("rect", { class: "frame", x: box.left, y: box.top, width: box.width, height: box.height }),
      ticks(0),
      ticks(1),
      svg("text", { x: box.left + box.width / 2, y: box.top + box.height + 30, class: "tick" }, plane.axes[0]),
      svg("text", { transform: `translate(9 ${box.top + box.height / 2}) rotate(-90)`, class: "tick" }, plane.axes[1]),
    ];
    redraw(
      drawing,
      part("axes", [box, frame, plane.axes], axes),
      svg(
        "svg",
        {
          x: box.left - 13,
          y: box.top - 13,
          width: box.width + 26,
          height: box.height + 26,
          viewBox: `${box.left - 13} ${box.top - 13} ${box.width + 26} ${box.height + 26}`,
          class: "clipped",
        },
        svg("polygon", {
          class: "inside",
          "data-handle": "whole",
          points: [...bipath[0], ...bipath[1].toReversed()].map(toPixels).join(" "),
        }),
        [0, 1].map((side) => line(`arm ${PATHS[side]}`, bipath[side])),
        [0, 1].map(interval),
        [0, 1].map(cursor),
        [1, 0].map((side) => bipath[side].map((_, k) => handle(side, k))),
      ),
    );
  }

  function shade() {
    const { plane, byProminence, planeView, look } = state;
    const key = paintShades(shading, box, toPixels, plane.shades, byProminence, look);
    const choices = [
      [false, `β${subscript(plane.degree)}`, "Shade by the number of classes"],
      [true, "Prominence", "Shade by how long the longest class lives, up the plane"],
    ];
    redraw(
      legend,
      segmented(choices, Boolean(byProminence), (own) => store.set({ byProminence: own })),
      plane.error || key || "Shading…",
      h("span", { class: "spacer" }),
      planeView && iconButton("fit", "Show the whole plane", () => store.set({ planeView: null })),
    );
    clearTimeout(timer);
    if (asked === `${plane.lineage} ${frame}`) return;
    const ask = () => {
      asked = `${plane.lineage} ${frame}`;
      store.send("look", { lineage: plane.lineage, frame });
    };
    if (planeView) timer = setTimeout(ask, 150);
    else ask();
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
      h(
        "div",
        { class: "row" },
        "From",
        corner("From", 0),
        "to",
        corner("To", 1),
        button("Suggest", () => store.send("suggest"), {
          class: "primary",
          title: "Find the most prominent features of this degree, and cut through them",
        }),
      ),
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

  /** @type {(keyof State)[]} */
  const keys = ["plane", "shell", "paneSize", "notice", "planeView", "byProminence", "look"];
  const ready = () => state.plane?.window && state.shell.bipath && state.plane.lineage === state.shell.lineage;
  watch(keys, ({ plane, shell, notice }, changed) => {
    if (!ready()) return;
    if (drag && (changed.has("shell") || (changed.has("notice") && notice.error)))
      drag.underWay = Math.max(0, drag.underWay - 1);
    if (home !== `${plane.lineage} ${plane.window}`) store.set({ planeView: null });
    home = `${plane.lineage} ${plane.window}`;
    if (drag && box) return sendIfIdle();
    if (changed.has("shell") ? !passed?.has(String(shell.bipath)) : changed.has("notice")) passed = null;
    if (!passed) bipath = shell.bipath;
    frame = state.planeView ?? widened(plane.window, bipath);
    fillForm();
    if (!legend.firstChild) legend.append("Shading…");
    const letters = Math.max(...niceTicks(frame[0][1], frame[1][1]).map((value) => short(value).length));
    const left = Math.max(MARGIN.left, 26 + 7 * letters);
    box = {
      left,
      top: MARGIN.top,
      width: Math.max(1, plot.clientWidth - left - MARGIN.right),
      height: Math.max(1, plot.clientHeight - MARGIN.top - MARGIN.bottom),
    };
    shade();
  });
  watch([...keys, "at", "selection"], () => ready() && draw());
}

function niceTicks(a, b, most = 6) {
  const [low, high] = [Math.min(a, b), Math.max(a, b)];
  const power = 10 ** Math.floor(Math.log10((high - low) / most));
  const step = power * [1, 2, 5, 10].find((factor) => (high - low) / (power * factor) <= most);
  return range(most + 1)
    .map((k) => (Math.ceil(low / step - 1e-9) + k) * step)
    .filter((value) => value <= high + 1e-9 * step);
}
