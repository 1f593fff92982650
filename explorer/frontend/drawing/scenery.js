// The complex in the plane: its projected vertices, the camera on them, and what lies under the mouse.

import { largest } from "../core/dom.js";

const MOST_VECTOR_CELLS = 1200;

/** `layers[dim]` has each cell's vertices and its two entry steps. A vertex's row is itself. */
export class Scenery {
  /** @param {Py.Cells} cells */
  constructor(cells, turn, moved) {
    this.cells = cells;
    this.layers = cells.layers.map((layer, dim) => ({ ...layer, width: dim + 1, count: layer.entries[0].length }));
    this.count = this.layers.reduce((sum, layer) => sum + layer.count, 0);
    const vertices = this.layers[0]?.count ?? 0;
    if (vertices) this.layers[0].rows = new Int32Array(vertices).map((_, v) => v);
    this.xy = cells.axes === 3 ? projected(cells, turn) : cells.points;
    if (moved) {
      this.xy = this.xy.slice();
      this.xy.set(moved.point, 2 * moved.vertex);
    }
  }

  name(vertex) {
    if (this.cells.picture) return `row ${1 - this.xy[2 * vertex + 1]}, column ${1 + this.xy[2 * vertex]}`;
    return this.cells.names?.[vertex] ?? `#${vertex}`;
  }

  verticesOf(dim, index) {
    return [...this.layers[dim].rows.subarray((dim + 1) * index, (dim + 1) * (index + 1))];
  }

  /** The cells of each dimension that may show in a part of the plane, or null if there are too many to draw singly. */
  within({ x0, x1, y0, y1 }, most = MOST_VECTOR_CELLS) {
    if (this.cells.picture) return null;
    const { xy } = this;
    const outside = new Uint8Array(this.layers[0]?.count ?? 0);
    for (let v = 0; v < outside.length && this.count > most; v++) {
      outside[v] =
        (xy[2 * v] < x0 ? 1 : xy[2 * v] > x1 ? 2 : 0) | (xy[2 * v + 1] < y0 ? 4 : xy[2 * v + 1] > y1 ? 8 : 0);
    }
    let total = 0;
    const found = [];
    for (const { rows, width, count } of this.layers) {
      found.push([]);
      for (let index = 0; index < count; index++) {
        let beyond = 15;
        for (let k = 0; k < width; k++) beyond &= outside[rows[width * index + k]];
        if (beyond) continue;
        if (++total > most) return null;
        found.at(-1).push(index);
      }
    }
    return found;
  }

  /** The cell at a point, as {dim, index}: a vertex before an edge before a face, present ones first. */
  hit({ x, y, dx }, side, step, { top = 3, reach = 13 } = {}) {
    const { xy } = this;
    const near = [reach * dx, 6 * dx, 0, 0];
    for (const [dim, { rows, width, count, entries }] of this.layers.entries()) {
      let [best, bestScore] = [-1, Infinity];
      for (let index = 0; index < count && dim <= Math.min(top, 2); index++) {
        const [a, b, c] = [2 * rows[width * index], 2 * rows[width * index + 1], 2 * rows[width * index + 2]];
        let distance = Infinity;
        if (dim === 0) distance = Math.abs(xy[a] - x) > near[0] ? Infinity : Math.hypot(xy[a] - x, xy[a + 1] - y);
        else if (dim === 1) distance = toSegment(x, y, xy[a], xy[a + 1], xy[b], xy[b + 1]);
        else if (inTriangle(xy, a, b, c, x, y)) distance = 0;
        const score = distance + (dim === 2 ? Math.abs(area(xy, a, b, c)) : 0);
        const ranked = entries[side][index] > step && dim ? score * 4 + near[dim] : score;
        if (distance <= near[dim] && ranked < bestScore) [best, bestScore] = [index, ranked];
      }
      if (best >= 0) return { dim, index: best };
    }
    return null;
  }

  /** The smallest triangle of three edges around a point, whether or not it is filled. */
  outlineAround({ x, y }) {
    const edges = this.layers[1];
    const later = new Map();
    for (let e = 0; e < (edges?.count ?? 0); e++) {
      const a = edges.rows[2 * e];
      later.set(a, (later.get(a) ?? new Set()).add(edges.rows[2 * e + 1]));
    }
    let [best, least] = [null, Infinity];
    for (const [a, others] of later) {
      for (const b of others) {
        for (const c of later.get(b) ?? []) {
          const size = Math.abs(area(this.xy, 2 * a, 2 * b, 2 * c));
          if (others.has(c) && size < least && inTriangle(this.xy, 2 * a, 2 * b, 2 * c, x, y))
            [best, least] = [[a, b, c], size];
        }
      }
    }
    return best;
  }

