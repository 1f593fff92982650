// A complex at one step, and the chains lit on it, as rows for the layers of a figure.

import { PIN_DASHES } from "../core/palette.js";
import { LAYERS } from "../generated/constants.js";

export const MOST_LIT_FACES = 600; // a larger surface goes into the raster, when there is one
const MOST_ARROWS = 120;

export class Shapes {
  /** `pixel` is the size of a screen pixel in the plane, and `visible` the cells to draw singly, if any.
   *  @param {Scenery} scenery
   *  @param {Look} look */
  constructor(scenery, look, pixel, visible) {
    this.scenery = scenery;
    this.look = look;
    this.pixel = pixel;
    this.visible = visible;
    this.xy = scenery.xy;
    this.rows = Object.fromEntries(LAYERS.map((layer) => [layer, []]));
    const shown = visible?.[0] ?? [];
    this.named = visible !== null && shown.length <= 45 && Boolean(scenery.cells.names);
    this.inside = this.named && shown.every((v) => [...scenery.name(v)].length <= 2);
    this.radius =
      look.boost * (this.inside ? (shown.length > 20 ? 8.5 : 11) : visible && shown.length < 160 ? 3.2 : 1.8);
    this.weight = look.boost * (visible && (visible[1]?.length ?? 0) < 100 ? 1 : 0.55);
  }

  mark(vertex, style) {
    return { x: this.xy[2 * vertex], y: this.xy[2 * vertex + 1], ...style };
  }

  segment(ends, style) {
    const [{ xy }, [a, b]] = [this, ends];
    return { x0: xy[2 * a], y0: xy[2 * a + 1], x1: xy[2 * b], y1: xy[2 * b + 1], ...style };
  }

  /** A triangle or square; or, for a solid, the outline of its shadow. */
  polygon(vertices, style) {
    let points = vertices.map((v) => [this.xy[2 * v], this.xy[2 * v + 1]]);
    if (points.length > 3) points = hull(points);
    return { xs: points.map(([x]) => x), ys: points.map(([, y]) => y), ...style };
  }

  /** The cells themselves: faint while still to come, thick and in the path's colour as they enter. */
  complex(side, step, tones) {
    const { look, rows, scenery, weight } = this;
    const crowded = (this.visible[2]?.length ?? 0) > 3 * this.visible[0].length;
    for (let dim = this.visible.length - 1; dim >= 0; dim--) {
      const entries = scenery.layers[dim].entries[side];
      for (const index of [...this.visible[dim]].sort(
        (a, b) => Number(entries[b] > step) - Number(entries[a] > step),
      )) {
        const [future, fresh] = [entries[index] > step, entries[index] === step && step > 0];
        const color = future ? look.faint : fresh ? look.paths[side] : look.ink;
        const vertices = scenery.verticesOf(dim, index);
        if (dim === 0) this.vertex(index, color, future, fresh);
        else if (dim === 1) {
          const [width, dash] = [
            weight * (future ? 1.2 : fresh ? 3.6 : 1.9),
            future && weight > 0.9 ? "dashed" : "solid",
          ];
          rows.edges.push(this.segment(vertices, { color, width, dash, alpha: future && weight < 0.9 ? 0.5 : 1 }));
        } else if (!future || (dim === 2 && !crowded)) {
          const alpha = (future ? 0.07 : dim === 3 ? 0.3 : 0.36) * (crowded ? 0.25 : 1);
          rows.faces.push(this.polygon(vertices, { color: dim === 3 ? look.solid : fresh ? color : look.face, alpha }));
        }
        const tone = dim < 2 && !future && tones?.[vertices[0]];
        if (tone) this.halo(vertices, tone === 1 ? look.halo : look.secondHalo);
      }
    }
  }

  vertex(index, color, future, fresh) {
    const { look, rows, inside } = this;
    const hollow = inside && !fresh;
    const size = 2 * this.radius * (fresh && !inside ? 1.35 : 1);
    rows.marks.push(
      this.mark(index, {
        size,
        color: hollow ? look.paper : color,
        rim: inside ? color : null,
        width: 1.8 * look.boost,
      }),
    );
    if (!this.named) return;
    const name = [...this.scenery.name(index).replace(/\s+/g, " ")];
    const text = name.length > 14 ? `${name.slice(0, 13).join("")}…` : name.join("");
    const font = `${Math.round(inside ? this.radius * (name.length > 1 ? 1.1 : 1.3) : 12 * look.boost)}px`;
    const ink = future ? look.muted : inside && fresh ? look.paper : look.ink;
    rows.texts.push(
      this.mark(index, { text, font, color: ink, alpha: future ? 0.6 : 1, dy: inside ? 0 : 13 * look.boost }),
    );
  }

  halo(vertices, color) {
    const width = 7 + 6 * this.weight;
    if (vertices.length === 1)
      this.rows["halo-marks"].push(this.mark(vertices[0], { color, size: 2 * this.radius + width }));
    else this.rows["halo-edges"].push(this.segment(vertices, { color, width }));
  }

