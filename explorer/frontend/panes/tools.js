// The drawing tools: the toolbar, and what a click or a drag on a complex does with each.

import { button, h, icon, iconButton, parts, redraw, served } from "../core/dom.js";
import { enlarger } from "../core/enlarging.js";
import { stepText } from "../core/notation.js";
import { tip } from "../core/tooltip.js";
import { cellAt, outlineAround } from "../drawing/picking.js";
import { PATHS } from "../generated/constants.js";
import { fit } from "./camera.js";

export const TOOLS = {
  select: {
    label: "Select",
    hint: "Click a hole to select it, or a simplex to inspect it; Shift-click for more. Drag a vertex to move it.",
  },
  vertex: { label: "Vertex", hint: "Click to add a vertex at that path’s current step." },
  edge: { label: "Edge", hint: "Click two vertices, or drag between them. Click a faint edge to bring it in." },
  fill: { label: "Fill", hint: "Click inside a triangle of edges, or click its three vertices." },
  delete: { label: "Delete", hint: "Click a simplex to delete it, along with all that rests on it." },
};

/** @param {Store} store */
export function useTool(store, tool) {
  if (store.state.offline) return;
  if (store.state.shell.locked && tool !== "select") return store.tell(store.state.shell.locked);
  store.set({ tool, sketch: null });
}

/** @param {Store} store */
export function drawingTools(store) {
  const bar = h("div", { class: "row toolbar" });

  const [larger, part] = [enlarger(store, "complexes", "both complexes"), parts()];
  let lineage = null;
  store.watch(["shell"], ({ shell, cells, tool }) => {
    if (shell.lineage !== lineage)
      store.set({ tool: cells.count === 0 && !shell.bipath && store.live ? "vertex" : "select", sketch: null });
    else if (store.state.sketch) store.set({ tool, sketch: null });
    lineage = shell.lineage;
  });
  store.watch(["offline"], ({ offline }) => offline && store.set({ tool: "select" }));
  store.watch(["tool", "shell", "together"], ({ tool, shell, together }) => {
    const one = ([name, { label }]) =>
      button([icon(name), h("span", null, label)], () => useTool(store, name), {
        "aria-pressed": String(name === tool),
        "data-key": name,
        "aria-label": label,
        title: shell.locked || `${label} (${label[0]})`,
        disabled: Boolean(shell.locked) && name !== "select",
      });
    const controls = () => [
      store.live && served(h("div", { class: "segmented editing", role: "toolbar" }, Object.entries(TOOLS).map(one))),
      h("span", { class: "spacer" }),
      iconButton("lock", "Lock the two sliders together", () => store.set({ together: !together }), {
        "aria-pressed": String(together),
      }),
      iconButton("fit", "Fit the complex in view", () => fit(store)),
      larger,
    ];
    redraw(bar, part("controls", [tool, shell.locked, together], controls));
    const moving = store.state.cells.axes === 3 ? "Drag to turn, Shift-drag to pan" : "Drag to pan";
    const editing = store.live && !shell.locked && (tool !== "select" || store.state.cells.axes !== 3);
    store.set({
      hint: shell.module
        ? shell.locked
        : editing
          ? TOOLS[tool].hint
          : `${moving}, and scroll or pinch to zoom. Click a hole or a component to select it.`,
    });
  });

  return {
    element: bar,
    handlers: (side, picture) => handlers(store, side, picture),
    /** Draw the vertices chosen so far, and a rubber band from them to the mouse. */
    sketch(shapes, side) {
      const { sketch, look, scenery } = store.state;
      if (sketch?.side !== side) return;
      for (const v of sketch.vertices) {
        shapes.picked([scenery.vertexAt(v)]);
        const [x0, y0] = scenery.point(v);
        if (sketch.to)
          shapes.rows["lit-edges"].push({
            x0,
            y0,
            x1: sketch.to.x,
            y1: sketch.to.y,
            color: look.paths[side],
            width: 2,
            dash: "dashed",
          });
      }
    },
  };
}

