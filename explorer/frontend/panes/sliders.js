// The slider of each path, and those that turn a complex in space.

import { count, h, icon, iconButton, redraw, served, setText } from "../core/dom.js";
import { caption, PATH_TITLES, subscript, symbol } from "../core/notation.js";
import { go } from "../core/stepping.js";
import { PATHS } from "../generated/constants.js";

/** @param {Store} store */
export function slider(store, side, status) {
  const path = PATHS[side];
  const input = h("input", {
    type: "range",
    min: 0,
    "aria-label": `${PATH_TITLES[side]} step`,
    oninput: () => go(store, side, Number(input.value)),
  });
  const [name, value] = [h("b"), h("span")];
  const [now, betti] = [h("span", { class: "now" }, name, value), h("span", { class: "betti covered" })];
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
    if (input.max !== String(own.end)) input.max = String(own.end);
    if (input.valueAsNumber !== step) input.valueAsNumber = step;
    input.setAttribute("aria-valuetext", symbol(poset, side, step));
    now.title = caption(poset, side, step);
    setText(name, symbol(poset, side, step));
    setText(value, now.title && ` · ${now.title}`);
    now.style.setProperty("--caption", `${own.grades ? 8 : own.values || own.names ? 7 : 0}em`);
    now.style.setProperty("--symbol", `${0.6 + 0.7 * Math.max(2, String(own.end).length)}em`);
    setText(betti, `${shell.module ? "dim" : `β${subscript(shell.degree)} =`} ${count(own.betti[step])}`);
    remove.disabled = step === 0 || step === own.end;
    insert.hidden = remove.hidden = !store.live || Boolean(shell.locked || shell.bipath);
  });
  store.watch(["playing"], ({ playing }) => redraw(play, icon([side, "both"].includes(playing) ? "pause" : "play")));
  const controls = h(
    "div",
    { class: "row" },
    h("h2", null, PATH_TITLES[side]),
    play,
    input,
    now,
    betti,
    served(remove, insert),
  );
  return h("header", null, controls, status);
}

/** @param {Store} store */
export function turning(store) {
  const angle = (axis) => {
    const oninput = ({ target }) => store.set({ turn: store.state.turn.with(axis, Number(target.value)) });
    return h("input", { type: "range", min: -3.14, max: 3.14, step: 0.02, oninput });
  };
  const depth = h("input", { type: "range", min: 0, oninput: () => store.set({ slice: Number(depth.value) }) });
  const [inputs, number] = [[angle(0), angle(1), depth], h("span", { class: "slice-number", "aria-hidden": "true" })];
  const labels = ["Turn", "Tilt", "Slice"].map((name, k) => h("label", null, name, inputs[k]));
  const element = h("div", { class: "turning" }, labels, number);
  store.watch(["cells", "turn", "slice"], ({ cells, turn, slice }) => {
    element.hidden = cells.axes !== 3;
    labels[2].hidden = number.hidden = !cells.picture;
    depth.max = String((cells.picture?.depth ?? 1) - 1);
    setText(number, String(slice + 1));
    [...turn, slice].forEach((value, k) => (inputs[k].value = String(value)));
  });
  return element;
}