  /** Light a chain. `glow` puts a halo under it, and `oriented` shows its directions and coefficients. */
  chain(
    chain,
    role,
    { color, alpha = 1, dash = "solid", width = 4.5, glow = false, oriented = false, rastered = false },
  ) {
    const { rows, look, scenery } = this;
    const count = chain.coefficients.length;
    const stroke = width * look.boost * (this.weight < 0.9 * look.boost ? 0.65 : 1);
    for (let k = 0; k < count && !(rastered && chain.dim > 1); k++) {
      const vertices = [...chain.rows.subarray(k * chain.width, (k + 1) * chain.width)];
      const about = { role, cell: vertices.map((v) => scenery.name(v)).join(" "), color };
      if (chain.dim === 0) {
        const size = Math.max(15, 2 * this.radius + 7);
        rows["lit-marks"].push(
          this.mark(vertices[0], {
            ...about,
            size,
            alpha: 0,
            rim: alpha < 0.6 ? look.muted : color,
            width: stroke * alpha * 0.8,
          }),
        );
      } else if (chain.dim === 1) {
        rows["lit-edges"].push(this.segment(vertices, { ...about, alpha, dash, width: stroke }));
        if (glow) this.halo(vertices, look.halo);
      } else {
        rows["lit-faces"].push(this.polygon(vertices, { ...about, alpha: alpha * (role === "cycle" ? 0.25 : 0.33) }));
        if (role === "cycle" && chain.dim === 2)
          this.rim(vertices, { role: "rim", color, alpha, dash, width: stroke * (count > 30 ? 0.3 : 0.6) });
      }
      if (oriented && count <= (chain.dim === 1 ? MOST_ARROWS : 30))
        this.orientation(vertices, chain.coefficients[k], color);
    }
  }

  rim(vertices, style) {
    vertices.forEach((v, k) => this.rows["lit-edges"].push(this.segment([vertices.at(k - 1), v], style)));
  }

  orientation(vertices, coefficient, color) {
    const { xy, look, rows } = this;
    const [x, y] = [0, 1].map((axis) => vertices.reduce((sum, v) => sum + xy[2 * v + axis], 0) / vertices.length);
    const along = (k) => [0, 1].map((axis) => xy[2 * vertices[k] + axis] - xy[2 * vertices[0] + axis]);
    let text = Math.abs(coefficient) > 1 ? String(Math.abs(coefficient)) : "";
    let dy = 15;
    if (vertices.length === 1) [text, dy] = [(coefficient < 0 ? "−" : "+") + text, this.radius + 14];
    else if (vertices.length === 2) {
      const [dx, up] = along(1);
      const size = Math.min(17 * look.boost, Math.max(9, Math.hypot(dx, up) / this.pixel / 2));
      const angle = Math.atan2(up * coefficient, dx * coefficient) - Math.PI / 2;
      rows["lit-marks"].push({ x, y, role: "arrow", marker: "triangle", angle, size, color, rim: look.paper });
    } else if (vertices.length === 3) {
      const [[ax, ay], [bx, by]] = [along(1), along(2)];
      [text, dy] = [text + ((ax * by - ay * bx) * coefficient > 0 ? "↺" : "↻"), 0];
    }
    if (text) rows.texts.push({ x, y, text, dy, color, font: `${15 * look.boost}px` });
  }

  /** The selected interval on one path: faint before its birth, bright while alive, filled after its death.
   *  @param {Partial<Py.Selected>} selected */
  interval(selected, side, step, { end, odd, rastered }) {
    const { look } = this;
    const { span, cycle, filling } = selected.paths[side];
    if (!cycle) return;
    const phase = phaseOf(span, step);
    const big = (chain) => rastered && chain.coefficients.length > MOST_LIT_FACES;
    if (phase === "dead" && filling)
      this.chain(filling, "filling", { color: look.cycle, alpha: filling.dim > 1 ? 1 : 0.55, rastered: big(filling) });
    if (step === end && selected.joining) {
      this.chain(selected.joining, "joining", { color: look.join, rastered: big(selected.joining) });
      this.chain(selected.paths[1 - side].cycle, "other", {
        color: look.join,
        dash: "dotted",
        width: 3,
        rastered: big(cycle),
      });
    }
    const styles = {
      unborn: { alpha: 0.45, dash: "dashed", width: 3 },
      alive: { glow: true, oriented: odd },
      dead: { alpha: 0.8, width: 2.5 },
    };
    this.chain(cycle, "cycle", { color: look.cycle, ...styles[phase], rastered: big(cycle) });
  }

  /** @param {Py.Selected[]} pins */
  pinned(pins, side, step) {
    pins.forEach(({ paths }, k) => {
      const own = paths[side];
      const alpha = own.cycle && phaseOf(own.span, step) === "alive" ? 1 : 0.3;
      if (own.cycle)
        this.chain(own.cycle, "pinned", { color: this.look.pins[k], dash: PIN_DASHES[k], alpha, width: 5.5 });
    });
  }

  /** Cells that the user has picked, by their vertices. */
  picked(vertices) {
    const { look, rows } = this;
    const style = { role: "picked", color: look.secondHalo };
    if (vertices.length < 3) return this.halo(vertices, look.secondHalo);
    rows["lit-faces"].push(this.polygon(vertices, { ...style, alpha: 0.55 }));
  }
}

export function phaseOf(span, step) {
  return !span ? "absent" : step < span[0] ? "unborn" : step <= span[1] ? "alive" : "dead";
}

function hull(points) {
  const sorted = [...points].sort((p, q) => p[0] - q[0] || p[1] - q[1]);
  const half = (ordered) => {
    const kept = [];
    for (const p of ordered) {
      while (kept.length > 1) {
        const [a, b] = kept.slice(-2);
        if ((b[0] - a[0]) * (p[1] - a[1]) > (b[1] - a[1]) * (p[0] - a[0])) break;
        kept.pop();
      }
      kept.push(p);
    }
    return kept.slice(0, -1);
  };
  return [...half(sorted), ...half(sorted.reverse())];
}
