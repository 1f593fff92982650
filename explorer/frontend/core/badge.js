// A region's letter, with the shape and colour that it has in the diagram.

import { REGION_MEANINGS, REGIONS } from "../generated/constants.js";
import { h } from "./dom.js";

const SHAPES = { B: "★", L: "■", R: "●", U: "▲", D: "▼" };

export function regionBadge(region) {
  return h("span", { class: `badge region-${region}` }, `${SHAPES[region]} ${region}`);
}

export function regionLegend() {
  const entry = (region) => h("li", null, regionBadge(region), REGION_MEANINGS[region]);
  return h("ul", { class: "legend" }, [...REGIONS].map(entry));
}
