// Large complexes as pixels. Each pixel remembers the first step at which a cell covers it, so that a
// slider tick costs one pass over the pixels, however many cells there are.

import { largest } from "../core/dom.js";
import { area } from "./scenery.js";

const NEVER = 2 ** 31 - 1;
const FINE = 2; // edges and vertices are sampled this many times finer, and averaged
const MOST_FACE_PIXELS = 6e6; // beyond this, triangles that seem hidden by earlier ones are passed over

export class Raster {
  /** @param {Scenery} scenery */
  constructor(scenery, side, view, width, height) {
    this.scenery = scenery;
    this.side = side;
    this.view = view;
    this.width = width;
    this.height = height;
    this.thinned = scenery.layers.some(({ stride }) => stride > 1);
    const scale = width / (view.x1 - view.x0);
    this.xy = new Float64Array(scenery.xy.length);
    for (let at = 0; at < this.xy.length; at += 2) {
      this.xy[at] = (scenery.xy[at] - view.x0) * scale;
      this.xy[at + 1] = (view.y1 - scenery.xy[at + 1]) * scale;
    }
    this.mask = null;
    if (scenery.cells.picture) return;
    this.faces = new Int32Array(width * height).fill(NEVER);
    this.lines = new Int32Array(width * height * FINE * FINE).fill(NEVER);
    this.owners = new Int32Array(this.lines.length); // a vertex of the cell that covers each fine pixel first
    this.drawFaces();
    this.drawLines();
  }

  drawFaces() {
    const { rows, count = 0, entries } = this.scenery.layers[2] ?? {};
    const { xy, faces, width, height } = this;
    let total = 0;
    for (let t = 0; t < count; t++)
      total += Math.abs(area(xy, 2 * rows[3 * t], 2 * rows[3 * t + 1], 2 * rows[3 * t + 2]));
    const sparing = total > MOST_FACE_PIXELS && count > 3000;
    const steps = entries?.[this.side];
    // Whether the point with these shares of the corners p, q and r is covered by the given step.
    const covered = (p, q, r, share, step) => {
      const x = Math.floor(share * xy[p] + ((1 - share) * (xy[q] + xy[r])) / 2);
      const y = Math.floor(share * xy[p + 1] + ((1 - share) * (xy[q + 1] + xy[r + 1])) / 2);
      return x >= 0 && x < width && y >= 0 && y < height && faces[y * width + x] <= step;
    };
    const order = sparing ? byStep(steps) : null;
    for (let k = 0; k < count; k++) {
      const t = order ? order[k] : k;
      const a = 2 * rows[3 * t];
      const b = 2 * rows[3 * t + 1];
      const c = 2 * rows[3 * t + 2];
      const step = steps[t];
      const hidden =
        sparing &&
        covered(a, b, c, 1 / 3, step) &&
        covered(a, b, c, 0.1, step) &&
        covered(b, c, a, 0.1, step) &&
        covered(c, a, b, 0.1, step);
      if (!hidden) this.triangle(faces, a, b, c, step);
    }
  }

  /** Lower `buffer` to `value` at the pixels whose centres lie in a triangle. */
  triangle(buffer, a, b, c, value) {
    const { xy, width, height } = this;
    if (xy[a + 1] > xy[b + 1]) [a, b] = [b, a];
    if (xy[b + 1] > xy[c + 1]) [b, c] = [c, b];
    if (xy[a + 1] > xy[b + 1]) [a, b] = [b, a];
    const last = Math.min(height, Math.ceil(xy[c + 1] - 0.5));
    for (let row = Math.max(0, Math.ceil(xy[a + 1] - 0.5)); row < last; row++) {
      const y = row + 0.5;
      const p = y < xy[b + 1] ? a : b;
      const q = y < xy[b + 1] ? b : c;
      const long = xy[a] + ((xy[c] - xy[a]) * (y - xy[a + 1])) / (xy[c + 1] - xy[a + 1]);
      const other = xy[p] + ((xy[q] - xy[p]) * (y - xy[p + 1])) / (xy[q + 1] - xy[p + 1]);
      const end = row * width + Math.min(width, Math.ceil(Math.max(long, other) - 0.5));
      for (let at = row * width + Math.max(0, Math.ceil(Math.min(long, other) - 0.5)); at < end; at++) {
        if (value < buffer[at]) buffer[at] = value;
      }
    }
  }

