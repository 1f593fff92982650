// The counts of a comparison against its level, which can be dragged.

import { count, h, largest, redraw, served, svg } from "../core/dom.js";
import { short } from "../core/notation.js";
import { VERDICT_MARKS, verdictMark } from "../core/verdicts.js";

const WIDTH = 360;
const HEIGHT = 108;
const PLOT = { left: 30, right: 348, top: 16, bottom: 84 };
const POSITIONS = 200; // of the slider
const LANE = 1.6; // equal counts are drawn this far apart, so that no line hides another

/** An invisible slider lies over the plot, and gives it the mouse, the keys and touch.
 *  @param {Store} store */
export function levelPlot(store) {
  const chart = svg("svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, "aria-hidden": "true" });
  const slider = h("input", {
    type: "range",
    min: 0,
    max: POSITIONS,
    "aria-label": "Level",
    style: `left: ${(100 * PLOT.left) / WIDTH}%; width: ${(100 * (PLOT.right - PLOT.left)) / WIDTH}%`,
    oninput: () => move(true),
    onchange: () => move(false),
  });
  const waiting = h("p", { class: "muted small" }, "Counting at each level…");
  const plot = h("div", { class: "level-plot" }, chart, served(slider));
  const element = h("div");
  /** @type {Py.Overlap} */
  let shown = null;
  let asked = null; // the level that the slider has, until Python has it too
  let gesture = 0;

  function move(rough) {
    const { levels } = shown.sweep;
    const span = levels.at(-1) - levels[0];
    asked = rounded(levels[0] + (span * slider.valueAsNumber) / POSITIONS, span / POSITIONS);
    store.send("level", { level: asked, gesture, rough });
    if (!rough) gesture++;
    draw();
  }

  function draw() {
    const level = asked ?? shown.level;
    const { levels } = shown.sweep;
    const { levelName } = store.state.shell;
    if (asked === null) slider.valueAsNumber = (POSITIONS * (level - levels[0])) / (levels.at(-1) - levels[0]);
    slider.setAttribute("aria-valuetext", `${levelName} ${short(level, 4)}`);
    redraw(chart, chartOf(shown, level, store.state));
  }

  /** @param {State} state
   *  @param {Py.Overlap} overlap */
  function update({ shell, notice }, overlap) {
    shown = overlap;
    if (overlap?.level === asked || notice?.error) asked = null;
    const hasLevels = Boolean(overlap?.choices && shell.levelName); // two masks have none
    const isReady = hasLevels && overlap.sweep?.levels.length > 1;
    redraw(element, isReady ? plot : hasLevels && !overlap.sweep && !overlap.error && waiting);
    if (isReady) draw();
  }

  return { element, update };
}

/** A value without the digits that are finer than `precision`. */
function rounded(value, precision) {
  const unit = 10 ** Math.floor(Math.log10(Math.abs(precision)));
  return Number((Math.round(value / unit) * unit).toPrecision(12));
}

/** @param {Py.Overlap} overlap
 *  @param {State} state */
function chartOf(overlap, level, state) {
  const { sweep, chance } = overlap;
  const { levels, counts } = sweep;
  const { shell, intervals } = state;
  const most = Math.max(1, largest(counts.flat()), chance ?? 0);
  const xOf = (value) => PLOT.left + ((PLOT.right - PLOT.left) * (value - levels[0])) / (levels.at(-1) - levels[0]);
  // Noise can outnumber the features a hundredfold, so the scale is logarithmic.
  const yOf = (number) => PLOT.bottom - ((PLOT.bottom - PLOT.top) * Math.log1p(number)) / Math.log1p(most);
  const label = (x, y, text, more = {}) => svg("text", { x, y, ...more }, text);

  const curve = ({ region, open }, verdict) => {
    const numbers = counts.map((row) => row[verdict]);
    const peak = largest(numbers);
    if (!peak && verdict > 0) return null;
    const lane = LANE * [0, -1, 1, -2, 2, -3, 3][verdict];
    const points = numbers.map((number, k) => [xOf(levels[k]), yOf(number) + (number ? lane : 0)]);
    // Where a count stays at zero, it has no line, or all would pile up there.
    const line = points.map((point, k) => `${k && (numbers[k] || numbers[k - 1]) ? "L" : "M"}${point}`);
    const [x, y] = points[numbers.lastIndexOf(peak)];
    return [
      svg("path", { class: `curve region-${region}${open ? " open" : ""}`, d: line.join("") }),
      peak > 0 && verdictMark(verdict, { transform: `translate(${x} ${y}) scale(0.55)` }),
    ];
  };

  const advice = counts.length < levels.length ? "still counting…" : "drag to choose";
  const here = xOf(level);
  const isOnTheLeft = here < (PLOT.left + PLOT.right) / 2;
  const ticks = [...new Set([0, Math.round(Math.sqrt(most + 1) - 1), most])];
  return [
    ticks.map((number) => [
      svg("line", { class: "rule", x1: PLOT.left, x2: PLOT.right, y1: yOf(number), y2: yOf(number) }),
      label(PLOT.left - 5, yOf(number), count(number), { class: "end" }),
    ]),
    label(PLOT.left, HEIGHT - 7, short(levels[0], 3), { class: "start" }),
    label(WIDTH / 2, HEIGHT - 7, `${intervals.verdicts.nouns} against ${shell.levelName}; ${advice}`),
    label(PLOT.right, HEIGHT - 7, short(levels.at(-1), 3), { class: "end" }),
    VERDICT_MARKS.map(curve).reverse(),
    chance !== null && [
      svg("line", { class: "chance", x1: PLOT.left, x2: PLOT.right, y1: yOf(chance), y2: yOf(chance) }),
      label(isOnTheLeft ? PLOT.right : PLOT.left, 6, `- - shared by chance: ${count(chance)}`, {
        class: isOnTheLeft ? "end" : "start",
      }),
    ],
    svg("line", { class: "level", x1: here, x2: here, y1: PLOT.top - 4, y2: PLOT.bottom + 4 }),
    svg("circle", { class: "knob", cx: here, cy: PLOT.bottom + 3, r: 5 }),
    label(Math.min(PLOT.right - 8, here), 6, short(level, 4), { class: "now" }),
  ];
}
