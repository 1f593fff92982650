// Drawing on a plain canvas what the complexes draw with Bokeh.

import { h } from "../core/dom.js";
import { LAYERS } from "../generated/constants.js";

/** The canvas may be finer than the picture. Names beside vertices are drawn only if `named`.
 *  @param {import("./picture.js").Picture} picture */
export function paintOn(canvas, picture, { shapes, pixels }, named) {
  const { view, width, height } = picture;
  const context = canvas.getContext("2d");
  const scale = width / (view.x1 - view.x0);
  const at = (x, y, dx = 0, dy = 0) => [(x - view.x0) * scale + dx, (view.y1 - y) * scale + dy];
  context.reset();
  context.scale(canvas.width / width, canvas.height / height);
  if (pixels) {
    const layer = h("canvas", { width, height });
    layer.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(pixels.buffer), width), 0, 0);
    context.drawImage(layer, 0, 0);
  }
  Object.assign(context, { lineCap: "round", textAlign: "center", textBaseline: "middle" });
  for (const layer of LAYERS) {
    for (const row of shapes.rows[layer]) {
      Object.assign(context, {
        globalAlpha: row.alpha ?? 1,
        fillStyle: row.color,
        strokeStyle: row.rim ?? row.color,
        lineWidth: (named ? 1 : 1.3) * (row.width ?? 1),
      });
      context.setLineDash(row.dash && row.dash !== "solid" ? [3.5, 4.5] : []);
      context.beginPath();
      if (row.xs) row.xs.forEach((x, k) => context.lineTo(...at(x, row.ys[k])));
      else if (row.size) context.arc(...at(row.x, row.y), row.size / 2, 0, 7);
      else if (row.x0 !== undefined)
        [at(row.x0, row.y0), at(row.x1, row.y1)].forEach((point) => context.lineTo(...point));
      else if (row.text && (named || (shapes.inside && !row.dy))) {
        context.font = `bold ${row.font} system-ui, sans-serif`;
        context.fillText(row.text, ...at(row.x, row.y, row.dx, row.dy));
      }
      if (row.x0 === undefined) context.fill();
      if (row.rim) context.globalAlpha = 1;
      if (row.rim || row.x0 !== undefined) context.stroke();
    }
  }
}
