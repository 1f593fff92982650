// Answering the few actions that need no Python, from payloads made in advance. An exported page always does so, and
// the static site does until its Python has started.

import { rowOf } from "../core/catalogue.js";
import { clamp } from "../core/dom.js";
import { labelOf, spanOf, spanText } from "../core/notation.js";
import { decode } from "../core/store.js";
import { MOST_PINS, REGIONS } from "../generated/constants.js";

/** Its methods `degree`, `select`, `gather` and `pin` take the details of the actions with those names. */
export class StoredAnswers {
  /** `missing` is what to say of a cycle that was not stored.
   *  @param {Store} store
   *  @param {Py.ExportedExample} example
   *  @param {string} missing */
  constructor(store, example, missing) {
    this.store = store;
    this.example = example;
    this.missing = missing;
  }

  /** @param {Partial<Py.Selection>} changes */
  show(changes) {
    const { selection, cells } = this.store.state;
    this.store.set({ selection: { pinned: [], ...selection, serial: cells.serial, ...changes } });
  }

  /** @returns {Py.Selected} */
  spelled(index) {
    if (this.example.selections[index]) return decode(this.example.selections[index]);
    const { state } = this.store;
    const row = rowOf(state, index);
    const paths = [0, 1].map((side) => {
      const span = spanOf(state.intervals, row, side);
      return { span, life: span ? `Lives on ${spanText(state.poset, side, span)}.` : "Does not live on this path." };
    });
    const region = REGIONS[state.intervals.regions[row]];
    return /** @type {Py.Selected} */ ({ index, label: labelOf(state, row), region, paths });
  }

  degree({ degree }) {
    const { shell, cells } = this.store.state;
    const stored = this.example.degrees[degree];
    this.store.set({
      shell: { ...shell, degree },
      poset: decode(stored.poset),
      intervals: { ...decode(stored.intervals), lineage: cells.lineage },
      compare: decode(stored.compare),
      group: null,
    });
    this.show({ selected: null });
  }

  select({ index }) {
    if (index === null) return this.show({ selected: null });
    const { state } = this.store;
    const selected = this.spelled(index);
    if (rowOf(state, index) < 0) this.degree({ degree: selected.degree });
    const isWhole = selected.paths.some(({ cycle, vectors }) => cycle || vectors);
    this.show({ selected, waiting: isWhole ? "" : this.missing });
    const at = selected.paths.map(({ span }, side) => (span ? clamp(state.at[side], ...span) : state.at[side]));
    this.store.set({ steps: { at } });
  }

  gather({ indices }) {
    const lit = indices.filter((index) => this.example.selections[index]).map((index) => this.spelled(index));
    this.store.set({
      group: {
        serial: this.store.state.cells.serial,
        indices: Int32Array.from(indices),
        lit: Int32Array.from(lit, ({ index }) => index),
        cycles: [0, 1].map((side) => joined(lit.map(({ paths }) => paths[side].cycle))),
        remark: lit.length < indices.length ? this.missing : "",
      },
    });
    if (indices.length) this.show({ selected: null });
  }

  pin({ index }) {
    const { pinned, selected } = this.store.state.selection;
    const others = pinned.filter((pin) => pin.index !== index);
    this.show({ pinned: others.length < pinned.length ? others : [...others, selected].slice(-MOST_PINS) });
  }
}

/** Several chains as one list of rows, with the place at which each starts.
 *  @param {Py.Chain[]} chains */
function joined(chains) {
  const start = [0];
  for (const chain of chains) start.push(start.at(-1) + (chain?.coefficients.length ?? 0));
  const rows = Int32Array.from(chains.flatMap((chain) => [...(chain?.rows ?? [])]));
  return { width: chains.find(Boolean)?.width ?? 1, rows, start: Int32Array.from(start) };
}
