// The Compare tab: the two paths against each other, and the diagram against a pinned baseline.

import { regionBadge } from "../core/badge.js";
import { describe, selectRow } from "../core/catalogue.js";
import { button, count, emptyState, h, range, redraw, segmented, svg } from "../core/dom.js";
import { short, spanOf } from "../core/notation.js";
import { tip } from "../core/tooltip.js";
import { REGIONS } from "../generated/constants.js";

const PARTS = [
  ["paths", "Which path keeps it longer?"],
  ["baseline", "Distance"],
];
const MOST_MARKS = 1500;
const AXIS_WORDS = {
  L: ["upper death", "lower death"],
  R: ["upper birth", "lower birth"],
  U: ["birth", "death"],
  D: ["birth", "death"],
};

/** @type {Pane} */
export function comparePane(store, element, watch) {
  const [head, body] = [h("div", { class: "row bar" }), h("div", { class: "scroll padded" })];
  const distance = distanceView(store);
  element.append(head, body);
  watch(["comparing", "compare", "rows", "selection", "beside"], (state) => {
    const part = state.comparing ?? "paths";
    redraw(
      head,
      segmented(PARTS.slice(0, store.live ? 2 : 1), part, (comparing) => store.set({ comparing })),
    );
    const shown = part === "paths" ? lifetimes(store) : distance(state);
    if (body.firstChild !== shown) redraw(body, shown);
  });
}

/** For L and R, the share of each path's inner steps at which the interval lives.
 *  @param {Store} store */
function lifetimes(store) {
  const { state } = store;
  const { intervals, poset, dots, selectedRow } = state;
  const life = (row, side) => spanOf(intervals, row, side).reduce((first, last) => last - first);
  const share = (row, side) => life(row, side) / Math.max(1, poset.paths[side].end - 1);
  const shared = dots.filter(({ row }) => "LR".includes(REGIONS[intervals.regions[row]]));
  if (!shared.length)
    return emptyState("This compares the L and R intervals, which live on both paths. This degree has none.");
  const [left, top, size] = [48, 14, 290];
  const at = (x, y) => [left + size * x, top + size * (1 - y)];
  const chosen = ({ row, count: twins }) => selectedRow >= row && selectedRow < row + twins;
  const tally = [0, 0, 0];
  for (const dot of shared) tally[1 + Math.sign(share(dot.row, 1) - share(dot.row, 0))] += dot.count;
  const stride = Math.ceil(shared.length / MOST_MARKS);
  const radius = shared.length > 60 ? 3.5 : 7;
  const mark = (dot) => {
    const [[x, y], region] = [at(share(dot.row, 0), share(dot.row, 1)), REGIONS[intervals.regions[dot.row]]];
    const props = {
      class: `mark region-${region}`,
      onclick: () => selectRow(store, dot.row),
      onpointermove: (event) => tip(store, event, describe(state, dot.row, dot.count)),
      onpointerleave: () => tip(store),
    };
    return [
      region === "L"
        ? svg("rect", { ...props, x: x - radius, y: y - radius, width: 2 * radius, height: 2 * radius })
        : svg("circle", { ...props, cx: x, cy: y, r: radius }),
      chosen(dot) && svg("circle", { class: "ring", cx: x, cy: y, r: radius + 6 }),
      dot.count > 1 && radius > 4 && svg("text", { x: x + 13, y: y - 9 }, dot.count),
    ];
  };
  const text = (point, words, more = {}) => svg("text", { x: point[0], y: point[1], ...more }, words);
  return h(
    "div",
    null,
    svg(
      "svg",
      { class: "chart", viewBox: "0 0 360 348" },
      [
        ["upper", [1, 0]],
        ["lower", [0, 1]],
      ].map(([path, corner]) =>
        svg("polygon", { class: `half ${path}`, points: [at(0, 0), at(...corner), at(1, 1)].join(" ") }),
      ),
      text(at(0.7, 0.12), "the upper keeps it longer", { class: "upper path" }),
      text(at(0.3, 0.88), "the lower keeps it longer", { class: "lower path" }),
      [0, 0.5, 1].map((k) => [
        text([at(k, 0)[0], top + size + 18], `${100 * k}%`),
        text([left - 25, at(0, k)[1]], `${100 * k}%`),
      ]),
      text([left + size / 2, top + size + 35], "life on the upper path"),
      svg("text", { transform: `translate(7 ${top + size * 0.27}) rotate(-90)` }, "life on the lower path"),
      shared.filter((dot, k) => k % stride === 0 || chosen(dot)).map(mark),
    ),
    h(
      "p",
      null,
      `Longer on the upper path: ${count(tally[0])}. On the lower: ${count(tally[2])}. Equally long: ${count(tally[1])}.`,
    ),
    h(
      "p",
      { class: "muted small" },
      regionBadge("L"),
      " ",
      regionBadge("R"),
      " Life is the share of a path’s inner steps.",
      stride > 1 && ` One point in ${stride} is drawn.`,
    ),
  );
}

