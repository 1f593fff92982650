// The menu at the end of the top bar: the field, the ways to show the page, and help.

import { button, h, icon, redraw, served } from "../core/dom.js";
import { term } from "../core/terms.js";
import { fit } from "../panes/camera.js";
import { askField, help, showGlossary } from "./dialogs.js";
import { showFullVersion } from "./full_version.js";
import { startTour } from "./welcome.js";

const FIELDS = [2, 3, 5, 7, 11];

/** @param {Store} store */
export function menu(store) {
  const panel = h("div", { class: "card menu", role: "group", "aria-label": "More", hidden: true });
  const opener = button([icon("menu"), h("span", null, "Menu")], () => show(panel.hidden), {
    "aria-label": "Menu",
    "aria-expanded": "false",
  });
  const element = h("div", { class: "menu-holder" }, opener, panel);

  function show(open) {
    if (!open && panel.matches(":focus-within")) opener.focus();
    panel.hidden = !open;
    opener.setAttribute("aria-expanded", String(open));
  }
  function closeFromOutside(event) {
    if (!panel.hidden && !event.composedPath().includes(element)) show(false);
  }
  function closeOnEscape(event) {
    if (event.key !== "Escape" || panel.hidden) return;
    event.stopPropagation();
    show(false);
  }

  // This runs before a choice acts, so that a dialog which it opens returns the focus to the menu's button.
  panel.addEventListener(
    "click",
    (event) => /** @type {Element} */ (event.target).closest("button") && show(false),
    true,
  );
  store.listen(document, "pointerdown", closeFromOutside, true);
  store.listen(store.root, "focusin", closeFromOutside);
  store.listen(document, "keydown", closeOnEscape, true);
  store.watch(["shell", "dark", "together", "withTabs", "tab"], ({ shell }) => {
    redraw(panel, store.live && !shell.module && fields(store), viewChoices(store), helpChoices(store));
  });
  return element;
}

/** One line of the menu. With `on` given, it is a switch. */
function choice(label, action, { on = undefined, key = "", wideOnly = false } = {}) {
  const mark = h("span", { class: "tick" }, on && icon("tick"));
  return button([mark, label, key && h("kbd", null, key)], action, {
    class: wideOnly ? "choice wide-only" : "choice",
    "aria-label": label,
    "aria-pressed": on === undefined ? null : String(on),
    "data-key": label,
  });
}

/** @param {Store} store */
function fields(store) {
  const current = store.state.shell.field;
  const offer = (field) =>
    button(`GF(${field})`, () => field === current || store.send("field", { field }), {
      "aria-pressed": String(field === current),
    });
  const other = button("Other…", () => askField(store), { "aria-label": "Another field" });
  return h(
    "section",
    null,
    h("p", { class: "muted" }, term("field", "Field"), " of coefficients"),
    served(h("div", { class: "fields" }, [...new Set([...FIELDS, current])].map(offer), other)),
  );
}

/** @param {Store} store */
function viewChoices(store) {
  const { dark, together, withTabs, tab } = store.state;
  return h(
    "section",
    null,
    choice("Move the two sliders together", () => store.set({ together: !together }), { on: together }),
    tab !== "lessons" &&
      choice("Show the tabs", () => store.set({ withTabs: !withTabs }), { on: withTabs, wideOnly: true }),
    choice("Dark theme", () => store.set({ dark: !dark }), { on: dark, key: "T" }),
    choice("Fit the complex in view", () => fit(store)),
  );
}

/** @param {Store} store */
function helpChoices(store) {
  return h(
    "section",
    null,
    store.live && served(choice("Start here: a one-minute tour", () => startTour(store))),
    choice("Glossary", () => showGlossary(store)),
    choice("Help and keys", () => help(store), { key: "?" }),
    store.isSite && choice("The full version", () => showFullVersion(store)),
  );
}
