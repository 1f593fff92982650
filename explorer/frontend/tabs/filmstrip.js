// Every step at once, laid out as the bipath: 0̂ on top, the upper path down the left, the lower down the right.

import { h, redraw, svg } from "../core/dom.js";
import { spreadSteps, stepText, subscript } from "../core/notation.js";
import { go } from "../core/stepping.js";
import { Picture } from "../drawing/picture.js";
import { extentOf, fitted } from "../drawing/scenery.js";
import { phaseOf } from "../drawing/shapes.js";
import { LAYERS, PATHS } from "../generated/constants.js";

const MOST_FRAMES = 24; // on each path
const MOST_SHAPES = 700;
const [PICTURE_HEIGHT, FRAME_HEIGHT, PITCH] = [76, 96, 108];

/** @type {Pane} */
export function filmstripPane(store, element, watch) {
  const list = h("div", { class: "scroll" });
  element.append(list);
  let frames = [];

  watch(["scenery", "poset", "selection", "paneSize", "look"], (state) => {
    const { poset, scenery, selection, shell } = state;
    const total = Math.max(200, Math.min(element.clientWidth - 14, 520));
    const width = Math.floor(Math.min(170, total / 2 - 24));
    const inner = poset.paths.map(({ end }) => spreadSteps(1, end - 1, MOST_FRAMES));
    const rows = Math.max(1, ...inner.map(({ length }) => length));
    const view = fitted(extentOf(scenery), 2 * width, 2 * PICTURE_HEIGHT, scenery.cells.picture ? 0 : 20);
    const pictures = [0, 1].map((side) => new Picture(scenery, side, view, 2 * width, 2 * PICTURE_HEIGHT, MOST_SHAPES));
    const ends = [0, poset.paths[0].end].map((step, k) => ({
      side: 0,
      step,
      shared: true,
      x: total / 2,
      row: k * (rows + 1),
    }));
    const arms = inner.map((steps, side) =>
      steps.map((step, k) => ({
        side,
        step,
        x: total * (0.25 + side / 2),
        row: 0.5 + ((k + 0.5) * rows) / steps.length,
      })),
    );
    frames = [...ends, ...arms.flat()];

    for (const frame of frames) {
      const { side, step, shared } = frame;
      const canvas = h("canvas", { width: 2 * width, height: 2 * PICTURE_HEIGHT, style: `width: ${width}px` });
      paint(canvas, pictures[side].at(state, step, { ...state.look, boost: 0.8 }), view);
      const alive = phaseOf(selection.selected?.paths[side].span, step) === "alive";
      frame.element = h(
        "button",
        {
          class: `frame ${alive ? "alive" : ""}`,
          style: `left: ${frame.x - width / 2}px; top: ${6 + frame.row * PITCH}px; width: ${width + 2}px`,
          onclick: () => go(store, side, step, shared || store.state.together),
        },
        canvas,
        h(
          "span",
          { class: "row" },
          h("b", null, stepText(poset, side, step)),
          h("span", { class: "spacer" }),
          `${alive ? "● " : ""}β${subscript(shell.degree)} = ${poset.paths[side].betti[step]}`,
        ),
      );
    }
    const line = (side) => {
      const first = [total * (0.25 + side / 2), 6 + FRAME_HEIGHT / 2];
      const last = [first[0], first[1] + (rows + 1) * PITCH];
      return svg("polyline", {
        class: `arm ${PATHS[side]}`,
        points: [[total / 2, first[1]], first, last, [total / 2, last[1]]].join(" "),
      });
    };
    const height = (rows + 2) * PITCH;
    const sampled = poset.paths.some(({ end }) => end - 1 > MOST_FRAMES);
    redraw(
      list,
      sampled && h("p", { class: "muted small" }, `${MOST_FRAMES} evenly spaced steps of each path.`),
      h(
        "div",
        { class: "sheet", style: `width: ${total}px; margin: auto` },
        svg("svg", { width: total, height }, [0, 1].map(line)),
        frames.map((frame) => frame.element),
      ),
    );
  });

  watch(["at", "scenery", "poset", "selection", "paneSize", "look"], ({ at, poset }) => {
    for (const { element: frame, side, step, shared } of frames) {
      PATHS.forEach((path, k) =>
        frame.classList.toggle(
          `at-${path}`,
          shared ? at[k] === (step && poset.paths[k].end) : k === side && at[k] === step,
        ),
      );
    }
  });
}

/** Draw on a plain canvas what the complexes draw with Bokeh. */
function paint(canvas, { shapes, pixels }, view) {
  const context = canvas.getContext("2d");
  const scale = canvas.width / (view.x1 - view.x0);
  const at = (x, y) => [(x - view.x0) * scale, (view.y1 - y) * scale];
  if (pixels) context.putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), canvas.width), 0, 0);
  Object.assign(context, { lineCap: "round", textAlign: "center", textBaseline: "middle" });
  for (const layer of LAYERS) {
    for (const row of shapes.rows[layer]) {
      Object.assign(context, {
        globalAlpha: row.alpha ?? 1,
        fillStyle: row.color,
        strokeStyle: row.rim ?? row.color,
        lineWidth: 1.3 * (row.width ?? 1),
      });
      context.setLineDash(row.dash && row.dash !== "solid" ? [5, 6] : []);
      context.beginPath();
      if (row.xs) row.xs.forEach((x, k) => context.lineTo(...at(x, row.ys[k])));
      else if (row.size && row.role !== "arrow") context.arc(...at(row.x, row.y), row.size / 2, 0, 7);
      else if (row.x0 !== undefined)
        [at(row.x0, row.y0), at(row.x1, row.y1)].forEach((point) => context.lineTo(...point));
      else if (row.text && shapes.inside && !row.dy) {
        context.font = `bold ${row.font} system-ui, sans-serif`;
        context.fillText(row.text, ...at(row.x, row.y));
      }
      if (row.x0 === undefined) context.fill();
      if (row.rim) context.globalAlpha = 1;
      if (row.rim || row.x0 !== undefined) context.stroke();
    }
  }
}