  /** For each vertex: 0, or 1 or 2 if at this step it is connected to the first or another of `seeds`. */
  components(side, step, seeds) {
    const born = this.layers[0].entries[side];
    const parent = this.layers[0].rows.slice();
    const find = (v) => {
      while (parent[v] !== v) v = parent[v] = parent[parent[v]];
      return v;
    };
    const join = (a, b) => (parent[find(a)] = find(b));
    if (this.cells.picture) {
      const { width } = this.cells.picture;
      this.pixelVertices.forEach((v, pixel, all) => {
        if (v < 0 || born[v] > step) return;
        if ((pixel + 1) % width && born[all[pixel + 1]] <= step) join(v, all[pixel + 1]);
        if (born[all[pixel + width]] <= step) join(v, all[pixel + width]);
      });
    } else if (this.layers[1]) {
      const { rows, entries, count, stride } = this.layers[1];
      if (stride > 1) return null; // not all edges are here
      for (let e = 0; e < count; e++) if (entries[side][e] <= step) join(rows[2 * e], rows[2 * e + 1]);
    }
    const tones = new Uint8Array(born.length);
    seeds.forEach((seed, k) => (tones[find(seed)] ||= k === seeds.length - 1 ? 1 : 2));
    return tones.map((_, v) => (born[v] <= step ? tones[find(v)] : 0));
  }

  /** For an image, the vertex of each pixel, or -1. */
  get pixelVertices() {
    if (!this.pixels) {
      const { width, height } = this.cells.picture;
      this.pixels = new Int32Array(width * height).fill(-1);
      for (let v = 0; v < this.layers[0].count; v++) this.pixels[this.xy[2 * v] - this.xy[2 * v + 1] * width] = v;
    }
    return this.pixels;
  }
}

function projected(/** @type {Py.Cells} */ { points, bounds }, [yaw, pitch]) {
  const centre = bounds[0].map((low, axis) => (low + bounds[1][axis]) / 2);
  const [cy, sy, cp, sp] = [Math.cos(yaw), Math.sin(yaw), Math.cos(pitch), Math.sin(pitch)];
  const xy = new Float64Array((2 * points.length) / 3);
  for (let v = 0; 3 * v < points.length; v++) {
    const [x, y, z] = [points[3 * v] - centre[0], points[3 * v + 1] - centre[1], points[3 * v + 2] - centre[2]];
    xy[2 * v] = cy * x + sy * y;
    xy[2 * v + 1] = cp * (cy * y - sy * x) + sp * z;
  }
  return xy;
}

/** The part of the plane that a newly opened complex should fill. */
export function extentOf(/** @type {Scenery} */ { cells, xy }) {
  if (cells.picture) return { x0: -0.5, x1: cells.picture.width - 0.5, y0: 0.5 - cells.picture.height, y1: 0.5 };
  if (!cells.bounds) return { x0: -3, x1: 3, y0: -2, y1: 2 };
  if (cells.axes === 3 && xy.length) {
    const [wide, high] = [0, 1].map((axis) => largest(xy.map((value, at) => (at % 2 === axis ? Math.abs(value) : 0))));
    return { x0: -wide, x1: wide, y0: -high, y1: high };
  }
  const [[x0, y0], [x1, y1]] = cells.bounds;
  return x0 === x1 && y0 === y1 ? { x0: x0 - 3, x1: x1 + 3, y0: y0 - 2, y1: y1 + 2 } : { x0, x1, y0, y1 };
}

/** The same part widened to the shape of a canvas, with a margin in pixels. */
export function fitted({ x0, x1, y0, y1 }, width, height, margin) {
  const pixel =
    Math.max((x1 - x0) / Math.max(1, width - 2 * margin), (y1 - y0) / Math.max(1, height - 2 * margin)) || 0.01;
  const [x, y, across, up] = [(x0 + x1) / 2, (y0 + y1) / 2, (pixel * width) / 2, (pixel * height) / 2];
  return { x0: x - across, x1: x + across, y0: y - up, y1: y + up };
}

export function panned({ x0, x1, y0, y1 }, dx, dy) {
  return { x0: x0 + dx, x1: x1 + dx, y0: y0 + dy, y1: y1 + dy };
}

export function zoomed({ x0, x1, y0, y1 }, { x, y }, factor) {
  return { x0: x + (x0 - x) * factor, x1: x + (x1 - x) * factor, y0: y + (y0 - y) * factor, y1: y + (y1 - y) * factor };
}

/** The signed area of a triangle, whose corners are offsets into `xy`. */
export function area(xy, a, b, c) {
  return ((xy[b] - xy[a]) * (xy[c + 1] - xy[a + 1]) - (xy[c] - xy[a]) * (xy[b + 1] - xy[a + 1])) / 2;
}

function inTriangle(xy, a, b, c, x, y) {
  const side = (p, q) => (xy[q] - xy[p]) * (y - xy[p + 1]) - (x - xy[p]) * (xy[q + 1] - xy[p + 1]);
  const first = side(a, b);
  return first * side(b, c) > 0 && first * side(c, a) > 0;
}

function toSegment(x, y, x0, y0, x1, y1) {
  const t = Math.max(
    0,
    Math.min(1, ((x - x0) * (x1 - x0) + (y - y0) * (y1 - y0)) / ((x1 - x0) ** 2 + (y1 - y0) ** 2 || 1)),
  );
  return Math.sqrt((x - x0 - t * (x1 - x0)) ** 2 + (y - y0 - t * (y1 - y0)) ** 2);
}