  drawLines() {
    const { xy, lines, owners, side } = this;
    const [width, height] = [this.width * FINE, this.height * FINE];
    const [vertices, edges] = this.scenery.layers;
    for (let e = 0; e < (edges?.count ?? 0); e++) {
      const a = 2 * edges.rows[2 * e];
      const b = 2 * edges.rows[2 * e + 1];
      const dx = FINE * (xy[b] - xy[a]);
      const dy = FINE * (xy[b + 1] - xy[a + 1]);
      line(lines, owners, width, height, FINE * xy[a], FINE * xy[a + 1], dx, dy, edges.entries[side][e], a / 2);
    }
    const radius = Math.min(3.5, Math.sqrt((width * height) / vertices.count) / 16);
    for (let v = 0; v < vertices.count; v++) {
      for (let j = -Math.floor(radius); j <= radius; j++) {
        const reach = Math.floor(Math.sqrt(radius * radius - j * j));
        line(
          lines,
          owners,
          width,
          height,
          FINE * xy[2 * v] - reach,
          FINE * xy[2 * v + 1] + j,
          2 * reach,
          0,
          vertices.entries[side][v],
          v,
        );
      }
    }
  }

  /** Remember the pixels under a chain of faces or solids, to tint them.
   *  @param {Py.Chain} chain */
  cover(chain) {
    if (chain === this.covered) return;
    this.covered = chain;
    this.mask = chain && new Int32Array(this.width * this.height).fill(1);
    for (let at = 0; chain && at < chain.rows.length; at += chain.width) {
      const corner = (k) => 2 * chain.rows[at + (k % chain.width)];
      for (let k = 0; k < (chain.width > 3 ? chain.width : 1); k++)
        this.triangle(this.mask, corner(k), corner(k + 1), corner(k + 2), 0);
    }
  }

  /** The pixels at one step. `tones` marks the vertices of the components to pick out.
   *  @param {Look} look */
  paint(step, look, tones, tint) {
    const pixels = this.scenery.cells.picture
      ? this.paintPicture(step, look, tones)
      : this.paintCells(step, look, tones);
    const [mask, color] = [this.mask, packed(tint ?? look.cycle)];
    for (let at = 0; mask && at < pixels.length; at++) if (!mask[at]) pixels[at] = half(pixels[at], color);
    return pixels;
  }

  /** @param {Look} look */
  paintCells(step, look, tones) {
    const { width, height, faces, lines } = this;
    const mixed = (color, share) => packed(color, look.paper, share);
    const [paper, accent, fresh] = [packed(look.paper), look.paths[this.side], step || -1];
    const [futureFace, oldFace, freshFace] = [mixed(look.face, 0.08), mixed(look.face, 0.42), mixed(accent, 0.45)];
    const [futureLine, freshLine] = [mixed(look.faint, 0.4), packed(accent)];
    const oldLine = mixed(look.ink, this.scenery.layers[0].count > 1000 ? 0.5 : 0.8);
    const glows = [0, packed(look.halo), packed(look.secondHalo)];
    const glow = tones && this.glow(step, tones);
    const pixels = new Uint32Array(width * height);
    for (let y = 0, at = 0; y < height; y++) {
      for (let x = 0; x < width; x++, at++) {
        const face = faces[at];
        let ground = face === NEVER ? paper : face > step ? futureFace : face === fresh ? freshFace : oldFace;
        if (glow?.[at]) ground = glows[glow[at]];
        const corner = 4 * y * width + 2 * x;
        if ((lines[corner] & lines[corner + 1] & lines[corner + 2 * width] & lines[corner + 2 * width + 1]) === NEVER) {
          pixels[at] = ground;
          continue;
        }
        let sum = 0;
        for (let k = 0; k < 4; k++) {
          const fine = corner + (k >> 1) * 2 * width + (k & 1);
          const first = lines[fine];
          let color = ground;
          if (first <= step) color = first === fresh ? freshLine : oldLine;
          else if (first !== NEVER && face > step) color = futureLine;
          sum += (color >>> 2) & 0x3f3f3f;
        }
        pixels[at] = sum + 0xff030303;
      }
    }
    return pixels;
  }

