// How the canvases look. The colours are those of plots/palette.py.

import { DARK, LIGHT } from "../generated/constants.js";

export const PIN_DASHES = ["solid", "dashed", "dotted", "dashdot"];

/** The colours, and the factor by which type and lines are enlarged. */
export function lookOf(dark, boost) {
  return { ...(dark ? DARK : LIGHT), boost };
}
