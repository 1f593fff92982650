// The top bar's dialogs: new, save and export, another field, and help.

import { regionLegend } from "../core/badge.js";
import { closing, formLine, numberBox, showDialog } from "../core/dialog.js";
import { h } from "../core/dom.js";
import { glossaryList } from "../core/terms.js";
import { FULL_VERSION } from "../generated/constants.js";
import { cameraOf } from "../panes/camera.js";
import { talkRow } from "../tabs/talk.js";
import { recentDrawings } from "./recent.js";

const PICTURES = [".svg", ".png", ".pdf"];
const KEYS = [
  ["← →", "Go back or forward one step on both paths"],
  ["Shift ← →", "The same, on the upper path only"],
  ["Shift ↑ ↓", "The same, on the lower path only"],
  ["Space", "Play or pause"],
  ["↑ ↓", "Select the previous or next interval"],
  ["0 1 2", "Choose the degree"],
  ["S V E F D", "The tools: Select, Vertex, Edge, Fill, Delete"],
  ["Ctrl Z, Ctrl Y", "Undo, redo"],
  ["P, T", "Present, dark theme"],
  ["A", "Add this view to your talk"],
  ["PgDn, PgUp", "Go to the next or previous stop of a lesson or a talk"],
  ["Esc", "Clear the selection"],
];

/** @param {Store} store */
export async function askNew(store) {
  const [seed, vertices] = [numberBox("Seed", 1, { min: 0 }), numberBox("Vertices", 10, { min: 3 })];
  const drawings = store.config.mode === "page" && (await recentDrawings(store));
  showDialog(
    store,
    "New filtration",
    formLine(
      "Draw your own",
      closing("Blank canvas", () => store.send("blank"), { class: "primary", autofocus: true }),
    ),
    formLine(
      "Random",
      vertices,
      "vertices, seed",
      seed,
      closing("Generate", () => store.send("random", { seed: Number(seed.value), vertices: Number(vertices.value) })),
    ),
    drawings,
    h("p", { class: "muted" }, "What you have now is not lost: Undo brings it back."),
  );
}

/** The files that open again. Each line says what its file keeps.
 *  @param {Store} store */
function savingLines(store) {
  const { shell, cells } = store.state;
  const save = (format, label, withData, props = {}) =>
    closing(format, () => store.send("save", { suffix: `.${format.toLowerCase()}`, withData }), {
      "aria-label": `${label} as ${format}`,
      ...props,
    });
  const json = save("JSON", "save", true, { class: "primary" });
  const csv = !shell.module && !cells.picture && save("CSV", "save", false);
  const remark = (text) => h("span", { class: "muted" }, text);
  if (shell.names)
    return [
      formLine("The comparison", json, remark("It opens at this level, without the data")),
      csv && formLine("Its cells alone", csv, remark("They open without the verdicts")),
    ];
  if (!shell.bipath)
    return formLine(shell.module ? "The module" : "The filtration", json, csv, remark("JSON keeps everything"));
  return [
    formLine("The data and its cut", json, remark("It opens where you are now, with the Plane")),
    formLine("The cut alone", save("JSON", "save the cut alone", false), csv, remark("It cannot be cut again")),
  ];
}

/** `exports` makes the buttons that export one thing with some endings.
 *  @param {Store} store */
function pictureLines(store, exports) {
  const hasComplexes = !store.state.shell.module;
  return [
    formLine("The diagram", exports("diagram", [...PICTURES, ".tex"])),
    formLine("The barcode", exports("barcode", PICTURES)),
    hasComplexes && formLine("The two complexes", exports("complexes", PICTURES)),
    hasComplexes && formLine("The filmstrip", exports("filmstrip", PICTURES)),
  ];
}

/** @param {Store} store */
export function askSave(store) {
  const exports = (what, suffixes) =>
    suffixes.map((suffix) => {
      const name = suffix === ".tex" ? "TikZ" : suffix.slice(1).toUpperCase();
      return closing(
        name,
        () =>
          store.send("export", {
            what,
            suffix,
            byValue: store.state.spacing === "value",
            camera: cameraOf(store.state),
          }),
        {
          "aria-label": `${what} as ${name}`,
        },
      );
    });
  showDialog(
    store,
    "Save, export and share",
    savingLines(store),
    store.config.mode === "page" &&
      formLine(
        "A link to this view",
        closing("Make a link", () => store.send("link")),
      ),
    formLine(
      "An interactive page",
      exports("page", [".html"]),
      h("span", { class: "muted" }, "It needs no Python and no network"),
    ),
    talkRow(store),
    store.isSite ? formLine("The diagram", exports("diagram", [".tex"])) : pictureLines(store, exports),
    formLine("The intervals", exports("intervals", [".csv", ".json"])),
    formLine(
      store.state.shell.module ? "With their vectors" : "With their cycles",
      exports("cycles", [".csv", ".json"]),
    ),
    store.isSite && h("p", { class: "muted small" }, `Pictures as SVG, PNG or PDF need ${FULL_VERSION}.`),
  );
}

/** @param {Store} store */
export function askField(store) {
  const prime = numberBox("Prime", 13, { min: 2, autofocus: true });
  showDialog(
    store,
    "Another field",
    formLine(
      "GF(p) for the prime",
      prime,
      closing("Use it", () => store.send("field", { field: Number(prime.value) }), { class: "primary" }),
    ),
  );
}

/** @param {Store} store */
export function showGlossary(store) {
  showDialog(store, "Glossary", glossaryList());
}

/** @param {Store} store */
export function help(store) {
  const kinds = store.isSite ? "tables of points, distances or edges" : "points, images, graphs and more";
  showDialog(
    store,
    "Help",
    h(
      "p",
      null,
      "A bipath filtration builds one shape in two orders, called the upper and the lower path. Both go from the same start 0̂ to the same end 1̂. Each point of the diagram is one hole, and its place tells at which steps the hole exists. Click a point to see the hole, and then drag a slider to see it appear and be filled. There are five kinds of point:",
    ),
    regionLegend(),
    store.live && h("p", null, `Open takes your own data: ${kinds}. Give it two files to compare them.`),
    h("h3", null, "Keys"),
    KEYS.filter(([, meaning]) => store.live || !/Vertex|Undo|talk/.test(meaning)).map(([keys, meaning]) =>
      formLine(h("kbd", null, keys), meaning),
    ),
    h(
      "p",
      { class: "muted small" },
      "Scroll or pinch to zoom a picture, and drag to move or turn it. The mathematics is from Aoki, Escolar and Tada, “Bipath persistence”, Japan Journal of Industrial and Applied Mathematics 42 (2025), 453–486.",
    ),
  );
}
