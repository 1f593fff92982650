// The barcode: each interval's upper and lower bar, joined where they meet at 0̂ or at 1̂.

import { describe, selectRow } from "../core/catalogue.js";
import { count, emptyState, h, redraw, svg } from "../core/dom.js";
import { labelOf, lengthOf, spanOf, spreadSteps, symbol } from "../core/notation.js";
import { tip } from "../core/tooltip.js";
import { PATHS, REGIONS } from "../generated/constants.js";

const MOST_BARS = 80;

/** @type {Pane} */
export function barcodePane(store, element, watch) {
  const [top, list, bottom] = [h("div"), h("div", { class: "scroll" }), h("div")];
  const cursors = PATHS.map((path) => h("div", { class: `cursor ${path}` }));
  element.append(top, list, bottom);
  let [x, longest, shown, pitch] = [null, [], [], 0];

  watch(["listed"], ({ listed: rows, intervals }) => {
    const lengths = Int32Array.from(rows, (row) => lengthOf(intervals, row));
    const least = rows.length > MOST_BARS ? lengths.slice().sort().at(-MOST_BARS) : 0;
    longest = [...rows.filter((_, k) => lengths[k] > least), ...rows.filter((_, k) => lengths[k] === least)].slice(
      0,
      MOST_BARS,
    );
  });

  watch(["listed", "selectedRow", "paneSize", "look"], (state, changed) => {
    const { poset, intervals, listed: rows, selectedRow } = state;
    const onlySelection = changed.size === 1 && changed.has("selectedRow");
    if (onlySelection && (selectedRow < 0 || shown.includes(selectedRow))) return;
    shown = [...new Set(selectedRow < 0 ? longest : [...longest, selectedRow])].sort((a, b) => a - b);
    const width = Math.max(200, element.clientWidth - 14);
    const left = 34 + 7 * Math.max(3, ...shown.map((row) => labelOf(state, row).length));
    pitch = shown.length > 14 ? 20 : 34;
    x = (side, step) => left + ((width - left - 16) * step) / (poset.paths[side].end + 1);

    const axis = (side) => {
      const steps = spreadSteps(
        0,
        poset.paths[side].end,
        Math.floor((width - left) / (22 + 7 * String(poset.paths[side].end).length)),
      );
      const names = steps.map((step) => svg("text", { x: x(side, step + 0.5), y: 12 }, symbol(poset, side, step)));
      return svg(
        "svg",
        { class: `axis ${PATHS[side]}`, width, height: 24 },
        svg("text", { x: 8, y: 12, class: "title" }, PATHS[side]),
        names,
      );
    };
    const bars = (row, k) => {
      const [y, gap, region] = [(k + 0.5) * pitch, pitch > 30 ? 5 : 3.5, REGIONS[intervals.regions[row]]];
      const bar = (side, span) =>
        span &&
        svg("line", {
          class: PATHS[side],
          x1: x(side, span[0]),
          x2: Math.max(x(side, span[0]) + 2, x(side, span[1] + 1)),
          y1: y + (side ? gap : -gap),
          y2: y + (side ? gap : -gap),
        });
      const join = (at, sweep) =>
        svg("path", { class: "join", d: `M${at} ${y - gap}a${gap} ${gap} 0 0 ${sweep} 0 ${2 * gap}` });
      return svg(
        "g",
        {
          class: "bar",
          onclick: () => selectRow(store, row),
          onpointermove: (event) => tip(store, event, describe(state, row)),
          onpointerleave: () => tip(store),
        },
        svg("rect", { x: 2, y: k * pitch, width: width - 2, height: pitch, rx: 5 }),
        svg("text", { x: 8, y, class: `region region-${region}` }, region),
        svg("text", { x: 24, y }, labelOf(state, row)),
        [0, 1].map((side) => bar(side, spanOf(intervals, row, side))),
        "BL".includes(region) && join(left, 0),
        "BR".includes(region) && join(width - 16, 1),
      );
    };
    const drawing = svg(
      "svg",
      { class: pitch > 30 ? "bars roomy" : "bars", width, height: shown.length * pitch },
      shown.map(bars),
    );
    redraw(top, axis(0));
    redraw(
      list,
      shown.length ? h("div", { class: "sheet" }, drawing, cursors) : emptyState("No bars to show in this degree."),
    );
    redraw(
      bottom,
      axis(1),
      shown.length < rows.length &&
        h(
          "p",
          { class: "muted small" },
          `The ${shown.length} longest of ${count(rows.length)}. The table has them all.`,
        ),
    );
  });

  watch(["listed", "selectedRow", "paneSize", "look"], ({ selectedRow }) => {
    list.querySelectorAll(".bar").forEach((bar, k) => bar.classList.toggle("selected", shown[k] === selectedRow));
    const y = shown.indexOf(selectedRow) * pitch;
    if (y >= 0 && (y < list.scrollTop || y + pitch > list.scrollTop + list.clientHeight))
      list.scrollTop = y - list.clientHeight / 2;
  });

  watch(["at", "listed", "selectedRow", "paneSize"], ({ at }) => {
    cursors.forEach((cursor, side) => (cursor.style.transform = `translateX(${x(side, at[side] + 0.5)}px)`));
  });
}
