// The dialogs: new, save and export, data settings, a link, another field, and help.

import { regionBadge } from "../panes/details.js";
import { button, dropdown, h, iconButton, redraw } from "../core/dom.js";
import { REGIONS } from "../core/notation.js";

const PICTURES = [".svg", ".png", ".pdf"];
const KEYS = [
  ["← →", "Step both paths"],
  ["Shift ← →", "Step the upper path only"],
  ["Shift ↑ ↓", "Step the lower path only"],
  ["Space", "Play or pause"],
  ["↑ ↓", "Select the previous or next interval"],
  ["0 1 2", "Choose the degree"],
  ["S V E F D", "Select, Vertex, Edge, Fill, Delete"],
  ["Ctrl Z, Ctrl Y", "Undo, redo"],
  ["P, T", "Presentation mode, dark theme"],
  ["Esc", "Let go of the selection"],
];

export function dialogs(store) {
  const element = h("dialog", { onclick: ({ target }) => target === element && element.close() });
  const { state } = store;
  const show = (title, ...content) => {
    redraw(
      element,
      h(
        "div",
        null,
        h(
          "header",
          null,
          h("h2", null, title),
          h("span", { class: "spacer" }),
          iconButton("close", "Close", () => element.close()),
        ),
        content,
      ),
    );
    if (!element.open) element.showModal();
  };
  const act = (label, action, props) => button(label, () => (element.close(), action()), props);
  const line = (label, ...content) =>
    h("div", { class: "line" }, h("span", null, label), h("span", { class: "row" }, content));
  const number = (label, value, more) =>
    h("input", { type: "number", value: value ?? "", "aria-label": label, ...more });

  store.askNew = async () => {
    const [seed, vertices] = [number("Seed", 1, { min: 0 }), number("Vertices", 10, { min: 3 })];
    const drawings = (await store.drawings?.()) ?? [];
    const kept = ({ title, count, time, open }) =>
      h(
        "div",
        { class: "row" },
        act(title.slice(0, 40), open),
        h(
          "span",
          { class: "muted" },
          count && `${count} simplices, `,
          new Date(time).toLocaleString([], { dateStyle: "medium", timeStyle: "short" }),
        ),
      );
    show(
      "New filtration",
      line(
        "Draw your own",
        act("Blank canvas", () => store.send("blank"), { class: "primary", autofocus: true }),
      ),
      line(
        "Random",
        vertices,
        "vertices, seed",
        seed,
        act("Generate", () => store.send("random", { seed: Number(seed.value), vertices: Number(vertices.value) })),
      ),
      drawings.length > 0 && [h("h3", null, "Your recent drawings, kept in this browser"), drawings.map(kept)],
      h("p", { class: "muted" }, "Undo brings back what you have now."),
    );
  };

  store.askSave = () => {
    const exports = (what, suffixes) =>
      suffixes.map((suffix) => {
        const name = suffix === ".tex" ? "TikZ" : suffix.slice(1).toUpperCase();
        return act(name, () => store.send("export", { what, suffix, by_value: state.spacing === "value" }), {
          "aria-label": `${what} as ${name}`,
        });
      });
    const save = (suffix, props) =>
      act(suffix.slice(1).toUpperCase(), () => store.send("save", { suffix }), {
        "aria-label": `save as ${suffix.slice(1).toUpperCase()}`,
        ...props,
      });
    show(
      "Save, export and share",
      line(
        state.shell.module ? "The module" : "The filtration",
        save(".json", { class: "primary" }),
        !state.shell.module && !state.cells.picture && save(".csv"),
        h("span", { class: "muted" }, "JSON loses nothing"),
      ),
      store.config.mode === "page" &&
        line(
          "A link to this view",
          button("Make a link", () => (element.close(), store.send("link"))),
        ),
      line("A live page", exports("page", [".html"]), h("span", { class: "muted" }, "needs no Python or network")),
      line("The diagram", exports("diagram", [...PICTURES, ".tex"])),
      line("The barcode", exports("barcode", PICTURES)),
      !state.shell.module && line("The filmstrip", exports("filmstrip", PICTURES)),
      line("The intervals", exports("intervals", [".csv", ".json"])),
      line(state.shell.module ? "With their vectors" : "With their cycles", exports("cycles", [".csv", ".json"])),
    );
  };

  store.showText = (title, text) => {
    const area = h("textarea", { rows: 5, readonly: true, value: text, "aria-label": title });
    show(
      title,
      area,
      h(
        "div",
        { class: "row" },
        act("Copy", () => store.copy(text), { class: "primary" }),
      ),
    );
    area.select();
  };

  store.askField = () => {
    const prime = number("Prime", 13, { min: 2, autofocus: true });
    store.set({ shell: state.shell }); // put the menu back, in case this is called off
    show(
      "Another field",
      line(
        "GF(p) for the prime",
        prime,
        act("Use it", () => store.send("field", { field: Number(prime.value) }), { class: "primary" }),
      ),
    );
  };

  /** Read the file again: the one on show, or the one that was just `refused`. */
  store.dataSettings = (refused) => {
    const given = (!refused && state.shell.options) || {};
    const choice = (key, values) =>
      dropdown({ "aria-label": key }, [["", "automatic"], ...values.map((value) => [value, value])], given[key] ?? "");
    const inputs = {
      kind: choice("kind", ["points", "distances", "graph", "image"]),
      construction: choice("construction", ["function-rips", "degree-rips", "delaunay"]),
      function: h("input", {
        type: "text",
        value: given.function ?? "",
        placeholder: "a column, or density",
        "aria-label": "function",
      }),
      descending: h("input", { type: "checkbox", checked: given.descending, "aria-label": "descending" }),
      max_scale: number("max scale", given.max_scale, { step: "any", min: 0 }),
      max_degree: number("max degree", given.max_degree, { min: 0, placeholder: 1 }),
      downsample: number("downsample", given.downsample, { min: 1, placeholder: 1 }),
    };
    const channels = [0, 1].map((k) => number(`channel ${k + 1}`, given.channels?.[k], { min: 0, placeholder: k }));
    const value = (input) =>
      input.type === "checkbox"
        ? input.checked
        : input.value === ""
          ? null
          : input.type === "number"
            ? Number(input.value)
            : input.value;
    const options = () => ({
      ...Object.fromEntries(Object.entries(inputs).map(([key, input]) => [key, value(input)])),
      channels: channels.some((input) => input.value) ? channels.map((input, k) => value(input) ?? k) : null,
    });
    show(
      "How to read the data",
      line("Kind", inputs.kind),
      line("Construction", inputs.construction),
      line("Function", inputs.function, h("label", { class: "row" }, inputs.descending, "high values first")),
      line("Max scale", inputs.max_scale, h("span", { class: "muted" }, "the longest edge")),
      line("Max degree", inputs.max_degree),
      line("Channels", channels, h("span", { class: "muted" }, "of an image, from 0")),
      line("Downsample", inputs.downsample, h("span", { class: "muted" }, "shrinks an image")),
      h(
        "div",
        { class: "row" },
        act("Read again", () => store.send("reread", { options: options(), refused }), { class: "primary" }),
      ),
    );
  };

  store.help = () =>
    show(
      "Help",
      h(
        "p",
        null,
        "A bipath filtration grows one complex in two ways, from a shared start 0̂ to a shared end 1̂. Each point of the diagram is one hole, placed by where on the bipath it lives. Click a point to light its cycle, then slide to see it born and filled.",
      ),
      h(
        "ul",
        { class: "legend" },
        [...REGIONS].map((region) => h("li", null, regionBadge(region), state.intervals.meanings[region])),
      ),
      KEYS.filter(([, meaning]) => store.live || !/Vertex|Undo/.test(meaning)).map(([keys, meaning]) =>
        line(h("kbd", null, keys), meaning),
      ),
      h(
        "p",
        { class: "muted small" },
        "Scroll to zoom and drag to pan. After Aoki, Escolar and Tada, Bipath Persistence, arXiv:2404.02536.",
      ),
    );
  return element;
}