/** @param {Store} store */
function handlers(store, side, picture) {
  const { state } = store;
  const here = () => ({ path: PATHS[side], step: state.at[side] });
  const hit = (at, top) => cellAt(picture(), at, state.at[side], { top, reach: reach(at.event) });
  const reach = ({ pointerType }) =>
    (picture().visible ? (picture().visible[0]?.length > 45 ? 7 : 14) * state.look.boost : 2) *
    (pointerType === "touch" ? 1.5 : 1);
  const reference = ({ dim, index }) => {
    const { cells, stride } = state.scenery.layers[dim];
    return [dim, cells ? cells[index] : index * stride];
  };
  const stepOf = ({ dim, index }, path) => state.scenery.layers[dim].entries[path][index];
  const exists = (found) => found && stepOf(found, 0) <= state.poset.paths[0].end;

  function join(places) {
    store.sendAbout("join", { vertices: places.map((place) => state.scenery.vertexAt(place)), ...here() });
    store.set({ sketch: null });
  }

  /** Ask for the interval of the hole or the component at a click, if there may be one. */
  function pointAt({ x, y }, found) {
    const { scenery, shell, cells, poset, at } = state;
    const present = found && stepOf(found, side) <= at[side];
    if (!store.live || !poset.paths[side].betti[at[side]]) return false;
    if (shell.degree === 0 && present && (shell.locked || shell.bipath || !picture().visible)) {
      store.sendAbout("point", { ...here(), vertex: scenery.vertexAt(scenery.placesOf(found.dim, found.index)[0]) });
      return true;
    }
    const flat = cells.axes === 2 && !scenery.owners;
    if (present || shell.degree !== cells.axes - 1 || !(flat || (cells.picture && found))) return false;
    store.sendAbout("point", { ...here(), at: flat ? [x, y] : scenery.position(found.index) });
    return true;
  }

  function turn(from) {
    const [yaw, pitch] = state.turn;
    const within = (angle) => angle - 2 * Math.PI * Math.round(angle / (2 * Math.PI));
    const stop = () => store.set({ turning: false });
    const move = ({ px, py }) =>
      store.set({ turning: true, turn: [within(yaw - (px - from.px) / 120), within(pitch - (py - from.py) / 120)] });
    return { move, drop: stop, cancel: stop };
  }

  /** Collect vertices until there are enough for the simplex. */
  function collect(vertex, size) {
    const chosen = state.sketch?.side === side ? state.sketch.vertices : [];
    const vertices = chosen.includes(vertex) ? chosen.filter((v) => v !== vertex) : [...chosen, vertex];
    if (vertices.length === size) join(vertices);
    else store.set({ sketch: vertices.length ? { side, vertices } : null });
  }

  const clicks = {
    select(at) {
      const [found, picked] = [hit(at), state.inspection.cells.map(({ cell }) => cell)];
      const cell = exists(found) && reference(found);
      if (!at.event.shiftKey && pointAt(at, found) && state.shell.locked) return;
      const others = at.event.shiftKey ? picked.filter((own) => String(own) !== String(cell)) : [];
      const unpicked = at.event.shiftKey && others.length < picked.length;
      if (store.live && (cell || picked.length))
        store.sendAbout("inspect", { cells: cell && !unpicked ? [...others, cell] : others });
    },
    vertex(at) {
      const found = hit(at, 0);
      if (found) join([found.index]);
      else store.send("vertex", { point: rounded(at), ...here() });
    },
    edge(at) {
      const found = hit(at, 1);
      if (found?.dim === 0) collect(found.index, 2);
      else if (found && !state.sketch) join(state.scenery.placesOf(1, found.index));
      else store.set({ sketch: null });
    },
    fill(at) {
      const found = hit(at, 0);
      const outline = !found && outlineAround(state.scenery, at);
      if (found) collect(found.index, 3);
      else if (outline) join(outline);
      else store.tell("No triangle of edges surrounds that point. Click three vertices instead.");
    },
    delete(at) {
      const found = hit(at);
      if (found) store.sendAbout("delete", { cells: [reference(found)] });
    },
  };

  return {
    click: (at) => clicks[state.tool](at),
    doubleClick: (at) =>
      state.tool === "select" && (hit(at, 0) ? store.set({ renaming: performance.now() }) : hit(at) || fit(store)),
    hover(at) {
      if (at && state.sketch?.side === side) store.set({ sketch: { ...state.sketch, to: at } });
      const found = at && !state.sketch && (state.scenery.count < 120_000 || state.cells.picture) && hit(at);
      if (at) at.event.currentTarget.style.cursor = found ? "pointer" : state.tool === "select" ? "" : "crosshair";
      if (!exists(found) || state.tool !== "select") return tip(store);
      const names = state.scenery.placesOf(found.dim, found.index).map((v) => state.scenery.name(v));
      const steps = PATHS.map((path, k) => `${path} step ${stepText(state.poset, k, stepOf(found, k))}`);
      tip(store, at.event, [state.cells.picture ? names[0] : `{${names.join(", ")}}`, ...steps]);
    },
    grab(from) {
      const vertex =
        store.live && !state.offline && !state.shell.locked && picture().visible ? hit(from, 0)?.index : undefined;
      if (state.scenery.inSpace && !(state.tool === "edge" && vertex !== undefined))
        return from.event.shiftKey ? null : turn(from);
      if (vertex === undefined) return null;
      if (state.tool === "edge") {
        const drop = (at) => {
          const other = hit(at, 0)?.index ?? vertex;
          if (other === vertex) store.set({ sketch: { side, vertices: [vertex] } });
          else join([vertex, other]);
        };
        return { move: (to) => store.set({ sketch: { side, vertices: [vertex], to } }), drop };
      }
      // A slip of the mouse should not detach a cut from its bifiltration, nor tear a seam, so there a drag pans.
      if (
        state.scenery.drawingsOf([state.scenery.vertexAt(vertex)]).length > 1 ||
        state.shell.bipath ||
        !["select", "vertex"].includes(state.tool)
      )
        return null;
      return {
        move: (at) => store.set({ moved: { vertex, point: rounded(at) } }),
        drop: (at) => store.sendAbout("place", { vertex, point: rounded(at) }),
        cancel: () => store.set({ moved: null }),
      };
    },
  };
}

/** Each coordinate to the nearest round number within a pixel. */
function rounded({ x, y, dx: pixel }) {
  const unit = 10 ** Math.floor(Math.log10(pixel));
  return [x, y].map((value) => Math.round(value / unit) * unit);
}
