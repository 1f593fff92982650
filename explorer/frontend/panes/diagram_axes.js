// The diagram's axes. Both run along the upper path to 1̂, and then back along the lower path.

import { short, symbol } from "../core/notation.js";
import { AXIS_TITLES } from "../generated/constants.js";
import { axisBoost, emsOf, isCut, lineHeight, stretchRoom } from "./diagram_stretches.js";

const AXIS_GAPS = 16; // the pixels that Bokeh puts round an axis's labels and title, and one to spare
// In a cut, the values along an axis belong to different parameters. They get ticks only where a stretch has this many
// pixels, across and up, so that it reads as an axis of its own.
const LONG_STRETCH = [170, 115];

/** With as few digits as tell each value from the next, and at least three. */
function plain(values) {
  const changes = (items) => items.filter((item, k) => item !== items[k - 1]).length;
  let digits = 3;
  while (digits < 12 && changes(values.map((value) => short(value, digits))) < changes(values)) digits++;
  return values.map((value) => short(value, digits));
}

/** Each coordinate's value, or the name of its step if it has none.
 *  @param {Py.Poset} poset */
function tickLabels(poset, coordinates) {
  const [upper, lower] = poset.paths;
  const hasValue = (coordinate) => !Number.isNaN(poset.scale[coordinate]);
  const values = plain(coordinates.filter(hasValue).map((coordinate) => poset.scale[coordinate]));
  const name = (coordinate) =>
    coordinate <= upper.end ? symbol(poset, 0, coordinate) : symbol(poset, 1, upper.end + lower.end - coordinate);
  return coordinates.map((coordinate) => (hasValue(coordinate) ? values.shift() : name(coordinate)));
}

/** One axis as it is in view. `vertical` is 0 or 1. */
class Axis {
  /** @param {Py.Poset} poset */
  constructor(poset, vertical, figure, place, view) {
    this.poset = poset;
    this.vertical = vertical;
    this.place = place;
    this.low = vertical ? view.y0 : view.x0;
    this.high = vertical ? view.y1 : view.x1;
    this.pixel = (this.high - this.low) / (vertical ? figure.frame.height : figure.frame.width);
    this.total = poset.paths[0].end + poset.paths[1].end;
  }

  inView(coordinate) {
    return this.place(coordinate) >= this.low && this.place(coordinate) <= this.high;
  }

  pixelsBetween(first, second) {
    return Math.abs(this.place(first) - this.place(second)) / this.pixel;
  }

  /** Whether a coordinate of a cut lies well inside a long stretch. */
  suitsTick(coordinate, gap) {
    if (!isCut(this.poset)) return true;
    const stretch = this.poset.stretches.find(({ first, last }) => first <= coordinate && coordinate <= last);
    if (!stretch) return true;
    const [before, after] = [stretch.first - 1, stretch.last + 1].map((end) => this.pixelsBetween(coordinate, end));
    return before + after >= LONG_STRETCH[this.vertical] && Math.min(before, after) >= 0.7 * gap;
  }

  /** The coordinates of 0̂ and 1̂, and of as many other steps as fit `gap` pixels apart. */
  ticks(gap) {
    const ends = [this.poset.paths[0].end, this.vertical ? 0 : this.total].filter((end) => this.inView(end));
    const inner = [];
    for (let coordinate = 1; coordinate < this.total; coordinate++) {
      if (!this.inView(coordinate) || (inner.length && this.pixelsBetween(coordinate, inner.at(-1)) < gap)) continue;
      const crowdsAnEnd = ends.some((end) => this.pixelsBetween(coordinate, end) < 0.8 * gap);
      if (!crowdsAnEnd && this.suitsTick(coordinate, gap)) inner.push(coordinate);
    }
    return [...ends, ...inner];
  }

  /** The ticks that leave room for their labels. */
  fittingTicks(boost) {
    if (this.vertical) return this.ticks(19 * boost);
    const sample = tickLabels(this.poset, this.ticks(36 * boost));
    const letters = Math.max(1, ...sample.map((text) => text.replace("\u0302", "").length));
    return this.ticks((11 + 6.5 * letters) * boost);
  }

  /** The places at which a path turns from one parameter to the other. */
  turns() {
    const { stretches } = this.poset;
    const goesOn = ({ side, last }) => stretches.some((next) => next.side === side && next.first === last + 1);
    return stretches.filter(goesOn).map(({ last }) => (this.place(last) + this.place(last + 1)) / 2);
  }

  gridLine(at, view, style) {
    if (this.vertical) return { x0: view.x0, x1: view.x1, y0: at, y1: at, ...style };
    return { x0: at, x1: at, y0: view.y0, y1: view.y1, ...style };
  }
}

/** The sizes of one axis's texts, and `depth(ems)`: the pixels that it takes if its tick labels are that deep. */
function lettering(figure, /** @type {State} */ state, vertical) {
  const boost = axisBoost(state.look);
  const hasValues = state.poset.stretches.length > 0;
  const labelSize = (hasValues ? 11 : 13) * boost;
  const length = figure.size[vertical ? "height" : "width"] - stretchRoom(state, vertical ? 0 : 1);
  const titleSize = Math.min(11 * boost, length / 27);
  const standoff = Math.round(stretchRoom(state, vertical) + (hasValues ? 6 : 3));
  const depth = (ems) => Math.ceil(AXIS_GAPS + standoff + ems * labelSize + lineHeight() * titleSize);
  return { labelSize, titleSize, standoff, depth };
}

/** Put the ticks and the title on one axis, and return its grid lines. */
function setAxis(figure, /** @type {State} */ state, vertical, place, view) {
  const { poset, look } = state;
  const axis = new Axis(poset, vertical, figure, place, view);
  const { labelSize, titleSize, standoff, depth } = lettering(figure, state, vertical);
  const ticks = axis.fittingTicks(axisBoost(look));
  const labels = tickLabels(poset, ticks);
  const places = ticks.map(place);
  if (vertical) figure.setBorders({ left: depth(Math.max(0, ...labels.map(emsOf))) });

  const [model] = vertical ? figure.model.left : figure.model.below;
  figure.change(model.ticker, { ticks: places.toSorted((a, b) => a - b) });
  figure.change(model, {
    major_label_overrides: new Map(places.map((at, k) => [at, labels[k]])),
    major_label_text_font_size: `${labelSize}px`,
    major_label_text_color: look.ink,
    axis_line_color: look.faint,
    major_tick_line_color: look.faint,
    axis_label: AXIS_TITLES[vertical],
    axis_label_standoff: standoff,
    axis_label_text_font_size: `${titleSize.toFixed(1)}px`,
    axis_label_text_color: look.muted,
  });
  return [
    ...places.map((at) => axis.gridLine(at, view, { color: look.faint, alpha: 0.35 })),
    ...axis.turns().map((at) => axis.gridLine(at, view, { color: look.faint, alpha: 0.9, dash: "dashed" })),
  ];
}

/** Put as many ticks as fit on each axis, and return the grid lines. */
export function setAxes(figure, /** @type {State} */ state, place, view) {
  figure.setBorders({ top: 2, right: 6, bottom: lettering(figure, state, 0).depth(lineHeight()) });
  // The vertical axis comes first, since its labels decide how wide the other is.
  return [1, 0].flatMap((vertical) => setAxis(figure, state, vertical, place, view));
}
