// The cycles of many intervals at once, each in its region's colour. They are too many for Bokeh's layers.

import { spanOf } from "../core/notation.js";
import { REGIONS } from "../generated/constants.js";
import { phaseOf } from "./shapes.js";

/** Living cycles are strong, and the others faint.
 *  @param {import("./picture.js").Picture} picture
 *  @param {State} state */
export function paintGroup(canvas, picture, state, step) {
  const { group, intervals, look } = state;
  const { scenery, side, view, width, height, solid } = picture;
  const cycles = group?.serial === intervals.serial && group.cycles?.[side];
  canvas.hidden = !cycles;
  if (!cycles) return;
  Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio });
  const [context, scale] = [canvas.getContext("2d"), width / (view.x1 - view.x0)];
  context.scale(devicePixelRatio, devicePixelRatio);
  const paths = [0, 1].map(() => [...REGIONS].map(() => new Path2D()));
  const { rows, start, width: corners } = cycles;
  group.lit.forEach((index, k) => {
    const row = index - intervals.indices[0];
    const alive = phaseOf(spanOf(intervals, row, side), step) === "alive";
    for (let cell = start[k]; cell < start[k + 1]; cell++) {
      for (const places of scenery.drawingsOf([...rows.subarray(corners * cell, corners * (cell + 1))])) {
        const points = places.map((place) => scenery.point(place));
        const path = paths[Number(alive && (!solid || solid.sees(points[0], solid.skin)))][intervals.regions[row]];
        const [[x, y], ...rest] = points.map(([a, b]) => [(a - view.x0) * scale, (view.y1 - b) * scale]);
        path.moveTo(x + (corners > 1 ? 0 : 4), y);
        if (corners === 1) path.arc(x, y, 4, 0, 7);
        for (const [a, b] of corners > 2 ? [...rest, [x, y]] : rest) path.lineTo(a, b);
      }
    }
  });
  const [few, weight] = [start.at(-1) < 6000, look.boost * (corners > 2 ? 0.7 : start.at(-1) < 400 ? 3 : 1.6)];
  context.lineCap = few ? "round" : "butt";
  const stroke = (path, strokeStyle, lineWidth, globalAlpha) =>
    Object.assign(context, { strokeStyle, lineWidth, globalAlpha }).stroke(path);
  paths[0].forEach((path, region) => stroke(path, look.regions[REGIONS[region]], Math.max(1, weight / 2), 0.4));
  for (const path of few ? paths[1] : []) stroke(path, look.paper, weight + 2, 0.85);
  paths[1].forEach((path, region) => stroke(path, look.regions[REGIONS[region]], few ? weight : 1, 1));
}
