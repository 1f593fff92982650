// A complex on a plain canvas, outside the figures.

import { LAYERS } from "../generated/constants.js";
import { columnsOf, paintLayer, sheetOf } from "./painters.js";

/** The canvas may be finer than the picture. Names beside vertices are drawn only if `named`.
 *  @param {import("./picture.js").Picture} picture */
export function paintOn(canvas, picture, { shapes, pixels }, named) {
  const { view, width, height } = picture;
  const context = canvas.getContext("2d");
  const scale = width / (view.x1 - view.x0);
  const [across, down] = [(x) => (x - view.x0) * scale, (y) => (view.y1 - y) * scale];
  context.reset();
  context.scale(canvas.width / width, canvas.height / height);
  if (pixels) context.drawImage(sheetOf(pixels, width), 0, 0);
  const forThumbnail = (row) =>
    row.text && (row.dy || !shapes.inside) ? [] : [{ ...row, width: 1.3 * (row.width ?? 1) }];
  for (const layer of LAYERS) {
    const rows = named ? shapes.rows[layer] : shapes.rows[layer].flatMap(forThumbnail);
    context.save();
    paintLayer(context, layer, columnsOf(layer, rows), across, down);
    context.restore();
  }
}
