// Painting layers on a canvas, straight from their columns. Bokeh would index each row, and set every style for each.

import { h, range } from "../core/dom.js";
import { FONT } from "../generated/constants.js";

export const MIDDLE = 0.35; // of a line of text, above its baseline, in font sizes

const DEFAULTS = {
  faces: { xs: [], ys: [], color: "", alpha: 1 },
  edges: { x0: 0, y0: 0, x1: 0, y1: 0, color: "", alpha: 1, width: 1, dash: "solid" },
  marks: { x: 0, y: 0, size: 8, marker: "circle", color: "", alpha: 1, rim: null, width: 1 },
  texts: { x: 0, y: 0, text: "", dx: 0, dy: 0, color: "", alpha: 1, font: "12px" },
};
const DASHES = { solid: [], dashed: [2.5, 3], dotted: [0.1, 2.2], dashdot: [3, 2.2, 0.1, 2.2] }; // in line widths
const FINE = 2; // the ends of a finer line are too small to look round, and rounding them is slow

/** Corners at these distances from the centre, evenly round it, the first this many turns clockwise from the top. */
function corners(reaches, first = 0) {
  const angle = (k) => 2 * Math.PI * (first + k / reaches.length);
  return reaches.map((reach, k) => [reach * Math.sin(angle(k)), -reach * Math.cos(angle(k))]);
}

// In halves of a marker's size.
const OUTLINES = {
  square: corners(Array(4).fill(Math.SQRT2), 1 / 8),
  diamond: corners([1, 2 / 3, 1, 2 / 3]),
  triangle: corners(Array(3).fill(2 / Math.sqrt(3))),
  inverted_triangle: corners(Array(3).fill(2 / Math.sqrt(3)), 1 / 2),
  star: corners(range(10).map((k) => (k % 2 ? 0.382 : 1))),
  x: corners([1, 0, 1, 0, 1, 0, 1, 0], 1 / 8),
};

const SHEET = h("canvas");

/** RGBA pixels, top row first, on a canvas that the next call uses again. */
export function sheetOf(pixels, width) {
  const image = new ImageData(new Uint8ClampedArray(pixels.buffer), width);
  if (SHEET.width !== width || SHEET.height !== image.height) Object.assign(SHEET, { width, height: image.height });
  SHEET.getContext("2d").putImageData(image, 0, 0);
  return SHEET;
}

const PAINTERS = {
  raster(context, { image: [image], x: [x], y: [y], dw: [dw], dh: [dh] }, across, down) {
    if (image.length === 1) return;
    const [left, top] = [across(x), down(y + dh)];
    context.imageSmoothingEnabled = false;
    context.drawImage(sheetOf(image, image.shape[1]), left, top, across(x + dw) - left, down(y) - top);
  },

  faces(context, { xs, ys, color, alpha }, across, down) {
    for (let at = 0; at < xs.length; at++) {
      if (color[at] !== color[at - 1]) context.fillStyle = color[at];
      context.globalAlpha = alpha[at];
      context.beginPath();
      for (let k = 0; k < xs[at].length; k++) context.lineTo(across(xs[at][k]), down(ys[at][k]));
      context.fill();
    }
  },

  edges(context, { x0, y0, x1, y1, color, alpha, width, dash }, across, down) {
    for (let at = 0; at < x0.length; at++) {
      if (color[at] !== color[at - 1]) context.strokeStyle = color[at];
      if (dash[at].length || dash[at - 1]?.length) context.setLineDash(dash[at]);
      context.lineCap = width[at] < FINE ? "butt" : "round";
      context.globalAlpha = alpha[at];
      context.lineWidth = width[at];
      context.beginPath();
      context.moveTo(across(x0[at]), down(y0[at]));
      context.lineTo(across(x1[at]), down(y1[at]));
      context.stroke();
    }
  },

  /** `alpha` is of the inside alone. */
  marks(context, { x, y, size, marker, color, alpha, rim, width }, across, down) {
    context.lineJoin = "bevel";
    for (let at = 0; at < x.length; at++) {
      const [left, top, radius, outline] = [across(x[at]), down(y[at]), size[at] / 2, OUTLINES[marker[at]]];
      context.beginPath();
      if (!outline) context.arc(left, top, radius, 0, 2 * Math.PI);
      for (const [dx, dy] of outline ?? []) context.lineTo(left + radius * dx, top + radius * dy);
      if (outline) context.closePath();
      if (color[at] !== color[at - 1]) context.fillStyle = color[at];
      context.globalAlpha = alpha[at];
      context.fill();
      if (!rim[at]) continue;
      if (rim[at] !== rim[at - 1]) context.strokeStyle = rim[at];
      context.globalAlpha = 1;
      context.lineWidth = width[at];
      context.stroke();
    }
  },

  texts(context, { x, y, dx, dy, text, color, alpha, font }, across, down) {
    Object.assign(context, { textAlign: "center", textBaseline: "alphabetic" });
    for (let at = 0; at < text.length; at++) {
      if (font[at] !== font[at - 1]) context.font = `bold ${font[at]} ${FONT}`;
      Object.assign(context, { fillStyle: color[at], globalAlpha: alpha[at] });
      context.fillText(text[at], across(x[at]) + dx[at], down(y[at]) + dy[at] + MIDDLE * parseFloat(font[at]));
    }
  },
};

/** A fine line's dashes are longer by the round ends that they lack. */
function dashesOf(name, width) {
  return DASHES[name].map((length, k) => Math.ceil(length * width) + (width < FINE ? (k % 2 ? -width : width) : 0));
}

function kindOf(layer) {
  return layer.split("-").pop();
}

/** A layer's rows as columns. Lit rows also say which `cell` they draw, and in what `role`. */
export function columnsOf(layer, rows) {
  const defaults = { ...DEFAULTS[kindOf(layer)], ...(layer.includes("lit") && { role: "", cell: "" }) };
  const column = ([name, usual]) => [name, rows.map((row) => row[name] ?? usual)];
  const columns = Object.fromEntries(Object.entries(defaults).map(column));
  if (columns.dash) columns.dash = columns.dash.map((name, k) => dashesOf(name, columns.width[k]));
  return columns;
}

/** `across` and `down` take the plane to the canvas. The caller saves the context's styles. */
export function paintLayer(context, layer, columns, across, down) {
  PAINTERS[kindOf(layer)](context, columns, across, down);
}