  /** For each pixel, the tone of any picked-out component that passes within two pixels. */
  glow(step, tones) {
    const { width, height, lines, owners } = this;
    const glow = new Uint8Array(width * height);
    for (let fine = 0; fine < lines.length; fine++) {
      const tone = lines[fine] <= step && tones[owners[fine]];
      if (!tone) continue;
      const x = (fine % (FINE * width)) >> 1;
      const y = Math.floor(fine / (FINE * FINE * width));
      for (let row = Math.max(0, y - 2); row <= y + 2 && row < height; row++) {
        for (let column = Math.max(0, x - 2); column <= x + 2 && column < width; column++)
          glow[row * width + column] = tone;
      }
    }
    return glow;
  }

  /** An image in full colour where its pixels are present, and washed out where they are not.
   *  @param {Look} look */
  paintPicture(step, look, tones) {
    const { width, height, view, scenery } = this;
    const { rgb, width: columns, height: rows } = scenery.cells.picture;
    const [vertices, born] = [scenery.pixelVertices, scenery.layers[0].entries[this.side]];
    const [paper, accent, pixel] = [packed(look.paper), packed(look.paths[this.side]), (view.x1 - view.x0) / width];
    const toned = [0, packed("#ffd83d"), packed("#56b4e9")];
    const pixels = new Uint32Array(width * height).fill(paper);
    for (let y = 0; y < height; y++) {
      const row = Math.round((y + 0.5) * pixel - view.y1);
      for (let x = 0; x < width && row >= 0 && row < rows; x++) {
        const column = Math.round(view.x0 + (x + 0.5) * pixel);
        if (column < 0 || column >= columns) continue;
        const at = row * columns + column;
        const v = vertices[at];
        let color = rgb[3 * at] | (rgb[3 * at + 1] << 8) | (rgb[3 * at + 2] << 16) | 0xff000000;
        if (v < 0 || born[v] > step) color = half(half(half(color, paper), paper), paper);
        else if (tones?.[v]) color = half(color, toned[tones[v]]);
        else if (born[v] === step && step) color = half(color, accent);
        pixels[y * width + x] = color;
      }
    }
    return pixels;
  }
}

/** A counting sort: the indices in the order of their steps. */
function byStep(steps) {
  const starts = new Int32Array(largest(steps) + 2);
  const order = new Int32Array(steps.length);
  for (let k = 0; k < steps.length; k++) starts[steps[k] + 1]++;
  for (let step = 1; step < starts.length; step++) starts[step] += starts[step - 1];
  for (let k = 0; k < steps.length; k++) order[starts[steps[k]]++] = k;
  return order;
}

/** Give a line's pixels to its cell wherever that enters earlier than what is there. */
function line(steps, owners, width, height, x, y, dx, dy, step, owner) {
  // Only the part inside the picture, which may be a tiny part when zoomed in.
  const from = Math.max(0, dx ? Math.min(-x / dx, (width - x) / dx) : 0, dy ? Math.min(-y / dy, (height - y) / dy) : 0);
  const to = Math.min(1, dx ? Math.max(-x / dx, (width - x) / dx) : 1, dy ? Math.max(-y / dy, (height - y) / dy) : 1);
  const stride = 1 / Math.max(1, Math.abs(dx), Math.abs(dy));
  for (let t = from; t <= to; t += stride) {
    const column = Math.floor(x + t * dx);
    const row = Math.floor(y + t * dy);
    if (column < 0 || column >= width || row < 0 || row >= height || step >= steps[row * width + column]) continue;
    steps[row * width + column] = step;
    owners[row * width + column] = owner;
  }
}

/** A colour as the four bytes of a pixel; or a share of it over another. */
function packed(color, under = color, share = 1) {
  const part = (text, k) => parseInt(text.slice(1 + 2 * k, 3 + 2 * k), 16);
  return [0, 1, 2].reduce(
    (sum, k) => sum | (Math.round(share * part(color, k) + (1 - share) * part(under, k)) << (8 * k)),
    0xff000000,
  );
}

function half(a, b) {
  return ((a >>> 1) & 0x7f7f7f) + ((b >>> 1) & 0x7f7f7f) + 0xff010101;
}