/** @param {Store} store */
function distanceView(store) {
  let gesture = 0;
  const amount = h("input", {
    type: "range",
    min: 0,
    value: 0,
    "aria-label": "Noise",
    oninput: () => noise(),
    onchange: () => gesture++,
  });
  const seed = h("input", {
    type: "number",
    min: 0,
    value: 0,
    "aria-label": "Seed of the noise",
    onchange: () => noise(),
  });
  const [figure, top, outcome] = [h("span", { class: "amount" }), h("div"), h("div")];
  const noisy = h("div", { class: "row" }, "Noise", amount, figure, "Seed", seed);
  const element = h("div", null, top, noisy, outcome);

  function noise() {
    figure.textContent = `±${amount.value}`;
    store.send("noise", { amount: Number(amount.value), seed: Number(seed.value), gesture });
  }

  return (/** @type {State} */ { shell, ...state }) => {
    /** @type {Partial<Py.Compare>} */
    const compare = state.compare ?? {};
    const pin = button(
      compare.baseline ? "Pin again" : "Pin this diagram as the baseline",
      () => store.send("baseline", { pin: true }),
      { class: compare.baseline ? null : "primary" },
    );
    redraw(
      top,
      compare.baseline
        ? h(
            "div",
            { class: "row" },
            h("span", { class: "meaning" }, "Baseline: ", h("b", null, compare.baseline)),
            h("span", { class: "spacer" }),
            button("Beside", () => store.send("beside", { show: !state.beside?.example }), {
              "aria-pressed": String(Boolean(state.beside?.example)),
              title: "Draw the baseline beside what is open, with linked steps",
            }),
            pin,
            button("Unpin", () => store.send("baseline", { pin: false })),
          )
        : [
            h(
              "p",
              null,
              "Pin the diagram, then edit the filtration, add noise or open other data, and see how far the diagram has moved.",
            ),
            pin,
          ],
    );
    noisy.hidden = !compare.mostNoise;
    if (compare.mostNoise) Object.assign(amount, { max: compare.mostNoise, step: compare.mostNoise / 50 });
    if (!amount.matches(":active")) [amount.value, figure.textContent] = [String(compare.noise), `±${compare.noise}`];
    if (!compare.baseline || compare.error)
      redraw(outcome, compare.error && h("p", { class: "verdict wrong" }, compare.error));
    else if (compare.comparison && compare.serial === shell.serial)
      redraw(outcome, matching(store, compare.comparison));
    return element;
  };
}

/** @param {Store} store
 *  @param {Py.Comparison} comparison */
