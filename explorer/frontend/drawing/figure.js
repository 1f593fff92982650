// One Bokeh figure on the page: filling its layers, and turning the mouse into clicks, drags and zooms.

import { h } from "../core/dom.js";

const DEFAULTS = {
  faces: { xs: [], ys: [], color: "", alpha: 1 },
  edges: { x0: 0, y0: 0, x1: 0, y1: 0, color: "", alpha: 1, width: 1, dash: "solid" },
  marks: { x: 0, y: 0, size: 8, marker: "circle", angle: 0, color: "", alpha: 1, rim: null, width: 1 },
  texts: { x: 0, y: 0, text: "", dx: 0, dy: 0, color: "", alpha: 1, font: "12px" },
};
const DASHES = { solid: [], dashed: [2.5, 3], dotted: [0.1, 2.2], dashdot: [3, 2.2, 0.1, 2.2] }; // in line widths
const DRAG_PIXELS = 4;

export class Figure {
  /** @param {Store} store */
  constructor(store, { model, element }) {
    this.store = store;
    this.model = model;
    this.view = null;
    this.sources = Object.fromEntries(
      model.renderers.map(({ data_source: source }) => [source.name.split(":")[1], source]),
    );
    this.overlay = h("div", { class: "figure-overlay" });
    this.element = h("div", { class: "figure" }, h("div", { class: "figure-plot" }, element), this.overlay);
  }

  /** Fill a layer from an array of rows. Lit rows also say which `cell` they draw, and in what `role`. */
  fill(layer, rows) {
    const source = this.sources[layer];
    if (!rows.length && !source.get_length()) return;
    const defaults = { ...DEFAULTS[layer.split("-").pop()], ...(layer.includes("lit") && { role: "", cell: "" }) };
    const column = (name) => rows.map((row) => (row[name] === undefined ? defaults[name] : row[name]));
    const data = Object.fromEntries(Object.keys(defaults).map((name) => [name, column(name)]));
    if (data.dash)
      data.dash = data.dash.map((name, k) => DASHES[name].map((length) => Math.ceil(length * data.width[k])));
    source.data = data;
  }

  /** Show RGBA pixels, top row first, over the given part of the plane; or none. */
  paint(pixels, width, height, { x0, x1, y0, y1 }) {
    const source = this.sources.raster;
    if (pixels === (this.pixels ?? null)) return;
    this.pixels = pixels;
    const Pixels = source.data.image[0].constructor;
    const image = pixels ? new Pixels(pixels.buffer, [height, width]) : new Pixels(new Uint32Array(1).buffer, [1, 1]);
    source.data = { image: [image], x: [x0], y: [y0], dw: [x1 - x0], dh: [y1 - y0] };
  }

  show({ x0, x1, y0, y1 }) {
    this.model.x_range.setv({ start: x0, end: x1 });
    this.model.y_range.setv({ start: y0, end: y1 });
  }

  /** The plotting area, in pixels from the element's corner. */
  get frame() {
    if (this.model.left.length) this.view ??= Bokeh.index.find_one(this.model);
    const box = this.view?.frame.bbox;
    return box?.width > 0
      ? box
      : { left: 0, top: 0, width: this.element.clientWidth, height: this.element.clientHeight };
  }

  /** Where an event is: x and y in the data, px and py in pixels, and the size of a pixel along each axis. */
  locate(event) {
    const { x_range: xs, y_range: ys } = this.model;
    const [box, frame] = [this.element.getBoundingClientRect(), this.frame];
    const [px, py] = [event.clientX - box.left, event.clientY - box.top];
    const [dx, dy] = [(xs.end - xs.start) / frame.width, (ys.end - ys.start) / frame.height];
    return { x: xs.start + (px - frame.left) * dx, y: ys.end - (py - frame.top) * dy, px, py, dx, dy, event };
  }

  /** `grab(at)` may return {move, drop} to take a drag over; any other drag pans. */
  interact({ click, hover, grab = null, pan, zoom, doubleClick }) {
    const { element } = this;
    let press = null;
    element.addEventListener("pointerdown", (event) => {
      if (event.button !== 0 || /** @type {Element} */ (event.target).closest("button")) return;
      press = { from: this.locate(event), last: event, dragging: false };
      element.setPointerCapture(event.pointerId);
    });
    element.addEventListener("pointermove", (event) => {
      const at = this.locate(event);
      if (!press) return hover(at);
      if (!press.dragging && Math.hypot(at.px - press.from.px, at.py - press.from.py) > DRAG_PIXELS) {
        Object.assign(press, { dragging: true, handler: grab?.(press.from) });
        hover(null);
      }
      if (!press.dragging) return;
      if (press.handler) press.handler.move(at);
      else pan((press.last.clientX - event.clientX) * at.dx, (event.clientY - press.last.clientY) * at.dy);
      press.last = event;
    });
    element.addEventListener("pointerup", (event) => {
      if (press?.dragging) press.handler?.drop(this.locate(event));
      else if (press) click(this.locate(event));
      press = null;
    });
    element.addEventListener("focusin", () => this.store.root.focus({ preventScroll: true })); // not Bokeh's canvas
    element.addEventListener("pointercancel", () => (press = null));
    element.addEventListener("pointerleave", () => hover(null));
    element.addEventListener("dblclick", (event) => doubleClick(this.locate(event)));
    const onWheel = (event) => {
      // Inside a notebook the wheel belongs to the page, unless Ctrl is held.
      if (!this.store.fillsWindow && !event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      zoom(
        this.locate(event),
        Math.exp(Math.max(-0.5, Math.min(0.5, event.deltaY * (event.deltaMode ? 0.05 : 0.002)))),
      );
    };
    element.addEventListener("wheel", onWheel, { passive: false });
  }
}
