// The selected interval in words.

import { regionBadge, regionLegend } from "../core/badge.js";
import { selectRow, twinsOf } from "../core/catalogue.js";
import { button, count, h, iconButton, parts, redraw, segmented, served } from "../core/dom.js";
import { PATH_TITLES, symbol } from "../core/notation.js";
import { focusableWhileScrolling } from "../core/scrolling.js";
import { explained, term, termProps } from "../core/terms.js";
import { LABEL_ENDS, PATHS, REGION_MEANINGS, REGIONS } from "../generated/constants.js";

const TIGHTNESS = [
  [true, "Tight"],
  [false, "Raw"],
];

/** @param {Store} store */
export function details(store) {
  const element = h("section", {
    class: "card interval-details",
    "aria-live": "polite",
    "aria-label": "Selection",
  });
  focusableWhileScrolling(store, element);
  const part = parts();
  store.watch(["selection", "selectedRow", "look", "listed", "group"], (state) => {
    const { selected } = state.selection;
    const invitation = () => part("legend", [advice(state), answerOf(state)], () => legend(state));
    redraw(element, selected ? about(store, selected) : state.grouped ? aboutGroup(store) : invitation(), pins(store));
  });
  return element;
}

function advice(/** @type {State} */ { intervals, shell }) {
  if (!intervals.indices.length) return "There is nothing to select in this degree.";
  const shown = shell.module ? "vectors" : (["component", "hole", "void"][shell.degree] ?? "cycle");
  return `Click a point of the diagram to see its ${shown}.`;
}

/** The answer of a comparison. The card repeats it where the layout has put the words on the example out of sight. */
function answerOf(/** @type {State} */ { shell }) {
  return shell.names ? shell.found : "";
}

/** @param {State} state */
function legend(state) {
  return [
    answerOf(state) && h("p", { class: "answer" }, answerOf(state)),
    h("header", null, h("h2", null, advice(state))),
    regionLegend(),
    h("p", { class: "muted small" }, "Points further up and to the left live longer."),
  ];
}

/** @param {Store} store */
function aboutGroup(store) {
  const { group, listed, intervals, cells } = store.state;
  const numbers = [...REGIONS].map((_, region) => listed.filter((row) => intervals.regions[row] === region).length);
  const take = (label, what, suffix, title) =>
    button(label, () => store.send("export", { what, suffix, byValue: false, ofGroup: true }), { title });
  return [
    h(
      "header",
      null,
      h("h2", { class: "label" }, `${count(listed.length)} interval${listed.length > 1 ? "s" : ""}`),
      h("span", { class: "spacer" }),
      iconButton("close", "Clear this selection", () => store.sendAbout("gather", { indices: [] })),
    ),
    h(
      "div",
      { class: "row wrap" },
      numbers.map((number, region) => number > 0 && h("span", null, regionBadge(REGIONS[region]), ` ${count(number)}`)),
    ),
    h(
      "p",
      { class: "muted lives" },
      group.remark || "Each cycle has its region’s colour, and is faint where it is not alive.",
    ),
    store.live &&
      h(
        "footer",
        { class: "row" },
        served(
          take("Table", "intervals", ".csv", "Download these intervals"),
          take("Cycles", "cycles", ".csv", "Download their cycles"),
          cells.picture &&
            !store.isSite &&
            take("Label image", "labels", ".tif", "Download their shapes as an image, with one page for each path"),
        ),
      ),
  ];
}

/** @param {Store} store
 *  @param {Py.Selected} selected */
function about(store, selected) {
  const { poset } = store.state;
  const { region, verdict, paths, joining, joiningText } = selected;
  const label = term(region === "B" ? "region" : "label", selected.label, { note: labelWords(poset, selected) });
  const difference = ["The two cycles differ by the ", term("boundary"), " of ", h("b", null, joiningText), "."];
  return [
    h(
      "header",
      null,
      h("h2", { class: "label" }, label),
      regionBadge(region, termProps("region")),
      h("span", { class: "muted spacer region-words" }, REGION_MEANINGS[region]),
      twinStepper(store),
    ),
    h(
      "div",
      { class: "lives", tabindex: 0, role: "group", "aria-label": "Its life on each path" },
      verdict && h("p", { class: "found" }, verdict),
      paths.map((life, side) => lifeLine(PATHS[side], PATH_TITLES[side], lifeWords(store, life, side))),
      joining && lifeLine("", "At 1̂", difference),
    ),
    cycleButtons(store, selected),
  ];
}

