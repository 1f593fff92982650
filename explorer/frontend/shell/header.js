// The top bar.

import { button, count, dropdown, h, iconButton, parts, redraw, segmented, served, setText, svg } from "../core/dom.js";
import { findings } from "../panes/settings.js";
import { askField, askNew, askSave, help } from "./dialogs.js";
import { chooseFiles } from "./transfer.js";

const FIELDS = [2, 3, 5, 7, 11];

/** @param {Store} store */
export function header(store) {
  const element = h("header", { class: "top" });
  const logo = svg(
    "svg",
    { viewBox: "0 0 34 20", class: "logo", role: "img", "aria-label": "Bipath" },
    ["upper", "lower"].map((path, side) =>
      svg("polyline", { class: `arm ${path}`, points: `3,10 10,${side ? 17 : 3} 24,${side ? 17 : 3} 31,10` }),
    ),
  );
  const heading = h("h1", null, logo, h("span", null, "Bipath Explorer"));
  const [spacers, part] = [[0, 1].map(() => h("span", { class: "spacer" })), parts()];

  store.watch(["shell", "dark", "presenting", "withTabs", "tab"], ({ shell, dark, presenting, withTabs, tab }) => {
    const { live } = store;
    const degree = (_, q) => [q, [String(q), h("small", { class: "covered" })]];
    const fields = [...new Set([...FIELDS, shell.field])].map((p) => [p, `GF(${p})`]);
    const chooseField = (p) => {
      // The menu shows a field once Python has taken it.
      /** @type {HTMLSelectElement} */ (element.querySelector("[data-key=field]")).value = String(shell.field);
      return p === "other" ? askField(store) : store.send("field", { field: Number(p) });
    };
    const degrees = () =>
      shell.counts.length > 5
        ? dropdown(
            { "aria-label": "Degree" },
            shell.counts.map((_, q) => [q, q]),
            shell.degree,
            (q) => store.send("degree", { degree: Number(q) }),
          )
        : segmented(shell.counts.map(degree), shell.degree, (q) => store.send("degree", { degree: q }));
    const files = () =>
      served(
        samples(store, shell),
        h(
          "span",
          { class: "row editing" },
          button("New", () => askNew(store)),
          button("Open", () => chooseFiles(store), { title: "Open a file, or drop one on the page" }),
          button("Save", () => askSave(store), { title: "Save, export or share" }),
        ),
        h(
          "span",
          { class: "row editing" },
          iconButton("undo", "Undo", () => store.send("undo"), { disabled: !shell.canUndo }),
          iconButton("redo", "Redo", () => store.send("redo"), { disabled: !shell.canRedo }),
        ),
      );
    const field = () =>
      served(
        dropdown(
          { "aria-label": "Field", "data-key": "field" },
          [...fields, ["other", "Other…"]],
          shell.field,
          chooseField,
        ),
      );
    const views = () => [
      (live || shell.lesson) &&
        button("Lessons", () => store.set({ tab: tab === "lessons" ? "barcode" : "lessons" }), {
          "aria-pressed": String(tab === "lessons"),
        }),
      tab !== "lessons" &&
        button("Tabs", () => store.set({ withTabs: !withTabs }), {
          "aria-pressed": String(Boolean(withTabs)),
          title: "Show the tabs, or fold them away",
          class: "wide-only",
        }),
      button("Present", () => present(store, !presenting), {
        class: "wide-only",
        "aria-pressed": String(presenting),
        title: "Large type and thick lines (P)",
      }),
      iconButton("theme", "Dark theme", () => store.set({ dark: !dark }), { "aria-pressed": String(dark) }),
      button("?", () => help(store), { class: "square", "aria-label": "Help", title: "Help (?)" }),
    ];
    redraw(
      element,
      heading,
      live && part("files", [shell.lineage, shell.sample, shell.title, shell.canUndo, shell.canRedo], files),
      spacers[0],
      !shell.module &&
        part("degrees", [shell.degree, shell.counts.length], () =>
          h("span", { class: "row degrees" }, h("span", { class: "muted" }, "Degree"), served(degrees())),
        ),
      live && !shell.module ? part("field", shell.field, field) : h("b", null, `GF(${shell.field})`),
      spacers[1],
      part("views", [shell.lesson, dark, presenting, withTabs, tab], views),
    );
    element.querySelectorAll(".degrees small").forEach((badge, q) => {
      setText(badge, count(shell.counts[q]));
      badge.parentElement.title = `Degree ${q}: ${count(shell.counts[q])} intervals`;
    });
  });
  return element;
}

/** @param {Store} store
 *  @param {Py.Shell} shell */
function samples(store, shell) {
  const groups = [...new Set(shell.samples.map(({ group }) => group))];
  const options = (group) =>
    shell.samples.filter((own) => own.group === group).map(({ name, title }) => h("option", { value: name }, title));
  let byPointer = true;
  const choose = ({ target }) => {
    store.send("sample", { name: target.value });
    // After a choice by pointer, the arrow keys step, and do not change the sample.
    if (byPointer) target.blur();
  };
  return h(
    "select",
    {
      class: "samples",
      "aria-label": "Sample",
      value: shell.sample ?? "",
      "data-key": "sample",
      onchange: choose,
      onkeydown: () => (byPointer = false),
    },
    !shell.sample && h("option", { value: "", disabled: true }, shell.title),
    groups.map((group) => h("optgroup", { label: group }, options(group))),
  );
}

/** @param {Store} store */
export function present(store, presenting) {
  store.set({ presenting, withTabs: !presenting });
}

/** The title of what is on show, and what to look for in it.
 *  @param {Store} store */
export function about(store) {
  const element = h("section", { class: "card about", tabindex: 0, "aria-label": "About this example" });
  const part = parts();
  store.watch(["shell", "tab", "inspection"], ({ shell, tab, inspection }) => {
    element.hidden = tab === "lessons" || inspection.cells.length > 0;
    const words = () => [
      h("b", null, shell.title, shell.description && ". "),
      new Text(shell.description),
      findings(store),
    ];
    redraw(element, part("words", [shell.lineage, shell.title, shell.description, shell.found, shell.readAs], words));
  });
  return element;
}
