// The two complexes, with their sliders.

import { count, h, icon, iconButton, redraw, served } from "../core/dom.js";
import { caption, PATH_TITLES, subscript, symbol } from "../core/notation.js";
import { go } from "../core/stepping.js";
import { Figure } from "../drawing/figure.js";
import { Picture } from "../drawing/picture.js";
import { fitted, panned, zoomed } from "../drawing/scenery.js";
import { phaseOf } from "../drawing/shapes.js";
import { LAYERS, PATHS } from "../generated/constants.js";
import { spaceCard } from "./module.js";
import { drawingTools } from "./tools.js";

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
  return h("div", { class: "complexes" }, tools.element, panels, turning(store));
}

/** @param {Store} store */
function panel(store, figure, side, tools) {
  const [status, note, card] = ["status", "note", "space-card"].map((name) => h("div", { class: name }));
  figure.overlay.append(card, status, note);
  let [picture, size, drawnStep] = [null, null, null];

  /** @type {Listener} */
  function draw(state, changed) {
    if (changed.size === 1 && changed.has("at") && state.at[side] === drawnStep) return;
    if (!picture || changed.has("size")) size = [figure.element.clientWidth, figure.element.clientHeight];
    const [width, height] = size;
    if (!width || !height) return;
    const { scenery, extent, look, cells } = state;
    if (!picture || changed.has("scenery") || changed.has("extent") || changed.has("size")) {
      const margin = !extent.margin
        ? 0
        : cells.picture
          ? 4
          : (cells.layers[0]?.entries[0].length > 45 ? 18 : 32) * look.boost;
      const view = fitted(extent, width, height, margin);
      const headroom = (Math.min(6, margin - 4) * (view.y1 - view.y0)) / height; // for the line of status
      picture = new Picture(scenery, side, panned(view, 0, margin && headroom), width, height);
      figure.show(picture.view);
    }
    const step = state.at[side];
    drawnStep = step;
    const selected = state.traced ?? state.selection.selected;
    const { shapes, pixels } = picture.at(state, step, look, selected);
    if (state.inspection.serial === cells.serial)
      for (const { vertices } of state.inspection.cells) shapes.picked(vertices);
    tools.sketch(shapes, side);
    for (const layer of LAYERS) figure.fill(layer, shapes.rows[layer]);
    figure.paint(pixels, width, height, picture.view);

    const phase = selected && phaseOf(selected.paths[side].span, step);
    const joined =
      selected?.joining && step === state.poset.paths[side].end ? "; green joins it to the other path’s cycle" : "";
    const filled = phase === "dead" && selected.paths[side].filling ? ": the shaded chain fills it" : "";
    status.textContent = selected?.label ? `${selected.label} ${PHASE_WORDS[phase]}${filled}${joined}` : "";
    status.dataset.phase = phase ?? "";
    note.textContent = noteOn(cells, picture);
    redraw(card, cells.module ? spaceCard(state, side) : !scenery.count && blankWords(store));
  }

  /** @type {(keyof State)[]} */
  const keys = ["scenery", "extent", "size", "at", "selection", "traced", "inspection", "sketch", "look"];
  store.watch(keys, draw);
  store.onResize(figure.element, () => store.set({ size: true }));
  figure.interact({
    ...tools.handlers(side, () => picture),
    pan: (dx, dy) => store.set({ extent: panned(picture.view, dx, dy) }),
    zoom: (at, factor) =>
      (factor > 1 || at.dx > 1e-9 * (Math.abs(at.x) + Math.abs(at.y))) &&
      store.set({ extent: zoomed(picture.view, at, factor) }),
  });
  return h("section", { class: `card complex ${PATHS[side]}` }, slider(store, side), figure.element);
}

/** @param {Py.Cells} cells */
function noteOn(cells, { raster }) {
  if (!raster || cells.picture) return "";
  return `${count(cells.count)} cells as pixels${raster.thinned ? ", thinned out; cycles are exact" : ""}`;
}

/** @param {Store} store */
function blankWords(store) {
  const advice = store.live ? " Choose Vertex and click here to begin." : "";
  return h("p", { class: "empty" }, `The complex is empty.${advice}`);
}

/** @param {Store} store */
function slider(store, side) {
  const path = PATHS[side];
  const input = h("input", {
    type: "range",
    min: 0,
    "aria-label": `${PATH_TITLES[side]} step`,
    oninput: () => go(store, side, Number(input.value)),
  });
  const [now, betti] = [h("span", { class: "now" }), h("span", { class: "betti covered" })];
  const play = iconButton("play", `Play the ${path} path`, () =>
    store.set({ playing: store.state.playing === null ? side : null }),
  );
  const change = (how) => () =>
    store.send("step", {
      change: how,
      path,
      step: Math.min(store.state.at[side], store.state.poset.paths[side].end - 1),
    });
  const remove = iconButton("minus", `Remove this ${path} step`, change("remove"), { class: "square editing" });
  const insert = iconButton("plus", `Add a step to the ${path} path`, change("insert"), { class: "square editing" });

  store.watch(["at", "poset"], ({ at, poset, shell }) => {
    const [step, own] = [at[side], poset.paths[side]];
    Object.assign(input, { max: own.end, value: step });
    input.setAttribute("aria-valuetext", symbol(poset, side, step));
    now.title = caption(poset, side, step);
    redraw(now, h("b", null, symbol(poset, side, step)), now.title && ` · ${now.title}`);
    now.style.width = `${(own.grades ? 8 : own.values || own.names ? 7 : 0.6) + 0.7 * Math.max(2, String(own.end).length)}em`;
    betti.textContent = `${shell.module ? "dim" : `β${subscript(shell.degree)} =`} ${count(own.betti[step])}`;
    remove.disabled = step === 0 || step === own.end;
    insert.hidden = remove.hidden = !store.live || Boolean(shell.locked || shell.bipath);
  });
  store.watch(["playing"], ({ playing }) => redraw(play, icon([side, "both"].includes(playing) ? "pause" : "play")));
  return h("header", null, h("h2", null, PATH_TITLES[side]), play, input, now, betti, served(remove, insert));
}

/** @param {Store} store */
function turning(store) {
  const control = (axis, label) => {
    const turn = ({ target }) => store.set({ turn: store.state.turn.with(axis, Number(target.value)) });
    return h(
      "label",
      null,
      label,
      h("input", { type: "range", min: -3.14, max: 3.14, step: 0.02, value: store.state.turn[axis], oninput: turn }),
    );
  };
  const element = h("div", { class: "turning" }, control(0, "Turn"), control(1, "Tilt"));
  store.watch(["cells"], ({ cells }) => (element.hidden = cells.axes !== 3));
  return element;
}
