// The line under the panes, for hints, messages and progress.
// An error or an offer stays until it is closed or something else is done; a remark fades.

import { button, h, iconButton, redraw, setText } from "../core/dom.js";
import { dataSettings } from "../panes/settings.js";
import { hasKeptWork, saveKept } from "./delivery.js";

const STARTING_WORDS = {
  starting: "Getting ready to edit…",
  awaited: "Python is starting. This will follow in a moment…",
  resuming: "Python is starting. Your work opens in a moment…",
  following: "Python is starting. The link opens in a moment…",
  ready: "Ready to edit",
};
const READY_SHOWN = 3000; // milliseconds

/** @param {Store} store */
export function notices(store) {
  const [notice, label, bar] = [
    h("div", { class: "notice", hidden: true }),
    h("span"),
    h("progress", { "aria-label": "Progress" }),
  ];
  const busy = h(
    "div",
    { class: "notice busy", role: "status", hidden: true },
    label,
    bar,
    button("Cancel", () => store.send("cancel")),
  );
  const [words, dismiss] = [h("span"), iconButton("close", "Dismiss", () => (notice.hidden = true))];
  let timer = null;

  store.watch(["notice"], ({ notice: { text, error, offer, aboutFile } }) => {
    clearTimeout(timer);
    notice.hidden = !text;
    notice.classList.toggle("error", Boolean(error));
    notice.setAttribute("role", error ? "alert" : "status");
    words.textContent = text;
    redraw(
      notice,
      words,
      offer && button(offer, () => store.send("accept"), { class: "primary" }),
      aboutFile && button("Settings…", () => dataSettings(store, true)),
      dismiss,
    );
    if (text && !error && !offer) timer = setTimeout(() => (notice.hidden = true), 4000 + 50 * text.length);
  });

  store.watch(["busy"], ({ busy: { text, fraction } }) => {
    busy.hidden = !text;
    label.textContent = `${text}…`;
    if (typeof fraction === "number") bar.value = fraction;
    else bar.removeAttribute("value");
  });

  const lost = h("div", { class: "notice error lost", role: "alert", hidden: true });
  store.watch(["offline"], (state) => {
    lost.hidden = !state.offline;
    if (state.offline) notice.hidden = true;
    const save = hasKeptWork(state) && button("Download my work", () => saveKept(store), { class: "primary" });
    redraw(lost, h("span", null, state.offline), save);
  });
  const hint = h("div", { class: "hint" });
  store.watch(["hint"], (state) => setText(hint, state.hint));
  return h("div", { class: "notices" }, notice, lost, hint, busy, store.isSite && startingSign(store));
}

/** On the static site, whether Python has started. It is quiet unless the visitor is waiting for it.
 *  @param {Store} store */
function startingSign(store) {
  const sign = h("div", { role: "status" });
  store.watch(["python", "offline"], ({ python, offline }) => {
    // Once Python works on what the visitor has asked for, the line of progress takes over.
    if (python === "ready" && !sign.matches(".starting, .ready")) return sign.remove();
    sign.hidden = Boolean(offline);
    sign.className = `python ${python}`;
    setText(sign, STARTING_WORDS[python]);
    if (python === "ready") setTimeout(() => sign.remove(), READY_SHOWN);
  });
  return sign;
}
