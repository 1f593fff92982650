// Everything to draw for one path at one step: shapes, and pixels if the cells are too many. The complexes
// and the filmstrip both draw from this.

import { Raster } from "./raster.js";
import { MOST_LIT_FACES, phaseOf, Shapes } from "./shapes.js";

export class Picture {
  /** @param {Scenery} scenery */
  constructor(scenery, side, view, width, height, mostShapes = undefined) {
    this.scenery = scenery;
    this.side = side;
    this.view = view;
    this.width = width;
    this.height = height;
    this.visible = scenery.within(view, mostShapes);
    this.raster = this.visible ? null : new Raster(scenery, side, view, width, height);
  }

  /** @param {State} state
   *  @param {Look} look
   *  @param {Partial<Py.Selected>} selected */
  at(state, step, look, selected = state.selection.selected) {
    const { scenery, side, raster } = this;
    const shapes = new Shapes(scenery, look, (this.view.x1 - this.view.x0) / this.width, this.visible);
    if (!scenery.count) return { shapes, pixels: null };
    const own = selected?.paths[side];
    const [phase, end] = [phaseOf(own?.span, step), state.poset.paths[side].end];
    const seeds = phase === "alive" && own.cycle?.dim === 0 ? [...own.cycle.rows] : null;
    const tones = seeds && scenery.components(side, step, seeds);
    if (this.visible) shapes.complex(side, step, tones);
    shapes.pinned(state.selection.pinned, side, step);
    if (selected) shapes.interval(selected, side, step, { end, odd: state.shell.field > 2, rastered: Boolean(raster) });
    if (!raster) return { shapes, pixels: null };
    const joining = step === end ? selected?.joining : null;
    const surfaces = [phase === "dead" && own.filling, own?.cycle, joining];
    const surface =
      surfaces.find((chain) => chain && chain.dim > 1 && chain.coefficients.length > MOST_LIT_FACES) ?? null;
    raster.cover(surface);
    const tint = surface === joining ? look.join : phase === "unborn" ? look.faint : look.cycle;
    const inputs = [step, look, String(seeds), surface, surface && tint];
    if (inputs.some((input, k) => input !== this.inputs?.[k])) this.pixels = raster.paint(step, look, tones, tint);
    this.inputs = inputs;
    return { shapes, pixels: this.pixels };
  }
}
