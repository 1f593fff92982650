// One Bokeh figure on the page, and filling its layers.

import { h } from "../core/dom.js";
import { gestures } from "./gestures.js";
import { columnsOf } from "./painters.js";
import { layerName, tune, update } from "./tuning.js";

const FADE = 350; // milliseconds

function same(a, b) {
  return a === b || (Array.isArray(a) && a.length === b?.length && a.every((own, at) => same(own, b[at])));
}

export class Figure {
  /** @param {Store} store */
  constructor(store, { model, element }) {
    this.store = store;
    this.model = model;
    this.view = null;
    this.layers = Object.fromEntries(model.renderers.map((renderer) => [layerName(renderer), renderer]));
    this.overlay = h("div", { class: "figure-overlay" });
    // Bokeh's own canvas would take the focus and the pointer.
    this.plot = h("div", { class: "figure-plot", role: "img" }, h("div", { inert: true }, element));
    this.element = h("div", { class: "figure" }, this.plot, this.overlay);
    this.measured = null;
    store.onResize(this.element, () => (this.measured = null));
  }

  /** Fill a layer from an array of rows. Most layers outlast an edit, and comparing is quicker than painting. */
  fill(layer, rows) {
    const { data_source: source } = this.layers[layer];
    if (!rows.length && !source.get_length()) return;
    const data = columnsOf(layer, rows);
    if (!Object.keys(data).every((name) => same(data[name], source.data[name])))
      this.update(this.layers[layer], { data });
  }

  /** Change the Bokeh model of a layer or an axis. */
  update(renderer, changes) {
    this.findView();
    update(this.view, renderer, changes);
  }

  /** Show RGBA pixels, top row first, over the given part of the plane; or none. */
  paint(pixels, width, height, { x0, x1, y0, y1 }) {
    const source = this.layers.raster.data_source;
    if (pixels === (this.pixels ?? null)) return;
    this.pixels = pixels;
    const Pixels = source.data.image[0].constructor;
    const image = pixels ? new Pixels(pixels.buffer, [height, width]) : new Pixels(new Uint32Array(1).buffer, [1, 1]);
    this.update(this.layers.raster, { data: { image: [image], x: [x0], y: [y0], dw: [x1 - x0], dh: [y1 - y0] } });
  }

  show({ x0, x1, y0, y1 }) {
    this.findView();
    this.model.x_range.setv({ start: x0, end: x1 });
    this.model.y_range.setv({ start: y0, end: y1 });
  }

  findView() {
    if (this.view) return;
    this.view = Bokeh.index.find_one(this.model);
    if (this.view) tune(this.view);
  }

  /** The plotting area, in pixels from the element's corner. */
  get frame() {
    if (this.model.left.length) this.findView();
    const box = this.view?.frame.bbox;
    return box?.width > 0 ? box : { left: 0, top: 0, ...this.size };
  }

  /** It is kept until the next resize, because asking the element lays the page out. */
  get size() {
    if (!this.measured?.height) this.measured = { width: this.element.clientWidth, height: this.element.clientHeight };
    return this.measured;
  }

  /** Where an event is: x and y in the data, px and py in pixels, and the size of a pixel along each axis. */
  locate(event) {
    const { x_range: xs, y_range: ys } = this.model;
    const [box, frame] = [this.element.getBoundingClientRect(), this.frame];
    const [px, py] = [event.clientX - box.left, event.clientY - box.top];
    const [dx, dy] = [(xs.end - xs.start) / frame.width, (ys.end - ys.start) / frame.height];
    return { x: xs.start + (px - frame.left) * dx, y: ys.end - (py - frame.top) * dy, px, py, dx, dy, event };
  }

  interact(handlers) {
    gestures(this.store, this.element, (event) => this.locate(event), handlers);
  }

  /** Call `listener` once Bokeh has painted with what it was last given. */
  whenLaidOut(listener) {
    this.findView();
    if (!this.view) return;
    if (!this.laidOut) this.view.repainted.connect(() => this.laidOut());
    this.laidOut = listener;
    this.view.schedule_paint();
  }

  /** For those who cannot see it. */
  name(text) {
    this.plot.setAttribute("aria-label", text);
  }

  /** Whether a finger on the figure belongs to it, and does not scroll the page. */
  holdFingers(held) {
    this.element.classList.toggle("holding", held);
  }

  /** Let what is drawn next show gradually through what is there now. */
  fade() {
    if (matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    this.findView();
    const { canvas } = this.view.canvas_view.primary;
    const before = h("canvas", { class: "fading", width: canvas.width, height: canvas.height });
    before.getContext("2d").drawImage(canvas, 0, 0);
    this.element.querySelector(".fading")?.remove();
    this.overlay.before(before);
    before.animate({ opacity: [1, 0] }, { duration: FADE, easing: "ease-out" }).onfinish = () => before.remove();
  }
}
