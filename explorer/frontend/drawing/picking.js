// What lies under the pointer.

import { area } from "./scenery.js";

/** The cell at a point, as {dim, index}: a vertex before an edge before a face, present ones first.
 *  In space, only what can be seen counts, and of the faces the nearest.
 *  @param {import("./picture.js").Picture} picture */
export function cellAt({ scenery, side, solid }, { x, y, dx }, step, { top = 3, reach = 13 } = {}) {
  if (scenery.cells.picture) return pixelAt(scenery, x, y);
  const { xy, z } = scenery;
  const near = [reach * dx, Math.max(6, reach / 2) * dx, 0];
  for (const [dim, { rows, width, count, entries }] of scenery.layers.slice(0, Math.min(top, 2) + 1).entries()) {
    let [best, bestScore] = [-1, Infinity];
    for (let index = 0; index < count; index++) {
      const a = rows[width * index];
      const b = rows[width * index + Math.min(1, dim)];
      const future = entries[side][index] > step;
      let score = Infinity;
      if (dim < 2) {
        const t = dim && along(xy, 2 * a, 2 * b, x, y);
        const px = xy[2 * a] + t * (xy[2 * b] - xy[2 * a]);
        const py = xy[2 * a + 1] + t * (xy[2 * b + 1] - xy[2 * a + 1]);
        const distance = Math.sqrt((px - x) ** 2 + (py - y) ** 2);
        if (distance <= near[dim] && (!solid || solid.sees([px, py, z[a] + t * (z[b] - z[a])])))
          score = future && dim ? 4 * distance + near[dim] : distance;
      } else {
        const c = rows[3 * index + 2];
        if (!inTriangle(xy, 2 * a, 2 * b, 2 * c, x, y)) continue;
        if (!solid) score = Math.abs(area(xy, 2 * a, 2 * b, 2 * c)) * (future ? 4 : 1);
        else if (!future) score = -depthAt(xy, z, a, b, c, x, y);
      }
      if (score < bestScore) [best, bestScore] = [index, score];
    }
    if (best >= 0) return { dim, index: best };
  }
  return null;
}

/** The pixel of an image, or the voxel of a volume's slice.
 *  @param {Scenery} scenery */
function pixelAt(scenery, x, y) {
  const { width, height } = scenery.cells.picture;
  const [column, row] = (scenery.inSpace ? onSlice(scenery, x, y) : [x, -y]).map(Math.round);
  if (!(column >= 0 && column < width && row >= 0 && row < height)) return null;
  return { dim: 0, index: ((scenery.inSpace ? scenery.slice : 0) * height + row) * width + column };
}

/** Where the line of sight through a point meets a volume's slice: its column, its row, and how near it is. */
export function onSlice(/** @type {Scenery} */ { axes: m, centre, slice }, x, y) {
  const z = (slice - centre[2] - m[5] * y) / m[8];
  return [centre[0] + m[0] * x + m[3] * y + m[6] * z, -(centre[1] + m[1] * x + m[4] * y + m[7] * z), z];
}

/** The places of the smallest triangle of three edges around a point, whether or not it is filled. */
export function outlineAround(/** @type {Scenery} */ { layers, xy }, { x, y }) {
  const [edges, later] = [layers[1], new Map()];
  for (let e = 0; e < (edges?.count ?? 0); e++) {
    const a = edges.rows[2 * e];
    later.set(a, (later.get(a) ?? new Set()).add(edges.rows[2 * e + 1]));
  }
  let [best, least] = [null, Infinity];
  for (const [a, others] of later) {
    for (const b of others) {
      for (const c of later.get(b) ?? []) {
        const size = Math.abs(area(xy, 2 * a, 2 * b, 2 * c));
        if (others.has(c) && size < least && inTriangle(xy, 2 * a, 2 * b, 2 * c, x, y))
          [best, least] = [[a, b, c], size];
      }
    }
  }
  return best;
}

function turning(xy, p, q, x, y) {
  return (xy[q] - xy[p]) * (y - xy[p + 1]) - (x - xy[p]) * (xy[q + 1] - xy[p + 1]);
}

function inTriangle(xy, a, b, c, x, y) {
  const first = turning(xy, a, b, x, y);
  return first * turning(xy, b, c, x, y) > 0 && first * turning(xy, c, a, x, y) > 0;
}

function depthAt(xy, z, a, b, c, x, y) {
  const share = (p, q) => turning(xy, 2 * p, 2 * q, x, y) / (2 * area(xy, 2 * a, 2 * b, 2 * c));
  return share(b, c) * z[a] + share(c, a) * z[b] + share(a, b) * z[c];
}

/** How far along a segment its nearest point lies. */
function along(xy, a, b, x, y) {
  const dx = xy[b] - xy[a];
  const dy = xy[b + 1] - xy[a + 1];
  return Math.max(0, Math.min(1, ((x - xy[a]) * dx + (y - xy[a + 1]) * dy) / (dx * dx + dy * dy || 1)));
}
