// The two complexes.

import { button, count, h, redraw, setText } from "../core/dom.js";
import { enlarger } from "../core/enlarging.js";
import { PATH_TITLES, subscript, symbol } from "../core/notation.js";
import { Figure } from "../drawing/figure.js";
import { paintGroup } from "../drawing/group.js";
import { litOn, Picture } from "../drawing/picture.js";
import { phaseOf } from "../drawing/shapes.js";
import { fitted, marginOf, panned, zoomed } from "../drawing/viewport.js";
import { LAYERS, PATHS } from "../generated/constants.js";
import { besidePane } from "./beside.js";
import { goBack } from "./camera.js";
import { spaceCard } from "./module.js";
import { slider, turning } from "./sliders.js";
import { drawingTools } from "./tools.js";

const UPRIGHT = 1.25; // on a phone, complexes whose width is less than this many heights are larger side by side
const PHASE_WORDS = {
  absent: "does not live on this path",
  unborn: "is not born yet",
  alive: "is alive",
  dead: "has died",
};

/** @param {Store} store */
export function complexes(store, figures) {
  const tools = drawingTools(store);
  const panels = [0, 1].map((side) => panel(store, new Figure(store, figures[PATHS[side]]), side, tools));
  const element = h("div", { class: "complexes" }, tools.element, panels, turning(store));
  store.watch(["cells", "beside"], ({ cells: { bounds, axes }, beside }) => {
    const [width, height] = [0, 1].map((axis) => bounds?.[1][axis] - bounds?.[0][axis]);
    element.classList.toggle("upright", axes === 2 && width < UPRIGHT * height && !beside?.example);
  });
  return element;
}

/** @param {Store} store
 *  @param {Figure} figure */
function panel(store, figure, side, tools) {
  const [status, note, card] = ["status", "note", "space-card"].map((name) => h("div", { class: name }));
  const back = button("Zoom back", () => goBack(store), { hidden: true, title: "Return to the view before" });
  const corner = h(
    "div",
    { class: "row corner-buttons" },
    back,
    enlarger(store, PATHS[side], `the ${PATHS[side]} complex`),
  );
  const many = h("canvas", { class: "group", hidden: true });
  figure.overlay.append(many, card, note, corner);
  let [picture, size, drawnStep, margin] = [null, null, null, 0];

  /** @param {State} state */
  function framed({ scenery, extent, look, cells, turning }, width, height) {
    // An edit never narrows the margin, or it would push out what was drawn there.
    margin = Math.max(margin, marginOf(cells, look.boost));
    const view = fitted(extent, width, height, extent.margin ? margin : 0);
    return new Picture(scenery, side, view, width, height, { rough: turning && scenery.count > 3000 });
  }

  /** @type {Listener} */
  function draw(state, changed) {
    const [step, { scenery, look, cells, poset, shell }] = [state.at[side], state];
    if (changed.size === 1 && changed.has("at") && step === drawnStep) return;
    if (!picture || changed.has("size")) size = [figure.element.clientWidth, figure.element.clientHeight];
    if (changed.has("extent") || changed.has("look")) margin = 0;
    const [width, height] = size;
    if (!width || !height) {
      picture = null;
      return;
    }
    if (
      !picture ||
      ["scenery", "extent", "size", "turning", "look"].some((/** @type {any} */ key) => changed.has(key))
    ) {
      picture = framed(state, width, height);
      figure.show(picture.view);
    } else if (state.playing !== null && step === drawnStep + 1) figure.fade();
    drawnStep = step;
    const selected = state.traced ?? state.selection.selected;
    const { shapes, pixels } = picture.at(step, look, litOn(state, side, selected));
    if (state.inspection.serial === cells.serial)
      for (const { vertices } of state.inspection.cells) shapes.picked(vertices);
    tools.sketch(shapes, side);
    for (const layer of LAYERS) figure.fill(layer, shapes.rows[layer]);
    figure.paint(pixels, width, height, picture.view);
    paintGroup(many, picture, state, step);

    const phase = selected && phaseOf(selected.paths[side].span, step);
    const joined = selected?.joining && step === poset.paths[side].end ? "; green joins the two cycles" : "";
    const filled = phase === "dead" && selected.paths[side].filling ? ": the shaded chain fills it" : "";
    const words = selected?.label ? `${selected.label} ${PHASE_WORDS[phase]}${filled}${joined}` : "";
    if (status.textContent !== words) status.textContent = status.title = words;
    status.dataset.phase = phase ?? "";
    const remark = state.beside?.example ? shell.title : noteOn(cells, picture);
    note.classList.toggle("covered", Boolean(state.beside?.example)); // a title may tell the answer
    setText(note, remark);
    back.hidden = !state.wayBack;
    const betti = state.covered ? "" : `, where β${subscript(shell.degree)} is ${poset.paths[side].betti[step]}`;
    figure.name(`The ${PATHS[side]} complex at step ${symbol(poset, side, step)}${betti}. ${words}`);
    figure.holdFingers(state.tool !== "select" || !state.extent.margin || scenery.inSpace);
    if (card.firstChild || cells.module || !scenery.count)
      redraw(card, cells.module ? spaceCard(state, side) : !scenery.count && blankWords(store));
  }

  /** @type {(keyof State)[]} */
  const keys = ["scenery", "extent", "size", "turning", "at", "selection", "traced", "inspection", "sketch", "look"];
  store.watch([...keys, "tool", "beside", "covered", "group"], draw);
  store.onResize(figure.element, () => store.set({ size: true }));
  figure.interact({
    ...tools.handlers(side, () => picture),
    shift: (at, factor, dx, dy) =>
      (factor >= 1 || at.dx > 1e-9 * (Math.abs(at.x) + Math.abs(at.y))) &&
      store.set({ extent: panned(zoomed(picture.view, at, factor), dx, dy) }),
  });
  return h(
    "section",
    { class: `card complex ${PATHS[side]}`, "aria-label": `${PATH_TITLES[side]} path` },
    slider(store, side, status),
    h("div", { class: "pictures" }, besidePane(store, side), figure.element),
  );
}

/** @param {Py.Cells} cells */
function noteOn(cells, { visible }) {
  if (cells.thinned) return `Thinned to ${count(cells.count)} cells, with the same diagram`;
  if (visible || cells.picture || cells.backdrop) return "";
  return `${count(cells.count)} cells${cells.layers.some(({ stride }) => stride > 1) ? ", not all drawn; cycles are exact" : ""}`;
}

/** @param {Store} store */
function blankWords(store) {
  const advice = store.live ? " Choose Vertex and click here to begin." : "";
  return h("p", { class: "empty" }, `The complex is empty.${advice}`);
}