/** What the two numbers of this interval's label are.
 *  @param {Py.Poset} poset
 *  @param {Py.Selected} selected */
function labelWords(poset, { region, paths }) {
  const end = ([side, which]) =>
    `${which ? "last alive" : "born"} at ${symbol(poset, side, paths[side].span[which])} on the ${PATHS[side]} path`;
  return LABEL_ENDS[region] && `This interval is ${LABEL_ENDS[region].map(end).join(", and ")}.`;
}

function lifeLine(path, title, words) {
  return h("div", { class: `life ${path}` }, h("b", { class: "path" }, title), h("span", null, words));
}

/** @param {Store} store
 *  @param {Py.Life} life */
function lifeWords(store, { life, text, shortest, vectors, span, twin }, side) {
  const { poset } = store.state;
  const showTwin = () => store.sendAbout("select", { index: twin });
  const remark = shortest && h("span", { class: "muted" }, " (shortest)");
  const cycle = text && h("span", { class: "cycle" }, term("cycle", "Cycle"), " ", h("b", null, text), remark);
  const atStep = (vector, k) => `${symbol(poset, side, span[0] + k)}: (${vector.join(", ")})`;
  return [
    explained(life, { tabStops: false }),
    cycle && [" ", cycle],
    Number.isInteger(twin) && [" ", button("Show it", showTwin, { class: "link show-twin" })],
    vectors && h("div", { class: "vectors" }, vectors.map(atStep).join("  ↦  ")),
  ];
}

/** Goes through the intervals that share the selected point, if there are several.
 *  @param {Store} store */
function twinStepper(store) {
  const twins = twinsOf(store.state, store.state.selectedRow);
  if (twins.count === 1) return null;
  const at = store.state.selectedRow - twins.row;
  const turn = (change) => () => selectRow(store, twins.row + ((at + change + twins.count) % twins.count));
  return h(
    "span",
    { class: "row twins" },
    iconButton("back", "Previous cycle at this point", turn(-1)),
    term("multiplicity", `${at + 1} of ${twins.count}`),
    iconButton("next", "Next cycle at this point", turn(1)),
  );
}

/** @param {Store} store
 *  @param {Py.Selected} selected */
function cycleButtons(store, { index }) {
  const { selection, shell } = store.state;
  const tightness = segmented(TIGHTNESS, selection.tight, (tight) => store.send("tight", { tight }));
  for (const choice of tightness.querySelectorAll("button")) choice.dataset.term = "tight";
  const pinned = selection.pinned.some((pin) => pin.index === index);
  const pin = button(pinned ? "Unpin" : "Pin", () => store.sendAbout("pin", { index }), {
    title: "Keep this cycle in view, in its own colour",
  });
  const take = (label, copy, title) => button(label, () => store.send("cycle", { copy }), { title });
  return h(
    "footer",
    { class: "row" },
    served(
      store.live && !shell.module && tightness,
      !shell.module && pin,
      store.live && take("Copy", true, "Copy the cells of this cycle"),
      store.live && take("CSV", false, "Download the cells of this cycle"),
    ),
    h("span", { class: "muted small" }, selection.waiting || `${shell.module ? "Vectors" : "Cycles"} are not unique.`),
  );
}

/** @param {Store} store */
function pins(store) {
  const { selection, look } = store.state;
  const chip = (/** @type {Py.Selected} */ { index, label }, k) =>
    h(
      "span",
      { class: "pin", style: `--pin: ${look.pins[k]}; --dash: ${["solid", "dashed", "dotted", "double"][k]}` },
      button(label, () => store.sendAbout("select", { index }), { class: "link" }),
      iconButton("close", `Unpin ${label}`, () => store.sendAbout("pin", { index })),
    );
  return selection.pinned.length > 0 && h("div", { class: "row pins" }, selection.pinned.map(chip));
}
