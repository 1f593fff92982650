// An axis below or to the left of a figure, measured and painted from its Bokeh model.

import { clamp, h } from "../core/dom.js";
import { FONT } from "../generated/constants.js";
import { MIDDLE } from "./painters.js";

const RULER = h("canvas").getContext("2d");
const [LINE, PADDING] = [1.2, 3]; // in font sizes, and in pixels

/** The width of a text, in font sizes. */
export function emsOf(text) {
  RULER.font = `100px ${FONT}`;
  return RULER.measureText(text).width / 100;
}

function sizesOf(model) {
  return [model.major_label_text_font_size, model.axis_label_text_font_size].map(parseFloat);
}

/** How far the axis reaches out from the frame. */
export function axisDepth(model, upright) {
  const [labelSize, titleSize] = sizesOf(model);
  const labels = labelSize * (upright ? Math.max(0, ...[...model.major_label_overrides.values()].map(emsOf)) : LINE);
  const gaps = model.major_tick_out + model.major_label_standoff + model.axis_label_standoff + 2 * PADDING;
  return Math.round(gaps + labels + LINE * titleSize);
}

/** `scale` takes a tick to the canvas, whose size is `whole`. */
export function paintAxis(context, model, upright, frame, whole, scale) {
  const [[labelSize, titleSize], out] = [sizesOf(model), model.major_tick_out];
  const ticks = [...model.major_label_overrides].map(([at, text]) => ({ at: scale(at), text }));
  context.beginPath();
  context.moveTo(frame.left, frame.bottom);
  context.lineTo(upright ? frame.left : frame.right, upright ? frame.top : frame.bottom);
  for (const { at } of ticks) {
    const [x, y] = upright ? [frame.left, Math.round(at)] : [Math.round(at), frame.bottom];
    context.moveTo(x, y);
    context.lineTo(upright ? x - out : x, upright ? y : y + out);
  }
  context.strokeStyle = model.axis_line_color;
  context.stroke();

  const gap = out + model.major_label_standoff;
  context.textAlign = upright ? "right" : "center";
  Object.assign(context, { font: `${labelSize}px ${FONT}`, fillStyle: model.major_label_text_color });
  for (const { at, text } of ticks) {
    const half = (labelSize * (upright ? LINE : emsOf(text))) / 2;
    const inside = clamp(at, half, (upright ? whole.height : whole.width) - half);
    const [x, y] = upright ? [frame.left - gap, inside] : [inside, frame.bottom + gap + (LINE * labelSize) / 2];
    context.fillText(text, x, y + MIDDLE * labelSize);
  }

  const far = axisDepth(model, upright) - PADDING - (LINE * titleSize) / 2;
  context.translate(upright ? frame.left - far : frame.hcenter, upright ? frame.vcenter : frame.bottom + far);
  if (upright) context.rotate(-Math.PI / 2);
  Object.assign(context, { font: `${titleSize}px ${FONT}`, fillStyle: model.axis_label_text_color });
  context.textAlign = "center";
  context.fillText(model.axis_label ?? "", 0, MIDDLE * titleSize);
}