function matching(store, comparison) {
  return [
    h("h3", { class: "distance" }, `Bottleneck distance ${comparison.distance}`),
    comparison.reason && h("p", { class: "verdict" }, comparison.reason),
    h(
      "div",
      { class: "quartet" },
      [..."RDUL"].map((region) => regionPlot(store, comparison, region)),
    ),
    h(
      "p",
      { class: "muted small" },
      "Hollow is the baseline and solid is now. Lines are the matching; the thick one sets the distance.",
    ),
  ];
}

/** One region of both diagrams, by the values of the intervals' two free ends. +∞ lies on the far edges.
 *  @param {Store} store
 *  @param {Py.Comparison} comparison */
function regionPlot(store, comparison, region) {
  const { regions, ends, current, worst } = comparison;
  const all = range(regions.length).filter((k) => REGIONS[regions[k]] === region);
  // U and D measure both ends on one path, so their axes share a scale and have a diagonal.
  const limits = [0, 1].map((axis) => {
    const finite = all.flatMap((k) =>
      [...ends.subarray(4 * k, 4 * k + 4)].filter(
        (value, place) => Number.isFinite(value) && (place % 2 === axis || "UD".includes(region)),
      ),
    );
    return finite.length ? [Math.min, Math.max].map((pick) => finite.reduce((a, b) => pick(a, b))) : [];
  });
  const [left, top, size] = [34, 8, 132];
  const scale = (value, /** @type {number[]} */ [low, high]) =>
    value === Infinity ? 0.96 : high > low ? 0.06 + (0.76 * (value - low)) / (high - low) : 0.45;
  const at = (/** @type {number[]} */ [x, y]) => [
    left + size * scale(x, limits[0]),
    top + size * (1 - scale(y, limits[1])),
  ];
  const stride = Math.ceil(all.length / (MOST_MARKS / 4));
  const pair = (k) => {
    const [old, now] = [0, 2].map((offset) =>
      Number.isNaN(ends[4 * k + offset]) ? null : [...ends.subarray(4 * k + offset, 4 * k + offset + 2)],
    );
    const lone = old ?? now;
    const diagonal = "UD".includes(region) && lone[1] < Infinity ? [0, 1].map(() => (lone[0] + lone[1]) / 2) : lone;
    const [[x1, y1], [x2, y2], r] = [at(old ?? diagonal), at(now ?? diagonal), all.length > 30 ? 2 : 3.5];
    const selected = now && store.state.selection.selected?.index === current[k];
    return [
      svg("line", { x1, y1, x2, y2, class: k === worst ? "match worst" : "match" }),
      old && svg("circle", { cx: x1, cy: y1, r: r + 1.5, class: "baseline" }),
      now &&
        svg("circle", {
          cx: x2,
          cy: y2,
          r,
          class: `mark region-${region}`,
          onclick: () => store.sendAbout("select", { index: current[k] }),
        }),
      selected && svg("circle", { cx: x2, cy: y2, r: r + 5, class: "ring" }),
    ];
  };
  const ticks = (axis) => [...new Set(all.length ? [...limits[axis], Infinity] : [])];
  return svg(
    "svg",
    { class: "chart small", viewBox: "0 0 172 170" },
    svg("rect", { class: `half region-${region}`, x: left, y: top, width: size, height: size }),
    svg("text", { x: left + size - 12, y: top + size - 12, class: `letter region-${region}` }, region),
    "UD".includes(region) && svg("line", { class: "match", x1: left, y1: top + size, x2: left + size, y2: top }),
    ticks(0).map((value) => svg("text", { x: at([value, value])[0], y: top + size + 8 }, short(value, 2))),
    ticks(1).map((value) => svg("text", { x: left - 11, y: at([value, value])[1] }, short(value, 2))),
    svg("text", { x: left + size / 2, y: top + size + 21 }, AXIS_WORDS[region][0]),
    svg("text", { transform: `translate(6 ${top + size / 2}) rotate(-90)` }, AXIS_WORDS[region][1]),
    all.filter((k, place) => place % stride === 0 || k === worst).map(pair),
  );
}
